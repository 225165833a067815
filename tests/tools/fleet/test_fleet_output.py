"""The written formats, and the cost curve."""

import json
import subprocess
import sys
from pathlib import Path

import openpyxl
import polars as pl
import pytest

import noxcost
from noxcost_tools import cost_fleet
from noxcost_tools._commands.fleet import costing, writing
from support import cli, cli_json, flat
from tools.fleet.samples import EXAMPLE, OWN, fleet, refusal, save, scr_rows, table

HOSTILE = ["=1+1", "@SUM(A1)", "-2+3", "http://example.invalid/", "<r><t>x</t></r>", "<script>x</script>", "{=A1}"]
# At a low capacity factor SNCR is the cheaper first step; with a high NOx rate and dear urea, SCR is.
STEPPED = OWN | {"unit_id": "stepped", "capacity_mw": 400, "capacity_factor_pct": 20}
DOMINATED = OWN | {"unit_id": "dominated", "nox_lb_per_mmbtu": 0.6, "urea_usd_per_gal": 8}


def hostile_units():
    return table(*(OWN | {"unit_id": f"00{n}", "name": name} for n, name in enumerate(HOSTILE)))


def test_every_format_holds_the_same_rows(monkeypatch):
    monkeypatch.setattr(costing, "BATCH_UNITS", 4)
    expected = [{key: None if value == "" else value for key, value in row.items()} for row in fleet(EXAMPLE)[0]]
    for name in ("costs.json", "costs.parquet", "costs.XLSX"):
        result = cli("fleet", EXAMPLE, "-o", name)
        assert (result.exit_code, result.stdout) == (0, "")
        assert "Cheapest" in result.stderr
    assert json.loads(Path("costs.json").read_bytes())["rows"] == expected
    assert pl.read_parquet("costs.parquet").to_dicts() == expected
    headers, *lines = openpyxl.load_workbook("costs.XLSX")["Costs"].values
    assert [dict(zip(headers, line, strict=True)) for line in lines] == [pytest.approx(row) for row in expected]
    assert headers[:7] == ("unit_id", "name", "state", "methodology", "status", "reason", "dollar_year")


def test_text_stays_text():
    assert [row["name"] for row in scr_rows(hostile_units())] == [f"'{n}" for n in HOSTILE[:3]] + HOSTILE[3:]
    cli("fleet", hostile_units(), "-m", "ccm_scr", "-o", "costs.xlsx")
    book = openpyxl.load_workbook("costs.xlsx")
    assert [cell.value.strip() for cell in book["Costs"]["B"][1:]] == HOSTILE
    assert not any(cell.data_type == "f" or cell.hyperlink for sheet in book for line in sheet for cell in line)
    cli("fleet", hostile_units(), "-o", "curve.html")
    page = Path("curve.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;x" in page
    assert "<script>x" not in page
    assert "<svg" in page


def test_our_own_guard_is_taken_off_again():
    assert cost_fleet(table(OWN | {"name": "'=1+1"}), methodologies="ccm_scr").rows["name"].to_list() == ["=1+1"]


def test_a_csv_is_marked_for_excel_only_where_it_needs_it():
    for units, is_marked in ((EXAMPLE, False), (table(OWN), True)):
        cli("fleet", units, "-o", "costs.csv")
        assert Path("costs.csv").read_bytes().startswith(b"\xef\xbb\xbf") == is_marked
    assert "holds noxcost's results" in refusal("costs.csv")


def test_a_failure_leaves_the_old_file(monkeypatch):
    monkeypatch.setattr(writing, "EXCEL_ROWS", 35)
    save("old", "costs.xlsx")
    save("old", "costs.csv")
    assert "36 rows do not fit" in refusal(EXAMPLE, "-o", "costs.xlsx")
    mixed = table(OWN | {"dollar_year": 2019}, OWN | {"unit_id": "2"})
    assert "mix dollars of 2016, 2019" in refusal(mixed, "--threshold", "5000", "-o", "costs.csv")
    assert "an input" in refusal(mixed, "-o", mixed)
    assert "names no format" in refusal(mixed, "-o", "costs.xyz")
    assert "does not suit" in refusal(mixed, "-o", "costs.parquet", "--format", "csv")
    assert {path.name: path.read_bytes() for path in Path().iterdir() if path.name != mixed} == {
        "costs.xlsx": b"old",
        "costs.csv": b"old",
    }


def costs_of(unit, *methods):
    keys = {key: value for key, value in unit.items() if key not in ("unit_id", "state", "urea_usd_per_gal")}
    scenario = {"urea_usd_per_gal": unit.get("urea_usd_per_gal")}
    return noxcost.compare(keys, scenario, methodologies=methods).results


def test_scr_enters_the_curve_over_sncr_or_alone():
    sncr, scr = costs_of(STEPPED, "ccm_sncr", "ccm_scr")
    dear_sncr, alone = costs_of(DOMINATED, "ccm_sncr", "ccm_scr")
    assert alone.cost_usd_per_ton < dear_sncr.cost_usd_per_ton
    assert alone.cost_usd_per_ton < sncr.cost_usd_per_ton < scr.cost_usd_per_ton
    further_tons = scr.nox_removed_tons_per_yr - sncr.nox_removed_tons_per_yr
    increment = (scr.annual_cost_usd_per_yr - sncr.annual_cost_usd_per_yr) / further_tons
    units = table(STEPPED, DOMINATED)
    curve = cost_fleet(units).curve()
    assert curve.select("unit_id", "methodology", "replaces").rows() == [
        ("dominated", "ccm_scr", None),
        ("stepped", "ccm_sncr", None),
        ("stepped", "ccm_scr", "sncr"),
    ]
    assert list(curve["cost_usd_per_ton"]) == pytest.approx([alone.cost_usd_per_ton, sncr.cost_usd_per_ton, increment])
    assert curve["cumulative_tons_per_yr"][-1] == pytest.approx(
        alone.nox_removed_tons_per_yr + scr.nox_removed_tons_per_yr
    )
    # Between SCR's average and its increment, the unit stays with SNCR.
    for threshold, fitted in ((1, []), (increment - 1, [alone, sncr]), (increment + 1, [alone, scr])):
        under = cli_json("fleet", units, "--threshold", threshold)["threshold"]
        assert under["units"] == len(fitted)
        for name in ("nox_removed_tons_per_yr", "annual_cost_usd_per_yr", "capital_usd"):
            assert under[name] == pytest.approx(sum(each.summary[name] for each in fitted))


def test_the_curve_has_one_method_for_each_technology_and_fuel():
    units = table(STEPPED, OWN | {"unit_id": "small", "capacity_mw": 40}, OWN | {"unit_id": "gas", "fuel": "gas"})
    curve = cost_fleet(units, methodologies=["ipm_sncr_2017", "ipm_sncr_2010", "epri_sncr_trim"]).curve()
    assert dict(curve.select("unit_id", "methodology").rows()) == {"stepped": "ipm_sncr_2017", "gas": "epri_sncr_trim"}


def test_nothing_costed_has_no_curve_but_an_answer_to_the_threshold():
    units = table(OWN | {"existing_control": "scr"})
    assert "no cost curve" in refusal(units, "-o", "curve.html")
    assert cli_json("fleet", units, "--threshold", "5000")["threshold"]["units"] == 0
    assert "not a cost" in refusal(units, "--threshold", "nan")


def test_without_a_file_the_summary_is_the_result():
    result = cli("fleet", table(DOMINATED, STEPPED), "-m", "ccm_scr")
    assert result.stderr == ""
    assert f"{costs_of(DOMINATED, 'ccm_scr')[0].cost_usd_per_ton:,.0f} ok stepped" in flat(result.stdout)


def test_help_loads_nothing_heavy():
    heavy = "{'polars', 'numpy', 'rich'}"
    code = f"import sys; from noxcost_tools._commands.fleet import api, command; print({heavy} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.strip() == "set()"


def test_the_summary_gives_the_commonest_warnings():
    units = table(*(OWN | {"unit_id": n, "capacity_factor_pct": ""} for n in range(3)))
    assert "ccm_scr, 3 rows such as: No utilization was given" in fleet(units, "-m", "ccm_scr")[1]
