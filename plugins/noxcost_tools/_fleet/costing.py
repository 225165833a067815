"""Every boiler through every chosen methodology, a batch at a time so that memory stays level."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import polars as pl

import noxcost
from noxcost import InputError, Registry
from noxcost.toolkit import SUMMARY, Model
from noxcost_tools._fleet.boilers import Boilers, place
from noxcost_tools._fleet.files.headers import LABELS
from noxcost_tools._fleet.files.numbers import joined
from noxcost_tools._fleet.goal import Goal

BATCH_UNITS = 64_000
STATUSES = ("ok", "warning", "skipped", "error")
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
IS_COSTED = pl.col("_is_costed")  # the status is ok or warning


class Fleet(NamedTuple):
    """What is to be costed, and how."""

    boilers: Boilers
    models: Sequence[Model]
    are_models_named: bool
    scenario: Mapping[str, Any]
    as_published: bool
    registry: Registry
    goal: Goal | None

    @property
    def keys(self) -> list[str]:
        """The boilers' columns that are inputs."""
        return [name for name in self.boilers.frame.columns if name not in LABELS and not name.startswith("_")]

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns of the output."""
        return (*COLUMNS, "chosen") if self.goal else COLUMNS

    @property
    def technology_labels(self) -> dict[str, str]:
        return {model.technology: model.technology_label for model in self.models}

    def batches(self) -> Iterator[pl.DataFrame]:
        """The output, by boiler and then by method. `_unit` is the boiler's place; `_warning` has no notes in it."""
        for units in self.boilers.frame.with_row_index("_unit").iter_slices(BATCH_UNITS):
            yield self.cost(units)

    def cost(self, units: pl.DataFrame) -> pl.DataFrame:
        units = units.rechunk()
        columns = {key: _for_every_method(units[key]) for key in self.keys}
        rows, refusals = [], []
        for model in self.models:
            try:
                figures = _figures(model, columns, self)
            except InputError as error:  # a value of the scenario suits other methods, but not this one
                refusals += [error]
                figures = _refused(units.height, " ".join(error.problems))
            rows.append(_rows(model, units, figures))
        if len(refusals) == len(self.models):
            raise refusals[0]
        by_boiler = np.arange(len(rows) * units.height).reshape(len(rows), -1).T.ravel()
        return pl.concat(rows, rechunk=True)[by_boiler]


def _for_every_method(column: pl.Series) -> Any:
    """Text is sorted into its few words here, once, and not by each method again."""
    if column.dtype.is_numeric():
        return column.to_numpy()
    text = column.cast(pl.String).fill_null("")
    return text.cast(pl.Enum(text.unique()))


def _figures(model: Model, columns: Mapping[str, Any], fleet: Fleet) -> pl.DataFrame:
    outputs = [name for name in INPUTS if name in model.quantities]
    found = noxcost.estimate_many(
        model, columns, fleet.scenario, outputs=outputs, reasons=True, registry=fleet.registry
    )
    return pl.DataFrame(
        [pl.Series(f"={name}", found[name], nan_to_null=True) for name in (*SUMMARY, "dollar_year", *outputs)]
        + [pl.Series(f"={name}", found[name].tolist(), pl.String) for name in ("status", "reason")]
    )


def _refused(size: int, reason: str) -> pl.DataFrame:
    return pl.DataFrame({"=status": ["skipped"] * size, "=reason": [reason] * size})


def _rows(model: Model, units: pl.DataFrame, figures: pl.DataFrame) -> pl.DataFrame:
    """Join what the files say of each boiler with what the method says, in the columns that start with =."""
    frame = units.hstack(figures)

    def column(name: str, dtype: type[pl.DataType] = pl.Float64) -> pl.Expr:
        return pl.col(name).cast(dtype, strict=False) if name in frame.columns else pl.lit(None, dtype)

    status, reason = pl.col("=status"), pl.col("=reason")
    skip = pl.when(pl.col("_error").is_null()).then(pl.coalesce(_already_fitted(model), "_skip"))
    error = pl.coalesce("_error", "_unreadable", pl.when(status == "error").then(reason))
    frame = frame.with_columns(_skip=skip, _error=error).with_columns(
        status=pl.when(pl.col("_skip").is_not_null())
        .then(pl.lit("skipped"))
        .when(pl.col("_error").is_not_null())
        .then(pl.lit("error"))
        .when((status == "ok") & pl.col("_warning").is_not_null())
        .then(pl.lit("warning"))
        .otherwise(status)
    )
    frame = frame.with_columns(_is_costed=pl.col("status").is_in(["ok", "warning"]))
    frame = frame.with_columns(_said=pl.when(reason != "").then(reason), _warning=pl.when(IS_COSTED).then("_warning"))
    frame = frame.with_columns(_warning=_joined(frame["_said"], frame["_warning"]))
    located = pl.format("{}: {}", place(), "_error") if frame["_error"].is_not_null().any() else pl.lit(None, pl.String)
    return frame.with_columns(
        *(pl.when(IS_COSTED).then(column(f"={name}")).alias(name) for name in SUMMARY),
        *(pl.when(IS_COSTED).then(column(f"={name}")).otherwise(column(name)).alias(name) for name in INPUTS),
        methodology=pl.lit(model.id),
        technology=pl.lit(model.technology),
        reason=pl.coalesce("_skip", located, _joined(frame["_warning"], frame["_note"])),
        dollar_year=pl.when(IS_COSTED).then(column("=dollar_year", pl.Int32)),
        boiler_type=column("boiler_type", pl.String),
        chosen=column("_chosen", pl.String).eq_missing(model.id),
    ).select("_unit", "_is_costed", "_warning", *COLUMNS, "chosen")


def _joined(first: pl.Series, second: pl.Series) -> pl.Expr:
    """Joining copies every sentence, so it is spared where there is nothing to add."""
    return pl.lit(first) if second.null_count() == len(second) else joined(pl.lit(first), pl.lit(second))


def _already_fitted(model: Model) -> pl.Expr:
    """Why a boiler's present controls rule this one out, or null. SCR leaves too little NOx for any other."""
    control = pl.col("_control")
    reason = (
        pl.when(control == "scr")
        .then(pl.lit("It already has SCR."))
        .when(control == model.technology)
        .then(pl.lit(f"It already has {model.technology_label}."))
    )
    if model.technology == "combustion":
        return pl.coalesce(reason, pl.format("It already has combustion controls ({}).", "_combustion_controls"))
    return reason
