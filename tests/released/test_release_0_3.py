"""Files of noxcost 0.3.0, with the keys that it added to format 1. Never regenerate."""

import json
from pathlib import Path

import pytest

from noxcost_tools import analyze
from support import cli_json

STORED = Path(__file__).with_name("0_3")


def stored(name):
    return json.loads((STORED / name).read_text(encoding="utf-8"))


def test_an_analysis_keeps_its_filing_its_doubts_and_its_figures():
    old, new = stored("analysis.json"), analyze(STORED / "analysis.json").to_dict()
    assert all(new[table] == old[table] for table in ("unit", "option", "filing"))
    assert new["plant"]["left_out"] == old["plant"]["left_out"]
    assert new["plant"]["options"][0]["cost_usd_per_ton"] == pytest.approx(
        old["plant"]["options"][0]["cost_usd_per_ton"]
    )


def test_a_steps_case_keeps_its_labeled_lines():
    result = cli_json("run", STORED / "step_case.toml")
    [option] = stored("analysis.json")["plant"]["options"]
    assert result["summary"]["cost_usd_per_ton"] == pytest.approx(option["cost_usd_per_ton"])
    assert result["scenario"]["added"][0]["label"] == "Lost ash sales"


def test_a_comparison_knows_which_values_were_defaults():
    old, new = stored("comparison.json"), cli_json("compare", STORED / "comparison.json", "-m", "ccm_scr")
    assert new["common_defaults"] == old["common_defaults"]
    assert new["results"][0]["summary"] == pytest.approx(old["results"][0]["summary"])


def test_studies_of_any_unit_and_of_changes_open():
    kiln = analyze(STORED / "mill_study.toml").units[3].options[0]
    assert kiln.nox_removed_tons_per_yr == pytest.approx(0.2 * 140)
    limit = analyze(STORED / "changes_study.toml").units[0].options[0]
    assert limit.nox_removed_tons_per_yr == pytest.approx(0.2 * 5300 * 8760 * (0.6 - 0.4) / 2000)
