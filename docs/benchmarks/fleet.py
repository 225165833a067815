"""`noxcost fleet` from CSV to CSV, through every method. With a path to NEEDS, all of that too.

Run: python docs/benchmarks/fleet.py [NEEDS]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import polars as pl
from measure import NOXCOST, median_run, process

SIZES = (100_000, 1_000_000)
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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        units, costs = Path(folder, "units.csv"), Path(folder, "costs.csv")
        for size in SIZES:
            made_up_units(size).write_csv(units)
            run = process([NOXCOST, "fleet", units, "-o", costs])
            rows = pl.scan_csv(costs).select(pl.len()).collect().item()
            per_unit = run.seconds / size * 1e6
            print(
                f"{size:9,} units, {rows:9,} rows {run.seconds:5.1f} s  {per_unit:4.1f} us each  {run.peak_mb:5.0f} MB"
            )
            costs.unlink()
        for needs in sys.argv[1:]:
            run = median_run([NOXCOST, "fleet", needs, "-o", costs])
            print(f"{Path(needs).name}  {run.seconds:5.2f} s  {run.peak_mb:5.0f} MB")
