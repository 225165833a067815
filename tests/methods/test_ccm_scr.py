"""EPA Air Pollution Control Cost Manual, the SCR spreadsheet."""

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
    "ccm_scr",
    fuel="subbituminous",
    capacity_mw=200,
    heat_rate_btu_per_kwh=11_000,
    nox_lb_per_mmbtu=0.6,
    capacity_factor_pct=50,
)
HOURS, REMOVED, NRF = 4380, 0.6 * 2200 * 0.9, 90 / 80
SO2 = {"so2_lb_per_mmbtu": 1}
FWF = round(0.055 / (1.055**3 - 1), 4)


def industrial(heat_input=2200, **more):
    return {"service": "industrial", "capacity_mw": None, "heat_input_mmbtu_per_hr": heat_input, **more}


def ratio(factor, reagent):
    return {"stoichiometric_ratio_factor": factor, "reagent": reagent}


def catalyst_ft3(sulfur=0.41, slip=5, temp=750):
    return (
        2.81
        * 2200
        * (0.2869 + 1.058 * 0.9)
        * (1.2835 - 0.0567 * slip)
        * (0.8524 + 0.3208 * 0.6)
        * (0.9636 + 0.0455 * sulfur)
        * (15.16 - 0.03937 * temp + 2.74e-5 * temp**2)
    )


def coal_capital(coal=1.05, air_heater=0, elevation=1):
    size = 220 * coal  # MW x HRF for a utility boiler, and 0.1 x heat input for an industrial one
    return 1.3 * (
        (310_000 * NRF**0.2 * size**0.92 + 529_000 * size**0.42) * elevation
        + 564_000 * REMOVED**0.25
        + 69_000 * size**0.78 * air_heater
    )


def test_published_run():
    result = run(
        capacity_mw=811.9,
        heat_rate_btu_per_kwh=9677.7,
        nox_lb_per_mmbtu=0.184,
        capacity_factor_pct=None,
        annual_generation_mwh=4_224_041,
        sulfur_pct=0.241,
        hhv_btu_per_lb=8597,
        elevation_ft=581,
        nox_out_lb_per_mmbtu=0.05,
        dollar_year=2019,
        interest_rate_pct=7.862,
        electricity_usd_per_kwh=0.06599,
    )
    check(
        result,
        within=0.5,
        capital_usd=236_129_614,
        annual_cost_usd_per_yr=24_270_793,
        cost_usd_per_ton=8862,
        tank_volume_gal=63_400,
        reactor_height_ft=48,
    )
    assert not severities(result, "unconfirmed")


@pytest.mark.parametrize("service", [{}, industrial()])
@pytest.mark.parametrize(
    ("case", "coal", "air_heater"),
    [
        ({"fuel": "bituminous", "so2_lb_per_mmbtu": 3}, 1, 1),
        ({"fuel": "bituminous", "so2_lb_per_mmbtu": 2.99}, 1, 0),
        ({"fuel": "coal"}, 1, 1),
        ({"fuel": "lignite", "so2_lb_per_mmbtu": 4}, 1.07, 0),
        ({"boiler_type": "fluidized_bed"}, 1.05, 0),
        (BLEND, 1.029, 0),
        (HIGH_SULFUR_BLEND, 1.029, 1),
    ],
)
def test_coal_capital(service, case, coal, air_heater):
    check(
        run(elevation_ft=5280, retrofit_factor=1.2, **service, **case),
        capital_usd=1.2 * coal_capital(coal, air_heater, MILE_HIGH),
        air_heater_usd=1.2 * 69_000 * (220 * coal) ** 0.78 * air_heater,
    )


@pytest.mark.parametrize(
    ("case", "capital"),
    [
        ({"fuel": "natural_gas", "capacity_mw": 25}, 86_380 * (200 / 25) ** 0.35 * 25),
        ({"fuel": "residual_oil", "capacity_mw": 500}, 86_380 * (200 / 500) ** 0.35 * 500),
        ({"fuel": "distillate_oil", "capacity_mw": 501}, 62_680 * 501),
        (industrial(275, fuel="distillate_oil"), 7850 * (2200 / 275) ** 0.35 * 275),
        (industrial(5500, fuel="residual_oil"), 7850 * (2200 / 5500) ** 0.35 * 5500),
        (industrial(5501, fuel="residual_oil"), 5700 * 5501),
        (industrial(205, fuel="natural_gas"), 10_530 * (1640 / 205) ** 0.35 * 205),
        (industrial(4100, fuel="natural_gas"), 10_530 * (1640 / 4100) ** 0.35 * 4100),
        (industrial(4101, fuel="natural_gas"), 7640 * 4101),
    ],
)
def test_oil_and_gas_curves(case, capital):
    check(
        run(elevation_ft=5280, retrofit_factor=1.2, dollar_year=2019, **case),
        capital_usd=capital * MILE_HIGH * 1.2 * 607.5 / 541.7,
    )


@pytest.mark.parametrize(
    ("case", "factor"),
    [
        ({"project": "new"}, 0.8),
        ({"elevation_ft": 500}, 1),
        ({"dollar_year": 2023}, 797.9 / 541.7),
        ({"dollar_year": 2023, "cost_index": "gdp_deflator"}, 122.390 / 98.241),
        ({"dollar_year": 2025, "cost_index_value": 810}, 810 / 541.7),
    ],
)
def test_new_boiler_and_escalation(case, factor):
    check(run(**case), capital_usd=coal_capital() * factor, catalyst_usd_per_yr=catalyst_ft3() * 227 / 3 * FWF)


@pytest.mark.parametrize(
    ("fuel", "nox", "removal"), [("lignite", 0.6, 90), ("lignite", 0.2, 75), ("natural_gas", 0.2, 90)]
)
def test_default_target(fuel, nox, removal):
    check(run(fuel=fuel, nox_lb_per_mmbtu=nox), removal_pct=removal)


@pytest.mark.parametrize(
    ("case", "factor", "sulfur"),
    [
        ({}, 516, 0.41),
        ({"fuel": "bituminous"}, 484, 1.84),
        ({"fuel": "lignite"}, 547, 0.82),
        ({"fuel": "natural_gas"}, 484, 0),
        ({"fuel": "residual_oil", "sulfur_pct": 1}, 484, 1),
        (BLEND, 506.2, 1.207),
    ],
)
def test_design_parameters_of_two_reactors(case, factor, sulfur):
    flow = factor * 2200 * (460 + 650) / (460 + 700) / 2
    volume = catalyst_ft3(sulfur, slip=2, temp=650) / 2
    layer = volume / (2 * flow / 960) + 1
    check(
        run(reactors=2, catalyst_layers=2, empty_layers=2, ammonia_slip_ppm=2, flue_gas_temp_f=650, **case),
        flue_gas_acfm=flow,
        catalyst_volume_ft3=volume,
        space_velocity_per_min=flow / volume,
        residence_time_min=volume / flow,
        reactor_side_ft=(1.15 * flow / 960) ** 0.5,
        reactor_height_ft=4 * (7 + layer) + 9,
        catalyst_usd_per_yr=2 * volume * 227 / 2 * FWF,
    )


@pytest.mark.parametrize(("volume", "height"), [(6000, 3), (6001, 4)])
def test_a_layer_is_rounded_up_to_a_whole_foot(volume, height):
    check(run(catalyst_volume_ft3=volume, flue_gas_acfm=960_000), rounded_layer_height_ft=height)


def test_default_catalyst_life():
    check(run(), catalyst_life_hr=24_000)


def test_given_catalyst_volume_and_flue_gas_flow():
    check(
        run(reactors=2, catalyst_volume_ft3=6000, flue_gas_acfm=960_000),
        catalyst_area_ft2=1000,
        reactor_height_ft=49,
        catalyst_usd_per_yr=2 * 6000 * 227 / 3 * FWF,
        capital_usd=coal_capital(),
    )


@pytest.mark.parametrize(
    ("case", "factor"),
    [
        ({"operating_days": 153}, round(0.055 / (1.055**7 - 1), 4)),
        ({"catalyst_life_hr": 4000}, 1),
        ({"catalyst_life_hr": 21_900}, FWF),
        ({"catalyst_life_hr": 21_899}, round(1 / 2.055, 4)),
        ({"interest_rate_pct": 0}, 0.3333),
    ],
)
def test_future_worth_factor(case, factor):
    check(run(**case), future_worth_factor=factor)


@pytest.mark.parametrize("service", [{}, industrial()])
def test_catalyst_method_2(service):
    check(
        run(catalyst_method=2, catalyst_usd_per_ft3=250, **service),
        catalyst_usd_per_yr=200 * 0.4 * 1.05**2.9 * NRF**0.71 * 250 * 35.3,
    )


@pytest.mark.parametrize(
    ("case", "size", "coal"), [({}, 200, 1.05), (industrial(), 220, 1.05), ({"fuel": "natural_gas"}, 200, 1)]
)
def test_electricity(case, size, coal):
    check(run(**case), electricity_usd_per_yr=size * 1000 * 0.0056 * (coal * 1.1) ** 0.43 * 0.0361 * HOURS)


def test_lignite_keeps_this_sheets_heating_value():
    check(run(**BLEND), so2_lb_per_mmbtu=1.207 / 100 * 2e6 / (0.5 * 11_841 + 0.3 * 8826 + 0.2 * 6685))


def test_urea():
    urea = REMOVED * 0.525 * 60.06 / 46.01
    check(run(reagent="urea"), reagent_lb_per_hr=urea, reagent_usd_per_yr=urea / 0.5 * 7.4805 / 71 * 1.66 * HOURS)


@pytest.mark.parametrize(
    ("case", "days", "hours", "recovery"),
    [
        ({}, 365, HOURS, round(crf(0.055, 30), 4)),
        ({"interest_rate_pct": 0}, 365, HOURS, 0.0333),
        ({"operating_days": 153, "plant_operating_days": 300}, 153, HOURS * 153 / 300, round(crf(0.055, 30), 4)),
    ],
)
def test_annual_costs(case, days, hours, recovery):
    maintenance = 0.005 * coal_capital()
    check(
        run(**case),
        fixed_om_usd_per_yr=maintenance + 0.03 * (60 * 4 * days + 0.4 * maintenance),
        reagent_usd_per_yr=REMOVED * 1.05 * 17.03 / 46.01 / 0.29 * 7.4805 / 56 * 0.293 * hours,
        capital_recovery_usd_per_yr=recovery * coal_capital(),
        nox_removed_tons_per_yr=REMOVED * hours / 2000,
    )


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ({}, set()),
        ({"fuel": "bituminous"}, {"note"}),
        ({"fuel": "lignite"}, {"note"}),
        ({"fuel": "lignite", "flue_gas_acfm": 1e6}, set()),
        ({"project": "new"}, {"warning"}),
        (industrial(), {"warning"}),
        ({"fuel": "natural_gas"}, {"warning", "note"}),
    ],
)
def test_unconfirmed_warns_only_where_it_matters(case, expected):
    assert severities(run(**case), "unconfirmed") == expected


@pytest.mark.parametrize(
    ("code", "severity", "quiet", "flagged"),
    [
        ("slip_unusual", "warning", {"ammonia_slip_ppm": 2}, {"ammonia_slip_ppm": 1.9}),
        ("slip_unusual", "warning", {"ammonia_slip_ppm": 10}, {"ammonia_slip_ppm": 10.1}),
        ("retrofit_factor_unusual", "warning", {"retrofit_factor": 0.8}, {"retrofit_factor": 0.79}),
        ("retrofit_factor_unusual", "warning", {"retrofit_factor": 1.5}, {"retrofit_factor": 1.51}),
        ("retrofit_factor_on_new_boiler", "warning", {"project": "new"}, {"project": "new", "retrofit_factor": 1}),
        (
            "ratio_suits_other_reagent",
            "warning",
            {"reagent": "urea"},
            {"reagent": "urea", "stoichiometric_ratio_factor": 1.05},
        ),
        ("ratio_suits_other_reagent", "warning", {}, {"stoichiometric_ratio_factor": 0.525}),
        ("oil_sulfur_assumed", "note", {"fuel": "residual_oil", "sulfur_pct": 1}, {"fuel": "residual_oil"}),
        ("oil_sulfur_assumed", "note", {"fuel": "natural_gas"}, {"fuel": "distillate_oil"}),
        ("oil_sulfur_assumed", "note", {"fuel": "lignite"}, {"fuel": "distillate_oil"}),
        ("sulfur_not_from_so2", "note", {}, SO2),
        ("sulfur_not_from_so2", "note", SO2 | {"sulfur_pct": 0.4}, SO2),
        ("sulfur_not_from_so2", "note", SO2 | {"fuel": "residual_oil"}, SO2),
        ("slip_unusual", "warning", {"ammonia_slip_ppm": 1, "catalyst_volume_ft3": 5000}, {"ammonia_slip_ppm": 1}),
        ("temperature_unusual", "warning", {"flue_gas_temp_f": 850}, {"flue_gas_temp_f": 851}),
        (
            "temperature_unusual",
            "warning",
            {"flue_gas_temp_f": 900, "catalyst_volume_ft3": 5000},
            {"flue_gas_temp_f": 900},
        ),
        ("ratio_suits_other_reagent", "warning", ratio(0.75, "urea"), ratio(0.751, "urea")),
        ("ratio_suits_other_reagent", "warning", ratio(0.75, "ammonia"), ratio(0.749, "ammonia")),
        ("reagent_price_scaled", "note", {"stored_concentration_pct": 29}, {"stored_concentration_pct": 19}),
    ],
)
def test_findings(code, severity, quiet, flagged):
    check_finding(run, code, severity, quiet, flagged)


@pytest.mark.parametrize(
    ("words", "accepted", "refused"),
    [
        ("25 MW", {"capacity_mw": 25.1}, {"capacity_mw": 25}),
        ("25 MW", {"fuel": "natural_gas", "capacity_mw": 25}, {"fuel": "natural_gas", "capacity_mw": 24.9}),
        ("next to nothing", {"nox_lb_per_mmbtu": 0.051}, {"nox_lb_per_mmbtu": 0.05}),
        ("250", industrial(251), industrial(250)),
        ("250", {"capacity_mw": 26, "heat_rate_btu_per_kwh": 9000}, industrial(234)),
        ("275", industrial(275, fuel="residual_oil"), industrial(274, fuel="residual_oil")),
        ("205", industrial(205, fuel="natural_gas"), industrial(204, fuel="natural_gas")),
    ],
)
def test_scope(words, accepted, refused):
    check_refusal(run, words, accepted, refused)


@pytest.mark.parametrize(
    ("words", "accepted", "refused"),
    [
        ("coal only", {"catalyst_method": 2}, {"catalyst_method": 2, "fuel": "natural_gas"}),
        ("ammonia_slip_ppm", {"ammonia_slip_ppm": 15}, {"ammonia_slip_ppm": 15.1}),
        ("ammonia_slip_ppm", {"ammonia_slip_ppm": 25, "catalyst_volume_ft3": 5000}, {"ammonia_slip_ppm": 25}),
        (
            "plant_operating_days",
            {"operating_days": 300, "plant_operating_days": 300},
            {"operating_days": 301, "plant_operating_days": 300},
        ),
    ],
)
def test_refusals(words, accepted, refused):
    check_refusal(run, words, accepted, refused, noxcost.InputError)
