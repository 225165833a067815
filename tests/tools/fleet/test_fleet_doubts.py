"""Rows and columns that would give a wrong figure if they were taken at face value."""

import pytest

from support import cli, cli_json, flat

HEADERS = "unit_id,name,fuel,capacity_mw,nox_lb_per_mmbtu"


def saved(tmp_path, *lines):
    path = tmp_path / "units.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def statuses(path):
    return {row["unit_id"]: row["status"] for row in cli_json("fleet", path, "-m", "ccm_scr")["rows"]}


def test_the_summary_counts_the_boilers_whose_air_heater_rests_on_default_sulfur(tmp_path):
    rows = ["a,,coal,300,0.2,", "b,,bituminous,300,0.2,", "c,,bituminous,300,0.2,1", "d,,lignite,300,0.2,"]
    path = saved(tmp_path, f"{HEADERS},sulfur_pct", *rows)
    assert "no sulfur or SO2 (2 of the boilers)" in flat(cli("fleet", path).stdout)
    assert "no sulfur or SO2" not in flat(cli("fleet", path, "--set", "sulfur_pct=1").stdout)


@pytest.mark.parametrize(
    "total", ["Total,,coal,700,0.3", "Coal subtotal,,coal,700,0.3", ",Average,coal,350,0.3", ",,Total,700,"]
)
def test_a_totals_row_is_no_boiler_though_it_names_a_fuel(tmp_path, total):
    assert list(statuses(saved(tmp_path, HEADERS, "1,Total,coal,400,0.3", "2,B,coal,300,0.3", total))) == ["1", "2"]


def test_a_second_table_with_other_columns_is_refused(tmp_path):
    other = HEADERS.replace("capacity_mw", "heat_input_mmbtu_per_hr")
    result = cli("fleet", saved(tmp_path, HEADERS, "1,A,coal,400,0.3", other, "2,B,coal,2500,0.3"))
    assert (result.exit_code, "row 3: it has headers that differ" in result.stderr) == (2, True)


def test_a_control_that_is_denied_or_planned_is_not_taken_as_fitted(tmp_path):
    rows = [f"{n},,coal,400,0.3,{control}" for n, control in enumerate(["LNB + SCR", "no SCR", "SCR planned"])]
    assert list(statuses(saved(tmp_path, f"{HEADERS},existing_control", *rows)).values()) == [
        "skipped",
        "error",
        "error",
    ]


def test_a_misspelt_column_added_to_needs_is_named(tmp_path):
    headers = "UniqueID_Final,PlantType,Capacity (MW),Modeled Fuels,Mode 1 NOx Rate,NOx Post-Comb Control,County"
    path = saved(tmp_path, f"{headers},Capacity Factor,scr.removal", "1_B_1,Coal Steam,400,Lignite,0.3,,Adams,70,50")
    summary = flat(cli("fleet", path).stdout)
    assert '"Capacity Factor" is not used. Did you mean capacity_factor_pct?' in summary
    assert "Did you mean scr.removal_pct?" in summary
    assert "County" not in summary


def test_the_summary_does_not_call_escalated_prices_unescalated(tmp_path):
    path = saved(tmp_path, HEADERS, "1,A,coal,400,0.3")
    assert "not escalated" in flat(cli("fleet", path).stdout)
    assert "not escalated" not in flat(cli("fleet", path, "--set", "escalate_prices=true").stdout)
