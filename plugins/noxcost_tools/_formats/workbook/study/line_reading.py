"""The rows of a saved Added lines sheet, each under its option, as the formulas of `added_lines.py` take them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from noxcost import InputError
from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.grid import Row, SavedCell
from noxcost_tools._formats.workbook.typed_values import meant, unreadable
from noxcost_tools._library.study.study import plain_name

SavedLine = dict[str, SavedCell]  # by key, with the row's own key under "key"
_NONE, _UNKNOWN = "", "?"  # in place of a table's number


def add_lines(tables: dict[str, Any], sheet: str, rows: Sequence[Row], keys: Row, key_column: int) -> None:
    """Put each line in the `added` of its option. The study's tables are still numbered, and options have units."""
    options = tables.get("option", {})
    shown = {number: _shown(option, len(tables.get("unit", {}))) for number, option in options.items()}
    lines = list(_lines(sheet, rows, keys, key_column))
    typed = [_option_and_units(line, shown) for line in lines]
    named = [_table_named(*each, shown) for each in typed]
    only = next(iter(options)) if len(options) == 1 else _NONE
    above, below = _filled_down(named, only), _filled_down(named[::-1], only)[::-1]
    problems = []
    for line, (_, units), number, number_below in zip(lines, typed, above, below, strict=True):
        if not (cells := {key: line[key] for key in layout.LINE_KEYS[2:] if key in line}):
            continue
        if faults := [f"{sheet}!{cell.address} {fault}" for cell in cells.values() if (fault := unreadable(cell))]:
            problems += faults
        elif number != number_below or number not in options or units not in ("", shown[number][1]):
            problems.append(f"{sheet}!{next(iter(cells.values())).address}: {layout.NO_SUCH_OPTION}")
        else:
            options[number].setdefault("added", []).append({k: meant(cell, "", k, {}) for k, cell in cells.items()})
    if problems:
        raise InputError(*problems)


def _lines(sheet: str, rows: Sequence[Row], keys: Row, key_column: int) -> Iterator[SavedLine]:
    columns = {str(cell.value).strip().removeprefix("."): column for column, cell in keys.items()}
    marks = [row[key_column].value if key_column in row else None for row in rows]
    counts = [sum(str(cell.value).strip() == f".{key}" for cell in keys.values()) for key in layout.LINE_KEYS]
    if layout.LINES_HEADER not in marks or set(counts) != {1}:
        raise InputError(f"its sheet {sheet} has lost its row of headers, or a column is gone or is there twice.")
    columns = {key: columns[key] for key in layout.LINE_KEYS} | {"key": key_column}
    for row, mark in list(zip(rows, marks, strict=True))[marks.index(layout.LINES_HEADER) :]:
        if mark not in (layout.LINES_HEADER, layout.KEYS_CORNER):
            yield {key: row[column] for key, column in columns.items() if column in row}


def _shown(option: Mapping[str, Any], unit_count: int) -> tuple[str, str]:
    units = layout.ALL_UNITS if len(option["units"]) == unit_count else ", ".join(map(str, option["units"]))
    return plain_name(str(option.get("name", ""))), plain_name(units)


def _option_and_units(line: SavedLine, shown: Mapping[str, tuple[str, str]]) -> tuple[str, str]:
    """Both are written as formulas. Where a program has saved no value for one, the row's key says what it was."""
    number = str(line["key"].value).removeprefix("option.").partition(".")[0] if "key" in line else _NONE

    def text(key: str, as_written: str) -> str:
        if key not in line:
            return ""
        cell = line[key]
        return as_written if cell.kind == "uncalculated" else plain_name(str(meant(cell, "", key, {})))

    name, units = shown.get(number, (_UNKNOWN, _UNKNOWN))
    return text("option", name), text("units", units)


def _table_named(name: str, units: str, shown: Mapping[str, tuple[str, str]]) -> str:
    found = [number for number, each in shown.items() if each[0] == name and units in ("", each[1])]
    return _NONE if not name else found[0] if len(found) == 1 else _UNKNOWN


def _filled_down(named: Sequence[str], first: str) -> list[str]:
    """For each row, the last table named by it or by a row before it."""
    numbers = [first]
    for number in named:
        numbers.append(number or numbers[-1])
    return numbers[1:]
