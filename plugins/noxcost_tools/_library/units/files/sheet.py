"""A table as every reader hands it over."""

from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, TypeVar

import polars as pl

from noxcost import InputError
from noxcost_tools._library.units.files.headers import EPA_FIELDS, OWN, Header

T = TypeVar("T")

MOST_ROWS = 5_000_000
# How R, pandas and databases write a blank. What a person types, such as n/a, may mean something else.
BLANKS = ("NA", "<NA>", "NaT", "None", "NULL", "null", "(null)", "(NULL)", "<null>", "[NULL]", "\\N")
# Among a user's numbers, NaN may be a calculation that failed.
TEXT_BLANKS = (*BLANKS, "NaN", "nan")
OWN_TEXT_FIELDS = ("state", "existing_control", "fuel", "boiler_type", "service")
# Nobody types or calculates in EPA's files, so these too were written by a program.
EPA_BLANKS = (*TEXT_BLANKS, "N/A", "n/a", "Null", "none", "NONE", "NAN", "na", ".")
# R's xlsx package writes a blank so. In a column that the user added, it is more likely a lookup that failed.
EXCEL_BLANK = "#N/A"


class Sheet(NamedTuple):
    """`cells` has text for each field (null if blank), `_row` as a spreadsheet counts, `_first` and `_error`."""

    label: str  # the file's name, with the sheet's
    header: Header
    cells: pl.DataFrame
    stored: Mapping[str, pl.Series]  # the cells that the file holds as numbers, not as text
    comma_separated: bool = False
    unused_cells: Sequence[str | None] = ()  # a sample, since they too may show the decimal mark
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()  # each is told after the label

    def renamed(self, file_name: str, shown: str) -> "Sheet":
        notes = tuple(note.replace(file_name, shown, 1) for note in self.notes)
        return self._replace(label=self.label.replace(file_name, shown, 1), notes=notes)


def too_many_rows() -> InputError:
    return InputError(f"it has over {MOST_ROWS:,} rows, the most that noxcost reads. Split it.")


def make_sheet(
    label: str, header: Header, text: Mapping[str, pl.Series], stored: Mapping[str, pl.Series], rows: pl.DataFrame
) -> Sheet:
    """Tidy the text and drop the empty rows. `rows` has `_row`, `_first`, `_error` and `_filled`."""
    columns = {**text, "_first": rows["_first"]}
    blanks = {field: _blanks(header.layout, field) for field in text}
    cells = rows.with_columns(**by_column(lambda name: _blanked(tidy(columns[name]), blanks.get(name, ())), columns))
    filled = rows["_filled"]
    kept = {field: column.filter(filled) for field, column in stored.items()}
    return Sheet(label, header, cells.filter(filled).drop("_filled"), kept)


def by_column(work: Callable[[str], T], names: Collection[str]) -> dict[str, T]:
    """The work for each name. Polars gives a column to one core, so several are done at once."""
    with ThreadPoolExecutor(pl.thread_pool_size()) as pool:
        return dict(zip(names, pool.map(work, names), strict=True))


def _blanks(layout: str, field: str) -> Sequence[str]:
    if layout not in (OWN, *EPA_FIELDS):  # no table of units: its reader wants every word
        return ()
    if layout != OWN:
        return (*EPA_BLANKS, EXCEL_BLANK) if field in EPA_FIELDS[layout] else EPA_BLANKS
    if field in ("unit_id", "name"):  # a user may well call a unit NA
        return ()
    return TEXT_BLANKS if field in OWN_TEXT_FIELDS else BLANKS


def _blanked(column: pl.Series, blanks: Sequence[str]) -> pl.Series:
    if not blanks or not (is_blank := column.is_in(blanks)).any():
        return column
    return pl.select(pl.when(~is_blank).then(column)).to_series().alias(column.name)


def tidy(column: pl.Series) -> pl.Series:
    if column.null_count() == len(column):
        return column
    if (column.str.len_bytes() != column.str.len_chars()).any():
        column = column.str.normalize("NFC").str.replace_all("[\u200b\ufeff]", "").str.replace_all("[\xa0\u202f]", " ")
    if column.str.starts_with("'").any():  # the guard that our own CSV files put before such text
        column = column.str.replace(r"^'(\s*[-=+@])", "${1}")
    text = column.str.strip_chars()
    text = column if text.equals(column) else text  # so that one copy is kept, not two
    return text.set(text == "", None)
