"""Trees as text."""

from collections.abc import Callable, Mapping
from typing import Any

from noxcost._engine.numbers import show
from noxcost._engine.scalar import Evaluation
from noxcost._engine.tree import Node

_PRECEDENCE = {"where": 0, "or": 1, "and": 2, "not": 3, "+": 5, "-": 5, "*": 6, "/": 6, "neg": 7, "^": 8}
_PRECEDENCE |= dict.fromkeys(("<", "<=", ">", ">=", "==", "!=", "one_of", "given"), 4)
_ATOM = 9
_LONG_TABLE = 12
_LONG_FORMULA = 2000  # nodes


def formula(node: Node, name: Callable[[str], str] = str) -> str:
    """The tree as a formula. `name` may put something else, such as a value, in place of each name."""
    if node.size <= _LONG_FORMULA:
        return _spell(node, name, {})
    # Written out, a loop repeats each step inside the next. So the steps get names.
    steps: dict[int, str] = {}
    lines = []
    for number, step in enumerate(node.reused(), start=1):
        lines.append(f"step_{number} = {_spell(step, name, steps)}")
        steps[id(step)] = f"step_{number}"
    return _spell(node, name, steps) + (f", with {'; '.join(lines)}" if lines else "")


def _spell(node: Node, name: Callable[[str], str], steps: Mapping[int, str]) -> str:
    def operand(child: Node, least: int) -> str:
        if id(child) in steps:
            return steps[id(child)]
        text = _spell(child, name, steps)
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
            return f"{operand(args[1], 1)} if {operand(args[0], 1)}, else {operand(args[2], 0)}"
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


def branch_taken(tree: Node, evaluation: Evaluation) -> Node:
    """The tree with each branch and look-up reduced to the side that this unit takes."""
    done: dict[int, Node] = {}

    def taken(node: Node) -> Node:
        if id(node) not in done:
            done[id(node)] = reduced(node)
        return done[id(node)]

    def reduced(node: Node) -> Node:
        if node.op == "where":
            return taken(node.args[1 if evaluation.value_of(node.args[0]) else 2])
        if node.op == "lookup":
            key = evaluation.value_of(node.args[0])
            return taken(node.args[1 + node.value.index(key) if key in node.value else -1])
        if node.op in ("and", "or") and bool(evaluation.value_of(node.args[0])) == (node.op == "or"):
            return taken(node.args[0])
        return node if node.op == "alias" else node._replace(args=tuple(map(taken, node.args)))

    return taken(tree)
