"""SNCR on an industrial boiler."""

from noxcost import Register, hookimpl
from noxcost_methods.cmdb._common import MEASURES, SQL, SQL_SCENARIO, add_sncr_limit
from noxcost_methods.cmdb._industrial import SQL_UNIT, TYPE_13, add_inlet_tons, add_stack_flow, industrial_methodology

sncr = industrial_methodology(
    "sncr",
    title="EPA Control Strategy Tool, industrial SNCR",
    scope="Industrial boilers on coal, oil or gas; no range of size is stated. The cost follows size, not the target.",
)
add_stack_flow(sncr)
add_inlet_tons(sncr)
add_sncr_limit(sncr)


@sncr.equation(unit="%", source=MEASURES)
def measure_removal_pct() -> float:
    """Removal by the measure."""
    return 45


@sncr.equation(unit="$", source=TYPE_13, category="whole_plant")
def installed_usd(heat_input_mmbtu_per_hr: float) -> float:
    """Installed cost."""
    return 208_706.86 * heat_input_mmbtu_per_hr**0.21


@sncr.equation(symbol="c", unit="$/yr", source=TYPE_13)
def constant_om_usd_per_yr(escalation_factor: float) -> float:
    """Constant part of O&M."""
    return 133_401 * escalation_factor


@sncr.equation(unit="$/yr", source=TYPE_13, category="lumped_fixed")
def base_om_usd_per_yr(constant_om_usd_per_yr: float, exhaust_ft3_per_s: float, escalation_factor: float) -> float:
    """O&M, constant and by stack flow."""
    return constant_om_usd_per_yr + 19.24 * exhaust_ft3_per_s * escalation_factor


@sncr.equation(unit="$/yr", source=TYPE_13, category="lumped_fixed")
def capital_om_usd_per_yr(heat_input_mmbtu_per_hr: float, capital_factor: float) -> float:
    """O&M that follows capital."""
    return 8348.3 * heat_input_mmbtu_per_hr**0.21 * capital_factor


@sncr.equation(unit="$/yr", source=TYPE_13, category="lumped_variable")
def nox_om_usd_per_yr(inlet_nox_tons_per_yr: float, escalation_factor: float) -> float:
    """O&M that follows the NOx."""
    return 425.3 * inlet_nox_tons_per_yr * escalation_factor


sncr.example(
    "600 MMBtu/hr",
    source=SQL,
    unit=SQL_UNIT,
    scenario=SQL_SCENARIO | {"exhaust_ft3_per_s": 2900},
    printed={"capital_usd": "799,739", "annual_cost_usd_per_yr": "476,647"},
)


@hookimpl
def noxcost_register_methodologies(register: Register) -> None:
    register(sncr)
