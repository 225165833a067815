"""A draft as a study, and its analysis."""

import copy
from collections.abc import Iterable

import attrs

from noxcost import InputError
from noxcost.toolkit import current_registry
from noxcost_tools._library.study.api import Analysis, analyze
from noxcost_tools._library.study.baseline import baseline_of
from noxcost_tools._library.study.consistency import QUOTES
from noxcost_tools._library.study.default_options import default_options
from noxcost_tools._library.study.study import Place, Study, StudyUnit, plain_name
from noxcost_tools._web.draft import ANALYSIS, Draft, Followed, Option, Table
from noxcost_tools._web.wording import file_warnings

_EDITED_TABLES = ("plant", "unit", "scenario", "option", "uncertainty")
# The keys that say what an option is and what it aims at. Any other may be true of one unit only.
_DEFINING_KEYS = (
    *("name", "methodology", "reagent", "combustion_control", "changes"),
    *("removal_pct", "nox_out_lb_per_mmbtu", "nox_out_ppm"),
)
BOILER = "boiler"
LINE_SOURCE = "source"  # a draft keeps it in the line, so that the line's label can change


class NoOptionError(InputError):
    """No option is ticked."""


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
        tons = [baseline_of(unit, current_registry()).tons_per_yr for unit in study.units]
        draft.tab = tons.index(max(tons))
    else:
        draft.options = [
            Option(unit=places[name], table=_for_draft(option.to_dict()))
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
            Option(unit=place, table=_for_draft(option.to_dict()), ticked=option.name in offered)
            for option in default_options([bare], current_registry())
        ]
    return options


def bare_unit(table: Table) -> StudyUnit:
    """As much of a unit as decides which options suit it. The rest may be faulty."""
    existing = table.get("existing_controls", [])
    return StudyUnit(
        name="",
        keys={"service": table.get("service", "utility"), "source_type": kind_of(table)},
        existing_controls=tuple(map(str, existing if isinstance(existing, list) else [existing])),
        place=Place("", ""),
    )


def kind_of(unit: Table) -> str:
    return str(unit.get("source_type", BOILER))


def is_ruled_out(table: Table, unit: Followed) -> bool:
    """Whether a step of an option is a control that the unit has, or by a method for other kinds of unit."""
    models = [current_registry().models.get(step["methodology"]) for step in step_tables(table)]
    return any(each.technology in unit.fitted or unit.kind not in each.source_types for each in models if each)


def namesakes(draft: Draft, place: int) -> list[int]:
    """The places of the same option on the other units."""
    names = [plain_name(str(option.table.get("name", ""))) for option in draft.options]
    unit = draft.options[place].unit
    return [at for at, name in enumerate(names) if name and name == names[place] and draft.options[at].unit != unit]


def copies_of_line(draft: Draft, place: int, number: int) -> list[tuple[int, int]]:
    """Where other units' options hold the same shared line: the option's place, and the line's."""
    line = draft.options[place].table["added"][number]
    return [
        (other, at)
        for other in (namesakes(draft, place) if line.get("shared") else ())
        for at, each in enumerate(draft.options[other].table.get("added", ()))
        if each.get("shared") and each.get("label") == line.get("label")
    ]


def filled_lines(table: Table) -> list[int]:
    """The places of an option's added lines, but for those in which nothing has been typed."""
    return [number for number, line in enumerate(table.get("added", ())) if line.keys() - {"shared"}]


def for_another_unit(table: Table) -> Table:
    """An option with its targets, but none of its costs, notes or other findings."""
    copied = {key: copy.deepcopy(value) for key, value in table.items() if key in _DEFINING_KEYS}
    return copied | ({"steps": list(map(for_another_unit, table["steps"]))} if table.get("steps") else {})


def step_tables(table: Table) -> list[Table]:
    """The tables that hold each step's method and keys: an option of one step may be its own."""
    steps: list[Table] = table.get("steps") or ([table] if "methodology" in table else [])
    return steps


def _has_quote(table: Table) -> bool:
    return any(key in each for each in (table, *step_tables(table)) for key in QUOTES)


def merged_options(draft: Draft) -> list[list[int]]:
    """For each `[[option]]` of the study, the places of the ticked options that it stands for."""
    merged: list[list[int]] = []
    for place, option in enumerate(draft.options):
        if not option.ticked:
            continue
        for group in merged:
            is_same = draft.options[group[0]].table == option.table and not _has_quote(option.table)
            if is_same and all(draft.options[other].unit != option.unit for other in group):
                group.append(place)
                break
        else:
            merged.append([place])
    return merged


def analysis_of(draft: Draft) -> Analysis:
    options = [
        _for_study(draft.options[group[0]].table) | {"units": [draft.unit_name(draft.options[at].unit) for at in group]}
        for group in merged_options(draft)
    ]
    if not options:  # the library would take its default options
        raise NoOptionError("No option is ticked. Tick one, or add one.")
    return _analyzed(draft, draft.study_tables | {"option": options})


def baselines_of(draft: Draft) -> Analysis:
    """An analysis in which nothing is costed."""
    return _analyzed(draft, {"option": [{"name": "None", "infeasible": "No option is ticked."}]})


def _analyzed(draft: Draft, more: Table) -> Analysis:
    tables = {"plant": draft.plant, "unit": draft.units, "scenario": draft.scenario, "uncertainty": draft.uncertainty}
    return analyze(
        draft.case_tables | more | tables,
        threshold=draft.threshold,
        allow_out_of_range=draft.allow_out_of_range,
        registry=current_registry(),
    )


def _for_draft(option: Table) -> Table:
    table = {key: copy.deepcopy(value) for key, value in option.items() if key != "units"}
    sources = table.pop("sources", {})
    labels = [line["label"] for line in table.get("added", ())]
    for line in table.get("added", ()):
        line |= {LINE_SOURCE: sources[line["label"]]} if line["label"] in sources else {}
    others = {key: text for key, text in sources.items() if key not in labels}
    return table | ({"sources": others} if others else {})


def _for_study(option: Table) -> Table:
    table = copy.deepcopy(option)
    table["added"] = [table["added"][number] for number in filled_lines(table)]
    for line in table["added"]:
        if (source := line.pop(LINE_SOURCE, None)) and line.get("label"):
            table.setdefault("sources", {})[str(line["label"])] = source
    for step in step_tables(table):
        if "changes" in step:
            step["changes"] = {key: value for key, value in step["changes"].items() if value is not None}
    return table
