"""Check a unit's and a scenario's keys and values against what is installed."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from noxcost._cases.records import ScenarioRecord, UnitRecord
from noxcost._cases.text import normal_key
from noxcost._engine.inputs import Scalar
from noxcost._errors import InputError, did_you_mean
from noxcost._standard.keys import REQUIRED_KEYS, SHARED_INPUTS

if TYPE_CHECKING:
    from noxcost._registry import Registry

Table = dict[str, Any]

UNIT_KEYS = ("name", *(name for name, key in SHARED_INPUTS.items() if key.table == "unit"))
MOST_PROBLEMS = 50


def missing_keys(given: Iterable[str]) -> list[str]:
    names = set(given)
    return [missing_message(group) for group in REQUIRED_KEYS if names.isdisjoint(group)]


def missing_message(group: tuple[str, ...]) -> str:
    key = SHARED_INPUTS[group[0]]
    unit = "" if key.choices else f" {key.unit}"
    return f"[unit] {key.name} is missing. Give it ({key.allowed}{unit}){''.join(f', or {k}' for k in group[1:])}."


class TableReader:
    """Reads tables to clean values, and keeps every fault it meets."""

    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.problems: list[str] = []
        self.faulty: set[str] = set()

    def finish(self) -> None:
        if self.problems:
            raise InputError(*self.problems)

    def unit(self, source: Any) -> Table:
        table: Table = {}
        for key, typed in self.items(source, "[unit]", UNIT_KEYS):
            self.put_unit_key(table, key, typed, "[unit]")
        return table

    def scenario(self, source: Any, scope: str = "") -> Table:
        where = f"[scenario.{scope}]" if scope else "[scenario]"
        table: Table = {}
        names = () if isinstance(source, Mapping) else (*self.registry.scenario_keys(scope), *self.registry.scopes)
        for key, typed in self.items(source, where, names):
            if not scope and key in self.registry.unavailable:
                continue  # its plugin is broken or disabled, which is reported elsewhere
            head, _, tail = key.partition(".")
            if not scope and head in self.registry.scopes:
                table.setdefault(head, {}).update(self.scenario({tail: typed} if tail else typed, head))
            elif isinstance(typed, Mapping):
                self.unknown_scope(key, f"{where[:-1]}.{key}]", nested=bool(scope))
            else:
                self.put_scenario_key(table, scope, key, typed, where)
        return table

    def items(self, source: Any, where: str, names: Iterable[str] = ()) -> Iterator[tuple[str, Any]]:
        """The given keys of a mapping, or those among `names` that an object has as attributes."""
        if source is None:
            return
        if isinstance(source, UnitRecord | ScenarioRecord):
            source = source.to_dict()
        elif isinstance(source, str | bytes | os.PathLike | list | int | float):
            self.problems.append(f"{where} must be one table of keys and values, not a {type(source).__name__}.")
            return
        elif not hasattr(source, "items"):
            source = {name: getattr(source, name, None) for name in names}
        seen = set()
        for typed_key, value in source.items():
            key = normal_key(typed_key)
            if len(self.problems) >= MOST_PROBLEMS:
                return
            if key in seen:
                self.problems.append(f"{where} {key} is given twice, in different spellings. Keep one.")
            elif value is not None:
                seen.add(key)
                yield key, value

    def put_unit_key(self, table: Table, key: str, typed: Any, where: str) -> None:
        if key == "name" and not isinstance(typed, Mapping | list):
            table[key] = str(typed)
        elif key == "name":
            self.problems.append(f"{where} name must be text, in quotes.")
        elif key in UNIT_KEYS:
            self._put(table, key, typed, where, SHARED_INPUTS[key].parse)
        elif key in self.registry.scenario_keys():
            self.problems.append(f"{where} {key} is a scenario key. Move it under [scenario].")
        else:
            self._unknown_key(key, where)

    def put_scenario_key(self, table: Table, scope: str, key: str, typed: Any, where: str) -> None:
        if key in UNIT_KEYS:
            self.problems.append(f"{where} {key} describes the unit. Move it under [unit].")
        elif key in self.registry.scenario_keys():
            self._put(table, key, typed, where, lambda value: self._parse(scope, key, value))
        else:
            self._unknown_key(key, where)

    def unknown_scope(self, scope: str, where: str, nested: bool = False) -> None:
        hint = did_you_mean(scope, self.registry.scopes, f"Use one of {', '.join(self.registry.scopes)}.")
        fault = "is nested too deep. Tables go directly under [scenario]." if nested else ""
        self.problems.append(f"{where} {fault or f'names no installed technology or methodology.{hint}'}")

    def _parse(self, scope: str, key: str, typed: Any) -> Scalar:
        """Methodologies may give one key different ranges: any of them may accept the value."""
        *others, last = (self.registry.scenario_keys(scope).get(key) or self.registry.scenario_keys()[key])[::-1]
        for declared in others:
            try:
                return declared.parse(typed)
            except InputError:
                continue
        return last.parse(typed)

    def _put(self, table: Table, key: str, typed: Any, where: str, parse: Any) -> None:
        try:
            table[key] = parse(typed)
        except InputError as error:
            self.faulty.add(key)
            self.problems.append(f"{where} {error}")

    def _unknown_key(self, key: str, where: str) -> None:
        known = [*UNIT_KEYS, *self.registry.scenario_keys()]
        hint = did_you_mean(key[:80], known, "`noxcost show ID` lists a methodology's keys.")
        self.problems.append(f"{where} {key[:80]} is not a key of any installed methodology.{hint}")


def read_tables(unit: Any, scenario: Any, registry: Registry) -> tuple[Table, Table]:
    """A unit and a scenario, as objects or mappings, checked and turned into plain tables."""
    reader = TableReader(registry)
    tables = reader.unit(unit), reader.scenario(scenario)
    reader.problems += missing_keys([*tables[0], *reader.faulty])
    reader.finish()
    return tables
