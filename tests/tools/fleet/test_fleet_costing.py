"""A user's own table: every row is what `run` and `compare` give for that unit."""

import csv
import re
from pathlib import Path

import pytest

import noxcost
from noxcost.toolkit import SUMMARY
from noxcost_tools import cost_fleet
from noxcost_tools._commands.fleet import costing
from support import BUILT_IN, COAL, cli, cli_json
from tools.fleet.samples import EXAMPLE, OWN, fleet, refusal, save, scr_rows, table

UNIT = {key: value for key, value in OWN.items() if key not in ("unit_id", "state")}
PLUGIN = """
import math
from noxcost import Document, Methodology, hookimpl

method = Methodology(id="burners", technology="lnb", dollar_year=2016, document=Document(title="Made up"))
method.default("removal_pct", 10, source="page 1")
method.default("life_years", 10, source="page 1")
method.input("burner_rows", "Rows of burners", integer=True, low=1, high=6, default=2, source="page 1")

@method.equation(unit="$", source="page 1", category="equipment")
def equipment_usd(capacity_mw: float, burner_rows: int) -> float:
    "Burners."
    return 1000 * math.floor(capacity_mw) * burner_rows if capacity_mw > 100 else 1

@hookimpl
def noxcost_register_methodologies(register):
    register(method)
"""


def figures(row):
    return pytest.approx({name: row[name] for name in SUMMARY}, rel=1e-12)


@pytest.mark.parametrize("as_published", [False, True])
@pytest.mark.parametrize("change", [{}, {"fuel": "natural_gas"}, {"fuel": "lignite", "capacity_mw": 30}])
def test_rows_equal_compare(change, as_published):
    rows, _ = fleet(table(OWN | change), *["--as-published"] * as_published)
    comparison = noxcost.compare(UNIT | change, as_published=as_published)
    by_method = {row["methodology"]: row for row in rows}
    assert sorted(by_method) == sorted(BUILT_IN)
    for result in comparison.results:
        row = by_method[result.methodology]
        assert dict(result.summary) == figures(row)
        assert row["dollar_year"] == result.dollar_year
        assert row["status"] == ("warning" if any(f.severity == "warning" for f in result.findings) else "ok")
    for exclusion in comparison.not_applicable:
        row = by_method[exclusion.methodology]
        assert (row["status"], row["cost_usd_per_ton"]) == ("skipped", None)
        assert exclusion.reason.startswith(row["reason"])


@pytest.mark.parametrize("flags", [[], ["--as-published"]])
@pytest.mark.parametrize("fuel", ["subbituminous", "residual_oil"])
def test_the_case_of_a_unit_gives_its_rows(fuel, flags):
    columns = {"fuel": fuel, "retrofit_factor": 1.1, "sncr.removal_pct": 20, "urea_usd_per_ton": 400}
    save("[scenario]\nurea_usd_per_gal = 2\n[scenario.scr]\nretrofit_factor = 1.4\nlife_years = 25", "s.toml")
    args = [table(OWN | {"unit_id": "1"}, OWN | columns), "--scenario", "s.toml", "--set", "elevation_ft=4000", *flags]
    costed = [row for row in fleet(*args)[0] if row["unit_id"] == "001" and row["status"] != "skipped"]
    assert cli("fleet", *args, "--case", "001", "-o", "unit.toml").exit_code == 0
    assert len(costed) == 4
    for row in costed:
        result = cli_json("run", "unit.toml", "-m", row["methodology"])
        assert (result["summary"], result["dollar_year"]) == (figures(row), row["dollar_year"])


def test_a_case_is_refused_for_an_unknown_or_unreadable_unit():
    units = table(OWN, OWN | {"unit_id": "B", "capacity_mw": "big"}, OWN | {"unit_id": "C", "capacity_mw": 9e5})
    assert "Did you mean 001?" in refusal(units, "--case", "01")
    assert 'row 3: capacity_mw = "big"' in refusal(units, "--case", "B")
    assert "row 4: capacity_mw = 900000" in refusal(units, "--case", "C")
    assert ".toml" in refusal(units, "--case", "001", "-o", "unit.csv")


def test_a_cell_overrides_the_scenario_and_a_blank_does_not():
    units = table(OWN | {"scr.nox_out_lb_per_mmbtu": 0.1}, OWN | {"unit_id": "2"})
    assert [row["removal_pct"] for row in scr_rows(units, "--set", "scr.removal_pct=70")] == [60, 70]


def test_set_fills_only_the_unit_keys_that_a_row_leaves_open():
    generation = {"unit_id": "2", "capacity_factor_pct": "", "capacity_mw": 100, "annual_generation_mwh": 438_000}
    units = table(OWN, OWN | generation, OWN | {"unit_id": "3", "capacity_factor_pct": ""})
    rows, summary = fleet(units, "--set", "capacity_factor_pct=40", "-m", "ccm_scr")
    assert [row["capacity_factor_pct"] for row in rows] == [60, 50, 40]
    assert "is given to 1 of 3 boilers" in summary


def test_a_rank_refines_plain_coal_and_no_other_fuel():
    units = table(*(OWN | {"unit_id": fuel, "fuel": fuel} for fuel in ("coal", "lignite", "gas", "wood", "cole")))
    assert [row["fuel"] for row in scr_rows(units, "--set", "fuel=PRB")] == [
        *("subbituminous", "lignite", "natural_gas", "wood", "")
    ]


def test_the_unit_of_a_scenario_file_is_not_spread_over_the_fleet():
    [row], summary = fleet(table(OWN), "--scenario", COAL, "-m", "ccm_scr")
    expected = noxcost.compare(UNIT, noxcost.load_case(COAL).scenario, methodologies=["ccm_scr"]).results[0]
    assert dict(expected.summary) == figures(row)
    assert "[unit] table" in summary


def test_an_unscoped_target_may_reach_only_one_technology():
    assert "scr.removal_pct" in refusal(table(OWN), "--set", "removal_pct=50")
    assert "scr.removal_pct" in refusal(table(OWN | {"removal_pct": 50}), "--set", "scr.removal_pct=80")
    half_shielded = table(OWN | {"removal_pct": 30, "scr.removal_pct": 80}, OWN | {"unit_id": "2", "removal_pct": 30})
    assert "column removal_pct" in refusal(half_shielded)
    assert scr_rows(table(OWN | {"removal_pct": 50}))[0]["removal_pct"] == 50


@pytest.mark.parametrize(
    ("change", "status", "reason"),
    [
        ({"capacity_mw": -4}, "error", "units.csv row 3: capacity_mw = -4"),
        ({"capacity_factor_pct": 0.6}, "error", "If that is a fraction, write 60"),
        ({"heat_rate_btu_per_kwh": "n/a"}, "error", 'row 3: heat_rate_btu_per_kwh = "n/a" is not a number'),
        ({"heat_rate_btu_per_kwh": "NaN"}, "error", "is not a number"),
        ({"capacity_mw": "60%"}, "error", "is not a number"),
        ({"nox_lb_per_mmbtu": ""}, "error", "row 3: nox_lb_per_mmbtu is missing"),
        ({"fuel": "bitumnous, gas"}, "error", "Did you mean bituminous?"),
        ({"fuel": "N/A"}, "error", 'fuel = "N/A"'),
        ({"boiler_type": "round"}, "error", 'boiler_type = "round"'),
        ({"existing_control": "yes"}, "error", "existing_control"),
        ({"fuel": "Petroleum Coke"}, "skipped", "does not cover petroleum_coke"),
        ({"fuel": "waste_coal"}, "skipped", "does not cover waste_coal"),
        ({"capacity_mw": 10}, "skipped", "25 MW"),
        ({"existing_control": "LNB + SCR"}, "skipped", "already has SCR"),
        ({"fuel": "wood; lignite; gas"}, "warning", "costed on lignite"),
        ({"existing_control": "LNB + OFA"}, "ok", ""),
    ],
)
def test_one_row_does_not_stop_the_rest(change, status, reason):
    good, other = scr_rows(table(OWN, OWN | {"unit_id": "2"} | change))
    assert (good["status"], other["status"]) == ("ok", status)
    assert reason in other["reason"]
    assert (other["cost_usd_per_ton"] is None) == (status in ("error", "skipped"))


def test_strict_fails_on_an_error_but_still_writes():
    assert cli("fleet", EXAMPLE, "--strict").exit_code == 0
    units = table(OWN, OWN | {"unit_id": "2", "capacity_mw": "x"})
    assert cli("fleet", units).exit_code == 0
    assert cli("fleet", units, "--strict", "-o", "costs.csv").exit_code == 1
    assert len(Path("costs.csv").read_text(encoding="utf-8").splitlines()) == 1 + 2 * len(BUILT_IN)


def test_rows_that_share_an_id_are_errors_and_rows_without_one_get_their_place():
    rows = scr_rows(table(OWN, OWN | {"unit_id": "1"}, OWN, OWN | {"unit_id": ""}))
    assert [(row["unit_id"], row["status"]) for row in rows] == [
        *(("001", "error"), ("1", "ok"), ("001", "error"), ("row 5", "ok"))
    ]
    assert "duplicated (units.csv row 2, units.csv row 4)" in rows[0]["reason"]


def test_columns_that_nothing_uses_are_named():
    extra = {"Owner": "x", "elevation": 5000, "src.removal_pct": 80, "ccm_sncr.nsr": 1.2}
    _, summary = fleet(table(OWN | extra), "-m", "ccm_scr")
    for name in extra:
        assert f'"{name}" is not used' in summary
    assert "Did you mean elevation_ft?" in summary


def test_a_missing_or_doubled_column_is_refused():
    assert "no column nox_lb_per_mmbtu" in refusal(table({k: v for k, v in OWN.items() if "nox" not in k}))
    assert "both give capacity_mw" in refusal(table(OWN | {"Capacity (MW)": 5}))


def test_states_are_chosen_by_code_or_name():
    rows, summary = fleet(EXAMPLE, "--state", "kentucky", "--state", "la", "-m", "ccm_scr")
    assert [row["unit_id"] for row in rows] == ["001", "002", "005", "006"]
    assert "in other states 2" in summary
    assert "KY, LA, WY" in refusal(EXAMPLE, "--state", "TX")


@pytest.mark.parametrize("method", ["", *BUILT_IN])
def test_a_year_without_an_index_is_one_refusal_whatever_the_method(method):
    assert refusal(table(OWN), "--set", "dollar_year=2040", "-m", method).count("dollar_year = 2040") == 1


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["--set", "scr.dollar_year=2040"], "dollar_year = 2040"),
        (["--set", "epri_sncr_trim.dollar_year=2040", "--as-published"], "dollar_year = 2040"),
        (["--set", "cost_index_value=800", "-m", "epri_gasoil_scr"], "without dollar_year"),
        (["--set", "operating_days=300", "--set", "plant_operating_days=200"], "raise plant_operating_days"),
    ],
)
def test_any_scenario_that_no_boiler_could_have_is_refused(args, message):
    assert message in refusal(table(OWN), *args)


def test_a_column_that_does_not_mend_the_scenario_does_not_excuse_it():
    units = table(OWN | {"urea_usd_per_gal": 2, "sncr.dollar_year": 2019})
    assert "dollar_year = 2040" in refusal(units, "--set", "dollar_year=2040")


def test_a_scenario_that_some_boilers_can_have_is_judged_row_by_row():
    indexed = table(OWN | {"cost_index_value": 900}, OWN | {"unit_id": "2"})
    assert [row["status"] for row in scr_rows(indexed, "--set", "dollar_year=2040")] == ["ok", "error"]
    dirty = table(OWN | {"nox_lb_per_mmbtu": 0.9}, OWN | {"unit_id": "2"})
    first, second = scr_rows(dirty, "--set", "scr.nox_out_lb_per_mmbtu=0.4")
    assert (first["nox_out_lb_per_mmbtu"], second["status"]) == (0.4, "error")
    assert scr_rows(table(OWN), "--set", "dollar_year=2040", "--set", "scr.cost_index_value=900")[0]["status"] == "ok"


@pytest.mark.parametrize("name", ["fleet.csv", "fleet.xlsx"])
def test_the_template_runs_as_it_is(name):
    assert cli("init", "-o", name).exit_code == 0
    [row], summary = fleet(name, "-m", "ccm_scr")
    assert row["status"] == "ok"
    assert "Warnings" not in summary


def test_an_untraced_plugin_of_another_technology():
    save(PLUGIN, "burners.py")
    units = table(OWN | {"burner_rows": 3, "existing_control": "sncr"}, OWN | {"unit_id": "2"})
    result = cli("--plugin", "burners.py", "fleet", units, "-o", "costs.csv", "--threshold", "1000")
    with Path("costs.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["methodology"] == "burners"]
    assert [float(row["capital_usd"]) for row in rows] == [3_600_000, 2_400_000]
    assert "2 with LNB" in result.stderr


def test_batches_do_not_change_the_result(monkeypatch):
    whole = cli_json("fleet", EXAMPLE, "--threshold", "6000"), fleet(EXAMPLE)
    monkeypatch.setattr(costing, "BATCH_UNITS", 2)
    assert (cli_json("fleet", EXAMPLE, "--threshold", "6000"), fleet(EXAMPLE)) == whole


def test_from_python():
    costs = cost_fleet(table(OWN), {"scr": {"removal_pct": 70}}, methodologies="ccm_scr", overrides={"life_years": 9})
    expected = noxcost.compare(UNIT, {"removal_pct": 70, "life_years": 9}, methodologies=["ccm_scr"]).results[0]
    assert dict(expected.summary) == figures(costs.rows.row(0, named=True))
    assert costs.curve()["cost_usd_per_ton"].to_list() == pytest.approx([expected.cost_usd_per_ton])


def test_the_cheapest_boilers_are_found_across_batches_and_a_tie_goes_to_the_first(monkeypatch):
    monkeypatch.setattr(costing, "BATCH_UNITS", 4)
    rates = [0.2] * 13 + [0.5, 0.2, 0.4]  # a ton is cheaper where there is more NOx
    lines = [f"B{place},PRB,400,{rate},60" for place, rate in enumerate(rates)]
    Path("units.csv").write_text("\n".join(["unit_id,fuel,capacity_mw,nox_lb_per_mmbtu,capacity_factor_pct", *lines]))
    listed = re.findall(r"(?m)^B(\d+) ", cli("fleet", "units.csv", "-m", "ccm_scr").stdout)
    assert list(map(int, listed)) == [13, 15, *range(8)]
