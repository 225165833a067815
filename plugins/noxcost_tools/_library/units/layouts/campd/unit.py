"""One unit's rows in CAMPD's files, as the keys of a case."""

import re
from collections.abc import Callable, Sequence

from noxcost_tools._library import controls
from noxcost_tools._library.units.layouts import words
from noxcost_tools._library.units.layouts.campd import doubts, fuel, standing
from noxcost_tools._library.units.layouts.campd.history import (
    LB_PER_TON,
    TONS,
    Boiler,
    History,
    Record,
    has_run,
    listed,
    place,
)
from noxcost_tools._library.units.layouts.fuels import Fuels
from noxcost_tools._library.units.layouts.kinds import BOILER, Kinds

# Outside this, the load is not the boiler's own, or most of the fuel went on starting up.
CREDIBLE_HEAT_RATE_BTU_PER_KWH = (7_000, 20_000)
LEAST_COMBINED_CYCLE_BTU_PER_KWH = 5_500
UTILITIES = ("electric utility", "cogeneration", "small power producer")
INDUSTRIES = (
    *("industrial boiler", "industrial turbine", "institutional"),
    *("iron & steel", "petroleum refinery", "pulp & paper mill"),
)
UNTYPED = "no unit type or emissions"
NO_HEAT = "It reports no heat input, so it is known by its tons alone."


def kind_of(unit_type: str | None, kinds: Kinds) -> Record:
    """A unit's source type and, if that is not asked for, the kind under which it is counted."""
    kind = _current(unit_type)
    source_type = kinds.of_unit_type(kind) if kind else BOILER
    counted_as = BOILER if source_type == BOILER else kind
    return {"source_type": source_type, "_kind": None if source_type in kinds.from_epa else counted_as}


def _current(unit_type: str | None) -> str:
    return next(filter(None, controls.entries(unit_type or "")), None) or (unit_type or "").partition("(")[0].strip()


def read(history: History, read_fuel: Callable[[str], Fuels], kinds: Kinds, *, as_of_latest: bool) -> Boiler:
    """With `as_of_latest`, a control or a retirement that came after the years used counts too."""
    unit_type, category, source = history.attribute("unit_type"), history.attribute("category"), history.sources[0]
    row = {"state": history.attribute("state"), "_source": source["_source"], "_row": source["_row"]}
    boiler = Boiler(row, facility=history.facility[0] if history.facility else None)
    row |= kind_of(unit_type, kinds) if unit_type or history.emissions else {"_kind": UNTYPED}
    if row["_kind"]:
        return boiler
    row["_county"] = history.attribute("county")
    if not boiler.is_boiler:
        boiler.notes.append(f'Its unit type is "{_current(unit_type)[:60]}".')
        boiler.is_combined_cycle = bool(re.search("(?i)combined", _current(unit_type)))
    boiler.is_cogenerator = (category or "").lower() == "cogeneration"
    nearest = [each for each in history.facility if each["year"] == history.facility[0]["year"]]
    records = [*history.used, *(each for each in nearest if each not in history.used)]
    untyped = None if unit_type else "Unit Type is blank. Fill it in."
    row |= {
        "boiler_type": words.boiler_type(_current(unit_type)) if boiler.is_boiler else None,
        "service": None if not category else "utility" if category.lower() in UTILITIES else "industrial",
        "_error": _conflict(records) or _faults(records, "_error") or untyped,
        "_unreadable": _faults(records, "_unreadable"),
    }
    if category and category.lower() not in (*UTILITIES, *INDUSTRIES):
        boiler.notes.append(f'Its source category, "{category[:60]}", is taken for an industry.')
    used = fuel.settle(boiler, history, read_fuel)
    standing.settle_controls(boiler, history, used, as_of_latest=as_of_latest)
    retired = standing.settle_status(boiler, history, as_of_latest=as_of_latest)
    row["_skip"] = row.get("_skip") or _absence(history) or retired or _idleness(history)
    if row["_skip"] or row["_unreadable"]:
        return boiler
    boiler.gap = _gap(used)
    if boiler.gap and (tons := _total(used, "nox_tons")) > 0:
        row[TONS] = tons / len(used)
    settle_gap(boiler)
    if boiler.gap and TONS not in row:
        return boiler
    row["_years"] = listed([each["year"] for each in used])
    if boiler.gap:
        boiler.notes.append(NO_HEAT)
    else:
        _measure(boiler, used)
        _measure_so2(boiler, history, used)
    doubts.of_shared_stack(boiler, used)
    doubts.of_part_year(boiler, history, used)
    if len(history.used) < len(history.years):
        boiler.notes.append(f"It has emissions for {listed([each['year'] for each in history.used])} only.")
    return boiler


def settle_gap(boiler: Boiler) -> None:
    """The published methods need a rate. A unit that they do not cover needs only its tons."""
    if boiler.gap and boiler.has_defaults:
        boiler.row["_unreadable"] = boiler.gap
    elif boiler.gap and TONS not in boiler.row:
        boiler.row["_skip"] = boiler.gap


def _conflict(records: Sequence[Record]) -> str | None:
    seen: dict[tuple[bool, int], Record] = {}
    for record in records:
        if (first := seen.setdefault((record["is_emissions"], record["year"]), record)) is not record:
            return f"It is duplicated: {place(first)} and {place(record)} differ for {record['year']}. Keep one."
    return None


def _faults(records: Sequence[Record], remark: str) -> str | None:
    faults = [r[remark] if r is records[0] else f"In {place(r)}: {r[remark]}" for r in records if r[remark]]
    return " ".join(faults) or None


def _absence(history: History) -> str | None:
    if not history.emissions:
        return "It is in the facility file, but has no row in the emissions."
    if not history.used:
        latest = history.emissions[0]["year"]
        return f"It has no emissions for {listed(history.years)}; its latest are for {latest}."
    return None


def _idleness(history: History) -> str | None:
    if any(has_run(each) or each["_unreadable"] for each in history.used):
        return None
    return f"It did not run in {listed(history.years)}."


def _gap(used: Sequence[Record]) -> str | None:
    """A blank is not zero, unless the unit stood still that year."""
    for record in filter(has_run, used):
        if (record["heat_mmbtu"] or 0) <= 0:
            return f"It ran in {record['year']}, but reports no heat input, so its NOx rate is unknown."
        if record["nox_tons"] is None:
            return f"It ran in {record['year']}, but its NOx mass is blank, so its NOx rate is unknown."
    if not _total(used, "nox_tons"):
        return "It ran, but its NOx mass is 0, so there is nothing to remove."
    return None


def _total(used: Sequence[Record], field: str) -> float:
    """The sum over the years in which it ran; 0 if one of them is blank."""
    values = [each[field] for each in used if has_run(each)]
    return 0 if None in values else sum(values)


def _measure(boiler: Boiler, used: Sequence[Record]) -> None:
    heat_mmbtu, gross_mwh = _total(used, "heat_mmbtu"), _total(used, "gross_mwh")
    heat_rate = heat_mmbtu * 1000 / gross_mwh if gross_mwh and not any(each["steam_klb"] for each in used) else None
    low, high = CREDIBLE_HEAT_RATE_BTU_PER_KWH
    low = LEAST_COMBINED_CYCLE_BTU_PER_KWH if boiler.is_combined_cycle else low
    if heat_rate is None:
        boiler.why_no_heat_rate = "It reports steam load, or no MWh"
    elif not low <= heat_rate <= high:
        boiler.why_no_heat_rate, heat_rate = f"Its load implies {heat_rate:,.0f} Btu/kWh", None
    boiler.hours_per_yr = _total(used, "hours") / len(used)
    boiler.row |= {
        "nox_lb_per_mmbtu": _total(used, "nox_tons") * LB_PER_TON / heat_mmbtu,
        "heat_rate_btu_per_kwh": heat_rate,
        "annual_heat_input_mmbtu": heat_mmbtu / len(used),
    }


def _measure_so2(boiler: Boiler, history: History, used: Sequence[Record]) -> None:
    """What leaves the stack is the coal's SO2 only where nothing removes any."""
    if boiler.row.get("fuel") not in words.COALS:
        return
    records = [each for each in used if "so2_controls" in each["fields"]] or history.facility[:1]
    # A scrubber of a later year does not touch what was measured.
    records += [each for each in history.facility[:1] if each["year"] <= history.year]
    boiler.so2_control = next((each["so2_controls"] for each in records if each["so2_controls"]), None)
    if not boiler.so2_control and boiler.row["boiler_type"] == "fluidized_bed":
        boiler.so2_control = "a fluidized bed"
    is_known = any("so2_controls" in each["fields"] for each in records)
    if is_known and not boiler.so2_control and all(each["so2_tons"] is not None for each in filter(has_run, used)):
        rate = _total(used, "so2_tons") * LB_PER_TON / _total(used, "heat_mmbtu")
        if rate >= words.LEAST_COAL_SO2_LB_PER_MMBTU:
            boiler.row["so2_lb_per_mmbtu"] = rate
        else:
            boiler.notes.append(f"Its measured SO2, {rate:.2g} lb/MMBtu, {words.TOO_LITTLE_SO2}")
