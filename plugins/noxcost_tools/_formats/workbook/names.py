"""Defined names and sheet names that a spreadsheet accepts."""

import re
from collections.abc import Iterable, Iterator

from noxcost_tools._formats.workbook.cells import Cell

# What reads as a reference in A1 or R1C1 style, or as a truth value.
_RESERVED = re.compile(r"[a-z]{1,3}\d+|(r|c|rc)(\d.*)?|true|false")
_LONGEST_NAME, _LONGEST_SHEET_NAME = 240, 31


class Names:
    """A name with a scope is local to that methodology's sheet. Other sheets see it with the scope before it."""

    def __init__(self, cells: Iterable[Cell]) -> None:
        self._scopes: dict[str, set[str]] = {}  # in which each name is taken
        self._own: dict[Cell, str] = {}
        self._outer: dict[Cell, str] = {}
        for cell in cells:
            if cell.name and cell not in self._own:
                self._own[cell] = self._claim(cell.name, cell.scope)

    def __contains__(self, cell: Cell) -> bool:
        return cell in self._own

    def spell(self, cell: Cell, scope: str) -> str:
        if cell.scope in ("", scope):
            return self._own[cell]
        if cell not in self._outer:
            self._outer[cell] = self._claim(f"{cell.scope}_{cell.name}", "")
        return self._outer[cell]

    def defined(self) -> Iterator[tuple[Cell, str, bool]]:
        """Each name with its cell, and whether it is local."""
        yield from ((cell, name, bool(cell.scope)) for cell, name in self._own.items())
        yield from ((cell, name, False) for cell, name in self._outer.items())

    def _claim(self, wanted: str, scope: str) -> str:
        name = f"_{wanted}" if _RESERVED.fullmatch(wanted) else wanted[:_LONGEST_NAME]
        while (scopes := self._scopes.setdefault(name, set())) and (not scope or scopes & {"", scope}):
            name += "_"
        scopes.add(scope)
        return name


def sheet_name(wanted: str, taken: Iterable[str]) -> str:
    lowered = {"history", *(name.lower() for name in taken)}  # Excel keeps History for itself
    name, number = wanted[:_LONGEST_SHEET_NAME].strip(), 1
    while name.lower() in lowered:
        number += 1
        name = f"{wanted[: _LONGEST_SHEET_NAME - 4]}_{number}"
    return name
