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
PAIRS = 3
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
    """Reading the units and writing the costs, with nothing between and without starting Python."""
    table = pl.read_csv(costs)
    costs.unlink()
    start = time.perf_counter()
    pl.read_csv(units)
    table.write_csv(costs)
    seconds = time.perf_counter() - start
    costs.unlink()
    return seconds


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        units, costs = Path(folder, "units.csv"), Path(folder, "costs.csv")
        for size in SIZES:
            made_up_units(size).write_csv(units)
            pairs = [
                (process([NOXCOST, "fleet", units, "-o", costs]), polars_seconds(units, costs)) for _ in range(PAIRS)
            ]
            run, floor = sorted(pairs, key=lambda pair: pair[0].seconds / pair[1])[PAIRS // 2]
            print(
                f"{size:9,} units {run.seconds:5.1f} s  {run.peak_mb:5.0f} MB  "
                f"{run.seconds / floor:.1f} times polars's {floor:.1f} s"
            )
        for needs in sys.argv[1:]:
            run = median_run([NOXCOST, "fleet", needs, "-o", costs])
            print(f"{Path(needs).name}  {run.seconds:5.2f} s  {run.peak_mb:5.0f} MB")
