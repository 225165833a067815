"""Values that are in range, but that no real unit has. docs/reference/case-file.md gives the record behind each."""

from noxcost._standard.defaults import ACHIEVED, OURS
from noxcost._standard.keys import BOILER, COALS
from noxcost.methodology import Methodology, one_of

SLIPS = Methodology(id="slips")
rule = SLIPS.rule
COALS_SPECIFIED = "The coals that scrubbers were specified for, in Form EIA-860 for 2023"


@rule(
    severity="warning",
    source=ACHIEVED,
    message="[[nox_lb_per_mmbtu = {nox_lb_per_mmbtu:.4g}]] is above that of any real boiler, few of which reach 1.",
    advice="If it is in lb/MWh, give it as [[nox_lb_per_mwh]].",
)
def nox_implausible(source_is_boiler: bool, nox_lb_per_mmbtu: float) -> bool:
    return source_is_boiler & (nox_lb_per_mmbtu > BOILER.high_nox_lb_per_mmbtu)


@rule(
    severity="warning",
    source=COALS_SPECIFIED,
    message="[[sulfur_pct = {sulfur_pct:g}]] is below that of any real coal, and may understate the cost.",
    advice="If it is a fraction, multiply it by 100.",
)
def coal_sulfur_implausible(sulfur_pct_given: bool, fuel: str, sulfur_pct: float) -> bool:
    return sulfur_pct_given & one_of(fuel, *COALS) & (sulfur_pct < 0.1)


@rule(
    severity="warning",
    source=OURS,
    message="[[sulfur_pct = {sulfur_pct:g}]] is far more than {fuel} has.",
    advice="If it is in ppm or in grains, or is left from another fuel, convert it or leave it out.",
)
def light_fuel_sulfur_implausible(sulfur_pct_given: bool, fuel: str, sulfur_pct: float) -> bool:
    is_high = ((fuel == "natural_gas") & (sulfur_pct > 0.1)) | ((fuel == "distillate_oil") & (sulfur_pct > 1))
    return sulfur_pct_given & is_high


@rule(
    severity="warning",
    source=ACHIEVED,
    message="[[so2_lb_per_mmbtu = {so2_lb_per_mmbtu:.3g}]] is below that of any real coal, and may understate "
    "the cost.",
    advice="If it was measured after a scrubber, give the rate before it, or give [[sulfur_pct]].",
)
def coal_so2_implausible(so2_lb_per_mmbtu_given: bool, fuel: str, so2_lb_per_mmbtu: float) -> bool:
    return so2_lb_per_mmbtu_given & one_of(fuel, *COALS) & (so2_lb_per_mmbtu < 0.1)


@rule(
    severity="warning",
    source=COALS_SPECIFIED,
    message="[[ash_pct = {ash_pct:g}]] is below that of any real coal.",
    advice="If it is a fraction, multiply it by 100.",
)
def coal_ash_implausible(ash_pct_given: bool, fuel: str, ash_pct: float) -> bool:
    return ash_pct_given & one_of(fuel, *COALS) & (ash_pct < 1)


@rule(
    severity="warning",
    source=OURS,
    message="[[hhv_btu_per_lb = {hhv_btu_per_lb:,.0f}]] is above that of any real coal.",
    advice="If it is in kJ/kg, divide it by 2.326.",
)
def coal_hhv_implausible(hhv_btu_per_lb_given: bool, fuel: str, hhv_btu_per_lb: float) -> bool:
    return hhv_btu_per_lb_given & one_of(fuel, *COALS) & (hhv_btu_per_lb > 16_000)


@rule(
    severity="warning",
    source="EPA's NEEDS v6, June 2020",
    message="[[heat_rate_btu_per_kwh = {heat_rate_btu_per_kwh:,.0f}]] is outside 7,000 to 20,000 Btu/kWh, where "
    "those of all real steam units lie.",
    advice="Check that it is the boiler's own at full load: not a combined cycle's, nor that of a year spent idling.",
)
def heat_rate_implausible(
    heat_rate_btu_per_kwh_given: bool, source_is_boiler: bool, heat_rate_btu_per_kwh: float
) -> bool:
    is_outside = (heat_rate_btu_per_kwh < 7000) | (heat_rate_btu_per_kwh > 20_000)
    return heat_rate_btu_per_kwh_given & source_is_boiler & is_outside
