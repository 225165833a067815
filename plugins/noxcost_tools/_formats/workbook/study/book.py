"""Which sheets make up a study's workbook."""

import re

from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.about_sheet import study_about
from noxcost_tools._formats.workbook.cells import Cell, op
from noxcost_tools._formats.workbook.line_items import LINE_ITEMS, line_items_sheet
from noxcost_tools._formats.workbook.names import sheet_name
from noxcost_tools._formats.workbook.sheets import Sheet
from noxcost_tools._formats.workbook.study import input_sheets, tampering, working_sheets
from noxcost_tools._formats.workbook.study.live_study import LiveStudy
from noxcost_tools._formats.workbook.study.method_sheets import method_sheet, option_title
from noxcost_tools._formats.workbook.study.problems import checked_tables, of_filing, of_texts
from noxcost_tools._formats.workbook.study.summary_sheet import summary_sheet
from noxcost_tools._formats.workbook.writer import workbook_bytes
from noxcost_tools._library.study.api import Analysis


def study_book(analysis: Analysis) -> bytes:
    live = LiveStudy(analysis)
    grids = [input_sheets.units_sheet(live), input_sheets.options_sheet(live)]
    inputs = [*grids, input_sheets.added_lines_sheet(live), input_sheets.notes_sheet(live)]
    summary, warnings = summary_sheet(live), working_sheets.warnings_sheet(live)
    totals, lines = working_sheets.totals_sheet(live), working_sheets.lines_sheet(live.lines)
    about = study_about(live.entries.models, analysis.allow_out_of_range)
    working = [totals, *_line_items(live), *filter(None, [working_sheets.changes_sheet(live)])]
    sheets = [summary, warnings, *inputs, *working]
    methods: list[Sheet] = []
    for model in live.entries.models:
        label, document = model.technology_label, model.document.short or model.title
        # A sheet's name is short, and takes none of these characters.
        words = re.sub(
            r"[][:*?/\\'\s]+",
            " ",
            document if label in document or model.technology == "other" else f"{label}, {document}",
        )
        taken = [layout.INPUTS, working_sheets.ENTRY_CHECKS, *(s.name for s in (*sheets, *methods, lines, about))]
        steps = [step for step in live.steps if step.of.model.id == model.id]
        methods.append(method_sheet(sheet_name(words, taken), steps, live))

    others = checked_tables(
        [
            *((sheet.name, tampering.entry_sheet_changes(sheet)) for sheet in inputs),
            *((sheet.name, tampering.typed_over(sheet)) for sheet in (summary, *working, *methods, lines)),
            (about.name, tampering.record_changes(about)),
            *of_texts(live.entries, live.unit_names, live.option_names),
            *of_filing(live.entries, live.lines),
            *live.idle_units(),
        ]
    )
    banner = live.banner(others[-1].first_so_far)
    for sheet in sheets:
        sheet.show_banner(banner)
    checks = working_sheets.entry_checks_sheet(live, others)
    return workbook_bytes([*sheets, *methods, lines, checks, about], defines_names=False)


def _line_items(live: LiveStudy) -> list[Sheet]:
    """A sheet for each method that builds on a price by factors."""
    sheets: list[Sheet] = []
    for model in live.entries.models:
        estimates = [
            (Cell(op("join", live.entries.unit_title(step.unit), ": ", option_title(step, live).tree)), step.items)
            for step in live.steps
            if step.of.model.id == model.id and step.items
        ]
        if estimates:
            name = sheet_name(LINE_ITEMS, [sheet.name for sheet in sheets])
            sheets.append(line_items_sheet(name, "Line items, before any added lines", model, estimates))
    return sheets
