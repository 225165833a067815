"""The Inputs sheet: every entry cell, with the value used beside it."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from noxcost.summaries import method_names
from noxcost.toolkit import Input
from noxcost_tools._formats.workbook import styles
from noxcost_tools._formats.workbook.cells import DASH, Cell, all_faults, all_of, op, where
from noxcost_tools._formats.workbook.entries import (
    NO,
    OPTIONAL_GROUPS,
    SCENARIO,
    SITE_KEYS,
    UNCERTAINTY,
    UNIT,
    YES,
    Entry,
    allowed,
    is_shared,
    optional_group,
    problem,
    unscoped_problems,
)
from noxcost_tools._formats.workbook.fuels import ABOUT_OTHER_FUELS, OTHER_FUELS
from noxcost_tools._formats.workbook.layout import ENTRY, INPUTS, KEY, REPLACED_BY, TABLE, VALUE_USED
from noxcost_tools._formats.workbook.method import Method
from noxcost_tools._formats.workbook.method_sheet import described
from noxcost_tools._formats.workbook.sheets import Put, Sheet

_HOW = (
    "Type in the yellow cells only. A blank one is not given, so its default applies. Of two alternatives, "
    "fill in one and clear the other. Type 7 for 7 %."
)
_LAYERS = " An entry for a technology or a method replaces the same key, and its alternatives, further up."
_LONGEST_LIST = 255


class Problems:
    """What is wrong with each entry, and with all of them."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        trees = {entry.cell: problem(entry.cell, entry.declarations, entry.label) for entry in entries if entry.models}
        for entry, is_ambiguous in unscoped_problems(entries):
            message = f"{entry.key} would reach two technologies. Clear it, and fill it in for each."
            trees[entry.cell] = where(is_ambiguous, message, trees[entry.cell])
        self.each = {cell: Cell(tree) for cell, tree in trees.items()}
        joined = all_faults(self.each.values())
        self.all = Cell(where(op("==", joined, ""), DASH, joined), "entry_problems")


def run_inputs(method: Method, entries: Sequence[Entry], problems: Problems, title: Cell) -> Sheet:
    columns = {"item": 32, "symbol": 8, "key": 24, "entry": 14, "value": 14, "unit": 14, "use": 8}
    sheet = _start(columns | {"source": 34, "allowed": 32}, title, Cell(method.checks.banner.node), _HOW)
    headers = {"symbol": "Symbol", "value": Put(VALUE_USED, "right"), "use": "Use", "source": "Source"}
    _add_header(sheet, headers)
    for heading, members in _run_sections(method, entries):
        sheet.heading(heading)
        for entry in members:
            beside = described(method.lines[entry.key]) if entry.models else {}
            _add_entry(sheet, entry, problems, beside)
    _finish(sheet, entries, problems)
    return sheet


def comparison_inputs(
    methods: Sequence[Method], entries: Sequence[Entry], problems: Problems, title: Cell, banner: Cell
) -> Sheet:
    used = {f"in {method.model.id}": 15 for method in methods}
    sheet = _start(
        {"item": 32, "key": 24, "entry": 14, **used, "unit": 14, "allowed": 34}, title, banner, _HOW + _LAYERS
    )
    _add_header(sheet, {column: Put(f"{VALUE_USED} {column}", "right") for column in used})
    for heading, members in _comparison_sections(methods, entries):
        sheet.heading(heading)
        for entry in members:
            beside: dict[str, Any] = {}
            for method in methods:
                if method.model in entry.models:
                    line = method.lines[entry.key]
                    shown = styles.number_format(line.quantity.unit, line.value.value, is_input=True)
                    beside[f"in {method.model.id}"] = Put(Cell(method.value_used(entry.key)), "right", "", shown)
                    beside.setdefault("item", line.quantity.label)
                    beside.setdefault("unit", Put(_shared_unit(entry, methods), "inset"))
            _add_entry(sheet, entry, problems, beside)
    _finish(sheet, entries, problems)
    return sheet


def _shared_unit(entry: Entry, methods: Sequence[Method]) -> Cell:
    """The unit, with the year of a default price."""
    first, *others = [method.lines[entry.key] for method in methods if method.model in entry.models]
    if first.unit.tree is None and all(line.unit.tree is None for line in others):
        return Cell(first.unit.value)
    is_same = all_of(op("==", first.unit, line.unit) for line in others)
    return Cell(where(is_same, first.unit, f"{first.quantity.unit} (years differ)"))


def _start(columns: Mapping[str, float], title: Cell, banner: Cell, how: str) -> Sheet:
    sheet = Sheet(INPUTS, {**columns, "table": 23, "problem": 12})
    sheet.printed_through = "allowed"
    sheet.across(title, "title")
    sheet.across(banner, "banner alarm", lines=2)
    sheet.across(how, "small muted")
    return sheet


def _add_header(sheet: Sheet, more: Mapping[str, Any]) -> None:
    headers = {"item": "Input", "key": KEY, "entry": Put(ENTRY, "right"), "unit": Put("Unit", "inset")}
    sheet.add({**headers, "allowed": "Allowed", "table": TABLE, "problem": "Problem", **more}, "header")
    sheet.freeze()


def _is_listed(entry: Entry) -> bool:
    return bool(entry.models) or (entry.table == UNIT and entry.key in ("name", OTHER_FUELS))


def _rank(table: str, methods: Sequence[Method]) -> int:
    is_method = any(table == f"{SCENARIO}.{method.model.id}" for method in methods)
    return 0 if table == UNIT else 1 if table == SCENARIO else 2 + is_method


def _comparison_sections(methods: Sequence[Method], entries: Sequence[Entry]) -> Iterator[tuple[str, list[Entry]]]:
    listed = [(optional_group(entry.key, entry.models), entry) for entry in entries if _is_listed(entry)]
    tables = sorted(dict.fromkeys(entry.table for _, entry in listed), key=lambda each: _rank(each, methods))
    names = {m.model.technology: m.model.technology_label for m in methods} | method_names(m.model for m in methods)
    for group, table in itertools.product(("", *OPTIONAL_GROUPS), tables):
        if members := [entry for each, entry in listed if (each, entry.table) == (group, table)]:
            scope = table.partition(".")[2]
            reach = "The unit" if table == UNIT else f"For {names[scope]} only" if scope else "For every method"
            yield f"{group}. {reach}" if group else reach, _grouped(members)


def _run_sections(method: Method, entries: Sequence[Entry]) -> Iterator[tuple[str, list[Entry]]]:
    unit, shared, site, own = headings = (
        "The unit",
        "Target, finance and prices",
        "Site figures: a quote, added costs, a retirement",
        "The method's own inputs",
    )

    def heading_of(entry: Entry) -> str:
        if group := optional_group(entry.key, entry.models):
            return group
        if entry.key in SITE_KEYS and is_shared(method.model, entry.key):
            return site
        return unit if entry.table == UNIT else shared if is_shared(method.model, entry.key) else own

    for heading in (*headings, *OPTIONAL_GROUPS):
        if members := [entry for entry in entries if _is_listed(entry) and heading_of(entry) == heading]:
            yield heading, _grouped(members)


def _grouped(entries: Sequence[Entry]) -> list[Entry]:
    """Alternatives next to one another, and the site figures last."""
    keys = [entry.key for entry in entries]

    def position(entry: Entry) -> int:
        if entry.key in SITE_KEYS:
            return len(keys) + SITE_KEYS.index(entry.key)
        return min(keys.index(key) for key in (entry.key, *_alternatives(entry)) if key in keys)

    return sorted(entries, key=position)


def _alternatives(entry: Entry) -> list[str]:
    return list(dict.fromkeys(key for model in entry.models for key in model.group(entry.key) if key != entry.key))


def _add_entry(sheet: Sheet, entry: Entry, problems: Problems, beside: Mapping[str, Any]) -> None:
    is_name = entry.key == "name"
    row = {"item": "Name of the unit" if is_name else None, **beside, "key": Put(entry.key, "small")}
    row["table"] = Put(entry.table, "small muted unwrapped")
    if entry.models:
        keys = entry.declarations
        rule = validation(keys[0]) if len(keys) == 1 else None
        row["entry"] = Put(entry.cell, "entry right", "", styles.entry_format(keys[0].unit), rule)
        others = _alternatives(entry)
        instead = f"; instead of {' or '.join(others)}" if others else ""
        row["allowed"] = Put(" or ".join(dict.fromkeys(map(allowed, keys))) + instead, "small muted")
        row["problem"] = Put(problems.each[entry.cell], "small unwrapped problem")
    elif is_name:  # the text format keeps a name such as =1+1 from being evaluated when it is edited
        row["entry"] = Put(entry.cell, "entry left", "unit", "@")
    elif _is_listed(entry):
        label, words = ABOUT_OTHER_FUELS
        row |= {"item": label, "entry": Put(entry.cell, "entry right", "", "@"), "allowed": Put(words, "small muted")}
    else:
        row["entry"] = Put(entry.cell, "kept right", lines=int(entry.key == "added"))
        row["allowed"] = Put(REPLACED_BY + ", ".join(entry.replaced_by) if entry.replaced_by else None, "small muted")
        row["item"] = entry.label
    sheet.add(row, "line")


def _finish(sheet: Sheet, entries: Sequence[Entry], problems: Problems) -> None:
    kept = [entry for entry in entries if not _is_listed(entry)]
    for heading, members in (
        ("The rest of the case", [entry for entry in kept if not entry.table.startswith(UNCERTAINTY)]),
        ("Distributions, for noxcost uncertainty", [entry for entry in kept if entry.table.startswith(UNCERTAINTY)]),
    ):
        if members:
            sheet.heading(f"{heading}: not used in this workbook, and kept for reading it back")
        for entry in members:
            _add_entry(sheet, entry, problems, {})
    sheet.add({})
    sheet.add({"table": Put("All problems", "small muted"), "problem": Put(problems.all, "small unwrapped problem")})


def validation(key: Input) -> dict[str, Any] | None:
    message = {"error_title": "Not a valid entry", "error_message": f"Enter {allowed(key)}, or clear the cell."[:255]}
    if key.kind in ("flag", "choice"):
        options = [f"{each:.15g}" if isinstance(each, float) else str(each) for each in key.choices or (YES[0], NO[0])]
        fits = len(",".join(options)) <= _LONGEST_LIST and not any("," in each or '"' in each for each in options)
        return {"validate": "list", "source": options, **message} if fits else None
    low, high = (math.copysign(1e307, each) if math.isinf(each) else each for each in (key.low, key.high))
    kind = "integer" if key.kind == "integer" else "decimal"
    return {"validate": kind, "criteria": "between", "minimum": low, "maximum": high, **message}
