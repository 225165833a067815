"""`fleet --plant`."""

import tomllib

import pytest

from noxcost_tools import analyze
from support import cli, flat
from tools.analysis.studies import EXAMPLES, RIDGE, summary
from tools.fleet.samples import NEEDS, OWN, campd, refusal, table

FILES = (EXAMPLES / "ridge_emissions.csv", EXAMPLES / "ridge_facility.csv")


def started(*arguments):
    result = cli("fleet", *arguments)
    assert result.exit_code == 0, result.stderr
    return tomllib.loads(result.stdout), flat(result.stderr)


@pytest.mark.parametrize("plant", ["99001", "099001", "RIDGE  station", "ridge"])
def test_the_baseline_is_what_was_reported(plant):
    analysis = analyze(started(*FILES, "--plant", plant)[0])
    assert analysis.plant.name == "Ridge Station"
    assert [unit.baseline_tons_per_yr for unit in analysis.units] == pytest.approx([5040, 2184])
    assert [option.name for option in analysis.plant.options] == ["SNCR", "SCR"]  # both have combustion controls
    assert analyze(RIDGE).plant.baseline_tons_per_yr == pytest.approx(analysis.plant.baseline_tons_per_yr)


def test_existing_controls_and_settings_are_carried():
    tables, _ = started(*FILES, "--plant", "Sage Creek", "--set", "fuel=PRB", "--set", "scr.life_years=25")
    assert (tables["unit"][0]["fuel"], tables["scenario"]) == ("subbituminous", {"scr": {"life_years": 25}})
    assert analyze(tables).units[0].options == ()


def test_needs_gives_no_retirement_and_owns_up_to_its_capacity_factor():
    wood = NEEDS | {"UniqueID_Final": "90_B_2", "Unit ID": "2", "Modeled Fuels": "Biomass"}
    tables, said = started(table(NEEDS | {"Retirement Year": 2031}, wood), "--plant", 90)
    unit, on_wood = tables["unit"]
    assert "retirement_year" not in unit and [each["code"] for each in unit["doubts"]] == ["retirement", "median_use"]
    assert on_wood["fuel"] == "wood" and "not its own" in said


def test_the_study_says_where_its_baseline_is_from():
    assert "National Electric Energy Data System" in summary(started(table(NEEDS), "--plant", 90)[0])
    # Unit 2 went over to gas, so its year on coal is not in its baseline.
    gas = {"Unit ID": "2", "Primary Fuel Type": "Pipeline Natural Gas"}
    files = campd([{"Year": 2022}, {}, {"Unit ID": "2", "Year": 2022}, gas], [{}, gas])
    tables, _ = started(*files, "--plant", 90, "--year", 2022, "--year", 2023)
    assert "of Unit 1 is from EPA's Clean Air Markets Program Data for 2022, 2023." in summary(tables)
    assert "of Unit 2 is from EPA's Clean Air Markets Program Data for 2023." in summary(tables)


def test_coal_of_unknown_rank_is_a_warning():
    assert "unknown rank" in " ".join(analyze(started(*campd(), "--plant", 90)[0]).warnings)
    assert "unknown rank" not in " ".join(analyze(started(*campd(), "--plant", 90, "--set", "fuel=PRB")[0]).warnings)


def test_refusals():
    twins = [{}, {"Facility ID": 91}]
    assert "Ridge (KY, id 90); Ridge (KY, id 91). Give the id." in refusal(*campd(twins, twins), "--plant", "Ridge")
    assert "Did you mean Sage Creek?" in refusal(*FILES, "--plant", "Sage Creak")
    assert "needs NEEDS or CAMPD" in refusal(table(OWN), "--plant", "x")
    assert ".toml" in refusal(*FILES, "--plant", "Ridge", "-o", "study.csv")
    assert "--plant writes a study" in refusal(*FILES, "--plant", "Ridge", "--threshold", 5000)
