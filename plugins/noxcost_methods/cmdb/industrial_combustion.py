"""Low-NOx burners and flue gas recirculation on an industrial boiler. Together they cost the sum of the two."""

from noxcost import Register, hookimpl, lookup, one_of, where
from noxcost_methods.cmdb._combustion import add_combustion_rules
from noxcost_methods.cmdb._common import MEASURES, SQL, SQL_SCENARIO
from noxcost_methods.cmdb._industrial import SQL_UNIT, TYPE_13, add_stack_flow, industrial_methodology

# The constant c of each measure, in $/yr.
BURNERS_C = 164_527.9
RECIRCULATION_C = 225_238.9

combustion = industrial_methodology(
    "combustion",
    title="EPA Control Strategy Tool, industrial combustion controls",
    scope="Uncontrolled industrial boilers, but for stokers, fluidized beds and cyclones; no range of size is stated. "
    "Low-NOx burners or, on oil and gas, flue gas recirculation or both.",
)
combustion.input(
    "combustion_control",
    "Combustion control",
    choices=("lnb", "fgr", "lnb_fgr"),
    labels={
        "lnb": "low-NOx burners",
        "fgr": "flue gas recirculation",
        "lnb_fgr": "low-NOx burners with flue gas recirculation",
    },
    default="lnb",
    source=f"{MEASURES} (none is named as a default)",
    basis="assumed",
)
add_stack_flow(combustion, when="adds_recirculation")
add_combustion_rules(combustion)


@combustion.equation(unit="-", source=MEASURES)
def adds_burners(combustion_control: str) -> bool:
    """Low-NOx burners are fitted."""
    return one_of(combustion_control, "lnb", "lnb_fgr")


@combustion.equation(unit="-", source=MEASURES)
def adds_recirculation(combustion_control: str) -> bool:
    """Flue gas recirculation is fitted."""
    return one_of(combustion_control, "fgr", "lnb_fgr")


@combustion.equation(unit="%", source=MEASURES)
def measure_removal_pct(combustion_control: str, burns_coal: bool, fuel: str) -> float:
    """Removal by the measure."""
    burners_pct = where(burns_coal, 47.5, where(fuel == "natural_gas", 75, 60))
    return lookup(combustion_control, {"lnb": burners_pct, "fgr": 40, "lnb_fgr": 61})


@combustion.equation(unit="$", source=TYPE_13, category="whole_plant", when="adds_burners")
def burners_usd(heat_input_mmbtu_per_hr: float) -> float:
    """Burners, installed."""
    return 5460.27 * heat_input_mmbtu_per_hr**0.65


@combustion.equation(unit="$", source=TYPE_13, category="whole_plant", when="adds_recirculation")
def recirculation_usd(heat_input_mmbtu_per_hr: float) -> float:
    """Recirculation, installed."""
    return 86_330.02 * heat_input_mmbtu_per_hr**0.22


@combustion.equation(unit="$/yr", source=TYPE_13, category="lumped_fixed", when="adds_burners")
def burners_om_usd_per_yr(heat_input_mmbtu_per_hr: float, escalation_factor: float, capital_factor: float) -> float:
    """O&M of the burners."""
    share_of_capital_usd = 218.4 * heat_input_mmbtu_per_hr**0.65
    return BURNERS_C * escalation_factor + share_of_capital_usd * capital_factor


@combustion.equation(unit="$/yr", source=TYPE_13, category="lumped_fixed", when="adds_recirculation")
def recirculation_om_usd_per_yr(
    heat_input_mmbtu_per_hr: float, exhaust_ft3_per_s: float, escalation_factor: float, capital_factor: float
) -> float:
    """O&M of recirculation."""
    share_of_capital_usd = 3453.2 * heat_input_mmbtu_per_hr**0.22
    return (RECIRCULATION_C + 19.3 * exhaust_ft3_per_s) * escalation_factor + share_of_capital_usd * capital_factor


@combustion.equation(symbol="c", unit="$/yr", source=TYPE_13)
def constant_om_usd_per_yr(adds_burners: bool, adds_recirculation: bool, escalation_factor: float) -> float:
    """Constant part of O&M."""
    return (where(adds_burners, BURNERS_C, 0) + where(adds_recirculation, RECIRCULATION_C, 0)) * escalation_factor


@combustion.rule(
    severity="error", kind="scope", source=MEASURES, message="Its combustion controls do not fit a cyclone."
)
def cyclone(boiler_type: str) -> bool:
    return boiler_type == "cyclone"


@combustion.rule(
    severity="error",
    kind="scope",
    source=MEASURES,
    message="Flue gas recirculation is for oil and gas only.",
    advice="For coal, set [[combustion_control]] to [[lnb]].",
)
def recirculation_on_coal(adds_recirculation: bool, burns_coal: bool) -> bool:
    return adds_recirculation & burns_coal


@combustion.rule(
    severity="note",
    source=MEASURES,
    message="On gas, burners alone are given 75 % removal, and burners with recirculation only 61 %: the revision "
    "of 2017 raised the first and left the second alone.",
)
def burners_alone_remove_more(fuel: str, adds_burners: bool) -> bool:
    return (fuel == "natural_gas") & adds_burners


combustion.erratum(
    "gas_removal",
    printed="On gas, low-NOx burners remove 75 % alone, and 61 % with flue gas recirculation.",
    computed="Both as printed, with a note.",
    evidence="The revision of 2017 raised only the first, and gives no new figure for the second.",
    affects=["measure_removal_pct"],
)
combustion.example(
    "Low-NOx burners, 600 MMBtu/hr",
    source=SQL,
    unit=SQL_UNIT,
    scenario=SQL_SCENARIO,
    printed={"capital_usd": "349,150", "annual_cost_usd_per_yr": "216,828"},
)
combustion.example(
    "Burners with recirculation, 600 MMBtu/hr",
    source=SQL,
    unit=SQL_UNIT,
    scenario=SQL_SCENARIO | {"combustion_control": "lnb_fgr", "exhaust_ft3_per_s": 2900},
    printed={"capital_usd": "701,809", "annual_cost_usd_per_yr": "550,863"},
)


@hookimpl
def noxcost_register_methodologies(register: Register) -> None:
    register(combustion)
