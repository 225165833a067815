"""NEEDS and CAMPD given together: each boiler once, under CAMPD's id, with what NEEDS knows better."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import polars as pl

from noxcost import Registry
from noxcost.toolkit import FUELS
from noxcost_tools._library.study.study import TO_GAS
from noxcost_tools._library.units.files.numbers import joined
from noxcost_tools._library.units.layouts import fuels, ids, matching, words
from noxcost_tools._library.units.layouts.campd import exports
from noxcost_tools._library.units.layouts.campd.history import Boiler, Record, place
from noxcost_tools._library.units.layouts.campd.unit import CREDIBLE_HEAT_RATE_BTU_PER_KWH, UNTYPED, settle_gap
from noxcost_tools._library.units.layouts.common import Units
from noxcost_tools._library.units.layouts.kinds import BOILER
from noxcost_tools._library.units.layouts.needs import IS_STEAM, RETIRING

IN_NEEDS = "In NEEDS it is"  # opens the note of a boiler that is in both files
NEEDS_ONLY = "_is_needs_only"
# A plant works out its heat input from its CO2 by its coal's factor (40 CFR Part 75, Appendix F), so the ratio of the
# two shows which rank it declared.
RANK_CO2_LB_PER_MMBTU = {"bituminous": 205.2, "subbituminous": 209.8, "lignite": 217.8}
RANK_CO2_TOLERANCE = 1
NOT_IN_NEEDS = "It was not matched with a boiler in NEEDS, and is costed from CAMPD alone."
NOT_IN_CAMPD = (
    "It was not matched with a {} in CAMPD, and is costed from NEEDS alone. It may have retired, or be too small "
    "to report."
)
BY_UNIT_IN_CAMPD = "generators in NEEDS at a plant whose units of that kind are in CAMPD"


def join(campd: exports.Exports, needs: Sequence[Units], registry: Registry) -> list[Units]:
    """CAMPD's units, and then the rest of NEEDS's."""
    frame = pl.concat([each.frame for each in needs], how="diagonal_relaxed").with_row_index("_index")
    added = _added_columns(frame, registry)
    read_fuel = fuels.reader(registry, trusted=True)
    matched: list[int] = []
    doubles: dict[int, str] = {}
    other_kinds = {
        (each.row["_plant_id"], ids.loose(each.row["_boiler_id"])): each.row["_kind"] or each.row["source_type"]
        for each in campd.units
        if each.row["_kind"] != UNTYPED and not each.is_boiler
    }
    for boilers, rows in _by_plant(campd.units, frame):
        # NEEDS's coal, oil and gas steam units have the first claim on an id.
        found = matching.match(boilers, [row for row in rows if row[IS_STEAM]])
        further = matching.match(found.campd_only, [row for row in rows if not row[IS_STEAM]])
        for boiler, row in (*found.pairs, *further.pairs):
            _merge(boiler, row, read_fuel)
            boiler.row |= {key: row[key] for key in added}
            matched.append(row["_index"])
        for boiler in further.campd_only:
            boiler.notes.append(NOT_IN_NEEDS)
        for each in (found, further):
            for row in each.needs_only:
                if kind := other_kinds.get((row["_plant_id"], ids.loose(row["_boiler_id"]))):
                    doubles[row["_index"]] = f"CAMPD, which is followed, has this unit as no boiler ({kind[:60]})."
                elif each.may_overlap:
                    doubles[row["_index"]] = _why_double(each.campd_only)
    rest = frame.filter(~pl.col("_index").is_in(matched))
    double = pl.col("_index").replace_strict(doubles, default=None, return_dtype=pl.String)
    retired = pl.when(pl.col("_retirement_year").cast(pl.Int32) < campd.years[-1]).then(
        pl.format(f"NEEDS retired it in {{}}, and CAMPD does not have it for {campd.years[-1]}.", "_retirement_year")
    )
    # NEEDS lists turbines by generator, and CAMPD by what burns the fuel, so the two cannot be paired.
    covered = {f"{each.row['_plant_id']} {each.row.get('source_type')}" for each in campd.units if not each.is_boiler}
    is_covered = pl.format("{} {}", "_plant_id", "source_type").is_in(covered)
    noun = pl.when(pl.col("source_type") == BOILER).then(pl.lit(BOILER)).otherwise(pl.lit("unit"))
    rest = rest.with_columns(
        pl.lit(True).alias(NEEDS_ONLY),
        _kind=pl.coalesce("_kind", pl.when(is_covered).then(pl.lit(BY_UNIT_IN_CAMPD))),
        _skip=pl.coalesce("_skip", *([double] if doubles else []), retired),
        _warning=joined(pl.format(NOT_IN_CAMPD, noun), pl.col("_warning")),
    )
    note = (
        f"NEEDS and CAMPD are joined by plant and unit. Boilers in both ({len(matched):,}) have CAMPD's id, NOx rate, "
        "utilization and controls, NEEDS's coal rank, and NEEDS's size where CAMPD has no nameplate of their own."
    )
    notes = [note] if matched or any(each.is_boiler and not each.row["_kind"] for each in campd.units) else []
    if rest["_kind"].has_nulls():
        notes += [f"For the units in NEEDS alone: {each}" for part in needs for each in part.notes]
    cautions = [each for part in needs for each in part.cautions]
    return [exports.table(campd, added), Units(rest.drop("_index"), notes, cautions)]


def _added_columns(frame: pl.DataFrame, registry: Registry) -> dict[str, pl.DataType]:
    """The columns that the user added to NEEDS, but for those that CAMPD measures."""
    measured = {*exports.SCHEMA, *registry.basis_model("").group("capacity_factor_pct")}
    return {name: dtype for name, dtype in frame.schema.items() if name[0] != "_" and name not in measured}


def _by_plant(units: Sequence[Boiler], needs: pl.DataFrame) -> list[tuple[list[Boiler], list[Record]]]:
    plants: dict[str, tuple[list[Boiler], list[Record]]] = defaultdict(lambda: ([], []))
    for boiler in units:
        if boiler.is_boiler and not boiler.row["_kind"]:
            plants[boiler.row["_plant_id"]][0].append(boiler)
    is_sound = pl.col("_kind").is_null() & pl.col("_error").is_null() & pl.col("_boiler_id").is_not_null()
    for row in needs.filter(is_sound, source_type=BOILER).iter_rows(named=True):
        plants[row["_plant_id"]][1].append(row)
    return list(plants.values())


def _why_double(unmatched: Sequence[Boiler]) -> str:
    others = ", ".join(boiler.row["unit_id"] for boiler in unmatched[:6])
    return f"It was not matched with a boiler in CAMPD, but may be there under another id ({others}), so counts there."


def _merge(boiler: Boiler, needs: Record, read_fuel: Callable[[str], fuels.Fuels]) -> None:
    row = boiler.row
    boiler.notes.append(f"{IN_NEEDS} {needs['unit_id']}.")
    if not needs[IS_STEAM] and boiler.has_defaults:  # NEEDS's figures are for its days on another fuel
        boiler.notes.append(f"It has another fuel there ({(needs['_fuels'] or 'none')[:60]}), so NEEDS is not used.")
        return
    if row.get("fuel") == "coal":
        _take_rank(boiler, needs, read_fuel)
    if needs["_control"] and needs["_control"] != row["_control"] != "scr":
        boiler.doubt(
            "control", f"NEEDS has it with {needs['_control'].upper()}, and CAMPD, which is followed, without."
        )
    row["_combustion_controls"] = row["_combustion_controls"] or needs["_combustion_controls"]
    if needs["_retirement_year"] and not row.get("_retirement_year"):
        row["_retirement_year"] = needs["_retirement_year"]
        boiler.doubt("retirement", RETIRING.format(needs["_retirement_year"]), "retirement_year")
    if needs["_conversion"] and row.get("fuel") in words.COALS:
        boiler.doubt(TO_GAS, needs["_conversion"])
    if needs["_unreadable"]:
        boiler.doubt("needs_unreadable", "Its figures in NEEDS are faulty, and are not used.")
        boiler.notes.append(f"In {place(needs)}: {needs['_unreadable']}")
        return
    if row.get("fuel") in words.COALS:
        _take_so2(boiler, needs)
    boiler.needs_mw = needs["capacity_mw"]
    low, high = CREDIBLE_HEAT_RATE_BTU_PER_KWH
    if low <= (needs.get("heat_rate_btu_per_kwh") or 0) <= high:
        boiler.needs_heat_rate_btu_per_kwh = needs["heat_rate_btu_per_kwh"]


def _take_rank(boiler: Boiler, needs: Record, read_fuel: Callable[[str], fuels.Fuels]) -> None:
    label = needs["_fuels"] or ""
    listed = read_fuel(label)
    ranks = [each for each in listed.main if each in words.RANKS]
    if label and listed.skip:
        boiler.row["_skip"] = boiler.row["_skip"] or f"In NEEDS it is {needs['unit_id']}. {listed.skip}"
    elif label and listed.name not in FUELS:  # CAMPD's "Coal" may be waste coal or petroleum coke
        others = (boiler.row["other_fuels"] or "").split(", ")
        boiler.row |= {"fuel": listed.name, "other_fuels": fuels.beside(listed.name, filter(None, others))}
        boiler.notes.append(f"Its fuel is as NEEDS gives it ({label[:100]}), where CAMPD says only coal.")
        if boiler.gap:
            boiler.row["_unreadable"] = None
            settle_gap(boiler)
    if not ranks:
        return
    co2 = boiler.co2_lb_per_mmbtu or 0
    shown = [rank for rank in ranks if abs(RANK_CO2_LB_PER_MMBTU.get(rank, -99) - co2) <= RANK_CO2_TOLERANCE]
    boiler.row["fuel"] = (shown or ranks)[0]
    if len(ranks) > 1:
        why = "which its CO2 shows" if shown else "the first"
        boiler.notes.append(f"Of its coals there ({label}), it is costed on {boiler.row['fuel']}, {why}.")


def _take_so2(boiler: Boiler, needs: Record) -> None:
    """The best rate is one that the user added to NEEDS, then the one measured, and then the permit's."""
    row = boiler.row
    boiler.so2_control = boiler.so2_control or needs["_so2_control"]
    if boiler.so2_control:
        row["so2_lb_per_mmbtu"] = None
    if needs["_is_so2_given"] or (not boiler.so2_control and row.get("so2_lb_per_mmbtu") is None):
        row["so2_lb_per_mmbtu"] = needs["so2_lb_per_mmbtu"]
