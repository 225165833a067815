"""The sheets to type in. Keys stand in a last column and a last row, off the printed page: see `reading.py`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from noxcost.summaries import unit_title
from noxcost.toolkit import Input, Model, plain_unit
from noxcost_tools._formats.workbook import cells, layout, styles
from noxcost_tools._formats.workbook.calculation import behind
from noxcost_tools._formats.workbook.cells import Cell
from noxcost_tools._formats.workbook.entries import (
    OPTIONAL_GROUPS,
    SITE_KEYS,
    Entry,
    allowed,
    entry_cell,
    is_shared,
    optional_group,
    uncertainty_entries,
)
from noxcost_tools._formats.workbook.fuels import ABOUT_OTHER_FUELS, OTHER_FUELS
from noxcost_tools._formats.workbook.inputs_sheet import validation
from noxcost_tools._formats.workbook.sheets import Put, Sheet
from noxcost_tools._formats.workbook.study import carried
from noxcost_tools._formats.workbook.study.added_lines import TYPED
from noxcost_tools._formats.workbook.study.entries import BASELINE_FIGURES, QUOTE, QUOTES, EntryColumn
from noxcost_tools._formats.workbook.study.filing_entries import FILING, PLANT
from noxcost_tools._formats.workbook.study.live_study import LiveStudy
from noxcost_tools._library.names import key_label
from noxcost_tools._library.study.api import THRESHOLD

_HOW = "Type in the yellow cells only. A blank one is not given. Of two alternatives, fill in one. Type 7 for 7 %."
_LAYERS = " An entry replaces the same input, and its alternatives, in a column for every option or every step."
_CHANGES = " In an option's column, a blank stays as it was."
_HOW_LINES = (
    "Costs that no method has. Each counts for every unit, or if shared is split by heat input at full load (by "
    "baseline tons, if a size is not known). A credit is negative. Fill in a spare row, or insert a row and pick its "
    "option."
)
_SHOWN_FIRST = (*BASELINE_FIGURES, "nox_ppm", "reference_o2_pct", "capacity_factor_pct")
_KEY_STYLE = "small muted unwrapped"
_CLOSED = "Here it would reach no method, or too many. Use a yellow cell."
_ONE_UNIT = "A quote belongs to one step on one unit. In the study's file, give that unit an option of its own."


def units_sheet(live: LiveStudy) -> Sheet:
    changes = list(live.entries.changes.values())
    tables = [*live.entries.units.values(), *changes]
    sheet = _grid(layout.UNITS, tables, 16, _HOW + _CHANGES * bool(changes))
    titles = {table.name: Put(Cell(table.title), "right") for table in tables}
    sheet.add({"item": "Input", "unit": "Unit", **titles, "allowed": Put("Allowed", "inset")}, "header")
    if changes:
        sheet.add({table.name: Put(table.subtitle, "right small") for table in changes}, "line shaded")
    sheet.freeze(columns=2)
    names = {
        table.name: Put(live.entries.unit_names[name], "entry right", "", "@")
        for name, table in live.entries.units.items()
    }
    closed = {table.name: _entry(None, "name") for table in changes}
    sheet.add({"item": "Name", **names, **closed, "key": Put(".name", _KEY_STYLE)}, "line")
    groups = {key: optional_group(key, entry.models) for key, entry in tables[0].entries.items()}
    for heading in ("", *OPTIONAL_GROUPS):
        if keys := [key for key, group in groups.items() if group == heading]:
            if heading:
                sheet.heading(heading)
            _add_entries(sheet, tables, keys)

    model, cells_of = live.entries.baseline_model, live.baseline_cells

    def add_figures(heading: str, names: Sequence[str]) -> None:
        sheet.heading(heading)
        for quantity in map(model.quantities.__getitem__, names):
            row = {}
            for unit, table in live.entries.units.items():
                cell = cells_of[unit][quantity.name]
                row[table.name] = Put(cell, "right", "", styles.number_format(quantity.unit, cell.value))
            sheet.add({"item": quantity.label, "unit": plain_unit(quantity.unit) or None, **row}, "line")

    add_figures("Before any option: worked out from the entries above", _SHOWN_FIRST)
    sheet.printed_rows = len(sheet.rows)
    working = model.order if live.unit_checks else behind(model, _SHOWN_FIRST)
    add_figures("Working", [name for name in working if name not in _SHOWN_FIRST])
    return _finished(sheet, {table.name: table.name for table in tables})


def options_sheet(live: LiveStudy) -> Sheet:
    tables, models = live.entries.scenarios, live.entries.models
    sheet = _grid(layout.OPTIONS, tables, 18, _HOW + _LAYERS)
    titles = {table.name: Put(cells.live(table.title), "right") for table in tables}
    sheet.add({"item": "Input", "unit": "Unit", **titles, "allowed": Put("Allowed", "inset")}, "header")
    sheet.add({table.name: Put(table.subtitle or None, "right small") for table in tables}, "line shaded")
    sheet.freeze(columns=2)
    sections: dict[str, list[str]] = {"Target, finance and prices": [], "Site figures": []}
    common, site = sections.values()
    offered = [key for table in tables for key in table.entries]
    # A quote keeps its row even where no column takes one, so that a reader who tries is told why.
    in_order = [key for model in models for key in model.inputs if key in offered or key == QUOTE]
    optional: dict[str, list[str]] = {heading: [] for heading in OPTIONAL_GROUPS}
    for key in dict.fromkeys([*in_order, *offered]):
        owners = [model for model in models if key in model.inputs]
        if group := optional_group(key, owners):
            optional[group].append(key)
        elif any(is_shared(model, key) for model in owners):
            (site if key in SITE_KEYS else common).append(key)
        else:
            names = "; ".join(live.entries.method_names[model.id] for model in owners)
            sections.setdefault(f"For {names}" if owners else "Not used here, and kept", []).append(key)
    site.sort(key=SITE_KEYS.index)
    for heading, keys in (sections | optional).items():
        if keys:
            sheet.heading(heading)
            _add_entries(sheet, tables, keys, models)
    return _finished(sheet, {table.name: table.name for table in tables})


def added_lines_sheet(live: LiveStudy) -> Sheet:
    keys = TYPED
    columns = {"option": 30, "units": 20, "label": 38, **dict.fromkeys(keys, 18), "key": 20}
    sheet = _start(Sheet(layout.ADDED_LINES, columns), "category", _HOW_LINES)
    sheet.fixes_references = True
    header, *rows, gap, foot = live.lines.typed
    sheet.add({column: Put(cell, "right" * (column in keys)) for column, cell in header.items()}, "header")
    sheet.freeze()
    lists = {"option": live.lines.names, "units": live.lines.units}
    for row in rows:
        places = {k: Put(row[k], "entry left", validation={"validate": "list", "source": v}) for k, v in lists.items()}
        places |= {name: _typed(row[name], [key]) for name, key in keys.items()}
        sheet.add({**places, "label": Put(row["label"], "entry", "", "@"), "key": Put(row["key"], _KEY_STYLE)}, "line")
    sheet.add(gap)
    sheet.printed_rows = len(sheet.rows)
    sheet.add({column: Put(cell, _KEY_STYLE) for column, cell in foot.items()})
    return sheet


def notes_sheet(live: LiveStudy) -> Sheet:
    entries, study = live.entries, live.entries.study
    sheet = Sheet(layout.NOTES, {"item": 34, "text": 90, "key": 34})
    _start(
        sheet,
        "text",
        "Names, notes, sources and the filing's text. They change no cost, and are read back.",
    )
    sheet.across("If you change a figure that has a source, change or clear its source here too.", "small muted")
    sheet.freeze()

    def add(label: str, cell: Cell, key: str, style: str = "entry", number_format: str = "@", **more: Any) -> None:
        text = Put(cell, f"{style} left", "", number_format, **more)
        sheet.add({"item": label, "text": text, "key": Put(key, _KEY_STYLE)}, "line")

    def add_list(label: str, key: str) -> None:
        for number, cell in enumerate(entries.lists[key], 1):
            add(label, cell, f"{key}.{number}")

    def add_for_filing(table: str) -> None:
        for each in entries.filing[table]:
            add(
                each.label,
                each.cell,
                each.place,
                "entry",
                "" if each.key else "@",
                validation=each.key and validation(each.key),
            )

    sheet.heading("The plant")
    add("Name", entries.plant_name, "plant.name")
    add_for_filing(PLANT)
    add("Threshold, $/ton", entries.threshold, layout.THRESHOLD, number_format="", validation=validation(THRESHOLD))
    add_list("Note", "plant.notes")
    sheet.heading("The filing, and the sources that hold for every unit and option")
    add_for_filing(FILING)
    for number, unit in enumerate(study.units, 1):
        sheet.heading(unit_title(unit.name))
        add_list("Existing control", f"unit.{number}.existing_controls")
        add_list("Note", f"unit.{number}.notes")
        add_for_filing(f"unit.{number}")
    names = [option.name for option in study.options]
    for number, option in enumerate(study.options, 1):
        sheet.heading(", ".join(filter(None, (option.name, entries.applies_to(option)))))
        if names.index(option.name) + 1 == number:
            add("Name", entries.option_names[option.name], f"option.{number}.name")
        if option.infeasible:
            add("Infeasible because", entries.infeasible[number], f"option.{number}.infeasible")
        add_list("Note", f"option.{number}.notes")
        add_for_filing(f"option.{number}")
    sheet.printed_rows = len(sheet.rows)
    sheet.heading("Record: noxcost reads these lines, and no formula does. Leave them as they are")
    for label, value, key in _record(live):
        add(label, entry_cell(value), key, "kept small", "")
    places = [row["key"].content for row in sheet.rows if "key" in row]
    places += [f"{table}.{key}" for table, key in entries.by_place]
    places += [f"unit.{number}.name" for number in range(1, len(study.units) + 1)]
    for number, text in enumerate(carried.pieces(study.to_dict(), places), 1):
        add("The rest of the study", Cell(text), f"{layout.CARRIED}.{number}", "kept small", lines=1)
    return _finished(sheet, {"text": "."})


def _record(live: LiveStudy) -> Iterator[tuple[str, Any, str]]:
    """The shape of the study. Units and options are given by number, so that they can be renamed."""
    study = live.entries.study
    names = [option.name for option in study.options]
    for number, option in enumerate(study.options, 1):
        if (first := names.index(option.name) + 1) != number:
            yield f"{option.name}: part of option", first, f"option.{number}.{layout.PART_OF}"
        units = [str(n) for n, unit in enumerate(study.units, 1) if unit.name in option.units]
        yield f"{option.name}: units", " ".join(units), f"option.{number}.{layout.UNIT_NUMBERS}"
        for position, step in enumerate(option.steps, 1):
            yield f"{option.name}: step {position}", step.methodology, f"option.{number}.steps.{position}.methodology"
    for entry in uncertainty_entries(study.uncertainty):
        yield "Uncertainty", entry.cell.value, f"{entry.table}.{entry.key}"


def _start(sheet: Sheet, printed_through: str, how: str) -> Sheet:
    sheet.printed_through = printed_through
    sheet.across(sheet.name, "title")
    sheet.add_banner()
    sheet.across(how, "small muted")
    return sheet


def _grid(name: str, tables: Sequence[EntryColumn], width: float, how: str) -> Sheet:
    columns = {"item": 44, "unit": 11, **{table.name: width for table in tables}, "allowed": 66, "key": 28}
    return _start(Sheet(name, columns), "allowed", how)


def _finished(sheet: Sheet, column_keys: Mapping[str, str]) -> Sheet:
    sheet.printed_rows = sheet.printed_rows or len(sheet.rows)
    sheet.add({})
    sheet.add({column: Put(key, _KEY_STYLE) for column, key in {**column_keys, "key": layout.KEYS_CORNER}.items()})
    return sheet


def _add_entries(
    sheet: Sheet, tables: Sequence[EntryColumn], keys: Sequence[str], models: Sequence[Model] = ()
) -> None:
    """A row for each key, with alternatives next to one another."""
    found = {key: [table.entries[key] for table in tables if key in table.entries] for key in keys}
    owners = {
        key: [m for entry in found[key] for m in entry.models] or [m for m in models if key in m.inputs] for key in keys
    }
    offered = {key for table in tables for key in table.entries}
    groups = {key: owners[key][0].group(key) if owners[key] else (key,) for key in keys}
    for key in sorted(keys, key=lambda key: min(keys.index(each) for each in groups[key] if each in keys)):
        row: dict[str, Any] = {table.name: _entry(table.entries.get(key), key) for table in tables}
        if owners[key]:
            declared = [model.inputs[key] for model in owners[key]]
            others = " or ".join(
                dict.fromkeys(
                    _label_and_unit(each, owners[key][0]) for each in groups[key] if each != key and each in offered
                )
            )
            text = " or ".join(dict.fromkeys(map(allowed, declared))) + (f"; instead of {others}" if others else "")
            row |= {"unit": plain_unit(declared[0].unit) or None, "allowed": Put(text, "small muted inset")}
        elif key == OTHER_FUELS:
            row |= {"item": ABOUT_OTHER_FUELS[0], "allowed": Put(ABOUT_OTHER_FUELS[1], "small muted inset")}
        sheet.add({"item": key_label(key, owners[key]), **row, "key": Put(f".{key}", _KEY_STYLE)}, "line")


def _label_and_unit(key: str, model: Model) -> str:
    unit = plain_unit(model.inputs[key].unit)
    return f'"{key_label(key, [model])}"' + (f" in {unit}" if unit else "")


def _entry(entry: Entry | None, key: str) -> Put:
    if entry is None:
        message = _ONE_UNIT if key in QUOTES else _CLOSED
        return Put(None, "shaded", validation={"validate": "custom", "value": "=FALSE", "error_message": message})
    if key == OTHER_FUELS:
        return Put(entry.cell, "entry right", "", "@")
    return _typed(entry.cell, entry.declarations)


def _typed(cell: Cell, keys: Sequence[Input]) -> Put:
    """With no key to accept it, the entry is only kept for reading back."""
    if not keys:
        return Put(cell, "kept right")
    rule = validation(keys[0]) if len(keys) == 1 else None
    return Put(cell, "entry right", "", styles.entry_format(keys[0].unit), rule)
