"""What the report of a result, a comparison or a difference says, and in what order."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import tomli_w

from noxcost import Comparison, Difference, Document, InputError, ResultRecord, diff
from noxcost.toolkit import Heading, Items, Lines, Page, Paragraph, Table, output_of
from noxcost_tools._report import charts, tables
from noxcost_tools._report.equations import Equation, Equations, Writer, equations_of
from noxcost_tools._report.wording import in_dollars, mixes_years


class Report(NamedTuple):
    """`sections` are those that differ by command. The template adds the errata, sources and versions."""

    results: Sequence[ResultRecord]
    dollars: str
    sections: Mapping[str, Sequence[Any]]
    equations: Sequence[Equations]
    documents: Sequence[Document]
    case: Lines


class Warnings(NamedTuple):
    blocks: Sequence[Any]


class Changes(NamedTuple):
    """A's and B's version of each equation in which they differ."""

    pairs: Sequence[tuple[Equation, Equation]]


class Parts(dict[str, list[Any]]):
    """A page of the core's, by heading. Some parts are taken to other places; `rest` loses none of the others."""

    def __init__(self, page: Page) -> None:
        current: list[Any] = []  # what stands above the first heading has a fuller form in the report
        for block in page.blocks:
            if isinstance(block, Heading):
                current = self.setdefault(block.text, [])
            else:
                current.append(block)

    def take(self, *headings: str) -> list[Any]:
        return [block for text in headings if text in self for block in (Heading(text), *self.pop(text))]

    def rest(self) -> list[Any]:
        return self.take(*self)


def report_of(subject: ResultRecord | Comparison | Difference, page: Page) -> Report:
    if isinstance(subject, ResultRecord):
        results, sections = [subject], _of_result(subject, Parts(page))
    elif isinstance(subject, Comparison):
        results, sections = list(subject.results), _of_comparison(subject, Parts(page))
    else:
        results = list({result.methodology: result for result in (subject.a, subject.b)}.values())
        sections = _of_difference(subject, results, Parts(page))
    sections["Inputs"] = [tables.inputs(results)]
    cited = (result.way(name).equation.document for result in results for name in (*result.inputs, *result.values))
    case = tomli_w.dumps({"unit": dict(results[0].unit), "scenario": dict(results[0].scenario)})
    return Report(
        results=results,
        dollars=in_dollars(results),
        sections={title: blocks for title, blocks in sections.items() if blocks},
        equations=[equations_of(result, mixes_years(results)) for result in results],
        documents=list(dict.fromkeys([*(result.model.document for result in results), *filter(None, cited)])),
        case=Lines(case.rstrip("\n").split("\n")),
    )


def _of_result(result: ResultRecord, parts: Parts) -> dict[str, list[Any]]:
    return {
        "Result": [*_opening([result], {}, parts), *parts.take("Notes")],
        "Cost breakdown": _breakdown([result], _compared([result])[1]),
        "Sensitivity": _sensitivity(result),
    }


def _of_comparison(comparison: Comparison, parts: Parts) -> dict[str, list[Any]]:
    results = comparison.results
    chart = charts.headline(comparison) if len(results) > 1 else None
    opening = _opening(results, comparison.off_basis, parts, chart)
    breakdown = _breakdown(results, parts)
    bridges = [*parts.pop("Spread within a technology", []), *_bridges(comparison)]
    steps = _steps(comparison, parts)
    return {
        "Result": [*opening, *parts.rest()],
        "Cost breakdown": breakdown,
        "Why the methods differ": bridges,
        "Cost against tons removed": steps,
    }


def _of_difference(difference: Difference, results: Sequence[ResultRecord], parts: Parts) -> dict[str, list[Any]]:
    common = difference.comparison
    if difference.as_published:
        note = "A and B are as published, each with its own defaults. The steps between them use this common basis:"
        parts["Basis"] = [Paragraph(note), *parts.get("Basis", [])]
    opening = [*_opening(results, common.off_basis, parts, charts.waterfall(difference)), *parts.take("Notes")]
    name_year = mixes_years([*results, *common.results])
    a, b = (
        Writer(result, use_symbols=False, name_year=name_year) for result in (common.results[0], common.results[-1])
    )
    pairs = [(a.equation(each.name), b.equation(each.name)) for each in difference.equations if each.a and each.b]
    # Typeset or tabulated, in the places where the core has them as plain lines.
    if pairs:
        parts["Equations that differ"] = [Changes(pairs)]
    if (unmatched := tables.unmatched_lines(difference, a.year)).rows:
        parts["Lines that only one has"][0] = unmatched
    sides = " ".join(f"{x} is {r.methodology}, {r.model.title}." for x, r in (("A", difference.a), ("B", difference.b)))
    comparison, compared = _compared(results)
    return {
        "Result": opening,
        "Why the methods differ": [Paragraph(sides), *parts.rest()],
        "Cost breakdown": _breakdown(results, compared),
        "Cost against tons removed": _steps(comparison, compared),
    }


def _compared(results: Sequence[ResultRecord]) -> tuple[Comparison, Parts]:
    """The results side by side just as they are, for the sake of the core's tables."""
    comparison = Comparison(results=tuple(results), not_applicable=(), basis={}, off_basis={}, as_published=True)
    return comparison, Parts(output_of(comparison).page())


def _opening(results: Sequence[ResultRecord], marked: Mapping[str, Any], parts: Parts, chart: Any = None) -> list[Any]:
    return [
        tables.Answer(results, marked, mixes_years(results)),
        *([chart] if chart else []),
        Warnings(parts.pop("Warnings", [])),
        Heading("Basis"),
        *tables.split(tables.basis(results, marked)),
        *parts.pop("Basis", []),
    ]


def _breakdown(results: Sequence[ResultRecord], parts: Parts) -> list[Any]:
    blocks = []
    for heading, capital in (("Capital, $", True), ("Annual cost, $/yr", False)):
        blocks += [charts.breakdown(results, capital), *parts.take(heading)]
    blocks += parts.take("What a method leaves out")
    if len(results) == 1:  # a column of its own has no dashes to explain
        blocks = [block for block in blocks if not isinstance(block, Paragraph)]
    return [part for block in blocks for part in (tables.split(block) if isinstance(block, Table) else [block])]


def _steps(comparison: Comparison, parts: Parts) -> list[Any]:
    if len(comparison.results) == 1:
        return []
    return [charts.cost_against_tons(comparison), *parts.take("Cost of each further ton")]


def _bridges(comparison: Comparison) -> Iterator[Any]:
    """From the cheapest estimate of each technology to the dearest; failing that, from one technology to the next."""
    by_id = {result.methodology: result for result in comparison.results}
    pairs = [(spread.low, spread.high, "cost_usd_per_ton") for spread in comparison.spreads]
    pairs = pairs or [(by_id[a], by_id[b], "annual_cost_usd_per_yr") for a, b, _ in comparison.incremental[:1]]
    if pairs:
        yield Paragraph("The command noxcost diff bridges any two methods, and sets their equations side by side.")
    for a, b, metric in pairs:
        options: dict[str, Any] = {"as_published": comparison.as_published, "allow_out_of_range": a.allow_out_of_range}
        try:
            difference = diff(a.model, b.model, a.unit, a.scenario, metric=metric, **options)
        except InputError as error:
            yield Paragraph(f"There is no bridge from {a.methodology} to {b.methodology}: {' '.join(error.problems)}")
            continue
        if difference.comparison.results[0].dollar_year == a.dollar_year:
            yield charts.waterfall(difference)


def _sensitivity(result: ResultRecord) -> list[Any]:
    from noxcost_tools._whatif.api import tornado_of

    try:
        tornado = tornado_of(result)
    except InputError as error:
        return [Items(["The sensitivity could not be worked out.", *error.problems])]
    # Its warnings are about the inputs that it tried, and must not be taken for the estimate's.
    blocks = [Heading(f"{b.text} on these ranges") if isinstance(b, Heading) else b for b in tornado.page().blocks]
    return [*tornado.charts(), *blocks]
