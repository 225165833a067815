"""Which of a model's figures are in the document's dollars, and the slips that authors make with them."""

import collections
from collections.abc import Iterator

from noxcost._engine.declarations import Declared, Equation, Rule
from noxcost._engine.message import marked
from noxcost._engine.model import Model, Quantity, closure
from noxcost._standard.totals import ANNUAL_UNITS, SUMMARY
from noxcost._standard.variants import capital_lines


def document_dollars(declared: Declared, own: set[str]) -> set[str]:
    """The plugin's sums of capital that `capital_factor` has not touched, and so are in the document's dollars."""
    sums = [name for name, equation in declared.equations.items() if equation.unit in ("$", "$/kW") and name in own]
    sums = [name for name in sums if name not in declared.inputs and name not in SUMMARY]
    readers = collections.defaultdict(list)
    for name, equation in declared.equations.items():
        for argument in equation.arguments:
            readers[argument].append(name)
    return set(sums) - closure(["capital_factor"], readers.__getitem__)


def dollar_mistakes(declared: Declared, dollar_year: int, location: str) -> Iterator[str]:
    for line in (declared.equations[name] for name in capital_lines(declared) if name not in declared.inputs):
        if line.name not in declared.dollar_years:
            yield (
                f"{line.location}: {line.name} is a capital line, which noxcost escalates itself. "
                "Write it in the document's dollars, without capital_factor or capital_usd."
            )
        has_own_coefficients = declared.dollar_years.keys().isdisjoint(line.arguments)
        if has_own_coefficients and line.dollar_year not in (None, dollar_year):
            yield (
                f"{location}: dollar_year is {dollar_year}, but the inherited {line.name} is in "
                f"{line.dollar_year} dollars. Replace it, or keep the base's dollar_year."
            )


def cautions(model: Model) -> Iterator[Rule]:
    """Rules for equations that may be meant as written, but more likely leave a cost wrong."""
    quantities = model.quantities
    for name, quantity in quantities.items():
        if quantity.input or name in SUMMARY or quantity.shared:
            continue
        if quantity.category and quantity.unit in ANNUAL_UNITS:
            if share_of := _unescalated_capital(model, quantity):
                message = marked(
                    f"[[{name}]] is a share of [[{share_of}]], in {model.dollar_year} dollars, and does not "
                    "follow capital.",
                    "Its equation should multiply by capital_factor.",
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
                yield Rule(
                    always.name, "note", "range", marked(f"[[{name}]] has no category, so it is in no total."), always
                )


def _unescalated_capital(model: Model, line: Quantity) -> str | None:
    """The capital figure, if any, that an annual line is a share of with no escalation on the way."""

    def needs(name: str) -> tuple[str, ...]:
        quantity = model.quantities[name]
        is_escalated = not {"capital_factor", "method_capital_factor", "escalation_factor"}.isdisjoint(quantity.needs)
        is_other_cost = quantity is not line and (quantity.category or quantity.dollar_year)
        return () if is_escalated or is_other_cost or "$" not in quantity.unit else quantity.needs

    return min((name for name in closure([line.name], needs) if model.quantities[name].dollar_year), default=None)
