"""The spread of a Monte Carlo run, and what drives it."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from noxcost.document import Chart, joined, named
from noxcost.toolkit import split_key
from noxcost_tools._library.charts import (
    BOX,
    COLOURS,
    GREY,
    INK,
    RING,
    annotate,
    frame,
    legend,
    new_figure,
    numbers,
    pen,
    percentages,
    styled,
)
from noxcost_tools._library.whatif.base_case import Floats
from noxcost_tools._library.whatif.pages import described, draws_made, sampling_error
from noxcost_tools._library.whatif.statistics import Outcome
from noxcost_tools._library.whatif.uncertainty import Uncertainty
from noxcost_tools._library.whatif.wording import amount, legend_label, metric_label, metric_name, share, with_unit

BINS = 60
TAIL_PCT = 0.1  # left off each end, or one wild draw would set the scale
THRESHOLD: dict[str, Any] = {"color": COLOURS[5], "linewidth": 1.3, "linestyle": "--"}


def charts(answer: Uncertainty) -> list[Chart]:
    has_drivers = len({driver.input for outcome in answer.results for driver in outcome.drivers}) > 1
    return [_spread(answer), _drivers(answer)] if has_drivers else [_spread(answer)]


def _spread(answer: Uncertainty) -> Chart:
    """The histogram, over the chance of being under each level."""
    figure = new_figure(4.9)
    upper, lower = (styled(axes, "y") for axes in figure.subplots(2, sharex=True, height_ratios=(3, 2)))
    samples = [np.sort(outcome.sample[np.isfinite(outcome.sample)]) for outcome in answer.results]
    low, high = _extent(samples)
    least, greatest = min(sample[0] for sample in samples), max(sample[-1] for sample in samples)
    span = (max(low, least), min(high, greatest)) if greatest - least > 1e-9 * abs(high) else (low, high)
    edges = np.linspace(*span, max(10, min(BINS, round(samples[0].size ** 0.5))) + 1)
    is_alone = len(samples) == 1
    for index, sample in enumerate(samples):
        shares, line = np.histogram(sample, edges)[0] / sample.size, pen(index)
        upper.stairs(shares, edges, fill=True, color=line["color"], alpha=0.35 if is_alone else 0.18, linewidth=0)
        upper.stairs(shares, edges, **pen(index, linewidth=1.2))
        levels = np.linspace(low, high, 400)
        lower.plot(levels, np.searchsorted(sample, levels) / sample.size, label=legend_label(answer, index), **line)
        if is_alone and answer.threshold is not None:
            under = np.minimum(edges, answer.threshold)
            upper.stairs(shares, under, fill=True, color=line["color"], linewidth=0)
    upper.set_ylim(0, upper.get_ylim()[1] * (1.22 if is_alone else 1.05))
    lower.set(xlim=(low, high), ylim=(0, 1.03))
    if is_alone:
        _mark_percentiles(upper, answer.results[0], answer.metric)
        own = answer.results[0].base
        label = f"The case: {with_unit(own, answer.metric)}"
        lower.plot(own, np.searchsorted(samples[0], own) / samples[0].size, "o", label=label, **RING)
    if answer.threshold is not None:
        _mark_threshold(upper, lower, answer, answer.threshold)
    percentages(upper.yaxis, "Share of draws")
    percentages(lower.yaxis, "Chance of being under")
    numbers(lower.xaxis, metric_label(answer), high)
    figure.align_ylabels()
    legend(figure, lower.get_legend_handles_labels()[0])
    return Chart(f"The spread of {metric_name(answer)}", _caption(answer), figure)


def _extent(samples: list[Floats]) -> tuple[float, float]:
    """Nearly all the draws, but no tail that is many times as long as the bulk is wide."""
    tails, lows, highs, tops = np.array([np.percentile(s, (TAIL_PCT, 5, 95, 100 - TAIL_PCT)) for s in samples]).T
    bulk = highs.max() - lows.min()
    low, high = max(tails.min(), lows.min() - bulk), min(tops.max(), highs.max() + bulk)
    margin = 0.04 * (high - low) if high - low > 1e-9 * abs(high) else 0.05 * abs(high) or 1
    return float(low - margin), float(high + margin)


def _mark_percentiles(axes: Axes, outcome: Outcome, metric: str) -> None:
    (left, right), top = axes.get_xlim(), 0.86 * axes.get_ylim()[1]
    median = outcome.percentiles["p50"]
    for name, label, side in (("p5", "5th pct.", "right"), ("p50", "Median", "center"), ("p95", "95th pct.", "left")):
        level = outcome.percentiles[name]
        apart = abs(level - median) / (right - left)
        if name == "p50" or apart > 0.05:
            axes.plot([level, level], [0, top], color=INK, linewidth=1 if name == "p50" else 0.6)
            align = "center" if apart > 0.13 else side
            annotate(axes, f"{label}\n{amount(level, metric)}", (level, top), (0, 2), ha=align, bbox=BOX, zorder=5)


def _mark_threshold(upper: Axes, lower: Axes, answer: Uncertainty, threshold: float) -> None:
    left, right = lower.get_xlim()
    if not left - (right - left) < threshold < right + (right - left):
        return  # too far off to draw; the caption has it
    margin = 0.03 * (right - left)
    lower.set_xlim(min(left, threshold - margin), max(right, threshold + margin))
    upper.axvline(threshold, ymax=0.84 if len(answer.results) == 1 else 1, **THRESHOLD)
    lower.axvline(threshold, label=f"Threshold: {with_unit(threshold, answer.metric)}", **THRESHOLD)
    last = -1.0
    for index, outcome in sorted(enumerate(answer.results), key=lambda item: item[1].probability_below_threshold or 0):
        chance = outcome.probability_below_threshold or 0
        lower.plot(threshold, chance, "D", color=pen(index)["color"], markersize=5, zorder=4, clip_on=False)
        # A rising curve leaves room above to the left, and below to the right.
        if chance > last + 0.12:
            is_left = chance < 0.85 and threshold - left > 0.12 * (right - left)
            offset = (-5, 3) if is_left else (6, -11 if chance > 0.15 else 5)
            align = "right" if is_left else "left"
            annotate(lower, share(chance), (threshold, chance), offset, ha=align, weight="bold", bbox=BOX, size=8.5)
            last = chance


def _caption(answer: Uncertainty) -> str:
    sentences = [f"{draws_made(answer)}."]
    for outcome in answer.results:
        low, high = (with_unit(outcome.percentiles[name], answer.metric) for name in ("p5", "p95"))
        text = "By " + named(outcome.methodology) + f", 90 % lie between {low} and {high}"
        if answer.threshold is not None:
            chance = f"{share(outcome.probability_below_threshold or 0)} ({sampling_error(outcome)})"
            text += f", and the chance of being under {with_unit(answer.threshold, answer.metric)} is {chance}"
        sentences.append(text + (f"; {outcome.rejected:,} rejected draws are left out." if outcome.rejected else "."))
    drawn = dict.fromkeys(
        named(each.input) + f", {described(each)}" for outcome in answer.results for each in outcome.drivers
    )
    return joined(" ", [*sentences, "Drawn: " + joined("; ", drawn) + "."])


def _drivers(answer: Uncertainty) -> Chart:
    labels: dict[str, str] = {}
    shares: list[dict[str, float]] = []
    for case, outcome in zip(answer.cases, answer.results, strict=True):
        shares.append({split_key(driver.input)[1]: driver.share_of_variance for driver in outcome.drivers})
        labels |= {name: case.model.inputs[name].label for name in shares[-1]}
    names = sorted(labels, key=lambda name: -max(each.get(name, 0) for each in shares))
    figure, axes = frame(1.1 + len(names) * (0.17 + 0.15 * len(shares)), grid="x")
    height = 0.7 / len(shares)
    for index, own in enumerate(shares):
        rows = [names.index(name) + height * (index + 0.5) - 0.35 for name in own]
        style: dict[str, Any] = {
            "edgecolor": "white",
            "linewidth": 0,
            "hatch": ("", "////", "\\\\\\\\", "xxx")[index % 4],
        }
        bars = axes.barh(
            rows, list(own.values()), height, color=pen(index)["color"], label=legend_label(answer, index), **style
        )
        axes.bar_label(bars, [f"{100 * each:.0f} %" for each in own.values()], padding=3, size=8, color=GREY)
    axes.set_yticks(range(len(names)), [textwrap.fill(labels[name], 34) for name in names], size=8.5)
    axes.tick_params(axis="y", length=0)
    axes.set(ylim=(len(names) - 0.4, -0.6), xlim=(0, 1.15 * axes.get_xlim()[1]))
    percentages(axes.xaxis, f"Share of the variance of {metric_name(answer)}", most=7)
    if len(shares) > 1:
        legend(figure, axes.get_legend_handles_labels()[0])
    description = "The share of the variance that each input explains alone. The rest comes of inputs acting together."
    return Chart("What drives the spread", description, figure)
