"""Nested tables, such as [uncertainty], as rows of a table's name, a key and a value; and back."""

import json
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any


def flattened(table: Mapping[str, Any], name: str) -> Iterator[tuple[str, str, Any]]:
    """A table's name is spelt as in TOML: uncertainty.scr.life_years."""
    for key, value in table.items():
        if isinstance(value, Mapping):
            part = key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else json.dumps(key, ensure_ascii=False)
            yield from flattened(value, f"{name}.{part}")
        else:
            yield name, key, value if isinstance(value, str | int | float) else str(value)


def path_of(name: str) -> list[str]:
    """The parts of a table's name; none if TOML would not take it."""
    try:
        table = tomllib.loads(f"{name} = 0")
    except tomllib.TOMLDecodeError:
        return []
    path = []
    while isinstance(table, dict) and table:
        part, table = table.popitem()
        path.append(part)
    return path


def nested(values: Iterable[tuple[Sequence[str], Any]]) -> dict[str, Any]:
    """Tables from values and their paths. If a path is both, the value is kept, for the table's reader to refuse."""
    whole: dict[str, Any] = {}
    for (*parts, key), value in values:
        table: Any = whole
        for part in parts:
            table = table.setdefault(part, {}) if isinstance(table, dict) else None
        if isinstance(table, dict):
            table[key] = value
    return whole
