"""Rows that are easy to misread, and output that is easy to lose."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from support import COAL, cli
from tools.fleet.samples import (
    EMISSIONS,
    GENERATORS,
    NEEDS,
    OWN,
    campd,
    fleet,
    refusal,
    save,
    scr_rows,
    table,
)

CONTROLS, FUELS, SO2 = "NOx Controls", "Modeled Fuels", "SO2 Mass (short tons)"
SECOND = {"UniqueID_Final": "90_B_2", "Unit ID": "2"}


@pytest.mark.parametrize(("retired", "is_skipped"), [(2022, True), (2023, False), (9999, False)])
def test_a_boiler_in_needs_alone_is_skipped_if_it_retired_before_the_year(retired, is_skipped):
    needs = table(NEEDS, NEEDS | SECOND | {"Retirement Year": retired})
    _, alone = scr_rows(*campd(), needs)
    assert alone["status"] == ("skipped" if is_skipped else "warning")
    assert ("NEEDS retired it in 2022" if is_skipped else "NEEDS alone") in alone["reason"]
    assert scr_rows(needs)[1]["cost_usd_per_ton"] > 0


def test_so2_too_low_for_any_coal_is_not_taken_for_the_coals():
    def sncr(so2_tons):
        files = campd([{"SO2 Controls": "", SO2: so2_tons}], [{"SO2 Controls": ""}])
        return fleet(*files, "-m", "ccm_sncr")[0][0]

    scrubbed, unmeasured, low_sulfur = sncr(200), sncr(""), sncr(8000)  # 0.02 and 0.8 lb/MMBtu
    assert scrubbed["capital_usd"] == unmeasured["capital_usd"] > low_sulfur["capital_usd"]
    assert "0.02 lb/MMBtu" in scrubbed["reason"] and "not taken" in scrubbed["reason"]


@pytest.mark.parametrize("status", ["Retired", "Future", "Long-term Cold Storage", "Cancelled"])
def test_a_unit_out_of_service_takes_no_share_of_a_generator(status):
    files = campd([{}], [{}, {"Unit ID": "1X", "Operating Status": status}])
    assert scr_rows(*files)[0]["capacity_mw"] == 400.5


@pytest.mark.parametrize("year", [{}, {"C2G Online Year": 2027}])
def test_a_conversion_to_gas_is_warned_of_with_or_without_its_year(year):
    converting, staying = scr_rows(table(NEEDS | {"C2G": "C2G"} | year, NEEDS | SECOND))
    assert (converting["status"], staying["status"]) == ("warning", "ok")
    assert "converting to gas" in converting["reason"]


@pytest.mark.parametrize(
    ("dated", "had_it"),
    [("Retired Mar 01, 2025", True), ("Began Mar 01, 2025", False), ("Retired Mar 01, 2021", False)],
)
def test_a_control_counts_as_it_stood_in_the_year_costed(dated, had_it):
    control = {CONTROLS: f"Selective Non-catalytic Reduction ({dated})"}
    [row], _ = fleet(*campd([control], [control]), "--year", 2023, "-m", "ccm_sncr")
    assert (row["status"] == "skipped") == ("already has SNCR" in row["reason"]) == had_it


def test_a_rate_in_lb_per_mwh_is_warned_of():
    [row] = scr_rows(table(OWN | {"nox_lb_per_mmbtu": 2.6}))
    assert row["status"] == "warning" and "lb/MWh" in row["reason"]


@pytest.mark.parametrize("joint", ["& ", " & ", " and ", " / ", "; "])
def test_fuels_may_be_joined_by_other_marks_than_commas(joint):
    def rows(mark):
        pairs = {"1": ("Subbituminous", "Lignite"), "2": ("Natural Gas", "Residual Fuel Oil")}
        return scr_rows(table(*(NEEDS | {"UniqueID_Final": n, FUELS: mark.join(pair)} for n, pair in pairs.items())))

    assert [row["fuel"] for row in rows(joint)] == ["subbituminous", "natural_gas"]
    assert rows(joint) == rows(", ")


def test_the_summary_counts_and_names_unknown_fuels():
    units = table(NEEDS, *(NEEDS | {"UniqueID_Final": name, FUELS: "Moonrock"} for name in "ab"))
    summary = fleet(units, "-m", "ccm_scr")[1]
    assert '2 of the boilers list a fuel that noxcost does not know: "Moonrock"' in summary


def test_activated_coke_is_named_and_is_no_error():
    [row] = scr_rows(table(NEEDS | {"NOx Post-Comb Control": "ReACT"}), "--strict")
    assert row["cost_usd_per_ton"] > 0 and "ReACT" in row["reason"]


def test_other_is_neither_scr_nor_sncr_in_a_table_of_units():
    rows, _ = fleet(table(OWN | {"existing_control": "Low NOx Burner|Other"}), "-m", "ccm_sncr,ccm_scr")
    assert [row["cost_usd_per_ton"] > 0 for row in rows] == [True, True]


def test_facility_rows_that_differ_only_in_program_are_one_unit():
    [row] = scr_rows(*campd([{}], [{"Program Code": "ARP"}, {"Program Code": "CSNOX"}]))
    # 20,000,000 MMBtu from 0.30 to 0.05 lb/MMBtu.
    assert (row["nox_removed_tons_per_yr"], row["capacity_mw"]) == pytest.approx((2500, 400.5))


def test_facility_rows_that_differ_in_size_are_refused():
    files = campd([{}], [{"Program Code": "ARP"}, {"Program Code": "CSNOX", GENERATORS: "1 (300)"}])
    assert scr_rows(*files)[0]["status"] == "error"


@pytest.mark.parametrize("name", ["annual.json", "annual.csv"])
@pytest.mark.parametrize("rows", [[EMISSIONS], {"items": [EMISSIONS]}], ids=["list", "object"])
def test_json_is_refused_with_how_to_get_csv(name, rows):
    said = refusal(save(json.dumps(rows, indent=2), name), campd()[1])
    assert "it is JSON" in said and "CSV" in said


def test_an_hourly_file_is_refused_for_being_hourly():
    hour = {"ORISPL_CODE": 90, "UNITID": 1, "OP_DATE": "07-01-2020", "OP_HOUR": 5, "NOX_MASS (lbs)": 900}
    assert "hourly" in refusal(table(hour | {"HEAT_INPUT (mmBtu)": 3000, "FAC_ID": 4, "UNIT_ID": 55}))


def test_the_others_keep_their_own_only_if_some_have_one():
    def summary(*rows):
        return fleet(table(*rows), "-m", "ccm_scr", "--set", "nox_lb_per_mmbtu=0.2")[1]

    blank = {key: value for key, value in OWN.items() if key != "nox_lb_per_mmbtu"}
    assert "keep their own" not in summary(blank, blank | {"unit_id": "2", "fuel": "biomass"})
    assert "keep their own" in summary(blank, OWN | {"unit_id": "2"})


@pytest.mark.parametrize("column", ["REPORTING_YEAR", "Data Year", "Install Year", "so2_out_lb_per_mmbtu"])
def test_no_hint_changes_what_a_column_means(column):
    summary = fleet(table(OWN | {column: 2018}), "-m", "ccm_scr")[1]
    assert f'"{column}" is not used' in summary and "Did you mean" not in summary


@pytest.mark.parametrize(
    ("key", "typed", "value"),
    [
        ("nox_lb_per_mmbtu", "0.32 lbs/MMBtu", 0.32),
        ("elevation_ft", "900 feet", 900),
        ("electricity_usd_per_kwh", "$0.05/kWh", 0.05),
        ("scr.quoted_capital_usd", "$150M", 150e6),
        ("scr.quoted_capital_usd", "$1,500.5M", 1500.5e6),
        ("scr.quoted_capital_usd", "USD 150000000", 150e6),
        ("added_annual_usd_per_yr", "-$50,000", -50_000),
        ("added_annual_usd_per_yr", "($50,000)", -50_000),
        ("added_annual_usd_per_yr", "$50,000/yr", 50_000),
    ],
)
def test_a_cell_may_have_its_columns_unit(key, typed, value):
    [row] = scr_rows(table(OWN | {key: typed}))
    assert row["cost_usd_per_ton"] > 0 and [row] == scr_rows(table(OWN | {key: value}))


def test_a_cell_in_another_unit_is_refused_by_name():
    [_, row] = scr_rows(table(OWN, OWN | {"unit_id": "2", "elevation_ft": "900 m"}))
    assert row["status"] == "error" and 'elevation_ft = "900 m" is not a number in ft' in row["reason"]


def test_control_characters_are_spelt_out_in_csv():
    text = cli("fleet", table(OWN | {"name": "a\ab\x1bc"}), "--format", "csv").stdout
    assert r"a\x07b\x1bc" in text and not {"\a", "\x1b"} & set(text)


def test_an_empty_table_is_called_empty():
    assert "it is empty" in refusal(save(""))


def test_an_edited_study_is_kept_beside_the_new_one():
    command, study = ("fleet", *campd(), "--plant", 90, "-o", "study.toml"), Path("study.toml")
    cli(*command)
    new = study.read_bytes()
    assert "kept as" not in cli(*command).stderr
    for edit, kept in ((b"# first\n", "study.old.toml"), (b"# second\n", "study.old-2.toml")):
        study.write_bytes(new + edit)
        assert kept in cli(*command).stderr
        assert (study.read_bytes(), Path(kept).read_bytes()) == (new, new + edit)
    assert Path("study.old.toml").read_bytes().endswith(b"# first\n")


def in_own_process(*args, most_bytes=None, **streams):
    # Under the limit, Python would leave truncated bytecode behind, hence -B.
    limit = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({most_bytes},) * 2); " if most_bytes else ""
    command = [sys.executable, "-B", "-c", f"{limit}from noxcost._cli.main import main; main()", *map(str, args)]
    return subprocess.run(command, stderr=subprocess.PIPE, text=True, check=False, **streams)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
@pytest.mark.parametrize(
    ("command", "name"),
    [("fleet", "out.xlsx"), ("fleet", "out.parquet"), ("fleet", "out.csv"), ("compare", "out.xlsx")],
)
def test_a_failed_write_is_told_and_leaves_the_old_file(command, name):
    source = table(OWN) if command == "fleet" else COAL
    save("old", name)
    before = sorted(Path().iterdir())
    done = in_own_process(command, source, "-o", name, most_bytes=500)
    assert done.returncode == 2 and "cannot be written (File too large)" in done.stderr, done.stderr
    assert "Traceback" not in done.stderr
    assert (Path(name).read_text(encoding="utf-8"), sorted(Path().iterdir())) == ("old", before)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("command", ["fleet", "compare"])
def test_a_full_standard_output_is_told(command):
    with Path("/dev/full").open("wb") as full:
        done = in_own_process(command, table(OWN) if command == "fleet" else COAL, "--format", "csv", stdout=full)
    assert done.returncode == 2 and "No space left" in done.stderr and "Traceback" not in done.stderr
