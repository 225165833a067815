"""Every methodology held against the record."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from noxcost.toolkit import Model
from noxcost_tools._library.evidence.bands import NOT_RECORDED
from noxcost_tools._library.evidence.ratios import (
    RECENT_YEAR,
    REMOVAL_PCT,
    Backtest,
    Band,
    Ratio,
    band_of,
    run_on_projects,
    votes_of,
)

RECENT_COAL, ALL_COAL, OIL_AND_GAS = f"coal since {RECENT_YEAR}", "coal, all years", "oil and gas, all years"


class Score(NamedTuple):
    """`typical_miss` is the median of the larger of cost and estimate over the smaller: 1 is exact."""

    model: Model
    sample: str
    band: Band
    typical_miss: float
    backtest: Backtest | None = None

    @property
    def spread(self) -> float:
        return self.band.p90 / self.band.p10


class Scores(NamedTuple):
    scores: Sequence[Score]
    unscored: Sequence[tuple[Model, str]]  # each with its reason


def score(models: Iterable[Model]) -> Scores:
    scores, unscored = [], []
    for model in models:
        if model.technology not in REMOVAL_PCT:
            unscored.append((model, NOT_RECORDED))
            continue
        coal, oil_and_gas = run_on_projects(model, "coal"), run_on_projects(model, "oil and gas")
        if coal.recent:
            scores.append(_score(model, RECENT_COAL, coal.recent)._replace(backtest=coal.backtest))
        if coal.ratios:
            scores.append(_score(model, ALL_COAL, coal.ratios))
        if oil_and_gas.ratios:
            scores.append(_score(model, OIL_AND_GAS, oil_and_gas.ratios))
        if not (coal.ratios or oil_and_gas.ratios):
            unscored.append((model, "It can cost none of the projects. " + coal.refusal))
    return Scores(scores, unscored)


def _score(model: Model, sample: str, ratios: Sequence[Ratio]) -> Score:
    misses = votes_of(Ratio(each.project, max(each.value, 1 / each.value)) for each in ratios)
    return Score(model, sample, band_of(ratios), misses.percentile(50))
