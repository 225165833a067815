"""Beside a quote, a key that describes only the cost of building moves nothing. One that changes running costs does."""

import pytest

from methods.checks import runner, severities

QUOTE = {"capacity_mw": 300, "nox_lb_per_mmbtu": 0.3, "capacity_factor_pct": 60, "quoted_capital_usd": 2e7}
COAL, GAS = QUOTE | {"fuel": "bituminous"}, QUOTE | {"fuel": "natural_gas"}
FACTORED = {"equipment_quote_usd": 5e6, "maintenance_pct": 2, "overhead_pct": 60, "removal_pct": 30, "life_years": 10}
BASE = {"epri_gasoil_scr": GAS, "epri_sncr_trim": GAS, "factored": GAS | FACTORED}


def run_of(methodology):
    return runner(methodology, **BASE.get(methodology, COAL))


@pytest.mark.parametrize(
    ("methodology", "site"),
    [
        ("ipm_sncr_2010", {"epc_premium_pct": 15}),
        ("ipm_sncr_2017", {"epc_premium_pct": 15}),
        ("ipm_sncr_2010", {"epc_premium_pct": 15, "retrofit_factor": 1.4}),
        ("ipm_sncr_2017", {"epc_premium_pct": 15, "retrofit_factor": 1.4}),
        ("ccm_sncr", {"project": "new"}),
        ("ccm_scr", {"project": "new"}),
        ("epri_sncr_trim", {"boiler_width_ft": 90, "include_compressors": False}),
        ("factored", {"direct_installation_pct": 90, "site_work_usd": 1e6, "contingency_pct": 20}),
    ],
)
def test_the_cost_of_building_moves_no_cost_beside_a_quote(methodology, site):
    run = run_of(methodology)
    assert run(**site).annual_cost_usd_per_yr == pytest.approx(run().annual_cost_usd_per_yr, rel=1e-12)
    assert severities(run(**site), "idle_under_quote") == {"note"}
    assert run(**site, quoted_capital_usd=None).capital_usd != run(quoted_capital_usd=None).capital_usd


@pytest.mark.parametrize(
    ("methodology", "design"),
    [
        ("ipm_sncr_2017", {"auxiliary_power_pct": 0.2}),
        ("ccm_sncr", {"nsr": 1.3}),
        ("ccm_scr", {"reagent": "urea"}),
        ("epri_gasoil_scr", {"catalyst_depth_ft": 3}),
        ("epri_gasoil_scr", {"nsr": 1}),
        ("epri_gasoil_scr", {"duct_loss_in_wg": 2}),
    ],
)
def test_a_running_cost_still_acts_beside_a_quote(methodology, design):
    run = run_of(methodology)
    assert run(**design).variable_om_usd_per_yr > run().variable_om_usd_per_yr
