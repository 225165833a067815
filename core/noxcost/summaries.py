"""The tables and sentences about results that several commands show."""

import contextlib
import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from noxcost._costing.added_lines import AddedItem, items_of
from noxcost._costing.caveats import Assumption, again
from noxcost._costing.layers import replaced_costs, resolve
from noxcost._costing.result import ResultRecord, evaluation_of
from noxcost._engine.declarations import Category
from noxcost._engine.errors import InputError
from noxcost._engine.model import Model, closure, memo
from noxcost._engine.names import in_sentence, method_names
from noxcost._engine.numbers import figure
from noxcost._engine.scalar import Evaluation, MissingInputError
from noxcost._standard.keys import QUOTED_LINES
from noxcost._standard.totals import CATEGORIES, SUMMARY, SUMMARY_LABELS
from noxcost.document import ABSENT, Captioned, Cell, Message, Table, joined, marked, named, rounded, with_unit

__all__ = [
    "DOMINATED",
    "AddedItem",
    "added_items",
    "annual_cost_if_scaled",
    "assumption_line",
    "borrowed_fuel",
    "categories",
    "cell",
    "cost_rows",
    "cost_table",
    "has_cost_data",
    "in_dollars",
    "in_parts",
    "in_sentence",
    "is_built_up",
    "line_items",
    "method_names",
    "mixes_years",
    "name_of",
    "replaced_costs",
    "said_once",
    "stated",
    "unit_title",
    "without_quote",
]

T = TypeVar("T")
DOMINATED = "An option is dominated if another removes at least as many tons for less, or more tons for no more."
MOST_RESULTS_ACROSS = 5  # of a printed page


def unit_title(name: str) -> str:
    """ "Unit 1" for a name such as 1 or B2. A name in words stands as it is."""
    is_code = re.fullmatch(r"(?a)[\w#][\w#&()./-]*", name) and sum(character.isalpha() for character in name) <= 3
    return f"Unit {name}" if is_code else name or "Unnamed unit"


def mixes_years(results: Iterable[ResultRecord]) -> bool:
    return len({result.dollar_year for result in results}) > 1


def in_dollars(results: Sequence[ResultRecord]) -> str:
    return "in the dollar-year of each method" if mixes_years(results) else f"in {results[0].dollar_year} dollars"


def name_of(result: ResultRecord, among: Iterable[ResultRecord] = ()) -> Message:
    """The result's method: by its id in the terminal, and elsewhere by a name that none of the others has."""
    return named(result.methodology, method_names(each.model for each in (result, *among))[result.methodology])


def has_cost_data(model: Model) -> bool:
    """False for a methodology whose capital is all from the user's own price, so that it has no dollar-year."""
    if "has_cost_data" not in (kept := memo(model)):
        lines = [name for name, quantity in model.quantities.items() if quantity.category and quantity.unit == "$"]
        # The choice of index reads the quote's year, but a line that reads the index is no quote.
        behind = closure(lines, lambda name: () if name == "cost_index" else model.quantities[name].needs)
        kept["has_cost_data"] = "quote_year" not in behind
    return bool(kept["has_cost_data"])


def stated(model: Model, key: str, value: Any, unit: str | None = None, digits: int = 6) -> str:
    """An input's value with its unit or, if it is a choice, as a name."""
    declared = model.inputs.get(key)
    if isinstance(value, str):
        return named(value, declared.label_of(value) if declared else "")
    return with_unit(value, (declared.unit if declared else "") if unit is None else unit, digits)


def borrowed_fuel(result: ResultRecord) -> str:
    """The fuel that stands in for the unit's own, or nothing."""
    is_borrowed = any(finding.code == "fuel_borrowed" for finding in result.findings)
    return stated(result.model, "fuel", result.given["cost_as_fuel"]) if is_borrowed else ""


def added_items(result: ResultRecord) -> list[AddedItem]:
    """The labeled lines of a result's added costs, and last whatever has no label."""
    shared = {
        key: usd for key, usd in result.given.items() if key in result.inputs and result.model.quantities[key].shared
    }
    return items_of(resolve(result.model, result.scenario), shared)


def cell(result: ResultRecord, key: str) -> Cell:
    """One of a result's figures, or a dash if it has none of that name."""
    found = result.values.get(key) or result.inputs.get(key)
    if found is None:
        return Cell(ABSENT)
    text: str = Cell.of(found.value, "$" if key == "cost_usd_per_ton" else found.unit)
    if isinstance(found.value, str):
        text = stated(result.model, key, found.value)
    return Cell(text, found.value, found.unit, key, owner=result.methodology)


def categories(results: Sequence[ResultRecord]) -> list[Category]:
    """The categories for which any of the results has a line, in the usual order."""
    if foreign := [result for result in results if not hasattr(result, "model")]:
        raise InputError(f"A {type(foreign[0]).__name__} has no cost categories. Give results that noxcost made.")
    present = [c for result in results for c in result.model.categories if c.total in result.values]
    ordered = [category for category in dict.fromkeys((*CATEGORIES, *present)) if category in present]
    return sorted(ordered, key=lambda category: category.group)


def cost_rows(listed: Iterable[Category], *, capital: bool) -> list[tuple[str, str]]:
    """The label and key of each category of capital, or of annual cost, and last of the total."""
    sums = ["capital_usd"] if capital else ["capital_recovery_usd_per_yr", "annual_cost_usd_per_yr"]
    rows = [(each.label, each.total) for each in listed if (each.group == "capital") == capital]
    return rows + [(SUMMARY_LABELS[key][0], key) for key in sums]


def cost_table(results: Sequence[ResultRecord], headers: Sequence[str], *, capital: bool) -> Table:
    """Those rows, with a column for each result."""
    lines = cost_rows(categories(results), capital=capital)
    rows = [[label, *(cell(result, key) for result in results)] for label, key in lines]
    return Table(["Category", *headers], rows, "l" + "r" * len(results), [len(rows) - 1])


def _factor_of(result: ResultRecord, name: str) -> str:
    """The inputs that a cost line is made from, as they stand beside its amount: "10 %", or "2 hr/day, $30/hr"."""
    evaluation, inputs = evaluation_of(result), result.inputs
    read = [*evaluation.reads[name]]
    if "capital_recovery_factor" in read:
        return figure(evaluation["capital_recovery_factor"], "-")
    if not set(read).isdisjoint(QUOTED_LINES.values()):
        return "as quoted"
    if not result.values[name].category:
        return ""
    read += [
        each
        for step in read
        if step in result.values and _is_amount_used(result, step)
        for each in evaluation.reads[step]
    ]
    used = [inputs[each] for each in dict.fromkeys(read) if each in inputs and each != "operating_days"]
    return ", ".join(
        with_unit(each.value, each.unit.partition(" (")[0], 4) for each in used if _is_rate(each.unit, each.value)
    )


def _is_amount_used(result: ResultRecord, name: str) -> bool:
    return not result.model.quantities[name].shared and not result.values[name].unit.startswith("$")


def _is_rate(unit: str, value: Any) -> bool:
    return not isinstance(value, str | bool) and unit.partition(" (")[0] not in ("$", "$/yr", "year", "-")


def line_items(result: ResultRecord, added: Sequence[AddedItem] = ()) -> list[Captioned]:
    """Capital, and then a year's costs, line by line with each factor, and each subtotal after its lines.

    `added` are the lines of its added costs, if its case does not list them.
    """
    quantities, values, added = result.model.quantities, result.values, added or added_items(result)

    def row(name: str, scale: float = 1) -> list[str]:
        value = values[name]
        return [
            value.symbol,
            value.label,
            _factor_of(result, name),
            Cell.of(value.value * scale, "$"),
        ]

    of_capital = [name for name in values if quantities[name].dollar_year and not quantities[name].shared]
    capital = [row(name, evaluation_of(result)["capital_factor"]) for name in of_capital]
    subtotals = [place for place, name in enumerate(of_capital) if not values[name].category]
    capital += [["", item.label, "", Cell.of(item.capital_usd, "$")] for item in added if item.capital_usd]
    capital.append(row("capital_usd"))

    recovery = "capital_recovery_usd_per_yr"
    annual = [name for name, value in values.items() if value.category and value.unit == "$/yr"]
    annual += [c.total for c in categories([result]) if c.group != "capital" and not result.model.lines(c.name)]
    sums = [n for n, v in values.items() if v.unit == "$/yr" and not v.category and not quantities[n].shared]
    order: dict[str, None] = {}
    for total in (*sums, "annual_cost_usd_per_yr"):
        order |= dict.fromkeys([*(name for name in (*annual, recovery) if name in result.depends_on(total)), total])
    rows: list[list[str]] = []
    totals = []
    for name in order:
        totals += [len(rows)] * (name not in (*annual, recovery))
        if values[name].category == "added_annual":
            rows += [
                ["", item.label, "", Cell.of(item.annual_usd_per_yr, "$")] for item in added if item.annual_usd_per_yr
            ]
        else:
            rows.append(row(name))
    rows += [["", f"{values[n].label}, {values[n].unit}", "", cell(result, n)] for n in SUMMARY[-2:] if n in values]
    year = in_dollars([result])
    return [
        Captioned(
            f"Capital, line by line, {year}",
            Table(("", "Item", "Factor", "$"), capital, "llrr", [*subtotals, len(capital) - 1]),
        ),
        Captioned(f"Annual cost, line by line, {year}", Table(("", "Item", "Factor", "$/yr"), rows, "llrr", totals)),
    ]


def is_built_up(result: ResultRecord) -> bool:
    """Whether its capital is built up from the user's own price, by factors."""
    lines = [name for name, value in result.values.items() if value.category and value.unit.partition(" (")[0] == "$"]
    return len(lines) > 1 and not has_cost_data(result.model) and "escalated_quote_usd" not in result.values


def without_quote(result: ResultRecord, category: Category) -> float | None:
    """The method's own figure for a line that is quoted. Nothing if it has none."""
    usd: float | None = again(evaluation_of(result), {QUOTED_LINES[category.name]: None}, category.total)
    return usd


def annual_cost_if_scaled(result: ResultRecord, name: str, factor: float) -> float | None:
    """The annual cost if one value, however it was worked out, were that many times as large. None if it fails."""
    changed = Evaluation(result.model, result.given)
    changed.values[name] = evaluation_of(result)[name] * factor
    with contextlib.suppress(InputError, MissingInputError):
        return float(changed["annual_cost_usd_per_yr"])
    return None


def in_parts(caption: str, table: Table, note: str = "") -> list[Captioned]:
    """A table that has a column for each result, in parts that fit a page."""
    results = max(len(table.headers) - 1, 1)
    across = math.ceil(results / math.ceil(results / MOST_RESULTS_ACROSS))  # six go as three and three
    parts = []
    for start in range(1, len(table.headers), across):
        columns = slice(start, start + across)
        headers, *rows = ([row[0], *row[columns]] for row in (table.headers, *table.rows))
        part = Table(headers, rows, table.align[0] + table.align[columns], table.totals)
        parts.append(Captioned(caption + " (continued)" * (start > 1), part, note if columns.stop > results else ""))
    return parts


def said_once(sentences: Mapping[T, Iterable[str]], whose: Callable[[list[T]], str] | None = None) -> list[str]:
    """Each sentence once, after those of whom it is said, unless that is all of them. `whose` names some of them."""
    said: dict[str, dict[T, None]] = {}
    for subject, own in sentences.items():
        for sentence in own:
            said.setdefault(sentence, {})[subject] = None
    name: Callable[[list[Any]], str] = whose or (lambda subjects: joined("; ", subjects))
    return [text if len(of) == len(sentences) else name(list(of)) + ": " + text for text, of in said.items()]


def assumption_line(result: ResultRecord, assumption: Assumption, whose: str = "") -> Message:
    """A fact about the unit that was left to a default, and what a ton would cost, `whose`, at either end of it."""
    model, (key, value, low, high, at_low, at_high) = result.model, assumption
    outcomes = [
        ("if " if isinstance(end, str) else "at ")
        + stated(model, key, end, digits=4)
        + (", the method does not apply" if usd is None else f", ${rounded(usd, '$')}/ton")
        for end, usd in ((low, at_low), (high, at_high))
        if end != value and usd != result.cost_usd_per_ton
    ]
    label = model.inputs[key].label if key in model.inputs else key.capitalize()
    taken = named(key, label) + " is taken as " + stated(model, key, value, digits=4)
    effect = "; " + joined("; ", outcomes) + whose if outcomes else ""
    return marked(taken + effect + ".", f"Give [[{key}]].")
