"""Excel workbooks."""

import datetime
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from noxcost import InputError
from noxcost_tools._library.units.files.cell_formats import PERCENT, CellFormats, Marks
from noxcost_tools._library.units.files.headers import (
    NEEDS,
    OWN,
    SEARCHED_ROWS,
    UNRECOGNISED,
    Header,
    Recogniser,
    UnrecognisedError,
)
from noxcost_tools._library.units.files.other_sources import OtherSourceError
from noxcost_tools._library.units.files.sheet import Sheet, make_sheet
from noxcost_tools._library.xlsx import Package

MOST_UNPACKED_BYTES = 1_000_000_000


def read(path: Path, recogniser: Recogniser) -> list[Sheet]:
    """Every visible sheet that holds units; of NEEDS, only the active units."""
    try:
        with zipfile.ZipFile(path) as archive:
            _check(archive)
            with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
                found = dict(_sheets(path, book, CellFormats(Package(archive)), recogniser))
                names = book.sheet_names
    except (InputError, OSError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        raise InputError(f"the workbook is damaged ({str(error)[:100]}). Save or download it again.") from None
    if not found:
        raise UnrecognisedError(UNRECOGNISED.changed(where="on its visible sheets,"))
    best = max(found, key=lambda name: len(found[name].header.places))
    # A sheet of notes may happen to have a few of our headers.
    kept = {name: sheet for name, sheet in found.items() if _is_whole(sheet.header)} or {best: found[best]}
    sheets = list(kept.values())
    if others := [name for name in names if name not in kept]:
        sheets[0] = sheets[0]._replace(notes=(f"Sheets of {path.name} that were not used: {', '.join(others)}.",))
    return sheets


def _check(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise InputError("it unpacks to over 1 GB, the most that noxcost reads of a workbook. Save it as CSV.")
    if part := archive.testzip():  # this also catches a part that understates its size
        raise zipfile.BadZipFile(part)


def _is_whole(header: Header) -> bool:
    return header.layout != OWN or "nox_lb_per_mmbtu" in header.places


def _active_first(name: str) -> tuple[bool, bool]:
    return not re.search("(?i)(?<![a-z])active", name), bool(re.search("(?i)retire|drop|hardwire", name))


def _sheets(
    path: Path, book: CalamineWorkbook, formats: CellFormats, recogniser: Recogniser
) -> Iterator[tuple[str, Sheet]]:
    kinds = (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
    refusal, has_units = None, False
    for name in sorted(
        (each.name for each in book.sheets_metadata if (each.typ, each.visible) == kinds), key=_active_first
    ):
        marks = formats.marks(name)
        grid = book.get_sheet_by_name(name)
        try:
            header = recogniser.find(grid.to_python(skip_empty_area=False, nrows=SEARCHED_ROWS))
        except OtherSourceError as error:  # it may be there for reference, beside a sheet of units
            refusal, header = refusal or error, None
        if header:
            has_units |= _is_whole(header)
            rows = grid.to_python(skip_empty_area=False)[header.row + 1 :]
            label = path.name if len(book.sheet_names) == 1 else f"{path.name} [{name}]"
            yield name, _sheet(label, header, rows, marks)
            if header.layout == NEEDS:
                return
    if refusal and not has_units:
        raise refusal


def _sheet(label: str, header: Header, rows: Sequence[Sequence[Any]], marks: Marks) -> Sheet:
    first = header.row + 1
    columns = {
        field: _column([row[place] for row in rows], marks.get(place, {}), first)
        for field, place in header.columns().items()
    }
    about = pl.DataFrame(
        {
            "_row": range(first + 1, first + 1 + len(rows)),
            "_first": [_text(row[0]) for row in rows],
            "_filled": [any(cell != "" and not str(cell).isspace() for cell in row) for row in rows],
            "_error": [None] * len(rows),
        },
        schema={"_row": pl.Int64, "_first": pl.String, "_filled": pl.Boolean, "_error": pl.String},
    )
    text = {field: column[0] for field, column in columns.items()}
    return make_sheet(label, header, text, {field: column[1] for field, column in columns.items()}, about)


def _column(cells: list[Any], marks: Mapping[int, str], first_row: int) -> tuple[pl.Series, pl.Series]:
    text = list(map(_text, cells))
    numbers = [float(cell) if type(cell) in (int, float) else None for cell in cells]
    for row, mark in marks.items():
        if 0 <= (place := row - first_row) < len(cells):
            if mark.startswith("#"):
                text[place] = mark
            elif (number := numbers[place]) is not None:
                text[place] = f"{number * 100:.15g}%" if mark == PERCENT else text[place].zfill(len(mark))
    return pl.Series(text, dtype=pl.String), pl.Series(numbers, dtype=pl.Float64)


def _text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell.isoformat() if isinstance(cell, datetime.date) else str(cell)
