"""CoST's equation type 13: capital is a x Q^b, and O&M is c + d x Q^b + e x F + f x E.

In every measure d is 4 % of a, so that term follows capital. The others are only escalated.
"""

from typing import Any

from noxcost import Methodology, by_coal_rank, lookup, where
from noxcost_methods.cmdb._common import DATABASE, MEASURES, add_common

TYPE_13 = "equation type 13"
ESTIMATED = "which takes it from an inventory; here it is estimated from the heat input"

# A boiler for which CoST's SQL was run. Its rate gives the run's 394.2 tons a year.
SQL_UNIT: dict[str, Any] = {
    "service": "industrial",
    "fuel": "distillate_oil",
    "heat_input_mmbtu_per_hr": 600,
    "nox_lb_per_mmbtu": 0.15,
    "capacity_factor_pct": 100,
}


def industrial_methodology(technology: str, *, title: str, scope: str) -> Methodology:
    """The method supplies `constant_om_usd_per_yr`, and its cost lines."""
    method = Methodology(
        id=f"cmdb_industrial_{technology}",
        technology=technology,
        dollar_year=2008,
        title=title,
        scope=scope,
        document=DATABASE,
        on_request=True,
    )
    add_common(method)
    method.cite("", heat_input_mmbtu_per_hr="Q", exhaust_ft3_per_s="F")

    @method.rule(
        severity="error",
        kind="scope",
        source=MEASURES,
        message="It covers industrial boilers only.",
        advice="If this is one, set [[service]] to [[industrial]].",
    )
    def not_industrial(service: str) -> bool:
        return service != "industrial"

    @method.rule(
        severity="warning",
        source=MEASURES,
        message="The boiler emits under 25 tons of NOx a year, the least to which CoST applies this measure.",
    )
    def few_tons(nox_lb_per_mmbtu: float, annual_heat_input_mmbtu: float) -> bool:
        return nox_lb_per_mmbtu * annual_heat_input_mmbtu / 2000 < 25

    @method.equation(unit="%", source=f"{TYPE_13}, which gives no such share", basis="assumed")
    def constant_om_pct(
        constant_om_usd_per_yr: float, fixed_om_usd_per_yr: float, variable_om_usd_per_yr: float
    ) -> float:
        """Share of O&M that is constant."""
        return constant_om_usd_per_yr / (fixed_om_usd_per_yr + variable_om_usd_per_yr) * 100

    # It has the code of the shared warning, and so takes its place.
    @method.rule(
        severity="warning",
        source=TYPE_13,
        message="A year's O&M exceeds the capital of ${capital_usd:,.0f}. Of that O&M, ${constant_om_usd_per_yr:,.0f} "
        "is CoST's own constant yearly charge, whatever the boiler's size ({constant_om_pct:.0f} % of the whole).",
    )
    def om_exceeds_capital(fixed_om_usd_per_yr: float, variable_om_usd_per_yr: float, capital_usd: float) -> bool:
        return fixed_om_usd_per_yr + variable_om_usd_per_yr > capital_usd

    method.erratum(
        "om_split",
        printed="O&M is one sum.",
        computed="The term in tons of NOx, where there is one, is variable O&M, and the rest is fixed. The term "
        "d x Q^b follows a quote for capital, or a multiplier on it.",
        evidence="Only the tons depend on how much the boiler runs, and d is 4 % of a in every measure. The sum is "
        "CoST's.",
        affects=["fixed_om_usd_per_yr"],
    )
    return method


def add_stack_flow(method: Methodology, when: str | None = None) -> None:
    method.input(
        "exhaust_ft3_per_s",
        "Stack flow at full load",
        unit="ft3/s",
        low=0.1,
        high=300_000,
        default=lambda estimated_exhaust_ft3_per_s: estimated_exhaust_ft3_per_s,
        source=ESTIMATED,
        basis="assumed",
    )

    @method.equation(
        unit="wscf/MMBtu", source="factors from EPA Method 19", basis="unconfirmed", immaterial=True, when=when
    )
    def coal_wet_f_factor(fuel: str, bituminous_pct: float, subbituminous_pct: float, lignite_pct: float) -> float:
        """Wet F-factor of coal."""
        return by_coal_rank(fuel, (bituminous_pct, subbituminous_pct, lignite_pct), (10_640, 10_640, 11_950))

    @method.equation(unit="wscf/MMBtu", source="factors from EPRI 2002", basis="assumed", when=when)
    def oil_or_gas_wet_f_factor(fuel: str) -> float:
        """Wet F-factor of oil or gas."""
        return lookup(fuel, {"natural_gas": 10_610, "distillate_oil": 10_320, "residual_oil": 10_320})

    @method.equation(symbol="Fw", unit="wscf/MMBtu", source="which prints no F-factor", basis="assumed", when=when)
    def wet_f_factor(burns_coal: bool, coal_wet_f_factor: float, oil_or_gas_wet_f_factor: float) -> float:
        """Wet F-factor."""
        return where(burns_coal, coal_wet_f_factor, oil_or_gas_wet_f_factor)

    @method.equation(unit="ft3/s", source=ESTIMATED, basis="assumed", when=when)
    def estimated_exhaust_ft3_per_s(heat_input_mmbtu_per_hr: float, wet_f_factor: float) -> float:
        """Wet stack flow at 350 deg F and 3 % O2."""
        return heat_input_mmbtu_per_hr * wet_f_factor / 3600 * 20.9 / (20.9 - 3) * (460 + 350) / (460 + 68)

    @method.rule(
        severity="warning",
        source=f"{TYPE_13} (the limit is assumed)",
        message="[[exhaust_ft3_per_s = {exhaust_ft3_per_s:,.6g}]] is far from the {estimated_exhaust_ft3_per_s:,.0f} "
        "ft3/s that the heat input gives.",
        advice="If it is in ft3 a minute, divide it by 60.",
    )
    def exhaust_far_from_estimate(exhaust_ft3_per_s: float, estimated_exhaust_ft3_per_s: float) -> bool:
        estimate = estimated_exhaust_ft3_per_s  # 0 for a measure that has no use for the flow
        return (estimate > 0) & ((exhaust_ft3_per_s < estimate / 2) | (exhaust_ft3_per_s > estimate * 2))


def add_inlet_tons(method: Methodology) -> None:
    @method.equation(symbol="E", unit="ton/yr", source=TYPE_13)
    def inlet_nox_tons_per_yr(
        nox_lb_per_mmbtu: float, heat_input_mmbtu_per_hr: float, full_load_hours_per_yr: float
    ) -> float:
        """NOx before this control."""
        return nox_lb_per_mmbtu * heat_input_mmbtu_per_hr * full_load_hours_per_yr / 2000

    method.erratum(
        "season",
        printed="E is the boiler's NOx in a year.",
        computed="E is its NOx on the days that the control runs.",
        evidence="The tons removed are those of the same days. The two agree at 365 days.",
        affects=["inlet_nox_tons_per_yr"],
    )
