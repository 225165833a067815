"""A study's first sheet: the top-down table for the plant and for each unit, and the envelope drawn."""

from collections.abc import Mapping, Sequence
from typing import Any

from noxcost.summaries import DOMINATED, unit_title
from noxcost.toolkit import Node
from noxcost_tools._formats.workbook import layout, styles
from noxcost_tools._formats.workbook.cells import DASH, FALSE, Cell, all_of, any_of, is_given, op, where
from noxcost_tools._formats.workbook.fuels import costed_as
from noxcost_tools._formats.workbook.sheets import Put, Scatter, Sheet
from noxcost_tools._formats.workbook.study.changed_unit import OUTLET
from noxcost_tools._formats.workbook.study.live_study import LiveStudy
from noxcost_tools._formats.workbook.study.steps import BASELINE, INLET
from noxcost_tools._formats.workbook.study.totals import (
    ANNUAL,
    CAPITAL,
    FULL_LIFE,
    OUTLET_PPM,
    TONS,
    Total,
    lacks_fuel_bill,
    plant_rate,
)
from noxcost_tools._library.study import provenance
from noxcost_tools._library.study.results import OptionResult
from noxcost_tools._library.study.study import Study

_FIGURES = {
    OUTLET: ("Outlet rate, lb/MMBtu", "0.000"),
    OUTLET_PPM: ("Outlet, ppm", "#,##0.0"),
    TONS: ("NOx removed, ton/yr", styles.WHOLE),
    CAPITAL: ("Capital, $", styles.WHOLE),
    ANNUAL: ("Annual cost, $/yr", styles.WHOLE),
    "average": ("Average cost, $/ton", styles.WHOLE),
    "envelope": ("Incremental along the envelope, $/ton", styles.WHOLE),
    "next option": ("Incremental from the next option, $/ton", styles.WHOLE),
    "full life": ("Average with no retirement, $/ton", styles.WHOLE),
}
_MEASURES = ("average", "envelope", "next option")
_KEY = (
    f"Rates are annual averages, not 30-day limits. {DOMINATED} The "
    "envelope is the least-cost line from no further control. The next option is the next less stringent one that is "
    "not dominated. Agencies accept a retirement date only if it is enforceable."
)
_CHART_ROWS = 17
_LONGEST_TEXT = 30_000  # a cell holds 32,767 characters


def summary_sheet(live: LiveStudy) -> Sheet:
    entries, analysis = live.entries, live.analysis
    in_ppm = {unit.name for unit in analysis.units if unit.is_in_ppm}
    figures = [name for name in _FIGURES if name != OUTLET_PPM or in_ppm]
    sheet = Sheet(
        layout.SUMMARY,
        {
            "item": 24,
            **dict.fromkeys(figures, 13),
            CAPITAL: 15.5,
            ANNUAL: 14.5,
            "standing": 20,
            "under": 25,
            "remarks": 25,
        },
    )
    name = where(is_given(entries.plant_name), op("join", entries.plant_name, ": "), "")
    sheet.across(Cell(op("join", name, "NOx control options, in ", live.dollar_year, " dollars")), "title")
    sheet.add_banner()
    headers = {name: Put(_FIGURES[name][0], "right") for name in figures}
    sheet.add(
        {
            "item": "Option",
            **headers,
            "standing": Put("Standing, as written", "inset"),
            "under": "At or under the threshold",
            "remarks": "Remarks",
        },
        "header",
    )
    sheet.freeze()

    baselines = live.baseline_cells
    tables: list[tuple[Node | str, Any, Any, Sequence[OptionResult], dict[str, Total], list[str]]] = []
    if len(analysis.units) > 1:
        tons = op("sum", *(cells[BASELINE] for cells in baselines.values()))
        totals = live.totals_of(None)
        tables.append(("The plant", tons, plant_rate(baselines, {}), analysis.plant.options, totals, list(baselines)))
    for unit in analysis.units:
        totals, cells = live.totals_of(unit.name), baselines[unit.name]
        tables.append((entries.unit_title(unit.name), cells[BASELINE], cells[INLET], unit.options, totals, [unit.name]))
    for number, (title, tons, rate, options, totals, units) in enumerate(tables):
        has_ppm = len(units) == 1 and units[0] in in_ppm
        at_rate = _or_nothing(" at ", op("fixed", rate, 3, False), " lb/MMBtu")
        baseline = op("join", op("fixed", tons, 0, False), " ton/yr of NOx", at_rate)
        if has_ppm:
            ppm, o2_pct = (baselines[units[0]][name] for name in ("nox_ppm", "reference_o2_pct"))
            baseline = op("join", baseline, _or_nothing(" (", op("fixed", ppm, 1, False), " ppm at ", o2_pct, " % O2)"))
        baseline = where(op("==", live.entry_problems, DASH), op("iferror", baseline, DASH), DASH)
        start = len(sheet.rows)
        sheet.heading(Cell(op("join", title, ": baseline of ", baseline)))
        rows = _add_options(sheet, live, options, totals, units, has_ppm)
        sheet.keep_together(start)
        for sentence in _doubts(analysis.study, units, is_whole_plant=number == 0):
            sheet.across(sentence, "small bold")
        if number == 0:
            sheet.across(Cell(op("join", _threshold(live), _KEY)), "small muted", lines=3)
            _add_chart(sheet, [option for option in options if option.reason is None], rows)
    return sheet


def _or_nothing(*parts: Any) -> Node:
    """The parts as one text, or no text if a figure among them is not known."""
    return op("iferror", op("join", *parts), "")


def _doubts(study: Study, units: Sequence[str], is_whole_plant: bool) -> list[str]:
    """What a reader must know beside the totals of these units."""
    titles: dict[str, list[str]] = {}
    for unit in (unit for unit in study.units if unit.name in units):
        for doubt in provenance.standing_doubts(unit):
            titles.setdefault(doubt.text, []).append(unit_title(unit.name))
    doubts = [f"{', '.join(each)}, as written: {text}" for text, each in titles.items()]
    return [*provenance.left_out(study), *doubts] if is_whole_plant else doubts


def _threshold(live: LiveStudy) -> Node:
    threshold = live.entries.threshold
    said = op(
        "join", "The threshold is $", op("fixed", threshold, 0, False), " per ton; the determination is the agency's. "
    )
    return where(op("isnumber", threshold), said, "")


def _add_options(
    sheet: Sheet,
    live: LiveStudy,
    options: Sequence[OptionResult],
    totals: Mapping[str, Total],
    units: Sequence[str],
    has_ppm: bool,
) -> dict[str, dict[str, Cell]]:
    """Returns each option's cells by column."""
    rows = {}
    for option in options:
        title = Cell(op("join", live.entries.option_names[option.name], *_stand_ins(live, option, units)))
        if option.name not in totals:
            reason = Put(Cell(_infeasible(live, option, units)), "small", sheet.last)
            sheet.add({"item": title, OUTLET: reason}, "line")
            continue
        total = totals[option.name]
        figures = total.figures
        cells = {name: Cell(figures[name].node) for name in (OUTLET, TONS, CAPITAL, ANNUAL)} | {
            "average": Cell(_per_ton(figures[ANNUAL], figures[TONS])),
            "envelope": _increment(total, totals.get(option.incremental_from or ""), option.on_envelope),
            "next option": _increment(
                total, totals.get(option.next_step_from or ""), option.next_step_usd_per_ton is not None
            ),
            "full life": Cell(where(_retires(live, option, units), _per_ton(figures[FULL_LIFE], figures[TONS]), DASH)),
        }
        if OUTLET_PPM in sheet.columns:
            cells[OUTLET_PPM] = Cell(figures[OUTLET_PPM].node if has_ppm else DASH)
        row = {
            name: Put(cell, "right bold" if name == "average" else "right", "", _FIGURES[name][1])
            for name, cell in cells.items()
        }
        row["standing"] = Put(_standing(live, option), "small inset")
        row["under"] = Put(Cell(_under(live.entries.threshold, cells)), "small")
        row["remarks"] = Put(Cell(_remarks(live, option, total, units)), "small")
        sheet.add({"item": title, **row}, "line shaded" if option.on_envelope else "line")
        rows[option.name] = cells | {"item": title}
    return rows


def _stand_ins(live: LiveStudy, option: OptionResult, units: Sequence[str]) -> list[Node]:
    """What follows an option's name while its figures rest on another fuel than a unit burns."""
    by_unit = live.totals[option.name].by_unit if option.name in live.totals else {}
    totals = [by_unit[unit] for unit in units if unit in by_unit]
    if len(units) == 1:
        steps = [step for total in totals for step in total.steps]
        is_new = [all_of(op("!=", s.stand_in, e.stand_in) for e in steps[:n]) for n, s in enumerate(steps)]
        said = [where(new, costed_as(step.stand_in), "") for step, new in zip(steps, is_new, strict=True)]
        return [where(op("==", total.reason, DASH), op("join", *said), "") for total in totals]
    borrows = (
        all_of([op("==", total.reason, DASH), any_of(op("!=", step.stand_in, DASH) for step in total.steps)])
        for total in totals
    )
    return [where(any_of(borrows), " (with a stand-in fuel)", "")] if totals else []


def _retires(live: LiveStudy, option: OptionResult, units: Sequence[str]) -> Node:
    """Whether a unit that is in the option's figures has a retirement date."""
    return any_of(
        all_of([live.entries.units[unit].entries["retirement_year"].given, op("==", total.reason, DASH)])
        for unit, total in live.totals[option.name].by_unit.items()
        if unit in units
    )


def _infeasible(live: LiveStudy, option: OptionResult, units: Sequence[str]) -> Node:
    tables = live.entries.study.options
    reasons = {
        tables[number - 1].infeasible: cell
        for number, cell in live.entries.infeasible.items()
        if tables[number - 1].name == option.name and not set(units).isdisjoint(tables[number - 1].units)
    }
    texts = [op("left", cell, _LONGEST_TEXT // len(reasons)) for cell in reasons.values()]
    return op("join", "Infeasible:", *(part for text in texts for part in (" ", text)))


def _per_ton(usd_per_yr: Any, tons_per_yr: Any) -> Node:
    return op("iferror", op("/", usd_per_yr, tons_per_yr), DASH)


def _increment(end: Total, start: Total | None, is_shown: bool) -> Cell:
    """Between the neighbours that the options had as written. With no start, it is from no further control."""
    if not is_shown:
        return Cell(DASH)
    if start is None:
        return Cell(where(op("==", end.reason, DASH), _per_ton(end.figures[ANNUAL], end.figures[TONS]), DASH))
    usd, tons = (op("-", end.figures[name], start.figures[name]) for name in (ANNUAL, TONS))
    are_ranked = all_of(op("==", each.reason, DASH) for each in (start, end))
    is_in_order = all_of([op(">", tons, op("*", 1e-9, end.figures[TONS])), op(">=", usd, 0)])
    return Cell(where(are_ranked, where(is_in_order, op("/", usd, tons), "rank again"), DASH))


def _standing(live: LiveStudy, option: OptionResult) -> Cell | str:
    if option.dominated_by:
        return Cell(op("join", "Dominated by ", live.entries.option_names[option.dominated_by]))
    if option.reason is not None:
        return "Not ranked" if option.is_costed else "Does not apply"
    return "On the envelope" if option.on_envelope else "Above the envelope"


def _under(threshold: Cell, cells: Mapping[str, Cell]) -> Node:
    """The measures on which an option is at or under the threshold."""
    tests = [all_of([op("isnumber", cells[name]), op("<=", cells[name], threshold)]) for name in _MEASURES]
    words = [
        where(test, op("join", where(any_of(tests[:n]), ", ", ""), _MEASURES[n]), "") for n, test in enumerate(tests)
    ]
    return where(all_of([op("isnumber", threshold), any_of(tests)]), op("join", *words), DASH)


def _remarks(live: LiveStudy, option: OptionResult, total: Total, units: Sequence[str]) -> Node:
    """Why it has no result or is not ranked, and whether it has warnings or weighty assumptions."""
    by_unit = live.totals[option.name].by_unit
    steps = [step for unit in units if unit in by_unit for step in by_unit[unit].steps]
    written = [
        each for unit in live.analysis.units if unit.name in units for each in unit.options if each.name == option.name
    ]
    is_doubted = any(each.warnings or any(step.assumptions for step in each.steps) for each in written)
    warns = op(">", op("sum", int(is_doubted), *(step.warning_count for step in steps)), 0)
    uncounted = any_of(lacks_fuel_bill(by_unit[unit]) for unit in units if unit in by_unit)
    warns = warns if uncounted == FALSE else any_of([warns, op("iferror", uncounted, False)])
    pointer = where(all_of([op("isnumber", total.figures[TONS]), warns]), "See Warnings.", "")
    return where(op("!=", total.reason, DASH), op("join", total.reason, pointer), where(warns, pointer, DASH))


def _add_chart(sheet: Sheet, ranked: Sequence[OptionResult], rows: Mapping[str, Mapping[str, Cell]]) -> None:
    if not ranked:
        return
    points = [(rows[o.name]["item"], rows[o.name][TONS], rows[o.name][ANNUAL], o.on_envelope) for o in ranked]
    corners = [(Cell(tons.node), Cell(usd.node)) for _, tons, usd, is_on_envelope in points if is_on_envelope]
    line = [(Cell(0), Cell(0)), *corners]
    start = len(sheet.rows)
    sheet.add({})
    titles = ("Annual cost against NOx removed, and the envelope as written", _FIGURES[TONS][0], _FIGURES[ANNUAL][0])
    sheet.charts.append(Scatter(*titles, len(sheet.rows), _CHART_ROWS, "full life", points, (line[0], line[-1])))
    headers = {"standing": "The envelope: ton/yr", "under": "$/yr"}
    sheet.add({column: Put(text, "small muted right") for column, text in headers.items()})
    for corner in line:
        sheet.add(
            {c: Put(cell, "small muted right", "", styles.WHOLE) for c, cell in zip(headers, corner, strict=True)}
        )
    for _ in range(_CHART_ROWS - len(line) - 1):
        sheet.add({"item": None})
    sheet.keep_together(start)
