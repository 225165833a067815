"""Sheets as an .xlsx file."""

import functools
import io
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name, xl_range, xl_range_abs, xl_rowcol_to_cell
from xlsxwriter.worksheet import CellFormulaTuple, Worksheet

from noxcost_tools._formats.workbook import styles
from noxcost_tools._formats.workbook.cells import Cell, CellError, Span
from noxcost_tools._formats.workbook.charts import add_chart
from noxcost_tools._formats.workbook.fitting import Fitter
from noxcost_tools._formats.workbook.names import Names, sheet_name
from noxcost_tools._formats.workbook.sheets import Put, Sheet

_letters = functools.cache(xl_col_to_name)
_LETTER_PAPER = 1
_WIDEST_PAGE = 215  # in characters; more would print too small to read


def workbook_bytes(sheets: Sequence[Sheet], first_named: Sequence[Cell] = (), defines_names: bool = True) -> bytes:
    """`first_named` get the first pick of the defined names. With no names, formulas are written in addresses."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "default_format_properties": dict(styles.FONT)}) as book:
        _Writer(book, sheets, first_named, defines_names).write()
    return stream.getvalue()


class _Page(Worksheet):  # type: ignore[misc]
    def put_formula(self, row: int, column: int, text: str, look: Any, value: Any) -> None:
        """`write_formula` would search the text for new functions, which is slow and rewrites quoted text too."""
        self.table[row][column] = CellFormulaTuple(text, look, value)

    def count_places(self, places: Sequence[tuple[int, int, Put]]) -> None:
        for row, column in ((0, 0), (places[-1][0], max(column for _, column, _ in places))) if places else ():
            self._check_dimensions(row, column)

    def _calculate_spans(self) -> None:
        """They are optional."""


class _Addresses(dict[Cell | Span, str]):
    """How one sheet's formulas spell each cell."""

    def __init__(self, spell: Callable[[Cell | Span], str]) -> None:
        self._spell = spell

    def __missing__(self, cell: Cell | Span) -> str:
        return self.setdefault(cell, self._spell(cell))


class _Writer:
    def __init__(self, book: Any, sheets: Sequence[Sheet], first_named: Sequence[Cell], defines_names: bool) -> None:
        self._book, self._sheets = book, sheets
        self._formats: dict[tuple[str, str], Any] = {}
        self._puts = {sheet: list(_puts(sheet)) for sheet in sheets}
        self._places = {
            put.content: (sheet, row, column)
            for sheet in sheets
            for row, column, put in self._puts[sheet]
            if isinstance(put.content, Cell)
        }
        self._names = Names([*first_named, *self._places] if defines_names else [])
        self._addresses = {sheet: _Addresses(functools.partial(self._reference, seen_from=sheet)) for sheet in sheets}
        self._parts = Sheet(sheet_name("Parts", [sheet.name for sheet in sheets]), {"part": 100})
        self._parts.across("Parts of formulas that have no place on another sheet", "title")
        self._addresses[self._parts] = _Addresses(functools.partial(self._reference, seen_from=self._parts))
        self._fitter = Fitter()

    def write(self) -> None:
        self._book.set_size(2000, 1200)
        pages = [self._book.add_worksheet(sheet.name, _Page) for sheet in self._sheets]
        for sheet, page in zip(self._sheets, pages, strict=True):
            _set_up(sheet, page)
            page.count_places(self._puts[sheet])
            for row, column, put in self._puts[sheet]:
                self._put(sheet, page, row, column, put)
            self._add_conditional_formats(sheet, page)
            for chart in sheet.charts:
                add_chart(self._book, page, sheet, chart, self._range)
        self._write_parts()
        for cell, name, is_local in self._names.defined():
            sheet, row, column = self._places[cell]
            prefix = _prefix(sheet.name)
            self._book.define_name(prefix * is_local + name, f"={prefix}{xl_rowcol_to_cell(row, column, True, True)}")

    def _write_parts(self) -> None:
        """The cells that formulas read and no sheet holds. Writing one may add more."""
        sheet = self._parts
        if len(sheet.rows) > 1:
            page = self._book.add_worksheet(sheet.name, _Page)
            for row, column, put in _puts(sheet):
                self._put(sheet, page, row, column, put)
            _set_up(sheet, page)
            page.count_places(list(_puts(sheet)))

    def _put(self, sheet: Sheet, page: Any, row: int, column: int, put: Put) -> None:
        cell = put.content
        value = cell.value if isinstance(cell, Cell) else cell
        code = styles.format_code(put.number_format, value) if put.number_format else "General"
        look = self._formats.get((put.style, code)) or self._format(put.style, code)
        if put.through and (last := list(sheet.columns).index(put.through)) > column:
            page.merge_range(row, column, row, last, "", look)
        if put.validation:
            rule = dict(put.validation)
            if isinstance(rule.get("source"), Span):
                rule["source"] = f"={self._addresses[sheet][rule['source']]}"
            page.data_validation(row, column, row, column, rule)
        if isinstance(cell, Cell) and cell.tree:
            text = self._fitter.formula(cell, cell.tree, self._addresses[sheet])
            page.put_formula(row, column, text, look, _stored(value))
        elif value is None:
            page.write_blank(row, column, None, look)
        elif isinstance(value, bool):
            page.write_boolean(row, column, value, look)
        elif isinstance(value, str):  # never `write`, which takes text for formulas and links
            page.write_string(row, column, _encodable(value), look)
        else:
            page.write_number(row, column, value, look)

    def _reference(self, cell: Cell | Span, seen_from: Sheet) -> str:
        if isinstance(cell, Span):
            (sheet, top, left), (_, bottom, right) = self._places[cell.cells[0]], self._places[cell.cells[-1]]
            last = (bottom, right + cell.beyond) if cell.is_across else (bottom + cell.beyond, right)
            address: str = xl_range_abs(top, left, *last)
        elif cell.name and cell in self._names:
            return self._names.spell(cell, seen_from.scope)
        else:
            if cell not in self._places:
                self._places[cell] = (self._parts, len(self._parts.rows), 0)
                self._parts.add({"part": Put(cell, "small left unwrapped")})
            sheet, row, column = self._places[cell]
            address = f"${_letters(column)}${row + 1}" if seen_from.fixes_references else f"{_letters(column)}{row + 1}"
        return address if sheet is seen_from else _prefix(sheet.name) + address

    def _format(self, style: str, format_code: str) -> Any:
        properties = styles.BASE | {"num_format": format_code}
        for word in style.split():
            properties |= {} if word in styles.CONDITIONAL else styles.STYLES[word]
        return self._formats.setdefault((style, format_code), self._book.add_format(properties))

    def _add_conditional_formats(self, sheet: Sheet, page: Any) -> None:
        runs: dict[tuple[str, str, int], list[list[int]]] = defaultdict(list)
        for row, column, put in self._puts[sheet]:
            if not ((words := _conditional_words(put.style)) or put.number_format):
                continue
            found = runs[words, put.number_format, column]
            if found and found[-1][1] == row - 1:
                found[-1][1] = row
            else:
                found.append([row, row])
        use = list(sheet.columns).index("use") if "use" in sheet.columns else 0
        for (words, number_format, column), found in runs.items():
            top = found[0][0]
            cells = {"cell": xl_rowcol_to_cell(top, column), "use": xl_rowcol_to_cell(top, use, col_abs=True)}
            ranges = " ".join(xl_range(first, column, last, column) for first, last in found)
            for condition, look in styles.conditions(words, number_format):
                options = {"criteria": f"={condition.format(**cells)}", "format": self._conditional_look(look)}
                page.conditional_format(top, column, top, column, {"type": "formula", "multi_range": ranges, **options})

    def _conditional_look(self, look: dict[str, Any]) -> Any:
        if (key := ("if", str(look))) not in self._formats:
            self._formats[key] = self._book.add_format(look)
        return self._formats[key]

    def _range(self, first: Cell, last: Cell) -> list[Any]:
        return [self._places[first][0].name, *self._places[first][1:], *self._places[last][1:]]


@functools.lru_cache(maxsize=64)
def _prefix(sheet: str) -> str:
    return f"{quote_sheetname(sheet)}!"


@functools.cache
def _conditional_words(style: str) -> str:
    return " ".join(word for word in style.split() if word in styles.CONDITIONAL)


def _puts(sheet: Sheet) -> Iterator[tuple[int, int, Put]]:
    columns = {name: number for number, name in enumerate(sheet.columns)}
    for row, puts in enumerate(sheet.rows):
        yield from ((row, columns[name], put) for name, put in puts.items())


def _set_up(sheet: Sheet, page: Any) -> None:
    for column, width in enumerate(sheet.columns.values()):
        page.set_column(column, column, width)
    for row, puts in enumerate(sheet.rows):
        page.set_row(row, sheet.height_pt(puts))
    page.hide_gridlines(2)
    page.ignore_errors({"formula_differs": "A1:XFD1048576"})  # no line is a copy of its neighbour
    if sheet.frozen_rows:
        page.freeze_panes(sheet.frozen_rows, sheet.frozen_columns)
        page.repeat_rows(0, sheet.frozen_rows - 1)
    if sheet.is_landscape:
        page.set_landscape()
    page.set_paper(_LETTER_PAPER)
    page.set_margins(left=0.4, right=0.4, top=0.6, bottom=0.7)
    if sheet.frozen_columns:
        page.repeat_columns(0, sheet.frozen_columns - 1)
    page.fit_to_pages(
        math.ceil(sheet.printed_width / _WIDEST_PAGE) if sheet.frozen_columns else 1, int(sheet.is_one_page)
    )
    page.set_h_pagebreaks(sheet.page_breaks)
    page.center_horizontally()
    page.print_area(0, 0, (sheet.printed_rows or len(sheet.rows)) - 1, list(sheet.columns).index(sheet.printed_through))
    page.set_footer("&L&8&F: &A&R&8Page &P of &N")


def _stored(value: Any) -> Any:
    if isinstance(value, CellError):
        return value.args[0]
    if not isinstance(value, str) or (value.isprintable() and "_x" not in value):
        return value
    # XlsxWriter escapes what XML cannot hold in text cells, but not in a formula's result.
    escaped = re.sub(r"_x[0-9a-fA-F]{4}_", r"_x005F\g<0>", _encodable(value))
    return re.sub("[\x00-\x08\x0b-\x1f\ufffe\uffff]", lambda match: f"_x{ord(match[0]):04X}_", escaped)


def _encodable(text: str) -> str:
    return text.encode("utf-8", "backslashreplace").decode("utf-8")
