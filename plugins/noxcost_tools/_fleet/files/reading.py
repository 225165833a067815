"""Opening a file by what it holds, whatever it is called."""

from pathlib import Path

import polars as pl

from noxcost import InputError
from noxcost.toolkit import naming, require
from noxcost_tools._fleet.files import delimited
from noxcost_tools._fleet.files.headers import UNRECOGNISED, Recogniser
from noxcost_tools._fleet.files.sheet import MOST_ROWS, Sheet, make_sheet, too_many_rows


def read_sheets(path: Path, recogniser: Recogniser) -> list[Sheet]:
    with naming(path):
        try:
            if path.exists() and not path.is_file():
                raise InputError("that is a folder or a device. Name the files themselves.")
            with path.open("rb") as file:
                start = file.read(4)
            if start == b"PK\x03\x04":
                require("python_calamine", extra="fleet")
                from noxcost_tools._fleet.files import workbook

                return workbook.read(path, recogniser)
            if start == b"\xd0\xcf\x11\xe0":
                raise InputError("it is an old .xls workbook, or has a password. Save it as .xlsx or CSV, without one.")
            return [_parquet(path, recogniser) if start == b"PAR1" else delimited.read(path, recogniser)]
        except FileNotFoundError:
            raise InputError("there is no such file. Check the path.") from None
        except OSError as error:
            reason = error.strerror or error
            raise InputError(f"it cannot be read ({reason}). Close it elsewhere, or check its permissions.") from None


def _parquet(path: Path, recogniser: Recogniser) -> Sheet:
    try:
        scan = pl.scan_parquet(path.resolve(), glob=False)
        if scan.select(pl.len()).collect().item() > MOST_ROWS:
            raise too_many_rows()
        header = recogniser.find([scan.collect_schema().names()])
        if header is None:
            raise InputError(UNRECOGNISED)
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
