"""The rules that turn a year of CAMPD's unit-level emissions into the outlet rates of boilers with SCR or SNCR."""

import re

from agency_files import number
from sieve import Sieve

from noxcost_tools._library.evidence.tables import Rate

# A download from CAMPD's site has these headers; its API has the names on the right.
API_NAMES = {
    "State": "stateCode",
    "Facility Name": "facilityName",
    "Facility ID": "facilityId",
    "Unit ID": "unitId",
    "Year": "year",
    "Sum of the Operating Time": "sumOpTime",
    "NOx Mass (short tons)": "noxMass",
    "Heat Input (mmBtu)": "heatInput",
    "Primary Fuel Type": "primaryFuelInfo",
    "Unit Type": "unitType",
    "NOx Controls": "noxControlInfo",
}
CONTROLS = {"Selective Catalytic Reduction": "scr", "Selective Non-catalytic Reduction": "sncr"}
FUELS = {
    "Coal": "coal",
    "Natural Gas": "gas",
    "Pipeline Natural Gas": "gas",
    "Diesel Oil": "oil",
    "Residual Oil": "oil",
}
LEAST_HOURS = 1000


def with_api_names(rows):
    return [{API_NAMES.get(header, header): cell for header, cell in row.items()} for row in rows]


def clean(rows):
    """The rates, and the count of rows that each rule took away."""
    sieve = Sieve("Units", rows)
    sieve.drop("Not a boiler", lambda row: not re.search("(?i)boiler|fired|stoker", row["unitType"]))
    sieve.drop("Neither SCR nor SNCR", lambda row: not _controls(row))
    sieve.drop("Control begun or retired in the year", lambda row: any(each not in CONTROLS for each in _controls(row)))
    sieve.drop("Other fuels, or a change of fuel", lambda row: not _fuel(row))
    sieve.drop(f"Ran under {LEAST_HOURS:,} hours", lambda row: number(row["sumOpTime"]) < LEAST_HOURS)
    sieve.drop("No NOx mass or heat input", lambda row: not (number(row["noxMass"]) and number(row["heatInput"])))
    return sorted(map(_rate, sieve.rows)), sieve.counts


def _controls(row):
    """One that began or was retired in the year has the date after its name."""
    return [each for each in re.split(r"\||<br>", row["noxControlInfo"]) if each.startswith(tuple(CONTROLS))]


def _fuel(row):
    fuels = {FUELS.get(each) for each in row["primaryFuelInfo"].split(", ")}
    return fuels.pop() if len(fuels) == 1 else None


def _rate(row):
    """The file's own NOx rate is an average of hours, which gives a start-up hour the weight of one at full load."""
    heat_mmbtu = number(row["heatInput"])
    return Rate(
        plant_id=int(row["facilityId"]),
        plant=row["facilityName"],
        unit=row["unitId"],
        state=row["stateCode"],
        technology="scr" if "scr" in map(CONTROLS.get, _controls(row)) else "sncr",
        fuel=_fuel(row),
        boiler_type="fluidized_bed" if "fluidized" in row["unitType"] else "other",
        nox_lb_per_mmbtu=round(2000 * number(row["noxMass"]) / heat_mmbtu, 6),
    )
