"""The capital table, from the top down.

Capital lines are in the method's dollar-year, so the two sums that the case gives are divided by the escalation.
"""

from noxcost import not_, where
from noxcost_methods.factored.method import CUSTOM, THE_CASE, factored


@factored.equation(unit="-", source="the ratio of the cost index", basis="assumed")
def quote_escalation_factor(
    quote_year: int, dollar_year: int, cost_index_value: float, quote_index_value: float
) -> float:
    """From the quote's dollars to the result's."""
    return where(quote_year == dollar_year, 1, cost_index_value / quote_index_value)


@factored.equation(symbol="A", unit="$", source=THE_CASE, basis="assumed", category="equipment")
def equipment_usd(equipment_quote_usd: float, quote_escalation_factor: float, escalation_factor: float) -> float:
    """Equipment, at the vendor's price."""
    return equipment_quote_usd * quote_escalation_factor / escalation_factor


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="equipment")
def instruments_usd(instruments_pct: float, equipment_usd: float) -> float:
    """Instruments and controls, on A."""
    return instruments_pct / 100 * equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="equipment")
def sales_tax_usd(sales_tax_pct: float, equipment_usd: float) -> float:
    """Sales tax, on A."""
    return sales_tax_pct / 100 * equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="equipment")
def freight_usd(freight_pct: float, equipment_usd: float) -> float:
    """Freight, on A."""
    return freight_pct / 100 * equipment_usd


@factored.equation(symbol="B", unit="$", source=CUSTOM, basis="assumed")
def purchased_equipment_usd(
    equipment_usd: float, instruments_usd: float, sales_tax_usd: float, freight_usd: float
) -> float:
    """Purchased equipment cost."""
    return equipment_usd + instruments_usd + sales_tax_usd + freight_usd


@factored.equation(unit="-", source=THE_CASE, basis="assumed")
def direct_is_one_factor(
    foundations_pct_given: bool,
    erection_pct_given: bool,
    electrical_pct_given: bool,
    piping_pct_given: bool,
    insulation_pct_given: bool,
    painting_pct_given: bool,
) -> bool:
    """Direct installation is not given in parts."""
    return not_(
        foundations_pct_given
        | erection_pct_given
        | electrical_pct_given
        | piping_pct_given
        | insulation_pct_given
        | painting_pct_given
    )


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="construction", when="direct_is_one_factor")
def direct_installation_usd(direct_installation_pct: float, purchased_equipment_usd: float) -> float:
    """Direct installation, on B."""
    return direct_installation_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="construction", when="foundations_pct_given")
def foundations_usd(foundations_pct: float, purchased_equipment_usd: float) -> float:
    """Foundations and supports, on B."""
    return foundations_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="construction", when="erection_pct_given")
def erection_usd(erection_pct: float, purchased_equipment_usd: float) -> float:
    """Handling and erection, on B."""
    return erection_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="construction", when="electrical_pct_given")
def electrical_usd(electrical_pct: float, purchased_equipment_usd: float) -> float:
    """Electrical work, on B."""
    return electrical_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="construction", when="piping_pct_given")
def piping_usd(piping_pct: float, purchased_equipment_usd: float) -> float:
    """Piping, on B."""
    return piping_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="construction", when="insulation_pct_given")
def insulation_usd(insulation_pct: float, purchased_equipment_usd: float) -> float:
    """Insulation, on B."""
    return insulation_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="construction", when="painting_pct_given")
def painting_usd(painting_pct: float, purchased_equipment_usd: float) -> float:
    """Painting, on B."""
    return painting_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=THE_CASE, basis="assumed", category="construction", when="site_work_usd_given")
def site_and_buildings_usd(site_work_usd: float, escalation_factor: float) -> float:
    """Site work and buildings."""
    return site_work_usd / escalation_factor


@factored.equation(symbol="DC", unit="$", source=CUSTOM, basis="assumed")
def direct_cost_usd(
    purchased_equipment_usd: float,
    direct_installation_usd: float,
    foundations_usd: float,
    erection_usd: float,
    electrical_usd: float,
    piping_usd: float,
    insulation_usd: float,
    painting_usd: float,
    site_and_buildings_usd: float,
) -> float:
    """Total direct cost."""
    return (
        purchased_equipment_usd
        + direct_installation_usd
        + foundations_usd
        + erection_usd
        + electrical_usd
        + piping_usd
        + insulation_usd
        + painting_usd
        + site_and_buildings_usd
    )


@factored.equation(unit="-", source=THE_CASE, basis="assumed")
def indirect_is_one_factor(
    engineering_pct_given: bool,
    field_costs_pct_given: bool,
    contractor_fee_pct_given: bool,
    startup_pct_given: bool,
    performance_tests_pct_given: bool,
) -> bool:
    """Indirect installation is not given in parts."""
    return not_(
        engineering_pct_given
        | field_costs_pct_given
        | contractor_fee_pct_given
        | startup_pct_given
        | performance_tests_pct_given
    )


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="indirect", when="indirect_is_one_factor")
def indirect_installation_usd(indirect_installation_pct: float, purchased_equipment_usd: float) -> float:
    """Indirect installation, on B."""
    return indirect_installation_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="indirect", when="engineering_pct_given")
def engineering_usd(engineering_pct: float, purchased_equipment_usd: float) -> float:
    """Engineering, on B."""
    return engineering_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="indirect", when="field_costs_pct_given")
def field_costs_usd(field_costs_pct: float, purchased_equipment_usd: float) -> float:
    """Construction and field costs, on B."""
    return field_costs_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="indirect", when="contractor_fee_pct_given")
def contractor_fee_usd(contractor_fee_pct: float, purchased_equipment_usd: float) -> float:
    """Contractor's fee, on B."""
    return contractor_fee_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="indirect", when="startup_pct_given")
def startup_usd(startup_pct: float, purchased_equipment_usd: float) -> float:
    """Start-up, on B."""
    return startup_pct / 100 * purchased_equipment_usd


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="indirect", when="performance_tests_pct_given")
def performance_tests_usd(performance_tests_pct: float, purchased_equipment_usd: float) -> float:
    """Performance tests, on B."""
    return performance_tests_pct / 100 * purchased_equipment_usd


@factored.equation(symbol="IC", unit="$", source=CUSTOM, basis="assumed")
def indirect_cost_usd(
    indirect_installation_usd: float,
    engineering_usd: float,
    field_costs_usd: float,
    contractor_fee_usd: float,
    startup_usd: float,
    performance_tests_usd: float,
) -> float:
    """Total indirect cost."""
    return (
        indirect_installation_usd
        + engineering_usd
        + field_costs_usd
        + contractor_fee_usd
        + startup_usd
        + performance_tests_usd
    )


@factored.equation(unit="$", source=CUSTOM, basis="assumed", category="indirect")
def contingency_usd(contingency_pct: float, direct_cost_usd: float, indirect_cost_usd: float) -> float:
    """Contingency, on DC + IC."""
    return contingency_pct / 100 * (direct_cost_usd + indirect_cost_usd)


factored.cite("", capital_usd="TCI")
