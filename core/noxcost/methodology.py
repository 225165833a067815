"""What a plugin author writes against: `Methodology`, and the helpers that stand for `if`, `dict` and `math`."""

from __future__ import annotations

import inspect
import math
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeVar, cast

from noxcost._engine.declarations import (
    Alternative,
    Basis,
    Category,
    Citation,
    CostGroup,
    Declared,
    Document,
    Equation,
    Erratum,
    Example,
    Printed,
    Rule,
    RuleKind,
    Severity,
)
from noxcost._engine.inputs import Input, Scalar
from noxcost._engine.message import marked
from noxcost._engine.rounding import round_number, round_number_up
from noxcost._engine.tree import Symbol, apply

__all__ = [
    "Methodology",
    "exp",
    "interpolate",
    "log",
    "lookup",
    "maximum",
    "minimum",
    "not_",
    "one_of",
    "round_to",
    "round_up_to",
    "sqrt",
    "where",
]

T = TypeVar("T")
F = TypeVar("F", bound=Callable[..., Any])


class Methodology:
    """One version of one document: its inputs, equations, rules, errata and examples.

    With `base` (a Methodology or an installed id) it starts as a copy of that one.
    One that is `on_request` joins a comparison or a fleet only when it is asked for.
    It covers boilers on coal, oil and gas, unless `source_types` and `fuels` list others, or are "any".
    """

    def __init__(
        self,
        *,
        id: str,
        technology: str | None = None,
        dollar_year: int | None = None,
        document: Document | str | None = None,
        base: Methodology | str | None = None,
        title: str = "",
        scope: str = "",
        accuracy_pct: float | None = None,
        on_request: bool = False,
        source_types: Sequence[str] | str | None = None,
        fuels: Sequence[str] | str | None = None,
    ) -> None:
        self.id = id
        self.technology = technology
        self.dollar_year = dollar_year
        self.document = Document(title=document) if isinstance(document, str) else document
        self.base = base
        self.title = title
        self.scope = scope
        self.accuracy_pct = accuracy_pct
        self.on_request = on_request
        self.source_types = source_types
        self.fuels = fuels
        self._declared = Declared(location=_caller())

    def __repr__(self) -> str:
        return f"<Methodology {self.id}>"

    def input(
        self,
        name: str,
        label: str = "",
        *,
        unit: str = "-",
        low: float = -math.inf,
        high: float = math.inf,
        smallest: float = 0,
        integer: bool = False,
        choices: Sequence[str | float] = (),
        default: Scalar | Callable[..., Any] | None = None,
        source: str = "",
        basis: Basis = "printed",
        labels: Mapping[Any, str] | None = None,
        replaced_by_quote: bool = False,
        table: Literal["scenario", "unit"] = "scenario",
    ) -> None:
        """Declare a key of the scenario, or a fact about the unit.

        A default of True or False, or choices of both, makes it a switch.
        `labels` gives a reader's words for choices. A key that is `replaced_by_quote` moves no cost beside a quote.
        """
        is_flag = isinstance(default, bool) or (bool(choices) and all(isinstance(c, bool) for c in choices))
        self._change().inputs[name] = Input(
            name=name,
            label=label or _words(name),
            unit=unit,
            kind="flag" if is_flag else "choice" if choices else "integer" if integer else "number",
            low=low,
            high=high,
            smallest=smallest,
            choices=() if is_flag else tuple(choices),
            labels=dict(labels or {}),
            replaced_by_quote=replaced_by_quote,
            table=table,
            location=_caller(),
        )
        if default is not None:
            self.default(name, default, source=source, basis=basis)

    def default(
        self, name: str, value: Scalar | Callable[..., Any], *, source: str = "", basis: Basis = "printed"
    ) -> None:
        """Set an input's default: a constant, or a function of other quantities."""
        function = value if callable(value) else lambda: value
        self._add(self._equation(name, function, _caller(), source=source, basis=basis, is_default=True))

    def equation(
        self,
        *,
        unit: str = "",
        source: str = "",
        symbol: str = "",
        basis: Basis = "printed",
        category: str | None = None,
        when: str | None = None,
        immaterial: bool = False,
    ) -> Callable[[F], F]:
        """Register a function under its own name; its docstring's first line is its label.

        With `category` it is a cost line. With `when`, it exists only where that quantity is true.
        If an input has the same name, the equation stands in whenever the user gives no value.
        """

        def register(function: F) -> F:
            equation = self._equation(function.__name__, function, _location(function), source=source)
            equation.unit, equation.symbol, equation.basis = unit, symbol, basis
            equation.category, equation.immaterial = category, immaterial
            equation.when = (when,) if when else ()
            self._add(equation)
            return function

        return register

    def replace(self, *, source: str = "", basis: Basis = "printed") -> Callable[[F], F]:
        """Give an inherited equation or rule a new body. It keeps its unit, symbol, category or message."""

        def register(function: F) -> F:
            self._declared.replaced.add(function.__name__)
            return self.equation(source=source, basis=basis)(function)

        return register

    def remove(self, *names: str) -> None:
        """Drop inherited equations, defaults or rules. A dropped cost line counts as zero in sums."""
        self._change().removed.update(dict.fromkeys(names, _caller()))

    def rule(
        self, *, severity: Severity, message: str, advice: str = "", source: str = "", kind: RuleKind = "range"
    ) -> Callable[[F], F]:
        """Register a condition to report. The message says what is so, and the advice what to do about it.

        Either may quote the value of a quantity, `{name:g}`, and name a key, `[[name]]` or `[[name = {name:g}]]`.
        An error is of kind `range` (the user may allow it), `scope` (they may not) or `input` (bad data).
        """

        def register(function: F) -> F:
            equation = self._equation(function.__name__, function, _location(function), source=source)
            self._change().rules[equation.name] = Rule(equation.name, severity, kind, marked(message, advice), equation)
            return function

        return register

    def alternative(
        self,
        name: str,
        *,
        instead_of: str,
        forward: Callable[..., Any],
        back: Callable[..., Any] | None = None,
        source: str = "",
        basis: Basis = "printed",
    ) -> None:
        """Let input `name` be given instead of another. `forward` gives the other; `back` gives `name`."""
        to_other = self._equation(instead_of, forward, _caller(), source=source, basis=basis)
        to_this = self._equation(name, back, _caller(), source=source, basis=basis) if back else None
        self._change().alternatives[name] = Alternative(name, instead_of, to_other, to_this)

    def cite(self, source: str, basis: Basis = "printed", /, **symbols: str) -> None:
        """Say where this document prints quantities that the core supplies, and under what symbols."""
        self._change().citations.update(
            {name: Citation(s, source, basis, self.document) for name, s in symbols.items()}
        )

    def category(self, name: str, label: str = "", *, group: CostGroup) -> None:
        """Declare a cost category beyond the shared ones."""
        self._change().categories[name] = Category(name, label or _words(name), group)

    def erratum(self, code: str, *, printed: str, computed: str, evidence: str, affects: Iterable[str]) -> None:
        """Record a departure from the document, and the quantities that it touches."""
        self._change().errata[code] = Erratum(code, printed, computed, evidence, tuple(affects))

    def example(
        self,
        name: str,
        *,
        source: str,
        unit: Mapping[str, Any],
        printed: Mapping[str, str | float | Printed | Sequence[Printed]],
        scenario: Mapping[str, Any] | None = None,
        fitted: Mapping[str, Any] | None = None,
    ) -> None:
        """Record a worked example for `noxcost verify`."""
        example = Example(name, source, unit, scenario or {}, fitted or {}, printed, self.id)
        self._change().examples[name] = example

    def _change(self) -> Declared:
        self._declared.revision += 1
        return self._declared

    def _add(self, equation: Equation) -> None:
        earlier = self._declared.equations.get(equation.name)
        # A notebook redefines a function by running its cell again; a file that does so is a slip.
        if earlier and not earlier.is_default and earlier.location != equation.location:
            file = equation.location.rpartition(":")[0]
            if earlier.location.rpartition(":")[0] == file and not file.startswith("<"):
                self._declared.mistakes.append(
                    f"{equation.location}: {equation.name} is already defined at {earlier.location}. Rename one."
                )
        self._change().equations[equation.name] = equation

    def _equation(self, name: str, function: Callable[..., Any], location: str, **fields: Any) -> Equation:
        summary = (function.__doc__ or "").strip().partition("\n")[0].removesuffix(".")
        return Equation(
            name=name,
            function=function,
            arguments=_arguments(function),
            label=summary,
            document=self.document,
            dollar_year=self.dollar_year,
            location=location,
            **fields,
        )


def where(condition: bool, if_true: T, if_false: T) -> T:
    """A branch. The side not taken needs no inputs and raises nothing."""
    if _symbolic(condition):
        return cast(T, apply("where", condition, if_true, if_false))
    return if_true if condition else if_false


def lookup(key: Any, table: Mapping[Any, T], otherwise: T | None = None) -> T:
    """The table's entry for a key. Only that entry is evaluated."""
    fallback = () if otherwise is None else (otherwise,)
    if _symbolic(key):
        return cast(T, apply("lookup", key, *table.values(), *fallback, value=tuple(table)))
    return table[key] if otherwise is None else table.get(key, otherwise)


def interpolate(x: float, table: Mapping[float, float]) -> float:
    """Straight lines between the points of a table, `{x0: y0, x1: y1}`. Outside the table it is an error."""
    keys = [key.item() if hasattr(key, "item") else key for key in table]  # NumPy's numbers as Python's
    if len(table) < 2 or not all(isinstance(key, int | float) and math.isfinite(key) for key in keys):
        raise ValueError("interpolate needs a table of two points or more, with plain numbers as its keys")
    points = sorted(zip(keys, table.values(), strict=True), key=lambda point: point[0])
    (first, _), (last, _) = points[0], points[-1]
    if not _symbolic(x) and not first <= x <= last:
        raise ValueError(f"{x:g} is outside the table, which runs from {first:g} to {last:g}")
    if _symbolic(x):  # a look-up gives the two ends, and fails beyond them
        return where((x > first) & (x < last), _between(x, points), lookup(x, dict((points[0], points[-1]))))
    return _between(x, points)


def _between(x: float, points: list[tuple[float, float]]) -> float:
    if len(points) == 2:
        (x0, y0), (x1, y1) = points
        return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    middle = len(points) // 2
    return where(x < points[middle][0], _between(x, points[: middle + 1]), _between(x, points[middle:]))


def one_of(value: Any, *options: str | float) -> bool:
    """Whether the value is among the options."""
    return cast(bool, apply("one_of", value, value=options)) if _symbolic(value) else value in options


def not_(condition: bool) -> bool:
    """The opposite of a condition. Join conditions with `&` and `|`."""
    return _call("not", lambda value: not value, condition)


def minimum(first: float, second: float, *more: float) -> float:
    return _call("min", cast(Callable[..., float], min), first, second, *more)


def maximum(first: float, second: float, *more: float) -> float:
    return _call("max", cast(Callable[..., float], max), first, second, *more)


def log(value: float) -> float:
    """The natural logarithm."""
    return _call("log", math.log, value)


def exp(value: float) -> float:
    return _call("exp", math.exp, value)


def sqrt(value: float) -> float:
    return _call("sqrt", math.sqrt, value)


def round_to(step: float, value: float) -> float:
    """The nearest multiple of the step; halves go away from zero, as in Excel."""
    return _call("round_to", round_number, step, value)


def round_up_to(step: float, value: float) -> float:
    """The least multiple of the step that is not below the value."""
    return _call("round_up_to", round_number_up, step, value)


def declarations(methodology: Methodology) -> Declared:
    """What a methodology declares. For the core only: plugins see the linked `Model`."""
    return methodology._declared


def _symbolic(*operands: Any) -> bool:
    return any(isinstance(operand, Symbol) for operand in operands)


def _call(op: str, function: Callable[..., T], *operands: Any) -> T:
    return cast(T, apply(op, *operands)) if _symbolic(*operands) else function(*operands)


def _words(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _arguments(function: Callable[..., Any]) -> tuple[str, ...]:
    if inspect.isfunction(function) and not hasattr(function, "__wrapped__"):
        code = function.__code__  # many times quicker than a signature, which matters at start-up
        return code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    return tuple(inspect.signature(function).parameters)


def _location(function: Callable[..., Any]) -> str:
    code = getattr(inspect.unwrap(function), "__code__", None)
    return f"{code.co_filename}:{code.co_firstlineno}" if code else _caller()


def _caller() -> str:
    frame = sys._getframe(1)
    while frame.f_back and frame.f_code.co_filename == _caller.__code__.co_filename:
        frame = frame.f_back
    return f"{frame.f_code.co_filename}:{frame.f_lineno}"
