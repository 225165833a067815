"""The parts of a study that have no entries, such as where its figures came from. They are stored as JSON."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from noxcost import InputError
from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.tables import path_of
from noxcost_tools._library.study.fields import LONGEST_NOTE

_LONGEST_PIECE = 2000
_STORED_OTHERWISE = ("name", "units", "methodology", "changes", "added")  # of an option

KeyPath = tuple[str | int, ...]  # an item of a list is counted from 0


def pieces(tables: Mapping[str, Any], places: Iterable[str]) -> list[str]:
    """Whatever in the study's tables is at none of the places, as texts that each fit a cell."""
    paths = [tuple(path_of(place) if '"' in place else place.split(".")) for place in places]
    paths += [("option", str(n), key) for n in range(1, len(tables["option"]) + 1) for key in _STORED_OTHERWISE]
    ways = {path[:length] for path in paths for length in range(len(path))}
    rest = list(_rest(tables, (), set(paths), ways))
    text = json.dumps(rest, default=str) if rest else ""
    return [text[start : start + _LONGEST_PIECE] for start in range(0, len(text), _LONGEST_PIECE)]


def restore(tables: dict[str, Any], stored: Any) -> None:
    """`stored` has the pieces by number."""
    try:
        for (*parts, key), value in json.loads("".join(str(stored[n]) for n in sorted(stored, key=int)) or "[]"):
            table: Any = tables
            for part in parts:
                table = table[part] if isinstance(part, int) else table.setdefault(part, {})
            table[key] = value
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"the record at the foot of its {layout.NOTES} sheet has been changed. Restore it, or write the workbook "
            "again from the study's file."
        ) from None


def _rest(value: Any, path: KeyPath, placed: set[tuple[str, ...]], ways: set[tuple[str, ...]]) -> Iterator[Any]:
    place = tuple(str(part + 1) if isinstance(part, int) else part for part in path)
    if place in ways and isinstance(value, Mapping | list):
        for key, member in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _rest(member, (*path, key), placed, ways)
    elif place not in placed and value not in ({}, []):
        is_too_long = isinstance(value, str) and len(value) > LONGEST_NOTE  # as paragraphs that were given in a list
        yield path, value.split("\n\n") if is_too_long else value
