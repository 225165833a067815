"""A bridge as a page."""

from collections.abc import Callable, Iterable

from noxcost.document import ABSENT, Callout, Captioned, Chart, Figures, InReport, Part, Section, with_unit
from noxcost.summaries import borrowed_fuel, in_sentence, unit_title
from noxcost.toolkit import SUMMARY_LABELS, Items, Page, Paragraph, Table
from noxcost_tools._commands.reconcile import remarks, wording
from noxcost_tools._commands.reconcile.added_lines import AddedLine, added_lines
from noxcost_tools._commands.reconcile.reconcile import Bridge
from noxcost_tools._commands.reconcile.sides import Side
from noxcost_tools._library.estimates.appendix import appendices
from noxcost_tools._library.names import value_in_words

NO_EFFECT = "Inputs that differ, but have no effect"
HOW = (
    "A step is the change that an input makes in going from A's value to B's, averaged over the orders in which the "
    "inputs could be changed (its Shapley share). So the steps add up to the gap, but for rounding. A step is not what "
    "that input would do if it alone were changed. On the way from A to B, a default follows the inputs it depends on."
)


def page(bridge: Bridge, charts: Callable[[], Iterable[Chart]]) -> Page:
    ends = [
        (name, wording.amount(bridge, value))
        for name, value in zip(end_names(bridge), (bridge.start, bridge.end), strict=True)
    ]
    figures = Figures([*ends, ("Change", wording.amount(bridge, bridge.end - bridge.start, signed=True))])
    steps = [Captioned(caption(bridge), steps_table(bridge))] if bridge.steps else []
    if lines := list(added_lines(bridge)):
        steps.append(Captioned("The added lines that differ", added_table(bridge, lines)))
    no_effect = [Captioned(NO_EFFECT, no_effect_table(bridge))] if bridge.no_effect else []
    summary: list[Part] = [
        InReport(lambda: [figures]),
        Paragraph(verdict(bridge)),
        *steps,
        Callout("Warnings", remarks.warnings(bridge)),
    ]
    parts: list[Part] = [
        Paragraph(who(bridge)),
        Section("Summary", [*summary, InReport(charts)]),
        Section("How the gap is shared", [Paragraph(HOW), Items(remarks.notes(bridge)), *no_effect]),
        InReport(lambda: appendices({side.letter: side.result for side in bridge.sides})),
    ]
    return Page(title(bridge), parts)


def title(bridge: Bridge) -> str:
    names = {_unit_name(side) for side in bridge.sides} - {""}
    return f"{names.pop()}: why two estimates differ" if len(names) == 1 else "Why two estimates differ"


def who(bridge: Bridge) -> str:
    sentences = []
    for side, method in zip(bridge.sides, wording.methods(bridge), strict=True):
        name = _unit_name(side)
        source = f"{name} ({side.file_name})" if name and side.file_name else name or side.file_name
        fuel = borrowed_fuel(side.result)
        as_if = f", as if it burned {value_in_words(str(fuel), models=[side.result.model])}" if fuel else ""
        sentences.append(f"{side.letter} is {f'{source}, ' if source else ''}costed by {method}{as_if}.")
    return " ".join(sentences)


def _unit_name(side: Side) -> str:
    name = side.result.unit.get("name")
    return unit_title(name) if name else ""


def verdict(bridge: Bridge) -> str:
    label = SUMMARY_LABELS[bridge.metric][0]
    start, end = (wording.amount(bridge, value) for value in (bridge.start, bridge.end))
    if not bridge.steps:
        return f"{label} is {start} in both. No input that bears on it differs."
    largest = bridge.steps[0]
    # In words, not signs: a line may break after a minus.
    gap, step = (wording.amount(bridge, abs(value)) for value in (bridge.end - bridge.start, largest.delta))
    return (
        f"{label} is {start} in A and {end} in B, which is {gap} {'more' if bridge.end > bridge.start else 'less'}. "
        f"The largest step {'adds' if largest.delta > 0 else 'takes off'} {step}: "
        f"{in_sentence(wording.step_name(largest))}."
    )


def caption(bridge: Bridge) -> str:
    return f"{SUMMARY_LABELS[bridge.metric][0]}, from A to B"


def end_names(bridge: Bridge) -> list[str]:
    if not wording.is_money(bridge):
        return ["A", "B"]
    return [f"{side.letter}, in {side.result.dollar_year} dollars" for side in bridge.sides]


def steps_table(bridge: Bridge) -> Table:
    name_a, name_b = end_names(bridge)
    rows = [[name_a, "", "", wording.number(bridge, bridge.start)]]
    for step in bridge.steps:
        first, *rest = step.changes
        rows.append([first.label, *wording.values(bridge, first), wording.number(bridge, step.delta, signed=True)])
        rows += [[f"... with {wording.listed([change])}", *wording.values(bridge, change), ""] for change in rest]
    rows.append([name_b, "", "", wording.number(bridge, bridge.end)])
    return Table(("Input", "In A", "In B", SUMMARY_LABELS[bridge.metric][1]), rows, "lllr", [0, len(rows) - 1])


def added_table(bridge: Bridge, lines: Iterable[AddedLine]) -> Table:
    rows = [
        [
            line.label,
            *(with_unit(usd, line.unit, 12) if usd else "none" for usd in (line.a, line.b)),
            ABSENT if line.delta is None else wording.number(bridge, line.delta, signed=True),
        ]
        for line in lines
    ]
    return Table(("Line", "In A", "In B", f"Of the step, {SUMMARY_LABELS[bridge.metric][1]}"), rows, "lllr")


def no_effect_table(bridge: Bridge) -> Table:
    rows = [[change.label, *wording.values(bridge, change)] for change in bridge.no_effect]
    return Table(("Input", "In A", "In B"), rows, "lll")
