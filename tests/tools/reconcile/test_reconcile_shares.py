"""The shares, against sums by hand and against every order costed one by one with `estimate`."""

import functools
import itertools
import math

import pytest

import noxcost
from noxcost_tools import reconcile
from support import UNIT


def case(base=UNIT, **keys):
    """Keys as `--set` takes them, with __ for the dot."""
    return noxcost.load_case(None, base | {key.replace("__", "."): value for key, value in keys.items()})


def deltas(answer):
    return {step.input: step.delta for step in answer.steps}


def by_every_order(players, method="ccm_scr", base=UNIT, metric="cost_usd_per_ton"):
    """`players` maps a name to A's keys and B's. The key `method` sets the methodology."""

    @functools.cache
    def result(switched):
        keys = {key: value for name, sides in players.items() for key, value in sides[name in switched].items()}
        chosen = keys.pop("method", method)
        mix = case(base, **keys)
        return noxcost.estimate(chosen, mix.unit, mix.scenario).summary[metric]

    shares = dict.fromkeys(players, 0)
    for order in itertools.permutations(players):
        for place, name in enumerate(order):
            shares[name] += result(frozenset(order[: place + 1])) - result(frozenset(order[:place]))
    return {name: total / math.factorial(len(players)) for name, total in shares.items()}


def checked(players, method="ccm_scr", base=UNIT, metric="cost_usd_per_ton"):
    """Reconcile the players' two sides, which must give just those steps."""
    a, b = ({key: value for sides in players.values() for key, value in sides[side].items()} for side in (0, 1))
    methods = [each.pop("method", method) for each in (a, b)]
    answer = reconcile(case(base, **a), case(base, **b), methods, metric=metric)
    assert deltas(answer) == pytest.approx(by_every_order(players, method, base, metric), rel=1e-9)
    assert math.fsum(deltas(answer).values()) == pytest.approx(answer.end - answer.start, rel=1e-14)
    return answer


def plain(**pairs):
    return {key: tuple({} if value is None else {key: value} for value in pair) for key, pair in pairs.items()}


def without(*keys):
    return {key: value for key, value in UNIT.items() if key not in keys}


def product_of(count):
    """A third party's method, whose capital is $1,000 times its inputs k0, k1, ..., each 1 by default."""
    method = noxcost.Methodology(id="toy", technology="sncr", dollar_year=2020, document=noxcost.Document(title="Toy"))
    names = [f"k{index}" for index in range(count)]
    for name in names:
        method.input(name, low=0, high=100, default=1, source="page 1")
    namespace = {}
    exec(f"def equipment_usd({', '.join(names)}):\n    'Equipment.'\n    return 1000 * {' * '.join(names)}", namespace)
    method.equation(unit="$", source="page 1", category="equipment")(namespace["equipment_usd"])
    return lambda *values: noxcost.estimate(method, UNIT, dict(zip(names, values, strict=False)))


def test_three_factors_by_hand():
    # Doubling k0 adds 1,000 times the others: 1 if it goes first, 15 if last (2 orders each), else 3 or 5.
    toy = product_of(3)
    answer = reconcile(toy(), toy(2, 3, 5), metric="capital_usd")
    assert (answer.start, answer.end) == (1000, 30_000)
    assert deltas(answer) == pytest.approx({"k2": 4000 * 19 / 6, "k1": 2000 * 29 / 6, "k0": 1000 * 40 / 6})
    assert [step.input for step in answer.steps] == ["k2", "k1", "k0"]


@pytest.mark.parametrize("metric", ["cost_usd_per_ton", "annual_cost_usd_per_yr"])
def test_inputs_given_on_both_sides_or_defaulted_on_one(metric):
    players = plain(retrofit_factor=(1.4, None), life_years=(None, 20), interest_rate_pct=(7, 4), fuel=("PRB", "lig"))
    steps = {step.input: step for step in checked(players | plain(capacity_mw=(400, 300)), metric=metric).steps}
    assert (steps["retrofit_factor"].a, steps["retrofit_factor"].b) == (1.4, 1)


def test_a_default_follows_its_mix():
    """B's default heat rate is that of the fuel in each mix, not a fixed 8,200."""
    checked(plain(fuel=("bituminous", "gas"), heat_rate_btu_per_kwh=(9500, None)))


def test_alternatives_move_as_one():
    players = {
        "capacity_mw, heat_input_mmbtu_per_hr": ({"capacity_mw": 400}, {"heat_input_mmbtu_per_hr": 4400}),
        "removal_pct, nox_out_lb_per_mmbtu": ({"removal_pct": 70}, {"nox_out_lb_per_mmbtu": 0.05}),
        "interest_rate_pct, life_years, capital_recovery_pct": (
            {"interest_rate_pct": 7, "life_years": 20},
            {"capital_recovery_pct": 12},
        ),
    }
    answer = checked(players | plain(nox_lb_per_mmbtu=(0.25, 0.3)), base=without("capacity_mw"))
    [size] = [step for step in answer.steps if "capacity_mw" in step.input]
    assert size.a == {"capacity_mw": 400, "heat_input_mmbtu_per_hr": 4000}
    assert not answer.notes


def test_a_default_is_shown_in_place_of_its_alternative():
    [step] = reconcile(case(urea_usd_per_ton=500), case(), "ccm_sncr").steps
    assert step.b["urea_usd_per_gal"] == 1.66


def test_inputs_that_only_make_sense_together():
    blend = {"fuel": "blend", "bituminous_pct": 30, "subbituminous_pct": 70}
    players = {
        "fuel, bituminous_pct, subbituminous_pct": ({"fuel": "lignite"}, blend),
        "dollar_year, cost_index_value": ({"dollar_year": 2019}, {"dollar_year": 2030, "cost_index_value": 900}),
    }
    answer = checked(players | plain(retrofit_factor=(1, 1.2)))
    [note] = answer.notes
    assert note.startswith("A is in 2019 dollars and B in 2030 dollars")


def test_site_figures():
    players = {
        "quoted_capital_usd, quote_year": ({"quoted_capital_usd": 2e8, "quote_year": 2012}, {}),
        "retirement_year, start_year": ({"retirement_year": 2040, "start_year": 2028}, {}),
        "capacity_factor_pct, baseline_tons_per_yr": ({"baseline_tons_per_yr": 1500}, {"capacity_factor_pct": 60}),
    }
    players |= plain(added_capital_usd=(5e6, None), taxes_insurance_pct=(2, None), escalate_prices=(True, None))
    checked(players, base=without("capacity_factor_pct") | {"dollar_year": 2021})


def test_an_input_that_a_quote_overrides_is_noted():
    answer = reconcile(case(quoted_capital_usd=2e8, retrofit_factor=1.3), case(), "ccm_scr", metric="capital_usd")
    [note] = answer.notes
    assert "would not move A's result" in note
    assert note.endswith(": retrofit factor (1 is average).")


def test_retirement_moves_with_the_rate_that_it_cannot_be_combined_with():
    dated = {"retirement_year": 2040, "start_year": 2028, "interest_rate_pct": 7}
    [step] = reconcile(case(**dated), case(capital_recovery_pct=12), "ccm_scr").steps
    assert step.a.keys() == {*dated, "capital_recovery_pct"}


def test_an_outlet_above_the_other_inlet_moves_with_it_and_nothing_else_does():
    rates = [{"nox_lb_per_mmbtu": 0.5, "nox_out_lb_per_mmbtu": 0.2}, {"nox_lb_per_mmbtu": 0.15, "removal_pct": 60}]
    players = {"nox_lb_per_mmbtu, removal_pct, nox_out_lb_per_mmbtu": rates}
    answer = checked(players | plain(life_years=(20, 30), retrofit_factor=(1, 1.2)))
    assert answer.notes == ["B's inlet NOx rate cannot always be costed with A's outlet NOx rate, so they move as one."]


def test_two_clashes_stay_apart():
    gas = {"method": "epri_gasoil_scr", "fuel": "gas"}
    rates = [
        {"nox_lb_per_mmbtu": 0.5, "nox_out_lb_per_mmbtu": 0.2},
        {"nox_lb_per_mmbtu": 0.15, "nox_out_lb_per_mmbtu": 0.05},
    ]
    players = {"methodology, fuel": ({}, gas), "nox_lb_per_mmbtu, nox_out_lb_per_mmbtu": rates}
    answer = checked(players | plain(capacity_factor_pct=(50, 30)), base=UNIT | {"dollar_year": 2019})
    assert "B's method cannot always be costed with A's fuel, so they move as one." in answer.notes


def test_a_second_method_is_a_step_and_keeps_its_own_defaults():
    method = {"methodology": ({"method": "ipm_sncr_2010"}, {"method": "ccm_sncr"})}
    answer = checked(method | plain(removal_pct=(20, 25), nsr=(None, 1.1), retrofit_factor=(1.3, None)))
    [step] = [step for step in answer.steps if step.input == "methodology"]
    assert (step.a, step.b) == ("ipm_sncr_2010", "ccm_sncr")
    assert "The step for the method holds the escalation" in answer.notes[0]


def test_a_scoped_key_reaches_only_its_own_method():
    players = {
        "methodology": ({"method": "ccm_sncr"}, {"method": "ccm_scr"}),
        "ccm_sncr.removal_pct": ({"sncr__removal_pct": 15}, {"sncr__removal_pct": 20}),
        "ccm_scr.removal_pct": ({"scr__removal_pct": 70}, {"scr__removal_pct": 80}),
    }
    checked(players | plain(interest_rate_pct=(7, 4)))


def test_a_key_that_each_gives_only_to_its_own_method_moves_with_it():
    answer = reconcile(case(sncr__removal_pct=15), case(scr__removal_pct=80), ["ccm_sncr", "ccm_scr"])
    [step] = answer.steps
    assert step.a == {"methodology": "ccm_sncr", "removal_pct": 15}
    assert step.b == {"methodology": "ccm_scr", "removal_pct": 80}


def test_a_base_index_value_stays_with_its_document():
    a = case(dollar_year=2020, base_cost_index_value=520)
    [step] = reconcile(a, case(dollar_year=2020), ["ipm_sncr_2010", "ipm_sncr_2017"]).steps
    assert step.input == "methodology, base_cost_index_value"


def test_what_has_no_effect_is_no_step():
    a, b = case(name="A", retrofit_factor=1, urea_usd_per_gal=2), case(name="B", scr__life_years=20, sncr__nsr=2)
    answer = reconcile(a, b, "ccm_scr", metric="capital_usd")
    assert not answer.steps
    assert {change.input for change in answer.no_effect} == {"life_years", "urea_usd_per_gal"}


def test_a_dozen_are_exact():
    toy = product_of(12)
    answer = reconcile(toy(), toy(*[2] * 12), metric="capital_usd")
    assert answer.sampled_orders is None
    assert list(deltas(answer).values()) == pytest.approx([1000 * (2**12 - 1) / 12] * 12)


def test_more_are_sampled_and_still_add_up():
    # A product's shares have a closed form: (f - 1) times the integral over t of the others' 1 + t (f - 1).
    from numpy.polynomial import Polynomial

    factors = [0.7 + 0.047 * index for index in range(15)]
    toy = product_of(15)
    answer = reconcile(toy(), toy(*factors), metric="capital_usd")
    assert len(answer.steps) == 15
    for step in answer.steps:
        own = factors[int(step.input[1:])]
        others = math.prod(Polynomial([1, factor - 1]) for factor in factors if factor != own)
        assert abs(step.delta - 1000 * (own - 1) * others.integ()(1)) < 4 * step.standard_error < 0.02 * abs(step.delta)
    assert math.fsum(deltas(answer).values()) == pytest.approx(1000 * (math.prod(factors) - 1), rel=1e-13)
    assert "sampled" in answer.notes[0]
    backwards = reconcile(toy(*factors), toy(), metric="capital_usd")
    assert deltas(backwards) == pytest.approx({name: -delta for name, delta in deltas(answer).items()}, rel=1e-9)


def test_defaults_that_are_spelt_out_do_not_force_sampling():
    toy = product_of(15)
    answer = reconcile(toy(), toy(2, 3, *[1] * 13), metric="capital_usd")
    assert answer.sampled_orders is None
    assert deltas(answer) == pytest.approx({"k0": 2000, "k1": 3000})
    assert not answer.no_effect


def test_a_mix_near_a_limit_is_warned_of():
    a = case(nox_lb_per_mmbtu=0.5, nox_out_lb_per_mmbtu=0.14)
    answer = reconcile(a, case(nox_lb_per_mmbtu=0.15, nox_out_lb_per_mmbtu=0.05), "ccm_scr")
    assert "lie far from both" in answer.warnings[0]
