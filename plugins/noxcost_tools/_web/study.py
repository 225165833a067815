"""A draft as a study, and its analysis."""

import copy
from collections.abc import Iterable

import attrs

from noxcost import InputError
from noxcost.toolkit import current_registry
from noxcost_tools._library.study.api import Analysis, analyze
from noxcost_tools._library.study.consistency import QUOTE
from noxcost_tools._library.study.default_options import default_options
from noxcost_tools._library.study.study import Place, Study, StudyUnit
from noxcost_tools._web.draft import ANALYSIS, Draft, Option, Table
from noxcost_tools._web.wording import file_warnings

_EDITED_TABLES = ("plant", "unit", "scenario", "option", "uncertainty")
# The keys that say what an option is and what it aims at. Any other may be true of one unit only.
_DEFINING_KEYS = ("name", "methodology", "reagent", "combustion_control", "removal_pct", "nox_out_lb_per_mmbtu")


def of_study(study: Study) -> Draft:
    """Each option gets a copy for each of its units, so that they can be ticked and quoted apart."""
    document = study.to_dict()
    draft = Draft(
        mode=ANALYSIS,
        units=[unit.to_dict() for unit in study.units],
        scenario=dict(study.scenario),
        plant=document["plant"],
        uncertainty=dict(study.uncertainty),
        allow_out_of_range=study.allow_out_of_range,
        threshold=study.threshold,
        study_tables={name: table for name, table in document.items() if name not in _EDITED_TABLES},
        file_warnings=file_warnings(study.file_warnings),
    )
    places = {unit.name: place for place, unit in enumerate(study.units)}
    if study.has_default_options:
        draft.options = usual_options(draft, places.values())
        draft.tab = next((option.unit for option in draft.options if option.ticked), 0)
    else:
        draft.options = [
            Option(unit=places[name], table=_without_units(option.to_dict()))
            for option in study.options
            for name in option.units
        ]
    return draft


def usual_options(draft: Draft, places: Iterable[int]) -> list[Option]:
    """The library's default options. Those that it leaves out, for a unit's existing controls, are unticked."""
    options = []
    for place in places:
        fitted = bare_unit(draft.units[place])
        bare = attrs.evolve(fitted, existing_controls=())
        offered = {option.name for option in default_options([fitted], current_registry())}
        options += [
            Option(unit=place, table=_without_units(option.to_dict()), ticked=option.name in offered)
            for option in default_options([bare], current_registry())
        ]
    return options


def bare_unit(table: Table) -> StudyUnit:
    """As much of a unit as decides which options suit it. The rest may be faulty."""
    existing = table.get("existing_controls", [])
    return StudyUnit(
        name="",
        keys={"service": table.get("service", "utility")},
        existing_controls=tuple(map(str, existing if isinstance(existing, list) else [existing])),
        place=Place("", ""),
    )


def for_another_unit(table: Table) -> Table:
    """An option with its targets, but none of its costs, notes or other findings."""
    copied = {key: value for key, value in table.items() if key in _DEFINING_KEYS}
    return copied | ({"steps": list(map(for_another_unit, table["steps"]))} if table.get("steps") else {})


def step_tables(table: Table) -> list[Table]:
    """The tables that hold each step's method and keys: an option of one step may be its own."""
    steps: list[Table] = table.get("steps") or ([table] if "methodology" in table else [])
    return steps


def without_quotes(table: Table) -> Table:
    table = copy.deepcopy(table)
    for each in (table, *step_tables(table)):
        each.pop(QUOTE, None)
    return table


def merged_options(draft: Draft) -> list[list[int]]:
    """For each `[[option]]` of the study, the places of the ticked options that it stands for."""
    merged: list[list[int]] = []
    for place, option in enumerate(draft.options):
        if not option.ticked:
            continue
        for group in merged:
            is_same = draft.options[group[0]].table == option.table == without_quotes(option.table)
            if is_same and all(draft.options[other].unit != option.unit for other in group):
                group.append(place)
                break
        else:
            merged.append([place])
    return merged


def analysis_of(draft: Draft) -> Analysis:
    options = [
        draft.options[group[0]].table | {"units": [draft.unit_name(draft.options[place].unit) for place in group]}
        for group in merged_options(draft)
    ]
    if not options:  # the library would take its default options
        raise InputError("No option is ticked. Tick one, or add one. What a unit already has starts unticked.")
    tables = {"plant": draft.plant, "unit": draft.units, "scenario": draft.scenario, "option": options}
    return analyze(
        draft.case_tables | draft.study_tables | tables | {"uncertainty": draft.uncertainty},
        threshold=draft.threshold,
        allow_out_of_range=draft.allow_out_of_range,
        registry=current_registry(),
    )


def _without_units(table: Table) -> Table:
    return {key: copy.deepcopy(value) for key, value in table.items() if key != "units"}
