"""Defaults of the shared keys, and conversions between alternatives.

The scenario defaults here are the common basis of comparisons, whatever is installed.
"""

from noxcost import finance
from noxcost._engine.declarations import Equation
from noxcost._standard.keys import COALS, FUELS, STANDARD
from noxcost.methodology import Methodology, declarations, lookup, minimum, one_of, round_to, where

COMMON_DOLLAR_YEAR = 2016
COMMON_KEYS = (
    "dollar_year",
    "cost_index",
    "interest_rate_pct",
    "urea_usd_per_gal",
    "ammonia_usd_per_gal",
    "electricity_usd_per_kwh",
    "water_usd_per_kgal",
    "fuel_usd_per_mmbtu",
    "labor_usd_per_hr",
    "ash_disposal_usd_per_ton",
)
TECHNOLOGY_KEYS = ("removal_pct", "life_years")

SHEETS = "Cost Manual spreadsheets, Data Inputs"
DESIGN = "Cost Manual spreadsheets, Design Parameters"
POWER_ANNUAL = "EIA, Electric Power Annual, Table 7.1: costs to the power industry in 2016"
OURS = "noxcost"
LAST_CEPCI_YEAR, LAST_LINKED_YEAR = max(finance.CEPCI.values), max(finance.CEPCI_LINKED.values)
GAL_PER_FT3 = 7.4805
# A step to round to. Unrounded, an outlet rate meant as 90 % may give 90.00000000000001, and cross a limit at 90.
NOISE = 1e-10

STANDARD.dollar_year = COMMON_DOLLAR_YEAR  # of the prices below
default = STANDARD.default


def by_coal_rank(
    fuel: str,
    shares_pct: tuple[float, float, float],
    values: tuple[float, float, float],
    otherwise: float | None = None,
) -> float:
    """One of the values for bituminous, sub-bituminous and lignite; a blend is weighted by its shares."""
    blend = (shares_pct[0] * values[0] + shares_pct[1] * values[1] + shares_pct[2] * values[2]) / 100
    ranks = dict(zip(("bituminous", "subbituminous", "lignite"), values, strict=True))
    return lookup(fuel, {**ranks, "coal": values[0], "coal_blend": blend}, otherwise)


def needs_linked_index(year: int) -> bool:
    return (year > LAST_CEPCI_YEAR) & (year <= LAST_LINKED_YEAR)


def _default_by_rank(name: str, values: tuple[float, float, float], source: str = SHEETS) -> None:
    default(
        name,
        lambda fuel, bituminous_pct, subbituminous_pct, lignite_pct: by_coal_rank(
            fuel, (bituminous_pct, subbituminous_pct, lignite_pct), values
        ),
        source=source,
    )


default("service", "utility", source=OURS, basis="assumed")
default("boiler_type", "other", source=OURS, basis="assumed")
default("elevation_ft", 0, source=OURS, basis="assumed")
for _share in ("bituminous_pct", "subbituminous_pct", "lignite_pct"):
    default(_share, 0, source=SHEETS)
default(
    "heat_rate_btu_per_kwh",
    lambda fuel: lookup(fuel, {"natural_gas": 8200, "distillate_oil": 11_000, "residual_oil": 11_000}, 10_000),
    source=SHEETS,
)
_default_by_rank("ash_pct", (9.23, 5.84, 13.6))
_default_by_rank("hhv_btu_per_lb", (11_841, 8826, 6626))
default("capacity_factor_pct", 85, source="Sargent & Lundy 2010, Table 1")

default("retrofit_factor", 1, source=SHEETS)
default("operating_days", 365, source=OURS, basis="assumed")
default("dollar_year", COMMON_DOLLAR_YEAR, source=f"{OURS}: the common basis", basis="assumed")
default("cost_index", "cepci", source=SHEETS)  # variants.py gives later years the linked index
default("capital_multiplier", 1, source=OURS, basis="assumed")
default("interest_rate_pct", 5.5, source=SHEETS)
default("urea_usd_per_gal", 1.66, source=SHEETS)
default("ammonia_usd_per_gal", 0.293, source=SHEETS)
default("electricity_usd_per_kwh", 0.0361, source=SHEETS)
default("water_usd_per_kgal", 4.17, source=SHEETS)
default("labor_usd_per_hr", 60, source=SHEETS)
default("ash_disposal_usd_per_ton", 48.8, source=SHEETS)


@STANDARD.equation(unit="$/MMBtu", source=POWER_ANNUAL, basis="unconfirmed", immaterial=True)
def oil_or_gas_usd_per_mmbtu(fuel: str) -> float:
    """Default price of oil or gas."""
    return where(fuel == "natural_gas", 2.87, 5.24)


default(
    "fuel_usd_per_mmbtu",
    lambda fuel, bituminous_pct, subbituminous_pct, lignite_pct, oil_or_gas_usd_per_mmbtu: by_coal_rank(
        fuel, (bituminous_pct, subbituminous_pct, lignite_pct), (2.4, 1.89, 1.74), oil_or_gas_usd_per_mmbtu
    ),
    source=SHEETS,
)


@STANDARD.equation(unit="%", source=OURS, basis="assumed")
def oil_or_gas_sulfur_pct() -> float:
    """Default sulfur in oil or gas."""
    return 0


default(
    "sulfur_pct",
    lambda fuel, bituminous_pct, subbituminous_pct, lignite_pct, oil_or_gas_sulfur_pct: by_coal_rank(
        fuel, (bituminous_pct, subbituminous_pct, lignite_pct), (1.84, 0.41, 0.82), oil_or_gas_sulfur_pct
    ),
    source=SHEETS,
)


@STANDARD.equation(unit="lb/MMBtu", source=DESIGN)
def so2_lb_per_mmbtu(sulfur_pct: float, hhv_btu_per_lb: float) -> float:
    """SO2 rate."""
    return round_to(NOISE, sulfur_pct / 100 * 2 * 1_000_000 / hhv_btu_per_lb)


@STANDARD.equation(unit="-", source=OURS, basis="assumed")
def source_is_boiler() -> bool:
    """The unit is a boiler."""
    return True  # until the part in coverage.py replaces this


@STANDARD.equation(unit="-", source=SHEETS)
def fuel_has_defaults(fuel_given: bool, fuel: str) -> bool:
    """The fuel has a default price and analysis."""
    return fuel_given & one_of(fuel, *FUELS)


@STANDARD.equation(unit="-", source=SHEETS)
def heat_rate_has_default(source_is_boiler: bool, fuel_has_defaults: bool) -> bool:
    """The unit has a default heat rate."""
    return source_is_boiler & fuel_has_defaults


for _key in ("ash_pct", "hhv_btu_per_lb", "sulfur_pct", "fuel_usd_per_mmbtu"):
    declarations(STANDARD).equations[_key].when = ("fuel_has_defaults",)
declarations(STANDARD).equations["heat_rate_btu_per_kwh"].when = ("heat_rate_has_default",)

STANDARD.alternative(
    "heat_input_mmbtu_per_hr",
    instead_of="capacity_mw",
    forward=lambda heat_input_mmbtu_per_hr, heat_rate_btu_per_kwh: (
        heat_input_mmbtu_per_hr * 1000 / heat_rate_btu_per_kwh
    ),
    back=lambda capacity_mw, heat_rate_btu_per_kwh: capacity_mw * heat_rate_btu_per_kwh / 1000,
    source=DESIGN,
)
STANDARD.alternative(
    "annual_generation_mwh",
    instead_of="capacity_factor_pct",
    forward=finance.capacity_factor_pct,
    back=lambda capacity_factor_pct, capacity_mw: capacity_factor_pct / 100 * capacity_mw * 8760,
    source=DESIGN,
)
STANDARD.alternative(
    "annual_heat_input_mmbtu",
    instead_of="capacity_factor_pct",
    forward=lambda annual_heat_input_mmbtu, heat_input_mmbtu_per_hr: (
        annual_heat_input_mmbtu / (heat_input_mmbtu_per_hr * 8760) * 100
    ),
    back=lambda capacity_factor_pct, heat_input_mmbtu_per_hr: (
        capacity_factor_pct / 100 * heat_input_mmbtu_per_hr * 8760
    ),
    source=OURS,
    basis="assumed",
)
STANDARD.alternative(
    "nox_out_lb_per_mmbtu",
    instead_of="removal_pct",
    forward=lambda nox_lb_per_mmbtu, nox_out_lb_per_mmbtu: round_to(
        NOISE, (nox_lb_per_mmbtu - nox_out_lb_per_mmbtu) / nox_lb_per_mmbtu * 100
    ),
    back=lambda nox_lb_per_mmbtu, removal_pct: nox_lb_per_mmbtu * (100 - removal_pct) / 100,
    source=DESIGN,
)
STANDARD.alternative(
    "interest_rate_pct",
    instead_of="capital_recovery_pct",
    forward=lambda interest_rate_pct, life_years: 100 * finance.capital_recovery_factor(interest_rate_pct, life_years),
    source=DESIGN,
)
STANDARD.alternative(
    "urea_usd_per_ton",
    instead_of="urea_usd_per_gal",
    forward=lambda urea_usd_per_ton: urea_usd_per_ton / 2000 * 71 / GAL_PER_FT3,
    back=lambda urea_usd_per_gal: urea_usd_per_gal * GAL_PER_FT3 / 71 * 2000,
    source=f"{SHEETS} (71 lb/ft3)",
)
STANDARD.alternative(
    "ammonia_usd_per_dry_ton",
    instead_of="ammonia_usd_per_gal",
    forward=lambda ammonia_usd_per_dry_ton: ammonia_usd_per_dry_ton / 2000 * 0.29 * 56 / GAL_PER_FT3,
    back=lambda ammonia_usd_per_gal: ammonia_usd_per_gal * GAL_PER_FT3 / 56 / 0.29 * 2000,
    source=f"{SHEETS} (29 %, 56 lb/ft3)",
)

_SNCR = Methodology(id="sncr")
_SNCR.default("removal_pct", 25, source=OURS, basis="assumed")
_SNCR.default("life_years", 20, source=SHEETS)

_SCR = Methodology(id="scr")
_SCR.default(
    "removal_pct",
    lambda burns_coal, nox_lb_per_mmbtu: where(
        burns_coal, minimum(90, (nox_lb_per_mmbtu - 0.05) / nox_lb_per_mmbtu * 100), 90
    ),
    source=f"{OURS}: 90 %, for coal no lower than 0.05 lb/MMBtu",
    basis="assumed",
)
_SCR.default("life_years", 30, source=SHEETS)

ACHIEVED = "EPA's Clean Air Markets data for 2024"


@_SNCR.rule(
    severity="warning",
    source=ACHIEVED,
    message="The outlet rate is below the lowest that any coal boiler with SNCR "
    "averaged in 2024: 0.082 lb/MMBtu, or 0.038 for a fluidized bed.",
)
def below_best_sncr(source_is_boiler: bool, fuel: str, boiler_type: str, nox_out_lb_per_mmbtu: float) -> bool:
    lowest_lb_per_mmbtu = where(boiler_type == "fluidized_bed", 0.038, 0.082)
    return source_is_boiler & one_of(fuel, *COALS) & (nox_out_lb_per_mmbtu < lowest_lb_per_mmbtu - NOISE)


@_SCR.rule(
    severity="warning",
    source=ACHIEVED,
    message="The outlet rate is below the lowest that any coal boiler with SCR averaged in 2024: 0.031 lb/MMBtu.",
)
def below_best_scr(source_is_boiler: bool, fuel: str, nox_out_lb_per_mmbtu: float) -> bool:
    return source_is_boiler & one_of(fuel, *COALS) & (nox_out_lb_per_mmbtu < 0.031 - NOISE)


TECHNOLOGY_DEFAULTS = {"sncr": _SNCR, "scr": _SCR}


def common_defaults(technology: str) -> dict[str, Equation]:
    defaults = {key: declarations(STANDARD).equations[key] for key in COMMON_KEYS}
    own = TECHNOLOGY_DEFAULTS.get(technology)
    return defaults | (declarations(own).equations if own else {})
