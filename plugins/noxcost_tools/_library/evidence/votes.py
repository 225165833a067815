"""Statistics in which a plant has one vote, shared among its units, since sister units are seldom priced apart."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate


class Votes:
    """A figure for each unit, given as (plant id, figure). There must be at least one."""

    def __init__(self, figures: Iterable[tuple[int, float]]) -> None:
        ordered = sorted(figures, key=lambda pair: pair[1])
        units_at = Counter(plant for plant, _ in ordered)
        self.plants = len(units_at)
        self.values = [value for _, value in ordered]
        # Exact, so that rounding never decides on which side of a percentile a unit falls.
        self.shares = [Fraction(1, units_at[plant] * self.plants) for plant, _ in ordered]

    def percentile(self, pct: int) -> float:
        """The lowest figure with at least this share of the votes at or below it."""
        reached = zip(self.values, accumulate(self.shares), strict=True)
        return next(value for value, share in reached if share >= Fraction(pct, 100))

    def share_below(self, limit: float) -> float:
        return float(sum(share for value, share in zip(self.values, self.shares, strict=True) if value < limit))

    def share_above(self, limit: float) -> float:
        return float(sum(share for value, share in zip(self.values, self.shares, strict=True) if value > limit))
