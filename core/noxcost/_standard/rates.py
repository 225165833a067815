"""NOx rates as permits write them: in ppm, in pounds an hour, and in pounds a megawatt-hour."""

from collections.abc import Mapping

from noxcost._standard.choices import Fuel, SourceType
from noxcost._standard.defaults import NOISE, OURS
from noxcost._standard.keys import part
from noxcost.methodology import Methodology, declarations, lookup, not_, one_of, round_to, where

APPENDIX_F = "40 CFR Part 75, Appendix F"

PER_HOUR = part("per_hour", "nox_lb_per_hr")
PER_HOUR.alternative(
    "nox_lb_per_hr",
    instead_of="nox_lb_per_mmbtu",
    forward=lambda nox_lb_per_hr, heat_input_mmbtu_per_hr: nox_lb_per_hr / heat_input_mmbtu_per_hr,
    back=lambda nox_lb_per_mmbtu, heat_input_mmbtu_per_hr: nox_lb_per_mmbtu * heat_input_mmbtu_per_hr,
    source=f"{OURS}: at full load",
    basis="assumed",
)

PER_MWH = part("per_mwh", "nox_lb_per_mwh")
PER_MWH.alternative(
    "nox_lb_per_mwh",
    instead_of="nox_lb_per_mmbtu",
    forward=lambda nox_lb_per_mwh, heat_rate_btu_per_kwh: nox_lb_per_mwh * 1000 / heat_rate_btu_per_kwh,
    back=lambda nox_lb_per_mmbtu, heat_rate_btu_per_kwh: nox_lb_per_mmbtu * heat_rate_btu_per_kwh / 1000,
    source=f"{OURS}: at the given heat rate",
    basis="assumed",
)


@PER_MWH.rule(
    severity="error",
    kind="input",
    source=OURS,
    message="A rate by the megawatt-hour needs the unit's own heat rate.",
    advice="Give [[heat_rate_btu_per_kwh]] beside [[nox_lb_per_mwh]].",
)
def rate_without_heat_rate(nox_lb_per_mwh_given: bool, heat_rate_btu_per_kwh_given: bool) -> bool:
    return nox_lb_per_mwh_given & not_(heat_rate_btu_per_kwh_given)


def ppm(source_types: Mapping[str, SourceType], fuels: Mapping[str, Fuel]) -> Methodology:
    layer = part("ppm", "nox_ppm", "nox_out_ppm", "reference_o2_pct", "dry_f_factor")
    o2_pct = {name: each.reference_o2_pct for name, each in source_types.items() if each.reference_o2_pct is not None}
    f_factors = {name: each.dry_f_factor for name, each in fuels.items() if each.dry_f_factor}

    @layer.equation(unit="-", source=OURS, basis="assumed")
    def has_customary_o2(source_type: str) -> bool:
        """Limits for this kind of unit have a customary oxygen."""
        return one_of(source_type, *o2_pct)

    layer.default(
        "reference_o2_pct",
        lambda source_type: lookup(source_type, o2_pct),
        source="customary for this kind of unit",
        basis="assumed",
    )
    declarations(layer).equations["reference_o2_pct"].when = ("has_customary_o2",)

    @layer.equation(unit="-", source=APPENDIX_F)
    def fuel_has_f_factor(fuel_given: bool, fuel: str) -> bool:
        """The fuel has a tabled F-factor."""
        return fuel_given & one_of(fuel, *f_factors)

    @layer.equation(unit="dscf/MMBtu", source=APPENDIX_F)
    def tabled_f_factor(fuel: str, lignite_pct: float) -> float:
        """Dry F-factor of the fuel burned."""
        blend = f_factors["bituminous"] + (f_factors["lignite"] - f_factors["bituminous"]) * lignite_pct / 100
        return lookup(fuel, f_factors | {"coal_blend": blend})

    @layer.equation(unit="lb/MMBtu per ppm", source=APPENDIX_F)
    def lb_per_mmbtu_per_ppm(
        dry_f_factor_given: bool, dry_f_factor: float, tabled_f_factor: float, reference_o2_pct: float
    ) -> float:
        """NOx rate that one ppm stands for."""
        return 1.194e-7 * where(dry_f_factor_given, dry_f_factor, tabled_f_factor) * 20.9 / (20.9 - reference_o2_pct)

    layer.alternative(
        "nox_ppm",
        instead_of="nox_lb_per_mmbtu",
        forward=lambda nox_ppm, lb_per_mmbtu_per_ppm: nox_ppm * lb_per_mmbtu_per_ppm,
        back=lambda nox_lb_per_mmbtu, lb_per_mmbtu_per_ppm: nox_lb_per_mmbtu / lb_per_mmbtu_per_ppm,
        source=APPENDIX_F,
    )
    layer.alternative(
        "nox_out_ppm",
        instead_of="removal_pct",
        forward=lambda nox_lb_per_mmbtu, nox_out_ppm, lb_per_mmbtu_per_ppm: round_to(
            NOISE, 100 - nox_out_ppm * lb_per_mmbtu_per_ppm / nox_lb_per_mmbtu * 100
        ),
        back=lambda nox_lb_per_mmbtu, removal_pct, lb_per_mmbtu_per_ppm: (
            nox_lb_per_mmbtu * (100 - removal_pct) / 100 / lb_per_mmbtu_per_ppm
        ),
        source=APPENDIX_F,
    )

    @layer.replace(source=OURS, basis="assumed")
    def target_is_an_outlet(nox_out_lb_per_mmbtu_given: bool, nox_out_ppm_given: bool) -> bool:
        return nox_out_lb_per_mmbtu_given | nox_out_ppm_given

    @layer.rule(
        severity="error",
        kind="input",
        source=OURS,
        message="[[nox_out_ppm = {nox_out_ppm:g}]] is not below the inlet's {nox_ppm:.4g} ppm.",
        advice="Lower it, or give [[removal_pct]] instead.",
    )
    def outlet_ppm_not_below_inlet(nox_out_ppm_given: bool, nox_out_ppm: float, nox_ppm: float) -> bool:
        return nox_out_ppm_given & (nox_out_ppm >= nox_ppm - NOISE)

    @layer.rule(
        severity="error",
        kind="input",
        source=APPENDIX_F,
        message="A rate in ppm needs an F-factor, and none is on record for this unit's fuel.",
        advice="Give [[dry_f_factor]].",
    )
    def ppm_without_f_factor(
        nox_ppm_given: bool, nox_out_ppm_given: bool, dry_f_factor_given: bool, fuel_has_f_factor: bool
    ) -> bool:
        return (nox_ppm_given | nox_out_ppm_given) & not_(dry_f_factor_given | fuel_has_f_factor)

    @layer.rule(
        severity="error",
        kind="input",
        source=OURS,
        message="A rate in ppm needs the oxygen at which it is stated, and none is customary for this kind of unit.",
        advice="Give [[reference_o2_pct]].",
    )
    def ppm_without_oxygen(
        nox_ppm_given: bool, nox_out_ppm_given: bool, reference_o2_pct_given: bool, has_customary_o2: bool
    ) -> bool:
        return (nox_ppm_given | nox_out_ppm_given) & not_(reference_o2_pct_given | has_customary_o2)

    return layer
