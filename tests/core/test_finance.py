import pytest
from hypothesis import given
from hypothesis import strategies as st

from noxcost import InputError, finance


@pytest.mark.parametrize(("rate", "years", "printed"), [(7.862, 30, 0.0877), (7.862, 20, 0.1008), (0, 20, 0.05)])
def test_capital_recovery_factor_as_on_the_cost_manual_sheets(rate, years, printed):
    assert finance.capital_recovery_factor(rate, years) == pytest.approx(printed, abs=5e-5)


@given(st.floats(0.3, 50), st.integers(1, 100))
def test_the_payments_repay_the_capital(rate, years):
    payment = finance.capital_recovery_factor(rate, years)
    assert sum(payment / (1 + rate / 100) ** year for year in range(1, years + 1)) == pytest.approx(1)


def test_escalation():
    assert finance.escalate(541.7, 2016, 2019) == pytest.approx(607.5)
    assert finance.escalate(100, 2017, 2025, finance.GDP_DEFLATOR) == pytest.approx(128.986)


@given(st.integers(1995, 2023), st.integers(1995, 2023), st.sampled_from([finance.CEPCI, finance.GDP_DEFLATOR]))
def test_escalating_there_and_back_changes_nothing(start, end, index):
    assert finance.escalate(finance.escalate(1e6, start, end, index), end, start, index) == pytest.approx(1e6)


def test_an_index_is_never_extrapolated():
    with pytest.raises(InputError, match="no value for 2024"):
        finance.escalate(1, 2016, 2024)


@pytest.mark.parametrize(("feet", "printed", "digits"), [(500, 1, 9), (581, 1.02, 2), (5280, 1.2, 1)])
def test_elevation_factor(feet, printed, digits):
    assert round(finance.elevation_factor(feet), digits) == printed


def test_capacity_factor():
    assert round(finance.capacity_factor_pct(4_224_041, 811.9), 1) == 59.4
