"""Word tables: a header row that repeats, rows that never split, and columns as wide as their text needs."""

import re
from collections.abc import Sequence
from typing import Any

from docx.document import Document
from docx.shared import Inches

from noxcost.document import Figures
from noxcost.toolkit import Table, printable
from noxcost_tools._formats.report.word.ooxml import add
from noxcost_tools._formats.report.word.styles import TABLE_STYLE, TEXT_WIDTH_IN, WASH

_CHAR_IN = 0.07  # a digit of 9 pt Arial
_WIDE_TABLE_CHAR_IN = 0.058
_PADDING_IN = 0.14
_LONGEST_WORD_CHARS = 30  # a longer one may break, unless it is a figure
_LONGEST_FIGURE_CHARS = 14
_LONGEST_LINE_CHARS = 90
_LINE_BREAK = re.compile(r"\s|(?<=[a-z]-)")  # Word also breaks a line after a hyphen
_MOST_ROWS_KEPT_TOGETHER = 14
_FIGURES_ACROSS = 4


def add_table(document: Document, table: Table, has_note: bool) -> None:
    widths_in, is_wide = _column_widths(table)
    prefix = "WideTable" if is_wide else "Table"
    style_ids = [f"{prefix}Figure" if side == "r" else f"{prefix}Text" for side in table.align]
    grid = _new_table(document, widths_in)
    rows = [table.headers, *table.rows] if any(table.headers) else table.rows
    header_rows = len(rows) - len(table.rows)
    is_short = len(rows) <= _MOST_ROWS_KEPT_TOGETHER and all(
        len(text) < _LONGEST_LINE_CHARS for row in rows for text in row
    )
    for index, texts in enumerate(rows):
        is_header = index < header_rows
        stands_out = is_header or index - header_rows in table.totals
        # A short table stays on one page. A long one leaves neither its header nor its last row alone.
        keep_with_next = is_short or index < 2 or index == len(rows) - 2
        if index == len(rows) - 1:
            keep_with_next = has_note
        cells = _add_row(grid, widths_in, is_header=is_header, is_shaded=stands_out)
        for column, cell in enumerate(cells):
            text = texts[column] if column < len(texts) else ""
            _add_text(cell, text, style_ids[column], bold=stands_out, keep_with_next=keep_with_next)


def add_figures(document: Document, figures: Figures) -> None:
    widths_in = [TEXT_WIDTH_IN / _FIGURES_ACROSS] * _FIGURES_ACROSS
    grid = _new_table(document, widths_in)
    for start in range(0, len(figures.figures), _FIGURES_ACROSS):
        pairs = [*figures.figures[start : start + _FIGURES_ACROSS], *[("", "")] * _FIGURES_ACROSS]
        for cell, (label, value) in zip(_add_row(grid, widths_in, is_shaded=True), pairs, strict=False):
            _add_text(cell, label, "HeadlineLabel")
            _add_text(cell, value, "HeadlineFigure")


def _column_widths(table: Table) -> tuple[list[float], bool]:
    """The widths in inches, and whether the table needs the smaller type."""
    least_chars, full_chars = [], []
    for column, side in enumerate(table.align):
        header = table.headers[column] if column < len(table.headers) else ""
        texts = [printable(row[column]) for row in table.rows if column < len(row)]
        longest_word: float = max(1, *(len(word) for text in (header, *texts) for word in _LINE_BREAK.split(text)))
        longest_word = max(longest_word, *(1.15 * len(word) for word in header.split() or [""]))  # it is bold
        least = longest_word if side == "r" else min(longest_word, _LONGEST_WORD_CHARS)
        if side == "r":  # a figure keeps its unit on its line
            least = max([least, *(min(len(text), _LONGEST_FIGURE_CHARS) for text in texts)])
        least_chars.append(least)
        # Text asks for the length of a typical long cell; figures, for the longest, and a third of their header.
        lengths = sorted(map(len, texts)) or [0]
        full = max(lengths[-1], len(header) / 3) if side == "r" else lengths[len(lengths) * 4 // 5]
        full_chars.append(max(least, min(full, _LONGEST_LINE_CHARS)))
    is_wide = sum(chars * _CHAR_IN + _PADDING_IN for chars in least_chars) > TEXT_WIDTH_IN
    char_in = _WIDE_TABLE_CHAR_IN if is_wide else _CHAR_IN
    least_in, full_in = ([chars * char_in + _PADDING_IN for chars in each] for each in (least_chars, full_chars))
    if sum(full_in) <= TEXT_WIDTH_IN or sum(least_in) >= TEXT_WIDTH_IN:
        widths = full_in if sum(full_in) <= TEXT_WIDTH_IN else least_in
        return [width * TEXT_WIDTH_IN / sum(widths) for width in widths], is_wide
    return _shared_out(least_in, full_in), is_wide


def _shared_out(least_in: Sequence[float], full_in: Sequence[float]) -> list[float]:
    """Each column gets what it must have, then an equal share of the rest, or less if that is all it wants."""
    widths_in = list(least_in)
    by_want = sorted(range(len(widths_in)), key=lambda column: full_in[column] - least_in[column])
    for served, column in enumerate(by_want):
        share_in = (TEXT_WIDTH_IN - sum(widths_in)) / (len(by_want) - served)
        widths_in[column] = min(full_in[column], least_in[column] + share_in)
    return widths_in


def _new_table(document: Document, widths_in: Sequence[float]) -> Any:
    """The table's element. Rows are added to it directly, since python-docx takes minutes over a fleet's."""
    table = document.add_table(0, len(widths_in), TABLE_STYLE)
    table.autofit = False
    for column, width_in in zip(table.columns, widths_in, strict=True):
        column.width = Inches(width_in)
    return document.element.body.tbl_lst[-1]


def _add_row(grid: Any, widths_in: Sequence[float], *, is_shaded: bool, is_header: bool = False) -> list[Any]:
    row = add(grid, "tr")
    properties = add(row, "trPr")
    add(properties, "cantSplit")
    if is_header:
        add(properties, "tblHeader")
    cells = [add(row, "tc") for _ in widths_in]
    for cell, width_in in zip(cells, widths_in, strict=True):
        properties = add(cell, "tcPr")
        add(properties, "tcW", w=Inches(width_in).twips, type="dxa")
        if is_shaded:
            add(properties, "shd", val="clear", fill=WASH)
        if is_header:
            add(properties, "vAlign", val="bottom")
    return cells


def _add_text(cell: Any, text: str, style_id: str, *, bold: bool = False, keep_with_next: bool = False) -> None:
    paragraph = add(cell, "p")
    properties = add(paragraph, "pPr")
    add(properties, "pStyle", val=style_id)
    if keep_with_next:
        add(properties, "keepNext")
    if style_id.endswith("TableFigure"):
        add(properties, "jc", val="right")  # so that it holds when pasted into a document without our styles
    run = add(paragraph, "r")
    if bold:
        add(add(run, "rPr"), "b")
    run.add_t(printable(text))
