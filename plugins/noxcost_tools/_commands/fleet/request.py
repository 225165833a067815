"""What the user asks for, checked, and the files read: all that comes before any costing."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl

import noxcost
from noxcost import InputError, Registry
from noxcost.toolkit import QUOTED_LINES, override, refuse_unscoped, split_key
from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._commands.fleet.goal import Goal
from noxcost_tools._commands.fleet.scenario_check import refuse_faulty_scenario
from noxcost_tools._library.units.boilers import read_boilers
from noxcost_tools._library.units.files.headers import LABELS


def read_fleet(
    files: Iterable[str | os.PathLike[str]],
    scenario: Any,
    overrides: Mapping[str, Any],
    *,
    methodologies: Sequence[str],
    include_on_request: bool,
    as_published: bool,
    states: Sequence[str],
    years: Sequence[int],
    source_types: Sequence[str],
    registry: Registry,
    goal: Goal | None,
) -> Fleet:
    """Check the request and read the files. `scenario` is a case file's path, or what `estimate` takes."""
    if methodologies and include_on_request:
        raise InputError("--all selects every methodology, and -m only some. Drop one of the two.")
    ids = methodologies or [each.id for each in registry.models.values() if include_on_request or not each.on_request]
    models = list(dict.fromkeys(registry.model(each, common_basis=not as_published) for each in ids))
    if not models:
        raise InputError("No methodology is installed. See `noxcost plugin list`.")
    table, given, notes = _request(scenario, overrides, registry)
    refuse_unscoped(models, table)
    boilers = read_boilers([Path(file) for file in files], registry, given, states, years, source_types)
    boilers = boilers._replace(frame=_with_every_input(boilers.frame))
    fleet = Fleet(boilers, models, bool(methodologies), table, as_published, registry, goal)
    fleet = _without_idle_retirement(fleet, given)
    boilers.notes.extend(notes)
    boilers.cautions.extend(
        f"One {key} is given to every {boilers.noun}. For a quote each, add it as a column."
        for key in ("quoted_capital_usd", *QUOTED_LINES.values())
        if any(key in each for each in (table, *table.values()) if isinstance(each, dict))
    )
    boilers.cautions.extend(_unused_keys(fleet))
    _refuse_unscoped_columns(fleet)
    refuse_faulty_scenario(fleet)
    return fleet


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


def _without_idle_retirement(fleet: Fleet, given: Mapping[str, Any]) -> Fleet:
    """A table may list retirement years for its own ends. They act only with a start_year."""
    if "retirement_year" not in fleet.keys or "retirement_year" in fleet.registry.scenario_keys():
        return fleet
    if "start_year" in fleet.given_keys:
        fleet.boilers.notes.append(
            "A boiler with a retirement_year is costed to that year from start_year, the year in which the control "
            "would start. Agencies accept only an enforceable date."
        )
        return fleet
    if "retirement_year" in given:
        raise InputError("--set retirement_year needs start_year, the year in which the control would start. Set both.")
    fleet.boilers.cautions.append('The column "retirement_year" is not used, since no start_year is given.')
    return fleet._replace(boilers=fleet.boilers._replace(frame=fleet.boilers.frame.drop("retirement_year")))


def _unused_keys(fleet: Fleet) -> Iterator[str]:
    for column in fleet.keys:
        scope, key = split_key(column)
        models = [model for model in fleet.models if scope in model.scopes]
        if key not in fleet.registry.unit_keys and not any(key in model.inputs for model in models):
            yield f'The column "{column}" is not used by any of the chosen methods.'


def _refuse_unscoped_columns(fleet: Fleet) -> None:
    """A column overrides the scenario's scoped tables too, so only another column can shield a method from it."""
    frame = fleet.boilers.frame
    headers = [column for column in fleet.keys if column not in fleet.registry.unit_keys]
    columns = list(map(split_key, headers))
    if not columns:
        return
    patterns = frame.select(pl.col(column).is_not_null() for column in headers).unique()
    for pattern in patterns.iter_rows():
        given: dict[str, Any] = {}
        for (scope, key), is_given in zip(columns, pattern, strict=True):
            if is_given:
                (given.setdefault(scope, {}) if scope else given)[key] = True
        try:
            refuse_unscoped(fleet.models, given, table="")
        except InputError as error:
            raise InputError(*(f"The column {problem.message}" for problem in error.problems)) from None
