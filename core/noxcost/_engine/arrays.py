"""Evaluation on arrays, with the same outcome in each row as `scalar` gives for one.

Numbers are float64, truth values bool, and text is held as integer codes. Beside its values, every term gives
the rows in which it failed. NaN would not do for that, since a comparison or a minimum swallows it.
"""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from noxcost._engine.model import Model
from noxcost._engine.rounding import ROUNDING_SLACK
from noxcost._engine.scalar import operate
from noxcost._engine.tree import Node

NAN = np.float64("nan")
NO_NUMBER = np.int16(-1)  # the failure of an equation. A failure above 0 is the number of a missing input.

# The values, and each row's failure (0 for none), or None if no row failed. Either may be one scalar for all rows.
Outcome = tuple[Any, Any]


class Chunk:
    """Some rows, and the terms worked out for them so far."""

    def __init__(self, start: int, stop: int) -> None:
        self.rows = slice(start, stop)
        self.size = stop - start
        self.known: dict[ArrayFunction, tuple[Outcome, float]] = {}
        self.signalled = False

    def watching(self) -> np.errstate:
        """Inside this, NumPy tells us of a division by zero and the like, which saves searching every result."""
        return np.errstate(all="call", under="ignore", call=lambda *_: setattr(self, "signalled", True))


class ArrayFunction:
    """A compiled operation. Call it with a chunk."""

    def __init__(self, compute: Callable[[Chunk], Outcome], operands: Sequence["ArrayFunction"] = ()) -> None:
        self.compute = compute
        self.constant: Outcome | None = None  # set if it is the same in every row
        self.uses: float = 0
        self.makes_array = False  # a new one each time, which its only user may write over
        self.is_text = False
        self.may_be_infinite: bool = any(operand.may_be_infinite for operand in operands)
        for operand in operands:
            operand.uses += 1

    def __call__(self, chunk: Chunk) -> Outcome:
        if self.constant or self.uses == 1:
            return self.constant or self.compute(chunk)
        # After its last use a value is let go, so that its memory is used again while still in the cache.
        outcome, uses_left = chunk.known.pop(self) if self in chunk.known else (self.compute(chunk), self.uses)
        if uses_left > 1:
            chunk.known[self] = outcome, uses_left - 1
        return outcome


class Words:
    """Text as codes. Code 0 is no text at all."""

    def __init__(self) -> None:
        self.codes: dict[str | None, int] = {None: 0}

    def encode(self, value: Any) -> Any:
        if isinstance(value, str) or value is None:
            return np.intp(self.codes.setdefault(value, len(self.codes)))
        return np.bool_(value) if isinstance(value, bool) else np.float64(value)

    def decode(self, values: Any) -> Any:
        return np.array(list(self.codes), dtype=object)[values] if values.dtype == np.intp else values


def _multiple(count: Any, step: Any) -> Any:
    if np.ndim(step) == 0:
        return count / (1 / step) if step < 1 else count * step
    return np.where(step < 1, count / (1 / step), count * step)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    **{"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power, "neg": np.negative},
    **{"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal, "==": np.equal, "!=": np.not_equal},
    **{"not": np.logical_not, "abs": np.abs, "log": np.log, "exp": np.exp, "sqrt": np.sqrt},
    "min": lambda *values: functools.reduce(np.minimum, values),
    "max": lambda *values: functools.reduce(np.maximum, values),
    "round_to": lambda step, x: _multiple(np.copysign(np.floor(np.abs(x) / step + 0.5 + ROUNDING_SLACK), x), step),
    "round_up_to": lambda step, x: _multiple(np.ceil(x / step - ROUNDING_SLACK), step),
}
_NEUTRAL = {"+": 0, "-": 0, "*": 1, "/": 1, "^": 1}  # as the right operand


def truth(values: Any) -> Any:
    return values if values.dtype == np.bool_ else values != 0


def first_failure(first: Any, second: Any) -> Any:
    """In each row, the first failure if there is one, and otherwise the second."""
    if first is None or second is None:
        return second if first is None else first
    return first + (first == 0) * second


def failure_in(rows: Any, failure: Any) -> Any:
    """The failure, in some rows only."""
    kept = None if failure is None else rows * failure
    return kept if kept is not None and kept.any() else None


class Program:
    """A model compiled for one set of columns. `entries` and `present` hold scalars or whole columns.

    What is constant is worked out here, and what several equations have in common becomes one term.
    """

    def __init__(self, model: Model, entries: Mapping[str, Any], present: Mapping[str, Any], words: Words) -> None:
        self.model, self.entries, self.present, self.words = model, entries, present, words
        self.missing: dict[str, np.int16] = {}  # the failure code of each input that has no default
        self.runs_python = False  # row by row
        self._by_node: dict[int, tuple[Node, ArrayFunction]] = {}  # holding the node keeps its id from being reused
        self._by_meaning: dict[Any, ArrayFunction] = {}
        self._one_row = Chunk(0, 1)

    def term(self, tree: Node) -> ArrayFunction:
        """The term for a tree. Ask for every term before calling any."""
        with self._one_row.watching():
            term = self._compile(tree)
        term.uses = np.inf
        return term

    def _compile(self, node: Node) -> ArrayFunction:
        if id(node) not in self._by_node:
            self._by_node[id(node)] = node, self._new(node)
        return self._by_node[id(node)][1]

    def _new(self, node: Node) -> ArrayFunction:
        op, value = node.op, node.value
        if op == "name":
            term = self._compile(self.model.quantities[value].tree)
            return self._shared(_finite, [term]) if term.may_be_infinite else term
        if op == "alias":
            return self._compile(node.args[0])
        if op == "const":
            return self._column(self.words.encode(value))
        if op == "given":
            return self._column(self.present.get(value, np.False_))
        if op == "entry" and value in self.entries:
            return self._column(self.entries[value])
        if op in ("entry", "missing"):
            failure = self.missing.setdefault(value, np.int16(len(self.missing) + 1))
            return _constant(self.words.encode(None) if self.model.inputs[value].is_text else NAN, failure)
        if op == "call":
            return self._shared(self._row_by_row, [*map(self._compile, node.args)], node)
        first = self._compile(node.args[0])
        if op in ("where", "and", "or", "lookup"):
            return self._branch(node, first)
        if op == "one_of":
            return self._shared(_one_of, [first], tuple(map(self.words.encode, value)))
        operands = [first, *map(self._compile, node.args[1:])]
        if op not in ("==", "!=") and any(operand.is_text for operand in operands):  # codes cannot be joined or ranked
            return self._shared(self._row_by_row, operands, Node(op))
        if op in _NEUTRAL and operands[1].constant == (_NEUTRAL[op], None):
            return first
        if op in ("+", "*") and first.constant == (_NEUTRAL[op], None):
            return operands[1]
        return self._shared(_arithmetic, operands, op)

    def _branch(self, node: Node, test: ArrayFunction) -> ArrayFunction:
        """Each kind of branch is a choice between terms. If the choice is the same for all, only one is compiled."""
        keys: tuple[Any, ...] = ()
        if node.op == "lookup":
            keys, sides = tuple(map(self.words.encode, node.value)), list(node.args[1:])
        elif node.op == "where":
            sides = list(node.args[1:])
        else:
            second = Node("not", (Node("not", node.args[1:]),))
            sides = [second, Node("const", (), False)] if node.op == "and" else [Node("const", (), True), second]
        if test.constant:
            value, failure = test.constant
            taken = 0 if value else 1
            if node.op == "lookup":
                taken = keys.index(value) if value in keys else len(keys)
            if failure or taken == len(sides):
                return _constant(NAN, failure or NO_NUMBER)
            return self._compile(sides[taken])
        terms = [test, *map(self._compile, sides)]
        term = self._shared(_lookup, terms, keys) if node.op == "lookup" else self._shared(_where, terms)
        term.is_text = any(side.is_text for side in terms[1:])
        return term

    def _column(self, values: Any) -> ArrayFunction:
        meaning = id(values) if np.ndim(values) else (type(values), values)
        if meaning not in self._by_meaning:
            term = (
                ArrayFunction(lambda chunk: (values[chunk.rows], None)) if np.ndim(values) else _constant(values, None)
            )
            term.is_text = values.dtype == np.intp
            self._by_meaning[meaning] = term
        return self._by_meaning[meaning]

    def _shared(
        self, make: Callable[..., ArrayFunction], operands: list[ArrayFunction], *settings: Any
    ) -> ArrayFunction:
        meaning = (make, *operands, *settings)
        if meaning not in self._by_meaning:
            term = make(operands, *settings)
            if all(operand.constant for operand in operands):
                values, failure = term.compute(self._one_row)
                values, failure = np.ravel(values)[0], failure if failure is None else np.ravel(failure)[0]
                term = _constant(values, failure) if failure else self._column(values)
            self._by_meaning[meaning] = term
        return self._by_meaning[meaning]

    def _row_by_row(self, operands: list[ArrayFunction], node: Node) -> ArrayFunction:
        """An equation that could not be traced, or an operation on text."""
        self.runs_python = True
        names = node.value[1] if node.op == "call" else [""] * len(operands)
        is_whole = [name in self.model.inputs and self.model.inputs[name].kind == "integer" for name in names]

        def one_row(values: Sequence[Any]) -> Any:
            try:
                typed = [int(value) if whole else value for value, whole in zip(values, is_whole, strict=True)]
                return self.words.encode(operate(node, typed))
            except (Exception, SystemExit):
                return NAN

        def compute(chunk: Chunk) -> Outcome:
            outcomes = [operand(chunk) for operand in operands]
            columns = [self.words.decode(np.broadcast_to(values, chunk.size)).tolist() for values, _ in outcomes]
            results = [*map(one_row, zip(*columns, strict=True) if columns else [()])]
            own = failure_in(~np.isfinite(results), NO_NUMBER)
            if any(result.dtype == np.intp for result in results):
                results = [result if result.dtype == np.intp else np.intp(0) for result in results]
            return np.array(results), functools.reduce(first_failure, [*(each for _, each in outcomes), own])

        term = ArrayFunction(compute, operands)
        term.is_text = node.op in ("+", "min", "max")
        return term


def _constant(value: Any, failure: Any) -> ArrayFunction:
    term = ArrayFunction(lambda chunk: (value, failure))
    term.constant = value, failure
    term.may_be_infinite = failure is None and not np.isfinite(value)
    return term


def _arithmetic(operands: list[ArrayFunction], op: str) -> ArrayFunction:
    function = _OPERATIONS[op]

    def compute(chunk: Chunk) -> Outcome:
        arguments, failure, spare = [], None, None
        for operand in operands:
            values, failed = operand(chunk)
            arguments.append(values.astype(np.float64) if values.dtype == np.bool_ and op != "not" else values)
            failure = first_failure(failure, failed)
            if operand.makes_array and operand.uses == 1 and values.ndim and op in _NEUTRAL:
                spare = values
        chunk.signalled = False
        values = function(*arguments) if spare is None else function(*arguments, out=spare)
        if chunk.signalled:
            failure = first_failure(failure, failure_in(~np.isfinite(values), NO_NUMBER))
        return values, failure

    term = ArrayFunction(compute, operands)
    term.makes_array = op in _NEUTRAL
    return term


def _finite(operands: list[ArrayFunction]) -> ArrayFunction:
    """An equation may use infinity, but not give it."""

    def compute(chunk: Chunk) -> Outcome:
        values, failure = operands[0](chunk)
        return values, first_failure(failure, failure_in(~np.isfinite(values), NO_NUMBER))

    term = ArrayFunction(compute, operands)
    term.may_be_infinite = False
    return term


def _one_of(operands: list[ArrayFunction], options: tuple[Any, ...]) -> ArrayFunction:
    def compute(chunk: Chunk) -> Outcome:
        values, failure = operands[0](chunk)
        return functools.reduce(np.logical_or, [values == option for option in options], np.False_), failure

    return ArrayFunction(compute, operands)


def _either(rows: Any, first: Callable[[], Outcome], second: Callable[[], Outcome]) -> Outcome:
    """The first in these rows and the second in the rest. One that no row takes is not worked out."""
    taken = np.count_nonzero(rows)
    if taken in (0, rows.size):
        return first() if taken else second()
    (a, a_failed), (b, b_failed) = first(), second()
    if (a.dtype == np.intp) != (b.dtype == np.intp):  # beside text, a failure's NaN must become a code
        a, b = (each if each.dtype == np.intp else np.intp(0) for each in (a, b))
    values = (rows & a) | (~rows & b) if a.dtype == b.dtype == np.bool_ else np.where(rows, a, b)
    if a_failed is None and b_failed is None:
        return values, None
    return values, first_failure(failure_in(rows, a_failed), failure_in(~rows, b_failed))


def _where(operands: list[ArrayFunction]) -> ArrayFunction:
    test, if_true, if_false = operands

    def compute(chunk: Chunk) -> Outcome:
        rows, failed = test(chunk)
        values, failure = _either(truth(rows), lambda: if_true(chunk), lambda: if_false(chunk))
        return values, first_failure(failed, failure)

    return ArrayFunction(compute, operands)


def _lookup(operands: list[ArrayFunction], codes: tuple[Any, ...]) -> ArrayFunction:
    key, *entries = operands
    otherwise = entries[-1] if len(entries) > len(codes) else _constant(NAN, NO_NUMBER)

    def compute(chunk: Chunk) -> Outcome:
        keys, failed = key(chunk)
        taken = [
            (code, rows, entry) for code, entry in zip(codes, entries, strict=False) if (rows := keys == code).any()
        ]
        matched = functools.reduce(np.logical_or, [rows for _, rows, _ in taken], np.False_)
        constants = [entry.constant[0] for _, _, entry in taken if entry.constant and entry.constant[1] is None]
        if keys.dtype == np.intp and matched.all() and len(constants) == len(taken):  # one gather is enough
            by_code = np.zeros(max(codes) + 1, np.array(constants).dtype)
            by_code[[code for code, _, _ in taken]] = constants
            return by_code.take(keys), failed
        outcome = taken[0][2](chunk) if matched.all() else otherwise(chunk)
        for _, rows, entry in taken[int(matched.all()) :]:
            outcome = _either(rows, functools.partial(entry, chunk), lambda: outcome)  # noqa: B023
        values, failure = outcome
        return values, first_failure(failed, failure)

    return ArrayFunction(compute, operands)
