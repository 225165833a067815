"""A saved workbook as a case."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from noxcost import InputError, compare
from noxcost.toolkit import current_registry
from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.grid import Row, SavedCell, not_our_workbook, read_sheets
from noxcost_tools._formats.workbook.study.reading import read_study
from noxcost_tools._formats.workbook.tables import nested, path_of
from noxcost_tools._formats.workbook.typed_values import meant, unreadable


class _Typed(NamedTuple):
    table: str
    key: str
    value: Any
    replaced_by: Sequence[str]


def read_case(path: Path) -> dict[str, Any]:
    """The tables of a case or, from a study's workbook, of a study."""
    record = _record(read_sheets(path, [layout.ABOUT]))
    document = {
        "format": 1,
        "versions": {"noxcost": str(record.get(layout.VERSION_LABEL, ""))},
        "allow_out_of_range": record.get(layout.RANGE_LABEL) == "yes",
    }
    format_number = record[layout.FORMAT_LABEL]
    if record.get(layout.COMMAND_LABEL) == "analyze":
        return document | {"option": []} | read_study(read_sheets(path, layout.STUDY_SHEETS), format_number)
    entries = _entries(read_sheets(path, [layout.INPUTS]))
    distributions = [each for each in entries if each.table.startswith("uncertainty")]
    unit, scenario = _tables([each for each in entries if each not in distributions])
    ids = str(record.get(layout.METHODS_LABEL, "")).replace(",", " ").split()
    is_common = record.get(layout.BASIS_LABEL) == layout.COMMON
    if is_common and format_number > layout.SECOND_FORMAT:
        scenario = {"use_common_basis": True} | scenario
    elif is_common:
        scenario = _on_common_basis(unit, scenario, ids)
    document |= {
        "unit": unit,
        "scenario": scenario,
        **nested(([*path_of(each.table), each.key], each.value) for each in distributions),
    }
    if record.get(layout.COMMAND_LABEL) == "compare":
        return document | {"methodologies": ids, "as_published": not is_common}
    return document | ({"methodology": ids[0]} if ids else {})


def _record(sheets: Mapping[str, Sequence[Row]]) -> dict[str, Any]:
    for rows in sheets.values():
        pairs = [[cell.value for cell in row.values()][:2] for row in rows if len(row) > 1]
        record = {label: value for label, value in pairs if isinstance(label, str)}
        if layout.FORMAT_LABEL not in record:
            continue
        if (version := record[layout.FORMAT_LABEL]) not in range(1, layout.FORMAT + 1):
            shown = f"{version:g}" if isinstance(version, float) else str(version)[:20]
            raise InputError(f"its workbook format, {shown}, is not one that this release reads. Upgrade noxcost.")
        return record
    raise not_our_workbook(f"it is not an estimate written by noxcost, or its {layout.ABOUT} sheet is gone.")


def _entries(sheets: Mapping[str, Sequence[Row]]) -> list[_Typed]:
    headers = {layout.KEY, layout.ENTRY, layout.TABLE}
    starts = {
        name: number
        for name, rows in sheets.items()
        for number, row in reversed(list(enumerate(rows)))
        if headers <= {cell.value for cell in row.values()}
    }
    if layout.INPUTS not in starts and len(starts) != 1:
        raise InputError(
            f"it has no sheet {layout.INPUTS} with the columns {layout.KEY}, {layout.ENTRY} and {layout.TABLE}. "
            "Restore them, or write the workbook again."
        )
    name = layout.INPUTS if layout.INPUTS in starts else next(iter(starts))
    header, *rows = sheets[name][starts[name] :]
    columns = {cell.value: column for column, cell in header.items()}
    found: dict[tuple[str, str], _Typed] = {}
    problems = [f"{name}!{problem}" for problem in _overwritten(rows, columns)]
    for row in rows:
        key, table = (
            str(row[columns[h]].value).strip() if columns[h] in row else "" for h in (layout.KEY, layout.TABLE)
        )
        cell = row.get(columns[layout.ENTRY])
        if cell is None or not (key or table):  # a blank entry, or a reviewer's own row
            continue
        table = table or ("unit" if key in ("name", *current_registry().unit_keys) else "scenario")
        if fault := _fault(cell, table, key, is_repeated=(table, key) in found):
            problems.append(f"{name}!{cell.address}, the entry for {key[:80] or 'no key'}, {fault}")
        else:
            found[table, key] = _Typed(table, key, meant(cell, table, key, row), _replaced_by(row))
    if problems:
        raise InputError(*problems)
    return list(found.values())


def _overwritten(rows: Sequence[Row], columns: Mapping[Any, int]) -> Iterator[str]:
    """Faults for values typed under Value used. They change the workbook's figures, but only entries are read."""
    used = [column for header, column in columns.items() if str(header).startswith(layout.VALUE_USED)]
    cells = [row[column] for row in rows if columns[layout.TABLE] in row for column in used if column in row]
    if any(cell.is_formula for cell in cells):  # with none, the whole workbook was saved as values
        for cell in cells:
            if not cell.is_formula:
                yield (
                    f"{cell.address} was typed over its formula. Type the value under {layout.ENTRY} instead, "
                    "and clear this cell."
                )


def _fault(cell: SavedCell, table: str, key: str, is_repeated: bool) -> str:
    if not key:
        return f"has lost its {layout.KEY}. Type the key again, or clear the entry."
    if (
        table not in ("unit", "scenario")
        and not table.startswith("scenario.")
        and path_of(table)[:1] != ["uncertainty"]
    ):
        return f"has {table[:40]} under {layout.TABLE}. Write unit, scenario, or one such as scenario.scr."
    if is_repeated:
        return "is filled in twice. Clear one of them."
    return unreadable(cell)


def _replaced_by(row: Row) -> list[str]:
    notes = [cell.value for cell in row.values() if str(cell.value).startswith(layout.REPLACED_BY)]
    return [key for note in notes for key in note.removeprefix(layout.REPLACED_BY).split(", ")]


def _tables(entries: Sequence[_Typed]) -> tuple[dict[str, Any], dict[str, Any]]:
    unit: dict[str, Any] = {}
    shared: dict[str, Any] = {}
    scoped: dict[str, dict[str, Any]] = {}
    for table, key, value, replaced_by in entries:
        # Once the entry that hid it is cleared, the workbook uses the default; so must noxcost.
        hiding = [each for each in entries if each.key in replaced_by and not each.replaced_by]
        if key != "name" and replaced_by and not hiding:
            continue
        scope = table.partition(".")[2]
        (unit if table == "unit" else scoped.setdefault(scope, {}) if scope else shared)[key] = value
    for keys in (shared, *scoped.values()):
        _follow_the_totals(keys)
    return unit, shared | scoped


def _follow_the_totals(table: dict[str, Any]) -> None:
    """The formulas read only the totals of added lines, so the lines must not bring back one that was cleared."""
    totals = [f"added_{key}" for key in ("capital_usd", "annual_usd_per_yr") if f'"{key}":' in str(table.get("added"))]
    if totals and table.keys().isdisjoint(totals):
        del table["added"]
    else:
        table |= {key: 0 for key in totals if key not in table}


def _on_common_basis(unit: dict[str, Any], scenario: dict[str, Any], ids: Sequence[str]) -> dict[str, Any]:
    """For formats 1 and 2: the scenario with those common defaults written in that differ from a method's own."""
    registry = current_registry()
    known = [name for name in ids if name in registry.models]
    with contextlib.suppress(InputError):  # the command will report it, after any --set
        comparison = compare(unit, scenario, methodologies=known, allow_out_of_range=True, registry=registry)
        differing = {
            key
            for common in (result.model for result in comparison.results)
            for name, own in registry.model(common.id).quantities.items()
            if own.input and name in common.quantities and own.tree != common.quantities[name].tree
            for key in common.group(name)
        }
        typed = comparison.results[0].scenario
        return _only(comparison.basis, typed, differing, known)
    return scenario


def _only(basis: Mapping[str, Any], typed: Mapping[str, Any], keys: set[str], ids: Sequence[str]) -> dict[str, Any]:
    """The part of a comparison's scenario that was typed or is among `keys`. Other defaults are left open."""
    kept = {}
    for key, value in basis.items():
        if isinstance(value, Mapping) and key not in ids:
            if table := _only(value, typed.get(key, {}), keys, ids):
                kept[key] = table
        elif key in typed or key in keys or key in ids:
            kept[key] = value
    return kept
