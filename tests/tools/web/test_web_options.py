"""Options, their steps and their lines are added, changed and removed."""

import pytest
from playwright.sync_api import expect

from tools.web.browsing import download, field, figure, open_file, option, press
from tools.web.serving import answer, edited, form_of, names_in, opened, saved, text_of


@pytest.fixture
def draft(client, study_path):
    """Its options are SNCR twice, SCR twice, burners and SCR twice, and reburn twice."""
    return opened(client, study_path)


def named(study, name):
    return [each for each in study["option"] if each["name"] == name]


def test_an_option_is_added_to_all_units_under_a_name_of_its_own_and_removed(client, draft):
    before = saved(client, draft)
    draft = edited(client, draft, "add_option", "ipm_sncr_2017")
    [added] = named(saved(client, draft), "IPM SNCR cost method, 2017")
    assert added["units"] == ["1", "2"]
    assert saved(client, edited(client, draft, "remove_option", "9"))["option"][-1]["units"] == ["1"]
    assert saved(client, edited(client, draft, "remove_namesakes", "8")) == before


def test_burners_are_offered_by_their_measure_to_the_units_that_lack_them(client, draft):
    assert '<optgroup label="Burners: ' in form_of(client, draft)
    study = saved(client, edited(client, draft, "add_option", "cmdb_utility_combustion/lnb_ofa"))
    [added] = named(study, "Low-NOx burners with overfire air")
    assert (added["units"], added["combustion_control"]) == (["1"], "lnb_ofa")


def test_a_step_is_added_on_every_unit_and_the_first_keeps_its_inputs(client, draft):
    draft = edited(client, draft, "add_step", "0:ccm_scr")
    [chain] = named(saved(client, draft), "SNCR and SCR")
    assert chain["steps"] == [{"methodology": "ccm_sncr", "removal_pct": 20, "nsr": 1.1}, {"methodology": "ccm_scr"}]
    assert (chain["units"], chain["notes"]) == (["1", "2"], ["Slip may rise."])
    [chain] = named(saved(client, edited(client, draft, "remove_step", "0:0")), "SNCR and SCR")
    assert chain["methodology"] == "ccm_scr"


def test_a_change_to_the_unit_asks_what_changes_and_takes_any_key(client, draft):
    draft = edited(client, edited(client, draft, "add_own_option", "a-change"), "add_change", "8:0:nox_ppm")
    [fault] = answer(client, draft)["faults"]
    assert (fault["name"], fault["message"]) == ("option9.changes", "Give what changes about the unit.")
    assert "option9.changes.nox_ppm" in names_in(form_of(client, draft))
    draft["options"][8]["table"]["changes"]["capacity_factor_pct"] = "31"
    assert saved(client, draft)["option"][-1]["changes"] == {"capacity_factor_pct": 31}


def test_any_input_of_its_method_can_be_given_to_an_option(client, draft):
    before = saved(client, draft)
    draft = edited(client, draft, "add_key", "0:0:urea_usd_per_gal")
    assert {"option1.urea_usd_per_gal", "option1.quoted_reagent_usd_per_yr"} <= set(names_in(form_of(client, draft)))
    assert named(saved(client, draft), "SNCR")[0] == named(before, "SNCR")[0] | {"units": ["1"]}


def test_a_line_keeps_its_source_under_a_new_label_and_a_blank_one_is_no_fault(client, draft):
    for _ in range(2):
        draft = edited(client, draft, "add_line", "2")
    line = draft["options"][2]["table"]["added"][1]
    line |= {"label": "Fan", "source": "Quote 7"}
    [fault] = answer(client, draft)["faults"]
    assert fault["name"] == "option3.line2.capital_usd" and "_" not in fault["message"]
    line |= {"label": "New fan", "capital_usd": "2,000,000", "category": "balance_of_plant"}
    scr = named(saved(client, draft), "SCR")[0]
    assert scr["added"] == [{"label": "New fan", "capital_usd": 2e6, "category": "balance_of_plant"}]
    assert scr["sources"] == {"New fan": "Quote 7"}


def test_a_shared_line_shows_on_the_other_unit_and_outlives_its_own(client, draft):
    draft["options"][2]["table"]["added"] = [{"label": "Tank", "capital_usd": "900,000", "shared": True}]
    assert "A share of Tank, 900,000 $, given under Unit 1" in text_of(form_of(client, draft | {"tab": 1}))
    for action, value in (("remove_unit", ""), ("remove_option", "2")):
        [scr] = named(saved(client, edited(client, draft, action, value)), "SCR")
        assert scr["added"] == [{"label": "Tank", "capital_usd": 9e5, "shared": True}]


def test_targets_are_copied_to_the_other_units_but_no_quote(client, draft):
    draft["options"][2]["table"] |= {"removal_pct": "70", "months_to_comply": "48"}
    draft["options"][3]["table"]["nox_out_lb_per_mmbtu"] = "0.05"
    second = named(saved(client, edited(client, draft, "copy_option", "2")), "SCR")[1]
    assert second == {"name": "SCR", "units": ["2"], "methodology": "ccm_scr"} | {
        "removal_pct": 70,
        "months_to_comply": 48,
    }


@pytest.mark.parametrize(
    ("action", "value"),
    [
        *(("remove_option", "99"), ("remove_line", "0:0"), ("remove_step", "0:0"), ("add_key", "0:0:zzz")),
        *(("add_change", "0:0:fuel"), ("add_line", "x"), ("add_option", "ccm_scr/lnb"), ("add_step", "0")),
    ],
)
def test_an_edit_that_names_nothing_is_refused(client, draft, action, value):
    assert client.post("/form", json={"draft": draft, "action": action, "value": value}).status_code == 422


@pytest.mark.parametrize("table", [{"added": 1}, {"added": ["x"]}, {"sources": []}, {"changes": 1}, {"steps": [{}]}])
def test_a_draft_of_the_wrong_shape_is_refused(client, draft, table):
    draft["options"][0]["table"] |= table
    assert client.post("/form", json={"draft": draft}).status_code == 422


def test_a_shared_line_is_edited_once_and_a_fault_on_another_tab_leads_to_its_field(page, study_path, tmp_path):
    open_file(page, study_path)
    chain = option(page, "Burners and SCR")
    chain.locator("summary").first.click()
    chain.get_by_text("Labeled costs", exact=True).click()
    chain.get_by_label("Capital, $", exact=True).fill("4,000,000")
    field(page, "capacity_mw").fill("big")
    press(page, "Unit 2")
    expect(field(page, "option6.line1.capital_usd")).to_have_value("4,000,000")
    expect(field(page, "capacity_mw")).not_to_have_attribute("aria-invalid", "true")
    page.get_by_role("alert").get_by_role("button", name="Go to the field").click()
    expect(field(page, "capacity_mw")).to_have_value("big")
    expect(field(page, "capacity_mw")).to_be_focused()
    field(page, "capacity_mw").fill("530")
    option(page, "SNCR").get_by_role("button", name="Remove", exact=True).dblclick()
    expect(figure(page, "0//scr")).to_be_visible()
    expect(option(page, "SNCR")).to_have_count(0)
    assert download(page, "Study", tmp_path).read_text(encoding="utf-8").count("4000000") == 1
