"""SCR on an industrial boiler."""

from noxcost import Register, hookimpl
from noxcost_methods.cmdb._common import MEASURES, SQL, SQL_SCENARIO
from noxcost_methods.cmdb._industrial import SQL_UNIT, TYPE_13, add_inlet_tons, add_stack_flow, industrial_methodology

scr = industrial_methodology(
    "scr",
    title="EPA Control Strategy Tool, industrial SCR",
    scope="Industrial boilers on coal, oil or gas; no range of size is stated. The cost follows size, not the target.",
)
add_stack_flow(scr)
add_inlet_tons(scr)


@scr.equation(unit="%", source=MEASURES)
def measure_removal_pct() -> float:
    """Removal by the measure."""
    return 80


@scr.equation(unit="$", source=TYPE_13, category="whole_plant")
def installed_usd(heat_input_mmbtu_per_hr: float) -> float:
    """Installed cost."""
    return 41_040.93 * heat_input_mmbtu_per_hr**0.59


@scr.equation(symbol="c", unit="$/yr", source=TYPE_13)
def constant_om_usd_per_yr(escalation_factor: float) -> float:
    """Constant part of O&M."""
    return 471_911.2 * escalation_factor


@scr.equation(unit="$/yr", source=TYPE_13, category="lumped_fixed")
def base_om_usd_per_yr(constant_om_usd_per_yr: float, exhaust_ft3_per_s: float, escalation_factor: float) -> float:
    """O&M, constant and by stack flow."""
    return constant_om_usd_per_yr + 43.96 * exhaust_ft3_per_s * escalation_factor


@scr.equation(unit="$/yr", source=TYPE_13, category="lumped_fixed")
def capital_om_usd_per_yr(heat_input_mmbtu_per_hr: float, capital_factor: float) -> float:
    """O&M that follows capital."""
    return 1641.64 * heat_input_mmbtu_per_hr**0.59 * capital_factor


@scr.equation(unit="$/yr", source=TYPE_13, category="lumped_variable")
def nox_om_usd_per_yr(inlet_nox_tons_per_yr: float, escalation_factor: float) -> float:
    """O&M that follows the NOx."""
    return 139.54 * inlet_nox_tons_per_yr * escalation_factor


@scr.rule(
    severity="note",
    source=TYPE_13,
    message="At 250 MMBtu/hr this curve gives about a quarter of the capital of the Cost Manual's curve for oil and "
    "gas, which has not been checked against the manual's text. Neither refutes the other.",
    advice="Show both.",
)
def far_below_cost_manual() -> bool:
    return True


scr.example(
    "600 MMBtu/hr",
    source=SQL,
    unit=SQL_UNIT,
    scenario=SQL_SCENARIO | {"exhaust_ft3_per_s": 2900},
    printed={"capital_usd": "1,787,831", "annual_cost_usd_per_yr": "922,209"},
)


@hookimpl
def noxcost_register_methodologies(register: Register) -> None:
    register(scr)
