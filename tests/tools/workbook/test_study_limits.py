"""A study at its limits is written within Excel's, and still gives its figures."""

import re

import openpyxl
import pytest
from openpyxl.formula.tokenizer import Token, Tokenizer

from noxcost_tools import analyze
from support import UNIT
from tools.workbook.spreadsheets import REFUSED, SOFFICE, saved_by_libreoffice, written
from tools.workbook.test_study import assert_shows, saved_rows

OWN = {"methodology": "own_figures", "removal_pct": 8, "life_years": 5, "added_annual_usd_per_yr": 150_000}
CHAIN = [{"methodology": "cmdb_utility_combustion", "removal_pct": 30}, {"methodology": "ccm_sncr", "removal_pct": 20}]


def units(count):
    return [
        {**UNIT, "name": f"{n} {'x' * 100}", "capacity_mw": 301 + 7 * n, "retirement_year": 2040} for n in range(count)
    ]


def lines(count):
    return [{"label": f"Line {n}", "capital_usd": 1e5 + n, "shared": n % 2 == 0} for n in range(count)]


STUDIES = {
    "every line on each unit": {
        "unit": units(8),
        "option": [{"name": "A", "units": [unit["name"]], **OWN, "added": lines(30)} for unit in units(8)],
    },
    "two steps on every unit": {"unit": units(50), "option": [{"name": "A", "steps": CHAIN, "added": lines(30)}]},
    "long texts": {
        "unit": units(5),
        "option": [
            {"name": "A", "units": [unit["name"]], "infeasible": str(n) * 9999 + ".", "notes": ["A note."] * 100}
            for n, unit in enumerate(units(5))
        ],
    },
}


def extent(formula):
    """The most arguments of any function, and the deepest nesting of functions."""
    open_calls, most, deepest = [], 0, 0
    for token in Tokenizer(formula).items:
        if token.type in (Token.FUNC, Token.ARRAY) and token.subtype == Token.OPEN:
            open_calls.append(1)
            deepest = max(deepest, len(open_calls))
        elif token.type in (Token.FUNC, Token.ARRAY):
            most = max(most, open_calls.pop())
        elif token.type == Token.SEP:
            open_calls[-1] += 1
    return most, deepest


@pytest.mark.parametrize("name", STUDIES)
def test_it_is_written_and_recalculates(tmp_path, name):
    analysis = analyze(STUDIES[name] | {"scenario": {"start_year": 2030}})
    path = written(analysis, tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(path)
    formulas = {cell.value for sheet in book for row in sheet for cell in row if cell.data_type == "f"}
    assert max(map(len, formulas)) <= 8192
    for formula in {re.sub(r"[A-Z]+\d+", "A1", each) for each in formulas if len(each) > 250}:
        arguments, depth = extent(formula)
        assert arguments <= 255
        assert depth <= 64
    assert max(len(str(value)) for row in saved_rows(path) for value in row) <= 32_767
    assert analyze(path).plant == analysis.plant
    if SOFFICE:
        book.save(path)  # without its stored values
        (tmp_path / "saved").mkdir()
        rows = saved_rows(*saved_by_libreoffice([path], tmp_path / "saved"))
        assert REFUSED not in rows[1][0]
        if any(option.is_costed for option in analysis.plant.options):
            assert_shows(rows, analysis)
