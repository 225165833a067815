"""Trees as text."""

from collections.abc import Callable
from typing import Any

from noxcost._engine.scalar import Evaluation
from noxcost._engine.tree import Node

_PRECEDENCE = {"where": 0, "or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "neg": 7, "^": 8}
_PRECEDENCE |= dict.fromkeys(("<", "<=", ">", ">=", "==", "!=", "one_of", "given"), 4)
_ATOM = 9
_LONG_TABLE = 12


def show(value: Any, digits: int = 6) -> str:
    """A value for reading: that many significant digits, but every digit before the point."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if isinstance(value, int) and 1900 <= value <= 2100:
        return str(value)  # a year
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value + 0:,.{digits}g}"


def formula(node: Node, name: Callable[[str], str] = str) -> str:
    """The tree as a formula. `name` may put something else, such as a value, in place of each name."""

    def operand(child: Node, least: int) -> str:
        text = formula(child, name)
        binds = _PRECEDENCE["neg"] if text.startswith("-") and not child.args else _PRECEDENCE.get(child.op)
        return f"({text})" if (_ATOM if binds is None else binds) < least else text

    op, args = node.op, node.args
    level = _PRECEDENCE.get(op, _ATOM)
    match op:
        case "const":
            return _constant(node.value)
        case "name" | "alias" | "entry" | "missing":
            return name(node.value)
        case "given":
            return f"{node.value} is given"
        case "not" if args[0].op == "given":
            return f"{args[0].value} is not given"
        case "not":
            return f"not {operand(args[0], _ATOM)}"
        case "neg":
            return f"-{operand(args[0], level + 1)}"
        case "where":
            return f"{operand(args[1], 1)} if {operand(args[0], 1)}, else {formula(args[2], name)}"
        case "one_of":
            return f"{operand(args[0], level + 1)} in ({', '.join(map(_constant, node.value))})"
        case "lookup":
            keys = [*map(_constant, node.value), "otherwise"]
            entries = [f"{key}: {operand(arg, 1)}" for key, arg in zip(keys, args[1:], strict=False)]
            if len(entries) > _LONG_TABLE:
                entries[1:-1] = ["..."]
            return f"by {operand(args[0], _ATOM)} {{{'; '.join(entries)}}}"
        case "^":
            return f"{operand(args[0], _ATOM)}^{operand(args[1], _ATOM)}"
        case _ if level < _ATOM:
            return f"{operand(args[0], level)} {op} {operand(args[1], level + 1)}"
    function = {"call": "python_function", "log": "ln"}.get(op, op)
    return f"{function}({', '.join(operand(arg, 1) for arg in args)})"


def _constant(value: Any) -> str:
    # No separator below 10,000, where it could be taken for the comma between arguments.
    return show(value, 12) if isinstance(value, str | bool) or abs(value) >= 10_000 else f"{value:.12g}"


def branch_taken(node: Node, evaluation: Evaluation) -> Node:
    """The tree with each branch and look-up reduced to the side that this unit takes."""
    if node.op == "where":
        return branch_taken(node.args[1 if evaluation.value_of(node.args[0]) else 2], evaluation)
    if node.op == "lookup":
        key = evaluation.value_of(node.args[0])
        return branch_taken(node.args[1 + node.value.index(key) if key in node.value else -1], evaluation)
    if node.op in ("and", "or"):
        first = branch_taken(node.args[0], evaluation)
        if bool(evaluation.value_of(first)) == (node.op == "or"):
            return first
    if node.op == "alias":
        return node
    return node._replace(args=tuple(branch_taken(arg, evaluation) for arg in node.args))
