"""The least-cost strategy: at most one control for each boiler, to meet a target or a budget."""

import math
import time
from typing import Any

import attrs
import numpy as np
import polars as pl

from noxcost_tools._commands.fleet import knapsack
from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._commands.fleet.goal import Goal, OutOfReachError
from noxcost_tools._commands.fleet.options import AMOUNTS, ANNUAL_COST, TONS, candidate_rows, options_among


@attrs.frozen(kw_only=True, eq=False)
class Strategy:
    """`choices` has a row for each boiler that gets a control. `gap` is 0 if no other choices can do better."""

    nox_removed_tons_per_yr: float
    annual_cost_usd_per_yr: float
    capital_usd: float
    gap: float
    choices: pl.DataFrame

    def to_dict(self) -> dict[str, Any]:
        """The strategy as the JSON output gives it."""
        return {**attrs.asdict(self), "choices": self.choices.select("unit_id", "methodology").to_dicts()}


def least_cost(fleet: Fleet, goal: Goal) -> Strategy:
    options = options_among(fleet, pl.concat(candidate_rows(fleet, rows) for rows in fleet.batches()))
    chosen, gap = choose(options, goal)
    labels = fleet.boilers.frame.select(pl.col("unit_id", "name", "state").gather(chosen["_unit"]))
    return Strategy(
        **{name: math.fsum(chosen[name]) for name in AMOUNTS},
        gap=gap,
        choices=labels.hstack(chosen.drop("_unit", "fuel")),
    )


def marked(fleet: Fleet, strategy: Strategy) -> Fleet:
    """The fleet with each boiler's chosen methodology, so that its rows show it."""
    chosen = strategy.choices.select("unit_id", _chosen="methodology")
    frame = fleet.boilers.frame.join(chosen, on="unit_id", how="left", maintain_order="left")
    return fleet._replace(boilers=fleet.boilers._replace(frame=frame))


def choose(options: pl.DataFrame, goal: Goal) -> tuple[pl.DataFrame, float]:
    """The options that best meet the goal, and the proven gap."""
    deadline = time.monotonic() + goal.time_limit_s
    # The tables have a row for each boiler. Column 0 is no control, and each technology has one of the others.
    row = options["_unit"].rank("dense").to_numpy().astype(np.intp) - 1
    column = options["technology"].rank("dense").to_numpy().astype(np.intp)
    shape = (row.max(initial=0) + 1, column.max(initial=1) + 1)
    tons, cost, lacking = np.zeros(shape), np.zeros(shape), np.full(shape, math.inf)
    tons[row, column], cost[row, column] = options[TONS].to_numpy(), options[ANNUAL_COST].to_numpy()
    lacking[row, column] = lacking[:, 0] = 0

    if goal.tons_per_yr is not None:
        _refuse_out_of_reach(goal.tons_per_yr, knapsack.total(tons, tons.argmax(axis=1)))
        picks, gap = knapsack.solve(cost + lacking, tons, goal.tons_per_yr, deadline)
    else:
        # The most tons within a budget is the same problem with the signs turned.
        picks, gap = knapsack.solve(-tons + lacking, -cost, -(goal.budget_usd_per_yr or 0), deadline)
        # Of the ways to remove that many, take the cheapest.
        cheapest, _ = knapsack.solve(cost + lacking, tons, knapsack.total(tons, picks), deadline)
        if knapsack.total(cost, cheapest) < knapsack.total(cost, picks):
            picks = cheapest
    return options.filter(picks[row] == column), gap


def _refuse_out_of_reach(target_tons_per_yr: float, most_tons_per_yr: float) -> None:
    if target_tons_per_yr * (1 - knapsack.ROUNDING) <= most_tons_per_yr:
        return
    most = math.floor(most_tons_per_yr * 10) / 10  # rounded down, so that it can be asked for
    if most_tons_per_yr:
        fix = "Ask for that or less."
    else:
        fix = "No boiler was costed: run without --remove-tons, and with -o costs.csv, to see the reasons."
    raise OutOfReachError(
        f"{target_tons_per_yr:,.12g} tons of NOx a year is out of reach. The most that can be had, with the strongest "
        f"control on every boiler, is {most:,.1f} tons a year. {fix}"
    )
