"""The output's rows, by boiler and then by method: what the files say of each, joined with what the method says."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl

from noxcost.toolkit import SUMMARY, Model
from noxcost_tools._library.units.boilers import place
from noxcost_tools._library.units.files.numbers import joined
from noxcost_tools._library.units.layouts.kinds import BOILER

STATUSES = ("ok", "warning", "skipped", "error")
OK, WARNING, SKIPPED, ERROR = (pl.lit(code, pl.Int8) for code in range(4))
INPUTS = (
    "capacity_mw",
    "heat_input_mmbtu_per_hr",
    "heat_rate_btu_per_kwh",
    "capacity_factor_pct",
    "nox_lb_per_mmbtu",
    "removal_pct",
    "nox_out_lb_per_mmbtu",
)
COLUMNS = (
    *("unit_id", "name", "state", "methodology", "status", "reason", "dollar_year"),
    *(*SUMMARY, "technology", "fuel", "boiler_type", *INPUTS),
)
HOW_TO_BORROW = "To cost it as another fuel, give cost_as_fuel."
IS_COSTED = pl.col("_is_costed")  # the status is ok or warning


class _Grid:
    """Spreads what is known of each boiler, each method or each estimate over the rows."""

    def __init__(self, units: pl.DataFrame, estimates: Sequence[Mapping[str, Any]]) -> None:
        self.units, self.estimates = units, estimates
        self.boiler = pl.Series(np.repeat(np.arange(units.height, dtype=np.uint32), len(estimates)))
        self.method = pl.Series(np.tile(np.arange(len(estimates), dtype=np.uint32), units.height))

    def of_boiler(self, name: str, dtype: type[pl.DataType] = pl.String) -> pl.Expr:
        if name not in self.units.columns or self.units[name].is_null().all():
            return pl.lit(None, dtype)
        return pl.lit(self.units[name].cast(dtype, strict=False).rechunk().gather(self.boiler))

    def of_method(self, texts: Sequence[str]) -> pl.Expr:
        return pl.lit(pl.Series(texts).gather(self.method))

    def figures(self, name: str) -> pl.Expr:
        blank = np.full(self.units.height, np.nan)
        return pl.lit(_interleaved([each.get(name, blank) for each in self.estimates]))

    def stand_ins(self) -> pl.Expr:
        """The fuel that each method ran on, where that is not the unit's own."""
        if not any("costed_fuel" in each for each in self.estimates):
            return pl.lit(None, pl.String)
        own = self.units["fuel"].to_list()
        by_method = [list(each.get("costed_fuel", own)) for each in self.estimates]
        costed = pl.lit(pl.Series([fuel for row in zip(*by_method, strict=True) for fuel in row], dtype=pl.String))
        return pl.when(costed != self.of_boiler("fuel")).then(costed)

    def lacks_fuel(self, models: Sequence[Model]) -> pl.Series | None:
        """Where a method that covers the kind of unit does not cover its fuel. None if that is nowhere."""
        fuels = set(self.units["fuel"].drop_nulls().unique())
        if all(fuels.issubset(model.fuels) for model in models):
            return None
        kind = pl.col("source_type") if "source_type" in self.units.columns else pl.lit(BOILER)
        lacks = [
            (kind.is_in(model.source_types) & ~pl.col("fuel").is_in(model.fuels)).fill_null(False) for model in models
        ]
        return _interleaved([self.units.select(each).to_series().to_numpy() for each in lacks])

    def statuses(self) -> pl.Series:
        """As places in `STATUSES`."""
        pairs = [each["status"] for each in self.estimates]
        return _interleaved([np.array([*map(STATUSES.index, texts)], np.int8).take(codes) for codes, texts in pairs])

    def reasons(self) -> tuple[pl.Series, pl.Series]:
        """A number for each of the methods' sentences, and the sentence. Its rows share one copy of it."""
        codes, sentences = [], list[str | None]()
        for own_codes, texts in (each["reason"] for each in self.estimates):
            codes.append((own_codes + len(sentences)).astype(np.uint32))
            sentences += [text or None for text in texts]
        numbers = _interleaved(codes)
        return numbers, pl.Series(sentences, dtype=pl.String).gather(numbers)


def rows_of(units: pl.DataFrame, models: Sequence[Model], estimates: Sequence[Mapping[str, Any]]) -> pl.DataFrame:
    """`estimates` are those of `estimate_many`, factorized.

    Beside the output's columns, `_unit` is the boiler's place, `_method` the method's and `_status` the status's.
    `_is_for_fuel` is true where the row is skipped for want of a `cost_as_fuel`.
    `_warning` is the reason without its notes, and is the same in rows with the same `_sentence` and `_doubt`.
    """
    burners = pl.format("It already has combustion controls ({}).", "_combustion_controls")
    grid = _Grid(units.with_columns(_combustion_controls=burners), estimates)
    of_boiler = grid.of_boiler
    sentence, said = grid.reasons()
    frame = pl.select(
        *(of_boiler(name).alias(name) for name in ("unit_id", "name", "state", "fuel", "boiler_type")),
        _unit=of_boiler("_unit", pl.UInt32),
        _method=grid.method,
        _status=grid.statuses(),
        _sentence=sentence,
        _said=said,
        _doubt=of_boiler("_warning"),
        _note=of_boiler("_note"),
        methodology=grid.of_method([model.id for model in models]),
        technology=grid.of_method([model.technology for model in models]),
    )
    status, row_error = pl.col("_status"), of_boiler("_error")
    frame = frame.with_columns(
        _skip=pl.when(row_error.is_null()).then(pl.coalesce(_already_fitted(grid, models), of_boiler("_skip"))),
        _error=pl.coalesce(row_error, of_boiler("_unreadable"), pl.when(status == ERROR).then("_said")),
    ).with_columns(
        _status=pl.when(pl.col("_skip").is_not_null())
        .then(SKIPPED)
        .when(pl.col("_error").is_not_null())
        .then(ERROR)
        .when((status == OK) & pl.col("_doubt").is_not_null())
        .then(WARNING)
        .otherwise(status)
    )
    frame = frame.with_columns(_is_costed=status < SKIPPED, _doubt=pl.when(status < SKIPPED).then("_doubt"))
    lacks_fuel = grid.lacks_fuel(models)
    is_for_fuel = pl.lit(False) if lacks_fuel is None else (status == SKIPPED) & pl.col("_skip").is_null() & lacks_fuel
    frame = frame.with_columns(_is_for_fuel=is_for_fuel & grid.stand_ins().is_null())
    if lacks_fuel is not None:
        advice = frame.select(pl.when("_is_for_fuel").then(pl.lit(HOW_TO_BORROW))).to_series()
        frame = frame.with_columns(_said=_joined(frame["_said"], advice))
    frame = frame.with_columns(_warning=_joined(frame["_said"], frame["_doubt"]))
    reason = _joined(frame["_warning"], frame["_note"])
    if frame["_error"].count():
        where = pl.lit(units.select(place()).to_series().gather(grid.boiler))
        reason = pl.coalesce(pl.format("{}: {}", where, "_error"), reason)
    return frame.select(
        *("_unit", "_method", "_status", "_sentence", "_doubt", "_warning", "_is_costed", "_is_for_fuel"),
        *("unit_id", "name", "state", "methodology", "technology", "fuel", "boiler_type"),
        *(pl.when(IS_COSTED).then(grid.figures(name)).alias(name) for name in SUMMARY),
        *(pl.when(IS_COSTED).then(grid.figures(n)).otherwise(of_boiler(n, pl.Float64)).alias(n) for n in INPUTS),
        status=pl.lit(pl.Series(STATUSES).gather(frame["_status"])),
        reason=pl.coalesce("_skip", reason) if frame["_skip"].count() else reason,
        dollar_year=pl.when(IS_COSTED).then(grid.figures("dollar_year").cast(pl.Int32)),
        source_type=of_boiler("source_type"),
        cost_as_fuel=pl.when(IS_COSTED).then(grid.stand_ins()),
        chosen=of_boiler("_chosen").eq_missing(pl.col("methodology")),
    )


def _interleaved(arrays: Sequence[Any]) -> pl.Series:
    return pl.Series(np.stack(arrays, axis=1).ravel(), nan_to_null=True)


def _joined(first: pl.Series, second: pl.Series) -> pl.Expr:
    """Joining copies every sentence, so it is spared where there is nothing to add."""
    return joined(pl.lit(first), pl.lit(second)) if second.count() else pl.lit(first)


def _already_fitted(grid: _Grid, models: Sequence[Model]) -> pl.Expr:
    """Why a boiler's present controls rule this one out, or null. SCR leaves too little NOx for any other."""
    control, technology = grid.of_boiler("_control"), pl.col("technology")
    return (
        pl.when(control == "scr")
        .then(pl.lit("It already has SCR."))
        .when(control == technology)
        .then(grid.of_method([f"It already has {model.technology_label}." for model in models]))
        .when(technology == "combustion")
        .then(grid.of_boiler("_combustion_controls"))
    )
