"""The lines that added costs are made of. A methodology reads only their totals; the labels are for the reader."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from noxcost._costing.layers import ADDED_KEYS, Table
from noxcost._engine.errors import InputError, did_you_mean
from noxcost._engine.inputs import Input
from noxcost._engine.message import marked
from noxcost._engine.scalar import Evaluation
from noxcost._standard.keys import SHARED_INPUTS
from noxcost._standard.totals import CATEGORIES
from noxcost.protocols import Finding

ITEMS = "added"
AMOUNTS = dict(zip(("capital_usd", "annual_usd_per_yr"), ADDED_KEYS, strict=True))
MOST_LINES, LONGEST_LABEL = 60, 160
CATEGORY = Input(
    name="category",
    label="Category",
    kind="choice",
    choices=tuple(each.name for each in CATEGORIES),
    spellings={each.label: each.name for each in CATEGORIES},
)


class AddedItem(NamedTuple):
    label: str
    capital_usd: float = 0
    annual_usd_per_yr: float = 0
    category: str | None = None


def itemize(table: Table, typed: Any) -> None:
    """Put the lines into a scenario's table, with their sums as any totals that it lacks."""
    import json  # here, since most commands never need it

    try:
        lines = json.loads(typed) if isinstance(typed, str) else typed  # as a workbook's cell holds them
    except (ValueError, RecursionError):
        lines = None
    if not isinstance(lines, list | tuple) or len(lines) > MOST_LINES or not all(isinstance(n, Mapping) for n in lines):
        raise InputError(f'{ITEMS} must list at most {MOST_LINES} lines: [{{ label = "Fan", capital_usd = 2e6 }}].')
    table[ITEMS] = [*map(_line, lines)]
    for amount, total in AMOUNTS.items():
        if any(amount in line for line in table[ITEMS]):
            table.setdefault(total, sum(line.get(amount, 0) for line in table[ITEMS]))


def _line(typed: Mapping[str, Any]) -> Table:
    label = " ".join(str(typed.get("label", "")).split())
    if not 0 < len(label) <= LONGEST_LABEL:
        raise InputError(f"each line of {ITEMS} needs a label of at most {LONGEST_LABEL} characters.")
    line: Table = {"label": label}
    for key in (key for key in typed if key != "label"):
        if key not in AddedItem._fields:
            hint = did_you_mean(str(key), AddedItem._fields, f"Use {', '.join(AddedItem._fields)}.")
            raise InputError(f"{key} is not a key of an added line.{hint}")
        line[key] = (SHARED_INPUTS[AMOUNTS[key]] if key in AMOUNTS else CATEGORY).parse(typed[key])
    return line


def lines_in(scenario: Mapping[str, Any]) -> list[Table]:
    """The lines of a resolved scenario. A released plugin may have a key of the same name."""
    return lines if isinstance(lines := scenario.get(ITEMS), list) else []


def totals_unlike_lines(scenario: Mapping[str, Any], evaluation: Evaluation) -> Iterator[Finding]:
    """A saved case has both. Whoever edits a line there must learn that the total is what counts."""
    for amount, total in AMOUNTS.items():
        amounts = [line[amount] for line in lines_in(scenario) if amount in line]
        if amounts and abs((usd := float(evaluation.given.get(total, 0))) - sum(amounts)) > 0.5:
            fact = f"[[{total}]] is ${usd:,.0f}, and that is what counts. Its lines come to ${sum(amounts):,.0f}."
            yield Finding("note", "added_total_differs", marked(fact, "To count the lines alone, leave it out."))


def items_of(scenario: Mapping[str, Any], given: Mapping[str, Any]) -> list[AddedItem]:
    """The lines of a resolved scenario, and last whatever the totals hold beside them."""
    items = [AddedItem(**line) for line in lines_in(scenario)]
    capital_usd, annual_usd = (given.get(key, 0) - sum(getattr(n, a) for n in items) for a, key in AMOUNTS.items())
    if round(capital_usd) or round(annual_usd):
        items.append(AddedItem("Other added costs" if items else "Added costs", capital_usd, annual_usd))
    return items
