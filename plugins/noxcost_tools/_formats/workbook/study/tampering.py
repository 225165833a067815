"""Formulas that notice a change to the workbook itself: a moved entry, a lost key, or a formula typed over."""

from collections.abc import Iterator

from noxcost.toolkit import Node
from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.cells import DASH, Cell, Span, all_of, any_of, is_still, op, where
from noxcost_tools._formats.workbook.sheets import Put, Sheet

_FURTHER_ROWS, _FURTHER_COLUMNS = 1000, 100
_KEYS = (
    "a row or column has been deleted, copied or sorted, or a key has changed. Undo that. To drop an entry, clear it; "
    "to add a unit or an option, edit the study's file."
)
_STRAY = "an entry is in a gray cell or has been moved, or a cell shows an error. Undo that."
_KEPT = "a cell that is not yellow has been changed. Undo that."
_TYPED_OVER = "a formula has been typed over or deleted. Undo that, and type in a yellow cell."


def entry_sheet_changes(sheet: Sheet) -> list[Node]:
    """Each is a dash, or says what has changed. The sheet's last row and last column hold its keys."""
    corner = len(sheet.rows) - 1
    columns = [column for column in sheet.rows[corner] if column != sheet.last]
    column_keys = [_cell(sheet, corner, column) for column in (*columns, sheet.last)]
    first = _cell(sheet, corner, next(iter(sheet.columns)))
    key_row = Span(list(dict.fromkeys([first, *column_keys])), _FURTHER_COLUMNS, is_across=True)
    keys = [op("==", op("count_filled", key_row), len(column_keys)), *map(_is_as_written, column_keys)]
    if sheet.name == layout.ADDED_LINES:  # its rows are read by position
        return [_verdict(all_of(keys), _KEYS)]

    rows = [number for number, row in enumerate(sheet.rows) if sheet.last in row and row[sheet.last].content]
    row_keys = [_cell(sheet, row, sheet.last) for row in rows]
    key_column = Span([_cell(sheet, 0, sheet.last), *row_keys], _FURTHER_ROWS)
    keys += [op("==", op("count_filled", key_column), len(row_keys)), *map(_is_as_written, row_keys)]
    strays = []
    for column in columns:
        cells = [_cell(sheet, row, column) for row in rows]
        known = [cell for row, cell in zip(rows, cells, strict=True) if _has(sheet.rows[row][column], "entry", "kept")]
        # What noxcost would read in the column, against what the formulas read. The column's key is one more.
        filled = op("count_filled", Span(row_keys), Span(cells))
        strays.append(op("==", filled, op("sum", 1, *(op("*", 1, Node("given", (), cell)) for cell in known))))
    return [
        _verdict(all_of(keys), _KEYS),
        _verdict(all_of(strays), _STRAY),
        _verdict(all_of(_unchanged(sheet, columns, rows[0])), _KEPT),
    ]


def typed_over(sheet: Sheet) -> list[Node]:
    """A dash while the sheet has all its formulas. The banner reads this, so its own row is not counted."""
    top = next((number + 1 for number, row in enumerate(sheet.rows) if any(_has(p, "banner") for p in row.values())), 0)
    contents = (put.content for row in sheet.rows[top:] for put in row.values())
    formulas = [cell for cell in contents if isinstance(cell, Cell) and cell.tree]
    if not formulas:
        return []
    sheet.printed_rows = sheet.printed_rows or len(sheet.rows)
    sheet.add({})  # so that the range's last corner is under no merged cell
    first, last = _cell(sheet, top, next(iter(sheet.columns))), _cell(sheet, len(sheet.rows) - 1, sheet.last)
    count = op("count_formulas", Span(list(dict.fromkeys([first, *formulas, last]))))
    # Some spreadsheet programs count no formulas at all, and then nothing can be told.
    return [_verdict(any_of([op("==", count, 0), op(">=", count, len(formulas))]), _TYPED_OVER)]


def record_changes(about: Sheet) -> list[Node]:
    """A dash while the lines of the About sheet that `analyze` reads are as written."""
    labels = (layout.FORMAT_LABEL, layout.COMMAND_LABEL, layout.RANGE_LABEL)
    rows = [number for number, row in enumerate(about.rows) if row and row["label"].content in labels]
    cells = [_cell(about, row, column) for row in rows for column in about.columns]
    return [_verdict(all_of(map(_is_as_written, cells)), "its record has been changed. Undo that.")]


def _unchanged(sheet: Sheet, columns: list[str], first_row: int) -> Iterator[Node]:
    for row in sheet.rows[first_row:]:
        for put in (row[column] for column in columns if column in row):
            if _has(put, "kept"):
                yield _is_as_written(put.content)
            elif isinstance(put.content, Cell) and put.content.tree:
                yield op("is_formula", put.content)


def _is_as_written(cell: Cell) -> Node:
    if isinstance(cell.value, int | float):
        return all_of([op("isnumber", cell), is_still(cell, cell.value)])
    return op("==", op("len", cell), 0) if cell.value is None else op("exact", cell, cell.value)


def _verdict(holds: Node, otherwise: str) -> Node:
    return op("iferror", where(holds, DASH, otherwise), otherwise)


def _has(put: Put, *words: str) -> bool:
    return not set(words).isdisjoint(put.style.split())


def _cell(sheet: Sheet, row: int, column: str) -> Cell:
    """What is in that place, made a cell that a formula can read."""
    put = sheet.rows[row].get(column, Put(None))
    cell = put.content if isinstance(put.content, Cell) else Cell(put.content)
    sheet.rows[row][column] = Put(cell, *put[1:])
    return cell
