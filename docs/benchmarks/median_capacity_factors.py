"""The capacity factors that `noxcost fleet` assumes for NEEDS, from a year of AMPD's unit-level exports.

Run: python docs/benchmarks/median_capacity_factors.py EMISSIONS.csv FACILITY.csv

A boiler's capacity factor is its heat input over a year at its maximum hourly heat input. Boilers that did not run
are left out. The two grades of oil are taken together, since hardly any boiler burns distillate.
"""

import csv
import re
import statistics
import sys
from collections import defaultdict
from pathlib import Path

FUELS = {
    "Coal": "coal",
    "Natural Gas": "gas",
    "Pipeline Natural Gas": "gas",
    "Residual Oil": "oil",
    "Diesel Oil": "oil",
}


def by_unit(path):
    with Path(path).open(encoding="utf-8-sig", errors="replace", newline="") as file:
        rows = list(csv.DictReader(file, skipinitialspace=True))
    return {(row["Facility ID (ORISPL)"], row["Unit ID"], row["Year"]): row for row in rows}


if __name__ == "__main__":
    emissions, facility = map(by_unit, sys.argv[1:])
    factors_pct = defaultdict(list)
    for unit, row in emissions.items():
        fuel = FUELS.get(row["Fuel Type (Primary)"].split(",")[0])
        heat_mmbtu = float(row["Heat Input (MMBtu)"] or 0)
        if fuel and heat_mmbtu and re.search("(?i)boiler|fired|stoker", row["Unit Type"]):
            factors_pct[fuel].append(100 * heat_mmbtu / (8760 * float(facility[unit]["Max Hourly HI Rate (MMBtu/hr)"])))
    for fuel, values in sorted(factors_pct.items()):
        print(f"{fuel}: {statistics.median(values):.1f} % ({len(values)} boilers)")
