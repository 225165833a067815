"""Made-up rows in the real layouts, and ways to run them."""

import csv
import io
from pathlib import Path

import xlsxwriter

from noxcost import Registry
from noxcost_tools._library.units.boilers import read_boilers
from support import ROOT, cli, flat

EXAMPLE = ROOT / "docs" / "examples" / "fleet.csv"
OWN = {
    "unit_id": "001",
    "name": "Pe\xf1a 1",
    "state": "KY",
    "fuel": "bituminous",
    "capacity_mw": 1200.5,
    "heat_rate_btu_per_kwh": 9800,
    "nox_lb_per_mmbtu": 0.25,
    "capacity_factor_pct": 60,
}
NEEDS = {
    "Plant Name": "Ridge",
    "UniqueID_Final": "90_B_1",
    "Unit ID": "1",
    "PlantType": "Coal Steam",
    "State Name": "Kentucky",
    "State Code": 21,
    "Capacity (MW)": 400,
    "Heat Rate (Btu/kWh)": 10500,
    "Retirement Year": 9999,
    "Firing": "FBC",
    "Modeled Fuels": "Bituminous",
    "NOx Comb Control": "LNB",
    "NOx Post-Comb Control": "",
    "Wet/DryScrubber": "",
    "SO2 Permit Rate (lbs/mmBtu)": 1.2,
    "Mode 1 NOx Rate (lbs/mmBtu)": 0.35,
    "Mode 2 NOx Rate (lbs/mmBtu)": 0.21,
    "Mode 3 NOx Rate  (lbs/mmBtu)": 0.14,
}
_CAMPD_UNIT = {"State": "KY", "Facility Name": "Ridge", "Facility ID": 90, "Unit ID": "1", "Year": 2023}
_CAMPD_TRAITS = {
    "Primary Fuel Type": "Coal",
    "Unit Type": "Tangentially-fired",
    "SO2 Controls": "Wet Limestone",
    "NOx Controls": "Overfire Air",
}
# 0.3 lb/MMBtu by mass, whatever the reported rate says, and 10,000 Btu/kWh.
EMISSIONS = {
    **_CAMPD_UNIT,
    "Sum of the Operating Time": 7800.5,
    "Gross Load (MWh)": 2_000_000,
    "Steam Load (1000 lb)": "",
    "SO2 Mass (short tons)": 5000,
    "NOx Mass (short tons)": 3000,
    "NOx Rate (lbs/mmBtu)": 0.21,
    "Heat Input (mmBtu)": 20_000_000,
    **_CAMPD_TRAITS,
}
GENERATORS = "Associated Generators & Nameplate Capacity (MWe)"
FACILITY = {
    **_CAMPD_UNIT,
    **_CAMPD_TRAITS,
    "Source Category": "Electric Utility",
    "Operating Status": "Operating",
    "Max Hourly HI Rate (mmBtu/hr)": 5000,
    GENERATORS: "1 (400.5)",
}


def grid(*rows):
    headers = list(dict.fromkeys(key for row in rows for key in row))
    return [headers, *([row.get(key, "") for key in headers] for row in rows)]


def text_of(lines, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(lines)
    return text.getvalue()


def save(content, name="units.csv", encoding="utf-8"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return name


def table(*rows, name="units.csv"):
    return save(text_of(grid(*rows)), name)


def campd(emissions=({},), facility=({},)):
    """CAMPD's two files, with a row for each set of changes."""
    return (
        table(*(EMISSIONS | change for change in emissions), name="emissions.csv"),
        table(*(FACILITY | change for change in facility), name="facility.csv"),
    )


def boilers(*files):
    """The boilers as they are read, before any is costed."""
    return read_boilers([Path(file) for file in files], Registry(), {}, (), ()).frame.to_dicts()


def workbook(sheets, name="units.xlsx"):
    """A cell is a value, a (value, number format) pair, or a [formula, its stored value] pair."""
    with xlsxwriter.Workbook(name, {"strings_to_formulas": False}) as book:
        for title, lines in sheets.items():
            sheet = book.add_worksheet(title)
            for row, line in enumerate(lines):
                for column, cell in enumerate(line):
                    if isinstance(cell, tuple):
                        sheet.write(row, column, cell[0], book.add_format({"num_format": cell[1]}))
                    elif isinstance(cell, list):
                        sheet.write_formula(row, column, cell[0], None, cell[1])
                    else:
                        sheet.write(row, column, cell)
    return name


def fleet(*args):
    """The rows as CSV gives them, with figures as floats, and the summary."""
    result = cli("fleet", *args, "--format", "csv")
    assert result.exit_code == 0, result.stderr
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    text = ("unit_id", "name", "state", "methodology", "status", "reason", "technology", "fuel", "boiler_type")
    text += ("source_type", "cost_as_fuel", "chosen")
    typed = [{k: v if k in text else float(v) if v else None for k, v in row.items()} for row in rows]
    return typed, flat(result.stderr)


def scr_rows(*args):
    return fleet(*args, "-m", "ccm_scr")[0]


def refusal(*args):
    result = cli("fleet", *args)
    assert (result.exit_code, result.stdout) == (2, ""), result.stderr
    return flat(result.stderr)
