"""The rules for burners, overfire air and recirculation, on a utility or an industrial boiler."""

from noxcost import Methodology, not_, one_of, round_to
from noxcost_methods.cmdb._common import MEASURES

OBSERVED = f"{MEASURES} (the limit is assumed, from EPA's Clean Air Markets data for 2024)"


def add_combustion_rules(method: Methodology) -> None:
    @method.rule(
        severity="error",
        kind="scope",
        source=MEASURES,
        message="Its combustion controls do not fit a stoker or a fluidized bed.",
    )
    def no_burners(boiler_type: str) -> bool:
        return one_of(boiler_type, "stoker", "fluidized_bed")

    @method.rule(
        severity="note",
        source=MEASURES,
        message="The method's removal is that from an uncontrolled boiler. If the inlet rate reflects a combustion "
        "control already, as that of nearly every utility boiler does, the tons are overstated.",
        advice="Check which controls the boiler has already.",
    )
    def from_uncontrolled() -> bool:
        return True

    @method.rule(
        severity="warning",
        source=OBSERVED,
        message="An outlet of {nox_out_lb_per_mmbtu:.3g} lb/MMBtu is below what combustion controls alone usually "
        "reach on coal: of 129 such boilers in 2024, a tenth were under 0.124, and the lowest was at 0.082.",
    )
    def outlet_below_coal_floor(burns_coal: bool, nox_out_lb_per_mmbtu: float) -> bool:
        return burns_coal & (round_to(1e-9, nox_out_lb_per_mmbtu) < 0.124)

    @method.rule(
        severity="warning",
        source=OBSERVED,
        message="An outlet of {nox_out_lb_per_mmbtu:.3g} lb/MMBtu is below 0.01, which no oil or gas boiler with "
        "combustion controls alone reported in 2024.",
    )
    def outlet_below_oil_or_gas_floor(burns_coal: bool, nox_out_lb_per_mmbtu: float) -> bool:
        return not_(burns_coal) & (round_to(1e-9, nox_out_lb_per_mmbtu) < 0.01)

    @method.rule(
        severity="warning",
        source=f"{MEASURES} (the limit is assumed)",
        message="{removal_pct:.4g} % removal is above 75 %, the most that any of these combustion controls is given.",
    )
    def removal_above_reported(removal_pct: float) -> bool:
        return removal_pct > 75

    @method.rule(
        severity="note",
        source=MEASURES,
        message="Only the tons of {operating_days:g} days are counted, though combustion controls work all year.",
    )
    def part_year(operating_days: float) -> bool:
        return operating_days < 365
