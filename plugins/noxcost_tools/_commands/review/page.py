"""A review as a page, which a reviewer can send as a memo."""

from collections.abc import Callable, Iterable

from noxcost.document import ABSENT, Callout, Captioned, Chart, Figures, InReport, Part, Section
from noxcost.summaries import in_sentence, name_of, stated, unit_title
from noxcost.toolkit import SUMMARY_LABELS, Items, Page, Paragraph, Table, plain_unit
from noxcost_tools._commands.review import findings, labels, wording
from noxcost_tools._commands.review.findings import Findings
from noxcost_tools._commands.review.placing import LINE, Row
from noxcost_tools._commands.review.theirs import terms_of

THEIRS, OURS = "Submitted", "Reviewer's"
THEIR_END, OUR_END = "Submitted, from its lines", "Reviewer's estimate"
STEPS = "Cost per ton, from the reviewer's estimate to the submitted one"
HOW = (
    "Each step is the submitted figure less the reviewer's. Capital is taken at the submitted rate of recovery, and "
    "the terms of recovery on the reviewer's capital; these and the annual costs are divided by the submitted tons. "
    "The last step is the effect of the tons on the reviewer's annual cost. The steps add up, but for rounding."
)


def page(found: Findings, charts: Callable[[], Iterable[Chart]]) -> Page:
    ours = found.result
    name, control = ours.unit.get("name"), in_sentence(ours.model.technology_label)
    subject = "the cost estimate" + f" for {control}" * (ours.technology != "other")
    lead = "The submitted cost table is checked, and compared with the reviewer's own estimate ("
    summary: list[Part] = [
        InReport(lambda: [_headline(found)]),
        Paragraph(findings.verdict(found)),
        Paragraph(findings.largest_steps(found)),
        *(Paragraph(text) for text in [findings.counterparts(found)] if text),
        Callout("What does not add up", findings.slip_sentences(found)),
        *([] if found.slips else [Paragraph(findings.no_slips(found))]),
        Callout("What was assumed", findings.warnings(found)),
        Captioned("The two estimates", _summaries(found)),
    ]
    guessed = "Each row is classed by its label and place" + (
        "." if all(row.guessed for row in found.table.rows) else ", but for those marked *, which the reviewer classed."
    )
    parts: list[Part] = [
        Paragraph(lead + name_of(ours) + f"). Costs are in {ours.dollar_year} dollars."),
        Section("Summary", summary),
        Section("Where the estimates differ", [Captioned(STEPS, _steps(found), HOW), InReport(charts)]),
        Section("How the table was read", [Captioned("The submitted rows", _rows(found), guessed)]),
        Section("Notes", [Items(findings.notes(found))]),
        Section("Basis of the reviewer's estimate", _basis(found)),
    ]
    return Page(f"{unit_title(name)}: review of {subject}" if name else f"Review of {subject}", parts)


def _headline(found: Findings) -> Figures:
    claimed, ours = found.table.terms.get(labels.PER_TON), found.result.cost_usd_per_ton
    figures = [("Submitted, as stated", wording.per_ton(claimed.amount.value))] if claimed else []
    figures += [(THEIR_END, wording.per_ton(found.cost_usd_per_ton)), (OUR_END, wording.per_ton(ours))]
    return Figures([*figures, ("Difference", wording.per_ton(round(found.cost_usd_per_ton) - round(ours), True))])


def _summaries(found: Findings) -> Table:
    theirs, ours = found.table, found.result
    sides = theirs.summary(ours), ours.summary
    rows = [
        [label, *(ABSENT if (value := side[key]) is None else wording.number(value, unit) for side in sides), unit]
        for key, (label, unit) in SUMMARY_LABELS.items()
        if any(side[key] is not None for side in sides)
    ]
    terms = zip((theirs.interest_rate_pct, theirs.life_years), terms_of(ours), strict=False)
    for (label, unit), pair in zip((("Interest rate", "%"), ("Life", "yr")), terms, strict=True):
        if pair != (None, None):
            rows.insert(-4, [label, *(ABSENT if value is None else f"{value:g}" for value in pair), unit])
    return Table(("Quantity", THEIR_END, OURS, "Unit"), rows, "lrrl", [len(rows) - 1])


def _steps(found: Findings) -> Table:
    rows = [[OUR_END, "", "", wording.per_ton(found.result.cost_usd_per_ton)]]
    for step in found.steps:
        figures = [wording.number(value, step.unit) if value else ABSENT for value in (step.theirs, step.ours)]
        rows.append(
            [f"{step.label}, {plain_unit(step.unit) or 'as a factor'}", *figures, wording.per_ton(step.delta, True)]
        )
    rows.append([THEIR_END, "", "", wording.per_ton(found.cost_usd_per_ton)])
    return Table(("Step", THEIRS, OURS, "$/ton"), rows, "lrrr", [0, len(rows) - 1])


def _rows(found: Findings) -> Table:
    theirs = found.table

    def amount(row: Row) -> str:
        if row.side:
            return wording.number(row.value, "$") if row.amount.last_digit else ABSENT
        digits = f"{row.value:.0f}" if row.kind == labels.YEAR else f"{row.value:,.10g}"
        return digits + " %" * (row.amount.sign == "%")

    def kind(row: Row) -> str:
        words = (
            f"{row.side.capitalize()}: {in_sentence(theirs.categories[row.category].label)}" if row.kind == LINE else ""
        )
        return (words or labels.KINDS[row.kind]) + " *" * (not row.guessed)

    rows = [[str(row.entry.row), row.item, kind(row), amount(row)] for row in theirs.rows]
    totals = [place for place, row in enumerate(theirs.rows) if row.kind == labels.SUBTOTAL]
    return Table(("Row", "Item", "Read as", "Amount"), rows, "lllr", totals)


def _basis(found: Findings) -> list[Part]:
    ours = found.result
    given = [
        [used.label, stated(ours.model, key, used.value, used.unit, 10)]
        for key, used in ours.inputs.items()
        if used.origin == "given" and key != "name"
    ]
    source = f"Other inputs follow from these, or take the method's defaults. Source: {ours.model.document.citation}"
    source = source.rstrip(".") + "."
    return [
        Captioned("Inputs given", Table(("Input", "Value"), given, "lr"), source),
        Items(findings.our_caveats(ours)),
    ]
