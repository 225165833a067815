"""A vendor's figure for one of a year's costs."""

import pytest

from noxcost import InputError, NotApplicableError, compare, estimate
from noxcost.toolkit import QUOTED_LINES
from other_units import KILN, OWN
from support import UNIT

GAS = UNIT | {"fuel": "natural_gas"}
FACTORED = {"equipment_quote_usd": 1e6, "removal_pct": 50, "life_years": 10, "maintenance_pct": 2, "overhead_pct": 60}
CASES = {
    **{name: (UNIT, {}) for name in ("ccm_sncr", "ccm_scr", "ipm_sncr_2010", "ipm_sncr_2017")},
    **{name: (GAS, {}) for name in ("epri_sncr_trim", "epri_gasoil_scr")},
    "own_figures": (KILN, OWN | {"removal_pct": 50}),
    "factored": (KILN, FACTORED),
}
SITE = {"quoted_capital_usd": 2e7, "added_capital_usd": 1e6, "start_year": 2030, "interest_rate_pct": 6}


@pytest.mark.parametrize("with_site_figures", [False, True])
@pytest.mark.parametrize("category", QUOTED_LINES)
@pytest.mark.parametrize("method", CASES)
def test_the_category_costs_what_is_quoted(method, category, with_site_figures):
    unit, scenario = CASES[method]
    scenario = scenario | {"dollar_year": 2022, "operating_days": 200}
    if with_site_figures:
        unit, scenario = unit | {"retirement_year": 2038}, scenario | SITE
    own, quoted = (estimate(method, unit, scenario | more) for more in ({}, {QUOTED_LINES[category]: 123_456}))
    assert quoted.costs[category] == pytest.approx(123_456)
    moved = {name: usd - own.costs.get(name, 0) for name, usd in quoted.costs.items()}
    assert quoted.annual_cost_usd_per_yr - own.annual_cost_usd_per_yr == pytest.approx(sum(moved.values()))
    followers = {"administration"} if category in ("labor", "maintenance") else set()
    assert {name for name, usd in moved.items() if abs(usd) > 1e-6} <= {category, *followers}
    assert quoted.nox_removed_tons_per_yr == own.nox_removed_tons_per_yr
    [remark] = [each for each in quoted.remarks if "$123,456" in each]
    assert (f"${own.costs[category]:,.0f}" if own.costs.get(category) else "no figure of its own") in remark


@pytest.mark.parametrize(
    ("method", "quotes", "administration_usd"),
    [
        ("ccm_sncr", {"maintenance": 100_000}, 0.03 * 100_000),
        ("ccm_scr", {"maintenance": 100_000}, 0.03 * (60 * 4 * 365 + 0.4 * 100_000)),
        ("ipm_sncr_2017", {"maintenance": 100_000, "labor": 50_000}, 0.03 * (50_000 + 0.4 * 100_000)),
        ("factored", {"maintenance": 100_000, "labor": 50_000}, 0.6 * 150_000),
    ],
)
def test_a_share_of_the_line_follows_it(method, quotes, administration_usd):
    unit, scenario = CASES[method]
    result = estimate(method, unit, scenario | {QUOTED_LINES[name]: usd for name, usd in quotes.items()})
    assert result.costs["administration"] == pytest.approx(administration_usd)


@pytest.mark.parametrize("control", ["combustion", "sncr", "scr"])
@pytest.mark.parametrize("service", ["utility", "industrial"])
def test_it_is_refused_where_om_is_lumped(service, control):
    with pytest.raises(NotApplicableError, match="lump sum"):
        estimate(f"cmdb_{service}_{control}", UNIT | {"service": service}, {"quoted_reagent_usd_per_yr": 1000})


def test_it_belongs_to_one_technology():
    with pytest.raises(InputError, match=r"scr\.quoted_reagent_usd_per_yr"):
        compare(UNIT, {"quoted_reagent_usd_per_yr": 1000})
    results = compare(UNIT, {"scr": {"quoted_reagent_usd_per_yr": 1000}}).results
    assert [each.methodology for each in results if each.costs["reagent"] == 1000] == ["ccm_scr"]


def test_a_quoted_line_alone_is_enough_for_own_figures():
    result = estimate("own_figures", KILN, {"removal_pct": 50, "quoted_reagent_usd_per_yr": 70_000})
    assert result.cost_usd_per_ton == pytest.approx(1000)
