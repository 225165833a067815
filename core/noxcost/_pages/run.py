"""One result, laid out like the documents' own worksheets."""

from typing import Any

from noxcost._costing.result import ResultRecord, evaluation_of
from noxcost._engine.numbers import figure, plain_unit, show
from noxcost._pages import results as shared
from noxcost._standard.totals import ANNUAL_UNITS, SUMMARY
from noxcost.document import Cell, InReport, Items, Lines, Page, Paragraph, Part, Section, Table, named, section
from noxcost.protocols import Value
from noxcost.summaries import added_items, has_cost_data, is_built_up, line_items

HEADERS = ("", "", "Value", "Unit", "Source")
CAPITAL_SUMS = ("capital_before_additions_usd", "total_added_capital_usd", "capital_usd")
ANNUAL_SUMS = (
    "fixed_om_usd_per_yr",
    "variable_om_usd_per_yr",
    "capital_recovery_factor",
    "capital_recovery_usd_per_yr",
)
BOTTOM_LINES = ("annual_cost_usd_per_yr", "nox_removed_tons_per_yr", "cost_usd_per_ton")


class Sources:
    """Numbers the citations in order of first use, to keep the rows short."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}

    def mark(self, value: Value) -> str:
        number = self.numbers.setdefault(value.source, len(self.numbers) + 1)
        return f"[{number}]" if value.basis == "printed" else f"[{number}] {value.basis}"

    def row(self, value: Value) -> list[str]:
        return [
            value.symbol,
            value.label,
            Cell.of(value.value, value.unit),
            plain_unit(value.unit),
            self.mark(value),
        ]


def page(result: ResultRecord) -> Page:
    model, sources = result.model, Sources()
    results = [result]
    answer: list[Part] = [
        Paragraph("Method: " + named(f"{model.title} ({model.id})", model.title) + "."),
        shared.summary_figures(result),
        shared.caveats(results),
        InReport(lambda: [shared.basis(results)]),
        shared.notes(results),
    ]
    worksheet: list[Part] = [
        *section("Inputs given", _given(result)),
        *section("Defaults used", _defaults(result, sources)),
        *section("Design values", _design(result, sources)),
        *([Section("Line items", line_items(result))] if is_built_up(result) else _costs(result, sources)),
        *section(
            "Errata that touch this result",
            Items([f"Printed: {e.printed} Computed: {e.computed}" for e in result.errata]),
        ),
        *section("Sources", Lines([f"[{number}] {source}" for source, number in sources.numbers.items()])),
        Paragraph(f"Document: {model.document.citation}."),
    ]
    parts: list[Part] = [
        shared.lead(results),
        Section("Result", answer, "result"),
        InReport(
            lambda: [Section("Line items", line_items(result)) if is_built_up(result) else shared.breakdown(results)]
        ),
        Section("", worksheet, "worksheet"),
    ]
    control = "NOx control" if model.technology == "other" else model.technology_label
    return Page(f"{shared.unit_name(result)}: cost of {control}", parts)


def rows(result: ResultRecord) -> list[dict[str, Any]]:
    figures = (
        {name: result.values[name] for name in SUMMARY if name in result.values}
        | dict(result.inputs)
        | dict(result.values)
    )
    about = [("name", result.unit.get("name", "")), ("methodology", result.methodology)]
    return [
        *({"section": "about", "name": name, "value": value} for name, value in about),
        *(
            {
                "section": "summary" if n in SUMMARY else "input" if n in result.inputs else "value",
                "name": n,
                **v._asdict(),
            }
            for n, v in figures.items()
        ),
        *({"section": f.severity, "name": f.code, "value": f.message, "source": f.source} for f in result.findings),
    ]


def _given(result: ResultRecord) -> Table:
    given = {name: value for name, value in result.inputs.items() if value.origin == "given"}
    listed = [[v.symbol, name, show(v.value, 10), plain_unit(v.unit)] for name, v in given.items()]
    if others := result.unit.get("other_fuels"):
        listed.append(["", "other_fuels", ", ".join(others), ""])
    for item in added_items(result) if "added" in result.scenario else ():
        amounts = ((item.capital_usd, "$"), (item.annual_usd_per_yr, "$/yr"))
        listed += [["", f"added: {item.label}", show(usd, 10), unit] for usd, unit in amounts if usd]
    return Table(HEADERS[:4], listed, "llrl")


def _defaults(result: ResultRecord, sources: Sources) -> Table:
    defaults = {name: value for name, value in result.inputs.items() if value.origin == "default"}
    return Table(HEADERS, [sources.row(value._replace(label=name)) for name, value in defaults.items()], "llrll")


def _design(result: ResultRecord, sources: Sources) -> Table:
    elsewhere = (*SUMMARY, *CAPITAL_SUMS, "capital_recovery_factor", "capital_factor")
    listed = [
        sources.row(value)
        for name, value in result.values.items()
        if name not in elsewhere and not isinstance(value.value, bool) and _kind(result, name) == "design"
    ]
    return Table(HEADERS, listed, "llrll")


def _kind(result: ResultRecord, name: str) -> str:
    quantity = result.model.quantities[name]
    if any(category.total == name for category in result.model.categories):
        return "total"
    if quantity.dollar_year:
        return "total" if quantity.shared else "capital"
    # A rate that is made from no cost line is a design value. Among the costs, it would spoil their sum.
    is_cost = quantity.unit in ANNUAL_UNITS and any(
        result.model.quantities[n].category for n in result.depends_on(name)
    )
    return "annual" if is_cost else "design"


def _costs(result: ResultRecord, sources: Sources) -> list[Section]:
    return [*section("Capital", _capital(result, sources)), *section("Annual cost", _annual(result, sources))]


def _capital(result: ResultRecord, sources: Sources) -> Table:
    model = result.model
    factor = evaluation_of(result)["capital_factor"]
    listed: list[list[str]] = []
    subtotals = []
    for name, value in result.values.items():
        if _kind(result, name) == "capital":
            subtotals += [len(listed)] if model.quantities[name].unit == "$" and not value.category else []
            amounts = [figure(value.value, value.unit), figure(value.value * factor, value.unit)]
            listed.append([value.symbol, value.label, *amounts, sources.mark(value)])
    lines_usd = sum(v.value for name, v in result.values.items() if v.category and model.quantities[name].dollar_year)
    sums = [result.values[name] for name in CAPITAL_SUMS if name in result.values]
    for value in sums:
        subtotals += [len(listed)] if value in (sums[0], sums[-1]) else []
        in_document = figure(lines_usd, "$") if value is sums[0] else ""
        listed.append([value.symbol, value.label, in_document, figure(value.value, "$"), sources.mark(value)])
    scaled = " quoted" if "escalated_quote_usd" in result.values else ""
    if not scaled and (multiplier := result.given.get("capital_multiplier", 1)) != 1:
        scaled = f" x {multiplier:g}"
    headers = ["", "", f"{model.dollar_year} $", f"{result.dollar_year} ${scaled}", "Source"]
    if factor == 1 or not has_cost_data(model):
        return Table(headers[:2] + headers[3:], [row[:2] + row[3:] for row in listed], "llrl", subtotals)
    return Table(headers, listed, "llrrl", subtotals)


def _annual(result: ResultRecord, sources: Sources) -> Table:
    model, values = result.model, result.values
    names = [name for name in values if name not in SUMMARY and _kind(result, name) == "annual"]
    subtotals = [name for name in names if not values[name].category and values[name].unit == "$/yr"]
    names = sorted((name for name in names if name not in subtotals), key=lambda name: model.quantities[name].shared)
    # Where the document gives rates, show what each comes to in a year.
    annual = [(c.total, {line.unit for line in model.lines(c.name)}) for c in model.categories if c.group != "capital"]
    names += [total for total, units in annual if units != {"$/yr"}]
    names = [name for name in names if name in values]
    closing = [name for name in (*ANNUAL_SUMS, *subtotals, *BOTTOM_LINES) if name in values]
    totals = [len(names), len(names) + closing.index("annual_cost_usd_per_yr")]
    return Table(HEADERS, [sources.row(values[name]) for name in (*names, *closing)], "llrll", totals)
