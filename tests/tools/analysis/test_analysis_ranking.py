"""Dominance, the envelope and the increments, by hand and by brute force."""

import itertools
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from noxcost_tools import analyze
from noxcost_tools._library.study.ranking import ranked
from noxcost_tools._library.study.results import OptionResult
from tools.analysis.studies import CHAIN, ONE, SCR, by_name, study


def own(name, removal_pct, usd_per_yr):
    keys = {"removal_pct": removal_pct, "added_annual_usd_per_yr": usd_per_yr, "life_years": 10}
    return {"name": name, "methodology": "own_figures", **keys}


def test_a_table_worked_by_hand():
    unit = {"fuel": "gas", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.2, "baseline_tons_per_yr": 1000}
    options = [own("E", 90, 3e6), own("A", 10, 1e5), own("C", 40, 1.5e6), own("B", 30, 9e5), own("D", 60, 1.2e6)]
    answer = analyze(study(*options, units=[unit]), threshold=2200).to_dict()
    fields = ("name", "cost_usd_per_ton", "dominated_by", "on_envelope", "incremental_usd_per_ton")
    table = [[each[field] for field in (*fields, "next_step_usd_per_ton")] for each in answer["units"][0]["options"]]
    assert table == [
        pytest.approx(row)
        for row in (
            ["A", 1000, None, True, 1000, 1000],
            ["B", 3000, None, False, None, 4000],  # (900 - 100) / (300 - 100)
            ["C", 3750, "D", False, None, None],
            ["D", 2000, None, True, 2200, 1000],  # from A, 1,100 / 500; from B, 300 / 300
            ["E", 3000 / 0.9, None, True, 6000, 6000],
        )
    ]
    under = {each["name"]: list(each["under_threshold"].values()) for each in answer["plant"]["options"]}
    assert (under["B"], under["D"], under["E"]) == ([False, None, False], [True] * 3, [False] * 3)


def test_two_ways_to_one_outlet_remove_the_same_tons():
    for rate in (0.21, 0.3, 0.337, 0.41):
        both = by_name(analyze(study(CHAIN, SCR, units=[ONE | {"nox_lb_per_mmbtu": rate}])).units[0])["Both"]
        assert (both.dominated_by, both.next_step_usd_per_ton) == ("SCR", None)


# A coarse grid, so that ties, straight stretches and credits are common.
@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(1, 6), st.integers(-2, 9)), min_size=1, max_size=7))
def test_against_brute_force(points):
    options = ranked(
        OptionResult(name=str(n), nox_removed_tons_per_yr=tons * 0.1, annual_cost_usd_per_yr=usd * 0.7)
        for n, (tons, usd) in enumerate(points)
    )

    def beats(a, b):
        return a != b and a[0] >= b[0] and a[1] <= b[1]

    def is_above_a_chord(point):
        ends = itertools.product([(0, 0), *points], points)
        chords = [(a, b) for a, b in ends if a[0] < point[0] < b[0]]
        return any(point[1] > a[1] + Fraction(b[1] - a[1], b[0] - a[0]) * (point[0] - a[0]) for a, b in chords)

    def slope_to(point, among):
        start = max([(0, 0), *(each for each in among if each[0] < point[0])])
        return pytest.approx(7 * (point[1] - start[1]) / (point[0] - start[0])) if point in among else None

    undominated = [point for point in points if not any(beats(other, point) for other in points)]
    envelope = [point for point in undominated if not is_above_a_chord(point)]
    assert [points[int(option.name)] for option in options] == sorted(points)
    for option in options:
        point = points[int(option.name)]
        assert (option.dominated_by is None) == (point in undominated)
        if option.dominated_by:
            assert beats(points[int(option.dominated_by)], point) and points[int(option.dominated_by)] in undominated
        assert option.on_envelope == (point in envelope)
        assert option.incremental_usd_per_ton == slope_to(point, envelope)
        assert option.next_step_usd_per_ton == slope_to(point, undominated)
