"""From a study's file, or its tables, to a checked `Study`. All of its faults are reported at once."""

import json
import os
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs

from noxcost import InputError, Registry
from noxcost.toolkit import (
    UNIT_KEYS,
    Input,
    Problem,
    check_case,
    decode,
    did_you_mean,
    naming,
    overlay,
    override,
    read_document,
)
from noxcost_tools._library.study import layers
from noxcost_tools._library.study.baseline import baseline_of
from noxcost_tools._library.study.consistency import inconsistencies
from noxcost_tools._library.study.default_options import default_options
from noxcost_tools._library.study.fields import FieldReader
from noxcost_tools._library.study.study import (
    STUDY_FORMAT,
    AddedLine,
    Option,
    Place,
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
MOST_PROBLEMS = 50
SAVED_BYTES = range(1_000_000, 200_000_000)  # too large for a case, but not for an analysis with all its worksheets

TABLES = ("plant", "unit", "scenario", "option", "uncertainty")
OPTION_KEYS = ("name", "units", "methodology", "steps", "added", "notes", "infeasible")
TOP, PLANT, SCENARIO = Place("", ""), Place("plant", "[plant]"), Place("scenario", "[scenario]")
ADDED_CAPITAL = Input(
    name="capital_usd", label="Capital", unit="$", low=0, high=1e10, smallest=100, slips={"in millions": 1e6}
)
ADDED_ANNUAL = Input(name="annual_usd_per_yr", label="Annual cost", unit="$/yr", low=-1e9, high=1e9)
SHARED = Input(name="shared", label="Shared", kind="flag")
INFEASIBLE = Input(name="infeasible", label="Infeasible", kind="flag")


def read_study(source: AnyStudy, overrides: Mapping[str, Any], registry: Registry) -> Study:
    """`overrides` is a last layer over every unit and step, keyed as `--set` is."""
    if isinstance(source, Mapping):
        return _check(source, overrides, registry)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"A study is a file's path or a mapping of its tables, not a {type(source).__name__}.")
    path = Path(source)
    return _check(_large_saved_analysis(path) or read_document(path, registry=registry), overrides, registry, path)


def _large_saved_analysis(path: Path) -> Mapping[str, Any] | None:
    parse = {".json": json.loads, ".toml": tomllib.loads}.get(path.suffix.lower())
    try:
        text = decode(path.read_bytes()) if parse and path.stat().st_size in SAVED_BYTES else ""
        document = parse(text) if parse and "versions" in text else None
    except (OSError, ValueError, RecursionError):
        return None  # the usual reader says what is wrong
    return document if isinstance(document, dict) and "versions" in document else None


def _check(
    document: Mapping[str, Any], overrides: Mapping[str, Any], registry: Registry, path: Path | None = None
) -> Study:
    reader = FieldReader(registry)
    tables = reader.table(document, TOP)
    with naming(path):
        saved = _set_aside_the_rest(tables, reader)
    in_overrides: tuple[Problem, ...] = ()
    try:
        changes = check_case({}, overrides, require_unit=False, registry=registry)
    except InputError as error:
        changes, in_overrides = check_case({}, require_unit=False, registry=registry), error.problems

    plant = reader.table(tables.get("plant", {}), PLANT)
    name, notes = reader.name(plant, "name", PLANT), reader.texts(plant, "notes", PLANT)
    if not saved:
        reader.refuse_the_rest(plant, ("name", "notes"), PLANT)
    units = _units(tables, changes.unit.to_dict(), reader)
    scenario = reader.case_keys(reader.table(tables.get("scenario", {}), SCENARIO), "scenario", SCENARIO)
    listed = reader.listed(tables, "option", TOP, MOST_OPTIONS)
    options = [_option(table, number, units, reader) for number, table in enumerate(listed, 1)]
    study = Study(
        name=name,
        notes=notes,
        units=units,
        scenario=scenario,
        options=_spelt_alike(options) if listed else default_options(units, registry),
        has_default_options=not listed,
        uncertainty=reader.table(tables.get("uncertainty", {}), Place("uncertainty", "[uncertainty]")),
        saved=saved,
        path=path,
    )
    faulty_keys = {problem.key for problem in (*reader.problems, *in_overrides)}
    found = inconsistencies(study, changes.scenario.to_dict(), registry)
    problems = reader.problems + [problem for problem in found if problem.key not in faulty_keys]
    if problems or in_overrides:
        raise InputError(*(each.changed(file=str(path or "")) for each in problems[:MOST_PROBLEMS]), *in_overrides)
    if not overrides:
        return study
    base = check_case({"scenario": scenario}, require_unit=False, registry=registry)
    return attrs.evolve(
        study,
        scenario=override(base, overrides, registry=registry).scenario.to_dict(),
        options=tuple(layers.overridden(option, changes.scenario.to_dict(), registry) for option in study.options),
    )


def _set_aside_the_rest(tables: dict[str, Any], reader: FieldReader) -> dict[str, Any]:
    """What is no table of a study: the results, if this is a saved analysis, and otherwise a fault."""
    version = tables.pop("format", STUDY_FORMAT)
    if type(version) is not int or not 1 <= version <= STUDY_FORMAT:
        raise InputError(f"format = {version!r:.20} is not one that this release reads (1). Upgrade noxcost.")
    rest = {key: value for key, value in tables.items() if key not in TABLES}
    if "versions" in rest:
        return rest
    for key in rest:
        if key in UNIT_KEYS or key in reader.registry.scenario_keys():
            home = "[[unit]]" if key in UNIT_KEYS else "[scenario]"
            reader.fault(TOP, f"{key} stands before any table. Move it under {home}.", key)
        else:
            hint = did_you_mean(key[:80], TABLES, "A study has [plant], [[unit]], [scenario] and [[option]].")
            reader.fault(Place(key[:80], f"[{key[:80]}]"), f"is not a table of a study.{hint}")
    return {}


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
            keys={"name": name} | reader.case_keys(table, "unit", place, ("existing_controls", "notes")),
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
    added = reader.listed(table, "added", place, MOST_ADDED_LINES)
    return Option(
        name=name,
        units=_units_of_option(table, units, place, reader),
        steps=_steps(table, bool(infeasible), place, reader),
        added=tuple(_added_line(line, _within(place, "added", n), reader) for n, line in enumerate(added, 1)),
        notes=reader.texts(table, "notes", place),
        infeasible=infeasible,
        keys=reader.case_keys(table, "scenario", place, OPTION_KEYS),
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
    if not listed and ("methodology" in table or not is_infeasible):
        steps.append(Step(methodology=_methodology(table, place, reader), place=place))
    for number, source in enumerate(listed, 1):
        at = _within(place, "steps", number)
        step = reader.table({"methodology": source} if isinstance(source, str) else source, at)
        methodology = _methodology(step, at, reader)
        for key in [key for key in OPTION_KEYS if key in step]:
            reader.fault(at, f"{key} belongs to the option, not to a step. Move it there.", key)
            del step[key]
        keys = reader.case_keys(step, "scenario", at, ("methodology",))
        steps.append(Step(methodology=methodology, keys=keys, place=at))
    return tuple(step for step in steps if step.methodology)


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
    if table.keys() <= {"label", "shared"}:
        reader.fault(place, "it has no amount. Give capital_usd, annual_usd_per_yr or both.", "capital_usd")
    line = AddedLine(
        label=reader.name(table, "label", place),
        capital_usd=reader.value(table, ADDED_CAPITAL, place) or 0.0,
        annual_usd_per_yr=reader.value(table, ADDED_ANNUAL, place) or 0.0,
        shared=bool(reader.value(table, SHARED, place)),
    )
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
