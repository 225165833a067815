"""The elevation factor steps from 1 to the ratio of pressures just above 500 ft."""

import pytest

from methods.checks import check, runner
from noxcost import finance

# 14.7 / (2116 x ((518.7 - 0.00356 x 501) / 518.6)^5.256 / 144), worked in 30-digit decimals.
AT_501_FT = 1.01762206973
EDGE = [(499, 1), (500, 1), (501, AT_501_FT)]
UNIT = {"fuel": "bituminous", "capacity_mw": 500, "heat_rate_btu_per_kwh": 9800, "nox_lb_per_mmbtu": 0.22}


@pytest.mark.parametrize(("feet", "factor"), EDGE)
def test_the_factor_at_the_edge(feet, factor):
    assert finance.elevation_factor(feet) == pytest.approx(factor, rel=1e-9)


@pytest.mark.parametrize(("feet", "factor"), EDGE)
def test_the_cost_manual_at_the_edge(feet, factor):
    result = runner("ccm_sncr", **UNIT)(elevation_ft=feet)
    check(result, elevation_factor=factor, sncr_equipment_usd=220_000 * (500 * 0.98) ** 0.42 * factor)


# Table 1 of 2017 prints $2,967,000 for this unit.
@pytest.mark.parametrize(("feet", "usd"), [(499, 2_967_000), (500, 2_967_000), (501, 3_019_000)])
def test_ipm_at_the_edge(feet, usd):
    check(runner("ipm_sncr_2017", **UNIT)(elevation_ft=feet), sncr_equipment_usd=usd)
