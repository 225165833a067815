"""The result against one input."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from noxcost.document import Chart, named
from noxcost_tools._library.charts import RING, frame, legend, numbers, pen
from noxcost_tools._library.whatif.breakeven import Breakeven
from noxcost_tools._library.whatif.sweep import Sweep, Trace
from noxcost_tools._library.whatif.wording import (
    input_label,
    input_name,
    legend_label,
    metric_label,
    metric_name,
    shown,
)

MOST_MARKERS = 41
LOGARITHMIC_FROM = 30  # the ratio of the greatest result to the least


def charts(answer: Sweep) -> list[Chart]:
    figure, axes = draw_curves(answer, answer.traces)
    for index, methodology in enumerate(answer.traces):
        points = [(p.value, p.result) for p in answer.rows if p.methodology == methodology and p.result is not None]
        if 0 < len(points) <= MOST_MARKERS:
            axes.plot(*zip(*points, strict=True), "o", color=pen(index)["color"], markersize=3.2)
    legend(figure, axes.get_legend_handles_labels()[0])
    key = answer.key.input
    low, high = (shown(point.value, key) for point in (answer.rows[0], answer.rows[-1]))
    description = named(answer.input) + f" runs from {low} to {high}, with all else as in the case."
    description += " Each method is on its own defaults." if len(answer.traces) > 1 else ""
    description += " A dotted upright marks a jump in the equations." if any(answer.jumps.values()) else ""
    has_gap = any(np.isnan(trace.results).any() for trace in answer.traces.values())
    description += " A line stops where the method gives no result." if has_gap else ""
    return [Chart(f"How {metric_name(answer)} moves with {input_name(answer.key.input)}", description, figure)]


def draw_curves(
    answer: Sweep | Breakeven, traces: Mapping[str, Trace], target: float | None = None
) -> tuple[Figure, Axes]:
    figure, axes = frame(3.9, grid="both")
    key, own_points = answer.key, []
    for index, (case, trace) in enumerate(zip(answer.cases, traces.values(), strict=True)):
        breaks = np.searchsorted(trace.values, [(jump.below + jump.above) / 2 for jump in trace.jumps]).repeat(3)
        ends = [(j.below, j.result_below, np.nan, np.nan, j.above, j.result_above) for j in trace.jumps]
        points = np.insert(np.array([trace.values, trace.results]).T, breaks, np.reshape(ends, (-1, 2)), axis=0)
        axes.plot(*points.T, label=legend_label(answer, index), **pen(index))
        for jump in trace.jumps:
            upright = pen(index, linestyle=":", linewidth=1)
            axes.plot([jump.below, jump.above], [jump.result_below, jump.result_above], **upright)
        own = case.value_of(key.name) if key.reaches(case.model) else None
        if own is not None and trace.values[0] <= own <= trace.values[-1]:
            own_points.append((own, case.base_result))
    if own_points:
        axes.plot(*zip(*own_points, strict=True), "o", markersize=6.5, label="The case", **RING)
    values = np.concatenate([trace.values for trace in traces.values()])
    results = np.concatenate([*(trace.results for trace in traces.values()), [] if target is None else [target]])
    axes.update_datalim([(values.min(), np.nanmin(results)), (values.max(), np.nanmax(results))])
    axes.margins(0.03, 0.08)
    axes.autoscale_view()
    label = metric_label(answer, key.name == "dollar_year")
    numbers(axes.xaxis, input_label(key.input), np.abs(values).max(), whole=key.is_whole)
    numbers(axes.yaxis, label, np.nanmax(results))
    if key.input.unit == "year":
        axes.xaxis.set_major_formatter(FuncFormatter(lambda year, _: f"{year:.0f}"))
    if np.nanmax(results) > LOGARITHMIC_FROM * np.nanmin(results) > 0:
        ticks = axes.yaxis.get_major_formatter()
        axes.set_yscale("log")
        axes.yaxis.set(major_formatter=ticks, minor_formatter=NullFormatter(), major_locator=LogLocator(subs=(1, 3)))
        axes.set_ylabel(f"{label},\nlogarithmic scale")
    return figure, axes
