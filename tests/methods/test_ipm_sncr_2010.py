"""Sargent & Lundy, SNCR Cost Development Methodology, August 2010."""

import pytest

from methods.checks import (
    BLEND,
    HIGH_SULFUR_BLEND,
    check,
    check_finding,
    check_refusal,
    crf,
    ipm_project_cost,
    runner,
    severities,
    thousands,
)

run = runner(
    "ipm_sncr_2010",
    fuel="bituminous",
    boiler_type="tangential",
    capacity_mw=300,
    heat_rate_btu_per_kwh=10_000,
    nox_lb_per_mmbtu=0.22,
    so2_lb_per_mmbtu=2,
    capacity_factor_pct=85,
)
CFB = {"boiler_type": "fluidized_bed", "nox_lb_per_mmbtu": 0.15, "so2_lb_per_mmbtu": 0.2}
UREA = 165 / 0.15 / 46 * 30
VOM = UREA * 310 / 300 / 1000 + UREA * 9 * 0.12 / 1000 / 300
FOM = 0.5 * 2080 * 60 + 0.012 * 5_363_000


@pytest.mark.parametrize(
    ("case", "bms", "bmb", "tpc", "vom"),
    [({}, 2_090_000, 3_273_000, 7_320_000, 0.74), (CFB, 1_568_000, 2_344_000, 5_339_000, 0.30)],
)
def test_tables_1_to_4(case, bms, bmb, tpc, vom):
    result = run(**case)
    check(result, sncr_equipment_usd=bms, balance_of_plant_usd=bmb, capital_usd=tpc)
    check(result, within=0.005, variable_om_usd_per_mwh=vom)


@pytest.mark.parametrize(
    ("case", "coal", "boiler", "air_heater"),
    [
        ({"so2_lb_per_mmbtu": 2.99}, 1, 1, 0),
        ({"so2_lb_per_mmbtu": 3}, 1, 1, 1),
        ({"so2_lb_per_mmbtu": None}, 1, 1, 1),  # 1.84 % sulfur at 11,841 Btu/lb is 3.11 lb/MMBtu
        ({"so2_lb_per_mmbtu": None, "sulfur_pct": 1.7}, 1, 1, 0),
        ({"so2_lb_per_mmbtu": 4, "fuel": "coal"}, 1, 1, 1),
        ({"so2_lb_per_mmbtu": 4, "fuel": "subbituminous"}, 1.05, 1, 0),
        ({"so2_lb_per_mmbtu": 4, "fuel": "lignite"}, 1.07, 1, 0),
        ({"so2_lb_per_mmbtu": 4, "boiler_type": "fluidized_bed"}, 1, 0.75, 1),
        (BLEND, 1.029, 1, 0),
        (HIGH_SULFUR_BLEND, 1.029, 1, 1),
    ],
)
def test_table_1_base_modules_at_a_hard_retrofit(case, coal, boiler, air_heater):
    bms = thousands(boiler * 1.3 * coal / 1.05 * 200_000 * 330**0.42)
    bma = thousands(air_heater * 65_000 * 1.3 * 330**0.78)
    bmb = thousands(boiler * 270_000 * 300**0.33 * (0.22 * 3300 * 0.25) ** 0.12)
    check(
        run(retrofit_factor=1.3, heat_rate_btu_per_kwh=11_000, **case),
        sncr_equipment_usd=bms,
        air_heater_usd=bma,
        balance_of_plant_usd=bmb,
        capital_usd=ipm_project_cost(bms + bma + bmb),
        fixed_om_usd_per_yr=0.5 * 2080 * 60 + 0.012 * (bms + bma + bmb),
    )


@pytest.mark.parametrize(
    ("nox", "boiler", "utilization"), [(0.3, "wall", 0.15), (0.301, "wall", 0.25), (0.2, "fluidized_bed", 0.25)]
)
def test_table_2_utilization_factor(nox, boiler, utilization):
    check(run(nox_lb_per_mmbtu=nox, boiler_type=boiler), urea_lb_per_hr=nox * 3000 * 0.25 / utilization / 46 * 30)


@pytest.mark.parametrize(
    ("case", "recovery", "days"),
    [
        ({}, crf(0.055, 20), 365),
        ({"interest_rate_pct": 0}, 1 / 20, 365),
        ({"interest_rate_pct": 8, "life_years": 10}, crf(0.08, 10), 365),
        ({"capital_recovery_pct": 13}, 0.13, 365),
        ({"operating_days": 153}, crf(0.055, 20), 153),
    ],
)
def test_annual_cost(case, recovery, days):
    hours = 0.85 * 24 * days
    annual = FOM + VOM * 300 * hours + recovery * 7_320_000
    check(run(**case), annual_cost_usd_per_yr=annual, cost_usd_per_ton=annual / (165 * hours / 2000))


@pytest.mark.parametrize(
    ("case", "factor"),
    [
        ({"dollar_year": 2019}, 607.5 / 521.9),
        ({"dollar_year": 2000}, 394.1 / 521.9),
        ({"dollar_year": 2025, "cost_index": "gdp_deflator"}, 128.986 / 88.556),
        ({"dollar_year": 2025, "cost_index_value": 810}, 810 / 521.9),
    ],
)
def test_escalation_moves_capital_and_maintenance_but_no_price(case, factor):
    check(
        run(**case),
        capital_usd=7_320_000 * factor,
        fixed_om_usd_per_yr=62_400 + 0.012 * 5_363_000 * factor,
        variable_om_usd_per_yr=VOM * 300 * 0.85 * 8760,
    )


def test_table_2_given_prices():
    check(
        run(urea_usd_per_ton=400, water_usd_per_kgal=5, labor_usd_per_hr=90),
        reagent_usd_per_mwh=UREA * 400 / 300_000,
        water_usd_per_mwh=UREA * 9 * 0.12 / 1000 * 5 / 300,
        operators_usd_per_kw_yr=0.5 * 2080 * 90 / 300_000,
    )


def test_rates_by_the_kw_and_mwh():
    check(
        run(),
        base_modules_usd_per_kw=5_363_000 / 300_000,
        construction_subtotal_usd_per_kw=6_971_000 / 300_000,
        variable_om_usd_per_mwh=VOM,
        auxiliary_power_pct=0.05,
    )


def test_turnkey_contract():
    check(run(epc_premium_pct=15), capital_usd=7_320_000 * 1.15, fixed_om_usd_per_yr=FOM)


def test_elevation_is_ignored_with_a_note():
    result = run(elevation_ft=5280)
    check(result, capital_usd=7_320_000)
    assert [finding.severity for finding in result.findings if "elevation_ft" in finding.message] == ["note"]
    assert not severities(result, "unconfirmed")


@pytest.mark.parametrize(
    ("code", "key", "quiet", "flagged"),
    [
        ("too_small", "capacity_mw", 50, 49.9),
        ("removal_above_reported", "removal_pct", 50, 50.1),
        ("epc_premium_unusual", "epc_premium_pct", 0, 1),
        ("epc_premium_unusual", "epc_premium_pct", 10, 9.9),
        ("epc_premium_unusual", "epc_premium_pct", 15, 15.1),
    ],
)
def test_warnings(code, key, quiet, flagged):
    check_finding(run, code, "warning", {key: quiet}, {key: flagged})


@pytest.mark.parametrize(
    ("words", "refused"),
    [
        ("coal only", {"fuel": "natural_gas"}),
        ("coal only", {"fuel": "residual_oil"}),
        ("utility", {"service": "industrial"}),
    ],
)
def test_scope(words, refused):
    check_refusal(run, words, {}, refused)
