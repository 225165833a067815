"""A draft as a study, and its analysis."""

import copy
from collections.abc import Iterable

from noxcost import InputError
from noxcost.toolkit import current_registry
from noxcost_tools._library.study.api import Analysis, analyze
from noxcost_tools._library.study.consistency import QUOTE
from noxcost_tools._library.study.default_options import default_options
from noxcost_tools._library.study.study import Place, Study, StudyUnit, plain_name
from noxcost_tools._web.draft import ANALYSIS, Draft, Option, Table


def of_study(study: Study) -> Draft:
    """Each option gets a copy for each of its units, so that they can be ticked and quoted apart."""
    draft = Draft(
        mode=ANALYSIS,
        units=[unit.to_dict() for unit in study.units],
        scenario=dict(study.scenario),
        plant=study.to_dict()["plant"],
        uncertainty=dict(study.uncertainty),
        allow_out_of_range=study.allow_out_of_range,
        threshold=study.threshold,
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
        table = draft.units[place]
        existing = table.get("existing_controls", [])
        existing = existing if isinstance(existing, list) else [existing]
        keys = {"service": table.get("service", "utility")}
        bare = StudyUnit(name="", keys=keys, place=Place("", ""))
        fitted = StudyUnit(name="", keys=keys, existing_controls=tuple(map(str, existing)), place=bare.place)
        offered = {option.name for option in default_options([fitted], current_registry())}
        options += [
            Option(unit=place, table=_without_units(option.to_dict()), ticked=option.name in offered)
            for option in default_options([bare], current_registry())
        ]
    return options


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
        tables | {"uncertainty": draft.uncertainty},
        threshold=draft.threshold,
        allow_out_of_range=draft.allow_out_of_range,
        registry=current_registry(),
    )


def estimate_id(owner: int | str, option_name: str, step: int | str = "") -> str:
    """How the page knows an option of a unit's place or of the "plant", or one of its steps."""
    return f"{owner}/{step}/{plain_name(option_name)}"


def _without_units(table: Table) -> Table:
    return {key: copy.deepcopy(value) for key, value in table.items() if key != "units"}
