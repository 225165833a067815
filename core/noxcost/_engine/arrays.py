"""Evaluation on arrays. Trees are compiled once, with all that is constant worked out beforehand.

Numbers are float64, truth values bool, and text is held as integer codes. What fails gives NaN.
"""

import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from noxcost._engine.helpers import ROUNDING_SLACK
from noxcost._engine.model import Model
from noxcost._engine.scalar import operate
from noxcost._engine.tree import Node

NAN = np.float64("nan")


class Chunk:
    """Some rows, and the quantities worked out for them so far."""

    def __init__(self, start: int, stop: int) -> None:
        self.rows = slice(start, stop)
        self.size = stop - start
        self.values: dict[str, Any] = {}


# A NumPy scalar where it is the same for every row; otherwise a function of the chunk.
Term = Any


def value_of(term: Term, chunk: Chunk) -> Any:
    return term(chunk) if callable(term) else term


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


def _round_to(step: Any, value: Any) -> Any:
    return _multiple(np.copysign(np.floor(np.abs(value) / step + 0.5 + ROUNDING_SLACK), value), step)


_ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "neg": np.negative,
    "abs": np.abs,
    "min": lambda *values: functools.reduce(np.minimum, values),
    "max": lambda *values: functools.reduce(np.maximum, values),
    "log": np.log,
    "exp": np.exp,
    "sqrt": np.sqrt,
    "round_to": _round_to,
    "round_up_to": lambda step, value: _multiple(np.ceil(value / step - ROUNDING_SLACK), step),
}
_LOGIC: dict[str, Callable[..., Any]] = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
    "not": np.logical_not,
}
_NEUTRAL = {"+": 0, "-": 0, "*": 1, "/": 1, "^": 1}  # as the right operand


def _number(value: Any) -> Any:
    return value.astype(np.float64) if value.dtype == np.bool_ else value


def _truth(value: Any) -> Any:
    return value if value.dtype == np.bool_ else value != 0


class Program:
    """A model compiled for one set of columns. `entries` and `present` hold scalars or whole columns."""

    def __init__(self, model: Model, entries: Mapping[str, Any], present: Mapping[str, Any], words: Words) -> None:
        self.model, self.entries, self.present, self.words = model, entries, present, words
        self._terms: dict[str, Term] = {}

    def quantity(self, name: str) -> Term:
        if name not in self._terms:
            term = self.compile(self.model.quantities[name].tree)

            def remembered(chunk: Chunk) -> Any:
                if name not in chunk.values:
                    chunk.values[name] = term(chunk)
                return chunk.values[name]

            self._terms[name] = remembered if callable(term) else term
        return self._terms[name]

    def compile(self, node: Node) -> Term:
        match node.op:
            case "const":
                return self.words.encode(node.value)
            case "name":
                return self.quantity(node.value)
            case "alias":
                return self.compile(node.args[0])
            case "given":
                return _column(self.present.get(node.value, np.False_))
            case "entry" if node.value in self.entries:
                return _column(self.entries[node.value])
            case "entry" | "missing":
                return self.words.encode(None) if self.model.inputs[node.value].is_text else NAN
            case "where":
                return self._where(*node.args)
            case "and" | "or":
                return self._connective(node)
            case "one_of":
                return self._one_of(self.compile(node.args[0]), node.value)
            case "lookup":
                return self._lookup(node)
            case "call":
                return self._call(node)
        return _operation(node.op, [self.compile(arg) for arg in node.args])

    def _where(self, condition: Node, if_true: Node, if_false: Node) -> Term:
        test = self.compile(condition)
        if not callable(test):
            return self.compile(if_true if test else if_false)
        first, second = self.compile(if_true), self.compile(if_false)

        def choose(chunk: Chunk) -> Any:
            mask = test(chunk)
            taken = np.count_nonzero(mask)
            if taken in (0, mask.size):
                return value_of(first if taken else second, chunk)
            return np.where(mask, value_of(first, chunk), value_of(second, chunk))

        return choose

    def _connective(self, node: Node) -> Term:
        decisive = node.op == "or"
        first = self.compile(node.args[0])
        if not callable(first) and bool(first) == decisive:
            return np.bool_(decisive)
        second = self.compile(node.args[1])
        if not callable(second) and bool(second) == decisive:
            return np.bool_(decisive)
        if not callable(first) or not callable(second):
            return _mapped(_truth, first if callable(first) else second)

        def join(chunk: Chunk) -> Any:
            left = _truth(first(chunk))
            if left.all() if decisive else not left.any():
                return np.bool_(decisive)
            return left | _truth(second(chunk)) if decisive else left & _truth(second(chunk))

        return join

    def _one_of(self, key: Term, options: tuple[Any, ...]) -> Term:
        codes = [self.words.encode(option) for option in options]
        return _mapped(lambda keys: functools.reduce(np.logical_or, [keys == c for c in codes], np.False_), key)

    def _lookup(self, node: Node) -> Term:
        key = self.compile(node.args[0])
        branches = dict(zip(map(self.words.encode, node.value), node.args[1:], strict=False))
        otherwise = node.args[-1] if len(node.args) > len(node.value) + 1 else Node("const", (), float("nan"))
        if not callable(key):
            return self.compile(branches.get(key, otherwise))
        terms = {code: self.compile(branch) for code, branch in branches.items()}
        rest = self.compile(otherwise)
        constants = {code: term for code, term in terms.items() if not callable(term)}
        is_text = any(term.dtype == np.intp for term in constants.values())
        rest = self.words.encode(None) if is_text and not callable(rest) and np.isnan(rest) else rest

        def look_up(chunk: Chunk) -> Any:
            keys, found, pending = key(chunk), value_of(rest, chunk), terms
            if keys.dtype == np.intp and found.ndim == 0:  # one gather serves all the constant entries
                table = np.array([constants.get(code, found) for code in range(len(self.words.codes))])
                found, pending = (
                    table.take(keys),
                    {c: term for c, term in terms.items() if c not in constants},
                )
            for code, term in pending.items():
                if (mask := keys == code).any():
                    found = np.where(mask, value_of(term, chunk), found)
            return found

        return look_up

    def _call(self, node: Node) -> Term:
        """An equation that could not be traced is called row by row."""
        terms = [self.compile(arg) for arg in node.args]
        kinds = [getattr(self.model.inputs.get(name), "kind", None) for name in node.value[1]]

        def one(*values: Any) -> Any:
            try:
                typed = [int(v) if kind == "integer" else v for v, kind in zip(values, kinds, strict=True)]
                return self.words.encode(operate(node, typed))
            except (Exception, SystemExit):
                return NAN

        def each_row(chunk: Chunk) -> Any:
            columns = [self.words.decode(np.broadcast_to(value_of(t, chunk), chunk.size)).tolist() for t in terms]
            results = list(map(one, *columns))
            if any(result.dtype == np.intp for result in results):
                return np.array([result if result.dtype == np.intp else 0 for result in results], np.intp)
            return np.array(results)

        if any(map(callable, terms)):
            return each_row
        return each_row(Chunk(0, 1))[0] if terms else one()


def _column(values: Any) -> Term:
    return (lambda chunk: values[chunk.rows]) if np.ndim(values) else values


def _mapped(function: Callable[[Any], Any], term: Term) -> Term:
    if function is _number and isinstance(term, _Binary):
        return term
    return (lambda chunk: function(term(chunk))) if callable(term) else function(term)


def _operation(op: str, terms: list[Term]) -> Term:
    function = _ARITHMETIC.get(op) or _LOGIC[op]
    if not any(map(callable, terms)):
        return function(*map(_number, terms))
    if op in _NEUTRAL and not callable(terms[1]) and terms[1] == _NEUTRAL[op]:
        return _mapped(_number, terms[0])
    if op in ("+", "*") and not callable(terms[0]) and terms[0] == _NEUTRAL[op]:
        return _mapped(_number, terms[1])
    if op in _NEUTRAL:
        return _Binary(function, *terms)
    return lambda chunk: function(*[_number(value_of(term, chunk)) for term in terms])


class _Binary:
    """Arithmetic that writes over an operand which nothing else holds, to touch less memory."""

    def __init__(self, function: Callable[..., Any], left: Term, right: Term) -> None:
        self.function, self.left, self.right = function, left, right

    def __call__(self, chunk: Chunk) -> Any:
        left, right = _number(value_of(self.left, chunk)), _number(value_of(self.right, chunk))
        scratch = left if type(self.left) is _Binary else right if type(self.right) is _Binary else None
        return self.function(left, right, out=scratch if isinstance(scratch, np.ndarray) else None)
