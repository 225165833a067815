"""A reviewer edits a study's workbook in LibreOffice. It then gives the figures of `analyze`, or its banner is red."""

import copy
import shutil
from pathlib import Path

import openpyxl
import pytest

import noxcost
from noxcost_tools import analyze
from support import UNIT
from tools.workbook.spreadsheets import REFUSED, SOFFICE, written
from tools.workbook.test_study import assert_shows, entry, saved_rows
from tools.workbook.test_typing import type_into

pytestmark = pytest.mark.skipif(SOFFICE is None, reason="LibreOffice is not installed")
TUNING = {"name": "Tuning", "methodology": "own_figures", "life_years": 5, "added_annual_usd_per_yr": 150_000}
DOCK = {"label": "Dock", "capital_usd": 3_000_000, "shared": True}
TABLES = {
    "unit": [{"name": "1", **UNIT}, {"name": "2", **UNIT, "capacity_mw": 310}, {"name": "Spare", **UNIT}],
    "scenario": {"removal_pct": 20},
    "option": [
        {"name": "SNCR", "units": ["1", "2"], "methodology": "ipm_sncr_2010", "added": [DOCK]},
        TUNING | {"units": ["1"], "removal_pct": 8},
        TUNING | {"units": ["2"], "removal_pct": 9},
        {"name": "Trim", "units": ["1"], "methodology": "epri_sncr_trim"},  # which is for oil and gas
        {"name": "Reburn", "infeasible": "No room."},
    ],
}
ROAD = {"label": "Road", "capital_usd": 9_000_000, "annual_usd_per_yr": 70_000}
LINES = "'Added lines'"
FIRST, GAP, KEYS = 5, 18, 19  # rows of Added lines: the dock and 3 spare ones for each feasible option come first


def line(row, option=None, units=None, label="Road", capital=9_000_000, annual=70_000, shared=None):
    texts = zip("ABCDEF", (option, units, label, capital, annual, shared), strict=True)
    return [(f"{LINES}.{column}{row}", str(text)) for column, text in texts if text is not None]


def inserted(row, count=1):
    return [(f"{LINES}.A{row}:A{row + count - 1}", ["insert", "ROWS"])]


def whole_row(row):
    return f"{LINES}.A{row}:H{row}"


# Each edit, with the lines that it comes to, by the option's number.
COUNTED = {
    "nothing": ([], {}),
    "a spare row": (line(FIRST + 1), {1: [DOCK, ROAD]}),
    "a row at the top": (inserted(FIRST) + line(FIRST, "Tuning", 2), {3: [ROAD]}),
    "a row in the middle": (inserted(FIRST + 4) + line(FIRST + 4, " sncr "), {1: [DOCK, ROAD]}),
    "a row at the end": (inserted(GAP) + line(GAP, "SNCR", "1, 2", shared="yes"), {1: [DOCK, ROAD | {"shared": True}]}),
    "a row below the keys": (line(KEYS + 2, "Tuning", 1), {2: [ROAD]}),
    "a row among those of one option": (inserted(FIRST + 1) + line(FIRST + 1), {1: [DOCK, ROAD]}),
    "a row deleted": ([(whole_row(FIRST), ["delete", "ROWS"])], {1: []}),
    "a shared line twice": (line(FIRST + 2, label="dock ", capital=3_000_000, annual=None, shared="yes"), {}),
    "a row copied": (
        [*line(FIRST + 4), *inserted(GAP), (whole_row(FIRST + 4), ["copy", f"{LINES}.A{GAP}"])],
        {2: [ROAD, ROAD]},
    ),
    "a line given to another option": (line(FIRST, "Tuning", 1, None, None, None), {1: [], 2: [DOCK]}),
    "a column of one's own": (
        [*line(FIRST + 1), (f"{LINES}.D1", ["insert", "COLUMNS"]), (f"{LINES}.D6", "7")],
        {1: [DOCK, ROAD]},
    ),
}

# Each edit, and a part of the banner. A place that is no address is one that `addressed` finds.
RED = {
    "no option, between two": (inserted(FIRST + 4) + line(FIRST + 4), "name no option"),
    "an unknown option": (line(FIRST + 1, "SCR*"), "name no option"),
    "an unknown unit": (line(FIRST + 1, units=7), "name no option"),
    "one of an option's units": (line(FIRST + 1, units=1), "name no option"),
    "an option of two tables": (inserted(GAP) + line(GAP, "Tuning"), "name no option"),
    "a shared line that differs": (line(FIRST + 1, label="Dock", shared="yes"), "different amounts"),
    "text for an amount": (inserted(FIRST + 1) + line(FIRST + 1, capital="nine"), "Capital must be"),
    "a date for an amount": (line(FIRST + 1, capital="1/2/2020"), "holds a date"),
    "an error for an amount": (line(FIRST + 1, annual="=1/0"), "Added lines"),
    "a long label": (line(FIRST + 1, label="x" * 121), "120 characters"),
    "too large a sum": (line(FIRST + 4, capital=9e9) + line(FIRST + 5, capital=9e9), "sum is out of range"),
    "too many lines": (
        [*line(FIRST + 1), *inserted(FIRST + 2, 29)]
        + [(whole_row(FIRST + 1), ["copy", f"{LINES}.A{FIRST + 2 + n}"]) for n in range(29)],
        "over 30 added lines",
    ),
    "a line beyond the rows that are read": (line(KEYS + 70, "SNCR"), "further rows"),
    "a column of lines deleted": ([(f"{LINES}.D1", ["delete", "COLUMNS"])], "Added lines"),
    "the headers deleted": ([(whole_row(FIRST - 1), ["delete", "ROWS"])], "headers"),
    "a row of units deleted": ([("unit.1.capacity_mw", ["delete", "ROWS"])], "Units"),
    "a unit deleted": ([("unit.2.capacity_mw", ["delete", "COLUMNS"])], "Units"),
    "cells shifted right": ([("unit.1.capacity_mw", ["insert", "RIGHT"])], "Units"),
    "an entry moved away": ([("unit.2.capacity_mw", ["move", "Units.M9"])], "has been moved"),
    "a row copied with its key": ([("Units.A5:G5", ["copy", "Units.A90"])], "copied"),
    "a key changed": ([("Units.G5", ".notes")], "a key has changed"),
    "a gray cell filled": ([("option.1.life_years", "12"), ("option.1.life_years", ["copy", "gray"])], "gray cell"),
    "a baseline typed over": ([("baseline", "900")], "not yellow"),
    "a figure typed over": ([("Summary.D6", "900")], "Summary: a formula has been typed over"),
    "a total deleted": ([("Totals.E6", "")], "Totals: a formula has been typed over"),
    "a method's line typed over": ([("method", "900")], "a formula has been typed over"),
    "the record changed": ([("record", "yes")], "About: its record"),
    "a method changed": ([("option.1.steps.1.methodology", "ccm_sncr")], "not yellow"),
    "two units of one name": ([("unit.2.name", "unit 1")], "used twice"),
    "two options of one name": ([("option.2.name", "sncr")], "used twice"),
    "an option without a name": ([("option.5.name", "")], "must be given"),
    "a reason cleared": ([("option.5.infeasible", "")], "must be given"),
    "no for a reason": ([("option.5.infeasible", "no")], "needs its reason"),
    "a value out of range": ([("unit.1.capacity_mw", "-5")], "must be"),
    "a target that comes to reach two technologies": ([("option.2.removal_pct", "")], "would reach steps"),
    "a fault in an option that does not apply": (
        [("option.4.nox_out_lb_per_mmbtu", "0.1"), ("option.4.removal_pct", "5")],
        "disagree",
    ),
    "a fault in a unit without options": ([("unit.3.heat_input_mmbtu_per_hr", "77")], "disagree"),
}


def addressed(book, edits):
    def address(place):
        if place == "baseline":
            [cell] = [row[2] for row in book["Units"] if row[1].value == "ton/yr" and row[2].data_type == "f"]
        elif place == "method":
            [cell] = [row[2] for row in book.worksheets[7] if row[0].value == "Rating at full load"]
        elif place == "record":
            [cell] = [row[1] for row in book["About"] if row[0].value == "Out of range allowed"]
        elif place.startswith(("unit.", "option.")) or place == "gray":
            cell = entry(book, "option.1.dollar_year" if place == "gray" else place)
        else:
            return place
        return f"'{cell.parent.title}'.{cell.coordinate}"

    return [(address(at), text if isinstance(text, str) else [text[0], address(text[1])]) for at, text in edits]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edits")
    original = written(analyze(TABLES), folder / "original.xlsx")
    book = openpyxl.load_workbook(original)
    edits = {name: addressed(book, each) for name, (each, _) in (COUNTED | RED).items()}
    paths = [Path(shutil.copy(original, folder / f"{number}.xlsx")) for number in range(len(edits))]
    type_into(paths, list(edits.values()), folder)
    return {name: path.with_suffix(".typed.xlsx") for name, path in zip(edits, paths, strict=True)}


@pytest.mark.parametrize("name", COUNTED)
def test_a_line_counts_in_the_sheet_and_on_reading(saved, name):
    tables = copy.deepcopy(TABLES)
    for number, lines in COUNTED[name][1].items():
        tables["option"][number - 1]["added"] = lines
    expected, rows = analyze(tables), saved_rows(saved[name])
    assert REFUSED not in rows[1][0]
    for analysis in (expected, analyze(saved[name])):
        assert_shows(rows, analysis, analyze(TABLES))


@pytest.mark.parametrize("name", RED)
def test_the_banner_is_red(saved, name):
    banner = saved_rows(saved[name])[1][0]
    assert banner.startswith(REFUSED)
    assert RED[name][1] in banner


@pytest.mark.parametrize("name", list(RED)[:12])
def test_a_faulty_line_is_refused_on_reading_too(saved, name):
    with pytest.raises(noxcost.InputError):
        analyze(saved[name])
