"""The boilers, or other units, in some files, as one table, with an account of every other row."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from noxcost import InputError, Registry
from noxcost.toolkit import Problem
from noxcost_tools._library.units.files.headers import CAMPD, LABELS, NEEDS, OWN, Recogniser
from noxcost_tools._library.units.files.numbers import joined
from noxcost_tools._library.units.files.reading import read_files
from noxcost_tools._library.units.files.sheet import Sheet
from noxcost_tools._library.units.layouts import joining, needs, own, words
from noxcost_tools._library.units.layouts.campd import exports
from noxcost_tools._library.units.layouts.common import Units
from noxcost_tools._library.units.layouts.kinds import BOILER, Kinds
from noxcost_tools._library.units.layouts.needs import MEDIAN

GIVEN_PREFIX = "_given "  # before a key: the column that is true where the user, and not the file, gave it
NO_USE = "NEEDS gives no utilization for it, so its tons rest on an assumed capacity factor."
LAYOUT_NAMES = {OWN: "a table of units", NEEDS: "NEEDS", CAMPD: "CAMPD or AMPD"}


class Boilers(NamedTuple):
    frame: pl.DataFrame
    left_out: Mapping[str, int]  # the other rows, by kind
    sources: list[str]
    notes: list[str]
    cautions: list[str]
    others: pl.DataFrame  # the `_plant_id` and `source_type` of EPA's units of the kinds that were not asked for
    noun: str  # what to call one: boiler, or unit if any is of another kind

    @property
    def keys(self) -> list[str]:
        """The columns that are inputs."""
        return [name for name in self.frame.columns if name not in LABELS and not name.startswith("_")]


def read_boilers(
    paths: Sequence[Path],
    registry: Registry,
    given: Mapping[str, Any],
    states: Sequence[str],
    years: Sequence[int],
    source_types: Sequence[str] = (),
) -> Boilers:
    """`given` has unit keys for the rows that leave them open.

    With no `source_types`, EPA's files give their boilers, and a table of the user's own gives every unit."""
    kinds = Kinds(registry, source_types)
    given = {key: ", ".join(value) if isinstance(value, list | tuple) else value for key, value in given.items()}
    parts, sources = _read(paths, registry, given, years, kinds)
    notes = list(dict.fromkeys(note for part in parts for note in part.notes))
    cautions = [caution for part in parts for caution in part.cautions]
    frame = pl.concat([part.frame for part in parts], how="diagonal_relaxed")
    del parts
    if states:
        other = pl.when(pl.col("state").is_null()).then(pl.lit("with no state")).otherwise(pl.lit("in other states"))
        frame = frame.with_columns(_kind=pl.when(_in_states(frame, states)).then("_kind").otherwise(other))
    left_out = _kinds(frame["_kind"])
    not_asked = (
        frame.select("_plant_id", "source_type").drop_nulls().filter(~pl.col("source_type").is_in(kinds.from_epa))
    )
    frame = (frame.filter(pl.col("_kind").is_null()) if left_out else frame).drop("_kind")
    if frame.is_empty():
        others = ", ".join(f"{kind} {count:,}" for kind, count in left_out.items())
        why = f"Its rows are: {others}." if others else "There are no rows under the headers. Add one for each unit."
        wanted = " or ".join(map(kinds.label, kinds.from_epa))
        advice = offer_of_kinds(not_asked)
        raise InputError(Problem(f"{', '.join(map(str, paths))}: no {wanted} to cost. {why}", advice=advice))
    source_type = frame["source_type"].fill_null(given.get("source_type", BOILER))
    noun = BOILER if (source_type == BOILER).all() else "unit"
    frame = _filled(_identified(frame), given, registry, notes, cautions, noun)
    is_shown = kinds.asked or noun != BOILER
    frame = frame.with_columns(source_type=source_type) if is_shown else frame.drop("source_type")
    if unknown := _kinds(frame["_unknown_fuel"]):
        listed = ", ".join(f'"{name}" ({count:,})' for name, count in list(unknown.items())[:20])
        cautions.append(f"{sum(unknown.values()):,} of the {noun}s list a fuel that noxcost does not know: {listed}.")
    return Boilers(frame, left_out, sources, notes, cautions, not_asked, noun)


def offer_of_kinds(others: pl.DataFrame) -> str:
    """How to bring in some of `Boilers.others`, if there are any."""
    options = " or ".join(f"--source-type {name}" for name in others["source_type"].unique().sort())
    return f"For other kinds of unit, give {options}." if options else ""


def _read(
    paths: Sequence[Path], registry: Registry, given: Mapping[str, Any], years: Sequence[int], kinds: Kinds
) -> tuple[list[Units], list[str]]:
    recogniser = Recogniser(registry)
    sheets = read_files(paths, recogniser)
    campd_sheets = [sheet for sheet in sheets if sheet.header.layout == CAMPD]
    if years and not campd_sheets:
        raise InputError("--year chooses among CAMPD's years, and none of the files is from CAMPD. Drop it.")
    parts: list[Units] = []
    to_join: list[Units] = []
    for sheet in sheets:
        if sheet.header.layout == OWN:
            parts.append(own.read(sheet, registry, recogniser, given, kinds))
        elif sheet.header.layout == NEEDS:
            (to_join if campd_sheets else parts).append(needs.read(sheet, registry, given, kinds))
    if campd_sheets:
        campd = exports.read(campd_sheets, registry, years, kinds)
        parts += joining.join(campd, to_join, registry) if to_join else [exports.table(campd)]
    notes = [note for sheet in sheets for note in sheet.notes]
    added = [each for sheet in sheets if sheet.header.layout != OWN for each in _keys_added_to(sheet, recogniser)]
    added += [f"{sheet.label} {caution}" for sheet in sheets for caution in sheet.cautions]
    parts[0] = parts[0]._replace(notes=[*parts[0].notes, *notes], cautions=[*parts[0].cautions, *added])
    sources = [f"{each.label}: {LAYOUT_NAMES[each.header.layout]}, {each.cells.height:,} rows" for each in sheets]
    return parts, sources


def _keys_added_to(sheet: Sheet, recogniser: Recogniser) -> Iterator[str]:
    """EPA's files have many columns that are not used. Name those that look meant for noxcost."""
    used = {place for places in sheet.header.places.values() for place in places}
    for title in (title for place, title in enumerate(sheet.header.titles) if place not in used):
        keys = recogniser.similar_keys(title) if len(title) > 8 else []
        if len(keys) == 1 and (key := keys[0]) != "unit_id":  # such as the key of CAMPD's API
            fix = f"With CAMPD files, give {key} by --set." if sheet.header.layout == CAMPD else f"Did you mean {key}?"
            yield f'{sheet.label}: the column "{title[:80]}" is not used. {fix}'


def _in_states(frame: pl.DataFrame, states: Sequence[str]) -> pl.Series:
    codes = words.translated(frame["state"], words.state_code)
    present = sorted(codes.drop_nulls().unique())
    for state in states:
        if words.state_code(state) not in present:
            known = f"The files have {', '.join(present[:60])}." if present else "The files give no state."
            raise InputError(f"--state {state}: no unit is in that state. {known}")
    return codes.is_in([words.state_code(state) for state in states]).fill_null(False)


def _kinds(kinds: pl.Series) -> dict[str, int]:
    """Counts by kind, the commonest first, with spellings that differ only in case taken together."""
    spellings: dict[str, str] = {}
    counts: Counter[str] = Counter()
    for kind, count in sorted(kinds.drop_nulls().value_counts().rows(), key=lambda each: (-each[1], each[0])):
        counts[spellings.setdefault(kind.lower(), kind)] += count
    return dict(counts.most_common())


def place() -> pl.Expr:
    """Where a row stands in its file."""
    return pl.format("{} row {}", "_source", "_row")


def _identified(frame: pl.DataFrame) -> pl.DataFrame:
    """A row without an id is known by its place. Rows that share one are all errors: neither is known to be right."""
    if frame["unit_id"].has_nulls():
        by_row = place() if frame["_source"].n_unique() > 1 else pl.format("row {}", "_row")
        frame = frame.with_columns(unit_id=pl.coalesce("unit_id", by_row))
    if frame["unit_id"].hash().n_unique() == frame.height:  # hashes are quicker to count
        return frame
    twins = (
        frame.filter(pl.col("unit_id").is_duplicated()).group_by("unit_id").agg(_twins=place().head(4).str.join(", "))
    )
    message = pl.format('unit_id "{}" is duplicated ({}). Give each unit one row and its own id.', "unit_id", "_twins")
    frame = frame.join(twins, on="unit_id", how="left", maintain_order="left")
    return frame.with_columns(_error=joined(pl.col("_error"), message)).drop("_twins")


def _filled(
    frame: pl.DataFrame, given: Mapping[str, Any], registry: Registry, notes: list[str], cautions: list[str], noun: str
) -> pl.DataFrame:
    """Fill what the rows leave open: from `given`, and then NEEDS's capacity factors."""
    shared = registry.basis_model("")

    def has_own(key: str) -> pl.Expr:
        filled_in = [pl.col(member).is_not_null() for member in shared.group(key) if member in frame.columns]
        return pl.any_horizontal(pl.repeat(False, pl.len()), *filled_in)

    def is_open(key: str) -> pl.Series:
        is_blank = (
            ~has_own(key) & pl.col("_skip").is_null() & pl.col("_unreadable").is_null()
        )  # blank for another reason
        if key == "fuel":  # a rank refines plain coal, but replaces no fuel that a row names
            is_blank |= (pl.col("fuel") == "coal").fill_null(False) & (given[key] in words.RANKS)
        return frame.select(is_blank).to_series()

    def filled(key: str, where: pl.Series, value: pl.Expr) -> pl.Expr:
        return pl.when(where).then(value).otherwise(pl.col(key) if key in frame.columns else None).alias(key)

    openings = {key: is_open(key) for key in given}
    kept = {key: frame.select((~pl.lit(where) & has_own(key)).sum()).item() for key, where in openings.items()}
    frame = frame.with_columns(filled(key, where, pl.lit(given[key])) for key, where in openings.items())
    frame = frame.with_columns(where.alias(GIVEN_PREFIX + key) for key, where in openings.items())
    for key, where in openings.items():
        rest = f"; {kept[key]:,} keep their own" if kept[key] else ""
        told = f"{key}={given[key]} is given to {where.sum():,} of {frame.height:,} {noun}s{rest}."
        (notes if where.any() else cautions).append(told)
    if MEDIAN in frame.columns:
        assumed = is_open("capacity_factor_pct") & frame[MEDIAN].is_not_null()
        if (unknown := is_open("capacity_factor_pct") & frame["_fuels"].is_not_null() & ~assumed).any():
            frame = frame.with_columns(_warning=joined(pl.col("_warning"), pl.when(unknown).then(pl.lit(NO_USE))))
        frame = frame.with_columns(filled("capacity_factor_pct", assumed, pl.col(MEDIAN)), assumed.alias(MEDIAN))
        medians = ", ".join(f"{fuel} {pct:g} %" for fuel, pct in needs.MEDIAN_CAPACITY_FACTOR_PCT.items())
        if assumed.any():
            notes.append(
                Problem(
                    f"NEEDS has no utilization, so each fuel's median capacity factor of 2017 is assumed: {medians}. "
                    "$/ton hangs on it.",
                    advice="Add a capacity_factor_pct column, or --set it.",
                    code="assumed_utilisation",
                )
            )
    return frame
