"""One plant of EPA's files as a study, for `noxcost analyze`."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import polars as pl
import tomli_w

from noxcost import InputError
from noxcost.toolkit import UNIT_KEYS, did_you_mean, printable
from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._commands.fleet.request import overridden
from noxcost_tools._library.starters.study import ABOUT_OPTIONS, INTRODUCTION, OPTIONS, as_comment, scenario_text
from noxcost_tools._library.units.boilers import place
from noxcost_tools._library.units.layouts import ids
from noxcost_tools._library.units.layouts.needs import MEDIAN_CAPACITY_FACTOR_PCT

MOST_PLANTS_LISTED = 10
NEEDS_BASELINE = "from EPA's National Electric Energy Data System (NEEDS)"


class Plant(NamedTuple):
    id: str  # the ORIS code
    name: str
    state: str

    def __str__(self) -> str:
        return f"{self.name} ({', '.join(filter(None, (self.state, f'id {self.id}')))})"


class StudyText(NamedTuple):
    toml: str
    omissions: list[str]  # what the files have and the study lacks
    doubts: list[str]  # which are also among the units' notes


def plants(fleet: Fleet) -> list[Plant]:
    """The plants that have a boiler in the files. A table of the user's own names none."""
    frame = fleet.boilers.frame.drop_nulls("_plant_id").unique("_plant_id", keep="first", maintain_order=True)
    rows = frame.select("_plant_id", "_plant_name", "state").rows()
    return [Plant(plant_id, name or f"Plant {plant_id}", state or "") for plant_id, name, state in rows]


def study_text(fleet: Fleet, name_or_id: str) -> StudyText:
    """A study of the plant's boilers, with no options yet."""
    plant = _find(plants(fleet), name_or_id)
    rows = fleet.boilers.frame.filter(pl.col("_plant_id") == plant.id).with_columns(_place=place()).to_dicts()
    names = [row["_boiler_id"] for row in rows]
    units, omissions, doubts = [], [], []
    names_by_years: dict[str | None, list[str]] = {}
    for row in rows:
        name = row["_boiler_id"] if row["_boiler_id"] and names.count(row["_boiler_id"]) == 1 else row["unit_id"]
        try:
            units.append(_unit_text(fleet, row, name))
        except InputError as error:
            omissions.append(f"Unit {name} is left out: {' '.join(problem.message for problem in error.problems)}")
            continue
        names_by_years.setdefault(row["_years"], []).append(name)
        doubts += [f"Unit {name}: {doubt}" for doubt in _doubts(row)]
    if not units:
        raise InputError(f"No boiler of {plant} can be costed.", *omissions)
    if unused := [key for key in fleet.keys if key not in UNIT_KEYS and any(row[key] is not None for row in rows)]:
        omissions.append(f"These columns are not in the study: {', '.join(unused)}. Give them in its options.")
    text = [
        INTRODUCTION + _comments([f"{plant}.", *fleet.boilers.sources, *fleet.boilers.notes, *omissions, *doubts]),
        tomli_w.dumps({"plant": {"name": plant.name, "notes": _baseline_sources(names_by_years)}}),
        *units,
        scenario_text(fleet.scenario),
        ABOUT_OPTIONS + as_comment(OPTIONS),
    ]
    return StudyText("\n".join(text), omissions, doubts)


def _baseline_sources(names_by_years: Mapping[str | None, list[str]]) -> list[str]:
    """A filing must say where its baseline is from."""
    notes = []
    for years, names in names_by_years.items():
        whose = f" of unit{'s' * (len(names) > 1)} {', '.join(names)}" if len(names_by_years) > 1 else ""
        campd = f"as reported to EPA's Clean Air Markets Program Data for {years}"
        notes.append(f"The baseline{whose} is {campd if years else NEEDS_BASELINE}.")
    return notes


def _find(candidates: list[Plant], typed: str) -> Plant:
    """By id, by whole name, or by a part of a name."""
    if not candidates:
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
        raise InputError(f"No plant with a boiler in the files has the name or id {typed}.{hint}")
    return found[0]


def _plain(name: str) -> str:
    return " ".join(name.casefold().replace(".", " ").split())


def _unit_text(fleet: Fleet, row: Mapping[str, Any], name: str) -> str:
    if fault := row["_error"] or row["_unreadable"] or row["_skip"]:
        raise InputError(fault)
    values = {key: row[key] for key in fleet.keys if key in UNIT_KEYS and row[key] is not None}
    unit = overridden({}, {**values, "name": name}, fleet.registry).unit.to_dict()
    controls = []
    if row["_combustion_controls"]:
        controls.append(f"Combustion controls ({row['_combustion_controls']})")
    if row["_control"]:
        controls.append(row["_control"].upper())
    if controls:
        unit["existing_controls"] = controls
    if doubts := _doubts(row):
        unit["notes"] = doubts  # so that they reach the filing, unless the user settles them
    text = _comments([f"From {row['_place']}.", row["_note"]]) + f"[[unit]]\n{tomli_w.dumps(unit)}"
    if row["_retirement_year"]:
        text += f"# retirement_year = {row['_retirement_year']}    # from the files; use it only if enforceable\n"
    return text


def _doubts(row: Mapping[str, Any]) -> list[str]:
    doubts = [row["_warning"]] if row["_warning"] else []
    # Once it is written in the study, an assumed figure would pass for the unit's own.
    if row.get("capacity_factor_pct") in MEDIAN_CAPACITY_FACTOR_PCT.values():
        doubts.append("The capacity factor is the median for its fuel, not this unit's own: NEEDS gives none.")
    return doubts


def _comments(remarks: Iterable[str | None]) -> str:
    wrapped = (
        textwrap.fill(printable(remark), 100, initial_indent="# ", subsequent_indent="#   ")
        for remark in remarks
        if remark
    )
    return "".join(f"{each}\n" for each in wrapped)
