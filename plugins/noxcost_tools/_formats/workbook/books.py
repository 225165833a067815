"""Which sheets make up each kind of workbook."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from noxcost import Comparison, ResultRecord
from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.about_sheet import about
from noxcost_tools._formats.workbook.cells import Cell, op, where
from noxcost_tools._formats.workbook.entries import (
    Entry,
    comparison_entries,
    layered_sources,
    run_entries,
    run_sources,
    uncertainty_entries,
)
from noxcost_tools._formats.workbook.inputs_sheet import Problems, comparison_inputs, run_inputs
from noxcost_tools._formats.workbook.line_items import LINE_ITEMS, line_items_sheet
from noxcost_tools._formats.workbook.method import Method
from noxcost_tools._formats.workbook.method_sheet import comparison_sheet, run_sheets
from noxcost_tools._formats.workbook.names import sheet_name
from noxcost_tools._formats.workbook.sheets import Put, Sheet
from noxcost_tools._formats.workbook.summary_sheet import comparison_banner, comparison_summary, run_summary
from noxcost_tools._formats.workbook.writer import workbook_bytes

_NARROWEST, _WIDEST = 10, 70


def run_book(result: ResultRecord, uncertainty: Mapping[str, Any]) -> bytes:
    entries = run_entries(result) + uncertainty_entries(uncertainty)
    problems = Problems(entries)
    method = Method(result, entries, run_sources(result.model, entries), problems.all, scope="")
    sheets = [
        run_summary(method, _title(entries, "cost of NOx control")),
        run_inputs(method, entries, problems, _title(entries, "inputs")),
        *_line_items(method, LINE_ITEMS, _title(entries, "line items")),
        *run_sheets(method, _title(entries, "calculation"), _title(entries, "checks")),
        about([result], "run", _format([result], uncertainty)),
    ]
    return workbook_bytes(sheets, _documented([method], entries))


def comparison_book(comparison: Comparison, uncertainty: Mapping[str, Any]) -> bytes:
    results = comparison.results
    entries = comparison_entries(results) + uncertainty_entries(uncertainty)
    problems = Problems(entries)
    methods = [Method(r, entries, layered_sources(r.model, entries), problems.all, r.methodology) for r in results]
    sheets = [
        comparison_summary(comparison, methods, _title(entries, "cost of NOx control")),
        comparison_inputs(methods, entries, problems, _title(entries, "inputs"), comparison_banner(methods)),
    ]
    for method in methods:
        name = sheet_name(method.model.id, [layout.ABOUT, *(sheet.name for sheet in sheets)])
        sheets.append(comparison_sheet(name, method))
        name = sheet_name(LINE_ITEMS, [sheet.name for sheet in sheets])
        sheets += _line_items(method, name, f"{method.model.title}: line items")
    return workbook_bytes(
        [*sheets, about(results, "compare", _format(results, uncertainty))], _documented(methods, entries)
    )


def table_book(rows: Sequence[Mapping[str, Any]]) -> bytes:
    """One sheet of plain values under one row of headers."""
    keys = list(dict.fromkeys(key for row in rows for key in row)) or [""]
    values = [{key: _plain(row.get(key)) for key in keys} for row in rows]
    longest = {
        key: max(len(text) for text in (key, *(row[key] for row in values)) if isinstance(text, str)) for key in keys
    }
    sheet = Sheet("Table", {key: min(_WIDEST, max(_NARROWEST, longest[key]) + 3) for key in keys})
    sheet.add({key: key or None for key in keys}, "header")
    sheet.freeze()
    for row in values:
        sheet.add({key: Put(value) for key, value in row.items() if value is not None})
    return workbook_bytes([sheet])


def _line_items(method: Method, name: str, title: Cell | str) -> list[Sheet]:
    if not method.items:
        return []
    sheet = line_items_sheet(name, title, method.model, [(None, method.items)])
    sheet.show_banner(method.checks.banner.node)
    return [sheet]


def _plain(value: Any) -> Any:
    value = value.item() if hasattr(value, "item") else value  # NumPy's scalars
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    if isinstance(value, list | tuple):
        value = ", ".join(map(str, value))
    return None if value in (None, "") else value if isinstance(value, int | float) else str(value)


def _format(results: Sequence[ResultRecord], uncertainty: Mapping[str, Any]) -> int:
    if results[0].model.common_basis:
        return layout.FORMAT
    return layout.SECOND_FORMAT if uncertainty else layout.FIRST_FORMAT


def _title(entries: Sequence[Entry], subject: str) -> Cell:
    name = entries[0]
    return Cell(op("join", where(name.given, name.cell, "Unnamed unit"), f": {subject}"))


def _documented(methods: Sequence[Method], entries: Sequence[Entry]) -> list[Cell]:
    """The cells whose defined names are documented. They are named first, so that no other cell takes their names."""
    quantities = [line.value for method in methods for line in method.lines.values()]
    return [*quantities, *(entry.cell for entry in entries if entry.models)]
