"""Files as they are really saved give the clean file's result, or a message that names the cause."""

from pathlib import Path

import openpyxl
import polars as pl
import pytest

from noxcost_tools._library.units.files import delimited, reading
from noxcost_tools._library.units.files import workbook as workbook_reader
from tools.fleet.samples import OWN, fleet, grid, refusal, save, scr_rows, table, text_of, workbook

UNITS = [
    OWN | {"sulfur_pct": 2.5, "labor_usd_per_hr": 70},
    OWN | {"unit_id": "1", "name": 'Mill "B", 6; 7', "capacity_mw": 300, "capacity_factor_pct": 100},
]
LINES = grid(*UNITS)
CLEAN = text_of(LINES)


@pytest.fixture
def expected():
    rows = scr_rows(save(CLEAN, "clean.csv"))
    assert [(row["unit_id"], row["name"], row["status"]) for row in rows] == [
        (unit["unit_id"], unit["name"], "ok") for unit in UNITS
    ]
    return rows


def typed(**cells):
    return grid(UNITS[0] | cells, UNITS[1])


def with_commas(lines):
    return [[str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in line] for line in lines]


SAVED = {
    "marked UTF-8": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": text_of(LINES, "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-le"),
    "cp1252": CLEAN.encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "separator line": "sep=;\n" + text_of(LINES, ";"),
    "decimal commas": text_of(with_commas(typed(capacity_mw="1.200,5", heat_rate_btu_per_kwh="9.800")), ";"),
    "quoted decimal commas": text_of(with_commas(typed(capacity_mw="1\xa0200,5"))),
    "thousands": text_of(typed(capacity_mw="1,200.5", heat_rate_btu_per_kwh="9,800")),
    "signs and units": text_of(typed(sulfur_pct="2.5 %", labor_usd_per_hr="$70.00", capacity_mw="1200.5 MW")),
    "headers as words": CLEAN.replace("heat_rate_btu_per_kwh", '" Heat Rate\n(Btu/kWh)"').replace("fuel", "FUEL "),
    "title rows": 'Fleet; by state, fuel\n\n"Two\nlines",,\n' + CLEAN,
    "empty rows": text_of([LINES[0], [], LINES[1], ["  "], [""] * 10, LINES[2], []]),
    "totals": CLEAN + "Total,,,,1500.5,,,\n",
    "units of measure": text_of([LINES[0], ["", "", "", "", "MW", "Btu/kWh"], *LINES[1:]]),
    "two files joined": text_of([*LINES[:2], LINES[0], LINES[2]]),
    "a comma too many": text_of([LINES[0], *([*line, ""] for line in LINES[1:])]),
    "spaces after separators": CLEAN.replace(',"Mill', ', "Mill').replace(",KY,", " , KY , "),
    "columns reversed": text_of([line[::-1] for line in LINES]),
}
SHEETS = {
    "plain": {"Units": LINES},
    "numbers as text": {"Units": [[str(cell) for cell in line] for line in typed(capacity_mw="1,200.5")]},
    "one number as text": {"Units": typed(heat_rate_btu_per_kwh="9,800")},
    "later sheet": {"Notes": [["name", "state"], ["a", "b"]], "Empty": [], "Units": [[], *(["", *x] for x in LINES)]},
    "a sheet for each": {"A": LINES[:2], "B": [LINES[0], LINES[2]]},
    "formatted": {
        "Units": grid(
            UNITS[0] | {"unit_id": (1, "000"), "sulfur_pct": (0.025, "0.0%"), "capacity_factor_pct": (60, '0"%"')},
            UNITS[1] | {"unit_id": 1, "capacity_factor_pct": (1, "0%"), "capacity_mw": ["=100*3", 300]},
        )
    },
}


@pytest.mark.parametrize("how", SAVED)
def test_text_files(how, expected):
    assert scr_rows(save(SAVED[how])) == expected


@pytest.mark.parametrize("how", SHEETS)
def test_workbooks(how, expected):
    assert scr_rows(workbook(SHEETS[how])) == expected


def test_parquet_with_narrow_floats_and_nan(expected):
    frame = pl.DataFrame(UNITS).with_columns(
        pl.col("sulfur_pct").cast(pl.Float32).fill_null(float("nan")), pl.col("fuel").cast(pl.Categorical)
    )
    frame.write_parquet("units [1].parquet")
    assert scr_rows("units [1].parquet") == expected


def test_a_stray_quote_does_not_join_rows():
    text = text_of(grid(OWN | {"name": "Pipe 6@"}, OWN | {"unit_id": "2", "name": "Pipe 8@"})).replace("@", '"')
    assert [row["name"] for row in scr_rows(save(text))] == ['Pipe 6"', 'Pipe 8"']
    assert "row 2 opens a quote" in refusal(save(text.replace('Pipe 6"', '"Pipe 6').replace('8"', "8")))


def test_rows_between_two_ditto_marks_are_not_lost_unnoticed():
    text = text_of(grid(*(OWN | {"unit_id": n, "name": name} for n, name in enumerate(["Ridge", "@", "@", "Bayou"]))))
    assert "units.csv row 3: a quoted cell runs over lines that look like" in fleet(save(text.replace("@", '"')))[1]
    assert "look like rows" not in fleet(table(OWN | {"name": "Ridge,\nunit 1"}))[1]


def test_a_number_that_nothing_settles_is_named():
    whole = OWN | {"capacity_mw": 400, "nox_lb_per_mmbtu": 1, "heat_rate_btu_per_kwh": "9,800"}
    for separator in ",;":
        [row] = scr_rows(save(text_of(grid(whole), separator)))
        assert row["status"] == "error"
        assert 'row 2: heat_rate_btu_per_kwh = "9,800" is ambiguous' in row["reason"]
    assert scr_rows(table(whole | {"latitude": 37.25}))[0]["heat_rate_btu_per_kwh"] == 9800
    assert "ambiguous" in scr_rows(workbook({"Units": grid(OWN | {"capacity_mw": "1,200"})}))[0]["reason"]
    both_marks = table(OWN | {"capacity_mw": "1,200", "capacity_factor_pct": "60,5"})
    assert "ambiguous" in scr_rows(both_marks)[0]["reason"]


def test_a_cell_against_the_files_decimal_mark_is_an_error():
    rows = scr_rows(table(OWN | {"capacity_mw": "12,00"}, *(OWN | {"unit_id": n} for n in range(6))))
    assert [row["status"] for row in rows] == ["error"] + ["ok"] * 6


@pytest.mark.parametrize("last", ["", 7])
def test_an_unquoted_thousands_comma_does_not_shift_a_row_unnoticed(last):
    lines = grid(*(OWN | {"unit_id": n, "elevation_ft": "1@200", "boiler_width_ft": last} for n in range(3)))
    rows = scr_rows(save(text_of(lines).replace("@", ",", 1).replace("@", "")))
    assert [row["status"] for row in rows] == ["error", "ok", "ok"]


def test_a_file_cut_short():
    rows = scr_rows(save(CLEAN[: CLEAN.rindex("0.25") + 3]))
    assert "ends in the middle" in rows[1]["reason"]


def test_row_numbers_are_the_spreadsheets():
    lines = [["Title"], [], LINES[0], LINES[1], [], grid(OWN | {"unit_id": "2", "capacity_mw": "x"})[1]]
    for name in (save(text_of(lines)), workbook({"Units": lines})):
        assert scr_rows(name)[1]["reason"].startswith(f"{name} row 6: ")


def test_a_plant_named_total_is_a_unit_and_a_totals_row_is_counted():
    rows, summary = fleet(table(OWN | {"name": "Total"}, {"name": "Grand total", "capacity_mw": 5}), "-m", "ccm_scr")
    assert [row["name"] for row in rows] == ["Total"]
    assert "totals row 1" in summary


def test_a_spreadsheet_error_or_uncalculated_formula_is_not_a_blank():
    name = workbook({"Units": grid(OWN | {"heat_rate_btu_per_kwh": ["=1/0", "#DIV/0!"]})})
    assert '"#DIV/0!" is not a number' in scr_rows(name)[0]["reason"]
    book = openpyxl.Workbook()
    for line in grid(OWN | {"heat_rate_btu_per_kwh": "=9000+800"}):
        book.active.append(line)
    book.save("formulas.xlsx")
    assert "never calculated" in scr_rows("formulas.xlsx")[0]["reason"]


def test_files_over_the_limits(monkeypatch):
    monkeypatch.setattr(delimited, "MOST_ROWS", 1)
    assert "rows, the most" in refusal(save(CLEAN))
    monkeypatch.setattr(reading, "MOST_ROWS", 1)
    pl.DataFrame(UNITS).write_parquet("units.parquet")
    assert "rows, the most" in refusal("units.parquet")
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "unit_id", "x"
    book.save("sprawl.xlsx")
    assert "stray cells" in refusal("sprawl.xlsx")
    monkeypatch.setattr(workbook_reader, "MOST_UNPACKED_BYTES", 1000)
    assert "unpacks to over" in refusal(workbook({"Units": LINES}))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"a,b\n1,2\n", "headers that noxcost knows"),
        (text_of(LINES[:1]), "no rows under the headers"),
        (bytes(range(256)), "not text"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"PAR1 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
    ],
)
def test_unusable_files(content, message):
    refused = refusal(save(content))
    assert "units.csv: " in refused
    assert message in refused


def test_wrong_paths_and_kinds():
    assert "no such file" in refusal("absent.csv")
    assert "folder" in refusal(".")
    assert "given twice" in refusal(save(CLEAN), Path("units.csv").resolve())
