"""Nothing counts that the user cannot see, or that was given for another unit."""

from playwright.sync_api import expect

import noxcost
from support import UNIT
from tools.web.browsing import field, figure, fill, fold, option, press, scr_capital, settled, to_analysis
from tools.web.serving import draft_of, edited


def test_a_new_unit_gets_the_options_and_targets_only(page):
    to_analysis(page)
    scr = option(page, "SCR")
    scr.locator("summary").first.click()
    scr.get_by_text("Method and inputs", exact=True).click()
    own = {"quoted_capital_usd": "58,500,000", "quote_year": "2019", "added_capital_usd": "20,000,000"}
    own |= {"notes": "Tight site.", "infeasible": "No room."}
    for key, text in (own | {"removal_pct": "70"}).items():
        scr.locator(f'[name$=".{key}"]').first.fill(text)
    press(page, "+ Add a unit")
    expect(field(page, "name")).to_have_value("2")
    expect(page.get_by_role("alert")).to_contain_text("There are no figures yet")
    expect(scr.locator('input[name$=".removal_pct"]')).to_have_value("70")
    for key in own:
        expect(scr.locator(f'[name$=".{key}"]')).to_have_value("")
    field(page, "fuel").select_option("subbituminous")
    fill(page, capacity_mw="400", nox_lb_per_mmbtu="0.25", capacity_factor_pct="60")
    scr.locator('input[name$=".quoted_capital_usd"]').fill("58,500,000")
    expect(figure(page, "1//scr")).to_have_text("58,500,000")


def test_a_new_unit_is_told_of_costs_that_were_typed_in_the_comparison(client):
    def said(scenario):
        draft = edited(client, draft_of(scenario), "mode", "analysis")
        return client.post("/form", json={"draft": draft, "action": "add_unit"}).json["said"]

    [sentence] = said({"scr": {"added_capital_usd": "20,000,000"}, "sncr": {"removal_pct": "20"}})
    assert sentence.endswith("reaches this unit too: that for SCR.")
    assert said({"scr": {"removal_pct": "70"}}) == []


def test_the_dollars_are_in_plain_view_and_a_blank_unit_holds_nothing_else(page):
    for name in ("dollar_year", "escalate_prices", "interest_rate_pct"):
        expect(field(page, name)).to_be_in_viewport()
    fold(page, "boiler").click()
    fill(page, elevation_ft="7000")
    press(page, "Blank unit")
    expect(field(page, "name")).to_have_value("")
    filled = "controls => controls.filter(each => each.value).map(each => each.name)"
    assert page.locator("#form .entry [name]").evaluate_all(filled) == ["dollar_year", "escalate_prices"]

    field(page, "fuel").select_option(UNIT["fuel"])
    fill(page, dollar_year="", **{key: str(value) for key, value in UNIT.items() if key != "fuel"})
    field(page, "escalate_prices").select_option("")
    [scr] = noxcost.compare(UNIT, {}, methodologies=["ccm_scr"]).results
    expect(figure(page, name="annual_cost_usd_per_yr")).to_have_text(f"{scr.annual_cost_usd_per_yr:,.0f}")


def test_a_closed_fold_shows_what_is_given_in_it(page):
    expect(page.locator(".given span")).to_have_count(0)
    for name in ("boiler", "methods", "own", "scope-acme_wash"):
        fold(page, name).click()
    fill(page, **{"elevation_ft": "7000", "acme_wash.towers": "5"})
    field(page, "method-ccm_sncr").uncheck()
    page.reload()
    for name, words in {"boiler": "7000 ft", "methods": "Left out: ", "own": "Wash towers: 5"}.items():
        expect(fold(page, name)).to_contain_text(words, use_inner_text=True)


def test_every_entry_in_a_fold_shows_on_it(page):
    to_analysis(page)
    unlisted = page.evaluate(
        """() => {
        const boxes = [...document.querySelectorAll("#form details :is(input[type=text], textarea)")];
        const others = boxes.filter((box) => !box.name.endsWith(".name"));  // an option's name is its heading
        others.forEach((box, place) => { box.value = `<${place}>`; });
        document.getElementById("field-name").dispatchEvent(new Event("input", { bubbles: true }));
        const isListed = (box, fold) => !fold || (fold.firstElementChild.textContent.includes(box.value)
            && isListed(box, fold.parentElement.closest("details")));
        return [others.length, others.filter((box) => !isListed(box, box.closest("details"))).map((box) => box.name)];
    }"""
    )
    assert unlisted[0] > 100
    assert unlisted[1] == []


def test_emptying_the_heat_input_brings_back_no_earlier_rating(page):
    fold(page, "alternatives").click()
    fill(page, heat_input_mmbtu_per_hr="5,000", name="Another unit")
    expect(figure(page)).to_have_text(scr_capital(capacity_mw=500))
    rating = field(page, "capacity_mw")
    expect(rating).to_have_attribute("placeholder", "500")
    fill(page, heat_input_mmbtu_per_hr="")
    expect(page.get_by_role("alert")).to_contain_text("is missing")
    expect(rating).to_have_value("")
    expect(rating).to_have_attribute("placeholder", "")


def test_coals_sulfur_goes_with_the_coal(page):
    fold(page, "boiler").click()
    fill(page, sulfur_pct="0.3")
    field(page, "fuel").select_option("natural_gas")
    expect(page.locator("#notice")).to_contain_text("Cleared, since the fuel is no longer")
    expect(field(page, "sulfur_pct")).to_have_value("")
    press(page, "Undo")
    expect(field(page, "sulfur_pct")).to_have_value("0.3")
    expect(field(page, "fuel")).to_have_value("subbituminous")


def test_options_follow_the_service_and_the_existing_controls(page):
    to_analysis(page)
    burners = page.get_by_role("checkbox", name="Combustion controls", exact=True)
    fold(page, "boiler").click()
    field(page, "service").select_option("industrial")
    expect(page.locator("#notice")).to_contain_text("method for industrial service")
    expect(option(page, "Combustion controls")).to_contain_text("industrial", ignore_case=True)
    fill(page, existing_controls="Low NOx burners")
    expect(burners).not_to_be_checked()
    settled(page)
    expect(figure(page, "0//combustion controls")).to_have_count(0)
    expect(figure(page, "0//scr")).to_be_visible()
    fill(page, existing_controls="")
    expect(burners).to_be_checked()


def test_an_option_that_the_user_unticked_stays_so(client):
    draft = edited(client, draft_of(), "mode", "analysis")
    next(each for each in draft["options"] if each["table"]["name"] == "SNCR")["ticked"] = False
    for existing, unticked in (("SCR", 4), ("", 1)):
        draft["units"][0]["existing_controls"] = existing
        draft = edited(client, draft, "tab", "0")
        names = [each["table"]["name"] for each in draft["options"] if not each["ticked"]]
        assert "SNCR" in names and len(names) == unticked
