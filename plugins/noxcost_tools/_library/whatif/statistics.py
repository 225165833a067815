"""The statistics of one methodology's results over many draws."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from noxcost_tools._library.whatif.base_case import Floats
from noxcost_tools._library.whatif.distributions import Distribution

PERCENTILES = (5, 50, 95)
Z_95 = 1.959964
MOST_BINS = 100


class Driver(NamedTuple):
    input: str
    distribution: str
    parameters: Mapping[str, float]
    share_of_variance: float  # what the input explains alone, 0 to 1
    correlation: float


@attrs.frozen(kw_only=True)
class Outcome:
    """Figures are over the draws that no rule rejected; probabilities run from 0 to 1."""

    methodology: str
    base: float
    rejected: int
    mean: float
    sd: float
    percentiles: Mapping[str, float]
    probability_below_threshold: float | None
    probability_standard_error: float | None
    probability_interval: tuple[float, float] | None  # 95 %
    probability_lowest: float | None  # of the methodologies, draw by draw
    drivers: tuple[Driver, ...] = attrs.field(repr=False)
    sample: Floats = attrs.field(repr=False, eq=False)  # each draw's result, or NaN

    def to_dict(self) -> dict[str, Any]:
        fields = {name: getattr(self, name) for name in attrs.fields_dict(Outcome) if name != "sample"}
        interval = self.probability_interval and list(self.probability_interval)
        return fields | {"probability_interval": interval, "drivers": [each._asdict() for each in self.drivers]}


def statistics(sample: Floats, threshold: float | None) -> dict[str, Any]:
    """The fields of an `Outcome` that follow from its sample alone."""
    kept = sample[np.isfinite(sample)]
    chance = None if threshold is None else int(np.count_nonzero(kept < threshold)) / kept.size
    moments = {"mean": float(kept.mean()), "sd": float(kept.std())}
    levels = np.percentile(kept, PERCENTILES, overwrite_input=True)
    return moments | {
        "sample": sample,
        "rejected": sample.size - kept.size,
        "percentiles": {f"p{each}": float(level) for each, level in zip(PERCENTILES, levels, strict=True)},
        "probability_below_threshold": chance,
        "probability_standard_error": None if chance is None else math.sqrt(chance * (1 - chance) / kept.size),
        "probability_interval": None if chance is None else _wilson_interval(chance, kept.size),
    }


def chances_of_lowest(samples: Sequence[Floats]) -> list[float | None]:
    """Each methodology's chance of being the lowest, over the draws that all accept. Nobody wins a tie."""
    shared = int(np.count_nonzero(np.isfinite(sum(samples)))) if len(samples) > 1 else 0
    if not shared:
        return [None] * len(samples)
    wins = (np.all([own < other * (1 - 1e-12) for other in samples if other is not own], axis=0) for own in samples)
    return [int(np.count_nonzero(each)) / shared for each in wins]


def has_long_tail(results: Floats) -> bool:
    """Whether the sd is over 0.6 of the width of the middle 90 %. A normal's is 0.3, and a lognormal's rarely 0.5."""
    low, high = np.percentile(results, (5, 95))
    return bool(results.size >= 100 and results.std() > 0.6 * (high - low) + 1e-9 * abs(high))


def drivers(distributions: Sequence[Distribution], drawn: Mapping[str, Floats], results: Floats) -> tuple[Driver, ...]:
    """The largest share first."""
    if has_long_tail(results):  # its variance would be that of a handful of draws
        results = np.searchsorted(np.sort(results), results).astype(np.float64)
    found = [
        Driver(each.key.typed, each.shape, dict(each.parameters), *_influence(drawn[each.key.name], results))
        for each in distributions
    ]
    return tuple(sorted(found, key=lambda driver: -driver.share_of_variance))


def _influence(values: Floats, results: Floats) -> tuple[float, float]:
    """An input's share of the variance, and its correlation with the result.

    The share is the variance of the mean result across bins of the input, less what chance would give.
    Unlike a squared correlation, it holds for a response that is curved.
    """
    bins = min(MOST_BINS, math.isqrt(len(values)))
    if bins < 2 or np.ptp(values) == 0 or np.ptp(results) <= 1e-9 * np.abs(results).max():
        return 0.0, 0.0
    parts = np.array_split(results[np.argsort(values)] - results.mean(), bins)
    explained = sum(part.sum() ** 2 / len(part) for part in parts) / (results.var() * len(results))
    share = 1 - (1 - explained) * (len(results) - 1) / (len(results) - bins)
    return min(1.0, max(0.0, float(share))), float(np.corrcoef(values, results)[0, 1])


def _wilson_interval(chance: float, draws: int) -> tuple[float, float]:
    """The 95 % interval of a chance. Unlike the standard error, it is not zero at a chance of 0 or 1."""
    pull = Z_95**2 / draws
    centre = (chance + pull / 2) / (1 + pull)
    reach = math.sqrt(pull * chance * (1 - chance) + pull**2 / 4) / (1 + pull)
    return max(0.0, min(chance, centre - reach)), min(1.0, max(chance, centre + reach))
