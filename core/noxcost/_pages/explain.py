"""The tree under one value."""

import math
from collections.abc import Iterator
from typing import Any

from noxcost._costing.added_lines import AMOUNTS, lines_in
from noxcost._costing.layers import resolve
from noxcost._costing.result import ResultRecord, evaluation_of
from noxcost._engine.errors import InputError, did_you_mean
from noxcost._engine.formula import formula
from noxcost._engine.numbers import plain_unit, show
from noxcost._pages.results import findings, stand_in_field, unit_name
from noxcost._version import FORMAT
from noxcost.document import Lines, Output, Page, Paragraph
from noxcost.summaries import added_items, borrowed_fuel

Branch = dict[str, Any]
DEEPEST_INDENT = 10


def output(result: ResultRecord, name: str, depth: int | None) -> Output:
    tree = _branch(result, _find(result, name), depth, {})
    heading = f"{unit_name(result)}: {tree['name']} by {result.methodology}"
    as_if = f" It is costed as if it burned {fuel}." if (fuel := borrowed_fuel(result)) else ""
    note = Paragraph(f"In {result.dollar_year} dollars, unless a unit names another year.{as_if}")
    return Output.of(
        lambda: Page(heading, [note, Lines(list(_lines(tree, 0))), *findings(result)]),
        lambda: {
            "format": FORMAT,
            "methodology": result.methodology,
            "dollar_year": result.dollar_year,
            **stand_in_field([result]),
            **tree,
        },
        lambda: [row | stand_in_field([result]) for row in _rows(tree, 0)],
    )


def _find(result: ResultRecord, wanted: str) -> str:
    figures = {**result.inputs, **result.values}
    by_symbol = {value.symbol.lower(): name for name, value in figures.items() if value.symbol}
    name = wanted.lower() if wanted.lower() in figures else by_symbol.get(wanted.lower())
    if name:
        return name
    if wanted in result.model.quantities:
        raise InputError(
            f"{result.methodology} makes no use of {wanted} for this unit. `noxcost run` shows what it uses."
        )
    hint = did_you_mean(wanted, figures, f"`noxcost show {result.methodology}` lists the names.")
    raise InputError(f"{result.methodology} has no value or symbol {wanted}.{hint}")


def with_numbers(result: ResultRecord, name: str) -> str:
    """The formula of a value along the branch taken, with this unit's numbers put in."""
    return formula(result.branch_taken(result.way(name).tree), lambda each: show(evaluation_of(result)[each], 7))


def _branch(result: ResultRecord, name: str, depth: int | None, seen: dict[str, float]) -> Branch:
    value = result.values.get(name) or result.inputs[name]
    tree, levels = result.way(name).tree, math.inf if depth is None else depth
    repeated = seen.get(name, -1) >= levels
    branch: Branch = {"name": name, **value._asdict(), "repeated": repeated, "children": []}
    if value.origin != "given" and tree.op != "const":
        seen[name] = max(levels, seen.get(name, 0))
        branch |= {"formula": formula(tree), "with_numbers": with_numbers(result, name)}
    if not repeated and depth != 0:
        shown = result.values.keys() | result.inputs.keys()
        used = [each for each in dict.fromkeys(evaluation_of(result).reads[name]) if each in shown]
        branch["children"] = [_branch(result, each, depth and depth - 1, seen) for each in used]
    if name in AMOUNTS.values() and value.origin == "given" and lines_in(resolve(result.model, result.scenario)):
        amount = next(amount for amount, total in AMOUNTS.items() if total == name)
        lines = [{"label": item.label, "value": getattr(item, amount)} for item in added_items(result)]
        branch["lines"] = [line for line in lines if line["value"]]
    return branch


def _lines(branch: Branch, level: int) -> Iterator[str]:
    indent = "| " * min(level, DEEPEST_INDENT) + (f"(level {level}) " if level > DEEPEST_INDENT else "")
    below = "| " * min(level, DEEPEST_INDENT) + "    "
    symbol = f" ({branch['symbol']})" if branch["symbol"] else ""
    head = f"{indent}{branch['name']}{symbol} = {show(branch['value'], 7)} {plain_unit(branch['unit'])}".rstrip()
    if branch["repeated"] or branch["origin"] == "given":
        yield f"{head}  [{'see above' if branch['repeated'] else 'given'}]"
        yield from (f"{below}{line['label']}: {show(line['value'], 10)}" for line in branch.get("lines", ()))
        return
    yield head
    if "formula" in branch:
        yield f"{below}= {branch['formula']}"
        if branch["with_numbers"] != branch["formula"]:
            yield f"{below}= {branch['with_numbers']}"
    yield f"{below}[{'default; ' * (branch['origin'] == 'default')}{branch['basis']}: {branch['source']}]"
    for child in branch["children"]:
        yield from _lines(child, level + 1)


def _rows(branch: Branch, level: int) -> Iterator[Branch]:
    yield {"level": level, **{key: value for key, value in branch.items() if key not in ("children", "lines")}}
    for line in branch.get("lines", ()):
        yield {"level": level + 1, "name": "added", **line, "unit": branch["unit"], "origin": "given"}
    for child in branch["children"]:
        yield from _rows(child, level + 1)
