"""Tables 2-8 to 2-10.

Capital lines are in 2002 dollars. A price in the result's dollars is therefore divided by the escalation.
"""

from noxcost import where
from noxcost_methods.epri_gasoil_scr.method import scr

CAPITAL, LABOR, ANNUAL = "Table 2-8", "Table 2-9", "Table 2-10"


@scr.equation(unit="$", source=CAPITAL, category="reagent_system")
def reagent_storage_usd(ammonia_form: str, tank_volume_gal: float) -> float:
    """Reagent storage."""
    return where(ammonia_form == "anhydrous", tank_volume_gal * 4.80 + 106_000, tank_volume_gal * 0.75 + 80_750)


@scr.equation(unit="$", source=CAPITAL, category="reagent_system")
def vaporizer_usd(ammonia_lb_per_hr: float) -> float:
    """Vaporizer."""
    return ammonia_lb_per_hr * 300 + 50_000


@scr.equation(unit="$", source=CAPITAL)
def storage_and_handling_usd(reagent_storage_usd: float, vaporizer_usd: float) -> float:
    """Storage and handling, both."""
    return reagent_storage_usd + vaporizer_usd


@scr.equation(unit="$", source=CAPITAL, category="reagent_system")
def flow_control_usd(ammonia_lb_per_hr: float, capacity_mw: float) -> float:
    """Flow control and injection."""
    return ammonia_lb_per_hr * 360 + 126_000 + capacity_mw * 1000


@scr.equation(unit="$", source=CAPITAL, category="equipment")
def catalyst_charge_usd(catalyst_ft3: float, catalyst_usd_per_ft3: float, escalation_factor: float) -> float:
    """Catalyst."""
    return catalyst_ft3 * catalyst_usd_per_ft3 / escalation_factor


@scr.equation(unit="$", source=CAPITAL, category="equipment")
def reactor_housing_usd(reactor_surface_ft2: float, reactors: int) -> float:
    """Reactor housing."""
    return reactor_surface_ft2 * reactors * 35


@scr.equation(unit="$", source=CAPITAL, category="equipment", when="sootblowers")
def sootblowers_usd(reactor_width_ft: float, reactors: int) -> float:
    """Sootblowers."""
    return reactor_width_ft / 12 * 4 * 15_000 * reactors


@scr.equation(unit="$", source=CAPITAL, category="balance_of_plant")
def ductwork_usd(ductwork_surface_ft2: float) -> float:
    """Ductwork and insulation."""
    return ductwork_surface_ft2 * 35


@scr.equation(unit="$", source="Table 2-6", basis="assumed", category="balance_of_plant")
def expansion_joints_usd(
    expansion_joints_ft: float, expansion_joint_usd_per_ft: float, escalation_factor: float
) -> float:
    """Expansion joints."""
    return expansion_joints_ft * expansion_joint_usd_per_ft / escalation_factor


@scr.equation(unit="$", source=CAPITAL, category="balance_of_plant")
def asbestos_usd(asbestos_area_ft2: float, asbestos_usd_per_ft2: float) -> float:
    """Asbestos removal."""
    return asbestos_area_ft2 * asbestos_usd_per_ft2


@scr.equation(unit="$", source=CAPITAL, category="balance_of_plant")
def structural_steel_usd(structural_steel_tons: float) -> float:
    """Structural steel."""
    return structural_steel_tons * 3000


@scr.equation(unit="$", source=CAPITAL, category="balance_of_plant")
def instrumentation_usd(instrumentation_usd_per_kw: float, capacity_mw: float) -> float:
    """Instrumentation and control."""
    return instrumentation_usd_per_kw * capacity_mw * 1000


@scr.equation(unit="$", source=CAPITAL, category="balance_of_plant")
def fan_upgrade_usd(fan_upgrade_usd_per_kw: float, capacity_mw: float) -> float:
    """FD fan upgrade."""
    return fan_upgrade_usd_per_kw * capacity_mw * 1000


@scr.equation(unit="$", source=CAPITAL, category="balance_of_plant")
def electrical_usd(electrical_usd_per_kw: float, capacity_mw: float) -> float:
    """Electrical equipment."""
    return electrical_usd_per_kw * capacity_mw * 1000


@scr.equation(unit="$", source=CAPITAL, category="balance_of_plant")
def site_factors_usd(other_site_costs_usd: float, escalation_factor: float) -> float:
    """Other major site factors."""
    return other_site_costs_usd / escalation_factor


@scr.equation(unit="$", source=CAPITAL)
def materials_usd(
    storage_and_handling_usd: float,
    flow_control_usd: float,
    catalyst_charge_usd: float,
    reactor_housing_usd: float,
    sootblowers_usd: float,
    ductwork_usd: float,
    expansion_joints_usd: float,
    asbestos_usd: float,
    structural_steel_usd: float,
    instrumentation_usd: float,
    fan_upgrade_usd: float,
    electrical_usd: float,
    site_factors_usd: float,
) -> float:
    """Subtotal before construction."""
    return (
        storage_and_handling_usd
        + flow_control_usd
        + catalyst_charge_usd
        + reactor_housing_usd
        + sootblowers_usd
        + ductwork_usd
        + expansion_joints_usd
        + asbestos_usd
        + structural_steel_usd
        + instrumentation_usd
        + fan_upgrade_usd
        + electrical_usd
        + site_factors_usd
    )


@scr.equation(unit="hr", source=LABOR)
def catalyst_labor_hr(catalyst_tons: float, catalyst_labor_hr_per_ton: float) -> float:
    """Labor on catalyst."""
    return catalyst_tons * catalyst_labor_hr_per_ton


@scr.equation(unit="hr", source=LABOR)
def housing_labor_hr(catalyst_support_tons: float, reactor_tons: float, housing_labor_hr_per_ton: float) -> float:
    """Labor on the housing."""
    return (catalyst_support_tons + reactor_tons) * housing_labor_hr_per_ton


@scr.equation(unit="hr", source=LABOR)
def ductwork_labor_hr(ductwork_tons: float, ductwork_labor_hr_per_ton: float) -> float:
    """Labor on ductwork."""
    return ductwork_tons * 10.2 / 18.2 * ductwork_labor_hr_per_ton


@scr.equation(unit="hr", source=LABOR)
def insulation_labor_hr(
    reactor_surface_ft2: float, ductwork_surface_ft2: float, insulation_labor_hr_per_ft2: float
) -> float:
    """Labor on insulation."""
    return (reactor_surface_ft2 + ductwork_surface_ft2) * insulation_labor_hr_per_ft2


@scr.equation(unit="hr", source=LABOR)
def steel_labor_hr(structural_steel_tons: float, steel_labor_hr_per_ton: float) -> float:
    """Labor on structural steel."""
    return structural_steel_tons * steel_labor_hr_per_ton


@scr.equation(unit="hr", source=LABOR)
def construction_labor_hr(
    ammonia_system_labor_hr: float,
    catalyst_labor_hr: float,
    housing_labor_hr: float,
    ductwork_labor_hr: float,
    insulation_labor_hr: float,
    steel_labor_hr: float,
) -> float:
    """Construction labor in all."""
    return (
        ammonia_system_labor_hr
        + catalyst_labor_hr
        + housing_labor_hr
        + ductwork_labor_hr
        + insulation_labor_hr
        + steel_labor_hr
    )


@scr.equation(source="Construction, solved for 40 % of process capital", basis="inferred")
def retrofit_difficulty(
    materials_usd: float,
    construction_labor_hr: float,
    wage_usd_per_hr: float,
    instrumentation_usd: float,
    fan_upgrade_usd: float,
) -> float:
    at_factor_1_usd = construction_labor_hr * wage_usd_per_hr * 1.2 + (instrumentation_usd + fan_upgrade_usd) * 0.4
    return materials_usd * 40 / 60 / at_factor_1_usd


@scr.equation(unit="$", source=LABOR, category="construction")
def general_labor_usd(construction_labor_hr: float, wage_usd_per_hr: float, retrofit_difficulty: float) -> float:
    """Non-electrical labor."""
    return construction_labor_hr * wage_usd_per_hr * 1.2 * retrofit_difficulty


@scr.equation(unit="$", source=LABOR, category="construction")
def electrical_labor_usd(instrumentation_usd: float, fan_upgrade_usd: float, retrofit_difficulty: float) -> float:
    """Electrical labor."""
    return (instrumentation_usd + fan_upgrade_usd) * 0.4 * retrofit_difficulty


@scr.equation(symbol="TPC", unit="$", source=CAPITAL)
def process_capital_usd(materials_usd: float, general_labor_usd: float, electrical_labor_usd: float) -> float:
    """Total process capital."""
    return materials_usd + general_labor_usd + electrical_labor_usd


@scr.equation(unit="$", source=CAPITAL, category="indirect")
def indirects_usd(indirects_pct: float, process_capital_usd: float) -> float:
    """Indirects and mark-up."""
    return indirects_pct / 100 * process_capital_usd


@scr.equation(unit="$", source=CAPITAL, category="indirect")
def contingency_usd(contingency_pct: float, process_capital_usd: float) -> float:
    """Contingency."""
    return contingency_pct / 100 * process_capital_usd


@scr.equation(unit="$", source=CAPITAL, category="indirect")
def engineering_usd(engineering_pct: float, process_capital_usd: float) -> float:
    """Engineering."""
    return engineering_pct / 100 * process_capital_usd


@scr.equation(unit="$/yr", source=ANNUAL, category="reagent")
def reagent_usd_per_yr(
    ammonia_lb_per_hr: float, full_load_hours_per_yr: float, ammonia_usd_per_dry_ton: float
) -> float:
    """Ammonia."""
    return ammonia_lb_per_hr * full_load_hours_per_yr * ammonia_usd_per_dry_ton / 2000


@scr.equation(unit="$/yr", source=ANNUAL, category="testing", when="grid_tuning")
def tuning_usd_per_yr(escalation_factor: float) -> float:
    """Grid tuning and slip tests."""
    return 50_000 * escalation_factor


@scr.equation(unit="$/yr", source=ANNUAL, category="catalyst")
def catalyst_usd_per_yr(
    catalyst_charge_usd: float, capital_factor: float, full_load_hours_per_yr: float, catalyst_life_hr: float
) -> float:
    """Catalyst replacement."""
    return catalyst_charge_usd * capital_factor * full_load_hours_per_yr / catalyst_life_hr


@scr.equation(unit="$/yr", source=ANNUAL, category="electricity")
def electricity_usd_per_yr(power_kw: float, full_load_hours_per_yr: float, electricity_usd_per_kwh: float) -> float:
    """Electricity."""
    return power_kw * full_load_hours_per_yr * electricity_usd_per_kwh


@scr.equation(unit="$/yr", source=ANNUAL, category="maintenance")
def maintenance_usd_per_yr(
    storage_and_handling_usd: float,
    flow_control_usd: float,
    instrumentation_usd: float,
    capital_factor: float,
) -> float:
    """Maintenance."""
    return (0.10 * (storage_and_handling_usd + flow_control_usd) + 0.20 * instrumentation_usd) * capital_factor
