"""EPRI 1004123 (2002), chapter 3: SNCR Trim."""

from math import exp, log, sqrt

import pytest

import noxcost
from methods.checks import check, check_finding, check_refusal, crf, runner

run = runner(
    "epri_sncr_trim",
    fuel="natural_gas",
    capacity_mw=338,
    heat_rate_btu_per_kwh=11_000,
    nox_lb_per_mmbtu=0.1,
    boiler_width_ft=54,
    capacity_factor_pct=100 * 1825 / 8760,
)
SOLUTION = 371.8 * 0.022 * 0.5 * 60 / 0.5  # lb/hr at an NSR of 1


def capital(days=7, width=54, flue_gas=10_610 * 1.1, compressors=1):
    equipment = (
        SOLUTION * days * 2.807 * 2.14
        + 68_400
        + width * 0.22 * 12_500
        + 150_000
        + compressors * (92.5 + 1.55e-5 * flue_gas * 3718 / 60) * 1000
    )
    return 200_000 + equipment * 1.75 * 1.35


@pytest.mark.parametrize(("slip", "nsr", "removal", "per_ton"), [(5, 0.77, 26, 2317), (10, 1.12, 36, 1866)])
def test_table_3_2(slip, nsr, removal, per_ton):
    result = run(ammonia_slip_ppm=slip)
    check(result, within=0.005, nsr=nsr)
    check(result, within=0.5, removal_pct=removal, cost_usd_per_ton=per_ton)


def test_table_3_3_with_storage_from_the_formula():
    check(run(ammonia_slip_ppm=10), within=0.5, reagent_storage_usd=91_436, capital_usd=1_366_238)


@pytest.mark.parametrize(
    ("case", "nsr"),
    [
        ({"ammonia_slip_ppm": 4}, -0.056 + 0.3707 * 2),
        ({"nsr": 0.9}, 0.9),
        ({}, -log(34.6 / 72.428)),
        ({"removal_pct": 30}, -log(29.6 / 72.428)),
        ({"nox_out_lb_per_mmbtu": 0.08}, -log(39.6 / 72.428)),
    ],
)
def test_slip_nsr_and_target_each_set_the_others(case, nsr):
    removal = 69.6 - 72.428 * exp(-nsr) - 10
    check(
        run(**case),
        nsr=nsr,
        removal_pct=removal,
        ammonia_slip_ppm=((nsr + 0.056) / 0.3707) ** 2,
        solution_lb_per_hr=SOLUTION * nsr,
        nox_removed_tons_per_yr=371.8 * removal / 100 * 1825 / 2000,
    )


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ({}, capital()),
        ({"storage_days": 14}, capital(days=14)),
        ({"fuel": "distillate_oil"}, capital(flue_gas=10_320 * 1.1)),
        ({"fuel": "residual_oil", "excess_air_factor": 1.2}, capital(flue_gas=10_320 * 1.2)),
        ({"include_compressors": False}, capital(compressors=0)),
        ({"retrofit_factor": 1.4, "elevation_ft": 5280}, capital()),
        ({"dollar_year": 2016}, capital() * 541.7 / 395.6),
        ({"dollar_year": 2016, "cost_index": "gdp_deflator"}, capital() * 98.241 / 75.515),
        ({"dollar_year": 2025, "cost_index_value": 810}, capital() * 810 / 395.6),
    ],
)
def test_table_3_1(case, expected):
    check(run(nsr=1, **case), capital_usd=expected)


def test_atomizing_air_is_a_tenth_of_a_5_percent_solution():
    check(run(nsr=1), atomizing_air_lb_per_hr=SOLUTION * 10 / 10)


def test_default_width():
    check(
        run(boiler_width_ft=None, capacity_mw=100), injection_system_usd=54 * sqrt(100 / 338) * 0.22 * 12_500 + 150_000
    )


@pytest.mark.parametrize(
    ("case", "recovery"),
    [
        ({}, 0.12),
        ({"capital_recovery_pct": 12.5}, 0.125),
        ({"interest_rate_pct": 7}, crf(0.07, 20)),
        ({"interest_rate_pct": 0}, 0.05),
    ],
)
def test_a_season_bears_a_whole_year_of_capital(case, recovery):
    check(
        run(nsr=1, capacity_factor_pct=50, operating_days=153, **case),
        fixed_om_usd_per_yr=0,
        capital_recovery_usd_per_yr=recovery * capital(),
        full_load_hours_per_yr=0.5 * 24 * 153,
    )


def test_urea_by_the_ton_of_solution():
    check(run(nsr=1, urea_usd_per_ton=300), variable_om_usd_per_yr=SOLUTION / 2000 * 300 * 1825)


@pytest.mark.parametrize(
    ("code", "key", "quiet", "flagged"),
    [
        ("removal_outside_trim", "removal_pct", 20, 19.9),
        ("removal_outside_trim", "removal_pct", 30, 30.1),
        ("removal_outside_trim", "nox_out_lb_per_mmbtu", 0.08, 0.081),
        ("removal_outside_trim", "nox_out_lb_per_mmbtu", 0.07, 0.069),
        ("slip_high", "ammonia_slip_ppm", 10, 10.1),
        ("width_assumed", "boiler_width_ft", 54, None),
    ],
)
def test_warnings(code, key, quiet, flagged):
    check_finding(run, code, "warning", {key: quiet}, {key: flagged})


def test_om_is_said_to_be_reagent_only():
    assert "reagent_only" in {finding.code for finding in run().findings}


@pytest.mark.parametrize(
    ("words", "refused"),
    [
        ("gas and oil only", {"fuel": "bituminous"}),
        ("utility", {"service": "industrial"}),
        ("cannot reach", {"removal_pct": 59.6}),
    ],
)
def test_scope(words, refused):
    check_refusal(run, words, {"removal_pct": 59}, refused)


@pytest.mark.parametrize("refused", [{"nsr": 0.1}, {"ammonia_slip_ppm": 0}, {"nsr": 1, "removal_pct": 25}])
def test_no_removal_or_conflicting_alternatives(refused):
    with pytest.raises(noxcost.InputError):
        run(**refused)
