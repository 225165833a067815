"""Order, dominance, the least-cost envelope, and incremental costs."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import attrs

from noxcost_tools._library.study.results import OptionResult

# Two ways to one outlet rate remove the same tons, though their sums differ in the last digits.
SAME_WITHIN = 1e-9


class Point(NamedTuple):
    name: str | None
    tons_per_yr: float
    usd_per_yr: float


NO_CONTROL = Point(None, 0.0, 0.0)


def ranked(options: Iterable[OptionResult]) -> tuple[OptionResult, ...]:
    """The options in order of tons removed, each marked with its standing among those that have no `reason`."""
    listed = list(options)
    costed = sorted((each for each in listed if each.is_costed), key=_order)
    points = [point_of(each) for each in costed if each.reason is None]
    undominated = [point for point in points if _dominator(point, points) is None]
    envelope = _lower_hull(undominated)

    def marked(option: OptionResult) -> OptionResult:
        point = point_of(option)
        if option.reason is not None:
            return option
        if dominator := _dominator(point, undominated):
            return attrs.evolve(option, dominated_by=dominator.name)
        start = _next_less_stringent(point, undominated)
        option = attrs.evolve(option, next_step_usd_per_ton=_slope(start, point), next_step_from=start.name)
        if point not in envelope:
            return option
        start = _next_less_stringent(point, envelope)
        slope = _slope(start, point)
        return attrs.evolve(option, on_envelope=True, incremental_usd_per_ton=slope, incremental_from=start.name)

    return (*map(marked, costed), *(each for each in listed if not each.is_costed))


def point_of(option: OptionResult) -> Point:
    return Point(option.name, option.nox_removed_tons_per_yr or 0.0, option.annual_cost_usd_per_yr or 0.0)


def _order(option: OptionResult) -> tuple[float, float]:
    point = point_of(option)
    return float(f"{point.tons_per_yr:.8g}"), point.usd_per_yr


def _exceeds(a: float, b: float) -> bool:
    return a > b and not math.isclose(a, b, rel_tol=SAME_WITHIN)


def _dominator(point: Point, points: Sequence[Point]) -> Point | None:
    """The cheapest of those that are no worse in tons or in cost, and better in one."""

    def beats(other: Point) -> bool:
        is_worse = _exceeds(point.tons_per_yr, other.tons_per_yr) or _exceeds(other.usd_per_yr, point.usd_per_yr)
        is_better = _exceeds(other.tons_per_yr, point.tons_per_yr) or _exceeds(point.usd_per_yr, other.usd_per_yr)
        return is_better and not is_worse

    return min(filter(beats, points), key=lambda other: other.usd_per_yr, default=None)


def _next_less_stringent(point: Point, points: Sequence[Point]) -> Point:
    below = [other for other in points if _exceeds(point.tons_per_yr, other.tons_per_yr)]
    return max(below, key=lambda other: other.tons_per_yr, default=NO_CONTROL)


def _slope(start: Point, end: Point) -> float:
    return (end.usd_per_yr - start.usd_per_yr) / (end.tons_per_yr - start.tons_per_yr)


def _lower_hull(points: Sequence[Point]) -> list[Point]:
    """From no control, go each time to the option whose further tons are the cheapest. Ties are all kept."""
    hull, last = [], NO_CONTROL
    while ahead := [point for point in points if _exceeds(point.tons_per_yr, last.tons_per_yr)]:
        least = min(_slope(last, point) for point in ahead)
        hull += [point for point in ahead if not _exceeds(_slope(last, point), least)]
        last = hull[-1]
    return hull
