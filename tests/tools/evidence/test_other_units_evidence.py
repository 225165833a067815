"""The record is for boilers on coal, oil or gas, at sea level."""

import pytest

import other_units
from noxcost import NotApplicableError, Registry, estimate
from noxcost.toolkit import html
from noxcost_tools import evidence
from noxcost_tools._library.evidence.as_built import as_built_error
from other_units import BARK, FURNACE, KILN, OWN, TURBINE
from support import UNIT

SAID = "is for boilers on coal, oil or gas"


@pytest.mark.parametrize(
    ("method", "unit", "scenario"),
    [
        ("ccm_scr", BARK | {"service": "utility", "heat_input_mmbtu_per_hr": 4000}, {"cost_as_fuel": "lignite"}),
        ("glass_scr", FURNACE, {}),
        ("own_figures", TURBINE, OWN | {"nox_out_ppm": 5}),
        ("own_figures", KILN, OWN | {"removal_pct": 50}),
    ],
)
def test_nothing_of_it_is_applied_to_another_unit(method, unit, scenario):
    answer = evidence(unit, scenario, methodologies=[method], registry=Registry(other_units))
    [result] = answer.results
    assert (result["band"], answer.projects, answer.achieved) == (None, [], [])
    assert SAID in result["reason"] and SAID in html(answer.document())


def test_it_says_so_even_where_no_method_applies():
    with pytest.raises(NotApplicableError, match=SAID):
        evidence(TURBINE)


def test_a_high_site_is_told_that_the_ratios_are_for_sea_level():
    low, high = (evidence(UNIT | {"elevation_ft": ft}, methodologies=["ccm_scr"]) for ft in (300, 6700))
    assert "estimates for sea level" not in html(low.document())
    assert "estimates for sea level, and this unit is at 6,700 ft: at sea level" in html(high.document())
    assert "sea level" in as_built_error(estimate("ccm_scr", UNIT | {"elevation_ft": 6700}), []).note
