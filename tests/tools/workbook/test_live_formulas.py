"""Recalculated in formualizer, a workbook gives what noxcost gives."""

import re

import openpyxl
import pytest

import noxcost
from noxcost.document import in_words
from noxcost.toolkit import BEFORE_CHANGE
from support import BUILT_IN, COAL, GAS, UNIT
from tools.workbook import awkward
from tools.workbook.cases import CHANGES, COMPARISONS
from tools.workbook.spreadsheets import REFUSED, Recalculated, assert_shows, changed_case, close_to, written

EXCEL_2007 = {
    *("ABS", "AND", "CEILING", "CELL", "CHAR", "CHOOSE", "COUNT", "EXACT", "EXP", "FIXED", "IF", "IFERROR", "INDEX"),
    *(
        "INT",
        "ISNUMBER",
        "LEFT",
        "LN",
        "LOG10",
        "MATCH",
        "MAX",
        "MIN",
        "NA",
        "NOT",
        "OR",
        "ROUND",
        "SQRT",
        "SUBSTITUTE",
        "SUMPRODUCT",
    ),
}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """The workbook of each methodology and each comparison, made when first asked for."""
    folder, made = tmp_path_factory.mktemp("books"), {}

    def book(name):
        if name not in made:
            if name in CHANGES:
                result = noxcost.estimate(name, *changed_case(CHANGES[name][0], {}))
            elif name in COMPARISONS:
                result = noxcost.compare(*changed_case(COMPARISONS[name][0], {}))
            else:
                result = noxcost.estimate(awkward.ID, *changed_case(COAL, {}), registry=awkward.registry())
            path = written(result, folder / f"{name}.xlsx")
            made[name] = Recalculated(path)
            made[name].path = path
        return made[name].type({})

    return book


@pytest.mark.parametrize("method", BUILT_IN)
def test_changed_inputs_give_the_figures_of_noxcost(books, method):
    case, variants = CHANGES[method]
    book = books(method)
    for changes in ({}, *variants):
        result = noxcost.estimate(method, *changed_case(case, changes))
        assert_shows(book.type(changes), result)
        assert book.errors() == []
        assert book.summary_row("Cost per ton") == [close_to(result.cost_usd_per_ton)]
        for name, value in {**result.values, **result.inputs}.items():
            assert book.beside(name, "Use") == "used", name
            if "(" in value.unit:
                assert book.beside(name, "Unit") == value.unit, name
            assert value.source.lower() in book.beside(name, "Source").lower()


@pytest.mark.parametrize("name", COMPARISONS)
def test_changed_inputs_give_the_comparison_of_noxcost(books, name):
    case, variants = COMPARISONS[name]
    book = books(name)
    for changes in ({}, *variants):
        comparison = noxcost.compare(*changed_case(case, changes))
        book.type(changes)
        for result in comparison.results:
            assert_shows(book, result, f"{result.methodology}!")
        assert book.errors() == []
        assert book.summary_row("Cost per ton") == [close_to(each.cost_usd_per_ton) for each in comparison.results]
        ids = [result.methodology for result in comparison.results]
        steps = {(step.from_id, step.to_id): close_to(step.cost_usd_per_ton) for step in comparison.incremental}
        for start in ids:
            assert book.summary_row(f"from {start}") == [steps.get((start, end), "-") for end in ids]


def test_as_published_leaves_each_method_its_own_defaults(tmp_path):
    book = Recalculated(written(noxcost.compare(UNIT, as_published=True), tmp_path / "a.xlsx"))
    book.type({"fuel": "lignite"})
    for result in noxcost.compare(UNIT | {"fuel": "lignite"}, as_published=True).results:
        assert_shows(book, result, f"{result.methodology}!")
    assert book.summary_row("Dollar-year") == [2016, 2009, 2016, 2016]
    assert book.summary_row("from ipm_sncr_2010") == ["-"] * 4


def test_a_cleared_entry_falls_back_on_the_layer_before_it(tmp_path):
    scenario = {"interest_rate_pct": 4, "scr": {"capital_recovery_pct": 9}, "ccm_scr": {"interest_rate_pct": 8}}
    book = Recalculated(written(noxcost.compare(UNIT, scenario), tmp_path / "a.xlsx"))
    cleared = {}
    for scope, key in (("ccm_scr", "interest_rate_pct"), ("scr", "capital_recovery_pct")):
        cleared[f"{scope}.{key}"] = None
        del scenario[scope]
        for result in noxcost.compare(UNIT, scenario).results:
            assert_shows(book.type(cleared), result, f"{result.methodology}!")


@pytest.mark.parametrize("name", [*BUILT_IN, *COMPARISONS, "awkward"])
def test_every_formula_is_stored_with_its_value(books, name):
    book = books(name)
    saved = openpyxl.load_workbook(book.path, data_only=True)
    assert len(book.formulas) > 150
    for cell in book.formulas:
        value = saved[cell.parent.title][cell.coordinate].value
        assert value is not None
        assert book.value(cell) == close_to(value), (cell, cell.value)


@pytest.mark.parametrize("name", [*BUILT_IN, "coal", "awkward"])
def test_formulas_keep_within_the_limits_of_excel(books, name):
    for cell in books(name).formulas:
        literals = re.findall(r'"((?:[^"]|"")*)"', cell.value)
        code = re.sub(r'"(?:[^"]|"")*"', "", cell.value)
        assert set(re.findall(r"([\w.]+)\(", code)) <= EXCEL_2007
        assert max(map(len, literals), default=0) <= 255
        assert len(cell.value) <= 8192


@pytest.mark.parametrize("method", BUILT_IN)
def test_every_quantity_has_its_name_and_every_input_an_entry(books, method):
    book, model = books(method), noxcost.methodologies()[method]
    quantities, inputs = (each.keys() - {BEFORE_CHANGE} for each in (model.quantities, model.inputs))
    assert {*quantities, *(f"given_{name}" for name in inputs)} <= book.names.keys()
    assert all(book.names[name].data_type == "f" for name in quantities)


def test_a_formula_reads_like_its_equation(books):
    names = books("ccm_scr").names
    assert names["cost_usd_per_ton"].value == "=annual_cost_usd_per_yr/nox_removed_tons_per_yr"
    assert names["life_years"].value == '=IF(given_life_years<>"",given_life_years,30)'


def test_a_line_off_the_branch_taken_says_so(books):
    book = books("ccm_scr")
    assert book.beside("catalyst_method_2_usd_per_yr", "Use") == "not used"
    assert book.summary_row("Not broken down") == ["-"]
    book.type({"catalyst_method": 2, "fuel": "natural_gas"})
    assert book.beside("catalyst_method_2_usd_per_yr", "Use") == "used"
    assert book.beside("catalyst_method_1_usd_per_yr", "Use") == "not used"
    assert book.summary_row("Process equipment") == ["-"]


@pytest.mark.parametrize(
    ("method", "changes", "reason"),
    [
        ("ipm_sncr_2017", {"capacity_mw": 30, "annual_generation_mwh": 100_000}, "of 30 MW"),
        ("ipm_sncr_2010", {"fuel": "natural_gas"}, "natural gas"),
        ("ipm_sncr_2010", {"fuel": "peat"}, "fuel must be one of bituminous"),
        ("ccm_scr", {"capacity_mw": 300}, "Generation in a year of 4,224,041 MWh/yr is more than 300 MW"),
        ("ccm_scr", {"heat_rate_btu_per_kwh": 9.68}, "heat_rate_btu_per_kwh must be 5,000 to 30,000"),
        ("ccm_scr", {"interest_rate_pct": 0.07}, "interest_rate_pct must be 0.3 to 50"),
        ("ccm_scr", {"sulfur_pct": "low"}, "sulfur_pct must be"),
        ("ccm_scr", {"reactors": 1.5}, "reactors must be a whole number"),
        ("ccm_scr", {"dollar_year": 2030}, "result of 2030 has no CEPCI value"),
        ("ccm_scr", {"fuel": "coal_blend"}, "add up to 100"),
        ("ipm_sncr_2017", {"include_auxiliary_power": "perhaps"}, "must be yes or no"),
    ],
)
def test_what_noxcost_refuses_is_refused_beside_the_answer(books, method, changes, reason):
    with pytest.raises(noxcost.InputError):
        noxcost.estimate(method, *changed_case(COAL, changes))
    book = books(method).type(changes)
    banners = [book.value(cell) for cell in book.formulas if cell.coordinate in ("A2", "A3")]
    assert len(banners) == 4
    assert all(banner.startswith(REFUSED) and reason in banner for banner in banners), banners[0]
    assert book.summary_row("Cost per ton") == ["-"]


@pytest.mark.parametrize(
    ("method", "changes", "reason"),
    [
        ("ccm_scr", {"removal_pct": 85}, "are alternatives, and disagree by more than 0.5 %. Keep one of them. Clear"),
        ("ccm_scr", {"nox_lb_per_mmbtu": None}, "It needs inlet NOx rate"),
        ("ccm_scr", {"fuel": None}, "It needs fuel"),
        ("ccm_scr", {"capacity_mw": None}, "It needs rating at full load or heat input at full load"),
        ("ccm_sncr", {"reagent": "ammonia", "nsr": None}, "stoichiometric ratio"),
        ("awkward", {"is_heated": "yes"}, "It needs depth"),
        ("awkward", {"refusal": 0}, "An equation gives no number"),
        ("awkward", {"grade": "A*"}, "grade must be m, M, a*"),
    ],
)
def test_missing_and_conflicting_entries_are_refused(books, method, changes, reason):
    status = books(method).type(changes)["status"]
    assert status.startswith(REFUSED)
    assert reason in status


def test_one_method_out_of_range_leaves_the_others_their_figures(books):
    changes = {"capacity_mw": 40, "annual_generation_mwh": 200_000}
    comparison = noxcost.compare(*changed_case(COAL, changes))
    costs = {result.methodology: close_to(result.cost_usd_per_ton) for result in comparison.results}
    assert "ipm_sncr_2017" not in costs
    ids = ("ccm_sncr", "ipm_sncr_2010", "ipm_sncr_2017", "ccm_scr")
    assert books("coal").type(changes).summary_row("Cost per ton") == [costs.get(each, "-") for each in ids]


def test_a_target_that_comes_to_reach_two_technologies_is_refused(tmp_path):
    comparison = noxcost.compare(UNIT, {"removal_pct": 30, "scr": {"removal_pct": 80}})
    book = Recalculated(written(comparison, tmp_path / "a.xlsx"))
    assert REFUSED not in book["ccm_scr!status"]
    assert "removal_pct would reach two technologies" in book.type({"scr.removal_pct": None})["ccm_scr!status"]


def test_an_allowed_range_error_is_a_warning(tmp_path):
    result = noxcost.estimate("ipm_sncr_2017", UNIT | {"capacity_mw": 30}, allow_out_of_range=True)
    book = Recalculated(written(result, tmp_path / "a.xlsx"))
    assert_shows(book, result)
    assert in_words(result.findings[0].message) in book["findings"]


def test_warnings_follow_the_inputs(books):
    book = books("ccm_sncr")
    [warning] = [
        each for each in noxcost.estimate("ccm_sncr", *changed_case(COAL, {})).findings if each.severity == "warning"
    ]
    assert in_words(warning.message) in book["findings"]
    assert book.type({"nsr": 0.9})["findings"] == "None."
    assert "unconfirmed" in book.type({"nsr": None})["findings"]


def test_the_catalyst_depth_is_solved_again(books):
    book, changes = books("epri_gasoil_scr"), {"removal_pct": 94}
    before = book["catalyst_depth_ft"]
    after = noxcost.estimate("epri_gasoil_scr", *changed_case(GAS, changes)).values["catalyst_depth_ft"].value
    assert book.type(changes)["catalyst_depth_ft"] == close_to(after)
    assert after > 1.01 * before


@pytest.mark.parametrize("changes", awkward.CHANGES)
def test_a_third_party_methodology_is_live(books, changes):
    registry = awkward.registry()
    result = noxcost.estimate(awkward.ID, *changed_case(COAL, changes, registry), registry=registry)
    book = books("awkward").type(changes)
    assert_shows(awkward.Renamed(book), result)
    assert book.errors() == []


def test_a_third_party_methodology_gets_a_sheet_in_a_comparison(tmp_path):
    comparison = noxcost.compare(UNIT, methodologies=["ccm_scr", awkward.ID], registry=awkward.registry())
    book = Recalculated(written(comparison, tmp_path / "a.xlsx"))
    assert book.summary_row("Cost per ton") == [close_to(result.cost_usd_per_ton) for result in comparison.results]


def test_an_untraced_equation_is_a_marked_value_that_knows_when_it_is_stale(books):
    book = books("awkward")
    assert [cell.data_type for name, cell in book.names.items() if name.startswith("labor_usd_per_yr_part")] == ["n"]
    assert book.beside("labor_usd_per_yr", "Equation").startswith("VALUE ONLY")
    status = book.type({"operating_days": 200})["status"]
    assert re.match(f'{REFUSED}. "Labor.*" is a stored value', status)
    assert 'The rule "Low rate" is a stored value' in book.type({"nox_lb_per_mmbtu": 0.3})["findings"]


def test_a_variant_with_a_line_removed_and_an_untraced_default(tmp_path):
    variant = noxcost.Methodology(id="summary", base="ipm_sncr_2017", document="A variant")
    variant.remove("air_heater_usd")
    variant.default("retrofit_factor", lambda capacity_mw: 1.2 if capacity_mw < 500 else 1)
    registry = noxcost.Registry(variant)
    comparison = noxcost.compare(UNIT, methodologies=["summary"], registry=registry)
    book = Recalculated(written(comparison, tmp_path / "a.xlsx"))
    assert_shows(book, comparison.results[0], "summary_2!")
    assert book.type({"capacity_mw": 600})["summary_2!status"].startswith(REFUSED)
    # Once the input is given, its stale default no longer matters.
    book.type({"capacity_mw": 600, "retrofit_factor": 1.1})
    result = noxcost.compare(UNIT | {"capacity_mw": 600}, {"retrofit_factor": 1.1}, methodologies=[variant]).results[0]
    assert book.summary_row("Cost per ton") == [close_to(result.cost_usd_per_ton)]


def test_a_new_technology_with_long_tables(tmp_path):
    method = noxcost.Methodology(id="big_tables", technology="burners", dollar_year=2016, document="Tables")
    factors = {f"site {n}": 1 + n / 100 for n in range(20)}
    method.input("site", choices=(*factors, "elsewhere"), default="site 3")
    method.input("rank", integer=True, low=0, high=400, default=5)
    method.default("removal_pct", 40)
    method.default("life_years", 15)

    @method.equation(unit="$", category="equipment")
    def burners_usd(site, rank, capacity_mw):
        by_site = noxcost.lookup(site, {name: factor * capacity_mw for name, factor in factors.items()}, 7)
        return 1000 * by_site * noxcost.lookup(rank, {n: n + 0.5 for n in range(300)}, 2)

    book = Recalculated(written(noxcost.estimate(method, UNIT), tmp_path / "a.xlsx"))
    for changes in ({}, {"site": "site 19", "rank": 299}, {"site": "elsewhere", "rank": 350}):
        assert_shows(book.type(changes), noxcost.estimate(method, UNIT, changes))
