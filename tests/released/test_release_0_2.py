"""Files and pickles that noxcost 0.2.0 wrote. The figures are those that it gave on opening them. Never regenerate."""

import json
import pickle
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import noxcost
import noxcost_tools
from noxcost import toolkit
from support import cli_json

STORED = Path(__file__).with_name("0_2")
PICKLES = zipfile.Path(STORED / "pickles.zip")
ANSWERS = ("result", "comparison", "difference", "sensitivity", "sweep", "breakeven", "uncertainty", "reconcile")


def unpickled(name):
    return pickle.loads((PICKLES / f"{name}.pickle").read_bytes())


def numbers_in(data, path=""):
    """Every number, by its path. Wording may change from release to release; figures and keys may not."""
    if isinstance(data, dict | list):
        members = data.items() if isinstance(data, dict) else enumerate(data)
        return {at: value for key, member in members for at, value in numbers_in(member, f"{path}/{key}").items()}
    return {path: "text" if isinstance(data, str) else data}


@pytest.mark.parametrize("name", [*ANSWERS, "evidence", "study"])
def test_a_pickle_loads_whole(name):
    as_written = numbers_in(json.loads((PICKLES / f"{name}.json").read_text()))
    loaded = unpickled(name)
    for each in (loaded, pickle.loads(pickle.dumps(loaded))):
        now = numbers_in(json.loads(json.dumps(each.to_dict())))
        assert {path: now.get(path) for path in as_written} == as_written


@pytest.mark.parametrize("name", [*ANSWERS, "evidence"])
def test_a_pickled_answer_still_shows_itself(name, tmp_path):
    answer = unpickled(name)
    assert "<table>" in answer._repr_html_()
    noxcost_tools.write_report(answer, tmp_path / "report.html")
    assert "<svg" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_every_pickle_loads_where_nothing_was_imported_first():
    code = (
        "import pickle, sys, zipfile; stored = zipfile.ZipFile(sys.argv[1]);"
        "print(len([pickle.loads(stored.read(name)) for name in stored.namelist()[::-1] if name.endswith('pickle')]))"
    )
    done = subprocess.run([sys.executable, "-c", code, STORED / "pickles.zip"], capture_output=True, text=True)
    assert done.stdout.split() == ["17"], done.stderr


def test_pickled_records_keep_their_fields():
    case = unpickled("case")
    assert round(noxcost.estimate("ccm_scr", case.unit, case.scenario).capital_usd) == 236_129_614
    assert case.uncertainty
    assert [(each.table, each.key) for each in unpickled("error").problems[:2]] == [
        ("unit", "fuel"),
        ("unit", "capacity_mw"),
    ]
    assert unpickled("refusal").problems[0].changed(file="a.toml").code == "out_of_range"
    page = unpickled("page")
    assert isinstance(page, toolkit.Page)
    assert "236,129,614" in toolkit.html(page)
    document, index, printed, key, node, category = unpickled("declarations")
    assert (document.citation, index.values, printed.text, key.parse("1.5")) == ("A", {2016: 1.0}, "1,000", 1.5)
    assert (node.value, category.total) == (1, "total_a_usd_per_yr")
    units, plant = unpickled("units"), unpickled("plant")
    assert sum(unit.baseline_tons_per_yr for unit in units) == plant.baseline_tons_per_yr
    assert all(repr(each) for each in (*units, plant))


@pytest.mark.parametrize(
    ("name", "usd_per_ton"),
    [
        ("comparison.json", {"ccm_sncr": 3585.08, "cmdb_utility_sncr": 5575.76}),
        (
            "comparison.toml",
            {"ccm_sncr": 4077.64, "ipm_sncr_2010": 5281.96, "ipm_sncr_2017": 5959.8, "ccm_scr": 5222.94},
        ),
        ("comparison.xlsx", {"ccm_sncr": 3585.08, "ccm_scr": 5127.98}),
        (
            "difference.json",
            {"ccm_sncr": 3585.08, "ipm_sncr_2010": 4524.65, "ipm_sncr_2017": 5089.77, "ccm_scr": 5127.98},
        ),
    ],
)
def test_a_saved_comparison_opens(name, usd_per_ton):
    results = cli_json("compare", STORED / name)["results"]
    assert {each["methodology"]: round(each["summary"]["cost_usd_per_ton"], 2) for each in results} == usd_per_ton


@pytest.mark.parametrize(
    ("name", "usd_per_ton"), [("result.json", 4884.05), ("sensitivity.json", 3585.08), ("step_case.toml", 4857.34)]
)
def test_a_saved_result_opens(name, usd_per_ton):
    assert round(cli_json("run", STORED / name)["summary"]["cost_usd_per_ton"], 2) == usd_per_ton


@pytest.mark.parametrize(
    ("name", "sncr", "scr"), [("plant_study.toml", 4124.59, 3569.02), ("analysis.toml", 3585.08, 5127.98)]
)
def test_a_saved_study_opens(name, sncr, scr):
    costs = {each["name"]: each["cost_usd_per_ton"] for each in cli_json("analyze", STORED / name)["plant"]["options"]}
    assert (round(costs["SNCR"], 2), round(costs["SCR"], 2)) == (sncr, scr)
