"""What equations use in place of `if`, `dict` and `math`. Each takes numbers or symbols."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

from noxcost._engine.tree import Symbol, apply

T = TypeVar("T")

# In steps. Binary noise must not decide a tie: 2.675 rounds to 2.68, as in Excel.
ROUNDING_SLACK = 1e-9


def _symbolic(*operands: Any) -> bool:
    return any(isinstance(operand, Symbol) for operand in operands)


def _call(op: str, function: Callable[..., T], *operands: Any) -> T:
    return cast(T, apply(op, *operands)) if _symbolic(*operands) else function(*operands)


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


def round_number(step: float, value: float) -> float:
    return _multiple(math.copysign(math.floor(abs(value) / step + 0.5 + ROUNDING_SLACK), value), step)


def round_number_up(step: float, value: float) -> float:
    return _multiple(math.ceil(value / step - ROUNDING_SLACK), step)


def _multiple(count: float, step: float) -> float:
    # 877 / 10,000 is the float nearest 0.0877; 877 * 0.0001 is not.
    return count / (1 / step) if step < 1 else float(count * step)
