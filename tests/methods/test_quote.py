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


EPRI_SITE = {
    "retrofit_difficulty": 2,
    "wage_usd_per_hr": 90,
    "ammonia_system_labor_hr": 3000,
    "catalyst_labor_hr_per_ton": 50,
    "housing_labor_hr_per_ton": 150,
    "ductwork_labor_hr_per_ton": 150,
    "insulation_labor_hr_per_ft2": 2,
    "steel_labor_hr_per_ton": 50,
    "indirects_pct": 30,
    "contingency_pct": 30,
    "engineering_pct": 30,
    "other_site_costs_usd": 2e6,
    "asbestos_area_ft2": 5000,
    "asbestos_usd_per_ft2": 600,
    "fan_upgrade": "high_cost",
    "fan_upgrade_usd_per_kw": 10,
    "electrical_usd_per_kw": 3,
    "instrumentation_usd_per_kw": 3,
    "expansion_joint_usd_per_ft": 500,
}


@pytest.mark.parametrize("keys", [*([key] for key in EPRI_SITE), list(EPRI_SITE)], ids=[*EPRI_SITE, "all"])
def test_a_harder_site_is_no_cheaper_to_run_by_epri(keys):
    run = run_of("epri_gasoil_scr")
    site = {key: EPRI_SITE[key] for key in keys}
    assert run(**site).annual_cost_usd_per_yr == pytest.approx(run().annual_cost_usd_per_yr, rel=1e-12)


def test_the_site_still_moves_the_capital_that_a_quote_is_compared_with():
    run = run_of("epri_gasoil_scr")
    own_usd = run(**EPRI_SITE).values["method_capital_usd"].value
    assert own_usd == pytest.approx(run(**EPRI_SITE, quoted_capital_usd=None).capital_usd)
