"""The SCR spreadsheet's Cost Estimate tab."""

from noxcost import not_, where
from noxcost_methods._cost_manual import COSTS
from noxcost_methods.ccm_scr.method import scr


@scr.equation(unit="MW", source=COSTS)
def coal_size_mw(
    service: str,
    capacity_mw: float,
    heat_rate_factor: float,
    heat_input_mmbtu_per_hr: float,
    coal_factor: float,
) -> float:
    """Size in the capital formulas."""
    return where(service == "utility", capacity_mw * heat_rate_factor, 0.1 * heat_input_mmbtu_per_hr) * coal_factor


@scr.equation(symbol="SCR", unit="$", source=COSTS, category="equipment", when="burns_coal")
def scr_equipment_usd(
    removal_factor: float, coal_size_mw: float, elevation_factor: float, retrofit_factor: float
) -> float:
    """SCR equipment."""
    return 310_000 * removal_factor**0.2 * coal_size_mw**0.92 * elevation_factor * retrofit_factor


@scr.equation(symbol="RPC", unit="$", source=COSTS, category="reagent_system", when="burns_coal")
def reagent_preparation_usd(nox_removed_lb_per_hr: float, retrofit_factor: float) -> float:
    """Reagent preparation."""
    return 564_000 * nox_removed_lb_per_hr**0.25 * retrofit_factor


@scr.equation(symbol="APHC", unit="$", source=COSTS, category="air_heater", when="burns_coal")
def air_heater_usd(needs_air_heater_work: bool, coal_size_mw: float, retrofit_factor: float) -> float:
    """Air heater changes."""
    return where(needs_air_heater_work, 69_000 * coal_size_mw**0.78 * retrofit_factor, 0)


@scr.equation(symbol="BPC", unit="$", source=COSTS, category="balance_of_plant", when="burns_coal")
def balance_of_plant_usd(coal_size_mw: float, elevation_factor: float, retrofit_factor: float) -> float:
    """Balance of plant."""
    return 529_000 * coal_size_mw**0.42 * elevation_factor * retrofit_factor


@scr.equation(unit="$", source=COSTS, category="indirect", when="burns_coal")
def markup_usd(
    scr_equipment_usd: float,
    reagent_preparation_usd: float,
    air_heater_usd: float,
    balance_of_plant_usd: float,
) -> float:
    """The 30 % in TCI = 1.3 x the lines."""
    return 0.3 * (scr_equipment_usd + reagent_preparation_usd + air_heater_usd + balance_of_plant_usd)


@scr.equation(unit="-", source=COSTS)
def burns_oil_or_gas(burns_coal: bool) -> bool:
    """Burns oil or gas."""
    return not_(burns_coal)


@scr.equation(unit="$", source=COSTS, basis="unconfirmed", category="whole_plant", when="burns_oil_or_gas")
def oil_or_gas_plant_usd(
    service: str,
    fuel: str,
    capacity_mw: float,
    heat_input_mmbtu_per_hr: float,
    elevation_factor: float,
    retrofit_factor: float,
) -> float:
    """Whole SCR plant for oil or gas."""
    mw, qb = capacity_mw, heat_input_mmbtu_per_hr
    utility_usd = where(mw <= 500, 86_380 * (200 / mw) ** 0.35 * mw, 62_680 * mw)
    industrial_oil_usd = where(qb <= 5500, 7850 * (2200 / qb) ** 0.35 * qb, 5700 * qb)
    industrial_gas_usd = where(qb <= 4100, 10_530 * (1640 / qb) ** 0.35 * qb, 7640 * qb)
    industrial_usd = where(fuel == "natural_gas", industrial_gas_usd, industrial_oil_usd)
    return where(service == "utility", utility_usd, industrial_usd) * elevation_factor * retrofit_factor


@scr.equation(unit="$/yr", source=COSTS, category="maintenance")
def maintenance_usd_per_yr(maintenance_factor: float, capital_usd: float) -> float:
    """Maintenance."""
    return maintenance_factor * capital_usd


@scr.equation(unit="$/yr", source=COSTS, basis="inferred", category="reagent")
def reagent_usd_per_yr(
    solution_gal_per_hr: float, stored_reagent_usd_per_gal: float, full_load_hours_per_yr: float
) -> float:
    """Reagent."""
    return solution_gal_per_hr * stored_reagent_usd_per_gal * full_load_hours_per_yr


@scr.equation(unit="$/yr", source=COSTS, category="electricity")
def electricity_usd_per_yr(power_kw: float, electricity_usd_per_kwh: float, full_load_hours_per_yr: float) -> float:
    """Electricity."""
    return power_kw * electricity_usd_per_kwh * full_load_hours_per_yr


@scr.equation(unit="$/yr", source=COSTS)
def catalyst_method_1_usd_per_yr(
    reactors: int,
    catalyst_volume_ft3: float,
    catalyst_usd_per_ft3: float,
    catalyst_layers: int,
    future_worth_factor: float,
) -> float:
    """Catalyst by Method 1."""
    return reactors * catalyst_volume_ft3 * (catalyst_usd_per_ft3 / catalyst_layers) * future_worth_factor


@scr.equation(unit="MW", source=COSTS, basis="unconfirmed")
def industrial_catalyst_size_mw(heat_input_mmbtu_per_hr: float, heat_rate_btu_per_kwh: float) -> float:
    """Size of an industrial boiler, for catalyst."""
    return heat_input_mmbtu_per_hr / (heat_rate_btu_per_kwh / 1000)


@scr.equation(unit="$/yr", source=COSTS)
def catalyst_method_2_usd_per_yr(
    service: str,
    capacity_mw: float,
    industrial_catalyst_size_mw: float,
    coal_factor: float,
    removal_factor: float,
    catalyst_usd_per_ft3: float,
) -> float:
    """Catalyst by Method 2."""
    size_mw = where(service == "utility", capacity_mw, industrial_catalyst_size_mw)
    return size_mw * 0.4 * coal_factor**2.9 * removal_factor**0.71 * catalyst_usd_per_ft3 * 35.3


@scr.equation(unit="$/yr", source=COSTS, category="catalyst")
def catalyst_usd_per_yr(
    catalyst_method: int, catalyst_method_1_usd_per_yr: float, catalyst_method_2_usd_per_yr: float
) -> float:
    """Catalyst replacement."""
    return where(catalyst_method == 1, catalyst_method_1_usd_per_yr, catalyst_method_2_usd_per_yr)


@scr.equation(
    unit="ft3/yr",
    source="the volume that its catalyst cost pays for, without interest (by Method 1, one layer each catalyst life)",
    basis="assumed",
)
def catalyst_ft3_per_yr(
    catalyst_method: int,
    reactors: int,
    catalyst_volume_ft3: float,
    catalyst_layers: int,
    catalyst_life_years: float,
    service: str,
    capacity_mw: float,
    industrial_catalyst_size_mw: float,
    coal_factor: float,
    removal_factor: float,
) -> float:
    """Catalyst replaced, on average."""
    by_method_1 = reactors * catalyst_volume_ft3 / catalyst_layers / catalyst_life_years
    size_mw = where(service == "utility", capacity_mw, industrial_catalyst_size_mw)
    by_method_2 = size_mw * 0.4 * coal_factor**2.9 * removal_factor**0.71 * 35.3
    return where(catalyst_method == 1, by_method_1, by_method_2)


@scr.equation(symbol="DAC", unit="$/yr", source=COSTS)
def direct_annual_usd_per_yr(maintenance_usd_per_yr: float, variable_om_usd_per_yr: float) -> float:
    """Direct annual costs."""
    return maintenance_usd_per_yr + variable_om_usd_per_yr


@scr.equation(unit="$/yr", source=COSTS, basis="inferred")
def operator_usd_per_yr(labor_usd_per_hr: float, operator_hr_per_day: float, operating_days: float) -> float:
    """Operator cost (enters AC only)."""
    return labor_usd_per_hr * operator_hr_per_day * operating_days


@scr.equation(symbol="AC", unit="$/yr", source=COSTS, category="administration")
def administration_usd_per_yr(
    administration_factor: float, operator_usd_per_yr: float, maintenance_usd_per_yr: float
) -> float:
    """Administrative charges."""
    return administration_factor * (operator_usd_per_yr + 0.4 * maintenance_usd_per_yr)


@scr.equation(symbol="IDAC", unit="$/yr", source=COSTS)
def indirect_annual_usd_per_yr(administration_usd_per_yr: float, capital_recovery_usd_per_yr: float) -> float:
    """Indirect annual costs (AC + CR)."""
    return administration_usd_per_yr + capital_recovery_usd_per_yr
