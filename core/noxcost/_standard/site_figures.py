"""Site figures: baseline tons, added costs, taxes, a retirement date, a quote, and prices brought up to date.

Each is a part that every methodology gets, unless it has its own use for one of the part's names.
Until its key is given, a part changes no figure. `variants.py` leads each into a methodology's own equations.
"""

from noxcost import finance
from noxcost._standard import rules
from noxcost._standard.defaults import LAST_CEPCI_YEAR, OURS
from noxcost._standard.escalation import LINKED_INDEX, Indexes, add_index_value, by_index
from noxcost._standard.keys import part
from noxcost.methodology import Methodology, lookup, maximum, minimum, not_, one_of, where

BASELINE = part("baseline", "baseline_tons_per_yr")
BASELINE.alternative(
    "baseline_tons_per_yr",
    instead_of="capacity_factor_pct",
    forward=lambda baseline_tons_per_yr, nox_lb_per_mmbtu, heat_input_mmbtu_per_hr: (
        baseline_tons_per_yr * 2000 / (nox_lb_per_mmbtu * heat_input_mmbtu_per_hr * 8760) * 100
    ),
    back=lambda capacity_factor_pct, nox_lb_per_mmbtu, heat_input_mmbtu_per_hr: (
        capacity_factor_pct / 100 * 8760 * heat_input_mmbtu_per_hr * nox_lb_per_mmbtu / 2000
    ),
    source=OURS,
    basis="assumed",
)


@BASELINE.rule(
    severity="error",
    kind="input",
    source=OURS,
    message="[[baseline_tons_per_yr = {baseline_tons_per_yr:,.6g}]] is more than a year at full load gives at "
    "{nox_lb_per_mmbtu:g} lb/MMBtu.",
    advice="Check it, the rate and the unit's size.",
)
def baseline_above_capacity(baseline_tons_per_yr_given: bool, capacity_factor_pct: float) -> bool:
    return baseline_tons_per_yr_given & (capacity_factor_pct > 100.000001)


@BASELINE.replace(source=OURS)
def capacity_factor_assumed(
    capacity_factor_pct_given: bool,
    annual_generation_mwh_given: bool,
    annual_heat_input_mmbtu_given: bool,
    baseline_tons_per_yr_given: bool,
) -> bool:
    others = capacity_factor_pct_given, annual_generation_mwh_given, annual_heat_input_mmbtu_given
    return rules.capacity_factor_assumed(*others) & not_(baseline_tons_per_yr_given)


ADDED_CAPITAL = part("added_capital", "added_capital_usd")
ADDED_CAPITAL.default("added_capital_usd", 0, source=OURS, basis="assumed")


@ADDED_CAPITAL.equation(unit="$", source="the case", basis="assumed", when="added_capital_usd_given")
def total_added_capital_usd(added_capital_usd: float) -> float:
    """Added capital."""
    return added_capital_usd


ADDED_ANNUAL = part("added_annual", "added_annual_usd_per_yr")
ADDED_ANNUAL.default("added_annual_usd_per_yr", 0, source=OURS, basis="assumed")


@ADDED_ANNUAL.equation(
    unit="$/yr", source="the case", basis="assumed", category="added_annual", when="added_annual_usd_per_yr_given"
)
def added_cost_usd_per_yr(added_annual_usd_per_yr: float) -> float:
    """Added annual cost."""
    return added_annual_usd_per_yr


TAXES = part("taxes", "taxes_insurance_pct")
TAXES.default("taxes_insurance_pct", 0, source=OURS, basis="assumed")


@TAXES.equation(
    unit="$/yr", source="the case", basis="assumed", category="taxes_insurance", when="taxes_insurance_pct_given"
)
def taxes_and_insurance_usd_per_yr(taxes_insurance_pct: float, capital_usd: float) -> float:
    """Taxes and insurance."""
    return taxes_insurance_pct / 100 * capital_usd


RETIREMENT = part("retirement", "retirement_year", "start_year")


@RETIREMENT.equation(unit="yr", source=OURS, basis="assumed")
def remaining_life_years(life_years: float, retirement_year: int, start_year: int) -> float:
    """Life until retirement."""
    return minimum(life_years, retirement_year - start_year)


@RETIREMENT.rule(
    severity="error",
    kind="input",
    source=OURS,
    message="[[retirement_year]] needs [[start_year]].",
    advice="Give the year in which the control would start.",
)
def retirement_without_start(retirement_year_given: bool, start_year_given: bool) -> bool:
    return retirement_year_given & not_(start_year_given)


@RETIREMENT.rule(
    severity="error",
    kind="input",
    source=OURS,
    message="[[retirement_year = {retirement_year}]] is not after the start in {start_year}, so the control would "
    "never run.",
    advice="Check it and [[start_year]].",
)
def retires_before_start(retirement_year_given: bool, retirement_year: int, start_year: int) -> bool:
    return retirement_year_given & (retirement_year <= start_year)


@RETIREMENT.rule(
    severity="note",
    source=OURS,
    message="Retirement in {retirement_year} leaves a life of {remaining_life_years:g} years.",
    advice="Agencies accept only an enforceable date.",
)
def retirement_must_be_enforceable(retirement_year_given: bool, remaining_life_years: float) -> bool:
    return retirement_year_given & (remaining_life_years > 0)


def quote(indexes: Indexes) -> Methodology:
    layer = part("quote", "quoted_capital_usd", "quote_year")
    layer.default("quote_year", lambda dollar_year: dollar_year, source=OURS, basis="assumed")

    add_index_value(layer, indexes, "quote_index_value", "quote_year", "Index in the quote's dollar-year")

    @layer.equation(unit="$", source="the case", basis="assumed")
    def escalated_quote_usd(
        quoted_capital_usd: float, quote_year: int, dollar_year: int, cost_index_value: float, quote_index_value: float
    ) -> float:
        """The quote, in the result's dollars."""
        return quoted_capital_usd * where(quote_year == dollar_year, 1, cost_index_value / quote_index_value)

    @layer.equation(unit="$", source=OURS, basis="assumed", when="quoted_capital_usd_given")
    def method_capital_usd(document_capital_usd: float, method_capital_factor: float) -> float:
        """Capital by the method's own equations."""
        return document_capital_usd * method_capital_factor

    @layer.rule(
        severity="error",
        kind="input",
        source=OURS,
        message="[[quote_year = {quote_year}]] has no {cost_index} value on the scale in use, so the quote cannot be "
        "escalated.",
        advice="Pick another [[cost_index]], or give the quote in {dollar_year} dollars without [[quote_year]].",
    )
    def quote_year_without_index(
        quoted_capital_usd_given: bool,
        quote_year: int,
        dollar_year: int,
        cost_index: str,
        cost_index_value_given: bool,
        base_cost_index_value_given: bool,
    ) -> bool:
        is_known = by_index(indexes, cost_index, lambda values: one_of(quote_year, *values))
        has_own_scale = cost_index_value_given & base_cost_index_value_given
        return quoted_capital_usd_given & (quote_year != dollar_year) & (not_(is_known) | has_own_scale)

    @layer.rule(severity="warning", source=OURS, message=f"The quote is of {{quote_year}}. {LINKED_INDEX}")
    def quote_by_linked_index(
        quoted_capital_usd_given: bool, quote_year: int, dollar_year: int, cost_index: str, cost_index_value_given: bool
    ) -> bool:
        is_said_already = (dollar_year > LAST_CEPCI_YEAR) & not_(cost_index_value_given)  # by the rule linked_index
        is_late = (quote_year > LAST_CEPCI_YEAR) & (quote_year != dollar_year) & (cost_index == "cepci_linked")
        return quoted_capital_usd_given & is_late & not_(is_said_already)

    @layer.rule(
        severity="warning",
        source=OURS,
        message="The quote, ${escalated_quote_usd:,.0f}, is under a twentieth or over twenty times the method's own "
        "capital.",
        advice="Check that it is in dollars, not thousands, and for this unit's whole control.",
    )
    def quote_implausible(
        quoted_capital_usd_given: bool, escalated_quote_usd: float, method_capital_usd: float
    ) -> bool:
        is_far = (20 * escalated_quote_usd < method_capital_usd) | (escalated_quote_usd > 20 * method_capital_usd)
        return quoted_capital_usd_given & (escalated_quote_usd > 0) & is_far

    return layer


PRICES = part("prices", "escalate_prices")
PRICES.default("escalate_prices", False, source="Cost Manual spreadsheets, which escalate only capital")


@PRICES.equation(unit="year", source=f"{OURS}: the dollar-year, as far as the deflator goes", basis="assumed")
def default_prices_year(dollar_year: int) -> float:
    """Dollar-year of the default prices."""
    return minimum(max(finance.GDP_DEFLATOR.values), maximum(min(finance.GDP_DEFLATOR.values), dollar_year))


@PRICES.equation(unit="-", source=finance.GDP_DEFLATOR.source)
def default_prices_deflator(default_prices_year: int) -> float:
    """GDP deflator in that year."""
    return lookup(default_prices_year, finance.GDP_DEFLATOR.values)


def parts(indexes: Indexes) -> list[Methodology]:
    return [PRICES, BASELINE, quote(indexes), ADDED_CAPITAL, ADDED_ANNUAL, TAXES, RETIREMENT]
