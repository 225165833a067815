"""A year's costs. Each line exists only if the case gives its key."""

from noxcost import lookup, where
from noxcost_methods.factored.method import CUSTOM, THE_CASE, factored


@factored.equation(
    symbol="L", unit="$/yr", source=CUSTOM, basis="assumed", category="labor", when="operator_hr_per_day_given"
)
def operating_labor_usd_per_yr(operator_hr_per_day: float, operating_days: float, labor_usd_per_hr: float) -> float:
    """Operating labor."""
    return operator_hr_per_day * operating_days * labor_usd_per_hr


@factored.equation(
    symbol="S", unit="$/yr", source=CUSTOM, basis="assumed", category="labor", when="supervision_pct_given"
)
def supervision_usd_per_yr(supervision_pct: float, operating_labor_usd_per_yr: float) -> float:
    """Supervision, on L."""
    return supervision_pct / 100 * operating_labor_usd_per_yr


@factored.equation(
    symbol="M", unit="$/yr", source=CUSTOM, basis="assumed", category="maintenance", when="maintenance_pct_given"
)
def maintenance_usd_per_yr(maintenance_pct: float, capital_usd: float) -> float:
    """Maintenance, on capital."""
    return maintenance_pct / 100 * capital_usd


@factored.equation(
    unit="ton/yr", source="stoichiometry, with NOx as NO2", basis="assumed", when="stoichiometric_ratio_given"
)
def reagent_tons_per_yr(nox_removed_tons_per_yr: float, stoichiometric_ratio: float, reagent: str) -> float:
    """Reagent, as 100 %."""
    lb_per_mole_of_nh3 = lookup(reagent, {"ammonia": 17.03, "urea": 60.06 / 2})  # a mole of urea gives two of NH3
    return nox_removed_tons_per_yr * stoichiometric_ratio * lb_per_mole_of_nh3 / 46.01


@factored.equation(unit="$/yr", source=CUSTOM, basis="assumed", category="reagent", when="stoichiometric_ratio_given")
def reagent_usd_per_yr(
    reagent_tons_per_yr: float, reagent: str, ammonia_usd_per_dry_ton: float, urea_usd_per_ton: float
) -> float:
    """Reagent."""
    # Urea is priced as 50 % solution.
    return reagent_tons_per_yr * lookup(reagent, {"ammonia": ammonia_usd_per_dry_ton, "urea": urea_usd_per_ton / 0.5})


@factored.equation(unit="kW", source=THE_CASE, basis="assumed", when="power_use_kw_given")
def power_kw(power_use_kw: float) -> float:
    """Electric power."""
    return power_use_kw


@factored.equation(unit="$/yr", source=CUSTOM, basis="assumed", category="electricity", when="power_use_kw_given")
def electricity_usd_per_yr(power_kw: float, full_load_hours_per_yr: float, electricity_usd_per_kwh: float) -> float:
    """Electricity."""
    return power_kw * full_load_hours_per_yr * electricity_usd_per_kwh


@factored.equation(unit="-", source=THE_CASE, basis="assumed")
def has_catalyst(catalyst_volume_ft3_given: bool, catalyst_replacement_usd_given: bool) -> bool:
    """Catalyst is replaced."""
    return catalyst_volume_ft3_given | catalyst_replacement_usd_given


@factored.equation(
    unit="ft3/yr", source="spread evenly over its life", basis="assumed", when="catalyst_volume_ft3_given"
)
def catalyst_ft3_per_yr(catalyst_volume_ft3: float, catalyst_life_yr: float) -> float:
    """Catalyst replaced."""
    return catalyst_volume_ft3 / catalyst_life_yr


@factored.equation(
    unit="$/yr", source="spread evenly over its life", basis="assumed", category="catalyst", when="has_catalyst"
)
def catalyst_usd_per_yr(
    catalyst_replacement_usd_given: bool,
    catalyst_replacement_usd: float,
    catalyst_volume_ft3: float,
    catalyst_usd_per_ft3: float,
    catalyst_life_yr: float,
) -> float:
    """Catalyst replacement."""
    once_usd = where(
        catalyst_replacement_usd_given, catalyst_replacement_usd, catalyst_volume_ft3 * catalyst_usd_per_ft3
    )
    return once_usd / catalyst_life_yr


@factored.equation(unit="MMBtu/yr", source=CUSTOM, basis="assumed", when="reheat_mmbtu_per_hr_given")
def added_fuel_mmbtu_per_yr(reheat_mmbtu_per_hr: float, full_load_hours_per_yr: float) -> float:
    """Fuel to reheat the gas."""
    return reheat_mmbtu_per_hr * full_load_hours_per_yr


@factored.equation(unit="$/yr", source=CUSTOM, basis="assumed", category="fuel", when="reheat_mmbtu_per_hr_given")
def added_fuel_usd_per_yr(added_fuel_mmbtu_per_yr: float, reheat_fuel_usd_per_mmbtu: float) -> float:
    """Fuel to reheat the gas."""
    return added_fuel_mmbtu_per_yr * reheat_fuel_usd_per_mmbtu


@factored.equation(symbol="DAC", unit="$/yr", source=CUSTOM, basis="assumed")
def direct_annual_usd_per_yr(
    total_labor_usd_per_yr: float,
    total_maintenance_usd_per_yr: float,
    variable_om_usd_per_yr: float,
    added_cost_usd_per_yr: float,
) -> float:
    """Direct annual costs."""
    return total_labor_usd_per_yr + total_maintenance_usd_per_yr + variable_om_usd_per_yr + added_cost_usd_per_yr


@factored.equation(unit="$/yr", source=CUSTOM, basis="assumed", category="administration", when="overhead_pct_given")
def overhead_usd_per_yr(
    overhead_pct: float, operating_labor_usd_per_yr: float, supervision_usd_per_yr: float, maintenance_usd_per_yr: float
) -> float:
    """Overhead, on L + S + M."""
    return overhead_pct / 100 * (operating_labor_usd_per_yr + supervision_usd_per_yr + maintenance_usd_per_yr)


@factored.equation(
    unit="$/yr", source=CUSTOM, basis="assumed", category="administration", when="administration_pct_given"
)
def administration_usd_per_yr(administration_pct: float, capital_usd: float) -> float:
    """Administration, on capital."""
    return administration_pct / 100 * capital_usd


@factored.equation(symbol="IDAC", unit="$/yr", source=CUSTOM, basis="assumed")
def indirect_annual_usd_per_yr(
    overhead_usd_per_yr: float,
    administration_usd_per_yr: float,
    taxes_and_insurance_usd_per_yr: float,
    capital_recovery_usd_per_yr: float,
) -> float:
    """Indirect annual costs, with capital recovery."""
    return (
        overhead_usd_per_yr + administration_usd_per_yr + taxes_and_insurance_usd_per_yr + capital_recovery_usd_per_yr
    )


factored.cite("", capital_recovery_usd_per_yr="CR", annual_cost_usd_per_yr="TAC")
