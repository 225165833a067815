"""What the Cost Manual's SCR and SNCR spreadsheets have word for word in common."""

from typing import Any

from noxcost import Document, Methodology, finance, lookup, not_, round_to, round_up_to, where
from noxcost_methods._air_heater import add_air_heater_rules
from noxcost_methods._impacts import over_a_year

INPUTS, DESIGN, COSTS = "Data Inputs", "Design Parameters", "Cost Estimate"
AS_RUN = f"{INPUTS} (the value in the published runs)"
UNCHECKED = "Unconfirmed: attributed to the manual, but not checked against its text."

# The unit of all three published runs.
RUN_UNIT: dict[str, Any] = {
    "fuel": "subbituminous",
    "capacity_mw": 811.9,
    "nox_lb_per_mmbtu": 0.184,
    "hhv_btu_per_lb": 8597,
    "annual_generation_mwh": 4_224_041,
    "elevation_ft": 581,
}
RUN_SCENARIO: dict[str, Any] = {"dollar_year": 2019, "interest_rate_pct": 7.862}
RUN_PRINTED = {
    "heat_input_mmbtu_per_hr": "7,857",
    "most_generation_mwh": "7,112,244",
    "heat_rate_factor": "0.97",
    "full_load_hours_per_yr": "5203",
    "coal_factor": "1.05",
    "so2_lb_per_mmbtu": "< 3",
    "elevation_factor": "1.02",
    "pressure_psia": "14.4",
    "retrofit_factor": "1.00",
    "cost_index_value": "607.5",
    "base_cost_index_value": "541.7",
    "total_air_heater_usd": "0",
}

CHAPTERS = {
    "SNCR": "Chapter 1, Selective Non-Catalytic Reduction (updated 25 April 2019)",
    "SCR": "Chapter 2, Selective Catalytic Reduction",
}


def spreadsheet(technology: str) -> Document:
    return Document(
        author="US EPA",
        title="Air Pollution Control Cost Manual",
        reference=f"seventh edition, Section 4, {CHAPTERS[technology]}, with its spreadsheet. The equations are taken "
        "from a state agency's printed runs of the spreadsheet, not from the chapter's text",
        short=f"Cost Manual {technology}",
    )


def add_site(method: Methodology, new_boiler_factor: float) -> None:
    """New or retrofit, size, air pressure and capital recovery."""
    method.cite(
        DESIGN,
        capacity_mw="BMW",
        heat_input_mmbtu_per_hr="QB",
        heat_rate_factor="HRF",
        full_load_hours_per_yr="top",
        removal_pct="EF",
        nox_removed_lb_per_hr="",
        nox_removed_tons_per_yr="",
        coal_factor="CoalF",
        retrofit_factor="RF",
    )
    method.cite(f"{DESIGN}; the 500 ft floor is from Sargent & Lundy 2017", elevation_factor="ELEVF")
    method.cite(
        COSTS,
        needs_air_heater_work="AHF",
        capital_usd="TCI",
        capital_recovery_usd_per_yr="CR",
        annual_cost_usd_per_yr="TAC",
        cost_usd_per_ton="",
    )
    method.input(
        "project",
        "Retrofit, or a new boiler",
        choices=("retrofit", "new"),
        labels={"new": "new boiler"},
        default="retrofit",
        source=AS_RUN,
    )
    method.default(
        "retrofit_factor",
        lambda project, new_boiler_retrofit_factor: where(project == "new", new_boiler_retrofit_factor, 1),
        source=INPUTS,
    )

    add_air_heater_rules(method, COSTS)

    @method.equation(unit="-", source=INPUTS, basis="unconfirmed")
    def new_boiler_retrofit_factor() -> float:
        """Retrofit factor for a new boiler."""
        return new_boiler_factor

    @method.equation(unit="MWh/yr", source=DESIGN)
    def most_generation_mwh(capacity_mw: float) -> float:
        """Generation at full load all year."""
        return capacity_mw * 8760

    @method.equation(symbol="CF", unit="-", source=DESIGN)
    def system_capacity_factor(full_load_hours_per_yr: float) -> float:
        """Capacity factor of the control."""
        return full_load_hours_per_yr / 8760

    @method.equation(unit="psia", source=DESIGN)
    def pressure_psia(elevation_ft: float) -> float:
        """Air pressure at the site."""
        return finance.atmospheric_pressure_psia(elevation_ft)

    @method.equation(symbol="CRF", unit="-", source=f"{DESIGN}; not rounded if the case gives it", basis="inferred")
    def capital_recovery_factor(capital_recovery_pct: float, capital_recovery_pct_given: bool) -> float:
        """Capital recovery factor."""
        factor = capital_recovery_pct / 100
        return where(capital_recovery_pct_given, factor, round_to(0.0001, factor))

    @method.rule(
        severity="warning",
        source=INPUTS,
        message="A [[retrofit_factor = {retrofit_factor:g}]] is given, though this is a new boiler. The default for "
        "one is {new_boiler_retrofit_factor:g}, which has not been checked against the manual's text.",
        advice="Leave it out, unless it is meant for the new boiler.",
    )
    def retrofit_factor_on_new_boiler(project: str, retrofit_factor_given: bool) -> bool:
        return (project == "new") & retrofit_factor_given


def add_reagent(method: Methodology, usual_reagent: str) -> None:
    """The reagent as stored, its tank and its cost. The method supplies `reagent_lb_per_hr`."""
    method.input("reagent", "Reagent", choices=("urea", "ammonia"), default=usual_reagent, source=AS_RUN)
    method.input(
        "stored_concentration_pct",
        "Reagent concentration as stored",
        unit="%",
        low=2,
        high=100,
        default=lambda reagent, ammonia_concentration_pct: lookup(
            reagent, {"urea": 50, "ammonia": ammonia_concentration_pct}
        ),
        source=INPUTS,
    )
    method.input(
        "stored_density_lb_per_ft3",
        "Reagent density as stored",
        unit="lb/ft3",
        low=30,
        high=100,
        default=lambda reagent: lookup(reagent, {"urea": 71, "ammonia": 56}),
        source=INPUTS,
    )
    method.input("storage_days", "Reagent storage", unit="days", low=0.5, high=365, default=14, source=AS_RUN)
    method.input("stored_reagent_usd_per_gal", "Price of the reagent as stored", unit="$/gal", low=0, high=100)

    def printed_for(reagent: str, tab: str) -> dict[str, Any]:
        """Each sheet prints these only for the reagent of its own runs, and takes the other's from the other sheet."""
        if reagent == usual_reagent:
            return {"source": tab}
        return {"source": f"value from the {'SNCR' if reagent == 'urea' else 'SCR'} spreadsheet", "basis": "assumed"}

    @method.equation(unit="%", **printed_for("ammonia", INPUTS))
    def ammonia_concentration_pct() -> float:
        """Usual strength of aqueous ammonia."""
        return 29

    @method.equation(unit="g/mol", **printed_for("ammonia", DESIGN))
    def ammonia_molecular_weight() -> float:
        """Molecular weight of ammonia."""
        return 17.03

    @method.equation(unit="g/mol", **printed_for("urea", DESIGN))
    def urea_molecular_weight() -> float:
        """Molecular weight of urea."""
        return 60.06

    @method.equation(symbol="MWR", unit="g/mol", source=f"{DESIGN}, for the reagent chosen")
    def reagent_molecular_weight(reagent: str, urea_molecular_weight: float, ammonia_molecular_weight: float) -> float:
        """Molecular weight of the reagent."""
        return lookup(reagent, {"urea": urea_molecular_weight, "ammonia": ammonia_molecular_weight})

    @method.equation(unit="ton/yr", source=over_a_year("reagent"), basis="assumed")
    def reagent_tons_per_yr(reagent_lb_per_hr: float, full_load_hours_per_yr: float) -> float:
        """Reagent a year, as 100 %."""
        return reagent_lb_per_hr * full_load_hours_per_yr / 2000

    @method.equation(symbol="msol", unit="lb/hr", source=DESIGN)
    def solution_lb_per_hr(reagent_lb_per_hr: float, stored_concentration_pct: float) -> float:
        """Reagent solution, by weight."""
        return reagent_lb_per_hr / (stored_concentration_pct / 100)

    @method.equation(symbol="qsol", unit="gal/hr", source=DESIGN)
    def solution_gal_per_hr(solution_lb_per_hr: float, stored_density_lb_per_ft3: float) -> float:
        """Reagent solution, by volume."""
        return solution_lb_per_hr * 7.4805 / stored_density_lb_per_ft3

    @method.equation(unit="gal", source=DESIGN)
    def tank_volume_gal(solution_gal_per_hr: float, storage_days: float) -> float:
        """Tank volume."""
        return round_up_to(100, solution_gal_per_hr * storage_days * 24)

    @method.equation(unit="$/gal", source=f"{INPUTS}, scaled by reagent content", basis="assumed")
    def stored_reagent_usd_per_gal(
        reagent: str,
        urea_usd_per_gal: float,
        ammonia_usd_per_gal: float,
        stored_concentration_pct: float,
        stored_density_lb_per_ft3: float,
    ) -> float:
        content = stored_concentration_pct * stored_density_lb_per_ft3
        return lookup(
            reagent,
            {
                "urea": urea_usd_per_gal * (content / 50 / 71),
                "ammonia": ammonia_usd_per_gal * (content / 29 / 56),
            },
        )

    @method.rule(
        severity="note",
        source=INPUTS,
        message="Reagent prices are for 50 % urea at 71 lb/ft3 or 29 % ammonia at 56 lb/ft3, and are scaled to what "
        "is stored.",
        advice="To price the stored solution itself, give [[stored_reagent_usd_per_gal]].",
    )
    def reagent_price_scaled(
        reagent: str,
        stored_concentration_pct: float,
        stored_density_lb_per_ft3: float,
        stored_reagent_usd_per_gal_given: bool,
    ) -> bool:
        usual_content = lookup(reagent, {"urea": 50 * 71, "ammonia": 29 * 56})
        return (stored_concentration_pct * stored_density_lb_per_ft3 != usual_content) & not_(
            stored_reagent_usd_per_gal_given
        )


def add_errata(method: Methodology) -> None:
    method.erratum(
        "hidden_constants",
        printed="No molecular weight for NOx, and no rounding of the capital recovery factor.",
        computed="46.01. A factor that is worked out from the interest rate is rounded to 4 decimals.",
        evidence="The runs' reagent and capital recovery costs then match to the dollar.",
        affects=["reagent_lb_per_hr", "capital_recovery_factor"],
    )
    method.erratum(
        "escalation",
        printed="The capital formulas show no escalation, yet their results are in 2019 dollars.",
        computed="The formulas are taken to be in 2016 dollars, and are escalated by the ratio of the cost index.",
        evidence="The CEPCI ratio 607.5 / 541.7 reproduces every capital line of the runs.",
        affects=["escalation_factor"],
    )
    method.erratum(
        "elevation_floor",
        printed="The elevation factor has no lower limit.",
        computed="It is 1 up to 500 ft.",
        evidence="Sargent & Lundy 2017, on which the SNCR sheet draws, starts it there. No run is that low.",
        affects=["elevation_factor"],
    )
    method.erratum(
        "new_boiler",
        printed="No retrofit factor for a new boiler.",
        computed="The least that the sheet allows for a retrofit: 0.8 for SCR and 0.84 for SNCR.",
        evidence=f"{UNCHECKED} The runs are all retrofits.",
        affects=["new_boiler_retrofit_factor"],
    )
