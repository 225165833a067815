"""EPA Air Pollution Control Cost Manual, the SNCR spreadsheet."""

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
    runner,
    severities,
)

run = runner(
    "ccm_sncr",
    fuel="bituminous",
    capacity_mw=200,
    heat_rate_btu_per_kwh=11_000,
    nox_lb_per_mmbtu=0.3,
    capacity_factor_pct=50,
    nsr=1.1,
)
INDUSTRIAL = {"service": "industrial", "capacity_mw": None, "heat_input_mmbtu_per_hr": 2200}
HOURS, REMOVED = 4380, 0.3 * 2200 * 0.25
UREA = 0.3 * 2200 * 1.1 * 60.06 / (46.01 * 2)
TCI = 1.3 * (220_000 * 220**0.42 + 69_000 * 220**0.78 + 320_000 * 200**0.33 * REMOVED**0.12)


@pytest.mark.parametrize(
    ("outlet", "capital", "annual", "per_ton"),
    [(0.1564, 13_768_317, 3_736_097, 6623), (0.1472, 14_053_400, 3_769_238, 5011)],
)
def test_published_runs(outlet, capital, annual, per_ton):
    result = run(
        fuel="subbituminous",
        capacity_mw=811.9,
        heat_rate_btu_per_kwh=9677.7,
        nox_lb_per_mmbtu=0.184,
        capacity_factor_pct=None,
        annual_generation_mwh=4_224_041,
        sulfur_pct=0.24,
        hhv_btu_per_lb=8597,
        elevation_ft=581,
        nox_out_lb_per_mmbtu=outlet,
        nsr=1.22,
        dollar_year=2019,
        interest_rate_pct=7.862,
        electricity_usd_per_kwh=0.066,
    )
    check(
        result,
        within=0.5,
        capital_usd=capital,
        annual_cost_usd_per_yr=annual,
        cost_usd_per_ton=per_ton,
        tank_volume_gal=81_600,
    )


@pytest.mark.parametrize(("service", "size"), [({}, 200), (INDUSTRIAL, 0.1 * 2200)])
@pytest.mark.parametrize(
    ("case", "coal", "boiler", "air_heater"),
    [
        ({"so2_lb_per_mmbtu": 3}, 1, 1, 1),
        ({"so2_lb_per_mmbtu": 2.99}, 1, 1, 0),
        ({"fuel": "coal"}, 1, 1, 1),
        ({"fuel": "lignite", "so2_lb_per_mmbtu": 4}, 1.07, 1, 0),
        ({"boiler_type": "fluidized_bed"}, 1, 0.75, 1),
        (BLEND, 1.029, 1, 0),
        (HIGH_SULFUR_BLEND, 1.029, 1, 1),
    ],
)
def test_coal_capital(service, size, case, coal, boiler, air_heater):
    sncr = 220_000 * (size * 1.1) ** 0.42 * coal * boiler * MILE_HIGH * 1.2
    aph = 69_000 * (size * 1.1 * coal) ** 0.78 * air_heater * 1.2
    bop = 320_000 * size**0.33 * REMOVED**0.12 * boiler * 1.2
    check(
        run(elevation_ft=5280, retrofit_factor=1.2, **service, **case),
        sncr_equipment_usd=sncr,
        balance_of_plant_usd=bop,
        capital_usd=1.3 * (sncr + aph + bop),
    )


@pytest.mark.parametrize("service", [{}, INDUSTRIAL])
@pytest.mark.parametrize(
    "case",
    [
        {"fuel": "natural_gas"},
        {"fuel": "distillate_oil", "boiler_type": "fluidized_bed"},
        {"fuel": "residual_oil", "so2_lb_per_mmbtu": 4},
    ],
)
def test_oil_and_gas_capital(service, case):
    modules = 147_000 * (2200 / 11 * 1.1) ** 0.42 * MILE_HIGH + 213_000 * (2200 / 11) ** 0.33 * REMOVED**0.12
    check(run(elevation_ft=5280, retrofit_factor=1.2, **service, **case), capital_usd=1.3 * modules * 1.2)


@pytest.mark.parametrize(
    ("case", "factor"),
    [
        ({"project": "new"}, 0.84),
        ({"elevation_ft": 500}, 1),
        ({"dollar_year": 2023}, 797.9 / 541.7),
        ({"dollar_year": 2023, "cost_index": "gdp_deflator"}, 122.390 / 98.241),
        ({"dollar_year": 2025, "cost_index_value": 810}, 810 / 541.7),
    ],
)
def test_new_boiler_and_escalation(case, factor):
    check(
        run(**case),
        capital_usd=TCI * factor,
        fixed_om_usd_per_yr=0.015 * 1.03 * TCI * factor,
        reagent_usd_per_yr=UREA / 0.5 * 7.4805 / 71 * 1.66 * HOURS,
    )


@pytest.mark.parametrize(
    ("fuel", "heat_rate"), [("lignite", 10), ("natural_gas", 8.2), ("distillate_oil", 11), ("residual_oil", 11)]
)
def test_default_heat_rate(fuel, heat_rate):
    check(run(fuel=fuel, heat_rate_btu_per_kwh=None), heat_input_mmbtu_per_hr=200 * heat_rate)


@pytest.mark.parametrize(
    ("case", "price", "ash", "hhv"),
    [
        ({}, 2.4, 9.23, 11_841),
        ({"fuel": "subbituminous"}, 1.89, 5.84, 8826),
        ({"fuel": "lignite"}, 1.74, 13.6, 6626),
        (BLEND, 2.115, 9.087, 9893.5),
        ({"fuel": "natural_gas"}, 2.87, 0, 1),
        ({"fuel": "residual_oil", "ash_pct": 0.1}, 5.24, 0, 1),
    ],
)
def test_direct_annual_costs_with_dilution_water(case, price, ash, hhv):
    fuel = 900 * UREA * (1 / 0.1 - 1) / 1e6
    hourly = (
        UREA / 0.5 * 7.4805 / 71 * 1.66
        + 0.47 * 0.3 * 1.1 * 2200 / 11 * 0.0361
        + UREA / 0.5 / 8.345 * (50 / 10 - 1) * 0.00417
        + fuel * price
        + fuel * ash / 100 * 1e6 / hhv * 48.8 / 2000
    )
    check(run(injected_concentration_pct=10, **case), variable_om_usd_per_yr=hourly * HOURS)


def test_ammonia():
    ammonia = 0.3 * 2200 * 1.1 * 17.03 / 46.01
    gallons = ammonia / 0.29 * 7.4805 / 56
    check(
        run(reagent="ammonia", injected_concentration_pct=10),
        reagent_lb_per_hr=ammonia,
        reagent_usd_per_yr=gallons * 0.293 * HOURS,
        tank_volume_gal=-(-gallons * 14 * 24 // 100) * 100,
        water_gal_per_hr=ammonia / 0.29 / 8.345 * 1.9,
        added_fuel_mmbtu_per_hr=900 * ammonia * 9 / 1e6,
    )


@pytest.mark.parametrize("stored", [{}, {"stored_concentration_pct": 19, "stored_density_lb_per_ft3": 58}])
def test_a_dry_ton_of_ammonia_costs_the_same_at_any_strength(stored):
    check(
        run(reagent="ammonia", ammonia_usd_per_dry_ton=500, **stored),
        reagent_usd_per_yr=0.3 * 2200 * 1.1 * 17.03 / 46.01 / 2000 * 500 * HOURS,
    )


def test_urea_by_the_ton_of_solution():
    check(run(urea_usd_per_ton=400), reagent_usd_per_yr=UREA / 0.5 / 2000 * 400 * HOURS)


def test_a_stronger_solution_is_injected_at_50_percent():
    check(run(stored_concentration_pct=50.25), water_gal_per_hr=UREA / 0.5025 / 8.345 * (50.25 / 50 - 1))


def test_equation_1_17():
    check(run(nsr=None, removal_pct=30), nsr=(2 * 0.3 + 0.7) * 0.3 / 0.3)


def test_ozone_season_bears_a_whole_year_of_capital():
    check(
        run(operating_days=155),
        nox_removed_tons_per_yr=REMOVED * HOURS * 155 / 365 / 2000,
        reagent_usd_per_yr=UREA / 0.5 * 7.4805 / 71 * 1.66 * HOURS * 155 / 365,
        capital_recovery_usd_per_yr=round(crf(0.055, 20), 4) * TCI,
    )


def test_zero_interest():
    check(run(interest_rate_pct=0, life_years=15), capital_recovery_usd_per_yr=0.0667 * TCI)


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ({}, set()),
        ({"nsr": None}, {"warning"}),
        ({"project": "new"}, {"warning"}),
        ({"project": "new", "retrofit_factor": 1}, set()),
        ({"fuel": "natural_gas", "injected_concentration_pct": 10}, set()),
    ],
)
def test_unconfirmed_warns_only_where_it_matters(case, expected):
    assert severities(run(**case), "unconfirmed") - {"note"} == expected


@pytest.mark.parametrize(
    ("code", "severity", "quiet", "flagged"),
    [
        ("nsr_far_from_estimate", "warning", {"nsr": 1.35}, {"nsr": 1.36}),  # equation 1.17 gives 1.083
        ("nsr_far_from_estimate", "warning", {"nsr": 0.82}, {"nsr": 0.81}),
        ("nsr_far_from_estimate", "warning", {"nsr": 2, "reagent": "ammonia"}, {"nsr": 2}),
        ("nsr_below_removal", "warning", {"nsr": 0.25}, {"nsr": 0.249}),
        ("retrofit_factor_on_new_boiler", "warning", {"retrofit_factor": 1}, {"project": "new", "retrofit_factor": 1}),
        (
            "reagent_price_scaled",
            "note",
            {"stored_concentration_pct": 40, "stored_reagent_usd_per_gal": 1},
            {"stored_concentration_pct": 40},
        ),
        ("removal_above_reported", "warning", {"removal_pct": 50}, {"removal_pct": 50.1}),
        ("retrofit_factor_unusual", "warning", {"retrofit_factor": 0.84}, {"retrofit_factor": 0.83}),
        ("retrofit_factor_on_new_boiler", "warning", {"project": "new"}, {"project": "new", "retrofit_factor": 1}),
        ("small_unit", "warning", {"capacity_mw": 25}, {"capacity_mw": 24.9}),
        (
            "small_unit",
            "warning",
            INDUSTRIAL | {"heat_input_mmbtu_per_hr": 250},
            INDUSTRIAL | {"heat_input_mmbtu_per_hr": 249},
        ),
        ("reagent_price_scaled", "note", {"stored_concentration_pct": 50}, {"stored_concentration_pct": 40}),
    ],
)
def test_findings(code, severity, quiet, flagged):
    check_finding(run, code, severity, quiet, flagged)


@pytest.mark.parametrize(
    ("words", "accepted", "refused"),
    [
        ("nsr", {"reagent": "ammonia"}, {"reagent": "ammonia", "nsr": None}),
        ("injected_concentration_pct", {"injected_concentration_pct": 50}, {"injected_concentration_pct": 51}),
    ],
)
def test_refusals(words, accepted, refused):
    check_refusal(run, words, accepted, refused, noxcost.InputError)
