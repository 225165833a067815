"""A workbook as a case."""

import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

import noxcost
from noxcost_tools import write_workbook
from support import COAL, COAL_METHODS, GAS, UNIT, cli, cli_json, flat
from tools.workbook import awkward
from tools.workbook.spreadsheets import Recalculated, changed_case, close_to, edit, places, written

FORMAT_1 = Path(__file__).with_name("format_1.xlsx")


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    result = noxcost.estimate("ccm_sncr", *changed_case(COAL, {}))
    return written(result, tmp_path_factory.mktemp("original") / "estimate.xlsx")


@pytest.fixture
def path(original, tmp_path):
    return Path(shutil.copy(original, tmp_path))


def summaries(comparison):
    return {each["methodology"]: each["summary"] for each in comparison["results"]}


def refusal(path):
    result = cli("run", path, "-m", "ccm_sncr")
    assert (result.exit_code, result.stdout) == (2, "")
    assert path.name in result.stderr
    return flat(result.stderr)


def alter(path, change):
    book = openpyxl.load_workbook(path)
    change(book, places(book))
    book.save(path)


def repack(path, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(parts)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)


def test_a_workbook_of_the_first_format_still_reads():
    case = noxcost.load_case(FORMAT_1)
    assert case.unit.to_dict() == {"name": "Format 1", **UNIT}
    assert case.scenario.to_dict() == {
        "interest_rate_pct": 7,
        "sncr": {"removal_pct": 20},
        "scr": {"removal_pct": 85},
        "ipm_sncr_2017": {"include_auxiliary_power": False},
    }
    assert case.saved.methodology == "ipm_sncr_2017"


def test_the_whole_case_survives_with_the_keys_of_other_methods(path):
    case, typed = noxcost.load_case(path), noxcost.load_case(COAL)
    assert (case.unit, case.scenario) == (typed.unit, typed.scenario)
    assert cli_json("run", path) == cli_json("run", COAL, "-m", "ccm_sncr")


def test_edits_are_read(path):
    edit(path, {"capacity_mw": 600, "fuel": "lignite", "elevation_ft": None, "life_years": 15})
    unit, scenario = changed_case(COAL, {"capacity_mw": 600, "fuel": "lignite", "elevation_ft": 0, "life_years": 15})
    assert cli_json("run", path)["summary"] == noxcost.estimate("ccm_sncr", unit, scenario).summary


def test_a_value_hidden_by_an_entry_does_not_surface_when_that_is_cleared(tmp_path):
    scenario = {"interest_rate_pct": 9, "scr": {"capital_recovery_pct": 7}}
    path = written(noxcost.estimate("ccm_scr", UNIT, scenario), tmp_path / "a.xlsx")
    assert noxcost.load_case(path).scenario.to_dict() == scenario
    edit(path, {"capital_recovery_pct": None})
    assert cli_json("run", path)["summary"]["cost_usd_per_ton"] == close_to(Recalculated(path)["cost_usd_per_ton"])


@pytest.mark.parametrize(("case", "options"), [(COAL, ()), (GAS, ()), (GAS, ("--as-published",))])
def test_a_comparison_gives_its_own_figures_to_compare_and_to_run(tmp_path, case, options):
    path = tmp_path / "a.xlsx"
    assert cli("compare", case, *options, "-o", path).exit_code == 0
    expected = summaries(cli_json("compare", case, *options))
    assert summaries(cli_json("compare", path)) == expected
    for method, summary in expected.items():
        assert cli_json("run", path, "-m", method)["summary"] == close_to(summary)


def test_the_common_defaults_follow_an_edited_unit(tmp_path):
    changes = {"fuel": "lignite", "nox_lb_per_mmbtu": 0.4}
    path = edit(written(noxcost.compare(UNIT), tmp_path / "a.xlsx"), changes)
    expected = {result.methodology: result.summary for result in noxcost.compare(UNIT | changes).results}
    assert tuple(expected) == COAL_METHODS
    assert summaries(cli_json("compare", path)) == expected


def costs(comparison):
    return {result.methodology: result.cost_usd_per_ton for result in comparison.results}


@pytest.mark.parametrize("change", [{"fuel": "lignite"}, {"dollar_year": 2023, "escalate_prices": True}])
def test_a_default_stays_open_to_a_later_change_and_an_edited_one_is_the_user_s(tmp_path, change):
    path = edit(written(noxcost.compare(UNIT), tmp_path / "a.xlsx"), {"urea_usd_per_gal": 2.5})
    assert noxcost.load_case(path).scenario.to_dict() == {"use_common_basis": True, "urea_usd_per_gal": 2.5}
    unit, scenario = (UNIT | change, {}) if "fuel" in change else (UNIT, change)
    expected = costs(noxcost.compare(unit, scenario | {"urea_usd_per_gal": 2.5}))
    settings = [word for key, value in change.items() for word in ("--set", f"{key}={value}")]
    read = summaries(cli_json("compare", path, *settings))
    assert {method: summary["cost_usd_per_ton"] for method, summary in read.items()} == expected
    alone = cli_json("run", path, "-m", "ipm_sncr_2010", *settings)
    assert alone["summary"]["cost_usd_per_ton"] == expected["ipm_sncr_2010"]


def test_a_reopened_comparison_keeps_its_caveat_on_old_prices(tmp_path):
    assert cli("compare", COAL, "--set", "dollar_year=2023", "-o", tmp_path / "a.xlsx").exit_code == 0
    assert "at default prices of 2016, not 2023" in flat(cli("compare", tmp_path / "a.xlsx").stdout)


def test_one_result_of_a_comparison_keeps_the_common_basis(tmp_path):
    [result] = noxcost.compare(UNIT, methodologies=["ipm_sncr_2010"]).results
    assert cli_json("run", written(result, tmp_path / "a.xlsx"))["summary"] == close_to(result.summary)


def test_leave_to_go_out_of_range_is_kept(tmp_path):
    result = noxcost.estimate("ipm_sncr_2017", UNIT | {"capacity_mw": 30}, allow_out_of_range=True)
    assert cli_json("run", written(result, tmp_path / "a.xlsx"))["summary"] == result.summary


def test_a_plugin_given_on_the_command_line_reads_its_own_keys(tmp_path):
    plugin, path = ("--plugin", awkward.__file__), tmp_path / "a.xlsx"
    settings = ("--set", f"{awkward.ID}.grade=M", "--set", "is_heated=yes", "--set", "depth_ft=4")
    assert cli(*plugin, "compare", COAL, *settings, "-o", path).exit_code == 0
    expected = summaries(cli_json(*plugin, "compare", COAL, *settings))
    assert cli_json(*plugin, "run", path, "-m", awkward.ID)["summary"] == expected[awkward.ID]


def test_entries_are_found_after_rows_columns_and_sheets_have_moved(path):
    def rearrange(book, _):
        sheet = book["Inputs"]
        for merged in list(sheet.merged_cells.ranges):
            sheet.unmerge_cells(str(merged))
        sheet.insert_rows(1, 3)
        sheet.insert_rows(15)
        sheet["A15"], sheet["D15"] = "My own sum", 42
        sheet.insert_cols(4)
        sheet.title = "Data"
        book.create_sheet("Notes", 0)["XFD1048576"] = "far away"

    alter(path, rearrange)
    assert cli_json("run", path) == cli_json("run", COAL, "-m", "ccm_sncr")


@pytest.mark.parametrize("inputs_name", ["Inputs", "Renamed"])
def test_a_sheet_with_a_year_of_hourly_data_is_passed_over(path, inputs_name):
    def add_sheet(book, _):
        book["Inputs"].title = inputs_name
        book.create_sheet("Hourly", 0)["A1"] = 1

    def fill(parts):
        row = b"<row>" + b"<c><v>0.184</v></c>" * 32 + b"</row>"
        parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].replace(b"</row>", b"</row>" + row * 8760)

    alter(path, add_sheet)
    repack(path, fill)
    assert cli_json("run", path) == cli_json("run", COAL, "-m", "ccm_sncr")


def format_of(path):
    return next(row[1] for row in openpyxl.load_workbook(path)["About"].values if row[0] == "noxcost workbook format")


@pytest.mark.parametrize("command", [("run", "-m", "ccm_scr"), ("compare",)])
def test_the_uncertainty_table_is_carried_in_a_newer_format(tmp_path, original, command):
    case, path = COAL.with_name("coal_812mw_uncertain.toml"), tmp_path / "a.xlsx"
    assert cli(*command, case, "-o", path).exit_code == 0
    assert noxcost.load_case(path).uncertainty == noxcost.load_case(case).uncertainty != {}
    assert (format_of(original), format_of(path)) == (1, 2 if command[0] == "run" else 3)


def test_an_edited_distribution_is_read(tmp_path):
    path, table = tmp_path / "a.xlsx", {"scr.removal_pct": {"distribution": "uniform", "low": 70, "high": 90}}
    write_workbook(noxcost.estimate("ccm_scr", UNIT), path, uncertainty=table)

    def type_a_percentage(book, _):
        [cell] = [row[3] for row in book["Inputs"] if row[2].value == "low"]
        cell.value, cell.number_format = 0.8, "0%"

    alter(path, type_a_percentage)
    assert noxcost.load_case(path).uncertainty == {"scr.removal_pct": table["scr.removal_pct"] | {"low": 80}}


def test_a_workbook_of_the_second_format_still_reads():
    case = noxcost.load_case(FORMAT_1.with_name("format_2_uncertainty.xlsx"))
    assert case.unit.to_dict() == {"name": "Format 2", **UNIT}
    assert case.uncertainty == {"scr": {"life_years": {"distribution": "uniform", "low": 20, "high": 30}}}


def test_a_percent_format_is_read_as_it_shows(path):
    def type_percentages(_, cells):
        for name, value in (("given_interest_rate_pct", 0.07), ("given_maintenance_factor", 0.02)):
            cells[name].value, cells[name].number_format = value, "0%"

    alter(path, type_percentages)
    inputs = cli_json("run", path)["inputs"]
    assert (inputs["interest_rate_pct"]["value"], inputs["maintenance_factor"]["value"]) == (7, 0.02)


def typed(name, value, number_format=None, columns=0):
    def change(_, cells):
        cell = cells[name].offset(column=columns)
        cell.value, cell.number_format = value, number_format or cell.number_format

    return change


def newer_format(book, _):
    [row] = [row for row in book["About"] if row[0].value == "noxcost workbook format"]
    row[1].value = 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (typed("given_heat_rate_btu_per_kwh", 9.68), "heat_rate_btu_per_kwh = 9.68 is outside"),
        (
            typed("given_elevation_ft", "=2*300"),
            "the entry for elevation_ft, holds a formula that was never calculated",
        ),
        (typed("given_elevation_ft", "#REF!"), "shows the error #REF!"),
        (typed("given_elevation_ft", 4000, "d-mmm"), "holds a date"),
        (typed("given_elevation_ft", None, columns=-1), "has lost its Key"),
        (typed("given_elevation_ft", "capacity_mw", columns=-1), "is filled in twice"),
        (typed("capacity_mw", 500), "was typed over its formula"),
        (lambda book, _: book.remove(book["Inputs"]), "it has no sheet Inputs"),
        (lambda book, _: book.remove(book["About"]), "not an estimate written by noxcost"),
        (newer_format, "its workbook format, 4, is not one that this release reads. Upgrade noxcost."),
    ],
)
def test_a_bad_edit_is_refused_with_its_fix(path, change, message):
    alter(path, change)
    assert message in refusal(path)


def test_a_foreign_workbook_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["capacity_mw", 500])
    book.save(tmp_path / "other.xlsx")
    assert "not an estimate written by noxcost" in refusal(tmp_path / "other.xlsx")


@pytest.mark.parametrize("damage", [lambda data: b"[unit]", lambda data: data[: len(data) // 2]])
def test_a_damaged_file_is_refused(path, damage):
    path.write_bytes(damage(path.read_bytes()))
    assert "it is damaged, or is not an Excel workbook" in refusal(path)


@pytest.mark.parametrize(
    ("part", "content", "message"),
    [
        ("xl/worksheets/sheet2.xml", b"<worksheet>", "it is damaged"),
        ("xl/sharedStrings.xml", b"<sst/>", "it is damaged"),
        (
            "xl/sharedStrings.xml",
            b'<!DOCTYPE sst [<!ENTITY a "b">]><sst>' + b"<si><t>&a;</t></si>" * 2000 + b"</sst>",
            "it is damaged",
        ),
        ("xl/worksheets/sheet2.xml", b" " * 21_000_000, "unpacks to far more than a case can hold"),
    ],
    ids=["cut short", "texts missing", "entities", "zip bomb"],
)
def test_a_damaged_part_is_refused(path, part, content, message):
    repack(path, lambda parts: parts.update({part: content}))
    assert message in refusal(path)


def test_a_workbook_with_a_password_is_refused(path):
    path.write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504))
    assert "Save it as .xlsx without a password" in refusal(path)
