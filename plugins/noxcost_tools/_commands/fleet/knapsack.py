"""The multiple-choice knapsack problem: one option from each row, to gain enough at the least cost.

HiGHS would take minutes over a large fleet, though most boilers' choice is plain. So it is given only the close calls:

1. Find the lowest price per unit of gain at which the rows, each choosing for itself, gain enough.
2. That price gives a floor under the cost of any answer. A row that chooses otherwise adds at least its *regret* to it.
3. Solve for the rows of least regret. Take in more rows until no other's regret leaves room for a cheaper answer.
"""

import math
import time
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from noxcost.toolkit import require

Amounts = NDArray[np.float64]  # a row for each boiler, a column for each option
Picks = NDArray[np.intp]  # the column chosen in each row

FIRST_OPEN_ROWS = 50
ROUNDING = 1e-12  # the share by which two sums of the same numbers may differ
TOLERANCE = 1e-9  # of HiGHS, as a share of the largest gain


class Answer(NamedTuple):
    picks: Picks
    gap: float  # the share by which a better answer might exist; 0 if it is proven that none does


def total(amounts: Amounts, picks: Picks) -> float:
    return float(np.take_along_axis(amounts, picks[:, None], axis=1).sum())


def solve(cost: Amounts, gain: Amounts, need: float, deadline: float) -> Answer:
    """The cheapest picks whose gains add up to `need`, which must be within reach.

    An option that a row lacks has an infinite cost. The search ends at the `deadline`, by `time.monotonic`.
    """
    need -= ROUNDING * abs(need)
    price = _lowest_sufficient_price(cost, gain, need)
    net_cost = cost - price * gain
    at_price = net_cost.argmin(axis=1)
    floor = total(cost, at_price) - price * (total(gain, at_price) - need)
    two_best = np.sort(net_cost, axis=1)[:, :2]
    regret = two_best[:, 1] - two_best[:, 0]
    closest_first = np.argsort(regret, kind="stable")

    picks, bound, size = at_price.copy(), floor, FIRST_OPEN_ROWS
    while _gap(total(cost, picks), bound) and time.monotonic() < deadline:
        opened, settled = closest_first[:size], closest_first[size:]
        rest_of_need = need - total(gain[settled], picks[settled])
        picks[opened], doubt = _by_highs(cost[opened], gain[opened], rest_of_need, picks[opened], deadline)
        best = total(cost, picks)
        bound = max(bound, min(best - doubt, floor + regret[settled].min(initial=math.inf)))
        if not len(settled):
            break
        size = max(size + 1, min(4 * size, int((regret <= best - floor).sum())))
    return Answer(picks, _gap(total(cost, picks), bound))


def _gap(best: float, bound: float) -> float:
    larger = max(abs(best), abs(bound))
    return float(best - bound) / larger if best - bound > ROUNDING * larger else 0.0


def _lowest_sufficient_price(cost: Amounts, gain: Amounts, need: float) -> float:
    """By bisection, over a range that holds any price in dollars per ton or tons per dollar."""
    low, high = 1e-18, 1e18
    for _ in range(40):
        price = math.sqrt(low * high)
        if total(gain, (cost - price * gain).argmin(axis=1)) >= need:
            high = price
        else:
            low = price
    return high


def _by_highs(cost: Amounts, gain: Amounts, need: float, start: Picks, deadline: float) -> tuple[Picks, float]:
    """Picks no dearer than `start`, and how much cheaper the best might still be."""
    require("highspy", extra="fleet")
    import highspy

    rows, columns = np.nonzero(np.isfinite(cost))
    count, largest_gain = len(rows), float(np.abs(gain).max()) or 1.0
    options, ones = np.arange(count, dtype=np.int32), np.ones(count)
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("mip_feasibility_tolerance", TOLERANCE)
    highs.setOptionValue("presolve", "off")  # on one long row it is slow, and overruns the time limit
    highs.addVars(count, np.zeros(count), ones)
    highs.changeColsIntegrality(count, options, np.ones(count, np.uint8))
    highs.changeColsCost(count, options, cost[rows, columns])
    highs.addRow(need / largest_gain, math.inf, count, options, gain[rows, columns] / largest_gain)
    firsts = np.searchsorted(rows, np.arange(len(cost))).astype(np.int32)
    highs.addRows(len(cost), np.ones(len(cost)), np.ones(len(cost)), count, firsts, options, ones)

    # HiGHS accepts an answer that is short by its tolerance. We do not, and then ask for a little more.
    margin = TOLERANCE
    while (seconds_left := deadline - time.monotonic()) > 0:
        highs.setOptionValue("time_limit", seconds_left)
        highs.setSolution(count, options, (columns == start[rows]).astype(np.float64))
        highs.run()
        info, status = highs.getInfo(), highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible and margin > TOLERANCE:
            return start, 0.0
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            break
        found = columns[np.array(highs.getSolution().col_value) > 0.5]
        if total(gain, found) >= need:
            best = found if total(cost, found) < total(cost, start) else start
            is_proven = status == highspy.HighsModelStatus.kOptimal
            return best, 0.0 if is_proven else total(cost, best) - info.mip_dual_bound
        margin *= 2
        highs.changeRowBounds(0, need / largest_gain + margin, math.inf)
    return start, math.inf
