"""A plant from EPA's files. Polars loads only when this is asked for."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from noxcost import InputError
from noxcost.toolkit import current_registry, require
from noxcost_tools._library.starters.case import TODAY
from noxcost_tools._library.study.reading import read_study
from noxcost_tools._web import study
from noxcost_tools._web.draft import Draft
from noxcost_tools._web.opening import with_own_names
from noxcost_tools._web.wording import WHAT_NAMES_PLANTS

if TYPE_CHECKING:
    from noxcost_tools._library.units.boilers import Boilers


class Wanted(NamedTuple):
    years: Sequence[int] = ()  # none means the latest whole one
    every_kind: bool = False  # of unit, and not only boilers


def listed(paths: Sequence[Path], wanted: Wanted) -> dict[str, Any]:
    """The plants, the years that the files have, and those that are used."""
    boilers = _read(paths, wanted)
    from noxcost_tools._library.units.layouts.words import STATE_CODES, state_code
    from noxcost_tools._library.units.plants import plants

    found, marks = sorted(plants(boilers), key=lambda plant: plant.name.casefold()), _marks(boilers)
    if not found:
        raise InputError(f"These files name no plant. {WHAT_NAMES_PLANTS}")
    states = {code: name.title() for name, code in STATE_CODES.items()}
    used = re.findall(r"\d{4}", " ".join(boilers.frame["_years"].drop_nulls().unique()))
    return {
        "plants": [
            {"id": e.id, "label": str(e), "state_name": states.get(state_code(e.state), ""), "mark": marks[e.id]}
            for e in found
        ],
        "years": _years_in(paths),
        "years_used": sorted(set(map(int, used))),
    }


def _marks(boilers: "Boilers") -> dict[str, str]:
    """By each plant's id, what to know before choosing it. A boiler is left out as in `units_of`."""
    from noxcost_tools._library.units.layouts.joining import NEEDS_ONLY

    def is_sound(row: Mapping[str, Any]) -> bool:
        is_known_by_tons = row["_years"] and row.get("baseline_tons_per_yr")
        return not (row["_error"] or row["_skip"] or (row["_unreadable"] and not is_known_by_tons))

    marks = {}
    for (plant_id,), frame in boilers.frame.partition_by("_plant_id", as_dict=True).items():
        rows = frame.to_dicts()
        rows = [row for row in rows if not row.get(NEEDS_ONLY)] or rows
        controls = {row["_control"] for row in rows if is_sound(row)}
        marks[str(plant_id)] = "SCR on every unit" if controls == {"scr"} else "" if controls else "cannot be costed"
    return marks


def _years_in(paths: Sequence[Path]) -> list[int]:
    """Those for which CAMPD's files have emissions."""
    from noxcost_tools._library.units.files.headers import CAMPD, Recogniser
    from noxcost_tools._library.units.files.numbers import Measure, read_numbers
    from noxcost_tools._library.units.files.reading import read_files

    sheets = [sheet for sheet in read_files(paths, Recogniser(current_registry())) if sheet.header.layout == CAMPD]
    emissions = (sheet for sheet in sheets if "nox_tons" in sheet.header.places)
    columns = (read_numbers(sheet, {"year": Measure()})["year"].drop_nulls().unique() for sheet in emissions)
    return sorted({int(year) for column in columns for year in column if 0 < year < 9999})


def draft_of(names: Mapping[Path, str], plant_id: str, wanted: Wanted) -> Draft:
    """`names` are those of the uploads, by their paths."""
    boilers, registry = _read(list(names), wanted), current_registry()
    from noxcost_tools._library.units.plants import units_of

    found = units_of(boilers, plant_id, registry)
    draft = study.of_study(read_study(found.to_dict() | {"scenario": TODAY}, {}, registry))
    unused = [f"These columns are not used: {', '.join(found.unused)}."] if found.unused else []
    draft.file_warnings = [with_own_names(each, names) for each in (*boilers.cautions, *unused)]
    draft.file_notes = [with_own_names(each, names) for each in (*boilers.sources, *boilers.notes)]
    return draft


def _read(paths: Sequence[Path], wanted: Wanted) -> "Boilers":
    require("polars", extra="web")
    from noxcost_tools._library.units.boilers import read_boilers

    registry = current_registry()
    return read_boilers(paths, registry, {}, (), wanted.years, list(registry.source_types) if wanted.every_kind else ())
