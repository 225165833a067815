"""The filing, as the agency reads it, and the checklist beside it."""

import datetime
import json
import re

import docx
import pytest

from noxcost.document import Captioned, Items, Section, Table, in_words, plain_blocks
from noxcost_tools import analyze
from support import cli, flat
from tools.analysis.studies import CHAIN, EXAMPLES, ONE, RIDGE, SCR, SNCR, TWO, places, saved, sections, study

MILL, NEW_BOILER = EXAMPLES / "mill.toml", EXAMPLES / "new_boiler.toml"
LIMITS = "Limits of the estimates"
OWN = {"name": "Tuning", "methodology": "own_figures", "removal_pct": 20, "quoted_capital_usd": 1e6, "life_years": 10}


def filed(tables, **filing):
    return tables | {"filing": filing}


def words(parts):
    lines = []
    for block in plain_blocks(parts):
        texts = [block[0]] if not isinstance(block, Table | Items) else getattr(block, "items", None) or block.rows
        for text in texts:
            cells = [text] if isinstance(text, str) else text
            lines.append(" | ".join(in_words(cell, advice=False) for cell in cells))
    return "\n".join(lines)


def section(tables, title, **arguments):
    [found] = [each for each in sections(analyze(tables, **arguments).filing().blocks) if each.title == title]
    return words(found.parts)


def titles(tables, **arguments):
    return [part.title for part in analyze(tables, **arguments).filing().blocks if isinstance(part, Section)]


def checklist(tables):
    return {item["key"]: item for item in reversed(analyze(tables).to_dict()["checklist"])}


def table(tables, caption):
    parts = (part for each in sections(analyze(tables).filing().blocks) for part in each.parts)
    return next(part.table for part in parts if isinstance(part, Captioned) and caption in part.caption)


@pytest.mark.parametrize(
    ("kind", "body"),
    [
        ("cost", ["Control options", "Cost-effectiveness", "Energy and environmental impacts"]),
        ("RACT", ["Control options", "Technical feasibility", "Cost-effectiveness", "Energy and"]),
        ("four-factor", ["Control options", "Factor 1: Cost", "Factor 2: Time", "Factor 3: Energy", "Factor 4: Rem"]),
        ("bact", ["Step 1: Identify", "Step 2: Eliminate", "Step 3: Rank", "Step 4: Evaluate", "Step 5: Select"]),
    ],
)
def test_the_outline_follows_the_kind(kind, body):
    expected = ["Summary", "The facility", *body, "Basis", LIMITS, "References"]
    found = titles(filed(study(SNCR, SCR), kind=kind))
    assert len(found) == len(expected)
    assert all(title.startswith(start) for title, start in zip(found, expected, strict=True))


def test_a_factor_with_nothing_under_it_keeps_its_heading():
    tables = filed(study(OWN, units=[ONE]), kind="four_factor")
    assert section(tables, "Factor 2: Time necessary for compliance").endswith("was not assessed.")
    assert section(tables, "Factor 3: Energy and non-air quality environmental impacts").endswith("not assessed.")
    assert {"months_to_comply", "impacts", "site", "conclusion", "proposed"} <= checklist(tables).keys()


def test_the_preparers_own_words_are_printed_as_typed():
    texts = {"introduction": "First  one.\n\nSecond <b>[[fuel]]</b>.", "conclusion": ["A.", "B."]}
    tables = filed(study(SNCR), prepared_by="A firm", date=datetime.date(2026, 3, 2), **texts)
    assert section(tables, "Introduction") == "First one.\nSecond <b>[[fuel]]</b>."
    assert section(tables, "Conclusion") == "A.\nB."
    assert words(analyze(tables).filing().blocks[:1]) == "Prepared by | A firm\nDate | March 2, 2026"


@pytest.mark.parametrize("path", [RIDGE, MILL, NEW_BOILER, EXAMPLES / "gas_conversion.toml"], ids=lambda p: p.stem)
def test_word_has_no_key_id_or_order(path):
    result = cli("analyze", path, "-o", "filing.docx")
    assert result.exit_code == 0 and "Before filing:" in result.stderr
    body = docx.Document("filing.docx").element.body
    text = "\n".join("".join(t.text or "" for t in each.iter("{*}t")) for each in body.iter("{*}p"))
    assert re.findall(r"\w+_\w+|--\w+|from memory|(?:^|\. )(?:Give|Check|Set|Add|Write) ", text, re.MULTILINE) == []
    assert "Appendix A" not in text and "Summary" in text


def test_the_summary_rounds_in_its_text_and_not_in_its_table():
    # $100,000 of recovery a year, over 20 % of 2,628 tons, is $190.26 a ton.
    text = section(study(OWN | {"quoted_capital_usd": 1_000_001}, units=[ONE], interest_rate_pct=0), "Summary")
    assert "emits about 2,630 tons" in text and "is about $190 a ton" in text
    assert "Tuning | 526 | 1,000,001 | 100,000 | 190" in text


def test_each_option_has_one_average_and_one_incremental_cost():
    headers = table(study(SNCR, SCR), "Unit 1: cost-effectiveness").headers
    assert [each for each in headers if "$/ton" in each] == ["Average, $/ton", "Incremental, $/ton"]


def test_the_cost_lines_add_up_and_an_added_line_stands_with_its_category():
    lines = [{"label": "Lost ash sales", "annual_usd_per_yr": 4e5, "category": "reagent"}]
    lines.append({"label": "Unloading", "capital_usd": 3e6, "shared": True})
    found = table(study(SNCR | {"added": lines}, CHAIN), "Unit 1: capital and annual")
    labels = [row[0] for row in found.rows]
    assert labels[labels.index("Reagent") + 1] == "Lost ash sales" and "Unloading (67 % share)" in labels
    start = 0
    for end in found.totals:
        for column in (1, 2):
            parts = sum(getattr(row[column], "value", 0) for row in found.rows[start:end])
            assert parts == pytest.approx(found.rows[end][column].value)
        start = end + 1


def test_a_weighty_default_is_a_limit_until_it_is_given_or_confirmed():
    tables = study(SCR, units=[ONE])
    high = study(SCR, units=[ONE | {"elevation_ft": 7000}])
    usd = float(f"{analyze(high).units[0].options[0].cost_usd_per_ton:.3g}")
    assert f"the site is at sea level. At 7,000 ft, SCR would cost ${usd:,.0f} a ton" in section(tables, LIMITS)
    assert words(analyze(tables).filing().blocks).count("is at sea level") == 1
    assert "sea level" not in section(high, LIMITS) and "elevation_ft" not in checklist(high)
    confirmed = filed(tables, confirmed={"elevation_ft": "The site is on the coast."})
    assert "would cost" not in "".join(line for line in section(confirmed, LIMITS).split("\n") if "sea level" in line)
    assert section(confirmed, "Confirmed by the preparer") == "Elevation above sea level: The site is on the coast."
    assert "elevation_ft" not in checklist(confirmed)


def test_an_unconfirmed_equation_is_confirmed_under_its_items_key():
    tables = study(SNCR)
    assert checklist(tables)["nsr"]["code"] == "unconfirmed"
    assert section(tables, LIMITS).count("has not been checked") == 1
    assert "has not been checked" not in section(filed(tables, confirmed={"nsr": "Checked."}), LIMITS)


def test_a_confirmation_of_nothing_is_not_printed_but_is_named():
    tables = filed(study(SNCR), confirmed={"nrs": "Checked it."})
    assert "Checked it." not in words(analyze(tables).filing().blocks)
    assert '"nrs" is confirmed' in checklist(tables)["confirmed"]["message"]


def test_the_default_interest_rate_is_on_the_checklist_with_its_effect():
    # Over 10 years, 5.5 % recovers 0.132668 a year and 7.37 % recovers 0.144823; the tons are 525.6.
    message = checklist(study(OWN, units=[ONE]))["interest_rate_pct"]["message"]
    assert "7.37 %" in message and "$276/ton" in message and "$252/ton" in message
    assert "interest_rate_pct" not in checklist(study(OWN, units=[ONE], interest_rate_pct=5.5))


def test_the_weightiest_item_is_first():
    unit = {key: value for key, value in ONE.items() if key != "capacity_factor_pct"}
    items = analyze(study(SCR, units=[unit])).to_dict()["checklist"]
    assert [item["key"] for item in items[:2]] == ["capacity_factor_pct", "elevation_ft"]
    assert items[-1].keys() == {"code", "message", "key"} and items[-1]["code"] == "to_write"
    assert "[elevation_ft]" in flat(cli("analyze", saved(study(SCR))).stdout).partition("Checklist before filing")[2]


def test_the_effect_of_a_default_on_a_change_is_that_on_the_whole_option():
    # The tons before and after both follow the heat rate: $1,000,000 over 525.6 tons, times 10,000 / 11,800.
    limit = {"name": "Limit", "changes": {"capacity_factor_pct": 40}, "added_annual_usd_per_yr": 1e6}
    assert "at 11,800 Btu/kWh, $1,612/ton" in checklist(study(limit, units=[ONE]))["heat_rate_btu_per_kwh"]["message"]


def test_a_borrowed_fuel_is_beside_the_figure_and_among_the_limits():
    assert "Bark boiler | SNCR (costed as lignite) |" in section(MILL, "Summary")
    assert "burns bark, which the method does not cover" in section(MILL, LIMITS)
    assert "Fuel | Bark | Natural gas" in section(MILL, "The facility and its units")


def test_a_new_unit_would_emit_and_the_checklist_asks_about_it():
    old, new = (study(SCR, units=[ONE | {"new": is_new}]) for is_new in (False, True))
    assert "would emit about 2,630 tons" in section(new, "Summary")
    assert analyze(new).units[0].options[0].capital_usd == analyze(old).units[0].options[0].capital_usd
    assert {"new_unit_use", "new_unit_retrofit"} <= {item["code"] for item in checklist(new).values()}
    settled = study(SCR | {"project": "new"}, units=[ONE | {"new": True, "capacity_factor_pct": 100}])
    assert not any(item["code"].startswith("new_unit") for item in checklist(settled).values())


def test_a_source_is_printed_only_beside_its_own_figure():
    sources = {"interest_rate_pct": "The order of 2025", "capacity_mw": "The permit"}
    own = SCR | {"interest_rate_pct": 9, "sources": {"nox_out_lb_per_mmbtu": "A guarantee"}}
    tables = study(SNCR, own, units=[ONE, TWO | {"sources": {"capacity_mw": "The nameplate"}}], interest_rate_pct=7)
    rows = {(row[1], row[2]) for row in table(tables | {"sources": sources}, "figures given").rows}
    assert {("Interest rate: 7 %", "The order of 2025"), ("Interest rate: 9 %", "The preparer")} <= rows
    assert {("Rating at full load", "The permit"), ("Rating at full load", "The nameplate")} <= rows
    assert ("Outlet NOx rate: 0.05 lb/MMBtu", "A guarantee") in rows
    replaced = section(tables | {"sources": sources}, "Basis of the estimates", overrides={"interest_rate_pct": 3})
    assert "The order of 2025" not in replaced


def test_impacts_are_worked_out():
    # 25 of 30 ppm is removed from 15.79 tons, with 1.1 moles of NH3 for each of NO2; 150 ft3 lasts 5 years.
    scr = analyze(NEW_BOILER).to_dict()["units"][0]["options"][1]["impacts"]
    tons = 30 * 1.194e-7 * 8710 * 20.9 / 17.9 * 99 * 8760 / 2000 * 25 / 30
    assert scr["reagent_tons_per_yr"] == pytest.approx(tons * 1.1 * 17.03 / 46.01)
    assert (scr["power_kw"], scr["catalyst_ft3_per_yr"], scr["added_fuel_mmbtu_per_yr"]) == (40, 30, None)
    assert "SCR | 40 | 5.36 ammonia | 30" in section(NEW_BOILER, "Energy and environmental impacts")


def test_remaining_life_is_set_out_from_the_dates():
    tables = filed(study(SCR, units=[ONE, TWO | {"retirement_year": 2040}], start_year=2030), kind="four_factor")
    text = section(tables, "Factor 4: Remaining useful life")
    assert "assumed for Unit 1" in text and "30 years for SCR" in text and "Unit 2 | SCR | 2030 | 30 | 10 |" in text


def test_only_the_preparer_proposes():
    assert (
        section(filed(study(SNCR), kind="bact"), "Step 5: Select BACT") == "This analysis proposes no option as BACT."
    )
    assert "proposes ultra-low-NOx burners as BACT, with a limit of 9 ppm" in section(NEW_BOILER, "Summary")


@pytest.mark.parametrize(
    ("name", "added"),
    [("errata", ["Errata"]), ("study", ["The study"]), ("checklist", ["Checklist before filing"])],
)
def test_an_appendix_is_in_only_if_asked_for(name, added):
    tables = study(SNCR)
    assert titles(tables, include=name) == titles(filed(tables, include=[name])) == titles(tables) + added
    assert {"Equations", "What was built, and what it achieves", *added} <= set(titles(tables, include="all"))


@pytest.mark.parametrize("path", [MILL, NEW_BOILER], ids=lambda path: path.stem)
@pytest.mark.parametrize("extension", ["json", "toml"])
def test_a_saved_analysis_gives_the_same_filing(path, extension):
    assert cli("analyze", path, "-o", f"saved.{extension}").exit_code == 0
    assert words(analyze(f"saved.{extension}").filing().blocks) == words(analyze(path).filing().blocks)
    assert json.dumps(analyze(f"saved.{extension}").to_dict()) == json.dumps(analyze(path).to_dict())


@pytest.mark.parametrize(
    ("more", "place"),
    [
        ({"filing": {"kind": "bart"}}, ("filing", "kind")),
        ({"filing": {"prepard_by": "A"}}, ("filing", "prepard_by")),
        ({"filing": {"include": ["evidense"]}}, ("filing", "include")),
        ({"filing": {"confirmed": ["nsr"]}}, ("filing", "confirmed")),
        ({"filing": {"confirmed": {"nsr": True}}}, ("filing", "confirmed.nsr")),
        ({"sources": {"intrest_rate_pct": "A bank"}}, ("sources", "sources")),
        ({"option": [SNCR | {"proposed_limit": "0.1"}]}, ("option.1", "proposed")),
        ({"option": [SNCR | {"proposed": True}, SCR | {"proposed": True}]}, ("option.2", "proposed")),
        ({"option": [SNCR | {"months_to_comply": "soon"}]}, ("option.1", "months_to_comply")),
        (
            {"option": [SNCR | {"added": [{"label": "A", "capital_usd": 1e6, "category": "labor"}]}]},
            ("option.1.added.1", "category"),
        ),
    ],
)
def test_a_fault_names_its_field(more, place):
    assert places(study(SNCR) | more) == [place]


def test_a_threshold_is_set_against_both_costs():
    # 525.6 tons for $100,000 are $190 a ton. Twice the tons for $400,000 are $381, or $571 for each further ton.
    more = OWN | {"name": "More", "removal_pct": 40, "quoted_capital_usd": 4e6}
    text = section(study(OWN, more, units=[ONE], interest_rate_pct=0), "Summary", threshold=400)
    assert "The average cost is at or under $400 a ton for tuning and More." in text
    assert "The incremental cost is at or under $400 a ton for tuning." in text


def test_a_unit_with_no_proposal_beside_one_that_has_is_on_the_checklist():
    options = [SNCR | {"units": ["1"]}, SNCR | {"units": ["2"], "proposed": True}]
    tables = filed(study(*options), kind="ract", conclusion="SNCR on both.")
    assert "no option is proposed for Unit 1" in checklist(tables)["proposed"]["message"]
    assert "proposed" not in checklist(filed(study(SNCR | {"proposed": True}), kind="ract"))
