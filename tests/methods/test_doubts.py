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
    ],
)
def test_a_default_is_no_surer_than_where_it_comes_from(methodology, unit, scenario, key, basis):
    assert noxcost.estimate(methodology, unit, scenario).inputs[key].basis == basis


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
