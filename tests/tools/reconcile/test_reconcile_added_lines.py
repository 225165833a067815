"""Added lines keep their labels."""

import pytest

from noxcost import InputError, estimate
from noxcost.toolkit import html
from noxcost_tools import reconcile
from other_units import KILN, OWN


def costed(**annual_usd):
    lines = [{"label": label, "annual_usd_per_yr": usd} for label, usd in annual_usd.items()]
    return estimate("own_figures", KILN, OWN | {"removal_pct": 50, "added": lines})


def test_the_step_for_added_costs_is_split_among_the_lines_that_differ():
    answer = reconcile(costed(Power=7000, Tests=700), costed(Power=7000, Insurance=14_000))
    lines = {line["label"]: line["delta"] for line in answer.to_dict()["added"]}
    assert lines == pytest.approx({"Tests": -10, "Insurance": 200})  # over 70 tons
    assert "Insurance" in html(answer.document())


def test_lines_that_offset_each_other_are_still_shown():
    answer = reconcile(costed(Power=7000), costed(Steam=7000))
    assert [(line["label"], line["delta"]) for line in answer.to_dict()["added"]] == [("Power", None), ("Steam", None)]


def test_a_blank_figure_cannot_be_reconciled():
    with pytest.raises(InputError, match="megawatts are not known"):
        reconcile(costed(Power=7000), costed(Power=900), metric="capital_usd_per_kw")
