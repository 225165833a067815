"""Any control, costed from the user's own figures: a quote, annual costs, a target and a life."""

from noxcost import Document, Methodology, Register, finance, hookimpl, not_, where

THE_CASE = "the case"

method = Methodology(
    id="own_figures",
    technology="other",
    dollar_year=2016,
    title="The applicant's own figures",
    scope="Any control on any unit and fuel, from a quote for capital, an annual cost or both, with a target and a "
    "life. "
    "It has no cost data of its own, and only annualizes what it is given.",
    document=Document(title="Figures given in the case", short="Own figures"),
    on_request=True,
    source_types="any",
    fuels="any",
)
method.default(
    "dollar_year", 2016, source="which has no dollar-year of its own; this is the common basis", basis="assumed"
)


@method.equation(unit="$", source=THE_CASE, basis="assumed", category="whole_plant")
def quoted_plant_usd(quoted_capital_usd_given: bool, escalated_quote_usd: float, escalation_factor: float) -> float:
    """Quoted capital."""
    # Like any capital line, it is stated in the document's dollar-year.
    return where(quoted_capital_usd_given, escalated_quote_usd / escalation_factor, 0)


@method.rule(
    severity="error",
    kind="scope",
    source=THE_CASE,
    message="It has no estimate of its own, and no cost is given.",
    advice="Give [[quoted_capital_usd]], [[added_annual_usd_per_yr]] or both.",
)
def nothing_given(
    quoted_capital_usd_given: bool,
    added_capital_usd_given: bool,
    added_annual_usd_per_yr_given: bool,
    nox_before_change_tons_per_yr_given: bool,
    fixed_om_usd_per_yr: float,
    variable_om_usd_per_yr: float,
) -> bool:
    has_cost = quoted_capital_usd_given | added_capital_usd_given | added_annual_usd_per_yr_given
    # A change to the unit may cost nothing, and a vendor's figure for a line is a cost too.
    return not_(has_cost | nox_before_change_tons_per_yr_given | (fixed_om_usd_per_yr + variable_om_usd_per_yr != 0))


@method.replace(source=THE_CASE, basis="assumed")
def capital_recovery_usd_per_yr(capital_recovery_factor: float, capital_usd: float, life_years_given: bool) -> float:
    """Capital recovery."""
    return where((capital_usd == 0) & not_(life_years_given), 0, capital_recovery_factor * capital_usd)


# A control such as tuning may need no capital at all.
@method.replace(source=THE_CASE)
def negative_cost(cost_usd_per_ton: float) -> bool:
    return cost_usd_per_ton < 0


@method.replace(source=THE_CASE)
def linked_index(
    cost_index: str, quoted_capital_usd_given: bool, quote_year: int, dollar_year: int, cost_index_value_given: bool
) -> bool:
    """Only a quote of another year depends on the index."""
    is_late = (dollar_year > max(finance.CEPCI.values)) & not_(cost_index_value_given)
    return (cost_index == "cepci_linked") & is_late & quoted_capital_usd_given & (quote_year != dollar_year)


method.example(
    "Tuning an SCR",
    source="worked by hand: 10 % of the quote and the annual cost, over 20 % of 1,000 tons",
    unit={"fuel": "bituminous", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.1, "baseline_tons_per_yr": 1000},
    scenario={
        "quoted_capital_usd": 500_000,
        "added_annual_usd_per_yr": 150_000,
        "removal_pct": 20,
        "life_years": 10,
        "interest_rate_pct": 0,
    },
    printed={"capital_usd": "500,000", "annual_cost_usd_per_yr": "200,000", "cost_usd_per_ton": "1,000"},
)


@hookimpl
def noxcost_register_methodologies(register: Register) -> None:
    register(method)
