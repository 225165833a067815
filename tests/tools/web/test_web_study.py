"""The control analysis's form, figures and files, without a browser."""

import json
import re
from pathlib import Path

import pytest

from support import cli, cli_json
from tools.web.serving import FIGURE, answer, downloaded, draft_of, edited, members, opened, text_of


@pytest.fixture
def draft(client, study_path):
    return opened(client, study_path)


def option(draft, unit, name):
    return next(each for each in draft["options"] if each["unit"] == unit and each["table"]["name"] == name)


def analysed(client, draft, tmp_path):
    return cli_json("analyze", downloaded(client, draft, tmp_path / "page.toml"))


def by_name(owner):
    return {each["name"]: each for each in owner["options"]}


def test_a_study_comes_back_as_it_went_in(client, draft, study_path, tmp_path):
    assert analysed(client, draft, tmp_path) == cli_json("analyze", study_path)


def test_the_figures_are_the_librarys_and_each_opens(client, draft, study_path):
    figures = FIGURE.findall(answer(client, draft | {"tab": 1})["html"])
    shown = {(estimate, name): text for estimate, name, text in figures}
    expected = cli_json("analyze", study_path)
    for owner, table in (("1", expected["units"][1]), ("plant", expected["plant"])):
        for each in table["options"][:3]:
            for name in ("cost_usd_per_ton", "capital_usd", "full_life_usd_per_ton"):
                assert shown[f"{owner}//{each['name'].lower()}", name] == f"{each[name]:,.0f}"
    for estimate, name, text in figures:
        markup = client.post("/explain", json={"draft": draft, "estimate": estimate, "figure": name}).json["html"]
        opened_value = re.search(r"<h2[^>]*>.*?: \$?([\d,.]+)", markup)[1]
        assert float(opened_value.replace(",", "")) == pytest.approx(float(text.replace(",", "")), rel=0.01)


def test_a_quote_or_a_tick_touches_one_unit_and_a_shared_cost_counts_once(client, draft, tmp_path):
    option(draft, 0, "Burners and SCR")["table"]["steps"][1]["quoted_capital_usd"] = "100,000,000"
    option(draft, 1, "SNCR")["ticked"] = False
    first, second = map(by_name, analysed(client, draft, tmp_path)["units"])
    assert "SNCR" in first and "SNCR" not in second
    last_steps = [unit["Burners and SCR"]["steps"][1]["inputs"] for unit in (first, second)]
    assert ["quoted_capital_usd" in inputs for inputs in last_steps] == [True, False]
    assert sum(inputs["added_capital_usd"]["value"] for inputs in last_steps) == pytest.approx(3e6)


def test_a_plants_option_that_lacks_a_unit_is_ticked_under_the_threshold(client, draft):
    option(draft, 1, "SNCR")["ticked"] = False
    ticked = '&check;</span><button type="button" class="figure" data-estimate="plant//sncr"'
    assert ticked in answer(client, draft | {"threshold": "50,000"})["html"]
    assert ticked not in answer(client, draft | {"threshold": "100"})["html"]


def test_a_units_doubts_are_shown(client, draft):
    draft["units"][1]["doubts"] = [{"code": "common_stack", "text": "It shares a stack."}]
    assert "Doubts about the data Unit 2: It shares a stack." in text_of(answer(client, draft)["html"])


def test_two_units_may_have_the_same_quote(client, draft):
    option(draft, 1, "SCR")["table"]["quoted_capital_usd"] = 150e6
    assert not answer(client, draft)["faults"]


def test_units_keep_their_options_when_renamed_added_and_removed(client, draft, tmp_path):
    draft["units"][0]["name"] = "3"
    draft = edited(client, draft, "add_unit")
    draft["units"][2] |= {"fuel": "lignite", "capacity_mw": "300", "nox_lb_per_mmbtu": "0.3"}
    draft = edited(client, edited(client, draft, "tab", 1), "remove_unit")
    units = analysed(client, draft, tmp_path)["units"]
    assert [unit["name"] for unit in units] == ["3", "4"]
    assert [by_name(unit)["SCR"]["capital_usd"] == pytest.approx(150e6) for unit in units] == [True, False]


def test_a_fault_finds_its_field_or_names_its_unit(client, draft):
    option(draft, 1, "SNCR")["ticked"] = False  # so that the study's options are not numbered as the form's
    broken = option(draft, 0, "Burners and SCR")
    broken["table"]["steps"][1]["nox_out_lb_per_mmbtu"] = "low"
    draft["units"][1] = {"name": "2", "fuel": "lignite", "capacity_mw": "big", "nox_lb_per_mmbtu": "0.3"}
    faults = answer(client, draft | {"threshold": "x"})["faults"]
    assert [(fault["name"], fault["tab"], fault["where"]) for fault in faults] == [
        ("threshold", None, ""),
        ("capacity_mw", 1, "Unit 2"),
        (f"option{draft['options'].index(broken) + 1}.step2.nox_out_lb_per_mmbtu", 0, "Unit 1, Burners and SCR"),
    ]
    assert f' name="{faults[2]["name"]}"' in client.post("/form", json={"draft": draft}).json["form"]


@pytest.mark.parametrize("mode", ["compare", "analysis"])
def test_a_retirement_says_where_on_the_page_the_start_is_given(client, mode):
    [fault] = answer(client, edited(client, draft_of(retirement_year="2040"), "mode", mode))["faults"]
    assert fault["message"].endswith(
        'the year in which the control would start. Give it under "Dollar-year and financing".'
    )


def test_with_nothing_ticked_no_default_option_is_costed(client, draft):
    for each in draft["options"]:
        each["ticked"] = False
    shown = answer(client, draft)["html"]
    assert "No option is ticked" in shown and not FIGURE.findall(shown)
    assert client.post("/download/docx", json={"draft": draft}).status_code == 422


def test_a_case_becomes_a_study_without_what_the_unit_has(client):
    draft = edited(client, draft_of(existing_controls="Low NOx burners; SNCR"), "mode", "analysis")
    assert [each["table"]["name"] for each in draft["options"] if each["ticked"]] == ["SCR"]
    for _ in range(2):
        draft = edited(client, draft, "add_option", "ccm_scr")
    assert "EPA Control Cost Manual, SCR (2)" in text_of(answer(client, draft)["html"])
    assert not answer(client, edited(client, draft, "mode", "compare"))["faults"]


def test_the_envelope_joins_the_options_that_are_on_it(client, draft, study_path):
    expected = cli_json("analyze", study_path)
    charts = re.findall(r"(?s)<svg class=\"envelope\".*?</svg>", answer(client, draft)["html"])
    for chart, owner in zip(charts, (expected["units"][0], expected["plant"]), strict=True):
        on = [each for each in owner["options"] if each["on_envelope"]]
        ends = [float(x) for x in re.findall(r'class="hull".*? x2="([\d.]+)%"', chart)]
        shares = [each["nox_removed_tons_per_yr"] / on[-1]["nox_removed_tons_per_yr"] for each in on]
        assert [x / ends[-1] for x in ends] == pytest.approx(shares, abs=1e-3)


@pytest.mark.parametrize("view", ["sensitivity", "built"])
def test_a_study_has_the_other_views(client, draft, view):
    assert "<img " in answer(client, draft | {"view": {"name": view}})["html"]


@pytest.mark.parametrize("extension", ["docx", "xlsx"])
def test_a_download_is_the_commands_file(client, draft, study_path, tmp_path, extension):
    ours = downloaded(client, draft | {"threshold": "6,000"}, tmp_path / f"page.{extension}")
    assert cli("analyze", study_path, "--threshold", 6000, "-o", tmp_path / f"command.{extension}").exit_code == 0
    assert members(ours) == members(tmp_path / f"command.{extension}")


def test_a_draft_that_a_browser_kept_still_opens(client, tmp_path):
    draft = json.loads(Path(__file__).with_name("format_1_draft.json").read_text(encoding="utf-8"))
    found = analysed(client, draft, tmp_path)
    [sncr] = found["plant"]["options"]
    assert sncr["nox_removed_tons_per_yr"] == pytest.approx(400 * 10 * 8760 * 0.5 * 0.25 * 0.2 / 2000)
    assert (found["dollar_year"], found["threshold_usd_per_ton"]) == (2020, 5000)
