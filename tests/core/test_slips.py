"""Values that are in range, but that no real unit has, and entries that must not pass in silence."""

import json
import tomllib

import pytest
import tomli_w

import noxcost
from support import ROOT, UNIT, cli, cli_json, flat

GAS = UNIT | {"fuel": "natural_gas"}
SMALL = {
    "service": "industrial",
    "fuel": "natural_gas",
    "heat_input_mmbtu_per_hr": 180,
    "nox_lb_per_mmbtu": 0.15,
    "annual_heat_input_mmbtu": 800_000,
}
QUOTE = {"quoted_capital_usd": 40e6}


@pytest.fixture
def case(tmp_path):
    def write(**tables):
        path = tmp_path / "case.toml"
        path.write_text(tomli_w.dumps({"unit": UNIT} | tables), encoding="utf-8")
        return path

    return write


def warned(result):
    return {each.code: each.message for each in result.findings if each.severity == "warning"}


@pytest.mark.parametrize(
    ("unit", "key", "slip", "real", "code", "likely"),
    [
        (UNIT, "sulfur_pct", 0.025, 0.2, "coal_sulfur_implausible", "fraction"),
        (GAS, "sulfur_pct", 2.5, 0.001, "light_fuel_sulfur_implausible", "another fuel"),
        (UNIT, "so2_lb_per_mmbtu", 0.05, 0.4, "coal_so2_implausible", "scrubber"),
        (UNIT, "nox_lb_per_mmbtu", 2.4, 1.2, "nox_implausible", "lb/MWh"),
        (UNIT, "ash_pct", 0.6, 4, "coal_ash_implausible", "fraction"),
        (UNIT, "heat_rate_btu_per_kwh", 6500, 9000, "heat_rate_implausible", "combined cycle"),
    ],
)
@pytest.mark.parametrize("method", ["ccm_sncr", "ccm_scr"])
def test_a_value_that_no_real_unit_has_is_warned_of(method, unit, key, slip, real, code, likely):
    said = warned(noxcost.estimate(method, unit | {key: slip}))[code]
    assert key in said and likely in said
    assert code not in warned(noxcost.estimate(method, unit | {key: real}))


def test_om_above_capital_keeps_its_figure_and_says_what_it_is():
    result = noxcost.estimate("cmdb_industrial_combustion", SMALL | {"heat_input_mmbtu_per_hr": 99})
    assert result.fixed_om_usd_per_yr + result.variable_om_usd_per_yr > result.capital_usd
    assert "CoST's own constant" in warned(result)["om_exceeds_capital"]


def test_om_above_capital_is_warned_of_for_any_method():
    assert "om_exceeds_capital" in warned(noxcost.estimate("ccm_scr", UNIT, {"added_annual_usd_per_yr": 5e8}))
    assert "om_exceeds_capital" not in warned(noxcost.estimate("ccm_scr", UNIT))


@pytest.mark.parametrize("year", [2024, 2025])
def test_the_linked_index_is_cited_as_our_own(year):
    result = noxcost.estimate("ccm_scr", UNIT, {"dollar_year": year})
    used = {**result.inputs, **result.values}
    assert used["cost_index"].value == "cepci_linked"
    for key in ("cost_index", "cost_index_value", "base_cost_index_value"):
        assert used[key].source.startswith("noxcost") and used[key].basis != "printed"


def test_a_trace_of_escalated_prices_does_not_deny_it(case):
    path = case(scenario={"dollar_year": 2023, "escalate_prices": True})
    text = flat(cli("explain", path, "electricity_usd_per_yr", "-m", "ccm_scr").stdout.replace("|", ""))
    assert "brought from 2016 by the GDP deflator" in text and "not escalated" not in text


def test_a_quote_is_costed_outside_the_range_of_the_curve_that_it_replaces():
    with pytest.raises(noxcost.NotApplicableError):
        noxcost.estimate("ccm_scr", SMALL)
    result = noxcost.estimate("ccm_scr", SMALL, {"quoted_capital_usd": 2.2e6})
    assert result.capital_usd == pytest.approx(2.2e6)
    assert any("O&M rests on equations outside their range" in each for each in warned(result).values())


def test_a_method_that_drops_out_is_named_beside_the_headline(case):
    headline = cli("compare", case(unit=SMALL)).stdout.partition("== Warnings ==")[0]
    assert "ccm_scr" in headline


@pytest.mark.parametrize(
    ("method", "unit"),
    [("epri_gasoil_scr", GAS), *((name, UNIT) for name in ("ipm_sncr_2010", "ipm_sncr_2017", "ccm_sncr", "ccm_scr"))],
)
@pytest.mark.parametrize("key", [{"capital_multiplier": 2}, {"retrofit_factor": 1.4}], ids=str)
def test_no_key_of_capital_moves_a_figure_beside_a_quote(method, unit, key):
    plain, keyed = (noxcost.estimate(method, unit, QUOTE | more) for more in ({}, key))
    assert dict(keyed.summary) == pytest.approx(dict(plain.summary))
    for line in ("catalyst", "maintenance"):
        assert keyed.costs.get(line) == pytest.approx(plain.costs.get(line))


@pytest.mark.parametrize(("table", "meant"), [("senario", "scenario"), ("uncertanty", "uncertainty")])
def test_a_misspelt_table_is_named_in_a_file_with_versions(case, table, meant):
    result = cli("compare", case(**{table: {"life_years": 10}}, versions={"noxcost": "0.2.0"}))
    assert result.exit_code == 2
    assert f"[{table}]" in result.stderr and f"Did you mean {meant}?" in flat(result.stderr)


@pytest.mark.parametrize(
    "command",
    [
        "run {} -m ccm_scr",
        "compare {}",
        "explain {} capital_usd -m ccm_scr",
        "diff {} ccm_sncr ccm_scr",
        "list {}",
        "analyze {}",
        "sensitivity {} -m ccm_scr --vary life_years=20:30",
        "breakeven {} -m ccm_scr --vary retrofit_factor --target 8000",
        "uncertainty {} -m ccm_scr",
        "evidence {} -m ccm_scr",
        "reconcile {} {} -m ccm_scr",
    ],
    ids=lambda command: command.split()[0],
)
def test_a_typo_in_uncertainty_is_named_by_every_command(case, command):
    path = case(uncertainty={"retrofit_facter": {"distribution": "uniform", "low": 1, "high": 2}})
    result = cli(*(path if word == "{}" else word for word in command.split()))
    assert flat(result.stderr).count("Did you mean retrofit_factor?") == 1


@pytest.mark.parametrize("name", ["saved.json", "saved.toml"])
def test_a_saved_comparison_keeps_its_defaults_as_defaults(case, tmp_path, name):
    def figures(path, *changes):
        data = cli_json("compare", path, *(word for change in changes for word in ("--set", change)))
        return {each["methodology"]: each["summary"] for each in data["results"]}

    path, saved = case(scenario={"dollar_year": 2023}), tmp_path / name
    assert cli("compare", path, "-o", saved).exit_code == 0
    assert "at default prices of 2016, not 2023" in flat(cli("compare", saved).stdout)
    for changes in (["dollar_year=2020", "escalate_prices=true"], ["fuel=lignite"]):
        assert figures(saved, *changes) == figures(path, *changes)


@pytest.mark.parametrize("name", ["application.toml", "review.toml"])
def test_the_examples_of_a_review_can_be_compared(name):
    path = ROOT / "docs" / "examples" / name
    results = {each["methodology"]: each for each in cli_json("compare", path)["results"]}
    assert {"ccm_sncr", "ccm_scr"} <= set(results)
    assert results["ccm_scr"]["unit"]["name"] == tomllib.loads(path.read_text(encoding="utf-8"))["unit"]["name"]


@pytest.mark.parametrize("command", ["compare", "analyze"])
@pytest.mark.parametrize(("name", "text"), [("a.toml", ""), ("a.toml", "\ufeff \n"), ("a.json", ""), ("a.xlsx", "")])
def test_an_empty_file_is_called_empty(tmp_path, command, name, text):
    (tmp_path / name).write_text(text, encoding="utf-8")
    result = cli(command, tmp_path / name)
    assert result.exit_code == 2 and "it is empty" in flat(result.stderr)


@pytest.mark.parametrize("command", ["compare", "analyze"])
def test_control_characters_are_spelt_out_in_csv(case, command):
    text = cli(command, case(unit=UNIT | {"name": "a\0b\ac"}), "--format", "csv").stdout
    assert r"a\x00b\x07c" in text and not {"\0", "\a"} & set(text)


PLUGIN = """\
from noxcost import *
m = Methodology(id="acme", technology="sncr", dollar_year=2016, document="Acme")
m.input("boiler_type", choices=["wall", "kiln"], source="p. 1")

@m.equation(unit="$", source="p. 1", category="equipment")
def equipment_usd(capacity_mw):
    return 1000 * capacity_mw

@hookimpl
def noxcost_register_methodologies(register):
    register(m)
"""


def test_a_plugins_new_choices_for_a_shared_key_are_named(case, tmp_path):
    (plugin := tmp_path / "acme.py").write_text(PLUGIN, encoding="utf-8")
    listed = cli("--plugin", plugin, "plugin", "list")
    assert "new choices are dropped: kiln." in flat(listed.stdout + listed.stderr)
    assert "dropped: kiln." in json.dumps(cli_json("--plugin", plugin, "run", case(), "-m", "acme")["findings"])
