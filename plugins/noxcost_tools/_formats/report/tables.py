"""Tables with a column for each result."""

import math
from collections.abc import Sequence

from noxcost import ResultRecord
from noxcost.toolkit import Table, categories, figure
from noxcost_tools._library.filing import Captioned

ABSENT = "-"
MOST_RESULTS_ACROSS = 5  # of a printed page


def in_parts(caption: str, table: Table, note: str = "") -> list[Captioned]:
    """The table in parts that fit the page, each with the first column."""
    parts = []
    results = max(len(table.headers) - 1, 1)
    across = math.ceil(results / math.ceil(results / MOST_RESULTS_ACROSS))  # six go as three and three
    for start in range(1, len(table.headers), across):
        columns = slice(start, start + across)
        headers, *rows = ([row[0], *row[columns]] for row in (table.headers, *table.rows))
        part = Table(headers, rows, table.align[0] + table.align[columns], table.totals)
        parts.append(Captioned(caption if start == 1 else f"{caption} (continued)", part, note))
    return parts


def cost_rows(results: Sequence[ResultRecord], capital: bool) -> list[list[str]]:
    """A row for each category of capital, or of annual cost, and last the total."""
    lines = [(each.label, each.total) for each in categories(results) if (each.group == "capital") == capital]
    if capital:
        lines.append(("Total capital", "capital_usd"))
    else:
        lines += [("Capital recovery", "capital_recovery_usd_per_yr"), ("Total annual cost", "annual_cost_usd_per_yr")]
    return [
        [label, *(figure(each.values[name].value, "$") if name in each.values else ABSENT for each in results)]
        for label, name in lines
    ]
