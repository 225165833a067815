"""A sheet for each method of a study: a row for each line, and a column for each step on each unit."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from noxcost.toolkit import BEFORE_CHANGE, SUMMARY, Model, Quantity, dated, plain_unit
from noxcost_tools._formats.workbook import styles
from noxcost_tools._formats.workbook.cells import Cell, op
from noxcost_tools._formats.workbook.checks import Check, by_severity
from noxcost_tools._formats.workbook.entries import NEVER_GIVEN, OPTIONAL_GROUPS, optional_group
from noxcost_tools._formats.workbook.lines import VALUE_ONLY, cited, equation_of
from noxcost_tools._formats.workbook.method_sheet import sections
from noxcost_tools._formats.workbook.sheets import Put, Sheet
from noxcost_tools._formats.workbook.study.live_study import LiveStudy
from noxcost_tools._formats.workbook.study.steps import StepCells
from noxcost_tools._library.names import key_label

_HOW = (
    "Change inputs on Units and Options. Added lines are not in these figures: see Totals. A line on a branch that is "
    "not taken, such as another fuel's, shows a value that nothing reads. Equations and sources are at the right."
)


def method_sheet(name: str, steps: Sequence[StepCells], live: LiveStudy) -> Sheet:
    model, entries = steps[0].of.model, live.entries
    columns = {f"step {number}": 15 for number in range(len(steps))}
    sheet = Sheet(name, {"item": 38, "unit": 13, **columns, "equation": 100, "source": 60})

    def add(label: Any, cells: Iterable[Any], style: str = "right", of: Quantity | None = None, **beside: Any) -> None:
        values, style = {}, f"line {style}"
        for column, cell in zip(columns, cells, strict=True):
            shown = styles.number_format(of.unit, cell.value, is_input=bool(of.input)) if of and cell else ""
            values[column] = Put(cell, style, "", shown)
        sheet.add_as_they_are({"item": label, **beside}, values, "line")

    sheet.across(entries.method_names[model.id], "title")
    sheet.across(_HOW, "small muted")
    units = {column: Put(Cell(entries.unit_title(s.unit)), "right") for column, s in zip(columns, steps, strict=True)}
    beside = {"equation": Put("Equation", "inset"), "source": "Source"}
    sheet.add({"item": "Line", "unit": "Unit", **units, **beside}, "header")
    add(None, (option_title(step, live) for step in steps), "right small bold shaded")
    sheet.freeze(columns=2)
    add("Has a result", (Cell(op("where", op("==", s.reason, "-"), "yes", "NO")) for s in steps), "right bold")
    inputs: dict[str, list[Quantity]] = {heading: [] for heading in ("", *OPTIONAL_GROUPS)}
    for key in model.inputs:
        if key != BEFORE_CHANGE or any(step.start.sources[key] is not NEVER_GIVEN for step in steps):
            inputs[optional_group(key, [model])].append(model.quantities[key])
    used = [(heading or "Inputs, as used", quantities) for heading, quantities in inputs.items() if quantities]
    for heading, quantities in (*used, *sections(model)):
        sheet.heading(heading)
        for quantity in quantities:
            cells = [step.cells[quantity.name] for step in steps]
            mark = (
                " untraced"
                if equation_of(quantity, model) == VALUE_ONLY
                else " bold shaded" * (quantity.name in SUMMARY)
            )
            add(quantity.label, cells, f"right{mark}", quantity, **_described(quantity, model))

    sheet.heading("Beside a retirement: the lines that it changes, over the equipment's full life")
    for key in dict.fromkeys(key for step in steps for key in step.over_full_life):
        line = model.quantities.get(key)
        label, unit = (line.label, plain_unit(line.unit)) if line else ("Part of an equation", "")
        add(label, (step.over_full_life.get(key) for step in steps), of=line, unit=unit or None)
    sheet.heading("Checks")
    for first, checks in _checks(steps):
        statuses = (check and check.status for check in checks)
        add(first.label, statuses, "right verdict", unit=first.severity.lower(), source=Put(first.source, "small"))

    sheet.printed_rows = len(sheet.rows)
    sheet.heading("Working: what reaches each input (under a step's first unit), parts of equations, and messages")
    for label, row in _working(steps):
        add(label, row, "small muted unwrapped")
    return sheet


def option_title(step: StepCells, live: LiveStudy) -> Cell:
    position = f", step {step.of.position}" if len(step.of.option.steps) > 1 else ""
    return Cell(op("join", live.entries.option_names[step.of.option.name], position))


def _described(quantity: Quantity, model: Model) -> dict[str, Any]:
    """One source stands for every column, so it names each way that a column may take."""
    ways = [way for way in reversed(quantity.ways) if way.origin != "given"]
    source = "; or ".join(dict.fromkeys(map(cited, ways)))
    if source and quantity.input:
        source = f"If not given: {source}"
    if quantity.unit.startswith("$") and quantity.default and quantity.default.price_year:
        source += f". The default is in {quantity.default.price_year} dollars, unless prices are escalated"
    return {
        "unit": plain_unit(dated(quantity.unit, quantity.dollar_year)) or None,
        "equation": Put(equation_of(quantity, model), "small inset"),
        "source": Put(source or None, "small"),
    }


def _checks(steps: Sequence[StepCells]) -> Iterator[tuple[Check, list[Check | None]]]:
    """Each check, and its cells in each step. A step lacks those that none of its entries can make fire."""
    of_steps = [{check.identity: check for check in step.checks} for step in steps]
    every = {identity: check for checks in of_steps for identity, check in checks.items()}
    for check in sorted(every.values(), key=by_severity):
        yield check, [checks.get(check.identity) for checks in of_steps]


def _working(steps: Sequence[StepCells]) -> list[tuple[str, list[Cell | None]]]:
    model = steps[0].of.model
    rows: list[tuple[str, list[Cell | None]]] = []
    for key in dict.fromkeys(key for step in steps for key in step.start.entered):
        rows.append((key_label(key, [model]), [step.start.entered.get(key) for step in steps]))
    parts = [dict(enumerate(step.parts)) for step in steps]
    rows += [("Part of an equation", [each.get(n) for each in parts]) for n in range(max(map(len, parts)))]
    rows += [(first.label, [check and check.message for check in checks]) for first, checks in _checks(steps)]
    return [
        *rows,
        ("Fault in an entry or an earlier step", [step.start.earlier_fault for step in steps]),
        ("Why the step is not tried", [step.blocked for step in steps]),
        ("Other fuels", [step.start.other_fuels for step in steps]),
        ("Fuel that stands in for the unit's own", [step.stand_in for step in steps]),
        ("A figure is lacking", [step.lacks_figure for step in steps]),
        ("Errors", [step.error_count for step in steps]),
        ("Warnings", [step.warning_count for step in steps]),
        ("Why noxcost would refuse the inputs", [step.refusal for step in steps]),
        ("Why there is no result", [step.reason for step in steps]),
        ("Warnings and notes", [step.findings for step in steps]),
    ]
