"""The result against one input, with the break-even marked."""

import math

import numpy as np
from matplotlib.axes import Axes

from noxcost.document import Chart, joined
from noxcost_tools._library.charts import BOX, GREY, INK, annotate, legend
from noxcost_tools._library.whatif.breakeven import Breakeven, outcome_label, verdict
from noxcost_tools._library.whatif.charts.sweep import draw_curves
from noxcost_tools._library.whatif.sweep import Trace, curve_of, trace
from noxcost_tools._library.whatif.wording import input_name, shown, with_unit


def charts(answer: Breakeven) -> list[Chart]:
    traces = _traces(answer)
    figure, axes = draw_curves(answer, traces, answer.target)
    if answer.target is not None:
        label = f"Target: {with_unit(answer.target, answer.metric)}"
        axes.axhline(answer.target, color=GREY, linewidth=1.1, linestyle="--", label=label)
    places = [(each.value, each.result) for each in answer.crossings] or [(answer.value_to_type, answer.result)]
    axes.plot(*zip(*places, strict=True), "D", color=INK, markersize=5.5, zorder=4, clip_on=False)
    at = (answer.value_to_type, answer.result)
    bottom, top = axes.get_ylim()
    axes.plot([at[0], at[0]], [bottom, at[1]], color=INK, linewidth=0.6)
    axes.set_ylim(bottom, top)
    unit = "" if answer.key.input.unit in ("", "-", "year") else f" {answer.key.input.unit}"
    text = f"{outcome_label(answer)}: {shown(at[0], answer.key.input, 4)}{unit}"
    text += f"\n{with_unit(answer.result, answer.metric)}"
    side, above = _free_corner(axes, at, next(iter(traces.values())))
    align = {"ha": "left" if side > 0 else "right", "va": "bottom" if above > 0 else "top"}
    annotate(axes, text, at, (7 * side, 7 * above), weight="bold", size=8.5, bbox=BOX, zorder=5, **align)
    legend(figure, axes.get_legend_handles_labels()[0])
    title = f"{'No break-even' if answer.value is None else 'Break-even'} in {input_name(answer.key.input)}"
    return [Chart(title, joined(" ", verdict(answer)), figure)]


def _free_corner(axes: Axes, at: tuple[float, float], line: Trace) -> tuple[int, int]:
    """Where a label goes, as (1 for right or -1, 1 for above or -1): on the roomier side, away from the curve."""
    side = 1 if at[0] < np.mean(axes.get_xlim()) else -1
    near = (side * (line.values - at[0]) > 0) & (np.abs(line.values - at[0]) < 0.2 * np.ptp(line.values))
    height = axes.transAxes.inverted().transform(axes.transData.transform(at))[1]
    is_curve_above = np.nansum(line.results[near] - at[1]) > 0
    return side, -1 if height > 0.88 or (is_curve_above and height > 0.12) else 1


def _traces(answer: Breakeven) -> dict[str, Trace]:
    """The curves over the stretch that holds the case and the crossings, not the whole valid range."""
    least, greatest = answer.searched
    places = [answer.value_to_type, *(each.value for each in answer.crossings)]
    if answer.case_value is not None:
        places.append(min(max(answer.case_value, least), greatest))
    low, high = min(places), max(places)
    margin = max(0.4 * (high - low), 0.2 * abs(high), 2 * answer.key.is_whole) or 0.1 * (greatest - least)
    low, high = max(least, low - margin, low / 2 if low > 0 else -math.inf), min(greatest, high + margin)
    return {each.model.id: trace(curve_of(each, answer.key), low, high, answer.key.is_whole) for each in answer.cases}
