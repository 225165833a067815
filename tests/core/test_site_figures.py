"""Quotes, added costs, taxes, retirement and baseline tons, on a made-up method whose figures are easy by hand."""

import types

import pandas as pd
import pytest

import noxcost
from noxcost import Methodology
from support import BUILT_IN, COAL, UNIT, cli, flat

GAS = UNIT | {"fuel": "gas"}
# 4,000 MMBtu/hr at 0.25 lb/MMBtu for 4,380 hours is 2,190 tons, of which half goes. Capital is recovered at 5 % a year.
PLAIN = {"removal_pct": 50, "interest_rate_pct": 0, "life_years": 20}
TONS = 1095


def acme():
    method = Methodology(id="acme", technology="scr", dollar_year=2016, document="A test")

    def line(category, unit="$/yr"):
        return method.equation(unit=unit, source="test", category=category)

    @line("equipment", "$")
    def reactor_usd(retrofit_factor):
        return 8e6 * retrofit_factor

    @line("indirect", "$")
    def engineering_usd():
        """Engineering."""
        return 2e6

    @line("maintenance")
    def upkeep_usd_per_yr(capital_usd):
        return 0.01 * capital_usd

    @line("testing", "$/kW-yr")
    def testing_usd_per_kw_yr(capital_usd_per_kw):
        return 0.002 * capital_usd_per_kw

    @line("catalyst")
    def catalyst_usd_per_yr(reactor_usd, capital_factor):
        return 0.05 * reactor_usd * capital_factor

    return method


ACME = acme()


def cost(unit=None, **scenario):
    return noxcost.estimate(ACME, UNIT | (unit or {}), PLAIN | scenario)


def messages(result):
    return " ".join([*(each.message for each in result.findings), *result.remarks])


def test_without_site_figures():
    result = cost()
    assert (result.capital_usd, result.annual_cost_usd_per_yr) == pytest.approx((1e7, 120_000 + 400_000 + 500_000))
    assert set(result.costs) == {"equipment", "indirect", "maintenance", "testing", "catalyst"}
    assert result.values["baseline_tons_per_yr"].value == pytest.approx(2190)


def test_a_quote_reaches_shares_of_capital_but_not_catalyst():
    result = cost(quoted_capital_usd=3e7)
    assert (result.capital_usd, result.annual_cost_usd_per_yr) == pytest.approx((3e7, 360_000 + 400_000 + 1_500_000))
    assert result.values["method_capital_usd"].value == pytest.approx(1e7)
    assert "The method's own capital is $10,000,000" in messages(result)


@pytest.mark.parametrize(
    ("years", "ratio"),
    [
        ({"dollar_year": 2023}, 1),
        ({"dollar_year": 2023, "quote_year": 2019}, 797.9 / 607.5),
        ({"dollar_year": 2023, "quote_year": 2025}, 766.7009 / 819.2122),
        ({"dollar_year": 2023, "quote_year": 2019, "cost_index": "gdp_deflator"}, 122.390 / 103.979),
        ({"dollar_year": 2027, "quote_year": 2019, "cost_index_value": 900}, 900 / 607.5),
    ],
)
def test_a_quote_is_escalated_from_its_year(years, ratio):
    assert cost(quoted_capital_usd=3e7, **years).capital_usd == pytest.approx(3e7 * ratio)


@pytest.mark.parametrize(
    "years",
    [
        {"quote_year": 1990},
        {"quote_year": 2025, "cost_index": "cepci"},
        {"quote_year": 2019, "dollar_year": 2027, "cost_index_value": 130, "base_cost_index_value": 100},
    ],
)
def test_a_quote_that_cannot_be_escalated_is_refused(years):
    with pytest.raises(noxcost.InputError, match="the quote cannot be escalated"):
        cost(quoted_capital_usd=3e7, **years)


@pytest.mark.parametrize("name", BUILT_IN)
def test_a_quote_acts_as_the_multiplier_does_in_every_method(name):
    unit = GAS if name.startswith("epri") else UNIT
    plain, doubled = (noxcost.estimate(name, unit, {"capital_multiplier": each}) for each in (1, 2))
    quoted = noxcost.estimate(name, unit, {"quoted_capital_usd": 2 * plain.capital_usd})
    unscaled = {"catalyst": plain.costs["catalyst"]} if "catalyst" in plain.costs else {}
    assert quoted.costs == pytest.approx(doubled.costs | unscaled)


def test_keys_that_a_quote_leaves_idle_are_noted():
    scenario = {"quoted_capital_usd": 2e8, "retrofit_factor": 1.3, "capital_multiplier": 2, "catalyst_usd_per_ft3": 300}
    assert "replaces the capital: retrofit_factor, capital_multiplier." in messages(
        noxcost.estimate("ccm_scr", UNIT, scenario)
    )


def test_a_quote_must_not_reach_two_technologies():
    with pytest.raises(noxcost.InputError, match=r"scr\.quoted_capital_usd"):
        noxcost.compare(UNIT, {"quoted_capital_usd": 2e8})


def test_a_comparisons_basis_repeats_a_late_quote():
    comparison = noxcost.compare(UNIT, {"scr": {"quoted_capital_usd": 2e8, "quote_year": 2025}})
    for result in comparison.results:
        assert noxcost.estimate(result.methodology, UNIT, comparison.basis).summary == pytest.approx(result.summary)


@pytest.mark.parametrize(("quote", "scale"), [({}, 1), ({"quoted_capital_usd": 2e7}, 2)])
def test_added_capital_is_recovered_but_bears_no_maintenance_or_taxes(quote, scale):
    result = cost(added_capital_usd=4e6, taxes_insurance_pct=2, added_annual_usd_per_yr=-30_000, **quote)
    assert (result.capital_usd, result.capital_usd_per_kw) == pytest.approx((scale * 1e7 + 4e6, scale * 25 + 10))
    assert result.fixed_om_usd_per_yr == pytest.approx(scale * (120_000 + 200_000) - 30_000)
    assert result.capital_recovery_usd_per_yr == pytest.approx(scale * 500_000 + 200_000)
    assert "own indirect costs (Engineering)" in messages(result)


def test_added_costs_are_not_escalated():
    costs = cost(added_capital_usd=4e6, added_annual_usd_per_yr=7000, dollar_year=2023).costs
    assert (costs["added_capital"], costs["added_annual"]) == (4e6, 7000)


@pytest.mark.parametrize(("year", "life"), [(2035, 5), (2070, 20)])
def test_the_life_ends_at_retirement(year, life):
    result = cost({"retirement_year": year}, start_year=2030)
    assert result.capital_recovery_usd_per_yr == pytest.approx(1e7 / life)
    assert "enforceable" in messages(result) and f"${1_020_000 / TONS:,.0f}/ton" in messages(result)


@pytest.mark.parametrize(
    ("name", "scenario", "message"),
    [
        ("ccm_scr", {}, "needs start_year"),
        ("ccm_scr", {"start_year": 2035}, "retirement_year = 2035 is not after"),
        ("ccm_scr", {"start_year": 2030, "capital_recovery_pct": 10}, "flat rate"),
        ("epri_gasoil_scr", {"start_year": 2030}, "flat rate"),
    ],
)
def test_a_retirement_that_cannot_act_is_an_error(name, scenario, message):
    with pytest.raises(noxcost.InputError, match=message):
        noxcost.estimate(name, GAS | {"retirement_year": 2035}, scenario)


def test_on_the_common_basis_retirement_acts_in_every_method():
    retiring = noxcost.compare(GAS | {"retirement_year": 2035}, {"start_year": 2030})
    short = noxcost.compare(GAS, {"life_years": 5})
    assert [each.summary for each in retiring.results] == [pytest.approx(each.summary) for each in short.results]


def test_baseline_tons_stand_in_for_the_capacity_factor():
    result = cost({"capacity_factor_pct": None, "baseline_tons_per_yr": 1000})
    assert result.nox_removed_tons_per_yr == pytest.approx(500)
    assert not [each for each in result.findings if each.severity == "warning"]
    with pytest.raises(noxcost.InputError, match="more than a year at full load"):
        cost({"capacity_factor_pct": None, "baseline_tons_per_yr": 4400})
    with pytest.raises(noxcost.InputError, match="disagree"):
        cost({"baseline_tons_per_yr": 1000})


@pytest.mark.parametrize(
    "name",
    [
        *("quoted_capital_usd", "quote_year", "added_capital_usd", "added_annual_usd_per_yr", "taxes_insurance_pct"),
        *("retirement_year", "start_year", "baseline_tons_per_yr", "escalate_prices"),
    ],
)
def test_a_plugin_keeps_its_own_meaning_of_a_site_figures_name(name):
    method = Methodology(id="own_meaning", base=ACME, document="A test")
    method.input(name, unit="widgets", default=1, source="test")
    widgets = eval(f"lambda {name}: 1000 * {name}")
    widgets.__name__ = "widgets_usd"
    method.equation(unit="$", source="test", category="equipment")(widgets)
    registry = noxcost.Registry(method)
    case = noxcost.load_case(None, UNIT | PLAIN | {name: 7}, registry=registry)
    result = noxcost.estimate("own_meaning", case.unit, case.scenario, registry=registry)
    assert (result.capital_usd, result.nox_removed_tons_per_yr) == pytest.approx((10_007_000, TONS))
    assert result.capital_recovery_usd_per_yr == pytest.approx(10_007_000 / 20)


def test_own_figures_needs_no_capital():
    result = noxcost.estimate("own_figures", UNIT, PLAIN | {"added_annual_usd_per_yr": 219_000})
    assert (result.capital_usd, result.cost_usd_per_ton) == pytest.approx((0, 200))
    assert not [each for each in result.findings if each.severity == "warning"]
    quoted = noxcost.estimate("own_figures", UNIT, PLAIN | {"quoted_capital_usd": 2e6, "dollar_year": 2023})
    assert (quoted.capital_usd, quoted.annual_cost_usd_per_yr) == pytest.approx((2e6, 1e5))


def test_the_worksheet_sets_the_quote_beside_the_documents_lines():
    text = flat(
        cli("run", COAL, "-m", "ccm_scr", "--set", "quoted_capital_usd=1.5e8", "--set", "added_capital_usd=3e6").stdout
    )
    assert "2016 $ 2019 $ Source quoted" in text
    assert all(amount in text for amount in ("150,000,000", "3,000,000", "153,000,000", "236,129,614"))


def derived(**lines):
    """ACME with more lines, each given as (unit, category, function)."""
    method = Methodology(id="derived", base=ACME, document="A test")
    for name, (unit, category, function) in lines.items():
        function.__name__ = name
        method.equation(unit=unit, source="test", category=category)(function)
    return method


def test_catalyst_stays_put_under_a_quote_whatever_it_shares_with_other_lines():
    method = derived(
        capital_factor=("-", None, lambda escalation_factor: 1.25 * escalation_factor),
        installed_usd=("$", None, lambda total_equipment_usd: total_equipment_usd),
        spares_usd_per_yr=("$/yr", "catalyst", lambda installed_usd: 0.02 * installed_usd),
        washing_usd_per_kw_yr=("$/kW-yr", "catalyst", lambda capital_usd_per_kw: 0.004 * capital_usd_per_kw),
        painting_usd_per_yr=("$/yr", "labor", lambda installed_usd: 0.01 * installed_usd),
    )
    result = noxcost.estimate(method, UNIT, PLAIN | {"quoted_capital_usd": 2.5e7, "added_capital_usd": 1e6})
    assert (result.capital_usd, result.values["method_capital_usd"].value) == pytest.approx((2.6e7, 1.25e7))
    assert (result.costs["catalyst"], result.costs["labor"]) == pytest.approx((500_000 + 200_000 + 50_000, 200_000))


@pytest.mark.parametrize(
    "recovery",
    [
        lambda depreciable_usd: 0.1 * depreciable_usd,
        lambda reactor_usd, capital_factor: reactor_usd * capital_factor / 8,
    ],
)
def test_a_methods_own_recovery_takes_in_added_capital(recovery):
    method = derived(
        depreciable_usd=("$", None, lambda capital_usd: capital_usd),
        painting_usd_per_yr=("$/yr", "labor", lambda depreciable_usd: 0.01 * depreciable_usd),
        capital_recovery_usd_per_yr=("$/yr", None, recovery),
    )
    result = noxcost.estimate(method, UNIT, PLAIN | {"added_capital_usd": 4e6})
    assert (result.capital_recovery_usd_per_yr, result.costs["labor"]) == pytest.approx((1.4e6, 1e5))


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("document_capital_usd", "quoted_capital_usd"),
        ("capital_before_additions_usd", "added_capital_usd"),
        ("total_added_annual_usd_per_yr", "added_annual_usd_per_yr"),
        ("remaining_life_years", "start_year"),
    ],
)
def test_a_plugin_that_has_a_name_of_the_cores_keeps_its_figures_and_refuses_the_key(name, key):
    method = derived(**{name: ("$/yr", "labor", lambda: 7000)})
    assert noxcost.estimate(method, UNIT, PLAIN).annual_cost_usd_per_yr == pytest.approx(1_027_000)
    with pytest.raises(noxcost.NotApplicableError, match=f"cannot take {key}, since it has its own {name}"):
        noxcost.estimate(method, UNIT, PLAIN | {key: 2030})


def test_a_plugins_category_may_have_the_name_of_a_site_figure():
    method = derived(extra_usd=("$", "added_capital", lambda: 3e5))
    method.category("added_capital", group="capital")
    assert noxcost.estimate(method, UNIT, PLAIN).capital_usd == pytest.approx(1.03e7)


def test_an_objects_own_retirement_year_acts_only_with_a_start_year():
    boiler = types.SimpleNamespace(**UNIT, retirement_year=2035, baseline_tons_per_yr=1)
    assert noxcost.estimate(ACME, boiler, PLAIN).summary == cost().summary
    assert noxcost.estimate(ACME, boiler, PLAIN | {"start_year": 2030}).capital_recovery_usd_per_yr == pytest.approx(
        2e6
    )
    with pytest.warns(UserWarning, match="retirement_year is not used"):
        many = noxcost.estimate_many(ACME, pd.DataFrame([UNIT | {"retirement_year": 9999}]), PLAIN)
    assert many["capital_recovery_usd_per_yr"] == pytest.approx([5e5])


def test_a_quote_escalated_across_two_indexes_warns():
    result = cost(quoted_capital_usd=3e7, quote_year=2024, dollar_year=2025, cost_index_value=810)
    assert "quote_by_linked_index" in [each.code for each in result.findings]


def test_another_fault_does_not_bring_a_false_one_about_start_year():
    with pytest.raises(noxcost.InputError) as raised:
        noxcost.load_case(COAL, {"retirement_year": 2040, "scr.start_year": 2030, "ash_pct": "lots"})
    assert [problem.key for problem in raised.value.problems] == ["ash_pct"]


def test_the_method_s_own_capital_names_a_multiplier_and_is_not_made_up_from_the_quote():
    said = messages(cost(quoted_capital_usd=3e7, capital_multiplier=1.5))
    assert "own capital is $15,000,000, with the multiplier of 1.5." in said
    own = noxcost.estimate("own_figures", UNIT, PLAIN | {"quoted_capital_usd": 5e6, "capital_multiplier": 1.3})
    assert "own capital" not in messages(own)


def test_the_dollar_year_of_a_quote_is_not_called_idle():
    assert "of no effect" not in messages(
        noxcost.estimate("ccm_sncr", UNIT, {"quoted_capital_usd": 9e6, "dollar_year": 2023})
    )


def test_a_quote_year_without_a_quote_is_noted():
    assert "ignored by this method: quote_year." in messages(cost(quote_year=2015))


@pytest.mark.parametrize(
    ("quote_usd", "warns"), [(0, False), (4.9e5, True), (5.1e5, False), (2e8, False), (2.1e8, True)]
)
def test_a_quote_twenty_times_off_the_method_s_figure_warns(quote_usd, warns):
    assert ("quote_implausible" in [each.code for each in cost(quoted_capital_usd=quote_usd).findings]) == warns
