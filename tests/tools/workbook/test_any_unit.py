"""The workbook of one estimate, or of a comparison, for other units, fuels and rates than a coal boiler's."""

import openpyxl
import pytest

import noxcost
from support import COAL
from tools.workbook.spreadsheets import (
    REFUSED,
    SOFFICE,
    Recalculated,
    close_to,
    edit,
    saved_by_libreoffice,
    stored,
    written,
)

KILN = {"source_type": "kiln", "baseline_tons_per_yr": 140}
OWN = {"removal_pct": 20, "quoted_capital_usd": 1_400_000, "life_years": 10, "interest_rate_pct": 0}
BARK = {"fuel": "bark", "service": "industrial", "heat_input_mmbtu_per_hr": 420, "nox_ppm": 180}
FAN = {"label": 'Fan "B"', "annual_usd_per_yr": 56_000, "category": "electricity"}
VENDOR = noxcost.load_case(COAL.parent / "vendor_price.toml")


def rows_of(path, sheet):
    return {row[0]: row[1:] for row in openpyxl.load_workbook(path, data_only=True)[sheet].values}


@pytest.fixture(scope="module")
def kiln(tmp_path_factory):
    return written(noxcost.estimate("own_figures", KILN, OWN), tmp_path_factory.mktemp("kiln") / "kiln.xlsx")


@pytest.fixture(scope="module")
def bark(tmp_path_factory):
    result = noxcost.estimate("ccm_sncr", BARK | {"other_fuels": ["wood", "gas"]}, {"cost_as_fuel": "lignite"})
    return written(result, tmp_path_factory.mktemp("bark") / "bark.xlsx")


@pytest.fixture(scope="module")
def vendor(tmp_path_factory):
    result = noxcost.estimate("factored", VENDOR.unit, VENDOR.scenario)
    return written(result, tmp_path_factory.mktemp("vendor") / "vendor.xlsx")


def test_a_unit_known_by_its_tons_has_dashes_and_no_errors(kiln):
    book = Recalculated(kiln)
    assert book["status"].startswith("$5,000 per ton removed")  # $140,000 for 28 tons
    assert book.errors() == []
    for label in ("Capital per kW", "Capacity factor", "Inlet NOx rate", "Outlet NOx rate"):
        assert book.summary_row(label) == ["-"]
    assert book.type({"baseline_tons_per_yr": 280})["cost_usd_per_ton"] == pytest.approx(2500)


@pytest.mark.parametrize(("cleared", "said"), [("life_years", "equipment life"), ("baseline_tons_per_yr", "fuel")])
def test_only_what_is_lacking_is_asked_for(kiln, cleared, said):
    status = Recalculated(kiln).type({cleared: None})["status"]
    assert status.startswith(REFUSED)
    assert f"It needs {said}" in status
    assert (cleared == "life_years") == (status.count("It needs") == 1)


def test_the_tons_before_a_change_are_not_offered(kiln):
    assert not any("nox_before_change" in name for name in stored(kiln))


def test_a_change_that_saves_no_tons_has_no_cost_per_ton(tmp_path):
    scenario = {"nox_before_change_tons_per_yr": 140, "added_annual_usd_per_yr": 1000}
    book = Recalculated(written(noxcost.estimate("own_figures", KILN, scenario), tmp_path / "a.xlsx"))
    assert (book.summary_row("Cost per ton"), book.errors()) == (["-"], [])
    assert book["status"].startswith("No tons removed")
    assert book.type({"baseline_tons_per_yr": 130})["cost_usd_per_ton"] == pytest.approx(100)


def test_a_stand_in_fuel_is_named_beside_the_figure_while_it_acts(bark):
    book = Recalculated(bark)
    assert " per ton removed, costed as lignite;" in book["status"]
    assert book.type({"cost_as_fuel": "natural_gas"}).summary_row("With a stand-in fuel: costed as") == ["natural gas"]
    assert "costed as" not in book.type({"fuel": "bituminous"})["status"]
    assert "does not cover bark" in book.type({"cost_as_fuel": None})["status"]


def test_ppm_stands_beside_the_rate(bark):
    book = Recalculated(bark).type({"nox_out_ppm": 90})
    assert book.summary_row("Inlet NOx rate") == [pytest.approx(180 * 1.194e-7 * 9600 * 20.9 / 17.9)]
    assert book.summary_row("NOx removal") == [pytest.approx(50)]
    assert book.summary_row("Outlet NOx concentration, dry") == [90]


def test_other_fuels_are_warned_of_and_read_back(bark, tmp_path):
    book = Recalculated(bark)
    assert "also burns wood, which the method does not cover" in book["findings"]
    assert "other fuels have been edited" in book.type({"other_fuels": "gas"})["findings"]
    assert "also burns" not in book.type({"other_fuels": None})["findings"]
    assert noxcost.load_case(bark).unit.to_dict()["other_fuels"] == ["wood", "natural_gas"]


def test_added_lines_keep_their_labels_unless_their_total_is_cleared(tmp_path):
    path = written(noxcost.estimate("own_figures", KILN, OWN | {"added": [FAN]}), tmp_path / "a.xlsx")
    assert 'Added line: Fan "B", $56,000/yr.' in rows_of(path, "Summary")
    assert noxcost.load_case(path).scenario.to_dict()["added"] == [FAN]
    assert noxcost.load_case(edit(path, {"added_annual_usd_per_yr": None})).scenario.to_dict() == OWN


def test_each_factor_stands_beside_its_amount_in_the_result_s_dollars(vendor):
    rows = rows_of(vendor, "Line items")
    assert rows["Sales tax, on A"][:2] == (3, pytest.approx(27_000))
    assert rows["Purchased equipment cost"][:2] == (None, pytest.approx(1_062_000))
    assert rows["Direct installation, on B"][:2] == (45, pytest.approx(477_900))
    assert rows["Piping, on B"][:2] == ("-", "-")
    assert rows["Total capital"][1] == pytest.approx(1.1 * (1_062_000 * 1.78 + 50_000))


def test_rarely_needed_keys_come_after_the_usual_ones(vendor):
    labels = list(rows_of(vendor, "Inputs"))
    first = next(number for number, label in enumerate(labels) if str(label).startswith("Optional: "))
    assert labels.index("Contingency") < first < labels.index("Inlet NOx by output")
    assert first < labels.index("Quoted cost of catalyst")


def test_a_plugin_s_unit_key_is_live_and_reads_back(tmp_path):
    method = noxcost.Methodology(
        id="stacks", technology="other", dollar_year=2016, document=noxcost.Document(title="Stacks")
    )
    method.input("stack_count", "Stacks", low=1, high=9, table="unit")

    @method.equation(unit="$", source="made up", category="equipment")
    def stacks_usd(stack_count):
        return 1e6 * stack_count

    registry = noxcost.Registry(method)
    unit = {"fuel": "natural_gas", "capacity_mw": 100, "nox_lb_per_mmbtu": 0.2, "stack_count": 2}
    result = noxcost.estimate("stacks", unit, {"removal_pct": 50, "life_years": 10}, registry=registry)
    path = written(result, tmp_path / "a.xlsx")
    assert Recalculated(path).type({"stack_count": 3})["capital_usd"] == pytest.approx(3e6)
    assert noxcost.load_case(path, registry=registry).unit.to_dict() == unit


@pytest.mark.skipif(SOFFICE is None, reason="LibreOffice is not installed")
def test_libreoffice_follows_quoted_lines_and_other_rates(vendor, bark, kiln, tmp_path):
    quotes = {"quoted_labor_usd_per_yr": 40_000, "quoted_water_usd_per_yr": 700, "piping_pct": 4}
    edits = {
        vendor: quotes,
        bark: {"nox_ppm": None, "nox_lb_per_hr": 90, "cost_as_fuel": "subbituminous", "quoted_reagent_usd_per_yr": 2e5},
        kiln: {"source_type": "engine", "nox_lb_per_mwh": 9, "heat_rate_btu_per_kwh": 9000, "capacity_mw": 8},
    }
    paths = [edit(path, changes, tmp_path / path.name) for path, changes in edits.items()]
    saved = saved_by_libreoffice(paths, tmp_path / "saved")
    for path, method in zip(saved, ("factored", "ccm_sncr", "own_figures"), strict=True):
        case, values = noxcost.load_case(path), stored(path)
        for name, figure in noxcost.estimate(method, case.unit, case.scenario).summary.items():
            assert values[name] == close_to(figure), (method, name)
        assert REFUSED not in values["status"]
    rows = rows_of(saved[0], "Line items")
    maintenance = rows["Maintenance, on capital"][1]
    assert rows["Overhead, on L + S + M"][1] == pytest.approx(0.6 * (40_000 + maintenance))
    assert (rows["Water"][1], rows["Supervision, on L"][0], rows["Direct installation, on B"][1]) == (700, "-", "-")
