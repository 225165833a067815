"""A figure with its unit, dollar-year, source and basis."""

from noxcost._engine.model import Quantity, dated
from noxcost._engine.scalar import Evaluation
from noxcost.protocols import Value


def described(evaluation: Evaluation, quantity: Quantity, result_year: int) -> Value:
    way, unit = evaluation.ways[quantity.name], quantity.unit
    if unit.startswith("$"):
        year = quantity.dollar_year or _price_year(evaluation, quantity)
        unit = dated(unit, None if year == result_year else year)
    equation, value = way.equation, evaluation.values[quantity.name]
    # An input that takes its value from a doubtful equation is no surer than that equation.
    for name in evaluation.reads[quantity.name] if quantity.input else ():
        used = evaluation.ways.get(name)
        if used and name not in evaluation.model.inputs:
            is_passed_on = evaluation.values[name] == value and not isinstance(evaluation.values[name], bool)
            if used.equation.basis == "unconfirmed" or (is_passed_on and used.equation.basis == "assumed"):
                equation = used.equation
    basis = "" if way.origin == "given" else equation.basis
    return Value(value, unit, quantity.symbol, quantity.label, equation.citation, basis, way.origin, quantity.category)


def _price_year(evaluation: Evaluation, quantity: Quantity) -> int | None:
    """A default price is not escalated, so it keeps its own year; so does what merely converts one."""
    model, way = evaluation.model, evaluation.ways.get(quantity.name)
    if way is None or way.origin == "given":
        return None
    if way.origin == "default":
        return way.equation.price_year
    if quantity.input:
        prices = [model.quantities[n] for n in evaluation.reads[quantity.name] if "$" in model.quantities[n].unit]
        return _price_year(evaluation, prices[0]) if prices else None
    return None
