"""A methodology's quantities as cells that behave in a spreadsheet as they do in noxcost."""

import functools
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from noxcost.toolkit import SUMMARY, Model, Node, Usage
from noxcost_tools._formats.workbook.cells import (
    FALSE,
    MISSING,
    NO_VALUE,
    TRUE,
    Cell,
    CellError,
    all_of,
    any_of,
    attempt,
    negation,
    op,
    where,
)
from noxcost_tools._formats.workbook.entries import YES, Source
from noxcost_tools._formats.workbook.formulas import TRUTH_OPS

_COMPARING = ("==", "!=", "<", "<=", ">", ">=", "min", "max")
# Excel allows a formula 8,192 characters and 64 nested functions. A larger operand gets a cell of its own.
_MOST_CHARACTERS, _MOST_DEPTH, _LONGEST_KEY = 1200, 20, 200
_MOST_NODES = 2000
PER_TON = "cost_usd_per_ton"  # a change to the unit that saves no tons has none
NEEDED_FIGURES = tuple(name for name in SUMMARY if name != "capital_usd_per_kw")  # which needs a rating


def usage_of(model: Model, trees: list[Node]) -> Usage:
    return Usage(model, trees, most_paths=16)


def behind(model: Model, names: Iterable[str]) -> list[str]:
    """The names and all that they need, in the order in which they are worked out."""
    wanted = set(names)
    for name in reversed(model.order):
        if name in wanted:
            wanted.update(model.quantities[name].needs)
    return [name for name in model.order if name in wanted]


@functools.lru_cache(maxsize=16)  # a study has many steps by one methodology
def _needed(model: Model) -> Usage:
    return usage_of(model, [Node("name", (), name) for name in NEEDED_FIGURES if name in model.quantities])


class Untraced(NamedTuple):
    """A function's value, and whether its arguments still are what they were when it was called."""

    cell: Cell
    is_current: Node


class Calculation:
    """The cells of one methodology. `scope` is its id where several share a workbook.

    `hides_errors` is for inputs that the methodology is known to refuse, with which any line may fail. What only an
    input that can never be given would reach is left out of the formulas.
    """

    def __init__(self, model: Model, sources: Mapping[str, Source], scope: str, hides_errors: bool = False) -> None:
        self.model, self.sources, self.scope, self._hides_errors = model, sources, scope, hides_errors
        self.cells: dict[str, Cell] = {}
        self.parts: list[Cell] = []  # parts of equations that needed a cell of their own
        self.untraced: dict[Any, Untraced] = {}  # by function
        self.needed = _needed(model)
        self.takes_any_unit = all(rule.code != "fuel_not_given" for rule in model.rules)  # even one known by its tons
        self.minds_case = _minds_case(model)
        self._kinds: dict[Cell, type] = {}
        self._may_lack: set[Cell] = set()  # cells that can hold NO_VALUE
        self._translated: dict[int, tuple[Node, Node]] = {}
        self._sizes: dict[int, tuple[Node, int, int]] = {}
        self._owner = ""
        for name, source in sources.items():
            self._kinds[source.cell] = str if model.inputs[name].is_text else float
        for name in model.order:
            self._owner = name
            self.cells[name] = self._quantity(name)
        self._owner = "check"

    def _quantity(self, name: str) -> Cell:
        tree = self.model.quantities[name].tree
        if tree.op == "call":
            return self._call(tree, name).cell
        if tree.size > _MOST_NODES:
            for part in tree.reused():  # innermost first, or a long loop would exceed Python's recursion limit
                self._operand(part, _MOST_CHARACTERS)
        if name == PER_TON:
            tree = _or_no_value(tree)
        translated = self.translate(tree)
        is_optional = self.needed.of(name) != TRUE or (self.takes_any_unit and name not in NEEDED_FIGURES)
        may_fail = self._may_fail(tree) or isinstance(attempt(translated), CellError)
        return self._cell(translated, name, guarded=self._hides_errors or (is_optional and may_fail))

    def has_line(self, name: str) -> Node:
        """Whether any of the quantity's ways applies, as a tree of the model."""
        return any_of(way.when or TRUE for way in self.model.quantities[name].ways)

    def _cell(self, tree: Node, name: str, guarded: bool) -> Cell:
        cell = Cell(op("iferror", tree, NO_VALUE) if guarded else tree, name, self.scope)
        is_text = name in self.model.inputs and self.model.inputs[name].is_text
        self._kinds[cell] = float if name == PER_TON else str if is_text else self.kind(tree)
        if guarded or (name == PER_TON and tree.op == "where") or self._passes_no_value(tree):
            self._may_lack.add(cell)
        return cell

    def _may_fail(self, tree: Node) -> bool:
        """Whether valid inputs can leave it without a value. Where this is wrongly False, the cell shows an error."""
        for node in tree.walk():
            if node.op == "lookup" and len(node.args) == len(node.value) + 1:
                key = self.model.inputs.get(node.args[0].value) if node.args[0].op == "name" else None
                if not (key and key.choices and set(key.choices) <= set(node.value)):
                    return True
            if node.op in ("missing", "log", "call") or (
                node.op == "name" and self.cells[node.value] in self._may_lack
            ):
                return True
        return False

    def translate(self, node: Node) -> Node:
        """A tree of the model as a tree over cells."""
        if node.op == "name":
            return self.cells[node.value].node
        if node.op in ("const", "missing"):
            return node
        if id(node) not in self._translated:
            self._translated[id(node)] = (node, self._translate(node))  # holding the node keeps its id unique
        return self._translated[id(node)][1]

    def _translate(self, node: Node) -> Node:
        match node.op:
            case "given":
                return self.sources[node.value].given
            case "entry":
                cell = self.sources[node.value].cell
                return op("one_of", cell, value=YES) if self.model.inputs[node.value].kind == "flag" else cell.node
            case "alias":
                return self.translate(node.args[0])
            case "call":
                return self._call(node).cell.node
            case "where" | "and" | "or" | "not" if settled := self._settled(node):
                return settled
        args = [self._operand(arg, _MOST_CHARACTERS) for arg in node.args]
        if node.op in ("one_of", "lookup"):
            key = self._operand(node.args[0], _LONGEST_KEY)
            if self.kind(key) is str and self._passes_no_value(key):  # tested once, and not for each option
                return where(op("==", key, NO_VALUE), MISSING, self._keyed(node, key, args[1:]))
            return self._keyed(node, self._comparable(key), args[1:])
        is_text = self.kind(args[0]) is str
        if node.op in _COMPARING:
            args = [self._comparable(arg) for arg in args]
        if is_text and node.op == "+":
            return op("join", *map(self._strict, args))
        if is_text and self.minds_case and node.op in ("==", "!="):
            return op("exact", *args) if node.op == "==" else op("not", op("exact", *args))
        return op(node.op, *args)

    def _settled(self, node: Node) -> Node | None:
        """What a branch comes to, if its condition is the same for all inputs."""
        first = self.translate(node.args[0])
        if first.op == "name" and first.value.tree and first.value.tree.op == "const":
            first = first.value.tree
        if first.op != "const" or not isinstance(first.value, bool):
            cannot_fail = node.op in ("and", "or") and node.args[0].op == "given"
            decisive = FALSE if node.op == "and" else TRUE
            return decisive if cannot_fail and self.translate(node.args[1]) == decisive else None
        if node.op == "not":
            return negation(first)
        if node.op == "where":
            return self.translate(node.args[1 if first.value else 2])
        if first.value == (node.op == "or"):
            return first
        second = self.translate(node.args[1])
        return second if second.op in TRUTH_OPS or second in (TRUE, FALSE) else None

    def _keyed(self, node: Node, key: Node, values: list[Node]) -> Node:
        options = tuple(int(each) if isinstance(each, bool) else each for each in node.value)
        if not (self.minds_case and self.kind(key) is str):
            return op(node.op, key, *values, value=options)
        matches = [op("exact", key, each) for each in options]
        if node.op == "one_of":
            return any_of(matches)
        tree = (*values, MISSING)[len(options)]
        for match, value in reversed(list(zip(matches, values, strict=False))):
            tree = op("where", match, value, tree)
        return tree

    def _operand(self, node: Node, most_characters: int) -> Node:
        tree = self.translate(node)
        characters, depth = self._size(tree) if tree.args else (0, 0)
        if characters > most_characters or depth > _MOST_DEPTH:
            self.parts.append(self._cell(tree, self._part_name(), guarded=True))
            tree = self.parts[-1].node
            self._translated[id(node)] = (node, tree)
        return tree

    def _part_name(self) -> str:
        return f"{self._owner}_part_{len(self.parts) + 1}"

    def _size(self, tree: Node) -> tuple[int, int]:
        """Roughly the length of the formula, and the depth of its brackets."""
        if not tree.args:
            return 1 + len(tree.value.name if isinstance(tree.value, Cell) else str(tree.value)), 0
        if id(tree) not in self._sizes:
            sizes = [self._size(arg) for arg in tree.args]
            is_flat = tree.op in ("+", "-")
            depth = max((each + (n > 0 or not is_flat) for n, (_, each) in enumerate(sizes)), default=0)
            self._sizes[id(tree)] = (tree, len(str(tree.value)) + sum(each for each, _ in sizes), depth)
        return self._sizes[id(tree)][1:]

    def _call(self, node: Node, name: str = "") -> Untraced:
        function = node.value[0]
        if function in self.untraced and not name:
            return self.untraced[function]
        args = [self.translate(arg) for arg in node.args]
        values = [attempt(arg) for arg in args]
        lacks = [isinstance(value, CellError) or value == NO_VALUE for value in values]
        result = CellError() if any(lacks) else attempt(Node("call", tuple(args), node.value))
        cell = Cell(NO_VALUE if isinstance(result, CellError) else result, name or self._part_name(), self.scope)
        self._kinds[cell] = type(cell.value) if isinstance(result, bool | str) else float
        if cell.value == NO_VALUE:
            self._may_lack.add(cell)
        if not name:
            self.parts.append(cell)
        same = [self._equals(arg, NO_VALUE if lack else v) for arg, v, lack in zip(args, values, lacks, strict=True)]
        self.untraced[function] = Untraced(cell, op("iferror", all_of(same), False))
        return self.untraced[function]

    def _equals(self, tree: Node, value: Any) -> Node:
        if isinstance(value, bool | str):
            return op("exact" if isinstance(value, str) else "==", op("iferror", tree, NO_VALUE), value)
        return op("<=", op("abs", op("-", tree, value)), abs(value) * 1e-12)

    def _comparable(self, tree: Node) -> Node:
        """A spreadsheet ranks text and truth values above all numbers, and MIN and MAX skip them."""
        if self.kind(tree) is str:
            return self._strict(tree)
        return op("*", 1, tree) if self.kind(tree) is bool or self._passes_no_value(tree) else tree

    def _strict(self, text: Node) -> Node:
        return where(op("==", text, NO_VALUE), MISSING, text) if self._passes_no_value(text) else text

    def _passes_no_value(self, tree: Node) -> bool:
        if tree.op in ("where", "lookup"):
            return any(map(self._passes_no_value, tree.args[1:]))
        return tree.op == "name" and tree.value in self._may_lack

    def kind(self, tree: Node) -> type:
        """Whether a tree over cells gives text (str), may give a truth value (bool), or gives a number (float)."""
        if tree.op in ("where", "lookup"):
            kinds = set(map(self.kind, tree.args[1:]))
            return str if str in kinds else bool if bool in kinds else float
        if tree.op == "const":
            return type(tree.value) if isinstance(tree.value, bool | str) else float
        if tree.op == "name":
            return self._kinds[tree.value]
        return str if tree.op == "join" else bool if tree.op in TRUTH_OPS else float


def _or_no_value(tree: Node) -> Node:
    """A line's tree, with no value in place of the 0 that it has when none of its ways applies."""
    if tree.op == "where":
        return Node("where", (*tree.args[:2], _or_no_value(tree.args[2])))
    return Node("const", (), NO_VALUE) if tree.op == "const" and tree.value == 0 else tree


@functools.lru_cache(maxsize=16)
def _minds_case(model: Model) -> bool:
    """Whether two of its texts differ only in case, which a spreadsheet's = does not tell apart."""
    values = [choice for key in model.inputs.values() for choice in key.choices]
    for tree in (*(each.tree for each in model.quantities.values()), *(rule.equation.tree for rule in model.rules)):
        for node in tree.walk():
            values += [node.value] if node.op == "const" else node.value if node.op in ("one_of", "lookup") else []
    texts = {value for value in values if isinstance(value, str)}
    return len(texts) > len({text.casefold() for text in texts})
