"""Sargent & Lundy, SNCR Cost Development Methodology, January 2017; and the rules that all methodologies share."""

import pytest

import noxcost
from methods.checks import (
    BLEND,
    HIGH_SULFUR_BLEND,
    MILE_HIGH,
    check,
    check_finding,
    check_refusal,
    crf,
    ipm_project_cost,
    runner,
    thousands,
)

run = runner(
    "ipm_sncr_2017",
    fuel="bituminous",
    boiler_type="tangential",
    capacity_mw=500,
    heat_rate_btu_per_kwh=9800,
    nox_lb_per_mmbtu=0.22,
    so2_lb_per_mmbtu=2,
    capacity_factor_pct=60,
)
UREA = 269.5 / 0.15 / 46 * 30
VOMR, VOMM, VOMP, VOMB = UREA * 350 / 500_000, UREA * 19 * 0.12 / 500_000, 0.03, 0.001175 * UREA * 19 * 2 / 500
FOM = 7_836_000 * 0.012 * (1 + 0.03 * 0.4)


@pytest.mark.parametrize(
    ("boiler", "bms", "bmb", "tpc", "fom", "vom"),
    [
        ("tangential", 2_967_000, 4_869_000, 10_697_000, 0.19, 0.96),
        ("fluidized_bed", 2_225_000, 3_652_000, 8_023_000, 0.14, 0.59),
    ],
)
def test_tables_1_and_2(boiler, bms, bmb, tpc, fom, vom):
    result = run(boiler_type=boiler)
    check(result, sncr_equipment_usd=bms, balance_of_plant_usd=bmb, capital_usd=tpc)
    check(result, within=0.005, fixed_om_usd_per_kw_yr=fom, variable_om_usd_per_mwh=vom)


@pytest.mark.parametrize(
    ("case", "factor", "boiler", "air_heater"),
    [
        ({"so2_lb_per_mmbtu": 2.99}, 1, 1, 0),
        ({"so2_lb_per_mmbtu": 3}, 1, 1, 1),
        ({"so2_lb_per_mmbtu": None, "sulfur_pct": 1.8, "hhv_btu_per_lb": 12_000}, 1, 1, 1),  # exactly 3
        ({"so2_lb_per_mmbtu": None, "sulfur_pct": 1.65, "hhv_btu_per_lb": 11_000}, 1, 1, 1),
        ({"so2_lb_per_mmbtu": 4, "fuel": "coal"}, 1, 1, 1),
        ({"so2_lb_per_mmbtu": 4, "fuel": "subbituminous"}, 1.05, 1, 0),
        ({"so2_lb_per_mmbtu": 4, "fuel": "lignite"}, 1.07, 1, 0),
        ({"so2_lb_per_mmbtu": 4, "boiler_type": "fluidized_bed"}, 1, 0.75, 1),
        ({"so2_lb_per_mmbtu": 4, "elevation_ft": 5280}, MILE_HIGH, 1, 1),
        ({"elevation_ft": 500}, 1, 1, 0),
        (BLEND, 1.029, 1, 0),
    ],
)
def test_table_1_base_modules_at_a_hard_retrofit(case, factor, boiler, air_heater):
    bms = thousands(boiler * 1.3 * factor * 220_000 * 490**0.42)
    bma = thousands(air_heater * 69_000 * 1.3 * 490**0.78)
    bmb = thousands(boiler * 320_000 * 500**0.33 * 269.5**0.12)
    check(
        run(retrofit_factor=1.3, **case),
        sncr_equipment_usd=bms,
        air_heater_usd=bma,
        balance_of_plant_usd=bmb,
        capital_usd=ipm_project_cost(bms + bma + bmb),
        fixed_om_usd_per_yr=(bms + bma + bmb) * 0.012 / 1.3 * (1 + 0.03 * 0.4),
    )


def test_table_1_air_heater_follows_the_coal_factor():
    check(run(**HIGH_SULFUR_BLEND), air_heater_usd=thousands(69_000 * (500 * 1.029 * 0.98) ** 0.78))


def test_table_1_rates_by_the_kw():
    check(
        run(),
        base_modules_usd_per_kw=7_836_000 / 500_000,
        construction_subtotal_usd_per_kw=10_188_000 / 500_000,
        cost_before_financing_usd_per_kw=10_697_000 / 500_000,
        fixed_om_usd_per_kw_yr=FOM / 500_000,
        labor_usd_per_hr=60,
    )


def test_mile_high_example():
    check(run(elevation_ft=5280), within=0.05, elevation_factor=1.2)


@pytest.mark.parametrize(
    ("nox", "boiler", "utilization"), [(0.3, "wall", 0.15), (0.301, "wall", 0.25), (0.2, "fluidized_bed", 0.25)]
)
def test_table_1_utilization_factor(nox, boiler, utilization):
    urea = nox * 4900 * 0.25 / utilization / 46 * 30
    check(
        run(nox_lb_per_mmbtu=nox, boiler_type=boiler),
        urea_lb_per_hr=urea,
        heat_rate_penalty_pct=1175 * urea * 19 / 4.9e9 * 100,
    )


@pytest.mark.parametrize(
    ("case", "vom"),
    [
        ({}, VOMR + VOMM + VOMP + VOMB),
        ({"include_auxiliary_power": False}, VOMR + VOMM + VOMB),
        ({"include_heat_rate_penalty": False}, VOMR + VOMM + VOMP),
        ({"include_auxiliary_power": False, "include_heat_rate_penalty": False}, VOMR + VOMM),
        ({"auxiliary_power_pct": 0.1, "electricity_usd_per_kwh": 0.09}, VOMR + VOMM + 0.09 + VOMB),
        (
            {"urea_usd_per_ton": 700, "water_usd_per_kgal": 4, "fuel_usd_per_mmbtu": 3},
            2 * VOMR + 4 * VOMM + VOMP + 1.5 * VOMB,
        ),
        ({"urea_usd_per_gal": 2}, VOMR / 350 * 2 * 2000 * 7.4805 / 71 + VOMM + VOMP + VOMB),
    ],
)
def test_table_1_variable_om(case, vom):
    check(run(**case), variable_om_usd_per_mwh=vom, variable_om_usd_per_yr=vom * 500 * 0.6 * 8760)


@pytest.mark.parametrize(
    ("case", "hours"),
    [
        ({}, 0.6 * 8760),
        ({"operating_days": 153}, 0.6 * 24 * 153),
        ({"capacity_factor_pct": None}, 0.85 * 8760),
        ({"capacity_factor_pct": None, "annual_generation_mwh": 2e6}, 4000),
        ({"capacity_factor_pct": None, "annual_heat_input_mmbtu": 14.7e6}, 3000),
    ],
)
def test_annual_cost(case, hours):
    annual = FOM + (VOMR + VOMM + VOMP + VOMB) * 500 * hours + crf(0.055, 20) * 10_697_000
    check(run(**case), annual_cost_usd_per_yr=annual, cost_usd_per_ton=annual / (269.5 * hours / 2000))


@pytest.mark.parametrize(
    ("case", "factor"),
    [
        ({"dollar_year": 2022}, 816.0 / 541.7),
        ({"dollar_year": 2022, "cost_index": "gdp_deflator"}, 118.023 / 98.241),
        ({"dollar_year": 2021, "cost_index_value": 708}, 708 / 541.7),
        ({"dollar_year": 2025, "cost_index": "gdp_deflator", "cost_index_value": 130}, 130 / 98.241),
    ],
)
def test_escalation(case, factor):
    check(run(**case), capital_usd=10_697_000 * factor, fixed_om_usd_per_yr=FOM * factor, reagent_usd_per_mwh=VOMR)


def test_turnkey_contract():
    check(run(epc_premium_pct=10), capital_usd=10_697_000 * 1.1, fixed_om_usd_per_yr=FOM)


@pytest.mark.parametrize(
    ("code", "severity", "quiet", "flagged"),
    [
        ("removal_high_for_large_unit", "warning", {"capacity_mw": 500}, {"capacity_mw": 501}),
        (
            "removal_high_for_large_unit",
            "warning",
            {"capacity_mw": 600, "removal_pct": 20},
            {"capacity_mw": 600, "removal_pct": 20.1},
        ),
        (
            "removal_high_for_large_unit",
            "warning",
            {"capacity_mw": 600, "nox_out_lb_per_mmbtu": 0.176},
            {"capacity_mw": 600, "nox_out_lb_per_mmbtu": 0.175},
        ),
        (
            "removal_high_for_large_unit",
            "warning",
            {"capacity_mw": 600, "boiler_type": "fluidized_bed"},
            {"capacity_mw": 600},
        ),
        ("epc_premium_unusual", "warning", {"epc_premium_pct": 0}, {"epc_premium_pct": 1}),
        ("removal_above_reported", "warning", {"removal_pct": 50}, {"removal_pct": 50.1}),
        ("outlet_below_floor", "warning", {"nox_out_lb_per_mmbtu": 0.08}, {"nox_out_lb_per_mmbtu": 0.079}),
        ("outlet_below_floor", "warning", {"nox_lb_per_mmbtu": 0.1, "removal_pct": 20}, {"nox_lb_per_mmbtu": 0.1}),
        ("epc_premium_unusual", "warning", {"epc_premium_pct": 10}, {"epc_premium_pct": 9.9}),
        ("epc_premium_unusual", "warning", {"epc_premium_pct": 15}, {"epc_premium_pct": 15.1}),
        ("capacity_factor_assumed", "warning", {"capacity_factor_pct": 85}, {"capacity_factor_pct": None}),
        (
            "barely_runs",
            "warning",
            {"capacity_factor_pct": 1.01},
            {"capacity_factor_pct": 1},
        ),
        (
            "index_value_implausible",
            "warning",
            {"dollar_year": 2024, "cost_index_value": 800},
            {"dollar_year": 2024, "cost_index_value": 125},
        ),
        ("coal_rank_unknown", "note", {}, {"fuel": "coal"}),
    ],
)
def test_findings(code, severity, quiet, flagged):
    check_finding(run, code, severity, quiet, flagged)


@pytest.mark.parametrize(
    ("words", "refused"),
    [("50 MW", {"capacity_mw": 49.9}), ("coal only", {"fuel": "natural_gas"}), ("utility", {"service": "industrial"})],
)
def test_scope(words, refused):
    check_refusal(run, words, {"capacity_mw": 50}, refused)


@pytest.mark.parametrize(
    ("key", "accepted", "refused", "rest"),
    [
        ("nox_out_lb_per_mmbtu", 0.21, 0.22, {}),
        ("annual_generation_mwh", 500 * 8760, 500 * 8800, {"capacity_factor_pct": None}),
        ("annual_heat_input_mmbtu", 4900 * 8760, 4900 * 8800, {"capacity_factor_pct": None}),
        ("lignite_pct", 20, 21, BLEND),
        ("dollar_year", 2023, 2024, {"cost_index": "cepci"}),
        ("dollar_year", 1995, 1994, {}),
        ("dollar_year", 2025, 2026, {"cost_index": "gdp_deflator"}),
        ("dollar_year", 2024, None, {"cost_index_value": 800}),
        ("heat_input_mmbtu_per_hr", 4920, 4930, {}),
    ],
)
def test_impossible_input(key, accepted, refused, rest):
    check_refusal(run, key, rest | {key: accepted}, rest | {key: refused}, noxcost.InputError)
