"""Every boiler through every chosen methodology, a batch at a time so that memory stays level."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

import noxcost
from noxcost import InputError, Registry
from noxcost.toolkit import SUMMARY, UNIT_KEYS, Model, override, refuse_unscoped, split_key
from noxcost_tools._fleet.boilers import Boilers, place, read_boilers
from noxcost_tools._fleet.files.headers import LABELS
from noxcost_tools._fleet.files.numbers import joined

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
IS_COSTED = pl.col("status").is_in(["ok", "warning"])
_ANY_UNIT = {"fuel": "bituminous", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.3}


class Study(NamedTuple):
    """What is to be costed, and how."""

    boilers: Boilers
    models: Sequence[Model]
    chosen: bool  # the user named the models
    scenario: Mapping[str, Any]
    as_published: bool
    registry: Registry

    @property
    def keys(self) -> list[str]:
        """The boilers' columns that are inputs."""
        return [name for name in self.boilers.frame.columns if name not in LABELS and not name.startswith("_")]

    def batches(self) -> Iterator[pl.DataFrame]:
        """The output, by boiler and then by method, with the boiler's place in `_unit` and `_warning` on its own."""
        for units in self.boilers.frame.with_row_index("_unit").iter_slices(BATCH_UNITS):
            yield self.cost(units)

    def cost(self, units: pl.DataFrame) -> pl.DataFrame:
        units = units.rechunk()
        columns = {key: units[key].to_numpy() if units[key].dtype.is_numeric() else units[key] for key in self.keys}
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
        return pl.concat(rows).sort("_unit", maintain_order=True)


def plan(
    files: Iterable[str | os.PathLike[str]],
    scenario: Any,
    overrides: Mapping[str, Any],
    *,
    methodologies: Sequence[str],
    as_published: bool,
    states: Sequence[str],
    years: Sequence[int],
    registry: Registry,
) -> Study:
    """Check the request and read the files. `scenario` is a case file's path, or what `estimate` takes."""
    ids = methodologies or [model.id for model in registry.models.values() if not model.on_request]
    models = list(dict.fromkeys(registry.model(each, common_basis=not as_published) for each in ids))
    if not models:
        raise InputError("No methodology is installed. See `noxcost plugin list`.")
    table, given, notes = _request(scenario, overrides, registry)
    refuse_unscoped(models, table)
    boilers = read_boilers([Path(file) for file in files], registry, given, states, years)
    boilers = boilers._replace(frame=_with_every_input(boilers.frame))
    study = Study(boilers, models, bool(methodologies), table, as_published, registry)
    boilers.notes.extend(notes)
    boilers.cautions.extend(_unused_keys(study))
    _refuse_unscoped_columns(study)
    _refuse_unknown_year(study)
    return study


def _request(
    scenario: Any, overrides: Mapping[str, Any], registry: Registry
) -> tuple[dict[str, Any], dict[str, Any], list[str]]:
    """The scenario, the unit keys among the overrides, and any notes."""
    notes = []
    if scenario is None or isinstance(scenario, str | os.PathLike):
        case = noxcost.load_case(scenario, require_unit=False, registry=registry)
        if case.unit.to_dict():  # one boiler's sulfur or generation must not spread over a fleet
            notes.append(f"The [unit] table of {scenario} is not used; only its scenario is.")
        scenario = case.scenario
    case = overridden(scenario, overrides, registry)
    return case.scenario.to_dict(), case.unit.to_dict(), notes


def overridden(scenario: Any, overrides: Mapping[str, Any], registry: Registry) -> noxcost.Case:
    """A checked case whose unit has only the keys among the overrides."""
    return override(noxcost.Case(unit=noxcost.UnitRecord(), scenario=scenario), overrides, registry=registry)


def _with_every_input(frame: pl.DataFrame) -> pl.DataFrame:
    """Drop the keys that no row gives, but keep those that every estimate asks for."""
    kept = (*LABELS, "fuel", "capacity_mw", "nox_lb_per_mmbtu")
    blank = [c.name for c in frame if c.null_count() == len(c) and c.name not in kept and c.name[0] != "_"]
    absent = [name for name in ("capacity_mw", "nox_lb_per_mmbtu") if name not in frame.columns]
    return frame.drop(blank).with_columns(pl.lit(None, pl.Float64).alias(name) for name in absent)


def _unused_keys(study: Study) -> Iterator[str]:
    for column in study.keys:
        scope, key = split_key(column)
        models = [model for model in study.models if scope in ("", model.technology, model.id)]
        if key not in UNIT_KEYS and not any(key in model.inputs for model in models):
            yield f'The column "{column}" is not used by any of the chosen methods.'


def _refuse_unscoped_columns(study: Study) -> None:
    """A column overrides the scenario's scoped tables too, so only another column can shield a method from it."""
    frame = study.boilers.frame
    columns = [split_key(column) for column in study.keys if column not in UNIT_KEYS]
    if not columns:
        return
    patterns = frame.select(pl.col(column).is_not_null() for column in study.keys if column not in UNIT_KEYS).unique()
    for pattern in patterns.iter_rows():
        table: dict[str, Any] = {}
        for (scope, key), is_given in zip(columns, pattern, strict=True):
            if is_given:
                (table.setdefault(scope, {}) if scope else table)[key] = True
        try:
            refuse_unscoped(study.models, table)
        except InputError as error:
            problems = (f"The column {problem.partition(';')[0].rstrip('.')}." for problem in error.problems)
            raise InputError(*problems) from None


def _refuse_unknown_year(study: Study) -> None:
    """A dollar-year without an index is one fault of the request, not a fault of every row."""
    keys = ("dollar_year", "cost_index", "cost_index_value")
    year = {key: study.scenario[key] for key in keys if key in study.scenario}
    scoped = [key for table in study.scenario.values() if isinstance(table, dict) for key in table]
    if not year or any(split_key(each)[1] in keys for each in (*study.keys, *scoped)):
        return
    for model in study.models:
        try:
            noxcost.estimate(model, _ANY_UNIT, year, registry=study.registry)
        except noxcost.NotApplicableError:
            continue
        except InputError as error:
            if "dollar_year" in str(error):
                raise


def _figures(model: Model, columns: Mapping[str, Any], study: Study) -> pl.DataFrame:
    outputs = [name for name in INPUTS if name in model.quantities]
    found = noxcost.estimate_many(
        model, columns, study.scenario, outputs=outputs, reasons=True, registry=study.registry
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

    control, status, reason = pl.col("_control"), pl.col("=status"), pl.col("=reason")
    is_fitted = (control == "scr") | (control == model.technology)
    fitted = pl.when(is_fitted).then(pl.format("It already has {}.", control.str.to_uppercase()))
    skip = pl.when(pl.col("_error").is_null()).then(pl.coalesce(fitted, "_skip"))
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
    frame = frame.with_columns(_warning=joined(pl.when(reason != "").then(reason), pl.when(IS_COSTED).then("_warning")))
    located = pl.format("{}: {}", place(), "_error") if frame["_error"].is_not_null().any() else pl.lit(None, pl.String)
    return frame.with_columns(
        *(pl.when(IS_COSTED).then(column(f"={name}")).alias(name) for name in SUMMARY),
        *(pl.when(IS_COSTED).then(column(f"={name}")).otherwise(column(name)).alias(name) for name in INPUTS),
        methodology=pl.lit(model.id),
        technology=pl.lit(model.technology),
        reason=pl.coalesce("_skip", located, joined(pl.col("_warning"), pl.col("_note"))),
        dollar_year=pl.when(IS_COSTED).then(column("=dollar_year", pl.Int32)),
        boiler_type=column("boiler_type", pl.String),
    ).select("_unit", "_warning", *COLUMNS)
