"""Where a guess or an impossible design would give a number that looks right, the result says so."""

import pytest

import noxcost
from support import COAL_METHODS, UNIT

GAS = UNIT | {"fuel": "natural_gas"}
BLEND = UNIT | {"fuel": "coal_blend", "bituminous_pct": 49, "lignite_pct": 51}


def codes(methodology, unit, **scenario):
    return {finding.code for finding in noxcost.estimate(methodology, unit, scenario).findings}


@pytest.mark.parametrize("methodology", COAL_METHODS)
def test_an_air_heater_that_rests_on_a_guess(methodology):
    assert "air_heater_from_default_sulfur" in codes(methodology, UNIT)
    assert "air_heater_from_default_sulfur" not in codes(methodology, UNIT | {"sulfur_pct": 3})
    assert "air_heater_from_default_sulfur" not in codes(methodology, UNIT | {"so2_lb_per_mmbtu": 4})
    assert "air_heater_for_blend" in codes(methodology, BLEND | {"so2_lb_per_mmbtu": 3})
    assert "air_heater_for_blend" not in codes(methodology, BLEND | {"so2_lb_per_mmbtu": 2.9})


@pytest.mark.parametrize("methodology", COAL_METHODS)
@pytest.mark.parametrize(
    ("fuel", "share", "doubtful"),
    [
        ("coal_blend", 0, False),
        ("coal_blend", 0.005, True),
        ("coal_blend", 99, True),
        ("coal_blend", 100, False),
        ("bituminous", 49, False),
    ],
)
def test_only_a_true_blend_puts_the_air_heater_in_doubt(methodology, fuel, share, doubtful):
    unit = UNIT | {"fuel": fuel, "bituminous_pct": share, "lignite_pct": 100 - share, "so2_lb_per_mmbtu": 4}
    assert ("air_heater_for_blend" in codes(methodology, unit)) == doubtful


@pytest.mark.parametrize(
    ("methodology", "code", "key", "inside", "outside"),
    [
        ("ccm_sncr", "nsr_below_removal", "nsr", 0.25, 0.24),
        ("ccm_scr", "temperature_unusual", "flue_gas_temp_f", 600, 599),
        ("ccm_scr", "removal_above_reported", "removal_pct", 95, 95.1),
        ("ccm_scr", "too_few_days", "plant_operating_days", 183, 182),
        ("epri_gasoil_scr", "small_unit", "capacity_mw", 25, 24.9),
        ("epri_sncr_trim", "small_unit", "capacity_mw", 25, 24.9),
        ("epri_gasoil_scr", "no_slip", "ammonia_slip_ppm", 1, 0),
        ("epri_gasoil_scr", "many_reactors", "reactors", 2, 3),
        ("epri_gasoil_scr", "velocity_unusual", "reactor_depth_ft", 20, 5),
        ("epri_gasoil_scr", "pitch_without_sootblowers", "catalyst_pitch_mm", 3.9, 5.6),
    ],
)
def test_doubtful_designs(methodology, code, key, inside, outside):
    def found(value):
        on_unit = key in ("flue_gas_temp_f", "capacity_mw")
        return codes(methodology, GAS | {key: value}) if on_unit else codes(methodology, GAS, **{key: value})

    assert (code in found(inside), code in found(outside)) == (False, True)


@pytest.mark.parametrize(
    ("methodology", "unit", "scenario", "key", "basis"),
    [
        ("ccm_sncr", UNIT, {}, "nsr", "unconfirmed"),
        ("ccm_sncr", UNIT, {}, "fuel_usd_per_mmbtu", "printed"),
        ("ccm_sncr", GAS, {}, "fuel_usd_per_mmbtu", "unconfirmed"),
        ("ccm_scr", UNIT, {"project": "new"}, "retrofit_factor", "unconfirmed"),
        ("ccm_scr", UNIT, {"reagent": "urea"}, "stoichiometric_ratio_factor", "assumed"),
        ("ccm_scr", GAS, {}, "sulfur_pct", "assumed"),
        ("ccm_scr", UNIT, {}, "stored_concentration_pct", "printed"),
        ("ccm_sncr", UNIT, {}, "stored_concentration_pct", "printed"),
        ("ccm_sncr", UNIT, {"reagent": "ammonia", "nsr": 1}, "stored_concentration_pct", "assumed"),
        ("epri_gasoil_scr", GAS, {"removal_pct": 95}, "nsr", "printed"),
        ("epri_gasoil_scr", GAS, {"removal_pct": 96}, "nsr", "assumed"),
    ],
)
def test_a_default_is_no_surer_than_where_it_comes_from(methodology, unit, scenario, key, basis):
    assert noxcost.estimate(methodology, unit, scenario).inputs[key].basis == basis


@pytest.mark.parametrize(
    ("methodology", "unit", "scenario", "name", "source", "basis"),
    [
        ("ccm_scr", UNIT, {}, "ammonia_molecular_weight", "SCR, Design Parameters", "printed"),
        ("ccm_scr", UNIT, {"reagent": "urea"}, "urea_molecular_weight", "the SNCR spreadsheet", "assumed"),
        ("ccm_sncr", UNIT, {}, "urea_molecular_weight", "SNCR, Design Parameters", "printed"),
        ("ccm_sncr", UNIT, {"reagent": "ammonia", "nsr": 1}, "ammonia_molecular_weight", "the SCR spread", "assumed"),
        ("epri_gasoil_scr", GAS, {}, "dry_f_factor", "40 CFR Part 75", "assumed"),
        ("ipm_sncr_2010", UNIT, {}, "fixed_om_usd_per_yr", "noxcost", "assumed"),
        ("ipm_sncr_2017", UNIT, {}, "variable_om_usd_per_yr", "noxcost", "assumed"),
    ],
)
def test_a_value_that_the_document_lacks_is_not_credited_to_it(methodology, unit, scenario, name, source, basis):
    value = noxcost.estimate(methodology, unit, scenario).values[name]
    assert source in value.source
    assert value.basis == basis


@pytest.mark.parametrize(("unit", "cites_epri"), [(UNIT, False), (GAS, True)])
def test_only_oil_and_gas_take_their_stack_flow_from_epri(unit, cites_epri):
    values = noxcost.estimate("cmdb_industrial_scr", unit | {"service": "industrial"}).values
    assert any("EPRI" in value.source for value in values.values()) == cites_epri


@pytest.mark.parametrize("methodology", ["ccm_scr", "ccm_sncr"])
def test_no_erratum_denies_the_escalation_that_was_chosen(methodology):
    scenario = {"dollar_year": 2023, "escalate_prices": True, "cost_index": "gdp_deflator"}
    said = " ".join(erratum.computed for erratum in noxcost.estimate(methodology, UNIT, scenario).errata)
    assert "ratio of the cost index" in said
    assert "not escalated" not in said
    assert "CEPCI" not in said


@pytest.mark.parametrize(
    ("code", "unit"),
    [("oil_sulfur_assumed", UNIT | {"fuel": "residual_oil"}), ("sulfur_not_from_so2", UNIT | {"so2_lb_per_mmbtu": 1})],
)
def test_a_given_catalyst_volume_is_not_said_to_be_sized(code, unit):
    assert code in codes("ccm_scr", unit)
    assert code not in codes("ccm_scr", unit, catalyst_volume_ft3=9000)


def test_only_a_size_is_an_error_that_may_be_allowed():
    """A quote or --allow-out-of-range passes these. Neither may pass a fuel, a service or an impossible design."""
    unit = {"capacity_mw": 10, "fuel": "bituminous", "nox_lb_per_mmbtu": 0.3}
    sizes = {
        "ccm_scr": {"too_small", "industrial_too_small"},
        "ipm_sncr_2017": {"too_small"},
        "cmdb_utility_combustion": {"too_small"},
        "cmdb_utility_scr": {"too_small"},
        "cmdb_utility_sncr": {"too_small"},
    }
    others = {
        "ccm_sncr": {},
        "ipm_sncr_2010": {},
        "epri_gasoil_scr": {"fuel": "natural_gas"},
        "epri_sncr_trim": {"fuel": "natural_gas"},
        **{f"cmdb_industrial_{name}": {"service": "industrial"} for name in ("combustion", "scr", "sncr")},
    }
    for name in (*sizes, *others):
        rules = noxcost.estimate(name, unit | others.get(name, {}), {}, allow_out_of_range=True).model.rules
        allowed = {rule.code for rule in rules if rule.severity == "error" and rule.kind == "range"}
        assert allowed == sizes.get(name, set()), name


@pytest.mark.parametrize(("year", "usd", "basis"), [(2002, 400, "printed"), (2023, 400 * 797.9 / 395.6, "assumed")])
def test_an_escalated_price_of_catalyst_is_not_said_to_be_printed(year, usd, basis):
    price = noxcost.estimate("epri_gasoil_scr", GAS, {"dollar_year": year}).inputs["catalyst_usd_per_ft3"]
    assert (price.value, price.unit, price.basis) == (pytest.approx(usd), "$/ft3", basis)


@pytest.mark.parametrize(
    ("methodology", "key"), [("own_figures", "quoted_capital_usd"), ("factored", "equipment_quote_usd")]
)
def test_a_method_without_cost_data_claims_no_dollar_year(methodology, key):
    year = noxcost.estimate(methodology, UNIT, {key: 1e6, "removal_pct": 30, "life_years": 10}).inputs["dollar_year"]
    assert (year.value, year.basis) == (2016, "assumed")
    assert "no dollar-year of its own" in year.source
