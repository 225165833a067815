"""A bridge as filed in HTML or Word: the answer, then how it was reached, then both estimates in the appendix."""

from noxcost.toolkit import Items, Paragraph
from noxcost_tools._commands.reconcile import page, remarks, wording
from noxcost_tools._commands.reconcile.chart import waterfall
from noxcost_tools._commands.reconcile.reconcile import Bridge
from noxcost_tools._library.filing import Callout, Captioned, Figures, Filing, Part, Section


def filing(bridge: Bridge) -> Filing:
    name_a, name_b = page.end_names(bridge)
    figures = [
        (name_a, wording.amount(bridge, bridge.start)),
        (name_b, wording.amount(bridge, bridge.end)),
        ("Change", wording.amount(bridge, bridge.end - bridge.start, signed=True)),
    ]
    summary: list[Part] = [Figures(figures), Paragraph(page.verdict(bridge))]
    if bridge.steps:
        summary.append(Captioned(page.caption(bridge), page.steps_table(bridge)))
    if warnings := remarks.warnings(bridge):
        summary.append(Callout("Warnings", warnings))
    summary.append(waterfall(bridge))
    steps: list[Part] = [Paragraph(page.HOW)]
    if notes := remarks.notes(bridge):
        steps.append(Items(notes))
    if bridge.no_effect:
        steps.append(Captioned(page.NO_EFFECT, page.no_effect_table(bridge)))
    sections = [Section("Summary", summary), Section("How the gap is shared", steps)]
    return Filing(page.title(bridge), page.who(bridge), sections, {side.letter: side.result for side in bridge.sides})
