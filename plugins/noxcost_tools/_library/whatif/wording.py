"""Numbers and labels, the same on pages and in charts."""

import textwrap

from noxcost import ResultRecord
from noxcost.document import Cell, Message, joined, named
from noxcost.summaries import borrowed_fuel, in_sentence, method_names
from noxcost.toolkit import SUMMARY_LABELS, Input
from noxcost_tools._library.whatif.answer import Answer


def amount(value: float, metric: str, like: float | None = None) -> Cell:
    return Cell.of(value, SUMMARY_LABELS[metric][1], like=like)


def with_unit(value: float, metric: str, like: float | None = None) -> str:
    return amount(value, metric, like).with_unit


def setting(key: str, value: float, digits: int = 6) -> Message:
    """An input with its value: in the terminal, as `--set` takes it."""
    return named(f"{key} = {typed(value, digits)}")


def typed(value: float, digits: int = 6) -> str:
    """A value as `--set` takes it."""
    return f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value + 0:.{digits}g}"


def shown(value: float, key: Input, digits: int = 6) -> str:
    """A value for reading."""
    if key.unit == "year":
        return typed(value)
    return f"{value:,.0f}" if abs(value) >= min(10 ** (digits - 1), 100_000) else f"{value + 0:,.{digits}g}"


def share(fraction: float) -> str:
    """A percentage that is never rounded to none or all."""
    if 0 < fraction < 0.0005 or 0.9995 <= fraction < 1:
        return "under 0.1 %" if fraction < 0.5 else "over 99.9 %"
    return f"{100 * fraction:.1f} %"


def metric_name(answer: Answer) -> str:
    return in_sentence(SUMMARY_LABELS[answer.metric][0])


def metric_label(answer: Answer, year_varies: bool = False) -> str:
    label, unit = SUMMARY_LABELS[answer.metric]
    year = "each in its own dollar-year" if year_varies else f"{answer.dollar_year} dollars"
    if unit == "$":
        return f"{label} ({year})"
    return f"{label} ({unit}, {year})" if "$" in unit else f"{label} ({unit})"


def input_label(key: Input, unit: str | None = None) -> str:
    unit = (key.unit if unit is None else unit).replace(" (", ", ").removesuffix(")")
    return key.label if unit in ("", "-", "year") else f"{key.label} ({unit})"


def input_name(key: Input) -> str:
    """For the middle of a sentence."""
    return in_sentence(key.label.partition(" (")[0])


def subject(answer: Answer) -> str:
    def method(result: ResultRecord) -> str:
        as_if = " (as if it burned " + fuel + ")" if (fuel := borrowed_fuel(result)) else ""
        return named(result.methodology, result.model.title) + as_if

    methods = joined("; ", (method(case.base) for case in answer.cases))
    return f"{answer.cases[0].base.unit.get('name') or 'Unnamed unit'}, by " + methods


def legend_label(answer: Answer, place: int) -> str:
    """The name of the method at that place, on short lines."""
    names = method_names(case.model for case in answer.cases)
    return textwrap.fill(names[answer.cases[place].model.id], 22)
