"""Whether a sheet of entries still has the shape by which noxcost reads it, and its formulas the same cells."""

from collections.abc import Iterator

from noxcost.toolkit import Node
from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.cells import DASH, Cell, Span, all_of, is_still, op, where
from noxcost_tools._formats.workbook.sheets import Put, Sheet

_FURTHER_ROWS, _FURTHER_COLUMNS = 1000, 100
_KEYS = (
    "a row or column has been deleted, copied or sorted, or a key has changed. Undo that. To drop an entry, clear it; "
    "to add a unit or an option, edit the study's file."
)
_STRAY = "an entry is in a gray cell or has been moved, or a cell shows an error. Undo that."
_KEPT = "a cell that is not yellow has been changed. Undo that."


def seals(sheet: Sheet) -> list[Node]:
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
    return any(word in put.style.split() for word in words)


def _cell(sheet: Sheet, row: int, column: str) -> Cell:
    """What is in that place, made a cell that a formula can read."""
    put = sheet.rows[row].get(column, Put(None))
    cell = put.content if isinstance(put.content, Cell) else Cell(put.content)
    sheet.rows[row][column] = Put(cell, *put[1:])
    return cell
