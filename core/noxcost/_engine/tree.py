"""Expression trees, and the symbols that record them."""

from __future__ import annotations

import inspect
import itertools
import numbers
import opcode
import threading
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, NoReturn

GIVEN_SUFFIX = "_given"
DEEPEST_LOOP = 200  # levels of a tree. A deeper one would meet Python's recursion limit, so it is left untraced.


class _Fields(NamedTuple):
    op: str
    args: tuple[Node, ...] = ()
    value: Any = None


class Node(_Fields):
    """One operation. The reference on plugins lists every `op` with its `args` and `value`.

    A value that an equation uses twice is one node with two parents. A loop doubles the paths through a tree
    at each step, so code that walks one must visit each node once, not each path.
    """

    def walk(self) -> Iterator[Node]:
        """This node and all below it, each once, and each after all its parents."""
        order: dict[int, Node] = {}
        pending = [(self, False)]
        while pending:
            node, has_operands_listed = pending.pop()
            if has_operands_listed:
                order[id(node)] = node
            elif id(node) not in order:
                pending += [(node, True), *((arg, False) for arg in node.args)]
        return reversed(order.values())

    def reused(self) -> list[Node]:
        """The operations below this one that have more than one parent, innermost first."""
        nodes = list(self.walk())
        uses = Counter(id(arg) for node in nodes for arg in node.args)
        return [node for node in reversed(nodes) if node.args and uses[id(node)] > 1]

    @property
    def size(self) -> int:
        """The number of nodes if the tree were written out in full."""
        sizes: dict[int, int] = {}
        for node in reversed(list(self.walk())):
            sizes[id(node)] = 1 + sum(sizes[id(arg)] for arg in node.args)
        return sizes[id(self)]

    def __getstate__(self) -> None:
        """What is cached on a node is not pickled."""

    def __hash__(self) -> int:
        return hash((self.op, self.value, *(arg.op for arg in self.args)))

    def __eq__(self, other: object) -> bool:
        return _equal(self, other, set()) if isinstance(other, Node) else tuple.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def branches(self) -> Iterator[tuple[Node | None, Node]]:
        """Each operand, with the condition under which it is evaluated (None: always)."""
        conditions: list[Node | None] = [None] * len(self.args)
        if self.op == "where":
            conditions[1:] = self.args[0], negation(self.args[0])
        elif self.op in ("and", "or"):
            conditions[1] = self.args[0] if self.op == "and" else negation(self.args[0])
        elif self.op == "lookup":
            matches = [Node("one_of", self.args[:1], (key,)) for key in self.value]
            conditions[1:] = *matches, negation(Node("one_of", self.args[:1], self.value))
        return zip(conditions, self.args, strict=False)


def _equal(a: Node, b: Node, compared: set[tuple[int, int]]) -> bool:
    if a is b or (id(a), id(b)) in compared:
        return True
    if a.op != b.op or a.value != b.value or len(a.args) != len(b.args):
        return False
    compared.add((id(a), id(b)))
    return all(_equal(first, second, compared) for first, second in zip(a.args, b.args, strict=True))


_operations = itertools.count()
TRUE = Node("const", (), True)
FALSE = Node("const", (), False)


def to_node(value: Any) -> Node:
    if isinstance(value, Symbol):
        return value.node
    if type(value) is float or isinstance(value, int | str):
        return Node("const", (), value)
    if isinstance(value, numbers.Real):
        return Node("const", (), float(value))
    raise TypeError(f"an equation gives a number, a truth value or text, not {type(value).__name__}")


def apply(op: str, *operands: Any, value: Any = None) -> Any:
    next(_operations)
    return Symbol(Node(op, tuple(map(to_node, operands)), value))


def _operator(op: str) -> Callable[..., Any]:
    return lambda *operands: apply(op, *operands)


def _reflected(op: str) -> Callable[..., Any]:
    return lambda right, left: apply(op, left, right)


class CaretError(TypeError):
    """An equation has `x^2` for a power."""


_tracing = threading.local()  # `peeked`: the equation asked a symbol for its value, though it may have caught the error


class Symbol:
    """Stands in for a value and records what is done to it."""

    __slots__ = ("node",)

    def __init__(self, node: Node) -> None:
        self.node = node

    __add__, __radd__ = _operator("+"), _reflected("+")
    __sub__, __rsub__ = _operator("-"), _reflected("-")
    __mul__, __rmul__ = _operator("*"), _reflected("*")
    __truediv__, __rtruediv__ = _operator("/"), _reflected("/")
    __pow__, __rpow__ = _operator("^"), _reflected("^")
    __and__, __rand__ = _operator("and"), _reflected("and")
    __or__, __ror__ = _operator("or"), _reflected("or")
    __lt__, __le__, __gt__, __ge__ = _operator("<"), _operator("<="), _operator(">"), _operator(">=")
    __eq__, __ne__ = _operator("=="), _operator("!=")
    __neg__, __abs__, __invert__ = _operator("neg"), _operator("abs"), _operator("not")

    def __xor__(self, other: Any) -> NoReturn:
        if type(other) in (int, float):
            raise CaretError
        self._refuse()  # between two truth values, ^ may be meant

    __rxor__ = __xor__

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        _tracing.peeked = True
        raise TypeError("it needs the value itself (a plain if, min, max, dict or math call)")

    # Whatever would peek at the value must fail, or the tree would record one branch as the whole.
    __bool__ = __float__ = __hash__ = __str__ = __format__ = __array__ = _refuse
    __array_ufunc__ = None


def reference(argument: str) -> Node:
    """The node for an argument's name."""
    if argument.endswith(GIVEN_SUFFIX):
        return Node("given", (), argument.removesuffix(GIVEN_SUFFIX))
    return Node("name", (), argument)


def trace(function: Callable[..., Any], arguments: Iterable[str]) -> Node:
    """Call the function on symbols. One that cannot take them becomes a single `call` node."""
    references = {argument: reference(argument) for argument in arguments}
    _tracing.peeked, start = False, next(_operations)
    try:
        if not _uses_is_operator(inspect.unwrap(function)):
            tree = to_node(function(**{name: Symbol(node) for name, node in references.items()}))
            if not _tracing.peeked and (next(_operations) - start < DEEPEST_LOOP or not _is_long_loop(tree)):
                return tree
    except CaretError:
        function = _refuse_caret  # on whole numbers, ^ would quietly give a wrong figure
    except Exception:
        pass
    return Node("call", tuple(references.values()), (function, tuple(references)))


def _uses_is_operator(function: Callable[..., Any]) -> bool:
    """No symbol can intercept `is`, so `flag is True` would be recorded as false."""
    return inspect.isfunction(function) and opcode.opmap["IS_OP"] in function.__code__.co_code[::2]


def _refuse_caret(**_: Any) -> NoReturn:
    raise CaretError("^ is not a power in Python. Write x**0.5, not x^0.5.")


def _is_long_loop(tree: Node) -> bool:
    level = [tree]
    for _ in range(DEEPEST_LOOP):
        level = list({id(arg): arg for node in level for arg in node.args}.values())
        if not level:
            return False
    return bool(tree.reused())


def substitute(tree: Node, replacements: Mapping[str, Node]) -> Node:
    """The tree with other nodes in place of some names."""
    new: dict[int, Node] = {}
    for node in reversed(list(tree.walk())):
        if node.op == "name":
            new[id(node)] = replacements.get(node.value, node)
        else:
            new[id(node)] = Node(node.op, tuple(new[id(arg)] for arg in node.args), node.value)
    return new[id(tree)]


def negation(node: Node) -> Node:
    return node.args[0] if node.op == "not" else Node("not", (node,))


def all_of(nodes: Iterable[Node]) -> Node:
    return _chain("and", nodes, TRUE)


def any_of(nodes: Iterable[Node]) -> Node:
    return _chain("or", nodes, FALSE)


def _chain(op: str, nodes: Iterable[Node], empty: Node) -> Node:
    chain = empty
    for node in nodes:
        chain = node if chain is empty else Node(op, (chain, node))
    return chain
