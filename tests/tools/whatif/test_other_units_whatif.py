"""The commands that vary a case, on units that are not boilers on coal, oil or gas."""

import pytest

import other_units
from noxcost import InputError, Registry
from noxcost_tools import sensitivity
from noxcost_tools._library.whatif.answer import output_of
from other_units import BARK, FURNACE, KILN, OWN, TURBINE


def test_a_plugins_fact_about_the_unit_is_varied():
    answer = sensitivity("glass_scr", FURNACE, metric="capital_usd", registry=Registry(other_units))
    [bar] = answer.rows
    assert (bar.input, bar.result_low, bar.result_high) == ("pull_tons_per_day", 1_600_000, 2_400_000)


def test_the_oxygen_at_which_a_limit_is_stated_is_not_in_doubt():
    inputs = {bar.input for bar in sensitivity("own_figures", TURBINE, OWN | {"nox_out_ppm": 5}).rows}
    assert "nox_ppm" in inputs and "reference_o2_pct" not in inputs


def test_a_blank_figure_is_no_metric():
    with pytest.raises(InputError, match="megawatts are not known"):
        sensitivity("own_figures", KILN, OWN | {"removal_pct": 50}, metric="capital_usd_per_kw")


def test_a_borrowed_fuel_is_in_the_title_and_in_each_row():
    answer = sensitivity("ccm_sncr", BARK, {"cost_as_fuel": "lignite"})
    assert "as if it burned lignite" in answer.document().title
    assert {row["cost_as_fuel"] for row in output_of(answer).rows()} == {"lignite"}
