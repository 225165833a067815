"""The cells of a cost table: from a file, by the fleet's reader; from pasted text; or from rows at hand."""

import itertools
import os
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from noxcost import InputError
from noxcost.toolkit import naming
from noxcost_tools._commands.review.amounts import is_amount
from noxcost_tools._library.units.files import delimited
from noxcost_tools._library.units.files.headers import Header, Recogniser
from noxcost_tools._library.units.files.reading import read_files
from noxcost_tools._library.units.files.sheet import Sheet

Lines = str | os.PathLike[str] | Iterable[Sequence[Any]]

MOST_BYTES = 5_000_000
MOST_ROWS = 500
MOST_COLUMNS = 50
MOST_CELL_CHARACTERS = 1000
NO_TABLE = "it has no rows of a label and an amount. Put the labels in one column, and the amounts in the next."
_UNSPLIT = re.compile(r"[a-z)\"] ?[,;\t|]+ ?\"?[-$( ]*\d[\d.,%)\" ]*([;\t|]|$)", re.IGNORECASE)
_LAST_FIGURE = re.compile(r"(.*?[^\s$])\s+([-($]*(?:\$ ?)?[\d.][\d.,]*\)?(?: ?(?:%|million|years|tpy|/yr|/ton))?)")
_NAMES_A_NUMBER = re.compile(r"^(table|appendix|page)\b|\b(unit|boiler|no\.|option|case)$", re.IGNORECASE)


class Grid(NamedTuple):
    """`rows` are by their numbers, as a spreadsheet counts. Empty ones are left out."""

    path: Path | None
    rows: dict[int, list[str]]
    is_comma_separated: bool = False
    notes: tuple[str, ...] = ()


class _AnyColumns(Recogniser):
    """Takes every column, where the rows have been split into labels and amounts, or not at all."""

    def __init__(self) -> None:
        pass

    def find(self, rows: Sequence[Sequence[object]]) -> Header | None:
        texts = [[str(cell)[:MOST_CELL_CHARACTERS] for cell in row[:MOST_COLUMNS]] for row in rows]
        width = max(map(len, texts), default=0)
        unsplit = [any(map(_UNSPLIT.search, row)) or _is_cut_in_label(row) for row in texts]
        sound = sum(_has_amount(row) and not is_unsplit for row, is_unsplit in zip(texts, unsplit, strict=True))
        if width != 1 and sound <= sum(unsplit):
            return None
        return Header("lines", -1, [""] * width, {f"c{place}": [place] for place in range(width)})


def read_grid(lines: Lines, sheet_name: str = "") -> Grid:
    """A string is pasted text if it has a line break, and otherwise a path."""
    if isinstance(lines, str) and re.search("[\r\n]", lines):
        if len(lines) > MOST_BYTES:
            raise InputError("The pasted text is over 5 MB. Paste the cost table alone.")
        text = re.sub(r"\r+\n?", "\n", lines).lstrip("\ufeff")
        if not re.search(r"\d", text):
            raise InputError(f"The pasted text: {NO_TABLE}")
        with naming(path := Path("The pasted text")):
            return _grid(path, delimited.read(path, _AnyColumns(), text))
    if isinstance(lines, str | os.PathLike):
        return _of_file(Path(lines), sheet_name)
    rows = list(itertools.islice(lines, MOST_ROWS + 1)) if isinstance(lines, Iterable) else [lines]
    if not all(isinstance(row, list | tuple) and len(row) <= 3 for row in rows):
        raise InputError("Give the table as a path, as text, or as rows of a label, an amount and perhaps a category.")
    cells = [["" if cell is None or cell != cell else str(cell) for cell in row] for row in rows]  # NaN is a blank
    return Grid(None, _tidy(dict(enumerate([["Item", "Amount", "Category"], *cells]))))


def _of_file(path: Path, sheet_name: str) -> Grid:
    if os.path.isfile(path) and path.stat().st_size > MOST_BYTES:  # noqa: PTH113, as it never raises
        raise InputError(f"{path}: it is over 5 MB. Copy the cost table to a file of its own.")
    try:
        sheets = read_files([path], _AnyColumns())
    except InputError as error:
        if error.problems[0].code == "unrecognised_table":
            raise InputError(f"{path}: {NO_TABLE}") from None
        if "JSON" in error.problems[0].cause:
            raise InputError(f"{path}: it is JSON, which is no cost table. Give CSV or .xlsx.") from None
        raise
    sheets = [sheet for sheet in sheets if len(sheet.header.places) > 1] or sheets
    names = [sheet.label.removeprefix(path.name).strip(" [/]") for sheet in sheets]
    chosen = [each for each, name in zip(sheets, names, strict=True) if sheet_name.lower() in ("", name.lower())]
    with naming(path):
        if len(chosen) != 1 and any(names):
            raise InputError(f"it has tables on the sheets {', '.join(names)}. Name one with --sheet.")
        return _grid(path, (chosen or sheets)[0])


def _grid(path: Path, sheet: Sheet) -> Grid:
    cells = sheet.cells.head(MOST_ROWS + 2)
    for row, error in cells.select("_row", "_error").rows():
        if error == delimited.TOO_LONG:
            raise InputError(f"row {row} has more cells than the rows above it. Quote any that holds the separator.")
    if sheet.cautions:
        raise InputError(sheet.cautions[0].replace(" They are not costed.", ""))
    rows = {row: [cell or "" for cell in rest] for row, *rest in cells.select("_row", *sheet.header.places).rows()}
    if len(sheet.header.places) == 1:
        rows = {row: _split_at_spaces(text[:MOST_CELL_CHARACTERS]) for row, [text] in rows.items()}
    return Grid(path, _tidy(rows), sheet.comma_separated and len(sheet.header.places) > 1, sheet.notes)


def _tidy(rows: dict[int, list[str]]) -> dict[int, list[str]]:
    """Rows of one width, with each cell on one line."""
    if len(rows) > MOST_ROWS + 1:
        raise InputError(f"it has over {MOST_ROWS} rows, the most that a review reads. Keep the one cost table.")
    width = max(map(len, rows.values()), default=0)
    return {
        row: [" ".join(cell.split())[:MOST_CELL_CHARACTERS] for cell in cells] + [""] * (width - len(cells))
        for row, cells in rows.items()
        if any(re.search(r"\w", cell) for cell in cells)
    }


def _split_at_spaces(text: str) -> list[str]:
    """A line that was copied from a PDF: its amount is the last thing on it."""
    found = _LAST_FIGURE.fullmatch(" ".join(re.sub(r"\.{3,}", " ", text).split()))
    return [found[1], found[2]] if found and not _NAMES_A_NUMBER.search(found[1]) else [text]


def _has_amount(cells: Sequence[str]) -> bool:
    return any(map(is_amount, cells)) and any(re.search(r"[^\W\d]{2}", cell) for cell in cells)


def _is_cut_in_label(cells: Sequence[str]) -> bool:
    """Whether a comma of "Freight $4,500" was taken for the separator."""
    return len(cells) > 1 and bool(re.search(r"\s[-$( ]*\d{1,3},\d{3}\)?$", ",".join(cells[:2])))
