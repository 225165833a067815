"""Figures and terms in words, the same in every sentence and table."""

from collections.abc import Collection, Sequence

from noxcost.document import Cell, rounded
from noxcost_tools._commands.review import labels


def usd(value: float) -> str:
    return f"{'-' * (round(value) < 0)}${abs(value):,.0f}"


def tons(value: float) -> str:
    return f"{value:,.{1 if value >= 10 else 3}f}".rstrip("0").rstrip(".")


def number(value: float, unit: str) -> Cell:
    if unit in ("-", "ton/yr"):
        return Cell(f"{value:.5f}".removesuffix("0") if unit == "-" else tons(value), value, unit)
    return Cell(rounded(value, unit), value, unit)


def per_ton(value: float, signed: bool = False) -> Cell:
    return Cell(f"{value:{'+' * (signed and bool(round(value)))}z,.0f}", value, "$/ton")


def terms(rate_pct: float | None, life_years: float | None, factor: float) -> str:
    if rate_pct is None or life_years is None:
        return f"a factor of {number(factor, '-')}"
    return f"{rate_pct:g} % over {life_years:g} year{'s' * (life_years != 1)}"


def other_terms(fitting: tuple[float, float], used: tuple[float, float], borrowed: Collection[str]) -> str:
    """Such as "for 20 years at 7 %, not the 30 years stated"."""
    (rate_pct, life_years), (used_rate_pct, used_life_years) = fitting, used
    if life_years != used_life_years:
        return f"for {life_years:g} years at {rate_pct:g} %" + f", not the {used_life_years:g} years stated" * (
            labels.LIFE not in borrowed
        )
    return f"for {rate_pct:g} % over {life_years:g} years" + f", not the {used_rate_pct:g} % stated" * (
        labels.RATE not in borrowed
    )


def listed(texts: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(texts[:-1])} {last} {texts[-1]}" if len(texts) > 1 else "".join(texts)
