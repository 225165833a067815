"""A released plugin may have had its own use for a name that the core has since taken."""

import pytest

from noxcost import InputError, Methodology, NotApplicableError, Registry, estimate, estimate_many
from noxcost._pages.output_of import output_of
from other_units import BARK, GAS, KILN, OWN, TURBINE, assert_many_agree, lb_per_mmbtu, without

NAMES = (
    *("nox_ppm", "nox_out_ppm", "nox_lb_per_hr", "source_type", "dry_f_factor", "reference_o2_pct", "added"),
    *("other_fuels", "cost_as_fuel", "total_water_usd_per_yr", "quoted_water_usd_per_yr"),
)


def released(name, kind):
    """Its capital is $1,000 times its own figure of that name, which is 700 unless it is given."""
    method = Methodology(id="released", technology="sncr", dollar_year=2016, document="A test")
    scope = {}
    exec(f"def {name}(): return 700\ndef plant_usd({name}): return 1000 * {name}", scope)
    if kind == "input":
        method.input(name, unit="-", default=700, source="test")
    else:
        method.equation(unit="-", source="test")(scope[name])
    method.equation(unit="$", source="test", category="equipment")(scope["plant_usd"])
    return method


@pytest.mark.parametrize("kind", ["input", "equation"])
@pytest.mark.parametrize("name", NAMES)
def test_it_keeps_its_name_and_costs_no_new_fuel_or_kind(name, kind):
    registry = Registry(released(name, kind))
    scenario = {name: 900} if kind == "input" else {}
    result = estimate("released", GAS, scenario, registry=registry)
    assert result.capital_usd == (900_000 if scenario else 700_000)
    assert result.nox_removed_tons_per_yr == pytest.approx(0.25 * 0.2 * 250 * 4380 / 2000)
    assert output_of(result).document()
    assert_many_agree("released", [(GAS, scenario), (BARK, scenario)], registry)
    turbine = GAS | {"source_type": "turbine"}
    for unit in (BARK, TURBINE, KILN, turbine):
        with pytest.raises(NotApplicableError):
            estimate("released", unit, scenario, registry=registry)
    many = estimate_many("released", {key: [value] for key, value in turbine.items()}, registry=registry)
    assert many["status"][0] in ("skipped", "error")

    # Our own methods still take the new keys beside it.
    lines = [{"label": "Fan", "capital_usd": 5000}]
    ours = estimate("own_figures", TURBINE, OWN | {"nox_out_ppm": 5, "added": lines}, registry=registry)
    assert ours.capital_usd == 1_005_000
    assert ours.nox_removed_tons_per_yr == pytest.approx(lb_per_mmbtu(20, 8710, 15) * 200 * 4380 / 2000)


@pytest.mark.parametrize("kind", ["input", "equation"])
def test_it_gets_a_rate_in_ppm_as_pounds_and_refuses_a_target_that_it_cannot_read(kind):
    method, unit = released("nox_ppm", kind), without(GAS, "nox_lb_per_mmbtu") | {"nox_ppm": 100}
    result = estimate(method, unit)
    assert result.capital_usd == 700_000
    assert result.nox_removed_tons_per_yr == pytest.approx(0.25 * lb_per_mmbtu(100, 8710, 3) * 250 * 4380 / 2000)
    with pytest.raises(NotApplicableError, match="nox_out_ppm"):
        estimate(method, unit, {"nox_out_ppm": 50})


@pytest.mark.parametrize("base", ["own_figures", "ccm_scr"])
def test_a_derived_method_covers_boilers_on_the_old_fuels(base):
    method, scenario = Methodology(id="derived", base=base, document="A test"), OWN | {"removal_pct": 50}
    assert estimate(method, GAS, scenario).summary == estimate(base, GAS, scenario).summary
    for unit in (BARK, TURBINE, KILN):
        with pytest.raises(InputError):
            estimate(method, unit, scenario)
