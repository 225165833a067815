"""A doubt goes wherever its unit goes, and the first page says only what is so."""

import json
import re
import tomllib

import docx
import pytest

from noxcost_tools import analyze
from support import cli, cli_json, flat
from tools.analysis.studies import ONE, RIDGE, SCR, SNCR, TWO, by_name, saved, study, summary
from tools.fleet.samples import GENERATORS, NEEDS, campd, scr_rows, table

HEAT = "Heat Input (mmBtu)"
SEASON = {"Sum of the Operating Time": 3500, HEAT: 10e6, "Gross Load (MWh)": 1e6, "NOx Mass (short tons)": 1500}
GAS_LATER = {"Year": 2024, "Primary Fuel Type": "Pipeline Natural Gas"}
RETIRED_LATER = {"Year": 2025, "Operating Status": "Retired (Retired 03/01/2025)"}
SECOND = {"Unit ID": "2", GENERATORS: "2 (400.5)"}

# For each doubt: its files, words of it, and the figure that settles it, if one does.
DOUBTS = {
    "part year": (lambda: campd([SEASON]), "only part of 2023", {"annual_heat_input_mmbtu": 21e6}),
    "size": (lambda: campd([{}], [{GENERATORS: ""}]), "maximum hourly heat input", {"heat_input_mmbtu_per_hr": 4200}),
    "wood": (lambda: campd([{"Secondary Fuel Type": "Diesel Oil, Wood"}]), "also burns wood", None),
    "retirement in NEEDS": (
        lambda: (*campd(), table(NEEDS | {"Retirement Year": 2038})),
        "retiring in 2038",
        {"retirement_year": 2038},
    ),
    "retirement in CAMPD": (
        lambda: (*campd([{}], [RETIRED_LATER]), "--year", 2023),
        "has retired since",
        {"retirement_year": 2038},
    ),
    "gas in NEEDS": (lambda: (table(NEEDS | {"C2G": "C2G"}),), "converting to gas", {"fuel": "natural_gas"}),
    "gas in CAMPD": (lambda: campd([{}], [GAS_LATER]), "After a conversion", {"nox_lb_per_mmbtu": 0.12}),
}


def started(*files):
    result = cli("fleet", *files, "--plant", 90)
    assert result.exit_code == 0, result.stderr
    return tomllib.loads(result.stdout) | {"option": [SCR], "scenario": {"start_year": 2028}}


@pytest.mark.parametrize("doubt", DOUBTS)
def test_a_doubt_reaches_the_row_the_study_json_and_the_filing(doubt):
    make, words, settled = DOUBTS[doubt]
    [row] = scr_rows(*(files := make()))
    assert row["status"] == "warning" and words in row["reason"]
    tables = started(*files)
    assert words in json.dumps(tables["unit"][0].get("doubts")) or "wood" in tables["unit"][0]["other_fuels"]
    assert words in " ".join(cli_json("analyze", saved(tables))["units"][0]["warnings"])
    assert words in summary(tables)
    cli("analyze", saved(tables), "-o", "again.json")
    assert words in summary("again.json")
    tables["unit"][0] |= settled or {"elevation_ft": 500}
    assert (words in summary(tables)) == (words in " ".join(analyze(tables).warnings)) == (not settled)


@pytest.mark.parametrize("with_campd", [False, True])
def test_a_conversion_to_gas_is_doubted_for_as_long_as_the_fuel_is_coal(with_campd):
    tables = started(*(campd() if with_campd else ()), table(NEEDS | {"C2G": "C2G"}))
    [unit] = tables["unit"]
    for fuel, is_said in (("subbituminous", True), ("natural_gas", False)):
        assert ("costed on coal" in summary(tables | {"unit": [unit | {"fuel": fuel}]})) == is_said


def test_a_secondary_fuels_doubt_stays_true_when_the_fuel_is_changed():
    oil = {"Primary Fuel Type": "Residual Oil"}
    tables = started(*campd([oil | {"Secondary Fuel Type": "Wood"}], [oil]))
    tables["unit"][0]["fuel"] = "natural_gas"
    assert "also burns wood" in summary(tables) and "residual oil" not in summary(tables)


def test_in_word_a_doubt_is_named_in_the_summary_and_stated_once():
    cli("analyze", saved(started(*campd([SEASON]))), "-o", "filed.docx")
    body = docx.Document("filed.docx").element.body
    text = "".join(each.text or "" for each in body.iter("{*}t"))
    assert text.index("Unit 1: a part year of data") < text.index("Control options", text.index("Cost of each option"))
    assert text.count("only part of 2023") == 1


def test_a_plants_total_names_the_units_in_doubt():
    wood = {"Secondary Fuel Type": "Wood"}
    emissions = [wood, wood | {"Unit ID": "2"}, {"Unit ID": "3"}]
    said = summary(started(*campd(emissions, [{}, SECOND, {"Unit ID": "3", GENERATORS: "3 (400.5)"}])))
    assert "emit 9,000 tons" in said and "include Unit 1 and Unit 2, whose data are in doubt" in said


@pytest.mark.parametrize("retired", [2021, 9999])
def test_a_boiler_in_needs_alone_is_left_out_and_named(retired):
    alone = NEEDS | {"UniqueID_Final": "90_B_7", "Unit ID": "7", "Capacity (MW)": 90, "Retirement Year": retired}
    tables = started(*campd(), table(NEEDS, alone))
    assert analyze(tables).plant.baseline_tons_per_yr == pytest.approx(3000)
    assert "Unit 7 is left out of the totals." in summary(tables)
    tables["unit"].append(ONE | {"name": "7"})
    assert "left out" not in summary(tables)


def test_a_boiler_that_needs_names_otherwise_is_not_called_retired():
    tables = started(*campd(), table(NEEDS | {"UniqueID_Final": "90_B_41", "Unit ID": "41"}))
    assert analyze(tables).plant.baseline_tons_per_yr == pytest.approx(3000)
    assert "probably retired" not in summary(tables)


def test_the_baseline_is_credited_to_epa_only_while_it_is_epas():
    epa = "from EPA's Clean Air Markets Program Data for 2023"
    tables = started(*campd())
    [unit] = tables["unit"]
    assert f"The baseline is {epa}." in summary(tables)
    edited = summary(tables | {"unit": [unit | {"nox_lb_per_mmbtu": 0.2}]})
    assert f"the NOx rate is an input of this study; the annual heat input is {epa}." in edited
    assert "the NOx rate is an input of this study" in summary(tables, overrides={"nox_lb_per_mmbtu": 0.2})
    added = summary(tables | {"unit": [unit, TWO]})
    assert f"The baseline of Unit 1 is {epa}. The baseline of Unit 2 is an input of this study." in added


def test_a_figure_that_the_user_set_is_not_credited_to_epa():
    needs = table(NEEDS | {"Mode 1 NOx Rate (lbs/mmBtu)": "", "capacity_factor_pct": 50})
    said = summary(started(needs, "--set", "nox_lb_per_mmbtu=0.5"))
    assert "the NOx rate and utilization are inputs of this study" in said


def test_a_plant_option_that_lacks_a_unit_is_listed_by_average_cost_and_not_ranked():
    tables = study(SCR | {"units": ["1"]}, units=[ONE, TWO | {"existing_controls": ["SCR"]}])
    usd_per_ton = analyze(tables).plant.options[0].cost_usd_per_ton
    above, below = (summary(tables, threshold=usd_per_ton + margin) for margin in (1, -1))
    assert "The plant | SCR (not on every unit) | not ranked | not ranked" in above
    assert "The plant | none | not ranked | not ranked" in below


def test_a_misspelt_table_is_refused_in_a_study_with_versions():
    result = cli("analyze", saved(study(SCR) | {"optoin": [SNCR], "versions": {"noxcost": "0.2.0"}}))
    assert result.exit_code == 2 and "Did you mean option?" in flat(result.stderr)


def test_an_added_cost_that_replaces_another_names_both():
    tuning = {"name": "Tuning", "methodology": "own_figures", "removal_pct": 25, "life_years": 10}
    tables = study(tuning | {"added_annual_usd_per_yr": 900_000}, units=[ONE])
    analysis = analyze(tables, overrides={"added_annual_usd_per_yr": 328_500})
    assert analysis.units[0].options[0].cost_usd_per_ton == pytest.approx(500)  # on a quarter of 2,628 tons
    assert any("$328,500" in each and "$900,000" in each for each in analysis.warnings)
    tables["scenario"]["added_annual_usd_per_yr"] = 70_000
    assert any("$900,000" in each and "$70,000" in each for each in analyze(tables).warnings)


@pytest.mark.parametrize(
    ("control", "offered", "is_doubted"),
    [
        ("Non-selective catalytic reduction", {"SNCR", "SCR"}, True),
        ("Nonselective catalytic reduction", {"SNCR", "SCR"}, True),
        ("NSCR", {"SNCR", "SCR"}, True),
        ("SCR (planned)", {"SNCR", "SCR"}, True),
        ("Selective non-catalytic reduction", {"SCR"}, False),
        ("LNB + SCR", set(), False),
    ],
)
def test_a_study_and_a_fleet_read_existing_controls_alike(control, offered, is_doubted):
    analysis = analyze(study(units=[ONE | {"existing_controls": [control]}]))
    assert {"SNCR", "SCR"} & set(by_name(analysis.units[0])) == offered
    assert any(control in each for each in analysis.warnings) == is_doubted
    [row] = scr_rows(*campd([{"NOx Controls": control}], [{"NOx Controls": control}]))
    assert (row["status"] != "skipped", control in row["reason"]) == ("SCR" in offered, is_doubted)


def test_an_option_with_its_own_index_value_is_warned_of():
    def warnings(*options, **scenario):
        return [each for each in analyze(study(*options, **scenario)).warnings if "index values" in each]

    [said] = warnings(SNCR, SCR | {"cost_index_value": 900})
    assert "797.9 for SNCR; 900 for SCR" in said  # CEPCI for 2023
    assert warnings(SNCR, SCR, cost_index_value=900) == []


def test_a_quote_for_a_small_boiler_is_ranked_and_an_option_that_drops_out_is_named():
    small = {"name": "B1", "service": "industrial", "fuel": "gas", "heat_input_mmbtu_per_hr": 150}
    small |= {"nox_lb_per_mmbtu": 0.2, "capacity_factor_pct": 60}
    quoted = SCR | {"name": "Quoted SCR", "quoted_capital_usd": 1.2e6, "quote_year": 2023}
    said = summary(study(SNCR, SCR, quoted, units=[small]))
    assert "the cheapest tons come from Quoted SCR" in said
    assert re.search(r"(?m)^SCR is not costed.*205 for gas", said)


def test_the_appendix_gives_own_figures_no_dollar_year_of_ours():
    own = {"name": "Tuning", "methodology": "own_figures", "removal_pct": 25, "life_years": 10}
    tables = study(own | {"quoted_capital_usd": 1e6, "quote_year": 2023}, units=[ONE])
    page = flat(cli("analyze", saved(tables), "--format", "html").stdout)
    assert "2023 dollars" in page and re.findall(r".{0,80}2016 dollars.{0,40}", page) == []


def test_a_study_needs_no_plugin_that_it_does_not_name():
    without = cli_json("--disable-plugin", "own_figures", "analyze", saved(study(SNCR, SCR)))
    assert [unit["baseline_tons_per_yr"] for unit in without["units"]] == pytest.approx([2628, 876])
    assert cli("--disable-plugin", "own_figures", "analyze", RIDGE).exit_code == 0
