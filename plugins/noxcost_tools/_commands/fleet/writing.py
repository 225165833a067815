"""The rows as CSV, JSON, Parquet or a workbook, written as they are costed."""

import codecs
import contextlib
import io
import json
import os
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import IO, Any, cast

import polars as pl

from noxcost import InputError, __version__
from noxcost.document import CSV_UNSAFE, csv_text
from noxcost.toolkit import Heading, Items, Paragraph, Table, require
from noxcost_tools._commands.fleet import summary
from noxcost_tools._commands.fleet.tally import Tally

Batches = Iterable[pl.DataFrame]

FORMAT = 1
EXCEL_ROWS = 1_048_575  # under the header
FREE_TEXT = ("unit_id", "name", "state", "reason", "boiler_type")
WIDTHS = {"unit_id": 16, "name": 32, "reason": 60, "state": 8, "status": 10}


def write(writer: Callable[[Batches, Tally, IO[bytes]], None], batches: Batches, tally: Tally, file: IO[bytes]) -> None:
    """Polars and XlsxWriter each wrap a full disk in an error of their own. This raises it as an OSError."""
    try:
        writer(batches, tally, file)
        file.flush()
    except Exception as error:
        if cause := next((each for each in error.args if isinstance(each, OSError)), None):
            raise cause from None
        is_from_polars = isinstance(error, pl.exceptions.PolarsError | OSError)
        if is_from_polars and (found := re.search(r"\(os error (\d+)\)", str(error))):
            raise OSError(int(found[1]), os.strerror(int(found[1]))) from None
        raise


def write_csv(batches: Batches, tally: Tally, file: IO[bytes]) -> None:
    if not _is_ascii(tally):  # without a mark, Excel reads a CSV in the system's code page
        file.write(codecs.BOM_UTF8)
    # The files' own text is searched once for each boiler, and not again in each of its rows.
    boilers = tally.fleet.boilers.frame
    suspect = [name for name in FREE_TEXT if name not in boilers.columns or _needs_guard(boilers[name])]

    def write(rows: pl.DataFrame, is_first: bool) -> None:
        guarded = [_guarded(rows[name]) for name in suspect if _needs_guard(rows[name])]
        rows.with_columns(guarded).write_csv(file, include_header=is_first)

    with ThreadPoolExecutor(1) as writer:  # a batch is written while the next is costed
        writing: Future[None] | None = None
        for rows in batches:
            if writing:
                writing.result()
            writing = writer.submit(write, rows, is_first=writing is None)
        if writing:
            writing.result()


def _is_ascii(tally: Tally) -> bool:
    text = pl.col(pl.String)
    return not any(tally.fleet.boilers.frame.select((text.str.len_bytes() != text.str.len_chars()).any()).row(0))


def _needs_guard(text: pl.Series) -> bool:
    return text.cast(pl.String).str.contains(CSV_UNSAFE).any()


def _guarded(text: pl.Series) -> pl.Series:
    unsafe = text.filter(text.str.contains(CSV_UNSAFE)).unique()
    return text.replace(unsafe, pl.Series([csv_text(each) for each in unsafe], dtype=pl.String))


def opening() -> dict[str, Any]:
    return {"format": FORMAT, "versions": {"noxcost": __version__}}


def write_json(batches: Batches, tally: Tally, file: IO[bytes]) -> None:
    file.write(json.dumps(opening()).removesuffix("}").encode() + b', "rows": [\n')
    for index, rows in enumerate(batches):
        file.write((b",\n" if index else b"") + rows.write_ndjson().rstrip("\n").replace("\n", ",\n").encode())
    file.write(b"\n]," + json.dumps(tally.to_dict(), indent=2).removeprefix("{").encode() + b"\n")


class _Watched(io.RawIOBase):
    """A file that remembers a failed write, for which Polars may give only a fault in the Parquet format."""

    def __init__(self, file: IO[bytes]) -> None:
        self.file = file
        self.failure: OSError | None = None

    def writable(self) -> bool:
        return True

    def write(self, content: Any) -> int:
        try:
            return self.file.write(content)
        except OSError as error:
            self.failure = error
            raise


@contextlib.contextmanager
def _watched(file: IO[bytes]) -> Iterator[IO[bytes]]:
    watched = _Watched(file)
    try:
        yield cast(IO[bytes], watched)
    finally:
        if watched.failure:
            raise watched.failure from None


def write_parquet(batches: Batches, tally: Tally, file: IO[bytes]) -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:  # a Parquet file cannot be added to
        parts = []
        for index, rows in enumerate(batches):
            parts.append(Path(folder, f"{index}.parquet"))
            with parts[-1].open("wb") as part, _watched(part) as sink:
                rows.write_parquet(sink, compression="lz4")
        with _watched(file) as sink:
            pl.scan_parquet(parts, glob=False).sink_parquet(sink)


class _Archive(io.BytesIO):
    """After a failure XlsxWriter leaves its ZIP open, and that writes its last record whenever it is collected."""

    def close(self) -> None:
        pass


def write_xlsx(batches: Batches, tally: Tally, file: IO[bytes]) -> None:
    size, columns = tally.fleet.boilers.frame.height * len(tally.fleet.models), tally.fleet.columns
    if size > EXCEL_ROWS:
        raise InputError(
            f"The {size:,} rows do not fit on an Excel sheet ({EXCEL_ROWS:,}). Write .csv or .parquet, or choose "
            "fewer with -m or --state."
        )
    require("xlsxwriter", extra="fleet")
    import xlsxwriter

    archive = _Archive()
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        xlsxwriter.Workbook(archive, {"constant_memory": True, "tmpdir": folder}) as book,
    ):
        bold = book.add_format({"bold": True})
        sheet = book.add_worksheet("Costs")
        for place, name in enumerate(columns):
            style = book.add_format({"num_format": _number_format(name)})
            sheet.set_column(place, place, WIDTHS.get(name, max(len(name) + 4, 16)), style)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, size, len(columns) - 1)
        _write_row(sheet, 0, columns, bold)
        for index, row in enumerate((row for rows in batches for row in rows.iter_rows()), start=1):
            _write_row(sheet, index, row)
        sheet = book.add_worksheet("Summary")
        sheet.set_column(0, 6, 18)
        for index, (cells, is_heading) in enumerate(_summary_rows(tally)):
            _write_row(sheet, index, cells, bold if is_heading else None)
    file.write(archive.getvalue())


def _number_format(name: str) -> str:
    if name.endswith(("_usd", "_usd_per_yr", "_usd_per_ton", "_btu_per_kwh")):
        return "#,##0"
    if name.endswith(("_per_kw", "_tons_per_yr", "_mw", "_per_hr", "_pct")):
        return "#,##0.0"
    return "0.000" if name.endswith("_per_mmbtu") else "@" if name in FREE_TEXT else "General"


def _write_row(sheet: Any, index: int, cells: Iterable[Any], style: Any = None) -> None:
    for place, cell in enumerate(cells):
        if isinstance(cell, str):
            # XlsxWriter takes text between <r> and </r> for its own markup, and would not escape it.
            sheet.write_string(index, place, cell[:32_000] + " " * cell.startswith("<r>"), style)
        elif isinstance(cell, bool):
            sheet.write_boolean(index, place, cell, style)
        elif cell is not None and abs(cell) < float("inf"):
            sheet.write_number(index, place, cell, style)


def _summary_rows(tally: Tally) -> Iterator[tuple[Iterable[str], bool]]:
    page = summary.page(tally)
    yield [page.title], True
    for block in page.blocks:
        if isinstance(block, Heading):
            yield from (([], False), ([block.text], True))
        elif isinstance(block, Table):
            yield block.headers, True
            yield from ((row, False) for row in block.rows)
        elif isinstance(block, Items | Paragraph):
            yield from (([line], False) for line in (block.items if isinstance(block, Items) else block))


WRITERS: dict[str, Callable[[Batches, Tally, IO[bytes]], None]] = {
    "csv": write_csv,
    "json": write_json,
    "parquet": write_parquet,
    "xlsx": write_xlsx,
}
