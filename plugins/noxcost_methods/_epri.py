"""What the two models of EPRI's report have in common."""

from noxcost import Document, Methodology, where

DOLLAR_YEAR = 2002
ACCURACY_PCT = 20
REPORT = Document(
    author="EPRI",
    title="Design and Cost Estimating Procedures for SCR and SNCR Retrofits on Gas- and Oil-Fired Boilers",
    reference="report 1004123",
    year=2002,
    short="EPRI 2002",
)


def add_common(method: Methodology) -> None:
    method.cite(
        "Table 2-10",
        nox_removed_lb_per_hr="",
        full_load_hours_per_yr="",
        capital_recovery_factor="",
        capital_recovery_usd_per_yr="",
        annual_cost_usd_per_yr="",
        cost_usd_per_ton="",
    )
    method.default("dollar_year", DOLLAR_YEAR, source="its date", basis="assumed")
    method.cite("Table 2-10", "inferred", nox_removed_tons_per_yr="")

    @method.equation(symbol="Fw", unit="wscf/MMBtu", source="Flue Gas Flow Rate")
    def wet_f_factor(fuel: str) -> float:
        """Wet F-factor."""
        return where(fuel == "natural_gas", 10_610, 10_320)

    @method.rule(
        severity="error",
        kind="scope",
        source="Chapter 1",
        message="It covers gas and oil only; this unit burns {fuel}.",
    )
    def not_gas_or_oil(burns_coal: bool) -> bool:
        return burns_coal

    @method.rule(severity="error", kind="scope", source="Chapter 1", message="It covers utility boilers only.")
    def not_utility(service: str) -> bool:
        return service != "utility"

    @method.rule(
        severity="warning",
        source="Table 2-13 (the limit is assumed)",
        message="The report states no least size, but its examples are of 132 MW and up. This unit has "
        "{capacity_mw:g} MW, and below 25 MW the costs that do not vary with size dominate the method's own capital.",
    )
    def small_unit(capacity_mw: float) -> bool:
        return capacity_mw < 25

    method.erratum(
        "dollar_year",
        printed="The report names no dollar-year.",
        computed="The report's own costs are taken to be in 2002 dollars.",
        evidence="Assumed from its date, September 2002.",
        affects=["capital_usd"],
    )
    method.erratum(
        "tons",
        printed="The formula for tons of NOx gives pounds.",
        computed="It is divided by 2,000, and uses the target removal.",
        evidence="Its units; the SNCR example's cost per ton needs it too.",
        affects=["nox_removed_tons_per_yr"],
    )
