"""Rules that hold for every methodology."""

from noxcost._standard.defaults import OURS
from noxcost._standard.keys import STANDARD
from noxcost.methodology import Methodology, not_

rule = STANDARD.rule
ON_RESULTS = Methodology(id="results")  # rules that need a methodology's totals


@rule(
    severity="error",
    kind="input",
    source=OURS,
    message="[[nox_out_lb_per_mmbtu = {nox_out_lb_per_mmbtu:g}]] is not below "
    "[[nox_lb_per_mmbtu = {nox_lb_per_mmbtu:g}]].",
    advice="Lower the outlet rate, or give [[removal_pct]] instead.",
)
def outlet_not_below_inlet(
    nox_out_lb_per_mmbtu_given: bool, nox_out_lb_per_mmbtu: float, nox_lb_per_mmbtu: float
) -> bool:
    return nox_out_lb_per_mmbtu_given & (nox_out_lb_per_mmbtu >= nox_lb_per_mmbtu)


@STANDARD.equation(unit="-", source=OURS, basis="assumed")
def target_is_an_outlet(nox_out_lb_per_mmbtu_given: bool) -> bool:
    """The target is given as an outlet rate."""
    return nox_out_lb_per_mmbtu_given


@rule(
    severity="error",
    kind="scope",
    source=OURS,
    message="The target removes next to nothing from an inlet rate of {nox_lb_per_mmbtu:g} lb/MMBtu.",
    advice="Give a higher target. (By default, SCR takes coal no lower than 0.05 lb/MMBtu.)",
)
def nothing_to_remove(target_is_an_outlet: bool, removal_pct: float) -> bool:
    return not_(target_is_an_outlet) & (removal_pct < 1)


@rule(
    severity="error",
    kind="input",
    source=OURS,
    message="[[annual_generation_mwh = {annual_generation_mwh:,.0f}]] is more than {capacity_mw:g} MW can generate "
    "in a year.",
    advice="Check both; if that is kWh, divide by 1,000.",
)
def generation_above_capacity(annual_generation_mwh_given: bool, capacity_factor_pct: float) -> bool:
    return annual_generation_mwh_given & (capacity_factor_pct > 100.000001)


@rule(
    severity="error",
    kind="input",
    source=OURS,
    message="[[annual_heat_input_mmbtu = {annual_heat_input_mmbtu:,.0f}]] is more than a year at "
    "{heat_input_mmbtu_per_hr:g} MMBtu/hr.",
    advice="Check it, and the unit's size.",
)
def heat_input_above_capacity(annual_heat_input_mmbtu_given: bool, capacity_factor_pct: float) -> bool:
    return annual_heat_input_mmbtu_given & (capacity_factor_pct > 100.000001)


@rule(
    severity="error",
    kind="input",
    source=OURS,
    message="A [[coal_blend]] needs [[bituminous_pct]], [[subbituminous_pct]] and [[lignite_pct]] that add up to "
    "100, not {bituminous_pct:g} + {subbituminous_pct:g} + {lignite_pct:g}.",
)
def blend_shares_not_whole(fuel: str, bituminous_pct: float, subbituminous_pct: float, lignite_pct: float) -> bool:
    return (fuel == "coal_blend") & (abs(bituminous_pct + subbituminous_pct + lignite_pct - 100) > 0.011)


@rule(
    severity="error",
    kind="input",
    source=OURS,
    message="[[cost_index_value]] is given without [[dollar_year]].",
    advice="Say which year it is for.",
)
def index_without_year(cost_index_value_given: bool, dollar_year_given: bool) -> bool:
    return cost_index_value_given & not_(dollar_year_given)


@rule(
    severity="warning",
    source=OURS,
    message="No utilization was given, so the capacity factor is taken as {capacity_factor_pct:g} %. Cost per "
    "ton hangs on it.",
    advice="Give [[capacity_factor_pct]], [[annual_generation_mwh]] or [[annual_heat_input_mmbtu]].",
)
def capacity_factor_assumed(
    capacity_factor_pct_given: bool, annual_generation_mwh_given: bool, annual_heat_input_mmbtu_given: bool
) -> bool:
    return not_(capacity_factor_pct_given | annual_generation_mwh_given | annual_heat_input_mmbtu_given)


@rule(
    severity="warning",
    source=OURS,
    message="The capacity factor is only {capacity_factor_pct:.2g} %, so few tons carry the whole capital.",
    advice="Check the units of the utilization.",
)
def barely_runs(capacity_factor_pct: float) -> bool:
    return capacity_factor_pct <= 1


@rule(
    severity="warning",
    source=OURS,
    message="At {capacity_mw:,.0f} MW this is larger than any single boiler. Several boilers that are costed as "
    "one get too little capital.",
    advice="If it is a whole plant, cost each boiler on its own.",
)
def larger_than_any_boiler(source_is_boiler: bool, capacity_mw: float) -> bool:
    return source_is_boiler & (capacity_mw > 1500)


@rule(severity="note", source=OURS, message="Coal of unknown rank is costed as bituminous.")
def coal_rank_unknown(fuel: str) -> bool:
    return fuel == "coal"


@ON_RESULTS.rule(
    severity="warning", source=OURS, message="The capital is zero or less, or the cost per ton is negative."
)
def negative_cost(capital_usd: float, cost_usd_per_ton: float) -> bool:
    return (capital_usd <= 0) | (cost_usd_per_ton < 0)


@ON_RESULTS.rule(
    severity="warning",
    source=OURS,
    message="A year's O&M exceeds the capital of ${capital_usd:,.0f}.",
    advice="Check the prices and any added annual cost, and that the unit is of a size that the method is meant for.",
)
def om_exceeds_capital(fixed_om_usd_per_yr: float, variable_om_usd_per_yr: float, capital_usd: float) -> bool:
    return (capital_usd > 0) & (fixed_om_usd_per_yr + variable_om_usd_per_yr > capital_usd)
