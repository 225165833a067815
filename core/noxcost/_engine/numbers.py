"""Numbers as text."""

import re
from typing import Any

ABSENT = "-"


def show(value: Any, digits: int = 6) -> str:
    """A value for reading: that many significant digits, but every digit before the point."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if isinstance(value, int) and 1900 <= value <= 2100:
        return str(value)  # a year
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value + 0:,.{digits}g}"


def figure(value: Any, unit: str) -> str:
    """A value to the precision that its unit deserves in a worksheet."""
    if isinstance(value, str | bool):
        return show(value)
    unit = unit.partition(" (")[0]
    if unit in ("$", "$/yr") or (unit == "$/ton" and abs(value) >= 1000):
        return f"{round(value):,}"
    if unit == "$/kW":
        return f"{value:,.2f}"
    if unit == "year":
        return f"{value:.0f}"
    return f"{value:,.1f}" if unit == "ton/yr" and value >= 10 else show(value, 5)


def rounded(value: float, unit: str) -> str:
    """A result to the precision that it deserves in a summary: whole dollars, whole tons, a rate's thousandths."""
    if unit == "lb/MMBtu":
        return f"{value:.{4 if value < 0.02 else 3}f}"
    if unit in ("%", "ppm") or (unit == "ton/yr" and value < 100):
        return show(value, 3)
    return figure(value, "$" if unit in ("$/ton", "ton/yr") else unit)


def plain_unit(unit: str) -> str:
    return "" if unit in ("-", "year") else unit


def beside_unit(number: str, unit: str) -> str:
    """Such as "-$310/ton" or "812 MW"."""
    if not unit.startswith("$"):
        return f"{number} {plain_unit(unit)}".rstrip()
    digits = number.lstrip("+-")
    return f"{number.removesuffix(digits)}${digits}{unit[1:]}"


def with_unit(value: float, unit: str, digits: int = 6) -> str:
    """A number as it was given, with its unit: "$1.66/gal (2016)", or "7,000 ft"."""
    if isinstance(value, bool) or unit == "year":
        return figure(value, unit)
    if not unit.startswith("$"):
        return beside_unit(show(float(value), digits), unit)
    number = f"{value:,.0f}" if abs(value) >= 1000 else show(float(value), digits)
    return beside_unit(number + "0" * bool(re.fullmatch(r"-?\d+\.\d", number)), unit)  # $2.40, not $2.4
