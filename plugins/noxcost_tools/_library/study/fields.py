"""Reading the fields of a study's tables as people type them, and keeping every fault."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from noxcost import InputError, Registry
from noxcost.toolkit import Input, Problem, check_case, did_you_mean
from noxcost_tools._library.study.study import Place

LONGEST_NAME = 120
LONGEST_NOTE = 10_000


class FieldReader:
    """Each method takes its field out of a table. After a fault it returns what is sound, so that reading goes on."""

    def __init__(self, registry: Registry) -> None:
        self.registry = registry
        self.problems: list[Problem] = []

    def fault(self, place: Place, message: str, key: str = "", advice: str = "") -> None:
        self.problems.append(place.problem(message, key, advice=advice))

    def table(self, source: Any, place: Place) -> dict[str, Any]:
        """A copy with its keys in lower case, and without those that are null."""
        if not isinstance(source, Mapping):
            self.fault(place, "must be a table of keys and values.")
            return {}
        table = {}
        for typed_key, value in source.items():
            key = re.sub(r"[\s-]+", "_", str(typed_key).strip().lower())
            if key in table:
                self.fault(place, f"{key} is given twice, in different spellings. Keep one.", key)
            elif value is not None:
                table[key] = value
        return table

    def listed(self, table: dict[str, Any], key: str, place: Place, most: int) -> list[Any]:
        """A list. One item may stand alone."""
        value = table.pop(key, [])
        items = list(value) if isinstance(value, list | tuple) else [value]
        if len(items) > most:
            self.fault(place, f"{key} has {len(items):,} entries, and the limit is {most}. Use fewer.", key)
        return items[:most]

    def name(self, table: dict[str, Any], key: str, place: Place) -> str:
        return " ".join(self._text(table.pop(key, ""), key, place, LONGEST_NAME).split())

    def sentence(self, table: dict[str, Any], key: str, place: Place) -> str:
        return " ".join(self._text(table.pop(key, ""), key, place, LONGEST_NOTE).split())

    def paragraphs(self, table: dict[str, Any], key: str, place: Place) -> str:
        """A text or a list of them, with a blank line after each paragraph but the last."""
        texts = (self._text(each, key, place, LONGEST_NOTE) for each in self.listed(table, key, place, 100))
        parts = (" ".join(part.split()) for text in texts for part in re.split(r"\n\s*\n", text))
        return "\n\n".join(filter(None, parts))

    def texts(self, table: dict[str, Any], key: str, place: Place) -> tuple[str, ...]:
        texts = (self._text(each, key, place, LONGEST_NOTE) for each in self.listed(table, key, place, 100))
        return tuple(" ".join(text.split()) for text in texts if text.strip())

    def value(self, table: dict[str, Any], key: Input, place: Place) -> Any:
        """A number or a switch. Returns None if it is left out or faulty."""
        try:
            return key.parse(table.pop(key.name)) if key.name in table else None
        except InputError as error:
            self.fault(place, error.problems[0].cause, key.name)
            return None

    def unit_values(self, table: dict[str, Any], place: Place, key: str = "values") -> dict[str, Any]:
        """The keys of a unit that stand in a table of their own."""
        if not isinstance(values := table.pop(key, {}), Mapping):
            self.fault(place, f"{key} must be a table of a unit's keys: {{ capacity_factor_pct = 40 }}.", key)
            return {}
        try:
            return self._checked(self.table(values, place), "unit", require_unit=False)
        except InputError as error:
            field = "read_from" if key == "values" else key
            self.problems += [place.problem(f"Under {key}, " + each.message, field) for each in error.problems]
            return {}

    def refuse_the_rest(self, table: Iterable[str], known: Iterable[str], place: Place) -> None:
        names = list(known)
        for key in sorted(table):
            hint = did_you_mean(key[:80], names, f"Use {', '.join(names)}.")
            self.fault(place, f"{key[:80]} is not one of its keys.{hint}", key)

    def case_keys(self, table: Mapping[str, Any], kind: str, place: Place, own_keys: Iterable[str] = ()) -> Any:
        """The rest of a table, checked as a case's `unit` or `scenario`. `own_keys` are suggested for a misspelling."""
        table = dict(table)
        if names := list(own_keys):
            known = {*self.registry.unit_keys, *self.registry.scenario_keys(), *self.registry.scopes}
            for key in [key for key in table if key not in known and key != "name"]:
                hint = did_you_mean(key[:80], [*names, *known])
                if hint and hint == did_you_mean(key[:80], names):
                    self.fault(place, f"{key[:80]} is not one of its keys.{hint}", key)
                    del table[key]
        try:
            return self._checked(table, kind, require_unit=kind == "unit")
        except InputError as error:
            self.problems += [_moved(problem, kind, place) for problem in error.problems]
            faulty = {problem.key for problem in error.problems}
        try:
            return self._checked({key: value for key, value in table.items() if key not in faulty}, kind, False)
        except InputError:
            return {}

    def _checked(self, table: Mapping[str, Any], kind: str, require_unit: bool) -> dict[str, Any]:
        case = check_case({kind: table}, require_unit=require_unit, registry=self.registry)
        return case.unit.to_dict() if kind == "unit" else case.scenario.to_dict()

    def _text(self, value: Any, key: str, place: Place, longest: int) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            self.fault(place, f"{key} must be text, in quotes.", key)
            return ""
        if len(str(value)) > longest:
            self.fault(place, f"{key} is over {longest:,} characters long. Shorten it.", key)
        return str(value)[:longest]


def _moved(problem: Problem, kind: str, place: Place) -> Problem:
    """A fault of a case's table, as a fault of the study's table that held it."""
    if place.table == "scenario":
        return problem
    scope = problem.table.removeprefix(kind).lstrip(".") if problem.table.startswith(kind) else ""
    return problem.changed(table=place.table, where=f"{place.where} [{scope}]" if scope else place.where)
