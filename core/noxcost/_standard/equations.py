"""Equations that are the same in several documents, and the annualising that all share."""

from noxcost import finance
from noxcost._standard.defaults import DESIGN, OURS, by_coal_rank
from noxcost._standard.keys import COALS, STANDARD
from noxcost.methodology import lookup, one_of

equation = STANDARD.equation
COSTS = "Cost Manual spreadsheets, Cost Estimate"


@equation(unit="-", source=OURS, basis="assumed")
def burns_coal(fuel: str) -> bool:
    """Burns coal."""
    return one_of(fuel, *COALS)


@equation(unit="-", source=DESIGN)
def coal_factor(fuel: str, bituminous_pct: float, subbituminous_pct: float, lignite_pct: float) -> float:
    """Coal factor."""
    return by_coal_rank(fuel, (bituminous_pct, subbituminous_pct, lignite_pct), (1, 1.05, 1.07), otherwise=1)


@equation(unit="-", source=f"{OURS}: a blend counts as bituminous from half its weight", basis="assumed")
def burns_bituminous(fuel: str, bituminous_pct: float) -> bool:
    """Burns bituminous coal."""
    return lookup(fuel, {"bituminous": True, "coal": True, "coal_blend": bituminous_pct >= 50}, False)


@equation(unit="-", source=COSTS)
def needs_air_heater_work(burns_bituminous: bool, so2_lb_per_mmbtu: float) -> bool:
    """Air heater must be modified."""
    return burns_bituminous & (so2_lb_per_mmbtu >= 3)


@equation(unit="-", source=DESIGN)
def heat_rate_factor(heat_rate_btu_per_kwh: float) -> float:
    """Heat rate factor."""
    return heat_rate_btu_per_kwh / 10_000


@equation(unit="-", source=f"{DESIGN}; Sargent & Lundy 2017, Inputs")
def elevation_factor(elevation_ft: float) -> float:
    """Elevation factor."""
    return finance.elevation_factor(elevation_ft)


@equation(unit="hr/yr", source=DESIGN)
def full_load_hours_per_yr(capacity_factor_pct: float, operating_days: float) -> float:
    """Full-load hours with the control on."""
    return capacity_factor_pct / 100 * 8760 * operating_days / 365


@equation(unit="lb/hr", source=DESIGN)
def nox_removed_lb_per_hr(nox_lb_per_mmbtu: float, heat_input_mmbtu_per_hr: float, removal_pct: float) -> float:
    """NOx removed at full load."""
    return nox_lb_per_mmbtu * heat_input_mmbtu_per_hr * removal_pct / 100


@equation(unit="-", source=DESIGN, symbol="CRF")
def capital_recovery_factor(capital_recovery_pct: float) -> float:
    """Capital recovery factor."""
    return capital_recovery_pct / 100


@equation(unit="-", source=OURS, basis="assumed")
def capital_factor(escalation_factor: float, capital_multiplier: float) -> float:
    """From the document's capital to the result's."""
    return escalation_factor * capital_multiplier


@equation(unit="$/kW", source=OURS, basis="assumed")
def capital_usd_per_kw(capital_usd: float, capacity_mw: float) -> float:
    """Capital per kW."""
    return capital_usd / (capacity_mw * 1000)


@equation(unit="$/yr", source=f"{OURS}: capital recovered over the life", basis="assumed")
def capital_recovery_usd_per_yr(capital_recovery_factor: float, capital_usd: float) -> float:
    """Capital recovery."""
    return capital_recovery_factor * capital_usd


@equation(unit="$/yr", source=f"{OURS}: O&M plus capital recovery", basis="assumed")
def annual_cost_usd_per_yr(
    fixed_om_usd_per_yr: float, variable_om_usd_per_yr: float, capital_recovery_usd_per_yr: float
) -> float:
    """Total annual cost."""
    return fixed_om_usd_per_yr + variable_om_usd_per_yr + capital_recovery_usd_per_yr


@equation(unit="ton/yr", source=DESIGN)
def nox_removed_tons_per_yr(nox_removed_lb_per_hr: float, full_load_hours_per_yr: float) -> float:
    """NOx removed."""
    return nox_removed_lb_per_hr * full_load_hours_per_yr / 2000


@equation(unit="$/ton", source=COSTS)
def cost_usd_per_ton(annual_cost_usd_per_yr: float, nox_removed_tons_per_yr: float) -> float:
    """Cost per ton removed."""
    return annual_cost_usd_per_yr / nox_removed_tons_per_yr
