"""EPA's National Electric Energy Data System."""

import re

import polars as pl

from noxcost import Registry
from noxcost_tools._fleet.files.headers import EPA_FIELDS, NEEDS
from noxcost_tools._fleet.files.numbers import Measure, joined
from noxcost_tools._fleet.files.sheet import Sheet
from noxcost_tools._fleet.layouts import own, words
from noxcost_tools._fleet.layouts.common import Units, furniture, require_fields, with_text

# The medians of the boilers that ran in 2017, from EPA's AMPD files: see docs/benchmarks/median_capacity_factors.py.
MEDIAN_CAPACITY_FACTOR_PCT = {"coal": 44.1, "gas": 5.3, "oil": 1.1}
FUEL_GROUPS = {
    **dict.fromkeys(words.COALS, "coal"),
    "natural_gas": "gas",
    "distillate_oil": "oil",
    "residual_oil": "oil",
}
ESSENTIAL = ("unit_id", "plant_type", "capacity_mw", "fuel", "nox_lb_per_mmbtu", "existing_control")
EXPECTED = {
    "heat_rate_btu_per_kwh": "each fuel's default heat rate is used",
    "firing": "no boiler counts as a fluidized bed",
    "so2_permit": "each coal's default SO2 rate is used",
}
NO_RETIREMENT = "9999"
ASSUMED = (
    "NEEDS gives net MW and net heat rate, which stand in where a method means gross. The inlet NOx is the Mode 1 "
    "(baseline) rate. For coal, the SO2 permit rate stands in for the fuel's. NEEDS gives no elevation."
)
HAS_SNCR = "It has SNCR; tons are counted from the Mode 1 rate, and may include some that the SNCR removes already."


def read(sheet: Sheet, registry: Registry) -> Units:
    require_fields(sheet, ESSENTIAL, "Give the sheet of active units with all its columns.")
    frame = own.keyed(sheet, registry, {"so2_permit": Measure("lb/MMBtu", 0, 25)}, trusted=True)
    frame = with_text(
        frame, ("boiler_id", "firing", "boiler_type", "retirement_year", "so2_permit", "so2_lb_per_mmbtu")
    )
    plant_type, retires = pl.col("plant_type"), pl.col("retirement_year").str.extract(r"^(\d{4})\b")
    permit = pl.when(pl.col("fuel").is_in(words.COALS)).then(pl.col("so2_permit").cast(pl.Float64))
    frame = frame.with_columns(
        name=joined(pl.col("name"), pl.col("boiler_id")),
        state=words.translated(frame["state"], words.state_code),
        boiler_type=pl.coalesce("boiler_type", words.translated(frame["firing"], words.boiler_type)),
        so2_lb_per_mmbtu=pl.coalesce(pl.col("so2_lb_per_mmbtu").cast(pl.Float64), permit),
        _kind=pl.coalesce(furniture(sheet, "plant_type"), words.translated(frame["plant_type"], _other_kind)),
        _error=joined(
            pl.col("_error"),
            pl.when(plant_type.is_null()).then(pl.lit("PlantType is blank, so it may not be a boiler. Fill it in.")),
        ),
        _note=joined(
            pl.col("_note"),
            pl.when(pl.col("_control") == "sncr").then(pl.lit(HAS_SNCR)),
            pl.when(retires != NO_RETIREMENT).then(pl.format("NEEDS has it retiring in {}.", retires)),
        ),
        _median_capacity_factor_pct=pl.col("fuel").replace_strict(
            {fuel: MEDIAN_CAPACITY_FACTOR_PCT[group] for fuel, group in FUEL_GROUPS.items()}, default=None
        ),
    )
    cautions = [
        f"{sheet.label} has no column {EPA_FIELDS[NEEDS][field][0]}, so {effect}."
        for field, effect in EXPECTED.items()
        if field not in sheet.header.places
    ]
    spent = ("boiler_id", "firing", "retirement_year", "so2_permit", "plant_type", "existing_control")
    return Units(frame.drop(spent), [ASSUMED], cautions)


def _other_kind(plant_type: str) -> str | None:
    is_boiler = re.fullmatch(r"(coal|og|oil(and)?gas|oil|gas)steam", re.sub(r"[\W_]", "", plant_type.lower()))
    return None if is_boiler else plant_type
