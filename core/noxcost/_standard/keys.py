"""The keys that mean the same to every methodology."""

from collections.abc import Iterable
from typing import Any

import attrs

from noxcost._engine.inputs import Input
from noxcost._standard.choices import Fuel, SourceType
from noxcost.methodology import Methodology, declarations

STANDARD = Methodology(id="noxcost")
SHARED_INPUTS: dict[str, Input] = {}

COALS = ("bituminous", "subbituminous", "lignite", "coal", "coal_blend")
FUELS = (*COALS, "natural_gas", "distillate_oil", "residual_oil")
# The usual keys for what a unit must give, unless it is known by its baseline tons alone: one of each.
REQUIRED_KEYS = (("fuel",), ("capacity_mw", "heat_input_mmbtu_per_hr"), ("nox_lb_per_mmbtu",))
OTHER_RATES = ("nox_ppm", "nox_lb_per_hr", "nox_lb_per_mwh")  # each will do for nox_lb_per_mmbtu
QUOTED_LINES = {
    category: f"quoted_{category}_usd_per_yr"
    for category in ("labor", "maintenance", "reagent", "catalyst", "electricity", "water", "fuel", "ash")
}
# Values that suit one technology are wrong for another, so these must say which they are for.
TECHNOLOGY_SPECIFIC_KEYS = (
    *("removal_pct", "nox_out_lb_per_mmbtu", "nsr", "ammonia_slip_ppm", "quoted_capital_usd", "nox_out_ppm"),
    *QUOTED_LINES.values(),
)
BEFORE_CHANGE = "nox_before_change_tons_per_yr"

COMMON_BASIS_KEY = "use_common_basis"  # it chooses the model, so no equation reads it

_PPM = "If that is ppm, give it as [[nox_ppm]]."


def _oil_spellings(grade: int) -> tuple[str, ...]:
    return tuple(f"{number}{grade} {oil}" for number in ("#", "no ") for oil in ("oil", "fuel oil"))


# fmt: off
CORE_FUELS = (  # the F-factors are those of 40 CFR Part 75, Appendix F
    Fuel(name="bituminous", dry_f_factor=9780, spellings=("bit", "bituminous coal")),
    Fuel(name="subbituminous", label="sub-bituminous", dry_f_factor=9780,
         spellings=("prb", "prb coal", "sub", "subbit", "subbituminous coal", "powder river basin")),
    Fuel(name="lignite", dry_f_factor=9860, spellings=("lig", "lignite coal")),
    Fuel(name="coal", label="coal of unknown rank", dry_f_factor=9780),
    Fuel(name="coal_blend", dry_f_factor=9780, spellings=("blend", "blended coal")),
    Fuel(name="natural_gas", dry_f_factor=8710, spellings=("gas", "ng", "nat gas", "pipeline natural gas")),
    Fuel(name="distillate_oil", dry_f_factor=9190,
         spellings=("distillate", "distillate fuel oil", "diesel", "diesel oil", "dfo", *_oil_spellings(2))),
    Fuel(name="residual_oil", dry_f_factor=9190,
         spellings=("residual", "residual fuel oil", "heavy oil", "heavy fuel oil", "rfo", *_oil_spellings(6))),
)
# fmt: on
BOILER = SourceType(
    name="boiler", spellings=("steam boiler", "steam generator"), reference_o2_pct=3, high_nox_lb_per_mmbtu=2
)
_BOILER_SPELLINGS = {
    "tangential": ("t-fired", "tangentially fired", "tangential fired"),
    "wall": ("wall-fired", "opposed wall", "front wall"),
    "cyclone": ("cyclone-fired",),
    "cell": ("cell burner",),
    "stoker": ("spreader stoker", "stoker/spr", "stoker-fired"),
    "fluidized_bed": ("cfb", "fbc", "bfb", "fluid bed", "fluidised bed", "circulating fluidized bed"),
}

_LABELS = {"wall": "wall-fired", "cell": "cell burner"}


def technology_label(name: str) -> str:
    """A short name is taken for an abbreviation."""
    labels = {"combustion": "Combustion controls", "other": "Other control"}
    return labels.get(name) or (name.upper() if len(name) <= 4 else name.replace("_", " ").capitalize())


def _number(table: str, name: str, label: str, unit: str, low: float, high: float, **more: Any) -> None:
    SHARED_INPUTS[name] = Input(name=name, label=label, unit=unit, low=low, high=high, table=table, **more)


def _choice(name: str, label: str, choices: tuple[str, ...], spellings: dict[str, tuple[str, ...]]) -> None:
    meant = {spelling: choice for choice, listed in spellings.items() for spelling in listed}
    SHARED_INPUTS[name] = Input(
        name=name, label=label, unit="-", kind="choice", choices=choices, spellings=meant, table="unit", labels=_LABELS
    )


def offering(key: Input, choices: Iterable[Fuel | SourceType]) -> Input:
    """The key, with these as its choices. A spelling belongs to the first that has it."""
    listed = list(choices)
    return attrs.evolve(
        key,
        choices=tuple(each.name for each in listed),
        spellings={text: each.name for each in listed[::-1] for text in (each.label, *each.spellings) if text},
        labels={each.name: each.label for each in listed},
    )


_choice("service", "Service", ("utility", "industrial"), {"utility": ("egu", "electric utility")})
SHARED_INPUTS["fuel"] = offering(Input(name="fuel", label="Fuel", unit="-", kind="choice", table="unit"), CORE_FUELS)
_choice("boiler_type", "Boiler type", (*_BOILER_SPELLINGS, "other"), _BOILER_SPELLINGS)
# fmt: off
_number("unit", "capacity_mw", "Rating at full load", "MW", 0.01, 3000, slips={"kW": 1e-3})
_number("unit", "heat_input_mmbtu_per_hr", "Heat input at full load", "MMBtu/hr", 0.1, 40_000,
        slips={"Btu/hr": 1e-6})
_number("unit", "heat_rate_btu_per_kwh", "Heat rate", "Btu/kWh", 5000, 30_000, slips={"MMBtu/MWh": 1000})
_number("unit", "nox_lb_per_mmbtu", "Inlet NOx rate", "lb/MMBtu", 0.001, 5, hint=_PPM)
_number("unit", "so2_lb_per_mmbtu", "SO2 rate", "lb/MMBtu", 0, 25)
_number("unit", "sulfur_pct", "Sulfur in the fuel, by weight", "%", 0, 10)
_number("unit", "ash_pct", "Ash in the fuel, by weight", "%", 0, 70)
_number("unit", "hhv_btu_per_lb", "Higher heating value", "Btu/lb", 3000, 25_000, slips={"MMBtu/ton": 500},
        hint="For oil or gas, leave it out.")
_number("unit", "elevation_ft", "Elevation above sea level", "ft", -1500, 15_000)
_number("unit", "capacity_factor_pct", "Annual capacity factor", "%", 1, 100,
        hint="For a unit that runs under 1 %, give [[annual_generation_mwh]].")
_number("unit", "annual_generation_mwh", "Generation in a year", "MWh/yr", 0.001, 3e7, slips={"kWh": 1e-3})
_number("unit", "annual_heat_input_mmbtu", "Heat input in a year", "MMBtu/yr", 0.001, 4e8)
_number("unit", "boiler_width_ft", "Furnace width", "ft", 3, 250)
_number("unit", "flue_gas_temp_f", "Flue gas temperature at the SCR inlet", "deg F", 300, 1100)
_number("unit", "excess_o2_pct", "Excess oxygen, wet", "%", 0, 15, smallest=0.2)
_number("unit", "bituminous_pct", "Bituminous share of a blend, by weight", "%", 0, 100)
_number("unit", "subbituminous_pct", "Sub-bituminous share of a blend, by weight", "%", 0, 100)
_number("unit", "lignite_pct", "Lignite share of a blend, by weight", "%", 0, 100)

_number("scenario", "removal_pct", "NOx removal", "%", 1, 99.9)
_number("scenario", "nox_out_lb_per_mmbtu", "Outlet NOx rate", "lb/MMBtu", 0.0001, 5,
        hint="If that is ppm, give it as [[nox_out_ppm]].")
_number("scenario", "retrofit_factor", "Retrofit factor (1 is average)", "-", 0.1, 5,
        hint="For 30 % above average, write 1.3.", replaced_by_quote=True)
_number("scenario", "operating_days", "Days a year that the control runs", "days/yr", 1, 365,
        slips={"hours": 1 / 24})
_number("scenario", "dollar_year", "Dollar-year of the result", "year", 1900, 2100, kind="integer")
SHARED_INPUTS["cost_index"] = Input(  # plugins add to its choices
    name="cost_index", label="Index that escalates capital", unit="-", kind="choice",
    choices=("cepci", "cepci_linked", "gdp_deflator"), spellings={"gdp": "gdp_deflator"},
    labels={"cepci": "CEPCI", "cepci_linked": "linked CEPCI", "gdp_deflator": "GDP deflator"})
_number("scenario", "cost_index_value", "Index in the result's dollar-year", "-", 0.01, 1e6)
_number("scenario", "base_cost_index_value", "Index in the document's dollar-year", "-", 0.01, 1e6)
_number("scenario", "capital_multiplier", "Multiplier on capital, for the method's own error", "-", 0.01, 10,
        slips={"a percentage": 0.01})
_number("scenario", "interest_rate_pct", "Interest rate", "%", 0, 50, smallest=0.3)
_number("scenario", "capital_recovery_pct", "Capital recovery rate", "%", 1, 100)
_number("scenario", "life_years", "Equipment life", "yr", 1, 100)
_number("scenario", "urea_usd_per_gal", "Urea price per gallon, 50 % solution", "$/gal", 0, 30,
        hint="For a price by the ton, use [[urea_usd_per_ton]].")
_number("scenario", "urea_usd_per_ton", "Urea price per ton, 50 % solution", "$/ton", 0, 6000, smallest=10,
        hint="For a price by the gallon, use [[urea_usd_per_gal]].")
_number("scenario", "ammonia_usd_per_gal", "Ammonia price per gallon, 29 % solution", "$/gal", 0, 20,
        hint="For a price by the ton, use [[ammonia_usd_per_dry_ton]].")
_number("scenario", "ammonia_usd_per_dry_ton", "Ammonia price per ton, as dry NH3", "$/ton", 0, 18_000, smallest=10,
        hint="For a price by the gallon, use [[ammonia_usd_per_gal]].")
_number("scenario", "electricity_usd_per_kwh", "Electricity price", "$/kWh", 0, 1,
        slips={"$/MWh": 1e-3, "cents": 0.01})
_number("scenario", "water_usd_per_kgal", "Water price", "$/kgal", 0, 200, smallest=0.05, slips={"$/gal": 1000})
_number("scenario", "fuel_usd_per_mmbtu", "Fuel price", "$/MMBtu", 0, 100)
_number("scenario", "labor_usd_per_hr", "Labor rate, with benefits", "$/hr", 0, 1000)
_number("scenario", "catalyst_usd_per_ft3", "Catalyst price", "$/ft3", 0, 3000, slips={"$/m3": 1 / 35.3147})
_number("scenario", "ash_disposal_usd_per_ton", "Ash disposal price", "$/ton", 0, 1000)
declarations(STANDARD).inputs.update(SHARED_INPUTS)

# These come with parts, such as those in site_figures.py, which a methodology gets unless it uses their names.
_number("unit", "baseline_tons_per_yr", "Baseline NOx emissions", "ton/yr", 0.001, 1e6, slips={"pounds": 1 / 2000})
_number("unit", "retirement_year", "Enforceable retirement year", "year", 1950, 2150, kind="integer")
_number("scenario", "start_year", "Year in which the control starts", "year", 1950, 2150, kind="integer")
_number("scenario", "quoted_capital_usd", "Quoted capital, all installed", "$", 0, 1e10, smallest=1000,
        slips={"in millions": 1e6})
_number("scenario", "quote_year", "Dollar-year of the quote", "year", 1900, 2100, kind="integer")
_number("scenario", "added_capital_usd", "Added capital", "$", 0, 1e10, smallest=100, slips={"in millions": 1e6})
_number("scenario", "added_annual_usd_per_yr", "Added annual cost, or a credit", "$/yr", -1e9, 1e9)
_number("scenario", "taxes_insurance_pct", "Taxes and insurance, a yearly share of capital", "%", 0, 20, smallest=0.05)
SHARED_INPUTS["source_type"] = offering(
    Input(name="source_type", label="Kind of unit", unit="-", kind="choice", table="unit"), [BOILER])
SHARED_INPUTS["other_fuels"] = attrs.evolve(SHARED_INPUTS["fuel"], name="other_fuels", label="Other fuels", kind="list")
SHARED_INPUTS["cost_as_fuel"] = attrs.evolve(
    SHARED_INPUTS["fuel"], name="cost_as_fuel", label="Stand-in for a fuel that the method lacks", table="scenario")
_number("unit", "nox_ppm", "Inlet NOx concentration, dry", "ppm", 0.5, 10_000,
        hint="For a rate in lb/MMBtu, use [[nox_lb_per_mmbtu]].")
_number("unit", "nox_lb_per_hr", "Inlet NOx at full load", "lb/hr", 0.001, 100_000)
_number("unit", "nox_lb_per_mwh", "Inlet NOx by output", "lb/MWh", 0.005, 100)
_number("unit", "reference_o2_pct", "Oxygen at which ppm is stated", "%", 0, 19, smallest=0.5)
_number("unit", "dry_f_factor", "Dry F-factor", "dscf/MMBtu", 3000, 40_000)
_number("scenario", "nox_out_ppm", "Outlet NOx concentration, dry", "ppm", 0.5, 10_000,
        hint="For a rate in lb/MMBtu, use [[nox_out_lb_per_mmbtu]].")
_number("scenario", BEFORE_CHANGE, "NOx before the unit was changed", "ton/yr", 0.001, 1e6)
for _category, _key in QUOTED_LINES.items():
    _what = {"labor": "operating labor", "fuel": "added fuel", "ash": "ash disposal"}.get(_category, _category)
    _number("scenario", _key, f"Quoted cost of {_what}", "$/yr", 0, 1e9, smallest=10, slips={"in millions": 1e6})
SHARED_INPUTS["escalate_prices"] = Input(
    name="escalate_prices", label="Bring default prices to the dollar-year", unit="-", kind="flag")
SHARED_INPUTS[COMMON_BASIS_KEY] = Input(
    name=COMMON_BASIS_KEY, label="Use a comparison's common defaults, not the method's own", unit="-", kind="flag")
# fmt: on


def part(name: str, *keys: str) -> Methodology:
    """A part of every methodology, with the shared keys that it brings."""
    layer = Methodology(id=name)
    declarations(layer).inputs.update({key: SHARED_INPUTS[key] for key in keys})
    return layer
