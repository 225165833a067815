"""A methodology's lines and checks, laid out like the documents' own worksheets."""

from collections.abc import Iterator
from typing import Any

from noxcost.toolkit import SUMMARY, Model, Quantity, plain_unit
from noxcost_tools._formats.workbook import styles
from noxcost_tools._formats.workbook.cells import Cell, where
from noxcost_tools._formats.workbook.lines import NOT_USED, USED, VALUE_ONLY, Line
from noxcost_tools._formats.workbook.method import Method
from noxcost_tools._formats.workbook.sheets import Put, Sheet

_LEFT = {"item": 31, "symbol": 8, "key": 27}
_RIGHT = {"value": 14, "unit": 14, "use": 8, "equation": 44, "source": 32}
_DESIGN, _CAPITAL, _ESCALATED, _ANNUAL, _BY_CATEGORY, _RESULT = _SECTIONS = (
    "Design values",
    "Capital, in the document's dollars",
    "Capital, in the result's dollars",
    "Running costs",
    "Running costs by category",
    "Annual cost and cost per ton",
)
_QUOTE = ("method_capital_factor", "method_capital_usd", "quote_index_value", "escalated_quote_usd")
_ESCALATION = ("is_escalated", "escalation_factor", *_QUOTE, "capital_factor")
_TOTALS = (
    "capital_before_additions_usd",
    "capital_before_additions_usd_per_kw",
    "total_added_capital_usd",
    *SUMMARY[:2],
)
_CLOSING = ("remaining_life_years", "capital_recovery_factor", *SUMMARY[4:])
_RUNNING_UNITS = ("$/yr", "$/kW-yr", "$/MWh", "$/hr")


def run_sheets(method: Method, title: Cell, checks_title: Cell) -> list[Sheet]:
    calculation = _start(Sheet("Calculation", _LEFT | _RIGHT), title, Cell(method.checks.banner.node))
    _add_line_header(calculation)
    _add_lines(calculation, method)
    checks = _start(Sheet("Checks", _LEFT | _RIGHT), checks_title, Cell(method.checks.banner.node))
    _add_checks(checks, method, freeze=True)
    return [calculation, checks]


def comparison_sheet(name: str, method: Method) -> Sheet:
    model = method.model
    sheet = Sheet(name, _LEFT | {"entry": 13} | _RIGHT, scope=model.id)
    _start(sheet, f"{model.title} ({model.id})", Cell(method.checks.banner.node))
    _add_line_header(sheet)
    sheet.heading("Inputs: change them on the Inputs sheet")
    for key, source in method.calculation.sources.items():
        if key in method.lines:
            _add_line(sheet, method.lines[key], {"entry": Put(source.cell, "right small muted", "", styles.AS_TYPED)})
    _add_lines(sheet, method)
    sheet.page_breaks.append(len(sheet.rows))
    sheet.heading("Checks")
    _add_checks(sheet, method, freeze=False)
    return sheet


def described(line: Line) -> dict[str, Any]:
    """A line's value with its label, symbol, unit, use and source."""
    quantity = line.quantity
    shown = styles.number_format(quantity.unit, line.value.value, is_input=quantity.input is not None)
    return {
        "item": Put(quantity.label, "fades"),
        "symbol": Put(quantity.symbol or None, "fades"),
        "value": Put(line.value, "right hides" + " untraced" * line.is_untraced, "", shown),
        "unit": Put(line.unit, "inset fades"),
        "use": Put(line.use, "small muted fades"),
        "source": Put(line.source, "small varying fades"),
    }


def _start(sheet: Sheet, title: Cell | str, banner: Cell) -> Sheet:
    sheet.across(title, "title")
    sheet.across(banner, "banner alarm", lines=2)
    return sheet


def _add_line_header(sheet: Sheet) -> None:
    headers = {"item": "Line", "symbol": "Symbol", "key": "Name", "value": Put("Value", "right")}
    headers |= {"unit": Put("Unit", "inset"), "use": "Use", "equation": "Equation", "source": "Source"}
    sheet.add(headers | ({"entry": Put("Given", "right")} if "entry" in sheet.columns else {}), "header")
    sheet.freeze()


def _add_line(sheet: Sheet, line: Line, more: dict[str, Put]) -> None:
    quantity = line.quantity
    equation = Put(line.equation, "small untraced" if line.is_untraced else "small fades")
    row = {**described(line), "key": Put(quantity.name, "small fades"), "equation": equation, **more}
    if quantity.name in SUMMARY:
        row |= {column: row[column]._replace(style=f"{row[column].style} bold") for column in ("item", "value")}
    sheet.add(row, "line shaded" if quantity.name in SUMMARY else "line")


def sections(model: Model) -> Iterator[tuple[str, list[Quantity]]]:
    """The equations under their headings."""
    computed = [quantity for quantity in model.quantities.values() if not quantity.input]
    order = (*_ESCALATION, "", *_TOTALS, *_CLOSING)  # the document's own lines go at "", in their order
    computed.sort(key=lambda quantity: order.index(quantity.name if quantity.name in order else ""))
    for section in _SECTIONS:
        if members := [quantity for quantity in computed if _section(quantity, model) == section]:
            yield section, members


def _add_lines(sheet: Sheet, method: Method) -> None:
    for section, members in sections(method.model):
        sheet.heading(section)
        for quantity in members:
            _add_line(sheet, method.lines[quantity.name], {})
    _add_full_life(sheet, method)
    untraced = {each.cell for each in method.calculation.untraced.values()}
    if method.calculation.parts:
        sheet.heading("Parts of equations that need a cell of their own")
    for cell in method.calculation.parts:
        mark = "untraced" if cell in untraced else ""
        row = {"item": "Part of an equation", "key": Put(cell.name, "small"), "value": Put(cell, f"right {mark}")}
        sheet.add(row | {"equation": Put(VALUE_ONLY if mark else None, f"small {mark}")}, "line")


def _add_full_life(sheet: Sheet, method: Method) -> None:
    if method.over_full_life:
        sheet.heading("Beside a retirement: the lines that it changes, over the equipment's full life")
    for name, cell in method.over_full_life.items():
        quantity = method.model.quantities.get(name)  # None for a part of an equation
        unit = quantity.unit if quantity else ""
        row = {
            "item": Put(quantity.label if quantity else "Part of an equation", "fades"),
            "key": Put(cell.name, "small fades"),
            "value": Put(cell, "right hides", "", styles.number_format(unit, cell.value)),
            "unit": Put(plain_unit(unit) or None, "inset fades"),
            "use": Put(Cell(where(method.retires, USED, NOT_USED)), "small muted fades"),
            "equation": Put(f"As {name}, without the retirement", "small fades"),
        }
        sheet.add(row, "line")


def _section(quantity: Quantity, model: Model) -> str:
    name = quantity.name
    totals = {category.total: category.group for category in model.categories}
    if name in _CLOSING:
        return _RESULT
    if name in (*_ESCALATION, *_TOTALS) or totals.get(name) == "capital":
        return _ESCALATED
    if name in totals or name in SUMMARY:
        return _BY_CATEGORY
    return _CAPITAL if quantity.dollar_year else _ANNUAL if quantity.unit in _RUNNING_UNITS else _DESIGN


def _add_checks(sheet: Sheet, method: Method, freeze: bool) -> None:
    checks = method.checks
    headers = {"item": "Check", "symbol": "Kind", "key": Put("Result", "inset"), "source": "Source"}
    first = "entry" if "entry" in sheet.columns else "value"
    sheet.add(headers | {first: Put("Message, or when it would fire", through="equation")}, "header")
    if freeze:
        sheet.freeze()
    for check in checks.all:
        row = {
            "item": check.label,
            "symbol": Put(check.severity.lower(), "small muted"),
            "key": Put(check.status, "inset verdict"),
            first: Put(check.message, "small varying", "equation"),
            "source": Put(check.source, "small"),
        }
        sheet.add(row, "line")
    sheet.heading("What the checks come to")
    for label, cell, lines in (
        ("A figure is lacking", checks.lacks_figure, 1),
        ("Fuel that stands in for the unit's own", checks.stand_in, 1),
        ("Errors", checks.error_count, 1),
        ("Warnings", checks.warning_count, 1),
        ("Why noxcost would refuse the inputs", checks.refusal, 2),
        ("Warnings and notes", checks.findings, 0),
        ("Status", checks.banner, 2),
    ):
        shown = styles.number_format("", True) if isinstance(cell.value, bool) else ""
        sheet.add({"item": label, "symbol": Put(cell, "small left", sheet.last, shown, lines=lines)}, "line")
