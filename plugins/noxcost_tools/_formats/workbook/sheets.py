"""A sheet as rows of cells, apart from the library that writes it."""

import functools
import itertools
import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from noxcost.toolkit import Node
from noxcost_tools._formats.workbook.cells import Cell

_SOME_VALUE = "1,234,567"
_GAP_PT, _TALLEST_PT = 9, 409
_WIDEST_TEXT = 210
_PAGE_PT_PER_CHARACTER = 3.7  # the height of a landscape page, once the sheet's width is scaled to fit it
_DENSITIES = {"title": 0.65, "small": 1.2, "bold": 1.0, "header": 1.0, "heading": 1.0}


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


class Scatter(NamedTuple):
    """A native chart of named points and one line. It reaches to the column `through`."""

    title: str
    x_title: str
    y_title: str
    row: int
    rows: int
    through: str
    points: Sequence[tuple[Cell, Cell, Cell, bool]]  # each name, x and y, and whether it is on the line
    line: tuple[tuple[Cell, Cell], tuple[Cell, Cell]]  # the first x and y, and the last


class Sheet:
    """`columns` maps a name for each column to its width in characters."""

    def __init__(self, name: str, columns: Mapping[str, float], scope: str = "", is_landscape: bool = True) -> None:
        self.name, self.columns, self.scope, self.is_landscape = name, columns, scope, is_landscape
        self.rows: list[dict[str, Put]] = []
        self.charts: list[Bars | Scatter] = []
        self.frozen_rows = self.frozen_columns = 0
        self.printed_rows = 0  # or all
        self.printed_through = self.last
        self.page_breaks: list[int] = []
        self.is_one_page = False
        self.fixes_references = False  # so that a row which is copied goes on reading the same cells

    @property
    def last(self) -> str:
        return list(self.columns)[-1]

    @property
    def printed_width(self) -> float:
        return sum(
            self.columns[name] for name in self.span(next(iter(self.columns)), Put(None, "", self.printed_through))
        )

    def add(self, places: Mapping[str, Any], style: str = "") -> None:
        """Add a row. With a style, every column takes it, whether it has content or not."""
        row = dict.fromkeys(self.columns, Put(None, style)) if style else {}
        for column, place in places.items():
            put = place if isinstance(place, Put) else Put(place)
            row[column] = Put(put.content, f"{style} {put.style}", *put[2:]) if style else put
        for column, put in [each for each in row.items() if each[1].through]:
            for covered in self.span(column, put)[1:]:
                row.pop(covered, None)
        self.rows.append(row)

    def add_as_they_are(self, places: Mapping[str, Any], puts: Mapping[str, Put], style: str) -> None:
        """`add`, with many more places that already have the style."""
        self.add(places, style)
        self.rows[-1] |= puts

    def across(self, content: Any, style: str = "", lines: int = 0) -> None:
        """Add a row that is one cell wide. On a sheet much wider than a screen, it stops at about a screen's width."""
        names = list(self.columns)
        widths = itertools.accumulate(self.columns[name] for name in names[: names.index(self.printed_through) + 1])
        last = names[max(0, sum(width <= _WIDEST_TEXT for width in widths) - 1)]
        self.add({names[0]: Put(content, style, last, lines=lines)})

    def add_banner(self) -> None:
        """Leave a row for `show_banner`, for a banner that is worked out from the sheet itself."""
        self.across(None, "banner alarm", lines=2)

    def show_banner(self, banner: Node) -> None:
        first = next(iter(self.columns))
        for row in self.rows[: self.frozen_rows]:
            if first in row and "banner" in row[first].style:
                row[first] = row[first]._replace(content=Cell(banner))

    def heading(self, text: Cell | str) -> None:
        self.add({})
        self.across(text, "heading")

    def freeze(self, columns: int = 0) -> None:
        """Keep the rows so far and the first columns in view, and repeat them on each printed page."""
        self.frozen_rows, self.frozen_columns = len(self.rows), columns

    def keep_together(self, start: int) -> None:
        """Begin a landscape page at that row, if the rows from it to the last would not fit on the page before."""
        top = max([self.frozen_rows, *self.page_breaks])
        height_pt = sum(map(self.height_pt, [*self.rows[: self.frozen_rows], *self.rows[top:]]))
        if start > top and height_pt > _PAGE_PT_PER_CHARACTER * self.printed_width:
            self.page_breaks.append(start)

    def span(self, column: str, put: Put) -> Sequence[str]:
        if not put.through:
            return (column,)
        names = list(self.columns)
        return names[names.index(column) : names.index(put.through) + 1]

    def height_pt(self, row: Mapping[str, Put]) -> float:
        """Spreadsheets do not fit a row to merged or recalculated text, so every height is set."""
        if not row:
            return _GAP_PT
        lines = max([self.lines(column, put) for column, put in row.items()])
        is_title = "title" in next(iter(row.values())).style
        return min(_TALLEST_PT, 9 + 19 * lines if is_title else 3 + 13 * lines)

    def lines(self, column: str, put: Put) -> int:
        """Enough for what the place shows now and, if it is varying, for what else it may come to show."""
        cell = put.content
        now = cell.value if isinstance(cell, Cell) else cell
        if put.lines or not isinstance(now, str) or "unwrapped" in put.style:
            return put.lines or 1
        texts = [now, *(_outcomes(cell.tree) if "varying" in put.style and cell.tree else ())]
        width = sum(map(self.columns.__getitem__, self.span(column, put))) * _density(put.style)
        return max(_wrapped_lines(text, int(width)) for text in texts)


@functools.cache
def _density(style: str) -> float:
    """How many characters fit in a unit of column width."""
    return next((density for word, density in _DENSITIES.items() if word in style), 1.1)


@functools.lru_cache(maxsize=2048)
def _wrapped_lines(text: str, width: int) -> int:
    lines = 0
    for paragraph in text.split("\n"):
        filled = width
        for length in map(len, paragraph.split(" ")):
            filled += 1 + length
            if filled > width:
                lines += max(1, math.ceil(length / width))
                filled = length % width
    return lines


def _outcomes(tree: Node) -> list[str]:
    if tree.op == "where":
        return [text for branch in tree.args[1:] for text in _outcomes(branch)]
    parts = tree.args if tree.op == "join" else (tree,)
    return ["".join(part.value if part.op == "const" else _SOME_VALUE for part in parts)]
