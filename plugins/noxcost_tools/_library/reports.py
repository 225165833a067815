"""What a report adds to the core's page of a result, a comparison or a difference: charts, evidence and appendices."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import tomli_w

from noxcost import Comparison, Difference, InputError, ResultRecord, diff
from noxcost.document import InReport, Page, Paragraph, Part, Section
from noxcost.summaries import method_names, name_of
from noxcost_tools._library.documents import extended
from noxcost_tools._library.estimates import charts
from noxcost_tools._library.estimates.appendix import appendices
from noxcost_tools._library.evidence.page import evidence_section
from noxcost_tools._library.whatif.api import sensitivity_parts


def with_report_parts(page: Page, subject: Any) -> Page:
    """The page as it is, if it is of any other subject."""
    more: dict[str, Callable[[], Iterable[Part]]] = {}
    closing: list[Part] = []
    results: Sequence[ResultRecord]
    if isinstance(subject, ResultRecord):
        results = [subject]
        # The appendices have all that the worksheet has.
        page = page._replace(blocks=[part for part in page.blocks if getattr(part, "key", "") != "worksheet"])
        if subject.cost_usd_per_ton is not None:
            closing.append(InReport(lambda: [Section("Sensitivity", sensitivity_parts(subject))]))
    elif isinstance(subject, Comparison):
        results = subject.results
        more["answer"] = lambda: [charts.headline(subject)] if len(results) > 1 else []
        more["spreads"] = lambda: _waterfalls(subject)
    elif isinstance(subject, Difference):
        results = list({result.methodology: result for result in (subject.a, subject.b)}.values())
        more["answer"] = lambda: [charts.waterfall(subject)]
    else:
        return page
    more["capital"] = lambda: [charts.breakdown(results, capital=True)]
    more["annual"] = lambda: [charts.breakdown(results, capital=False)]
    if len({f"{result.nox_removed_tons_per_yr:.6g}" for result in results}) > 1:
        compared = Comparison(results=tuple(results), not_applicable=(), basis={}, off_basis={}, as_published=True)
        more["increments"] = lambda: [charts.cost_against_tons(compared)]
    if len(results) > 1 and any(result.cost_usd_per_ton is None for result in results):  # a change that saves no tons
        more = {"capital": more["capital"]}
    if not isinstance(subject, Difference):
        closing.append(InReport(lambda: [evidence_section(results)]))
    names = method_names(result.model for result in results)
    case = tomli_w.dumps({"unit": dict(results[0].unit), "scenario": dict(results[0].scenario)})
    closing.append(InReport(lambda: appendices({names[each.methodology]: each for each in results}, case)))
    return Page(page.title, [*extended(page.blocks, more), *closing])


def _waterfalls(comparison: Comparison) -> Iterator[Part]:
    """From the cheapest estimate of each technology to the dearest; failing that, from one technology to the next."""
    by_id = {result.methodology: result for result in comparison.results}
    pairs = [(spread.low, spread.high, "cost_usd_per_ton") for spread in comparison.spreads]
    pairs = pairs or [(by_id[a], by_id[b], "annual_cost_usd_per_yr") for a, b, _ in comparison.incremental[:1]]
    for a, b, metric in pairs:
        options: dict[str, Any] = {"as_published": comparison.as_published, "allow_out_of_range": a.allow_out_of_range}
        try:
            difference = diff(a.model, b.model, a.unit, a.scenario, metric=metric, **options)
        except InputError as error:
            ends = name_of(a, [b]) + " to " + name_of(b, [a])
            yield Paragraph("There is no bridge from " + ends + ": " + error.in_one_line())
            continue
        if difference.comparison.results[0].dollar_year == a.dollar_year:
            yield charts.waterfall(difference)
