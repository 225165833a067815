"""What a reader needs first: the answer, the warnings, and the basis on which it rests."""

from collections.abc import Collection, Sequence

from noxcost import ResultRecord
from noxcost.toolkit import SUMMARY, SUMMARY_LABELS, Heading, Items, Paragraph, Table, dated, figure, plain_unit
from noxcost_tools._formats.report.tables import ABSENT, in_parts
from noxcost_tools._library.estimates.wording import in_dollars, mixes_years, name_of, names_of
from noxcost_tools._library.filing import (
    Callout,
    Captioned,
    Figures,
    Part,
    assumption_lines,
    has_quote,
    in_words,
    key_label,
    method_name,
    with_unit,
)

HEADLINE = {
    "cost_usd_per_ton": "Cost, $/ton",
    "capital_usd": "Capital, $",
    "capital_usd_per_kw": "Capital, $/kW",
    "annual_cost_usd_per_yr": "Annual cost, $/yr",
    "nox_removed_tons_per_yr": "Removed, ton/yr",
}
_FIGURES = (
    *("cost_usd_per_ton", "capital_usd", "annual_cost_usd_per_yr", "nox_removed_tons_per_yr"),
    *("capital_usd_per_kw", "fixed_om_usd_per_yr", "variable_om_usd_per_yr", "capital_recovery_usd_per_yr"),
)
# The few figures on which a comparison of estimates turns.
BASIS = (
    "dollar_year",
    "nox_lb_per_mmbtu",
    "nox_out_lb_per_mmbtu",
    "removal_pct",
    "capacity_factor_pct",
    "interest_rate_pct",
    "life_years",
    "remaining_life_years",
    "capital_recovery_factor",
    "escalation_factor",
)


def lead(results: Sequence[ResultRecord]) -> str:
    allowed = " Inputs outside a document's range were allowed." if results[0].allow_out_of_range else ""
    return f"Costs are {in_dollars(results)}, unless a figure names another year.{allowed}"


def answer(results: Sequence[ResultRecord], off_basis: Collection[str] = ()) -> list[Part]:
    """The headline figures. Those of a method that is `off_basis` are marked."""
    note = "* Off the common basis: see Basis, below." if off_basis else ""
    if len(results) == 1:
        [result] = results
        figures = [(SUMMARY_LABELS[name][0], _headline_figure(result, name)) for name in _FIGURES]
        method = f"Method: {method_name(result.model)}{'*' if off_basis else ''}. {note}".rstrip()
        return [Paragraph(method), Figures(figures), *beside_the_headline(results)]
    rows = [
        [
            name_of(result, results, with_technology=True) + ("*" if result.methodology in off_basis else ""),
            f"{result.cost_usd_per_ton:,.0f}",
            *(figure(result.summary[name], SUMMARY_LABELS[name][1]) for name in list(HEADLINE)[1:]),
        ]
        for result in results
    ]
    table = Table(["Method", *HEADLINE.values()], rows, "lrrrrr")
    return [Captioned(f"Cost by method, {in_dollars(results)}", table, note), *beside_the_headline(results)]


def _headline_figure(result: ResultRecord, name: str) -> str:
    unit = SUMMARY_LABELS[name][1]
    text = figure(result.summary[name], unit)
    return f"${text}{unit[1:]}".replace("$-", "-$") if unit.startswith("$") else f"{text} {unit}"


def beside_the_headline(results: Sequence[ResultRecord]) -> list[Part]:
    """The facts left to a default on which the answer hangs, a line each, and then the results' remarks."""
    models = [result.model for result in results]
    parts: list[Part] = []
    if len(results) > 1:
        parts += _assumptions_side_by_side(results)
    elif results[0].assumptions:
        parts.append(Callout("Assumed, and worth checking", assumption_lines(results[0])))
    remarks = [[in_words(remark, [result.model, *models]) for remark in result.remarks] for result in results]
    if said := _said_once(results, remarks):
        parts.append(Items(said))
    return parts


def _assumptions_side_by_side(results: Sequence[ResultRecord]) -> list[Captioned]:
    """A row for each end of each range, since a sentence for each method would fill the page."""
    costs: dict[str, dict[str, str]] = {}
    for result in results:
        for each in result.assumptions:
            label, key = key_label(each.input, [result.model]), result.model.inputs.get(each.input)
            unit = key.unit if key else ""
            for end, usd_per_ton in ((each.low, each.result_low), (each.high, each.result_high)):
                if end != each.value:
                    row = f"{label}: {with_unit(end, unit, 4)}, not {with_unit(each.value, unit, 4)}"
                    cost = "does not apply" if usd_per_ton is None else f"{usd_per_ton:,.0f}"
                    costs.setdefault(row, {})[result.methodology] = cost
    if not costs:
        return []
    rows = [[row, *(by.get(result.methodology, ABSENT) for result in results)] for row, by in costs.items()]
    table = Table(["If instead", *(name_of(result, results) for result in results)], rows, "l" + "r" * len(results))
    note = "A dash means that the method does not take this default, or that it moves the cost by 10 % or less."
    return in_parts("Assumed, and worth checking: $/ton if a default is wrong", table, note)


def warnings(results: Sequence[ResultRecord]) -> Part:
    found = _findings(results, "warning")
    return Callout("Warnings", found) if found else Paragraph("There are no warnings.")


def notes(results: Sequence[ResultRecord]) -> list[Part]:
    found = _findings(results, "note")
    return [Heading("Notes"), Items(found)] if found else []


def _findings(results: Sequence[ResultRecord], severity: str) -> list[str]:
    models = [result.model for result in results]
    messages = [
        [in_words(each.message, [result.model, *models]) for each in result.findings if each.severity == severity]
        for result in results
    ]
    return _said_once(results, messages)


def _said_once(results: Sequence[ResultRecord], sentences: Sequence[Sequence[str]]) -> list[str]:
    """Each result's sentences, after the methods that say them, unless all do."""
    names = names_of(results)
    said: dict[str, dict[str, str]] = {}
    for result, own in zip(results, sentences, strict=True):
        for sentence in own:
            said.setdefault(sentence, {})[result.methodology] = names[result.methodology]
    return [text if len(by) == len(names) else f"{'; '.join(by.values())}: {text}" for text, by in said.items()]


def basis(results: Sequence[ResultRecord], off_basis: Collection[str] = ()) -> list[Part]:
    rows, quotes = [], [_quote_escalation(result) for result in results]
    for name in BASIS:
        values = [result.inputs.get(name) or result.values.get(name) for result in results]
        if first := next(filter(None, values), None):
            label = ", ".join(filter(None, (first.label, plain_unit(first.unit))))
            if name == "escalation_factor" and any(quotes):
                label = "Escalation of the method's own capital"
            rows.append([label, *(figure(value.value, value.unit) if value else ABSENT for value in values)])
    if any(quotes):
        rows.append(["Escalation of the quote", *(each or ABSENT for each in quotes)])
    headers = [name + ("*" if method in off_basis else "") for method, name in names_of(results).items()]
    table = Table(["Quantity", *headers], rows, "l" + "r" * len(results))
    return [Heading("Basis"), *in_parts("Basis of the estimate", table), Items(other_inputs(results))]


def _quote_escalation(result: ResultRecord) -> str:
    if has_quote(result) and (quoted_usd := result.given["quoted_capital_usd"]):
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
    names = names_of(results)
    for result in results:
        material = result.depends_on(*SUMMARY)
        for name, used in result.inputs.items():
            is_of_unit = result.model.inputs[name].table == "unit"
            if name in BASIS or used.origin == "derived" or (used.origin == "default" and name not in material):
                continue
            if used.origin == "given":
                group = unit_given if is_of_unit else scenario_given
            elif is_of_unit:
                group = unit_defaults
            elif used.unit.startswith("$/") and used.value:
                group = price_defaults
            else:
                continue
            name_year = group is price_defaults or mixes_years(results)
            unit = dated(used.unit, result.dollar_year if name_year else None)
            text = f"{used.label}, {with_unit(used.value, unit, 10 if used.origin == 'given' else 6)}"
            # Alternatives, such as a price by the ton and by the gallon, count as one input.
            wordings = group.setdefault(result.model.group(name)[0], {})
            wordings.setdefault(text, []).append(names[result.methodology])

    def listed(name: str, wordings: dict[str, list[str]]) -> list[str]:
        values = {result.inputs[name].value for result in results if name in result.inputs}
        if len(wordings) == 1 and len(values) <= 1:
            return list(wordings)
        return [f"{text} (for {' and '.join(methods)})" for text, methods in wordings.items()]

    return [
        f"{title}: {'; '.join(text for each in group.items() for text in listed(*each))}."
        for title, group in groups.items()
        if group
    ]
