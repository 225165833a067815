"""The page gives its own advice in place of the terminal's."""

import io
import re

import pytest
import tomli_w

from support import UNIT
from tools.web.serving import CAMPD, STUDY, answer, draft_of, text_of, upload

EMISSIONS, FACILITY = (path.read_text(encoding="utf-8") for path in CAMPD)
NEEDS = (
    "UniqueID_Final,Plant Name,ORIS Plant Code,Unit ID,State Name,PlantType,Capacity (MW),Heat Rate (Btu/kWh),"
    "Modeled Fuels,Firing,NOx Post-Comb Control,Mode 1 NOx Rate (lbs/mmBtu)\n"
    "99001_B_1,Ridge Station,99001,1,Wyoming,Coal Steam,500,10000,Subbituminous,wall,,0.3\n"
)
OF_THE_TERMINAL = re.compile(r" --[a-z]|noxcost (fleet|init|show|run)|\[scenario")
TICK = """(Tick "Cost a unit outside a document's range" to cost it anyway.)"""


def assert_page_says(reply, words):
    said = text_of(" ".join(texts(reply)))
    assert words in said
    assert not OF_THE_TERMINAL.search(said)


def texts(reply):
    if isinstance(reply, str):
        yield reply
    elif isinstance(reply, dict | list):
        for each in reply.values() if isinstance(reply, dict) else reply:
            yield from texts(each)


@pytest.mark.parametrize(
    ("unit", "words"),
    [
        ({"capacity_mw": 10}, TICK),
        ({"retirement_year": 2040}, 'would start. Give it under "Dollar-year and financing".'),
        ({"zzzz": 1}, "is not a key of any installed methodology."),
    ],
)
def test_a_case(client, unit, words):
    assert_page_says(answer(client, draft_of(**unit)), words)


def test_an_option_that_is_out_of_range(client):
    study = {"unit": [UNIT | {"name": "1", "capacity_mw": 10}], "option": [{"name": "SCR", "methodology": "ccm_scr"}]}
    draft = upload(client, "study.toml", tomli_w.dumps(study).encode()).json["draft"]
    assert_page_says(answer(client, draft), TICK)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"scenario": {}}, 'would start. Give it under "Dollar-year and financing".'),
        ({"option": [{"name": "SCR", "methodology": "ccm_scr"}] * 2}, "option of that name. Rename one."),
        ({"unit": [], "option": []}, "it has no unit."),
    ],
)
def test_a_study(client, changes, words):
    assert_page_says(upload(client, "study.toml", tomli_w.dumps(STUDY | changes).encode()).json, words)


def test_a_file_that_is_no_workbook(client):
    assert_page_says(
        upload(client, "x.xlsx", b"x").json, "x.xlsx: it is damaged, or is not an Excel workbook. Open what"
    )


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ([EMISSIONS], "Choose both files together."),
        ([NEEDS], "hangs on it. Give each unit's own."),
        ([EMISSIONS.replace(",2,2024,", ",2,2023,"), FACILITY], "The files have 2023, 2024."),
        (["unit_id,fuel,capacity_mw\n1,PRB,400\n"], "has no column nox_lb_per_mmbtu. Choose NEEDS"),
        (["colour,shape\nred,round\n"], "that noxcost knows. Choose NEEDS"),
    ],
)
def test_the_files_of_a_plant(client, files, words):
    sent = [(io.BytesIO(text.encode()), f"{number}.csv") for number, text in enumerate(files)]
    assert_page_says(client.post("/open/plant", data={"file": sent, "plant": "99001"}).json, words)


def test_a_choice_that_a_method_lacks_is_answered_in_labels(client):
    draft = draft_of({"combustion": {"combustion_control": "lnb_ofa"}}) | {"methods": {"cmdb_utility_combustion": True}}
    draft["methods"]["cmdb_industrial_combustion"] = True
    assert_page_says(answer(client, draft), "Did you mean low-NOx burners with flue gas recirculation?")


def test_a_target_for_two_technologies(client):
    assert_page_says(answer(client, draft_of({"removal_pct": 40})), "Clear it, and give it for one technology")


def test_a_quote_for_two_units(client):
    draft = upload(client, "study.toml", tomli_w.dumps(STUDY).encode()).json["draft"]
    draft["scenario"]["sncr"] = {"quoted_capital_usd": "9,000,000"}
    assert_page_says(answer(client, draft)["faults"], "belongs to one. Clear it, and give it in one unit's option.")


def test_entries_that_reach_no_result_are_named(client):
    draft = draft_of({"combustion": {"removal_pct": 30}, "scr": {"removal_pct": 85}})
    said = text_of(answer(client, draft)["html"])
    assert said.count("reach no result") == 1 and 'for "Combustion controls" reach' in said
    assert "reach no result" not in answer(client, draft | {"methods": {"cmdb_utility_combustion": True}})["html"]


def test_one_option_s_figure_is_not_shown_as_that_of_all(client):
    draft = upload(client, "study.toml", tomli_w.dumps(STUDY).encode()).json["draft"]
    hints = answer(client, draft)["hints"]
    assert hints["scr.quoted_capital_usd"][0] == "" and hints["added_capital_usd"][0] == "0"


def test_a_unit_to_which_no_ticked_method_applies(client):
    only_scr = {"methods": dict.fromkeys(("ccm_sncr", "ipm_sncr_2010", "ipm_sncr_2017"), False)}
    assert_page_says(answer(client, draft_of(capacity_mw=10) | only_scr), TICK)
