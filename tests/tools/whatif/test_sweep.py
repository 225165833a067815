import pytest

import noxcost
from noxcost import InputError, where
from noxcost_tools._library.whatif.api import sweep
from support import COAL, COAL_METHODS, GAS, UNIT, cli_json


def test_every_point_equals_run(coal, run):
    data = cli_json("sensitivity", COAL, "-m", ",".join(COAL_METHODS), "--sweep", "capacity_factor_pct=20:80:4")
    assert [(row["methodology"], row["value"]) for row in data["rows"]] == [
        (methodology, value) for methodology in COAL_METHODS for value in (20, 40, 60, 80)
    ]
    for row in data["rows"]:
        expected = run(coal, row["methodology"], {"capacity_factor_pct": row["value"]})
        assert row["result"] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("methodology", "key", "between", "places"),
    [
        ("ipm_sncr_2017", "nox_lb_per_mmbtu", (0.11, 0.52), [0.3]),  # urea utilisation
        ("ccm_scr", "elevation_ft", (-100, 3000), [500]),
        ("ccm_scr", "sulfur_pct", (0.5, 4), [3 * 11_841 / 20_000]),  # the air heater, at 3 lb of SO2
        ("ccm_scr", "catalyst_life_hr", (9000, 25_000), [1.5 * 8760, 2.5 * 8760]),  # whole years
        ("ccm_scr", "interest_rate_pct", (0, 50), []),  # the rounded CRF
        ("ipm_sncr_2010", "capacity_mw", (100, 900), []),  # capital rounded to $1,000
        ("ccm_scr", "capacity_factor_pct", (1, 100), []),  # steep, but smooth
    ],
)
def test_jumps_are_found_between_the_points_and_rounding_is_none(methodology, key, between, places):
    answer = sweep(methodology, UNIT, vary=key, between=between, points=2)
    assert [jump.above for jump in answer.jumps[methodology]] == pytest.approx(places, rel=1e-8)


def test_a_jump_against_a_steep_slope(toy):
    method = toy(lambda knob: 1000 - 9 * knob + where(knob > 33.33, 0.5, 0))
    [jump] = sweep(method, UNIT, vary="knob", between=(0, 100), metric="capital_usd").jumps["toy"]
    assert (jump.below, jump.result_above - jump.result_below) == pytest.approx((33.33, 500))


def test_a_rejected_point_has_a_reason_and_no_result():
    answer = sweep("ipm_sncr_2017", UNIT, vary="capacity_mw", between=(30, 90), points=4)
    assert [point.result is None for point in answer.rows] == [True, False, False, False]
    assert "50 MW" in answer.rows[0].reason
    assert any("No result at 1 of 4 points" in warning for warning in answer.warnings)


def test_a_count_stays_whole():
    answer = sweep("ccm_scr", UNIT, vary="catalyst_layers", between=(2, 4), points=9)
    assert [point.value for point in answer.rows] == [2, 3, 4]


def test_a_scoped_key_moves_only_its_own_technology(coal, run):
    answer = sweep(
        ["ccm_scr", "ccm_sncr"], coal.unit, coal.scenario, vary="sncr.removal_pct", between=(10, 30), points=2
    )
    scr, sncr = run(coal, "ccm_scr"), [run(coal, "ccm_sncr", {"removal_pct": each}) for each in (10, 30)]
    assert [point.result for point in answer.rows] == pytest.approx([scr, scr, *sncr], rel=1e-12)
    assert "sncr.removal_pct does not act on ccm_scr, so its line is flat." in answer.notes


def test_methods_of_different_years_are_brought_to_one_and_say_so(run):
    case = noxcost.load_case(GAS)
    answer = sweep(["epri_sncr_trim", "ccm_sncr"], case.unit, vary="capacity_factor_pct", between=(20, 40), points=2)
    expected = run(case, "epri_sncr_trim", {"capacity_factor_pct": 20, "dollar_year": 2016})
    assert (answer.dollar_year, answer.rows[0].result) == (2016, pytest.approx(expected, rel=1e-12))
    assert "all are costed in 2016 dollars" in answer.notes[0]


def test_years_that_the_user_set_apart_are_not_overruled():
    scenario = {"scr": {"dollar_year": 2019}, "sncr": {"dollar_year": 2021}}
    with pytest.raises(InputError, match="different dollar-years"):
        sweep(["ccm_scr", "ccm_sncr"], UNIT, scenario, vary="life_years", between=(10, 30))
