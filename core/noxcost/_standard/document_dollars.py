"""Which of a model's figures are in the document's dollars, and the slips that authors make with them."""

from collections.abc import Iterator

from noxcost._engine.declarations import Equation, Rule
from noxcost._engine.model import Model, Quantity, closure
from noxcost._standard.totals import ANNUAL_UNITS, SUMMARY


def mark_document_dollars(model: Model, location: str) -> Iterator[str]:
    """Capital is in the document's dollars until `capital_factor` has touched it. Yields what is wrong."""
    escalated = {"capital_factor"}
    for name in model.order:
        quantity = model.quantities[name]
        if escalated.intersection(quantity.needs):
            escalated.add(name)
        if quantity.unit not in ("$", "$/kW") or quantity.input or not quantity.ways:
            continue
        equation = quantity.ways[-1].equation
        if name not in escalated and name not in SUMMARY:
            quantity.dollar_year = model.dollar_year
        elif quantity.category:
            yield (
                f"{equation.location}: {name} is a capital line, which noxcost escalates itself. "
                "Write it in the document's dollars, without capital_factor or capital_usd."
            )
        has_own_coefficients = not any(model.quantities[each].dollar_year for each in quantity.needs)
        if quantity.category and has_own_coefficients and equation.dollar_year not in (None, model.dollar_year):
            yield (
                f"{location}: dollar_year is {model.dollar_year}, but the inherited {name} is in "
                f"{equation.dollar_year} dollars. Replace it, or keep the base's dollar_year."
            )


def cautions(model: Model) -> Iterator[Rule]:
    """Rules for equations that may be meant as written, but more likely leave a cost wrong."""
    quantities = model.quantities
    for name, quantity in quantities.items():
        if quantity.input or name in SUMMARY or quantity.shared:
            continue
        if quantity.category and quantity.unit in ANNUAL_UNITS:
            if share_of := _unescalated_capital(model, quantity):
                message = (
                    f"{name} is a share of {share_of}, in {model.dollar_year} dollars, and does not follow capital. "
                    "Its equation should multiply by capital_factor."
                )
                moved = Equation(
                    name=f"{name}_not_escalated",
                    function=lambda capital_factor: capital_factor != 1,
                    arguments=("capital_factor",),
                    source="noxcost",
                )
                yield Rule(moved.name, "warning", "range", message, moved)
        elif not quantity.category and name in model.roots and quantity.unit in ("$", *ANNUAL_UNITS):
            made_from = closure([name], lambda each: quantities[each].needs)
            if not any(quantities[each].category for each in made_from):
                always = Equation(name=f"{name}_not_counted", function=lambda: True, arguments=(), source="noxcost")
                yield Rule(always.name, "note", "range", f"{name} has no category, so it is in no total.", always)


def _unescalated_capital(model: Model, line: Quantity) -> str | None:
    def needs(name: str) -> tuple[str, ...]:
        quantity = model.quantities[name]
        is_escalated = not {"capital_factor", "escalation_factor"}.isdisjoint(quantity.needs)
        is_other_cost = quantity is not line and (quantity.category or quantity.dollar_year)
        return () if is_escalated or is_other_cost or "$" not in quantity.unit else quantity.needs

    return min((name for name in closure([line.name], needs) if model.quantities[name].dollar_year), default=None)
