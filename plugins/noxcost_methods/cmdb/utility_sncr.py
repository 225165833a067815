"""SNCR on a utility boiler, by size band."""

from noxcost import Register, hookimpl, lookup
from noxcost_methods.cmdb._common import MEASURES, SQL, SQL_SCENARIO, add_sncr_limit
from noxcost_methods.cmdb._utility import SQL_UNIT, TYPE_1, add_size_bands, utility_methodology

sncr = utility_methodology(
    "sncr",
    title="EPA Control Strategy Tool, utility SNCR",
    scope="Utility boilers of 25 MW and up, on coal, oil or gas. The cost follows size, not the target.",
)
add_size_bands(sncr)
add_sncr_limit(sncr)


@sncr.equation(unit="%", source=MEASURES)
def measure_removal_pct() -> float:
    """Removal by the measure."""
    return 25


@sncr.equation(unit="$", source=TYPE_1, category="whole_plant")
def installed_usd(band_from_mw: float, capacity_mw: float) -> float:
    """Installed cost."""
    return lookup(band_from_mw, {25: 56, 100: 30, 300: 23, 500: 19, 700: 15}) * capacity_mw * 1000


@sncr.equation(unit="$/kW-yr", source=TYPE_1, category="lumped_fixed")
def fixed_om_usd_per_kw_yr(band_from_mw: float, escalation_factor: float) -> float:
    """Fixed O&M rate."""
    return lookup(band_from_mw, {25: 0.5, 100: 0.27, 300: 0.2, 500: 0.17, 700: 0.14}) * escalation_factor


@sncr.equation(unit="$/MWh", source=TYPE_1, category="lumped_variable")
def variable_om_usd_per_mwh(escalation_factor: float) -> float:
    """Variable O&M rate."""
    return 1.2 * escalation_factor


sncr.example(
    "650 MW",
    source=SQL,
    unit=SQL_UNIT | {"capacity_mw": 650},
    scenario=SQL_SCENARIO,
    printed={
        "capital_usd": "12,350,000",
        "fixed_om_usd_per_yr": "110,500",
        "variable_om_usd_per_yr": "6,832,800",
        "annual_cost_usd_per_yr": "8,299,264",
    },
)


@hookimpl
def noxcost_register_methodologies(register: Register) -> None:
    register(sncr)
