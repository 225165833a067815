"""Check a unit's and a scenario's keys and values against what is installed."""

import os
import warnings
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

from noxcost._costing.added_lines import ITEMS, itemize
from noxcost._costing.case_text import normal_key
from noxcost._costing.layers import Table, table_name
from noxcost._costing.records import ScenarioRecord, UnitRecord
from noxcost._engine.errors import InputError, Problem, did_you_mean
from noxcost._engine.inputs import Input
from noxcost._engine.message import marked
from noxcost._plugins.registry import Registry
from noxcost._standard.keys import OTHER_RATES, REQUIRED_KEYS, SHARED_INPUTS
from noxcost._standard.taken_names import NEWER_KEYS, unread_attributes
from noxcost.protocols import Finding

UNIT_KEYS = ("name", *(name for name, key in SHARED_INPUTS.items() if key.table == "unit"))
MOST_PROBLEMS = 50
# For each thing that a unit must give, its usual keys and all that will do.
WAYS_TO_GIVE = {
    usual: (*usual, *(OTHER_RATES if "nox_lb_per_mmbtu" in usual else ()), "baseline_tons_per_yr")
    for usual in REQUIRED_KEYS
}


class Tables(NamedTuple):
    """A checked unit and scenario, and any warnings about how they were given."""

    unit: Table
    scenario: Table
    findings: Sequence[Finding] = ()


def read_tables(unit: Any, scenario: Any, registry: Registry) -> Tables:
    """A unit and a scenario, as objects or mappings, checked and turned into plain tables."""
    reader = TableReader(registry)
    unread = {"scenario": _meant_otherwise(scenario, registry), "unit": _meant_otherwise(unit, registry)}
    scenario_table = reader.scenario(scenario, unread=unread["scenario"])
    in_scenario, reader.problems = reader.problems, []
    attributes = _attributes_to_read(unit, reader.unit_keys, scenario_table)
    unit_table = reader.unit(unit, [name for name in attributes if name not in unread["unit"]])
    reader.problems += in_scenario
    reader.problems += missing_keys([*unit_table, *reader.faulty])
    reader.finish()
    scopes = [scope for scope in registry.scopes if isinstance(getattr(unit, scope, None), Mapping)]
    messages = [*dict.fromkeys(text for each in unread.values() for text in each.values())]
    if unit is not scenario:
        messages.append(_misplaced(unit, scenario_table, [*registry.scenario_keys(), *scopes], "unit", "scenario"))
        messages.append(_misplaced(scenario, unit_table, registry.unit_keys, "scenario", "unit"))
    messages.append(_renamed(unit) or _renamed(scenario))
    findings = [Finding("warning", "misplaced_input", each) for each in messages if each]
    for finding in findings:
        warnings.warn(finding.message, stacklevel=3)
    return Tables(unit_table, scenario_table, findings)


def _meant_otherwise(source: Any, registry: Registry) -> dict[str, str]:
    """The newer keys that an object may have had for its own ends, and that cannot be read, each with a warning."""
    if source is None or hasattr(source, "items") or isinstance(source, UnitRecord | ScenarioRecord):
        return {}
    found = {}
    for name, older_keys in NEWER_KEYS.items():
        declared = registry.unit_keys.get(name) or registry.scenario_keys()[name]
        if not is_blank(value := getattr(source, name, None)) and not any(key.location for key in declared):
            if beside := next((key for key in older_keys if not is_blank(getattr(source, key, None))), None):
                found[name] = f"{name} is not used, since {beside} is given."
            try:
                parse(declared[0], value)
            except InputError as error:
                found[name] = f"{name} is not used: {error}"
    return found


def parse(key: Input, typed: Any) -> Any:
    return key.parse_list(typed) if key.kind == "list" else key.parse(typed)


def _attributes_to_read(unit: Any, names: Sequence[str], scenario: Table) -> list[str]:
    given = [name for name in names if not is_blank(getattr(unit, name, None))]
    keys = [key for table in (scenario, *scenario.values()) if isinstance(table, dict) for key in table]
    unread = unread_attributes(unit, given, keys)
    return [name for name in names if name not in unread]


def _misplaced(source: Any, other_table: Table, other_keys: Iterable[str], kind: str, other_kind: str) -> str:
    """A warning if an object has the other table's keys. In a mapping they are errors, but here they go unread."""
    if source is None or isinstance(source, Mapping | UnitRecord | ScenarioRecord):
        return ""
    values = {key: getattr(source, key, None) for key in other_keys}
    unread = ", ".join(key for key, value in values.items() if not is_blank(value) and other_table.get(key) != value)
    return unread and f"The {kind} carries {unread}, which is not used there. Give it in the {other_kind}."


def _renamed(row: Any) -> str:
    """A warning if a named tuple has lost the names of some fields, any of which may have been a key."""
    lost = ", ".join(n for n in getattr(row, "_fields", ()) if n.startswith("_") and not is_blank(getattr(row, n)))
    return lost and (
        f"The row carries {lost}, which is not used: itertuples() renames a column such as scr.removal_pct. "
        "Drop or rename that column, or give the frame to estimate_many."
    )


def is_blank(value: Any) -> bool:
    """None, NaN or empty text, as tables write "not given"."""
    if isinstance(value, str):
        return not value.strip()
    return value is None or type(value).__name__ == "NAType" or (isinstance(value, float | Real) and value != value)


def missing_keys(given: Iterable[str]) -> list[Problem]:
    names = set(given)
    return [missing_key(usual) for usual, keys in WAYS_TO_GIVE.items() if names.isdisjoint(keys)]


def missing_key(group: tuple[str, ...]) -> Problem:
    key = SHARED_INPUTS[group[0]]
    unit = "" if key.choices else f" {key.unit}"
    others = "".join(f", or [[{other}]]" for other in group[1:])
    message = marked(f"[[{key.name}]] is missing. Give it (") + key.allowed + marked(f"{unit}){others}.")
    return Problem(message, "unit", key.name, where="[unit]")


class TableReader:
    """Reads tables to clean values, and keeps every fault it meets. `where` leads each fault's message."""

    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.unit_keys = ("name", *registry.unit_keys)
        self.problems: list[Problem] = []
        self.faulty: set[str] = set()  # the keys with a bad value

    def fault(self, message: str, table: str = "", key: str = "", where: str | None = None, advice: str = "") -> None:
        where = table and f"[{table}]" if where is None else where
        self.problems.append(Problem(message, table, key, advice=advice, where=where))

    def finish(self) -> None:
        if self.problems:
            raise InputError(*self.problems)

    def unit(self, source: Any, attributes: Iterable[str] | None = None) -> Table:
        table: Table = {}
        for key, typed in self.items(source, "unit", self.unit_keys if attributes is None else attributes):
            self.put_unit_key(table, key, typed)
        return table

    def scenario(self, source: Any, scope: str = "", unread: Container[str] = ()) -> Table:
        table: Table = {}
        names = () if isinstance(source, Mapping) else (*self.registry.scenario_keys(scope), *self.registry.scopes)
        for key, typed in self.items(source, table_name(scope), (name for name in names if name not in unread)):
            if not scope and key in self.registry.unavailable:
                continue  # its plugin is broken or disabled, which is reported elsewhere
            head, _, tail = key.partition(".")
            if not scope and head in self.registry.scopes:
                table.setdefault(head, {}).update(self.scenario({tail: typed} if tail else typed, head))
            elif isinstance(typed, Mapping) and scope:
                self.fault("is nested too deep. Tables go directly under [scenario].", f"{table_name(scope)}.{key}")
            elif isinstance(typed, Mapping):
                self.unknown_scope(key)
            else:
                self.put_scenario_key(table, scope, key, typed)
        return table

    def items(self, source: Any, table: str, names: Iterable[str] = ()) -> Iterator[tuple[str, Any]]:
        """The given keys of a mapping, or those among `names` that an object has as attributes."""
        if source is None:
            return
        if isinstance(source, UnitRecord | ScenarioRecord):
            source = source.to_dict()
        elif isinstance(source, str | bytes | os.PathLike | list | int | float):
            self.fault(f"must be one table of keys and values, not a {type(source).__name__}.", table)
            return
        elif not hasattr(source, "items"):
            source = {name: getattr(source, name, None) for name in names}
        seen = set()
        for typed_key, value in source.items():
            key = normal_key(typed_key)
            if len(self.problems) >= MOST_PROBLEMS:
                return
            if key in seen:
                self.fault(f"{key} is given twice, in different spellings. Keep one.", table, key)
            elif value is not None:
                seen.add(key)
                yield key, value

    def put_unit_key(self, table: Table, key: str, typed: Any, where: str | None = None) -> None:
        if key == "name" and not isinstance(typed, Mapping | list):
            table[key] = str(typed)
        elif key == "name":
            self.fault("name must be text, in quotes.", "unit", key, where)
        elif key in self.unit_keys:
            self._put(table, self.registry.unit_keys[key], typed, "unit", where)
        elif key.rpartition(".")[2] in self.registry.scenario_keys():
            self.fault(f"{key} is a scenario key. Move it under [scenario].", "unit", key, where)
        else:
            self._unknown_key(key, "unit", where)

    def put_scenario_key(self, table: Table, scope: str, key: str, typed: Any, where: str | None = None) -> None:
        declared = self.registry.scenario_keys(scope).get(key) or self.registry.scenario_keys().get(key)
        if declared and not (key == ITEMS and isinstance(typed, list)):  # a plugin may have its own `added`
            self._put(table, declared, typed, table_name(scope), where)
        elif key == ITEMS:
            try:
                itemize(table, typed)
            except InputError as error:
                self.fault(error.problems[0].cause, table_name(scope), key, where)
        elif key in self.unit_keys:
            self.fault(f"{key} describes the unit. Move it under [unit].", table_name(scope), key, where)
        else:
            self._unknown_key(key, table_name(scope), where)

    def unknown_scope(self, scope: str, where: str | None = None) -> None:
        hint = did_you_mean(scope, self.registry.scopes, f"Use one of {', '.join(self.registry.scopes)}.")
        self.fault(f"names no installed technology or methodology.{hint}", table_name(scope), "", where)

    def _put(self, table: Table, declared: Sequence[Input], typed: Any, name: str, where: str | None) -> None:
        """Methodologies may give one key different ranges: any of them may accept the value."""
        for key in reversed(declared):
            try:
                table[key.name] = parse(key, typed)
                return
            except InputError as error:
                message = error.problems[0].cause
        self.faulty.add(key.name)
        self.fault(message, name, key.name, where)

    def _unknown_key(self, key: str, table: str, where: str | None) -> None:
        known = [*self.unit_keys, *self.registry.scenario_keys()]
        hint = did_you_mean(key[:80], known)
        advice = "" if hint else "`noxcost show ID` lists a methodology's keys."
        self.fault(f"{key[:80]} is not a key of any installed methodology.{hint}", table, key, where, advice)
