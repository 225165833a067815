"""Which sheets make up a study's workbook."""

import re

from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.about_sheet import study_about
from noxcost_tools._formats.workbook.names import sheet_name
from noxcost_tools._formats.workbook.study import input_sheets, working_sheets
from noxcost_tools._formats.workbook.study.live_study import LiveStudy
from noxcost_tools._formats.workbook.study.method_sheets import method_sheet
from noxcost_tools._formats.workbook.study.problems import checked_tables, of_texts
from noxcost_tools._formats.workbook.study.seals import seals
from noxcost_tools._formats.workbook.study.summary_sheet import summary_sheet
from noxcost_tools._formats.workbook.writer import workbook_bytes
from noxcost_tools._library.study.api import Analysis


def study_book(analysis: Analysis) -> bytes:
    live = LiveStudy(analysis)
    grids = [input_sheets.units_sheet(live), input_sheets.options_sheet(live)]
    inputs = [*grids, input_sheets.added_lines_sheet(live), input_sheets.notes_sheet(live)]
    shapes = [(sheet.name, seals(sheet)) for sheet in inputs]
    texts = of_texts(live.entries, live.unit_names, live.option_names)
    others = checked_tables([*shapes, *texts, *live.idle_units()])
    sheets = [summary_sheet(live), working_sheets.warnings_sheet(live), *inputs, working_sheets.totals_sheet(live)]
    banner = live.banner(others[-1].first_so_far)
    for sheet in sheets:
        sheet.show_banner(banner)
    checks = [working_sheets.lines_sheet(live.lines), working_sheets.entry_checks_sheet(live, others)]
    for model in live.entries.models:
        label, document = model.technology_label, model.document.short or model.title
        # A sheet's name is short, and takes none of these characters.
        words = re.sub(r"[][:*?/\\'\s]+", " ", document if label in document else f"{label}, {document}")
        taken = [layout.ABOUT, layout.INPUTS, *(sheet.name for sheet in (*sheets, *checks))]
        steps = [step for step in live.steps if step.use.model.id == model.id]
        sheets.append(method_sheet(sheet_name(words, taken), steps, live))
    about = study_about(live.entries.models, analysis.allow_out_of_range)
    return workbook_bytes([*sheets, *checks, about], defines_names=False)
