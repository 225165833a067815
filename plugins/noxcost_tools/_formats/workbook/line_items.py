"""An estimate that is built up by factors, as such tables are filed: each factor beside its amount, and subtotals."""

import functools
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from noxcost.summaries import has_cost_data
from noxcost.toolkit import Model, Node, Quantity, Way
from noxcost_tools._formats.workbook import styles
from noxcost_tools._formats.workbook.calculation import Calculation
from noxcost_tools._formats.workbook.cells import DASH, TRUE, Cell, op, where
from noxcost_tools._formats.workbook.sheets import Put, Sheet

LINE_ITEMS = "Line items"
_RECOVERY = "capital_recovery_usd_per_yr"
_RESULT = ("nox_removed_tons_per_yr", "cost_usd_per_ton")
_HEADINGS = {"$": "Capital, $", "$/yr": "Annual cost, $/yr"}
_HOW = "In the result's dollars. A dash is a line that the estimate does not have."


class Item(NamedTuple):
    factor_pct: Cell | None
    amount: Cell


Items = Mapping[str, Item]  # by the line's name


def line_items(calculation: Calculation, is_refused: Node) -> Items:
    """Empty unless the methodology builds on a price by factors."""
    cells, items = calculation.cells, {}
    for line in _lines(calculation.model):
        amount = op("*", cells[line.name], cells["capital_factor"]) if line.dollar_year else cells[line.name]
        has_line = calculation.translate(calculation.has_line(line.name))
        factor = Node("const", (), DASH)
        for way in reversed(line.ways):
            key = _factor_key(way, calculation.model)
            factor = where(calculation.translate(way.when or TRUE), cells[key] if key else DASH, factor)
        if line.name == _RECOVERY:
            factor = op("*", 100, cells["capital_recovery_factor"])
        shown = [op("iferror", where(is_refused, DASH, each), DASH) for each in (factor, where(has_line, amount, DASH))]
        items[line.name] = Item(None if factor.op == "const" else Cell(shown[0]), Cell(shown[1]))
    return items


def line_items_sheet(
    name: str, title: Cell | str, model: Model, estimates: Sequence[tuple[Cell | None, Items]]
) -> Sheet:
    """Each of the estimates, which has a heading if there are several, takes two columns."""
    pairs = [(f"factor {number}", f"amount {number}") for number in range(len(estimates))]
    columns = {"item": 46, **{column: width for pair in pairs for column, width in zip(pair, (11, 16), strict=True)}}
    sheet = Sheet(name, columns | {"symbol": 12}, is_landscape=len(pairs) > 2)
    sheet.is_one_page = len(pairs) <= 2
    sheet.across(title, "title")
    sheet.add_banner()
    sheet.across(_HOW, "small muted")
    if headings := {f: Put(cell, "right", a) for (f, a), (cell, _) in zip(pairs, estimates, strict=True) if cell}:
        sheet.add(headings, "header")
    labels = {c: Put(text, "right") for pair in pairs for c, text in zip(pair, ("Factor, %", "Amount"), strict=True)}
    sheet.add({"item": "Line", **labels, "symbol": Put("Symbol", "inset")}, "header")
    sheet.freeze(columns=int(len(pairs) > 4))
    latest = ""
    for line in _lines(model):
        if (heading := _HEADINGS.get(line.unit, "Result")) != latest:
            sheet.heading(latest := heading)
        row = {"item": Put(line.label + f", {line.unit}" * (line.name in _RESULT))}
        for (factor, amount), (_, items) in zip(pairs, estimates, strict=True):
            row[factor] = Put(items[line.name].factor_pct, "right", "", "0.0#")
            row[amount] = Put(items[line.name].amount, "right", "", styles.number_format(line.unit, None))
        style = "line shaded bold" if _is_sum(line, model) else "line"
        sheet.add(row | {"symbol": Put(line.symbol or None, "inset")}, style)
    return sheet


@functools.lru_cache(maxsize=16)
def _lines(model: Model) -> list[Quantity]:
    quantities = model.quantities
    own = [each for each in quantities.values() if not each.shared and not each.input]
    costs = [each for each in quantities.values() if each.category]
    has_factors = any(_factor_key(each.ways[-1], model) for each in own if each.category and each.ways)
    if not has_factors or has_cost_data(model) or any(each.unit not in _HEADINGS for each in costs):
        return []
    capital, annual = (
        [each.name for each in own if each.unit == unit and (each.category or each.symbol)] for unit in _HEADINGS
    )
    # What has a total but no line: added capital, and a vendor's figure for a cost that the method lacks.
    for category in (each for each in model.categories if not model.lines(each.name)):
        if category.group == "capital":
            capital.append(category.total)
        else:
            first_sum = next((n for n, name in enumerate(annual) if _is_sum(quantities[name], model)), len(annual))
            annual.insert(first_sum, category.total)
    from_core = [*(each.name for each in costs if each.shared), _RECOVERY]
    names = [*capital, "capital_usd", *_with_parts(annual, from_core, model), "annual_cost_usd_per_yr", *_RESULT]
    return [quantities[name] for name in dict.fromkeys(names)]


def _with_parts(names: Sequence[str], from_core: Sequence[str], model: Model) -> Iterator[str]:
    """The core's lines go before the first subtotal that has them, or else last."""
    for name in names:
        yield from (each for each in from_core if each in model.quantities[name].needs)
        yield name
    yield from from_core


def _is_sum(line: Quantity, model: Model) -> bool:
    is_part = line.name in (_RECOVERY, _RESULT[0], *(category.total for category in model.categories))
    return not (line.category or is_part)


def _factor_key(way: Way, model: Model) -> str:
    """The input in an equation of the form `key / 100 * base`, or nothing."""
    match way.tree:
        case ("*", [("/", [("name", _, str(key)), ("const", _, 100)], _), _], _) if key in model.inputs:
            return key if model.inputs[key].unit == "%" else ""
    return ""
