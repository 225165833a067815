"""The least-cost strategy: its time on all of NEEDS, and what it saves over taking the cost curve's steps in order.

Run: python docs/benchmarks/least_cost.py NEEDS
"""

import statistics
import sys
import tempfile
from pathlib import Path

import polars as pl
from fleet import made_up_units
from measure import NOXCOST, median_run, process

from noxcost_tools import cost_fleet
from noxcost_tools._commands.fleet.goal import TIME_LIMIT_S, Goal
from noxcost_tools._commands.fleet.strategy import choose

TONS, COST = "nox_removed_tons_per_yr", "annual_cost_usd_per_yr"
SHARES_OF_THE_MOST = (0.1, 0.25, 0.5, 0.75)
FEWEST_BOILERS = 5
MADE_UP_UNITS = 100_000


def savings_pct(options, steps):
    """For each target, what the exact answer saves over the cheapest steps in order, until the target is met."""
    savings = []
    for share in SHARES_OF_THE_MOST:
        target = share * steps[TONS].sum()
        in_order = steps.filter(pl.col(TONS).cum_sum() - pl.col(TONS) < target)[COST].sum()
        exact, gap = choose(options, Goal(target, None, TIME_LIMIT_S))
        assert gap == 0
        savings.append(100 * (1 - exact[COST].sum() / in_order))
    return savings


def print_savings(needs):
    costs = cost_fleet(needs, methodologies=["ccm_sncr", "ccm_scr"])
    options, steps = costs.rows.drop_nulls(TONS).with_columns(_unit="unit_id"), costs.curve()
    print(f"Saved at {', '.join(f'{share:.0%}' for share in SHARES_OF_THE_MOST)} of the most that can be removed")
    print("  nation:", "  ".join(f"{each:.2f} %" for each in savings_pct(options, steps)))
    by_state = {
        state: savings_pct(own, steps.filter(state=state))
        for (state,), own in options.group_by("state")
        if own["unit_id"].n_unique() >= FEWEST_BOILERS
    }
    for name, pick in (("median", statistics.median), ("most", max)):
        figures = "  ".join(f"{pick(each):.1f} %" for each in zip(*by_state.values(), strict=True))
        print(f"  {name} of {len(by_state)} states: {figures}")
    print("  Kentucky:", "  ".join(f"{each:.1f} %" for each in by_state["KY"]))


if __name__ == "__main__":
    [needs] = sys.argv[1:]
    with tempfile.TemporaryDirectory() as folder:
        units, costs = Path(folder, "units.csv"), Path(folder, "costs.csv")
        for options in (["--remove-tons", 200_000], ["--budget", 1e9], ["--remove-tons", 200_000, "--all"]):
            run = median_run([NOXCOST, "fleet", needs, *options, "-o", costs], repeats=3)
            print(f"NEEDS {' '.join(map(str, options)):28} {run.seconds:5.2f} s  {run.peak_mb:5.0f} MB")
        made_up_units(MADE_UP_UNITS).write_csv(units)
        run = process([NOXCOST, "fleet", units, "--remove-tons", 1000 * MADE_UP_UNITS, "-o", costs])
        print(f"{MADE_UP_UNITS:,} made-up units {run.seconds:5.1f} s  {run.peak_mb:5.0f} MB")
    print_savings(needs)
