"""What the report of a result, a comparison, a difference or a sensitivity says, and in what order."""

from collections.abc import Sequence

import tomli_w

from noxcost import Comparison, Difference, ResultRecord
from noxcost.toolkit import Heading, Items, Paragraph, Table, figure, omissions
from noxcost_tools._formats.report import differences, opening, sensitivity, tables
from noxcost_tools._library.estimates import charts
from noxcost_tools._library.estimates.wording import (
    in_dollars,
    name_of,
    names_of,
    off_basis,
    on_quotes,
    title_of,
    unit_name,
)
from noxcost_tools._library.evidence.filing import evidence_section
from noxcost_tools._library.filing import Captioned, Filing, Part, Section, in_words, installed_models, method_names


def of_result(result: ResultRecord) -> Filing:
    results = [result]
    sections = [
        Section("Result", _estimate(result)),
        Section("Cost breakdown", _breakdown(results)),
        Section("Sensitivity", sensitivity.of_result(result)),
        evidence_section(results),
    ]
    return _filing(title_of(result), sections, results)


def of_comparison(comparison: Comparison) -> Filing:
    results = comparison.results
    first = [*opening.answer(results, comparison.off_basis), opening.warnings(results)]
    if len(results) > 1:
        first.append(charts.headline(comparison))
    first += [*opening.basis(results, comparison.off_basis), *_common_basis(comparison)]
    sections = [
        Section("Result", [*first, *opening.notes(results), *_not_applicable(comparison)]),
        Section("Cost breakdown", _breakdown(results)),
        Section("Why the methods differ", differences.within(comparison)),
        Section("Cost against tons removed", _further_tons(comparison)),
        evidence_section(results),
    ]
    return _filing(title_of(comparison), sections, results)


def of_difference(difference: Difference) -> Filing:
    results = list({result.methodology: result for result in (difference.a, difference.b)}.values())
    common = difference.comparison
    first = [*opening.answer(results, common.off_basis), opening.warnings(results), charts.waterfall(difference)]
    first += opening.basis(results, common.off_basis)
    if difference.as_published:
        note = "A and B are as published, each with its own defaults. The steps between them are on the common basis"
        changed = [each for each in opening.other_inputs(common.results) if each not in opening.other_inputs(results)]
        first += [Paragraph(f"{note}, which has:"), Items(changed)] if changed else [Paragraph(f"{note}.")]
        first += [Paragraph(f"* {sentence}") for sentence in off_basis(common)]
    else:
        first += _common_basis(common)
    side_by_side = Comparison(results=tuple(results), not_applicable=(), basis={}, off_basis={}, as_published=True)
    sections = [
        Section("Result", [*first, *opening.notes(results)]),
        Section("Why the methods differ", differences.steps(difference)),
        Section("Cost breakdown", _breakdown(results)),
        Section("Cost against tons removed", _further_tons(side_by_side)),
    ]
    return _filing(title_of(difference), sections, results)


def of_sensitivity(answer: sensitivity.Sensitivity) -> Filing:
    results = [answer.cases[0].base]
    sections = [
        Section("Sensitivity", sensitivity.parts(answer)),
        Section("The estimate", _estimate(results[0])),
    ]
    return _filing(f"{unit_name(results[0])}: sensitivity of the estimate", sections, results)


def _filing(title: str, sections: Sequence[Section], results: Sequence[ResultRecord]) -> Filing:
    case = tomli_w.dumps({"unit": dict(results[0].unit), "scenario": dict(results[0].scenario)})
    names = names_of(results)
    return Filing(title, opening.lead(results), sections, {names[each.methodology]: each for each in results}, case)


def _estimate(result: ResultRecord) -> list[Part]:
    results = [result]
    return [*opening.answer(results), opening.warnings(results), *opening.basis(results), *opening.notes(results)]


def _common_basis(comparison: Comparison) -> list[Part]:
    if comparison.as_published:
        return [Paragraph("As published: each method keeps its own defaults, prices and dollar-year.")]
    common = "The methods share a dollar-year, an interest rate and all prices but that of catalyst."
    return [Paragraph(common), *(Paragraph(f"* {sentence}") for sentence in off_basis(comparison))]


def _not_applicable(comparison: Comparison) -> list[Part]:
    if not comparison.not_applicable:
        return []
    models = [*installed_models(), *(result.model for result in comparison.results)]
    names = method_names(models)
    items = [f"{names.get(method, method)}: {in_words(reason, models)}" for method, reason in comparison.not_applicable]
    return [Heading("Methods that do not apply"), Items(items)]


def _breakdown(results: Sequence[ResultRecord]) -> list[Part]:
    headers = ["Category", *(name_of(result, results) for result in results)]
    parts: list[Part] = []
    for caption, capital in (("Capital", True), ("Annual cost", False)):
        rows = tables.cost_rows(results, capital)
        table = Table(headers, rows, "l" + "r" * len(results), [len(rows) - 1])
        has_gaps = any(tables.ABSENT in row for row in rows)
        note = "A dash means that the method has no such line, not that the cost is zero." if has_gaps else ""
        note = f"{on_quotes(results)} {note}".strip() if capital else note
        parts += [
            charts.breakdown(results, capital),
            *tables.in_parts(f"{caption}, {in_dollars(results)}", table, note),
        ]
    names = names_of(results)
    if lacking := [
        f"{names[each]} has no line for: {', '.join(labels)}." for each, labels in omissions(results).items()
    ]:
        parts += [Heading("What a method leaves out"), Items(lacking)]
    return parts


def _further_tons(comparison: Comparison) -> list[Part]:
    if len({f"{result.nox_removed_tons_per_yr:.6g}" for result in comparison.results}) == 1:
        return []  # all remove the same
    names = names_of(comparison.results)
    years = {result.methodology: result.dollar_year for result in comparison.results}
    rows, note = [], ""
    for step in comparison.incremental:
        cost = figure(step.cost_usd_per_ton, "$")
        if comparison.is_dominated(step):
            cost, note = "first is dominated", "An option is dominated if another removes more for less."
        rows.append([names[step.from_id], names[step.to_id], cost, str(years[step.to_id])])
    parts: list[Part] = [charts.cost_against_tons(comparison)]
    if rows:
        table = Table(("From", "To", "Incremental $/ton", "Dollar-year"), rows, "llrr")
        parts.append(Captioned("Cost of each further ton", table, note))
    return parts
