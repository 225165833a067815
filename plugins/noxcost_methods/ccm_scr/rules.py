from noxcost import not_, where
from noxcost_methods._cost_manual import COSTS, DESIGN, INPUTS
from noxcost_methods.ccm_scr.method import scr


@scr.rule(
    severity="error",
    kind="range",
    source=f"{COSTS} (for oil and gas, unconfirmed)",
    message="Its utility curves start at 25 MW (for coal, above 25); this unit has a "
    "[[capacity_mw = {capacity_mw:g}]].",
)
def too_small(service: str, burns_coal: bool, capacity_mw: float) -> bool:
    return (service == "utility") & where(burns_coal, capacity_mw <= 25, capacity_mw < 25)


@scr.rule(
    severity="error",
    kind="range",
    source=f"{COSTS} (for oil and gas, unconfirmed)",
    message="Its industrial curves start above 250 MMBtu/hr for coal, at 275 for oil and at 205 for gas; this unit "
    "has a [[heat_input_mmbtu_per_hr = {heat_input_mmbtu_per_hr:g}]].",
)
def industrial_too_small(service: str, burns_coal: bool, fuel: str, heat_input_mmbtu_per_hr: float) -> bool:
    qb = heat_input_mmbtu_per_hr
    return (service == "industrial") & where(burns_coal, qb <= 250, qb < where(fuel == "natural_gas", 205, 275))


@scr.rule(
    severity="error",
    kind="scope",
    source=COSTS,
    message="Its Method 2 for the cost of catalyst is for coal only; this unit burns {fuel}.",
    advice="Set [[catalyst_method]] to 1.",
)
def method_2_needs_coal(catalyst_method: int, burns_oil_or_gas: bool) -> bool:
    return (catalyst_method == 2) & burns_oil_or_gas


@scr.rule(
    severity="error",
    kind="scope",
    source=f"{DESIGN} (the limit is assumed)",
    message="[[ammonia_slip_ppm = {ammonia_slip_ppm:g}]] is above 15 ppm, and the catalyst formula falls to no "
    "catalyst at 22.6 ppm.",
    advice="Give 2 to 10 ppm, or give [[catalyst_volume_ft3]].",
)
def slip_beyond_formula(ammonia_slip_ppm: float, catalyst_volume_ft3_given: bool) -> bool:
    return not_(catalyst_volume_ft3_given) & (ammonia_slip_ppm > 15)


@scr.rule(
    severity="error",
    kind="input",
    source=INPUTS,
    message="The SCR is to run {operating_days:g} days a year, which is more than the boiler's "
    "{plant_operating_days:g}.",
    advice="Lower [[operating_days]], or raise [[plant_operating_days]].",
)
def runs_longer_than_boiler(operating_days: float, plant_operating_days: float) -> bool:
    return operating_days > plant_operating_days


@scr.rule(
    severity="warning",
    source=f"{DESIGN} (the limits are assumed)",
    message="[[ammonia_slip_ppm = {ammonia_slip_ppm:g}]] is outside 2 to 10 ppm, so the catalyst volume is doubtful.",
    advice="Give [[catalyst_volume_ft3]] if it is known.",
)
def slip_unusual(ammonia_slip_ppm: float, catalyst_volume_ft3_given: bool) -> bool:
    return not_(catalyst_volume_ft3_given) & ((ammonia_slip_ppm < 2) | (ammonia_slip_ppm > 10))


@scr.rule(
    severity="warning",
    source=INPUTS,
    message="A [[retrofit_factor = {retrofit_factor:g}]] is outside 0.8 to 1.5, the range that the spreadsheet asks "
    "for.",
)
def retrofit_factor_unusual(retrofit_factor: float) -> bool:
    return (retrofit_factor < 0.8) | (retrofit_factor > 1.5)


@scr.rule(
    severity="warning",
    source=f"{INPUTS} (the limits are assumed)",
    message="A ratio of {stoichiometric_ratio_factor:g} moles of reagent per mole of NOx removed does not suit "
    "{reagent}: about 1.05 is usual for ammonia, and half that for urea.",
    advice="Check [[stoichiometric_ratio_factor]], or leave it out.",
)
def ratio_suits_other_reagent(reagent: str, stoichiometric_ratio_factor: float) -> bool:
    return where(reagent == "urea", stoichiometric_ratio_factor > 0.75, stoichiometric_ratio_factor < 0.75)


@scr.rule(
    severity="note",
    source=DESIGN,
    message="The spreadsheet has no default sulfur for oil, so the catalyst is sized for none.",
    advice="Give [[sulfur_pct]].",
)
def oil_sulfur_assumed(
    burns_oil_or_gas: bool, fuel: str, sulfur_pct_given: bool, catalyst_volume_ft3_given: bool
) -> bool:
    return burns_oil_or_gas & (fuel != "natural_gas") & not_(sulfur_pct_given | catalyst_volume_ft3_given)


@scr.rule(
    severity="note",
    source=DESIGN,
    message="The catalyst is sized for the default {sulfur_pct:.3g} % sulfur, whatever the SO2 rate.",
    advice="Give [[sulfur_pct]].",
)
def sulfur_not_from_so2(
    burns_coal: bool, so2_lb_per_mmbtu_given: bool, sulfur_pct_given: bool, catalyst_volume_ft3_given: bool
) -> bool:
    return so2_lb_per_mmbtu_given & not_(sulfur_pct_given | catalyst_volume_ft3_given) & burns_coal


@scr.rule(
    severity="warning",
    source=f"{DESIGN} (the limits are assumed)",
    message="[[flue_gas_temp_f = {flue_gas_temp_f:g}]] is outside 600 to 850 deg F. The catalyst volume climbs "
    "steeply there, on a formula that is checked only at 750 deg F.",
    advice="Give [[catalyst_volume_ft3]] if it is known.",
)
def temperature_unusual(flue_gas_temp_f: float, catalyst_volume_ft3_given: bool) -> bool:
    return not_(catalyst_volume_ft3_given) & ((flue_gas_temp_f < 600) | (flue_gas_temp_f > 850))


@scr.rule(
    severity="warning",
    source=f"{DESIGN} (the limit is assumed)",
    message="{removal_pct:.4g} % removal is above 95 %, the most that the sources cover for SCR.",
)
def removal_above_reported(removal_pct: float) -> bool:
    return removal_pct > 95


@scr.rule(
    severity="warning",
    source=f"{INPUTS} (the limit is assumed)",
    message="A capacity factor of {capacity_factor_pct:.3g} % over the year cannot be reached in the "
    "{plant_operating_days:g} days that the boiler runs.",
    advice="Check the utilization and [[plant_operating_days]].",
)
def too_few_days(plant_operating_days_given: bool, capacity_factor_pct: float, plant_operating_days: float) -> bool:
    return plant_operating_days_given & (capacity_factor_pct / 100 * 365 > plant_operating_days + 1e-6)
