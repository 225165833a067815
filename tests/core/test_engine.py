import math

import numpy as np
import pytest

import noxcost
from noxcost import exp, log, lookup, maximum, minimum, not_, one_of, round_to, round_up_to, sqrt, where
from noxcost._engine.tree import trace
from noxcost.toolkit import formula
from support import UNIT, with_value


@pytest.mark.parametrize(
    ("step", "value", "nearest", "up"),
    [
        (1, 2.5, 3, 3),
        (1, -2.5, -3, -2),
        (0.01, 2.675, 2.68, 2.68),
        (1000, 783_500, 784_000, 784_000),
        (100, 300, 300, 300),
    ],
)
def test_rounding_is_excels(step, value, nearest, up):
    assert (round_to(step, value), round_up_to(step, value)) == (nearest, up)


def test_binary_noise_does_not_round_up():
    assert round_up_to(1, (0.1 + 0.2) * 10) == 3


def swallowing_errors(x):
    try:
        return math.sqrt(x)
    except Exception:
        return 0


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (swallowing_errors, 2),
        (lambda burns_coal: 2 if burns_coal is True else 1, 2),
        (lambda x: -x + 2 * x**2 / 4 - 1 + 2**x + 8 / x, -4 + 8 - 1 + 16 + 2),
        (lambda x: sqrt(x) + log(exp(x)) + abs(-x), 10),
        (lambda x: minimum(x, 9, 3) + maximum(1, x), 7),
        (lambda x: where((x > 3) & not_(x >= 5) | (x == 0), 1, 2), 1),
        (lambda x: where(one_of(x, 1, 2), 1, 2) + (x != 4) + (x <= 4) + (x < 5), 4),
        (lambda x: lookup(x, {3: 30, 4: x * 10}) + lookup(x, {1: 1}, otherwise=5), 45),
        (lambda x: round_to(3, x + 0.5) + round_up_to(0.5, x + 0.1), 10.5),
        (lambda x, fuel: lookup(where(x > 3, fuel, "none"), {"bituminous": 7, "none": 0}), 7),
        (lambda x, fuel, service: lookup(service + " " + fuel, {"utility bituminous": x}) + (fuel < "coal"), 5),
        (lambda x, fuel: math.log2(x) if fuel == "bituminous" else 0, 2),
        (lambda x, fuel: {"bituminous": 3}.get(fuel, 0) + max(x, 1), 7),
    ],
)
def test_one_unit_and_arrays_agree_with_arithmetic(function, expected):
    method = with_value(function, x={})
    assert noxcost.estimate(method, UNIT, {"x": 4}).capital_usd == pytest.approx(expected)
    columns = UNIT | {"x": np.array([4.0, 4.0]), "fuel": ["bituminous", "bituminous"]}
    assert noxcost.estimate_many(method, columns)["capital_usd"] == pytest.approx([expected] * 2)


def test_a_branch_not_taken_needs_no_inputs_and_raises_nothing():
    method = with_value(lambda x, absent: where(x > 0, x, absent / (x - x)), x={}, absent={})
    assert noxcost.estimate(method, UNIT, {"x": 4}).capital_usd == 4
    with pytest.raises(noxcost.NotApplicableError, match=r"needs absent.*\[scenario.probe\]"):
        noxcost.estimate(method, UNIT, {"x": -1})
    many = noxcost.estimate_many(method, UNIT | {"x": [4, -1, -1], "absent": [None, None, 1]})
    assert list(many["status"]) == ["ok", "skipped", "error"]


def test_a_missing_input_in_a_condition_does_not_pass_for_false():
    method = with_value(lambda absent: where(absent > 5, 1, 2), absent={})
    assert list(noxcost.estimate_many(method, UNIT | {"absent": [None, 1]})["status"]) == ["skipped", "ok"]


@pytest.mark.parametrize(
    "function", [lambda x: 1 / (x - 4), lambda x: (-x) ** 0.5, lambda x: 1e308 * x, lambda x: [x][1]]
)
def test_a_failing_equation_is_named_with_its_line(function):
    with pytest.raises(noxcost.InputError, match=r"probe_usd \(.*test_engine.py:\d+\) failed"):
        noxcost.estimate(with_value(function, x={}), UNIT, {"x": 4})


@pytest.mark.parametrize(
    ("function", "text"),
    [
        (lambda a, b: a - (b - 1), "a - (b - 1)"),
        (lambda a, b: a / (b * 2) * 200_000, "a / (b * 2) * 200,000"),
        (lambda a, b: (-a) ** (b + 1) - (-2) ** a, "(-a)^(b + 1) - (-2)^a"),
        (lambda a, b: 2 * where(not_((a > 1) | b), a, 0), "2 * (a if not (a > 1 or b), else 0)"),
        (lambda a, b: a if b else 0, "python_function(a, b)"),
    ],
)
def test_formulas_keep_their_meaning_as_text(function, text):
    assert formula(trace(function, "ab")) == text
