"""What stands beside a value: whether it is in use, its unit and its source, each as live as the value."""

from collections.abc import Callable
from typing import Any, NamedTuple

from noxcost.toolkit import SUMMARY, Node, formula
from noxcost_tools._workbook.calculation import Calculation
from noxcost_tools._workbook.cells import DASH, FALSE, TRUE, Cell, all_of, any_of, live, op, where
from noxcost_tools._workbook.core_gaps import Quantity, dated, walk
from noxcost_tools._workbook.usage import Usage

USED, NOT_USED = "used", "not used"
VALUE_ONLY = "VALUE ONLY: this equation could not be traced, so it does not follow the inputs."
_LONGEST_EQUATION = 420


class Line(NamedTuple):
    quantity: Quantity
    value: Cell
    unit: Cell
    use: Cell
    source: Cell
    equation: str
    is_untraced: bool

    @property
    def is_idle(self) -> Node:
        return op("==", self.use, NOT_USED) if self.use.tree else TRUE if self.use.value == NOT_USED else FALSE


def lines(calculation: Calculation) -> dict[str, Line]:
    """Every quantity, in the order of the document."""
    model = calculation.model
    wanted = [Node("name", (), name) for name in (*SUMMARY, *model.roots)]
    usage = Usage(model, [*wanted, *(rule.equation.tree for rule in model.rules)])
    found = {}
    for name, quantity in model.quantities.items():
        in_use = op(
            "iferror", where(calculation.translate(_in_use(quantity, calculation, usage)), USED, NOT_USED), USED
        )
        found[name] = Line(
            quantity,
            calculation.cells[name],
            live(_unit(quantity, calculation)),
            live(in_use.args[0] if in_use.args[0].op == "const" else in_use),
            live(_by_way(quantity, calculation, lambda way: _source(way, quantity), DASH)),  # noqa: B023
            _equation(quantity),
            any(node.op == "call" for node in walk(quantity.tree)),
        )
    return found


def _in_use(quantity: Quantity, calculation: Calculation, usage: Usage) -> Node:
    model, name = calculation.model, quantity.name
    if not quantity.input:
        return all_of([usage.of(name), any_of(way.when or TRUE for way in quantity.ways)])
    # An alternative that converts both ways is the same figure in another unit.
    head = model.quantities[model.group(name)[0]]
    is_conversion = any(way.alias and way.alias[0] == name for way in head.ways)
    return any_of([usage.of(name), usage.of(head.name) if is_conversion else FALSE])


def _by_way(quantity: Quantity, calculation: Calculation, describe: Callable[[Any], Any], otherwise: str) -> Node:
    """What `describe` says of the way that the quantity takes. A line's only way stands for it throughout."""
    tree = Node("const", (), otherwise)
    for way in reversed(quantity.ways):
        condition = calculation.translate(way.when) if way.when and quantity.input else TRUE
        tree = where(condition, describe(way), tree)
    return tree


def _source(way: Any, quantity: Quantity) -> str:
    if way.origin == "given":
        return "Given"
    equation = way.equation
    basis = "" if equation.basis == "printed" else f" [{equation.basis}]"
    origin = f"{way.origin.capitalize()}: " if quantity.input else ""
    return f"{origin}{equation.citation or 'no source cited'}{basis}"


def _unit(quantity: Quantity, calculation: Calculation) -> Node:
    """A dollar unit names its year wherever that may differ from the result's."""
    unit = quantity.unit or DASH
    if not (quantity.input and unit.startswith("$")):
        return Node("const", (), dated(unit, quantity.dollar_year))
    return _price_unit(quantity, calculation, unit)


def _price_unit(quantity: Quantity, calculation: Calculation, unit: str) -> Node:
    """A default price is not escalated, so it keeps its own year; so does what merely converts one."""
    quantities = calculation.model.quantities

    def converted(node: Node) -> Node | None:
        if node.op == "name":
            price = quantities[node.value]
            return _price_unit(price, calculation, unit) if price.input and "$" in price.unit else None
        if node.op in ("where", "lookup"):
            units = [converted(arg) or Node("const", (), unit) for arg in node.args[1:]]
            key = calculation.translate(node.args[0])
            return units[0] if len(set(units)) == 1 else op("iferror", op(node.op, key, *units, value=node.value), unit)
        return next(filter(None, map(converted, node.args)), None)

    def describe(way: Any) -> Node | str:
        default = way.equation if way.origin == "default" else way.alias and way.alias[1]
        return dated(unit, default.price_year) if default else converted(way.tree) or unit

    return _by_way(quantity, calculation, describe, unit)


def _equation(quantity: Quantity) -> str:
    """The equation in words; for an input, what stands in when it is not given."""
    tree = quantity.tree.args[2] if quantity.input else quantity.tree
    if any(node.op == "call" for node in walk(tree)):
        return VALUE_ONLY
    text = "No default" if tree.op == "missing" else formula(tree)
    return text if len(text) <= _LONGEST_EQUATION else text[:_LONGEST_EQUATION].rpartition(" ")[0] + " ..."
