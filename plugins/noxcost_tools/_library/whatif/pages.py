"""Each answer as a page."""

import math
from collections.abc import Callable, Iterable
from typing import Any

from noxcost.toolkit import Heading, Items, Page, Paragraph, Table
from noxcost_tools._library.whatif.answer import Answer
from noxcost_tools._library.whatif.breakeven import Breakeven, outcome_label, verdict
from noxcost_tools._library.whatif.sensitivity import Sensitivity
from noxcost_tools._library.whatif.statistics import Driver, Outcome
from noxcost_tools._library.whatif.sweep import Point, Sweep
from noxcost_tools._library.whatif.uncertainty import Uncertainty
from noxcost_tools._library.whatif.wording import (
    amount,
    in_sentence,
    input_label,
    metric_label,
    metric_name,
    share,
    shown,
    subject,
    typed,
    with_unit,
)

MOST_JUMPS = 12


def sensitivity(answer: Sensitivity) -> Page:
    base, metric = answer.cases[0].base, answer.metric
    rows = [
        [
            bar.input + (" *" if bar.cut else ""),
            *(shown(end, base.model.inputs[bar.input]) for end in (bar.low, bar.high)),
            *(amount(each, metric) for each in (bar.result_low, bar.result_high)),
            amount(bar.swing, metric, like=answer.base),
        ]
        for bar in answer.rows
    ]
    varied = [bar.input for bar in answer.rows]
    dated = [
        f"{name} in {entry.unit}" for name, entry in base.inputs.items() if name in varied and _is_dated(entry.unit)
    ]
    notes = []
    if any(bar.cut for bar in answer.rows):
        notes.append("A range marked * is cut to where the input is valid.")
    if dated:
        notes.append(f"Prices of another year, as `run` shows them: {'; '.join(dated)}.")
    if "dollar_year" in varied:
        notes.append("The results for dollar_year are each in that year's dollars.")
    lead = f"{metric_label(answer)} is {amount(answer.base, metric)} in the case. {tornado_ranges(answer)}"
    table = Table(("Input", "Low", "High", "Result at low", "Result at high", "Swing"), rows, "lrrrrr")
    blocks = [Paragraph(lead), table if rows else Paragraph(f"No input moves {metric_name(answer)}.")]
    return _page("Sensitivity", answer, blocks, notes)


def tornado_ranges(answer: Sensitivity) -> str:
    but = f", or over the range given for {', '.join(answer.chosen)}" if answer.chosen else ""
    return f"Each input is moved alone, by 20 % either way{but}."


def sweep(answer: Sweep) -> Page:
    key, metric = answer.key.input, answer.metric
    by_value: dict[float, list[Point]] = {}
    for point in answer.rows:
        by_value.setdefault(point.value, []).append(point)
    rows = [
        [shown(value, key), *("-" if point.result is None else amount(point.result, metric) for point in points)]
        for value, points in by_value.items()
    ]
    lead = f"{metric_label(answer, key.name == 'dollar_year')}, against {in_sentence(input_label(key))}."
    blocks = [Paragraph(lead), Table((answer.input, *answer.traces), rows, "r" * len(rows[0]))]
    found = [
        f"{methodology}: at {answer.input} = {typed(jump.above)}, from {with_unit(jump.result_below, metric)} "
        f"to {with_unit(jump.result_above, metric)}."
        for methodology, jumps in answer.jumps.items()
        for jump in jumps
    ]
    if len(found) > MOST_JUMPS:
        found[MOST_JUMPS:] = [f"And {len(found) - MOST_JUMPS} more."]
    return _page("Sweep", answer, [*blocks, Heading("Jumps"), Items(found)] if found else blocks)


def breakeven(answer: Breakeven) -> Page:
    key, metric = answer.key.input, answer.metric
    own = "-" if answer.case_value is None else shown(answer.case_value, key)
    results = [answer.result] if answer.versus_result is None else [answer.result, answer.versus_result]
    rows = [
        ["The case", own, *(amount(case.base_result, metric) for case in answer.cases)],
        [
            outcome_label(answer),
            shown(answer.value_to_type, key),
            *(amount(result, metric) for result in results),
        ],
    ]
    table = Table(("", answer.input, *(case.model.id for case in answer.cases)), rows, "lr" + "r" * len(results))
    blocks = [*map(Paragraph, verdict(answer)), Heading(metric_label(answer, key.name == "dollar_year"))]
    return _page("Break-even", answer, [*blocks, table])


def uncertainty(answer: Uncertainty) -> Page:
    metric, outcomes = answer.metric, answer.results

    def row(label: str, cell: Callable[[Outcome], str]) -> list[str]:
        return [label, *map(cell, outcomes)]

    rows = [
        row("The case itself", lambda each: amount(each.base, metric)),
        row("Mean", lambda each: amount(each.mean, metric)),
        row("Standard deviation", lambda each: amount(each.sd, metric, like=each.mean)),
        row("5th percentile", lambda each: amount(each.percentiles["p5"], metric)),
        row("Median", lambda each: amount(each.percentiles["p50"], metric)),
        row("95th percentile", lambda each: amount(each.percentiles["p95"], metric)),
    ]
    if answer.threshold is not None:
        under = f"Chance under {with_unit(answer.threshold, metric)}"
        rows += [row(under, lambda each: share(each.probability_below_threshold or 0))]
        rows += [row("Its sampling error (95 %)", sampling_error)]
    if outcomes[0].probability_lowest is not None:
        rows += [row("Chance of being the lowest", lambda each: share(each.probability_lowest or 0))]
    rows += [row("Draws rejected", lambda each: f"{each.rejected:,}")]
    blocks: list[Any] = [
        Paragraph(f"{metric_label(answer)}, over {draws_made(answer)}."),
        Table(("", *(each.methodology for each in outcomes)), rows, "l" + "r" * len(outcomes)),
    ]
    for outcome in outcomes:
        drivers = [[each.input, described(each), f"{100 * each.share_of_variance:.0f} %"] for each in outcome.drivers]
        if 0.02 <= (rest := 1 - sum(driver.share_of_variance for driver in outcome.drivers)) < 1:
            drivers.append(["Interactions", "", f"{100 * rest:.0f} %"])
        of_which = f" of {outcome.methodology}" if len(outcomes) > 1 else ""
        table = Table(("Input", "Distribution", "Share"), drivers, "llr")
        if drivers:
            blocks += [Heading(f"What drives the spread{of_which}: shares of the variance"), table]
    return _page("Uncertainty", answer, blocks)


def described(driver: Driver) -> str:
    parameters = ", ".join(f"{name.replace('_', ' ')} {typed(value)}" for name, value in driver.parameters.items())
    return f"{driver.distribution} ({parameters})"


def draws_made(answer: Uncertainty) -> str:
    shared = ", the same for each method" if len(answer.results) > 1 else ""
    return f"{answer.draws:,} draw{'s' * (answer.draws > 1)} (seed {answer.seed}){shared}"


def sampling_error(outcome: Outcome) -> str:
    """The longer arm of the interval, in percentage points."""
    chance = outcome.probability_below_threshold or 0
    points = 100 * max(abs(end - chance) for end in outcome.probability_interval or (chance,))
    return f"+/- {points:.{max(0, 1 - math.floor(math.log10(points)))}f} %"


def _is_dated(unit: str) -> bool:
    return unit.startswith("$") and "(" in unit


def _page(title: str, answer: Answer, blocks: list[Any], notes: Iterable[str] = ()) -> Page:
    for heading, items in (("Warnings", answer.warnings), ("Notes", (*notes, *answer.notes))):
        if items:
            blocks += [Heading(heading), Items(items)]
    return Page(f"{title}: {subject(answer)}", blocks)
