"""CAMPD and AMPD: a year's emissions of each unit, joined with the facility file."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from noxcost import InputError, Registry
from noxcost_tools._fleet.files.headers import CAMPD, EPA_FIELDS
from noxcost_tools._fleet.files.numbers import Measure, read_numbers
from noxcost_tools._fleet.files.sheet import Sheet
from noxcost_tools._fleet.layouts import campd_unit, words
from noxcost_tools._fleet.layouts.campd_unit import Record
from noxcost_tools._fleet.layouts.common import Units, furniture, require_fields, with_text

NUMBERS = (
    "year",
    "hours",
    "months",
    "gross_mwh",
    "steam_klb",
    "so2_tons",
    "nox_tons",
    "heat_mmbtu",
    "max_mmbtu_per_hr",
)
# EPA publishes by the quarter, so a unit that ran longer than three of them shows that the fourth is in.
THREE_QUARTERS_HR = 274 * 24
MONTHS = {name: number for number, name in enumerate(re.findall("...", "janfebmaraprmayjunjulaugsepoctnovdec"), 1)}
EXPORT_AGAIN = "Export it again from CAMPD with all its columns."
ASSUMED = (
    "CAMPD: the inlet NOx is mass over heat input, and the heat rate is heat input over gross load. The size is the "
    "nameplate of a boiler's own generators, or else its maximum hourly heat input, which overstates it, often by a "
    "quarter and at times twofold. Coal has its measured SO2 rate only where nothing removes SO2. "
    "CAMPD gives no elevation."
)

Key = tuple[str, str]


def read(sheets: Sequence[Sheet], registry: Registry, years: Sequence[int]) -> Units:
    _check(sheets)
    left_out: list[Record] = []
    records = [record for sheet in sheets for record in _records(sheet, left_out)]
    emissions = [record for record in records if record["is_emissions"]]
    used, notes, cautions = _choose_years(emissions, years)
    _add_nameplates(records)
    fuel = words.fuel_reader(registry, trusted=True)
    units, repeats = [], 0
    for (facility_id, _), history in _by_unit(records).items():
        distinct = _without_repeats(history)
        repeats += len(history) - len(distinct)
        boiler_id = max((each["boiler_id"] for each in history), key=lambda text: (_restored(text) == text, len(text)))
        unit = campd_unit.unit(distinct, used, fuel, as_of_latest=not years)
        name = f"{history[0]['name'] or facility_id} {boiler_id}"
        units.append({**unit, "unit_id": f"{facility_id}_{boiler_id}", "name": name})
    if repeats:
        cautions.append(f"{repeats:,} CAMPD rows repeat another row of the same unit and year, and were counted once.")
    return Units(pl.DataFrame([*units, *left_out], schema=campd_unit.SCHEMA), [ASSUMED, *notes], cautions)


def _is_emissions(sheet: Sheet) -> bool:
    return not sheet.header.places.keys().isdisjoint(("heat_mmbtu", "nox_tons", "gross_mwh"))


def _is_facility(sheet: Sheet) -> bool:
    return not sheet.header.places.keys().isdisjoint(("max_mmbtu_per_hr", "generators"))


def _check(sheets: Sequence[Sheet]) -> None:
    for sheet in sheets:
        if "boiler_id" not in sheet.header.places:
            raise InputError(
                f"{sheet.label}: it has no units (no Unit ID column): it is a facility-level export, or coarser, and "
                "controls are costed by the boiler. In CAMPD, export annual emissions with no aggregation (unit level)."
            )
        if "period" in sheet.header.places and _is_emissions(sheet):
            raise InputError(
                f"{sheet.label}: it has a row for each {sheet.header.title('period')}, and costs need whole years. "
                "In CAMPD, export annual emissions."
            )
        needed = (
            ("heat_mmbtu", "nox_tons") if _is_emissions(sheet) else () if _is_facility(sheet) else ("max_mmbtu_per_hr",)
        )
        require_fields(sheet, ("facility_id", "year", *needed), EXPORT_AGAIN)
    labels = ", ".join(sheet.label for sheet in sheets)
    if not any(map(_is_facility, sheets)):
        raise InputError(
            f"{labels}: emissions do not give a unit's capacity. Add the facility file (Facility Attributes in CAMPD): "
            "noxcost fleet EMISSIONS FACILITY."
        )
    if not any(map(_is_emissions, sheets)):
        raise InputError(
            f"{labels}: a facility file gives no NOx or heat input. Add the unit-level annual emissions: "
            "noxcost fleet EMISSIONS FACILITY."
        )
    for field in ("unit_type", "fuel", "nox_controls"):
        if not any(field in sheet.header.places for sheet in sheets):
            require_fields(sheets[0], [field], EXPORT_AGAIN)


def _records(sheet: Sheet, left_out: list[Record]) -> Iterator[Record]:
    """The sheet's rows. Those that cannot be told to belong to a unit go to `left_out`."""
    cells = with_text(read_numbers(sheet, dict.fromkeys(NUMBERS, Measure())), EPA_FIELDS[CAMPD])
    cells = cells.with_columns(
        _kind=furniture(sheet, "boiler_id"), state=words.translated(cells["state"], words.state_code)
    )
    about = {"is_emissions": _is_emissions(sheet), "is_facility": _is_facility(sheet), "fields": sheet.header.places}
    for record in cells.iter_rows(named=True):
        record |= about | {"_source": sheet.label}
        blank = [EPA_FIELDS[CAMPD][field][0] for field in ("facility_id", "boiler_id", "year") if not record[field]]
        if record["_kind"] or blank:
            error = record["_error"] or record["_unreadable"] or f"{' and '.join(blank)} cannot be blank. Fill it in."
            kind = record["_kind"] or campd_unit.other_kind(record["unit_type"])
            left_out.append({name: record[name] for name in ("name", "state", "_source", "_row")})
            left_out[-1] |= {"_kind": kind, "_error": error}
        else:
            facility_id = re.sub(r"^0+(?=\d)|\.0+$|[, ]", "", record["facility_id"])
            yield record | {"facility_id": facility_id, "year": int(min(record["year"], 9999))}


def _choose_years(emissions: Sequence[Record], chosen: Sequence[int]) -> tuple[list[int], list[str], list[str]]:
    """The years to use, with the notes and cautions that go with them."""
    present = sorted({record["year"] for record in emissions})
    if not present:
        raise InputError("The CAMPD emissions have headers but no units. Export them again.")
    if absent := sorted(set(chosen).difference(present)):
        raise InputError(f"--year {absent[0]} is not in the emissions, which have {_listed(present)}.")
    whole = {r["year"] for r in emissions if (r["hours"] or 0) > THREE_QUARTERS_HR or r["months"] == 12}
    used = sorted(set(chosen)) or [present[-1] if present[-1] in whole or len(present) == 1 else present[-2]]
    note = f"Emissions of {_listed(used)} are used{', averaged' if len(used) > 1 else ''}."
    if len(present) > len(used):
        partial = "" if present[-1] in whole else f" ({present[-1]} may be partial)"
        note += f" The files have {_listed(present)}{partial}; choose with --year."
    cautions = [
        f"Nothing shows that {year} is a whole year: no unit ran over {THREE_QUARTERS_HR:,} hours. If it is partial, "
        "or an ozone season, tons are too low and $/ton too high."
        for year in used
        if year not in whole
    ]
    return used, [note], cautions


def _listed(years: Sequence[int]) -> str:
    return ", ".join(map(str, years))


def _restored(boiler_id: str) -> str:
    """Excel takes the id 3-1 for the first of March, and other tools write 1 as 1.0."""
    if (found := re.fullmatch(r"(\d\d?)-([a-z]{3})", boiler_id.lower())) and found[2] in MONTHS:
        return f"{MONTHS[found[2]]}-{int(found[1])}"
    if found := re.fullmatch(r"\d{4}-(\d\d)-(\d\d)(T.*)?", boiler_id):
        return f"{int(found[1])}-{int(found[2])}"
    return boiler_id.removesuffix(".0")


def _by_unit(records: Sequence[Record]) -> dict[Key, list[Record]]:
    """Each unit's rows. 001 and 1 are one unit, unless a file lists both in one year."""
    alike: dict[Key, list[Record]] = defaultdict(list)
    for record in sorted(records, key=lambda each: not each["is_emissions"]):
        loose = re.sub(r"(^|-)0+(?=\d)", r"\1", _restored(record["boiler_id"])).upper()
        alike[record["facility_id"], loose].append(record)
    units: dict[Key, list[Record]] = defaultdict(list)
    for key, rows in alike.items():
        listings = {(each["_source"], each["year"], each["boiler_id"]) for each in rows}
        are_several = len(listings) > len({listing[:2] for listing in listings})
        for record in rows:
            units[(key[0], record["boiler_id"]) if are_several else key].append(record)
    return units


def _without_repeats(history: Sequence[Record]) -> list[Record]:
    """Overlapping downloads list a unit and year twice, with the same figures."""
    fields = [field for field in EPA_FIELDS[CAMPD] if field not in ("boiler_id", "name")]
    distinct: dict[tuple[Any, ...], Record] = {}
    for record in history:
        distinct.setdefault((record["is_emissions"], record["_unreadable"], *(record[f] for f in fields)), record)
    return list(distinct.values())


def _add_nameplates(records: Sequence[Record]) -> None:
    """Give each record `nameplate_mw`: that of its generators, unless another unit feeds one of them too."""
    ratings = [dict(re.findall(r"([^\s,|(][^,|(]{0,30})\((\d+\.?\d*)\)", each["generators"] or "")) for each in records]
    feeds = {
        (r["_source"], r["facility_id"], r["year"], name.strip(), r["boiler_id"])
        for r, own in zip(records, ratings, strict=True)
        for name in own
    }
    feeders = Counter(feed[:-1] for feed in feeds)
    for record, own in zip(records, ratings, strict=True):
        place = (record["_source"], record["facility_id"], record["year"])
        all_rated = len(own) == len(re.split("[,|]", record["generators"] or ""))
        is_alone = all_rated and all(feeders[*place, name.strip()] == 1 for name in own)
        record["nameplate_mw"] = sum(map(float, own.values())) if is_alone else None
