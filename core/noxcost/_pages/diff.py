"""Why two methodologies disagree."""

from collections.abc import Sequence
from typing import Any

from noxcost._costing.compare import Comparison
from noxcost._costing.diff import Change, Difference, Side
from noxcost._engine.numbers import plain_unit
from noxcost._pages import results as shared
from noxcost._pages.compare import common_basis, increments
from noxcost._standard.totals import SUMMARY_LABELS
from noxcost.document import (
    Captioned,
    Cell,
    Equation,
    InReport,
    Page,
    Paragraph,
    Part,
    Section,
    Table,
    joined,
    named,
)
from noxcost.summaries import name_of


def page(difference: Difference) -> Page:
    a, b, common = difference.a, difference.b, difference.comparison
    results = list({result.methodology: result for result in (a, b)}.values())
    about_basis = list(common_basis(common))
    if difference.as_published:
        changed = [each for each in shared.other_inputs(common.results) if each not in shared.other_inputs(results)]
        about_basis[:1] = [
            "A and B are as published, each with its own defaults. The steps between them are on the common basis.",
            *("On the common basis: " + each for each in changed),
        ]
    side_by_side = Comparison(results=tuple(results), not_applicable=(), basis={}, off_basis={}, as_published=True)
    answer: list[Part] = [
        Paragraph("A is " + name_of(a, results) + ". B is " + name_of(b, results) + "."),
        InReport(lambda: shared.headline(results, common.off_basis)),
        shared.caveats(results),
    ]
    first = [Section("", answer, "answer"), shared.basis(results, common.off_basis, about_basis), shared.notes(results)]
    parts: list[Part] = [
        shared.lead(results),
        Section("Result", first, "result"),
        Section("Why the methods differ", [_bridge(difference)], "bridge"),
        InReport(lambda: [shared.breakdown(results, common.off_basis), increments(side_by_side)]),
        Section("What differs", _in_detail(difference), "details", is_appendix=True),
    ]
    return Page(f"{shared.unit_name(a)}: why two cost estimates differ", parts)


def rows(difference: Difference) -> list[dict[str, Any]]:
    bridge, a, b = difference.bridge, difference.a, difference.b
    steps = [("step", step.label, step.delta, " ".join(step.equations)) for step in bridge.steps]
    listed = [
        ("start", f"{a.methodology}, {a.dollar_year} dollars", bridge.start, ""),
        *steps,
        ("end", f"{b.methodology}, {b.dollar_year} dollars", bridge.end, ""),
    ]
    columns = ("kind", "label", bridge.metric, "equations")
    return [dict(zip(columns, row, strict=True)) | shared.stand_in_field([a, b]) for row in listed]


def _bridge(difference: Difference) -> Captioned:
    a, b, bridge = difference.a, difference.b, difference.bridge
    label, unit = SUMMARY_LABELS[bridge.metric]
    labels = {change.name: change.label for change in difference.equations}

    def amount(value: float, signed: bool = False) -> Cell:
        return Cell(f"{value:{'+' * signed},.{2 if unit == '$/ton' else 0}f}", value, unit, bridge.metric)

    listed = [
        ["A: " + name_of(a, [b]) + f", in {a.dollar_year} dollars", amount(bridge.start), ""],
        *(
            [step.label, amount(step.delta, True), joined("; ", (named(name, labels[name]) for name in step.equations))]
            for step in bridge.steps
        ),
        ["B: " + name_of(b, [a]) + f", in {b.dollar_year} dollars", amount(bridge.end), ""],
    ]
    table = Table(("Step", unit, "Changed equations behind it"), listed, "lrl", [0, len(listed) - 1])
    note = f"Cost lines are compared on the common basis, in {difference.comparison.results[0].dollar_year} dollars."
    return Captioned(f"{label}, step by step", table, note)


def _in_detail(difference: Difference) -> list[Part]:
    """Each equation, default and rule that differs."""
    common = difference.comparison.results

    def equations(changes: Sequence[Change]) -> list[Equation]:
        return [
            Equation(result, change.name, f"{change.label}, by {letter}")
            for change in changes
            for letter, side, result in (("A", change.a, common[0]), ("B", change.b, common[-1]))
            if side
        ]

    def default(side: Side) -> str:
        return f"{side.formula} {plain_unit(side.unit)}".rstrip()

    def rule(side: Side) -> str:
        return f"{side.value.capitalize()} if {side.formula} [{side.source}]"

    replaced = "" if difference.as_published else "The common basis replaces some of these, and so hides their effect."
    tables = []
    for caption, changes, text, note in (
        ("Defaults that differ", difference.defaults, default, replaced),
        ("Rules that differ", difference.rules, rule, ""),
    ):
        listed = [[named(c.name, c.label), *(text(side) if side else "none" for side in (c.a, c.b))] for c in changes]
        tables += [Captioned(caption, Table(("", "A", "B"), listed, "lll"), note)] if listed else []
    return [
        Paragraph(
            f"Values are on the common basis, in {common[0].dollar_year} dollars. "
            f"{len(difference.same)} other equations are the same in both."
        ),
        Section("Equations and inputs that differ", equations([c for c in difference.equations if c.a and c.b])),
        Section("Lines that only one has", equations([c for c in difference.equations if not (c.a and c.b)])),
        Section("Other differences", tables),
    ]
