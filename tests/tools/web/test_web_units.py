"""Any kind of unit, on any fuel."""

import tomllib

import pytest
from playwright.sync_api import expect

import noxcost_tools
from tools.web.browsing import field, figure, fill, fold, option, press, settled, to_analysis
from tools.web.serving import EXAMPLES, FIGURE, answer, draft_of, edited, form_of, names_in, opened, saved, text_of

MILL = EXAMPLES / "mill.toml"
BARK, PACKAGE, TURBINE, KILN = range(4)


@pytest.fixture
def mill(client):
    return opened(client, MILL)


@pytest.mark.parametrize("name", ["mill", "gas_conversion"])
def test_an_example_is_saved_as_it_was_opened_and_all_of_it_has_a_control(client, name):
    path = EXAMPLES / f"{name}.toml"
    draft = opened(client, path)
    assert saved(client, draft) == noxcost_tools.analyze(path).study.to_dict()
    for tab, unit in enumerate(tomllib.loads(path.read_text(encoding="utf-8"))["unit"]):
        form = form_of(client, draft | {"tab": tab})
        names = names_in(form)
        assert "Kept from the file" not in form and len(names) == len(set(names))
        assert {name.partition(".")[0] for name in names} >= unit.keys()


def test_a_borrowed_fuel_is_said_beside_the_units_figure_and_the_plants(client, mill):
    assert text_of(answer(client, mill)["html"]).count(". SNCR (costed as lignite) ") == 2


def test_a_stand_in_is_offered_where_the_method_refuses_the_fuel(client, mill):
    del mill["options"][0]["table"]["cost_as_fuel"]
    assert "option1.cost_as_fuel" in names_in(form_of(client, mill))
    assert "option3.cost_as_fuel" not in names_in(form_of(client, mill | {"tab": PACKAGE}))
    in_view = form_of(client, draft_of(fuel="bark")).partition("<details")[0]
    assert "cost_as_fuel" in names_in(in_view)
    shown = text_of(answer(client, draft_of({"cost_as_fuel": "lignite"}, fuel="bark"))["html"])
    assert "Costed as if it burned" in shown


def test_a_kiln_known_by_its_tons_has_no_boilers_fields_or_defaults(client, mill):
    form = form_of(client, mill | {"tab": KILN})
    assert not {"boiler_type", "boiler_width_ft", "service", "lignite_pct"} & set(names_in(form))
    in_view = names_in(form.partition("<h2>The unit")[2].partition("<details")[0])
    assert in_view == ["name", "source_type", "fuel", "baseline_tons_per_yr", "existing_controls"]
    for tab in (TURBINE, KILN):
        assert answer(client, mill | {"tab": tab})["hints"]["heat_rate_btu_per_kwh"] == ["", ""]


def test_a_blank_figure_is_a_dash(client):
    scenario = {"other": {"quoted_capital_usd": 1e6, "life_years": 10, "removal_pct": 20}}
    draft = {"units": [{"source_type": "kiln", "baseline_tons_per_yr": 100}], "scenario": scenario}
    assert " 1,000,000 - " in text_of(answer(client, draft | {"methods": {"own_figures": True}})["html"])


def test_a_units_hints_are_not_those_of_the_unit_as_an_option_changes_it(client):
    hints = answer(client, opened(client, EXAMPLES / "gas_conversion.toml"))["hints"]
    assert hints["sulfur_pct"][0] != "0" and hints["baseline_tons_per_yr"][0] != "Varies"


def test_a_figure_in_ppm_opens(client, mill):
    draft = mill | {"tab": TURBINE}
    assert ("2//scr", "nox_out_ppm", "5") in FIGURE.findall(answer(client, draft)["html"])
    sent = {"draft": draft, "estimate": "2//scr", "figure": "nox_out_ppm"}
    per_ppm = 1.194e-7 * 8710 * 20.9 / (20.9 - 15)  # EPA Method 19
    assert f"One ppm {per_ppm:.4g}" in text_of(client.post("/explain", json=sent).json["html"])


def test_options_for_boilers_are_unticked_while_the_unit_is_of_another_kind(client):
    draft = edited(client, draft_of(), "mode", "analysis")
    for kind, ticks in (("turbine", {False}), ("boiler", {True})):
        draft["units"][0]["source_type"] = kind
        draft = edited(client, draft, "tab", "0")
        assert {each["ticked"] for each in draft["options"]} == ticks


def test_a_turbine_is_typed_in_ppm_and_costed_from_a_quote(page):
    to_analysis(page)
    field(page, "source_type").select_option("turbine")
    expect(field(page, "boiler_type")).to_have_count(0)
    field(page, "fuel").select_option("natural_gas")
    fold(page, "rates").click()
    fold(page, "boiler").click()
    fold(page, "other_fuels").click()
    field(page, "other_fuels.distillate_oil").check()
    fill(page, capacity_mw="20", heat_rate_btu_per_kwh="10000", capacity_factor_pct="100", nox_ppm="25")
    expect(field(page, "nox_lb_per_mmbtu")).to_have_value("")
    settled(page)
    page.get_by_label("Another option").select_option("own_figures")
    press(page, "Add")
    own = option(page, "Other control")
    own.get_by_label("or outlet, ppm").fill("5")
    own.get_by_label("Added annual cost").fill("100,000")
    tons = (25 - 5) * 1.194e-7 * 8710 * 20.9 / (20.9 - 15) * 200 * 8760 / 2000
    expect(figure(page, "0//other control", "cost_usd_per_ton")).to_have_text(f"{100_000 / tons:,.0f}")
    page.reload()
    expect(fold(page, "boiler")).to_contain_text("Distillate oil")
