"""Reasons to doubt that a boiler's reported NOx is its own, or a whole year's."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from noxcost_tools._library import controls
from noxcost_tools._library.units.layouts import ids
from noxcost_tools._library.units.layouts.campd.history import HEAT, RATE, TONS, Boiler, History, Record, has_run

OZONE_SEASON_HR = 153 * 24  # May to September
_OZONE_SEASON_PROGRAMS = re.compile(r"SIPNOX|NBP|OTC|NHNOX|CAIROS|(CS|TR)NOXOS|CSOSG\w+")
_PROGRAMS_WITHOUT_NOX = ("MATS", "NSPS4T")


class OnStack(NamedTuple):
    """What sets a unit's NOx apart from that of the others on its stack."""

    boiler_id: str
    control: str | None  # scr or sncr
    fuel: str


def add_stack_mates(records: Sequence[Record]) -> None:
    """Give each row `stack_mates`: a pair, of itself and the other, for each unit that ran on one of its stacks."""
    listings: dict[tuple[str, str], list[Record]] = defaultdict(list)
    for record in records:
        record["stack_mates"] = []
        if record["is_facility"]:
            listings[_unit(record)].append(record)
    stacks: dict[tuple[object, ...], list[tuple[Record, OnStack]]] = defaultdict(list)
    for record in records:
        if record["is_emissions"] and has_run(record):
            names, fitted, fuel = (
                _in_either_file(field, record, listings[_unit(record)]) for field in ("stacks", "nox_controls", "fuel")
            )
            unit = OnStack(record["boiler_id"], controls.post_combustion(fitted), fuel)
            for stack in controls.entries(names.upper(), "[|,;]"):
                if stack and not stack.startswith(("CP", "MS")):  # a common fuel pipe; a unit's own stacks
                    stacks[record["facility_id"], record["year"], stack].append((record, unit))
    for sharing in stacks.values():
        for record, unit in sharing:
            record["stack_mates"] += [(unit, mate) for other, mate in sharing if _unit(other) != _unit(record)]


def _unit(record: Record) -> tuple[str, str]:
    return record["facility_id"], ids.loose(record["boiler_id"])


def _in_either_file(field: str, emissions: Record, listings: Sequence[Record]) -> str:
    """The facility file fills a blank from the same year, and a missing column from the nearest."""
    year = emissions["year"]
    usable = [each for each in listings if each["year"] == year or field not in emissions["fields"]]
    nearest = min(usable, key=lambda each: abs(each["year"] - year), default=emissions)
    return emissions[field] or nearest[field] or ""


def of_shared_stack(boiler: Boiler, used: Sequence[Record]) -> None:
    """One monitor may serve the stack, and its NOx is then shared out by load, whatever each unit has fitted."""
    pairs: list[tuple[OnStack, OnStack]] = [pair for record in used for pair in record["stack_mates"]]
    for unit, mate in pairs:
        if unit.control != mate.control:
            difference = f"has {mate.control.upper()}" if mate.control else f"has no {(unit.control or '').upper()}"
        elif mate.fuel and unit.fuel and _plain(mate.fuel) != _plain(unit.fuel):
            difference = f"burns {mate.fuel}"
        else:
            continue
        text = f"It shares a stack with unit {mate.boiler_id}, which {difference}, so its share of the NOx is doubtful."
        boiler.doubt("shared_stack", text, RATE if boiler.is_measured else TONS)
        return
    if mates := list(dict.fromkeys(mate.boiler_id for _, mate in pairs)):
        named = f"{'units' if mates[1:] else 'unit'} {', '.join(mates)}"
        boiler.notes.append(f"It shares a stack with {named}, so its NOx rate may be their average.")


def _plain(fuel: str) -> str:
    return fuel.lower().replace("pipeline ", "")


def of_part_year(boiler: Boiler, history: History, used: Sequence[Record]) -> None:
    for record in used:
        if reason := _why_partial(record, history):
            text = f"{reason}, so a whole year's tons may be higher, and the cost of a ton lower."
            boiler.doubt("part_year", text, HEAT if boiler.is_measured else TONS)
            return


def _why_partial(record: Record, history: History) -> str | None:
    year = record["year"]
    if record["months"]:
        return f"It reported {record['months']:g} months of {year}" if record["months"] < 12 else None
    programs = record["programs"] or history.attribute("programs") or ""
    for_nox = [each for each in re.findall(r"\w+", programs.upper()) if each not in _PROGRAMS_WITHOUT_NOX]
    is_seasonal = for_nox and all(map(_OZONE_SEASON_PROGRAMS.fullmatch, for_nox))
    if is_seasonal and has_run(record) and (record["hours"] or 0) <= OZONE_SEASON_HR:
        hours = f", and it ran {record['hours']:,.0f} hours" if record["hours"] else ""
        return f"It may report the ozone season only (its program is {programs}{hours})"
    for each in history.latest_first:
        started = re.search(rf"(?i)\(started[^()]*{year}\)", each["operating_status"] or "")
        if started or re.search(rf"\b{year}\b", each["first_operated"] or ""):
            return f"It started in {year}"
    if has_run(record) and year not in history.whole_years:
        return f"Its emissions may be for only part of {year} (no unit in the files ran over nine months of it)"
    return None
