"""What was assumed, today's dollars, and other words beside the figures."""

import json
from pathlib import Path

import pytest
import tomli_w

import noxcost
from support import BUILT_IN, COAL, UNIT, cli, cli_json, flat, with_value

GAS = UNIT | {"fuel": "gas"}


def codes(result, severity="warning"):
    return [each.code for each in result.findings if each.severity == severity]


def assumed(name, unit):
    return {each.input: each for each in noxcost.estimate(name, unit).assumptions}


def test_a_weighty_default_is_listed_with_the_results_at_its_ends():
    ends = [noxcost.estimate("ccm_scr", UNIT | {"elevation_ft": each}).cost_usd_per_ton for each in (0, 7000)]
    assert assumed("ccm_scr", UNIT)["elevation_ft"] == ("elevation_ft", 0, 0, 7000, *ends)
    assert "elevation_ft" not in assumed("ccm_scr", UNIT | {"elevation_ft": 0})
    assert "elevation_ft" not in assumed("ipm_sncr_2010", UNIT)
    assert "sulfur_pct" in assumed("ccm_sncr", UNIT) and "ash_pct" not in assumed("ccm_sncr", UNIT)


@pytest.mark.parametrize(("per_ft", "is_listed"), [(14, False), (15, True)])
def test_the_limit_is_a_tenth_for_any_methodology(per_ft, is_listed):
    method = with_value(lambda elevation_ft: 1e6 + per_ft * elevation_ft)
    assert ("elevation_ft" in assumed(method, UNIT)) == is_listed


def test_service_is_listed_where_size_is_heat_input():
    boiler = {"fuel": "gas", "heat_input_mmbtu_per_hr": 300, "nox_lb_per_mmbtu": 0.15, "capacity_factor_pct": 60}
    service = assumed("epri_gasoil_scr", boiler)["service"]
    assert (service.value, service.low, service.high, service.result_high) == ("utility", "utility", "industrial", None)
    assert "service" not in assumed("ccm_scr", boiler | {"service": "utility"}) | assumed("ccm_scr", GAS)


def test_assumptions_stand_under_the_headline_and_are_no_warnings(tmp_path):
    case = tmp_path / "case.toml"
    case.write_text(
        '[unit]\nfuel="PRB"\ncapacity_mw=400\nnox_lb_per_mmbtu=0.25\ncapacity_factor_pct=60', encoding="utf-8"
    )
    result = cli("run", case, "-m", "ccm_scr", "--strict")
    assert result.exit_code == 0
    headline = flat(result.stdout).partition("Inputs given")[0]
    assert "elevation_ft is taken as 0 ft; at 7,000 ft, $" in headline
    assert "No dollar-year was given, so these are 2016 dollars" in flat(result.stdout)
    [listed] = cli_json("run", case, "-m", "ccm_scr")["assumptions"]
    assert list(listed) == ["input", "value", "low", "high", "result_low", "result_high"]


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_plant_entered_as_one_boiler_warns(name):
    unit = GAS if name.startswith("epri") else UNIT
    found = [
        "larger_than_any_boiler" in codes(noxcost.estimate(name, unit | {"capacity_mw": mw})) for mw in (1500, 1501)
    ]
    assert found == [False, True]


@pytest.mark.parametrize(
    ("name", "more", "lowest"),
    [("ccm_scr", {}, 0.031), ("ipm_sncr_2010", {}, 0.082), ("ccm_sncr", {"boiler_type": "cfb"}, 0.038)],
)
def test_an_outlet_below_the_best_achieved_on_coal_warns(name, more, lowest):
    def warns(outlet):
        found = codes(noxcost.estimate(name, UNIT | more | {"nox_lb_per_mmbtu": 0.1}, {"nox_out_lb_per_mmbtu": outlet}))
        return any(code.startswith("below_best") for code in found)

    assert (warns(lowest), warns(lowest - 0.001)) == (False, True)
    assert not [code for code in codes(noxcost.estimate("ccm_scr", GAS, {"removal_pct": 90})) if "below_best" in code]


def test_an_option_that_removes_less_for_more_is_dominated():
    settings = ["--set", "nox_lb_per_mmbtu=0.06", "--set", "sncr.removal_pct=25"]
    steps = cli_json("compare", COAL, *settings)["incremental"]
    assert {(step["from"], step["dominated"], step["cost_usd_per_ton"] < 0) for step in steps} == {
        ("ccm_scr", True, True)
    }
    assert "dominated" in cli("compare", COAL, *settings).stdout
    assert not any(step["dominated"] for step in cli_json("compare", COAL)["incremental"])


def test_a_multiplied_column_has_its_own_heading():
    text = flat(cli("run", COAL, "-m", "ccm_scr", "--set", "capital_multiplier=3", "--set", "dollar_year=2016").stdout)
    assert "2016 $ 2016 $ x 3" in text


def test_an_unconfirmed_figure_says_what_to_do():
    [finding] = [
        each
        for each in noxcost.estimate("ccm_sncr", UNIT).findings
        if each.severity == "warning" and each.code == "unconfirmed"
    ]
    assert "equation 1.17, or give nsr" in finding.message


@pytest.mark.parametrize(("year", "index"), [(2024, 786.3782), (2025, 819.2122), (2026, 862.6969)])
def test_recent_years_follow_the_linked_index_with_a_warning(year, index):
    base, result = (noxcost.estimate("ccm_scr", UNIT, {"dollar_year": each}) for each in (2023, year))
    assert result.capital_usd == pytest.approx(base.capital_usd * index / 766.7009)
    assert ("linked_index" in codes(base), "linked_index" in codes(result)) == (False, True)
    with pytest.raises(noxcost.InputError, match="set cost_index to cepci_linked"):
        noxcost.estimate("ccm_scr", UNIT, {"dollar_year": year, "cost_index": "cepci"})
    own = noxcost.estimate("ccm_scr", UNIT, {"dollar_year": year, "cost_index_value": 800})
    assert (own.inputs["cost_index"].value, codes(own)) == ("cepci", codes(base))


@pytest.mark.parametrize(("year", "deflator", "unit"), [(2023, 122.390, "$/ton"), (2026, 128.986, "$/ton (2025)")])
def test_default_prices_follow_the_deflator_as_far_as_it_goes(year, deflator, unit):
    scenario = {"dollar_year": year, "escalate_prices": True, "labor_usd_per_hr": 70}
    inputs = noxcost.estimate("ipm_sncr_2010", UNIT, scenario).inputs
    urea = inputs["urea_usd_per_ton"]
    assert (urea.value, urea.unit) == (pytest.approx(310 * deflator / 88.556), unit)
    assert "from 2009 by the GDP deflator" in urea.source
    assert inputs["labor_usd_per_hr"].value == 70


def test_no_price_is_escalated_twice():
    method = with_value(
        lambda steel_usd_per_ton: 1000 * steel_usd_per_ton, steel_usd_per_ton={"unit": "$/ton", "default": 900}
    )
    method.input("sorbent_usd_per_yr", unit="$/yr", default=1000, source="test")
    method.input("tuning_usd_per_yr", unit="$/yr", default=500, source="test")

    @method.equation(unit="$/yr", source="test", category="reagent")
    def sorbent_cost_usd_per_yr(sorbent_usd_per_yr):
        return sorbent_usd_per_yr

    @method.equation(unit="$/yr", source="test", category="testing")
    def tuning_cost_usd_per_yr(tuning_usd_per_yr, escalation_factor):
        return tuning_usd_per_yr * escalation_factor

    costs = noxcost.estimate(method, UNIT, {"dollar_year": 2023, "escalate_prices": True}).costs
    cepci = 797.9 / 541.7
    assert costs == pytest.approx({"equipment": 9e5 * cepci, "testing": 500 * cepci, "reagent": 1000 * 122.39 / 98.241})
    epri = [
        noxcost.estimate("epri_gasoil_scr", GAS, {"dollar_year": 2023, "escalate_prices": on}) for on in (False, True)
    ]
    assert epri[0].costs["catalyst"] == epri[1].costs["catalyst"] and epri[0].capital_usd == epri[1].capital_usd


def test_old_prices_are_pointed_out_until_they_are_escalated():
    def remarks(**scenario):
        return " ".join(noxcost.estimate("ccm_sncr", UNIT, scenario).remarks)

    assert "default prices of 2016, not 2023" in remarks(dollar_year=2023)
    assert remarks(dollar_year=2023, escalate_prices=True) == remarks(dollar_year=2016) == ""


def test_init_writes_todays_dollars(tmp_path):
    cli("--disable-plugin", "noxcost_tools", "init", "-o", tmp_path / "case.toml")
    scenario = noxcost.load_case(tmp_path / "case.toml").scenario
    assert (scenario.dollar_year, scenario.escalate_prices) == (2025, True)


@pytest.mark.parametrize(
    ("setting", "stuck"),
    [
        ("dollar_year=2025", "cost_index,"),
        ("escalate_prices=false", "urea_usd_per_gal"),
        ("fuel=lignite", "fuel_usd_per"),
    ],
)
def test_a_comparison_saved_without_its_defaults_says_what_defeats_a_setting(setting, stuck):
    saved = Path(__file__).parents[1] / "released" / "0_2" / "comparison.toml"
    assert f"do not follow --set: {stuck}" in cli("compare", saved, "--set", setting).stderr
    assert "do not follow" not in cli("compare", saved, "--set", "elevation_ft=900").stderr


@pytest.mark.parametrize("extension", ["toml", "json"])
@pytest.mark.parametrize("setting", ["dollar_year=2025", "escalate_prices=true", "fuel=lignite", "elevation_ft=900"])
def test_defaults_stay_defaults_in_a_saved_comparison(setting, extension, tmp_path):
    saved = tmp_path / f"saved.{extension}"
    cli("compare", COAL, "--set", "dollar_year=2023", "-o", saved)
    original = cli_json("compare", COAL, "--set", "dollar_year=2023", "--set", setting)
    reopened = cli_json("compare", saved, "--set", setting)
    assert [(each["summary"], each["findings"]) for each in reopened["results"]] == [
        (each["summary"], each["findings"]) for each in original["results"]
    ]


def test_a_default_that_is_edited_in_a_saved_comparison_is_the_users_own(tmp_path):
    saved = cli_json("compare", COAL)
    saved["scenario"]["water_usd_per_kgal"] = 9.0
    (tmp_path / "saved.json").write_text(json.dumps(saved))
    inputs = cli_json("compare", tmp_path / "saved.json")["results"][0]["inputs"]
    assert (inputs["water_usd_per_kgal"]["value"], inputs["water_usd_per_kgal"]["origin"]) == (9.0, "given")
    assert inputs["ash_disposal_usd_per_ton"]["origin"] != "given"


def test_compare_names_what_else_applies_and_all_adds_it():
    case = COAL.with_name("gas_99mmbtu.toml")
    others = ["cmdb_industrial_sncr", "cmdb_industrial_combustion", "cmdb_industrial_scr"]
    assert flat(cli("compare", case).stdout).endswith(f"on request: {', '.join(others)}. Add --all.")
    assert [each["methodology"] for each in cli_json("compare", case, "--all")["results"]] == ["ccm_sncr", *others]
    for each in (case, COAL):
        assert max(map(len, cli("compare", each, "--all").stdout.splitlines())) <= 80


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_default_price_of_our_methods_is_escalated(name):
    unit, scenario = GAS if name.startswith("epri") else UNIT, {"dollar_year": 2023, "escalate_prices": True}
    for result in (
        noxcost.estimate(name, unit, scenario),
        *noxcost.compare(unit, scenario, methodologies=[name]).results,
    ):
        old = [key for key, used in result.inputs.items() if used.unit != result.model.inputs[key].unit and used.value]
        assert old == []


def test_a_shared_price_that_a_method_escalates_itself_is_left_alone():
    method = with_value(lambda urea_usd_per_ton: 1e4 * urea_usd_per_ton)
    capital = [
        noxcost.estimate(method, UNIT, {"dollar_year": 2023, "escalate_prices": on}).capital_usd for on in (0, 1)
    ]
    assert capital[0] == capital[1]


def test_an_unknown_rank_is_listed_where_it_matters():
    ends = [noxcost.estimate("ccm_sncr", UNIT | {"fuel": rank}).cost_usd_per_ton for rank in ("bituminous", "PRB")]
    assert assumed("ccm_sncr", UNIT | {"fuel": "coal"})["fuel"] == ("fuel", *["bituminous"] * 2, "subbituminous", *ends)
    assert "fuel" not in assumed("ccm_sncr", UNIT)


def test_an_end_at_which_the_method_does_not_apply_is_said_in_words(tmp_path):
    boiler = {"fuel": "gas", "heat_input_mmbtu_per_hr": 300, "nox_lb_per_mmbtu": 0.15, "capacity_factor_pct": 60}
    (tmp_path / "case.toml").write_text(tomli_w.dumps({"unit": boiler}), encoding="utf-8")
    text = flat(cli("run", tmp_path / "case.toml", "-m", "ccm_scr").stdout)
    assert "; at 14,500 Btu/kWh, the method does not apply." in text


@pytest.mark.parametrize("extension", ["json", "toml"])
def test_a_saved_comparison_reruns_its_methods_on_request(tmp_path, extension):
    assert cli("compare", COAL, "--all", "-o", tmp_path / f"saved.{extension}").exit_code == 0
    again, first = cli_json("compare", tmp_path / f"saved.{extension}"), cli_json("compare", COAL, "--all")
    assert [each["summary"] for each in again["results"]] == [each["summary"] for each in first["results"]]
    assert len(again["results"]) > 4
