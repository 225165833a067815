"""Answers that noxcost 0.1 pickled, each beside the `to_dict()` that it gave there."""

import pickle
from pathlib import Path

import pytest


@pytest.mark.parametrize("name", ["sensitivity", "sweep", "breakeven", "uncertainty"])
def test_an_answer_of_version_0_1_loads_whole(name):
    answer, as_written = pickle.loads(Path(__file__).with_name("version_0_1.pickle").read_bytes())[name]
    for loaded in (answer, pickle.loads(pickle.dumps(answer))):
        assert loaded.to_dict() | {"versions": as_written["versions"]} == as_written
    assert "ccm_sncr" in answer._repr_html_()
