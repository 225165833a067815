"""CoST's equation type 1: capital by the kW, fixed O&M by the kW-year, and variable O&M by the MWh."""

from typing import Any

from noxcost import Methodology, round_to, where
from noxcost_methods.cmdb._common import DATABASE, MEASURES, add_common

TYPE_1 = "equation type 1"

# CoST's SQL charges for a whole year at full load. No cost depends on the NOx rate.
SQL_UNIT: dict[str, Any] = {"fuel": "bituminous", "nox_lb_per_mmbtu": 0.5, "capacity_factor_pct": 100}


def utility_methodology(technology: str, *, title: str, scope: str) -> Methodology:
    method = Methodology(
        id=f"cmdb_utility_{technology}",
        technology=technology,
        dollar_year=2011,
        title=title,
        scope=scope,
        document=DATABASE,
        on_request=True,
    )
    add_common(method)

    @method.rule(severity="error", kind="scope", source=MEASURES, message="It covers utility boilers only.")
    def not_utility(service: str) -> bool:
        return service != "utility"

    @method.rule(
        severity="error",
        kind="range",
        source=MEASURES,
        message="It is for units of 25 MW and up; this one has a [[capacity_mw = {capacity_mw:g}]].",
    )
    def too_small(capacity_mw: float) -> bool:
        return capacity_mw < 25

    method.erratum(
        "hours",
        printed="Variable O&M is charged for 8,760 hours a year.",
        computed="It is charged for the unit's own full-load hours.",
        evidence="The tons are those of the same hours. The two agree at a capacity factor of 100 %.",
        affects=["variable_om_usd_per_yr"],
    )
    method.erratum(
        "combustion_efficiency",
        printed="The rating is multiplied by a combustion efficiency of 33 or 34 %, even where it is in electric MW.",
        computed="The rating is used as it is.",
        evidence="Electric MW already allow for that efficiency. The figures from CoST's SQL were taken without it.",
        affects=["capital_usd"],
    )
    return method


def add_size_bands(method: Methodology, when: str | None = None) -> None:
    @method.equation(unit="MW", source=f"{MEASURES}; a band is assumed to run up to the next", when=when)
    def band_from_mw(capacity_mw: float) -> float:
        """Lower end of the size band."""
        mw = round_to(1e-6, capacity_mw)  # a rating worked out from heat input can fall a hair short of its band
        return where(mw < 100, 25, where(mw < 300, 100, where(mw < 500, 300, where(mw < 700, 500, 700))))

    method.erratum(
        "band_gaps",
        printed="The size bands are 25 to 99 MW, 100 to 299 MW, and so on.",
        computed="Each band runs up to the start of the next.",
        evidence="Otherwise a unit of 99.5 MW has no cost. The cost still steps down at the start of each band.",
        affects=["band_from_mw"],
    )
