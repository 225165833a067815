"""What the tests in a browser share."""

from playwright.sync_api import expect

import noxcost

PATIENCE_MS = 60_000  # only a test that fails waits this long
expect.set_options(timeout=PATIENCE_MS)


def settled(page):
    expect(page.locator("#results")).to_have_attribute("aria-busy", "false")


def field(page, name):
    return page.locator(f'[name="{name}"]')


def figure(page, estimate="ccm_scr", name="capital_usd"):
    return page.locator(f'.headline [data-estimate="{estimate}"][data-figure="{name}"]')


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def download(page, label, folder):
    with page.expect_download() as waiting:
        press(page, label)
    path = folder / waiting.value.suggested_filename
    waiting.value.save_as(path)
    return path


def open_file(page, path):
    with page.expect_file_chooser() as waiting:
        press(page, "File")
    waiting.value.set_files(path)
    expect(page.locator("#notice")).to_contain_text(f"Opened {path.name}")
    settled(page)


def scr_capital(**changes):
    """Of the example, by the library."""
    unit = {"fuel": "PRB", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.25, "capacity_factor_pct": 60} | changes
    scenario = {"dollar_year": max(noxcost.finance.GDP_DEFLATOR.values), "escalate_prices": True}
    return f"{noxcost.compare(unit, scenario, methodologies=['ccm_scr']).results[0].capital_usd:,.0f}"


def hold_the_next_request(page, address="form"):
    """Returns the list in which it will wait."""
    held = []
    page.route(f"**/{address}", lambda route: held.append(route), times=1)
    return held


def fill(page, **entries):
    for name, text in entries.items():
        field(page, name).fill(text)


def new_tab(page, address):
    tab = page.context.new_page()
    tab.goto(address)
    settled(tab)
    return tab


def fold(page, name):
    return page.locator(f"#fold-{name} > summary")


def option(page, name):
    return page.get_by_role("group", name=name, exact=True)


def to_analysis(page):
    press(page, "Control analysis")
    expect(field(page, "plant.name")).to_be_visible()
