"""Formulas within Excel's limits. What would go beyond one is moved to cells of its own."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from noxcost import InputError
from noxcost.toolkit import Node
from noxcost_tools._formats.workbook.cells import Cell, Span, op
from noxcost_tools._formats.workbook.formulas import formula

_LONGEST_FORMULA = 8000  # Excel allows 8,192 characters
_MOST_ARGUMENTS = 255
_GROUP = 50
_OF_GROUPS = {"sum": "sum", "count": "sum", "join": "join"}  # what puts their groups together again


class _Template(NamedTuple):
    pieces: list[str]  # the text between the references, and a piece for each of them
    references: list[Any]


class Fitter:
    """Spells cells' formulas. The copies of a cell share one template."""

    def __init__(self) -> None:
        self._templates: dict[Cell, _Template] = {}

    def formula(self, cell: Cell, tree: Node, addresses: Mapping[Any, str]) -> str:
        stand_ins = cell.stand_ins
        if tree.op == "name":
            return addresses[stand_ins.get(tree.value, tree.value)]
        if cell.original is None:
            text = formula(tree, addresses.__getitem__)
        else:
            if cell.original not in self._templates:
                self._templates[cell.original] = _template(tree)
            pieces, references = self._templates[cell.original]
            pieces[1::2] = map(addresses.__getitem__, map(stand_ins.get, references, references))
            text = "".join(pieces)
        if len(text) < _MOST_ARGUMENTS or _fits(text, tree):
            return text
        tree = _split(_bound(tree, stand_ins), addresses)
        if not _fits(text := formula(tree, addresses.__getitem__), tree):
            raise InputError(f"The formula of {cell.name or 'a cell'} is too long for Excel. Shorten its text.")
        return text


def _template(tree: Node) -> _Template:
    references: list[Cell | Span] = []

    def placeholder(cell: Cell | Span) -> str:
        references.append(cell)
        return f"\x01{len(references) - 1}\x01"  # a formula spells this character with CHAR

    pieces = formula(tree, placeholder).split("\x01")
    return _Template(pieces, [references[int(number)] for number in pieces[1::2]])


def _fits(text: str, tree: Node) -> bool:
    if text.count(",") >= _MOST_ARGUMENTS and any(map(_has_too_many, tree.walk())):
        return False
    return len(text) <= _LONGEST_FORMULA // 2 or len(text.encode("utf-16-le", "replace")) <= 2 * _LONGEST_FORMULA


def _has_too_many(node: Node) -> bool:
    return node.op in _OF_GROUPS and node.op != "join" and len(node.args) > _MOST_ARGUMENTS


def _bound(node: Node, stand_ins: Mapping[Cell, Cell]) -> Node:
    """A copy's own tree."""
    value = stand_ins.get(node.value, node.value) if isinstance(node.value, Cell) else node.value
    return Node(node.op, tuple(_bound(arg, stand_ins) for arg in node.args), value) if stand_ins else node


def _split(node: Node, addresses: Mapping[Any, str]) -> Node:
    """The node, with cells for its longest operands. Each is split in turn when it is written."""
    if node.op in _OF_GROUPS and len(node.args) > _GROUP:
        groups = (Cell(op(node.op, *node.args[n : n + _GROUP])) for n in range(0, len(node.args), _GROUP))
        node = op(_OF_GROUPS[node.op], *groups)
        return _split(node, addresses) if len(node.args) > _GROUP else node
    longest = _LONGEST_FORMULA // (2 * len(node.args) or 1)
    is_long = [arg.op != "name" and len(formula(arg, addresses.__getitem__)) > longest for arg in node.args]
    args = (Cell(arg) if moves else arg for arg, moves in zip(node.args, is_long, strict=True))
    return op(node.op, *args, value=node.value)
