"""SCR on a utility boiler: size bands for coal, and one curve for oil and gas."""

from noxcost import Register, hookimpl, lookup, round_to, where
from noxcost_methods.cmdb._common import MEASURES, SQL, SQL_SCENARIO
from noxcost_methods.cmdb._utility import SQL_UNIT, TYPE_1, add_size_bands, utility_methodology

scr = utility_methodology(
    "scr",
    title="EPA Control Strategy Tool, utility SCR",
    scope="Utility boilers of 25 MW and up, on coal, oil or gas. The cost follows size, not the target.",
)
add_size_bands(scr, when="burns_coal")


@scr.equation(unit="%", source=MEASURES)
def measure_removal_pct(burns_coal: bool) -> float:
    """Removal by the measure."""
    return where(burns_coal, 90, 80)


@scr.equation(symbol="SF", unit="-", source=TYPE_1)
def scaling_factor(burns_coal: bool, capacity_mw: float) -> float:
    """Scaling factor."""
    return where(burns_coal, 1, (200 / capacity_mw) ** 0.35)


@scr.equation(unit="$", source=TYPE_1, category="whole_plant")
def installed_usd(burns_coal: bool, band_from_mw: float, capacity_mw: float, scaling_factor: float) -> float:
    """Installed cost."""
    coal_usd_per_kw = lookup(band_from_mw, {25: 349, 100: 287, 300: 266, 500: 255, 700: 244})
    return where(burns_coal, coal_usd_per_kw, 80) * capacity_mw * 1000 * scaling_factor


@scr.equation(unit="$/kW-yr", source=TYPE_1, category="lumped_fixed")
def fixed_om_usd_per_kw_yr(
    burns_coal: bool, band_from_mw: float, scaling_factor: float, escalation_factor: float
) -> float:
    """Fixed O&M rate."""
    coal_rate = lookup(band_from_mw, {25: 1.86, 100: 0.81, 300: 0.69, 500: 0.63, 700: 0.57})
    return where(burns_coal, coal_rate, 1.2) * scaling_factor * escalation_factor


@scr.equation(unit="$/MWh", source=TYPE_1, category="lumped_variable")
def variable_om_usd_per_mwh(burns_coal: bool, escalation_factor: float) -> float:
    """Variable O&M rate."""
    return where(burns_coal, 1.3, 0.13) * escalation_factor


@scr.rule(
    severity="note",
    source=f"{MEASURES} (the limit is assumed)",
    message="An outlet of {nox_out_lb_per_mmbtu:.3g} lb/MMBtu is below 0.05, the lowest that is assumed by default "
    "for SCR on coal when methods are compared. The measure itself has no floor.",
    advice="To set one, give [[nox_out_lb_per_mmbtu]].",
)
def outlet_below_usual(burns_coal: bool, nox_out_lb_per_mmbtu: float) -> bool:
    return burns_coal & (round_to(1e-9, nox_out_lb_per_mmbtu) < 0.05)


scr.example(
    "Coal, 450 MW",
    source=SQL,
    unit=SQL_UNIT | {"capacity_mw": 450},
    scenario=SQL_SCENARIO,
    printed={
        "capital_usd": "119,700,000",
        "fixed_om_usd_per_yr": "310,500",
        "variable_om_usd_per_yr": "5,124,600",
        "annual_cost_usd_per_yr": "18,577,517",
    },
)
scr.example(
    "Oil or gas, 300 MW",
    source=SQL,
    unit=SQL_UNIT | {"fuel": "natural_gas", "capacity_mw": 300},
    scenario=SQL_SCENARIO,
    printed={
        "capital_usd": "20,824,726",
        "fixed_om_usd_per_yr": "312,371",
        "variable_om_usd_per_yr": "341,640",
        "annual_cost_usd_per_yr": "2,940,454",
    },
)


@hookimpl
def noxcost_register_methodologies(register: Register) -> None:
    register(scr)
