"""The ordinary ranges behind a result's `assumptions`: the 10th and 90th percentiles among US boilers.

Run: python docs/benchmarks/ordinary_ranges.py NEEDS.csv CAMPD_EMISSIONS.csv CAMPD_FACILITY.csv EIA860_6_2.xlsx
"""

import sys

import pandas as pd

RANKS = {"BIT": "bituminous", "SUB": "subbituminous", "LIG": "lignite"}


def report(name, values, groups):
    for group, each in pd.to_numeric(values, errors="coerce").groupby(groups):
        each = each[each > 0]
        print(f"{name:24}{group:16}{each.quantile(0.1):10.2f} to {each.quantile(0.9):10.2f}  of {len(each)}")


def plain(path):
    """CAMPD's headers differ between its web site and its API."""
    table = pd.read_csv(path, dtype=str).drop(columns="unit_id", errors="ignore")
    return table.rename(columns=lambda header: "".join(filter(str.isalnum, header.partition("(")[0])).lower())


if __name__ == "__main__":
    needs = pd.read_csv(sys.argv[1], low_memory=False)
    kind = needs["PlantType"].str.lower().map({"coal steam": "coal", "o/g steam": "oil and gas"})
    report("heat_rate_btu_per_kwh", needs["Heat Rate (Btu/kWh)"], kind)

    units = plain(sys.argv[2]).merge(plain(sys.argv[3]), on=["facilityid", "unitid"], suffixes=("", "_facility"))
    units = units[units["unittype"].str.contains("(?i)boiler|fired|stoker", na=False)]
    used_pct = 100 * units["heatinput"].astype(float) / (8760 * units["maxhourlyhirate"].astype(float))
    fuel = next(units[name] for name in ("primaryfueltype", "primaryfuelinfo") if name in units)
    report(
        "capacity_factor_pct",
        used_pct,
        fuel.str.extract("(Coal|Gas|Oil)")[0].replace("Gas|Oil", "oil and gas", regex=True),
    )

    # EIA gives the coal that each scrubber was specified for. Take the plants that burn one rank.
    sheets = pd.read_excel(sys.argv[4], ["Boiler Info & Design Parameters", "FGD"], header=1, engine="calamine")
    boilers, scrubbers = sheets.values()
    ranks = boilers["Primary Fuel 1"].map(RANKS).groupby(boilers["Plant Code"]).agg(lambda each: set(each.dropna()))
    rank = scrubbers["Plant Code"].map({plant: min(each) for plant, each in ranks.items() if len(each) == 1})
    for name, column in (("sulfur_pct", "Specifications of Coal Sulfur"), ("ash_pct", "Specifications of Coal Ash")):
        report(name, 100 * pd.to_numeric(scrubbers[column], errors="coerce"), rank)
