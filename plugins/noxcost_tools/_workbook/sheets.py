"""A sheet as rows of cells, apart from the library that writes it."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from noxcost.toolkit import Node
from noxcost_tools._workbook.cells import Cell
from noxcost_tools._workbook.core_gaps import walk

LINE_PT = 13
_CHARACTERS_PER_WIDTH = {"small": 1.16, "body": 1.02, "bold": 0.95}


class Put(NamedTuple):
    """What goes in one place. `style` holds words of `styles.STYLES`; `through` is the last column of a merge."""

    content: Any
    style: str = ""
    through: str = ""
    number_format: str = ""
    validation: Mapping[str, Any] | None = None
    lines: int = 0  # of text to leave room for, where that cannot be told from the content


class Bars(NamedTuple):
    """A native bar chart. Each range is given by its first and last cell."""

    title: str
    row: int
    rows: int
    labels: tuple[Cell, Cell]
    values: tuple[Cell, Cell]
    is_horizontal: bool = False


class Sheet:
    """`columns` maps a name for each column to its width in characters."""

    def __init__(self, name: str, columns: Mapping[str, float], scope: str = "", is_landscape: bool = True) -> None:
        self.name, self.columns, self.scope, self.is_landscape = name, columns, scope, is_landscape
        self.rows: list[dict[str, Put]] = []
        self.charts: list[Bars] = []
        self.frozen_rows = 0
        self.printed_through = self.last
        self.page_breaks: list[int] = []

    @property
    def last(self) -> str:
        return list(self.columns)[-1]

    def add(self, places: Mapping[str, Any], style: str = "") -> None:
        """Add a row. With a style, every column takes it, whether it has content or not."""
        row = {column: Put(None) for column in self.columns} if style else {}
        for column, place in places.items():
            row[column] = place if isinstance(place, Put) else Put(place)
        for column, put in list(row.items()):
            for covered in self.span(column, put)[1:]:
                row.pop(covered, None)
        self.rows.append({column: put._replace(style=f"{style} {put.style}") for column, put in row.items()})

    def across(self, content: Any, style: str = "", lines: int = 0) -> None:
        """Add a row that is one cell wide."""
        self.add({next(iter(self.columns)): Put(content, style, self.printed_through, lines=lines)})

    def heading(self, text: str) -> None:
        self.add({})
        self.across(text, "heading")

    def freeze(self) -> None:
        """Keep the rows so far in view, and repeat them on each printed page."""
        self.frozen_rows = len(self.rows)

    def span(self, column: str, put: Put) -> Sequence[str]:
        names = list(self.columns)
        return names[names.index(column) : names.index(put.through or column) + 1]

    def height_pt(self, row: Mapping[str, Put]) -> float:
        """Spreadsheets do not fit a row to merged or recalculated text, so every height is set."""
        if any("title" in put.style for put in row.values()):
            return 11 + 17 * max(self.lines(column, put, 0.62) for column, put in row.items())
        return min(409, 3 + LINE_PT * max((self.lines(column, put) for column, put in row.items()), default=0.5))

    def lines(self, column: str, put: Put, scale: float = 1) -> int:
        if put.lines or put.content is None or "unwrapped" in put.style:
            return put.lines or 1
        size = "small" if "small" in put.style else "bold" if "bold" in put.style or "header" in put.style else "body"
        width = max(
            1,
            math.floor(
                sum(map(self.columns.__getitem__, self.span(column, put))) * scale * _CHARACTERS_PER_WIDTH[size]
            ),
        )
        return max(wrapped_lines(text, width) for text in _texts(put))


def wrapped_lines(text: str, width: int) -> int:
    return sum(1 if len(part) <= width else len(textwrap.wrap(part, width)) for part in text.split("\n"))


def _texts(put: Put) -> list[str]:
    """What the place shows now, and what else it may come to show."""
    cell = put.content
    now = cell.value if isinstance(cell, Cell) else cell
    texts = [now if isinstance(now, str) else ""]
    if isinstance(cell, Cell) and cell.tree and "varying" in put.style:
        texts += _outcomes(cell.tree)
    return texts


def _outcomes(tree: Node) -> list[str]:
    if tree.op == "where":
        return [text for branch in tree.args[1:] for text in _outcomes(branch)]
    return ["".join(node.value for node in walk(tree) if node.op == "const" and isinstance(node.value, str))]
