"""The methods side by side: the comparison's own document, with bars that follow each keystroke."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from noxcost import Comparison, ResultRecord
from noxcost.document import Callout, Captioned, Cell, Items, Paragraph, Part, Section, Table, named
from noxcost.summaries import cell
from noxcost.toolkit import output_of
from noxcost_tools._library.documents import sections_by_key
from noxcost_tools._library.estimates.charts import name_of
from noxcost_tools._web.offers import MEASURE, with_measure
from noxcost_tools._web.wording import for_the_page, on_screen, scope_names

_ANNUAL_PARTS = ("capital_recovery_usd_per_yr", "fixed_om_usd_per_yr", "variable_om_usd_per_yr")


class Bar(NamedTuple):
    """A method's cost per ton. Each piece is (its style, where it starts, its width), in % of the chart."""

    label: str
    cost: Cell
    pieces: Sequence[tuple[str, float, float]]


def view(comparison: Comparison, scenario: Mapping[str, Any]) -> dict[str, Any]:
    found = sections_by_key(output_of(comparison).document())
    # The page has its own advice on why a method does not apply.
    excluded = Items([named(method) + ": " + for_the_page(reason) for method, reason in comparison.not_applicable])
    details: list[Part] = [*found["breakdown"].parts, *found["increments"].parts, *found["basis"].parts, found["notes"]]
    opening = on_screen(found["headline"].parts)
    burners = [f"{with_measure(each, each.model.title)}." for each in comparison.results if MEASURE in each.inputs]
    return {
        "headline": _a_row_each([part for part in opening if isinstance(part, Captioned)]),
        "remarks": [*map(Paragraph, burners), *(part for part in opening if not isinstance(part, Captioned))],
        "bars": _bars(comparison.results),
        "spreads": zip(comparison.spreads, on_screen(found["spreads"].parts), strict=True),
        "caveats": on_screen([_unused(comparison.results, scenario), found["caveats"]]),
        "details": on_screen([*details, Section(found["excluded"].title, [excluded])]),
    }


def _a_row_each(parts: Sequence[Captioned]) -> Captioned:
    """The table turned, so that any number of methods fits. The figures that stand out come first."""
    first = parts[0].table
    order = [0, *sorted(range(1, len(first.rows) + 1), key=lambda place: place - 1 not in first.totals)]
    columns = [list(zip(part.table.headers, *part.table.rows, strict=True)) for part in parts]
    headers, *rows = (
        [line[place] for place in order] for line in (columns[0][0], *(c for each in columns for c in each[1:]))
    )
    return Captioned(parts[0].caption, Table(headers, rows, "l" + "r" * (len(headers) - 1)), parts[-1].note)


def _unused(results: Sequence[ResultRecord], scenario: Mapping[str, Any]) -> Callout:
    """The technologies and methods that have entries, but no result."""
    reached = {scope for result in results for scope in result.model.scopes}
    lines = [
        f'Your entries for "{name}" reach no result. Tick a method for them under "Methods", or see below why it '
        "does not apply."
        for scope, name in scope_names().items()
        if scenario.get(scope) and scope not in reached
    ]
    return Callout("Given, but not used", lines)


def _bars(results: Sequence[ResultRecord]) -> list[Bar]:
    longest = max(result.cost_usd_per_ton for result in results)
    bars = []
    for result in results:
        length = 100 * result.cost_usd_per_ton / longest if result.cost_usd_per_ton > 0 else 0
        parts = [result.summary[name] for name in _ANNUAL_PARTS]
        pieces = [("net", 0.0, length)]
        if length and min(parts) >= 0:  # a credit cannot be stacked
            widths = [length * part / sum(parts) for part in parts]
            pieces = [(f"part{place}", sum(widths[:place]), width) for place, width in enumerate(widths)]
        bars.append(Bar(name_of(result, results, with_technology=True), cell(result, "cost_usd_per_ton"), pieces))
    return bars
