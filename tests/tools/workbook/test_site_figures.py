"""Site figures, typed into a workbook that was written without them."""

import pytest

import noxcost
from support import BUILT_IN, COAL, UNIT
from tools.workbook.cases import CHANGES, SITE_FIGURES
from tools.workbook.spreadsheets import REFUSED, Recalculated, assert_shows, changed_case, close_to, written

OWN_CAPITAL, FULL_LIFE = "With a quote: the method's own capital", "With a retirement: cost over the full life"
RETIRES = {"retirement_year": 2036, "start_year": 2028}


@pytest.fixture(scope="module")
def scr(tmp_path_factory):
    result = noxcost.estimate("ccm_scr", *changed_case(COAL, {}))
    return Recalculated(written(result, tmp_path_factory.mktemp("scr") / "a.xlsx"))


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    comparison = noxcost.compare(*changed_case(COAL, {}), methodologies=["ccm_sncr", "ccm_scr"])
    return Recalculated(written(comparison, tmp_path_factory.mktemp("compared") / "a.xlsx"))


@pytest.mark.parametrize("method", BUILT_IN)
def test_each_gives_the_figures_units_and_sources_of_noxcost(tmp_path, method):
    case, rate = CHANGES[method][0], {"interest_rate_pct": 6, "capital_recovery_pct": None}
    book = Recalculated(written(noxcost.estimate(method, *changed_case(case, {})), tmp_path / "a.xlsx"))
    for changes in SITE_FIGURES:
        result = noxcost.estimate(method, *changed_case(case, rate | changes))
        assert_shows(book.type(rate | changes), result)
        assert book.errors() == []
        for name, value in {**result.values, **result.inputs}.items():
            assert book.beside(name, "Use") == "used", name
            assert value.source.lower() in book.beside(name, "Source").lower(), name
            if "(" in value.unit:
                assert book.beside(name, "Unit") == value.unit, name
        for category in result.model.categories:
            if category.name in result.costs:
                assert book.summary_row(category.label) == [close_to(result.costs[category.name])]


def test_the_summary_has_the_method_s_own_capital_beside_a_quote(scr):
    own_usd = scr.type({})["capital_usd"]
    assert scr.summary_row(OWN_CAPITAL) == ["-"]
    assert scr.type({"quoted_capital_usd": 9e7}).summary_row(OWN_CAPITAL) == [close_to(own_usd)]
    assert scr.summary_row("Total capital") == [close_to(9e7)]


def test_a_quote_s_unit_names_its_year(scr):
    assert scr.type({"quoted_capital_usd": 9e7, "quote_year": 2012}).beside("quoted_capital_usd", "Unit") == "$ (2012)"


def test_the_cost_over_the_full_life_is_live(scr):
    assert scr.type({}).summary_row(FULL_LIFE) == ["-"]
    changes = {"capacity_mw": 700, "life_years": 25, "added_capital_usd": 5e6}
    full_life = noxcost.estimate("ccm_scr", *changed_case(COAL, changes)).cost_usd_per_ton
    assert scr.type(changes | RETIRES).summary_row(FULL_LIFE) == [close_to(full_life)]
    assert scr.summary_row("Life until retirement") == [8]
    assert scr["cost_usd_per_ton"] > 1.3 * full_life


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"retirement_year": 2036}, "needs year in which the control starts"),
        (RETIRES | {"interest_rate_pct": None, "capital_recovery_pct": 9}, "would do nothing"),
        ({"quoted_capital_usd": 150}, "quoted_capital_usd must be"),
        ({"quoted_capital_usd": 9e7, "quote_year": 1960}, "cannot be escalated"),
        ({"baseline_tons_per_yr": 90_000, "annual_generation_mwh": None}, "more than a year at full load"),
        ({"dollar_year": 2025, "cost_index": "cepci"}, "has no CEPCI value"),
    ],
)
def test_what_noxcost_refuses_is_refused(scr, changes, reason):
    with pytest.raises(noxcost.InputError):
        noxcost.estimate("ccm_scr", *changed_case(COAL, changes))
    assert scr.type(changes)["status"].startswith(REFUSED)
    assert reason in scr["status"]


def test_a_comparison_takes_a_quote_for_each_technology(compared):
    changes = {"scr.quoted_capital_usd": 9e7, "scr.quote_year": 2025, "sncr.added_capital_usd": 2e6, **RETIRES}
    for result in noxcost.compare(*changed_case(COAL, changes), methodologies=["ccm_sncr", "ccm_scr"]).results:
        assert_shows(compared.type(changes), result, f"{result.methodology}!")
    assert compared.summary_row(OWN_CAPITAL)[0] == "-"


def test_an_option_that_removes_less_for_more_is_called_dominated(compared):
    assert compared.type({}).summary_row("from ccm_sncr")[1] > 0
    assert compared.type({"sncr.added_annual_usd_per_yr": 9e7}).summary_row("from ccm_sncr") == ["-", "dominated"]


def test_a_quote_that_comes_to_reach_two_technologies_is_refused(tmp_path):
    scenario = {"quoted_capital_usd": 9e6, "scr": {"quoted_capital_usd": 9e7}}
    book = Recalculated(written(noxcost.compare(UNIT, scenario), tmp_path / "a.xlsx"))
    assert REFUSED not in book["ccm_scr!status"]
    status = book.type({"scr.quoted_capital_usd": None})["ccm_scr!status"]
    assert "quoted_capital_usd would reach two technologies" in status


def test_assumptions_and_remarks_stand_on_the_summary_until_the_figures_move(tmp_path):
    result = noxcost.estimate("ccm_scr", UNIT)
    book = Recalculated(written(result, tmp_path / "a.xlsx"))

    def summary():
        return "\n".join(str(book.value(cell)) for cell in book.formulas if cell.parent.title == "Summary")

    assert "Elevation above sea level is taken as 0 ft; at 7,000 ft, $" in summary()
    assert result.remarks[0].fact in summary()
    book.type({"elevation_ft": 5000})
    assert "is taken as 0 ft" not in summary()
    assert "Withdrawn, since the inputs have changed" in summary()


def test_a_table_to_interpolate_and_a_long_loop_are_live(tmp_path):
    method = noxcost.Methodology(id="looped", technology="burners", dollar_year=2016, document="Loops")
    method.default("removal_pct", 40)
    method.default("life_years", 15)

    @method.equation(unit="$", category="equipment")
    def burners_usd(capacity_mw):
        return noxcost.interpolate(capacity_mw, {100 * n: 1e6 * n**0.6 for n in range(1, 10)})

    @method.equation(unit="$/yr", category="maintenance")
    def upkeep_usd_per_yr(capacity_mw, life_years):
        root = 1
        for _ in range(30):  # Newton's square root, which reads its last step twice
            root = (root + capacity_mw * life_years / root) / 2
        return 1000 * root

    book = Recalculated(written(noxcost.estimate(method, UNIT, {"interest_rate_pct": 7}), tmp_path / "a.xlsx"))
    for capacity_mw in (100, 250, 900):
        result = noxcost.estimate(method, UNIT | {"capacity_mw": capacity_mw}, {"interest_rate_pct": 7})
        assert_shows(book.type({"capacity_mw": capacity_mw}), result)
        assert book["upkeep_usd_per_yr"] == close_to(1000 * (15 * capacity_mw) ** 0.5)
    assert book.type({"capacity_mw": 900, **RETIRES}).summary_row(FULL_LIFE) == [close_to(result.cost_usd_per_ton)]
    assert book.type({"capacity_mw": 901})["status"].startswith(REFUSED)


def test_a_quote_is_not_shown_as_the_own_capital_of_a_method_that_has_none(tmp_path):
    scenario = {"quoted_capital_usd": 1e6, "removal_pct": 20, "life_years": 10}
    book = Recalculated(written(noxcost.estimate("own_figures", UNIT, scenario), tmp_path / "a.xlsx"))
    assert book.summary_row("Total capital") == [close_to(1e6)]
    assert book.summary_row("With a quote: the method's own capital") == ["-"]
