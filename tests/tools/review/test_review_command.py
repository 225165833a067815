"""The command, its formats and its steps."""

import csv
import io

import attrs
import docx
import openpyxl
import pytest

import noxcost
from noxcost_tools import review
from support import ROOT, cli, cli_json, flat

TABLE = ROOT / "docs" / "examples" / "submitted_table.csv"
CASE = ROOT / "docs" / "examples" / "review.toml"
COMMAND = ("review", TABLE, CASE, "-m", "ccm_scr")


def test_each_step_is_theirs_less_ours():
    answer, run = cli_json(*COMMAND), cli_json("run", CASE, "-m", "ccm_scr")
    ours, factor, capital = run["summary"], 0.06 / (1 - 1.06**-30), 236_135_200
    annual = {"maintenance": 2_361_352, "administration": 0, "reagent": 1_150_000, "catalyst": 980_000}
    annual |= {"electricity": 1_020_000, "taxes_insurance": 7_084_056}
    expected = {
        "capital": (capital - ours["capital_usd"]) * factor / 2600,
        **{name: (usd - run["costs"].get(name, 0)) / 2600 for name, usd in annual.items()},
        "recovery": (factor * ours["capital_usd"] - ours["capital_recovery_usd_per_yr"]) / 2600,
        "tons": ours["annual_cost_usd_per_yr"] / 2600 - ours["cost_usd_per_ton"],
    }
    assert {step["category"]: step["delta"] for step in answer["steps"]} == pytest.approx(expected)
    assert [step["category"] for step in answer["steps"]][-2:] == ["recovery", "tons"]
    assert answer["ours"] == ours
    assert list(answer["theirs"]) == list(ours)
    assert answer["theirs"]["capital_usd_per_kw"] == pytest.approx(capital / 530_000)
    [slip] = answer["arithmetic"]
    assert (slip["item"], slip["stated"]) == ("Capital recovery", 18_472_082)
    assert slip["computed"] == pytest.approx(capital * factor)


def test_the_memo_opens_with_the_findings_and_has_no_keys(tmp_path):
    assert cli(*COMMAND, "-o", tmp_path / "memo.docx").exit_code == 0
    memo = docx.Document(tmp_path / "memo.docx")
    paragraphs = [paragraph.text for paragraph in memo.paragraphs]
    opening = " ".join(paragraphs[: paragraphs.index("Where the estimates differ")])
    assert "for 25 years at 6 %, not the 30 years stated" in opening
    assert "the largest step is taxes and insurance" in opening
    assert '"Interest during construction" ($17,500,000)' in opening
    cells = [cell.text for table in memo.tables for row in table.rows for cell in row.cells]
    assert [text for text in paragraphs + cells if "_" in text or "--" in text] == []


@pytest.mark.parametrize("suffix", ["txt", "md", "csv", "json", "toml", "html", "docx", "svg", "png", "xlsx"])
def test_text_stays_text_in_every_format(tmp_path, suffix):
    label = "=1+1 <b>*x*</b> [[life_years]] $^$ \x1b[31m owner"
    table = TABLE.read_text(encoding="utf-8").replace("Interest during construction", label)
    (lines := tmp_path / "lines.csv").write_text(table, encoding="utf-8")
    done = cli("review", lines, CASE, "-m", "ccm_scr", "-o", out := tmp_path / f"out.{suffix}")
    assert done.exit_code == 0, done.stderr
    if suffix == "xlsx":
        cells = [cell for row in openpyxl.load_workbook(out).active for cell in row if "1+1" in str(cell.value)]
        assert [cell.data_type for cell in cells] == ["s"]
    elif suffix not in ("docx", "png"):
        text = out.read_text(encoding="utf-8")
        assert "\x1b" not in text
        assert suffix not in ("html", "md") or "<b>*x*" not in text
        assert suffix != "html" or "[[life_years]]" in text
        assert suffix != "csv" or any(row["item"].startswith("'=1+1") for row in csv.DictReader(io.StringIO(text)))


def test_it_does_not_write_over_the_table(tmp_path):
    (lines := tmp_path / "lines.csv").write_bytes(TABLE.read_bytes())
    assert cli("review", lines, CASE, "-m", "ccm_scr", "-o", lines).exit_code == 2


def test_a_unit_with_no_size():
    case = noxcost.load_case(CASE)
    sizeless = attrs.evolve(noxcost.estimate("ccm_scr", case.unit, case.scenario), capital_usd_per_kw=None)
    answer = review(TABLE, sizeless)
    assert answer.theirs["capital_usd_per_kw"] is None
    assert "per kW" not in answer._repr_html_()


def test_reconcile_points_here_from_own_figures():
    quote = ("--set", "own_figures.quoted_capital_usd=2e8", "--set", "own_figures.removal_pct=80")
    assert "noxcost review" in flat(cli("reconcile", CASE, CASE, "-m", "own_figures,ccm_scr", *quote).stdout)
    assert "noxcost review" not in flat(cli("reconcile", CASE, CASE, "-m", "ccm_sncr,ccm_scr").stdout)


def test_a_line_of_the_methods_own_is_a_counterpart_unless_it_is_zero():
    rows = [("Equipment", 9e6), ("Owner's costs", 5e5), ("AFUDC", 4e5)]
    assert review(rows, CASE, "ipm_sncr_2017").to_dict()["no_counterpart"] == ["AFUDC"]
