"""Numbers as people and spreadsheets write them. The decimal mark belongs to the file, not to the cell."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import polars as pl

from noxcost.toolkit import Input, plain_unit
from noxcost_tools._library.units.files.sheet import Sheet, by_column

_EXPONENT = "(e[+-]?[0-9]+)?"
_WITH_POINT = (
    rf"^[+-]?(([0-9]+\.?[0-9]*|\.[0-9]+){_EXPONENT}|[1-9][0-9]{{0,2}}([, '][0-9]{{3}})+(\.[0-9]*)?{_EXPONENT})$"
)
_WITH_COMMA = rf"^[+-]?(([0-9]+,?[0-9]*|,[0-9]+){_EXPONENT}|[1-9][0-9]{{0,2}}([. '][0-9]{{3}})+(,[0-9]*)?{_EXPONENT})$"
# A stray cell does not put the mark of a whole file in doubt.
CLEAR_MAJORITY = 10
OTHER_MARK = {"point": "comma", "comma": "point"}


class Measure(NamedTuple):
    """A field's unit, which may be typed beside a number, and its valid range."""

    unit: str = ""
    low: float = -math.inf
    high: float = math.inf


def read_numbers(sheet: Sheet, measures: Mapping[str, Measure]) -> pl.DataFrame:
    """The sheet's cells, with these fields as floats, and `_unreadable` naming the cells that are no numbers."""
    cells = sheet.cells.with_columns(_unreadable=pl.lit(None, pl.String))
    fields = [field for field in measures if field in cells.columns]
    readings = by_column(lambda name: _readings(sheet.cells[name], sheet.stored.get(name), measures[name].unit), fields)
    votes = _votes(list(readings.values()))
    if not any(votes.values()):
        votes = _votes([_readings(pl.Series(sheet.unused_cells, dtype=pl.String), None, "")])
    mark = next((mark for mark, other in OTHER_MARK.items() if votes[mark] > CLEAR_MAJORITY * votes[other]), None)
    for field in fields:
        value = pl.col(mark) if mark else _without_mark(sheet, measures[field])
        read = readings.pop(field).with_columns(value=pl.coalesce("stored", value))
        cells = cells.with_columns(read["value"].alias(field))
        if read["value"].null_count() > read["text"].null_count():
            fault = read.select(_fault(sheet.header.title(field), measures[field].unit, mark)).to_series()
            cells = cells.with_columns(_unreadable=joined(pl.col("_unreadable"), pl.lit(fault)))
    return cells


def joined(*sentences: pl.Expr) -> pl.Expr:
    """The sentences that a row has, or null."""
    text = pl.concat_str(sentences, separator=" ", ignore_nulls=True)
    return pl.when(text != "").then(text)


def _without_mark(sheet: Sheet, measure: Measure) -> pl.Expr:
    """The value of a cell where the file shows no decimal mark: null, unless only one reading makes sense."""
    point, comma = pl.col("point"), pl.col("comma")
    # In a comma-separated file, 1.234 is as plain as a number gets.
    doubtful = (point != comma) & (pl.col("text").str.contains(",") | (not sheet.comma_separated))
    settled = pl.lit(None, pl.Float64)
    if any(column.is_not_null().any() for column in sheet.stored.values()):  # true numbers have no mark to show
        point_fits, comma_fits = (each.is_between(measure.low, measure.high) for each in (point, comma))
        settled = pl.when(point_fits & ~comma_fits).then(point).when(comma_fits & ~point_fits).then(comma)
    return pl.when(doubtful).then(settled).otherwise(pl.coalesce(point, comma))


def _readings(text: pl.Series, numbers: pl.Series | None, unit: str) -> pl.DataFrame:
    """What each cell means if it is stored as a number, if the mark is a point, and if it is a comma."""
    nothing = pl.repeat(None, len(text), dtype=pl.Float64, eager=True)
    frame = pl.DataFrame({"text": text, "stored": nothing if numbers is None else numbers})
    if frame["stored"].null_count() == text.null_count() and unit != "%":
        return frame.with_columns(point=nothing, comma=nothing)
    bare, stored = pl.col("text"), pl.col("stored")
    is_plain = not text.str.contains("[^0-9.]").any()  # such cells need no pattern to be read with a point
    if not is_plain and text.str.contains("[^0-9.,]").any():
        bare = bare.str.normalize("NFKC").str.to_lowercase().str.replace("\u2212", "-").str.replace_all("\u2019", "'")
        bare = bare.str.strip_suffix(unit.lower()) if unit not in ("", "-") else bare
        bare = bare.str.replace(r"^(-?)\s*(?:us)?\$\s*|\$$", "${1}") if "$" in unit else bare
        bare = bare.str.strip_chars()
    frame = frame.with_columns(bare=bare)
    if not is_plain and (worded := frame.filter(pl.col("bare").str.contains(r"[^\d\s.,'+-]"))["text"].unique()).len():
        key = Input(name="", label="", unit=unit)
        numbers_alone = pl.Series([key.without_unit(each) for each in worded], dtype=pl.String)
        mended = pl.col("text").replace_strict(worded, numbers_alone, default=None, return_dtype=pl.String)
        frame = frame.with_columns(bare=pl.coalesce(mended, "bare"))
    bare = pl.col("bare")

    def written_as(pattern: str) -> pl.Expr:
        return pl.when(stored.is_null() & bare.str.contains(pattern)).then(bare)

    point = written_as(_WITH_POINT).str.replace_many([",", " ", "'"], ["", "", ""])
    comma = written_as(_WITH_COMMA).str.replace_many([".", " ", "'", ","], ["", "", "", "."])
    # A spreadsheet stores 60 % as 0.6.
    shown_as_percent = stored.is_not_null() & pl.col("text").str.ends_with("%") & (unit == "%")
    return frame.select(
        "text",
        stored=pl.when(shown_as_percent).then(bare.cast(pl.Float64, strict=False)).otherwise(stored),
        point=(pl.when(stored.is_null()).then(bare) if is_plain else point).cast(pl.Float64, strict=False),
        comma=comma.cast(pl.Float64, strict=False),
    )


def _votes(readings: list[pl.DataFrame]) -> dict[str, int]:
    """For each mark, the cells that can be read only with it."""
    return {
        mark: sum(int((each[mark].is_not_null() & each[other].is_null()).sum()) for each in readings)
        for mark, other in OTHER_MARK.items()
    }


def _fault(title: str, unit: str, mark: str | None) -> pl.Expr:
    point, comma, text = pl.col("point"), pl.col("comma"), pl.col("text")
    either = pl.concat_str(
        pl.lit("is ambiguous: it may be "),
        point.cast(pl.String).str.strip_suffix(".0"),
        pl.lit(" or "),
        comma.cast(pl.String).str.strip_suffix(".0"),
        pl.lit(", and nothing in the file settles which mark is the decimal. Write it without a thousands separator."),
    )
    why = (
        pl.when(point.is_not_null() & comma.is_not_null())
        .then(either)
        .when(point.is_not_null() | comma.is_not_null())
        .then(pl.lit(f"does not fit the decimal {mark} of the rest of the file. Write it as they are."))
        .when(text.str.contains(r"^\W*\d[\d.,]*\s*[A-Za-z/]") & pl.lit(bool(plain_unit(unit))))
        .then(pl.lit(f"is not a number in {unit}. Convert it, and write the number alone."))
        .otherwise(pl.lit("is not a number. Write one, or leave the cell blank."))
    )
    message = pl.concat_str(pl.lit(f'{title} = "'), text.str.slice(0, 60), pl.lit('" '), why)
    return pl.when(pl.col("value").is_null()).then(message)
