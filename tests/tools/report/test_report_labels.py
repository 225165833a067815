"""No label of the envelope's chart covers a marker, a line, an axis or another label."""

import itertools
import random

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from noxcost_tools import analyze
from noxcost_tools._formats.report import pictures
from noxcost_tools._library.study.chart import envelope_chart
from support import ROOT, UNIT


def random_study(seed):
    pick = random.Random(seed)
    options = [
        {
            "name": f"Option {number}" + " with a long name" * pick.randrange(3),
            "methodology": "own_figures",
            "removal_pct": (pct := pick.uniform(2, 95)),
            "quoted_capital_usd": 1e5 * pct ** pick.uniform(1, 2),
            "life_years": 20,
        }
        for number in range(pick.randint(2, 9))
    ]
    study = {"unit": [UNIT | {"name": "1"}], "scenario": {"dollar_year": 2023}, "option": options}
    return analyze(study, threshold=pick.choice([None, 500, 2000, 9000]))


def checked_labels(analysis, unit):
    """Measured as the picture is drawn, at a resolution other than the one at which they were placed."""
    with pictures.drawing():
        figure = envelope_chart(unit, analysis).figure
        figure.set_dpi(144)
        FigureCanvasAgg(figure).draw()
        [axes] = figure.axes
        boxes = [text.get_window_extent() for text in axes.texts]
    for box in boxes:
        assert all(axes.bbox.padded(-1).contains(*corner) for corner in box.corners())
        for line in axes.lines:
            points, reach = axes.transData.transform(line.get_xydata()), line.get_markersize() * 1.5
            if line.get_marker() == "None":
                points, reach = np.concatenate([np.linspace(*ends, 3000) for ends in itertools.pairwise(points)]), 1
            assert box.padded(reach).count_contains(points) == 0
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    return [text.get_text() for text in axes.texts]


@pytest.mark.parametrize("seed", range(25))
def test_random_studies(seed):
    analysis = random_study(seed)
    assert checked_labels(analysis, analysis.units[0])


def test_a_stretch_that_starts_on_the_axis_keeps_its_label():
    analysis = analyze(ROOT / "docs" / "examples" / "ridge_station.toml")
    for unit in analysis.units:
        assert f"slope\n${unit.options[0].cost_usd_per_ton:,.0f}/ton" in checked_labels(analysis, unit)
