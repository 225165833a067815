"""Word tables: a header row that repeats, rows that never split, and columns as wide as their text needs."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from noxcost.document import Figures
from noxcost.toolkit import Table, printable
from noxcost_tools._formats.report.word import ooxml
from noxcost_tools._formats.report.word.styles import TABLE_STYLE, WASH, Styles

_SMALL_PT = 7.5  # of the Wide Table styles
_SMALLEST_PT = 6
_PADDING_IN = 0.14
_LONGEST_WORD_CHARS = 30  # a longer one may break, unless it is a figure
_LONGEST_FIGURE_CHARS = 14
_LONGEST_LABEL_CHARS = 20
_LINE_BREAK = re.compile(r"\s|(?<=[a-z]-)")  # Word also breaks a line after a hyphen
_TALLEST_WHOLE_TABLE = 0.55  # of the page
_TALLEST_WHOLE_ROW = 0.7  # Word cuts off a row that may not split and does not fit a page
_NARROWEST_STRETCHED = 0.55  # of the page
_FIGURES_ACROSS = 4


class _Column(NamedTuple):
    """Widths in characters."""

    least: float
    full: float
    weight: float  # in sharing out what the page has to spare


def table(source: Table, styles: Styles, caption: str, has_note: bool) -> str:
    rows = [source.headers, *source.rows] if any(source.headers) else source.rows
    header_rows = len(rows) - len(source.rows)
    columns = [_column(source, place) for place in range(len(source.align))]
    size_pt = _size_pt(columns, styles)
    char_in = size_pt * styles.digit_em / 72
    widths_in = _widths_in(columns, char_in, styles.text_width_in)
    prefix = "Table" if size_pt == styles.table_pt else "Wide Table"
    style_ids = [styles[f"{prefix} Figure" if side == "r" else f"{prefix} Text"] for side in source.align]
    size = f'<w:sz w:val="{2 * size_pt:.0f}"/>' * (size_pt < min(_SMALL_PT, styles.table_pt))
    heights = [_height_in(row, widths_in, char_in, size_pt) / styles.text_height_in for row in rows]
    is_short = sum(heights) <= _TALLEST_WHOLE_TABLE
    markup = []
    for index, texts in enumerate(rows):
        is_header = index < header_rows
        stands_out = is_header or index - header_rows in source.totals
        # A short table stays on one page. A long one leaves neither its header nor its last row alone.
        is_kept = has_note if index == len(rows) - 1 else is_short or index < 2 or index == len(rows) - 2
        cells = [
            ooxml.paragraph(
                style_id,
                ooxml.prose(texts[place] if place < len(texts) else "", ooxml.BOLD * stands_out + size),
                # The side is repeated here so that it holds when pasted into a document without our styles.
                ooxml.KEEP_WITH_NEXT * is_kept + '<w:jc w:val="right"/>' * (source.align[place] == "r"),
            )
            for place, style_id in enumerate(style_ids)
        ]
        may_split = heights[index] > _TALLEST_WHOLE_ROW
        markup.append(_row(cells, widths_in, is_shaded=stands_out, is_header=is_header, may_split=may_split))
    return _grid(markup, widths_in, styles, caption, has_header=bool(header_rows))


def figures(source: Figures, styles: Styles) -> str:
    widths_in = [styles.text_width_in / _FIGURES_ACROSS] * _FIGURES_ACROSS
    cells = [
        ooxml.paragraph(styles["Headline Label"], ooxml.prose(label), ooxml.KEEP_WITH_NEXT)
        + ooxml.paragraph(styles["Headline Figure"], ooxml.prose(value))
        for label, value in [*source.figures, *[("", "")] * (-len(source.figures) % _FIGURES_ACROSS)]
    ]
    starts = range(0, len(cells), _FIGURES_ACROSS)
    rows = [_row(cells[start : start + _FIGURES_ACROSS], widths_in, is_shaded=True) for start in starts]
    return _grid(rows, widths_in, styles, "", has_header=False) if rows else ""


def _column(source: Table, place: int) -> _Column:
    header = source.headers[place] if place < len(source.headers) else ""
    texts = [printable(row[place]) for row in source.rows if place < len(row) and row[place]] or [" "]
    lengths = sorted(map(len, texts))
    least = max(
        *(len(word) for text in texts for word in _LINE_BREAK.split(text)),
        *(1.1 * len(word) for word in _LINE_BREAK.split(header)),  # it is bold
        1,
    )
    if source.align[place] == "r":  # a figure keeps its unit on its line
        least = max(least, min(lengths[-1], _LONGEST_FIGURE_CHARS))
        return _Column(least, max(least, lengths[-1], len(header) * 0.6), _LONGEST_LABEL_CHARS / 3)
    least = min(least, _LONGEST_WORD_CHARS)
    full = max(least, 0.92 * lengths[-1], 1.1 * min(len(header), _LONGEST_LABEL_CHARS))  # letters are narrower
    return _Column(least, full, max(sum(lengths) / len(source.rows or [0]), _LONGEST_LABEL_CHARS))


def _size_pt(columns: Sequence[_Column], styles: Styles) -> float:
    """The usual size if no figure would break at it, and otherwise a smaller one."""
    room_in = styles.text_width_in - _PADDING_IN * len(columns)
    fitting_pt = 72 * room_in / styles.digit_em / sum(column.least for column in columns)
    if fitting_pt >= styles.table_pt:
        return styles.table_pt
    return max(_SMALLEST_PT, min(_SMALL_PT, math.floor(2 * fitting_pt) / 2))


def _widths_in(columns: Sequence[_Column], char_in: float, page_in: float) -> list[float]:
    widths_in = [column.least * char_in + _PADDING_IN for column in columns]
    full_in = [column.full * char_in + _PADDING_IN for column in columns]
    if sum(full_in) <= page_in:
        # A narrow table is not stretched, which would put a figure far from its label.
        is_narrow = len(columns) <= 2 or sum(full_in) < _NARROWEST_STRETCHED * page_in
        spare_in = (page_in - sum(full_in)) / len(columns)
        return [width + (min(spare_in, 0.45) if is_narrow else spare_in) for width in full_in]
    if sum(widths_in) >= page_in:
        return [width * page_in / sum(widths_in) for width in widths_in]
    # Each column gets what it must have, then its share of the rest, or less if that is all it wants.
    waiting = sorted(range(len(columns)), key=lambda each: (full_in[each] - widths_in[each]) / columns[each].weight)
    for served, place in enumerate(waiting):
        share = columns[place].weight / sum(columns[each].weight for each in waiting[served:])
        widths_in[place] = min(full_in[place], widths_in[place] + share * (page_in - sum(widths_in)))
    return widths_in


def _height_in(texts: Sequence[str], widths_in: Sequence[float], char_in: float, size_pt: float) -> float:
    lines = (
        0.92 * len(text) * char_in / max(width - 0.1, char_in) for text, width in zip(texts, widths_in, strict=False)
    )
    return math.ceil(max([1, *lines])) * 1.22 * size_pt / 72 + 0.055


def _grid(rows: Sequence[str], widths_in: Sequence[float], styles: Styles, caption: str, *, has_header: bool) -> str:
    widths = [*map(ooxml.twips, widths_in)]
    columns = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    alt_text = caption and f'<w:tblCaption w:val="{ooxml.escaped(printable(caption)[:255])}"/>'
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{styles[TABLE_STYLE]}"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblLayout w:type="fixed"/><w:tblLook w:val="{"0420" if has_header else "0400"}"/>{alt_text}</w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _row(
    cells: Sequence[str],
    widths_in: Sequence[float],
    *,
    is_shaded: bool,
    is_header: bool = False,
    may_split: bool = False,
) -> str:
    look = (
        f'<w:shd w:val="clear" w:color="auto" w:fill="{WASH}"/>' * is_shaded + '<w:vAlign w:val="bottom"/>' * is_header
    )
    markup = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{ooxml.twips(width_in)}" w:type="dxa"/>{look}</w:tcPr>{cell}</w:tc>'
        for cell, width_in in zip(cells, widths_in, strict=True)
    )
    properties = "" if may_split else f"<w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_header}</w:trPr>"
    return f"<w:tr>{properties}{markup}</w:tr>"
