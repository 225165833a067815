"""The plants in EPA's files, and one plant's units as a study takes them."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from noxcost import InputError, Registry
from noxcost.toolkit import Problem, check_case, did_you_mean
from noxcost_tools._library.study.study import TO_GAS, Doubt, LeftOut, Place, Reading, StudyUnit
from noxcost_tools._library.units.boilers import GIVEN_PREFIX, NO_USE, Boilers, offer_of_kinds, place, read_boilers
from noxcost_tools._library.units.layouts import ids
from noxcost_tools._library.units.layouts.campd.history import HEAT, RATE, TONS
from noxcost_tools._library.units.layouts.joining import IN_NEEDS, NEEDS_ONLY
from noxcost_tools._library.units.layouts.needs import BY_GENERATOR, IS_STEAM, MEDIAN, RETIRING

Row = Mapping[str, Any]
MOST_PLANTS_LISTED = 10
CAMPD = "EPA's Clean Air Markets Program Data"
NEEDS = "EPA's National Electric Energy Data System (NEEDS)"
NOT_IN_CAMPD = "It is in NEEDS, but EPA's emissions data for the plant do not have it{}"
MAY_BE_RENAMED, MAY_NOT_REPORT = (
    ". It may have retired, or be one of the others under another name.",
    ". It may have retired, or not have to report.",
)
# A fault's last words are for the preparer, and why a unit is left out is told to an agency.
_ORDER = re.compile(r"(?<=\.) (Fill|Add|Correct|Keep|Write|Give|Convert) .*?\.(?= |$)")
MEDIAN_USE = "Its capacity factor is the median for its fuel, not its own: NEEDS gives none."


class Plant(NamedTuple):
    id: str  # the ORIS code
    name: str
    state: str
    county: str = ""

    def __str__(self) -> str:
        return f"{self.name} ({', '.join(filter(None, (self.state, f'id {self.id}')))})"


class PlantUnits(NamedTuple):
    """`rows` are the units' rows in the files, and `unused` the columns that are no key of a unit."""

    plant: Plant
    units: list[StudyUnit]
    left_out: list[LeftOut]
    rows: list[Row]
    unused: list[str]

    def to_dict(self) -> dict[str, Any]:
        """The tables of a study that has no scenario or option yet."""
        left_out = {"left_out": [each._asdict() for each in self.left_out]} if self.left_out else {}
        plant = self.plant
        names = {"name": plant.name, "state": plant.state, "county": plant.county, "oris_id": plant.id}
        return {
            "plant": {key: text for key, text in names.items() if text} | left_out,
            "unit": [unit.to_dict() for unit in self.units],
        }


def read_plants(paths: Sequence[Path], registry: Registry, source_types: Sequence[str] = ()) -> Boilers:
    """The units of EPA's files, for `plants` and `units_of`. With no `source_types`, the boilers."""
    return read_boilers(paths, registry, {}, (), (), source_types)


def plants(boilers: Boilers) -> list[Plant]:
    """The plants that have one of the units. A table of the user's own names none."""
    names = pl.col("_plant_name", "state", "_county").drop_nulls().first()
    rows = boilers.frame.drop_nulls("_plant_id").group_by("_plant_id", maintain_order=True).agg(names).rows()
    return [Plant(oris, name or f"Plant {oris}", state or "", county or "") for oris, name, state, county in rows]


def other_kinds_at(boilers: Boilers, plant_id: str) -> str:
    """How to bring in the plant's units of the kinds that were not asked for, if it has any."""
    return offer_of_kinds(boilers.others.filter(pl.col("_plant_id") == plant_id))


def units_of(boilers: Boilers, name_or_id: str, registry: Registry) -> PlantUnits:
    plant = _find(boilers, name_or_id)
    rows = boilers.frame.filter(pl.col("_plant_id") == plant.id).with_columns(_place=place()).to_dicts()
    names = [row["_boiler_id"] for row in rows]
    is_in_campd = not all(row.get(NEEDS_ONLY) for row in rows)
    keys = [key for key in boilers.keys if any(row[key] is not None for row in rows)]
    found = PlantUnits(plant, [], [], [], [key for key in keys if key not in registry.unit_keys])
    faults = []
    for row in rows:
        name = row["_boiler_id"] if row["_boiler_id"] and names.count(row["_boiler_id"]) == 1 else row["unit_id"]
        try:
            is_known_by_tons = row["_years"] and row.get(TONS)  # which is a baseline, though no curve can cost it
            if fault := row["_error"] or row["_skip"] or (None if is_known_by_tons else row["_unreadable"]):
                raise InputError(fault)
            if is_in_campd and row.get(NEEDS_ONLY):
                raise InputError(NOT_IN_CAMPD.format(MAY_BE_RENAMED if row[IS_STEAM] else MAY_NOT_REPORT))
            values = {key: row[key] for key in keys if key in registry.unit_keys and row[key] is not None}
            found.units.append(_unit(row, {"name": name, **values}, registry))
            found.rows.append(row)
        except InputError as error:
            faults.append(f"Unit {name}: {' '.join(problem.message for problem in error.problems)}")
            found.left_out.append(LeftOut(name, _ORDER.sub("", " ".join(problem.cause for problem in error.problems))))
    if not found.units:
        raise InputError(f"No {boilers.noun} of {plant} can be costed.", *faults)
    return found


def _find(boilers: Boilers, typed: str) -> Plant:
    """By id, by whole name, or by a part of a name."""
    if not (candidates := plants(boilers)):
        raise InputError("--plant needs NEEDS or CAMPD files, which name plants. Start from `noxcost init --study`.")
    words = _plain(typed)
    found = (
        [plant for plant in candidates if plant.id == ids.plant(typed.strip())]
        or [plant for plant in candidates if _plain(plant.name) == words]
        or [plant for plant in candidates if words and not words.isdigit() and f" {words}" in f" {_plain(plant.name)}"]
    )
    if len(found) > 1:
        listed = "; ".join(map(str, found[:MOST_PLANTS_LISTED])) + ("; and more" if found[MOST_PLANTS_LISTED:] else "")
        raise InputError(f"{len(found)} plants match {typed}: {listed}. Give the id.")
    if not found:
        hint = did_you_mean(typed.title(), [plant.name for plant in candidates], f"One is {candidates[0]}.")
        cause = f"No plant with a {boilers.noun} in the files has the name or id {typed}."
        advice = other_kinds_at(boilers, ids.plant(typed.strip()))
        raise InputError(Problem(cause, advice=advice) if advice else cause + hint)
    return found[0]


def _plain(name: str) -> str:
    return " ".join(name.casefold().replace(".", " ").split())


def _unit(row: Row, values: Mapping[str, Any], registry: Registry) -> StudyUnit:
    keys = check_case({"unit": values}, registry=registry).unit.to_dict()
    controls = [f"Combustion controls ({row['_combustion_controls']})"] if row["_combustion_controls"] else []
    controls += [row["_control"].upper()] if row["_control"] else []
    doubts = tuple(
        Doubt(
            code,
            text,
            tuple(key for key in doubted if key not in keys),
            {k: keys[k] for k in doubted if k in keys} or None,
        )
        for code, text, doubted, _ in _doubts(row)
    )
    return StudyUnit(
        name=keys["name"],
        keys=keys,
        existing_controls=tuple(controls),
        read_from=tuple(_readings(row, keys)),
        doubts=doubts,
        place=Place("unit", ""),
    )


def _readings(row: Row, keys: Mapping[str, Any]) -> Iterator[Reading]:
    """The figures that the files gave: first those of the baseline, and then those that describe the unit."""
    of_unit = ("capacity_mw", "heat_input_mmbtu_per_hr", "heat_rate_btu_per_kwh", "so2_lb_per_mmbtu")
    by_source: dict[str, tuple[str, ...]] = {NEEDS: (RATE, *of_unit)}
    if row["_years"]:
        joined = f" and {NEEDS}" if IN_NEEDS in (row["_note"] or "") else ""
        by_source = {f"{CAMPD} for {row['_years']}": (RATE, HEAT, TONS), CAMPD + joined: of_unit}
    for source, read in by_source.items():
        if as_read := {key: keys[key] for key in read if key in keys and not row.get(GIVEN_PREFIX + key)}:
            yield Reading(source, as_read)


def _doubts(row: Row) -> Iterator[Doubt]:
    if row["_doubts"]:
        yield from (Doubt(*each) for each in json.loads(row["_doubts"]))
    elif text := row["_warning"]:
        apart = [  # each with the key that settles it
            Doubt("size", BY_GENERATOR, ("capacity_mw",)),
            Doubt("retirement", RETIRING.format(row["_retirement_year"]), ("retirement_year",)),
            Doubt("unknown_use", NO_USE, ("capacity_factor_pct",)),
            *(Doubt(TO_GAS, each) for each in re.findall(r"NEEDS has it converting to gas[^.]*\.", text)),
        ]
        if others := " ".join(re.sub("|".join(re.escape(each.text) for each in apart), "", text).split()):
            yield Doubt("doubt", others)
        yield from (each for each in apart if each.text in text)
    if row.get(MEDIAN):  # once it is written in the study, it would pass for the unit's own
        yield Doubt("median_use", MEDIAN_USE, ("capacity_factor_pct",))
