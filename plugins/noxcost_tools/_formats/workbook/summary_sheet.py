"""The Summary sheet: the answer, where the money goes, and what to beware of."""

from collections.abc import Iterator, Sequence

from noxcost import Comparison, ResultRecord
from noxcost.document import in_words, with_unit
from noxcost.summaries import DOMINATED, added_items, assumption_line, cost_rows
from noxcost.toolkit import SUMMARY_LABELS, Category, Node, categories
from noxcost_tools._formats.workbook import layout, styles
from noxcost_tools._formats.workbook.cells import DASH, Cell, all_of, any_of, negation, op, where
from noxcost_tools._formats.workbook.checks import REFUSED
from noxcost_tools._formats.workbook.fuels import costed_as
from noxcost_tools._formats.workbook.method import Method
from noxcost_tools._formats.workbook.sheets import Bars, Put, Sheet

_ANSWER = (
    "cost_usd_per_ton",
    "capital_usd",
    "capital_usd_per_kw",
    "annual_cost_usd_per_yr",
    "nox_removed_tons_per_yr",
)
_MAIN_INPUTS = {
    "dollar_year": ("Dollar-year", "year"),
    "baseline_tons_per_yr": ("Baseline NOx emissions", "ton/yr"),
    "removal_pct": ("NOx removal", "%"),
    "capacity_factor_pct": ("Capacity factor", "%"),
    "interest_rate_pct": ("Interest rate", "%"),
    "life_years": ("Equipment life", "yr"),
    "remaining_life_years": ("Life until retirement", "yr"),
    "capital_recovery_factor": ("Capital recovery factor", "-"),
}
_RATES = {
    "nox_lb_per_mmbtu": ("Inlet NOx rate", "lb/MMBtu"),
    "nox_out_lb_per_mmbtu": ("Outlet NOx rate", "lb/MMBtu"),
}
_IN_PPM = {
    "nox_ppm": ("Inlet NOx concentration, dry", "ppm"),
    "nox_out_ppm": ("Outlet NOx concentration, dry", "ppm"),
    "reference_o2_pct": ("Oxygen at which ppm is stated", "%"),
}
_DASHES = "A dash is not zero: the method has no such line, the inputs do not give it, or there is no valid result."
_SITE_LINES = ("baseline_tons_per_yr", "remaining_life_years")  # a plugin's lines of these names may mean anything
_OUTDATED = "Withdrawn, since the inputs have changed. Give the saved workbook to noxcost for today's remarks."
_CHART_ROWS = 11
_SPARE_LINES = 3


def run_summary(method: Method, title: Cell) -> Sheet:
    model = method.model
    sheet = Sheet(layout.SUMMARY, {"item": 44, _column(method): 22, "unit": 26}, is_landscape=False)
    sheet.across(title, "title")
    sheet.across(f"{model.title} ({model.id})", "muted")
    sheet.across(Cell(method.checks.banner.node), "banner alarm", lines=3)
    sheet.freeze()
    _add_answer(sheet, [method])
    _add_caveats(sheet, [method])
    sheet.heading("Warnings and notes")
    _add_findings(sheet, [method])
    annual = _add_costs(sheet, [method])
    sheet.is_one_page = True
    _add_chart(sheet, "Annual cost, $/yr", [label for label, _ in annual], [row[0] for _, row in annual], True)
    return sheet


def comparison_summary(comparison: Comparison, methods: Sequence[Method], title: Cell) -> Sheet:
    width = max(16, 54 / len(methods))
    columns = {"item": 28, **{_column(method): width for method in methods}, "unit": 10}
    sheet = Sheet(layout.SUMMARY, columns, is_landscape=len(methods) > 6)
    sheet.across(title, "title")
    sheet.across(_about_defaults(comparison), "muted")
    sheet.across(comparison_banner(methods), "banner alarm", lines=3)
    sheet.freeze()
    labels, costs = _add_answer(sheet, methods)
    _add_caveats(sheet, methods)
    years = ", each in its own dollar-year" if comparison.as_published else ""
    _add_chart(sheet, f"Cost per ton of NOx removed, $/ton{years}", labels, costs)
    sheet.page_breaks.append(len(sheet.rows))
    sheet.heading("Warnings and notes")
    for name, keys in comparison.off_basis.items():
        sheet.across(f"{name} was off the common basis in {', '.join(keys)} when this was written.")
    _add_findings(sheet, methods)
    sheet.page_breaks.append(len(sheet.rows))
    _add_costs(sheet, methods)
    _add_increments(sheet, methods)
    if comparison.not_applicable:
        sheet.heading("Not applicable when this was written, and so without a sheet")
        for name, reason in comparison.not_applicable:
            sheet.across(f"{name}: {reason}")
    return sheet


def comparison_banner(methods: Sequence[Method]) -> Cell:
    """Each method's cost per ton, or else which have no result and the first one's reason."""
    costs = [
        op(
            "join",
            f"{'; ' * (n > 0)}{m.model.id} ",
            _dollars(m.lines["cost_usd_per_ton"].value),
            costed_as(m.checks.stand_in),
        )
        for n, m in enumerate(methods)
    ]
    refused = [where(method.checks.is_refused, f" {method.model.id};", "") for method in methods]
    reason = Node("const", (), "")
    for method in reversed(methods):
        reason = where(method.checks.is_refused, method.checks.refusal, reason)
    warnings = any_of(op(">", method.checks.warning_count, 0) for method in methods)
    year, *others = (method.lines["dollar_year"].value for method in methods)
    dollars = where(
        all_of(op("==", year, each) for each in others), op("join", year, " dollars"), "several dollar-years"
    )
    answer = op("join", "Per ton, in ", dollars, ": ", *costs, where(warnings, ". Warnings: see Summary.", "."))
    is_refused = any_of(method.checks.is_refused for method in methods)
    return Cell(where(is_refused, op("join", f"{REFUSED} Affects", *refused, " the first reason: ", reason), answer))


def _dollars(cell: Cell) -> Node:
    return where(op("isnumber", cell), op("join", "$", op("fixed", cell, 0, False)), DASH)


def _column(method: Method) -> str:
    return f"in {method.model.id}"


def _about_defaults(comparison: Comparison) -> str:
    if comparison.as_published:
        return "As published: each method keeps its own defaults, prices and dollar-year."
    return "On one basis: the target, finance and prices that are not given take the same defaults in every method."


def _add_header(sheet: Sheet, heading: str, methods: Sequence[Method]) -> list[Cell]:
    labels = [Cell(method.model.id if len(methods) > 1 else None) for method in methods]
    sheet.add({})
    sheet.add({"item": heading} | {_column(m): Put(c, "right") for m, c in zip(methods, labels, strict=True)}, "header")
    return labels


def _add_figures(
    sheet: Sheet, methods: Sequence[Method], name: str, label: str, unit: str, is_total: bool = False
) -> tuple[Cell, list[Cell]]:
    figures = [method.figure(name) for method in methods]
    return _add_row(sheet, methods, figures, label, unit, is_total)


def _add_row(
    sheet: Sheet, methods: Sequence[Method], figures: list[Cell], label: str, unit: str, is_total: bool = False
) -> tuple[Cell, list[Cell]]:
    shown = "#,##0.0##" if unit == "%" else "General" if unit in ("yr", "") else styles.number_format(unit, None)
    row = {_column(m): Put(figure, "right", "", shown) for m, figure in zip(methods, figures, strict=True)}
    row |= {"item": Put(Cell(label)), "unit": Put(None if unit in ("", "-", "year") else unit, "inset")}
    sheet.add(row, "line shaded bold" if is_total else "line")
    return row["item"].content, figures


def _add_answer(sheet: Sheet, methods: Sequence[Method]) -> tuple[list[Cell], list[Cell]]:
    """Returns the methods' labels and their costs per ton."""
    labels = _add_header(sheet, "Result", methods)
    if len(methods) > 1:
        technologies = {_column(method): Put(method.model.technology_label, "right") for method in methods}
        titles = {_column(method): Put(method.model.title, "right small") for method in methods}
        sheet.add({"item": "Method", **titles}, "line")
        sheet.add({"item": "Technology", **technologies}, "line")
    _, costs = _add_figures(sheet, methods, _ANSWER[0], *SUMMARY_LABELS[_ANSWER[0]], is_total=True)
    _add_row(sheet, methods, [method.stand_in() for method in methods], "With a stand-in fuel: costed as", "")
    for name in _ANSWER[1:]:
        _add_figures(sheet, methods, name, *SUMMARY_LABELS[name])
    own_capital = [method.own_capital() for method in methods]
    _add_row(sheet, methods, own_capital, "With a quote: the method's own capital", "$")
    full_life = [method.full_life_figure() for method in methods]
    _add_row(sheet, methods, full_life, "With a retirement: cost over the full life", "$/ton")
    for name, (label, unit) in _MAIN_INPUTS.items():
        if name in _SITE_LINES:
            _add_row(sheet, methods, [method.shared_figure(name) for method in methods], label, unit)
        elif any(name in method.lines for method in methods):
            _add_figures(sheet, methods, name, label, unit)
    is_in_ppm = any(name in method.result.given for method in methods for name in _IN_PPM)
    for name, (label, unit) in (_RATES | (_IN_PPM if is_in_ppm else {})).items():
        _add_row(sheet, methods, [method.rate(name) for method in methods], label, unit)
    return labels, costs


def _add_caveats(sheet: Sheet, methods: Sequence[Method]) -> None:
    """Assumptions and remarks are fixed text, since each needs a further estimate. An edit withdraws them."""
    said: dict[str, list[Method]] = {}
    for method in methods:
        result = method.result
        for text in (*(assumption_line(result, each) for each in result.assumptions), *result.remarks, *_added(result)):
            said.setdefault(in_words(text, [method.model]), []).append(method)
    if said:
        sheet.heading("Assumptions and remarks, as written")
    for text, about in said.items():
        named = "" if len(about) == len(methods) else f"{', '.join(method.model.id for method in about)}: "
        is_current = all_of(method.is_as_written() for method in about)
        sheet.across(Cell(where(is_current, named + text, _OUTDATED)), "small varying")


def _added(result: ResultRecord) -> Iterator[str]:
    """The lines that the added costs are made of, if the case lists any."""
    items = added_items(result)
    for item in items if any(each.label != "Added costs" for each in items) else ():
        amounts = [
            with_unit(usd, unit) for usd, unit in ((item.capital_usd, "$"), (item.annual_usd_per_yr, "$/yr")) if usd
        ]
        yield f"Added line: {item.label}, {' and '.join(amounts) or 'no cost'}."


def _add_costs(sheet: Sheet, methods: Sequence[Method]) -> list[tuple[Cell, list[Cell]]]:
    """Returns the parts of the annual cost."""
    for heading, unit in (("Capital", "$"), ("Annual cost", "$/yr")):
        _add_header(sheet, heading, methods)
        *parts, (total_label, total) = cost_rows(_categories(methods), capital=unit == "$")
        rows = [_add_figures(sheet, methods, key, label, unit) for label, key in parts]
        _add_figures(sheet, methods, total, total_label, unit, is_total=True)
    sheet.across(_DASHES, "small muted")
    return rows


def _categories(methods: Sequence[Method]) -> list[Category]:
    """Those in use in their usual order, then those that other inputs would bring in."""
    in_use = categories([method.result for method in methods])
    every = [*in_use, *(category for method in methods for category in method.model.categories)]
    return list({category.total: category for category in every}.values())


def _add_chart(
    sheet: Sheet, title: str, labels: Sequence[Cell], values: Sequence[Cell], is_horizontal: bool = False
) -> None:
    sheet.add({})
    sheet.charts.append(
        Bars(title, len(sheet.rows), _CHART_ROWS, (labels[0], labels[-1]), (values[0], values[-1]), is_horizontal)
    )
    for _ in range(_CHART_ROWS):
        sheet.add({"item": None})


def _add_increments(sheet: Sheet, methods: Sequence[Method]) -> None:
    if len({method.model.technology for method in methods}) < 2:
        return
    _add_header(sheet, "Each further ton, going to", methods)
    for start in methods:
        increments = {
            _column(end): Put(_increment(start, end), "right", "", styles.WHOLE)
            if end.model.technology != start.model.technology
            else Put(DASH, "right")
            for end in methods
        }
        sheet.add({"item": f"from {start.model.id}", **increments, "unit": Put("$/ton", "inset")}, "line")
    sheet.across(
        f"Shown where another technology removes more, in the same dollar-year. {DOMINATED}",
        "small muted",
    )


def _increment(start: Method, end: Method) -> Cell:
    before, after = start.calculation.cells, end.calculation.cells
    tons = op("-", after["nox_removed_tons_per_yr"], before["nox_removed_tons_per_yr"])
    cost = op("-", after["annual_cost_usd_per_yr"], before["annual_cost_usd_per_yr"])
    applies = [
        negation(any_of([start.checks.is_refused, end.checks.is_refused])),
        op("==", after["dollar_year"], before["dollar_year"]),
        op(">", tons, op("*", 1e-9, before["nox_removed_tons_per_yr"])),
    ]
    return Cell(where(all_of(applies), where(op("<", cost, 0), "dominated", op("/", cost, tons)), DASH))


def _add_findings(sheet: Sheet, methods: Sequence[Method]) -> None:
    """A row for each method, with room for what a change of inputs may add."""
    first, *_, last = sheet.columns
    for method in methods:
        checks = method.checks
        text = Cell(where(checks.is_refused, checks.banner, checks.findings))
        start = first if len(methods) == 1 else _column(methods[0])
        put = Put(text, "small alarm", last)
        lines = sheet.lines(start, put) + (_SPARE_LINES if len(methods) == 1 else 1)
        sheet.add({first: method.model.id, start: put._replace(lines=max(lines, _SPARE_LINES))}, "line")
