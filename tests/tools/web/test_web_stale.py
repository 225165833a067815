"""The page says so whenever its figures may not be those of its entries."""

import mimetypes
import os
import shutil

import pytest
from playwright.sync_api import expect

from support import ROOT
from tools.web.browsing import field, figure, fill, hold_the_next_request, press, scr_capital
from tools.web.serving import CAMPD

STATIC = ROOT / "plugins" / "noxcost_tools" / "_web" / "static"


def test_the_types_of_scripts_and_styles_are_not_the_systems(client, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_: ("text/plain", None))  # as Windows' registry may say
    types = set()
    for path in STATIC.iterdir():
        with client.get(f"/static/{path.name}") as response:
            types.add((path.suffix, response.mimetype))
    assert types == {(".js", "text/javascript"), (".css", "text/css")}


def test_nothing_uses_the_selector_that_firefox_115_lacks():
    assert [path.name for path in STATIC.iterdir() if ":has(" in path.read_text(encoding="utf-8")] == []


def test_a_notice_stands_and_nothing_can_be_typed_unless_the_script_has_started(blank, address):
    blank.route("**/page.js", lambda route: route.fulfill(path=STATIC / "page.js", content_type="text/plain"), times=1)
    blank.goto(address)
    expect(blank.locator("#no-script")).to_be_visible()
    field(blank, "capacity_mw").focus()
    blank.keyboard.type("9")
    expect(field(blank, "capacity_mw")).to_have_value("400")
    blank.reload()
    expect(blank.locator("#no-script")).to_have_count(0)


@pytest.mark.parametrize("trouble", ["hangs", "stops"])
def test_a_server_in_trouble_is_reported_on_a_narrow_screen_until_it_is_back(page, trouble):
    page.set_viewport_size({"width": 360, "height": 500})
    page.clock.install()
    held = []
    for address in ("**/answer", "**/alive"):
        page.route(address, lambda route: held.append(route) if trouble == "hangs" else route.abort())
    with page.expect_request("**/answer"):
        fill(page, capacity_mw="510")
    page.clock.fast_forward(5000)
    notice = page.locator("#no-answer")
    expect(notice).to_contain_text("slow to answer" if trouble == "hangs" else "does not answer")
    for place in (field(page, "interest_rate_pct"), figure(page)):
        place.scroll_into_view_if_needed()
        expect(notice).to_be_in_viewport()
    for route in held:
        route.continue_()
    page.unroute_all()
    expect(figure(page)).to_have_text(scr_capital(capacity_mw=510))
    expect(notice).to_be_hidden()
    expect(page.locator("#faults")).to_be_empty()


def test_a_long_download_is_not_taken_for_a_hang(page):
    page.clock.install()
    held = hold_the_next_request(page, "download/toml")
    with page.expect_request("**/download/toml"):
        press(page, "Case")
    with page.expect_response("**/alive"):
        page.clock.fast_forward(5000)
    expect(page.locator("#no-answer")).to_be_hidden()
    with page.expect_download():
        held[0].continue_()


def test_a_file_that_changes_after_it_was_chosen_is_used_as_it_was_read(page, tmp_path):
    paths = [shutil.copy(path, tmp_path) for path in CAMPD]
    press(page, "EPA plant")
    page.get_by_label("EPA's files", exact=True).set_input_files(paths)
    expect(page.locator("#plant-choice")).to_be_visible()
    os.utime(paths[0], (0, 1e9))
    press(page, "Start the analysis")
    expect(page.locator("#notice")).to_contain_text("Opened Ridge Station")
    expect(page.locator("#no-answer")).to_be_hidden()
