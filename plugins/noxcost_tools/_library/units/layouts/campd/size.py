"""A boiler's size. The maximum hourly heat input overstates it, so a generator's rating is better where it fits."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from noxcost_tools._library.units.layouts.campd.history import HEAT, LB_PER_TON, RATE, TONS, Boiler, Record, has_run
from noxcost_tools._library.units.layouts.campd.standing import is_out_of_service
from noxcost_tools._library.units.layouts.words import FUEL_GROUPS

HOURS_PER_YR = 8760
# What the estimate assumes where it is given no heat rate.
DEFAULT_HEAT_RATE_BTU_PER_KWH = {"coal": 10_000, "gas": 8200, "oil": 11_000}
# A boiler that burns more than this for each kW of a rating makes steam for something else too.
MOST_HEAT_RATE_BTU_PER_KWH = 15_000
# A cogenerator whose maximum heat input is more than this for each kW makes mostly process steam.
MOST_COGENERATOR_BTU_PER_KWH = 20_000
# A boiler that ran little shows a heat rate well above that of full load, which is about this.
FULL_LOAD_HEAT_RATE_BTU_PER_KWH = 10_000
# How far a rating may be from what the heat input shows, and still be believed.
LEEWAY = 1.25
NOT_LISTED = "The facility file does not list this unit, so its capacity is unknown. Add one that does, or NEEDS."
NOT_RATED = "The facility file gives no Max Hourly HI Rate, and no generator that suits it. Fill one in."
BY_MAXIMUM = "Its size is its maximum hourly heat input, which may overstate it, and so the capital."
SHARES_GENERATOR = "It feeds a generator together with other units, so it is given no megawatts or heat rate."
WHOLE_CYCLE = "Its megawatts are those of all its generators, and so may include a steam turbine's."
_BETWEEN_GENERATORS = re.compile(r"[,;|](?![^()]*\))|<br>")  # not the comma of (1,300)
_RATED = re.compile(r"(?P<id>.{1,30}?)\s*\((?P<mw>(\d+|\d,\d{3})\.?\d*)( ?MWe?)?\)")


def add_nameplates(records: Sequence[Record]) -> None:
    """Give each row `nameplates_mw`, by generator, and `share_mw`, its part of them where other units feed them too."""
    feeders: dict[tuple[object, ...], dict[str, float | None]] = defaultdict(dict)

    def feeders_of(record: Record, generator: str) -> dict[str, float | None]:
        return feeders[record["_source"], record["facility_id"], record["year"], generator]

    ran = {(each["facility_id"], each["boiler_id"], each["year"]) for each in records if has_run(each)}
    for record in records:
        record["nameplates_mw"] = _nameplates_mw(record["generators"] or "")
        is_idle = (record["facility_id"], record["boiler_id"], record["year"]) not in ran
        for generator in () if is_idle and is_out_of_service(record) else record["nameplates_mw"]:
            feeders_of(record, generator)[record["boiler_id"]] = record["max_mmbtu_per_hr"]
    for record in records:
        record["share_mw"] = sum(
            mw * _share(record["max_mmbtu_per_hr"], list(feeders_of(record, generator).values()))
            for generator, mw in record["nameplates_mw"].items()
        )


def _nameplates_mw(text: str) -> dict[str, float]:
    """From `1A (200), 1B (150.5)`. Empty unless every generator has a rating."""
    found = [_RATED.fullmatch(each.strip()) for each in _BETWEEN_GENERATORS.split(text[:2000])]
    return {each["id"]: float(each["mw"].replace(",", "")) for each in found if each} if all(found) else {}


def _share(own: float | None, maxima: Sequence[float | None]) -> float:
    """Units share a generator as their maximum heat inputs do, or else equally."""
    known = [each for each in maxima if each and each > 0]
    return min(1, own / sum(known)) if own and known and len(known) == len(maxima) else 1 / max(len(maxima), 1)


def settle(boiler: Boiler) -> None:
    """Give a boiler with measured emissions its size."""
    maximum = boiler.facility["max_mmbtu_per_hr"] if boiler.facility else None
    if not boiler.has_defaults:
        _settle_without_defaults(boiler, maximum)
        return
    for rating_mw, note in _ratings(boiler):
        if heat_rate := _fitting_heat_rate(boiler, rating_mw, maximum):
            boiler.row["capacity_mw"] = rating_mw
            if note:
                boiler.notes.append(note)
            _settle_heat_rate(boiler, heat_rate)
            return
    if not maximum:
        fault = NOT_RATED if boiler.facility else NOT_LISTED
        boiler.row["_unreadable"] = f"{boiler.retirement_hint or ''} {fault}".strip()
        return
    boiler.row["heat_input_mmbtu_per_hr"] = maximum
    _settle_heat_rate(boiler, _heat_rate(boiler))
    why = boiler.facility and _why_not_by_generators(boiler, boiler.facility)
    boiler.doubt("size", f"{BY_MAXIMUM} {why}" if why else BY_MAXIMUM, "heat_input_mmbtu_per_hr")


def _settle_without_defaults(unit: Boiler, maximum_mmbtu_per_hr: float | None) -> None:
    """For a unit with no usual heat rate. It gets megawatts only where the files give a heat rate that suits them."""
    row, facility = unit.row, unit.facility
    if not unit.is_boiler and facility and facility["share_mw"] < sum(facility["nameplates_mw"].values()):
        # Its reported load may or may not count its part of a steam turbine's.
        row["heat_rate_btu_per_kwh"] = None
        unit.notes.append(SHARES_GENERATOR)
    elif heat_rate := row["heat_rate_btu_per_kwh"] or unit.needs_heat_rate_btu_per_kwh:
        for rating_mw, note in _ratings(unit):
            burns_enough = unit.is_boiler or rating_mw * heat_rate / 1000 <= (maximum_mmbtu_per_hr or math.inf) * LEEWAY
            if burns_enough and _fitting_heat_rate(unit, rating_mw, maximum_mmbtu_per_hr) == heat_rate:
                row["capacity_mw"] = rating_mw
                unit.notes += [note] if note else []
                _settle_heat_rate(unit, heat_rate)
                if unit.is_combined_cycle:
                    unit.doubt("size", WHOLE_CYCLE, "capacity_mw")
                return
        # With a heat rate, the maximum heat input would turn into megawatts that its generators belie.
        row["heat_rate_btu_per_kwh"] = None
        unit.notes.append("The files give no rating that suits its heat rate, so it is given neither.")
    else:
        unit.notes.append(f"{unit.why_no_heat_rate}, so it is given no megawatts or heat rate.")
    if maximum_mmbtu_per_hr:
        row["heat_input_mmbtu_per_hr"] = maximum_mmbtu_per_hr
        unit.doubt("size", BY_MAXIMUM, "heat_input_mmbtu_per_hr")
    else:
        row[TONS] = row[RATE] * row.pop(HEAT) / LB_PER_TON
        unit.notes.append("The files do not give its size.")
        unit.doubts = [each._replace(keys=(TONS,)) if each.keys == (HEAT,) else each for each in unit.doubts]


def _why_not_by_generators(boiler: Boiler, facility: Record) -> str | None:
    """For a boiler that is sized by its maximum heat input, and so may come out well above its generators."""
    if facility["generators"] and not facility["nameplates_mw"]:
        return f"Its generators, {facility['generators'][:100]}, do not size it, since not all have a rating in MW."
    whole_mw = sum(facility["nameplates_mw"].values())
    if not 0 < whole_mw * LEEWAY < facility["max_mmbtu_per_hr"] * 1000 / _heat_rate(boiler):
        return None
    if boiler.row["service"] == "industrial" or boiler.is_cogenerator:
        return f"It is sized well above its generators ({whole_mw:g} MW), since its steam has other uses."
    return f"It burned more than its generators ({whole_mw:g} MW) can use, so is sized by heat input, well above them."


def _ratings(boiler: Boiler) -> Iterator[tuple[float, str | None]]:
    """What may be its size in MW, the best first, each with a note for the row."""
    facility = boiler.facility or {"nameplates_mw": {}, "share_mw": 0, "max_mmbtu_per_hr": None}
    whole_mw, share_mw = sum(facility["nameplates_mw"].values()), facility["share_mw"]
    if boiler.row["service"] == "industrial" and boiler.why_no_heat_rate and facility["max_mmbtu_per_hr"]:
        return  # its steam is for a process, and the generator takes what is left
    if whole_mw and share_mw == whole_mw:
        yield whole_mw, None
    if boiler.needs_mw:
        yield boiler.needs_mw, "Its size is its net capacity in NEEDS."
    if 0 < share_mw < whole_mw:
        yield round(share_mw, 1), f"Its size is its share of the {whole_mw:g} MW that it feeds with other units."
        yield whole_mw, "Its size is that of the generators that it feeds with other units, which may overstate it."


def _heat_rate(boiler: Boiler) -> float:
    default = DEFAULT_HEAT_RATE_BTU_PER_KWH[FUEL_GROUPS.get(boiler.row.get("fuel") or "", "coal")]
    return float(boiler.row["heat_rate_btu_per_kwh"] or boiler.needs_heat_rate_btu_per_kwh or default)


def _fitting_heat_rate(boiler: Boiler, rating_mw: float, maximum_mmbtu_per_hr: float | None) -> float | None:
    """The heat rate to go with a rating, or None if the boiler is too small or burned too much for that rating."""
    heat_rate, annual_mmbtu = _heat_rate(boiler), boiler.row["annual_heat_input_mmbtu"]
    if rating_mw <= 0:
        return None
    if maximum_mmbtu_per_hr:
        maximum_btu_per_kwh = maximum_mmbtu_per_hr * 1000 / rating_mw
        if maximum_btu_per_kwh * LEEWAY < min(heat_rate, FULL_LOAD_HEAT_RATE_BTU_PER_KWH):
            return None
        if boiler.is_cogenerator and boiler.why_no_heat_rate and maximum_btu_per_kwh > MOST_COGENERATOR_BTU_PER_KWH:
            return None
    takes_the_years_heat = annual_mmbtu <= rating_mw * heat_rate / 1000 * HOURS_PER_YR
    if not boiler.why_no_heat_rate:  # its load shows that its steam goes to the generator
        return heat_rate if takes_the_years_heat else None
    # The heat rate at which the rating would take the heat of an average running hour.
    needed: float = annual_mmbtu / min(boiler.hours_per_yr or HOURS_PER_YR, HOURS_PER_YR) * 1000 / rating_mw
    if takes_the_years_heat and needed <= heat_rate * LEEWAY:
        return heat_rate
    return needed if needed <= MOST_HEAT_RATE_BTU_PER_KWH else None


def _settle_heat_rate(boiler: Boiler, heat_rate: float) -> None:
    if not boiler.why_no_heat_rate:
        return
    if heat_rate != _heat_rate(boiler):
        boiler.row["heat_rate_btu_per_kwh"], outcome = heat_rate, "its heat rate is the least that suits its size"
    elif boiler.needs_heat_rate_btu_per_kwh:
        boiler.row["heat_rate_btu_per_kwh"], outcome = heat_rate, "its heat rate is NEEDS's"
    else:
        outcome = "no heat rate is taken from the file"
    boiler.notes.append(f"{boiler.why_no_heat_rate}, so {outcome}.")
