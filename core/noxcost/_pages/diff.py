"""Why two methodologies disagree."""

from collections.abc import Iterator, Sequence
from typing import Any

from noxcost._costing.diff import Change, Difference, Side
from noxcost._pages.compare import basis_items
from noxcost._pages.wording import findings, plain_unit, unit_name, with_unit
from noxcost._standard.totals import SUMMARY_LABELS
from noxcost.document import Block, Heading, Items, Lines, Page, Paragraph, Table, section


def page(difference: Difference) -> Page:
    a, b, bridge = difference.a, difference.b, difference.bridge
    label, unit = SUMMARY_LABELS[bridge.metric]
    year = difference.comparison.results[0].dollar_year
    both = [change for change in difference.equations if change.a and change.b]
    one = [change for change in difference.equations if not (change.a and change.b)]
    replaced = "" if difference.as_published else " (--as-published shows their full effect)"
    blocks: list[Block] = [
        Paragraph(f"A is {a.methodology}, {a.model.title}. B is {b.methodology}, {b.model.title}."),
        Heading(f"{label} from A to B, {unit}"),
        _bridge(difference),
        Paragraph(f"Cost lines, and the values below, are compared on the common basis, in {year} dollars."),
        *section("Equations and inputs that differ", Lines(list(_side_by_side(both)))),
        *section("Lines that only one has", Lines(list(_side_by_side(one)))),
        *section(f"Defaults that differ{replaced}", _defaults(difference.defaults)),
        *section("Rules that differ", Lines(list(_side_by_side(difference.rules)))),
        Paragraph(f"{len(difference.same)} other equations are the same in both."),
        *section("Basis", Items(basis_items(difference.comparison))),
        *findings([a] if a.methodology == b.methodology else [a, b], named=True),
    ]
    return Page(f"{unit_name(a)}: {a.methodology} against {b.methodology}", blocks)


def rows(difference: Difference) -> list[dict[str, Any]]:
    bridge, a, b = difference.bridge, difference.a, difference.b
    steps = [("step", step.label, step.delta, " ".join(step.equations)) for step in bridge.steps]
    listed = [
        ("start", f"{a.methodology}, {a.dollar_year} dollars", bridge.start, ""),
        *steps,
        ("end", f"{b.methodology}, {b.dollar_year} dollars", bridge.end, ""),
    ]
    return [dict(zip(("kind", "label", bridge.metric, "equations"), row, strict=True)) for row in listed]


def _bridge(difference: Difference) -> Table:
    bridge, a, b = difference.bridge, difference.a, difference.b
    digits = 2 if bridge.metric == "cost_usd_per_ton" else 0
    listed = [
        [f"A, in {a.dollar_year} dollars", f"{bridge.start:,.{digits}f}", ""],
        *([step.label, f"{step.delta:+,.{digits}f}", ", ".join(step.equations)] for step in bridge.steps),
        [f"B, in {b.dollar_year} dollars", f"{bridge.end:,.{digits}f}", ""],
    ]
    return Table(("Step", "", "Changed equations behind it"), listed, "lrl", [len(listed) - 1])


def _side_by_side(changes: Sequence[Change]) -> Iterator[str]:
    for change in changes:
        yield f"{change.name}: {change.label}"
        for letter, side in (("A", change.a), ("B", change.b)):
            if side:
                yield f"  {letter}: {side.formula}"
                yield f"     -> {with_unit(side.value, side.unit)}  [{side.source}]"
            else:
                yield f"  {letter}: none"


def _defaults(changes: Sequence[Change]) -> Table:
    def cell(side: Side | None) -> str:
        return f"{side.formula} {plain_unit(side.unit)}".rstrip() if side else "none"

    return Table(("Key", "A", "B"), [[change.name, cell(change.a), cell(change.b)] for change in changes], "lll")
