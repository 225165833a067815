"""`estimate_many` gives each row what `estimate` would."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import noxcost
from noxcost import exp, log, lookup, maximum, minimum, not_, sqrt, where
from noxcost._costing import rows
from support import UNIT, with_value


def status_of(method, unit, scenario=None):
    try:
        result = noxcost.estimate(method, unit, scenario)
    except noxcost.NotApplicableError:
        return "skipped"
    except noxcost.InputError:
        return "error"
    return "warning" if any(each.severity == "warning" for each in result.findings) else "ok"


def test_columns_from_to_dict_are_costed_by_their_values():
    frame = pd.DataFrame(UNIT | {"capacity_mw": [500.0, 300.0]}, index=[101, 102])
    columns = frame.to_dict()
    columns["fuel"] = {101: "bituminous", 102: "lignite"}
    units = [UNIT | {"capacity_mw": 500}, UNIT | {"capacity_mw": 300, "fuel": "lignite"}]
    expected = [noxcost.estimate("ccm_scr", unit).capital_usd for unit in units]
    assert noxcost.estimate_many("ccm_scr", columns)["capital_usd"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"capacity_mw": {1: 500}, "elevation_ft": {2: 0}}, "other row labels"),
        ({"capacity_mw": {500, 300}}, "is a set"),
        (
            {"scr.removal_pct": [70, 80, 85], "sncr.removal_pct": [20, 25]},
            "scr.removal_pct has 3, sncr.removal_pct has 2",
        ),
    ],
)
def test_columns_that_do_not_line_up_are_refused(columns, message):
    with pytest.raises(noxcost.InputError, match=message):
        noxcost.estimate_many("ccm_scr", UNIT | columns)


@pytest.mark.parametrize("order", [1, -1])
def test_a_narrower_scope_wins_whatever_the_order_of_the_columns(order):
    scoped = {"removal_pct": [50, 50, 50], "scr.removal_pct": [None, 60, 60], "ccm_scr.removal_pct": [None, None, 70]}
    many = noxcost.estimate_many("ccm_scr", UNIT | dict(list(scoped.items())[::order]), outputs=["removal_pct"])
    assert list(many["removal_pct"]) == [50, 60, 70]


@pytest.mark.parametrize(
    "function",
    [
        lambda x: where(log(x - 100) > 3, 2e6, 1e6),
        lambda x: minimum(5e6, 1e9 / (x - 50)),
        lambda x: maximum(1e6, log(x - 50)),
        lambda x: 1e6 + exp(-1 / (x - 50)),
        lambda x: 1e6 + sqrt(x - 100) ** 0,
        lambda x: 1e6 + 1 ** sqrt(x - 100),
        lambda x: 1e6 + lookup(sqrt(x - 100), {10: 1}, otherwise=2),
        lambda x: 1e6 + (lookup(x, {200: 1}) > 0),
        lambda x: where(not_(sqrt(x - 100) > 1) | (x > 0), 1e6, 2e6),
        lambda x: 1e6 + 1 / exp(100_000 / x),
    ],
)
def test_a_failure_is_not_swallowed_on_the_way(function):
    method = with_value(function, x={})
    assert [status_of(method, UNIT, {"x": x}) for x in (50, 200)] == ["error", "ok"]
    assert list(noxcost.estimate_many(method, UNIT | {"x": [50, 200]})["status"]) == ["error", "ok"]
    assert list(noxcost.estimate_many(method, UNIT | {"x": 50})["status"]) == ["error"]


@pytest.mark.parametrize("severity", ["error", "warning", "note"])
def test_a_rule_that_fails_is_an_error(severity):
    method = with_value(lambda x: 1e6 * x, x={})
    method.rule(severity=severity, message="Never.", source="test")(lambda x: log(x - 100) > 99)
    assert [status_of(method, UNIT, {"x": x}) for x in (50, 200)] == ["error", "ok"]
    assert list(noxcost.estimate_many(method, UNIT | {"x": [50, 200]})["status"]) == ["error", "ok"]


def test_an_equation_may_use_infinity_but_not_give_it():
    method = with_value(lambda limit: minimum(limit, 1e6), x={})

    @method.equation(unit="-", source="test")
    def limit(x):
        return where(x > 100, minimum(x, math.inf), math.inf)

    assert list(noxcost.estimate_many(method, UNIT | {"x": [50, 200]})["status"]) == ["error", "ok"]


def test_a_failure_in_the_branch_not_taken_does_no_harm():
    method = with_value(lambda x: where(x > 100, 1e6 * log(x - 100), 7e5), x={})
    many = noxcost.estimate_many(method, UNIT | {"x": [50, 100, 101 + math.e - 1]})
    assert many["capital_usd"] == pytest.approx([7e5, 7e5, 1e6])


@pytest.mark.parametrize("container", [list, lambda values: pd.Series(values, dtype=object)])
@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([True, 1], ["error", "ok"]),
        ([1, True], ["ok", "error"]),
        ([np.float32(1), np.float32("nan")], ["ok", "ok"]),
        ([1, 10**400], ["ok", "error"]),
    ],
)
def test_each_value_of_a_mixed_column_is_judged_on_its_own(container, values, expected):
    assert list(noxcost.estimate_many("ccm_scr", UNIT | {"retrofit_factor": container(values)})["status"]) == expected


def test_an_array_of_no_dimension_is_one_value():
    many = noxcost.estimate_many("ccm_scr", UNIT | {"capacity_mw": np.array(UNIT["capacity_mw"])})
    assert many["capital_usd"] == pytest.approx([noxcost.estimate("ccm_scr", UNIT).capital_usd])


def test_many_chunks_in_threads_give_what_one_chunk_does(monkeypatch):
    random = np.random.default_rng(1)
    fuels = ["PRB", "coal", "coal_blend", "gas", "lignite", "oil?", "", "\u4e2d"]
    columns = {
        "fuel": random.choice(fuels, 3000, p=[0.3, 0.3, 0.05, 0.2, 0.146, 0.001, 0.002, 0.001]),
        "capacity_mw": random.uniform(-50, 1600, 3000).round(),
        "nox_lb_per_mmbtu": random.uniform(0.03, 0.5, 3000).round(2),
    }
    options = {"reasons": True, "outputs": ["fuel"]}
    whole = noxcost.estimate_many("ccm_sncr", columns | {"fuel": columns["fuel"].tolist()}, **options)
    monkeypatch.setattr(rows, "CHUNK_ROWS", 128)
    in_chunks = noxcost.estimate_many("ccm_sncr", columns, **options)
    assert set(whole["status"]) == {"warning", "error"}
    for name, values in whole.items():
        np.testing.assert_array_equal(in_chunks[name], values)


@pytest.mark.parametrize("sizes_mw", [[], [400, 20, -1, 20, 400, 21, 20]])
def test_factorized_statuses_and_reasons_index_their_distinct_texts(monkeypatch, sizes_mw):
    monkeypatch.setattr(rows, "CHUNK_ROWS", 2)
    many = noxcost.estimate_many("ccm_scr", UNIT | {"capacity_mw": sizes_mw}, reasons=True, factorized=True)
    status, reason = (pd.Categorical.from_codes(*many[name]) for name in ("status", "reason"))
    assert list(status) == [status_of("ccm_scr", UNIT | {"capacity_mw": mw}) for mw in sizes_mw]
    for mw, text in zip(sizes_mw, reason, strict=True):
        assert text == "" if mw == 400 else f" {mw}" in text


SITE_KEYS = {
    "quoted_capital_usd": st.sampled_from([0, 4e7]),
    "quote_year": st.sampled_from([2010, 2025, 1950]),
    "added_capital_usd": st.just(2e6),
    "added_annual_usd_per_yr": st.just(-1e4),
    "taxes_insurance_pct": st.just(2),
    "start_year": st.sampled_from([2028, 2050]),
    "escalate_prices": st.booleans(),
    "dollar_year": st.sampled_from([2016, 2025, 2026, 2040]),
    "capital_recovery_pct": st.just(10),
}
UNIT_KEYS = {"retirement_year": st.just(2040), "baseline_tons_per_yr": st.sampled_from([500, 1e5])}


@pytest.mark.parametrize("method", ["ccm_scr", "epri_gasoil_scr", "own_figures"])
@given(
    st.lists(
        st.tuples(*(st.fixed_dictionaries({}, optional=k) for k in (UNIT_KEYS, SITE_KEYS))), min_size=2, max_size=4
    )
)
def test_site_figures_in_columns_act_as_in_one_unit(method, cases):
    unit, target = {"fuel": "gas", "capacity_mw": 300, "nox_lb_per_mmbtu": 0.15}, {"removal_pct": 80, "life_years": 25}
    columns = {key: [(a | b).get(key) for a, b in cases] for key in (*UNIT_KEYS, *SITE_KEYS)}
    many = noxcost.estimate_many(method, unit | columns, target)
    for row, (more, scenario) in enumerate(cases):
        assert many["status"][row] == status_of(method, unit | more, scenario | target)
        if many["status"][row] in ("ok", "warning"):
            one = noxcost.estimate(method, unit | more, scenario | target)
            assert {name: many[name][row] for name in one.summary} == pytest.approx(one.summary)
