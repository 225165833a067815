from support import cli, flat


def test_the_summary_counts_the_boilers_whose_air_heater_rests_on_default_sulfur(tmp_path):
    path = tmp_path / "units.csv"
    rows = ["a,coal,300,0.2,", "b,bituminous,300,0.2,", "c,bituminous,300,0.2,1", "d,lignite,300,0.2,"]
    path.write_text("\n".join(["unit_id,fuel,capacity_mw,nox_lb_per_mmbtu,sulfur_pct", *rows]), encoding="utf-8")
    assert "no sulfur or SO2 (2 of the boilers)" in flat(cli("fleet", path).stdout)
    assert "no sulfur or SO2" not in flat(cli("fleet", path, "--set", "sulfur_pct=1").stdout)
