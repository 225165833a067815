"""The quantities from which a filing tabulates impacts, against the documents' figures and the cost lines."""

import pytest

import noxcost
from methods.checks import check, runner, value

UNITS = {
    "power_kw": "kW",
    "added_fuel_mmbtu_per_yr": "MMBtu/yr",
    "reagent_tons_per_yr": "ton/yr",
    "ammonia_slip_ppm": "ppm",
    "catalyst_ft3_per_yr": "ft3/yr",
}
POWER, FUEL, REAGENT, SLIP, CATALYST = UNITS

PUBLISHED_RUN = {
    "fuel": "subbituminous",
    "capacity_mw": 811.9,
    "heat_rate_btu_per_kwh": 9677.7,
    "nox_lb_per_mmbtu": 0.184,
    "sulfur_pct": 0.241,
    "annual_generation_mwh": 4_224_041,
}
RUN_HOURS = 4_224_041 / 811.9
COAL = {"fuel": "bituminous", "nox_lb_per_mmbtu": 0.22, "so2_lb_per_mmbtu": 2, "capacity_factor_pct": 50}
GAS = {"fuel": "natural_gas", "nox_lb_per_mmbtu": 0.1, "capacity_factor_pct": 50}

ccm_sncr = runner("ccm_sncr", **PUBLISHED_RUN, removal_pct=15, nsr=1.22)
ccm_scr = runner("ccm_scr", **PUBLISHED_RUN, nox_out_lb_per_mmbtu=0.05)
ipm_2010 = runner("ipm_sncr_2010", **COAL, capacity_mw=300, heat_rate_btu_per_kwh=10_000, removal_pct=25)
ipm_2017 = runner("ipm_sncr_2017", **COAL, capacity_mw=500, heat_rate_btu_per_kwh=9800, removal_pct=25)
epri_sncr = runner("epri_sncr_trim", **GAS, capacity_mw=338, heat_rate_btu_per_kwh=11_000)
epri_scr = runner("epri_gasoil_scr", **GAS, capacity_mw=300, heat_rate_btu_per_kwh=10_000, removal_pct=90)

GIVES = {
    "ccm_sncr": (ccm_sncr, "urea", {POWER, FUEL, REAGENT}),
    "ccm_scr": (ccm_scr, "ammonia", {POWER, REAGENT, SLIP, CATALYST}),
    "ipm_sncr_2010": (ipm_2010, "urea", {POWER, REAGENT}),
    "ipm_sncr_2017": (ipm_2017, "urea", {POWER, FUEL, REAGENT}),
    "epri_sncr_trim": (epri_sncr, "urea", {REAGENT, SLIP}),
    "epri_gasoil_scr": (epri_scr, "ammonia", {POWER, REAGENT, SLIP, CATALYST}),
}


@pytest.mark.parametrize("methodology", GIVES)
def test_each_method_gives_the_impacts_that_its_document_does(methodology):
    run, reagent, names = GIVES[methodology]
    result = run()
    shown = {**result.inputs, **result.values}
    assert {name: shown[name].unit for name in UNITS if name in shown} == {name: UNITS[name] for name in names}
    assert [shown[name].value for name in ("reagent", "reagent_used") if name in shown] == [reagent]
    assert "not_computed" not in {finding.code for finding in result.findings}


def test_the_screening_curves_give_none():
    for model in noxcost.methodologies().values():
        if model.id.startswith("cmdb_"):
            assert not UNITS.keys() & model.quantities.keys()


def test_cost_manual_sncr_against_its_run():
    check(ccm_sncr(), within=0.5 * RUN_HOURS / 2000, reagent_tons_per_yr=1151 * RUN_HOURS / 2000)
    check(ccm_sncr(), within=0.5 / 1.89, added_fuel_mmbtu_per_yr=10_188 / 1.89)


def test_cost_manual_scr_against_its_run():
    check(ccm_scr(), within=0.05, reagent_tons_per_yr=2738.89 * 1.05 * 17.03 / 46.01)
    check(ccm_scr(), within=0.01, catalyst_ft3_per_yr=21_670.53 / 3 / 3)


def test_cost_manual_scr_replaces_a_layer_of_every_reactor():
    result = ccm_scr(reactors=2, catalyst_volume_ft3=6000, catalyst_layers=4, operating_days=200)
    check(result, catalyst_ft3_per_yr=2 * 1500 / 5)  # 24,000 hours are five seasons of 200 days


def test_cost_manual_scr_catalyst_by_method_2():
    result = ccm_scr(catalyst_method=2, nox_out_lb_per_mmbtu=None, removal_pct=80)
    check(result, catalyst_ft3_per_yr=811.9 * 0.4 * 1.05**2.9 * 35.3)


def test_ipm_against_its_worksheets():
    check(ipm_2010(), power_kw=150)
    check(ipm_2010(), within=0.5 * 2.19, reagent_tons_per_yr=717 * 2.19)
    check(ipm_2017(), power_kw=250)
    check(ipm_2017(), within=0.5 * 2.19, reagent_tons_per_yr=1172 * 2.19)
    check(ipm_2017(), within=3, added_fuel_mmbtu_per_yr=22_263 * 1175 / 1e6 * 4380)


def test_power_and_fuel_are_used_even_where_they_are_not_costed():
    result = ipm_2017(include_auxiliary_power=False, include_heat_rate_penalty=False, auxiliary_power_pct=0.1)
    check(result, power_kw=500, added_fuel_mmbtu_per_yr=269.5 / 0.15 / 46 * 30 * 19 * 1175 / 1e6 * 4380)


def test_epri_sncr_against_its_example():
    check(epri_sncr(ammonia_slip_ppm=5), within=0.5 * 2.19, reagent_tons_per_yr=190 * 2.19)


def test_epri_scr_by_hand():
    result = epri_scr(reactor_depth_ft=20, catalyst_depth_ft=2)  # two reactors of 20 by 40 ft
    check(result, reagent_tons_per_yr=300 * 0.945 * 17 / 46 * 2.19, catalyst_ft3_per_yr=3200 * 4380 / 24_000)


UREA = {"urea_usd_per_ton": 400}  # as 50 % solution
AMMONIA = {"ammonia_usd_per_dry_ton": 500}
CATALYST_PRICE = {"catalyst_usd_per_ft3": 300}
INDUSTRIAL = {
    "service": "industrial",
    "capacity_mw": None,
    "annual_generation_mwh": None,
    "heat_input_mmbtu_per_hr": 900,
}


@pytest.mark.parametrize("days", [365, 153])
@pytest.mark.parametrize(
    ("methodology", "case", "name", "category", "price"),
    [
        ("ccm_sncr", UREA, REAGENT, "reagent", 800),
        ("ccm_sncr", AMMONIA | {"reagent": "ammonia"}, REAGENT, "reagent", 500),
        ("ccm_sncr", {"fuel_usd_per_mmbtu": 3}, FUEL, "fuel", 3),
        ("ccm_scr", AMMONIA | {"reactors": 2}, REAGENT, "reagent", 500),
        ("ccm_scr", UREA | {"reagent": "urea"}, REAGENT, "reagent", 800),
        ("ccm_scr", CATALYST_PRICE | {"reactors": 2, "interest_rate_pct": 0}, CATALYST, "catalyst", 300),
        ("ccm_scr", CATALYST_PRICE | {"catalyst_method": 2}, CATALYST, "catalyst", 300),
        ("ccm_scr", CATALYST_PRICE | {"catalyst_method": 2} | INDUSTRIAL, CATALYST, "catalyst", 300),
        ("ipm_sncr_2010", UREA, REAGENT, "reagent", 800),
        ("ipm_sncr_2017", UREA, REAGENT, "reagent", 800),
        ("ipm_sncr_2017", {"fuel_usd_per_mmbtu": 3}, FUEL, "fuel", 3),
        ("epri_sncr_trim", UREA, REAGENT, "reagent", 800),
        ("epri_gasoil_scr", AMMONIA, REAGENT, "reagent", 500),
        ("epri_gasoil_scr", CATALYST_PRICE | {"dollar_year": 2019}, CATALYST, "catalyst", 300),
    ],
)
def test_an_amount_times_its_price_is_the_cost_line(methodology, case, name, category, price, days):
    result = GIVES[methodology][0](**case, operating_days=days)
    line = value(result, f"total_{category}_usd_per_yr")
    assert value(result, name) * price == pytest.approx(line, rel=4e-4)  # the future worth factor has 4 decimals


@pytest.mark.parametrize("methodology", ["ccm_sncr", "ccm_scr", "ipm_sncr_2017", "epri_gasoil_scr"])
def test_power_times_hours_and_price_is_the_electricity_line(methodology):
    case = {"annual_generation_mwh": None, "capacity_factor_pct": 50, "operating_days": 146}
    result = GIVES[methodology][0](**case, electricity_usd_per_kwh=0.05)
    check(result, total_electricity_usd_per_yr=value(result, POWER) * 1752 * 0.05)
