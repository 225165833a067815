"""The exports as a whole: which files and years are used, and which rows belong to each unit."""

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import polars as pl

from noxcost import InputError, Registry
from noxcost.toolkit import Problem
from noxcost_tools._library.units.files.headers import CAMPD, EPA_FIELDS
from noxcost_tools._library.units.files.numbers import Measure, read_numbers
from noxcost_tools._library.units.files.sheet import Sheet
from noxcost_tools._library.units.layouts import fuels, ids, words
from noxcost_tools._library.units.layouts.campd import doubts, size, unit
from noxcost_tools._library.units.layouts.campd.history import Boiler, History, Record, listed
from noxcost_tools._library.units.layouts.common import REMARKS, Units, non_unit_kinds, require_fields, with_text
from noxcost_tools._library.units.layouts.kinds import Kinds

_TEXT_COLUMNS = (
    "unit_id",
    "name",
    "state",
    "source_type",
    "service",
    "fuel",
    "other_fuels",
    "boiler_type",
    "_source",
    *REMARKS,
)
_NUMBER_COLUMNS = (
    "capacity_mw",
    "heat_input_mmbtu_per_hr",
    "heat_rate_btu_per_kwh",
    "nox_lb_per_mmbtu",
    "so2_lb_per_mmbtu",
    "annual_heat_input_mmbtu",
    "baseline_tons_per_yr",
)
SCHEMA = pl.Schema(
    {**dict.fromkeys(_TEXT_COLUMNS, pl.String), **dict.fromkeys(_NUMBER_COLUMNS, pl.Float64), "_row": pl.Int64}
)
NUMBERS = (
    "year",
    "hours",
    "months",
    "gross_mwh",
    "steam_klb",
    "so2_tons",
    "co2_tons",
    "nox_tons",
    "heat_mmbtu",
    "max_mmbtu_per_hr",
)
# EPA publishes by the quarter, so a unit that ran longer than three of them shows that the fourth is in.
THREE_QUARTERS_HR = 274 * 24
EXPORT_AGAIN = "Export it again from CAMPD with all its columns."
ASSUMED = (
    "CAMPD: the inlet NOx is mass over heat input, and the heat rate is heat input over gross load. The size is the "
    "nameplate of a boiler's generators, or else its maximum hourly heat input, which overstates it, often by a "
    "quarter and at times twofold. Coal has its measured SO2 rate only where nothing removes SO2. "
    "CAMPD gives no elevation."
)

Key = tuple[str, str]


class Exports(NamedTuple):
    units: list[Boiler]  # those of other kinds too
    left_out: list[Record]  # rows that belong to no unit
    notes: list[str]
    cautions: list[str]
    years: list[int]  # those costed


def read(sheets: Sequence[Sheet], registry: Registry, years: Sequence[int], kinds: Kinds) -> Exports:
    _check(sheets)
    left_out: list[Record] = []
    records = [record for sheet in sheets for record in _records(sheet, left_out, kinds)]
    emissions = [record for record in records if record["is_emissions"]]
    whole = {r["year"] for r in emissions if (r["hours"] or 0) > THREE_QUARTERS_HR or r["months"] == 12}
    used, notes, cautions = _choose_years(emissions, years, whole)
    size.add_nameplates(records)
    doubts.add_stack_mates(records)
    by_year = sorted(records, key=lambda each: each["year"])
    last_listings = {each["state"]: each["year"] for each in by_year if each["is_facility"]}
    read_fuel = fuels.reader(registry, trusted=True)
    units, repeats = [], 0
    for (plant_id, _), rows in _by_unit(records).items():
        repeats += len(rows) - len({(*_figures(each), each["programs"]) for each in rows})
        history = History(_without_repeats(rows), used, whole)
        boiler = unit.read(history, read_fuel, kinds, as_of_latest=not years)
        _remark_on_listing(boiler, history, last_listings.get(boiler.row["state"], 0))
        boiler_id = max((each["boiler_id"] for each in rows), key=lambda text: (ids.restored(text) == text, len(text)))
        boiler.row |= {"unit_id": f"{plant_id}_{boiler_id}", "name": f"{rows[0]['name'] or plant_id} {boiler_id}"}
        boiler.row |= {"_plant_id": plant_id, "_plant_name": rows[0]["name"], "_boiler_id": boiler_id}
        units.append(boiler)
    if repeats:
        cautions.append(f"{repeats:,} CAMPD rows repeat another row of the same unit and year, and were counted once.")
    return Exports(units, left_out, [ASSUMED, *notes], cautions, used)


def table(exports: Exports, other_columns: Mapping[str, pl.DataType] | None = None) -> Units:
    """The units, each with its size. `other_columns` are those that a join has added."""
    for boiler in exports.units:
        if boiler.is_measured:
            size.settle(boiler)
        if boiler.row.get("_years"):
            _finish_remarks(boiler)
    rows = [*(boiler.row for boiler in exports.units), *exports.left_out]
    return Units(pl.DataFrame(rows, schema={**(other_columns or {}), **SCHEMA}), exports.notes, exports.cautions)


def _remark_on_listing(boiler: Boiler, history: History, last_listing: int) -> None:
    """`last_listing` is the latest year for which the facility files list any unit of its state."""
    if last_listing > history.latest_first[0]["year"]:
        boiler.retirement_hint = f"It has probably retired: CAMPD no longer lists it in {last_listing}."
        boiler.doubt("retirement", boiler.retirement_hint)
    if boiler.facility and boiler.facility["year"] != history.year:
        boiler.notes.append(f"The facility file's nearest year is {boiler.facility['year']}.")


def _finish_remarks(boiler: Boiler) -> None:
    if boiler.so2_control:
        control = boiler.so2_control.replace("|", ", ").replace("<br>", ", ")[:100]
        boiler.notes.append(f"Its SO2 is measured after {control}, so is not taken for the coal's.")
    boiler.row |= {
        "_note": " ".join(boiler.notes) or None,
        "_warning": " ".join(each.text for each in boiler.doubts) or None,
    }
    boiler.row["_doubts"] = json.dumps(boiler.doubts)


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
        needed = (
            ("heat_mmbtu", "nox_tons") if _is_emissions(sheet) else () if _is_facility(sheet) else ("max_mmbtu_per_hr",)
        )
        require_fields(sheet, ("facility_id", "year", *needed), EXPORT_AGAIN)
    labels = ", ".join(sheet.label for sheet in sheets)
    if not any(map(_is_facility, sheets)):
        raise _needs_both(
            f"{labels}: emissions do not give a unit's capacity. Add the facility file (Facility Attributes in CAMPD)."
        )
    if not any(map(_is_emissions, sheets)):
        raise _needs_both(f"{labels}: a facility file gives no NOx or heat input. Add the unit-level annual emissions.")
    for field in ("unit_type", "fuel", "nox_controls"):
        if not any(field in sheet.header.places for sheet in sheets):
            require_fields(sheets[0], [field], EXPORT_AGAIN)


def _needs_both(cause: str) -> InputError:
    return InputError(Problem(cause, advice="Give both: noxcost fleet EMISSIONS FACILITY.", code="needs_both_files"))


def _records(sheet: Sheet, left_out: list[Record], kinds: Kinds) -> Iterator[Record]:
    """The sheet's rows. Those that cannot be told to belong to a unit go to `left_out`."""
    cells = with_text(read_numbers(sheet, dict.fromkeys(NUMBERS, Measure())), EPA_FIELDS[CAMPD])
    cells = cells.with_columns(
        _kind=non_unit_kinds(sheet, "boiler_id"), state=words.translated(cells["state"], words.state_code)
    )
    about = {"is_emissions": _is_emissions(sheet), "is_facility": _is_facility(sheet), "fields": sheet.header.places}
    for record in cells.iter_rows(named=True):
        record |= about | {"_source": sheet.label}
        blank = [EPA_FIELDS[CAMPD][field][0] for field in ("facility_id", "boiler_id", "year") if not record[field]]
        if record["_kind"] or blank:
            error = record["_error"] or record["_unreadable"] or f"{' and '.join(blank)} cannot be blank. Fill it in."
            kind = unit.kind_of(record["unit_type"], kinds)
            left_out.append({name: record[name] for name in ("name", "state", "_source", "_row")})
            left_out[-1] |= kind | {"_kind": record["_kind"] or kind["_kind"], "_error": error}
        else:
            facility_id = ids.plant(record["facility_id"])
            boiler_id = record["boiler_id"].removesuffix(".0")  # as pandas writes 1 in a column with blanks
            yield record | {"facility_id": facility_id, "boiler_id": boiler_id, "year": int(min(record["year"], 9999))}


def _choose_years(
    emissions: Sequence[Record], chosen: Sequence[int], whole: set[int]
) -> tuple[list[int], list[str], list[str]]:
    """The years to use, with the notes and cautions that go with them."""
    present = sorted({record["year"] for record in emissions})
    if not present:
        raise InputError("The CAMPD emissions have headers but no units. Export them again.")
    if absent := sorted(set(chosen).difference(present)):
        raise InputError(f"--year {absent[0]} is not in the emissions, which have {listed(present)}.")
    used = sorted(set(chosen)) or [present[-1] if present[-1] in whole or len(present) == 1 else present[-2]]
    note = f"Emissions of {listed(used)} are used{', averaged' if len(used) > 1 else ''}."
    if len(present) > len(used):
        partial = "" if present[-1] in whole else f" ({present[-1]} may be partial)"
        note = Problem(f"{note} The files have {listed(present)}{partial}.", advice="Choose with --year.")
    cautions = [
        f"Nothing shows that {year} is a whole year: no unit ran over {THREE_QUARTERS_HR:,} hours. If it is partial, "
        "or an ozone season, tons are too low and $/ton too high."
        for year in used
        if year not in whole
    ]
    return used, [note], cautions


def _by_unit(records: Sequence[Record]) -> dict[Key, list[Record]]:
    """Each unit's rows. 001 and 1 are one unit, unless a file lists both in one year."""
    alike: dict[Key, list[Record]] = defaultdict(list)
    for record in sorted(records, key=lambda each: not each["is_emissions"]):
        alike[record["facility_id"], ids.loose(record["boiler_id"])].append(record)
    units: dict[Key, list[Record]] = defaultdict(list)
    for key, rows in alike.items():
        listings = {(each["_source"], each["year"], each["boiler_id"]) for each in rows}
        are_several = len(listings) > len({listing[:2] for listing in listings})
        for record in rows:
            units[(key[0], record["boiler_id"]) if are_several else key].append(record)
    return units


def _without_repeats(history: Sequence[Record]) -> list[Record]:
    """Overlapping downloads list a unit and year twice. Some exports have a row for each of its programs."""
    distinct: dict[tuple[Any, ...], Record] = {}
    for record in history:
        first = distinct.setdefault(_figures(record), record)
        first["programs"] = ", ".join(dict.fromkeys(filter(None, (first["programs"], record["programs"])))) or None
    return list(distinct.values())


def _figures(record: Record) -> tuple[Any, ...]:
    fields = [field for field in EPA_FIELDS[CAMPD] if field not in ("boiler_id", "name", "programs")]
    return record["is_emissions"], record["_unreadable"], *(record[field] for field in fields)
