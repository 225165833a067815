"""CSV and its relatives."""

import contextlib
import csv
import io
import re
from pathlib import Path

import numpy as np
import polars as pl

from noxcost import InputError
from noxcost.toolkit import decode
from noxcost_tools._library.units.files.headers import (
    SEARCHED_ROWS,
    UNRECOGNISED,
    Header,
    Recogniser,
    UnrecognisedError,
)
from noxcost_tools._library.units.files.sheet import MOST_ROWS, Sheet, make_sheet, too_many_rows

SEPARATORS = ",;\t|"
MOST_BYTES = 2_000_000_000
HEAD_CHARACTERS = 500_000
SPARE_COLUMNS = 8
MOST_CAUTIONS = 10
TOO_LONG = "It has more cells than the header, so values may have shifted. Quote any that holds the separator."
CUT_SHORT = "The file ends in the middle of this row. Save or download it again."


def read(path: Path, recogniser: Recogniser, pasted: str | None = None) -> Sheet:
    """`pasted` is read in place of the file, which then only gives the table its name."""
    text, notes = _text(path) if pasted is None else (pasted, ())
    header, separator, lines = _find_header(text, recogniser)
    columns, width = header.columns(), len(header.titles)
    body = "".join(text.split("\n", lines)[lines:]).encode()
    del text
    ends_cleanly = body.endswith(b"\n")
    body, bare = _with_sound_quotes(body, separator, header.row + 2)
    cells = _cells_in_each_row(bare, separator)
    table = _parse(body, separator, width + SPARE_COLUMNS * (cells > width).any())
    written = [pl.col(name).str.contains(r"\S").fill_null(False) for name in table.columns]
    overflows = table.select(pl.any_horizontal(pl.repeat(False, pl.len()), *written[width:])).to_series()
    has_every_first_cell = table.select(written[0].all()).item()  # which spares a search of all the others
    rows = table.select(
        _row=pl.int_range(pl.len()) + header.row + 2,
        _first=pl.first(),
        _filled=pl.repeat(True, pl.len()) if has_every_first_cell else pl.any_horizontal(written),
        _error=_shape_error(bare, cells, overflows, width, separator, ends_cleanly),
    )
    sheet = make_sheet(path.name, header, {field: table.to_series(i) for field, i in columns.items()}, {}, rows)
    unused = [
        cell for row in table.head(SEARCHED_ROWS).rows() for i, cell in enumerate(row) if i not in columns.values()
    ]
    cautions = () if bare is body else _swallowed_rows(table, separator, width, header.row + 2)
    return sheet._replace(comma_separated=separator == ",", unused_cells=unused, notes=notes, cautions=cautions)


def _text(path: Path) -> tuple[str, tuple[str, ...]]:
    if path.stat().st_size > MOST_BYTES:
        raise InputError("it is over 2 GB, the most that noxcost reads. Split it, or drop the columns it does not use.")
    with path.open("rb") as file:
        lines = 0
        while block := file.read(1 << 22):
            lines += block.count(b"\n") or block.count(b"\r")
            if lines > MOST_ROWS + 1:
                raise too_many_rows()
    data = path.read_bytes()
    text = decode(data)
    # Only a one-byte code page gives as many characters as bytes, and nothing in a file says which it is.
    guessed = len(text) == len(data) and not text.isascii()
    notes = (f"{path.name} is not UTF-8, and was read as cp1252. If names look wrong, save it as UTF-8.",)
    text = re.sub(r"\r+\n|\r", "\n", text.replace("\r\n", "\n")) if "\r" in text else text
    return text.rstrip("\x1a"), notes if guessed else ()


def _find_header(text: str, recogniser: Recogniser) -> tuple[Header, str, int]:
    """The header, the separator that shows the most of it, and the number of lines up to its end."""
    if not text or text.isspace():
        raise InputError("it is empty. Save or download it again.")
    found = []
    for separator in SEPARATORS:
        reader = csv.reader(io.StringIO(text[:HEAD_CHARACTERS]), delimiter=separator, skipinitialspace=True)
        rows, ends = [], []
        with contextlib.suppress(csv.Error):  # a fault further down is reported when the rows are read
            for row in reader:
                rows.append(row)
                ends.append(reader.line_num)
                if len(rows) == SEARCHED_ROWS:
                    break
        if header := recogniser.find(rows):
            found.append((header, separator, ends[header.row] if header.row >= 0 else 0))
    if not found:
        raise UnrecognisedError(UNRECOGNISED)
    return max(found, key=lambda each: len(each[0].places))


def _with_sound_quotes(body: bytes, separator: str, first_row: int) -> tuple[bytes, bytes]:
    """The rows, each with its line end; and the same with a letter in place of each quoted cell."""
    body += b"\n" if body and not body.endswith(b"\n") else b""
    if b'"' not in body:
        return body, body
    edge = f"[^{separator}\n]"
    quoted = re.compile(f'"(?<!{edge}")[^"]*+(?:""[^"]*+)*+"(?!{edge})'.encode())
    bare = quoted.sub(b"q", body)
    if b'"' in bare:  # polars would run rows together at a stray quote, such as an inch mark
        body = _requoted(body.decode(), separator, first_row).encode()
        bare = quoted.sub(b"q", body)
    return body, bare


def _cells_in_each_row(bare: bytes, separator: str) -> pl.Series:
    """With only the separators and line ends left, a row has one byte for each of its cells."""
    marks = bare.translate(None, delete=bytes(set(range(256)) - set(f"{separator}\n".encode())))
    return pl.Series(np.diff(np.flatnonzero(np.frombuffer(marks, np.uint8) == ord("\n")), prepend=-1))


def _parse(body: bytes, separator: str, width: int) -> pl.DataFrame:
    names = separator.join(f"c{place}" for place in range(width))
    data = f"{names}\n".encode() + body
    try:
        return pl.read_csv(data, separator=separator, infer_schema=False, truncate_ragged_lines=True)
    except pl.exceptions.PolarsError as error:
        raise InputError(f"it cannot be read as a table ({str(error).splitlines()[0]}). Save it again.") from None


def _requoted(body: str, separator: str, first_row: int) -> str:
    padded = re.sub(f'" +(?=[{separator}\n])', '"', body)
    reader = csv.reader(io.StringIO(padded), delimiter=separator, skipinitialspace=True, strict=True)
    clean = io.StringIO()
    writer = csv.writer(clean, delimiter=separator, lineterminator="\n")
    row_number = first_row
    try:
        for row in reader:
            writer.writerow(row)
            row_number += 1
    except csv.Error:
        raise InputError(
            f'row {row_number} opens a quote (") that does not close at the end of its cell, so the rows after it '
            "cannot be told apart. Close or remove the quote."
        ) from None
    return clean.getvalue()


def _swallowed_rows(table: pl.DataFrame, separator: str, width: int, first_row: int) -> tuple[str, ...]:
    """Two ditto marks make one quoted cell of all that lies between them."""
    cell = pl.all().str
    holds_a_row = cell.contains("\n", literal=True) & (cell.count_matches(separator, literal=True) >= width - 1)
    places = table.select(pl.any_horizontal(holds_a_row).arg_true()).to_series()
    return tuple(
        f"row {first_row + place}: a quoted cell runs over lines that look like rows. They are not costed. "
        'If a quote (") stands for ditto or inches there, remove it.'
        for place in places.head(MOST_CAUTIONS)
    )


def _shape_error(
    bare: bytes, cells: pl.Series, overflows: pl.Series, width: int, separator: str, ends_cleanly: bool
) -> pl.Series:
    errors = pl.repeat(None, len(cells), dtype=pl.String, eager=True)
    if cells.is_empty():
        return errors
    # AMPD ends every row with one comma too many; in a single row, an unquoted 9,800 is the likelier cause.
    longer = cells > max(width, cells.filter(cells > 1).quantile(0.5, "lower") or 0)
    if separator == "," and longer.any():
        lines = pl.Series([bare[:-1].decode()]).str.split("\n").explode()
        overflows |= longer & lines.str.contains(r"\d,\d{3}\b")
    errors = errors.scatter(overflows.arg_true(), TOO_LONG)
    if not ends_cleanly and len(cells) > 1 and 1 < cells[-1] < width <= cells[-2]:
        errors = errors.scatter(len(cells) - 1, CUT_SHORT)
    return errors
