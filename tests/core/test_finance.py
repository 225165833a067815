import pytest
from hypothesis import given
from hypothesis import strategies as st

from noxcost import InputError, finance

# Each year and its value, as published by Chemical Engineering and by BEA.
CEPCI = """
    1995 381.1  1996 381.7  1997 386.5  1998 389.5  1999 390.6  2000 394.1  2001 394.3  2002 395.6
    2003 402.0  2004 444.2  2005 468.2  2006 499.6  2007 525.4  2008 575.4  2009 521.9  2010 550.8
    2011 585.7  2012 584.6  2013 567.3  2014 576.1  2015 556.8  2016 541.7  2017 567.5  2018 603.1
    2019 607.5  2020 596.2  2021 708.8  2022 816.0  2023 797.9
"""
GDP_DEFLATOR = """
    1995 66.939  1996 68.164  1997 69.340  1998 70.119  1999 71.111  2000 72.722  2001 74.360  2002 75.515
    2003 77.006  2004 79.077  2005 81.556  2006 84.071  2007 86.349  2008 88.013  2009 88.556  2010 89.632
    2011 91.481  2012 93.185  2013 94.771  2014 96.421  2015 97.316  2016 98.241  2017 100.000 2018 102.291
    2019 103.979 2020 105.377 2021 110.186 2022 118.023 2023 122.390 2024 125.428 2025 128.986
"""


@pytest.mark.parametrize(("rate", "years", "printed"), [(7.862, 30, 0.0877), (7.862, 20, 0.1008), (0, 20, 0.05)])
def test_capital_recovery_factor_as_on_the_cost_manual_sheets(rate, years, printed):
    assert finance.capital_recovery_factor(rate, years) == pytest.approx(printed, abs=5e-5)


@given(st.floats(0.3, 50), st.integers(1, 100))
def test_the_payments_repay_the_capital(rate, years):
    payment = finance.capital_recovery_factor(rate, years)
    assert sum(payment / (1 + rate / 100) ** year for year in range(1, years + 1)) == pytest.approx(1)


@pytest.mark.parametrize(
    ("index", "table"), [(finance.CEPCI, CEPCI), (finance.GDP_DEFLATOR, GDP_DEFLATOR)], ids=["cepci", "gdp_deflator"]
)
def test_every_year_of_an_index(index, table):
    cells = table.split()
    assert dict(index.values) == dict(zip(map(int, cells[::2]), map(float, cells[1::2]), strict=True))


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
