"""The result against one input: a sweep, and a break-even."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from noxcost_tools._charts import Chart
from noxcost_tools._whatif import verdict
from noxcost_tools._whatif.charts.style import BOX, GREY, INK, RING, annotate, frame, legend, numbers, pen
from noxcost_tools._whatif.wording import input_label, input_name, metric_label, metric_name, shown, with_unit

if TYPE_CHECKING:
    from noxcost_tools._whatif.curves import Sweep, Trace
    from noxcost_tools._whatif.threshold import Breakeven

MOST_MARKERS = 41
LOGARITHMIC_FROM = 30  # greatest result over least


def sweep(answer: Sweep) -> Chart:
    figure, axes = _curves(answer, answer.traces)
    for index, methodology in enumerate(answer.traces):
        points = [(p.value, p.result) for p in answer.rows if p.methodology == methodology and p.result is not None]
        if 0 < len(points) <= MOST_MARKERS:
            axes.plot(*zip(*points, strict=True), "o", color=pen(index)["color"], markersize=3.2)
    legend(figure, axes.get_legend_handles_labels()[0])
    key = answer.key.input
    low, high = (shown(point.value, key) for point in (answer.rows[0], answer.rows[-1]))
    description = f"{answer.input} runs from {low} to {high}, with all else as in the case."
    description += " Each method is on its own defaults." if len(answer.traces) > 1 else ""
    description += " A dotted upright marks a jump in the equations." if any(answer.jumps.values()) else ""
    has_gap = any(np.isnan(trace.results).any() for trace in answer.traces.values())
    description += " A line stops where the method gives no result." if has_gap else ""
    return Chart(f"How {metric_name(answer)} moves with {input_name(answer.key.input)}", description, figure)


def breakeven(answer: Breakeven, traces: Mapping[str, Trace]) -> Chart:
    figure, axes = _curves(answer, traces, answer.target)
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
    text = f"{verdict.heading(answer)}: {shown(at[0], answer.key.input, 4)}{unit}"
    text += f"\n{with_unit(answer.result, answer.metric)}"
    side, above = _free_corner(axes, at, next(iter(traces.values())))
    align = {"ha": "left" if side > 0 else "right", "va": "bottom" if above > 0 else "top"}
    annotate(axes, text, at, (7 * side, 7 * above), weight="bold", size=8.5, bbox=BOX, zorder=5, **align)
    legend(figure, axes.get_legend_handles_labels()[0])
    title = f"{'No break-even' if answer.value is None else 'Break-even'} in {input_name(answer.key.input)}"
    return Chart(title, " ".join(verdict.sentences(answer)), figure)


def _curves(answer: Sweep | Breakeven, traces: Mapping[str, Trace], target: float | None = None) -> tuple[Figure, Axes]:
    figure, axes = frame(3.9, grid="both")
    key, cases = answer.key, []
    for index, (study, trace) in enumerate(zip(answer.studies, traces.values(), strict=True)):
        breaks = np.searchsorted(trace.values, [(jump.below + jump.above) / 2 for jump in trace.jumps]).repeat(3)
        ends = [(j.below, j.result_below, np.nan, np.nan, j.above, j.result_above) for j in trace.jumps]
        points = np.insert(np.array([trace.values, trace.results]).T, breaks, np.reshape(ends, (-1, 2)), axis=0)
        axes.plot(*points.T, label=study.model.id, **pen(index))
        for jump in trace.jumps:
            upright = pen(index, linestyle=":", linewidth=1)
            axes.plot([jump.below, jump.above], [jump.result_below, jump.result_above], **upright)
        own = study.value_of(key.name) if key.reaches(study.model) else None
        cases += [(own, study.base_result)] if own is not None and trace.values[0] <= own <= trace.values[-1] else []
    if cases:
        axes.plot(*zip(*cases, strict=True), "o", markersize=6.5, label="The case", **RING)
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


def _free_corner(axes: Axes, at: tuple[float, float], trace: Trace) -> tuple[int, int]:
    """Right or left, and above or below: the side with more room, and there away from the curve."""
    side = 1 if at[0] < np.mean(axes.get_xlim()) else -1
    near = (side * (trace.values - at[0]) > 0) & (np.abs(trace.values - at[0]) < 0.2 * np.ptp(trace.values))
    height = axes.transAxes.inverted().transform(axes.transData.transform(at))[1]
    is_curve_above = np.nansum(trace.results[near] - at[1]) > 0
    return side, -1 if height > 0.88 or (is_curve_above and height > 0.12) else 1
