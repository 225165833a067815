from noxcost import finance, lookup, not_, one_of
from noxcost_methods.factored.method import CUSTOM, LINKED_YEARS, THE_CASE, factored


@factored.rule(
    severity="error",
    kind="scope",
    source=THE_CASE,
    message="It starts from a vendor's price for the equipment, and none is given.",
    advice="Give [[equipment_quote_usd]].",
)
def no_equipment_quote(equipment_quote_usd_given: bool) -> bool:
    return not_(equipment_quote_usd_given)


@factored.rule(
    severity="error",
    kind="input",
    source=THE_CASE,
    message="[[direct_installation_pct = {direct_installation_pct:g}]] is not the sum of the parts that are given too.",
    advice="Give the whole or its parts.",
)
def direct_parts_disagree(
    direct_installation_pct_given: bool,
    direct_is_one_factor: bool,
    direct_installation_pct: float,
    foundations_pct: float,
    erection_pct: float,
    electrical_pct: float,
    piping_pct: float,
    insulation_pct: float,
    painting_pct: float,
) -> bool:
    parts_pct = foundations_pct + erection_pct + electrical_pct + piping_pct + insulation_pct + painting_pct
    return (
        direct_installation_pct_given & not_(direct_is_one_factor) & (abs(parts_pct - direct_installation_pct) > 1e-6)
    )


@factored.rule(
    severity="error",
    kind="input",
    source=THE_CASE,
    message="[[indirect_installation_pct = {indirect_installation_pct:g}]] is not the sum of the parts that are given "
    "too.",
    advice="Give the whole or its parts.",
)
def indirect_parts_disagree(
    indirect_installation_pct_given: bool,
    indirect_is_one_factor: bool,
    indirect_installation_pct: float,
    engineering_pct: float,
    field_costs_pct: float,
    contractor_fee_pct: float,
    startup_pct: float,
    performance_tests_pct: float,
) -> bool:
    parts_pct = engineering_pct + field_costs_pct + contractor_fee_pct + startup_pct + performance_tests_pct
    differ = abs(parts_pct - indirect_installation_pct) > 1e-6
    return indirect_installation_pct_given & not_(indirect_is_one_factor) & differ


@factored.rule(
    severity="warning",
    source=THE_CASE,
    message="Only some parts of direct installation are given, and the rest count as nothing.",
    advice="Give each of [[foundations_pct]], [[erection_pct]], [[electrical_pct]], [[piping_pct]], "
    "[[insulation_pct]] and [[painting_pct]], even if it is 0.",
)
def direct_parts_missing(
    direct_is_one_factor: bool,
    direct_installation_pct_given: bool,
    foundations_pct_given: bool,
    erection_pct_given: bool,
    electrical_pct_given: bool,
    piping_pct_given: bool,
    insulation_pct_given: bool,
    painting_pct_given: bool,
) -> bool:
    has_all = (
        foundations_pct_given
        & erection_pct_given
        & electrical_pct_given
        & piping_pct_given
        & insulation_pct_given
        & painting_pct_given
    )
    return not_(direct_is_one_factor | direct_installation_pct_given | has_all)


@factored.rule(
    severity="warning",
    source=THE_CASE,
    message="Only some parts of indirect installation are given, and the rest count as nothing.",
    advice="Give each of [[engineering_pct]], [[field_costs_pct]], [[contractor_fee_pct]], [[startup_pct]] and "
    "[[performance_tests_pct]], even if it is 0.",
)
def indirect_parts_missing(
    indirect_is_one_factor: bool,
    indirect_installation_pct_given: bool,
    engineering_pct_given: bool,
    field_costs_pct_given: bool,
    contractor_fee_pct_given: bool,
    startup_pct_given: bool,
    performance_tests_pct_given: bool,
) -> bool:
    has_all = (
        engineering_pct_given
        & field_costs_pct_given
        & contractor_fee_pct_given
        & startup_pct_given
        & performance_tests_pct_given
    )
    return not_(indirect_is_one_factor | indirect_installation_pct_given | has_all)


@factored.rule(severity="note", source=CUSTOM, message="No contingency is added.", advice="Give [[contingency_pct]].")
def no_contingency(contingency_pct_given: bool) -> bool:
    return not_(contingency_pct_given)


@factored.rule(
    severity="warning",
    source=THE_CASE,
    message="No annual cost is counted but the recovery of capital, so the cost per ton is understated.",
    advice="Give [[maintenance_pct]], [[operator_hr_per_day]], [[stoichiometric_ratio]], [[power_use_kw]] or "
    "whichever others apply.",
)
def no_annual_costs(fixed_om_usd_per_yr: float, variable_om_usd_per_yr: float) -> bool:
    return (fixed_om_usd_per_yr == 0) & (variable_om_usd_per_yr == 0)


@factored.rule(
    severity="warning",
    source=THE_CASE,
    message="Supervision is a share of operating labor, of which there is none.",
    advice="Give [[operator_hr_per_day]].",
)
def supervision_without_labor(
    supervision_pct: float, supervision_pct_given: bool, operator_hr_per_day_given: bool
) -> bool:
    return supervision_pct_given & not_(operator_hr_per_day_given) & (supervision_pct > 0)


@factored.rule(
    severity="warning",
    source="stoichiometry",
    message="The reagent supplies {stoichiometric_ratio:g} moles of NH3 per mole of NOx removed, which takes at least "
    "1.",
    advice="Check [[stoichiometric_ratio]]. For urea too, give the ratio as NH3.",
)
def too_little_reagent(stoichiometric_ratio_given: bool, stoichiometric_ratio: float) -> bool:
    return stoichiometric_ratio_given & (stoichiometric_ratio < 1)


# The shared rules on quote_year hold only beside quoted_capital_usd. These two do the same for the equipment's price.
@factored.rule(
    severity="error",
    kind="input",
    source=THE_CASE,
    message="[[quote_year = {quote_year}]] has no {cost_index} value on the scale in use, so the equipment's price "
    "cannot be escalated.",
    advice="Pick another [[cost_index]], or give the price in {dollar_year} dollars without [[quote_year]].",
)
def equipment_year_without_index(
    equipment_quote_usd_given: bool,
    quote_year: int,
    dollar_year: int,
    cost_index: str,
    cost_index_value_given: bool,
    base_cost_index_value_given: bool,
) -> bool:
    is_known = lookup(cost_index, {index.name: one_of(quote_year, *index.values) for index in finance.INDEXES}, True)
    has_own_scale = cost_index_value_given & base_cost_index_value_given
    return equipment_quote_usd_given & (quote_year != dollar_year) & (not_(is_known) | has_own_scale)


@factored.rule(
    severity="warning",
    source=THE_CASE,
    message="The equipment's price is of {quote_year}, for which CEPCI is not on record. For that year, "
    "[[cepci_linked]] follows the Open Plant Cost Index, which is not CEPCI and probably runs 2 to 5 % over it.",
)
def equipment_by_linked_index(quote_year: int, dollar_year: int, cost_index: str, cost_index_value_given: bool) -> bool:
    is_said_already = one_of(dollar_year, *LINKED_YEARS) & not_(cost_index_value_given)  # by the rule linked_index
    is_linked = one_of(quote_year, *LINKED_YEARS) & (quote_year != dollar_year) & (cost_index == "cepci_linked")
    return is_linked & not_(is_said_already)


@factored.replace(source=THE_CASE)
def linked_index(cost_index: str, quote_year: int, dollar_year: int, cost_index_value_given: bool) -> bool:
    """A price that is already in the result's dollars does not depend on the index."""
    is_late = one_of(dollar_year, *LINKED_YEARS) & not_(cost_index_value_given)
    return (cost_index == "cepci_linked") & is_late & (quote_year != dollar_year)
