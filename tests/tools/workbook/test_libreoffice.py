"""Recalculated and saved by LibreOffice, a workbook gives what noxcost gives, and still reads back."""

import openpyxl
import pytest

import noxcost
from support import BUILT_IN, COAL, cli_json
from tools.workbook import awkward
from tools.workbook.cases import CHANGES, COMPARISONS
from tools.workbook.spreadsheets import (
    REFUSED,
    SOFFICE,
    assert_shows,
    changed_case,
    close_to,
    edit,
    places,
    saved_by_libreoffice,
    stored,
    written,
)

pytestmark = pytest.mark.skipif(SOFFICE is None, reason="LibreOffice is not installed")
VARIANTS = [(method, 0) for method in BUILT_IN] + [("ccm_scr", 3), ("epri_gasoil_scr", 1)]
NAME = "=1+1 <b> & _x000D_"


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """Edited workbooks, after LibreOffice has worked out every formula and saved them."""
    folder = tmp_path_factory.mktemp("edited")
    paths = {}

    def add(name, result, changes):
        paths[name] = edit(written(result, folder / f"{len(paths)}.xlsx"), changes)

    for method, number in VARIANTS:
        case, variants = CHANGES[method]
        add((method, number), noxcost.estimate(method, *changed_case(case, {})), variants[number])
    add("comparison", noxcost.compare(*changed_case(COAL, {})), COMPARISONS["coal"][1][0])
    third_party = noxcost.estimate(awkward.ID, *changed_case(COAL, {}), registry=awkward.registry())
    for number in (1, 3):
        add(("awkward", number), third_party, awkward.CHANGES[number])
    scr = noxcost.estimate("ccm_scr", *changed_case(COAL, {}))
    add("formula", scr, {"capacity_mw": "=2*350"})
    add("error", scr, {"elevation_ft": "=1/0"})
    add("percent", scr, {"sulfur_pct": 0.005})
    book = openpyxl.load_workbook(paths["percent"])
    places(book)["given_sulfur_pct"].number_format = "0.0%"
    book.save(paths["percent"])
    paths["name"] = written(noxcost.estimate("ccm_scr", *changed_case(COAL, {"name": NAME})), folder / "name.xlsx")
    return dict(zip(paths, saved_by_libreoffice(paths.values(), tmp_path_factory.mktemp("saved")), strict=True))


@pytest.mark.parametrize(("method", "number"), VARIANTS)
def test_changed_inputs_give_the_figures_of_noxcost(saved, method, number):
    case, variants = CHANGES[method]
    result = noxcost.estimate(method, *changed_case(case, variants[number]))
    assert_shows(stored(saved[method, number]), result)
    assert cli_json("run", saved[method, number])["summary"] == close_to(result.summary)


def test_the_812_mw_comparison_with_another_capacity_and_coal_rank(saved):
    values = stored(saved["comparison"])
    comparison = noxcost.compare(*changed_case(COAL, {"capacity_mw": 600, "fuel": "lignite"}))
    for result in comparison.results:
        assert_shows(values, result, f"{result.methodology}!")
        assert cli_json("run", saved["comparison"], "-m", result.methodology)["summary"] == close_to(result.summary)
    book = openpyxl.load_workbook(saved["comparison"], data_only=True)
    assert [cell for sheet in book for row in sheet for cell in row if cell.data_type == "e"] == []


@pytest.mark.parametrize("number", [1, 3])
def test_a_third_party_methodology_is_live(saved, number):
    registry = awkward.registry()
    result = noxcost.estimate(awkward.ID, *changed_case(COAL, awkward.CHANGES[number], registry), registry=registry)
    assert_shows(awkward.Renamed(stored(saved["awkward", number])), result)


def test_a_formula_in_an_entry_cell_counts_as_its_value(saved):
    assert_shows(stored(saved["formula"]), noxcost.estimate("ccm_scr", *changed_case(COAL, {"capacity_mw": 700})))
    assert noxcost.load_case(saved["formula"]).unit.capacity_mw == 700


def test_an_error_in_an_entry_cell_is_not_taken_for_a_blank(saved):
    assert stored(saved["error"])["status"].startswith(f"{REFUSED}. elevation_ft must be")
    with pytest.raises(noxcost.InputError, match="the entry for elevation_ft, shows the error #DIV/0!"):
        noxcost.load_case(saved["error"])


def test_a_percent_format_is_caught_though_the_fraction_is_in_range(saved):
    assert stored(saved["percent"])["status"].startswith(f"{REFUSED}. sulfur_pct is formatted as a percentage")
    assert noxcost.load_case(saved["percent"]).unit.sulfur_pct == 0.5


def test_the_name_survives(saved):
    assert noxcost.load_case(saved["name"]).unit.name == NAME
