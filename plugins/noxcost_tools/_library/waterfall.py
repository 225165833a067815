"""A gap between two figures as a waterfall. Import it only after `require("matplotlib", extra="report")`."""

from collections.abc import Callable, Sequence

from noxcost.document import Chart
from noxcost_tools._library.estimates.charts import waterfall_figure

MOST_STEPS = 14

Bar = tuple[str, float]


def waterfall(
    title: str, description: str, bars: Sequence[Bar], unit: str, number: Callable[[float, bool], str]
) -> Chart:
    """`bars` are the start, each step and the end. `number` writes a value, with its sign if that is asked for."""
    start, *steps, end = bars
    if len(steps) > MOST_STEPS:
        by_size = sorted(range(len(steps)), key=lambda place: -round(abs(steps[place][1]), 9))
        rest = [steps[place][1] for place in by_size[MOST_STEPS - 1 :]]
        steps = [steps[place] for place in sorted(by_size[: MOST_STEPS - 1])]
        steps.append((f"{len(rest)} smaller steps", sum(rest)))
    labels, values = zip(start, *steps, end, strict=True)
    texts = [number(value, 0 < row <= len(steps)) for row, value in enumerate(values)]
    figure, is_cut = waterfall_figure(labels, values, texts, unit)
    return Chart(title, description + " The axis does not start at zero." * is_cut, figure)
