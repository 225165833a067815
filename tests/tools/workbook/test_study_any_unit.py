"""The workbook of a mill, and of options that change the unit: edited, each gives what `analyze` gives."""

import copy
import re
import tomllib

import openpyxl
import pytest

from noxcost_tools import analyze
from support import COAL
from tools.workbook.spreadsheets import REFUSED, SOFFICE, saved_by_libreoffice, written
from tools.workbook.test_study import assert_shows, edited, entry, recalculated, saved_rows, tables_of

OWN = {"methodology": "own_figures", "added_annual_usd_per_yr": 90_000}
BY_TONS = {"fuel": "residual_oil", "baseline_tons_per_yr": 200}
ROAD = {"label": "Road", "annual_usd_per_yr": 60_000, "shared": True, "category": "maintenance"}
STUDIES = {
    name: tomllib.loads((COAL.parent / f"{name}.toml").read_text(encoding="utf-8"))
    for name in ("mill", "gas_conversion")
}
STUDIES["chains"] = {
    "unit": [
        {"name": "Sized", **BY_TONS, "heat_input_mmbtu_per_hr": 300, "nox_ppm": 250, "sulfur_pct": 2},
        {"name": "Rated", **BY_TONS, "nox_lb_per_mmbtu": 0.4},
        {"name": "Hourly", **BY_TONS, "nox_lb_per_hr": 80},
    ],
    "scenario": {"removal_pct": 10},
    "option": [
        {"name": "Two controls", "steps": [OWN | {"removal_pct": 30}, OWN], "added": [ROAD]},
        {
            "name": "Control, then gas",
            "units": ["Sized", "Rated"],
            "steps": [OWN, {"changes": {"fuel": "natural_gas", "nox_ppm": 60}}, OWN | {"removal_pct": 50}],
        },
        {"name": "Lines alone", "methodology": "own_figures", "added": [ROAD]},
        {"name": "No life", "changes": {"baseline_tons_per_yr": 150}, "added": [{"label": "Fan", "capital_usd": 1e5}]},
        {"name": "Nothing", "changes": {"elevation_ft": 10}},
        {"name": "Too costly", "changes": {"fuel": "propane"}, "infeasible": "No supply."},
    ],
}
# A change that stands in an option is that of its first step.
FOLLOWED = {
    "rates and a stand-in": (
        "mill",
        {"unit.2.nox_ppm": 95, "unit.3.reference_o2_pct": 13, "option.1.cost_as_fuel": "natural_gas"},
    ),
    "other rates": (
        "mill",
        {"unit.2.nox_ppm": None, "unit.2.nox_lb_per_hr": 30, "unit.1.nox_lb_per_mmbtu": None, "unit.1.nox_ppm": 200},
    ),
    "quoted lines": ("mill", {"option.5.quoted_maintenance_usd_per_yr": 90_000, "option.5.overhead_pct": 60}),
    "a kiln comes to have a size": ("mill", {"unit.4.heat_input_mmbtu_per_hr": 120, "unit.4.nox_lb_per_mmbtu": 0.4}),
    "another limit": (
        "mill",
        {"option.4.steps.1.changes.capacity_factor_pct": None, "option.4.steps.1.changes.baseline_tons_per_yr": 12},
    ),
    "the unit before": (
        "gas_conversion",
        {"unit.1.capacity_factor_pct": None, "unit.1.baseline_tons_per_yr": 3300, "unit.1.sulfur_pct": 3.5},
    ),
    "another fuel, and a rate in ppm": (
        "gas_conversion",
        {
            "option.2.steps.1.changes.fuel": "bituminous",
            "option.2.steps.1.changes.nox_lb_per_mmbtu": None,
            "option.2.steps.1.changes.nox_ppm": 120,
            "unit.1.sulfur_pct": 3.5,
        },
    ),
    "a derating, and a target for controls": (
        "gas_conversion",
        {"option.2.steps.1.changes.heat_input_mmbtu_per_hr": 4000, "option.1.steps.1.changes.nox_lb_per_hr": 700},
    ),
    "a change that only readies the unit": ("gas_conversion", {"option.2.steps.1.changes.nox_lb_per_mmbtu": None}),
    "tons that follow the rate": ("chains", {"option.2.steps.2.changes.nox_ppm": 90, "unit.2.nox_lb_per_mmbtu": 0.5}),
    "lines split by size": (
        "chains",
        {"unit.2.heat_input_mmbtu_per_hr": 500, "unit.3.heat_input_mmbtu_per_hr": 200, "scenario.removal_pct": 15},
    ),
    "a life is given": ("chains", {"option.4.life_years": 10, "option.5.steps.1.changes.baseline_tons_per_yr": 100}),
}
RED = {
    "no change is left": ("gas_conversion", {"option.1.steps.1.changes.capacity_factor_pct": None}, "changes nothing"),
    "more tons": ("gas_conversion", {"option.1.steps.1.changes.capacity_factor_pct": 70}, "removes no NOx"),
    "capital with no life": ("gas_conversion", {"option.1.added.1.capital_usd": 1e6}, "needs an equipment life"),
    "a fuel that SCR lacks": ("gas_conversion", {"option.2.steps.1.changes.fuel": "wood"}, "does not cover wood"),
    "an unknown fuel": ("gas_conversion", {"option.2.steps.1.changes.fuel": "peat"}, "Fuel must be one of"),
    "a category of capital": ("gas_conversion", {"option.2.added.1.category": "equipment"}, "Make two lines"),
    "no stand-in": ("mill", {"option.1.cost_as_fuel": None}, "does not cover bark"),
    "a target that is met": ("mill", {"option.3.nox_out_ppm": 85}, "already 80 ppm"),
    "a source without its line": ("mill", {"option.4.added.1.label": "Steam"}, "Clear its source"),
    "too many months": ("mill", {"option.1.months_to_comply": 999}, "Time to comply"),
}


def changed(name, edits):
    """The study's own tables with the same edits, made without the workbook."""
    tables = copy.deepcopy(STUDIES[name])
    for place, value in edits.items():
        *path, key = place.split(".")
        table = tables
        for part in path:
            if part.isdigit():
                table = table[int(part) - 1]
            else:
                table = [table] if part == "steps" and part not in table else table[part]
        table[key] = value
    return tables


@pytest.fixture(scope="module")
def analyses():
    return {name: analyze(tables) for name, tables in STUDIES.items()}


@pytest.fixture(scope="module")
def books(analyses, tmp_path_factory):
    folder = tmp_path_factory.mktemp("studies")
    return {name: written(analysis, folder / f"{name}.xlsx") for name, analysis in analyses.items()}


@pytest.fixture(scope="module")
def saved(books, tmp_path_factory):
    if SOFFICE is None:
        pytest.skip("LibreOffice is not installed")
    folder, every = tmp_path_factory.mktemp("edited"), FOLLOWED | RED
    paths = [edited(books[name], edits, folder / f"{n}.xlsx") for n, (name, edits, *_) in enumerate(every.values())]
    return dict(zip(every, saved_by_libreoffice(paths, folder / "saved"), strict=True))


def errors(path):
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    return [cell for cell in cells if cell.data_type == "e" or str(cell.value).startswith("#")]


@pytest.mark.parametrize("name", STUDIES)
def test_as_written_it_has_the_figures_and_no_error(books, analyses, name):
    for rows in (saved_rows(books[name]), recalculated(books[name])):
        assert_shows(rows, analyses[name])
        assert rows[1][0].startswith("Costs are live.")
    assert errors(books[name]) == []
    assert "Parts" not in openpyxl.load_workbook(books[name], read_only=True).sheetnames


@pytest.mark.parametrize("name", STUDIES)
def test_it_reads_back_whole(books, analyses, name):
    assert analyze(books[name]).study.to_dict() == analyses[name].study.to_dict()


def test_the_mill_s_figures_say_what_they_rest_on(books):
    rows = saved_rows(books["mill"])
    found, names = tables_of(rows), [row[0] for row in rows]
    assert {"SNCR (costed as lignite)", "SNCR (with a stand-in fuel)"} <= set(names)
    assert found["Turbine"].endswith("(25.0 ppm at 15 % O2)")
    assert found["Turbine", "SCR"][1] == pytest.approx(5)
    assert found["Lime kiln"] == "Lime kiln: baseline of 140 ton/yr of NOx"
    assert found["Lime kiln", "Burner replacement"][:3] == ["-", "-", pytest.approx(28)]


def test_a_shared_line_is_split_by_tons_if_a_size_is_not_known(books):
    assert tables_of(saved_rows(books["chains"]))["Hourly", "Lines alone"][4] == pytest.approx(20_000)


@pytest.mark.parametrize("edit", FOLLOWED)
def test_an_edit_is_followed_and_read_back(saved, analyses, edit):
    name, edits = FOLLOWED[edit]
    rows, expected = saved_rows(saved[edit]), analyze(changed(name, edits))
    assert REFUSED not in rows[1][0]
    assert_shows(rows, expected, analyses[name])
    assert analyze(saved[edit]).study.to_dict() == expected.study.to_dict()
    assert errors(saved[edit]) == []


@pytest.mark.parametrize("edit", RED)
def test_the_banner_says_why_there_is_no_result(saved, edit):
    banner = saved_rows(saved[edit])[1][0]
    assert banner.startswith(REFUSED)
    assert RED[edit][2] in banner


def test_the_warnings_name_another_fuel_and_an_uncounted_fuel_bill(tmp_path):
    unit = {"fuel": "natural_gas", "capacity_mw": 300, "nox_lb_per_mmbtu": 0.2, "other_fuels": ["wood"]}
    steps = [{"changes": {"fuel": "distillate_oil"}}, {"methodology": "ccm_sncr"}]
    path = written(analyze({"unit": unit, "option": [{"name": "A", "steps": steps}]}), tmp_path / "a.xlsx")
    first, second = [row[1] for row in openpyxl.load_workbook(path, data_only=True)["Warnings"].values][-2:]
    assert "change in the fuel bill" in first
    assert "also burns wood" in second


def test_the_filing_s_text_can_be_edited(books, tmp_path):
    edits = {"filing.conclusion": "=SNCR is proposed.\n\nNo other.", "plant.oris_id": "007", "unit.3.new": "yes"}
    book = openpyxl.load_workbook(books["mill"])
    for place, text in edits.items():
        entry(book, place).value = text
        entry(book, place).data_type = "s"
    book.save(tmp_path / "a.xlsx")
    study = analyze(tmp_path / "a.xlsx").study
    assert (study.filing.conclusion, study.oris_id, study.units[2].is_new) == (edits["filing.conclusion"], "007", True)


def test_what_no_cell_can_hold_is_carried(tmp_path):
    tables = copy.deepcopy(STUDIES["gas_conversion"])
    tables["filing"] = {"site": ["x" * 9000] * 5, "include": ["errata"], "confirmed": {"ccm_scr.nsr": "Checked."}}
    tables["sources"] = {"scr": {"removal_pct": "A guarantee"}, "Lost margin": 'The "budget"'}
    tables["option"][0] |= {"impacts": "None.\n\nAt all.", "proposed": True, "months_to_comply": 0}
    analysis = analyze(tables)
    assert analyze(written(analysis, tmp_path / "a.xlsx")).study.to_dict() == analysis.study.to_dict()


def test_the_working_sheets_show_no_keys(books):
    book = openpyxl.load_workbook(books["mill"], data_only=True)
    for sheet in (each for each in book if each.title not in ("Units", "Options", "Added lines", "Notes", "About")):
        texts = {cell for row in sheet.values for cell in row if isinstance(cell, str)}
        # A cell that holds a choice has it as the formulas compare it.
        assert {text for text in texts if re.search(r"[a-z]_[a-z]", text) and " " in text} == set(), sheet.title
