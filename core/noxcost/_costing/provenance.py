"""A figure with its unit, dollar-year, source and basis."""

from noxcost._engine.model import Quantity, dated
from noxcost._engine.scalar import Evaluation
from noxcost.protocols import Value


def described(evaluation: Evaluation, quantity: Quantity, result_year: int) -> Value:
    way, unit = evaluation.ways[quantity.name], quantity.unit
    if unit.startswith("$"):
        year = quantity.dollar_year or price_year(evaluation, quantity)
        unit = dated(unit, None if year == result_year else year)
    equation, value = way.equation, evaluation.values[quantity.name]
    # An input that takes its value from a doubtful equation is no surer than that equation.
    for name in evaluation.reads[quantity.name] if quantity.input else ():
        used = evaluation.ways.get(name)
        if used and name not in evaluation.model.inputs:
            is_passed_on = evaluation.values[name] == value and not isinstance(evaluation.values[name], bool)
            if used.equation.basis == "unconfirmed" or (is_passed_on and used.equation.basis == "assumed"):
                equation = used.equation
    source = equation.citation
    if equation is not way.equation and "default_prices_deflator" in way.equation.arguments:
        source += ", escalated by the GDP deflator"
    basis = "" if way.origin == "given" else equation.basis
    return Value(value, unit, quantity.symbol, quantity.label, source, basis, way.origin, quantity.category)


def price_year(evaluation: Evaluation, quantity: Quantity) -> int | None:
    """The year of a default price, or of what merely converts one. None for any other figure."""
    model, way = evaluation.model, evaluation.ways.get(quantity.name)
    if way is None or way.origin == "given":
        return None
    if way.origin == "default":
        is_escalated = "default_prices_deflator" in way.equation.arguments
        return int(evaluation["default_prices_year"]) if is_escalated else way.equation.price_year
    if quantity.input:
        prices = [model.quantities[n] for n in evaluation.reads[quantity.name] if "$" in model.quantities[n].unit]
        return price_year(evaluation, prices[0]) if prices else None
    return None
