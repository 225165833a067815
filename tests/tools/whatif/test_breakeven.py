import json
import math

import pytest

import noxcost
from noxcost import round_to, where
from noxcost_tools._library.whatif.api import breakeven
from support import COAL, GAS, UNIT, cli, cli_json, flat


def solve(method, capital_usd, **options):
    return breakeven(method, UNIT, vary="knob", target=capital_usd, metric="capital_usd", **options)


def test_the_rate_at_which_scr_costs_7000_gives_it_back_within_a_step_of_the_crf():
    data = cli_json("breakeven", COAL, "-m", "ccm_scr", "--vary", "interest_rate_pct", "--target", 7000)
    summary = cli_json("run", COAL, "-m", "ccm_scr", "--set", f"interest_rate_pct={data['value']}")["summary"]
    step = 0.0001 * summary["capital_usd"] / summary["nox_removed_tons_per_yr"]
    assert abs(summary["cost_usd_per_ton"] - 7000) <= step / 2 < 4.5
    assert data["result"] == pytest.approx(summary["cost_usd_per_ton"], rel=1e-12)
    assert (data["input"], data["kind"], len(data["crossings"])) == ("interest_rate_pct", "rounding", 1)


@pytest.mark.parametrize(
    ("key", "price"), [("urea_usd_per_gal", 1.66), ("urea_usd_per_ton", 1.66 * 7.4805 / 71 * 2000)]
)
def test_cost_is_linear_in_a_price(coal, key, price):
    base = noxcost.estimate("ccm_sncr", coal.unit, coal.scenario)
    slope = base.costs["reagent"] / base.nox_removed_tons_per_yr / price
    answer = breakeven("ccm_sncr", coal.unit, coal.scenario, vary=key, target=5000)
    assert answer.value == pytest.approx(price + (5000 - base.cost_usd_per_ton) / slope, rel=1e-10)
    assert (answer.result, answer.case_value) == pytest.approx((5000, price), rel=1e-10)
    assert (answer.kind, answer.remarks) == ("exact", [])


def test_two_methods_cost_the_same_where_their_lines_meet(coal):
    scr, sncr = (noxcost.estimate(each, coal.unit, coal.scenario) for each in ("ccm_scr", "ccm_sncr"))
    slope = sncr.costs["reagent"] / sncr.nox_removed_tons_per_yr / 1.66
    data = cli_json("breakeven", COAL, "-m", "ccm_sncr", "--versus", "ccm_scr", "--vary", "urea_usd_per_gal")
    assert data["value"] == pytest.approx(1.66 + (scr.cost_usd_per_ton - sncr.cost_usd_per_ton) / slope, rel=1e-10)
    assert (data["result"], data["versus_result"]) == pytest.approx([scr.cost_usd_per_ton] * 2, rel=1e-10)


def test_versus_is_in_one_dollar_year(run):
    case = noxcost.load_case(GAS)
    answer = breakeven("epri_gasoil_scr", case.unit, versus="ccm_scr", vary="retrofit_factor")
    assert answer.dollar_year == 2016
    for methodology in ("epri_gasoil_scr", "ccm_scr"):
        again = run(case, methodology, {"retrofit_factor": answer.value, "dollar_year": 2016})
        assert again == pytest.approx(answer.result, rel=1e-9)


@pytest.mark.parametrize(("share_of_jump", "side"), [(0.2, 0.3), (0.8, 0.3 + 1e-11)])
def test_a_jump_gives_its_place_and_the_nearer_side(coal, run, share_of_jump, side):
    before, after = (run(coal, "ipm_sncr_2017", {"nox_lb_per_mmbtu": each}) for each in (0.3, 0.3 + 1e-11))
    arguments = (
        "-m",
        "ipm_sncr_2017",
        "--vary",
        "nox_lb_per_mmbtu",
        "--target",
        before + share_of_jump * (after - before),
    )
    data = cli_json("breakeven", COAL, *arguments)
    assert (data["kind"], data["value"]) == ("jump", pytest.approx(0.3, abs=1e-10))
    assert data["result"] == pytest.approx(before if side == 0.3 else after, rel=1e-9)
    text = flat(cli("breakeven", COAL, *arguments).stdout)
    assert "jumps over the target" in text
    printed = text.partition("nox_lb_per_mmbtu = ")[2].split()[0].rstrip(".")
    for value in (data["value"], printed):
        assert run(coal, "ipm_sncr_2017", {"nox_lb_per_mmbtu": value}) == pytest.approx(data["result"], rel=1e-5)


def test_two_crossings_are_both_told_and_the_one_nearest_the_case_is_given(toy):
    answer = solve(toy(lambda knob: 100 + (knob - 30) ** 2, default=38), 125_000)
    assert [crossing.value for crossing in answer.crossings] == pytest.approx([25, 35])
    assert answer.value == pytest.approx(35)
    assert "more than once: at 25, 35" in answer.remarks[0]


def test_a_curve_that_barely_dips_under_the_target(toy):
    answer = solve(toy(lambda knob: 100 + 1e4 * (knob - 70.123) ** 2), 100_010)
    assert [crossing.value for crossing in answer.crossings] == pytest.approx([70.122, 70.124], abs=1e-8)


def test_a_jump_against_the_slope_hides_no_crossing(toy):
    answer = solve(toy(lambda knob: 100 + knob - where(knob > 60.013, 20, 0)), 160_012)
    assert [(each.kind, round(each.value, 6)) for each in answer.crossings] == [
        ("exact", 60.012),
        ("jump", 60.013),
        ("exact", 80.012),
    ]


def test_a_staircase_that_wavers_about_the_target_is_one_crossing(toy):
    # Each tooth is ten times what the trend gains across it, so some twenty crossings lie together.
    answer = solve(toy(lambda knob: 1000 + round_to(0.1, knob) * 10 - 9 * knob), 1_050_000)
    assert len(answer.crossings) == 1
    assert (answer.value, answer.result) == (pytest.approx(50, abs=0.51), pytest.approx(1_050_000))


def test_a_count_gives_the_nearer_whole_number(toy):
    answer = solve(toy(lambda knob: 10 * knob, integer=True), 437_000)
    assert (answer.value, answer.result, answer.kind) == (44, 440_000, "whole_number")


def test_a_target_between_no_interest_and_the_least_rate(coal, run):
    free, least = (run(coal, "ccm_scr", {"interest_rate_pct": each}) for each in (0, 0.3))
    answer = breakeven("ccm_scr", coal.unit, coal.scenario, vary="interest_rate_pct", target=0.1 * free + 0.9 * least)
    assert (answer.value, answer.result, answer.kind) == (0.3, pytest.approx(least), "gap")


def test_the_case_itself_may_be_the_answer(coal, run):
    answer = breakeven("ccm_scr", coal.unit, coal.scenario, vary="interest_rate_pct", target=run(coal, "ccm_scr"))
    assert (answer.value, answer.kind, len(answer.crossings)) == (7.862, "exact", 1)


def test_a_target_out_of_reach_exits_1_and_says_how_near(coal, run):
    done = cli("breakeven", COAL, "-m", "ccm_scr", "--vary", "interest_rate_pct", "--target", 1000, "--format", "json")
    data, free = json.loads(done.stdout), run(coal, "ccm_scr", {"interest_rate_pct": 0})
    assert (done.exit_code, data["value"], data["nearest"]["value"]) == (1, None, 0)
    assert data["result"] == pytest.approx(free, rel=1e-12)
    assert f"The nearest that it comes is ${free:,.0f}/ton" in done.stderr


def test_the_nearest_approach_may_be_at_a_turn(toy):
    answer = solve(toy(lambda knob: 100 + (knob - 33.3333) ** 2), 50_000)
    assert answer.value is None
    assert answer.nearest == pytest.approx((33.3333, 100_000), rel=1e-6)


def test_the_search_reaches_a_rule_and_stops_there(run):
    capital_usd = noxcost.estimate("ipm_sncr_2017", UNIT | {"capacity_mw": 50}).capital_usd
    answer = breakeven("ipm_sncr_2017", UNIT, vary="capacity_mw", target=0.9 * capital_usd, metric="capital_usd")
    assert (answer.value, answer.searched[0], answer.nearest) == (None, 50, (50, pytest.approx(capital_usd)))


def test_a_given_range_bounds_the_search(toy):
    assert solve(toy(lambda knob: 100 + (knob - 30) ** 2), 125_000, between=(31, 90)).value == pytest.approx(35)


def test_an_untraced_equation_of_an_input_without_limits(toy):
    answer = solve(toy(lambda knob: 200 + 100 * math.atan(knob), low=-math.inf, high=math.inf), 100_000)
    assert answer.value == pytest.approx(math.tan(-1), rel=1e-10)
