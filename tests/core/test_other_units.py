"""Kinds of unit, fuels, and rates as permits write them."""

import json
import pickle
from types import ModuleType, SimpleNamespace

import polars as pl
import pytest
import tomli_w

import noxcost
import other_units
from noxcost import Fuel, InputError, Methodology, NotApplicableError, Registry, compare, estimate, estimate_many
from other_units import BARK, FURNACE, GAS, KILN, OWN, TURBINE, assert_many_agree, codes, lb_per_mmbtu, without
from support import BUILT_IN, ON_REQUEST, UNIT, cli, cli_json, flat

CURVES = (*BUILT_IN, *ON_REQUEST)
HALF = OWN | {"removal_pct": 50}
NO_RATE = without(GAS, "nox_lb_per_mmbtu")


@pytest.fixture(scope="module")
def with_glass():
    return Registry(other_units)


def rate(unit, **scenario):
    return estimate("own_figures", unit, HALF | scenario).inputs["nox_lb_per_mmbtu"].value


@pytest.mark.parametrize("method", CURVES)
@pytest.mark.parametrize("unit", [BARK, TURBINE, KILN, without(KILN, "source_type")])
def test_no_cost_curve_takes_another_fuel_or_kind(method, unit):
    with pytest.raises(NotApplicableError):
        estimate(method, unit, allow_out_of_range=True)


def test_a_plugin_brings_a_kind_a_fuel_and_a_fact_about_the_unit(with_glass):
    scenario = {"nox_out_ppm": 100, "interest_rate_pct": 0, "life_years": 20}
    [result] = compare(FURNACE, scenario, registry=with_glass).results
    tons = lb_per_mmbtu(300, 9400, 8) * 100 * 8760 / 2000
    assert (result.methodology, result.capital_usd, result.capital_usd_per_kw) == ("glass_scr", 2_000_000, None)
    assert result.cost_usd_per_ton == pytest.approx(100_000 / tons)
    assert (result.unit["source_type"], result.unit["fuel"]) == ("glass_furnace", "landfill_gas")
    assert estimate("glass_scr", SimpleNamespace(**FURNACE), scenario, registry=with_glass).summary == result.summary
    own = estimate("own_figures", FURNACE, OWN | {"nox_out_ppm": 100}, registry=with_glass)
    assert own.nox_removed_tons_per_yr == pytest.approx(tons)
    others = [FURNACE | {"fuel": "bark"}, GAS, without(FURNACE, "pull_tons_per_day"), FURNACE | {"fuel": "gas"}]
    many = assert_many_agree("glass_scr", [(unit, scenario) for unit in (FURNACE, *others)], with_glass)
    assert list(many["status"]) == ["ok", "skipped", "skipped", "skipped", "ok"]


def test_a_fact_about_the_unit_is_refused_in_the_scenario(with_glass):
    with pytest.raises(InputError, match="describes the unit"):
        estimate("glass_scr", FURNACE, {"pull_tons_per_day": 5}, registry=with_glass)


def test_a_plugins_spelling_comes_before_our_catch_all(with_glass):
    unit = GAS | {"fuel": "tire derived fuel"}
    assert estimate("own_figures", unit, HALF).unit["fuel"] == "other"
    assert estimate("own_figures", unit, HALF, registry=with_glass).unit["fuel"] == "landfill_gas"


def test_a_faulty_fuel_is_reported_and_left_out():
    faulty = ModuleType("faulty")
    faulty.noxcost_register_fuels = noxcost.hookimpl(lambda register: register(Fuel(name="peat", dry_f_factor=9.8)))
    assert "peat" not in Registry(faulty).fuels


def test_a_method_that_names_an_unknown_kind_is_a_plugins_mistake():
    method = Methodology(id="mine", base="ccm_scr", document="A test", source_types=["turbin"])
    with pytest.raises((noxcost.PluginError, InputError), match="turbine"):
        estimate(method, GAS)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"nox_ppm": 80}, lb_per_mmbtu(80, 8710, 3)),
        ({"nox_ppm": 80, "fuel": "PRB"}, lb_per_mmbtu(80, 9780, 3)),
        ({"nox_ppm": 80, "fuel": "lignite"}, lb_per_mmbtu(80, 9860, 3)),
        ({"nox_ppm": 80, "fuel": "diesel"}, lb_per_mmbtu(80, 9190, 3)),
        ({"nox_ppm": 80, "fuel": "wood", "reference_o2_pct": 7}, lb_per_mmbtu(80, 9240, 7)),
        ({"nox_ppm": 80, "fuel": "refinery gas", "dry_f_factor": 8500}, lb_per_mmbtu(80, 8500, 3)),
        ({"nox_ppm": 25, "source_type": "Combined cycle"}, lb_per_mmbtu(25, 8710, 15)),
        ({"nox_ppm": 25, "source_type": "engine", "fuel": "propane"}, lb_per_mmbtu(25, 8710, 15)),
        ({"nox_ppm": 25, "source_type": "process heater"}, lb_per_mmbtu(25, 8710, 3)),
        ({"nox_lb_per_hr": 50}, 0.2),
        ({"nox_lb_per_mwh": 2.1, "heat_rate_btu_per_kwh": 10_500}, 0.2),
        ({"nox_lb_per_mmbtu": 5.5, "source_type": "engine"}, 5.5),
    ],
)
def test_each_way_to_give_the_rate(keys, expected):
    assert rate(NO_RATE | keys) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"nox_ppm": 80, "fuel": "process_gas"}, "dry_f_factor"),
        ({"nox_ppm": 80, "source_type": "kiln"}, "reference_o2_pct"),
        ({"nox_lb_per_mwh": 2}, "heat_rate_btu_per_kwh"),
        ({"nox_ppm": 80, "nox_lb_per_mmbtu": 0.3}, "nox_ppm"),
        ({"nox_lb_per_mmbtu": 5.5}, "nox_lb_per_mmbtu"),
        ({"nox_ppm": 80, "source_type": "turbin"}, "turbine"),
        ({"nox_ppm": 80, "other_fuels": ["gass"]}, "other_fuels"),
    ],
)
def test_a_rate_that_cannot_be_read_names_the_key(keys, named):
    with pytest.raises(InputError, match=named):
        rate(NO_RATE | keys)


@pytest.mark.parametrize("outlet_ppm", [25, 40])
def test_an_outlet_in_ppm_must_be_below_the_inlet(outlet_ppm):
    with pytest.raises(InputError, match="nox_out_ppm"):
        estimate("own_figures", TURBINE, OWN | {"nox_out_ppm": outlet_ppm})


@pytest.mark.parametrize("method", ["ccm_sncr", "ccm_scr", "epri_sncr_trim", "epri_gasoil_scr", "cmdb_utility_scr"])
def test_ppm_costs_as_its_rate_does(method):
    unit = {"fuel": "gas", "capacity_mw": 300, "capacity_factor_pct": 40}
    in_ppm = (unit | {"nox_ppm": 120}, {"nox_out_ppm": 90})
    in_pounds = (unit | {"nox_lb_per_mmbtu": lb_per_mmbtu(120, 8710, 3)}, {"removal_pct": 25})
    assert estimate(method, *in_ppm).summary == pytest.approx(estimate(method, *in_pounds).summary)
    assert_many_agree(method, [in_ppm, in_pounds])


def test_a_unit_known_by_its_tons_has_blanks():
    result = estimate("own_figures", KILN, HALF | {"operating_days": 146})
    assert (result.nox_removed_tons_per_yr, result.capital_usd_per_kw) == (pytest.approx(28), None)
    assert {"nox_lb_per_mmbtu", "capacity_mw", "capacity_factor_pct"}.isdisjoint([*result.inputs, *result.values])
    assert noxcost.baseline(KILN) == dict.fromkeys(noxcost.baseline(KILN)) | {"baseline_tons_per_yr": 140}


def test_a_new_fuel_or_kind_has_no_default_heat_rate():
    for unit in (BARK, TURBINE):
        assert estimate("own_figures", unit, HALF).capital_usd_per_kw is None
    with pytest.raises(InputError, match="heat_rate_btu_per_kwh"):
        estimate("own_figures", without(TURBINE, "heat_input_mmbtu_per_hr") | {"capacity_mw": 20}, HALF)


@pytest.mark.parametrize("method", CURVES)
@pytest.mark.parametrize("stand_in", ["lignite", "natural_gas"])
@pytest.mark.parametrize("service", ["utility", "industrial"])
def test_a_borrowed_fuel_gives_that_fuels_figures(method, stand_in, service):
    unit = BARK | {"service": service, "heat_input_mmbtu_per_hr": 2000}
    try:
        expected = estimate(method, unit | {"fuel": stand_in})
    except NotApplicableError:
        with pytest.raises(NotApplicableError):
            estimate(method, unit, {"cost_as_fuel": stand_in})
        return
    result = estimate(method, unit, {"cost_as_fuel": stand_in})
    assert (result.summary, result.costs) == (expected.summary, expected.costs)
    assert result.unit["fuel"] == result.inputs["fuel"].value == "bark"
    assert "fuel_borrowed" in codes(result)


def test_ppm_is_of_the_fuel_that_is_burned():
    unit = without(BARK, "nox_lb_per_mmbtu") | {"nox_ppm": 150}
    result = estimate("ccm_sncr", unit, {"cost_as_fuel": "lignite", "nox_out_ppm": 100})
    assert result.nox_removed_tons_per_yr == pytest.approx(lb_per_mmbtu(50, 9600, 3) * 400 * 4380 / 2000)


def test_a_bark_boiler_is_not_held_to_what_coal_boilers_achieve():
    scenario = {"nox_out_lb_per_mmbtu": 0.025, "cost_as_fuel": "lignite"}
    assert "below_best_scr" in codes(estimate("ccm_scr", BARK | {"fuel": "lignite"}, scenario))
    assert "below_best_scr" not in codes(estimate("ccm_scr", BARK, scenario))


def test_the_refusal_gives_the_cost_on_each_likely_fuel():
    with pytest.raises(NotApplicableError, match="cost_as_fuel") as raised:
        estimate("ccm_scr", BARK)
    for fuel in ("bituminous", "lignite", "natural_gas"):
        assert f"as {fuel}, ${estimate('ccm_scr', BARK | {'fuel': fuel}).cost_usd_per_ton:,.0f}/ton" in str(
            raised.value
        )
    with pytest.raises(NotApplicableError, match="cost_as_fuel alone would not help: It covers utility boilers only"):
        estimate("ipm_sncr_2017", BARK)


def test_other_fuels_warn_only_where_the_method_lacks_one():
    unit = UNIT | {"other_fuels": ["gas"]}
    assert "other_fuel_not_covered" not in codes(estimate("ccm_sncr", unit))
    assert "other_fuel_not_covered" in codes(estimate("ipm_sncr_2017", unit))
    assert estimate("ipm_sncr_2017", unit).summary == estimate("ipm_sncr_2017", UNIT).summary


def test_an_ordinary_result_shows_nothing_of_all_this():
    result = estimate("ccm_sncr", UNIT)
    assert {"has_cost_per_ton", "fuel_has_defaults", "source_type"}.isdisjoint([*result.values, *result.inputs])


MIXED = [
    (GAS, {}),
    (UNIT, {}),
    (UNIT | {"other_fuels": ["gas"]}, {}),
    (UNIT | {"other_fuels": ["wood", "diesel"]}, {}),
    (UNIT, {"cost_as_fuel": "lignite"}),
    (BARK, {}),
    (BARK, {"cost_as_fuel": "lignite"}),
    (BARK | {"service": "utility", "heat_input_mmbtu_per_hr": 2000}, {"cost_as_fuel": "bituminous"}),
    (BARK, {"cost_as_fuel": "wood"}),
    (TURBINE, {}),
    (TURBINE, {"nox_out_ppm": 5}),
    (TURBINE, {"nox_out_ppm": 30}),
    (TURBINE | {"heat_rate_btu_per_kwh": 9000, "reference_o2_pct": 12}, {}),
    (KILN, {}),
    (KILN, {"nox_out_ppm": 5}),
    (KILN | {"fuel": "petcoke", "nox_lb_per_hr": 40}, {}),
    (KILN | {"nox_lb_per_mmbtu": 0.5}, {"nox_out_lb_per_mmbtu": 0.4}),
    (NO_RATE | {"nox_lb_per_hr": 40}, {}),
    (NO_RATE | {"nox_lb_per_mwh": 2}, {}),
    (NO_RATE | {"nox_lb_per_mwh": 2, "heat_rate_btu_per_kwh": 11_000}, {}),
    (NO_RATE | {"nox_ppm": 90, "fuel": "process_gas"}, {"cost_as_fuel": "gas"}),
    (NO_RATE | {"nox_ppm": 90, "fuel": "process_gas", "dry_f_factor": 8600}, {"cost_as_fuel": "gas"}),
    (UNIT, {"quoted_reagent_usd_per_yr": 50_000, "quoted_catalyst_usd_per_yr": 0}),
    (UNIT, {"quoted_maintenance_usd_per_yr": 50_000, "quoted_labor_usd_per_yr": 9000}),
    (UNIT, {"nox_before_change_tons_per_yr": 3000}),
    (UNIT, {"nox_before_change_tons_per_yr": 100}),
]


@pytest.mark.parametrize("method", [*BUILT_IN, "cmdb_industrial_scr", "own_figures", "factored"])
def test_many_units_agree_with_each_alone(method):
    own = OWN | {"equipment_quote_usd": 500_000} if method in ("own_figures", "factored") else {}
    target = lambda scenario: {} if any(key.startswith("nox_out") for key in scenario) else {"removal_pct": 25}  # noqa: E731
    many = assert_many_agree(method, [(unit, own | target(scenario) | scenario) for unit, scenario in MIXED])
    assert {"ok", "warning"} & set(many["status"])


def test_a_frames_column_of_lists_is_read():
    frame = pl.DataFrame([UNIT | {"other_fuels": fuels} for fuels in (["wood", "gas"], [], None)])
    many = estimate_many("ccm_scr", frame, reasons=True)
    assert ["also burns wood," in reason for reason in many["reason"]] == [True, False, False]


@pytest.mark.parametrize(
    "own", [{"source_type": "EGU"}, {"nox_ppm": 12}, {"nox_lb_per_hr": 3}, {"other_fuels": "none yet"}]
)
def test_an_objects_or_a_frames_own_use_of_a_new_name_is_ignored_with_a_warning(own):
    expected, [name] = estimate("ccm_scr", UNIT), own
    with pytest.warns(UserWarning, match=name):
        assert estimate("ccm_scr", SimpleNamespace(**UNIT, **own)).summary == expected.summary
    with pytest.warns(UserWarning, match=name):
        many = estimate_many("ccm_scr", pl.DataFrame([UNIT | own]))
    assert many["cost_usd_per_ton"][0] == pytest.approx(expected.cost_usd_per_ton)


def test_a_kind_that_we_recognize_counts_in_an_object_or_a_frame():
    unit = UNIT | {"source_type": "Combustion turbine"}
    with pytest.raises(NotApplicableError, match="turbine"):
        estimate("ccm_scr", SimpleNamespace(**unit))
    assert list(estimate_many("ccm_scr", pl.DataFrame([unit]))["status"]) == ["skipped"]


LINES = [{"label": "Lost power", "annual_usd_per_yr": 20_000}, {"label": "Duct", "capital_usd": 200_000}]
CASES = {
    "bark": ("ccm_sncr", BARK | {"other_fuels": ["natural_gas"]}, {"cost_as_fuel": "lignite"}),
    "turbine": ("own_figures", TURBINE, OWN | {"nox_out_ppm": 5, "quoted_catalyst_usd_per_yr": 9000, "added": LINES}),
    "kiln": ("own_figures", KILN, HALF),
}


def saved(tmp_path, name):
    method, unit, scenario = CASES[name]
    (path := tmp_path / "case.toml").write_text(tomli_w.dumps({"unit": unit, "scenario": scenario}))
    return method, path


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("extension", ["json", "toml"])
@pytest.mark.parametrize("command", ["run", "compare"])
def test_a_saved_result_runs_again(tmp_path, name, extension, command):
    method, path = saved(tmp_path, name)
    out = tmp_path / f"out.{extension}"
    assert cli(command, path, "-m", method, "-o", out).exit_code == 0
    first, again = (cli_json(command, *source) for source in ([path, "-m", method], [out, "-m", method]))
    first, again = (each.get("results", [each])[0] for each in (first, again))
    assert all(first[part] == again[part] for part in ("summary", "unit", "findings"))
    assert again["scenario"].get("added") == CASES[name][2].get("added")


@pytest.mark.parametrize("name", CASES)
def test_a_result_survives_pickling(name):
    result = estimate(*CASES[name])
    again = pickle.loads(pickle.dumps(result))
    assert json.dumps(again.to_dict()) == json.dumps(result.to_dict())
    assert again._repr_html_() == result._repr_html_()


@pytest.mark.parametrize("format_name", ["table", "json", "csv"])
@pytest.mark.parametrize("command", ["run -m ccm_sncr", "compare", "diff ccm_sncr ccm_scr", "explain -m ccm_sncr"])
def test_every_output_says_that_the_fuel_is_borrowed(tmp_path, command, format_name):
    name, *arguments = command.split()
    text = flat(cli(name, saved(tmp_path, "bark")[1], *arguments, "--format", format_name).stdout)
    assert "as if it burned lignite" in text or ("cost_as_fuel" in text and "lignite" in text)


@pytest.mark.parametrize("format_name", ["table", "json", "csv"])
def test_explain_keeps_the_labels_of_added_lines(tmp_path, format_name):
    method, path = saved(tmp_path, "turbine")
    text = cli("explain", path, "-m", method, "--format", format_name).stdout
    assert "Lost power" in text and "Duct" in text


def test_added_lines_are_summed_unless_a_total_is_given():
    result = estimate("own_figures", KILN, HALF | {"added": LINES})
    assert (result.capital_usd, result.annual_cost_usd_per_yr) == (1_200_000, pytest.approx(140_000))
    assert "added_total_differs" not in codes(result)
    edited = estimate("own_figures", KILN, HALF | {"added": LINES, "added_capital_usd": 50_000})
    assert edited.capital_usd == 1_050_000 and "added_total_differs" in codes(edited)


@pytest.mark.parametrize(
    "lines", ["x", [1], [{"capital_usd": 5e5}], [{"label": "A", "usd": 1}], [{"label": "A", "category": "fule"}]]
)
def test_bad_added_lines_are_refused(lines):
    with pytest.raises(InputError):
        estimate("own_figures", KILN, HALF | {"added": lines})


@pytest.mark.parametrize("command", ["compare {} --all", "diff {} own_figures factored"])
def test_a_report_needs_no_megawatts(tmp_path, command):
    path, out = saved(tmp_path, "kiln")[1], tmp_path / "out.html"
    words = [path if word == "{}" else word for word in command.split()]
    assert cli(*words, "--set", "equipment_quote_usd=500000", "-o", out).exit_code == 0
    assert "the total per kW" not in out.read_text(encoding="utf-8")
