"""Expression trees, and the symbols that record them."""

from __future__ import annotations

import contextlib
import inspect
import numbers
import opcode
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple, NoReturn

GIVEN_SUFFIX = "_given"


class Node(NamedTuple):
    """One operation. The reference on plugins lists every `op` with its `args` and `value`."""

    op: str
    args: tuple[Node, ...] = ()
    value: Any = None

    def walk(self) -> Iterator[Node]:
        """This node, and all below it."""
        yield self
        for arg in self.args:
            yield from arg.walk()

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


TRUE = Node("const", (), True)
FALSE = Node("const", (), False)


def to_node(value: Any) -> Node:
    if isinstance(value, Symbol):
        return value.node
    if isinstance(value, bool | int | str):
        return Node("const", (), value)
    if isinstance(value, numbers.Real):
        return Node("const", (), float(value))
    raise TypeError(f"an equation gives a number, a truth value or text, not {type(value).__name__}")


def apply(op: str, *operands: Any, value: Any = None) -> Any:
    return Symbol(Node(op, tuple(map(to_node, operands)), value))


def _operator(op: str) -> Callable[..., Any]:
    return lambda *operands: apply(op, *operands)


def _reflected(op: str) -> Callable[..., Any]:
    return lambda right, left: apply(op, left, right)


class Symbol:
    """Stands in for a value and records what is done to it."""

    __slots__ = ("node",)
    refusals = 0  # counted, since an equation may catch the error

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

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        Symbol.refusals += 1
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
    refusals = Symbol.refusals
    # No symbol can intercept `is`, so `flag is True` would be recorded as false.
    if not (inspect.isfunction(function) and opcode.opmap["IS_OP"] in function.__code__.co_code[::2]):
        with contextlib.suppress(Exception):
            tree = to_node(function(**{name: Symbol(node) for name, node in references.items()}))
            if Symbol.refusals == refusals:
                return tree
    return Node("call", tuple(references.values()), (function, tuple(references)))


def substitute(node: Node, replacements: Mapping[str, Node]) -> Node:
    if node.op == "name":
        return replacements.get(node.value, node)
    return node._replace(args=tuple(substitute(arg, replacements) for arg in node.args))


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
