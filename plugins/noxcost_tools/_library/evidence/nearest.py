"""The real retrofits most like a unit, in the dollars of its estimate."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from noxcost import ResultRecord
from noxcost_tools._library.evidence import recosting
from noxcost_tools._library.evidence.ratios import RECENT_YEAR
from noxcost_tools._library.evidence.tables import Project, fuel_group, projects_of

MOST_NAMED = 10
LIKE_SIZE = 1.5  # the larger of two boilers over the smaller


class Built(NamedTuple):
    project: Project
    usd_per_kw: float
    is_repeated: bool  # the plant gives the same cost for another unit, so it may be a total


class Retrofits(NamedTuple):
    """All the projects of a technology and fuel group, and the nearest of them, one to a plant."""

    technology: str
    fuel_group: str
    built: Sequence[Built]
    nearest: Sequence[Built]


def retrofits_like(result: ResultRecord, escalation: Mapping[int, float]) -> Retrofits:
    technology, group = result.model.technology, fuel_group(result.unit["fuel"])
    projects = projects_of(technology, group)
    times_given = Counter((each.plant_id, each.cost_usd) for each in projects)
    built = [
        Built(
            project=each,
            usd_per_kw=each.cost_usd * escalation[each.year] / each.capacity_mw / 1000,
            is_repeated=times_given[each.plant_id, each.cost_usd] > 1,
        )
        for each in projects
    ]
    return Retrofits(technology, group, built, nearest(built, recosting.value(result, "capacity_mw")))


def nearest(built: Sequence[Built], capacity_mw: float) -> list[Built]:
    """Recent projects of like size first, then any others by size; of a plant's equals, the latest."""

    def distance(each: Built) -> tuple[bool, float, int]:
        project = each.project
        size_ratio = max(project.capacity_mw / capacity_mw, capacity_mw / project.capacity_mw)
        is_preferred = size_ratio <= LIKE_SIZE and project.year >= RECENT_YEAR
        return not is_preferred, size_ratio, -project.year

    by_plant: dict[int, Built] = {}
    for each in sorted(built, key=distance):
        by_plant.setdefault(each.project.plant_id, each)
    return list(by_plant.values())[:MOST_NAMED]
