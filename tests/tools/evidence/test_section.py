import docx
import pytest

import noxcost
from noxcost.document import Captioned, Chart
from noxcost_tools import analyze, write_report
from noxcost_tools._library.documents import walk
from noxcost_tools._library.evidence.page import evidence_section
from support import COAL, UNIT, cli


@pytest.mark.parametrize("command", ["run", "compare"])
def test_the_report_shows_the_estimate_among_named_projects(command, tmp_path):
    path = tmp_path / "report.docx"
    assert cli(command, COAL, "-m", "ccm_scr", "-o", path).exit_code == 0
    tables = [[[cell.text for cell in row.cells] for row in table.rows] for table in docx.Document(path).tables]
    [rows] = [rows for rows in tables if rows[-1][0].startswith("Bowen")]
    assert [(row[0], row[4]) for row in rows[3:6]] == [
        ("Jim Bridger, unit BW74", "168,836,000"),
        ("This unit: EPA Control Cost Manual, SCR", "236,129,614"),
        ("W H Sammis, unit 6", "176,200,000"),
    ]


def test_one_method_at_two_targets_is_told_apart_and_drawn_through_each_estimate():
    results = [noxcost.estimate("ccm_scr", UNIT, {"nox_out_lb_per_mmbtu": rate}) for rate in (0.05, 0.07)]
    parts = list(walk([evidence_section(results)], in_report=True))
    table = next(part.table for part in parts if isinstance(part, Captioned))
    assert [table.rows[index][0][-21:] for index in table.totals] == ["SCR, to 0.05 lb/MMBtu", "SCR, to 0.07 lb/MMBtu"]
    [chart] = [part for part in parts if isinstance(part, Chart)]
    curves = [dict(line.get_xydata()) for line in chart.figure.axes[0].lines if "Manual" in line.get_label()]
    assert [curve[400] for curve in curves] == pytest.approx([result.capital_usd_per_kw for result in results])


def test_a_method_in_dollars_that_no_index_reaches_still_gets_its_report(tmp_path):
    method = noxcost.Methodology(id="old_scr", technology="scr", dollar_year=1985, document="Notes")

    @method.equation(unit="$", source="page 1", category="whole_plant")
    def plant_usd(capacity_mw: float) -> float:
        """Plant."""
        return 50_000 * capacity_mw

    write_report(noxcost.estimate(method, UNIT), tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "No project is named" in text
    assert "of 198 coal boilers" in text


def test_with_nothing_on_record_the_section_is_left_out():
    assert evidence_section([]).parts == []
    assert evidence_section([noxcost.estimate("cmdb_utility_combustion", UNIT)]).parts == []


def test_a_study_shows_an_estimate_beside_a_quote_and_names_a_quote_that_it_cannot_compare(tmp_path):
    scr = {"methodology": "ccm_scr", "nox_out_lb_per_mmbtu": 0.07}
    options = [
        {"name": "Estimated", **scr},
        {"name": "Quoted", **scr, "nox_out_lb_per_mmbtu": 0.05, "quoted_capital_usd": 2e8},
        {"name": "Own", "methodology": "own_figures", "quoted_capital_usd": 3e8, "removal_pct": 90, "life_years": 30},
    ]
    write_report(analyze({"unit": UNIT, "option": options}, include="evidence"), tmp_path / "study.html")
    report = (tmp_path / "study.html").read_text(encoding="utf-8")
    assert "This unit: EPA Control Cost Manual, SCR, to 0.07 lb/MMBtu" in report
    assert "and so not the quote for: " in report and ", Own." in report
