"""`--all`, and the controls that it brings."""

import pytest

import noxcost
from noxcost_tools import cost_fleet
from support import BUILT_IN, cli, cli_json, flat
from tools.fleet.samples import EXAMPLE, NEEDS, OWN, fleet, table

SMALL = {
    "unit_id": "small",
    "fuel": "natural_gas",
    "service": "industrial",
    "heat_input_mmbtu_per_hr": 99,
    "nox_lb_per_mmbtu": 0.2,
    "capacity_factor_pct": 60,
}


def test_all_adds_the_methods_on_request_and_changes_no_other_row():
    rows, _ = fleet(EXAMPLE, "--all")
    assert {row["methodology"] for row in rows} == set(noxcost.methodologies()) > set(BUILT_IN)
    assert [row for row in rows if row["methodology"] in BUILT_IN] == fleet(EXAMPLE)[0]
    assert cost_fleet(EXAMPLE, include_on_request=True).rows.height == len(rows)


def test_the_cost_manual_comes_first_and_cost_fills_in_boiler_by_boiler():
    units = table(SMALL, SMALL | {"unit_id": "large", "heat_input_mmbtu_per_hr": 900})
    choices = cli_json("fleet", units, "--all", "--budget", 1e9)["strategy"]["choices"]
    assert choices == [
        {"unit_id": "small", "methodology": "cmdb_industrial_scr"},
        {"unit_id": "large", "methodology": "ccm_scr"},
    ]
    assert set(cost_fleet(units, include_on_request=True).curve()["unit_id"]) == {"small", "large"}


@pytest.mark.parametrize(
    ("burners", "post_combustion", "costed"),
    [
        ("", "", {"combustion", "sncr", "scr"}),
        ("LNB", "", {"sncr", "scr"}),
        ("other", "", {"sncr", "scr"}),
        ("", "SNCR", {"combustion", "scr"}),
        ("", "SCR", set()),
    ],
)
def test_a_boiler_is_not_offered_what_it_has(burners, post_combustion, costed):
    boiler = NEEDS | {"Firing": "wall", "NOx Comb Control": burners, "NOx Post-Comb Control": post_combustion}
    rows, _ = fleet(table(boiler), "--all")
    assert {row["technology"] for row in rows if row["status"] != "skipped"} == costed
    [reason] = [row["reason"] for row in rows if row["methodology"] == "cmdb_utility_combustion"]
    assert (f"It already has combustion controls ({burners})." in reason) == bool(burners)


@pytest.mark.parametrize("control", ["combustion", "Combustion controls", "lnb_ofa", "lnb_fgr"])
def test_a_users_table_may_name_combustion_controls_as_noxcost_does(control):
    rows, _ = fleet(table(OWN | {"existing_control": control}), "-m", "cmdb_utility_combustion,ccm_scr")
    assert [row["status"] for row in rows] == ["skipped", "ok"]


def test_the_case_of_a_boiler_says_what_the_fleet_skips():
    result = cli("fleet", table(NEEDS | {"Firing": "wall"}), "--all", "--case", "90_B_1")
    assert "It already has combustion controls" in flat(result.stderr)


def test_the_cheapest_boilers_fit_in_one_table_beside_long_ids():
    lines = cli("fleet", table(SMALL | {"name": "Consolidated Paperboard Company 3"}), "--all").stdout.splitlines()
    assert len([line for line in lines if line.startswith("small")]) == 1


def test_combustion_controls_are_named_in_words():
    result = cli("fleet", table(OWN | {"boiler_type": "wall"}), "--all", "--remove-tons", 1, "--threshold", 1000)
    assert flat(result.stdout).count("1 unit: 1 with combustion") == 2
    assert max(map(len, result.stdout.splitlines())) <= 80
