"""Files as they are downloaded, or written by R, pandas and databases; and files from other sources."""

import gzip
import zipfile
from pathlib import Path

import pytest

from noxcost_tools._library.units.files import archive, delimited
from tools.fleet.samples import EMISSIONS, NEEDS, OWN, campd, fleet, grid, refusal, save, scr_rows, table, workbook


def zipped(*files, name="download.zip", **texts):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as packed:
        for file in files:
            packed.write(file, f"data/{file}")
        for stem, text in texts.items():
            packed.writestr(f"{stem}.txt", text)
    return name


@pytest.mark.parametrize("blank", ["NA", "NaN", "nan", "<NA>", "None", "NULL", "[NULL]", "NONE", "#N/A", "\\N", "."])
def test_a_programs_blank_is_a_blank_in_epas_numbers_and_text(blank):
    def rows(cell):
        both = {"SO2 Controls": cell, "NOx Controls": cell, "Associated Stacks": cell}
        units = [both | {"Steam Load (1000 lb)": cell, "Unit ID": unit} for unit in "12"]
        needs = NEEDS | {"NOx Post-Comb Control": cell, "Wet/DryScrubber": cell, "Firing": cell}
        return scr_rows(*campd(units, [both, both | {"Unit ID": "2"}])) + scr_rows(table(needs))

    assert rows(blank) == rows("")
    assert [row["status"] for row in rows(blank)] == ["ok"] * 3


def test_excels_na_is_a_blank_in_epas_columns_but_a_failed_lookup_in_the_users():
    def rows(changes):
        return scr_rows(workbook({"NEEDS": grid(NEEDS | changes)}))

    error = ["=NA()", "#N/A"]
    assert rows({"Wet/DryScrubber": error, "Heat Rate (Btu/kWh)": error}) == rows({"Heat Rate (Btu/kWh)": ""})
    assert rows({"capacity_factor_pct": error})[0]["status"] == "error"


def test_blanks_in_the_users_own_table():
    [row] = scr_rows(table(OWN | {"unit_id": "NA", "sulfur_pct": "NA", "boiler_type": "nan", "state": "NULL"}))
    assert row == scr_rows(table(OWN))[0] | {"unit_id": "NA", "state": ""}


@pytest.mark.parametrize("header", ["Unit ID", "unitId"])
def test_the_apis_record_key_is_not_the_units_id(header):
    emissions = {"unit_id": 77} | {header if key == "Unit ID" else key: value for key, value in EMISSIONS.items()}
    [row], summary = fleet(table(emissions), campd()[1], "-m", "ccm_scr")
    assert (row["unit_id"], row["status"]) == ("90_1", "ok")
    assert "not used" not in summary


def test_a_zipped_download():
    files = campd()
    rows, summary = fleet(zipped(*files, save("x", "._emissions.csv"), readme="About this"), "-m", "ccm_scr")
    assert rows == scr_rows(*files)
    assert "download.zip/data/emissions.csv: CAMPD" in summary
    assert "not used: readme.txt." in summary
    assert scr_rows(zipped(workbook({"Active": grid(NEEDS)}))) == scr_rows(table(NEEDS))
    assert scr_rows(save(gzip.compress(Path(files[0]).read_bytes()), "e.csv.gz"), files[1]) == rows


def test_archives_that_cannot_be_used(monkeypatch):
    assert "no table of units. It holds readme.txt" in refusal(zipped(readme="About this"))
    assert "data/empty.csv: it is empty" in refusal(zipped(table(OWN), save("", "empty.csv")))
    assert "damaged" in refusal(save(Path(zipped(table(OWN))).read_bytes()[:-30], "cut.zip"))
    assert "damaged" in refusal(save(gzip.compress(b"unit_id,fuel\n" * 99)[:-9], "cut.gz"))
    with zipfile.ZipFile("units.ods", "w") as packed:
        packed.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    assert "Save it as .xlsx" in refusal("units.ods")
    monkeypatch.setattr(archive, "MOST_UNPACKED_BYTES", 10)
    assert "unpacks to over" in refusal(zipped(table(OWN)))


def test_excels_lock_file_is_passed_over():
    lock = save(b"\x05Owner" + bytes(159), "~$units.xlsx")
    rows, summary = fleet(lock, workbook({"Units": grid(OWN)}), "-m", "ccm_scr")
    assert len(rows) == 1
    assert "~$units.xlsx was passed over" in summary
    assert "lock file" in refusal(lock)


OTHER_SOURCES = [
    ("eGRID", "SEQUNT22,YEAR,PSTATABB,PNAME,ORISPL,UNITID,PRMVR,HTIAN,NOXAN"),
    ("eGRID", "Data Year,Plant name,DOE/EIA ORIS plant or facility code,Unit ID,Prime Mover"),
    ("EIA-860", "Utility ID,Utility Name,Plant Code,Plant Name,State,Generator ID,Nameplate Capacity (MW)"),
    ("EIA-860", "Entity ID,Entity Name,Plant ID,Plant Name,Plant State,Generator ID"),
    ("EIA-923", "Plant Id,Plant Name,Operator Id,Boiler Id,Reported Prime Mover,Reported Fuel Type Code,YEAR"),
    ("NEI", "state,eis facility id,site name,unit type,pollutant code,total emissions,emissions uom"),
    ("NEI", "country_cd,region_cd,facility_id,unit_id,scc,poll,ann_value,facility_name,oris_facility_code"),
]


@pytest.mark.parametrize(("source", "headers"), OTHER_SOURCES)
def test_other_sources_are_refused_by_name(source, headers):
    text = save(f"A title\n{headers}\n1,2,3\n")
    for name in (text, zipped(text), workbook({"Contents": [["Notes"]], "Data": [["A title"], headers.split(",")]})):
        refused = refusal(name)
        assert source in refused
        assert "campd.epa.gov" in refused


def test_another_source_is_named_though_it_is_too_large_to_read(monkeypatch):
    monkeypatch.setattr(delimited, "MOST_BYTES", 10)
    assert "NEI" in refusal(save(OTHER_SOURCES[5][1] + "\n"))


def test_the_users_table_may_carry_another_sources_columns_and_sheets():
    lines = grid(OWN | {"Utility ID": 1, "Plant Code": 2})
    assert scr_rows(workbook({"eGRID": [["PSTATABB", "PNAME"]], "Units": lines})) == scr_rows(table(OWN))
