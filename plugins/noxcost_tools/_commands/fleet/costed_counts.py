"""What the summary says of the boilers that were costed, which is known only once they have been."""

import polars as pl

from noxcost.document import marked
from noxcost.toolkit import Problem
from noxcost_tools._library.units.boilers import Boilers
from noxcost_tools._library.units.layouts import fuels
from noxcost_tools._library.units.layouts.joining import NEEDS_ONLY


def add_remarks(boilers: Boilers, costed: pl.Series, faulty_boilers: int) -> None:
    """Add to the boilers' notes and cautions. `costed` has the place of each costed boiler in their frame."""
    frame, notes, cautions, noun = boilers.frame, boilers.notes, boilers.cautions, boilers.noun

    def count(is_so: pl.Expr) -> int:
        return int(frame.select(is_so.gather(costed).sum()).item())

    if failed := failure(len(costed), faulty_boilers, noun):
        cautions.insert(0, failed)
    if unranked := count(pl.col("fuel") == "coal"):
        notes.append(
            Problem(
                f"Coal of unknown rank ({unranked:,} of the {noun}s) is costed as bituminous.",
                advice="For another rank, add --set fuel=subbituminous or lignite; or, with CAMPD's files, give NEEDS "
                "too.",
            )
        )
    no_sulfur = [pl.col(key).is_null() for key in ("sulfur_pct", "so2_lb_per_mmbtu") if key in frame.columns]
    if guessed := count(pl.all_horizontal(pl.col("fuel").is_in(["bituminous", "coal"]), *no_sulfur)):
        notes.append(
            marked(
                f"Bituminous coal with no sulfur or SO2 ({guessed:,} of the {noun}s) takes the default sulfur. That is "
                "just enough to need air heater work, which can double SNCR's capital.",
                "Give [[sulfur_pct]] if it is lower.",
            )
        )
    if retiring := count(pl.col("_retirement_year").is_not_null()):
        years = frame["_retirement_year"].gather(costed).drop_nulls().sort()
        span = years[0] if years[0] == years[-1] else f"{years[0]} to {years[-1]}"
        notes.append(
            f"A retirement year ({span}) is given for {retiring:,} of the {len(costed):,} costed {noun}s. It changes "
            "no figure: each is costed over the control's whole life."
        )
        if retiring == len(costed):
            cautions.append(
                f"Every costed {noun} has a retirement year, so these may be retired units. If they are from NEEDS, "
                "check that this is the sheet of active units."
            )
    if NEEDS_ONLY in frame.columns and (unmatched := count(pl.col(NEEDS_ONLY))):
        cautions.append(
            f"{unmatched:,} of the costed {noun}s are in NEEDS but not in CAMPD. They may have retired, and their "
            "tons are not measured. Their ids are NEEDS's, such as 3_B_4."
        )


def add_fuel_remarks(boilers: Boilers, rows: pl.DataFrame, costed: pl.Series) -> None:
    """`rows` are those that borrow a fuel, or are skipped for want of one."""

    def counted(units: pl.DataFrame, *by: str) -> str:
        counts = units.group_by(by).len().sort(by).rows()
        return ", ".join(f"{' as '.join(map(fuels.label, names))} ({count:,})" for *names, count in counts)

    if (borrowing := rows.drop_nulls("cost_as_fuel")).height:
        boilers.cautions.append(
            f"Some {boilers.noun}s are costed as if they burned another fuel, with its equations and defaults: "
            f"{counted(borrowing, 'fuel', 'cost_as_fuel')}."
        )
    if (skipped := rows.filter("_is_for_fuel", ~pl.col("_unit").is_in(costed.implode()))).height:
        boilers.notes.append(
            Problem(
                f"Some {boilers.noun}s are skipped for their fuel: {counted(skipped, 'fuel')}.",
                advice="To cost them as another fuel, add such as --set cost_as_fuel=lignite; or use -m own_figures.",
            )
        )


def failure(costed_boilers: int, faulty_boilers: int, noun: str) -> str | None:
    """What to say first of a run that errors left with nothing to show."""
    if costed_boilers or not faulty_boilers:
        return None
    return f"No {noun} could be costed: {faulty_boilers:,} {'has' if faulty_boilers == 1 else 'have'} an error."
