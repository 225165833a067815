import csv
import io
import json
import subprocess
import sys
import tomllib
from xml.etree import ElementTree

import pytest

from noxcost_tools._library.whatif.api import sensitivity, uncertainty
from support import COAL, UNIT, cli, cli_json, flat

UNCERTAIN = COAL.with_name("coal_812mw_uncertain.toml")
COMMANDS = {
    "tornado": (["sensitivity"], {"metric", "base", "rows"}, "Interest rate (%)"),
    "sweep": (["sensitivity", "--sweep", "elevation_ft=0:2000:5"], {"metric", "input", "rows"}, "Elevation above"),
    "breakeven": (
        ["breakeven", "--vary", "interest_rate_pct", "--target", "7,000"],
        {"input", "value", "result"},
        "Target: $7,000/ton",
    ),
    "uncertainty": (
        ["uncertainty", "--draws", "2e3", "--threshold", 7000],
        {"metric", "draws", "rejected", "seed", "mean", "percentiles", "probability_below_threshold"},
        "Threshold: $7,000/ton",
    ),
}


@pytest.mark.parametrize("name", COMMANDS)
def test_every_text_format(name):
    arguments, keys, _ = COMMANDS[name]

    def text(format_name):
        return cli(*arguments, UNCERTAIN, "-m", "ccm_scr", "--format", format_name).stdout

    table = text("table")
    assert table.isascii()
    assert max(map(len, table.splitlines())) <= 80
    assert "2019 dollars" in table
    assert keys <= json.loads(text("json")).keys()
    assert keys <= tomllib.loads(text("toml")).keys()
    assert {row["dollar_year"] for row in csv.DictReader(io.StringIO(text("csv")))} == {"2019"}
    assert text("markdown").startswith("# ")


@pytest.mark.parametrize("name", COMMANDS)
def test_the_chart_is_labelled_and_keeps_the_units_name_as_typed(name, tmp_path):
    arguments, _, label = COMMANDS[name]
    path = tmp_path / "chart.svg"
    cli(*arguments, UNCERTAIN, "-m", "ccm_scr", "--set", "name=<b>$x^2$", "-o", path)
    words = flat(" ".join(ElementTree.parse(path).getroot().itertext()))
    for expected in (label, "Cost per ton ($/ton, 2019 dollars)", "<b>$x^2$"):
        assert expected in words


def test_several_methods_as_a_page_and_a_picture(tmp_path):
    for name in ("spread.html", "spread.png"):
        cli("uncertainty", UNCERTAIN, "-m", "ccm_scr", "-m", "ccm_sncr", "--draws", 500, "-o", tmp_path / name)
    assert (tmp_path / "spread.html").read_text(encoding="utf-8").count("<svg") == 2
    assert (tmp_path / "spread.png").read_bytes().startswith(b"\x89PNG")


def test_the_bars_end_at_the_results(coal):
    answer = sensitivity("ccm_scr", coal.unit, coal.scenario)
    patches = answer.charts()[0].figure.axes[0].patches
    results = [result for bar in answer.rows[:12] for result in (bar.result_low, bar.result_high)]
    assert [patch.get_x() + patch.get_width() for patch in patches] == pytest.approx(results)


def test_a_spread_of_nothing_can_be_drawn():
    table = {"retrofit_factor": {"distribution": "uniform", "low": 1, "high": 1}}
    answer = uncertainty("ccm_scr", UNIT, distributions=table, draws=1, threshold=1)
    low, high = answer.charts()[0].figure.axes[0].get_xlim()
    assert low < answer.mean < high


def test_a_saved_answer_is_a_case(tmp_path):
    saved = tmp_path / "saved.json"
    cli("uncertainty", UNCERTAIN, "-m", "ccm_scr", "--set", "electricity_usd_per_kwh=0.05", "-o", saved)
    assert cli_json("uncertainty", saved) == json.loads(saved.read_text(encoding="utf-8"))


def test_a_plugin_from_a_file_gets_all_three(tmp_path, monkeypatch, case_with):
    monkeypatch.chdir(tmp_path)
    cli("plugin", "new", "acme_sncr")
    plugin = ("--plugin", next(tmp_path.glob("acme_sncr/src/**/*.py")))
    case = (
        case_with('[uncertainty]\ninjector_levels = { distribution = "uniform", low = 1, high = 3 }'),
        "-m",
        "acme_sncr",
    )
    at_three = cli_json(*plugin, "run", *case, "--set", "injector_levels=3")["summary"]["cost_usd_per_ton"]
    tornado = cli_json(*plugin, "sensitivity", *case, "--vary", "injector_levels=1:3")
    assert [row["result_high"] for row in tornado["rows"] if row["input"] == "injector_levels"] == [at_three]
    assert cli_json(*plugin, "breakeven", *case, "--vary", "injector_levels", "--target", at_three)["value"] == 3
    assert cli_json(*plugin, "uncertainty", *case)["percentiles"]["p95"] == pytest.approx(at_three)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("sensitivity --vary retrofit=1:2", "Did you mean retrofit_factor?"),
        ("sensitivity --vary nsr=1:2", "nsr is ignored by ccm_scr"),
        ("sensitivity --vary urea_usd_per_ton=100:200", "urea_usd_per_ton is ignored by ccm_scr"),
        ("sensitivity --vary retrofit_factor=2:1", "is reversed"),
        ("sensitivity --vary retrofit_factor", "is not KEY=LOW:HIGH"),
        ("sensitivity --vary interest_rate_pct=0.03:0.07", "If that is a fraction, write 3."),
        ("sensitivity --vary life_years=10:20 --vary scr.life_years=5:9", "varied twice"),
        ("sensitivity --vary fuel=1:2", "is a category"),
        ("sensitivity --vary capacity_mw=100:200", "more than 100 MW can generate"),
        ("sensitivity -m ccm_sncr", "--sweep takes several"),
        ("sensitivity --sweep life_years=30:10:5", "is reversed"),
        ("sensitivity --sweep life_years=10:30:1", "The number of points"),
        ("sensitivity --sweep storage_days=10:30:3", "storage_days is ignored by ccm_scr"),
        ("sensitivity --sweep removal_pct=10:30:3 -m ccm_sncr", "Write sncr.removal_pct or scr.removal_pct"),
        ("sensitivity --metric cost", "cost_usd_per_ton"),
        ("breakeven --vary life_years", "Give either a target"),
        ("breakeven --vary life_years --target 1 --versus ccm_sncr", "Give either a target"),
        ("breakeven --vary life_years --versus ccm_scr", "always equals itself"),
        ("breakeven --vary life_years --target nan", "not a finite number"),
        ("breakeven --vary sncr.life_years --target 1", "does not reach ccm_scr"),
        ("breakeven --vary scr.capacity_mw --target 1", "takes no scope"),
        ("breakeven --vary storage_days --target 1", "storage_days is ignored by ccm_scr"),
        ("breakeven --vary life_years --versus epri_sncr_trim", "epri_sncr_trim does not apply"),
        ("uncertainty --draws 10000001", "1 to 10,000,000"),
        ("uncertainty --draws 0", "1 to 10,000,000"),
        ("uncertainty --seed 1.5", "not a whole number"),
    ],
)
def test_bad_input_gets_exit_2_and_the_reason(arguments, reason):
    done = cli(*arguments.split(), UNCERTAIN, "-m", "ccm_scr")
    assert (done.exit_code, done.stdout) == (2, "")
    assert reason in done.stderr


def test_the_commands_load_without_numpy():
    code = "import sys, noxcost_tools._commands.whatif; print({'numpy', 'matplotlib'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
