"""The methods side by side."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from noxcost import Comparison, ResultRecord
from noxcost.toolkit import Heading, Items, categories, figure, plain_unit
from noxcost_tools._formats.report import opening
from noxcost_tools._library.estimates.wording import in_dollars, name_of, off_basis
from noxcost_tools._library.filing import Callout, Part
from noxcost_tools._web.results.tables import ABSENT, Cell, FigureTable, Row, cell
from noxcost_tools._web.wording import scope_names, spoken

_ANNUAL_PARTS = ("capital_recovery_usd_per_yr", "fixed_om_usd_per_yr", "variable_om_usd_per_yr")


class Bar(NamedTuple):
    """A method's cost per ton. Each piece is (its style, where it starts, its width), in % of the chart."""

    label: str
    cost: Cell
    pieces: Sequence[tuple[str, float, float]]


def view(comparison: Comparison, scenario: Mapping[str, Any]) -> dict[str, Any]:
    results = comparison.results
    rows = [
        Row(_label(result, results), [cell(result, name) for name in opening.HEADLINE], remark=_target(result))
        for result in results
    ]
    published = ["Each method keeps its own defaults and prices."] if comparison.as_published else []
    note = " ".join([*published, *off_basis(comparison), "Select any figure to see its formula and source."])
    return {
        "headline": FigureTable(
            f"Cost by method, {in_dollars(results)}", ["Method", *opening.HEADLINE.values()], rows, note
        ),
        "bars": _bars(results),
        "spreads": comparison.spreads,
        "caveats": [*_unused(results, scenario), *_caveats(results)],
        "details": [
            _costs(results, capital=True),
            _costs(results, capital=False),
            *_increments(comparison),
            _basis(results),
        ],
        "closing": [Items(opening.other_inputs(results)), *opening.notes(results), *_not_applicable(comparison)],
    }


def _unused(results: Sequence[ResultRecord], scenario: Mapping[str, Any]) -> list[Part]:
    """The technologies and methods that have entries, but no result."""
    reached = {scope for result in results for scope in result.model.scopes}
    lines = [
        f'Your entries for "{name}" reach no result. Tick a method for them under "Methods", or see below why it '
        "does not apply."
        for scope, name in scope_names().items()
        if scenario.get(scope) and scope not in reached
    ]
    return [Callout("Given, but not used", lines)] if lines else []


def _caveats(results: Sequence[ResultRecord]) -> list[Part]:
    """The warnings, what was assumed, and the remarks."""
    warnings = opening.warnings(results)
    parts = opening.beside_the_headline(results)
    return [warnings, *parts] if isinstance(warnings, Callout) else parts


def _label(result: ResultRecord, among: Sequence[ResultRecord]) -> str:
    return name_of(result, among, with_technology=True)


def _target(result: ResultRecord) -> str:
    removal, outlet = (result.inputs.get(key) for key in ("removal_pct", "nox_out_lb_per_mmbtu"))
    return f"{removal.value:.3g} % removal, to {outlet.value:.3g} lb/MMBtu" if removal and outlet else ""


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
        bars.append(Bar(_label(result, results), cell(result, "cost_usd_per_ton"), pieces))
    return bars


def _across(results: Sequence[ResultRecord], label: str, name: str, is_total: bool = False) -> Row:
    return Row(label, [cell(result, name) for result in results], is_total)


def _headers(first: str, results: Sequence[ResultRecord]) -> list[str]:
    return [first, *(name_of(result, results) for result in results)]


def _costs(results: Sequence[ResultRecord], capital: bool) -> FigureTable:
    rows = [_across(results, c.label, c.total) for c in categories(results) if (c.group == "capital") == capital]
    if capital:
        rows.append(_across(results, "Total capital", "capital_usd", is_total=True))
        return FigureTable("Capital, $", _headers("Category", results), rows)
    rows.append(_across(results, "Capital recovery", "capital_recovery_usd_per_yr"))
    rows.append(_across(results, "Total annual cost", "annual_cost_usd_per_yr", is_total=True))
    note = f"A dash ({ABSENT}) means that the method has no such line, not that the cost is zero."
    return FigureTable("Annual cost, $/yr", _headers("Category", results), rows, note)


def _basis(results: Sequence[ResultRecord]) -> FigureTable:
    rows = []
    for name in opening.BASIS:
        if used := next(filter(None, (each.inputs.get(name) or each.values.get(name) for each in results)), None):
            rows.append(_across(results, ", ".join(filter(None, (used.label, plain_unit(used.unit)))), name))
    return FigureTable("Basis", _headers("Quantity", results), rows)


def increment_id(from_id: str, to_id: str) -> str:
    return f"{from_id}/{to_id}"


def _increments(comparison: Comparison) -> list[FigureTable]:
    names = {result.methodology: name_of(result, comparison.results) for result in comparison.results}
    rows = []
    for step in comparison.incremental:
        cost = "dominated" if comparison.is_dominated(step) else figure(step.cost_usd_per_ton, "$")
        cells = [Cell(cost, increment_id(step.from_id, step.to_id), "incremental_usd_per_ton")]
        rows.append(Row(f"From {names[step.from_id]} to {names[step.to_id]}", cells))
    note = ""
    if any(map(comparison.is_dominated, comparison.incremental)):
        note = "Dominated: the first removes less than the second, and costs more."
    return [FigureTable("Cost of each further ton", ("Step", "$/ton"), rows, note)] if rows else []


def _not_applicable(comparison: Comparison) -> list[Part]:
    names = scope_names()
    reasons = [f"{names[method]}: {spoken(reason)}" for method, reason in comparison.not_applicable]
    return [Heading("Methods that do not apply"), Items(reasons)] if reasons else []
