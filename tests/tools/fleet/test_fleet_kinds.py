"""Units on any fuel and of any kind, from EPA's files and from a user's own table."""

import json
import tomllib
from pathlib import Path

import pytest

import noxcost_tools
from noxcost import Registry
from noxcost_tools._library.units import plants
from support import cli, flat

from .samples import GENERATORS, NEEDS, OWN, boilers, campd, fleet, refusal, save, scr_rows, table

WOOD = {"Primary Fuel Type": "Wood", "Unit Type": "Stoker", "NOx Controls": ""}
STEAM = {"Gross Load (MWh)": "", "Steam Load (1000 lb)": 9e6}
TURBINE = {"Primary Fuel Type": "Pipeline Natural Gas", "Unit Type": "Combustion turbine", "NOx Controls": ""}
TWO = {"Unit ID": "2"}
# Half of the tons for $300,000 a year.
OWN_FIGURES = ("-m", "own_figures", "--set", "added_annual_usd_per_yr=300000", "--set", "removal_pct=50")
QUOTE = (*OWN_FIGURES, "--set", "quoted_capital_usd=801000", "--set", "life_years=10")
PLUGIN = '''
import noxcost

method = noxcost.Methodology(
    id="flare_scr", technology="scr", dollar_year=2016, title="Flare SCR", scope="Flares.",
    document=noxcost.Document(title="Made up"), source_types=("flare",), fuels=("sour_gas", "tires"),
)
method.input("tips", label="Tips", unit="-", low=1, high=20, table="unit")

@method.equation(unit="$", source="made up", category="whole_plant")
def tips_usd(tips):
    """Tips."""
    return 1e6 * tips

@noxcost.hookimpl
def noxcost_register_methodologies(register):
    register(method)

@noxcost.hookimpl
def noxcost_register_source_types(register):
    register(noxcost.SourceType(name="flare", spellings=("Gas-fired ground flare",)))

@noxcost.hookimpl
def noxcost_register_fuels(register):
    register(noxcost.Fuel(name="sour_gas", spellings=("Sour and Acid Gas",)))
    register(noxcost.Fuel(name="tires", spellings=("Tire Derived Fuel",)))
'''


def study_of(*args):
    result = cli("fleet", *args, "--plant", "90", "-o", "study.toml")
    assert result.exit_code == 0, result.stderr
    return tomllib.loads(Path("study.toml").read_text(encoding="utf-8"))


def test_a_wood_boiler_is_skipped_with_the_way_to_cost_it():
    [row], summary = fleet(*campd([WOOD], [WOOD]), "-m", "ccm_scr")
    assert (row["status"], row["fuel"]) == ("skipped", "wood")
    assert "does not cover wood. To cost it as another fuel, give cost_as_fuel." in row["reason"]
    assert "skipped for their fuel: wood (1)" in summary
    assert "source_type" not in row


def test_a_borrowed_fuel_gives_that_fuels_figures_and_is_said_everywhere():
    lignite = WOOD | {"Primary Fuel Type": "Lignite"}
    files = campd([WOOD, lignite | TWO], [WOOD, lignite | TWO | {GENERATORS: "2 (400.5)"}])
    asked = (*files, "-m", "ccm_scr", "--set", "cost_as_fuel=lignite")
    (wood, coal), summary = fleet(*asked, "--threshold", "1e6")
    assert wood["cost_usd_per_ton"] == pytest.approx(coal["cost_usd_per_ton"])
    assert (wood["fuel"], wood["cost_as_fuel"], coal["cost_as_fuel"]) == ("wood", "lignite", "")
    assert "as if it burned lignite" in wood["reason"]
    sentence = "from 1 unit on another fuel, costed as if burning lignite"
    for text in ("wood as lignite (1)", "wood costed as lignite", sentence):
        assert text in summary
    assert sentence in flat(cli("fleet", *asked, "--remove-tons", "4000").stdout)
    assert cli("fleet", *asked, "-o", "curve.svg").exit_code == 0
    assert "as if burning lignite" in Path("curve.svg").read_text(encoding="utf-8")


def test_a_wood_boiler_that_reports_steam_has_no_megawatts():
    [row], _ = fleet(*campd([WOOD | STEAM], [WOOD]), *QUOTE, "--remove-tons", "1")
    assert (row["nox_removed_tons_per_yr"], row["heat_input_mmbtu_per_hr"]) == (pytest.approx(1500), 5000)
    assert row["capacity_mw"] is row["heat_rate_btu_per_kwh"] is row["capital_usd_per_kw"] is None


def test_secondary_fuels_are_other_fuels_and_warn_once():
    mixed = {"Secondary Fuel Type": "Coal, Pipeline Natural Gas, Wood"}
    files = campd([mixed], [mixed])
    assert scr_rows(*files)[0]["reason"].count("also burns") == 1
    [unit] = study_of(*files)["unit"]
    assert unit["other_fuels"] == ["natural_gas", "wood"]
    assert "doubts" not in unit


def test_needs_gives_its_biomass_boilers_but_no_generator_or_solar_boiler():
    biomass = NEEDS | {"PlantType": "Biomass", "Modeled Fuels": "Biomass"}
    others = [{"UniqueID_Final": "90_G_2"}, {"UniqueID_Final": "90_B_3", "PlantType": "Solar Thermal"}]
    no_rate = {"UniqueID_Final": "90_B_4", "Mode 1 NOx Rate (lbs/mmBtu)": 0}
    (first, last), _ = fleet(table(biomass, *(biomass | each for each in (*others, no_rate))), *OWN_FIGURES)
    assert (first["fuel"], first["status"], last["status"]) == ("wood", "warning", "skipped")
    assert "NEEDS gives no utilization" in first["reason"]


def test_needs_tells_that_campds_coal_is_waste_coal():
    [row] = boilers(*campd(), table(NEEDS | {"Modeled Fuels": "Waste Coal"}))
    assert (row["fuel"], row["_skip"]) == ("waste_coal", None)
    [row] = scr_rows(*campd([{"NOx Mass (short tons)": "", "Heat Input (mmBtu)": ""}]), "units.csv")
    assert row["status"] == "skipped"


@pytest.mark.parametrize(
    ("asked", "kinds"),
    [(["Gas Turbine"], ["turbine"]), (["boiler", "turbine"], ["boiler", "turbine"]), (["boiler"], ["boiler"])],
)
def test_source_types_choose_among_epas_units(asked, kinds):
    files = campd([{}, TURBINE | TWO], [{}, TURBINE | TWO | {GENERATORS: "2 (400.5)"}])
    rows = noxcost_tools.cost_fleet(files, methodologies="ccm_scr", source_types=asked).rows
    assert rows["source_type"].to_list() == kinds
    assert [status == "skipped" for status in rows["status"]] == [kind == "turbine" for kind in kinds]
    found = plants.units_of(plants.read_plants([*map(Path, files)], Registry(), asked), "90", Registry())
    assert [unit.keys["source_type"] for unit in found.units] == kinds


def test_a_wrong_or_missing_source_type_is_told():
    files = campd([TURBINE], [TURBINE])
    assert "Did you mean turbine?" in refusal(*files, "--source-type", "turbin")
    assert "--source-type turbine" in refusal(*files)


def test_a_simple_cycle_has_its_generator_and_measured_heat_rate():
    [row], summary = fleet(*campd([TURBINE], [TURBINE]), "--source-type", "turbine", *QUOTE)
    assert (row["capacity_mw"], row["heat_rate_btu_per_kwh"], row["boiler_type"]) == (400.5, 10_000, "")
    assert row["capital_usd_per_kw"] == pytest.approx(2)
    assert "Fleet of 1 unit" in summary


def test_a_combined_cycle_that_shares_a_steam_turbine_has_no_megawatts_and_counts_once():
    cycle = TURBINE | {"Unit Type": "Combined cycle"}
    listed = [cycle | {GENERATORS: "CT1 (300), ST (300)"}, cycle | TWO | {GENERATORS: "CT2 (300), ST (300)"}]
    steam = NEEDS | {"UniqueID_Final": "90_G_ST", "PlantType": "Combined Cycle", "Modeled Fuels": "Natural Gas"}
    rows, _ = fleet(*campd([cycle, cycle | TWO], listed), table(steam), "--source-type", "turbine", *QUOTE)
    sizes = [(row["capacity_mw"], row["heat_rate_btu_per_kwh"], row["heat_input_mmbtu_per_hr"]) for row in rows]
    assert sizes == [(None, None, 5000)] * 2
    [alone], _ = fleet("units.csv", "--source-type", "turbine", *QUOTE)
    assert "steam turbines included" in alone["reason"]


def test_ammonia_injection_on_a_turbine_is_no_sncr():
    fitted = TURBINE | {"NOx Controls": "Water Injection|Ammonia Injection"}
    [unit] = study_of(*campd([fitted], [fitted]), "--source-type", "turbine")["unit"]
    assert unit["existing_controls"] == ["Combustion controls (Water Injection)"]
    assert [doubt["code"] for doubt in unit["doubts"]] == ["control"]


def test_needs_engines_are_not_turbines_and_get_no_boilers_utilization():
    turbine = NEEDS | {"UniqueID_Final": "90_G_1", "PlantType": "Combustion Turbine", "Modeled Fuels": "Natural Gas"}
    file = table(turbine, turbine | {"UniqueID_Final": "90_G_2", "Combustion Turbine/IC Engine": "IC Engine"})
    [unit] = study_of(file, "--source-type", "engine")["unit"]
    assert (unit["name"], unit["source_type"]) == ("2", "engine")
    assert unit.keys().isdisjoint({"boiler_type", "capacity_factor_pct"})
    assert [doubt["code"] for doubt in unit["doubts"]] == ["unknown_use"]


def test_a_plugins_fuel_kind_and_key_work_on_epas_labels_and_in_a_table():
    def rows(*args):
        result = cli("--plugin", save(PLUGIN, "flares.py"), "fleet", *args, "--threshold", "1e9", "--format", "json")
        assert result.exit_code == 0, result.stderr
        assert "flare_scr, for " in flat(
            result.stderr
        )  # it is on the curve, though the Cost Manual's SCR is chosen too
        found = [row for row in json.loads(result.stdout)["rows"] if row["methodology"] == "flare_scr"]
        return [(row["source_type"], row["fuel"], row["capital_usd"]) for row in found]

    flare = {"Unit Type": "Gas-fired ground flare", "Primary Fuel Type": "Sour and Acid Gas", "NOx Controls": ""}
    assert rows(*campd([flare], [flare]), "--source-type", "flare", "--set", "tips=2") == [("flare", "sour_gas", 2e6)]
    own = OWN | {"source_type": "gas fired ground flare", "fuel": "Tire Derived Fuel", "tips": 3}
    assert rows(table(own)) == [("flare", "tires", 3e6)]


def test_a_table_gives_rates_as_permits_write_them():
    gas = {"fuel": "gas", "heat_input_mmbtu_per_hr": 400, "heat_rate_btu_per_kwh": 10_000}
    rates = [{"nox_ppm": 100}, {"nox_lb_per_hr": 80}, {"nox_lb_per_mwh": 3}]
    rows = scr_rows(table(*(gas | rate for rate in rates)))
    by_appendix_f = 100 * 1.194e-7 * 8710 * 20.9 / 17.9
    assert [row["nox_lb_per_mmbtu"] for row in rows] == pytest.approx([by_appendix_f, 0.2, 0.3])


@pytest.mark.parametrize("name", ["costs.xlsx", "costs.parquet", "costs.json", "curve.html"])
def test_a_table_of_units_known_by_their_tons(name):
    kiln = {"unit_id": "K", "state": "KY", "County": "Clay", "Year": 2024, "baseline_tons_per_yr": 200}
    file = table(kiln | {"source_type": "Lime kiln"})
    [row], _ = fleet(file, *OWN_FIGURES, "--budget", "1e6")
    assert (row["source_type"], row["cost_usd_per_ton"], row["nox_lb_per_mmbtu"]) == ("kiln", 3000, None)
    assert cli("fleet", file, *OWN_FIGURES, "-o", name).exit_code == 0


@pytest.mark.parametrize(
    "column",
    [
        {"source_type": "EGU"},
        {"nox_ppm": "see permit"},
        {"nox_lb_per_hr": 9},
        {"other_fuels": "yes"},
        {"dry_f_factor": 1},
    ],
)
def test_a_column_that_a_table_had_for_its_own_ends_is_ignored_with_a_warning(column):
    rows, summary = fleet(table(OWN | column), "-m", "ccm_scr")
    assert f'the column "{next(iter(column))}" is not used' in summary
    assert rows == scr_rows(table(OWN))


def test_a_table_keeps_every_kind_unless_one_is_asked_for():
    file = table(OWN | {"other_fuels": "bark; gas"}, OWN | {"unit_id": "T", "source_type": "CT", "fuel": "gas"})
    boiler, turbine = scr_rows(file)
    assert "also burns bark" in boiler["reason"]
    assert (turbine["source_type"], turbine["status"]) == ("turbine", "skipped")
    assert [row["unit_id"] for row in scr_rows(file, "--source-type", "boiler")] == ["001"]
    assert tomllib.loads(cli("fleet", file, "--case", "001").stdout)["unit"]["other_fuels"] == ["bark", "natural_gas"]


def test_a_quoted_line_belongs_to_one_unit_and_one_technology():
    key = "quoted_catalyst_usd_per_yr"
    assert f"One {key} is given to every boiler" in fleet(table(OWN), "--set", f"scr.{key}=5000")[1]
    assert key in refusal(table(OWN | {key: 5000}))


def test_a_mills_study_has_its_place_every_baseline_and_no_orders():
    no_heat, unrated = TWO | {"Heat Input (mmBtu)": ""}, {"Unit ID": "3"}
    listed = [WOOD | {"County": "Clay County"}, TWO, unrated | {GENERATORS: "", "Max Hourly HI Rate (mmBtu/hr)": ""}]
    study = study_of(*campd([WOOD, no_heat, unrated], [each | {GENERATORS: ""} for each in listed]))
    [left_out] = study["plant"].pop("left_out")
    assert left_out["reason"].endswith("no generator that suits it.")
    assert study["plant"] == {"name": "Ridge", "state": "KY", "county": "Clay County", "oris_id": "90"}
    assert "emit 6,000 tons" in flat(cli("analyze", "study.toml").stdout)
    text = Path("study.toml").read_text(encoding="utf-8")
    for line in ("cost_as_fuel =", "[filing]", "kind ="):
        text = text.replace(f"# {line}", line)
    assert tomllib.loads(text)["scenario"] == {"cost_as_fuel": "lignite"}
    assert "as if it burned lignite" in flat(cli("analyze", save(text, "study.toml")).stdout)
