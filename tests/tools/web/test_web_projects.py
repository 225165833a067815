"""No tab, click, reload or restart loses an entry."""

import json
from pathlib import Path

from playwright.sync_api import expect

from tools.web.browsing import (
    download,
    field,
    figure,
    fill,
    hold_the_next_request,
    new_tab,
    open_file,
    option,
    press,
    scr_capital,
    settled,
    to_analysis,
)
from tools.web.serving import serving, upload

HERE = Path(__file__).parent
SAVED = HERE / "format_1_project.noxcost.json"


def listed(page):
    """Opens the list of projects, and returns their names."""
    press(page, "Projects")
    return page.locator("#project-list b")


def choose(page, project, action):
    option(page.locator("#projects"), project).get_by_role("button", name=action).click()


def visit_with(page, address, local, session=None):
    """Open the page in a browser that holds these items already."""
    page.goto(f"{address}maths.css")
    page.evaluate("([a, b]) => { Object.assign(localStorage, a); Object.assign(sessionStorage, b); }", [local, session])
    page.goto(address)
    settled(page)


def test_two_tabs_that_are_closed_leave_two_projects(page, address):
    fill(page, name="North", capacity_mw="510")
    second = new_tab(page, address)
    expect(second.locator("#project-state")).to_contain_text("Open in another tab")
    fill(second, name="South", capacity_mw="620")
    expect(second.locator("#notice")).to_contain_text("your change is in a copy")
    expect(field(page, "name")).to_have_value("North")
    page.close()
    second.close()

    third = new_tab(page, address)
    expect(field(third, "capacity_mw")).to_have_value("620")
    expect(listed(third)).to_have_text(["South", "North"])
    choose(third, "North", "Open")
    expect(figure(third)).to_have_text(scr_capital(capacity_mw=510))


def test_a_stale_tab_overwrites_nothing(page, address):
    fill(page, capacity_mw="510")
    stale = page.context.new_page()
    stale.add_init_script(  # as when the browser has put it to sleep
        "for (const name of ['storage', 'focus']) addEventListener(name, (event) => event.stopImmediatePropagation())"
    )
    stale.goto(address)
    expect(field(stale, "capacity_mw")).to_have_value("510")
    fill(page, capacity_mw="620")
    page.close()
    expect(stale.locator("#project-state")).to_have_text("Saved in this browser")
    to_analysis(stale)
    expect(field(stale, "capacity_mw")).to_have_value("510")
    fill(stale, name="Stale")
    expect(listed(stale)).to_have_text(["Stale", "Example unit"])
    choose(stale, "Example unit", "Open")
    expect(figure(stale)).to_have_text(scr_capital(capacity_mw=620))


def test_a_second_tab_follows_the_first_and_can_take_over(page, address):
    fill(page, name="North")
    second = new_tab(page, address)
    to_analysis(second)
    fill(page, capacity_mw="510")
    expect(figure(second)).to_have_text(scr_capital(capacity_mw=510))
    press(second, "Work on it here")
    expect(page.locator("#project-state")).to_contain_text("Open in another tab")
    fill(second, capacity_mw="620")
    expect(field(page, "capacity_mw")).to_have_value("620")
    expect(listed(page)).to_have_text(["North"])


def test_a_project_is_renamed_copied_and_deleted(page):
    fill(page, capacity_mw="510")
    names = listed(page)
    choose(page, "Example unit", "Rename")
    page.keyboard.type("<b>Bid")
    page.keyboard.press("Enter")
    expect(page.locator("#project-name")).to_have_text("<b>Bid")
    choose(page, "<b>Bid", "Copy")
    page.once("dialog", lambda question: question.dismiss())
    choose(page, "<b>Bid", "Delete")
    expect(names).to_have_text(["<b>Bid (copy)", "<b>Bid"])
    page.once("dialog", lambda question: question.accept())
    choose(page, "<b>Bid", "Delete")
    expect(names).to_have_text(["<b>Bid (copy)"])
    expect(field(page, "capacity_mw")).to_have_value("400")
    choose(page, "<b>Bid (copy)", "Open")
    expect(field(page, "capacity_mw")).to_have_value("510")


def test_a_double_click_destroys_nothing(page, study_path):
    open_file(page, study_path)
    press(page, "+ Add a unit")
    expect(field(page, "name")).to_have_value("3")
    page.locator("#remove-unit").dblclick()
    expect(page.locator("#notice")).to_contain_text("The unit is removed.")
    page.locator("#start-over").dblclick()
    expect(figure(page)).to_be_visible()
    page.reload()
    press(page, "Undo")
    units = page.locator("[data-edit=tab]")
    expect(units).to_have_text(["Unit 1", "Unit 2"])
    press(page, "Undo")
    expect(units).to_have_text(["Unit 1", "Unit 2", "Unit 3"])


def test_undo_and_redo_outlast_a_download_and_a_closed_tab(page, address, tmp_path):
    for size in ("510", "620", "730"):
        fill(page, capacity_mw=size)
    field(page, "name").press("End")
    page.keyboard.type(" one")
    page.keyboard.press("Control+z")
    expect(field(page, "name")).to_have_value("Example unit")  # a run of keys is one step
    download(page, "Case", tmp_path)
    page.close()
    page = new_tab(page, address)
    for size in ("620", "510", "400"):
        press(page, "Undo")
        expect(field(page, "capacity_mw")).to_have_value(size)
    expect(page.locator("#undo")).to_be_disabled()
    to_analysis(page)  # which adds options, but is no step
    for _ in range(4):
        page.keyboard.press("Control+y")
    expect(field(page, "name")).to_have_value("Example unit one")
    expect(figure(page)).to_have_text(scr_capital(capacity_mw=730))


def test_a_run_of_deletions_is_one_step(page):
    size = field(page, "capacity_mw")
    for key in ("End", "Backspace", "Backspace", "Backspace", "Control+z"):
        size.press(key)
    expect(size).to_have_value("400")


def test_undo_and_redo_agree_with_whole_copies_of_each_draft(page):
    """A seeded walk of steps, changes that are no step, undos and redos."""
    wrong, travels = page.evaluate(
        """async () => {
        const steps = await import("/static/history.js");
        let [seed, wrong, travels, at, history] = [1, 0, 0, 0, steps.empty()];
        const random = (below) => (seed = (seed * 48271) % 2147483647) % below;
        const copies = [{ a: "", b: "", c: "" }];
        for (let turn = 0; turn < 600; turn++) {
            const [kind, draft] = [random(4), copies[at]];
            const changed = { ...draft, ["abc"[random(3)]]: ["1", '"', "\U0001f525"][random(3)].repeat(random(4)) };
            if (kind === 0) {
                history = steps.record(history, draft, changed);
                copies.splice(++at, Infinity, changed);
            } else if (kind === 1) {
                history = steps.extend(history, draft, changed);
                copies[at] = changed;
            } else {
                const [way, to] = kind === 2 ? [steps.undo, at - 1] : [steps.redo, at + 1];
                const moved = way(history, draft);
                wrong += JSON.stringify(moved?.draft) !== JSON.stringify(copies[to]);
                if (moved) [history, at, travels] = [JSON.parse(JSON.stringify(moved.history)), to, travels + 1];
            }
        }
        return [wrong, travels];
    }"""
    )
    assert wrong == 0 and travels > 100


def test_redo_outlasts_a_change_of_fuel_that_was_followed_late(page):
    hold_the_next_request(page, "answer")
    with page.expect_request("**/answer"):
        field(page, "fuel").select_option("natural_gas")
    fill(page, name="Typed at once")
    settled(page)
    press(page, "Undo")
    expect(field(page, "name")).to_have_value("Example unit")
    settled(page)
    press(page, "Redo")
    expect(field(page, "name")).to_have_value("Typed at once")


def test_unfinished_work_is_saved_to_a_file_and_opened_again(page, study_path, tmp_path):
    open_file(page, study_path)
    fill(page, capacity_mw="ask Dana")
    page.get_by_role("checkbox", name="SNCR", exact=True).uncheck()
    press(page, "Study")
    expect(page.locator("#notice")).to_contain_text("To keep unfinished work, choose Save to a file.")
    path = download(page, "Save to a file", tmp_path)
    assert path.name == "Ridge-Station.noxcost.json"
    open_file(page, path)
    expect(page.locator("#project-name")).to_have_text("Ridge Station (2)")
    expect(page.get_by_role("alert")).to_contain_text("ask Dana")
    expect(page.get_by_role("checkbox", name="SNCR", exact=True)).not_to_be_checked()
    again = download(page, "Save to a file", tmp_path)
    assert json.loads(again.read_bytes()) == json.loads(path.read_bytes())


def test_case_on_a_study_says_that_it_holds_one_unit(page, study_path, tmp_path):
    open_file(page, study_path)
    press(page, "Compare methods")
    expect(page.locator("#one-unit")).to_be_visible()
    download(page, "Case", tmp_path)
    expect(page.locator("#notice")).to_contain_text("It holds one unit")


def test_full_storage_is_reported_and_the_work_outlasts_a_reload(page):
    page.evaluate(
        """() => {
        for (let size = 1 << 23; size; size >>= 1) try { localStorage.setItem(size, "x".repeat(size)); } catch {}
    }"""
    )
    fill(page, capacity_mw="510")
    expect(page.locator("#no-storage")).to_be_visible()
    page.once("dialog", lambda question: question.accept())
    page.reload()
    expect(field(page, "capacity_mw")).to_have_value("510")
    page.evaluate("localStorage.clear()")
    fill(page, name="North")
    expect(page.locator("#no-storage")).to_be_hidden()
    expect(listed(page)).to_have_text(["North"])


def test_the_drafts_of_earlier_releases_become_projects_whole(blank, address, tmp_path):
    text = (HERE / "format_1_draft.json").read_text(encoding="utf-8")
    of_a_file, of_this_tab = (text.replace("Ridge", name) for name in ("Mesa", "Butte"))
    local = {"noxcost-example": text, f"noxcost-{'a' * 64}": of_a_file}
    visit_with(blank, address, local, {"noxcost-example": of_this_tab})
    expect(field(blank, "plant.name")).to_have_value("Butte")
    blank.reload()
    expect(listed(blank)).to_have_count(3)
    expect(option(blank, "Mesa")).to_be_visible()
    choose(blank, "Ridge", "Open")
    expect(field(blank, "plant.name")).to_have_value("Ridge")
    expect(blank.locator("#answer")).to_contain_text("2,190 tons")  # 4,000 MMBtu/hr, half the year, 0.25 lb/MMBtu
    old, new = json.loads(text), json.loads(download(blank, "Save to a file", tmp_path).read_bytes())["draft"]
    for each in new["options"]:
        each.pop("was_declined", None)
    assert {key: new[key] for key in old} == old


def assert_is_the_stored_project(page):
    expect(page.locator("#project-name")).to_have_text("Ridge, second try")
    expect(page.locator("[data-edit=tab]")).to_have_text(["Unit 1", "Unit 2"])
    expect(field(page, "capacity_mw")).to_have_value("ask Dana")
    expect(option(page, "SCR").get_by_label("Quote, $")).to_have_value("90,000,000")
    expect(page.get_by_role("checkbox", name="SNCR", exact=True)).not_to_be_checked()


def test_a_project_file_of_format_1_opens(page):
    open_file(page, SAVED)
    assert_is_the_stored_project(page)
    fill(page, capacity_mw="400")
    expect(figure(page, "plant//scr")).to_have_text("240,000,000")
    field(page, "fuel").select_option("bituminous")
    expect(field(page, "sulfur_pct")).to_have_value("2.1")  # it was set aside when the fuel became gas


def test_serve_opens_a_saved_project(blank):
    with serving(SAVED) as address:
        blank.goto(address)
        assert_is_the_stored_project(blank)


def test_a_browsers_storage_of_format_1_opens_with_its_undo_and_redo(blank, address):
    stored = json.loads((HERE / "format_1_storage.json").read_text(encoding="utf-8"))
    visit_with(blank, address, stored["localStorage"], stored["sessionStorage"])
    assert_is_the_stored_project(blank)
    press(blank, "Redo")
    expect(field(blank, "threshold")).to_have_value("5,000")
    press(blank, "Undo")
    press(blank, "Undo")
    expect(figure(blank, "plant//scr")).to_have_text("240,000,000")
    expect(listed(blank)).to_have_text(["Ridge, second try", "North"])


def test_a_project_file_that_cannot_be_read_says_why(client):
    saved = json.loads(SAVED.read_bytes())
    for content, words in [
        (json.dumps(saved | {"noxcost_project": 2}), "a later release saved this project"),
        (json.dumps(saved | {"draft": {"units": []}}), "this project is damaged"),
        (json.dumps(saved)[:300], "this project is damaged"),
    ]:
        [problem] = upload(client, "mine.noxcost.json", content.encode()).json["problems"]
        assert problem["message"].startswith(f"mine.noxcost.json: {words}")
