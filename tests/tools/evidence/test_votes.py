import pytest

from noxcost_tools._library.evidence.votes import Votes


def test_a_plant_with_four_units_has_no_more_say_than_one_with_one():
    # Each of the first four figures has 1/12 of the votes, and each of the last two 1/3.
    votes = Votes([(1, 4), (1, 2), (2, 10), (1, 3), (3, 20), (1, 1)])
    assert votes.plants == 3
    assert [votes.percentile(pct) for pct in (0, 8, 10, 25, 33, 34, 50, 67, 100)] == [1, 1, 2, 3, 4, 10, 10, 20, 20]
    assert votes.share_below(10) == pytest.approx(1 / 3)
    assert votes.share_above(3) == pytest.approx(3 / 4)


def test_a_percentile_that_falls_on_a_step_is_not_moved_by_rounding():
    votes = Votes((plant, plant) for plant in range(1, 11))  # nine floats of 0.1 add up to under 0.9
    assert [votes.percentile(pct) for pct in (10, 50, 90)] == [1, 5, 9]
