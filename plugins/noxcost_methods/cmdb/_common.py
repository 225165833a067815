"""What all six have in common: the document, the life, and a cost that does not follow the target."""

from typing import Any

from noxcost import Document, Methodology

DATABASE = Document(
    author="US EPA",
    title="Control Strategy Tool (CoST), Control Measures Database",
    reference="2016, revised January 2017, as published in the USEPA/emf repository at a49dd41e",
    short="EPA CoST",
)
MEASURES = "control measures"

# EPA prints no worked answers. The examples are what CoST's SQL functions returned on these terms.
SQL = "returned by CoST's own SQL, not printed by EPA"
SQL_SCENARIO: dict[str, Any] = {"interest_rate_pct": 7}


def add_common(method: Methodology) -> None:
    """The method supplies `measure_removal_pct`, and its cost lines."""
    method.default("life_years", 15, source=MEASURES)
    method.default("removal_pct", lambda measure_removal_pct: measure_removal_pct, source=MEASURES)

    @method.rule(
        severity="note",
        source=MEASURES,
        message="The method is a screening curve, not an estimate for one site. Its own O&M uses no price of reagent, "
        "power or labor, and is escalated as capital is.",
    )
    def screening_curve() -> bool:
        return True

    # Not a test of whether a target was given: a comparison's common basis sets one too.
    @method.rule(
        severity="note",
        source=MEASURES,
        message="The method's own costs are those of a measure that removes {measure_removal_pct:g} %, and are not "
        "adjusted to the {removal_pct:.4g} % that is credited.",
    )
    def cost_ignores_target(removal_pct: float, measure_removal_pct: float) -> bool:
        return abs(removal_pct - measure_removal_pct) > 1e-6


def add_sncr_limit(method: Methodology) -> None:
    @method.rule(
        severity="warning",
        source=f"{MEASURES} (the limit is from Sargent & Lundy 2017)",
        message="{removal_pct:.4g} % removal is above 50 %, the most that the sources report for SNCR.",
    )
    def removal_above_reported(removal_pct: float) -> bool:
        return removal_pct > 50
