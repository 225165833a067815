"""A plant from EPA's files. Polars loads only when this is asked for."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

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


def listed(paths: Sequence[Path]) -> list[dict[str, str]]:
    boilers = _read(paths)
    from noxcost_tools._library.units.plants import plants

    found = sorted(plants(boilers), key=lambda plant: plant.name.casefold())
    if not found:
        raise InputError(f"These files name no plant. {WHAT_NAMES_PLANTS}")
    return [{"id": plant.id, "label": str(plant)} for plant in found]


def draft_of(names: Mapping[Path, str], plant_id: str) -> Draft:
    """`names` are those of the uploads, by their paths."""
    boilers, registry = _read(list(names)), current_registry()
    from noxcost_tools._library.units.plants import units_of

    found = units_of(boilers, plant_id, registry)
    draft = study.of_study(read_study(found.to_dict() | {"scenario": TODAY}, {}, registry))
    unused = [f"These columns are not used: {', '.join(found.unused)}."] if found.unused else []
    draft.file_warnings = [with_own_names(each, names) for each in (*boilers.cautions, *unused)]
    draft.file_notes = [with_own_names(each, names) for each in (*boilers.sources, *boilers.notes)]
    return draft


def _read(paths: Sequence[Path]) -> "Boilers":
    require("polars", extra="web")
    from noxcost_tools._library.units.boilers import read_boilers

    return read_boilers(paths, current_registry(), {}, states=(), years=())
