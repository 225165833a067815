"""The script that builds the tables, on made-up rows in the agencies' layouts."""

import csv

import pytest
import xlsxwriter

COST = "Total Cost (Thousand Dollars)"
COAL_RATE = "Firing Rate Using Coal (0.1 Tons per Hour)"
BOILER = {
    **{"State": "KS", "HRSG": "N", "Inservice Year": "1975", "Retirement Year": "", "Firing Type 1": "TF"},
    **{"Primary Fuel 1": "SUB", "Primary Fuel 2": "", "Primary Fuel 3": "", "Primary Fuel 4": "", COAL_RATE: ""},
}
DEVICE = {"Equipment Type": "SR", "Mercury Control ID": "", "Status": "OP", "Inservice Year": "2012", COST: "80000"}
GAS = {"Primary Fuel 1": "NG"}


class Form:
    """Five ordinary plants at $200/kW, to which a test adds plant 9."""

    def __init__(self, script):
        self.script, self.sheets = script, script.eia_devices.Sheets([], [], [], [], [], [], [])
        for plant in "12345":
            self.unit(plant=plant)

    def unit(self, name="1", plant="9", mw="400", boiler=(), device=(), generator=(), feeds=None):
        key = {"Plant Code": plant, "Boiler ID": name}
        self.sheets.boilers.append(key | BOILER | dict(boiler))
        self.sheets.boiler_nox.append(key | {"NOx Control ID": name})
        for each in feeds or [f"G{name}"]:
            self.sheets.boiler_generator.append(key | {"Generator ID": each})
            row = {"EIA_PLANT_ID": plant, "EIA_GENERATOR_ID": each, "EIA_NAMEPLATE_CAPACITY": mw}
            self.sheets.crosswalk.append(row | {"EIA_FUEL_TYPE": "", "EIA_UNIT_TYPE": "ST"} | dict(generator))
        if device is not None:
            self.device(name, plant, device)

    def device(self, name="1", plant="9", changes=()):
        row = {"Plant Code": plant, "Plant Name": f"Plant {plant}", "NOx Control ID": name}
        self.sheets.equipment.append(row | DEVICE | dict(changes))

    def needs(self, columns, name="1"):
        self.sheets.needs.append({"UniqueID_Final": f"9_B_{name}"} | columns)

    def cleaned(self):
        """Plant 9's projects, and the rules that dropped something."""
        projects, counts = self.script.retrofit_rules.clean(self.script.eia_devices.devices(self.sheets))
        assert sum(counts.values()) == len(projects)
        return [each for each in projects if each.plant_id == 9], {k: -n for k, n in counts.items() if n < 0}


@pytest.fixture
def form(script):
    return Form(script)


def test_a_sound_row_becomes_a_project_in_dollars(form):
    form.unit()
    form.needs({"Heat Rate (Btu/kWh)": "10400", "Capacity (MW)": "370"})
    expected = (9, "Plant 9", "1", "KS", "scr", "subbituminous", "tangential", 2012, 400, 10400, 80_000_000)
    assert form.cleaned() == ([expected], {})


@pytest.mark.parametrize(
    ("trap", "rule"),
    [
        ({"device": {"NOx Control ID": ""}}, "Linked to no boiler"),
        ({"boiler": GAS | {"HRSG": "Y"}}, "Turbines"),
        ({"boiler": GAS, "generator": {"EIA_UNIT_TYPE": "CA"}}, "Turbines"),
        ({"boiler": {"Primary Fuel 1": "WDS", "Primary Fuel 2": "BIT"}}, "Other fuels"),
        ({"boiler": {"Primary Fuel 1": ""}}, "Other fuels"),
        ({"device": {"Status": "CN"}}, "Never in service"),
        ({"device": {"Status": "PL"}}, "Never in service"),
        ({"device": {COST: ""}}, "Cost blank"),
        ({"device": {COST: "0"}}, "Cost blank"),
        ({"device": {"Inservice Year": "1994"}}, "Before 1995"),
        ({"boiler": {"Inservice Year": "2010"}}, "Not three years"),
        ({"boiler": {"Inservice Year": ""}}, "Not three years"),
        ({"mw": "25", "device": {COST: "5000"}}, "25 MW or less"),
        ({"mw": ""}, "25 MW or less"),
        ({"device": {COST: "80000000"}}, "Over 10 times"),
        ({"device": {COST: "7999"}}, "Over 10 times"),
    ],
)
def test_each_trap_is_dropped_and_counted_under_its_rule(form, trap, rule):
    form.unit(**trap)
    projects, dropped = form.cleaned()
    assert projects == []
    assert [(label[: len(rule)], count) for label, count in dropped.items()] == [(rule, 1)]


@pytest.mark.parametrize(
    "row",
    [
        {"boiler": {"HRSG": "Y"}},
        {"boiler": {"Inservice Year": "2009"}},
        {"device": {"Status": "RE"}},
        {"device": {"Inservice Year": "1995"}},
        {"device": {COST: "8000"}},
        {"device": {"NOx Control ID": "", "Mercury Control ID": "1"}},
    ],
)
def test_what_only_looks_like_a_trap_stays(form, row):
    form.unit(**row)
    assert len(form.cleaned()[0]) == 1


@pytest.mark.parametrize(
    ("boiler", "generator_fuel", "fuel"),
    [
        (GAS, "NG", "natural_gas"),
        (GAS, "BIT", "bituminous"),
        (GAS | {COAL_RATE: "53"}, "NG", "coal"),
        ({"Primary Fuel 1": "RC"}, "RC", "coal"),
        ({"Primary Fuel 1": "RC", "Primary Fuel 2": "LIG"}, "RC", "lignite"),
        ({"Primary Fuel 1": ""}, "SUB", "subbituminous"),
    ],
)
def test_the_fuel_is_the_one_that_the_control_was_built_for(form, boiler, generator_fuel, fuel):
    form.unit(boiler=boiler, generator={"EIA_FUEL_TYPE": generator_fuel})
    assert form.cleaned()[0][0].fuel == fuel


@pytest.mark.parametrize(
    ("needs", "kept"),
    [
        ({"On Line Year": "2012"}, 0),
        ({"On Line Year": "2018"}, 1),
        ({"NOx Post-Comb Control": "SNCR", "SNCR_Online_Year": "2012"}, 0),
        ({"NOx Post-Comb Control": "SNCR", "SNCR_Online_Year": "2004"}, 1),
    ],
)
def test_needs_shows_up_a_new_boiler_or_a_wrong_technology(form, needs, kept):
    form.unit()
    form.needs(needs)
    assert len(form.cleaned()[0]) == kept


def test_two_reactors_on_one_boiler_are_one_project(form):
    form.unit()
    form.device()
    assert [each.cost_usd for each in form.cleaned()[0]] == [160_000_000]


def test_twin_boilers_share_their_generator(form):
    form.unit("A", feeds=["G"])
    form.unit("B", feeds=["G"], device=None)
    form.unit("old", feeds=["G"], device=None, boiler={"Retirement Year": "1990"})
    assert [(each.unit, each.capacity_mw) for each in form.cleaned()[0]] == [("A", 200)]
    form.sheets.boiler_nox.append({"Plant Code": "9", "Boiler ID": "B", "NOx Control ID": "A"})
    assert [(each.unit, each.capacity_mw) for each in form.cleaned()[0]] == [("A and B", 400)]


def test_a_boiler_on_a_steam_header_takes_its_size_from_needs(form):
    form.unit("1", feeds=["G", "H"])
    form.unit("2", feeds=["G", "H"])
    form.needs({"Capacity (MW)": "150"})
    assert [(each.unit, each.capacity_mw) for each in form.cleaned()[0]] == [("1", 150)]


@pytest.mark.parametrize(("year", "kept"), [("2012", 0), ("2013", 1)])
def test_a_cost_that_a_scrubber_also_has_in_that_year_is_dropped(form, year, kept):
    form.unit()
    form.device("", changes={"Equipment Type": "SP", "Inservice Year": year})
    assert len(form.cleaned()[0]) == kept


@pytest.mark.parametrize(("mw", "year", "kept"), [("600", "2016", 2), ("601", "2012", 0), ("400", "2017", 0)])
def test_a_repeated_cost_stays_only_on_like_units(form, mw, year, kept):
    form.unit("1")
    form.unit("2", mw=mw, device={"Inservice Year": year})
    assert len(form.cleaned()[0]) == kept


def test_eia_workbooks_are_read_with_their_titles_notes_and_numeric_ids(form, script, tmp_path):
    def save(name, sheets, title="2031 Form EIA-860 Data"):
        with xlsxwriter.Workbook(tmp_path / name, {"strings_to_numbers": True}) as book:
            for sheet_name, rows in sheets.items():
                sheet = book.add_worksheet(sheet_name)
                lines = [list(rows[0]), *([cell or " " for cell in row.values()] for row in rows)]
                for index, line in enumerate([[title], *lines, ["NOTE: made up"]] if title else lines):
                    sheet.write_row(index, 0, line)

    rows, nameplate = form.sheets, [{"Plant Code": "1", "Generator ID": "G1", "Nameplate Capacity (MW)": "410.5"}]
    links = {"Boiler Generator": rows.boiler_generator, "Boiler NOx": rows.boiler_nox}
    save("6_1_EnviroAssoc_Y2031.xlsx", links | {"Emissions Control Equipment": rows.equipment})
    save("6_2_EnviroEquip_Y2031.xlsx", {"Boiler Info & Design Parameters": rows.boilers})
    save("3_5_Multifuel_Y2031.xlsx", {"Operable": nameplate, "Retired and Canceled": nameplate})
    with pytest.raises(SystemExit, match="has no file named like"):
        script.build_evidence.retrofits(tmp_path)
    save("needs.xlsx", {"NEEDS v6_Active": [{"UniqueID_Final": "1_B_1", "Heat Rate (Btu/kWh)": "9900"}]}, title="")
    with (tmp_path / "epa_eia_crosswalk.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([list(rows.crosswalk[0]), *(row.values() for row in rows.crosswalk)])
    year, credit, projects, _ = script.build_evidence.retrofits(tmp_path)
    assert (year, len(projects), "EIA-860 for 2031" in credit) == (2031, 5, True)
    assert projects[0][-3:] == (410.5, 9900, 80_000_000)


SCR, SNCR = "Selective Catalytic Reduction", "Selective Non-catalytic Reduction"
EMISSIONS = {
    **{"State": "KS", "Facility Name": "Ridge", "Facility ID": "9", "Unit ID": "01", "Unit Type": "Tangentially-fired"},
    **{"Sum of the Operating Time": "1000", "NOx Mass (short tons)": "30", "Heat Input (mmBtu)": "1000000"},
    **{"NOx Rate (lbs/mmBtu)": "0.09", "Primary Fuel Type": "Coal", "NOx Controls": f"Overfire Air|{SCR}"},
}


def rates_of(script, changes):
    return script.rate_rules.clean(script.rate_rules.with_api_names([EMISSIONS | changes]))[0]


def test_a_rate_is_mass_over_heat_input_and_not_the_average_of_hours(script):
    assert rates_of(script, {}) == [(9, "Ridge", "01", "KS", "scr", "coal", "other", 0.06)]
    assert rates_of(script, {"NOx Controls": f"{SNCR}|{SCR}"})[0].technology == "scr"
    [bed] = rates_of(script, {"NOx Controls": SNCR, "Unit Type": "Circulating fluidized bed boiler"})
    assert (bed.technology, bed.boiler_type) == ("sncr", "fluidized_bed")


@pytest.mark.parametrize(
    "trap",
    [
        {"Unit Type": "Combined cycle"},
        {"NOx Controls": "NA"},
        {"NOx Controls": f"{SCR} (Began Jul 11, 2024)"},
        {"NOx Controls": f"{SNCR} (Retired Apr 22, 2024)"},
        {"Primary Fuel Type": "Wood"},
        {"Primary Fuel Type": "Coal, Natural Gas"},
        {"Sum of the Operating Time": "999.75"},
        {"NOx Mass (short tons)": "NA"},
        {"Heat Input (mmBtu)": ""},
    ],
)
def test_a_rate_that_says_nothing_of_the_control_is_dropped(script, trap):
    assert rates_of(script, trap) == []
