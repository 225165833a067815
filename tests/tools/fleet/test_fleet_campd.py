"""CAMPD's labels, held against its figures and its other years."""

import pytest

import noxcost
from noxcost_tools._library.units.layouts.campd.size import DEFAULT_HEAT_RATE_BTU_PER_KWH
from noxcost_tools._library.units.layouts.words import FUEL_GROUPS
from tools.fleet.samples import EMISSIONS, GENERATORS, boilers, campd, fleet, scr_rows, table

FUEL, CO2, CONTROLS, STATUS = "Primary Fuel Type", "CO2 Mass (short tons)", "NOx Controls", "Operating Status"
HOURS, HEAT, MAXIMUM = "Sum of the Operating Time", "Heat Input (mmBtu)", "Max Hourly HI Rate (mmBtu/hr)"
GAS, SCR = "Pipeline Natural Gas", "Selective Catalytic Reduction"
STEAM = {"Gross Load (MWh)": "", "Steam Load (1000 lb)": 9e6}
SECOND = {"Unit ID": "2"}


def co2(lb_per_mmbtu):
    return {CO2: lb_per_mmbtu * 20_000_000 / 2000}


@pytest.mark.parametrize(
    ("emissions", "later_fuel", "fuel", "warning"),
    [
        (co2(207), "Coal", "coal", None),
        (co2(0), "Coal", "coal", None),
        (co2(119), "Coal", "coal", "CO2 in 2023 was 119"),
        (co2(165), "Coal", "coal", "CO2 in 2023 was 165"),
        (co2(205) | {FUEL: GAS}, GAS, "natural_gas", "CO2 in 2023 was 205"),
        (co2(120) | {FUEL: "Residual Oil"}, "Residual Oil", "residual_oil", "CO2 in 2023 was 120"),
        (co2(120) | {FUEL: "Residual Oil"}, GAS, "natural_gas", None),
        (co2(125) | {FUEL: f"Coal, {GAS}"}, f"Coal, {GAS}", "natural_gas", "125 lb of CO2"),
        (co2(207), GAS, "coal", f"its fuel in 2024 is {GAS}"),
        ({}, "Wood", "coal", "its fuel in 2024 is Wood"),
        ({FUEL: "Natural Gas"}, GAS, "natural_gas", None),
        ({FUEL: "Coal, Moonshine"}, "Coal", "coal", '"Moonshine"'),
    ],
)
def test_the_fuel_against_its_co2_and_a_later_year(emissions, later_fuel, fuel, warning):
    [boiler] = boilers(*campd([emissions], [{"Year": 2024, FUEL: later_fuel}]))
    assert boiler["fuel"] == fuel
    assert warning in boiler["_warning"] if warning else boiler["_warning"] is None


def test_the_fuel_against_the_facility_file_of_the_same_year():
    [boiler] = boilers(*campd([{}], [{FUEL: GAS}]))
    assert (boiler["fuel"], f"its fuel in 2023 as {GAS}" in boiler["_warning"]) == ("coal", True)


def test_a_later_conversion_that_only_the_co2_shows():
    [row] = scr_rows(*campd([co2(207), co2(119) | {"Year": 2024}]), "--year", "2023")
    assert (row["status"], "CO2 in 2024 was 119" in row["reason"]) == ("warning", True)


def test_only_the_years_on_the_latest_fuel_are_averaged():
    gas = {FUEL: GAS, HEAT: 10e6, "Gross Load (MWh)": 1e6}
    years = [{"Year": 2020}, {"Year": 2021, FUEL: f"Coal, {GAS}"}]
    years += [gas | {"Year": 2022, "NOx Mass (short tons)": 400}, gas | {"NOx Mass (short tons)": 600}]
    [row] = scr_rows(*campd(years, [{FUEL: GAS}]), "--year", "2020,2021,2022,2023")
    assert (row["nox_lb_per_mmbtu"], row["nox_removed_tons_per_yr"]) == pytest.approx((0.1, 450))
    assert "(2022, 2023) are used" in row["reason"]


@pytest.mark.parametrize(
    ("later", "told"),
    [
        ({STATUS: "Operating (Retired 09/16/2024)"}, "Retired 09/16/2024"),
        ({STATUS: "Retired"}, "retired since"),
        ({CONTROLS: f"Overfire Air|{SCR} (Began Feb 07, 2024)"}, SCR),
    ],
)
def test_a_later_retirement_or_control_counts_only_without_a_year(later, told):
    files = campd([{}], [{"Year": 2024} | later])
    assert scr_rows(*files)[0]["status"] == "skipped"
    [row] = scr_rows(*files, "--year", "2023")
    assert row["nox_removed_tons_per_yr"] == pytest.approx(2500)
    assert told in row["reason"]


@pytest.mark.parametrize(
    ("emissions", "facility", "warning"),
    [
        ({CONTROLS: f"{SCR} (Retired Jun 01, 2023)"}, {}, "controls changed during 2023"),
        ({CONTROLS: "Overfire Air|Catalytic Filter Bags"}, {}, '"Catalytic Filter Bags"'),
        ({CONTROLS: "Non-selective Catalytic Reduction"}, {}, '"Non-selective Catalytic Reduction"'),
        ({}, {STATUS: "Mothballed"}, '"Mothballed"'),
        ({}, {STATUS: "Long-term Cold Storage"}, "may not run again"),
        ({}, {STATUS: "Operating (Started 06/01/2023)"}, "started in 2023"),
        ({}, {"Year": 2024, "Commercial Operation Date": "2023-06-01"}, "started in 2023"),
        ({"Program Code": "SIPNOX", HOURS: 3672, HEAT: 15e6}, {}, "ozone season only"),
        ({HOURS: 3000, HEAT: 15e6}, {"Program Code": "CSOSG2, MATS"}, "ozone season only"),
        ({"Program Code": "SIPNOX", HOURS: 3673, HEAT: 15e6}, {}, None),
        ({"Program Code": "ARP, SIPNOX", HOURS: 3672, HEAT: 15e6}, {}, None),
        ({"Program Code": "SIPNOX", HOURS: 3672, HEAT: 15e6, "# of Months Reported": 12}, {}, None),
    ],
)
def test_warnings_of_controls_status_and_part_years(emissions, facility, warning):
    # A second unit, which ran all year, shows that the file is not of one season.
    boiler, _ = boilers(*campd([emissions, {"Unit ID": "2"}], [facility, {"Unit ID": "2", GENERATORS: "2 (400.5)"}]))
    assert warning in boiler["_warning"] if warning else boiler["_warning"] is None


def test_a_control_fitted_within_the_average_is_a_warning():
    [row] = scr_rows(*campd([{"Year": 2022, CONTROLS: ""}, {}]), "--year", "2022,2023")
    assert (row["status"], "controls changed after 2022" in row["reason"]) == ("warning", True)


@pytest.mark.parametrize(
    ("stack", "other", "warning"),
    [
        ("CS1", {CONTROLS: SCR}, "stack with unit 2, which has SCR"),
        ("CS1, MS2", {CONTROLS: "Ammonia Injection"}, "which has SNCR"),
        ("CS1", {FUEL: GAS}, f"which burns {GAS}"),
        ("CS1", {}, None),
        ("CP1", {CONTROLS: SCR}, None),
        ("CS1", {CONTROLS: SCR, "Facility ID": 91}, None),
        ("CS1", {CONTROLS: SCR, HOURS: 0, HEAT: "", "NOx Mass (short tons)": ""}, None),
    ],
)
def test_a_shared_stack(stack, other, warning):
    units = [{"Associated Stacks": stack}, SECOND | {"Associated Stacks": stack[:3]} | other]
    boiler = boilers(*campd(units))[0]
    assert warning in boiler["_warning"] if warning else boiler["_warning"] is None


@pytest.mark.parametrize(("has_columns", "year", "is_shared"), [(1, 2023, True), (1, 2025, False), (0, 2025, True)])
def test_a_stack_and_a_control_that_only_the_facility_file_gives(has_columns, year, is_shared):
    unit = {key: cell for key, cell in EMISSIONS.items() if key != CONTROLS}
    if has_columns:
        unit |= {"Associated Stacks": "", CONTROLS: ""}
    listing = {"Associated Stacks": "CS1", "Year": year}
    _, facility = campd(facility=[listing, listing | SECOND | {CONTROLS: SCR}])
    boiler = boilers(table(unit, unit | SECOND), facility)[0]
    assert ("stack with unit 2, which has SCR" in (boiler["_warning"] or "")) == is_shared


def test_a_boiler_that_a_later_facility_file_drops_has_probably_retired():
    row = scr_rows(*campd([{}], [SECOND | {"Year": 2024}]))[0]
    assert (row["status"], "probably retired" in row["reason"]) == ("error", True)


@pytest.mark.parametrize(
    ("emissions", "facility", "capacity_mw"),
    [
        (STEAM | {FUEL: GAS}, [{MAXIMUM: 10_800, GENERATORS: "1 (600)"}], 600),
        (STEAM | {FUEL: GAS}, [{MAXIMUM: 10_800, GENERATORS: "1 (250)"}], 250),  # at 10,256 Btu/kWh, flat out
        (STEAM, [{GENERATORS: "1 (700)"}, SECOND | {GENERATORS: "1 (700)"}], 350),
        ({}, [{GENERATORS: "1 (600)", MAXIMUM: 9000}, SECOND | {GENERATORS: "1 (600)", MAXIMUM: 3000}], 450),
        ({}, [{GENERATORS: "1 (400), 1 (400)"}], 400),
        ({}, [{GENERATORS: "1 (400); 2 (10 MW)"}], 410),
        ({}, [{GENERATORS: "1 (1,000), 2 (50)", MAXIMUM: 14_000}], 1050),
        (STEAM, [{"Source Category": "Pulp & Paper Mill"}], 500),
        (STEAM, [{"Source Category": "Cogeneration", GENERATORS: "1 (240)"}], 500),
    ],
)
def test_size_follows_the_generator(emissions, facility, capacity_mw):
    row = scr_rows(*campd([emissions], facility), "--set", "scr.removal_pct=50")[0]
    assert (row["capacity_mw"], row["nox_removed_tons_per_yr"]) == pytest.approx((capacity_mw, 1500))


@pytest.mark.parametrize(
    ("emissions", "facility", "warning"),
    [
        ({}, {GENERATORS: "1 (50)"}, "generators (50 MW)"),
        (STEAM, {GENERATORS: "1 (240)", "Source Category": "Cogeneration"}, "generators (240 MW)"),
        ({}, {GENERATORS: "1 (300), 2"}, "1 (300), 2, do not size it"),
    ],
)
def test_a_size_far_above_the_generator_is_a_warning(emissions, facility, warning):
    [row] = scr_rows(*campd([emissions], [facility]))
    assert (row["status"], row["capacity_mw"], warning in row["reason"]) == ("warning", 500, True)


@pytest.mark.parametrize("fuel", ["coal", "lignite", "natural_gas", "distillate_oil", "residual_oil"])
def test_sizes_are_checked_at_the_heat_rate_that_the_estimate_assumes(fuel):
    unit = {"fuel": [fuel], "capacity_mw": [100], "nox_lb_per_mmbtu": [0.3]}
    [assumed] = noxcost.estimate_many("ccm_scr", unit, outputs=["heat_rate_btu_per_kwh"])["heat_rate_btu_per_kwh"]
    assert assumed == DEFAULT_HEAT_RATE_BTU_PER_KWH[FUEL_GROUPS[fuel]]


def test_the_summary_counts_only_costed_boilers():
    units = [{}, SECOND | {"Year": 2015}, {"Unit ID": "3", CONTROLS: SCR}]
    summary = fleet(*campd(units))[1]
    assert "unknown rank (1 of the boilers)" in summary
    assert "no sulfur or SO2 (1 of the boilers)" in summary


def test_a_run_that_errors_left_empty_says_so_first():
    summary = fleet(*campd([{HEAT: "?"}]))[1]
    assert summary.index("No boiler could be costed: 1 has an error") < summary.index("CAMPD or AMPD")
    assert "No boiler could" not in fleet(*campd([{CONTROLS: SCR}]))[1]


@pytest.mark.parametrize(("category", "is_named"), [("Zork", True), ("Pulp & Paper Mill", False)])
def test_a_source_category_that_is_not_known_is_named(category, is_named):
    [row] = scr_rows(*campd(facility=[{"Source Category": category}]))
    assert (f'"{category}", is taken for an industry' in row["reason"]) == is_named
