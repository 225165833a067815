"""What each option costs: its rank, its lines by category, and the least-cost envelope."""

from collections import defaultdict
from collections.abc import Iterator

from noxcost import ResultRecord
from noxcost.document import ABSENT, Captioned, Cell, InReport, Paragraph, Part, Section, Table
from noxcost.summaries import (
    DOMINATED,
    categories,
    has_cost_data,
    in_parts,
    in_sentence,
    is_built_up,
    line_items,
    without_quote,
)
from noxcost.toolkit import CATEGORIES, QUOTED_LINES
from noxcost_tools._library.names import has_quote
from noxcost_tools._library.study import caveats, tables, wording
from noxcost_tools._library.study.results import CostedStudy, OptionResult, UnitResult

MOST_UNITS_CHARTED = 2  # beyond these, one chart of the plant stands for all
ADDED = ("added_capital", "added_annual")
QUOTED = "Capital, as quoted"
LABELS = {"whole_plant": "Capital, not broken down", "indirect": "Indirect costs, with any contingency"}


def parts(analysis: CostedStudy) -> list[Part]:
    units = [unit for unit in analysis.units if any(option.is_costed for option in unit.options)]
    if not units:
        return []
    opening = "The average cost is the total annual cost divided by the tons removed from the baseline."
    if any(len(_costed(unit)) > 1 for unit in units):
        opening += (
            " The incremental cost is the added annual cost divided by the added tons, from the next less effective "
            "option on the least-cost envelope, or else from the baseline."
        )
    if any(option.dominated_by for owner in analysis.tables for option in owner.options):
        opening += f" {DOMINATED}"
    has_charts = len(analysis.units) <= MOST_UNITS_CHARTED
    sections = [
        Section(
            unit.title if len(analysis.units) > 1 else "",
            [*_of_unit(analysis, unit), *_chart(analysis, unit, has_charts)],
        )
        for unit in units
    ]
    if len(analysis.units) > 1 and any(option.on_envelope for option in analysis.plant.options):
        remark = Paragraph(
            " ".join(
                [
                    "These are the sums for the options that are costed on every unit.",
                    *caveats.about_the_totals(analysis),
                ]
            )
        )
        sections.append(
            Section(
                "The units together",
                [remark, _ranking(analysis, analysis.plant), *_chart(analysis, analysis.plant, not has_charts)],
            )
        )
    return [Paragraph(opening), *sections]


def _costed(owner: tables.Owner) -> list[OptionResult]:
    return [option for option in owner.options if option.is_costed and option.reason is None]


def _of_unit(analysis: CostedStudy, unit: UnitResult) -> Iterator[Part]:
    yield _ranking(analysis, unit)
    if not all(is_built_up(step) for option in _costed(unit) for step in option.steps):
        yield from _lines(unit, analysis.dollar_year)
    for option in _costed(unit):
        for step in filter(is_built_up, option.steps):
            name = wording.step_name(option, step)
            for each in line_items(step, [added.as_item() for added in wording.added_to(option, step)]):
                yield each._replace(caption=f"{unit.title}, {name}: {in_sentence(each.caption)}")


def _chart(analysis: CostedStudy, owner: tables.Owner, is_wanted: bool) -> list[Part]:
    return [InReport(lambda: tables.chart(analysis, owner))] if is_wanted and len(_costed(owner)) > 1 else []


def _ranking(analysis: CostedStudy, owner: tables.Owner) -> Captioned:
    costed = _costed(owner)
    keys = [key for key in tables.COLUMNS if key not in (tables.FULL_LIFE, "next_step_usd_per_ton")]
    keys = keys if len(costed) > 1 else keys[:-1]
    table = tables.of_options(analysis, owner, costed, keys)
    headers = [header.replace("Envelope increment", "Incremental") for header in table.headers]
    title = "All units" if owner is analysis.plant else owner.title
    note = "An option is off the envelope if a more stringent one has a lower incremental cost from the same start."
    is_off = any(not option.on_envelope and not option.dominated_by for option in costed)
    return Captioned(
        f"{title}: cost-effectiveness, in {analysis.dollar_year} dollars",
        table._replace(headers=headers),
        note * is_off,
    )


def _lines(unit: UnitResult, dollar_year: int) -> list[Captioned]:
    """A column for each option. An added line has a row of its own, after that of its category."""
    costed = _costed(unit)
    steps = [step for option in costed for step in option.steps]
    rows: list[list[str]] = []
    totals = []

    def add(label: str, amounts: list[float | None]) -> None:
        rows.append([label, *(ABSENT if usd is None else Cell.of(usd, "$") for usd in amounts)])

    for is_capital in (True, False):
        amounts = [_amounts(option, is_capital) for option in costed]
        order = [each.name for each in dict.fromkeys((*CATEGORIES, *categories(steps)))]
        for place in sorted(
            {place for each in amounts for place in each}, key=lambda each: (order.index(each[0]), *each[1:])
        ):
            if any(each.get(place) for each in amounts):
                add(place[2], [each.get(place) for each in amounts])
        if not is_capital:
            add("Capital recovery", [sum(step.capital_recovery_usd_per_yr for step in each.steps) for each in costed])
        totals.append(len(rows))
        add(
            "Total capital, $" if is_capital else "Total annual cost, $/yr",
            [each.capital_usd if is_capital else each.annual_cost_usd_per_yr for each in costed],
        )
    table = Table(["Cost line", *map(tables.name_and_fuel, costed)], rows, "l" + "r" * len(costed), totals)
    notes = [note for option in costed for step in option.steps for note in _quotes(option, step)]
    notes += ["A dash means that the option has no such line."] * any(ABSENT in row for row in rows)
    return in_parts(
        f"{unit.title}: capital and annual costs by category, in {dollar_year} dollars", table, " ".join(notes)
    )


def _amounts(option: OptionResult, is_capital: bool) -> dict[tuple[str, int, str], float]:
    """By the category, the place within it, and the label."""
    amounts: dict[tuple[str, int, str], float] = defaultdict(float)
    for step in option.steps:
        for category in categories([step]):
            if (category.group == "capital") == is_capital and category.name not in ADDED:
                is_quoted = is_capital and has_quote(step)  # one sum, which says nothing of its parts
                place = (
                    ("whole_plant", 1, QUOTED)
                    if is_quoted
                    else (category.name, 0, LABELS.get(category.name, category.label))
                )
                if step.costs[category.name] or has_cost_data(step.model):
                    amounts[place] += step.costs[category.name]
        for each in wording.added_to(option, step):
            if usd := each.capital_usd if is_capital else each.annual_usd_per_yr:
                amounts[each.line.category or ADDED[not is_capital], 2, each.label] += usd
    return amounts


def _quotes(option: OptionResult, step: ResultRecord) -> Iterator[str]:
    name = wording.step_name(option, step)
    if has_quote(step) and (year := step.given.get("quote_year", step.dollar_year)) != step.dollar_year:
        yield f"{name}: the quote is {wording.dollars(step.given['quoted_capital_usd'])} in {year} dollars."
    for category in categories([step]):
        if QUOTED_LINES.get(category.name) in step.inputs:
            own = without_quote(step, category)
            yield f"{name}: {in_sentence(category.label)} is as quoted" + (
                f"; the method's own figure is {wording.dollars(own)} a year." if own else "."
            )
