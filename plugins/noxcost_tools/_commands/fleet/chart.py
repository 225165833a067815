"""The cost curve as a picture."""

import numpy as np
import polars as pl
from matplotlib.axes import Axes

from noxcost.document import Chart
from noxcost.summaries import in_sentence
from noxcost.toolkit import figure as rounded
from noxcost_tools._commands.fleet.curve import SAME_TONS
from noxcost_tools._commands.fleet.strategy import Strategy
from noxcost_tools._commands.fleet.tally import Tally
from noxcost_tools._commands.fleet.wording import on_borrowed_fuel
from noxcost_tools._library.charts import COLOURS, frame, numbers

MOST_STEPS_DRAWN = 4000
HATCHES = ("", "////", "....", "xxxx", "----", "\\" * 4)
# The last tons, from boilers that hardly run, cost thousands of times the first and would flatten the rest.
SHARE_OF_TONS_IN_VIEW = 0.97


def draw(tally: Tally) -> Chart:
    curve, threshold_usd_per_ton, labels = tally.curve, tally.threshold_usd_per_ton, tally.fleet.technology_labels
    steps = curve.steps
    tons, cost = steps["cumulative_tons_per_yr"].to_numpy(), steps["cost_usd_per_ton"].to_numpy()
    total = float(tons[-1])
    top = 1.25 * max(float(cost[np.searchsorted(tons, SHARE_OF_TONS_IN_VIEW * total)]), threshold_usd_per_ton or 0, 1)
    above = cost > top
    if len(tons) > MOST_STEPS_DRAWN:  # finer steps than these cannot be seen
        drawn = np.unique(np.searchsorted(tons, np.linspace(0, total, MOST_STEPS_DRAWN)))
        steps = steps[drawn]
    edges = np.append(0, steps["cumulative_tons_per_yr"].to_numpy())
    heights = np.minimum(steps["cost_usd_per_ton"].to_numpy(), top * 1.1)

    figure, axes = frame(4.2, grid=None)
    kinds = steps.select("technology", "replaces").rows()
    for index, kind in enumerate(sorted(set(kinds), key=lambda each: (bool(each[1]), each[0] != "sncr", each))):
        label = labels[kind[0]] + (f", increment over {in_sentence(labels[kind[1]])}" if kind[1] else "")
        own = np.where([each == kind for each in kinds], heights, 0)
        colour, hatch = COLOURS[index % len(COLOURS)], HATCHES[index % len(HATCHES)]
        axes.stairs(own, edges, fill=True, label=label, facecolor=colour, hatch=hatch, edgecolor="white", linewidth=0)
    axes.stairs(heights, edges, baseline=None, color="black", linewidth=0.8)
    if threshold_usd_per_ton is not None:
        label = f"Threshold, {threshold_usd_per_ton:,.10g} $/ton"
        axes.axhline(threshold_usd_per_ton, color="black", linestyle="--", linewidth=1, label=label)
    marked = _mark(axes, tally.strategy, curve.steps, top) if tally.strategy else None
    axes.set(xlim=(0, total), ylim=(min(0, float(cost[0])), top))
    numbers(axes.xaxis, "Cumulative NOx removed, ton/yr", total, most=6)
    numbers(axes.yaxis, f"Cost of each further ton, $/ton ({curve.dollar_year})", top)
    axes.legend(loc="upper left", frameon=False)

    description = f"{len(cost):,} steps remove {total:,.0f} ton/yr, from {cost[0]:,.0f} to {cost[-1]:,.0f} $/ton."
    if above.any():
        share_pct = 100 * (1 - tons[~above][-1] / total)
        cut = f"The dearest {above.sum():,} of them, {share_pct:.2g} % of the tons, rise above the top of the chart."
        description += f" {cut}"
        axes.set_title(
            f"Off the top: {above.sum():,} of {len(cost):,} steps, {share_pct:.2g} % of the tons",
            loc="right",
            fontsize="small",
        )
    for borrowed in on_borrowed_fuel(curve.steps):
        description += f" {borrowed}"
    if marked:
        description += f" {marked}."
    return Chart("Abatement cost curve", description, figure)


def _mark(axes: Axes, strategy: Strategy, steps: pl.DataFrame, top_usd_per_ton: float) -> str:
    """Put a point on the curve at the strategy's tons. Returns its label."""
    tons = strategy.nox_removed_tons_per_yr
    step = min(steps["cumulative_tons_per_yr"].search_sorted(tons * (1 - SAME_TONS)), steps.height - 1)
    height = min(steps["cost_usd_per_ton"][step], top_usd_per_ton)
    label = f"Least-cost strategy, {rounded(tons, 'ton/yr')} ton/yr for ${strategy.annual_cost_usd_per_yr:,.0f}/yr"
    axes.vlines(tons, 0, height, color="black", linewidth=1)
    axes.plot(tons, height, "o", color="black", markeredgecolor="white", markersize=9, clip_on=False, label=label)
    return label
