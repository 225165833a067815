"""Why methods differ: the bridges between their figures, and the equations, defaults and rules behind them."""

from typing import Any

from noxcost import Comparison, Difference, InputError, diff
from noxcost.toolkit import SUMMARY_LABELS, Heading, Paragraph, Table, dated, figure, plain_unit
from noxcost_tools._formats.report.blocks import MinorHeading, ReportPart
from noxcost_tools._formats.report.equations import Writer
from noxcost_tools._library.estimates import charts
from noxcost_tools._library.estimates.wording import mixes_years, names_of, step_labels
from noxcost_tools._library.filing import Captioned, Part, in_words, key_label


def within(comparison: Comparison) -> list[Part]:
    """From the cheapest estimate of each technology to the dearest; failing that, from one technology to the next."""
    by_id, names = {result.methodology: result for result in comparison.results}, names_of(comparison.results)
    parts: list[Part] = []
    for _, year, low, high in comparison.spreads:
        cheap, dear = low.cost_usd_per_ton, high.cost_usd_per_ton
        ratio = f", which is {100 * (dear / cheap - 1):.0f} % higher" if cheap > 0 else ""
        spread = f"{cheap:,.0f} $/ton ({names[low.methodology]}) to {dear:,.0f} ({names[high.methodology]}){ratio}"
        parts.append(Paragraph(f"In {year} dollars, the estimates for {low.model.technology_label} run from {spread}."))
    pairs = [(spread.low, spread.high, "cost_usd_per_ton") for spread in comparison.spreads]
    pairs = pairs or [(by_id[a], by_id[b], "annual_cost_usd_per_yr") for a, b, _ in comparison.incremental[:1]]
    for a, b, metric in pairs:
        options: dict[str, Any] = {"as_published": comparison.as_published, "allow_out_of_range": a.allow_out_of_range}
        try:
            difference = diff(a.model, b.model, a.unit, a.scenario, metric=metric, **options)
        except InputError as error:
            reason = in_words(error.in_one_line(), [a.model, b.model])
            parts.append(
                Paragraph(f"There is no bridge from {names[a.methodology]} to {names[b.methodology]}: {reason}")
            )
            continue
        if difference.comparison.results[0].dollar_year == a.dollar_year:
            parts.append(charts.waterfall(difference))
    return parts


def steps(difference: Difference) -> list[Part]:
    """The bridge as a table."""
    a, b, bridge = difference.a, difference.b, difference.bridge
    models, names = [a.model, b.model], names_of([a, b])
    label, unit = SUMMARY_LABELS[bridge.metric]
    digits = 2 if bridge.metric == "cost_usd_per_ton" else 0
    rows = [[f"A: {names[a.methodology]}, in {a.dollar_year} dollars", f"{bridge.start:,.{digits}f}", ""]]
    for step, step_label in zip(bridge.steps, step_labels(difference), strict=True):
        behind = dict.fromkeys(key_label(name, models) for name in step.equations)
        rows.append([step_label, f"{step.delta:+,.{digits}f}", "; ".join(behind)])
    rows.append([f"B: {names[b.methodology]}, in {b.dollar_year} dollars", f"{bridge.end:,.{digits}f}", ""])
    table = Table(("Step", unit, "Changed equations behind it"), rows, "lrl", [0, len(rows) - 1])
    year = difference.comparison.results[0].dollar_year
    note = (
        f"Cost lines are compared on the common basis, in {year} dollars. Appendix A sets the equations side by side."
    )
    return [Captioned(f"{label}, step by step", table, note)]


def in_detail(difference: Difference) -> list[ReportPart]:
    """For the appendix: each equation, default and rule that differs."""
    common, names = difference.comparison.results, names_of([difference.a, difference.b])
    name_year = mixes_years([difference.a, difference.b, *common])
    a, b = (Writer(result, use_symbols=False, name_year=name_year) for result in (common[0], common[-1]))
    parts: list[ReportPart] = [
        Paragraph(
            f"A is {names[difference.a.methodology]}. B is {names[difference.b.methodology]}. Values are on the common "
            f"basis, in {common[0].dollar_year} dollars. {len(difference.same)} other equations are the same in both."
        )
    ]
    if in_both := [change for change in difference.equations if change.a and change.b]:
        parts.append(Heading("Equations and inputs that differ"))
    for change in in_both:
        # The errata of a method are those of the results at the ends of the bridge, and are cited there.
        sides = (writer.equation(change.name)._replace(label=x, errata=()) for x, writer in (("A", a), ("B", b)))
        parts += [MinorHeading(change.label), *sides]
    replaced = "" if difference.as_published else "The common basis replaces some of these, and so hides their effect."
    tables = [
        Captioned("Lines that only one has", _unmatched_lines(difference, a.year)),
        Captioned("Defaults that differ", _defaults(difference), replaced),
        Captioned("Rules that differ", _rules(difference)),
    ]
    if filled := [each for each in tables if each.table.rows]:
        parts += [Heading("Other differences"), *filled]
    return parts


def _unmatched_lines(difference: Difference, dollar_year: int | None) -> Table:
    rows = []
    for change in sorted(difference.equations, key=lambda change: change.a is None):
        if (side := change.a or change.b) and not (change.a and change.b):
            line = f"{'A' if change.a else 'B'}: {change.label} ({change.name})"
            rows.append([line, figure(side.value, side.unit), plain_unit(dated(side.unit, dollar_year))])
    return Table(("Line", "Value", "Unit"), rows, "lrl")


def _defaults(difference: Difference) -> Table:
    rows = [
        [
            f"{change.label} ({change.name})",
            *(f"{side.formula} {plain_unit(side.unit)}".rstrip() if side else "none" for side in (change.a, change.b)),
        ]
        for change in difference.defaults
    ]
    return Table(("Input", "A", "B"), rows, "lll")


def _rules(difference: Difference) -> Table:
    rows = [
        [
            change.label,
            *(
                f"{side.value.capitalize()} if {side.formula} [{side.source}]" if side else "none"
                for side in (change.a, change.b)
            ),
        ]
        for change in difference.rules
    ]
    return Table(("Rule", "A", "B"), rows, "lll")
