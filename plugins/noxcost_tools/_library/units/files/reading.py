"""Opening a file by what it holds, whatever it is called."""

import functools
import re
import tempfile
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

import polars as pl

from noxcost import InputError
from noxcost.toolkit import naming, require
from noxcost_tools._library.units.files import archive, delimited
from noxcost_tools._library.units.files.headers import UNRECOGNISED, Recogniser, UnrecognisedError
from noxcost_tools._library.units.files.sheet import MOST_ROWS, Sheet, make_sheet, too_many_rows

GZIP, ZIP, OLD_EXCEL, PARQUET = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
COMPANION = "a lock file, which Excel keeps while a workbook is open, or the like"


def read_files(paths: Sequence[Path], recogniser: Recogniser) -> list[Sheet]:
    if not paths:
        raise InputError("No file is given. Name at least one.")
    # *.xlsx takes in the lock file of a workbook that is open.
    companions = [path for path in paths if archive.is_companion(path.name)]
    paths = [path for path in paths if path not in companions]
    if not paths:
        raise InputError(f"{companions[0]}: it is {COMPANION}, and holds no data. Name the file that it stands beside.")
    if twice := [path for path, count in Counter(path.resolve() for path in paths).items() if count > 1]:
        raise InputError(f"{twice[0].name} is given twice. Name it once.")
    names = Counter(path.name for path in paths)
    sheets = [
        sheet if names[path.name] == 1 else sheet.renamed(path.name, str(path))
        for path in paths
        for sheet in _read_file(path, recogniser)
    ]
    passed_over = (f"{path.name} was passed over: it is {COMPANION}." for path in companions)
    return [sheets[0]._replace(notes=(*sheets[0].notes, *passed_over)), *sheets[1:]]


def _read_file(path: Path, recogniser: Recogniser) -> list[Sheet]:
    with naming(path):
        try:
            if path.exists() and not path.is_file():
                raise InputError("that is a folder or a device. Name the files themselves.")
            start = _start(path)
            if start.startswith(GZIP):
                return _unpacked(functools.partial(archive.gunzip, path), path.name, recogniser)
            if start.startswith(ZIP) and not _is_workbook(path):
                return _zipped(path, recogniser)
            return _tables(path, recogniser)
        except FileNotFoundError:
            raise InputError("there is no such file. Check the path.") from None
        except OSError as error:
            reason = error.strerror or error
            raise InputError(f"it cannot be read ({reason}). Close it elsewhere, or check its permissions.") from None


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.readline(10_000)


def _is_workbook(path: Path) -> bool:
    names = {name.lower().replace("\\", "/") for name in archive.members(path)}
    if names & {"mimetype", "xl/workbook.bin"}:
        raise InputError("it is an .ods or .xlsb workbook, or another document. Save it as .xlsx or CSV.")
    return "xl/workbook.xml" in names


def _tables(path: Path, recogniser: Recogniser) -> list[Sheet]:
    start = _start(path)
    if start.startswith(ZIP):
        require("python_calamine", extra="fleet")
        from noxcost_tools._library.units.files import workbook

        return workbook.read(path, recogniser)
    if start.startswith(OLD_EXCEL):
        raise InputError("it is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without one.")
    if start.startswith(PARQUET):
        return [_parquet(path, recogniser)]
    if re.match(
        r'\s*(\[\s*(\{|$)|\{\s*("|$))', start.replace(b"\0", b"").decode("latin-1").lstrip("\xef\xbb\xbf\xff\xfe")
    ):
        raise InputError(
            "it is JSON, which is not read. Download it as CSV: in CAMPD, by the Custom Data Download; from CAMPD's "
            'API, with the header "Accept: text/csv".'
        )
    # The first line is enough to refuse another source by name, where the whole file would be too large to read.
    recogniser.find([start.decode("latin-1").split(",")])
    return [delimited.read(path, recogniser)]


def _zipped(path: Path, recogniser: Recogniser) -> list[Sheet]:
    """The tables in a zip archive. Its other files, such as a read-me, are named in a note."""
    sheets: list[Sheet] = []
    unused = []
    for member in archive.members(path):
        if not member.lower().endswith(archive.TABLE_SUFFIXES):
            unused.append(member)
            continue
        try:
            sheets += _unpacked(functools.partial(archive.unzip, path, member), f"{path.name}/{member}", recogniser)
        except UnrecognisedError:
            unused.append(member)
        except InputError as error:
            raise InputError(*(f"{member}: {problem}" for problem in error.problems)) from None
    listed = ", ".join(unused[:10]) + (", and others" if unused[10:] else "")
    if not sheets:
        cause = f"it is an archive with no table of units. It holds {listed or 'nothing'}."
        raise InputError(UNRECOGNISED.changed(cause=cause))
    if unused:
        sheets[0] = sheets[0]._replace(notes=(*sheets[0].notes, f"Files in {path.name} that were not used: {listed}."))
    return sheets


def _unpacked(unpack: Callable[[Path], None], label: str, recogniser: Recogniser) -> list[Sheet]:
    """The tables of the file that `unpack` writes. It gets a name of ours, since one from an archive may be no path."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "unpacked")
        unpack(path)
        return [sheet.renamed(path.name, label) for sheet in _tables(path, recogniser)]


def _parquet(path: Path, recogniser: Recogniser) -> Sheet:
    try:
        scan = pl.scan_parquet(path.resolve(), glob=False)
        if scan.select(pl.len()).collect().item() > MOST_ROWS:
            raise too_many_rows()
        header = recogniser.find([scan.collect_schema().names()])
        if header is None:
            raise UnrecognisedError(UNRECOGNISED)
        places = header.columns()
        table = scan.select(**{field: pl.nth(place) for field, place in places.items()}).collect()
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
        raise InputError(f"the Parquet file is damaged ({str(error)[:100]}). Write it again.") from None
    text, stored = {}, {}
    for column in table:
        if column.dtype.is_nested() or column.dtype in (pl.Binary, pl.Duration):
            raise InputError(f"the column {header.title(column.name)} holds {column.dtype}. Give text or numbers.")
        is_float = column.dtype.is_float()
        words = (column.fill_nan(None) if is_float else column).cast(pl.String)  # pandas writes a blank as NaN
        text[column.name] = words.str.strip_suffix(".0") if is_float else words
        if column.dtype.is_numeric():  # by way of its text, so that a 32-bit 0.1 stays 0.1
            stored[column.name] = words.cast(pl.Float64)
    rows = pl.DataFrame(text).select(
        _row=pl.int_range(pl.len()) + 1,
        _first=pl.first(),
        _filled=pl.any_horizontal(pl.all().str.contains(r"\S").fill_null(False)),
        _error=pl.lit(None, pl.String),
    )
    return make_sheet(path.name, header, text, stored, rows)
