"""The sheets between the methods and the summary: Totals, Warnings, and the checks of the entries."""

from collections.abc import Iterable, Sequence

from noxcost.document import in_words
from noxcost.summaries import assumption_line
from noxcost.toolkit import plain_unit
from noxcost_tools._formats.workbook import styles
from noxcost_tools._formats.workbook.cells import DASH, FALSE, Cell, op, where
from noxcost_tools._formats.workbook.sheets import Put, Sheet
from noxcost_tools._formats.workbook.study.added_lines import AddedLines
from noxcost_tools._formats.workbook.study.changed_unit import OUTLET
from noxcost_tools._formats.workbook.study.live_study import LiveStudy
from noxcost_tools._formats.workbook.study.method_sheets import option_title
from noxcost_tools._formats.workbook.study.problems import Checked
from noxcost_tools._formats.workbook.study.steps import BASELINE, HEAT_INPUT
from noxcost_tools._formats.workbook.study.totals import (
    ANNUAL,
    CAPITAL,
    FULL_LIFE,
    OUTLET_PPM,
    TONS,
    Total,
    lacks_fuel_bill,
)

ENTRY_CHECKS = "Entry checks"
_FUEL_BILL = "Warning: The fuel changes, and no annual line counts the change in the fuel bill. Add one.\n"
_FIGURES = {
    HEAT_INPUT: ("Heat input at full load, MMBtu/hr", styles.WHOLE),
    BASELINE: ("Baseline NOx, ton/yr", "#,##0.0"),
    "share": ("Share of shared lines: by heat input, or else by tons", "0.0%"),
    "steps_capital": ("Capital of the steps, $", styles.WHOLE),
    "added_capital": ("Added capital, $", styles.WHOLE),
    CAPITAL: ("Total capital, $", styles.WHOLE),
    "steps_annual": ("Annual cost of the steps, $/yr", styles.WHOLE),
    "rate": ("Recovery factor of added capital", "0.0000"),
    "added_annual": ("Added annual cost, $/yr", styles.WHOLE),
    ANNUAL: ("Total annual cost, $/yr", styles.WHOLE),
    FULL_LIFE: ("The same without a retirement, $/yr", styles.WHOLE),
    TONS: ("NOx removed, ton/yr", "#,##0.0"),
    OUTLET: ("Outlet rate, lb/MMBtu", "0.0000"),
    OUTLET_PPM: ("Outlet, ppm at the reference oxygen", "#,##0.0"),
}
_LINE_COLUMNS = {
    "option": "Option",
    "units": "Units",
    "label": "What it is for",
    "capital_usd": "Capital, $",
    "annual_usd_per_yr": "Annual cost, $/yr",
    "shared": "Shared",
    "category": "Category",
    "is a row": "Is not a heading",
    "begun": "Is a line",
    "named": "Number of the option named",
    "above": "Nearest named above",
    "below": "Nearest named below",
    "table": "Its option",
    "shared by": "Shared by option",
    "own to": "In full for option",
    "label key": "Shared label",
    "line key": "With its amounts",
    "times": "Times typed",
    "counted capital_usd": "Capital counted, $",
    "counted annual_usd_per_yr": "Annual cost counted, $/yr",
    "own fault": "Fault",
    "fault": "First fault so far",
}


def totals_sheet(live: LiveStudy) -> Sheet:
    sheet = Sheet("Totals", {"item": 24, **dict.fromkeys(_FIGURES, 15.5), "reason": 40, "state": 12})
    sheet.printed_through = "reason"
    sheet.across("Totals: steps and added lines for each unit, and units for the plant", "title")
    sheet.add_banner()
    headers = {name: Put(label, "right") for name, (label, _) in _FIGURES.items()}
    sheet.add({**headers, "reason": Put("Why there is no result", "inset"), "state": "Banner"}, "header")
    sheet.freeze()

    def add(title: Cell | str, total: Total, state: Cell | None, style: str) -> None:
        figures = {name: Put(cell, "right", "", _FIGURES[name][1]) for name, cell in total.figures.items()}
        beside = {"reason": Put(total.reason, "small inset"), "state": Put(state, "small muted unwrapped")}
        sheet.add({"item": title, **figures, **beside}, style)

    for name, totals in live.totals.items():
        sheet.heading(Cell(live.entries.option_names[name].node))
        for unit, total in totals.by_unit.items():
            add(Cell(live.entries.unit_title(unit)), total, live.states[unit, name], "line")
        add("The plant", totals.plant, None, "line shaded bold")
    sheet.printed_rows = len(sheet.rows)
    sheet.heading("Whether the ranking as written still holds")
    for title, holds in live.rankings:
        sheet.add({"item": title, HEAT_INPUT: Put(holds, "right", "", styles.number_format("", True))}, "line")
    return sheet


def warnings_sheet(live: LiveStudy) -> Sheet:
    sheet = Sheet("Warnings", {"item": 26, "live": 66, "written": 60})
    sheet.across("Warnings, notes and assumptions", "title")
    sheet.add_banner()
    sheet.add(
        {"item": "Option", "live": "Warnings and notes", "written": "Assumptions and remarks, as written"}, "header"
    )
    sheet.freeze()
    latest_unit = None
    for unit, option, total in live.unit_totals():
        if unit is not latest_unit:
            sheet.heading(Cell(live.entries.unit_title(unit.name)))
            for warning in unit.warnings:
                sheet.across(in_words(warning, live.entries.models), "small")
        latest_unit = unit
        for position, step in enumerate(total.steps):
            written = list(option.warnings) if position == 0 else []
            for result in option.steps[position : position + 1]:
                written += [*(assumption_line(result, each) for each in result.assumptions), *result.remarks]
            number = f", step {position + 1}" if len(total.steps) > 1 else ""
            findings = step.findings.node
            if position == 0 and (is_uncounted := lacks_fuel_bill(total)) != FALSE:
                others = where(op("==", findings, "None."), "", findings)
                findings = where(op("iferror", is_uncounted, False), op("join", _FUEL_BILL, others), findings)
            reason = total.reason if step is total.steps[-1] else step.reason
            findings = where(op("==", reason, DASH), findings, op("join", "No result: ", reason))
            row = {
                "live": Put(Cell(findings), "small"),
                "written": Put(
                    "\n".join(in_words(each, live.entries.models) for each in written) or None, "small inset"
                ),
            }
            sheet.add({"item": Cell(op("join", live.entries.option_names[option.name], number)), **row}, "line")
    return sheet


def changes_sheet(live: LiveStudy) -> Sheet | None:
    """A column for each step that changes a unit, on each of its units. None if there is no such step."""
    steps = [(step, step.start.change) for step in live.steps if step.start.change]
    if not steps:
        return None
    columns, entries = {f"step {number}": 18 for number in range(len(steps))}, live.entries
    sheet = Sheet("Changed units", {"item": 50, "unit": 16, **columns})
    sheet.across("Each unit as a step changes it", "title")
    sheet.add_banner()

    def add(name: str, cells: Iterable[Cell | None]) -> None:
        quantity = next(m.quantities[name] for m in (entries.baseline_model, *entries.models) if name in m.quantities)
        row = {
            column: Put(cell, "right", "", styles.number_format(quantity.unit, cell.value, is_input=True))
            for column, cell in zip(columns, cells, strict=True)
            if cell
        }
        sheet.add({"item": quantity.label, "unit": plain_unit(quantity.unit) or None, **row}, "line")

    units = {c: Put(Cell(entries.unit_title(s.unit)), "right") for c, (s, _) in zip(columns, steps, strict=True)}
    options = {c: Put(option_title(s, live), "right small bold") for c, (s, _) in zip(columns, steps, strict=True)}
    sheet.add({"item": "Input", "unit": "Unit", **units}, "header")
    sheet.add(options, "line shaded")
    sheet.freeze(columns=2)
    first = steps[0][1]
    sheet.heading("After the change: what the step is costed on. Change these on Units")
    for key in first.keys:
        add(key, (change.keys[key].cell if change.keys[key].cell.tree else None for _, change in steps))
    sheet.printed_rows = len(sheet.rows)
    sheet.heading("Working: the rate after the change")
    for name in first.new_rate:
        add(name, (change.new_rate[name] for _, change in steps))
    if any(step.of.position > 1 for step, _ in steps):
        sheet.heading("Working: the unit before a change in a later step")
        for name in first.before:
            add(name, (change.before[name] if step.of.position > 1 else None for step, change in steps))
    return sheet


def lines_sheet(lines: AddedLines) -> Sheet:
    sheet = Sheet("Lines as read", dict.fromkeys(_LINE_COLUMNS, 13) | {"option": 26, "label": 26, "fault": 60})
    sheet.across("Added lines, as the formulas read them", "title")
    sheet.across(
        "A row for each position on Added lines, so that inserted rows count. Leave it as it is.", "small muted"
    )
    sheet.add(_LINE_COLUMNS, "header")
    sheet.freeze()
    for row in lines.read:
        sheet.add({column: Put(cell, "small left unwrapped") for column, cell in row.items()})
    sheet.heading("The options that a line may name")
    headers = ("Option", "Units", "Both", "Number", "First of that name", "Its lines' capital, $", "Annual cost, $/yr")
    sheet.add(dict(zip(_LINE_COLUMNS, headers, strict=False)), "header")
    for table, sums in zip(lines.tables, lines.sums, strict=True):
        cells = zip(_LINE_COLUMNS, (*table, *sums.values()), strict=False)
        sheet.add({column: Put(cell, "small left unwrapped") for column, cell in cells})
    return sheet


def entry_checks_sheet(live: LiveStudy, others: Sequence[Checked]) -> Sheet:
    tables = [*live.checked, *others]
    widest = max(len(table.verdicts) for table in tables)
    sheet = Sheet(ENTRY_CHECKS, {"item": 56, "first": 60, **{f"entry {n}": 3 for n in range(widest)}})
    sheet.printed_through = "first"
    sheet.across(ENTRY_CHECKS, "title")
    each = Put("Each entry: a dash if it is sound", through=sheet.last)
    sheet.add({"item": "Entries", "first": "First fault so far", "entry 0": each}, "header")
    sheet.freeze()
    for table in tables:
        verdicts = {f"entry {n}": Put(cell, "small unwrapped") for n, cell in enumerate(table.verdicts)}
        sheet.add({"item": table.title, "first": Put(table.first_so_far, "small problem"), **verdicts})
    for unit, checks in live.unit_checks.items():
        sheet.heading(Cell(op("join", live.entries.unit_title(unit), ", before any option")))
        for check in checks:
            status = Put(check.status, "small unwrapped")
            sheet.add({"item": check.label, "first": Put(check.message, "small problem"), "entry 0": status})
    sheet.heading("The names of units and options, without stray spaces")
    for cell in (*live.unit_names.cells, *live.option_names.cells):
        sheet.add({"item": cell})
    return sheet
