"""Evaluation for one unit: lazy, so that a branch not taken needs no inputs."""

import math
import numbers
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from noxcost._engine.declarations import Equation, Rule
from noxcost._engine.errors import EquationError
from noxcost._engine.inputs import Scalar
from noxcost._engine.message import Message, filled
from noxcost._engine.mistakes import comma_advice, numbers_with_commas
from noxcost._engine.model import Model, Way
from noxcost._engine.names import labeled
from noxcost._engine.rounding import round_number, round_number_up
from noxcost._engine.tree import Node

Compiled = Callable[["Evaluation"], Any]

OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,  # raises where ** would give a complex number
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "neg": operator.neg,
    "not": operator.not_,
    "abs": abs,
    "min": min,
    "max": max,
    "log": math.log,
    "exp": math.exp,
    "sqrt": math.sqrt,
    "round_to": round_number,
    "round_up_to": round_number_up,
}


class MissingInputError(Exception):
    """An input with no value and no default was needed."""


class Evaluation:
    """The values of one model for one set of inputs, and what each was made from."""

    def __init__(self, model: Model, given: Mapping[str, Scalar]) -> None:
        self.model = model
        self.given = given
        self.values: dict[str, Any] = {}
        self.ways: dict[str, Way] = {}  # an absent line has none
        self.reads: dict[str, list[str]] = {}
        self.rule_reads: dict[Equation, list[str]] = {}
        self.reading: list[str] = []  # what the equation now being worked out has read so far
        self.reused: dict[Compiled, Any] = {}  # the values that an equation uses more than once

    def __getitem__(self, name: str) -> Any:
        self.reading.append(name)
        if name not in self.values:
            outer, self.reading = self.reading, []
            try:
                self.values[name] = self._compute(name)
                self.reads[name] = self.reading
            finally:
                self.reading = outer
        return self.values[name]

    def _compute(self, name: str) -> Any:
        quantity = self.model.quantities[name]
        if name in self.given and quantity.input:
            self.ways[name] = quantity.ways[0]
            return self.given[name]
        for way in quantity.ways:
            if way.when is None or compile_node(way.when)(self):
                value = self._run(compile_node(way.tree), way.equation)
                self.ways[name] = way
                return value
        if quantity.input:
            raise MissingInputError(name)
        return 0

    def _run(self, compiled: Compiled, equation: Equation) -> Any:
        try:
            value = compiled(self)
            if type(value) is float and not math.isfinite(value):
                raise ArithmeticError(f"the result is {value}")
        except (MissingInputError, EquationError):
            raise
        except (Exception, SystemExit) as error:
            raise _failure(equation, error) from error
        return value

    def holds(self, rule: Rule) -> bool:
        """Whether the rule fires. One that needs an input which was left out does not."""
        self.reading = self.rule_reads[rule.equation] = []
        try:
            return bool(self._run(compile_node(rule.equation.tree), rule.equation))
        except MissingInputError:
            return False
        finally:
            self.reading = []

    def message(self, rule: Rule) -> str:
        try:
            return said(self.model, rule, self)
        except MissingInputError:
            return rule.message
        except (ValueError, TypeError, AttributeError) as error:
            raise _failure(rule.equation, error) from error

    def value_of(self, node: Node) -> Any:
        return compile_node(node)(self)


def said(model: Model, rule: Rule, values: Any) -> Message:
    """A rule's message, with the values that it quotes and the labels of the keys that it names."""
    keys = (model.inputs[name] for name in rule.quoted_names if name in model.inputs)
    choices = {key.name: key.label_of for key in keys if key.is_text}
    return labeled(filled(rule.message, values, choices), [model])


def _failure(equation: Equation, error: BaseException) -> EquationError:
    slips = numbers_with_commas(equation) if isinstance(error, TypeError) else []
    hint = f". {comma_advice(slips[0])}" if slips else ""
    return EquationError(f"{equation.name} ({equation.location}) failed: {type(error).__name__}: {error}{hint}")


def plain(value: Any) -> Scalar:
    """What an untraced function returned, as a Python number, truth value or text."""
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, bool | str):
        return value
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, tuple):
        raise ValueError(f"it returned several values. {comma_advice('310,000')}")
    raise TypeError(f"it returned {type(value).__name__}, not a number")


def is_same(first: Any, second: Any) -> bool:
    """Whether two values are equal, but for rounding."""
    if isinstance(first, str) or isinstance(second, str):
        return bool(first == second)
    return math.isclose(first, second, rel_tol=1e-9, abs_tol=1e-12)


def operate(node: Node, operands: Sequence[Any]) -> Any:
    """Apply an arithmetic, comparison or `call` node to the values of its operands."""
    if node.op != "call":
        return OPERATIONS[node.op](*operands)
    function, names = node.value
    return plain(function(**dict(zip(names, operands, strict=True))))


def compile_node(tree: Node) -> Compiled:
    """Turn a tree into nested closures, which run several times quicker than walking it. The tree keeps them."""
    if "compiled" not in vars(tree):
        compiled: dict[int, Compiled] = {}
        repeats = []

        def closure(node: Node) -> Compiled:
            if not node.args:
                return _closure(node, ())
            if id(node) in compiled:
                repeats.append(node)
            else:
                compiled[id(node)] = _closure(node, [*map(closure, node.args)])
            return compiled[id(node)]

        closure(tree)
        if repeats:  # start again, so that each of those is worked out only once
            compiled.clear()
            for node in tree.reused():
                compiled[id(node)] = _once(closure(node))
        vars(tree)["compiled"] = closure(tree)
    found: Compiled = vars(tree)["compiled"]
    return found


def _once(compiled: Compiled) -> Compiled:
    def remembered(state: Evaluation) -> Any:
        if compiled not in state.reused:
            state.reused[compiled] = compiled(state)
        return state.reused[compiled]

    return remembered


def _closure(node: Node, args: Sequence[Compiled]) -> Compiled:
    op, value = node.op, node.value
    if op == "const":
        return lambda _: value
    if op in ("name", "alias", "entry"):
        return operator.itemgetter(value)
    if op == "given":
        return lambda state: value in state.given
    if op == "call":
        return lambda state: operate(node, [arg(state) for arg in args])
    first = args[0]
    if op == "one_of":
        return lambda state: first(state) in value
    if op == "lookup":
        return _lookup(first, dict(zip(value, args[1:], strict=False)), args[1 + len(value) :])
    if len(args) == 1:
        unary = OPERATIONS[op]
        return lambda state: unary(first(state))
    second, last = args[1], args[-1]
    if op == "where":
        return lambda state: second(state) if first(state) else last(state)
    if op == "and":
        return lambda state: bool(first(state) and second(state))
    if op == "or":
        return lambda state: bool(first(state) or second(state))
    operation = OPERATIONS[op]
    if len(args) == 2 and node.args[1].op == "const":
        constant = node.args[1].value
        return lambda state: operation(first(state), constant)
    if len(args) == 2:
        return lambda state: operation(first(state), second(state))
    return lambda state: operation(*[arg(state) for arg in args])


def _lookup(key: Compiled, table: Mapping[Any, Compiled], otherwise: Sequence[Compiled]) -> Compiled:
    def look_up(state: Evaluation) -> Any:
        wanted = key(state)
        if wanted not in table and not otherwise:
            span = "" if isinstance(wanted, str) or not table else f"; it runs from {min(table)} to {max(table)}"
            raise LookupError(f"its table has no entry for {wanted}{span}")
        return (table.get(wanted) or otherwise[0])(state)

    return look_up
