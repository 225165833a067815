"""Reads the agencies' files as rows of text, so that an id is the same whether a cell held 1, 1.0 or "1"."""

import csv
import io
import sys
from pathlib import Path

from python_calamine import CalamineWorkbook

from noxcost.toolkit import decode


def newest(folder, pattern):
    """The last by name of the files that match: the newest, where the name holds the year."""
    found = sorted(path for path in Path(folder).glob(pattern) if not path.name.startswith("~$"))
    if not found:
        sys.exit(f"{folder} has no file named like {pattern}. docs/reference/evidence.md says where to get it.")
    return found[-1]


def sheet(path, name, header_row=1):
    """EIA puts a title above the header, and a note in the first cell of the last row."""
    cells = CalamineWorkbook.from_path(str(path)).get_sheet_by_name(name).to_python()
    header, *rows = ([_text(cell) for cell in row] for row in cells[header_row:])
    return [dict(zip(header, row, strict=True)) for row in rows if any(row[1:])]


def sheet_names(path):
    return CalamineWorkbook.from_path(str(path)).sheet_names


def title(path):
    return CalamineWorkbook.from_path(str(path)).get_sheet_by_index(0).to_python(nrows=1)[0][0]


def delimited(path):
    lines = csv.reader(io.StringIO(decode(Path(path).read_bytes()), newline=""), skipinitialspace=True)
    rows = [[_text(cell) for cell in line] for line in lines]
    return [dict(zip(rows[0], row, strict=False)) for row in rows[1:] if any(row)]


def number(text):
    """A blank is 0, which no rule takes for a real cost, size or year."""
    return 0 if text in ("", "NA") else float(text)


def _text(cell):
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(str(cell).split())
