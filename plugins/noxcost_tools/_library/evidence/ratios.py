"""Built over estimated: a methodology run on each real project."""

import functools
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from noxcost import InputError, estimate
from noxcost.toolkit import Model
from noxcost_tools._library.evidence.tables import Project, fuel_group, projects_of
from noxcost_tools._library.evidence.votes import Votes

RECENT_YEAR = 2010  # a band rests on the projects from this year on
FEWEST_PLANTS = 10  # with fewer, one plant is more than the tenth that a band leaves out on each side

# EIA gives no NOx rates, so every project is estimated at these.
INLET_LB_PER_MMBTU = {"coal": 0.35, "oil and gas": 0.15}
REMOVAL_PCT = {"scr": 85, "sncr": 25}


class Ratio(NamedTuple):
    project: Project
    value: float


class Band(NamedTuple):
    """Percentiles of built over estimated, and the projects behind them."""

    p10: float
    p50: float
    p90: float
    plants: int
    units: int
    first_year: int
    last_year: int


class Backtest(NamedTuple):
    """A band fitted on the earlier plants, and the shares of the later plants that fell in, below and above it."""

    earlier: Band
    held: float
    below: float
    above: float


class Trial(NamedTuple):
    """A methodology on the projects of one fuel group. `refusal` is why it left out the first that it did."""

    ratios: Sequence[Ratio]
    refusal: str

    @property
    def recent(self) -> list[Ratio]:
        return [each for each in self.ratios if each.project.year >= RECENT_YEAR]

    @property
    def backtest(self) -> Backtest | None:
        earlier = [each for each in self.ratios if each.project.year < RECENT_YEAR]
        if min(plants_in(earlier), plants_in(self.recent)) < FEWEST_PLANTS:
            return None
        band, later = band_of(earlier), votes_of(self.recent)
        below, above = later.share_below(band.p10), later.share_above(band.p90)
        return Backtest(band, 1 - below - above, below, above)


@functools.lru_cache(maxsize=32)  # a study asks once for each unit and option
def run_on_projects(model: Model, group: str) -> Trial:
    ratios, refusal = [], ""
    for project in projects_of(model.technology, group):
        try:
            ratios.append(Ratio(project, project.cost_usd / _estimate_usd(model, project)))
        except InputError as error:
            refusal = refusal or error.problems[0].message
    return Trial(ratios, refusal)


def plants_in(ratios: Iterable[Ratio]) -> int:
    return len({each.project.plant_id for each in ratios})


def votes_of(ratios: Iterable[Ratio]) -> Votes:
    return Votes((each.project.plant_id, each.value) for each in ratios)


def band_of(ratios: Sequence[Ratio]) -> Band:
    votes, years = votes_of(ratios), [each.project.year for each in ratios]
    p10, p50, p90 = map(votes.percentile, (10, 50, 90))
    return Band(p10, p50, p90, votes.plants, len(ratios), min(years), max(years))


def _estimate_usd(model: Model, project: Project) -> float:
    """In the dollars of the project's own year. What EIA does not say is left to the methodology's defaults."""
    unit: dict[str, Any] = {
        "fuel": project.fuel,
        "boiler_type": project.boiler_type,
        "capacity_mw": project.capacity_mw,
        "heat_rate_btu_per_kwh": project.heat_rate_btu_per_kwh or None,
        "nox_lb_per_mmbtu": INLET_LB_PER_MMBTU[fuel_group(project.fuel)],
    }
    scenario = {"dollar_year": project.year, "removal_pct": REMOVAL_PCT[project.technology]}
    capital_usd = estimate(model, unit, scenario).capital_usd
    if capital_usd <= 0:
        raise InputError("It gives no capital cost.")
    return capital_usd
