"""Each answer as a page."""

import math
from collections.abc import Callable
from typing import Any

import tomli_w

from noxcost.document import Callout, Captioned, InReport, Part, Section, joined, named
from noxcost.summaries import in_sentence, name_of
from noxcost.toolkit import Items, Page, Paragraph, Table, output_of
from noxcost_tools._library.documents import sections_by_key
from noxcost_tools._library.estimates.appendix import appendices
from noxcost_tools._library.whatif.answer import Answer
from noxcost_tools._library.whatif.breakeven import Breakeven, outcome_label, verdict
from noxcost_tools._library.whatif.sensitivity import Sensitivity
from noxcost_tools._library.whatif.statistics import Driver, Outcome
from noxcost_tools._library.whatif.sweep import Point, Sweep
from noxcost_tools._library.whatif.uncertainty import Uncertainty
from noxcost_tools._library.whatif.wording import (
    amount,
    input_label,
    metric_label,
    metric_name,
    setting,
    share,
    shown,
    subject,
    typed,
    with_unit,
)

MOST_JUMPS = 12


def sensitivity(answer: Sensitivity) -> Page:
    base = answer.cases[0].base

    def the_estimate() -> list[Part]:
        result = sections_by_key(output_of(base).document())["result"]
        case = tomli_w.dumps({"unit": dict(base.unit), "scenario": dict(base.scenario)})
        return [result._replace(title="The estimate"), *appendices({base.model.title: base}, case)]

    title, (lead, *parts) = _page("Sensitivity", answer, tornado(answer))
    return Page(title, [lead, Section("What moves the result", parts), InReport(the_estimate)])


def tornado(answer: Sensitivity) -> list[Part]:
    base, metric = answer.cases[0].base, answer.metric
    rows = []
    for bar in answer.rows:
        key = base.model.inputs[bar.input]
        unit = (base.inputs.get(bar.input) or key).unit  # the result's own says which year a default price is of
        name = named(bar.input + f" in {unit}" * (unit != key.unit), input_label(key, unit))
        results = [amount(each, metric, like=answer.base) for each in (bar.result_low, bar.result_high, bar.swing)]
        rows.append([name + " *" * bar.cut, shown(bar.low, key), shown(bar.high, key), *results])
    notes = ["* The range is cut to where the input is valid."] if any(bar.cut for bar in answer.rows) else []
    if any(bar.input == "dollar_year" for bar in answer.rows):
        notes.append("The results for the dollar-year are each in that year's dollars.")
    lead = Paragraph(f"{metric_label(answer)} is {amount(answer.base, metric)} in the case. " + tornado_ranges(answer))
    if not rows:
        return [lead, Paragraph(f"No input moves {metric_name(answer)}.")]
    table = Table(("Input", "Low", "High", "Result at low", "Result at high", "Swing"), rows, "lrrrrr")
    return [
        lead,
        InReport(answer.charts),
        Captioned(f"{metric_label(answer)}, with each input moved alone", table, " ".join(notes)),
    ]


def tornado_ranges(answer: Sensitivity) -> str:
    but = ", or over the range given for " + joined(", ", map(named, answer.chosen)) if answer.chosen else ""
    return "Each input is moved alone, by 20 % either way" + but + "."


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
    headers = (named(answer.input, input_label(key)), *_methods(answer))
    blocks = [Paragraph(lead), InReport(answer.charts), Table(headers, rows, "r" * len(rows[0]))]
    found: list[str] = [
        named(methodology)
        + ": at "
        + setting(answer.input, jump.above)
        + f", from {with_unit(jump.result_below, metric)} "
        f"to {with_unit(jump.result_above, metric)}."
        for methodology, jumps in answer.jumps.items()
        for jump in jumps
    ]
    if len(found) > MOST_JUMPS:
        found[MOST_JUMPS:] = [f"And {len(found) - MOST_JUMPS} more."]
    return _page("Sweep", answer, [*blocks, Section("Jumps", [Items(found)])])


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
    table = Table(("", named(answer.input, input_label(key)), *_methods(answer)), rows, "lr" + "r" * len(results))
    captioned = Captioned(metric_label(answer, key.name == "dollar_year"), table)
    return _page("Break-even", answer, [*map(Paragraph, verdict(answer)), InReport(answer.charts), captioned])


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
        Table(("", *_methods(answer)), rows, "l" + "r" * len(outcomes)),
        InReport(answer.charts),
    ]
    for outcome in outcomes:
        drivers = [
            [named(each.input), described(each), f"{100 * each.share_of_variance:.0f} %"] for each in outcome.drivers
        ]
        if 0.02 <= (rest := 1 - sum(driver.share_of_variance for driver in outcome.drivers)) < 1:
            drivers.append(["Interactions", "", f"{100 * rest:.0f} %"])
        of_which = " of " + named(outcome.methodology) if len(outcomes) > 1 else ""
        table = Table(("Input", "Distribution", "Share"), drivers, "llr")
        if drivers:
            blocks.append(Section("What drives the spread" + of_which + ": shares of the variance", [table]))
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


def _methods(answer: Answer) -> list[str]:
    return [name_of(case.base, (each.base for each in answer.cases)) for case in answer.cases]


def _page(title: str, answer: Answer, parts: list[Any]) -> Page:
    closing: list[Part] = [Callout("Warnings", answer.warnings), Section("Notes", [Items(answer.notes)])]
    return Page(f"{title}: " + subject(answer), [*parts, *closing])
