"""The factored estimate, against arithmetic done apart from it."""

import tomllib

import pytest

import noxcost
from methods.checks import check, check_finding, crf, runner, severities
from noxcost.testing import check_methodology
from support import ROOT
from tools.workbook.spreadsheets import Recalculated, assert_shows, written

CASE = tomllib.loads((ROOT / "docs" / "examples" / "vendor_price.toml").read_text(encoding="utf-8"))
BOILER = {key: value for key, value in CASE["unit"].items() if key != "name"}
SHARED = {key: value for key, value in CASE["scenario"].items() if key != "factored"}
vendor = runner("factored", **BOILER, **SHARED, **CASE["scenario"]["factored"])
bare = runner("factored", **BOILER, equipment_quote_usd=900_000, removal_pct=90, life_years=20, dollar_year=2023)

HOURS = 6132
TONS = 99 * 0.1 * 0.9 * HOURS / 2000
BARE_CAPITAL = 900_000 * 1.18 * 1.78
DIRECT = {
    **{"foundations_pct": 8, "erection_pct": 14, "electrical_pct": 4},
    **{"piping_pct": 2, "insulation_pct": 3, "painting_pct": 1},
}
INDIRECT = {
    **{"engineering_pct": 10, "field_costs_pct": 5, "contractor_fee_pct": 9},
    **{"startup_pct": 2, "performance_tests_pct": 1},
}


def test_it_passes_the_checks():
    check_methodology("factored")


def test_a_vendors_scr_line_by_line():
    result = vendor()
    capital = {
        "equipment_usd": 900_000,
        "instruments_usd": 90_000,
        "sales_tax_usd": 27_000,
        "freight_usd": 45_000,
        "purchased_equipment_usd": 1_062_000,
        "direct_installation_usd": 477_900,
        "site_and_buildings_usd": 50_000,
        "direct_cost_usd": 1_589_900,
        "indirect_installation_usd": 350_460,
        "indirect_cost_usd": 350_460,
        "contingency_usd": 194_036,
    }
    assert [name for name in result.values if name in capital] == list(capital)
    to_2023 = result.values["capital_factor"].value
    assert {name: result.values[name].value * to_2023 for name in capital} == pytest.approx(capital)
    check(
        result,
        within=0.5,
        capital_usd=2_134_396,
        operating_labor_usd_per_yr=21_900,
        supervision_usd_per_yr=3285,
        maintenance_usd_per_yr=32_016,
        reagent_usd_per_yr=8494,
        electricity_usd_per_yr=22_075,
        catalyst_usd_per_yr=9000,
        direct_annual_usd_per_yr=96_770,
        overhead_usd_per_yr=34_321,
        administration_usd_per_yr=42_688,
        taxes_and_insurance_usd_per_yr=42_688,
        capital_recovery_usd_per_yr=201_472,
        indirect_annual_usd_per_yr=321_168,
        annual_cost_usd_per_yr=417_938,
        cost_usd_per_ton=15_299,
    )
    check(result, reagent_tons_per_yr=TONS * 1.05 * 17.03 / 46.01, power_kw=40, catalyst_ft3_per_yr=30)
    assert not [finding for finding in result.findings if finding.severity == "warning"]


def test_a_price_alone_is_only_recovered_and_warns():
    check(bare(), capital_usd=BARE_CAPITAL, cost_usd_per_ton=BARE_CAPITAL * crf(0.055, 20) / TONS)
    check_finding(bare, "no_annual_costs", "warning", {"maintenance_pct": 1}, {})
    check_finding(bare, "no_annual_costs", "warning", {"power_use_kw": 1}, {})
    check_finding(bare, "no_contingency", "note", {"contingency_pct": 0}, {})


def test_without_a_price_it_says_so():
    with pytest.raises(noxcost.NotApplicableError, match="Give equipment_quote_usd"):
        vendor(equipment_quote_usd=None)


def test_installation_in_parts():
    result = bare(dollar_year=2016, **DIRECT, **INDIRECT)
    check(result, **{key.replace("_pct", "_usd"): 10_620 * pct for key, pct in (DIRECT | INDIRECT).items()})
    check(result, direct_cost_usd=1_062_000 * 1.32, indirect_cost_usd=1_062_000 * 0.27, capital_usd=1_062_000 * 1.59)
    assert "direct_installation_usd" not in result.values
    check(bare(**DIRECT), capital_usd=1_062_000 * (1 + 0.32 + 0.33))


@pytest.mark.parametrize(("kind", "parts", "whole_pct"), [("direct", DIRECT, 32), ("indirect", INDIRECT, 27)])
def test_parts_must_be_complete_and_agree_with_the_whole(kind, parts, whole_pct):
    for key in parts:
        check_finding(bare, f"{kind}_parts_missing", "warning", parts | {key: 0}, parts | {key: None})
        check_finding(bare, f"{kind}_parts_missing", "warning", {}, {key: 5})
    assert bare(**parts, **{f"{kind}_installation_pct": whole_pct}).capital_usd == bare(**parts).capital_usd
    with pytest.raises(noxcost.InputError, match="not the sum of the parts"):
        bare(**parts, **{f"{kind}_installation_pct": whole_pct + 1})


def test_only_the_equipment_is_escalated_from_the_quotes_year():
    check(bare(quote_year=2019, site_work_usd=50_000), capital_usd=BARE_CAPITAL * 797.9 / 607.5 + 50_000)
    assert bare(quote_year=2025).capital_usd == pytest.approx(BARE_CAPITAL * 797.9 / 852.6, rel=1e-4)
    check_finding(bare, "equipment_by_linked_index", "warning", {"quote_year": 2022}, {"quote_year": 2025})
    check_finding(bare, "linked_index", "warning", {"dollar_year": 2025}, {"dollar_year": 2025, "quote_year": 2022})
    with pytest.raises(noxcost.InputError, match="quote_year = 1980 has no cepci value"):
        bare(quote_year=1980)


def test_urea_reheat_and_a_price_for_the_whole_catalyst():
    urea = bare(reagent="urea", stoichiometric_ratio=2, urea_usd_per_ton=400)
    check(urea, reagent_tons_per_yr=TONS * 60.06 / 46.01, variable_om_usd_per_yr=TONS * 60.06 / 46.01 * 2 * 400)
    reheat = bare(reheat_mmbtu_per_hr=3, reheat_fuel_usd_per_mmbtu=5)
    check(reheat, added_fuel_mmbtu_per_yr=3 * HOURS, variable_om_usd_per_yr=15 * HOURS)
    check(bare(catalyst_replacement_usd=60_000, catalyst_life_yr=4), variable_om_usd_per_yr=15_000)


@pytest.mark.parametrize(
    ("given", "needed"),
    [({"reheat_mmbtu_per_hr": 3}, "reheat_fuel_usd_per_mmbtu"), ({"catalyst_volume_ft3": 150}, "catalyst_life_yr")],
)
def test_half_a_line_is_asked_about(given, needed):
    with pytest.raises(noxcost.NotApplicableError, match=f"It needs {needed}"):
        bare(**given)


def test_likely_slips():
    check_finding(vendor, "too_little_reagent", "warning", {"stoichiometric_ratio": 1}, {"stoichiometric_ratio": 0.525})
    check_finding(vendor, "supervision_without_labor", "warning", {}, {"operator_hr_per_day": None})
    for key, fraction in {"overhead_pct": 0.6, "maintenance_pct": 0.015, "sales_tax_pct": 0.03}.items():
        with pytest.raises(noxcost.InputError, match=key):
            vendor(**{key: fraction})


@pytest.mark.parametrize(
    "changes", [{"added_annual_usd_per_yr": 7000}, {"added_capital_usd": 300_000}, {"quoted_capital_usd": 3e6}]
)
def test_direct_and_indirect_make_the_total_beside_site_figures(changes):
    result = vendor(**changes)
    parts = [result.values[f"{kind}_annual_usd_per_yr"].value for kind in ("direct", "indirect")]
    assert sum(parts) == pytest.approx(result.annual_cost_usd_per_yr)
    assert result.annual_cost_usd_per_yr > 417_938 + 6999


def test_no_cost_depends_on_the_fuel_or_the_boiler():
    result = vendor(reheat_mmbtu_per_hr=3, reheat_fuel_usd_per_mmbtu=5)
    assert not result.depends_on("cost_usd_per_ton") & {"fuel", "boiler_type", "service", "sulfur_pct", "capacity_mw"}
    assert not result.depends_on("capital_usd") & {"heat_input_mmbtu_per_hr", "nox_lb_per_mmbtu"}
    assert not severities(result, "not_computed")


def test_no_key_is_a_figure_that_another_method_works_out():
    """That method would accept the key and pass over it."""
    models = noxcost.Registry().models
    worked_out = {name for model in models.values() for name in model.quantities if name not in model.inputs}
    own = {name for name in models["factored"].inputs if not models["factored"].quantities[name].shared}
    assert not own & worked_out


def test_the_workbook_follows_a_new_price_and_new_lines(tmp_path):
    changes = {"equipment_quote_usd": 1e6, "quote_year": 2019, "reagent": "urea", **DIRECT}
    changes |= {"reheat_mmbtu_per_hr": 3, "reheat_fuel_usd_per_mmbtu": 5}
    values = Recalculated(written(vendor(), tmp_path / "vendor.xlsx")).type(changes)
    assert values["capital_usd"] == pytest.approx((1e6 * 797.9 / 607.5 * 1.18 * (1.32 + 0.33) + 50_000) * 1.1)
    assert_shows(values, vendor(**changes))
