import csv
import io
import json
import os
import pathlib
import subprocess
import sys
import tomllib

import pytest

from support import BUILT_IN, COAL, GAS, INDUSTRIAL, cli, cli_json, flat

COMMANDS = [
    ("list",),
    ("list", GAS),
    ("show", "epri_gasoil_scr"),
    ("init", "-m", "ccm_scr"),
    ("run", GAS, "-m", "epri_gasoil_scr"),
    ("run", INDUSTRIAL, "-m", "ccm_scr"),
    ("explain", GAS, "-m", "epri_gasoil_scr"),
    ("compare", COAL),
    ("compare", GAS, "--as-published"),
    ("diff", GAS, "ccm_sncr", "epri_gasoil_scr"),
    ("verify", "epri_sncr_trim"),
    ("plugin", "list"),
]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_every_command_in_every_format(command, tmp_path):
    def output(name):
        result = cli(*command, "--format", name)
        assert result.exit_code == 0, result.stderr
        assert result.stdout.isascii()
        return result.stdout

    assert json.loads(output("json"))
    assert tomllib.loads(output("toml"))
    assert list(csv.DictReader(io.StringIO(output("csv"))))
    assert output("markdown").startswith("# ")
    assert command[0] == "init" or max(map(len, output("table").splitlines())) <= 80
    written = cli(*command, "-o", tmp_path / "out.JSON")
    assert written.stdout == ""
    assert (tmp_path / "out.JSON").read_text(encoding="utf-8") == output("json")


@pytest.mark.parametrize("methodology", BUILT_IN)
def test_init_writes_a_case_that_runs_as_it_is(methodology, tmp_path):
    case = tmp_path / "unit.toml"
    assert cli("init", "-m", methodology, "-o", case).exit_code == 0
    assert cli_json("run", case, "-m", methodology)["summary"]["cost_usd_per_ton"] > 0
    assert len(cli_json("compare", case)["results"]) == 4


def test_init_replaces_no_file_unasked(tmp_path):
    case = tmp_path / "unit.toml"
    case.write_text("mine", encoding="utf-8")
    assert "--force" in cli("init", "-o", case).stderr
    assert case.read_text(encoding="utf-8") == "mine"
    cli("init", "-o", case, "--force", "--set", "capacity_mw=123", "--set", "ccm_sncr.nsr=1", "--set", "life_years=9")
    inputs = cli_json("run", case, "-m", "ccm_sncr")["inputs"]
    assert [inputs[key]["value"] for key in ("capacity_mw", "nsr", "life_years")] == [123, 1, 9]


def test_the_shape_of_a_result():
    data = cli_json("run", COAL, "-m", "ccm_sncr")
    assert (data["format"], data["methodology"], data["dollar_year"]) == (1, "ccm_sncr", 2019)
    assert round(data["summary"]["cost_usd_per_ton"]) == 6623
    assert all(v["source"] and v["unit"] and v["basis"] and "symbol" in v for v in data["values"].values())
    assert {each["origin"] for each in data["inputs"].values()} == {"given", "derived", "default"}
    assert set(data["versions"]) == {"noxcost", "plugin"}


def test_explain_gives_formula_numbers_and_source():
    text = flat(cli("explain", COAL, "-m", "ipm_sncr_2017", "bmb").stdout)
    assert "320,000 * capacity_mw^0.33" in text
    assert "320,000 * 811.9^0.33 * 216.8622^0.12" in text
    assert "[inferred: Sargent & Lundy 2017, Table 1]" in text
    assert "Did you mean capital_usd?" in cli("explain", COAL, "-m", "ccm_scr", "capitl_usd").stderr
    assert "makes no use of" in cli("explain", COAL, "-m", "ccm_scr", "oil_or_gas_plant_usd").stderr


def test_verify_calls_no_difference_a_match():
    reports = {each["methodology"]: each for each in cli_json("verify")["methodologies"]}
    assert all(each["passed"] and not each["untraced"] for each in reports.values())
    lines = {line["name"]: line for line in reports["epri_sncr_trim"]["examples"][0]["lines"]}
    assert (lines["capital_usd"]["status"], lines["capital_usd"]["erratum"]) == ("differs", "storage")
    assert {example["status"] for example in reports["epri_gasoil_scr"]["examples"]} == {"within", "differs"}


def test_range_errors_may_be_allowed_but_scope_errors_not():
    small = ("run", COAL, "-m", "ipm_sncr_2017", "--set", "capacity_mw=40", "--set", "capacity_factor_pct=50")
    assert (cli(*small).exit_code, "--allow-out-of-range" in cli(*small).stderr) == (2, True)
    assert cli_json(*small, "--allow-out-of-range")["findings"][0]["code"] == "too_small"
    assert cli("run", GAS, "-m", "ipm_sncr_2017", "--allow-out-of-range").exit_code == 2


def test_strict_makes_warnings_fail():
    assert cli("run", COAL, "-m", "ccm_scr", "--strict").exit_code == 0
    assert cli("run", COAL, "-m", "ccm_sncr", "--strict").exit_code == 1
    assert cli("compare", COAL, "--strict").exit_code == 1


def test_list_says_why_not():
    reasons = {each["id"]: each["reason"] for each in cli_json("list", INDUSTRIAL)["methodologies"]}
    assert (reasons["ccm_scr"], reasons["ipm_sncr_2010"]) == ("", "It covers utility boilers only.")


def test_no_output_overwrites_its_input(tmp_path):
    case = tmp_path / "unit.toml"
    case.write_bytes(COAL.read_bytes())
    result = cli("compare", case, "-o", tmp_path / ".." / tmp_path.name / "unit.toml")
    assert (result.exit_code, "is an input" in result.stderr) == (2, True)
    assert case.read_bytes() == COAL.read_bytes()


@pytest.mark.parametrize(("step", "error"), [("replace", PermissionError()), ("write_bytes", OSError(28, "No space"))])
def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch, step, error):
    def fail(*_):
        raise error

    old = tmp_path / "out.json"
    old.write_text("old", encoding="utf-8")
    monkeypatch.setattr(pathlib.Path, step, fail)
    result = cli("compare", COAL, "-o", old)
    assert (result.exit_code, "out.json: it cannot be written" in result.stderr) == (2, True)
    assert (old.read_text(encoding="utf-8"), list(tmp_path.iterdir())) == ("old", [old])


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("-o", "out.xyz"), "names no format"),
        (("-o", "absent/out.csv"), "does not exist"),
        (("--format", "jsn"), "Did you mean json?"),
        (("--format", "json", "-o", "out.csv"), "does not suit"),
    ],
)
def test_bad_output_options(options, said, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert said in cli("compare", COAL, *options).stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("name", "markdown", "cell"),
    [
        ("=1+1", "=1+1", "'=1+1"),
        ("@A1", r"\@A1", "'@A1"),
        ("<script>", r"\<script\>", "<script>"),
        ("$x_1$ a|b", r"\$x_1\$ a\|b", "$x_1$ a|b"),
        ("[bold]{x}", r"\[bold\]{x}", "[bold]{x}"),
    ],
)
def test_a_name_stays_text(name, markdown, cell):
    command = ("compare", COAL, "--set", f"name={name}")
    assert cli(*command).stdout.startswith(f"{name}: ")
    assert cli(*command, "--format", "markdown").stdout.startswith(f"# {markdown}: ")
    assert next(csv.DictReader(io.StringIO(cli(*command, "--format", "csv").stdout)))["name"] == cell


def test_control_characters_cannot_steer_the_terminal():
    assert cli("compare", COAL, "--set", "name=a\x1b[2J\rb").stdout.startswith(r"a\x1b[2J\rb")
    assert "\x1b" not in cli("compare", COAL, "--set", "fuel=\x1b]0;x").stderr


def python(*arguments, **variables):
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, env=os.environ | variables)


def test_a_cp1252_console():
    command = ("-m", "noxcost", "compare", COAL, "--set", "name=\u53d1\u7535")
    assert python(*command, PYTHONIOENCODING="cp1252").stdout.startswith(rb"\u53d1\u7535: ")
    assert "\u53d1\u7535" in python(*command, "--format", "toml", PYTHONIOENCODING="cp1252").stdout.decode()


WITHOUT_EXTRAS = (
    "import sys; extras = 'numpy polars xlsxwriter python_calamine jinja2 matplotlib';"
    "sys.modules.update(dict.fromkeys(extras.split()));"
    "from noxcost._cli.main import run; run()"
)


@pytest.mark.parametrize("command", [("compare", COAL), ("verify", "ccm_scr"), ("--help",)])
def test_the_core_needs_no_extra(command):
    result = python("-c", WITHOUT_EXTRAS, *command)
    assert (result.returncode, result.stderr) == (0, b"")


@pytest.mark.parametrize(
    "command",
    [
        ("compare", COAL, "--format", "xlsx"),
        ("compare", COAL, "--format", "html"),
        ("sensitivity", COAL, "-m", "ccm_scr"),
        ("fleet", COAL.with_name("fleet.csv")),
    ],
)
def test_a_missing_extra_is_one_line_with_the_cure(command):
    result = python("-c", WITHOUT_EXTRAS, *command)
    assert (result.returncode, len(result.stderr.splitlines()), b"pip install" in result.stderr) == (2, 1, True)
