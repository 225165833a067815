"""Cells, the trees over them, and the values that are stored with their formulas.

A cell is worked out as it is made, from cells made before it, so no reference can be circular.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any

from noxcost import round_to
from noxcost.toolkit import Node, operate

NO_VALUE = "no value"  # in place of an error, on a line that the estimate can do without
DASH = "-"  # in place of empty text, which many programs take for a value that was never stored
TRUE, FALSE, MISSING = Node("const", (), True), Node("const", (), False), Node("missing")


class CellError(Exception):
    """What a spreadsheet shows as #N/A, #VALUE! and the like."""


class Cell:
    """A formula, if made from a tree, or else a constant. `scope` is the methodology that its name belongs to."""

    def __init__(self, content: Any, name: str = "", scope: str = "") -> None:
        self.name, self.scope = name, scope
        self.tree = content if isinstance(content, Node) else None
        self.value = content if self.tree is None else attempt(self.tree)
        self.node = Node("name", (), self)


def live(tree: Node) -> Cell:
    """An unnamed cell: a constant if the tree is one."""
    return Cell(tree.value if tree.op == "const" else tree)


def op(name: str, *operands: Any, value: Any = None) -> Node:
    """A tree over trees, cells and constants."""
    return Node(name, tuple(map(_node, operands)), value)


def _node(operand: Any) -> Node:
    if isinstance(operand, Node):
        return operand
    return operand.node if isinstance(operand, Cell) else Node("const", (), operand)


def where(condition: Node, if_true: Any, if_false: Any) -> Node:
    if_true, if_false = _node(if_true), _node(if_false)
    if condition == FALSE:
        return _node(if_false)
    return _node(if_true) if condition == TRUE or if_true == if_false else op("where", condition, if_true, if_false)


def negation(node: Node) -> Node:
    if node.op == "const":
        return _node(not node.value)
    return node.args[0] if node.op == "not" else op("not", node)


def is_given(entry: Cell) -> Node:
    return Node("given", (), entry)


def is_still(cell: Cell, value: float) -> Node:
    """Whether the cell holds that number, but for rounding."""
    return op("<=", op("abs", op("-", cell, value)), abs(value) * 1e-9)


def all_of(nodes: Iterable[Node]) -> Node:
    return _chain("and", list(nodes), TRUE, FALSE)


def any_of(nodes: Iterable[Node]) -> Node:
    return _chain("or", list(nodes), FALSE, TRUE)


def _chain(name: str, nodes: list[Node], neutral: Node, decisive: Node) -> Node:
    if decisive in nodes:
        return decisive
    chain, *rest = [node for node in nodes if node != neutral] or [neutral]
    for node in rest:
        chain = op(name, chain, node)
    return chain


def attempt(tree: Node) -> Any:
    """The tree's value, or the CellError that it comes to."""
    try:
        return _value(tree)
    except CellError as error:
        return error


def _value(node: Node) -> Any:
    name, args = node.op, node.args
    match name:
        case "const":
            return node.value
        case "name":
            if isinstance(node.value.value, CellError):
                raise CellError(*node.value.value.args)
            return node.value.value
        case "missing":
            raise CellError("#N/A")
        case "given":
            return node.value.value is not None
        case "where":
            return _value(args[1] if _number(args[0]) else args[2])
        case "and":
            return bool(_number(args[0]) and _number(args[1]))
        case "or":
            return bool(_number(args[0]) or _number(args[1]))
        case "iferror":
            first = attempt(args[0])
            return _value(args[1]) if isinstance(first, CellError) else first
        case "isnumber":
            return type(attempt(args[0])) in (int, float)
        case "count":
            return sum(type(attempt(arg)) in (int, float) for arg in args)
        case "sum":
            return sum(value for value in map(_value, args) if type(value) in (int, float))
        case "has_percent_format":
            return False
        case "one_of":
            return _value(args[0]) in node.value
        case "lookup":
            key = _value(args[0])
            position = node.value.index(key) if key in node.value else len(node.value)
            return _value((*args, MISSING)[1 + position])
        case "==" | "exact":
            return _value(args[0]) == _value(args[1])
        case "!=":
            return _value(args[0]) != _value(args[1])
        case "join":
            return "".join(_text(_value(arg)) for arg in args)
        case "call":
            arguments = list(map(_value, args))
            return _finite(lambda: operate(node, arguments))
    operands = [_value(arg) if name in ("<", "<=", ">", ">=") else _number(arg) for arg in args]
    return _finite(lambda: _OWN_OPERATIONS[name](*operands) if name in _OWN_OPERATIONS else operate(node, operands))


def _number(node: Node) -> Any:
    value = _value(node)
    if isinstance(value, str):
        raise CellError("#VALUE!")
    return value or 0


def _finite(compute: Callable[[], Any]) -> Any:
    try:
        value = compute()
    except ZeroDivisionError:
        raise CellError("#DIV/0!") from None
    except (Exception, SystemExit):  # a plugin's function may raise anything off its own branch
        raise CellError("#NUM!") from None
    if isinstance(value, float) and not math.isfinite(value):
        raise CellError("#NUM!")
    return value


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    return value if isinstance(value, str) else "" if value is None else f"{value:.15G}"


def _round(value: float, digits: int) -> float:
    return round_to(10.0**-digits, value)


_OWN_OPERATIONS: dict[str, Callable[..., Any]] = {
    "int": math.floor,
    "log10": math.log10,
    "round": _round,
    "fixed": lambda value, digits, no_commas: f"{_round(value, digits):{'' if no_commas else ','}.{digits}f}",
}
