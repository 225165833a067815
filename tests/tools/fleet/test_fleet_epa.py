"""NEEDS, CAMPD and AMPD."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import noxcost
from noxcost_tools import cost_fleet
from noxcost_tools._library.units.layouts.needs import MEDIAN_CAPACITY_FACTOR_PCT
from support import ROOT, cli
from tools.fleet.samples import (
    EMISSIONS,
    GENERATORS,
    NEEDS,
    campd,
    fleet,
    grid,
    refusal,
    save,
    scr_rows,
    table,
    workbook,
)

ID, CONTROL, FUELS = "UniqueID_Final", "NOx Post-Comb Control", "Modeled Fuels"
REAL_FILES = os.environ.get("NOXCOST_EPA_FILES")


def test_needs_fields_become_ours():
    rows, summary = fleet(table(NEEDS), "-m", "ipm_sncr_2010,ccm_scr")
    unit = {"fuel": "bituminous", "boiler_type": "fluidized_bed", "capacity_mw": 400, "heat_rate_btu_per_kwh": 10500}
    unit |= {"nox_lb_per_mmbtu": 0.35, "capacity_factor_pct": 44.1}
    results = noxcost.compare(unit, methodologies=["ipm_sncr_2010", "ccm_scr"]).results
    assert [row["cost_usd_per_ton"] for row in rows] == pytest.approx([each.cost_usd_per_ton for each in results])
    assert [rows[1][key] for key in ("unit_id", "name", "state", "status")] == ["90_B_1", "Ridge 1", "KY", "ok"]
    assert [summary.count(words) for words in ("net MW", "permit rate", "median capacity factor")] == [1, 1, 1]


def test_every_needs_row_is_accounted_for():
    changes = {
        "scr": {CONTROL: "SCR"},
        "sncr": {CONTROL: "SNCR"},
        "culm": {FUELS: "Petroleum Coke, Waste Coal"},
        "mixed": {FUELS: "Waste Coal, Subbituminous, Lignite", "Firing": ""},
        "gas": {FUELS: "Natural Gas, Residual Fuel Oil", "PlantType": "O/G steam"},
        "untyped": {"PlantType": ""},
        "dam": {"PlantType": "Hydro", "Capacity (MW)": "?"},
        "dam 2": {"PlantType": "hydro"},
    }
    units = table(*(NEEDS | change | {ID: name} for name, change in changes.items()))
    rows, summary = fleet(units, "-m", "ccm_sncr,ccm_scr")
    assert [row["unit_id"] for row in rows[::2]] == list(changes)[:6]
    assert [row["cost_usd_per_ton"] is not None for row in rows[::2]] == [False, False, False, True, True, False]
    assert [row["status"] for row in rows[1::2]] == ["skipped", "ok", "skipped", "warning", "warning", "error"]
    assert "costed on sub-bituminous" in rows[7]["reason"] and "also burns waste coal" in rows[7]["reason"]
    assert rows[9]["capacity_factor_pct"] == MEDIAN_CAPACITY_FACTOR_PCT["gas"]
    assert "Hydro 2" in summary


def test_the_users_utilisation_replaces_the_median():
    units = table(NEEDS | {"annual_generation_mwh": 400 * 876}, NEEDS | {ID: "2"})
    assert [row["capacity_factor_pct"] for row in scr_rows(units)] == [10, 44.1]
    rows, summary = fleet(units, "--set", "capacity_factor_pct=70", "-m", "ccm_scr")
    assert [row["capacity_factor_pct"] for row in rows] == [10, 70]
    assert "median" not in summary


def test_another_edition_with_its_retired_units_first():
    renamed = {ID: "Unique ID", "PlantType": "Plant Type", "Mode 1 NOx Rate (lbs/mmBtu)": "Uncontrolled NOx Base Rate"}
    edition = {renamed.get(key, key): value for key, value in reversed(NEEDS.items())} | {"Owner Name": "x"}
    book = workbook({"NEEDS_Retiredby2028": grid(edition | {"Unique ID": "gone"}), "NEEDS_Active": grid(edition)})
    rows, summary = fleet(book, "-m", "ccm_scr")
    assert rows == scr_rows(table(NEEDS))
    assert "not used: NEEDS_Retiredby2028" in summary


def test_needs_without_its_controls_is_refused():
    assert f"no column {CONTROL}" in refusal(table({key: value for key, value in NEEDS.items() if key != CONTROL}))


def test_campd_is_costed_on_what_was_emitted():
    [row] = scr_rows(*reversed(campd()), "--set", "scr.removal_pct=80")
    assert [row[key] for key in ("unit_id", "name", "status", "fuel", "boiler_type")] == [
        *("90_1", "Ridge 1", "ok", "coal", "tangential")
    ]
    assert (row["nox_lb_per_mmbtu"], row["heat_rate_btu_per_kwh"], row["capacity_mw"]) == (0.3, 10_000, 400.5)
    assert row["nox_removed_tons_per_yr"] == pytest.approx(0.8 * 3000)


def test_ampd_as_it_is_downloaded():
    start = "State, Facility Name, Facility ID (ORISPL), Unit ID, Year, "
    emissions = save(
        f"{start}Operating Time, # of Months Reported, Gross Load (MW-h), Avg. NOx Rate (lb/MMBtu), NOx (tons), "
        "Heat Input (MMBtu), Unit Type, Fuel Type (Primary), NOx Control(s)\n"
        "KY,Ridge,90,2-Feb,2017,4000.5,6,2000000,0.21,3000,2.00E+07,Cyclone boiler,Coal,Other<br>Overfire Air,\n"
        'KY,Ridge,90,1,2017,10,12,5,0.2,1,50,"Combined cycle (Started Jan 27, 2017)",Natural Gas,,\n',
        "emissions.csv",
    )
    facility = save(f"{start}Max Hourly HI Rate (MMBtu/hr)\nKY,Ridge,90,2-2,2017,5000,\n", "facility.csv")
    [row], summary = fleet(emissions, facility, "-m", "ccm_scr")
    assert (row["unit_id"], row["capacity_mw"], row["status"]) == ("90_2-2", 500, "warning")
    assert "6 months" in row["reason"]
    assert "Combined cycle 1" in summary


def test_the_apis_headers():
    emissions = save(
        "stateCode,facilityName,facilityId,unitId,year,countOpTime,sumOpTime,grossLoad,noxMass,noxRate,heatInput,"
        "primaryFuelInfo,unitType,noxControlInfo\nKY,Ridge,90,001,2023,9,7800,2e6,3000,0.21,2e7,Coal,Tangentially-fired,\n"
    )
    files = campd()
    assert scr_rows(emissions, files[1]) == [scr_rows(*files)[0] | {"unit_id": "90_001", "name": "Ridge 001"}]


def test_ids_that_differ_within_a_file_stay_apart():
    facility = [{"Unit ID": "001", GENERATORS: "A (300)"}, {"Unit ID": "1", GENERATORS: "B (450)"}]
    rows = scr_rows(*campd([{"Unit ID": "1"}, {"Unit ID": "001"}], facility))
    assert {row["unit_id"]: row["capacity_mw"] for row in rows} == {"90_1": 450, "90_001": 300}


@pytest.mark.parametrize(
    ("emissions", "facility", "capacity_mw"),
    [
        ({}, [{GENERATORS: "1A (200), 1B (150.5)"}], 350.5),
        ({}, [{}, {"Unit ID": "2"}], 400.5),  # it burnt too much for half of the generator that it shares
        ({}, [{GENERATORS: "1 (900)"}], 500),  # too large for this boiler alone
        ({}, [{GENERATORS: "1 (50)"}], 500),  # too small for the heat that it burnt
        ({"Gross Load (MWh)": "", "Steam Load (1000 lb)": 9e6}, [{}], 400.5),
        ({"Gross Load (MWh)": 100}, [{}], 400.5),
        ({}, [{"Year": 2016, GENERATORS: "1 (300)"}, {"Year": 2022}], 400.5),
    ],
)
def test_capacity(emissions, facility, capacity_mw):
    row = scr_rows(*campd([emissions], facility))[0]
    assert row["capacity_mw"] == capacity_mw
    assert row["nox_removed_tons_per_yr"] == pytest.approx(3000 * (0.3 - 0.05) / 0.3)


def test_measured_so2_counts_only_without_a_scrubber():
    def so2_rate(change):
        assert cli("fleet", *campd([change], [change]), "--case", "90_1", "-o", "unit.toml").exit_code == 0
        return noxcost.load_case("unit.toml").unit.so2_lb_per_mmbtu

    assert (so2_rate({}), so2_rate({"SO2 Controls": ""})) == (None, 0.5)


IDLE = {"Sum of the Operating Time": 0, "Heat Input (mmBtu)": "", "NOx Mass (short tons)": ""}


@pytest.mark.parametrize(
    ("emissions", "facility", "status", "reason"),
    [
        ({"NOx Controls": "Other|Selective Catalytic Reduction (Began Jul 26, 2023)"}, {}, "skipped", "has SCR"),
        ({}, {"Year": 2024, "NOx Controls": "Selective Catalytic Reduction"}, "skipped", "has SCR"),
        ({"NOx Controls": "Selective Catalytic Reduction (Retired Jan 01, 2023)|Other"}, {}, "ok", ""),
        ({"NOx Controls": "Selective Non-catalytic Reduction"}, {}, "ok", ""),
        ({"Primary Fuel Type": "Coal Refuse"}, {}, "skipped", "Coal Refuse"),
        ({"Primary Fuel Type": "Wood, Coal"}, {}, "warning", "also burns wood"),
        ({}, {"Operating Status": "Operating (Retired 06/01/2023)"}, "skipped", "retired"),
        (IDLE, {}, "skipped", "did not run"),
        ({"NOx Mass (short tons)": ""}, {}, "error", "NOx mass is blank"),
        ({"Heat Input (mmBtu)": ""}, {}, "error", "no heat input"),
        ({}, {"Unit ID": "9"}, "error", "facility file does not list"),
        ({}, {"Max Hourly HI Rate (mmBtu/hr)": "?"}, "error", "facility.csv row 2"),
    ],
)
def test_campd_statuses(emissions, facility, status, reason):
    row = scr_rows(*campd([emissions], [facility]))[0]
    assert row["status"] == status
    assert reason in row["reason"]


def test_a_repeated_row_counts_once_and_a_conflicting_one_is_an_error():
    rows, summary = fleet(*campd([{}, {}]), "-m", "ccm_scr")
    assert rows == scr_rows(*campd())
    assert "counted once" in summary
    assert "duplicated" in scr_rows(*campd([{}, {"NOx Mass (short tons)": 1}]))[0]["reason"]


def test_years():
    years = [
        {"Year": 2022, "NOx Mass (short tons)": 6000, "Heat Input (mmBtu)": 24e6},
        {},
        {"Year": 2024, "NOx Mass (short tons)": 1000, "Sum of the Operating Time": 3000},
        {"Year": 2022, "Unit ID": "2"},
    ]
    files = [*campd(years), "--set", "scr.removal_pct=50", "-m", "ccm_scr"]

    def tons(*flags):
        return pytest.approx(fleet(*files, *flags)[0][0]["nox_removed_tons_per_yr"])

    assert [tons(), tons("--year", "2022"), tons("--year", "2022,2023")] == [1500, 3000, 2250]
    rows, summary = fleet(*files)
    assert "Emissions of 2023 are used. The files have 2022, 2023, 2024 (2024 may be partial)" in summary
    assert "no emissions for 2023" in rows[1]["reason"]
    assert "Nothing shows that 2024 is a whole year" in fleet(*files, "--year", "2024")[1]
    assert "2022, 2023, 2024" in refusal(*files, "--year", "2019")
    assert "Emissions of 2023 are used" in fleet(*campd(years[:2]))[1]


def test_exports_that_cannot_be_costed():
    emissions, facility = campd()
    assert "Add the facility file" in refusal(emissions)
    assert "Add the unit-level annual emissions" in refusal(facility)
    assert "facility-level" in refusal(table({k: v for k, v in EMISSIONS.items() if k != "Unit ID"}), facility)
    assert "a row for each Month" in refusal(table(EMISSIONS | {"Month": 1}), facility)
    assert "none of the files is from CAMPD" in refusal(table(NEEDS), "--year", "2023")


@pytest.mark.skipif(not REAL_FILES, reason="NOXCOST_EPA_FILES names no folder of EPA's files")
def test_real_files():
    folder = Path(REAL_FILES)
    for name, boilers, units in (("needs_v6_2018-11.xlsx", 1038, 18_633), ("needs_v6_2020-06.csv", 985, 18_191)):
        costs = cost_fleet(folder / name, methodologies="ccm_scr")
        assert (costs.rows.height, sum(costs.left_out.values())) == (boilers, units - boilers)
    ampd = [folder / "ampd_emissions_2017.csv", folder / "ampd_facility_2017.csv"]
    costs = cost_fleet(ampd, methodologies="ccm_scr")
    assert costs.rows.height + sum(costs.left_out.values()) == 3408
    campd_2024 = [folder / "campd_annual_emissions_2024.csv", folder / "campd_facility_2025.csv"]
    alone = cost_fleet(campd_2024, methodologies="ccm_scr").rows
    both = cost_fleet([*campd_2024, folder / "needs_v6_2020-06.csv"], methodologies="ccm_scr").rows
    assert set(alone["unit_id"]) < set(both["unit_id"])
    assert both.filter(unit_id="1403_5")["nox_removed_tons_per_yr"].item() == pytest.approx(0.9 * 4957.951)
    assert "1403_B_5" not in both["unit_id"]
    script = ROOT / "docs" / "benchmarks" / "median_capacity_factors.py"
    medians = subprocess.run([sys.executable, script, *ampd], capture_output=True, text=True, check=True).stdout
    assert all(f"{fuel}: {pct} %" in medians for fuel, pct in MEDIAN_CAPACITY_FACTOR_PCT.items())


def test_the_summary_warns_of_a_setting_with_no_effect():
    files = campd([{}, IDLE | {"Unit ID": "2"}])
    assert (
        "Warnings == - capacity_factor_pct=40.0 is given to 0 of 2"
        in fleet(*files, "--set", "capacity_factor_pct=40")[1]
    )
