"""`noxcost fleet` from CSV to CSV, through every method, against polars reading and writing the same tables.

With a path to NEEDS, all of that too.

Run: python docs/benchmarks/fleet.py [NEEDS]
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import polars as pl
from measure import NOXCOST, median_run, process

SIZES = (100_000, 1_000_000)
ROUNDS = 3
# A virtual machine may hand freed memory back to its host after a moment, and is then slow to get it again.
REST_S = 5
FUELS = ("bituminous", "subbituminous", "lignite", "natural_gas", "residual_oil")


def made_up_units(size):
    random = np.random.default_rng(1)
    return pl.DataFrame(
        {
            "state": random.choice(["KY", "OH", "TX", "WY"], size),
            "fuel": random.choice(FUELS, size),
            "boiler_type": random.choice(["wall", "tangential", "cyclone", "fluidized_bed"], size),
            "capacity_mw": random.uniform(20, 1000, size).round(1),
            "heat_rate_btu_per_kwh": random.integers(9000, 13_000, size),
            "nox_lb_per_mmbtu": random.uniform(0.08, 0.6, size).round(3),
            "capacity_factor_pct": random.uniform(5, 90, size).round(1),
        }
    ).select(
        pl.format("U{}", pl.int_range(size)).alias("unit_id"),
        pl.format("Plant {}", pl.int_range(size)).alias("name"),
        pl.all(),
    )


def polars_seconds(units, costs):
    """Reading the units and writing the costs, without starting Python: after a rest, and again at once."""
    table = pl.read_csv(costs)
    costs.unlink()
    time.sleep(REST_S)
    for _ in range(2):
        start = time.perf_counter()
        pl.read_csv(units)
        table.write_csv(costs)
        seconds = time.perf_counter() - start
        costs.unlink()
        yield seconds


def one_round(units, costs):
    time.sleep(REST_S)
    run = process([NOXCOST, "fleet", units, "-o", costs])
    return (*run, *(run.seconds / floor for floor in polars_seconds(units, costs)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        units, costs = Path(folder, "units.csv"), Path(folder, "costs.csv")
        for size in SIZES:
            made_up_units(size).write_csv(units)
            seconds, peak_mb, rested, warm = np.median([one_round(units, costs) for _ in range(ROUNDS)], axis=0)
            print(
                f"{size:9,} units {seconds:5.1f} s  {peak_mb:5.0f} MB  "
                f"{rested:.1f} times polars after the same rest, {warm:.1f} times its second run"
            )
        for needs in sys.argv[1:]:
            run = median_run([NOXCOST, "fleet", needs, "-o", costs])
            print(f"{Path(needs).name}  {run.seconds:5.2f} s  {run.peak_mb:5.0f} MB")
