from noxcost import not_
from noxcost_methods.epri_gasoil_scr.design import FLOW, PRESSURE, SLIP
from noxcost_methods.epri_gasoil_scr.method import scr


@scr.rule(
    severity="warning",
    source=SLIP,
    message="[[flue_gas_temp_f = {flue_gas_temp_f:g}]] is outside the 500 to 750 deg F of the conversion fits.",
)
def temperature_outside_fits(flue_gas_temp_f: float) -> bool:
    return (flue_gas_temp_f < 500) | (flue_gas_temp_f > 750)


@scr.rule(
    severity="warning",
    source="Table 2-3",
    message="{removal_pct:.4g} % removal is above 95 %, where the report's table of stoichiometric ratios ends.",
)
def removal_above_table(removal_pct: float) -> bool:
    return removal_pct > 95


@scr.rule(
    severity="warning",
    source=SLIP,
    message="The [[nsr]] is {nsr:.4g}. The slip formula holds only up to 1, so real slip will be higher than shown.",
)
def nsr_above_one(nsr: float) -> bool:
    return nsr > 1


@scr.rule(
    severity="warning",
    source=f"{SLIP} (the limit is assumed)",
    message="The given [[nsr = {nsr:g}]] supplies too little ammonia to remove {removal_pct:.4g} % of the NOx.",
    advice="Raise it, or lower the target.",
)
def nsr_below_removal(nsr_given: bool, nsr: float, removal_pct: float) -> bool:
    return nsr_given & (nsr * 100 < removal_pct - 1e-6)


@scr.rule(
    severity="warning",
    source=PRESSURE,
    message="The pressure drop is {pressure_drop_in_wg:.3g} in. w.g., above the limit of {max_pressure_drop_in_wg:g}.",
    advice="To lower it, give a larger [[reactor_depth_ft]].",
)
def pressure_drop_above_limit(max_pressure_drop_in_wg: float, pressure_drop_in_wg: float) -> bool:
    return max_pressure_drop_in_wg < pressure_drop_in_wg


@scr.rule(
    severity="warning",
    source=SLIP,
    message="A [[catalyst_depth_ft = {catalyst_depth_ft:g}]] converts {conversion_pct:.4g} %, short of the "
    "{needed_conversion_pct:.4g} % that the target and the slip limit need. Tons still follow the target.",
    advice="Raise it, or leave it out to have it solved.",
)
def catalyst_too_shallow(catalyst_depth_ft_given: bool, conversion_pct: float, needed_conversion_pct: float) -> bool:
    return catalyst_depth_ft_given & (conversion_pct < needed_conversion_pct - 1e-6)


@scr.rule(
    severity="warning",
    source=f"{FLOW} (the limits are assumed)",
    message="A [[reactor_depth_ft = {reactor_depth_ft:g}]] gives {velocity_ft_per_s:.3g} ft/s; the report aims at 15.",
    advice="Leave it out to have it solved.",
)
def velocity_unusual(reactor_depth_ft_given: bool, velocity_ft_per_s: float) -> bool:
    return reactor_depth_ft_given & ((velocity_ft_per_s < 10) | (velocity_ft_per_s > 20))


@scr.rule(
    severity="note",
    source="Table 2-12",
    message="The report gives no default for the number of reactors (here {reactors}), the fan upgrade "
    "({fan_upgrade}) or other site costs (${other_site_costs_usd:,.0f}), and each can move the method's own capital "
    "by 15 % or more.",
    advice="Check [[reactors]], [[fan_upgrade]] and [[other_site_costs_usd]].",
)
def site_choices_assumed(reactors_given: bool, fan_upgrade_given: bool, other_site_costs_usd_given: bool) -> bool:
    return not_(reactors_given & fan_upgrade_given & other_site_costs_usd_given)


@scr.rule(
    severity="note",
    source="Construction",
    message="The [[retrofit_difficulty]] is solved to make construction 40 % of the method's own process capital, so "
    "wages and labor hours have no effect.",
)
def construction_solved(retrofit_difficulty_given: bool) -> bool:
    return not_(retrofit_difficulty_given)


@scr.rule(
    severity="note",
    source="Table 2-6",
    message="The report sizes expansion joints but gives no price, so the method's own capital leaves them out.",
    advice="To count them, give [[expansion_joint_usd_per_ft]].",
)
def expansion_joints_unpriced(expansion_joint_usd_per_ft_given: bool) -> bool:
    return not_(expansion_joint_usd_per_ft_given)


@scr.rule(
    severity="warning",
    source=f"{SLIP} (the limit is assumed)",
    message="The catalyst is sized where the fits reach 100 % conversion, which no real catalyst does.",
    advice="Set [[ammonia_slip_ppm]] above 0.",
)
def no_slip(ammonia_slip_ppm: float, catalyst_depth_ft_given: bool) -> bool:
    return (ammonia_slip_ppm == 0) & not_(catalyst_depth_ft_given)


@scr.rule(
    severity="warning",
    source="Table 2-12",
    message="The report expects 1 or 2 reactors, not {reactors}. Each gets ducts sized for the whole unit.",
)
def many_reactors(reactors: int) -> bool:
    return reactors > 2


@scr.rule(
    severity="note",
    source="Table 2-12",
    message="The report pairs a 5.6 mm pitch with sootblowers, and none are costed.",
    advice="If the unit ever burns No. 6 oil, turn on [[sootblowers]].",
)
def pitch_without_sootblowers(catalyst_pitch_mm: float, sootblowers: bool, sootblowers_given: bool) -> bool:
    return (catalyst_pitch_mm == 5.6) & not_(sootblowers | sootblowers_given)
