"""CoST's measures. Expected figures are worked out here from the coefficients of its Control Measures Database."""

import pytest

import noxcost
from methods.checks import BLEND, check, check_finding, check_refusal, crf, runner, severities, value
from noxcost.testing import check_methodology
from support import BUILT_IN, ON_REQUEST, UNIT, cli, cli_json

UTILITY = {"fuel": "bituminous", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.6, "capacity_factor_pct": 50}
INDUSTRIAL = {
    "service": "industrial",
    "fuel": "natural_gas",
    "heat_input_mmbtu_per_hr": 150,
    "nox_lb_per_mmbtu": 0.2,
    "capacity_factor_pct": 50,
}
COAL, OIL, GAS = {"fuel": "bituminous"}, {"fuel": "residual_oil"}, {"fuel": "natural_gas"}
# a, b, c, d, e, f
BURNERS = (5460.27, 0.65, 164_527.9, 218.4, 0, 0)
RECIRCULATION = (86_330.02, 0.22, 225_238.9, 3453.2, 19.3, 0)
SCR = (41_040.93, 0.59, 471_911.2, 1641.64, 43.96, 139.54)
SNCR = (208_706.86, 0.21, 133_401, 8348.3, 19.24, 425.3)


def run_of(name):
    return runner(f"cmdb_{name}", **(UTILITY if "utility" in name else INDUSTRIAL))


def control(name):
    return {"combustion_control": name}


def boiler(name):
    return {"boiler_type": name}


def check_utility(result, mw, v1, v2, v3, scale, removal):
    capital, fixed, variable = v1 * mw * 1000 * scale, v2 * mw * 1000 * scale, v3 * mw * 4380
    check(result, capital_usd=capital, fixed_om_usd_per_yr=fixed, variable_om_usd_per_yr=variable)
    check(result, annual_cost_usd_per_yr=capital * crf(0.055, 15) + fixed + variable, removal_pct=removal)
    assert result.dollar_year == 2011


@pytest.mark.parametrize("methodology", ON_REQUEST)
def test_they_pass_the_kit(methodology):
    check_methodology(methodology)


@pytest.mark.parametrize(
    ("measure", "v1", "v2", "v3", "removal"),
    [
        ("lnb", 48, 0.3, 0.07, 57),
        ("lnb_ofa", 65, 0.5, 0.09, 72),
        ("lnc1", 26, 0.2, 0, 42),
        ("lnc2", 35, 0.2, 0.03, 47),
        ("lnc3", 41, 0.3, 0.03, 62),
    ],
)
def test_utility_combustion(measure, v1, v2, v3, removal):
    check_utility(run_of("utility_combustion")(**control(measure)), 400, v1, v2, v3, 0.75**0.36, removal)


@pytest.mark.parametrize(
    ("sizes", "scr", "sncr"),
    [
        ((25, 99.99), (349, 1.86), (56, 0.5)),
        ((100, 299.99), (287, 0.81), (30, 0.27)),
        ((300, 499.99), (266, 0.69), (23, 0.2)),
        ((500, 699.99), (255, 0.63), (19, 0.17)),
        ((700, 1300), (244, 0.57), (15, 0.14)),
    ],
)
def test_utility_size_bands_leave_no_gap(sizes, scr, sncr):
    for mw in sizes:
        check_utility(run_of("utility_scr")(capacity_mw=mw), mw, *scr, 1.3, 1, 90)
        for fuel in (COAL, GAS):
            check_utility(run_of("utility_sncr")(capacity_mw=mw, **fuel), mw, *sncr, 1.2, 1, 25)


def test_a_rating_from_heat_input_lands_in_its_band():
    assert 1024.1 * 1000 / 10_241 < 100
    result = run_of("utility_sncr")(capacity_mw=None, heat_input_mmbtu_per_hr=1024.1, heat_rate_btu_per_kwh=10_241)
    check(result, capital_usd=30 * 100_000)


@pytest.mark.parametrize("fuel", [OIL, GAS])
def test_utility_scr_on_oil_and_gas(fuel):
    check_utility(run_of("utility_scr")(**fuel), 400, 80, 1.2, 0.13, 0.5**0.35, 80)


@pytest.mark.parametrize(
    ("name", "changes", "curves", "removal"),
    [
        ("combustion", GAS, [BURNERS], 75),
        ("combustion", OIL, [BURNERS], 60),
        ("combustion", COAL, [BURNERS], 47.5),
        ("combustion", control("fgr"), [RECIRCULATION], 40),
        ("combustion", control("lnb_fgr"), [BURNERS, RECIRCULATION], 61),
        ("scr", COAL, [SCR], 80),
        ("sncr", OIL, [SNCR], 45),
    ],
)
def test_industrial(name, changes, curves, removal):
    run, tons = run_of(f"industrial_{name}"), 0.2 * 150 * 4380 / 2000
    capital = sum(a * 150**b for a, b, *_ in curves)
    share = sum(d * 150**b for _, b, _, d, _, _ in curves)
    fixed = sum(c + e * 700 for _, _, c, _, e, _ in curves) + share
    variable = sum(f * tons for *_, f in curves)
    result = run(exhaust_ft3_per_s=700, **changes)
    check(result, capital_usd=capital, fixed_om_usd_per_yr=fixed, variable_om_usd_per_yr=variable)
    check(result, cost_usd_per_ton=(capital * crf(0.055, 15) + fixed + variable) / (tons * removal / 100))
    assert result.dollar_year == 2008
    doubled = run(exhaust_ft3_per_s=700, capital_multiplier=2, **changes)
    check(doubled, capital_usd=2 * capital, fixed_om_usd_per_yr=fixed + share, variable_om_usd_per_yr=variable)


@pytest.mark.parametrize(
    ("fuel", "f_factor"),
    [
        (GAS, 10_610),
        (OIL, 10_320),
        ({"fuel": "distillate_oil"}, 10_320),
        (COAL, 10_640),
        (BLEND, 0.8 * 10_640 + 0.2 * 11_950),
    ],
)
def test_the_default_stack_flow(fuel, f_factor):
    check(run_of("industrial_scr")(**fuel), exhaust_ft3_per_s=150 * f_factor / 3600 * 20.9 / 17.9 * 810 / 528)


def test_a_season_pays_for_its_own_tons():
    check(run_of("industrial_sncr")(operating_days=73), variable_om_usd_per_yr=425.3 * 65.7 / 5)


@pytest.mark.parametrize(
    ("name", "changes"),
    [(each.removeprefix("cmdb_"), {}) for each in ON_REQUEST] + [("industrial_combustion", control("fgr"))],
)
def test_capital_and_om_are_escalated_alike(name, changes):
    own, later = run_of(name)(**changes), run_of(name)(dollar_year=2022, **changes)
    factor = 816.0 / (585.7 if "utility" in name else 575.4)
    costs = ("capital_usd", "fixed_om_usd_per_yr", "variable_om_usd_per_yr", "cost_usd_per_ton")
    check(later, **{cost: getattr(own, cost) * factor for cost in costs})


@pytest.mark.parametrize("name", ["utility_combustion", "utility_scr", "utility_sncr"])
def test_utility_om_is_no_share_of_capital(name):
    own, doubled = run_of(name)(), run_of(name)(capital_multiplier=2)
    check(doubled, capital_usd=2 * own.capital_usd, fixed_om_usd_per_yr=own.fixed_om_usd_per_yr)
    check(doubled, variable_om_usd_per_yr=own.variable_om_usd_per_yr)


@pytest.mark.parametrize("methodology", ON_REQUEST)
def test_another_target_changes_only_the_tons_and_says_so(methodology):
    run = run_of(methodology.removeprefix("cmdb_"))
    own = run()
    removal = value(own, "removal_pct")
    check(run(removal_pct=removal / 2), cost_usd_per_ton=2 * own.cost_usd_per_ton, capital_usd=own.capital_usd)
    same_outlet = {"nox_out_lb_per_mmbtu": value(own, "nox_out_lb_per_mmbtu")}
    check_finding(run, "cost_ignores_target", "note", {}, {"removal_pct": removal + 0.01})
    check_finding(run, "cost_ignores_target", "note", same_outlet, {"nox_out_lb_per_mmbtu": 0.19})
    assert severities(own, "screening_curve") == {"note"}


def test_on_the_common_basis_a_moved_target_is_noted():
    compared = noxcost.compare(INDUSTRIAL | {"heat_input_mmbtu_per_hr": 99}, methodologies=ON_REQUEST)
    found = {
        each.model.technology: (value(each, "removal_pct"), value(each, "life_years"), *noted)
        for each in compared.results
        for noted in [severities(each, "cost_ignores_target")]
    }
    assert found == {"combustion": (75, 15), "sncr": (25, 20, "note"), "scr": (90, 30, "note")}
    for result in compared.results:
        assert noxcost.estimate(result.methodology, result.unit, compared.basis).summary == result.summary


def test_they_run_only_on_request():
    compared = noxcost.compare(UNIT)
    assert {each.methodology for each in (*compared.results, *compared.not_applicable)} == set(BUILT_IN)


def test_each_is_a_plugin_that_can_be_disabled():
    listed = cli_json("--disable-plugin", "cmdb_utility_scr", "plugin", "list")["plugins"]
    statuses = {each["name"]: each["status"] for each in listed if each["name"] in ON_REQUEST}
    assert statuses == dict.fromkeys(ON_REQUEST, "ok") | {"cmdb_utility_scr": "disabled"}
    assert "is disabled" in cli("--disable-plugin", "cmdb_utility_scr", "show", "cmdb_utility_scr").stderr


@pytest.mark.parametrize(("firing", "measure"), [("tangential", "lnc2"), ("wall", "lnb"), (None, "lnb")])
def test_the_default_measure_follows_the_firing(firing, measure):
    assert value(run_of("utility_combustion")(**boiler(firing)), "combustion_control") == measure
    assert value(run_of("industrial_combustion")(**boiler(firing)), "combustion_control") == "lnb"


@pytest.mark.parametrize(
    ("name", "words", "accepted", "refused"),
    [
        ("utility_scr", "utility boilers only", {}, {"service": "industrial"}),
        ("industrial_scr", "industrial boilers only", {}, {"service": None}),
        ("utility_sncr", "25 MW and up", {"capacity_mw": 25}, {"capacity_mw": 24.99}),
        ("utility_combustion", "stoker", boiler("cyclone"), boiler("stoker")),
        ("industrial_combustion", "fluidized bed", boiler("wall"), boiler("fluidized_bed")),
        ("industrial_combustion", "cyclone", boiler("cell"), boiler("cyclone")),
        ("utility_combustion", "coal only", GAS | control("lnc2"), GAS | control("lnc3")),
        ("industrial_combustion", "oil and gas only", OIL | control("fgr"), COAL | control("fgr")),
        ("industrial_combustion", "oil and gas only", COAL, COAL | control("lnb_fgr")),
    ],
)
def test_refusals(name, words, accepted, refused):
    check_refusal(run_of(name), words, accepted, refused)


def outlet(rate):
    return {"nox_out_lb_per_mmbtu": rate}


def heat_a_year(mmbtu):
    return {"capacity_factor_pct": None, "annual_heat_input_mmbtu": mmbtu}


def flow(ft3_per_s):
    return {"exhaust_ft3_per_s": ft3_per_s}


@pytest.mark.parametrize(
    ("name", "code", "severity", "quiet", "flagged"),
    [
        ("utility_combustion", "outlet_below_coal_floor", "warning", outlet(0.124), outlet(0.1239)),
        ("utility_combustion", "outlet_below_coal_floor", "warning", GAS | outlet(0.1), outlet(0.1)),
        ("industrial_combustion", "outlet_below_oil_or_gas_floor", "warning", outlet(0.01), outlet(0.00999)),
        ("utility_combustion", "outlet_below_oil_or_gas_floor", "warning", outlet(0.005), GAS | outlet(0.005)),
        ("utility_combustion", "removal_above_reported", "warning", {"removal_pct": 75}, {"removal_pct": 75.1}),
        ("utility_sncr", "removal_above_reported", "warning", {"removal_pct": 50}, {"removal_pct": 50.1}),
        ("industrial_sncr", "removal_above_reported", "warning", {}, {"removal_pct": 50.1}),
        ("utility_scr", "outlet_below_usual", "note", outlet(0.05), outlet(0.0499)),
        ("utility_scr", "outlet_below_usual", "note", GAS | outlet(0.02), outlet(0.02)),
        ("utility_combustion", "part_year", "note", {}, {"operating_days": 364}),
        ("utility_combustion", "measure_for_other_firing", "warning", boiler("cell"), boiler("cyclone")),
        (
            "utility_combustion",
            "measure_for_other_firing",
            "warning",
            control("lnc1"),
            control("lnc1") | boiler("wall"),
        ),
        (
            "utility_combustion",
            "measure_for_other_firing",
            "warning",
            boiler("tangential"),
            boiler("tangential") | control("lnb_ofa"),
        ),
        ("industrial_scr", "few_tons", "warning", heat_a_year(250_000), heat_a_year(249_999)),
        ("industrial_combustion", "few_tons", "warning", {"operating_days": 30}, {"capacity_factor_pct": 10}),
        # The estimate is 791.9 ft3/s.
        ("industrial_sncr", "exhaust_far_from_estimate", "warning", flow(1583), flow(1585)),
        ("industrial_sncr", "exhaust_far_from_estimate", "warning", flow(397), flow(395)),
        ("industrial_combustion", "exhaust_far_from_estimate", "warning", flow(50), flow(50) | control("fgr")),
        ("industrial_combustion", "burners_alone_remove_more", "note", OIL, GAS),
        ("industrial_combustion", "burners_alone_remove_more", "note", control("fgr"), control("lnb_fgr")),
        ("industrial_sncr", "unconfirmed", "note", COAL | flow(800), COAL),
    ],
)
def test_findings(name, code, severity, quiet, flagged):
    check_finding(run_of(name), code, severity, quiet, flagged)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("utility_combustion", "from_uncontrolled"),
        ("industrial_combustion", "from_uncontrolled"),
        ("industrial_scr", "far_below_cost_manual"),
    ],
)
def test_what_every_result_says(name, code):
    assert severities(run_of(name)(), code) == {"note"}


@pytest.mark.parametrize(
    ("name", "changes", "constant"),
    [
        ("combustion", {}, BURNERS[2]),
        ("combustion", control("fgr"), RECIRCULATION[2]),
        ("combustion", control("lnb_fgr"), BURNERS[2] + RECIRCULATION[2]),
        ("scr", {}, SCR[2]),
        ("sncr", {"quoted_capital_usd": 100_000}, SNCR[2]),
    ],
)
def test_om_above_capital_names_the_constant_charge(name, changes, constant):
    result = run_of(f"industrial_{name}")(heat_input_mmbtu_per_hr=50, dollar_year=2023, **changes)
    [finding] = [finding for finding in result.findings if finding.code == "om_exceeds_capital"]
    assert finding.severity == "warning"
    assert f"${constant * 797.9 / 575.4:,.0f} is CoST's own constant yearly charge" in finding.message
    assert not [finding for finding in result.findings if finding.code.endswith("_not_counted")]


def test_burners_cost_more_to_run_than_to_buy_up_to_200_mmbtu_per_hr():
    run = run_of("industrial_combustion")
    result = run(heat_input_mmbtu_per_hr=99, dollar_year=2023)
    check(result, within=0.5, capital_usd=150_091, fixed_om_usd_per_yr=234_152)
    check(result, within=0.01, constant_om_pct=164_527.9 * 797.9 / 575.4 / 234_152 * 100)
    # a x Q^b = c + d x Q^b at Q = (164,527.9 / 5,241.87)^(1 / 0.65) = 200.8
    quiet, flagged = {"heat_input_mmbtu_per_hr": 201}, {"heat_input_mmbtu_per_hr": 200}
    check_finding(run, "om_exceeds_capital", "warning", quiet, flagged)
