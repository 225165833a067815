"""Reasons to doubt that a boiler's reported NOx is its own, or a whole year's."""

import re
from collections import defaultdict
from collections.abc import Sequence

from noxcost_tools._fleet.layouts import controls, ids, words
from noxcost_tools._fleet.layouts.campd.history import Boiler, History, Record, has_run

OZONE_SEASON_HR = 153 * 24  # May to September
_OZONE_SEASON_PROGRAMS = re.compile(r"SIPNOX|NBP|OTC|NHNOX|CAIROS|(CS|TR)NOXOS|CSOSG\w+")
_PROGRAMS_WITHOUT_NOX = ("MATS", "NSPS4T")


def add_stack_mates(records: Sequence[Record]) -> None:
    """Give each row of emissions `stack_mates`: the rows of the other units that ran on one of its stacks."""
    in_facility_file = {_unit(each): each for each in records if each["is_facility"]}
    stacks: dict[tuple[object, ...], list[Record]] = defaultdict(list)
    for record in records:
        record["stack_mates"] = []
        if record["is_emissions"] and has_run(record):
            listing = record if "stacks" in record["fields"] else in_facility_file.get(_unit(record), record)
            for stack in words.entries(listing["stacks"] or "", "[|,;]"):
                if stack and not stack.upper().startswith(("CP", "MS")):  # a common fuel pipe; a unit's own stacks
                    stacks[record["facility_id"], record["year"], stack.upper()].append(record)
    for sharing in stacks.values():
        for record in sharing:
            record["stack_mates"] += [each for each in sharing if _unit(each) != _unit(record)]


def _unit(record: Record) -> tuple[str, str]:
    return record["facility_id"], ids.loose(record["boiler_id"])


def of_shared_stack(boiler: Boiler, used: Sequence[Record]) -> None:
    """One monitor may serve the stack, and its NOx is then shared out by load, whatever each unit has fitted."""
    pairs = [(record, mate) for record in used for mate in record["stack_mates"]]
    for record, mate in pairs:
        own, other = (controls.post_combustion(each["nox_controls"] or "") for each in (record, mate))
        if own != other:
            difference = f"has {other.upper()}" if other else f"has no {(own or '').upper()}"
        elif mate["fuel"] and record["fuel"] and _fuel(mate) != _fuel(record):
            difference = f"burns {mate['fuel']}"
        else:
            continue
        boiler.warnings.append(
            f"It shares a stack with unit {mate['boiler_id']}, which {difference}, so its share of the NOx is doubtful."
        )
        return
    if pairs:
        mates = ", ".join(dict.fromkeys(mate["boiler_id"] for _, mate in pairs))
        boiler.notes.append(f"It shares a stack with unit {mates}, so its NOx rate may be their average.")


def _fuel(record: Record) -> str:
    return str(record["fuel"]).lower().replace("pipeline ", "")


def of_part_year(boiler: Boiler, history: History, used: Sequence[Record]) -> None:
    for record in used:
        if reason := _why_partial(record, history):
            boiler.warnings.append(f"{reason}, so a whole year's tons may be higher.")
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
        return f"It may report the ozone season only (its programme is {programs}{hours})"
    for each in history.latest_first:
        started = re.search(rf"(?i)\(started[^()]*{year}\)", each["operating_status"] or "")
        if started or re.search(rf"\b{year}\b", each["first_operated"] or ""):
            return f"It started in {year}"
    return None
