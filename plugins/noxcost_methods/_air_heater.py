"""The air heater line is all or nothing, and can double SNCR's capital. Say so when a guess decides it."""

from noxcost import Methodology, not_


def add_air_heater_rules(method: Methodology, source: str) -> None:
    @method.rule(
        severity="note",
        source=source,
        message="The method's own capital includes air heater work, a large cost, because the default sulfur gives "
        "{so2_lb_per_mmbtu:.3g} lb/MMBtu of SO2, against a threshold of 3.",
        advice="Give [[sulfur_pct]] or [[so2_lb_per_mmbtu]].",
    )
    def air_heater_from_default_sulfur(
        sulfur_pct_given: bool, so2_lb_per_mmbtu_given: bool, needs_air_heater_work: bool
    ) -> bool:
        return not_(sulfur_pct_given | so2_lb_per_mmbtu_given) & needs_air_heater_work

    @method.rule(
        severity="warning",
        source=f"{source} (the share is assumed)",
        message="The document does not say when a blend needs air heater work, a large cost. The method's own "
        "capital counts it from 50 % bituminous, and this blend has {bituminous_pct:g} %.",
    )
    def air_heater_for_blend(fuel: str, bituminous_pct: float, so2_lb_per_mmbtu: float) -> bool:
        return (fuel == "coal_blend") & (bituminous_pct > 0) & (bituminous_pct < 100) & (so2_lb_per_mmbtu >= 3)
