"""Each answer as a page."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from noxcost.toolkit import Heading, Items, Page, Paragraph, Table
from noxcost_tools._whatif.wording import amount, metric_label, metric_name, shown, subject, with_unit

if TYPE_CHECKING:
    from noxcost_tools._whatif.answer import Answer
    from noxcost_tools._whatif.tornado import Sensitivity


def tornado(answer: Sensitivity) -> Page:
    base, metric = answer.studies[0].base, answer.metric
    rows = [
        [
            bar.input + (" *" if bar.cut else ""),
            *(shown(end, base.model.inputs[bar.input]) for end in (bar.low, bar.high)),
            *(amount(each, metric) for each in (bar.result_low, bar.result_high)),
            swing(bar.swing, answer.base, metric),
        ]
        for bar in answer.rows
    ]
    varied = [bar.input for bar in answer.rows]
    dated = [
        f"{name} in {entry.unit}" for name, entry in base.inputs.items() if name in varied and is_dated(entry.unit)
    ]
    notes = ["* Cut to where the input is valid."] if any(bar.cut for bar in answer.rows) else []
    notes += [f"Prices of another year, as `run` shows them: {'; '.join(dated)}."] if dated else []
    notes += ["The results for dollar_year are each in that year's dollars."] if "dollar_year" in varied else []
    lead = f"{metric_label(answer)} is {amount(answer.base, metric)} in the case. {tornado_ranges(answer)}"
    table = Table(("Input", "Low", "High", "Result at low", "Result at high", "Swing"), rows, "lrrrrr")
    blocks = [Paragraph(lead), table if rows else Paragraph(f"No input moves {metric_name(answer)}.")]
    return _page("Sensitivity", answer, blocks, notes)


def tornado_ranges(answer: Sensitivity) -> str:
    but = f", or over the range given for {', '.join(answer.chosen)}" if answer.chosen else ""
    return f"Each input is moved alone, by 20 % either way{but}."


def swing(difference: float, base: float, metric: str) -> str:
    """To as many decimals as the result itself shows."""
    return f"{difference:,.{len(amount(base, metric).partition('.')[2])}f}"


def is_dated(unit: str) -> bool:
    return unit.startswith("$") and "(" in unit


def _page(title: str, answer: Answer, blocks: list[Any], notes: Iterable[str] = ()) -> Page:
    for heading, items in (("Warnings", answer.warnings), ("Notes", (*notes, *answer.notes))):
        blocks += [Heading(heading), Items(items)] if items else []
    return Page(f"{title}: {subject(answer)}", blocks)
