import pytest

import noxcost
from noxcost_tools._library.whatif.api import SENSITIVITY_VIEW, sensitivity
from noxcost_tools._library.whatif.base_case import BaseCase
from noxcost_tools._library.whatif.sensitivity import rank_inputs
from support import COAL, COAL_METHODS, GAS, GAS_METHODS, INDUSTRIAL, UNIT, cli_json, flat


def tornado_of(result, metric="cost_usd_per_ton"):
    return rank_inputs(BaseCase(result, metric), None, None, SENSITIVITY_VIEW)


def bars(answer):
    return {bar.input: bar for bar in answer.rows}


@pytest.mark.parametrize(
    ("path", "methodology"),
    [*((COAL, each) for each in COAL_METHODS), *((GAS, each) for each in GAS_METHODS), (INDUSTRIAL, "ccm_sncr")],
    ids=lambda each: getattr(each, "stem", each),
)
def test_every_end_equals_run_and_the_largest_swing_is_first(path, methodology, run):
    case = noxcost.load_case(path)
    data = cli_json("sensitivity", path, "-m", methodology)
    assert (data["metric"], data["base"]) == ("cost_usd_per_ton", run(case, methodology))
    assert len(data["rows"]) > 8
    for row in data["rows"]:
        assert row["low"] < row["high"]
        assert row["result_low"] == run(case, methodology, {row["input"]: row["low"]})
        assert row["result_high"] == run(case, methodology, {row["input"]: row["high"]})
    swings = [abs(row["result_high"] - row["result_low"]) for row in data["rows"]]
    assert swings == sorted(swings, reverse=True)


def test_a_price_moves_the_result_by_a_fifth_of_its_own_line(coal):
    result = noxcost.estimate("ccm_sncr", coal.unit, coal.scenario)
    reagent_usd_per_ton = result.costs["reagent"] / result.nox_removed_tons_per_yr
    bar = bars(tornado_of(result))["urea_usd_per_gal"]
    assert (bar.low, bar.value, bar.high) == (1.328, 1.66, 1.992)
    assert bar.result_low == pytest.approx(result.cost_usd_per_ton - 0.2 * reagent_usd_per_ton, rel=1e-12)
    assert bar.result_high == pytest.approx(result.cost_usd_per_ton + 0.2 * reagent_usd_per_ton, rel=1e-12)


def test_which_inputs_are_scaled(coal):
    found = bars(sensitivity("ccm_scr", coal.unit, coal.scenario))
    given_or_default = {"annual_generation_mwh", "nox_out_lb_per_mmbtu", "interest_rate_pct", "life_years"}
    alternatives = {"capacity_factor_pct", "removal_pct", "capital_recovery_pct", "heat_input_mmbtu_per_hr"}
    others = {"dollar_year", "capital_multiplier", "cost_index_value", "catalyst_method", "catalyst_volume_ft3"}
    assert given_or_default <= found.keys()
    assert found.keys().isdisjoint(alternatives | others)
    assert (found["catalyst_layers"].low, found["catalyst_layers"].high) == (2, 4)


def test_a_blend_keeps_its_shares():
    unit = UNIT | {"fuel": "coal_blend", "bituminous_pct": 60, "subbituminous_pct": 40}
    assert bars(sensitivity("ccm_scr", unit)).keys().isdisjoint({"bituminous_pct", "subbituminous_pct"})


def test_another_metric_has_only_its_own_inputs(coal):
    found = bars(sensitivity("ccm_scr", coal.unit, coal.scenario, metric="capital_usd"))
    assert "interest_rate_pct" not in found
    assert found["retrofit_factor"].result_high / found["retrofit_factor"].result_low == pytest.approx(1.2 / 0.8)


@pytest.mark.parametrize(
    ("unit", "scenario", "name", "low", "high"),
    [
        ({"capacity_factor_pct": 90}, {}, "capacity_factor_pct", 72, 100),
        ({"capacity_mw": 55}, {}, "capacity_mw", 50, 66),  # the document's floor
        ({"capacity_factor_pct": None, "annual_generation_mwh": 3e6}, {}, "annual_generation_mwh", 2.4e6, 400 * 8760),
        ({}, {"interest_rate_pct": 0.35}, "interest_rate_pct", 0.3, 0.42),
        ({}, {"nox_out_lb_per_mmbtu": 0.22}, "nox_out_lb_per_mmbtu", 0.176, 0.25 * 0.99),  # the least removal, 1 %
    ],
)
def test_a_range_is_cut_where_the_input_stops_being_valid(unit, scenario, name, low, high):
    bar = bars(sensitivity("ipm_sncr_2017", UNIT | unit, scenario))[name]
    assert (bar.low, bar.high, bar.cut) == (pytest.approx(low), pytest.approx(high), True)


def test_allowing_out_of_range_lifts_the_cut():
    answer = sensitivity("ipm_sncr_2017", UNIT | {"capacity_mw": 55}, allow_out_of_range=True)
    assert bars(answer)["capacity_mw"].low == 44
    assert any(warning.startswith("At capacity_mw = 44") for warning in answer.warnings)


def test_a_given_range_replaces_the_bar_of_its_alternative(coal, run):
    found = bars(sensitivity("ccm_scr", coal.unit, coal.scenario, vary={"scr.removal_pct": (60, 85)}))
    assert "nox_out_lb_per_mmbtu" not in found
    assert "retrofit_factor" in found
    assert found["removal_pct"].result_high == run(coal, "ccm_scr", {"removal_pct": 85})
    assert found["removal_pct"].value == pytest.approx(100 * (1 - 0.05 / 0.184))


def test_a_given_range_that_a_rule_cuts_is_warned_of():
    answer = sensitivity("ipm_sncr_2017", UNIT, vary={"capacity_mw": (20, 500)})
    assert bars(answer)["capacity_mw"].low == 50
    assert "The range of capacity_mw is cut at 50." in flat(" ".join(answer.warnings))


def test_an_input_that_counts_only_once_given_may_be_varied(run):
    case = noxcost.load_case(GAS)
    bar = bars(sensitivity("epri_gasoil_scr", case.unit, vary={"interest_rate_pct": (3, 9)}))["interest_rate_pct"]
    assert bar.value is None  # the report's flat 12 % has no interest rate
    assert bar.result_low == run(case, "epri_gasoil_scr", {"interest_rate_pct": 3})


def test_a_third_party_result_needs_no_registry(toy):
    def untraced(knob):
        if knob < -11:
            raise ValueError("off the table")
        return 100 + knob

    result = noxcost.estimate(toy(untraced, low=-50, default=-10), UNIT)
    [bar] = tornado_of(result, "capital_usd").rows
    assert bar[:5] == ("knob", -11, -8, 89_000, 92_000)
