"""From EPA's files to a filing, and the review of another party's table."""

import html
import io
import json
import re
import tomllib
import zipfile

import docx
import pytest
from playwright.sync_api import expect

from support import cli, cli_json
from tools.web.browsing import download, field, fill, fold, press, settled
from tools.web.serving import (
    CAMPD,
    EXAMPLES,
    answer,
    downloaded,
    edited,
    form_of,
    members,
    opened,
    saved,
    text_of,
)

EMISSIONS, FACILITY = (path.read_text(encoding="utf-8") for path in CAMPD)
TWO_YEARS = EMISSIONS + "\n".join(EMISSIONS.replace(",2024,", ",2023,").replace(",5040,", ",3040,").splitlines()[1:])
TABLE = EXAMPLES / "submitted_table.csv"


def send(client, address, emissions=EMISSIONS, facility=FACILITY, **more):
    files = [(io.BytesIO(text.encode()), name) for text, name in ((emissions, "e.csv"), (facility, "f.csv"))]
    return client.post(f"/open/{address}", data={"file": files, **more}).json


def test_a_plant_is_the_study_that_fleet_starts(client, tmp_path):
    draft = send(client, "plant", plant="99001")["draft"]
    today = [f"--set={key}={value}" for key, value in draft["scenario"].items()]
    assert cli("fleet", *CAMPD, "--plant", "Ridge", *today, "-o", tmp_path / "fleet.toml").exit_code == 0
    ours, theirs = cli_json("analyze", downloaded(client, draft, tmp_path / "page.toml")), tmp_path / "fleet.toml"
    assert ours["units"] == cli_json("analyze", theirs)["units"]
    assert draft["file_notes"][0].startswith("e.csv: ")
    assert "From EPA's Clean Air Markets Program Data for 2024: inlet NOx rate, 0.35 lb/MMBtu" in text_of(
        form_of(client, draft)
    )


def test_the_list_marks_plants_and_has_their_states_names(client):
    idle = EMISSIONS.replace("6820,1100000,,580,348,0.06,11600000", "0,,,,,,")
    for emissions, mark in ((EMISSIONS, "SCR on every unit"), (idle, "cannot be costed")):
        plants = send(client, "plants", emissions)["plants"]
        assert [(each["id"], each["state_name"], each["mark"]) for each in plants] == [
            ("99001", "Wyoming", ""),
            ("99002", "Wyoming", mark),
        ]
    problems = send(client, "plant", idle, plant="99002")["problems"]
    assert "Sage Creek" in problems[0]["message"] and "--" not in str(problems)


def test_years_are_chosen_and_averaged(client):
    listed = send(client, "plants", TWO_YEARS)
    assert (listed["years"], listed["years_used"]) == ([2023, 2024], [2024])
    draft = send(client, "plant", TWO_YEARS, plant="99001", year=["2023", "2024"])["draft"]
    assert "The baseline is 4,040 tons" in answer(client, draft)["html"]


def test_other_kinds_of_unit_come_on_request(client):
    texts = [text.replace("Dry bottom wall-fired boiler", "Combustion turbine") for text in (EMISSIONS, FACILITY)]
    for more, count in (({}, 1), ({"every_kind": "yes"}, 2)):
        assert len(send(client, "plant", *texts, plant="99001", **more)["draft"]["units"]) == count


def test_a_plant_opens_on_its_largest_unit(client):
    assert send(client, "plant", EMISSIONS.replace(",5040,", ",1500,"), plant="99001")["draft"]["tab"] == 1


def test_a_plant_with_scr_opens_on_its_baselines_and_an_offer_of_tuning(client):
    draft = send(client, "plant", plant="99002")["draft"]
    sent = answer(client, draft)
    assert not sent["faults"] and "Unit 1 348 " in text_of(sent["html"])
    draft = edited(client, draft, "add_option", re.search(r'data-value="([^"]*)">Cost SCR tuning', sent["html"])[1])
    draft["options"][-1]["table"] |= {"removal_pct": "10", "added_annual_usd_per_yr": "34,800"}
    assert "1. SCR tuning 1,000 " in text_of(answer(client, draft)["html"])


@pytest.mark.parametrize("name", ["mill", "gas_conversion", "ridge_station"])
def test_each_item_of_the_checklist_leads_to_a_field_or_a_fold(client, name):
    draft = opened(client, EXAMPLES / f"{name}.toml") | {"view": {"name": "checklist"}}
    draft["study_tables"]["filing"] = {"kind": "four_factor"}
    targets = [
        json.loads(html.unescape(each)) for each in re.findall('data-go="([^"]*)"', answer(client, draft)["html"])
    ]
    forms = [form_of(client, draft | {"tab": tab}) for tab in range(len(draft["units"]))]
    assert len(targets) > 8
    for each in targets:
        form = forms[each["tab"] or 0]
        assert any(f'id="{kind}-{name}"' in form for name in each["names"] for kind in ("field", "fold")), each


def test_a_quick_answer_has_the_figures_and_says_that_the_checklist_is_to_come(client, study_path):
    sent = client.post("/answer", json={"draft": opened(client, study_path), "is_quick": True}).json
    assert sent["is_partial"] and "150,000,000" in sent["html"] and "Checking these figures" in sent["html"]


def test_the_word_download_takes_the_firms_template(client, study_path):
    firm, saved = docx.Document(), io.BytesIO()
    firm.sections[0].header.paragraphs[0].text = "The firm's header"
    firm.save(saved)
    body = json.dumps({"draft": opened(client, study_path)}).encode()

    def posted(template, padding=b""):
        files = {"body": (io.BytesIO(body + padding), "body.json"), "template": (io.BytesIO(template), "firm.docx")}
        return client.post("/download/docx/with-template", data=files)

    written = docx.Document(io.BytesIO(posted(saved.getvalue()).data))
    assert written.sections[0].header.paragraphs[0].text == "The firm's header"
    damaged = posted(b"x" * 2**21)
    assert damaged.status_code >= 400 and "is damaged, or is not a Word file" in damaged.get_data(as_text=True)
    assert posted(saved.getvalue(), b" " * 1_000_000).status_code == 413


@pytest.fixture
def review(client):
    draft = edited(client, opened(client, EXAMPLES / "review.toml"), "mode", "review")
    return draft | {"review": {"table": TABLE.read_text(encoding="utf-8")}}


@pytest.mark.parametrize("extension", ["docx", "xlsx"])
def test_a_pasted_table_gets_the_commands_review_and_memo(client, review, tmp_path, extension):
    assert "$11,949" in text_of(answer(client, review)["html"])
    theirs = tmp_path / f"command.{extension}"
    assert cli("review", TABLE, EXAMPLES / "review.toml", "-m", "ccm_scr", "-o", theirs).exit_code == 0
    assert members(downloaded(client, review, tmp_path / f"page.{extension}")) == members(theirs)
    assert saved(client, review)["unit"]["capacity_mw"] == 530


@pytest.mark.parametrize("text", ["", str(TABLE), "Item\tA\tB\nEquipment\t5,000\t6,000\nFreight\t700\t800"])
def test_what_is_no_table_is_a_fault_at_its_box_and_never_a_path(client, review, text):
    [fault] = answer(client, review | {"review": {"table": text}})["faults"]
    assert fault["name"] == "review.table" and " --" not in fault["message"]


def test_a_plant_becomes_a_four_factor_filing_with_no_file_edited(page, tmp_path):
    emissions = tmp_path / "emissions.csv"
    emissions.write_text(TWO_YEARS.replace(",3040,", ",5000,"), encoding="utf-8")
    press(page, "EPA plant")
    page.get_by_label("EPA's files", exact=True).set_input_files([emissions, CAMPD[1]])
    expect(page.locator("#plant-kept")).to_contain_text("emissions.csv")
    page.reload()
    press(page, "EPA plant")
    page.get_by_label("2023").check()
    page.get_by_label("Find by name").fill("rid wyom")
    expect(page.get_by_role("listbox").get_by_role("option")).to_have_text(["Ridge Station (WY, id 99001)"])
    page.keyboard.press("Enter")
    expect(page.locator("#answer")).to_contain_text("emit 7,204 tons")  # 5,020 and 2,184

    # A figure that is rounded for reading stays exact, even after a stray key in its alternative.
    expect(field(page, "nox_lb_per_mmbtu")).to_have_value("0.3486")
    fold(page, "rates").click()
    for key in ("1", "Backspace"):
        field(page, "nox_ppm").press(key)

    field(page, "filing.kind").select_option("four_factor")
    fill(page, interest_rate_pct="7")
    press(page, "See the whole checklist")
    items = page.locator(".checklist li")
    for words, name, text in (
        ("time needed to comply", ".months_to_comply", "36"),
        ("no conclusion", "filing.conclusion", "No control is reasonable.\n\nThat is all."),
        ("No source is given", "study.sources.", "The firm's cost of debt"),
    ):
        settled(page)
        items.filter(has_text=words).get_by_role("button").click()
        expect(page.locator(":focus")).to_have_attribute("name", re.compile(re.escape(name)))
        page.locator(":focus").fill(text)
    field(page, "confirmed.elevation_ft").press_sequentially("Seen")
    expect(page.locator(".checklist .confirmed")).to_have_count(1)
    expect(field(page, "confirmed.elevation_ft")).to_be_focused()

    study = tomllib.loads(download(page, "Study", tmp_path).read_text(encoding="utf-8"))
    assert study["unit"][0]["nox_lb_per_mmbtu"] == pytest.approx(5020 * 2000 / 28.8e6, rel=1e-9)
    assert study["filing"]["confirmed"] == {"elevation_ft": "Seen"}
    path = download(page, "Word", tmp_path)
    with zipfile.ZipFile(path) as word:
        text = text_of(word.read("word/document.xml").decode())
    assert all(words in text.lower() for words in ("four-factor", "no control is reasonable.", "cost of debt"))

    page.locator("#template-file").set_input_files(path)
    expect(page.locator("#template-name")).to_have_text(path.name)
    page.reload()
    with page.expect_request("**/download/docx/with-template"):
        press(page, "Word")
