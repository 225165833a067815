"""The page in the system's Chromium, against `noxcost serve` itself."""

from urllib.parse import urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from support import COAL, GAS
from tools.web.browsing import (
    download,
    field,
    figure,
    fill,
    hold_the_next_request,
    open_file,
    press,
    scr_capital,
    settled,
)
from tools.web.serving import EXAMPLES, serving


def test_type_break_mend_explain_download_and_open_again(page, tmp_path):
    expect(figure(page)).to_have_text(scr_capital())
    size = field(page, "capacity_mw")
    size.clear()
    size.press_sequentially("650")
    expect(figure(page)).to_have_text(scr_capital(capacity_mw=650))

    size.fill("650000")
    expect(size).to_have_accessible_description(
        'Rating at full load = "650000" is outside the valid range, 0.01 to 3,000 MW. If that is kW, write 650.'
    )
    expect(page.get_by_role("alert")).to_contain_text("out of date")
    size.fill("700")
    expect(figure(page)).to_have_text(scr_capital(capacity_mw=700))
    expect(page.get_by_role("alert")).to_be_empty()
    expect(size).not_to_have_attribute("aria-invalid", "true")

    figure(page).click()
    dialog = page.locator("#explanation")
    expect(dialog).to_contain_text(scr_capital(capacity_mw=700))
    for _ in range(2):
        dialog.locator(".figure").first.click()
        expect(dialog.get_by_role("button", name="Back")).to_be_visible()
    expect(dialog).to_contain_text("310,000")
    expect(dialog).to_contain_text("Source: Cost Manual SCR")
    page.keyboard.press("Escape")

    for label in ("Case", "Workbook"):
        path = download(page, label, tmp_path)
        press(page, "Start over")
        expect(figure(page)).to_have_text(scr_capital())
        open_file(page, path)
        expect(size).to_have_value("700")
        expect(figure(page)).to_have_text(scr_capital(capacity_mw=700))


def test_a_slow_answer_never_overwrites_a_newer_one(page):
    # The first answer is held back, and ignores being aborted, as one that is already on its way does.
    page.evaluate(
        """() => {
        const usual = window.fetch;
        window.fetch = async (address, { signal, ...options }) => {
            window.fetch = usual;
            const answer = await (await usual(address, options)).json();
            return { ok: true, json: () => new Promise((resolve) => {
                window.release = () => resolve(answer);
                document.body.classList.add("held");
            }) };
        };
    }"""
    )
    field(page, "capacity_mw").fill("500")
    page.wait_for_selector(".held")
    field(page, "capacity_mw").fill("600")
    expect(figure(page)).to_have_text(scr_capital(capacity_mw=600))
    page.evaluate("() => { window.release(); return new Promise(requestAnimationFrame); }")
    assert figure(page).text_content() == scr_capital(capacity_mw=600)


def test_no_key_is_lost_while_the_form_changes_shape(page):
    held = hold_the_next_request(page)
    with page.expect_request("**/form"):
        press(page, "Control analysis")
    field(page, "capacity_mw").fill("65")
    settled(page)
    held[0].continue_()
    expect(field(page, "plant.name")).to_be_visible()
    page.keyboard.type("0")
    assert field(page, "capacity_mw").input_value() == "650"


def test_a_download_waits_for_the_click_before_it(page):
    held = hold_the_next_request(page)
    with page.expect_request("**/form"):
        press(page, "Control analysis")
    with page.expect_download() as waiting:
        press(page, "Case")
        held[0].continue_()
    assert waiting.value.suggested_filename == "nox-analysis.toml"


def test_an_entry_clears_its_alternative(page):
    page.get_by_text("Size and use, in other terms").click()
    field(page, "heat_input_mmbtu_per_hr").fill("5,000")
    expect(field(page, "capacity_mw")).to_have_value("")
    expect(figure(page)).to_have_text(scr_capital(capacity_mw=500))


def test_a_stray_key_in_an_alternative_loses_nothing(page):
    page.get_by_text("Size and use, in other terms").click()
    field(page, "heat_input_mmbtu_per_hr").press("x")
    expect(field(page, "capacity_mw")).to_have_value("")
    field(page, "heat_input_mmbtu_per_hr").press("Backspace")
    expect(field(page, "capacity_mw")).to_have_value("400")
    settled(page)
    expect(page.locator("#faults")).to_be_empty()
    expect(figure(page)).to_have_text(scr_capital())


def test_a_third_partys_method_appears_unaided(page):
    page.get_by_text("Each method's own inputs").click()
    page.locator("summary", has_text="Acme's wash").click()
    towers = page.get_by_label("Wash towers")
    expect(towers).to_have_attribute("name", "acme_wash.towers")
    expect(towers).to_have_accessible_description("Default: 2 (Acme, page 7).")
    towers.fill("5")
    field(page, "dollar_year").fill("2020")
    expect(figure(page, "acme_wash")).to_have_text("5,000,000")
    page.get_by_text("Boiler, fuel and site").click()
    page.get_by_label("Stack height").fill("200")
    expect(figure(page, "acme_wash")).to_have_text("10,000,000")


def test_a_reload_or_a_restart_loses_nothing_and_another_file_is_not_hidden(blank):
    page = blank
    with serving(COAL) as address:
        page.goto(address)
        field(page, "capacity_mw").fill("oops")
        page.reload()
        expect(field(page, "capacity_mw")).to_have_value("oops")
        expect(page.get_by_role("alert")).to_contain_text("oops")
        expect(figure(page)).to_have_count(0)  # the file's figures do not stand beside other entries
    field(page, "capacity_mw").fill("900")
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    with serving(COAL, port=urlsplit(address).port):
        expect(figure(page)).to_be_visible()
        other_tab = page.context.new_page()
        other_tab.goto(address)
        expect(field(other_tab, "capacity_mw")).to_have_value("900")
    with serving(GAS, port=urlsplit(address).port):
        page.reload()
        expect(field(page, "fuel")).to_have_value("natural_gas")
        fill(page, capacity_mw="300")
        press(page, "Projects")
        expect(page.locator("#project-list li")).to_have_count(2)
        page.get_by_role("dialog").get_by_role("button", name="Open").last.click()
        expect(field(page, "capacity_mw")).to_have_value("900")


def test_opening_a_file_can_be_undone(page):
    field(page, "name").fill("Mine")
    open_file(page, COAL)
    press(page, "Undo")
    expect(field(page, "name")).to_have_value("Mine")


def test_users_text_stays_text(page):
    text = '"><img src=x onerror=alert(1)> {{7*7}} </script>'
    field(page, "name").fill(text)
    expect(page.locator("#answer h2")).to_have_text(text)
    press(page, "Control analysis")
    expect(page.locator("#tab-0")).to_have_text(text)
    field(page, "capacity_mw").fill(text)
    expect(page.get_by_role("alert")).to_contain_text(text)
    assert page.locator("img").count() == 0


def test_a_study_is_ticked_quoted_downloaded_and_opened_again(page, study_path, tmp_path):
    open_file(page, study_path)
    press(page, "Unit 2")
    expect(field(page, "name")).to_have_value("2")
    page.get_by_role("group", name="SCR", exact=True).get_by_label("Quote, $").fill("90,000,000")
    expect(figure(page, "plant//scr")).to_have_text("240,000,000")
    page.get_by_role("checkbox", name="SNCR", exact=True).uncheck()
    expect(figure(page, "1//sncr")).to_have_count(0)
    for label in ("Study", "Workbook"):
        path = download(page, label, tmp_path)
        press(page, "Start over")
        expect(figure(page)).to_be_visible()
        open_file(page, path)
        expect(figure(page, "plant//scr")).to_have_text("240,000,000")


def test_back_closes_a_formula_and_see_why_opens_the_figure_asked_about(page, address):
    dialog = page.locator("#explanation")
    for go_back in (page.go_back, dialog.get_by_role("button", name="Back").click):
        figure(page).click()
        expect(dialog).to_be_visible()
        go_back()
        expect(dialog).to_be_hidden()
        assert page.url == address
    press(page, "Difference")
    page.locator("#view-metric").select_option("capital_usd")
    settled(page)
    press(page, "Costs")
    press(page, "See why")
    expect(page.locator("#view-metric")).to_have_value("cost_usd_per_ton")
    expect(page.get_by_label("To method B")).to_have_value("ipm_sncr_2017")


def test_it_works_by_keyboard(page):
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")  # skip to the results
    page.keyboard.press("Tab")
    expect(page.locator("#show-summary")).to_be_focused()
    figure(page).press("Enter")
    expect(page.locator("#explanation h2")).to_be_focused()
    page.keyboard.press("Escape")
    expect(figure(page)).to_be_focused()
    page.locator("#show-difference").press("Enter")
    expect(page.get_by_label("From method A")).to_be_visible()
    expect(page.locator("#show-difference")).to_be_focused()


@pytest.mark.parametrize("width_px", [1280, 360])
def test_every_screen_fits_and_axe_finds_nothing_serious(page, study_path, width_px):
    def check(screen):
        settled(page)
        options = {"resultTypes": ["violations"], "preload": False}
        found = Axe().run(page, options=options).response["violations"]
        serious = [
            (each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")
        ]
        assert not serious, screen
        assert page.evaluate("document.documentElement.scrollWidth") <= width_px, screen
        cut_off = "tables => tables.filter(table => table.offsetWidth > table.parentNode.clientWidth + 1).length"
        assert not page.locator(".figures").evaluate_all(cut_off), screen

    page.set_viewport_size({"width": width_px, "height": 800})
    page.get_by_text("Boiler, fuel and site").click()
    field(page, "sulfur_pct").fill("x")
    check("a fault")
    field(page, "sulfur_pct").clear()
    check("costs")
    figure(page).click()
    expect(page.locator("#explanation")).to_be_visible()
    check("a figure")
    page.keyboard.press("Escape")
    for view in ("Difference", "Sensitivity", "Built projects"):
        press(page, view)
        if view == "Difference":
            page.get_by_text("side by side").click()
        check(view)
    open_file(page, study_path)
    field(page, "threshold").fill("5000")
    check("a study")
    page.locator("#form details").evaluate_all("folds => folds.slice(0, 60).forEach(fold => { fold.open = true; })")
    press(page, "Checklist")
    expect(page.locator(".checklist")).to_be_visible()
    check("its folds and its checklist")
    press(page, "Review")
    field(page, "review.table").fill((EXAMPLES / "submitted_table.csv").read_text(encoding="utf-8"))
    fill(page, dollar_year="2022")  # that of the table
    expect(page.locator("#answer")).to_contain_text("What does not add up")
    check("a review")
    press(page, "Projects")
    check("the projects")
    page.keyboard.press("Escape")
    press(page, "EPA plant")
    check("a plant")
