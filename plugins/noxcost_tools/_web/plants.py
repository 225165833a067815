"""A plant from EPA's files, as `noxcost fleet --plant` starts it. Polars loads only when this is asked for."""

import tomllib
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
    from noxcost_tools._commands.fleet.costing import Fleet


def listed(paths: Sequence[Path]) -> list[dict[str, str]]:
    fleet = _read(paths)
    from noxcost_tools._commands.fleet.plant_study import plants

    found = sorted(plants(fleet), key=lambda plant: plant.name.casefold())
    if not found:
        raise InputError(f"These files name no plant. {WHAT_NAMES_PLANTS}")
    return [{"id": plant.id, "label": str(plant)} for plant in found]


def draft_of(names: Mapping[Path, str], plant_id: str) -> Draft:
    """`names` are those of the uploads, by their paths."""
    fleet = _read(list(names))
    from noxcost_tools._commands.fleet.plant_study import study_text

    plant = study_text(fleet, plant_id)
    draft = study.of_study(read_study(tomllib.loads(plant.toml), {}, current_registry()))
    warnings = [*fleet.boilers.cautions, *plant.omissions]  # its doubts stand with their units
    draft.file_warnings = [with_own_names(each, names) for each in warnings]
    draft.file_notes = [with_own_names(each, names) for each in (*fleet.boilers.sources, *fleet.boilers.notes)]
    return draft


def _read(paths: Sequence[Path]) -> "Fleet":
    require("polars", extra="web")
    from noxcost_tools._commands.fleet.request import read_fleet

    return read_fleet(
        paths,
        TODAY,
        {},
        methodologies=(),
        include_on_request=False,
        as_published=False,
        states=(),
        years=(),
        registry=current_registry(),
        goal=None,
    )
