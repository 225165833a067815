"""Finding every place where one curve meets another. Either may have steps and gaps."""

from typing import Any, NamedTuple

import numpy as np

from noxcost_tools._library.whatif.base_case import Floats
from noxcost_tools._library.whatif.curves import (
    FINE_DIGITS,
    LARGEST_ROUNDING,
    SPLITS,
    TYPED_DIGITS,
    Curve,
    first_change,
    is_rounding,
    narrow,
    with_edges,
)

GRID_POINTS = 2001
REFINEMENTS = 3
MOST_LOOKS = 30
# A miss is the curve less the goal. These two limits on it are shares of the result.
EQUAL = 1e-9  # a crossing this close counts as exact
NOISE = 1e-13  # floating-point error


class Crossing(NamedTuple):
    """`kind` is exact, rounding, jump, whole_number or gap. For all but the first, `value` is on the nearer side."""

    value: float
    result: float
    kind: str
    other_value: float  # on the far side
    other_result: float


class Search:
    """Where `curve` meets `goal`, from `low` to `high`. Ties go to the value nearest `start`, usually the case's."""

    def __init__(self, curve: Curve, goal: Curve, low: float, high: float, start: float, whole: bool) -> None:
        self.curve, self.goal, self.start, self.whole = curve, goal, start, whole
        self.values, self.misses = with_edges(self._miss, _grid(low, high, start), whole)
        for _ in range(REFINEMENTS if np.isfinite(self.misses).any() else 0):
            self.values, self.misses = with_edges(self._miss, np.append(self.values, self._closer_looks()), whole)
        self.valid = np.isfinite(self.misses)
        self.levels = np.abs(curve(self.values))

    def nearest(self) -> float:
        """The value at which the curves come closest. Among equals, `start` or an end of the range is preferred."""
        distance = np.abs(self.misses)
        closest = self.values[distance <= np.nanmin(distance) + NOISE * self.levels]
        landmarks = np.intersect1d(closest, [self.start, *self.values[self.valid][[0, -1]]])
        closest = landmarks if landmarks.size else closest
        return float(closest[np.abs(closest - self.start).argmin()])

    def crossings(self) -> list[Crossing]:
        """In order of value. Rounding can make a result cross several times in a row; that counts once."""
        groups: list[list[Crossing]] = []
        for crossing in sorted([*self._meetings(), *self._sign_changes()]):
            if groups and self._is_wavering(groups[-1], crossing):
                groups[-1].append(crossing)
            else:
                groups.append([crossing])
        return [min(group, key=lambda each: (each.kind != "exact", abs(each.value - self.start))) for group in groups]

    def to_type(self, crossing: Crossing) -> float:
        """The crossing's value in few digits, on the same side of any step."""
        if crossing.kind == "exact" or float(f"{crossing.value:.{TYPED_DIGITS}g}") == crossing.value:
            return crossing.value
        digit = 10.0 ** (np.floor(np.log10(abs(crossing.value))) + 1 - TYPED_DIGITS)
        away = np.floor if crossing.value < crossing.other_value else np.ceil
        return float(away(crossing.value / digit) * digit)

    def _miss(self, values: Floats) -> Floats:
        return self.curve(values) - self.goal(values)

    def _closer_looks(self) -> Floats:
        """More values where the curves come near: at a turn or a jump they can cross twice between two points."""
        distance = np.abs(self.misses)
        moves = np.pad(np.abs(np.diff(self.misses)), 1)
        near = np.flatnonzero((distance <= np.fmax(moves[:-1], moves[1:])) | (distance == np.nanmin(distance)))
        near = near[np.argsort(distance[near])[:MOST_LOOKS]]
        before, after = (self.values[np.clip(near + side, 0, len(distance) - 1)] for side in (-1, 1))
        tidy = [float(f"{each:.{TYPED_DIGITS}g}") for each in np.linspace(before, after, SPLITS).ravel()]
        return np.clip(np.array(tidy, np.float64), float(self.values[0]), float(self.values[-1]))

    def _is_equal(self) -> Any:
        return np.abs(self.misses) <= NOISE * self.levels

    def _meetings(self) -> list[Crossing]:
        """One for each run of points at which the curves are equal."""
        at = np.flatnonzero(self._is_equal())
        runs = np.split(self.values[at], np.flatnonzero(np.diff(at) > 1) + 1) if at.size else []
        values = np.array([run[np.abs(run - self.start).argmin()] for run in runs])
        return [
            Crossing(x, y, "exact", x, y) for x, y in zip(values.tolist(), self.curve(values).tolist(), strict=True)
        ]

    def _sign_changes(self) -> list[Crossing]:
        valid = np.flatnonzero(self.valid)
        signs = np.where(self._is_equal(), 0, np.sign(self.misses))[valid]
        changes = np.flatnonzero(signs[:-1] * signs[1:] < 0)
        before, after = valid[changes], valid[changes + 1]
        sides = np.array([self.values[before], self.values[after]])
        joined = after == before + 1
        above_goal = first_change(lambda points: self._miss(points) > 0)
        sides[:, joined] = narrow(above_goal, sides[0, joined], sides[1, joined], None if self.whole else FINE_DIGITS)
        results, misses = self.curve(sides), self._miss(sides)
        rounding = is_rounding(self._miss, sides[0], np.abs(misses[1] - misses[0]), np.abs(results).max(axis=0))
        found = []
        for index, near in enumerate(np.nan_to_num(np.abs(misses), nan=np.inf).argmin(axis=0)):
            if abs(misses[near, index]) <= EQUAL * self.levels[[before[index], after[index]]].max():
                kind = "exact"
            elif not joined[index] or np.isnan(misses[:, index]).any():
                kind = "gap"
            else:
                kind = "whole_number" if self.whole else "rounding" if rounding[index] else "jump"
            (value, other_value), (result, other_result) = (
                (float(part[near, index]), float(part[1 - near, index])) for part in (sides, results)
            )
            found.append(Crossing(value, result, kind, other_value, other_result))
        return found

    def _is_wavering(self, group: list[Crossing], crossing: Crossing) -> bool:
        """Whether the curves stay within a few rounding steps of each other since the group's last crossing."""
        steps = [each for each in (*group[-2:], crossing) if each.kind == "rounding"]
        between = (self.values > group[-1].value) & (self.values < crossing.value)
        if not steps:
            return False
        sides = self._miss(np.array([[each.value, each.other_value] for each in steps]))
        # Several rounded lines may step at nearly the same place.
        tolerance = min(4 * np.abs(np.diff(sides)).max(), LARGEST_ROUNDING * abs(crossing.result))
        return bool((np.abs(self.misses[between]) <= tolerance).all())


def _grid(low: float, high: float, start: float) -> Floats:
    """Even steps, and steps in proportion too, since a valid range may span many powers of ten."""
    largest = max(abs(low), abs(high))
    proportional = np.geomspace(low if low > 0 else largest * 1e-9, largest, 2 * GRID_POINTS)
    values = np.concatenate([np.linspace(low, high, GRID_POINTS), proportional, -proportional, [0, start]])
    return values[(values >= low) & (values <= high)]
