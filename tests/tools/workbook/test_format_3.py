"""Stored workbooks of format 3, which every later release must open. Figures are worked by hand, at no interest."""

from pathlib import Path

import pytest

import noxcost
from noxcost_tools import analyze
from support import cli_json

COMPARISON = Path(__file__).with_name("format_3_comparison.xlsx")
STUDY = Path(__file__).with_name("format_3_study.xlsx")
UNIT = {"fuel": "bituminous", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.4, "baseline_tons_per_yr": 4000}


def test_a_comparison_reads_with_only_what_was_given():
    case = noxcost.load_case(COMPARISON)
    own = {"quoted_capital_usd": 500_000, "added_annual_usd_per_yr": 150_000, "removal_pct": 20, "life_years": 10}
    assert case.unit.to_dict() == {"name": "Format 3", **UNIT}
    assert case.scenario.to_dict() == {"use_common_basis": True, "interest_rate_pct": 0, "own_figures": own}


def test_a_comparison_gives_its_figures():
    results = {each["methodology"]: each["summary"] for each in cli_json("compare", COMPARISON)["results"]}
    assert results.keys() == {"ipm_sncr_2010", "own_figures"}
    assert results["own_figures"]["cost_usd_per_ton"] == pytest.approx(250)  # $50,000 + $150,000, for 800 tons


def test_a_study_gives_its_figures():
    """Unit 1 bears two thirds of the dock: $200,000 a year, beside $100,000 and $20,000 of its own."""
    analysis = analyze(STUDY)
    tuning = [owner.options[0] for owner in (*analysis.units, analysis.plant)]
    assert analysis.units[0].options[1].cost_usd_per_ton == pytest.approx(2000)  # $2,000,000, for a limit of 3,000 tons
    assert [each.capital_usd for each in tuning] == pytest.approx([2_000_000, 1_000_000, 3_000_000])
    assert [each.annual_cost_usd_per_yr for each in tuning] == pytest.approx([320_000, 220_000, 540_000])
    assert [each.cost_usd_per_ton for each in tuning] == pytest.approx([800, 1100, 900])
    assert analysis.threshold_usd_per_ton == 5000


def test_a_study_reads_with_what_has_no_entry():
    tables = analyze(STUDY).study.to_dict()
    left_out = [{"unit": "3", "reason": "It is retired."}]
    assert tables["plant"] == {"name": "Format 3", "state": "WY", "left_out": left_out}
    assert (tables["filing"], tables["sources"]) == ({"kind": "bact", "include": ["errata"]}, {"Dock": "A bid"})
    assert tables["option"][0]["added"][1]["category"] == "maintenance"
    assert tables["unit"][0] == {
        "name": "1",
        **UNIT,
        "read_from": [{"source": "EPA's files", "values": {"capacity_mw": 400}}],
        "doubts": [{"code": "size", "text": "The size is a maximum.", "keys": ["capacity_mw"]}],
    }
    assert tables["option"][1] == {"name": "Reburn", "units": ["1", "2"], "infeasible": "No room."}
