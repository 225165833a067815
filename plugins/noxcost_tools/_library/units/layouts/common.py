"""What all layouts give: a frame with a row for each unit.

Beside the case file's keys it has the columns of `REMARKS`, each null unless it has something to say.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import polars as pl

from noxcost import InputError
from noxcost_tools._library.units.files.headers import EPA_FIELDS
from noxcost_tools._library.units.files.sheet import Sheet

REMARKS = (
    "_kind",  # it is no unit of a kind that is asked for, and is only counted
    "_error",  # the row as a whole cannot be trusted
    "_control",  # scr or sncr, which it has already
    "_combustion_controls",  # its low-NOx burners, overfire air and the like, as the file names them
    "_skip",  # why no method can cost it
    "_unreadable",  # its bad cells, which matter only if it is to be costed
    "_warning",
    "_doubts",  # of a unit in CAMPD: the same, each apart, as JSON
    "_unknown_fuel",
    "_note",
    "_retirement_year",
    "_years",  # those of CAMPD that its emissions are from
    "_plant_id",  # these four are from EPA's files; the id is the ORIS code
    "_plant_name",
    "_county",
    "_boiler_id",
)
_TOTALS = r"(?i)^((\w+ ){0,2}(sub-?)?totals?( (of|for|all) .*| ?\(.*)?|sum|average|mean|all units)\s*:?$"
_MEASURE = r"(?i)^[(\[]?(-|%|mw|(\w+/)?(kwh|mmbtu))[)\]]?$"


class Units(NamedTuple):
    """`notes` say what was assumed for the whole file, `cautions` what the user should look into."""

    frame: pl.DataFrame
    notes: Sequence[str] = ()
    cautions: Sequence[str] = ()


def with_text(frame: pl.DataFrame, names: Iterable[str]) -> pl.DataFrame:
    """The frame with a blank column for each of these names that it lacks."""
    return frame.with_columns(pl.lit(None, pl.String).alias(name) for name in names if name not in frame.columns)


def non_unit_kinds(sheet: Sheet, essential: str) -> pl.Series:
    """The kind of each row that is no unit, such as a total or a repeated header. Any unit fills `essential`."""
    fields = list(sheet.header.places)
    labels = [pl.col(name) for name in ("_first", "unit_id", "name", "state", essential) if name in sheet.cells.columns]
    # A subtotal may have its fuel filled in. A plant may be called Total, but then it has an id.
    identity = pl.coalesce([*(name for name in ("unit_id", "name") if name in fields), pl.lit("")])
    is_total = identity.str.contains(_TOTALS)
    is_bare = pl.lit(True)
    if essential in fields:
        is_bare = ~pl.col(essential).str.contains(r"\w").fill_null(False) | pl.col(essential).str.contains(_TOTALS)
    titles = {name: sheet.header.title(name) for name in fields}
    is_header = pl.sum_horizontal(pl.col(name).is_in(list(titles.values())) for name in fields) >= 2
    has_digits = pl.any_horizontal(pl.col(name).str.contains(r"(^|[^A-Za-z])\d") for name in fields).fill_null(False)
    gives_units = (pl.col("_row") == sheet.header.row + 2) & ~has_digits
    gives_units &= pl.any_horizontal(pl.col(name).str.contains(_MEASURE) for name in fields)
    kind = (
        pl.when(is_header)
        .then(pl.lit("repeated header"))
        .when(gives_units)
        .then(pl.lit("row of units of measure"))
        .when(is_total | is_bare & pl.any_horizontal(label.str.contains(_TOTALS) for label in labels))
        .then(pl.lit("totals row"))
        .when(pl.all_horizontal(pl.col(name).is_null() for name in fields))
        .then(pl.lit("row with only unused cells"))
    )
    # Few rows can be any of these, and the patterns are slow on a million.
    suspects = sheet.cells.with_row_index("_place").filter(is_bare | is_header | is_total | (pl.col("_place") == 0))
    is_same = [pl.col(name).str.replace_all(r"\s+", " ").eq_missing(title) for name, title in titles.items()]
    if (other := suspects.filter(is_header & ~pl.all_horizontal(is_same))).height:
        raise InputError(
            f"{sheet.label} row {other['_row'][0]}: it has headers that differ from those of row "
            f"{sheet.header.row + 1}. Save each table as a file or sheet of its own."
        )
    kinds = pl.repeat(None, sheet.cells.height, dtype=pl.String, eager=True)
    return kinds.scatter(suspects["_place"], suspects.select(kind).to_series()) if suspects.height else kinds


def require_fields(sheet: Sheet, fields: Iterable[str], fix: str) -> None:
    layout = sheet.header.layout
    if missing := [EPA_FIELDS[layout][field][0] for field in fields if field not in sheet.header.places]:
        raise InputError(f"{sheet.label}: it looks like {layout}, but has no column {', '.join(missing)}. {fix}")
