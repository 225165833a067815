"""A case: a unit and a scenario from a file, with any overrides."""

import contextlib
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs

from noxcost._costing import layers
from noxcost._costing.case_text import normal_key, read_toml
from noxcost._costing.layers import Table
from noxcost._costing.records import ScenarioRecord, UnitRecord, scenario_record, unit_record
from noxcost._costing.refusals import rule_problem
from noxcost._costing.saved import DEFAULTS_TABLE, Saved, as_given
from noxcost._costing.tables import TableReader, missing_keys
from noxcost._engine.declarations import Rule
from noxcost._engine.errors import InputError, Problem, did_you_mean, nearest
from noxcost._engine.model import closure
from noxcost._engine.scalar import Evaluation
from noxcost._engine.tree import GIVEN_SUFFIX
from noxcost._plugins.registry import Registry, case_checks, installed
from noxcost._standard.keys import COMMON_BASIS_KEY
from noxcost._version import FORMAT

TABLES = ("unit", "scenario", "uncertainty")
STUDY_TABLES = ("plant", "option", "filing", "sources")
# What a saved result records under names that are also keys, or in tables of keys.
_RECORDED = ("dollar_year", "basis", "off_basis", "summary", "costs", "inputs", "values", DEFAULTS_TABLE)


@attrs.frozen(kw_only=True, slots=False)
class Case:
    """What a case file holds. `saved` is the rest of the file, if that is a saved result.

    `warnings` are the faults of tables that only some commands read, such as [uncertainty].
    """

    unit: UnitRecord
    scenario: ScenarioRecord
    uncertainty: Mapping[str, Any] = attrs.field(factory=dict)
    saved: Saved = attrs.field(factory=Saved, converter=Saved)
    path: Path | None = None
    warnings: tuple[Problem, ...] = ()

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from before 0.3 has a plain dict for `saved`, and no warnings."""
        vars(self).update({"warnings": (), **state, "saved": Saved(state["saved"])})


def load_case(
    path: str | os.PathLike[str] | None,
    overrides: Mapping[str, Any] | None = None,
    *,
    require_unit: bool = True,
    registry: Registry | None = None,
) -> Case:
    """Read a case file, and raise one InputError with all of its faults.

    `overrides` is a last layer, keyed as `--set` is: `{"scr.removal_pct": 85}`.
    """
    file = None if path is None else Path(path)
    document = read_document(file, registry=registry) if file else {}
    return check_case(document, overrides, file=file, require_unit=require_unit, registry=registry)


def read_document(path: Path, *, registry: Registry | None = None) -> Mapping[str, Any]:
    """The tables of a file, unchecked: TOML, or any format that can be read."""
    file_format = (registry or installed()).format_of(path)
    with naming(path):
        try:
            if path.is_dir():
                raise InputError("that is a folder. Give the case file in it.")
            if file_format and file_format.read and path.stat().st_size:
                return file_format.read(path)
            return read_toml(path)
        except FileNotFoundError:
            raise InputError("there is no such file. Check the path, or write a case with `noxcost init`.") from None
        except OSError as error:
            raise InputError(f"it cannot be read ({error.strerror}). Check its permissions.") from None


def check_case(
    document: Mapping[str, Any],
    overrides: Mapping[str, Any] | None = None,
    *,
    file: Path | None = None,
    require_unit: bool = True,
    registry: Registry | None = None,
) -> Case:
    """`load_case`, for tables that are at hand."""
    reader = TableReader(registry or installed())
    with naming(file):
        if file and require_unit and not (document or overrides):
            raise InputError(Problem("it is empty.", advice="Write a case with `noxcost init`.", code="empty_file"))
        document, saved = _sections(document, reader)
    unit, scenario = reader.unit(document.get("unit")), reader.scenario(document.get("scenario"))
    scenario = as_given(scenario, saved)
    in_file, as_filed = len(reader.problems), scenario
    unit, scenario = _overridden(unit, scenario, overrides or {}, reader)
    in_overrides = reader.problems[in_file:]
    problems = reader.problems[:in_file] + (missing_keys([*unit, *reader.faulty]) if require_unit else [])
    if problems or in_overrides:
        # These would surface on the next try; the user wants to mend everything in one go.
        problems += _contradictions(unit, scenario, reader)
        raise InputError(*(problem.changed(file=str(file or "")) for problem in problems), *in_overrides)
    case = Case(
        unit=unit_record(unit),
        scenario=scenario_record(scenario),
        uncertainty=document.get("uncertainty", {}),
        saved=saved,
        path=file,
    )
    doubts = [problem for check in case_checks(reader.registry) for problem in check(case, reader.registry)]
    for model in reader.registry.models.values() if overrides else ():
        doubts += layers.replaced_costs(model, (layers.resolve(model, each) for each in (as_filed, scenario)))
    return attrs.evolve(
        case, warnings=tuple(each.changed(file=str(file or "")) for each in InputError(*doubts).problems)
    )


def override(case: Case, overrides: Mapping[str, Any], *, registry: Registry | None = None) -> Case:
    """The case with a further layer, keyed as `--set` is."""
    reader = TableReader(registry or installed())
    unit, scenario = _overridden(reader.unit(case.unit), reader.scenario(case.scenario), overrides, reader)
    reader.finish()
    return attrs.evolve(case, unit=unit_record(unit), scenario=scenario_record(scenario))


@contextlib.contextmanager
def naming(path: Path | None) -> Iterator[None]:
    """Put the file's name before each problem raised inside."""
    try:
        yield
    except InputError as error:
        if path is None:
            raise
        named = [p if p.file in ("", str(path)) else InputError(p).in_one_line() for p in error.problems]
        raise type(error)(*(problem.changed(file=str(path)) for problem in named)) from error


def split_key(typed: str) -> tuple[str, str]:
    """`scr.removal_pct` as its scope and key. The scope is empty if there is none."""
    parts = [normal_key(part) for part in typed.split(".")]
    if len(parts) > 1 and parts[0] in ("unit", "scenario"):
        del parts[0]
    return ".".join(parts[:-1]), parts[-1]


def _sections(document: Mapping[str, Any], reader: TableReader) -> tuple[Table, Saved]:
    sections = dict(reader.items(document, ""))
    version = sections.pop("format", FORMAT)
    if type(version) is not int or not 1 <= version <= FORMAT:
        raise InputError(f"format = {version!r:.20} is not one that this release reads (1). Upgrade noxcost.")
    if "option" in sections:
        raise InputError("it is a study, with options. Give it to `noxcost analyze`, whose --case writes one case.")
    if not isinstance(sections.get("uncertainty", {}), Mapping):
        reader.fault("uncertainty must be a table: write [uncertainty].", "uncertainty", where="")
    rest = {key: value for key, value in sections.items() if key not in TABLES}
    saved = Saved(rest if "versions" in rest else {})
    for key, value in rest.items():
        if not saved or _is_meant_as_input(key, value, reader.registry):
            _refuse_stray(key, reader)
    if isinstance(scenario := sections.get("scenario"), Mapping) and saved and scenario.get(COMMON_BASIS_KEY) is True:
        saved["as_published"] = False
    return sections, saved


def _is_meant_as_input(name: str, value: Any, registry: Registry) -> bool:
    """Whether an entry of a saved file is a misspelled or misplaced input, and not some command's result."""
    keys = {*registry.unit_keys, *registry.scenario_keys()}
    if name in _RECORDED:
        return False
    tables = [each for each in (value if isinstance(value, list) else [value]) if isinstance(each, Mapping)]
    if not tables:
        return name in keys
    if name == "units":  # an analysis's results
        return not all("options" in table for table in tables)
    if name != "plant" and (name in registry.scopes or nearest(name[:80], (*TABLES, "plant", "option"), cutoff=0.7)):
        return True
    return name != "plant" and isinstance(value, Mapping) and bool(value) and keys.issuperset(map(normal_key, value))


def _refuse_stray(name: str, reader: TableReader) -> None:
    registry = reader.registry
    home = "[scenario]" if name in registry.scenario_keys() else "[unit]" if name in reader.unit_keys else None
    if home:
        reader.fault(f"{name} stands before any table. Move it under {home}.", key=name)
    elif name in registry.scopes:
        reader.fault(f"is not a table of a case or study. Write [scenario.{name}].", name)
    elif name in STUDY_TABLES:
        reader.fault("is not a table of a case. Give the file to `noxcost analyze`.", name)
    else:
        tables = "A case has [unit] and [scenario]; a study also has [plant], [[option]], [filing] and [sources]."
        hint = did_you_mean(name[:80], (*TABLES, *STUDY_TABLES), tables)
        reader.fault(f"is not a table of a case or study.{hint}", name[:80])


def _overridden(unit: Table, scenario: Table, overrides: Mapping[str, Any], reader: TableReader) -> tuple[Table, Table]:
    if not overrides:
        return unit, scenario
    registry = reader.registry
    unit_changes: Table = {}
    changes: Table = {}
    for typed_key, typed in overrides.items():
        scope, key = split_key(typed_key)
        # A plugin may have declared a scenario key before the core gave its name to a key of the unit.
        is_unit_key = key in reader.unit_keys and key not in registry.scenario_keys()
        if is_unit_key and scope:
            reader.fault(f"{key} describes the unit, so it takes no scope.", "unit", key, f"--set {typed_key}:")
        elif is_unit_key:
            reader.put_unit_key(unit_changes, key, typed, "--set")
        elif scope and scope not in registry.scopes:
            reader.unknown_scope(scope, f"--set {typed_key}: {scope}")
        else:
            table = changes.setdefault(scope, {}) if scope else changes
            reader.put_scenario_key(table, scope, key, typed, f"--set for {scope}:" if scope else "--set")
    shared = registry.basis_model("")
    merged = layers.override(scenario, changes, list(registry.models.values()), shared)
    return layers.overlay(shared, unit, unit_changes), merged


def _contradictions(unit: Table, scenario: Table, reader: TableReader) -> Iterator[Problem]:
    """The shared rules on bad input, as far as they can be judged from the values that are sound."""
    model = reader.registry.basis_model("")
    tables = [table for table in scenario.values() if isinstance(table, dict)]
    anywhere = {key for table in (scenario, *tables) for key in table}
    for table in ({}, *tables):
        evaluation = Evaluation(model, unit | layers.overlay(model, layers.own_keys(scenario), table))
        for rule in (rule for rule in model.rules if rule.kind == "input"):
            with contextlib.suppress(InputError):
                if evaluation.holds(rule) and not _may_be_mistaken(rule, evaluation, reader.faulty, anywhere):
                    yield rule_problem(evaluation, rule, scenario)


def _may_be_mistaken(rule: Rule, evaluation: Evaluation, faulty: set[str], scenario_keys: set[str]) -> bool:
    """Whether a rule rests on a faulty value, or on the lack of a key that another table or a later layer may give."""
    flags = {each.removesuffix(GIVEN_SUFFIX) for each in rule.equation.arguments if each.endswith(GIVEN_SUFFIX)}
    used = closure(evaluation.rule_reads[rule.equation], lambda name: evaluation.reads.get(name, ()))
    lacking = flags - evaluation.given.keys()
    may_come_later = lacking & scenario_keys if scenario_keys else lacking  # with no scenario, any key may
    return bool(faulty & (used | flags) or may_come_later)
