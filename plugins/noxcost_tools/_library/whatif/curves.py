"""Finding places on a curve that has steps and gaps: its valid ends, its jumps, where it changes sign."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from noxcost_tools._library.whatif.base_case import Floats

Curve = Callable[[Floats], Floats]  # NaN where a value is rejected

TYPED_DIGITS = 6  # of a value that someone will read, and type again
FINE_DIGITS = 12
SPLITS = 32
# Shares of the result. A factor rounded to four decimals moves it by up to 0.3 % a step.
LARGEST_ROUNDING = 0.0035
SMALLEST_JUMP = 0.0005


class Jump(NamedTuple):
    """The input's values just below and just above a jump, and the result at each."""

    below: float
    above: float
    result_below: float
    result_above: float


def narrow(pick: Callable[[Floats], Any], lows: Floats, highs: Floats, digits: int | None) -> tuple[Floats, Floats]:
    """Shrink each (low, high) until its ends differ by 1 in the last of `digits` digits (None: in the units).

    `pick` gets a row of points for each pair, and returns the index of the interval to keep in each row.
    """
    size = np.maximum(np.abs(lows), np.abs(highs))
    decimals = np.zeros_like(size) if digits is None else digits - 1 - np.floor(np.log10(size))
    up, down = (10.0 ** np.maximum(sign * decimals, 0)[:, None] for sign in (1, -1))  # 10**-n is not exact
    rows = np.arange(len(lows))
    for _ in range(FINE_DIGITS if len(lows) else 0):
        points = np.rint(np.linspace(lows, highs, SPLITS + 1, axis=1) * up / down) * down / up
        points = np.clip(points, lows[:, None], highs[:, None])
        points[:, 0], points[:, -1] = lows, highs
        if ((points == lows[:, None]) | (points == highs[:, None])).all():
            break
        chosen = pick(points)
        lows, highs = points[rows, chosen], points[rows, chosen + 1]
    return lows, highs


def first_change(test: Callable[[Floats], Any]) -> Callable[[Floats], Any]:
    """A `pick` for the first interval across which a test's answer changes."""
    return lambda points: np.diff(test(points), axis=1).argmax(axis=1)


def with_edges(curve: Curve, values: Floats, whole: bool) -> tuple[Floats, Floats]:
    """The values, sorted, plus the last valid one before each gap; and the results."""
    values = np.unique(np.rint(values) if whole else values)
    at = np.flatnonzero(np.diff(np.isnan(curve(values))))
    rejected = first_change(lambda points: np.isnan(curve(points)))
    values = np.union1d(values, narrow(rejected, values[at], values[at + 1], None if whole else TYPED_DIGITS))
    return values, curve(values)


def is_rounding(curve: Curve, places: Floats, height: Floats, level: Floats) -> Any:
    """Whether each step is one of a staircase of small ones, as a rounded factor or cost makes."""
    rounding = height <= SMALLEST_JUMP * level
    doubtful = ~rounding & (height <= LARGEST_ROUNDING * level)
    if doubtful.any():
        nearby = curve(places[doubtful, None] * np.linspace(0.8, 1.2, 401))
        bends = np.abs(np.diff(nearby, 2, axis=1)) >= height[doubtful, None] / 3
        rounding[doubtful] = bends.sum(axis=1) > 2  # a single step makes only two bends
    return rounding


def jumps(curve: Curve, values: Floats, results: Floats) -> list[Jump]:
    """The jumps between closely spaced values, other than rounding."""
    widths, rises = np.diff(values), np.diff(results)
    slopes = np.pad(rises / widths, 1, constant_values=np.nan)
    unexplained = np.fmax(np.abs(rises - slopes[:-2] * widths), np.abs(rises - slopes[2:] * widths))
    at = np.flatnonzero(unexplained > SMALLEST_JUMP * np.abs(results[1:]))

    def largest_rise(points: Floats) -> Any:
        rises, widths = np.nan_to_num(np.diff(curve(points), axis=1)), np.diff(points, axis=1)
        slopes = np.median(rises / np.where(widths > 0, widths, np.inf), axis=1, keepdims=True)
        return np.where(widths > 0, np.abs(rises - slopes * widths), -1).argmax(axis=1)

    lows, highs = narrow(largest_rise, values[at], values[at + 1], FINE_DIGITS)
    below, above = curve(np.array([lows, highs]))
    real = np.isfinite(above - below) & ~is_rounding(curve, lows, np.abs(above - below), np.abs(above))
    return [Jump(*map(float, each)) for each in np.array([lows, highs, below, above]).T[real]]
