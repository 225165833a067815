"""Cells, the trees over them, and the values that are stored with their formulas.

A cell is worked out as it is made, from cells made before it, so no reference can be circular.
"""

import functools
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from noxcost import round_to
from noxcost.toolkit import Node, operate

DASH = "-"  # in place of empty text, which many programs take for a value that was never stored
NO_VALUE = DASH  # in place of an error, on a line that the estimate may not need
TRUE, FALSE, MISSING = Node("const", (), True), Node("const", (), False), Node("missing")
_LONGEST_CHAIN = 8
_ITSELF: Mapping[Any, Any] = {}


class CellError(Exception):
    """What a spreadsheet shows as #N/A, #VALUE! and the like."""


class Cell:
    """A formula, if made from a tree, or else a constant. `scope` is the methodology that its name belongs to."""

    original: "Cell | None" = None  # of a copy
    _node: Node | None = None
    stand_ins: Mapping["Cell", "Cell"] = _ITSELF  # what a copy reads in place of the cells in its tree

    def __init__(self, content: Any, name: str = "", scope: str = "") -> None:
        self.name, self.scope = name, scope
        self.tree = content if isinstance(content, Node) else None
        self.value = content if self.tree is None else attempt(self.tree)

    @property
    def node(self) -> Node:
        if self._node is None:  # most cells are copies, whose nodes are never asked for
            self._node = Node("name", (), self)
        return self._node

    @functools.cached_property
    def reads(self) -> list["Cell"]:
        nodes = self.tree.walk() if self.tree else ()
        return list(dict.fromkeys(node.value for node in nodes if isinstance(node.value, Cell)))

    def copy(self, stand_ins: dict["Cell", "Cell"]) -> "Cell":
        """The same formula over other cells. Those that have no stand-in yet are copied too, and are added."""
        if self in stand_ins:
            return stand_ins[self]
        has_moved = False
        for cell in self.reads:
            value = (stand_ins.get(cell) or cell.copy(stand_ins)).value
            if value is not cell.value and (value != cell.value or type(value) is not type(cell.value)):
                has_moved = True
        value = attempt(self.tree, stand_ins) if self.tree and has_moved else self.value
        copy = stand_ins[self] = Cell(value, self.name, self.scope)
        copy.tree, copy.original, copy.stand_ins = self.tree, self, stand_ins
        return copy


class Span:
    """A range from the first of the cells to the last, and then `beyond` more rows or columns.

    A spreadsheet stretches it over whatever is inserted. Two spans that a formula pairs up must be equally long.
    """

    def __init__(self, cells: Sequence[Cell], beyond: int = 0, is_across: bool = False) -> None:
        self.cells, self.beyond, self.is_across = cells, beyond, is_across
        self.node = Node("span", (), self)

    @functools.cached_property
    def positions(self) -> dict[Any, list[int]]:
        """The positions of each value. Text is compared without regard to case."""
        found: dict[Any, list[int]] = {}
        for position, cell in enumerate(self.cells):
            found.setdefault(_folded(cell.value), []).append(position)
        return found


_READ = (Cell, Span)
_new_node = tuple.__new__  # far quicker than a named tuple's own constructor


def live(tree: Node) -> Cell:
    """An unnamed cell: a constant if the tree is one."""
    return Cell(tree.value if tree.op == "const" else tree)


def op(name: str, *operands: Any, value: Any = None) -> Node:
    """A tree over trees, cells and constants."""
    return _new_node(Node, (name, tuple(map(_node, operands)), value))


def _node(operand: Any) -> Node:
    if isinstance(operand, Node):
        return operand
    return operand.node if isinstance(operand, _READ) else _new_node(Node, ("const", (), operand))


def where(condition: Node, if_true: Any, if_false: Any) -> Node:
    if_true, if_false = _node(if_true), _node(if_false)
    if condition.op == "const" and condition.value in (True, False):
        return _node(if_true if condition.value else if_false)
    is_same = if_true.op == if_false.op and if_true == if_false
    return _node(if_true) if is_same else Node("where", (condition, if_true, if_false))


def first_fault(verdicts: Iterable[Any]) -> Node:
    """The first verdict that is not a dash, or a dash. Give only a few, since each nests one IF deeper."""
    *others, tree = map(_node, verdicts)
    for verdict in reversed(others):
        tree = where(op("!=", verdict, DASH), verdict, tree)
    return tree


def all_faults(verdicts: Iterable[Cell]) -> Node:
    """The verdicts that are not dashes, as one text. It is empty if there are none."""
    return op("join", "", *(where(op("==", each, DASH), "", op("join", each, " ")) for each in verdicts))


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
    if any(node.op == "const" and node == decisive for node in nodes):
        return decisive
    nodes = [node for node in nodes if node.op != "const" or node != neutral] or [neutral]
    while len(nodes) > _LONGEST_CHAIN:  # in pairs, since a spreadsheet nests only so deep
        nodes = [op(name, *pair) if (pair := nodes[n : n + 2])[1:] else pair[0] for n in range(0, len(nodes), 2)]
    return functools.reduce(lambda chain, node: op(name, chain, node), nodes)


def attempt(tree: Node, stand_ins: Mapping[Cell, Cell] = _ITSELF) -> Any:
    """The tree's value, or the CellError that it comes to."""
    try:
        return _value(tree, stand_ins)
    except CellError as error:
        return CellError(*error.args)  # without its traceback, which would keep every frame alive


def _value(node: Node, cells: Mapping[Cell, Cell]) -> Any:
    name, args, own = node
    match name:
        case "name":
            value = cells.get(own, own).value
            if isinstance(value, CellError):
                raise CellError(*value.args)
            return value
        case "const" | "span":
            return own
        case "where":
            return _value(args[1] if _number(args[0], cells) else args[2], cells)
        case "==" | "exact":
            return _value(args[0], cells) == _value(args[1], cells)
        case "!=":
            return _value(args[0], cells) != _value(args[1], cells)
        case "given":
            return cells.get(own, own).value is not None
        case "and":
            return bool(_number(args[0], cells) and _number(args[1], cells))
        case "or":
            return bool(_number(args[0], cells) or _number(args[1], cells))
        case "iferror":
            first = attempt(args[0], cells)
            return _value(args[1], cells) if isinstance(first, CellError) else first
        case "isnumber":
            return type(attempt(args[0], cells)) in (int, float)
        case "count":
            return sum(type(attempt(arg, cells)) in (int, float) for arg in args)
        case "missing":
            raise CellError("#N/A")
        case "has_format":
            return False
        case "is_formula":
            return args[0].value.tree is not None
        case "count_formulas":
            return sum(cell.tree is not None for cell in args[0].value.cells)
        case "one_of":
            return _value(args[0], cells) in own
        case "lookup":
            key = _value(args[0], cells)
            return _value((*args, MISSING)[1 + (own.index(key) if key in own else len(own))], cells)
        case "call":
            return _finite(operate, node, [_value(arg, cells) for arg in args])
    if name in _ON_ANY_VALUES:
        return _on_any_values(name, *[_value(arg, cells) for arg in args])
    read = _value if name in ("<", "<=", ">", ">=") else _number
    operands = [read(arg, cells) for arg in args]
    return _finite(_ON_NUMBERS[name], *operands) if name in _ON_NUMBERS else _finite(operate, node, operands)


def _number(node: Node, cells: Mapping[Cell, Cell]) -> Any:
    value = _value(node, cells)
    if isinstance(value, str):
        raise CellError("#VALUE!")
    return value or 0


def _finite(compute: Callable[..., Any], *arguments: Any) -> Any:
    try:
        value = compute(*arguments)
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


def _folded(value: Any) -> Any:
    return value.casefold() if isinstance(value, str) else value


def _sum(*values: Any) -> Any:
    return sum(value for value in values if type(value) in (int, float))


def _count_filled(*spans: Span) -> int:
    rows = zip(*(span.cells for span in spans), strict=True)
    return sum(all(cell.value is not None for cell in row) for row in rows)


def _on_any_values(name: str, *values: Any) -> Any:
    match name, values:
        case "join", _:
            return "".join(map(_text, values))
        case "sum", _:
            return _sum(*values)
        case "count_filled", _:  # the places at which every span has something
            return _count_filled(*values)
        case "islogical", [value]:
            return isinstance(value, bool)
        case "len", [value]:
            return len(_text(value))
        case "left", [value, length]:
            return _text(value)[:length]
        case "trim", [value]:
            return re.sub("[ \n\xa0]+", " ", _text(value)).strip(" ")
        case "spaced", [value]:
            return _text(value).replace("_", " ")
        case "index", [span, number]:
            return span.cells[number - 1].value if number <= len(span.cells) else None
        case "count_where", [keys, key]:
            return len(keys.positions.get(_folded(key), ()))
        case "sum_where", [keys, key, span]:
            return _sum(*(span.cells[n].value for n in keys.positions.get(_folded(key), ())))
    raise ValueError(f"{name} does not take {len(values)} operands")


_ON_TEXT, _ON_SPANS = {"join", "len", "left", "trim", "spaced"}, {"index", "count_filled", "count_where", "sum_where"}
_ON_ANY_VALUES = {"sum", "islogical", *_ON_TEXT, *_ON_SPANS}
_ON_NUMBERS: dict[str, Callable[..., Any]] = {
    "int": math.floor,
    "log10": math.log10,
    "round": _round,
    "fixed": lambda value, digits, no_commas: f"{_round(value, digits):{'' if no_commas else ','}.{digits}f}",
}
