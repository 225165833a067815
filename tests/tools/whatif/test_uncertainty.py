import math
import tomllib
from statistics import NormalDist

import numpy as np
import pytest

import noxcost
from noxcost import InputError
from noxcost_tools._library.whatif.api import uncertainty
from support import COAL, GAS, UNIT, cli, cli_json

DRAWS = 100_000
Z = NormalDist().inv_cdf
LOG_VARIANCE = math.log(1 + (0.5 / 2) ** 2)


def uniform(low, high):
    return {"distribution": "uniform", "low": low, "high": high}


def within_sampling_error(share):
    return pytest.approx(share, abs=4 * math.sqrt(share * (1 - share) / DRAWS))


@pytest.mark.parametrize(
    ("entry", "quantile", "mean"),
    [
        (uniform(1, 3), lambda p: 1 + 2 * p, 2),
        (
            {"distribution": "triangular", "low": 1, "mode": 1.5, "high": 3},
            lambda p: 1 + math.sqrt(p) if p < 0.25 else 3 - math.sqrt(3 * (1 - p)),
            5.5 / 3,
        ),
        ({"distribution": "normal", "mean": 2, "sd": 0.3}, lambda p: 2 + 0.3 * Z(p), 2),
        (
            {"distribution": "lognormal", "mean": 2, "sd": 0.5},
            lambda p: 2 * math.exp(math.sqrt(LOG_VARIANCE) * Z(p) - LOG_VARIANCE / 2),
            2,
        ),
        (
            {"distribution": "lognormal", "median": 2, "geometric_sd": 1.3},
            lambda p: 2 * 1.3 ** Z(p),
            2 * math.exp(math.log(1.3) ** 2 / 2),
        ),
    ],
)
def test_cost_is_linear_in_a_price_so_its_percentiles_are_known(coal, entry, quantile, mean):
    base = noxcost.estimate("ccm_sncr", coal.unit, coal.scenario)

    def cost(price):
        return base.cost_usd_per_ton + (price / 1.66 - 1) * base.costs["reagent"] / base.nox_removed_tons_per_yr

    table = {"urea_usd_per_gal": entry}
    answer = uncertainty("ccm_sncr", coal.unit, coal.scenario, distributions=table, threshold=cost(quantile(0.3)))
    [outcome] = answer.results
    assert (answer.draws, answer.rejected) == (DRAWS, 0)
    for name, p in (("p5", 0.05), ("p50", 0.5), ("p95", 0.95)):
        error = 4 * math.sqrt(p * (1 - p) / DRAWS)
        assert cost(quantile(p - error)) < answer.percentiles[name] < cost(quantile(p + error))
    assert answer.mean == pytest.approx(cost(mean), abs=4 * outcome.sd / math.sqrt(DRAWS))
    assert answer.probability_below_threshold == within_sampling_error(0.3)
    assert outcome.probability_standard_error == pytest.approx(math.sqrt(0.3 * 0.7 / DRAWS), rel=0.01)


def test_every_draw_equals_run(coal, run):
    table = {"scr.removal_pct": uniform(60, 90), "capacity_factor_pct": uniform(30, 80)}
    answer = uncertainty("ccm_scr", coal.unit, coal.scenario, distributions=table, draws=20)
    drawn = {each.key.typed: each.draw(each.generator(answer.seed), 20) for each in answer.distributions}
    expected = [run(coal, "ccm_scr", {key: values[at] for key, values in drawn.items()}) for at in range(20)]
    assert answer.results[0].sample.tolist() == pytest.approx(expected, rel=1e-12)


def test_the_multiplier_flows_into_what_is_a_share_of_capital(coal):
    base = noxcost.estimate("ccm_scr", coal.unit, coal.scenario)
    table = {"capital_multiplier": uniform(1.3, 1.3)}
    answer = uncertainty("ccm_scr", coal.unit, coal.scenario, distributions=table, metric="annual_cost_usd_per_yr")
    share_of_capital = 0.0877 + 0.005 + 0.03 * 0.4 * 0.005  # recovery, maintenance, administration
    assert answer.mean == pytest.approx(base.annual_cost_usd_per_yr + 0.3 * share_of_capital * base.capital_usd)


def test_shares_of_variance_match_those_of_a_sum(coal):
    costs = noxcost.estimate("ccm_sncr", coal.unit, coal.scenario).costs
    table = {"electricity_usd_per_kwh": uniform(0, 0.99), "urea_usd_per_gal": uniform(1.5, 1.9)}
    variances = {
        "electricity_usd_per_kwh": costs["electricity"] * 0.99 / 0.066,
        "urea_usd_per_gal": costs["reagent"] * 0.4 / 1.66,
    }
    variances = {key: width**2 / 12 for key, width in variances.items()}
    [outcome] = uncertainty("ccm_sncr", coal.unit, coal.scenario, distributions=table).results
    expected = {key: variance / sum(variances.values()) for key, variance in variances.items()}
    assert {each.input: each.share_of_variance for each in outcome.drivers} == pytest.approx(expected, abs=0.01)
    assert outcome.drivers[0].input == max(expected, key=expected.get)


def test_an_input_that_acts_both_ways_is_still_a_driver(toy):
    method = toy(lambda knob: 100 + (knob - 50) ** 2)
    [driver] = uncertainty(method, UNIT, distributions={"knob": uniform(0, 100)}).results[0].drivers
    assert (driver.share_of_variance, driver.correlation) == pytest.approx((1, 0), abs=0.02)


def test_a_long_tail_is_warned_of_and_put_down_to_its_cause(coal):
    table = {"nox_out_lb_per_mmbtu": uniform(0.03, 0.184), "life_years": uniform(29, 31)}
    answer = uncertainty("ccm_scr", coal.unit, coal.scenario, distributions=table)
    assert answer.results[0].drivers[0].share_of_variance > 0.95
    assert any("go by the percentiles" in warning for warning in answer.warnings)


def test_rejected_draws_are_counted_explained_and_left_out():
    table = {"capacity_mw": uniform(30, 110)}
    answer = uncertainty("ipm_sncr_2017", UNIT, distributions=table, metric="nox_removed_tons_per_yr")
    tons_per_mw = 0.25 * 10 * 0.25 * 0.5 * 8760 / 2000
    assert answer.rejected / DRAWS == within_sampling_error(0.25)
    assert answer.mean == pytest.approx(80 * tons_per_mw, rel=0.004)
    assert any(f"{answer.rejected:,} of 100,000 draws" in each and "50 MW" in each for each in answer.warnings)


def test_with_every_draw_rejected_there_is_no_answer():
    with pytest.raises(InputError, match=r"rejects every draw.*50 MW"):
        uncertainty("ipm_sncr_2017", UNIT, distributions={"capacity_mw": uniform(10, 40)})


def test_no_draw_under_the_threshold_still_has_a_sampling_error():
    answer = uncertainty("ccm_scr", UNIT, distributions={"life_years": uniform(20, 30)}, draws=1000, threshold=1)
    assert answer.results[0].probability_interval == pytest.approx((0, 1.96**2 / (1000 + 1.96**2)), abs=1e-6)


def test_each_value_of_a_count_is_as_likely(toy):
    answer = uncertainty(toy(lambda knob: knob, integer=True), UNIT, distributions={"knob": uniform(1, 4)})
    _, counts = np.unique(answer.results[0].sample, return_counts=True)
    assert (counts / DRAWS).tolist() == [within_sampling_error(0.25)] * 4


def test_draws_hang_on_the_seed_and_not_on_order_blocks_or_company(monkeypatch):
    def sample(methodologies="ccm_scr", order=1, **options):
        table = dict([("life_years", uniform(15, 30)), ("retrofit_factor", uniform(0.8, 1.5))][::order])
        answer = uncertainty(methodologies, UNIT, distributions=table, draws=500, **options)
        return answer.results[-1].sample.tolist()

    first = sample()
    assert first != sample(seed=2)
    monkeypatch.setattr("noxcost_tools._library.whatif.uncertainty.BLOCK_DRAWS", 70)
    assert first == sample() == sample(order=-1) == sample(["ccm_sncr", "ccm_scr"])


def test_methods_are_compared_draw_by_draw(toy):
    methods = [toy(lambda knob: knob, "rising"), toy(lambda knob: 20 + knob / 2, "slower")]
    answer = uncertainty(methods, UNIT, distributions={"knob": uniform(0, 100)})
    assert [each.probability_lowest for each in answer.results] == [within_sampling_error(p) for p in (0.4, 0.6)]


def test_a_narrower_scope_replaces_a_key_and_its_alternatives(coal, run):
    table = {"urea_usd_per_gal": uniform(1, 1), "ipm_sncr_2017": {"urea_usd_per_ton": uniform(500, 500)}}
    answer = uncertainty(["ccm_sncr", "ipm_sncr_2017"], coal.unit, coal.scenario, distributions=table, draws=5)
    expected = [run(coal, "ccm_sncr", {"urea_usd_per_gal": 1}), run(coal, "ipm_sncr_2017", {"urea_usd_per_ton": 500})]
    assert [each.mean for each in answer.results] == pytest.approx(expected)


def test_with_no_table_only_the_stated_accuracy_is_drawn():
    capital_usd = cli_json("run", GAS, "-m", "epri_gasoil_scr")["summary"]["capital_usd"]
    data = cli_json("uncertainty", GAS, "-m", "epri_gasoil_scr", "--metric", "capital_usd")
    expected = {"p5": 0.82 * capital_usd, "p50": capital_usd, "p95": 1.18 * capital_usd}
    assert data["percentiles"] == pytest.approx(expected, rel=0.003)
    assert data["probability_below_threshold"] is None
    assert "states an accuracy of +/- 20 %" in data["notes"][0]


def test_the_stated_accuracy_joins_a_table_unless_that_has_a_multiplier(toy):
    def drawn(table, scenario=None):
        answer = uncertainty(toy(lambda knob: knob, accuracy_pct=30), UNIT, scenario, distributions=table, draws=200)
        return {each.input: tuple(each.parameters.values()) for each in answer.results[0].drivers}

    assert drawn({"knob": uniform(5, 6)}) == {"knob": (5, 6), "capital_multiplier": (0.7, 1.3)}
    assert drawn({"capital_multiplier": uniform(1, 2)}) == {"capital_multiplier": (1, 2)}
    assert drawn({}, {"capital_multiplier": 2}) == {"capital_multiplier": (1.4, 2.6)}


def test_with_no_table_and_no_accuracy_a_table_to_start_from_is_shown(case_with):
    done = cli("uncertainty", COAL, "-m", "ccm_scr")
    reason, _, table = done.stderr.partition("\n\n")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "states no accuracy" in reason
    assert "retrofit_factor" in tomllib.loads(table)["uncertainty"]
    assert cli_json("uncertainty", case_with(table), "-m", "ccm_scr", "--draws", 100)["rejected"] == 0


def test_a_table_is_read_as_people_type_it(case_with):
    plain = 'interest_rate_pct = { distribution = "normal", mean = 7, sd = 1 }'
    loose = '"Interest Rate Pct" = { Distribution = "Normal", MEAN = "7 %", std = "1,0" }'
    first, second = (
        cli_json("uncertainty", case_with(f"[uncertainty]\n{each}"), "-m", "ccm_scr") for each in (plain, loose)
    )
    assert first == second


def test_all_faults_of_a_table_are_told_at_once(case_with):
    faults = {
        'retrofit = { distribution = "uniform", low = 1, high = 2 }': "Did you mean retrofit_factor?",
        'life_years = { distribution = "triangle", low = 1, high = 2 }': "Did you mean triangular?",
        'interest_rate_pct = { distribution = "uniform", low = 0.03, high = 0.07 }': "If that is a fraction, write 7.",
        'sulfur_pct = { distribution = "uniform", low = 2, high = 1 }': "reversed",
        'ash_pct = { distribution = "triangular", low = 2, mode = 9, high = 5 }': "mode = 9 is outside",
        'capacity_mw = { distribution = "normal", mean = 800, sd = -1 }': "sd = -1 is outside",
        'operating_days = { distribution = "normal", mean = 300, sd = "10 %" }': 'sd = "10 %" is in "%"',
        'labor_usd_per_hr = { distribution = "lognormal", mu = 4, sigma = 1 }': "or median and geometric_sd",
        'elevation_ft = { distribution = "lognormal", mean = -3, sd = 1 }': "must be above 0",
        'hhv_btu_per_lb = { distribution = "normal", mean = 9000 }': "lacks sd",
        'heat_rate_btu_per_kwh = { distribution = "uniform", low = nan, high = 9000 }': "low = nan",
        'fuel = { distribution = "uniform", low = 1, high = 2 }': "is a category",
        'dollar_year = { distribution = "uniform", low = 2000, high = 2010 }': "is a year",
        "catalyst_usd_per_ft3 = 200": "must be a distribution",
        'scrr.reactors = { distribution = "uniform", low = 1, high = 2 }': "Did you mean scr?",
        'scr.removal_pct = { distribution = "uniform", low = 70, high = 90 }\n'
        'scr.nox_out_lb_per_mmbtu = { distribution = "uniform", low = 0.04, high = 0.06 }': "are alternatives",
    }
    path = case_with("\n".join(["[uncertainty]", *faults]))
    done = cli("uncertainty", path, "-m", "ccm_scr")
    assert done.exit_code == 2
    for line, expected in zip(done.stderr.splitlines(), faults.values(), strict=True):
        assert line.startswith(f"error: {path}: [uncertainty] ")
        assert expected in line


@pytest.mark.parametrize(
    ("ids", "key", "reason"),
    [
        (["ccm_scr"], "nsr", "nsr is ignored by ccm_scr"),
        (["ccm_scr"], "storage_days", "storage_days is ignored by ccm_scr"),
        (["ccm_scr", "ccm_sncr"], "removal_pct", r"put it under \[uncertainty.scr\] or \[uncertainty.sncr\]"),
    ],
)
def test_a_key_that_reaches_nothing_or_too_much_is_refused(ids, key, reason):
    with pytest.raises(InputError, match=reason):
        uncertainty(ids, UNIT, distributions={key: uniform(5, 10)}, draws=10)


def test_problems_carry_their_table_and_key(coal):
    even = {"distribution": "uniform", "low": 20, "high": 30}
    table = {"scr": {"Life Years": even | {"low": 40}}, "removal_pct": even, "retrofit": even}
    with pytest.raises(noxcost.InputError) as raised:
        uncertainty(["ccm_scr", "ccm_sncr"], coal.unit, coal.scenario, distributions=table)
    places = [(problem.table, problem.key) for problem in raised.value.problems]
    assert places == [("uncertainty.scr", "life_years"), ("uncertainty", "retrofit"), ("uncertainty", "removal_pct")]
    assert "put it under [uncertainty.scr] or [uncertainty.sncr]" in raised.value.problems[-1].message


def test_with_nothing_to_draw_the_table_to_start_from_is_not_a_problem(coal):
    with pytest.raises(noxcost.InputError, match=r"\n\[uncertainty\]\n\w+ = \{ distribution") as raised:
        uncertainty("ccm_scr", coal.unit, coal.scenario)
    assert [problem.table for problem in raised.value.problems] == ["uncertainty"]
