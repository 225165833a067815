"""From a study's file, or its tables, to a checked `Study`. All of its faults are reported at once."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs

from noxcost import Case, InputError, Registry
from noxcost.toolkit import (
    CATEGORIES,
    Input,
    Problem,
    check_case,
    overlay,
    override,
    read_document,
    split_key,
)
from noxcost_tools._library.study import layers
from noxcost_tools._library.study.baseline import baseline_of
from noxcost_tools._library.study.consistency import inconsistencies
from noxcost_tools._library.study.default_options import default_options
from noxcost_tools._library.study.fields import FieldReader
from noxcost_tools._library.study.filing_fields import read_filing, read_sources
from noxcost_tools._library.study.study import (
    AddedLine,
    Doubt,
    LeftOut,
    Option,
    Place,
    Reading,
    Step,
    Study,
    StudyUnit,
    plain_name,
    plain_unit_name,
)

AnyStudy = str | os.PathLike[str] | Mapping[str, Any]

MOST_UNITS = 50
MOST_OPTIONS = 200
MOST_STEPS = 5
MOST_ADDED_LINES = 30
MOST_LEFT_OUT = 200
MOST_PROBLEMS = 50
OWN_UNIT_KEYS = ("existing_controls", "notes", "read_from", "doubts", "sources", "new")  # beside those of a case
OPTION_KEYS = (
    *("name", "units", "methodology", "steps", "added", "notes", "infeasible"),
    *("sources", "months_to_comply", "impacts", "proposed", "proposed_limit"),
)
PLANT_NAMES = ("name", "state", "county", "oris_id")
OWN_FIGURES = "own_figures"  # costs a change to the unit that names no method
TOP, PLANT, SCENARIO = Place("", ""), Place("plant", "[plant]"), Place("scenario", "[scenario]")
SOURCES = Place("sources", "[sources]")
ADDED_CAPITAL = Input(
    name="capital_usd", label="Capital", unit="$", low=0, high=1e10, smallest=100, slips={"in millions": 1e6}
)
ADDED_ANNUAL = Input(name="annual_usd_per_yr", label="Annual cost", unit="$/yr", low=-1e9, high=1e9)
SHARED = Input(name="shared", label="Shared", kind="flag")
INFEASIBLE = Input(name="infeasible", label="Infeasible", kind="flag")
NEW = Input(name="new", label="Not yet built", kind="flag")
PROPOSED = Input(name="proposed", label="Proposed", kind="flag")
MONTHS = Input(name="months_to_comply", label="Time to comply", unit="months", low=0, high=240)
CATEGORY = Input(
    name="category",
    label="Category",
    kind="choice",
    choices=tuple(each.name for each in CATEGORIES),
    spellings={each.label: each.name for each in CATEGORIES},
    labels={each.name: each.label for each in CATEGORIES},
)


def read_study(source: AnyStudy, overrides: Mapping[str, Any], registry: Registry) -> Study:
    """`overrides` is a last layer over every unit and step, keyed as `--set` is."""
    if isinstance(source, Mapping):
        return _check(source, overrides, registry)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"A study is a file's path or a mapping of its tables, not a {type(source).__name__}.")
    path = Path(source)
    return _check(read_document(path, registry=registry), overrides, registry, path)


def _check(
    document: Mapping[str, Any], overrides: Mapping[str, Any], registry: Registry, path: Path | None = None
) -> Study:
    reader = FieldReader(registry)
    tables = reader.table(document, TOP)
    if path and not tables:
        raise InputError(
            Problem("it is empty.", advice="Start from `noxcost init --study`.", code="empty_file", file=str(path))
        )
    rest = _all_but_the_study(tables, path, reader)
    in_overrides: tuple[Problem, ...] = ()
    try:
        changes = check_case({}, overrides, require_unit=False, registry=registry)
    except InputError as error:
        changes, in_overrides = check_case({}, require_unit=False, registry=registry), error.problems

    plant = reader.table(tables.get("plant", {}), PLANT)
    names: dict[str, Any] = {key: reader.name(plant, key, PLANT) for key in PLANT_NAMES}
    notes = reader.texts(plant, "notes", PLANT)
    left_out = tuple(_left_out(each, reader) for each in reader.listed(plant, "left_out", PLANT, MOST_LEFT_OUT))
    results = ("baseline_tons_per_yr", "options", "warnings") if rest.saved else ()
    reader.refuse_the_rest(plant.keys() - results, (*PLANT_NAMES, "notes", "left_out"), PLANT)
    units = _units(tables, changes.unit.to_dict(), reader)
    scenario = rest.scenario.to_dict()
    scenario = scenario or reader.case_keys(reader.table(tables.get("scenario", {}), SCENARIO), "scenario", SCENARIO)
    if isinstance(scenario.get("added"), list):
        reader.fault(SCENARIO, "added lines belong to an option. Move them to each [[option]] that has them.", "added")
    listed = reader.listed(tables, "option", TOP, MOST_OPTIONS)
    options = [_option(table, number, units, reader) for number, table in enumerate(listed, 1)]
    study = Study(
        **names,
        notes=notes,
        filing=read_filing(tables.get("filing", {}), reader),
        sources=read_sources(tables.get("sources", {}), SOURCES, reader, (a.label for o in options for a in o.added)),
        units=units,
        scenario=scenario,
        options=_spelt_alike(options) if listed else default_options(units, registry),
        has_default_options=not listed,
        uncertainty=dict(rest.uncertainty),
        left_out=left_out,
        file_warnings=rest.warnings,
        threshold=rest.saved.threshold_usd_per_ton,
        allow_out_of_range=rest.saved.allow_out_of_range,
        path=path,
    )
    faulty_keys = {problem.key for problem in (*reader.problems, *in_overrides)}
    found = inconsistencies(study, changes.scenario.to_dict(), registry)
    problems = reader.problems + [problem for problem in found if problem.key not in faulty_keys]
    if problems or in_overrides:
        raise InputError(*(each.changed(file=str(path or "")) for each in problems[:MOST_PROBLEMS]), *in_overrides)
    study = attrs.evolve(study, warnings=tuple(layers.replacements(study, registry, changes.scenario.to_dict())))
    if not overrides:
        return study
    base = check_case({"scenario": scenario}, require_unit=False, registry=registry)
    replaced = {split_key(key)[1] for key in overrides}

    def kept(owner: Any) -> dict[str, str]:  # a figure that is replaced no longer comes from its source
        return {key: text for key, text in owner.sources.items() if split_key(key)[1] not in replaced}

    study = attrs.evolve(study, options=tuple(attrs.evolve(each, sources=kept(each)) for each in study.options))
    return attrs.evolve(
        study,
        sources=kept(study),
        units=tuple(attrs.evolve(each, sources=kept(each)) for each in study.units),
        scenario=override(base, overrides, registry=registry).scenario.to_dict(),
        options=tuple(layers.overridden(option, changes.scenario.to_dict(), registry) for option in study.options),
    )


def _all_but_the_study(tables: Mapping[str, Any], path: Path | None, reader: FieldReader) -> Case:
    """The format, stray tables, [uncertainty], and what a saved file remembers are read as in a case."""
    rest = {
        name: table for name, table in tables.items() if name not in ("plant", "unit", "option", "filing", "sources")
    }
    if isinstance(tables.get("unit"), list) or not isinstance(tables.get("common_defaults"), Mapping):
        rest.pop("scenario", None)  # but a saved comparison's is read here, to leave its defaults open again
    try:
        return check_case(rest, file=path, require_unit=False, registry=reader.registry)
    except InputError as error:
        if not any(problem.table or problem.key for problem in error.problems):  # such as a later format
            raise
        reader.problems += error.problems
        return check_case({"versions": rest.get("versions")}, require_unit=False, registry=reader.registry)


def _left_out(source: Any, reader: FieldReader) -> LeftOut:
    table = reader.table(source, PLANT)
    left_out = LeftOut(reader.name(table, "unit", PLANT), reader.sentence(table, "reason", PLANT))
    if table or not all(left_out):
        reader.fault(PLANT, 'Write each entry of left_out as { unit = "2", reason = "It is retired." }.', "left_out")
    return left_out


def _reading(source: Any, place: Place, reader: FieldReader) -> Reading:
    table = reader.table(source, place)
    reading = Reading(reader.sentence(table, "source", place), reader.unit_values(table, place))
    if table or not all(reading):
        reader.fault(place, 'Write each entry of read_from as { source = "...", values = { ... } }.', "read_from")
    return reading


def _doubt(source: Any, place: Place, reader: FieldReader) -> Doubt:
    table = reader.table({"text": source} if isinstance(source, str) else source, place)
    code, text = reader.name(table, "code", place), reader.sentence(table, "text", place)
    doubt = Doubt(code or "doubt", text, reader.texts(table, "keys", place), reader.unit_values(table, place) or None)
    if table or not text:
        reader.fault(place, 'Write each of the doubts as { code = "...", text = "...", keys = [...] }.', "doubts")
    return doubt


def _units(tables: dict[str, Any], changes: Mapping[str, Any], reader: FieldReader) -> tuple[StudyUnit, ...]:
    units: list[StudyUnit] = []
    for number, source in enumerate(reader.listed(tables, "unit", TOP, MOST_UNITS), 1):
        faults_before = len(reader.problems)
        place = Place(f"unit.{number}", f"unit {number}:")
        table = overlay(reader.registry.basis_model(""), reader.table(source, place), changes)
        name = reader.name(table, "name", place) or str(number)
        place = place._replace(where=f'unit "{name}":')
        unit = StudyUnit(
            name=name,
            existing_controls=reader.texts(table, "existing_controls", place),
            notes=reader.texts(table, "notes", place),
            read_from=tuple(_reading(each, place, reader) for each in reader.listed(table, "read_from", place, 20)),
            doubts=tuple(_doubt(each, place, reader) for each in reader.listed(table, "doubts", place, 100)),
            sources=read_sources(table.pop("sources", {}), place, reader),
            is_new=bool(reader.value(table, NEW, place)),
            keys={"name": name} | reader.case_keys(table, "unit", place, OWN_UNIT_KEYS),
            place=place,
        )
        if len(reader.problems) == faults_before:
            try:
                baseline_of(unit, reader.registry)  # finds the keys that contradict each other
            except InputError as error:
                reader.problems += map(place.adopt, error.problems)
        if any(plain_unit_name(name) == plain_unit_name(other.name) for other in units):
            reader.fault(place, "another unit has that name. Give each its own.", "name")
        units.append(unit)
    if not units:
        reader.fault(
            Place("unit", ""), "it has no unit.", advice="Add a [[unit]], or start from `noxcost init --study`."
        )
    return tuple(units)


def _option(source: Any, number: int, units: tuple[StudyUnit, ...], reader: FieldReader) -> Option:
    place = Place(f"option.{number}", f"option {number}:")
    table = reader.table(source, place)
    if not str(table.get("name", "")).strip():
        reader.fault(place, 'name is missing. Give it, such as "SCR".', "name")
    if name := reader.name(table, "name", place):
        place = place._replace(where=f'option {number}, "{name}":')
    infeasible = _infeasible(table, place, reader)
    listed = reader.listed(table, "added", place, MOST_ADDED_LINES)
    added = tuple(_added_line(line, _within(place, "added", n), reader) for n, line in enumerate(listed, 1))
    limit, is_proposed = reader.sentence(table, "proposed_limit", place), reader.value(table, PROPOSED, place)
    if limit and not is_proposed:
        reader.fault(place, "proposed_limit is for an option that is proposed. Add proposed = true.", "proposed")
    if is_proposed and infeasible:
        reader.fault(place, "it is both proposed and infeasible. Keep one.", "proposed")
    return Option(
        name=name,
        units=_units_of_option(table, units, place, reader),
        steps=_steps(table, bool(infeasible), place, reader),
        added=added,
        sources=read_sources(table.pop("sources", {}), place, reader, (line.label for line in added)),
        months_to_comply=reader.value(table, MONTHS, place),
        impacts=reader.paragraphs(table, "impacts", place),
        is_proposed=bool(is_proposed),
        proposed_limit=limit,
        notes=reader.texts(table, "notes", place),
        infeasible=infeasible,
        keys=reader.case_keys(table, "scenario", place, (*OPTION_KEYS, "changes")),
        place=place,
    )


def _infeasible(table: dict[str, Any], place: Place, reader: FieldReader) -> str:
    """The reason, or nothing if the option is feasible. A bare yes or no is not a reason."""
    try:
        is_infeasible = INFEASIBLE.parse(table.get("infeasible", False))
    except InputError:
        return reader.sentence(table, "infeasible", place)
    table.pop("infeasible", None)
    if is_infeasible:
        reader.fault(place, 'infeasible needs the reason: write infeasible = "No room for a reactor".', "infeasible")
    return "yes" if is_infeasible else ""


def _within(option: Place, key: str, number: int) -> Place:
    noun = "step" if key == "steps" else "added line"
    return Place(f"{option.table}.{key}.{number}", f"{option.where.removesuffix(':')}, {noun} {number}:")


def _units_of_option(
    table: dict[str, Any], units: tuple[StudyUnit, ...], place: Place, reader: FieldReader
) -> tuple[str, ...]:
    names = {plain_unit_name(unit.name): unit.name for unit in units}
    if "units" not in table:
        return tuple(names.values())
    if table["units"] in ([], ""):
        reader.fault(place, "units is empty. Name a unit, or leave the key out for all of them.", "units")
    typed = reader.texts(table, "units", place)
    for name in typed:
        if plain_unit_name(name) not in names:
            listing = ", ".join(f'"{each}"' for each in names.values())
            reader.fault(place, f'units names "{name[:80]}", which is no unit. The units are {listing}.', "units")
    wanted = set(map(plain_unit_name, typed))
    return tuple(name for plain, name in names.items() if plain in wanted)


def _steps(table: dict[str, Any], is_infeasible: bool, place: Place, reader: FieldReader) -> tuple[Step, ...]:
    listed = reader.listed(table, "steps", place, MOST_STEPS)
    steps = []
    if listed and "methodology" in table:
        reader.fault(place, "it has both methodology and steps. Keep one.", "methodology")
        del table["methodology"]
    if listed and "changes" in table:
        reader.fault(place, "it has both changes and steps. Put the changes in the step that makes them.", "changes")
        del table["changes"]
    if not listed and ("methodology" in table or "changes" in table or not is_infeasible):
        steps.append(_step(table, place, reader))
    for number, source in enumerate(listed, 1):
        at = _within(place, "steps", number)
        step = reader.table({"methodology": source} if isinstance(source, str) else source, at)
        control = _step(step, at, reader)
        for key in [key for key in OPTION_KEYS if key in step]:
            reader.fault(at, f"{key} belongs to the option, not to a step. Move it there.", key)
            del step[key]
        steps.append(attrs.evolve(control, keys=reader.case_keys(step, "scenario", at, ("methodology", "changes"))))
    return tuple(step for step in steps if step.methodology)


def _step(table: dict[str, Any], place: Place, reader: FieldReader) -> Step:
    """Its method and its changes."""
    if "changes" in table:
        table.setdefault("methodology", OWN_FIGURES)
    if table.get("changes") == {}:
        reader.fault(place, "changes is empty. Name what changes: { capacity_factor_pct = 40 }.", "changes")
    changes = reader.unit_values(table, place, "changes")
    if "name" in changes:
        reader.fault(place, "Under changes, name cannot change. Leave it out.", "changes")
    return Step(methodology=_methodology(table, place, reader), changes=changes, place=place)


def _methodology(table: dict[str, Any], place: Place, reader: FieldReader) -> str:
    """Its id, or nothing after a fault."""
    if "methodology" not in table:
        reader.fault(place, f"methodology is missing. Give one of {', '.join(reader.registry.models)}.", "methodology")
        return ""
    try:
        return reader.registry.model(str(table.pop("methodology"))[:80]).id
    except InputError as error:
        reader.fault(place, str(error), "methodology")
        return ""


def _added_line(source: Any, place: Place, reader: FieldReader) -> AddedLine:
    table = reader.table(source, place)
    if not str(table.get("label", "")).strip():
        reader.fault(place, "label is missing. Say what the cost is for.", "label")
    if table.keys() <= {"label", "shared", "category"}:
        reader.fault(place, "it has no amount. Give capital_usd, annual_usd_per_yr or both.", "capital_usd")
    line = AddedLine(
        label=reader.name(table, "label", place),
        capital_usd=reader.value(table, ADDED_CAPITAL, place) or 0.0,
        annual_usd_per_yr=reader.value(table, ADDED_ANNUAL, place) or 0.0,
        shared=bool(reader.value(table, SHARED, place)),
        category=reader.value(table, CATEGORY, place) or "",
    )
    is_of_capital = any(each.name == line.category and each.group == "capital" for each in CATEGORIES)
    if line.category and (line.annual_usd_per_yr if is_of_capital else line.capital_usd):
        wrong, right = ("an annual cost", "capital") if is_of_capital else ("capital", "annual costs")
        reader.fault(place, f"its category is one of {right}, but it has {wrong}. Make two lines of it.", "category")
    reader.refuse_the_rest(table, attrs.fields_dict(AddedLine), place)
    return line


def _spelt_alike(options: list[Option]) -> tuple[Option, ...]:
    """Names, and labels of shared lines, that differ only in case take the first one's spelling."""
    names: dict[str, str] = {}
    labels: dict[str, str] = {}

    def relabelled(line: AddedLine) -> AddedLine:
        return attrs.evolve(line, label=labels.setdefault(plain_name(line.label), line.label)) if line.shared else line

    return tuple(
        attrs.evolve(
            option,
            name=names.setdefault(plain_name(option.name), option.name),
            added=tuple(map(relabelled, option.added)),
        )
        for option in options
    )
