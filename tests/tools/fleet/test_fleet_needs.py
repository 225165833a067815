"""NEEDS alone, and joined with CAMPD; and the words for controls in every layout."""

import pytest

from support import cli, flat
from tools.fleet.samples import GENERATORS, NEEDS, OWN, boilers, campd, fleet, scr_rows, table

ID, FUELS, CONTROL = "UniqueID_Final", "Modeled Fuels", "NOx Post-Comb Control"
WALL = NEEDS | {"Firing": "wall"}
UNSCRUBBED = {"SO2 Controls": ""}


def unit(boiler_id, **changes):
    return WALL | {ID: f"90_B_{boiler_id}", "Unit ID": boiler_id} | changes


@pytest.mark.parametrize(
    ("change", "so2_lb_per_mmbtu"),
    [
        ({}, 1.2),
        ({"DSI Unit": "No"}, 1.2),
        ({"Wet/DryScrubber": "Wet Scrubber"}, None),
        ({"Wet/DryScrubber": "Reagent Injection"}, None),
        ({"DSI Unit": "Yes"}, None),
        ({"Firing": "FBC"}, None),
        ({"Wet/DryScrubber": "Wet Scrubber", "so2_lb_per_mmbtu": 4.5}, 4.5),
    ],
)
def test_the_permit_rate_is_the_fuels_only_where_nothing_removes_so2(change, so2_lb_per_mmbtu):
    assert boilers(table(WALL | change))[0]["so2_lb_per_mmbtu"] == so2_lb_per_mmbtu


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("Capacity (MW)", ""),
        ("Capacity (MW)", -4),
        ("Heat Rate (Btu/kWh)", 0),
        ("Mode 1 NOx Rate (lbs/mmBtu)", 0),
        ("Mode 1 NOx Rate (lbs/mmBtu)", ""),
        ("SO2 Permit Rate (lbs/mmBtu)", 99),
        (FUELS, ""),
        (CONTROL, "Hybrid"),
    ],
)
def test_an_error_names_epas_column(column, cell):
    [row] = scr_rows(table(WALL | {column: cell}))
    assert row["status"] == "error"
    assert row["reason"].startswith(f"units.csv row 2: {column} ")
    assert str(cell) in row["reason"]


def test_a_blank_that_is_set_is_no_error():
    [row] = scr_rows(table(WALL | {"Mode 1 NOx Rate (lbs/mmBtu)": ""}), "--set", "nox_lb_per_mmbtu=0.2")
    assert (row["status"], row["nox_lb_per_mmbtu"]) == ("ok", 0.2)


def test_a_retirement_year_is_counted_and_changes_no_figure():
    retiring = {"Retirement Year": 2028}
    rows, summary = fleet(table(unit("1"), unit("2", **retiring), unit("3", **retiring, **{CONTROL: "SCR"})))
    first, second = ([row["cost_usd_per_ton"] for row in rows if row["unit_id"] == f"90_B_{n}"] for n in "12")
    assert first == second
    assert "(2028) is given for 1 of the 2 costed boilers" in summary
    assert "Every costed boiler" not in summary
    assert "Warnings == - Every costed boiler has a retirement year" in fleet(table(WALL | retiring))[1]


def test_a_conversion_to_gas_is_a_warning():
    assert "converting to gas in 2023" in boilers(table(WALL | {"C2G Online Year": 2023}))[0]["_warning"]


LNB = "Low NOx Burner Technology w/ Closed-coupled/Separated OFA"


@pytest.mark.parametrize(
    ("layout", "text", "control", "combustion"),
    [
        ("CAMPD", f"{LNB}|Ammonia Injection", "sncr", LNB),
        ("CAMPD", "Ammonia Injection|Selective Catalytic Reduction|Other", "scr", None),
        ("CAMPD", "Low NOx Cell Burner (Retired Jan 01, 2023)<br>Overfire Air", None, "Overfire Air"),
        ("CAMPD", "Combustion Modification/Fuel Reburning", None, "Combustion Modification/Fuel Reburning"),
        ("NEEDS", "FR + LNC2 + other", None, "FR + LNC2"),
        ("NEEDS", "CF + NH3", "sncr", None),
        ("own", "low-NOx burners and FGR", None, "low-NOx burners + FGR"),
        ("own", "LNB/SNCR", "sncr", "LNB"),
        ("own", "none", None, None),
    ],
)
def test_controls(layout, text, control, combustion):
    if layout == "CAMPD":
        files = campd([{"NOx Controls": text}], [{"NOx Controls": text}])
    else:
        files = [table(NEEDS | {"NOx Comb Control": text} if layout == "NEEDS" else OWN | {"existing_control": text})]
    [boiler] = boilers(*files)
    assert (boiler["_control"], boiler["_combustion_controls"]) == (control, combustion)
    assert (boiler["_warning"], boiler["_unreadable"]) == (None, None)


def test_unknown_words_are_named():
    assert '"XYZ"' in boilers(table(NEEDS | {"NOx Comb Control": "LNB + XYZ"}))[0]["_warning"]
    assert '"sideways"' in boilers(table(NEEDS | {"Firing": "sideways"}))[0]["_warning"]
    assert "listed as Moonshine" in scr_rows(table(NEEDS | {FUELS: "Moonshine"}))[0]["reason"]


@pytest.mark.parametrize("as_written", [1, 1.0])
def test_epas_boilers_know_their_plant(as_written):
    change = {"Unit ID": as_written}
    for files in (campd([change], [change]), [table(NEEDS | change)]):
        [boiler] = boilers(*files)
        assert [boiler[key] for key in ("_plant_id", "_plant_name", "_boiler_id")] == ["90", "Ridge", "1"]
        assert boiler["name"] == "Ridge 1"


def test_a_boiler_in_both_has_the_rank_of_needs_and_the_emissions_of_campd():
    needs = table(unit("01", **{FUELS: "Subbituminous", "elevation_ft": 5000, "capacity_factor_pct": 5}))
    [row], summary = fleet(needs, *campd(), "-m", "ccm_scr")
    [alone] = scr_rows(*campd(), "--set", "fuel=subbituminous", "--set", "elevation_ft=5000")
    assert row | {"reason": ""} == alone | {"reason": ""}
    assert (row["unit_id"], row["nox_removed_tons_per_yr"]) == ("90_1", pytest.approx(2500))
    assert "Boilers in both (1)" in summary
    assert "median" not in summary


@pytest.mark.parametrize(
    ("emissions", "facility", "needs", "expected"),
    [
        ({}, {}, {}, {"capacity_mw": 400.5}),
        ({}, {GENERATORS: ""}, {}, {"capacity_mw": 400, "heat_input_mmbtu_per_hr": None}),
        ({}, {GENERATORS: ""}, {"Capacity (MW)": 20}, {"capacity_mw": None, "heat_input_mmbtu_per_hr": 5000}),
        ({"Gross Load (MWh)": ""}, {}, {}, {"heat_rate_btu_per_kwh": 10_500}),
        ({}, {}, {FUELS: "Bituminous, Subbituminous"}, {"fuel": "bituminous"}),
        ({"CO2 Mass (short tons)": 2_098_000}, {}, {FUELS: "Bituminous, Subbituminous"}, {"fuel": "subbituminous"}),
        ({"Primary Fuel Type": "Natural Gas"}, {}, {}, {"fuel": "natural_gas", "so2_lb_per_mmbtu": None}),
        ({}, {}, {FUELS: "Natural Gas"}, {"fuel": "coal"}),
        ({}, {}, {}, {"so2_lb_per_mmbtu": None}),
        (UNSCRUBBED, UNSCRUBBED, {}, {"so2_lb_per_mmbtu": 0.5}),
        (UNSCRUBBED | {"SO2 Mass (short tons)": ""}, UNSCRUBBED, {}, {"so2_lb_per_mmbtu": 1.2}),
        ({}, {}, {"so2_lb_per_mmbtu": 4.5}, {"so2_lb_per_mmbtu": 4.5}),
    ],
)
def test_what_each_file_gives(emissions, facility, needs, expected):
    [boiler] = boilers(*campd([emissions], [facility]), table(WALL | needs))
    assert {key: boiler[key] for key in expected} == expected


def test_where_the_files_disagree():
    [row] = scr_rows(*campd(), table(WALL | {CONTROL: "SCR"}))
    assert (row["status"], "NEEDS has it with SCR" in row["reason"]) == ("warning", True)
    [row] = scr_rows(*campd(), table(WALL | {FUELS: "Waste Coal"}))
    assert (row["status"], "Waste Coal" in row["reason"]) == ("skipped", True)
    [row] = scr_rows(*campd([{}], [{"Operating Status": "Retired"}]), table(WALL))
    assert row["status"] == "skipped"


@pytest.mark.parametrize(("in_campd", "in_needs"), [("1-Mar", "3-1"), ("**1", "BLR1"), ("BLR03A", "3A"), ("141B", "7")])
def test_ids_that_differ(in_campd, in_needs):
    files = campd([{"Unit ID": in_campd}], [{"Unit ID": in_campd, GENERATORS: "7 (400)"}])
    [boiler] = boilers(*files, table(unit(in_needs)))
    assert (boiler["unit_id"], boiler["fuel"]) == (f"90_{in_campd}", "bituminous")


def test_a_boiler_that_is_not_matched_is_costed_once_and_says_so():
    ids = [{}, {"Unit ID": "2", GENERATORS: "2 (400)"}]
    rows, summary = fleet(*campd([{}, {"Unit ID": "2"}], ids), table(unit("1"), unit("3")), "-m", "ccm_scr")
    assert {row["unit_id"]: row["status"] for row in rows} == {"90_1": "ok", "90_2": "ok", "90_B_3": "warning"}
    assert ["not matched" in row["reason"] for row in rows] == [False, True, True]
    assert "1 of the costed boilers are in NEEDS but not in CAMPD" in summary


@pytest.mark.parametrize("needs", [unit("18"), unit("BLR1", **{"Capacity (MW)": 30})])
def test_a_boiler_that_may_be_in_campd_under_another_id_is_not_costed_twice(needs):
    rows = scr_rows(*campd(), table(needs))
    assert [(row["status"], row["fuel"]) for row in rows] == [("ok", "coal"), ("skipped", "bituminous")]
    assert "under another id (90_1)" in rows[1]["reason"]


def test_a_boiler_that_campd_has_as_a_combined_cycle_is_not_costed_from_needs():
    units = [{"Unit Type": "Combined cycle"}, {"Unit ID": "2"}]
    rows = scr_rows(*campd(units, units), table(NEEDS, NEEDS | {"UniqueID_Final": "90_B_2"}))
    assert [(row["unit_id"], row["status"]) for row in rows] == [("90_2", "ok"), ("90_B_1", "skipped")]
    assert "Combined cycle" in rows[1]["reason"]


def test_a_strategy_says_how_much_it_owes_to_boilers_that_may_have_retired():
    # 400 MW at 10,500 Btu/kWh for half the year, from 0.35 to 0.05 lb/MMBtu, is 2,759.4 tons.
    files = *campd(), table(unit("1"), unit("3", capacity_factor_pct=50))
    summary = flat(cli("fleet", *files, "-m", "ccm_scr", "--remove-tons", "5000").stdout)
    assert "1 boiler that NEEDS has and CAMPD lacks, and that may have retired, for 2,759.4 of the tons" in summary


def test_a_strategy_names_the_unmeasured_boilers_that_needs_retires():
    files = *campd(), table(*(unit(name, capacity_factor_pct=50, **{"Retirement Year": 2026}) for name in "13"))
    summary = flat(cli("fleet", *files, "-m", "ccm_scr", "--remove-tons", "5000").stdout)
    assert "Of those, NEEDS itself retires 1: " in summary and " 3 in 2026." in summary


def test_the_summary_says_when_retirement_years_act():
    own = {"unit_id": "1", "fuel": "PRB", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.3, "retirement_year": 2040}
    assert "is costed to that year from start_year" in fleet(table(own | {"start_year": 2030}))[1]
    assert "is costed to that year" not in fleet(table(own))[1]
