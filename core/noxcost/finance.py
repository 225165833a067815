"""Capital recovery, escalation, and the site factors that several documents share.

Percentages are 0-100. All but `escalate` may be called inside an equation.
"""

from types import MappingProxyType

from noxcost._engine.declarations import CostIndex
from noxcost._engine.errors import InputError
from noxcost.methodology import where

__all__ = [
    "CEPCI",
    "CEPCI_LINKED",
    "GDP_DEFLATOR",
    "atmospheric_pressure_psia",
    "capacity_factor_pct",
    "capital_recovery_factor",
    "elevation_factor",
    "escalate",
]

# fmt: off
CEPCI = CostIndex(
    name="cepci",
    source="Chemical Engineering Plant Cost Index, annual averages",
    values=MappingProxyType({
        1995: 381.1, 1996: 381.7, 1997: 386.5, 1998: 389.5, 1999: 390.6, 2000: 394.1, 2001: 394.3,
        2002: 395.6, 2003: 402.0, 2004: 444.2, 2005: 468.2, 2006: 499.6, 2007: 525.4, 2008: 575.4,
        2009: 521.9, 2010: 550.8, 2011: 585.7, 2012: 584.6, 2013: 567.3, 2014: 576.1, 2015: 556.8,
        2016: 541.7, 2017: 567.5, 2018: 603.1, 2019: 607.5, 2020: 596.2, 2021: 708.8, 2022: 816.0,
        2023: 797.9,
    }),
)
GDP_DEFLATOR = CostIndex(
    name="gdp_deflator",
    source="US GDP implicit price deflator (BEA, 2017 = 100, as of March 2026)",
    values=MappingProxyType({
        1995: 66.939, 1996: 68.164, 1997: 69.340, 1998: 70.119, 1999: 71.111, 2000: 72.722, 2001: 74.360,
        2002: 75.515, 2003: 77.006, 2004: 79.077, 2005: 81.556, 2006: 84.071, 2007: 86.349, 2008: 88.013,
        2009: 88.556, 2010: 89.632, 2011: 91.481, 2012: 93.185, 2013: 94.771, 2014: 96.421, 2015: 97.316,
        2016: 98.241, 2017: 100.000, 2018: 102.291, 2019: 103.979, 2020: 105.377, 2021: 110.186,
        2022: 118.023, 2023: 122.390, 2024: 125.428, 2025: 128.986,
    }),
)
# fmt: on
_OPEN_PLANT_COST_INDEX = {2023: 766.7009, 2024: 786.3782, 2025: 819.2122, 2026: 862.6969}  # 2026: January to October
_LINK = CEPCI.values[2023] / _OPEN_PLANT_COST_INDEX[2023]
CEPCI_LINKED = CostIndex(
    name="cepci_linked",
    source="CEPCI to 2023, then the growth of the Open Plant Cost Index (ORIMIZ Consulting, v1.1.1, release 2026-10)",
    values=MappingProxyType({**CEPCI.values, **{y: _LINK * v for y, v in _OPEN_PLANT_COST_INDEX.items() if y > 2023}}),
)
INDEXES = (CEPCI, CEPCI_LINKED, GDP_DEFLATOR)


def capital_recovery_factor(interest_rate_pct: float, life_years: float) -> float:
    """The share of capital paid each year to repay it with interest."""
    rate = interest_rate_pct / 100
    growth: float = (1 + rate) ** life_years
    if isinstance(growth, int | float):
        if life_years <= 0:
            raise InputError(f"life_years = {life_years} must be above 0.")
        if growth == 1:  # on plain numbers, both sides of `where` are worked out
            return 1 / life_years
    return where(interest_rate_pct == 0, 1 / life_years, rate * growth / (growth - 1))


def escalate(usd: float, from_year: int, to_year: int, index: CostIndex | str = CEPCI) -> float:
    """Move a capital cost between dollar-years. The index is never extrapolated."""
    if isinstance(index, str):
        named = {each.name: each for each in INDEXES}
        if index not in named:
            raise InputError(f"index = {index} is not one of {', '.join(named)}.")
        index = named[index]
    for year in (from_year, to_year):
        if year not in index.values:
            span = f"{min(index.values)} to {max(index.values)}"
            raise InputError(f"{index.name} has no value for {year}. Pick a year in {span}, or another index.")
    return usd * index.values[to_year] / index.values[from_year]


def atmospheric_pressure_psia(elevation_ft: float) -> float:
    """NASA's model of the atmosphere, as the Cost Manual's spreadsheets print it."""
    return 2116 * ((59 - 0.00356 * elevation_ft + 459.7) / 518.6) ** 5.256 / 144


def elevation_factor(elevation_ft: float) -> float:
    """Sea-level pressure over the site's; 1 up to 500 ft."""
    return where(elevation_ft <= 500, 1, 14.7 / atmospheric_pressure_psia(elevation_ft))


def capacity_factor_pct(annual_generation_mwh: float, capacity_mw: float) -> float:
    """A year's generation as a share of what full load would give."""
    return annual_generation_mwh / (capacity_mw * 8760) * 100
