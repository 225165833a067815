"""A saved workbook as a study.

Each sheet of entries has a corner cell, with a column of keys above it and a row of keys beside it. An entry's place in
the study is the two joined: `unit.2` and `.capacity_mw`.
Format 2 has added lines so too: `option.1.added.1` and `.label`.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from noxcost import InputError
from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.grid import Row, SavedCell
from noxcost_tools._formats.workbook.study import carried
from noxcost_tools._formats.workbook.study.line_reading import add_lines
from noxcost_tools._formats.workbook.tables import nested, path_of
from noxcost_tools._formats.workbook.typed_values import meant, unreadable

_LISTS = ("unit", "option", "steps", "added", "notes", "existing_controls")


def read_study(sheets: Mapping[str, Sequence[Row]], format_number: float) -> dict[str, Any]:
    """The study's tables, unchecked."""
    found: dict[tuple[str, ...], Any] = {}
    problems = []
    with_entries = {name: (rows, *corner) for name, rows in sheets.items() if (corner := _corner(rows))}
    if len(with_entries) != len(layout.STUDY_SHEETS):
        raise InputError(
            f'its sheets {", ".join(layout.STUDY_SHEETS)} must each have a cell "{layout.KEYS_CORNER}" at the foot, '
            "and one has lost it or is gone. Restore it, or write the workbook again."
        )
    by_position = {
        name: with_entries.pop(name)
        for name, (_, keys, _) in list(with_entries.items())
        if format_number > layout.SECOND_FORMAT and any(cell.value in (".option", ".label") for cell in keys.values())
    }
    for name, sheet in with_entries.items():
        for place, cell, row in _entries(*sheet):
            path = tuple(path_of(place))
            fault = "is filled in twice. Clear one of them." if path in found else unreadable(cell)
            if not path:
                fault = "has a key that cannot be read. Restore the last column and the last row."
            if fault:
                problems.append(f"{name}!{cell.address}, the entry for {place[:80]}, {fault}")
            else:
                found[path] = meant(cell, ".".join(path[:-1]), path[-1], row)
    if problems:
        raise InputError(*problems)
    tables = nested(found.items())
    _name_units_and_options(tables)
    for name, sheet in by_position.items():
        add_lines(tables, name, *sheet)
    stored = tables.pop(layout.CARRIED, {})
    tables = {
        key: value if key in ("scenario", "uncertainty") else _listed(key, value) for key, value in tables.items()
    }
    carried.restore(tables, stored)
    return tables


def _corner(rows: Sequence[Row]) -> tuple[Row, int] | None:
    """The row of keys, and the number of the column of keys."""
    return next(((row, n) for row in rows for n, cell in row.items() if cell.value == layout.KEYS_CORNER), None)


def _entries(rows: Sequence[Row], keys: Row, key_column: int) -> Iterator[tuple[str, SavedCell, Row]]:
    """Each filled entry, with its place and its row. A row or column with no key is a reviewer's own."""
    for row in rows:
        if row is not keys and key_column in row:
            for column in sorted(row.keys() & keys.keys() - {key_column}):
                parts = (str(keys[column].value).strip(), str(row[key_column].value).strip())
                first, last = sorted(parts, key=lambda part: part.startswith("."))
                yield (first + last).removesuffix("."), row[column], row


def _name_units_and_options(tables: dict[str, Any]) -> None:
    """The record gives units and options by number. A study gives them by name."""
    try:
        units, options = tables.get("unit", {}), tables.get("option", {})
        for number, unit in units.items():
            unit.setdefault("name", number)
        for option in options.values():
            option["units"] = [units[number]["name"] for number in str(option.pop(layout.UNIT_NUMBERS)).split()]
            if layout.PART_OF in option:
                option["name"] = options[str(option.pop(layout.PART_OF))].get("name")
    except (KeyError, AttributeError, TypeError):
        raise InputError(
            f"the record at the foot of its {layout.NOTES} sheet no longer fits its units and options. Add or remove "
            "those in a study file: `noxcost analyze` writes one with -o study.toml, from the workbook as it was."
        ) from None


def _listed(key: str, value: Any) -> Any:
    """Numbered tables and texts, as the lists that they stand for."""
    if not isinstance(value, dict):
        return value
    if key in _LISTS and all(number.isdecimal() for number in value):
        return [_listed("", value[number]) for number in sorted(value, key=int)]
    return {name: _listed(name, each) for name, each in value.items()}
