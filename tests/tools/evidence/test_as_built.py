import numpy as np
import pytest

from noxcost_tools import uncertainty
from noxcost_tools._library.evidence import tables
from support import COAL, GAS, UNIT, cli, cli_json


@pytest.mark.usefixtures("made_up_record")
def test_each_plant_is_drawn_equally_often_however_many_units_it_has(flat_rate, monkeypatch):
    record = tables.retrofits()
    sisters = [record.rows[0]._replace(unit=name) for name in "23456789"]
    monkeypatch.setattr(tables, "retrofits", lambda: record._replace(rows=(*record.rows, *sisters)))
    answer = uncertainty(flat_rate, UNIT, as_built=True, metric="capital_usd", threshold=10e6, draws=20_000)
    assert answer.probability_below_threshold == pytest.approx(0.1, abs=0.01)  # by unit, it would be 9 in 18
    assert answer.mean == pytest.approx(40e6 * np.mean(np.arange(1, 11) / 5), rel=0.02)


@pytest.mark.usefixtures("made_up_record")
def test_it_replaces_a_guessed_error_and_says_so(flat_rate):
    options = {"as_built": True, "metric": "capital_usd", "draws": 500}
    guess = {"capital_multiplier": {"distribution": "uniform", "low": 4, "high": 5}}
    answer = uncertainty(flat_rate, UNIT, {"capital_multiplier": 3}, distributions=guess, **options)
    assert answer.mean == uncertainty(flat_rate, UNIT, **options).mean
    assert "in place of any other capital_multiplier" in answer.notes[0]


def test_the_command_needs_no_table_and_agrees_with_the_band():
    [result] = cli_json("evidence", COAL, "-m", "ccm_scr")["results"]
    drawn = cli_json("uncertainty", COAL, "-m", "ccm_scr", "--as-built", "--metric", "capital_usd", "--draws", 20_000)
    assert drawn["percentiles"]["p50"] == pytest.approx(result["capital_usd"] * result["band"]["p50"], rel=0.03)


def test_a_quote_is_not_given_the_error_of_a_method():
    done = cli("uncertainty", COAL, "-m", "ccm_scr", "--as-built", "--set", "scr.quoted_capital_usd=3e8")
    assert (done.exit_code, "Drop one of the two" in done.stderr) == (2, True)


def test_without_a_band_it_is_refused_with_the_reason():
    done = cli("uncertainty", GAS, "-m", "ccm_scr", "--as-built")
    assert done.exit_code == 2
    assert "oil and gas boilers" in done.stderr
