"""A study's workbook: recalculated, it gives what `analyze` gives, and it reads back."""

import copy
import re
import shutil
import tomllib
from pathlib import Path

import formualizer
import openpyxl
import pytest

import noxcost
from noxcost_tools import analyze, write_workbook
from noxcost_tools._formats.workbook import read
from support import UNIT, cli, cli_json, flat
from tools.workbook import awkward
from tools.workbook.spreadsheets import (
    REFUSED,
    SOFFICE,
    Recalculated,
    close_to,
    saved_by_libreoffice,
    without_stored_values,
    written,
)

STUDY = Path(__file__).with_name("study.toml")
TABLES = tomllib.loads(STUDY.read_text(encoding="utf-8"))
COLUMNS = (
    *("nox_out_lb_per_mmbtu", "nox_removed_tons_per_yr", "capital_usd", "annual_cost_usd_per_yr", "cost_usd_per_ton"),
    *("incremental_usd_per_ton", "next_step_usd_per_ton", "full_life_usd_per_ton"),
)
EDITS = {
    "units": {"unit.1.capacity_mw": 610, "unit.2.baseline_tons_per_yr": 2200, "unit.2.nox_lb_per_mmbtu": 0.39},
    "a retirement": {"unit.1.retirement_year": 2039, "unit.2.retirement_year": None, "unit.1.fuel": "lignite"},
    "an option comes to apply": {"unit.3.nox_lb_per_mmbtu": 0.2},
    "layers": {
        "scenario.dollar_year": 2025,
        "scenario.escalate_prices": "yes",
        "scenario.life_years": 25,
        "scenario.added_capital_usd": 500_000,
        "option.1.interest_rate_pct": 4,
        "option.3.quoted_capital_usd": 180_000_000,
        "option.5.steps.1.removal_pct": 40,
        "option.5.steps.2.retrofit_factor": 1.5,
    },
    "a season": {"option.1.operating_days": 153, "option.5.steps.2.operating_days": 200},
    "added lines": {
        "option.5.added.1.shared": "no",
        "option.5.added.2.shared": "yes",
        "option.4.added.1.shared": "yes",
        "option.1.added.1.label": "Road",
        "option.1.added.1.capital_usd": 900_000,
    },
}


def entry(book, place):
    """The cell of an entry, by the keys in its sheet's last row and last column."""
    for sheet in (book[name] for name in ("Units", "Options", "Added lines", "Notes")):
        *rows, keys = sheet.iter_rows()
        for row in (row for row in rows if row[-1].value):
            for cell, key in zip(row, keys, strict=True):
                if key.value and f"{place}." in (
                    f"{key.value}{row[-1].value}.",
                    f"{row[-1].value}{key.value}".rstrip(".") + ".",
                ):
                    return cell
    raise KeyError(place)


def edited(path, edits, to):
    book = openpyxl.load_workbook(path)
    for place, value in edits.items():
        entry(book, place).value = value
    book.save(to)
    return to


def changed(edits):
    """The study's own tables with the same edits, made without the workbook."""
    tables = copy.deepcopy(TABLES)
    for place, value in edits.items():
        *path, key = place.split(".")
        table = tables
        for part in path:
            if part.isdigit():
                table += [{}] * (int(part) - len(table))
                table = table[int(part) - 1]
            else:
                table = table.setdefault(part, [])
        table[key] = value
    return tables


def recalculated(path, edits=None):
    """Summary's rows, as formualizer works them out."""
    book, engine = openpyxl.load_workbook(path), formualizer.Workbook.from_bytes(without_stored_values(path))
    for place, value in (edits or {}).items():
        cell = entry(book, place)
        engine.set_value(cell.parent.title, cell.row, cell.column, value)
    engine.evaluate_all()
    return [[engine.get_value("Summary", cell.row, cell.column) for cell in row] for row in book["Summary"].iter_rows()]


def saved_rows(path):
    return list(openpyxl.load_workbook(path, data_only=True)["Summary"].values)


def tables_of(rows):
    """Each option's row by the table's title and the option's name, and each heading by its title."""
    found, title = {}, None
    for first, *rest in rows:
        if ": baseline of " in str(first):
            title = first.partition(":")[0]
            found[title] = first
        elif title and first:
            found[title, re.sub(r" \((costed as|with a stand-in) .*\)$", "", first)] = rest
    return found


def assert_shows(rows, analysis, written_as=None):
    """An increment is compared only where its neighbour is still the one that it was written with."""
    found = tables_of(rows)
    columns = (COLUMNS[0], "nox_out_ppm", *COLUMNS[1:]) if "Outlet, ppm" in rows[2] else COLUMNS
    owners = [[each.plant] * (len(each.units) > 1) + list(each.units) for each in (analysis, written_as or analysis)]
    for owner, before in zip(*owners, strict=True):
        rate = f" at {owner.nox_lb_per_mmbtu:.3f} lb/MMBtu" if owner.nox_lb_per_mmbtu else ""
        assert found[owner.title].partition(" (")[0].endswith(f"{owner.baseline_tons_per_yr:,.0f} ton/yr of NOx{rate}")
        for option in (each for each in owner.options if not each.is_infeasible):
            [was] = [each for each in before.options if each.name == option.name]
            moved = {
                "incremental_usd_per_ton": (was.on_envelope, was.incremental_from)
                != (option.on_envelope, option.incremental_from),
                "next_step_usd_per_ton": (was.reason, was.dominated_by, was.next_step_from)
                != (option.reason, option.dominated_by, option.next_step_from),
            }
            for name, shown in zip(columns, found[owner.title, option.name], strict=False):
                is_blank = name == "nox_out_ppm" and not getattr(before, "is_in_ppm", False)
                expected = None if is_blank else getattr(option, name)
                assert moved.get(name) or shown == close_to("-" if expected is None else expected), (
                    owner.title,
                    option.name,
                    name,
                )


@pytest.fixture(scope="module")
def analysis():
    return analyze(STUDY, threshold=5000)


@pytest.fixture(scope="module")
def original(analysis, tmp_path_factory):
    return written(analysis, tmp_path_factory.mktemp("study") / "study.xlsx")


@pytest.fixture
def path(original, tmp_path):
    return Path(shutil.copy(original, tmp_path))


def test_the_first_sheet_has_the_answer_both_stored_and_recalculated(original, analysis):
    assert openpyxl.load_workbook(original, read_only=True).sheetnames[0] == "Summary"
    for rows in (saved_rows(original), recalculated(original)):
        assert_shows(rows, analysis)
        assert rows[0][0] == "Ridge Station: NOx control options, in 2023 dollars"
        assert "are as written, and hold for these inputs" in rows[1][0]
        found = tables_of(rows)
        assert found["The plant", "SCR at 0.07"][-1].startswith("Lacks Auxiliary boiler.")
        assert found["Auxiliary boiler", "SCR at 0.07"][-1].endswith("which meets the target of 0.07.")
        assert found["Unit 1", "Gas reburn"][0] == "Infeasible: The furnace is too short."
        assert found["Unit 1", "Tuning"][-3:-1] == ["On the envelope", "average, envelope, next option"]
        assert found["Unit 1", "SNCR"][-3:-1] == ["Above the envelope", "average"]


@pytest.mark.parametrize("name", EDITS)
def test_costs_follow_the_inputs_and_the_banner_doubts_the_order(original, analysis, name):
    rows = recalculated(original, EDITS[name])
    assert_shows(rows, analyze(changed(EDITS[name])), analysis)
    assert re.search("as written and (may )?no longer hold", rows[1][0])


def own(name, removal_pct, usd_per_yr):
    keys = {"methodology": "own_figures", "life_years": 5, "added_annual_usd_per_yr": usd_per_yr}
    return {"name": name, "removal_pct": removal_pct, **keys}


@pytest.fixture(scope="module")
def ranked(tmp_path_factory):
    """In $100,000 for each 10 %: the envelope has slopes of 1 and 2. B is above it, and C dominates D."""
    options = [own("A", 10, 1e5), own("B", 20, 4e5), own("C", 30, 5e5), own("D", 25, 9e5)]
    return written(analyze({"unit": UNIT, "option": options}), tmp_path_factory.mktemp("ranked") / "a.xlsx")


@pytest.mark.parametrize(
    ("edits", "holds"),
    [
        ({"unit.1.capacity_mw": 450}, True),
        ({"option.2.added_annual_usd_per_yr": 3.1e5}, True),
        ({"option.2.added_annual_usd_per_yr": 2.9e5}, False),  # B joins the envelope
        ({"option.2.added_annual_usd_per_yr": 5.1e5}, False),  # C dominates B
        ({"option.1.added_annual_usd_per_yr": 1.6e5}, True),
        ({"option.1.added_annual_usd_per_yr": 1.7e5}, False),  # A leaves the envelope
        ({"option.4.removal_pct": 30}, True),
        ({"option.4.removal_pct": 31}, False),  # nothing dominates D
    ],
)
def test_the_banner_is_red_once_the_ranking_has_changed(ranked, edits, holds):
    assert recalculated(ranked, edits)[1][0].startswith("Inputs have changed." if holds else "RANK AGAIN.")


def test_both_alarms_color_the_banner(ranked):
    formats = openpyxl.load_workbook(ranked)["Summary"].conditional_formatting
    [rules] = [each.rules for each in formats if str(each.sqref) == "A2"]
    red = {rule.formula[0] for rule in rules if rule.dxf.fill.bgColor.rgb == "FFC00000"}
    assert red == {'ISNUMBER(FIND("NO VALID RESULT.",A2))', 'ISNUMBER(FIND("RANK AGAIN.",A2))'}


def test_a_method_s_sheet_does_not_credit_a_given_value_to_a_default_s_source(original):
    [sheet] = [each for each in openpyxl.load_workbook(original, data_only=True) if each.title.endswith("Manual SCR")]
    sources = {row[0]: row[-1] for row in reversed(list(sheet.values))}
    assert sources["Interest rate"].startswith("If not given: ")
    assert sources["Total capital"] == (
        "Cost Manual SCR, Cost Estimate; or noxcost: sum of the cost lines [assumed]; or the case: its quote [assumed]"
    )


def test_it_is_written_without_the_plugin_of_own_figures(tmp_path, monkeypatch):
    analysis = analyze({"unit": UNIT, "option": [{"name": "SNCR", "methodology": "ipm_sncr_2010"}]})
    model = noxcost.Registry.model
    monkeypatch.setattr(
        noxcost.Registry, "model", lambda self, name, **more: model(self, name.replace("own", "no"), **more)
    )
    assert_shows(saved_rows(written(analysis, tmp_path / "a.xlsx")), analysis)


@pytest.mark.skipif(SOFFICE is None, reason="LibreOffice is not installed")
def test_libreoffice_gives_the_same_and_its_file_reads_back(original, analysis, tmp_path):
    edits = {place: value for each in EDITS.values() for place, value in each.items()}
    (tmp_path / "saved").mkdir()
    [path] = saved_by_libreoffice([edited(original, edits, tmp_path / "a.xlsx")], tmp_path / "saved")
    expected = analyze(changed(edits), threshold=5000)
    assert_shows(saved_rows(path), expected, analysis)
    assert analyze(path).to_dict() == expected.to_dict()


def test_a_unit_that_loses_its_result_leaves_its_share_to_the_rest(original, analysis):
    edits = {"unit.2.nox_lb_per_mmbtu": 0.065, "unit.2.baseline_tons_per_yr": 400}
    rows = recalculated(original, edits)
    assert_shows(rows, analyze(changed(edits)), analysis)
    assert rows[1][0].startswith(f"{REFUSED}. For Unit 2, SCR at 0.07: The rate is already 0.065 lb/MMBtu")


@pytest.mark.parametrize(
    ("edits", "reason"),
    [
        ({"unit.2.heat_rate_btu_per_kwh": 9.7}, "Unit 2: Heat rate must be 5,000 to 30,000"),
        ({"option.2.added.1.capital_usd": 3}, '"Ammonia unloading" of SCR at 0.07: Capital must be'),
        ({"option.1.added.1.capital_usd": 5000}, "It needs both a label and an amount"),
        ({"scenario.start_year": None}, "For Unit 2"),
        ({"option.1.nox_out_lb_per_mmbtu": 0.1}, "disagree"),
    ],
)
def test_what_analyze_refuses_turns_the_banner_red(original, edits, reason):
    with pytest.raises(noxcost.InputError):
        analyze(changed(edits))
    banner = recalculated(original, edits)[1][0]
    assert banner.startswith(REFUSED)
    assert reason in banner


def test_every_formula_is_stored_with_its_value(original):
    book, saved = Recalculated(original), openpyxl.load_workbook(original, data_only=True)
    assert len(book.formulas) > 5000
    for cell in book.formulas:
        assert book.value(cell) == close_to(saved[cell.parent.title][cell.coordinate].value), (cell, cell.value)


def test_a_quote_has_no_entry_where_it_would_reach_two_units(original):
    book = openpyxl.load_workbook(original)
    colours = [entry(book, f"option.{number}.quoted_capital_usd").fill.fgColor.rgb for number in (2, 3)]
    assert colours == ["FFF2F2F2", "FFFFF9DB"]


def test_no_cell_shows_an_error_and_the_reader_s_sheets_show_no_key(original):
    book = openpyxl.load_workbook(original, data_only=True)
    assert [cell for sheet in book for row in sheet for cell in row if cell.data_type == "e"] == []
    for name in ("Summary", "Warnings", "Added lines", "Notes", "Totals"):
        printed = book[name][book[name].print_area.partition("!")[2].replace("$", "")]
        assert [cell.value for row in printed for cell in row if re.search("[a-z]_[a-z]", str(cell.value))] == []


def test_it_reads_back_whole(original, analysis):
    assert analyze(original).to_dict() == analysis.to_dict()


def test_the_working_sheets_show_labels(original):
    book = openpyxl.load_workbook(original, data_only=True)
    working = book.worksheets[book.sheetnames.index("Totals") : book.sheetnames.index("About")]
    assert len(working) > 5
    texts = {str(value) for sheet in working for row in sheet.values for value in row} - {"natural_gas"}  # as typed
    assert sorted(text for text in texts if re.search("[a-z]_[a-z]", text)) == []


def test_doubts_and_left_out_units_stand_beside_the_totals_and_read_back(tmp_path):
    reading = {"source": "EPA's files", "values": {"capacity_mw": UNIT["capacity_mw"], "nox_lb_per_mmbtu": 0.1 + 0.2}}
    doubts = [
        {
            "code": "size",
            "text": "The size is a maximum, by FILTER(x). " + 'é"_x0041_ ' * 300 + "End.",
            "keys": ["capacity_mw"],
        },
        {"code": "rate", "text": "The rate is for part of a year.", "keys": ["nox_lb_per_mmbtu"]},  # since replaced
    ]
    plant = {"left_out": [{"unit": "3", "reason": "It is retired."}]}
    units = [{"name": "1", **UNIT, "read_from": [reading], "doubts": doubts}, {"name": "2", **UNIT}]
    option = {"name": "SNCR", "methodology": "ccm_sncr"}
    analysis = analyze({"plant": plant, "unit": units, "option": [option]})
    path = written(analysis, tmp_path / "a.xlsx")
    said = [row[0] for row in saved_rows(path) if row[0]]
    assert said[5] == "Unit 3 is left out of the totals. It is retired."
    assert [text for text in said if "maximum" in text] == [f"Unit 1, as written: {doubts[0]['text']}"] * 2
    assert not any("part of a year" in text for text in said)
    (tmp_path / "saved").mkdir()
    for each in (path, *(saved_by_libreoffice([path], tmp_path / "saved") if SOFFICE else ())):
        assert analyze(each).study.to_dict() == analysis.study.to_dict()
        assert REFUSED not in saved_rows(each)[1][0]
    with pytest.raises(noxcost.InputError, match="has been changed"):
        analyze(edited(path, {"carried.1": None}, path))


def test_tables_that_a_study_may_gain_are_carried(analysis, tmp_path, monkeypatch):
    tables = analysis.study.to_dict() | {"filing": {"agency": "DEQ", "notes": {"1": [1.5, True]}}}
    tables["option"][1]["texts"] = {"time to comply": "=Two years"}
    tables["plant"]["owner"] = "A utility"
    monkeypatch.setattr(type(analysis.study), "to_dict", lambda _: tables)
    found = read(written(analysis, tmp_path / "a.xlsx"))
    assert (found["filing"], found["plant"]) == (tables["filing"], tables["plant"])
    assert found["option"][1]["texts"] == {"time to comply": "=Two years"}


def test_a_study_s_default_prices_stay_open(tmp_path):
    tables = {"unit": UNIT, "option": [{"name": "SNCR", "methodology": "ipm_sncr_2010"}]}
    path, changes = written(analyze(tables), tmp_path / "a.xlsx"), {"fuel": "lignite", "dollar_year": 2023}
    assert analyze(path, overrides=changes).to_dict() == analyze(tables, overrides=changes).to_dict()


def test_the_command_writes_it_and_reads_it(tmp_path):
    assert cli("analyze", STUDY, "--set", "life_years=22", "-o", tmp_path / "a.xlsx").exit_code == 0
    assert cli_json("analyze", tmp_path / "a.xlsx") == cli_json("analyze", STUDY, "--set", "life_years=22")
    assert "it is a study" in flat(cli("run", tmp_path / "a.xlsx", "-m", "ccm_scr").stderr)


def test_a_study_s_workbook_of_the_second_format_still_reads():
    stored = analyze(STUDY.with_name("format_2_study.xlsx"))
    assert stored.study.to_dict() == {
        "plant": {"name": "Format 2"},
        "unit": [{"name": "1", **UNIT, "existing_controls": ["Overfire air"]}, {"name": "2", **UNIT}],
        "scenario": {"dollar_year": 2023},
        "option": [
            {
                **{"name": "Tuning", "units": ["1"], "methodology": "own_figures", "removal_pct": 8, "life_years": 5},
                "added_annual_usd_per_yr": 150_000,
                "added": [{"label": "Probes", "capital_usd": 9000, "shared": True}],
                "notes": ["A month to comply."],
            },
            {"name": "Tuning", "units": ["2"], "infeasible": "It is tuned."},
        ],
    }
    assert stored.threshold_usd_per_ton == 5000


def test_names_and_notes_may_be_changed(path):
    edits = {"unit.2.name": "@B", "option.3.name": "Deep SCR", "option.1.notes.1": None, "option.1.notes.3": "New."}
    study = analyze(edited(path, edits, path)).study
    assert [(option.name, option.units) for option in study.options[2:4]] == [
        ("Deep SCR", ("1",)),
        ("Deep SCR", ("@B", "Auxiliary boiler")),
    ]
    assert study.options[0].notes == ("Two years to comply.", "New.")


def test_entries_are_found_after_rows_and_columns_are_inserted(path, analysis):
    book = openpyxl.load_workbook(path)
    cell = entry(book, "unit.1.capacity_factor_pct")
    cell.value, cell.number_format = 0.62, "0%"
    sheet = book["Units"]
    for merged in list(sheet.merged_cells.ranges):
        sheet.unmerge_cells(str(merged))
    sheet.insert_rows(7)
    sheet.insert_cols(4)
    sheet["C7"], sheet["D8"], sheet.title = 42, "my own", "Boilers"
    book.save(path)
    assert analyze(path).to_dict() == analysis.to_dict()


@pytest.mark.parametrize(
    ("edits", "message"),
    [
        ({"unit.1.elevation_ft": "#REF!"}, r"Units!C\d+, the entry for unit.1.elevation_ft, shows the error"),
        ({"option.1.unit_numbers": "1 9"}, "no longer fits its units and options"),
        ({"unit.1.capacity_mw": "big"}, 'unit "1": capacity_mw'),
    ],
)
def test_a_bad_edit_is_refused_by_its_place(path, edits, message):
    with pytest.raises(noxcost.InputError, match=message):
        analyze(edited(path, edits, path))


def test_a_lost_sheet_is_not_taken_for_an_empty_one(path):
    book = openpyxl.load_workbook(path)
    book.remove(book["Added lines"])
    book.save(path)
    with pytest.raises(noxcost.InputError, match="one has lost it or is gone"):
        analyze(path)


@pytest.mark.parametrize(
    "tables",
    [
        {"unit": UNIT},
        {"unit": UNIT | {"existing_controls": ["SCR", "Low NOx burners"]}},
        {"unit": UNIT, "option": [{"name": "SCR", "infeasible": "No room.", "methodology": "ccm_scr", "reactors": 2}]},
        {"unit": UNIT, "option": [{"name": "Trim", "methodology": "epri_sncr_trim", "sncr": {"life_years": 9}}]},
    ],
    ids=["default options", "none to offer", "all infeasible", "none applies"],
)
def test_a_study_of_one_unit_with_few_options_or_none(tmp_path, tables):
    analysis = analyze(tables)
    path = written(analysis, tmp_path / "a.xlsx")
    assert_shows(recalculated(path), analysis)
    assert saved_rows(path)[0][0] == "NOx control options, in 2016 dollars"
    assert analyze(path).study.to_dict() == analysis.study.to_dict()


def test_a_third_party_methodology_is_live_in_a_chain(tmp_path):
    def analyzed(unit):
        steps = [{"methodology": "ccm_sncr", "removal_pct": 20}, {"methodology": awkward.ID}]
        option = {"name": "Both", "steps": steps, "added": [{"label": "Road", "capital_usd": 1e6}]}
        return analyze({"unit": unit, "option": [option]}, registry=awkward.registry())

    write_workbook(analyzed(UNIT), tmp_path / "a.xlsx")
    rows = recalculated(tmp_path / "a.xlsx", {"unit.1.capacity_mw": 450})
    assert_shows(rows, analyzed(UNIT | {"capacity_mw": 450}))


def test_added_lines_that_a_method_recovers_in_its_own_way_are_refused(tmp_path):
    method = noxcost.Methodology(id="levelised", base="ipm_sncr_2017", document="A variant")

    @method.replace(source="A variant")
    def capital_recovery_usd_per_yr(capital_recovery_factor, capital_usd):
        return 1.1 * capital_recovery_factor * capital_usd

    option = {"name": "SNCR", "methodology": "levelised", "added": [{"label": "Road", "capital_usd": 1e6}]}
    with pytest.raises(noxcost.InputError, match="would not give the figures"):
        write_workbook(
            analyze({"unit": UNIT, "option": [option]}, registry=noxcost.Registry(method)), tmp_path / "a.xlsx"
        )
