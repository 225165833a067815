from noxcost import not_, where
from noxcost_methods._cost_manual import INPUTS
from noxcost_methods.ccm_sncr.method import sncr


@sncr.rule(
    severity="error",
    kind="scope",
    source=INPUTS,
    message="With ammonia it needs a given [[nsr]], since the manual estimates that for urea only.",
    advice="Give [[ccm_sncr.nsr]].",
)
def ammonia_needs_nsr(reagent: str, nsr_given: bool) -> bool:
    return (reagent == "ammonia") & not_(nsr_given)


@sncr.rule(
    severity="error",
    kind="input",
    source=INPUTS,
    message="[[injected_concentration_pct = {injected_concentration_pct:g}]] is above the "
    "{stored_concentration_pct:g} % stored, though dilution can only lower it.",
    advice="Check it and [[stored_concentration_pct]].",
)
def injected_above_stored(injected_concentration_pct: float, stored_concentration_pct: float) -> bool:
    return injected_concentration_pct > stored_concentration_pct


@sncr.rule(
    severity="warning",
    source=f"{INPUTS} (the limit is assumed)",
    message="The given [[nsr = {nsr:g}]] is more than 25 % from the {estimated_urea_nsr:.3g} estimated for this "
    "target, by an equation that has not been checked against the manual's text. Reagent cost follows the given "
    "ratio, not the target.",
    advice="Check that the ratio is for this target, or leave it out.",
)
def nsr_far_from_estimate(nsr_given: bool, reagent: str, nsr: float, estimated_urea_nsr: float) -> bool:
    return nsr_given & (reagent == "urea") & (abs(nsr - estimated_urea_nsr) > 0.25 * estimated_urea_nsr)


@sncr.rule(
    severity="warning",
    source=f"{INPUTS} (the limit is from Sargent & Lundy 2017)",
    message="{removal_pct:.4g} % removal is above 50 %, the most that the sources report for SNCR.",
)
def removal_above_reported(removal_pct: float) -> bool:
    return removal_pct > 50


@sncr.rule(
    severity="warning",
    source=INPUTS,
    message="A [[retrofit_factor = {retrofit_factor:g}]] is below 0.84, the least that the spreadsheet asks for.",
)
def retrofit_factor_unusual(retrofit_factor: float) -> bool:
    return retrofit_factor < 0.84


@sncr.rule(
    severity="warning",
    source="Cost Estimate (the limit is assumed from the SCR spreadsheet)",
    message="The unit is smaller than the 25 MW (utility) or 250 MMBtu/hr (industrial) at which the manual's "
    "SCR curves start. The SNCR sheet states no limit, but its curves are stretched here.",
)
def small_unit(service: str, capacity_mw: float, heat_input_mmbtu_per_hr: float) -> bool:
    return where(service == "utility", capacity_mw < 25, heat_input_mmbtu_per_hr < 250)


@sncr.rule(
    severity="warning",
    source=f"{INPUTS} (the limit is assumed)",
    message="The given [[nsr = {nsr:g}]] supplies too little reagent to remove {removal_pct:.4g} % of the NOx.",
    advice="Raise it, or lower the target.",
)
def nsr_below_removal(nsr_given: bool, nsr: float, removal_pct: float) -> bool:
    return nsr_given & (nsr * 100 < removal_pct - 1e-6)
