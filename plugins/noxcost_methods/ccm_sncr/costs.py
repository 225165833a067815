"""The SNCR spreadsheet's Cost Estimate tab. `size_mw` covers its utility and industrial variants."""

from noxcost import where
from noxcost_methods._cost_manual import COSTS
from noxcost_methods.ccm_sncr.method import sncr


@sncr.equation(symbol="SNCR", unit="$", source=COSTS, category="equipment")
def sncr_equipment_usd(
    burns_coal: bool,
    size_mw: float,
    heat_rate_factor: float,
    coal_factor: float,
    boiler_factor: float,
    elevation_factor: float,
    retrofit_factor: float,
) -> float:
    """SNCR equipment."""
    scale = (size_mw * heat_rate_factor) ** 0.42
    by_fuel_usd = where(burns_coal, 220_000 * scale * coal_factor * boiler_factor, 147_000 * scale)
    return by_fuel_usd * elevation_factor * retrofit_factor


@sncr.equation(symbol="APH", unit="$", source=COSTS, category="air_heater", when="burns_coal")
def air_heater_usd(
    needs_air_heater_work: bool,
    size_mw: float,
    heat_rate_factor: float,
    coal_factor: float,
    retrofit_factor: float,
) -> float:
    """Air heater changes."""
    cost_usd = 69_000 * (size_mw * heat_rate_factor * coal_factor) ** 0.78 * retrofit_factor
    return where(needs_air_heater_work, cost_usd, 0)


@sncr.equation(symbol="BOP", unit="$", source=COSTS, category="balance_of_plant")
def balance_of_plant_usd(
    burns_coal: bool,
    size_mw: float,
    nox_removed_lb_per_hr: float,
    boiler_factor: float,
    retrofit_factor: float,
) -> float:
    """Balance of plant."""
    coal_usd = 320_000 * size_mw**0.33 * nox_removed_lb_per_hr**0.12 * boiler_factor
    oil_or_gas_usd = 213_000 * size_mw**0.33 * nox_removed_lb_per_hr**0.12
    return where(burns_coal, coal_usd, oil_or_gas_usd) * retrofit_factor


@sncr.equation(unit="$", source=COSTS, category="indirect")
def markup_usd(sncr_equipment_usd: float, air_heater_usd: float, balance_of_plant_usd: float) -> float:
    """The 30 % in TCI = 1.3 x the lines."""
    return 0.3 * (sncr_equipment_usd + air_heater_usd + balance_of_plant_usd)


@sncr.equation(unit="$/yr", source=COSTS, category="maintenance")
def maintenance_usd_per_yr(maintenance_factor: float, capital_usd: float) -> float:
    """Maintenance."""
    return maintenance_factor * capital_usd


@sncr.equation(unit="$/yr", source=COSTS, category="reagent")
def reagent_usd_per_yr(
    solution_gal_per_hr: float, stored_reagent_usd_per_gal: float, full_load_hours_per_yr: float
) -> float:
    """Reagent."""
    return solution_gal_per_hr * stored_reagent_usd_per_gal * full_load_hours_per_yr


@sncr.equation(unit="$/yr", source=COSTS, category="electricity")
def electricity_usd_per_yr(power_kw: float, electricity_usd_per_kwh: float, full_load_hours_per_yr: float) -> float:
    """Electricity."""
    return power_kw * electricity_usd_per_kwh * full_load_hours_per_yr


@sncr.equation(unit="$/yr", source=COSTS, category="water")
def water_usd_per_yr(water_gal_per_hr: float, water_usd_per_kgal: float, full_load_hours_per_yr: float) -> float:
    """Water."""
    return water_gal_per_hr * (water_usd_per_kgal / 1000) * full_load_hours_per_yr


@sncr.equation(unit="$/yr", source=COSTS, category="fuel")
def added_fuel_usd_per_yr(
    added_fuel_mmbtu_per_hr: float, fuel_usd_per_mmbtu: float, full_load_hours_per_yr: float
) -> float:
    """Added fuel."""
    return added_fuel_mmbtu_per_hr * fuel_usd_per_mmbtu * full_load_hours_per_yr


@sncr.equation(unit="$/yr", source=COSTS, category="ash", when="burns_coal")
def added_ash_usd_per_yr(
    added_ash_lb_per_hr: float, ash_disposal_usd_per_ton: float, full_load_hours_per_yr: float
) -> float:
    """Added ash."""
    return added_ash_lb_per_hr * ash_disposal_usd_per_ton * full_load_hours_per_yr / 2000


@sncr.equation(symbol="DAC", unit="$/yr", source=COSTS)
def direct_annual_usd_per_yr(maintenance_usd_per_yr: float, variable_om_usd_per_yr: float) -> float:
    """Direct annual costs."""
    return maintenance_usd_per_yr + variable_om_usd_per_yr


@sncr.equation(symbol="AC", unit="$/yr", source=COSTS, category="administration")
def administration_usd_per_yr(administration_factor: float, maintenance_usd_per_yr: float) -> float:
    """Administrative charges."""
    return administration_factor * maintenance_usd_per_yr


@sncr.equation(symbol="IDAC", unit="$/yr", source=COSTS)
def indirect_annual_usd_per_yr(administration_usd_per_yr: float, capital_recovery_usd_per_yr: float) -> float:
    """Indirect annual costs (AC + CR)."""
    return administration_usd_per_yr + capital_recovery_usd_per_yr
