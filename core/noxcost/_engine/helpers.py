"""What equations use in place of `if`, `dict` and `math`. Each takes numbers or symbols."""

import math
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

from noxcost._engine.tree import Symbol, apply

T = TypeVar("T")

# A share of the step. A float holds 2.675 as 2.67499..., yet it must round to 2.68, as in Excel.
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


def round_number(step: float, value: float) -> float:
    return _multiple(math.copysign(math.floor(abs(value) / step + 0.5 + ROUNDING_SLACK), value), step)


def round_number_up(step: float, value: float) -> float:
    return _multiple(math.ceil(value / step - ROUNDING_SLACK), step)


def _multiple(count: float, step: float) -> float:
    # 877 / 10,000 is the float nearest 0.0877; 877 * 0.0001 is not.
    return count / (1 / step) if step < 1 else float(count * step)
