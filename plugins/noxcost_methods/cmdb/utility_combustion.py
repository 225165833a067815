"""Low-NOx burners and overfire air on a utility boiler."""

from noxcost import Register, hookimpl, lookup, not_, one_of, where
from noxcost_methods.cmdb._combustion import add_combustion_rules
from noxcost_methods.cmdb._common import MEASURES, SQL, SQL_SCENARIO
from noxcost_methods.cmdb._utility import SQL_UNIT, TYPE_1, utility_methodology

combustion = utility_methodology(
    "combustion",
    title="EPA Control Strategy Tool, utility combustion controls",
    scope="Uncontrolled utility boilers of 25 MW and up, but for stokers and fluidized beds. For wall firing: low-NOx "
    "burners, alone or with overfire air. For tangential firing: low-NOx burners with close-coupled overfire air, "
    "separated overfire air or, on coal, both.",
)
combustion.input(
    "combustion_control",
    "Combustion control",
    choices=("lnb", "lnb_ofa", "lnc1", "lnc2", "lnc3"),
    labels={
        "lnb": "low-NOx burners",
        "lnb_ofa": "low-NOx burners with overfire air",
        "lnc1": "low-NOx burners with close-coupled overfire air",
        "lnc2": "low-NOx burners with separated overfire air",
        "lnc3": "low-NOx burners with close-coupled and separated overfire air",
    },
    default=lambda boiler_type: where(boiler_type == "tangential", "lnc2", "lnb"),
    source=f"{MEASURES} (none is named as a default)",
    basis="assumed",
)
add_combustion_rules(combustion)


@combustion.equation(unit="%", source=MEASURES)
def measure_removal_pct(combustion_control: str) -> float:
    """Removal by the measure."""
    return lookup(combustion_control, {"lnb": 57, "lnb_ofa": 72, "lnc1": 42, "lnc2": 47, "lnc3": 62})


@combustion.equation(symbol="SF", unit="-", source=TYPE_1)
def scaling_factor(capacity_mw: float) -> float:
    """Scaling factor."""
    return (300 / capacity_mw) ** 0.36


@combustion.equation(unit="$", source=TYPE_1, category="whole_plant")
def installed_usd(combustion_control: str, capacity_mw: float, scaling_factor: float) -> float:
    """Installed cost."""
    usd_per_kw = lookup(combustion_control, {"lnb": 48, "lnb_ofa": 65, "lnc1": 26, "lnc2": 35, "lnc3": 41})
    return usd_per_kw * capacity_mw * 1000 * scaling_factor


@combustion.equation(unit="$/kW-yr", source=TYPE_1, category="lumped_fixed")
def fixed_om_usd_per_kw_yr(combustion_control: str, scaling_factor: float, escalation_factor: float) -> float:
    """Fixed O&M rate."""
    rate = lookup(combustion_control, {"lnb": 0.3, "lnb_ofa": 0.5, "lnc1": 0.2, "lnc2": 0.2, "lnc3": 0.3})
    return rate * scaling_factor * escalation_factor


@combustion.equation(unit="$/MWh", source=TYPE_1, category="lumped_variable")
def variable_om_usd_per_mwh(combustion_control: str, escalation_factor: float) -> float:
    """Variable O&M rate."""
    rate = lookup(combustion_control, {"lnb": 0.07, "lnb_ofa": 0.09, "lnc1": 0, "lnc2": 0.03, "lnc3": 0.03})
    return rate * escalation_factor


@combustion.rule(
    severity="error",
    kind="scope",
    source=MEASURES,
    message="The measure chosen, [[lnc3]], is for coal only; this unit burns {fuel}.",
    advice="Set [[combustion_control]] to [[lnc1]] or [[lnc2]].",
)
def lnc3_needs_coal(combustion_control: str, burns_coal: bool) -> bool:
    return (combustion_control == "lnc3") & not_(burns_coal)


@combustion.rule(
    severity="warning",
    source=MEASURES,
    message="The measure costed, {combustion_control}, is not meant for a {boiler_type} boiler.",
    advice="For wall firing, choose [[lnb]] or [[lnb_ofa]]; for tangential firing, [[lnc1]], [[lnc2]] or [[lnc3]].",
)
def measure_for_other_firing(combustion_control: str, boiler_type: str) -> bool:
    return where(
        one_of(combustion_control, "lnb", "lnb_ofa"),
        one_of(boiler_type, "tangential", "cyclone"),
        one_of(boiler_type, "wall", "cell", "cyclone"),
    )


combustion.example(
    "Low-NOx burners, 650 MW",
    source=SQL,
    unit=SQL_UNIT | {"boiler_type": "wall", "capacity_mw": 650},
    scenario=SQL_SCENARIO,
    printed={
        "capital_usd": "23,619,431",
        "fixed_om_usd_per_yr": "147,621",
        "variable_om_usd_per_yr": "398,580",
        "annual_cost_usd_per_yr": "3,139,488",
    },
)
combustion.example(
    "Separated overfire air, 99 MW",
    source=SQL,
    unit=SQL_UNIT | {"boiler_type": "tangential", "capacity_mw": 99},
    scenario=SQL_SCENARIO,
    printed={
        "capital_usd": "5,164,618",
        "fixed_om_usd_per_yr": "29,512",
        "variable_om_usd_per_yr": "26,017",
        "annual_cost_usd_per_yr": "622,577",
    },
)


@hookimpl
def noxcost_register_methodologies(register: Register) -> None:
    register(combustion)
