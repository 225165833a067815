import itertools
import pickle

import pytest

import noxcost
from support import COAL, COAL_METHODS, GAS, GAS_METHODS, INDUSTRIAL, UNIT, cli, cli_json, flat

GAS_UNIT = UNIT | {"fuel": "natural_gas"}


def by_id(comparison):
    return {result.methodology: result for result in comparison.results}


@pytest.mark.parametrize(("case", "expected"), [(COAL, COAL_METHODS), (GAS, GAS_METHODS)])
def test_four_methods_apply_and_the_others_say_why_not(case, expected):
    data = cli_json("compare", case)
    assert tuple(result["methodology"] for result in data["results"]) == expected
    assert ["only; this unit burns" in each["reason"] for each in data["not_applicable"]] == [True, True]


def test_the_common_basis_is_fixed_whatever_is_compared():
    expected = {
        "dollar_year": 2016,
        "cost_index": "cepci",
        "interest_rate_pct": 5.5,
        "urea_usd_per_gal": 1.66,
        "ammonia_usd_per_gal": 0.293,
        "electricity_usd_per_kwh": 0.0361,
        "water_usd_per_kgal": 4.17,
        "fuel_usd_per_mmbtu": 2.4,
        "labor_usd_per_hr": 60,
        "ash_disposal_usd_per_ton": 48.8,
        "sncr": {"removal_pct": 25, "life_years": 20},
    }
    assert noxcost.compare(UNIT, methodologies=["ipm_sncr_2010"]).basis == expected
    assert noxcost.compare(UNIT).basis == expected | {"scr": {"removal_pct": 80, "life_years": 30}}


@pytest.mark.parametrize("unit", [UNIT, GAS_UNIT, UNIT | {"fuel": "blend", "lignite_pct": 40, "bituminous_pct": 60}])
@pytest.mark.parametrize(
    "scenario",
    [
        None,
        {"capital_recovery_pct": 11, "urea_usd_per_ton": 400, "dollar_year": 2025, "cost_index": "gdp_deflator"},
        {"sncr": {"nsr": 0.9}, "scr": {"ammonia_slip_ppm": 3}},
        {"life_years": 15, "ccm_sncr": {"interest_rate_pct": 9}, "scr": {"nox_out_lb_per_mmbtu": 0.06}},
        {"escalate_prices": True, "sncr": {"dollar_year": 2020}},
        {"dollar_year": 2022, "ccm_scr": {"escalate_prices": True}},
        {"ipm_sncr_2017": {"dollar_year": 2025}},
    ],
)
@pytest.mark.parametrize("as_published", [False, True])
def test_the_basis_gives_run_the_same_figures(unit, scenario, as_published):
    comparison = noxcost.compare(unit, scenario, as_published=as_published)
    assert len(comparison.results) == 4
    rerun = noxcost.compare(unit, comparison.basis, as_published=as_published)
    for result, again in zip(comparison.results, rerun.results, strict=True):
        expected = pytest.approx(result.summary, rel=1e-12)
        assert noxcost.estimate(result.methodology, unit, comparison.basis).summary == expected
        assert again.summary == expected


def test_epri_takes_the_basis_interest_rate_in_place_of_its_flat_rate():
    def rate(**options):
        result = by_id(noxcost.compare(GAS_UNIT, **options))["epri_gasoil_scr"]
        return result.capital_recovery_usd_per_yr / result.capital_usd

    assert rate() == pytest.approx(0.055 / (1 - 1.055**-30))
    assert rate(as_published=True) == pytest.approx(0.12)


@pytest.mark.parametrize(
    ("scenario", "expected"),
    [
        ({"interest_rate_pct": 7, "sncr": {"life_years": 15, "removal_pct": 22}, "ccm_sncr": {"nsr": 1}}, {}),
        ({"ccm_sncr": {"interest_rate_pct": 5.5}, "ccm_scr": {"catalyst_usd_per_ft3": 300}}, {}),
        ({"ccm_sncr": {"urea_usd_per_ton": 500}}, {"ccm_sncr": ("urea_usd_per_ton",)}),
        ({"ccm_scr": {"life_years": 20}}, {"ccm_scr": ("life_years",)}),
        ({"epri_sncr_trim": {"ammonia_slip_ppm": 10}}, {"epri_sncr_trim": ("removal_pct",)}),
        ({"scr": {"dollar_year": 2020}}, {"ccm_scr": ("dollar_year",), "epri_gasoil_scr": ("dollar_year",)}),
    ],
)
def test_a_method_moved_off_the_basis_is_marked(scenario, expected):
    assert noxcost.compare(GAS_UNIT, scenario).off_basis == expected


def test_the_mark_is_printed():
    text = flat(cli("compare", COAL, "--set", "ccm_scr.interest_rate_pct=3").stdout)
    assert "ccm_scr* " in text
    assert "* ccm_scr is off the common basis in: interest_rate_pct." in text


def test_incremental_cost_from_the_published_runs():
    steps = {(s["from"], s["to"]): s["cost_usd_per_ton"] for s in cli_json("compare", COAL)["incremental"]}
    assert len(steps) == 3
    assert steps["ccm_sncr", "ccm_scr"] == pytest.approx((24_270_793 - 3_736_097) / (2738.89 - 564.13), abs=0.5)


def test_as_published_subtracts_nothing_across_dollar_years():
    comparison = noxcost.compare(UNIT, as_published=True)
    assert [result.dollar_year for result in comparison.results] == [2016, 2009, 2016, 2016]
    assert [step.from_id for step in comparison.incremental] == ["ccm_sncr", "ipm_sncr_2017"]
    assert [{s.low.methodology, s.high.methodology} for s in comparison.spreads] == [{"ccm_sncr", "ipm_sncr_2017"}]


def test_absent_is_not_zero():
    results = by_id(noxcost.compare(UNIT))
    assert "electricity" not in results["ipm_sncr_2010"].costs
    assert results["ipm_sncr_2017"].costs["labor"] == 0
    assert "ipm_sncr_2010 has no line for: Administration, Electricity" in flat(cli("compare", COAL).stdout)


@pytest.mark.parametrize("key", ["removal_pct=30", "nox_out_lb_per_mmbtu=0.07", "nsr=1", "ammonia_slip_ppm=5"])
def test_an_unscoped_target_may_not_reach_two_technologies(key):
    result = cli("compare", GAS, "--set", key)
    assert result.exit_code == 2
    assert f"sncr.{key.partition('=')[0]} or scr." in result.stderr
    assert cli("compare", GAS, "--set", key, "-m", "ccm_sncr", "-m", "epri_sncr_trim").exit_code == 0


def test_an_unscoped_target_is_fine_if_the_other_technology_has_its_own():
    results = by_id(noxcost.compare(UNIT, {"removal_pct": 30, "scr": {"nox_out_lb_per_mmbtu": 0.1}}))
    assert [results[name].inputs["removal_pct"].value for name in ("ccm_sncr", "ccm_scr")] == [30, 60]


def test_one_base_index_value_may_not_reach_documents_of_two_years():
    with pytest.raises(noxcost.InputError, match="2009 and 2016 dollars"):
        noxcost.compare(UNIT, {"dollar_year": 2025, "cost_index_value": 800, "base_cost_index_value": 541.7})


def test_the_defaults_that_describe_the_unit_are_printed():
    text = flat(cli("compare", INDUSTRIAL).stdout)
    assert "by default for the unit: heat_rate_btu_per_kwh = 10,000" in text
    assert "catalyst_usd_per_ft3 = $227/ft3 (2016)" in text


def test_results_survive_pickling():
    comparison = noxcost.compare(UNIT, {"scr.removal_pct": 70})
    assert pickle.loads(pickle.dumps(comparison)) == comparison


def test_bad_input_stops_a_comparison_and_so_does_no_method_applying():
    with pytest.raises(noxcost.InputError, match="is not below nox_lb_per_mmbtu"):
        noxcost.compare(UNIT, {"scr": {"nox_out_lb_per_mmbtu": 0.3}})
    with pytest.raises(noxcost.NotApplicableError, match="covers coal only"):
        noxcost.compare(GAS_UNIT, methodologies=["ipm_sncr_2010"])


def test_a_notebook_gets_tables_with_the_text_escaped():
    unit = UNIT | {"name": "<script>"}
    for shown in (noxcost.compare(unit), noxcost.estimate("ccm_scr", unit), noxcost.diff("ccm_sncr", "ccm_scr", unit)):
        assert "<table>" in shown._repr_html_()
        assert "&lt;script&gt;" in shown._repr_html_()


PAIRS = [(UNIT, *pair) for pair in itertools.permutations(COAL_METHODS, 2)]
PAIRS += [(GAS_UNIT, *pair) for pair in itertools.combinations(GAS_METHODS, 2)]


@pytest.mark.parametrize(("unit", "a", "b"), PAIRS)
@pytest.mark.parametrize("as_published", [False, True])
def test_a_bridge_sums_exactly_between_the_figures_of_compare(unit, a, b, as_published):
    results = by_id(noxcost.compare(unit, as_published=as_published))
    for metric in ("annual_cost_usd_per_yr", "capital_usd", "cost_usd_per_ton"):
        bridge = noxcost.diff(a, b, unit, metric=metric, as_published=as_published).bridge
        deltas = [step.delta for step in bridge.steps]
        assert (bridge.start, bridge.end) == (getattr(results[a], metric), getattr(results[b], metric))
        assert bridge.start + sum(deltas) == pytest.approx(bridge.end, rel=1e-12)
        assert deltas == sorted(deltas, key=abs, reverse=True)
        assert not [step for step in bridge.steps if "not the sum" in step.label]


def test_diff_of_the_ipm_editions_shows_what_changed():
    text = flat(cli("diff", COAL, "ipm_sncr_2010", "ipm_sncr_2017").stdout)
    for change in ("1.05 * 200,000", "220,000", "270,000", "320,000", "0.5 * 2080", "* 9 ", "* 19 ", "0.001175"):
        assert change in text
    assert "utilization_factor" not in text
    bridge = cli_json("diff", COAL, "ipm_sncr_2010", "ipm_sncr_2017")["bridge"]
    steps = {step["label"]: step for step in bridge["steps"]}
    assert steps["Operating labor"]["delta"] == pytest.approx(-0.5 * 2080 * 60)
    assert steps["Electricity"]["delta"] == pytest.approx(0.0005 * 4_224_041_000 * 0.066)
    assert steps["Water"]["equations"] == ["water_lb_per_hr"]
    assert "Reagent" not in steps


def test_the_move_to_the_basis_and_the_tons_are_steps_of_their_own():
    difference = noxcost.diff("ipm_sncr_2010", "ipm_sncr_2017", UNIT, metric="capital_usd", as_published=True)
    steps = {step.label: step.delta for step in difference.bridge.steps}
    assert steps["ipm_sncr_2010: 2009 dollars to 2016 dollars"] == pytest.approx(
        difference.bridge.start * (541.7 / 521.9 - 1)
    )
    assert "Tons removed" in [
        s.label for s in noxcost.diff("ccm_sncr", "ccm_scr", UNIT, metric="cost_usd_per_ton").bridge.steps
    ]


def test_diff_with_itself_and_with_a_method_that_does_not_apply():
    same = noxcost.diff("ccm_scr", "ccm_scr", UNIT)
    assert (same.bridge.steps, same.equations, same.defaults, same.rules) == ((), (), (), ())
    assert cli("diff", COAL, "ccm_scr", "epri_gasoil_scr").exit_code == 2
