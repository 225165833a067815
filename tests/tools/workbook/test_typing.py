"""What a reviewer gets by typing in LibreOffice, which guesses at a number's meaning as no library does."""

import json
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest

import noxcost
from noxcost_tools import analyze
from support import COAL, UNIT, cli_json
from tools.workbook.cases import SITE_FIGURES
from tools.workbook.spreadsheets import REFUSED, SOFFICE, assert_shows, changed_case, close_to, stored, written


def python_with_uno():
    candidates = [shutil.which("python", path=Path(SOFFICE).resolve().parent), shutil.which("/usr/bin/python3")]
    for python in filter(None, candidates):
        if subprocess.run([python, "-c", "import uno"], capture_output=True, check=False).returncode == 0:
            return python
    return pytest.skip("no Python here has LibreOffice's uno")


pytestmark = pytest.mark.skipif(SOFFICE is None, reason="LibreOffice is not installed")
EVERY_SITE_FIGURE = {key: value for changes in SITE_FIGURES for key, value in changes.items()}
TYPED = {
    "percent": {"sulfur_pct": "2.5%"},
    "share": {"maintenance_factor": "2%"},
    "date": {"annual_generation_mwh": "2020-01-02"},
    "negative": {"elevation_ft": "-200", "added_annual_usd_per_yr": "-400,000"},
    "site": {key: "" if value is None else str(value) for key, value in EVERY_SITE_FIGURE.items()},
}


def type_into(paths, entries, folder):
    jobs = folder / "jobs.json"
    jobs.write_text(json.dumps(list(zip(map(str, paths), entries, strict=True))), encoding="utf-8")
    command = [python_with_uno(), Path(__file__).with_name("typist.py"), SOFFICE, folder / "profile", jobs]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE, timeout=600).stdout)


@pytest.fixture(scope="module")
def typed(tmp_path_factory):
    """For each way of typing, what the named cells show, and the saved workbook."""
    folder = tmp_path_factory.mktemp("typed")
    original = written(noxcost.estimate("ccm_sncr", *changed_case(COAL, {})), folder / "original.xlsx")
    paths = [Path(shutil.copy(original, folder / f"{number}.xlsx")) for number in range(len(TYPED))]
    entries = [{f"given_{key}": text for key, text in each.items()} for each in TYPED.values()]
    shown = type_into(paths, entries, folder)
    return {name: (shown[n], paths[n].with_suffix(".typed.xlsx")) for n, name in enumerate(TYPED)}


def test_a_typed_percent_sign_is_flagged_and_read_as_it_shows(typed):
    shown, path = typed["percent"]
    assert shown["given_sulfur_pct"] == "2.50%"
    assert shown["status"].startswith(f"{REFUSED}. sulfur_pct is formatted as a percentage")
    assert noxcost.load_case(path).unit.sulfur_pct == 2.5


def test_a_share_may_be_typed_as_a_percentage(typed):
    result = noxcost.estimate("ccm_sncr", *changed_case(COAL, {"maintenance_factor": 0.02}))
    assert_shows(stored(typed["share"][1]), result)
    assert cli_json("run", typed["share"][1])["summary"] == close_to(result.summary)


def test_a_typed_date_does_not_pass_for_a_number(typed):
    shown, path = typed["date"]
    assert shown["given_annual_generation_mwh"] == "2020-01-02"
    with pytest.raises(noxcost.InputError, match="holds a date"):
        noxcost.load_case(path)


def test_a_negative_number_shows_its_sign(typed):
    shown, _ = typed["negative"]
    assert (shown["given_elevation_ft"], shown["elevation_ft"]) == ("-200", "-200")
    assert shown["given_added_annual_usd_per_yr"] == "-400000"  # LibreOffice's API leaves out conditional formats
    assert shown["added_annual_usd_per_yr"] == shown["added_cost_usd_per_yr"] == "-400,000"


def test_typed_site_figures_give_the_figures_of_noxcost(typed):
    result = noxcost.estimate("ccm_sncr", *changed_case(COAL, EVERY_SITE_FIGURE))
    assert_shows(stored(typed["site"][1]), result)
    assert cli_json("run", typed["site"][1])["summary"] == close_to(result.summary)


def test_a_typed_percent_sign_is_flagged_in_a_study_too(tmp_path):
    path = written(
        analyze({"unit": UNIT, "option": [{"name": "SNCR", "methodology": "ccm_sncr"}]}), tmp_path / "a.xlsx"
    )
    [row] = [row for row in openpyxl.load_workbook(path)["Units"] if row[-1].value == ".sulfur_pct"]
    type_into([path], [{f"Units.{row[2].coordinate}": "2.5%"}], tmp_path)
    saved = path.with_suffix(".typed.xlsx")
    banner = openpyxl.load_workbook(saved, data_only=True)["Summary"]["A2"].value
    assert banner.startswith(f"{REFUSED}. Unit 1: Sulfur in the fuel, by weight is formatted as a percentage")
    assert analyze(saved).study.units[0].keys["sulfur_pct"] == 2.5
