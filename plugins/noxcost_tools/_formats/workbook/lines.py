"""What stands beside a value: whether it is in use, its unit and its source, each as live as the value."""

import functools
import re
from collections.abc import Callable
from typing import NamedTuple

from noxcost.toolkit import SUMMARY, Model, Node, Quantity, Usage, Way, dated, formula
from noxcost_tools._formats.workbook.calculation import Calculation, usage_of
from noxcost_tools._formats.workbook.cells import DASH, FALSE, TRUE, Cell, all_of, any_of, live, op, where
from noxcost_tools._library.names import key_label

USED, NOT_USED = "used", "not used"
VALUE_ONLY = "VALUE ONLY: this equation could not be traced, so it does not follow the inputs."
_LONGEST_EQUATION = 640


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
    """Every quantity, in the order of the document, but for an input that has no entry."""
    model = calculation.model
    wanted = [Node("name", (), name) for name in (*SUMMARY, *model.roots)]
    usage = usage_of(model, [*wanted, *(rule.equation.tree for rule in model.rules)])
    closed = {name for name, source in calculation.sources.items() if source.given == FALSE}
    return {name: _line(each, calculation, usage) for name, each in model.quantities.items() if name not in closed}


def _line(quantity: Quantity, calculation: Calculation, usage: Usage) -> Line:
    use = where(calculation.translate(_in_use(quantity, calculation, usage)), USED, NOT_USED)
    return Line(
        quantity,
        calculation.cells[quantity.name],
        live(_unit(quantity, calculation)),
        live(use if use.op == "const" else op("iferror", use, USED)),
        live(_by_way(quantity, calculation, lambda way: _source(way, quantity, calculation), DASH)),
        equation_of(quantity, calculation.model),
        any(node.op == "call" for node in quantity.tree.walk()),
    )


def _in_use(quantity: Quantity, calculation: Calculation, usage: Usage) -> Node:
    model, name = calculation.model, quantity.name
    if not quantity.input:
        return all_of([usage.of(name), calculation.has_line(name)])
    # An alternative that converts both ways is the same figure in another unit.
    head = model.quantities[model.group(name)[0]]
    is_conversion = any(way.alias and way.alias[0] == name for way in head.ways)
    return any_of([usage.of(name), usage.of(head.name) if is_conversion else FALSE])


def _by_way(
    quantity: Quantity, calculation: Calculation, describe: Callable[[Way], Node | str], otherwise: str
) -> Node:
    """What `describe` says of the way that the quantity takes. A line that is not used is described all the same."""
    tree = Node("const", (), otherwise)
    for way in reversed(quantity.ways):
        condition = calculation.translate(way.when) if way.when and (quantity.input or way.variant_of) else TRUE
        tree = where(condition, describe(way), tree)
    return tree


def _source(way: Way, quantity: Quantity, calculation: Calculation) -> Node | str:
    if way.origin == "given":
        return "Given"
    if not quantity.input:
        return cited(way)
    origin, cells = f"{way.origin.capitalize()}: ", calculation.cells
    tree = Node("const", (), origin + cited(way))
    # An input that takes its value from an unconfirmed or assumed equation cites that equation.
    for name in dict.fromkeys(node.value for node in way.tree.walk() if node.op == "name"):
        read = calculation.model.quantities[name]
        basis = read.ways[-1].equation.basis if read.ways and not read.input else ""
        if basis == "unconfirmed" or (basis == "assumed" and calculation.kind(cells[name].node) is float):
            is_passed_on = op("==", cells[name], cells[quantity.name]) if basis == "assumed" else TRUE
            usage = Usage(calculation.model, [way.tree], most_paths=16, through_quantities=False)
            applies = all_of([calculation.translate(usage.of(name)), is_passed_on])
            tree = where(op("iferror", applies, False), origin + cited(read.ways[-1]), tree)
    return tree


def cited(way: Way) -> str:
    basis = way.equation.basis
    return (way.equation.citation or "no source cited") + ("" if basis == "printed" else f" [{basis}]")


def _unit(quantity: Quantity, calculation: Calculation) -> Node:
    """A dollar unit names its year wherever that may differ from the result's."""
    unit = quantity.unit
    if unit in ("", DASH, "year"):
        return Node("const", (), None)
    if not (quantity.input and unit.startswith("$")):
        return Node("const", (), dated(unit, quantity.dollar_year))
    if quantity.name == "quoted_capital_usd" and quantity.shared:
        return op("iferror", op("join", f"{unit} (", calculation.cells["quote_year"], ")"), unit)
    return _price_unit(quantity, calculation, unit)


def _price_unit(quantity: Quantity, calculation: Calculation, unit: str) -> Node:
    """The unit, with the year of the default price that the quantity takes or is converted from."""
    quantities = calculation.model.quantities

    @functools.cache
    def converted(node: Node) -> Node | None:
        if node.op == "name":
            price = quantities[node.value]
            return _price_unit(price, calculation, unit) if price.input and "$" in price.unit else None
        if node.op in ("where", "lookup"):
            units = [converted(arg) or Node("const", (), unit) for arg in node.args[1:]]
            key = calculation.translate(node.args[0])
            return units[0] if len(set(units)) == 1 else op("iferror", op(node.op, key, *units, value=node.value), unit)
        return next(filter(None, map(converted, node.args)), None)

    def describe(way: Way) -> Node | str:
        default = way.equation if way.origin == "default" else way.alias[1] if way.alias else None
        if default and "default_prices_deflator" in default.arguments:
            return op("join", f"{unit} (", calculation.cells["default_prices_year"], ")")
        return dated(unit, default.price_year) if default else converted(way.tree) or unit

    return _by_way(quantity, calculation, describe, unit)


def in_labels(tree: Node, model: Model) -> str:
    """The tree as a formula, with each quantity's label in brackets."""
    text = formula(tree, lambda name: f"[{key_label(name, [model])}]")
    text = re.sub(r"\w+(?= is (not )?given)", lambda key: f"[{key_label(key[0], [model])}]", text)
    return text.replace("_", " ")  # as in a choice's name


def equation_of(quantity: Quantity, model: Model) -> str:
    """The equation in words; for an input, what stands in when it is not given."""
    tree = quantity.tree.args[2] if quantity.input else quantity.tree
    if any(node.op == "call" for node in tree.walk()):
        return VALUE_ONLY
    while tree.op == "where" and tree.args[1] == tree.args[2]:
        tree = tree.args[1]
    text = "No default" if tree.op == "missing" else "If not given: " * bool(quantity.input) + in_labels(tree, model)
    return text if len(text) <= _LONGEST_EQUATION else text[:_LONGEST_EQUATION].rpartition(" ")[0] + " ..."
