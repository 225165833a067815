"""One unit's rows in CAMPD's files, as the keys of a case."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import polars as pl

from noxcost_tools._fleet.layouts import words
from noxcost_tools._fleet.layouts.common import REMARKS

Record = dict[str, Any]

_TEXT = ("unit_id", "name", "state", "service", "fuel", "boiler_type", "_source", *REMARKS)
_NUMBERS = (
    "capacity_mw",
    "heat_input_mmbtu_per_hr",
    "heat_rate_btu_per_kwh",
    "nox_lb_per_mmbtu",
    "so2_lb_per_mmbtu",
    "annual_heat_input_mmbtu",
)
SCHEMA = pl.Schema({**dict.fromkeys(_TEXT, pl.String), **dict.fromkeys(_NUMBERS, pl.Float64), "_row": pl.Int64})
# Outside this, the load is not the boiler's own, or most of the fuel went on starting up.
CREDIBLE_HEAT_RATE_BTU_PER_KWH = (7_000, 20_000)
# A nameplate that needs this much more heat than the boiler's maximum is fed by other boilers too.
MOST_NAMEPLATE_OVER_MAXIMUM = 1.25
UTILITIES = ("electric utility", "cogeneration", "small power producer")
LB_PER_TON = 2000


def other_kind(unit_type: str | None) -> str | None:
    """What a unit is, if it is known not to be a boiler."""
    kind = _current(unit_type)
    return None if not kind or re.search("(?i)boiler|fired|stoker|fluidized|cyclone", kind) else kind


def _current(unit_type: str | None) -> str:
    return next(filter(None, words.entries(unit_type or "")), None) or (unit_type or "").partition("(")[0].strip()


def unit(
    history: Sequence[Record], years: Sequence[int], read_fuel: Callable[[str], words.Fuel], *, as_of_latest: bool
) -> Record:
    """With `as_of_latest`, a control or a retirement that came after the years used counts too."""
    emissions = sorted((each for each in history if each["is_emissions"]), key=lambda each: -each["year"])
    used = [each for each in emissions if each["year"] in years]
    year = used[0]["year"] if used else years[-1]
    facility = sorted((r for r in history if r["is_facility"]), key=lambda r: (abs(r["year"] - year), -r["year"]))
    sources = [*(used or emissions)[:1], *facility[:1]]
    latest = sorted([*emissions[:1], *facility], key=lambda each: -each["year"]) if as_of_latest else sources

    def attribute(field: str) -> Any:
        return next((each[field] for each in sources if each[field]), None)

    def standing(field: str) -> str:
        rows = [each for each in latest if field in each["fields"]]
        return "|".join(each[field] or "" for each in rows if each["year"] == rows[0]["year"])

    unit_type, category = attribute("unit_type"), attribute("category")
    row = {"state": attribute("state"), "_source": sources[0]["_source"], "_row": sources[0]["_row"]}
    if kind := other_kind(unit_type) or (None if unit_type or emissions else "no unit type or emissions"):
        return row | {"_kind": kind}
    fuel = read_fuel(attribute("fuel")) if attribute("fuel") else words.Fuel()
    read = [*used, *(each for each in facility if each["year"] == facility[0]["year"] and each not in used)]
    row |= {
        "fuel": fuel.name,
        "boiler_type": words.boiler_type(_current(unit_type)),
        "service": None if not category else "utility" if category.lower() in UTILITIES else "industrial",
        "_control": words.control(standing("nox_controls")),
        "_error": _conflict(read)
        or _faults(read, "_error")
        or (None if unit_type else "Unit Type is blank. Fill it in."),
        "_unreadable": _faults(read, "_unreadable"),
    }
    row["_skip"] = fuel.skip or _idleness(emissions, used, years, standing("operating_status"))
    if row["_skip"] or row["_unreadable"]:
        return row
    if gap := _gap(used):
        return row | {"_unreadable": gap}
    measured, notes = _measured(used, facility[0] if facility else None)
    if not facility:
        row["_unreadable"] = "The facility file does not list this unit, so its capacity is unknown. Add its row."
    elif facility[0]["year"] != year:
        notes.append(f"Its size is that of {facility[0]['year']}, the nearest year in the facility file.")
    if len(used) < len(years):
        notes.append(f"It has emissions for {', '.join(str(each['year']) for each in used)} only.")
    is_unscrubbed = all("so2_controls" in each["fields"] for each in sources[:1]) and not attribute("so2_controls")
    if not (is_unscrubbed and fuel.name in words.COALS and row["boiler_type"] != "fluidized_bed"):
        measured["so2_lb_per_mmbtu"] = None
    return row | measured | {"_note": " ".join(filter(None, [fuel.note, *notes])) or None, "_warning": _part_year(used)}


def _place(record: Record) -> str:
    return f"{record['_source']} row {record['_row']}"


def _conflict(records: Sequence[Record]) -> str | None:
    seen: dict[tuple[bool, int], Record] = {}
    for record in records:
        if (first := seen.setdefault((record["is_emissions"], record["year"]), record)) is not record:
            return f"It is duplicated: {_place(first)} and {_place(record)} differ for {record['year']}. Keep one."
    return None


def _faults(records: Sequence[Record], remark: str) -> str | None:
    faults = [r[remark] if r is records[0] else f"In {_place(r)}: {r[remark]}" for r in records if r[remark]]
    return " ".join(faults) or None


def _idleness(emissions: Sequence[Record], used: Sequence[Record], years: Sequence[int], status: str) -> str | None:
    wanted = ", ".join(map(str, years))
    if not emissions:
        return "It is in the facility file, but has no row in the emissions."
    if not used:
        return f"It has no emissions for {wanted}; its latest are for {emissions[0]['year']}. Choose with --year."
    if "retired" in status.lower():
        return f"It is retired; EPA's status is {status.strip('|').split('|')[0]}."
    if not any(each["heat_mmbtu"] or each["hours"] or each["nox_tons"] or each["_unreadable"] for each in used):
        return f"It did not run in {wanted}."
    return None


def _gap(used: Sequence[Record]) -> str | None:
    """A blank is not zero, unless the unit stood still that year."""
    for record in used:
        ran = record["hours"] or record["heat_mmbtu"] or record["nox_tons"]
        if ran and (record["heat_mmbtu"] or 0) <= 0:
            return f"It ran in {record['year']}, but reports no heat input, so its NOx rate is unknown."
        if ran and record["nox_tons"] is None:
            return f"It ran in {record['year']}, but its NOx mass is blank, so its NOx rate is unknown."
    return None


def _part_year(used: Sequence[Record]) -> str | None:
    short = next((each for each in used if each["months"] and each["months"] < 12), None)
    if short is None:
        return None
    return f"It reported {short['months']:g} months of {short['year']}, so a whole year's tons may be higher."


def _measured(used: Sequence[Record], facility: Record | None) -> tuple[Record, list[str]]:
    ran = [each for each in used if each["heat_mmbtu"]]

    def total(field: str) -> float | None:
        return None if any(each[field] is None for each in ran) else sum(each[field] for each in ran)

    heat_mmbtu = sum(each["heat_mmbtu"] for each in ran)
    gross_mwh, so2_tons, notes = total("gross_mwh"), total("so2_tons"), []
    heat_rate = heat_mmbtu * 1000 / gross_mwh if gross_mwh and not any(each["steam_klb"] for each in ran) else None
    low, high = CREDIBLE_HEAT_RATE_BTU_PER_KWH
    if heat_rate is None or not low <= heat_rate <= high:
        why = f"Its load implies {heat_rate:,.0f} Btu/kWh" if heat_rate else "It reports steam load, or no MWh"
        notes.append(f"{why}, so no heat rate is taken from the file.")
        heat_rate = None
    annual_mmbtu = heat_mmbtu / len(used)
    keys = {
        "nox_lb_per_mmbtu": sum(each["nox_tons"] for each in ran) * LB_PER_TON / heat_mmbtu,
        "so2_lb_per_mmbtu": None if so2_tons is None else so2_tons * LB_PER_TON / heat_mmbtu,
        "heat_rate_btu_per_kwh": heat_rate,
        "annual_heat_input_mmbtu": annual_mmbtu,
    }
    size = _size(facility, heat_rate, annual_mmbtu) if facility else {}
    if "heat_input_mmbtu_per_hr" in size:
        notes.append("Its size is its maximum hourly heat input, which may overstate it, and so the capital.")
    return keys | size, notes


def _size(facility: Record, heat_rate: float | None, annual_mmbtu: float) -> Record:
    nameplate_mw, maximum = facility["nameplate_mw"], facility["max_mmbtu_per_hr"]
    if not maximum:
        return {"capacity_mw": nameplate_mw}
    if nameplate_mw and heat_rate:
        full_load = nameplate_mw * heat_rate / 1000
        if annual_mmbtu / 8760 <= full_load <= maximum * MOST_NAMEPLATE_OVER_MAXIMUM:
            return {"capacity_mw": nameplate_mw}
    return {"heat_input_mmbtu_per_hr": maximum}
