"""`analyze` and `init --study` on the command line, and what is filed."""

import csv
import html
import io
import re
from pathlib import Path

import pytest

from noxcost_tools import analyze
from support import COAL, cli, cli_json, flat
from tools.analysis.studies import CHAIN, ONE, RIDGE, SCR, SNCR, TWO, build_up, saved, study, summary

IPM = {"name": "IPM", "methodology": "ipm_sncr_2010"}  # its own prices are not those of the common basis


def test_every_step_equals_run_on_its_case():
    added = [{"label": "Road", "capital_usd": 1e6, "shared": True}]
    units = [ONE | {"retirement_year": 2040}, TWO]
    path = saved(study(IPM, CHAIN | {"added": added}, units=units, start_year=2030))
    for unit in cli_json("analyze", path)["units"]:
        for option in unit["options"]:
            for number, step in enumerate(option["steps"], 1):
                cli("analyze", path, "--case", unit["name"], option["name"], "--step", number, "-o", "case.toml")
                assert cli_json("run", "case.toml")["summary"] == step["summary"]
                tables = {key: step[key] for key in ("unit", "scenario")}
                assert cli_json("run", saved(tables, "x.toml"), "-m", step["methodology"])["summary"] == step["summary"]


def test_case_takes_the_last_step_and_says_so():
    result = cli("analyze", RIDGE, "--case", "unit 2", "burners and scr")
    assert 'methodology = "ccm_scr"' in result.stdout and "last of 2 steps" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--case", "3", "SNCR"], '"3" is no unit'),
        (["--case", "1", "Burners & SCR"], 'Did you mean "Burners and SCR"?'),
        (["--case", "1", "Gas reburn"], "No gas pipeline"),
        (["--case", "1", "SNCR", "--step", "0"], "no step 0"),
        (["--step", "1"], "Add --case"),
        (["--threshold", "nan"], "not a finite number"),
        (["-o", RIDGE], "ridge_station.toml"),
    ],
)
def test_refusals(arguments, words):
    result = cli("analyze", RIDGE, *arguments)
    assert (result.exit_code, result.stdout) == (2, "") and words in flat(result.stderr)


@pytest.mark.parametrize("name", ["saved.json", "saved.toml"])
def test_a_saved_analysis_reruns(name):
    arguments = ["--threshold", "$7,000", "--set", "interest_rate_pct=4"]
    cli("analyze", RIDGE, *arguments, "-o", name)
    assert cli_json("analyze", name) == cli_json("analyze", RIDGE, *arguments)


def test_the_terminal():
    text = cli("analyze", RIDGE, "--threshold", 7000).stdout
    assert max(map(len, text.splitlines())) <= 80
    for words in ("annual averages, not 30-day limits", "The method's own capital is $", "enforceable date", "Ammonia"):
        assert words in flat(text)
    assert "Options at or under $7,000/ton" in text and re.search(r"(?m)^Unit 2 +none +none +SCR to 0.05$", text)


def test_a_warning_is_said_once_and_says_whose_it_is():
    chain = {"name": "Both", "steps": [CHAIN["steps"][0], "ccm_sncr"]}
    idle = {key: value for key, value in TWO.items() if key != "capacity_factor_pct"} | {"nox_lb_per_mmbtu": 0.3}
    warnings = analyze(study(SNCR, SCR, chain, units=[ONE, idle])).warnings
    assert [warning.partition(": ")[0] for warning in warnings] == ["EPA Control Cost Manual, SNCR", "Unit 2"]


def test_csv_has_a_row_for_each_option():
    rows = list(csv.DictReader(io.StringIO(cli("analyze", saved(study(SNCR, SCR)), "--format", "csv").stdout)))
    assert [(row["unit"], row["option"]) for row in rows] == [(u, o) for u in ("1", "2", "") for o in ("SNCR", "SCR")]
    assert float(rows[-2]["nox_removed_tons_per_yr"]) == pytest.approx(700.8)


def test_strict():
    assert cli("analyze", saved(study(SCR)), "--strict").exit_code == 0
    assert cli("analyze", saved(study(SNCR)), "--strict").exit_code == 1  # its estimated NSR is unconfirmed


def test_a_case_is_a_study():
    assert len(cli_json("analyze", COAL)["units"][0]["options"]) == 5


def test_init_writes_a_study_that_runs():
    cli(
        "init",
        "--study",
        "-m",
        "ipm_sncr_2017",
        "--set",
        "capacity_mw=500",
        "--set",
        "scr.life_years=25",
        "-o",
        "s.toml",
    )
    [unit] = analyze("s.toml").units
    assert unit.baseline.capacity_mw == 500 and [option.is_costed for option in unit.options] == [True] * 4
    text = re.sub(r"(?m)^# (?=\w+ = |\[\[option\]\]$|\[(filing|sources)\]$)", "", cli("init", "--study").stdout)
    Path("all.toml").write_text(text, encoding="utf-8")
    assert [option.is_costed for option in analyze("all.toml").units[0].options] == [True] * 4 + [False]
    assert cli("init", "--study", "-o", "s.csv").exit_code == 2


def test_the_parts_of_each_option_add_up():
    table = build_up(RIDGE, "Unit 2")
    numbers = [[int(cell.replace(",", "")) for cell in row[2:]] for row in table.rows]
    for start, end in zip(table.totals, [*table.totals[1:], None], strict=True):
        assert [sum(column) for column in zip(*numbers[start + 1 : end], strict=True)] == pytest.approx(
            numbers[start], abs=2
        )
    # Its share is 3,432 of 8,732 MMBtu/hr, and 10 years at 7 % give a recovery factor of 0.1424.
    assert table.rows[-1][0] == "Ammonia unloading (39 % share)"
    assert numbers[-1][:2] == [round(3e6 * 3432 / 8732), round(3e6 * 3432 / 8732 * 0.1424)]


def test_text_stays_text_and_odd_studies_are_filed():
    name = "<b>_$x$ & {y}"
    units = [ONE | {"name": name}, TWO | {"capacity_mw": 10}]
    options = [SCR | {"name": name, "notes": name}, {"name": "None", "infeasible": name}]
    assert cli("analyze", saved(study(*options, units=units)), "--threshold", 1, "-o", "x.html").exit_code == 0
    page = Path("x.html").read_text(encoding="utf-8")
    assert name not in page and html.escape(name) in page and "--allow" not in page
    assert cli("analyze", saved(study(options[1])), "-o", "empty.html").exit_code == 0


def test_costs_added_by_a_key_are_shown_apart_from_the_methods():
    first, last = CHAIN["steps"]
    added = {"added_annual_usd_per_yr": -5e4, "added": [{"label": "Ash", "annual_usd_per_yr": 4e5}]}
    tables = study(CHAIN | {"steps": [first | {"added_capital_usd": 7e6}, last]} | added, units=[ONE])

    def parts(tables):
        return build_up(tables, "Unit 1").rows[1:]

    burners, capital, scr, ash, credit = parts(tables)
    assert [burners, scr] == parts(study(CHAIN, units=[ONE]))
    assert (capital[0], capital[2]) == ("Added costs", "7,000,000")
    assert (ash[-1], credit[0], credit[-1]) == ("400,000", "Added costs", "-50,000")
    assert "Added costs 15 7,000,000" in flat(cli("analyze", saved(tables)).stdout)


@pytest.mark.parametrize(("year", "words"), [(2040, "is costed to its retirement"), (2080, "shortens the life of no")])
def test_a_retirement_is_said_to_count_only_if_it_does(year, words):
    tables = study(SNCR, units=[ONE | {"retirement_year": year}], start_year=2030)
    assert words in flat(cli("analyze", saved(tables)).stdout)
    assert words in summary(tables)


def test_a_unit_named_by_a_number_is_called_a_unit_in_what_is_made_of_its_case():
    cli("analyze", saved(study(SCR)), "--case", "1", "SCR", "-o", "case.toml")
    assert "A is Unit 1 (case.toml)" in cli("reconcile", "case.toml", "case.toml").stdout
    assert "<h1>Unit 1: cost of SCR</h1>" in cli("run", "case.toml", "--format", "html").stdout


def test_advice_on_flags_is_for_the_terminal_and_not_the_filing():
    path = saved(study(SCR, units=[ONE, TWO | {"capacity_mw": 10}]))
    assert "--allow-out-of-range" in cli("analyze", path).stdout
    assert cli("analyze", path, "-o", "filed.html").exit_code == 0
    filed = Path("filed.html").read_text(encoding="utf-8")
    assert "25 MW" in filed and "allow-out-of-range" not in filed
