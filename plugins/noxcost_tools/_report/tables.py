"""The tables that the report has and the terminal's pages do not."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from noxcost import Difference, ResultRecord
from noxcost.toolkit import Table, dated, figure, plain_unit, show
from noxcost_tools._report.wording import mixes_years

MOST_METHODS_ACROSS = 5  # of a printed page
_BASIS = (
    "dollar_year",
    "nox_lb_per_mmbtu",
    "nox_out_lb_per_mmbtu",
    "removal_pct",
    "capacity_factor_pct",
    "interest_rate_pct",
    "life_years",
    "capital_recovery_factor",
    "escalation_factor",
)
_ORIGINS = {"given": "Given", "default": "Defaults", "derived": "Derived from other inputs"}


class InputRow(NamedTuple):
    name: str
    label: str
    value: str
    unit: str


Sources = dict[tuple[str, str], list[str]]  # a source and its basis: the methods that take the value from it


class Inputs(NamedTuple):
    origins: Mapping[str, Mapping[InputRow, Sources]]
    method_count: int


class Answer(NamedTuple):
    """The headline figures of each result. `marked` are the methods that are off the common basis."""

    results: Sequence[ResultRecord]
    marked: Collection[str]
    name_year: bool


def basis(results: Sequence[ResultRecord], marked: Collection[str]) -> Table:
    """The few figures on which a comparison of estimates turns."""
    rows = []
    for name in _BASIS:
        values = [result.inputs.get(name) or result.values.get(name) for result in results]
        if first := next(filter(None, values), None):
            label = ", ".join(filter(None, (first.label, plain_unit(first.unit))))
            rows.append([label, *(figure(value.value, value.unit) if value else "-" for value in values)])
    headers = [result.methodology + "*" * (result.methodology in marked) for result in results]
    return Table(["", *headers], rows, "l" + "r" * len(results))


def split(table: Table) -> Iterator[Table]:
    """A table with a column for each method, in parts that fit the page."""
    for start in range(1, len(table.headers), MOST_METHODS_ACROSS):
        part = slice(start, start + MOST_METHODS_ACROSS)
        headers, *rows = ([row[0], *row[part]] for row in (table.headers, *table.rows))
        yield Table(headers, rows, table.align[0] + table.align[part], table.totals)


def inputs(results: Sequence[ResultRecord]) -> Inputs:
    origins: dict[str, dict[InputRow, Sources]] = {origin: {} for origin in _ORIGINS}
    for name in dict.fromkeys(name for result in results for name in result.inputs):
        for result in results:
            if value := result.inputs.get(name):
                unit = plain_unit(dated(value.unit, result.dollar_year if mixes_years(results) else None))
                row = InputRow(name, value.label, show(value.value, 10 if value.origin == "given" else 6), unit)
                source = ("The case", "") if value.origin == "given" else (value.source, value.basis)
                origins[value.origin].setdefault(row, {}).setdefault(source, []).append(result.methodology)
    return Inputs({_ORIGINS[origin]: rows for origin, rows in origins.items() if rows}, len(results))


def unmatched_lines(difference: Difference, dollar_year: int | None) -> Table:
    rows = []
    for change in sorted(difference.equations, key=lambda change: change.a is None):
        if (side := change.a or change.b) and not (change.a and change.b):
            line = f"{'A' if change.a else 'B'}: {change.label} ({change.name})"
            rows.append([line, figure(side.value, side.unit), plain_unit(dated(side.unit, dollar_year))])
    return Table(("Line", "Value", "Unit"), rows, "lrl")
