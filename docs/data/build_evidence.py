"""Builds the two tables of `noxcost evidence` from the agencies' files, and prints what each rule drops.

Run: python docs/data/build_evidence.py FOLDER

docs/reference/evidence.md lists the files that the folder must hold, and where to download them.
"""

import argparse
import csv
import sys
from pathlib import Path

import rate_rules
import retrofit_rules
from agency_files import delimited, newest, sheet, sheet_names, title
from eia_devices import Sheets, devices

TABLES = Path(__file__).parents[2] / "plugins" / "noxcost_tools" / "_library" / "evidence" / "data"


def retrofits(folder):
    associations, multifuel = newest(folder, "*6_1_EnviroAssoc*.xlsx"), newest(folder, "*3_5_Multifuel*.xlsx")
    design, needs = newest(folder, "*6_2_EnviroEquip*.xlsx"), newest(folder, "*[Nn][Ee][Ee][Dd][Ss]*.xlsx")
    years = {int(title(path)[:4]) for path in (associations, multifuel, design)}
    if len(years) > 1:
        sys.exit(f"The EIA-860 files in {folder} are of different years, {sorted(years)}. Take all from one download.")
    [year] = years
    sheets = Sheets(
        equipment=sheet(associations, "Emissions Control Equipment"),
        boiler_nox=sheet(associations, "Boiler NOx"),
        boiler_generator=sheet(associations, "Boiler Generator"),
        boilers=sheet(design, "Boiler Info & Design Parameters"),
        multifuel=sheet(multifuel, "Operable") + sheet(multifuel, "Retired and Canceled"),
        crosswalk=delimited(newest(folder, "*crosswalk*.csv")),
        needs=[row for name in sheet_names(needs) if "NEEDS" in name for row in sheet(needs, name, header_row=0)],
    )
    credit = (
        f"US Energy Information Administration, Form EIA-860 for {year}, Schedules 3 and 6; with sizes and heat rates "
        "from US EPA's Power Sector Data Crosswalk and National Electric Energy Data System (NEEDS)"
    )
    return year, credit, *retrofit_rules.clean(devices(sheets))


def rates(folder):
    path = newest(folder, "*annual?emissions?[0-9][0-9][0-9][0-9].csv")
    rows = rate_rules.with_api_names(delimited(path))
    if missing := [header for header, name in rate_rules.API_NAMES.items() if not rows or name not in rows[0]]:
        sys.exit(f"{path} lacks {', '.join(missing)}. Download annual emissions by unit, with commas.")
    years = {int(row["year"]) for row in rows}
    if len(years) > 1 or len({(row["facilityId"], row["unitId"]) for row in rows}) < len(rows):
        sys.exit(f"{path} holds several years, or several rows for a unit. Download one whole year, by unit.")
    [year] = years
    return year, f"US EPA, Clean Air Markets Program Data (CAMPD), annual emissions for {year}", *rate_rules.clean(rows)


def write(path, year, credit, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(f"# Edition: {year}\n# Source: {credit}\n")
        csv.writer(file, lineterminator="\n").writerows([rows[0]._fields, *rows])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", help="where the agencies' files are")
    folder = parser.parse_args().folder
    try:
        built = {"retrofits.csv": retrofits(folder), "rates.csv": rates(folder)}
    except (KeyError, ValueError) as error:
        sys.exit(f"A file in {folder} lacks a column or has an odd cell: {error}. Use the files as downloaded.")
    for name, (year, credit, rows, counts) in built.items():
        write(TABLES / name, year, credit, rows)
        print(f"\n| {name}, {year} | Rows |\n| --- | --: |")
        for label, count in (counts | {"Kept": len(rows)}).items():
            print(f"| {label} | {count:,} |")
