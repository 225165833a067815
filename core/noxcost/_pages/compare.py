"""Methodologies side by side."""

from collections.abc import Iterator
from typing import Any

from noxcost._costing.compare import Comparison
from noxcost._costing.result import ResultRecord
from noxcost._engine.names import labeled
from noxcost._engine.numbers import show
from noxcost._pages import results as shared
from noxcost.document import Captioned, Cell, Items, Page, Paragraph, Part, Section, Table, joined, named, rounded
from noxcost.summaries import DOMINATED, name_of


def page(comparison: Comparison) -> Page:
    results, off_basis = comparison.results, comparison.off_basis
    headline = Section("", [*shared.headline(results, off_basis), *_out_of_range(comparison)], "headline")
    opening = Section("", [headline, shared.caveats(results)], "answer")
    excluded = Items([named(method) + ": " + reason for method, reason in comparison.not_applicable])
    first = [opening, shared.basis(results, off_basis, common_basis(comparison)), shared.notes(results)]
    parts: list[Part] = [
        shared.lead(results),
        Section("Result", [*first, Section("Methods that do not apply", [excluded], "excluded")], "result"),
        shared.breakdown(results, off_basis),
        Section("Why the methods differ", list(map(Paragraph, _spreads(comparison))), "spreads"),
        increments(comparison),
    ]
    return Page(f"{shared.unit_name(results[0])}: cost of NOx control", parts)


def _out_of_range(comparison: Comparison) -> list[Paragraph]:
    """A reader would expect these methods in the table, since they are for this kind of unit."""
    names = [named(each.methodology) for each in comparison.not_applicable if each.reason.code == "out_of_range"]
    text = "Not costed, since the case is outside the document's range: " + joined("; ", names) + "."
    return [Paragraph(text)] if names else []


def rows(comparison: Comparison) -> list[dict[str, Any]]:
    name = comparison.results[0].unit.get("name", "")
    basis = [
        f"{scope}.{key}={show(value)}" if key else f"{scope}={show(value)}"
        for scope, entry in comparison.basis.items()
        for key, value in (entry.items() if isinstance(entry, dict) else [("", entry)])
    ]
    return [
        *(
            _summary_row(result)
            | {"off_basis": " ".join(comparison.off_basis.get(result.methodology, ()))}
            | {"basis": " ".join([next(common_basis(comparison)), ", ".join(basis)]).rstrip()}
            | {c.total: result.costs[c.name] for c in result.model.categories if c.name in result.costs}
            for result in comparison.results
        ),
        *(
            {"name": name, "methodology": each.methodology, "status": "skipped", "reason": each.reason}
            for each in comparison.not_applicable
        ),
    ]


def _summary_row(result: ResultRecord) -> dict[str, Any]:
    warnings = [finding.message for finding in result.findings if finding.severity == "warning"]
    return {
        "name": result.unit.get("name", ""),
        "methodology": result.methodology,
        "technology": result.model.technology,
        "status": "warning" if warnings else "ok",
        "dollar_year": result.dollar_year,
        **result.summary,
        "reason": " ".join(warnings),
    }


def common_basis(comparison: Comparison) -> Iterator[str]:
    """What the methods share, and then where the user moved one off it."""
    if comparison.as_published:
        yield "As published: each method keeps its own defaults, prices and dollar-year."
    else:
        but = ", but for those marked *" if comparison.off_basis else ""
        yield f"The methods share a dollar-year, an interest rate and all prices except that of catalyst{but}."
    for result in comparison.results:
        if keys := comparison.off_basis.get(result.methodology):
            listed = labeled(joined("; ", map(named, keys)), [result.model])
            yield "* " + name_of(result, comparison.results) + " is off the common basis in: " + listed + "."


def _spreads(comparison: Comparison) -> Iterator[str]:
    for _, year, *ends in comparison.spreads:
        cheap, dear = (end.cost_usd_per_ton for end in ends)
        low, high = (
            f"${rounded(end.cost_usd_per_ton, '$')}/ton (" + name_of(end, comparison.results) + ")" for end in ends
        )
        ratio = f", which is {100 * (dear / cheap - 1):.0f} % higher" if cheap > 0 else ""
        yield (
            f"In {year} dollars, the estimates for {ends[0].model.technology_label} run from "
            + low
            + " to "
            + high
            + f"{ratio}."
        )


def increments(comparison: Comparison) -> Section:
    by_id = {result.methodology: result for result in comparison.results}
    listed = []
    for step in comparison.incremental:
        ends, usd_per_ton = (by_id[step.from_id], by_id[step.to_id]), step.cost_usd_per_ton
        text = "first is dominated" if comparison.is_dominated(step) else rounded(usd_per_ton, "$/ton")
        cost = Cell(text, usd_per_ton, "$/ton", "incremental_usd_per_ton", owner=f"{step.from_id}/{step.to_id}")
        listed.append([*(name_of(end, comparison.results) for end in ends), cost, str(ends[1].dollar_year)])
    table = Table(("From", "To", "Incremental $/ton", "Dollar-year"), listed, "llrr")
    note = DOMINATED if any(map(comparison.is_dominated, comparison.incremental)) else ""
    parts = [Captioned("Cost of each further ton", table, note)] if listed else []
    return Section("Cost against tons removed", parts, "increments")
