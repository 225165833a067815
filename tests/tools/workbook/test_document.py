"""The workbook as a document: its sheets, its text, and how it is written."""

import re
import subprocess
import sys
import zipfile

import openpyxl
import pytest

import noxcost
from noxcost.toolkit import Node, Output
from noxcost_tools._formats.workbook import render, write_workbook
from noxcost_tools._formats.workbook.formulas import formula
from support import COAL, COAL_METHODS, UNIT, cli, cli_json, flat
from tools.workbook.spreadsheets import Recalculated, places, written

NAMES = [
    "=1+1",
    "@A1",
    "<script>",
    "$x_1$",
    "a|b",
    "#N/A",
    "{=1}",
    "http://example.com",
    "007",
    ' "a"\n\tb ',
    "<r>x</r>",
]


@pytest.fixture(scope="module")
def comparison_path(tmp_path_factory):
    path = tmp_path_factory.mktemp("comparison") / "a.xlsx"
    assert cli("compare", COAL, "-o", path).exit_code == 0
    return path


def test_a_comparison_has_its_inputs_once_a_sheet_for_each_method_and_a_chart(comparison_path):
    book = openpyxl.load_workbook(comparison_path)
    assert book.sheetnames == ["Summary", "Inputs", *COAL_METHODS, "About"]
    assert [cell.parent.title for sheet in book for row in sheet for cell in row if cell.value == 811.9] == ["Inputs"]
    with zipfile.ZipFile(comparison_path) as archive:
        chart = archive.read("xl/charts/chart1.xml").decode()
    for result in cli_json("compare", COAL)["results"]:
        assert f"<c:v>{result['methodology']}</c:v>" in chart
        assert f"<c:v>{int(result['summary']['cost_usd_per_ton'])}." in chart


def test_sheets_are_set_up_for_reading_and_printing(comparison_path):
    for sheet in openpyxl.load_workbook(comparison_path).worksheets[:-1]:
        assert sheet.freeze_panes
        assert sheet.print_title_rows
        assert sheet.print_area
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_no_font_yields_to_the_theme_and_no_number_format_has_a_condition(comparison_path):
    with zipfile.ZipFile(comparison_path) as archive:
        styles = archive.read("xl/styles.xml").decode()
    assert set(re.findall('<name val="(.*?)"', styles)) == {"Arial"}
    assert "<scheme" not in styles
    assert [code for code in re.findall('formatCode="(.*?)"', styles) if "[" in code] == []
    entries = [cell for name, cell in places(openpyxl.load_workbook(comparison_path)).items() if "given_" in name]
    assert {cell.number_format for cell in entries} == {"General", "@"}


def test_choices_have_a_drop_down_and_numbers_a_range(comparison_path):
    book = openpyxl.load_workbook(comparison_path)
    cells = places(book)

    def validation(name):
        [found] = [each for each in book["Inputs"].data_validations.dataValidation if cells[name].coordinate in each]
        return found.type, found.formula1, found.formula2

    assert validation("given_service") == ("list", '"utility,industrial"', None)
    assert validation("given_ipm_sncr_2017_include_auxiliary_power") == ("list", '"yes,no"', None)
    assert validation("given_heat_rate_btu_per_kwh") == ("decimal", "5000", "30000")


@pytest.mark.parametrize("name", NAMES)
def test_a_name_stays_text(tmp_path, name):
    path = written(noxcost.estimate("ipm_sncr_2010", UNIT | {"name": name}), tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(path, data_only=True)
    cell = places(book)["given_name"]
    assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)
    assert book["Summary"]["A1"].value == f"{name}: cost of NOx control"
    assert noxcost.load_case(path).unit.name == name


def test_a_name_with_control_characters_leaves_a_sound_file(tmp_path):
    name = "a\x00\x1b\rb _x0041_"
    path = written(noxcost.estimate("ipm_sncr_2010", UNIT | {"name": name}), tmp_path / "a.xlsx")
    assert noxcost.load_case(path).unit.name == name


def test_any_other_output_is_one_sheet_of_plain_values(tmp_path):
    rows = [{"name": "=1+1", "usd": 2.5, "ok": True}, {"name": "@A1", "usd": float("nan"), "keys": ["a", "b"]}]
    (tmp_path / "a.xlsx").write_bytes(render(Output(None, None, lambda: rows)))
    [sheet] = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert list(sheet.values) == [("name", "usd", "ok", "keys"), ("=1+1", 2.5, True, None), ("@A1", None, None, "a, b")]
    assert sheet["A2"].data_type == "s"


@pytest.mark.parametrize("command", [("list",), ("show", "ccm_scr"), ("diff", COAL, "ccm_sncr", "ipm_sncr_2017")])
def test_other_commands_write_the_rows_of_their_csv(tmp_path, command):
    assert cli(*command, "-o", tmp_path / "a.xlsx").exit_code == 0
    [sheet] = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert ",".join(next(sheet.values)) == cli(*command, "--format", "csv").stdout.splitlines()[0]
    assert sheet.max_row > 3


def test_a_file_that_is_open_elsewhere_is_left_as_it_was(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError

    path = tmp_path / "a.xlsx"
    path.write_bytes(b"earlier")
    monkeypatch.setattr(type(path), "replace", locked)
    with pytest.raises(noxcost.InputError, match="Close it if it is open in Excel"):
        write_workbook(noxcost.estimate("ccm_scr", UNIT), path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"earlier"]


@pytest.mark.parametrize(
    ("name", "message"),
    [("folder.xlsx", "that is a folder"), ("none/a.xlsx", "does not exist"), ("a.xlsx", "unchanged")],
)
def test_a_failed_write_is_explained_and_leaves_nothing(tmp_path, name, message):
    resource = pytest.importorskip("resource")
    (tmp_path / "folder.xlsx").mkdir()
    (tmp_path / "a.xlsx").write_bytes(b"earlier")
    done = subprocess.run(
        [sys.executable, "-B", "-m", "noxcost", "compare", COAL, "-o", tmp_path / name],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),  # as on a full disk
    )
    assert (done.returncode, "Traceback" in done.stderr, message in flat(done.stderr)) == (2, False, True)
    assert sorted(each.name for each in tmp_path.rglob("*")) == ["a.xlsx", "folder.xlsx"]
    assert (tmp_path / "a.xlsx").read_bytes() == b"earlier"


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "xlsxwriter", None)
    result = cli("run", COAL, "-m", "ccm_scr", "-o", tmp_path / "a.xlsx")
    assert result.exit_code == 2
    assert '".[workbook]"' in result.stderr


def test_reading_a_workbook_needs_no_extra(comparison_path):
    script = "import sys, noxcost; noxcost.load_case(sys.argv[1]); print({'xlsxwriter', 'numpy'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", script, comparison_path], capture_output=True, text=True, check=True)
    assert done.stdout.strip() == "set()"


def test_the_title_follows_the_name(comparison_path):
    book = Recalculated(comparison_path).type({"name": "Unit 2"})
    assert book.value(book.formulas[0]) == "Unit 2: cost of NOx control"


def test_a_tree_is_spelt_with_the_caller_s_own_references():
    tree = noxcost.methodologies()["ccm_scr"].quantities["heat_input_mmbtu_per_hr"].tree
    cells = {"capacity_mw": "B2", "heat_rate_btu_per_kwh": "C2"}
    assert formula(tree, cells.get, lambda _: "A2") == 'IF(A2<>"",A2,B2*C2/1000)'
    with pytest.raises(ValueError, match="has no formula"):
        formula(Node("call"), str)
