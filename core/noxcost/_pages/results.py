"""The parts that the pages of a result, a comparison and a difference share."""

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any

from noxcost._costing.result import ResultRecord
from noxcost._engine.model import dated
from noxcost._engine.numbers import figure, plain_unit
from noxcost._standard.totals import SUMMARY, SUMMARY_LABELS
from noxcost.document import (
    ABSENT,
    Callout,
    Captioned,
    Cell,
    Figures,
    InReport,
    Items,
    Message,
    Paragraph,
    Part,
    Section,
    Table,
    joined,
    named,
)
from noxcost.protocols import CostResult
from noxcost.summaries import (
    assumption_line,
    borrowed_fuel,
    categories,
    cell,
    cost_table,
    has_cost_data,
    in_dollars,
    in_parts,
    mixes_years,
    name_of,
    said_once,
    stated,
    unit_title,
)

LUMPED = ("lumped_fixed", "lumped_variable")
USERS_OWN = ("taxes_insurance", "added_annual")
LEADING = ("cost_usd_per_ton", "capital_usd", "annual_cost_usd_per_yr", "nox_removed_tons_per_yr")
# The few figures on which a comparison of estimates turns.
BASIS = (
    *("dollar_year", "nox_lb_per_mmbtu", "nox_out_lb_per_mmbtu", "removal_pct", "capacity_factor_pct"),
    *("interest_rate_pct", "life_years", "remaining_life_years", "capital_recovery_factor", "escalation_factor"),
)


def unit_name(result: ResultRecord) -> str:
    return unit_title(str(result.unit.get("name") or ""))


def lead(results: Sequence[ResultRecord]) -> Paragraph:
    allowed = " Inputs outside a document's range were allowed." if results[0].allow_out_of_range else ""
    return Paragraph(f"Costs are {in_dollars(results)}, unless a figure names another year.{allowed}")


def headers(results: Sequence[ResultRecord], off_basis: Collection[str] = ()) -> list[str]:
    """Each method, with its dollar-year if the others have another, and a star if it is off the common basis."""
    years = [f" ({result.dollar_year} $)" if mixes_years(results) else "" for result in results]
    return [
        name_of(r, results) + year + "*" * (r.methodology in off_basis) for r, year in zip(results, years, strict=True)
    ]


def stand_in_field(results: Iterable[ResultRecord]) -> dict[str, str]:
    """What a row or a record of these results must carry, if any is costed on a borrowed fuel."""
    fuels = dict.fromkeys(result.given["cost_as_fuel"] for result in results if borrowed_fuel(result))
    return {"cost_as_fuel": ", ".join(fuels)} if fuels else {}


def summary_figures(result: CostResult) -> Figures:
    labeled = {name: SUMMARY_LABELS[name] for name in (*LEADING, *SUMMARY)}
    cells = [(label, Cell.of(getattr(result, name), unit)) for name, (label, unit) in labeled.items()]
    return Figures([(label, cell) for label, cell in cells if cell.value is not None])


def headline(results: Sequence[ResultRecord], off_basis: Collection[str] = ()) -> list[Captioned]:
    """The table that a comparison opens with, in the terminal, in a report and on the web page."""

    def row(label: str, key: str) -> list[str]:
        return [label, *(cell(result, key) for result in results)]

    rows = [
        ["Technology", *(result.model.technology_label for result in results)],
        row("Removal, %", "removal_pct"),
        row("NOx removed, ton/yr", "nox_removed_tons_per_yr"),
        row("Capital, $", "capital_usd"),
        row("Capital, $/kW", "capital_usd_per_kw"),
        row("Annual cost, $/yr", "annual_cost_usd_per_yr"),
        row("Cost, $/ton", "cost_usd_per_ton"),
    ]
    if any(map(borrowed_fuel, results)):
        rows.insert(1, ["Costed as if it burned", *(borrowed_fuel(result) or ABSENT for result in results)])
    table = Table(["Method", *headers(results, off_basis)], rows, "l" + "r" * len(results), [len(rows) - 1])
    note = "* Off the common basis: see Basis, below." if off_basis else ""
    return in_parts(f"Cost by method, {in_dollars(results)}", table, note)


def caveats(results: Sequence[ResultRecord]) -> Section:
    """What stands right under the headline figures: the remarks, the warnings and the weighty defaults."""
    parts: list[Part] = [
        Items(_of_each(results, lambda result: result.remarks)),
        Callout("Warnings", _findings(results, "warning")),
        Callout("Assumed", _assumed(results)),
        InReport(lambda: _assumed_by_method(results) if len(results) > 1 else []),
    ]
    return Section("", parts, "caveats")


def notes(results: Sequence[ResultRecord]) -> Section:
    return Section("Notes", [Items(_findings(results, "note"))], "notes")


def findings(result: CostResult) -> list[Callout]:
    """The warnings and the notes of any one result."""
    titles = {"warning": "Warnings", "note": "Notes"}
    return [
        Callout(titles[kind], [each.message for each in result.findings if each.severity == kind]) for kind in titles
    ]


def _findings(results: Sequence[ResultRecord], severity: str) -> list[str]:
    return _of_each(results, lambda result: [each.message for each in result.findings if each.severity == severity])


def _of_each(results: Sequence[ResultRecord], sentences: Callable[[ResultRecord], Iterable[str]]) -> list[str]:
    return said_once({name_of(result, results): sentences(result) for result in results})


def _assumed(results: Sequence[ResultRecord]) -> list[str]:
    """Each weighty default, with its effect on the method that it moves most."""

    def spread(pair: tuple[ResultRecord, Any]) -> tuple[bool, float]:
        costs = [cost for cost in (pair[0].cost_usd_per_ton, *pair[1][-2:]) if cost is not None]
        return len(costs) < 3 and pair[1].input == "service", (max(costs) - min(costs)) / (abs(costs[0]) or 1)

    lines: list[str] = []
    for key in dict.fromkeys(each.input for result in results for each in result.assumptions):
        found = [(result, each) for result in results for each in result.assumptions if each.input == key]
        result, assumption = max(found, key=spread)
        methods = [result]
        if None in assumption[-2:]:  # name every method that would drop out
            methods = [other for other, each in found if each[-2:].count(None)]
        whose = " (" + joined("; ", (name_of(each, results) for each in methods)) + ")" if len(results) > 1 else ""
        lines.append(assumption_line(result, assumption, whose))
    return lines


def _assumed_by_method(results: Sequence[ResultRecord]) -> list[Captioned]:
    """What a ton would cost by every method, at each end of each weighty default."""
    costs: dict[str, dict[str, str]] = {}
    for result in results:
        for key, value, low, high, at_low, at_high in result.assumptions:
            for end, usd_per_ton in ((low, at_low), (high, at_high)):
                if end != value:
                    instead, taken = (stated(result.model, key, each, digits=4) for each in (end, value))
                    label = result.model.inputs[key].label if key in result.model.inputs else key.capitalize()
                    row = named(key, label) + ": " + instead + ", not " + taken
                    cost = "does not apply" if usd_per_ton is None else figure(usd_per_ton, "$")
                    costs.setdefault(row, {})[result.methodology] = cost
    rows = [[row, *(by.get(result.methodology, ABSENT) for result in results)] for row, by in costs.items()]
    table = Table(["If instead", *headers(results)], rows, "l" + "r" * len(results))
    note = "A dash means that the method does not take this default, or that it moves the cost by 10 % or less."
    return in_parts("Cost, $/ton, if a default is wrong", table, note) if rows else []


def basis(results: Sequence[ResultRecord], off_basis: Collection[str] = (), more: Iterable[str] = ()) -> Section:
    rows, quotes = [], [_quote_escalation(result) for result in results]
    for key in BASIS:
        shown = [result for result in results if key != "escalation_factor" or has_cost_data(result.model)]
        if first := next(filter(None, (each.inputs.get(key) or each.values.get(key) for each in shown)), None):
            label = ", ".join(filter(None, (first.label, plain_unit(first.unit))))
            if key == "escalation_factor" and any(quotes):
                label = "Escalation of the method's own capital"
            rows.append([label, *(cell(result, key) if result in shown else ABSENT for result in results)])
    if any(quotes):
        rows.append(["Escalation of the quote", *(each or ABSENT for each in quotes)])
    table = Table(["Quantity", *headers(results, off_basis)], rows, "l" + "r" * len(results))
    return Section(
        "Basis", [*in_parts("Basis of the estimate", table), Items([*other_inputs(results), *more])], "basis"
    )


def _quote_escalation(result: ResultRecord) -> str:
    if "escalated_quote_usd" in result.values and (quoted_usd := result.given.get("quoted_capital_usd")):
        return figure(result.values["escalated_quote_usd"].value / quoted_usd, "-")
    return ""


def other_inputs(results: Sequence[ResultRecord]) -> list[str]:
    """What the table of the basis lacks: what else the case gave, and the prices and unit facts left to defaults."""
    groups: dict[str, dict[str, dict[str, list[str]]]] = {  # by input, then by its wording: the methods
        "The unit": {},
        "Also given": {},
        "Taken by default for the unit": {},
        "Default prices": {},
    }
    unit_given, scenario_given, unit_defaults, price_defaults = groups.values()
    for result in results:
        material, method = result.depends_on(*SUMMARY), name_of(result, results)
        for key, used in result.inputs.items():
            is_of_unit = result.model.inputs[key].table == "unit"
            if key in BASIS or used.origin == "derived" or (used.origin == "default" and key not in material):
                continue
            if used.origin == "given":
                group = unit_given if is_of_unit else scenario_given
            elif is_of_unit:
                group = unit_defaults
            elif used.unit.startswith("$/") and used.value:
                group = price_defaults
            else:
                continue
            unit = dated(used.unit, result.dollar_year if group is price_defaults or mixes_years(results) else None)
            value = stated(result.model, key, used.value, unit, 10 if used.origin == "given" else 6)
            # Alternatives, such as a price by the ton and by the gallon, count as one input.
            wordings = group.setdefault(result.model.group(key)[0], {})
            wordings.setdefault(named(f"{key} =", f"{used.label},") + " " + value, []).append(method)

    if others := results[0].unit.get("other_fuels"):
        fuels = joined(" and ", (stated(results[0].model, "fuel", fuel) for fuel in others))
        unit_given["other_fuels"] = {named("other_fuels =", "Other fuels,") + " " + fuels: []}

    def listed(key: str, wordings: dict[str, list[str]]) -> list[str]:
        values = {result.inputs[key].value for result in results if key in result.inputs}
        if len(wordings) == 1 and len(values) <= 1:
            return list(wordings)
        return [text + " (for " + joined(" and ", methods) + ")" for text, methods in wordings.items()]

    return [
        Message(f"{title}: ", joined("; ", (text for each in group.items() for text in listed(*each))), ".")
        for title, group in groups.items()
        if group
    ]


def breakdown(results: Sequence[ResultRecord], off_basis: Collection[str] = ()) -> Section:
    is_split = any("escalated_quote_usd" in each.values and len(_capital_costs(each)) > 1 for each in results)
    parts: list[Part] = []
    for key, caption in (("capital", "Capital"), ("annual", "Annual cost")):
        table, remarks = cost_table(results, headers(results, off_basis), capital=key == "capital"), []
        if key == "capital" and is_split:
            remarks.append("A quote is one sum. It is spread over the categories in the method's own proportions.")
        if any(ABSENT in row for row in table.rows):
            remarks.append("A dash means that the method has no such line, not that the cost is zero.")
        parts.append(Section("", in_parts(f"{caption}, {in_dollars(results)}", table, " ".join(remarks)), key))
    lacking = omissions(results)
    left_out = [
        name_of(result, results) + f" has no line for: {', '.join(lacking[result.methodology])}."
        for result in results
        if result.methodology in lacking
    ]
    return Section("Cost breakdown", [*parts, Section("What a method leaves out", [Items(left_out)])], "breakdown")


def _capital_costs(result: ResultRecord) -> list[str]:
    return [c.name for c in categories([result]) if c.group == "capital" and c.name != "added_capital"]


def omissions(results: Sequence[ResultRecord]) -> dict[str, list[str]]:
    """By methodology, the running costs that it has no line for and another of its technology has."""
    categories(results)  # which refuses another program's results
    found = {}
    for result in results:
        peers = [each for each in results if each.technology == result.technology]
        running = [c for c in categories(peers) if c.group != "capital" and c.name not in (*LUMPED, *USERS_OWN)]
        absent = [c.label for c in running if c.total not in result.values]
        if absent and result.costs.keys().isdisjoint(LUMPED):  # a lump sum may cover anything
            found[result.methodology] = absent
    return found
