"""EPRI 1004123 (2002), chapter 2: the SCR Cost Model."""

from math import ceil, log, sqrt

import pytest

from methods.checks import check, check_finding, check_refusal, crf, runner, severities, value

run = runner(
    "epri_gasoil_scr",
    fuel="natural_gas",
    capacity_mw=300,
    heat_rate_btu_per_kwh=10_000,
    nox_lb_per_mmbtu=0.15,
    capacity_factor_pct=40,
)
HOURS = 0.4 * 8760
AMMONIA = 0.15 * 3000 * 0.945 * 17 / 46
ACFM = 3000 * 10_610 * 1160 / (520 * 60)
FIXED = {"reactor_depth_ft": 20, "catalyst_depth_ft": 2, "retrofit_difficulty": 1.5}
# What FIXED gives by Tables 2-5 to 2-8: two reactors of 20 by 40 by 15 ft, and 3,200 ft3 of catalyst.
DUCT_FT2 = (40 + 15 + sqrt(ACFM) / 42.4) * 0.0707 * sqrt(ACFM) * 1.25 * 2 * 2
CATALYST_TONS, REACTOR_TONS, DUCT_TONS = 3200 * 20.5 / 2000, 1800 * 18.2 / 2000 * 2, DUCT_FT2 * 18.2 / 2000
STEEL_TONS = 0.5 * (1.3 * CATALYST_TONS + REACTOR_TONS + DUCT_TONS)
STORAGE = AMMONIA / 0.29 * 7 * 3.575 * 0.75 + 80_750 + AMMONIA * 300 + 50_000
FLOW_CONTROL = AMMONIA * 360 + 126_000 + 300_000
MATERIALS = STORAGE + FLOW_CONTROL + 3200 * 400 + (3600 + DUCT_FT2) * 35 + STEEL_TONS * 3000 + 2 * 300_000
SOLVED = FIXED | {"retrofit_difficulty": None}


def conversion(pitch, velocity, temp):
    """Table 2-2."""
    fits = {
        3.2: max(11.688 - 0.001475 * sqrt(velocity) * log(velocity), 0) ** 2,
        3.9: max(11.52 - 0.0015836 * sqrt(velocity) * log(velocity), 0) ** 2,
        5.6: 1 / (0.0079 + 2.9465e-8 * velocity * log(velocity)),
    }
    return fits[pitch] * (1.363 - 9.27 / sqrt(temp))


def space_velocity(pitch, needed, temp):
    low, high = 10, 1e7
    for _ in range(80):
        middle = (low + high) / 2
        low, high = (middle, high) if conversion(pitch, middle, temp) >= needed else (low, middle)
    return low


@pytest.mark.parametrize(
    ("fuel", "pitch", "wet", "dry"),
    [("natural_gas", 3.2, 10_610, 8710), ("distillate_oil", 3.9, 10_320, 9190), ("residual_oil", 5.6, 10_320, 9190)],
)
@pytest.mark.parametrize(
    ("nox", "removal", "nsr", "slip", "temp", "slip_limited"),
    [
        (0.03, 90, 0.945, 5, 700, False),
        (0.15, 90, 0.945, 5, 700, True),
        (0.4, 80, 0.84, 2, 500, True),
        (0.02, 30, 0.3, 10, 750, False),
    ],
)
def test_table_2_2_catalyst_depth(fuel, pitch, wet, dry, nox, removal, nsr, slip, temp, slip_limited):
    area = 3000 * wet / 3600 / (0.999 - 0.04976 * 2) * (460 + temp) / 520 / 15
    ammonia_ppm = nsr * nox / (1.194e-7 * dry * 20.9 / 17.9) * (0.95 + 1.33 * 0.05)
    needed = 100 * (1 - slip / ammonia_ppm) if slip_limited else removal
    depth = 3000 * wet / space_velocity(pitch, needed, temp) / area
    drop = (
        32
        * (0.0013 * temp + 1.256)
        * 1e-5
        * depth
        * 15
        / ((pitch - 0.6) / pitch) ** 2
        / ((pitch - 0.6) / 304.8) ** 2
        * 26.12
        / (32.17 * 144)
    )
    result = run(fuel=fuel, nox_lb_per_mmbtu=nox, removal_pct=removal, ammonia_slip_ppm=slip, flue_gas_temp_f=temp)
    check(result, reactor_depth_ft=sqrt(area / 4), velocity_ft_per_s=15)
    check(
        result,
        within=1e-5,
        catalyst_depth_ft=depth,
        pressure_drop_in_wg=drop + 0.5,
        expected_slip_ppm=(1 - needed / 100) * ammonia_ppm,
    )
    assert not severities(result, "catalyst_too_shallow")


@pytest.mark.parametrize("pitch", [3.2, 3.9, 5.6])
def test_table_2_2_at_given_depths(pitch):
    check(
        run(catalyst_pitch_mm=pitch, reactor_depth_ft=20, catalyst_depth_ft=0.5),
        conversion_pct=conversion(pitch, 3000 * 10_610 / 800, 700),
    )
    check(run(catalyst_pitch_mm=pitch, catalyst_depth_ft=9), conversion_pct=100, expected_slip_ppm=0)


@pytest.mark.parametrize(
    ("case", "nsr"),
    [
        ({"removal_pct": 70}, 0.7),
        ({"removal_pct": 70.1}, 0.701 * 1.05),
        ({"removal_pct": 90}, 0.945),
        ({"removal_pct": 90.1}, 0.901 * 1.1),
        *(({"nox_lb_per_mmbtu": n / 100, "nox_out_lb_per_mmbtu": n / 1000}, 0.945) for n in (7, 9, 17, 23)),
        *(({"nox_lb_per_mmbtu": n / 100, "nox_out_lb_per_mmbtu": 3 * n / 1000}, 0.7) for n in (7, 10, 17, 23)),
    ],
)
def test_table_2_3_bands_include_their_upper_end(case, nsr):
    check(run(**case), nsr=nsr)


def test_table_2_2_gives_no_conversion_beyond_its_fits():
    for pitch in (3.2, 3.9):
        check(run(catalyst_pitch_mm=pitch, reactor_depth_ft=5, catalyst_depth_ft=0.05), conversion_pct=0)


def test_recirculation_adds_to_the_flue_gas():
    check(run(recirculation_pct=15), flue_gas_wscf_per_hr=3000 * 10_610 * 1.15)


def test_defaults_that_the_report_leaves_open():
    check(run(), ammonia_slip_ppm=5, auxiliary_power_kw=0)


def test_stated_accuracy():
    assert run().model.accuracy_pct == 20


def test_table_2_4_anhydrous():
    gallons = AMMONIA * 10 * 5.271
    check(
        run(ammonia_form="anhydrous", storage_days=10),
        tank_volume_gal=gallons,
        reagent_storage_usd=gallons * 4.8 + 106_000,
        reagent_usd_per_yr=AMMONIA * HOURS * 350 / 2000,
    )


@pytest.mark.parametrize(("depth", "length"), [(3, 15), (3.01, 20), (6, 20), (6.01, 25)])
def test_table_2_5_reactor_length(depth, length):
    check(run(**FIXED | {"catalyst_depth_ft": depth}), layers=ceil(depth / 3), reactor_surface_ft2=2 * 60 * length)


@pytest.mark.parametrize("reactors", [1, 3])
def test_table_2_6_by_number_of_reactors(reactors):
    check(
        run(reactors=reactors, **FIXED),
        ductwork_surface_ft2=DUCT_FT2 / 2 * reactors,
        expansion_joints_ft=sqrt(ACFM) * 0.0118 * 36 * reactors,
        reactor_housing_usd=1800 * reactors * 35,
        catalyst_ft3=1600 * reactors,
    )


@pytest.mark.parametrize(
    ("case", "extra"),
    [
        ({}, 0),
        ({"fan_upgrade": "low_cost"}, 3.5 * 300_000),
        ({"fan_upgrade": "high_cost"}, 7.5 * 300_000),
        ({"asbestos_area_ft2": 500}, 500 * 400),
        ({"sootblowers": True}, 40 / 12 * 4 * 15_000 * 2),
        ({"other_site_costs_usd": 1e6}, 1e6),
        ({"expansion_joint_usd_per_ft": 100}, sqrt(ACFM) * 0.0118 * 72 * 100),
        ({"catalyst_usd_per_ft3": 300}, -100 * 3200),
        ({"wage_usd_per_hr": 90}, 0),
        ({"instrumentation_usd_per_kw": 3}, 2 * 300_000),
        ({"electrical_usd_per_kw": 4}, 3 * 300_000),
    ],
)
def test_table_2_8_with_construction_at_40_percent(case, extra):
    check(
        run(**SOLVED, **case),
        process_capital_usd=(MATERIALS + extra) / 0.6,
        capital_usd=(MATERIALS + extra) / 0.6 * 1.45,
    )


@pytest.mark.parametrize(("fuel", "cost"), [("natural_gas", 0), ("distillate_oil", 0), ("residual_oil", 400_000)])
def test_table_2_8_sootblowers_follow_the_fuel(fuel, cost):
    check(run(fuel=fuel, **FIXED), total_equipment_usd=3200 * 400 + 3600 * 35 + cost)


def test_table_2_9_at_a_given_difficulty():
    hours = (
        1000
        + CATALYST_TONS * 24
        + (0.3 * CATALYST_TONS + REACTOR_TONS) * 80
        + DUCT_TONS * 10.2 / 18.2 * 70
        + (1800 + DUCT_FT2) * 0.75
        + STEEL_TONS * 20
    )
    labor = (hours * 54.6 * 1.2 + (300_000 + 1_050_000) * 0.4) * 1.5
    check(
        run(fan_upgrade="low_cost", **FIXED),
        construction_labor_hr=hours,
        capital_usd=(MATERIALS + 1_050_000 + labor) * 1.45,
    )


@pytest.mark.parametrize("days", [365, 153])
def test_tables_2_10_and_2_11(days):
    hours = HOURS * days / 365
    result = run(grid_tuning=True, auxiliary_power_kw=40, operating_days=days, **SOLVED)
    power = ACFM * value(result, "pressure_drop_in_wg") / 6350 / 0.7 * 0.746 + AMMONIA * 0.5 + 40
    fixed = 50_000 + 0.1 * (STORAGE + FLOW_CONTROL) + 0.2 * 300_000
    variable = (AMMONIA * 350 / 2000 + 3200 * 400 / 24_000 + power * 0.0361) * hours
    check(
        result,
        fixed_om_usd_per_yr=fixed,
        variable_om_usd_per_yr=variable,
        cost_usd_per_ton=(fixed + variable + 0.12 * MATERIALS / 0.6 * 1.45) / (450 * 0.9 * hours / 2000),
    )


@pytest.mark.parametrize(
    ("case", "recovery"),
    [({"interest_rate_pct": 7}, crf(0.07, 30)), ({"interest_rate_pct": 0}, 1 / 30), ({"life_years": 10}, 0.12)],
)
def test_capital_recovery(case, recovery):
    check(run(**SOLVED, **case), capital_recovery_usd_per_yr=recovery * MATERIALS / 0.6 * 1.45)


@pytest.mark.parametrize(
    ("case", "factor"),
    [({}, 607.5 / 395.6), ({"cost_index": "gdp_deflator"}, 103.979 / 75.515), ({"cost_index_value": 600}, 600 / 395.6)],
)
@pytest.mark.parametrize("price", [None, 250])
def test_escalation_leaves_a_given_catalyst_price_alone(case, factor, price):
    catalyst = 3200 * (price or 400 * factor)
    check(
        run(dollar_year=2019, catalyst_usd_per_ft3=price, grid_tuning=True, **SOLVED, **case),
        capital_usd=((MATERIALS - 3200 * 400) * factor + catalyst) / 0.6 * 1.45,
        catalyst_usd_per_yr=catalyst * HOURS / 24_000,
        fixed_om_usd_per_yr=(110_000 + 0.1 * (STORAGE + FLOW_CONTROL)) * factor,
        reagent_usd_per_yr=AMMONIA * HOURS * 350 / 2000,
    )


def test_escalation_leaves_given_site_costs_alone():
    check(
        run(dollar_year=2019, other_site_costs_usd=1e6, expansion_joint_usd_per_ft=100, **SOLVED),
        capital_usd=(MATERIALS * 607.5 / 395.6 + 1e6 + sqrt(ACFM) * 0.0118 * 72 * 100) / 0.6 * 1.45,
    )


def test_escalation_at_a_given_difficulty():
    check(run(dollar_year=2019, **FIXED), capital_usd=run(**FIXED).capital_usd * 607.5 / 395.6)


@pytest.mark.parametrize(
    ("fitted", "boilers", "storage", "flow_control", "model", "engineers"),
    [
        (
            {
                "capacity_mw": 770,
                "nox_lb_per_mmbtu": 0.17,
                "heat_rate_btu_per_kwh": 9850,
                "storage_days": 15,
                "fan_upgrade": "low_cost",
                "other_site_costs_usd": 5.5 * 770_000,
                "catalyst_depth_ft": 1.83,
            },
            1,
            321_981,
            1_052_931,
            43_174_060,
            36_650_300,
        ),
        (
            {
                "capacity_mw": 132,
                "nox_lb_per_mmbtu": 0.09,
                "heat_rate_btu_per_kwh": 12_715,
                "aqueous_ammonia_pct": 19,
                "other_site_costs_usd": 1.5 * 132_000,
                "catalyst_depth_ft": 1.5,
            },
            2,
            302_232,
            552_772,
            11_549_614,
            9_396_717,
        ),
    ],
)
def test_tables_2_14_and_2_15_on_fitted_inputs(fitted, boilers, storage, flow_control, model, engineers):
    result = run(nsr=0.91485, excess_o2_pct=1, indirects_pct=10, contingency_pct=10, engineering_pct=10, **fitted)
    check(
        result, within=10 / boilers, storage_and_handling_usd=storage / boilers, flow_control_usd=flow_control / boilers
    )
    assert boilers * result.capital_usd == pytest.approx(model, rel=0.2)
    assert boilers * result.capital_usd == pytest.approx(engineers, rel=0.2)


@pytest.mark.parametrize("key", ["retrofit_factor", "elevation_ft"])
def test_ignored_with_a_note(key):
    result = run(**SOLVED, **{key: {"retrofit_factor": 1.4, "elevation_ft": 5280}[key]})
    check(result, capital_usd=MATERIALS / 0.6 * 1.45)
    assert [finding.severity for finding in result.findings if key in finding.message] == ["note"]


@pytest.mark.parametrize(
    ("code", "severity", "key", "quiet", "flagged"),
    [
        ("temperature_outside_fits", "warning", "flue_gas_temp_f", 500, 499),
        ("temperature_outside_fits", "warning", "flue_gas_temp_f", 750, 751),
        ("removal_above_table", "warning", "removal_pct", 95, 95.1),
        ("nsr_above_one", "warning", "removal_pct", 90.9, 91),
        ("nsr_below_removal", "warning", "nsr", 0.9, 0.899),
        ("nsr_above_one", "warning", "nsr", 1, 1.001),
        ("pressure_drop_above_limit", "warning", "max_pressure_drop_in_wg", 5, 1),
        ("catalyst_too_shallow", "warning", "catalyst_depth_ft", 1.3, 1),
        ("construction_solved", "note", "retrofit_difficulty", 1, None),
        ("expansion_joints_unpriced", "note", "expansion_joint_usd_per_ft", 100, None),
    ],
)
def test_findings(code, severity, key, quiet, flagged):
    check_finding(run, code, severity, {key: quiet}, {key: flagged})


@pytest.mark.parametrize("left_out", ["reactors", "fan_upgrade", "other_site_costs_usd"])
def test_site_choices_are_pointed_out(left_out):
    chosen = {"reactors": 2, "fan_upgrade": "none", "other_site_costs_usd": 0}
    check_finding(run, "site_choices_assumed", "note", chosen, chosen | {left_out: None})


@pytest.mark.parametrize(("usual", "unusual"), [(10.01, 9.99), (19.99, 20.01)])
def test_velocity_limits(usual, unusual):
    def at(ft_per_s):
        flow = 3000 * 10_610 / 3600 / (0.999 - 0.04976 * 2) * 1160 / 520
        return {"reactor_depth_ft": sqrt(flow / ft_per_s / 4)}

    check_finding(run, "velocity_unusual", "warning", at(usual), at(unusual))


def test_a_given_depth_needs_no_slip():
    no_slip = {"ammonia_slip_ppm": 0}
    check_finding(run, "no_slip", "warning", no_slip | {"catalyst_depth_ft": 2}, no_slip)


@pytest.mark.parametrize("settled", [{"sootblowers": False}, {"fuel": "residual_oil"}])
def test_a_wide_pitch_asks_about_sootblowers(settled):
    wide = {"catalyst_pitch_mm": 5.6}
    check_finding(run, "pitch_without_sootblowers", "note", wide | settled, wide)


@pytest.mark.parametrize(
    ("words", "refused"), [("gas and oil only", {"fuel": "lignite"}), ("utility", {"service": "industrial"})]
)
def test_scope(words, refused):
    check_refusal(run, words, {}, refused)
