"""The charts of a result, a comparison and a difference. None tells things apart by colour alone."""

import itertools
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from noxcost import Comparison, Difference, ResultRecord
from noxcost.document import Chart, in_words, with_unit
from noxcost.summaries import borrowed_fuel, in_dollars, method_names, mixes_years
from noxcost.toolkit import SUMMARY_LABELS, categories, show
from noxcost_tools._library.charts import COLOURS, INK, frame, new_figure, numbers, styled

WIDTH_IN = 6.2
_HATCHES = ("", "////", "||||", "\\\\\\\\", "xxxx", "----", "+++")  # dots would add 250 kB to each SVG
_MARKERS = "osD^vPX*<>"
_DASHES = ("--", ":", "-.", "-")
_LABEL_CHARS = 30


def name_of(result: ResultRecord, among: Sequence[ResultRecord], with_technology: bool = False) -> str:
    """The result's method, with its dollar-year if the others have another."""
    name, technology = method_names(each.model for each in among)[result.methodology], result.model.technology_label
    if with_technology and technology.lower() not in name.lower():
        name = f"{technology}: {name}"
    return f"{name} ({result.dollar_year} $)" if mixes_years(among) else name


def headline(comparison: Comparison) -> Chart:
    results = comparison.results
    names = [name_of(result, results, with_technology=True) for result in results]
    technologies = list(dict.fromkeys(result.model.technology for result in results))
    figure, panels = _rows(names, panels=2, label_chars=32)
    capital = [result.capital_usd for result in results]
    divisor, unit = (1e6, "million $") if max(capital) >= 1e6 else (1, "$")
    per_ton = [result.cost_usd_per_ton for result in results]
    for axes, title, values, texts in (
        (panels[0], "Cost, $/ton removed", per_ton, [f"{usd:,.0f}" for usd in per_ton]),
        (panels[1], f"Capital, {unit}", capital, [show(usd / divisor, 3) for usd in capital]),
    ):
        for row, (result, value) in enumerate(zip(results, values, strict=True)):
            axes.barh(row, value, 0.62, **_fill(technologies.index(result.model.technology)))
        _label_ends(axes, texts, values, values, room=0.55)
        axes.set_title(title, loc="left", size=10, weight="bold")
        axes.set_xticks([])
        axes.spines["bottom"].set_visible(False)
    description = f"Cost per ton of NOx removed and total capital, {in_dollars(results)}."
    if fuels := dict.fromkeys(in_words(" " + fuel) for fuel in map(borrowed_fuel, results) if fuel):
        description += f" Where a method lacks the unit's fuel, it is costed as if it burned{' or'.join(fuels)}."
    if comparison.as_published:
        description += " Each method keeps its own defaults and prices."
    if moved := [name_of(result, results) for result in results if result.methodology in comparison.off_basis]:
        description += f" Off the common basis: {'; '.join(moved)}."
    return Chart("Cost per ton and capital by method", description, figure)


def breakdown(results: Sequence[ResultRecord], capital: bool) -> Chart:
    """One result's cost lines as bars, or several results' as one stack each."""
    parts = [_parts(result, results, capital) for result in results]
    title = "Capital by category" if capital else "Annual cost by category"
    if len(results) == 1:
        total = (
            with_unit(results[0].capital_usd, "$") if capital else with_unit(results[0].annual_cost_usd_per_yr, "$/yr")
        )
        description = f"By {results[0].model.title}, {in_dollars(results)}. The total is {total}."
        return Chart(title, description, _bars(parts[0], "" if capital else "/yr"))
    if capital:
        # SCR costs some twenty times as much as SNCR to build, so only shares can be read on one axis.
        wholes = [abs(result.capital_usd) / 100 for result in results]
        has_size = all(result.capital_usd_per_kw is not None for result in results)
        totals = [f"{r.capital_usd_per_kw:,.2f} $/kW" if has_size else with_unit(r.capital_usd, "$") for r in results]
        axis, description = "Share of capital, %", "Shares of capital, and the total" + " per kW" * has_size
    else:
        wholes = [result.nox_removed_tons_per_yr for result in results]
        totals = [f"{result.cost_usd_per_ton:,.0f} $/ton" for result in results]
        axis, description = "$/ton removed", "Annual cost divided by the tons removed"
    scaled = [
        {k: v / whole for k, v in each.items()} if whole else {} for each, whole in zip(parts, wholes, strict=True)
    ]
    figure, axes = _stacks([name_of(result, results) for result in results], scaled, totals)
    numbers(axes.xaxis, axis, 0, most=6)
    if capital:
        axes.set_xticks([tick for tick in range(-100, 101, 25) if tick >= axes.get_xlim()[0]])
    return Chart(title, f"{description}, {in_dollars(results)}.", figure)


def waterfall(difference: Difference) -> Chart:
    a, b, (metric, start, steps, end) = difference.a, difference.b, difference.bridge
    label, unit = SUMMARY_LABELS[metric]
    digits = 2 if metric == "cost_usd_per_ton" else 0
    names = method_names([a.model, b.model])
    ends = [f"{names[result.methodology]} ({result.dollar_year} $)" for result in (a, b)]
    labels = [in_words(step.label) for step in steps]
    texts = [f"{start:,.{digits}f}", *(f"{step.delta:+,.{digits}f}" for step in steps), f"{end:,.{digits}f}"]
    row_labels = [f"A: {ends[0]}", *labels, f"B: {ends[1]}"]
    figure, is_cut = waterfall_figure(row_labels, [start, *(step.delta for step in steps), end], texts, unit)
    description = f"{label} goes from {texts[0]} {unit} by {ends[0]} to {texts[-1]} {unit} by {ends[1]}."
    if steps:
        description += f" The largest step is {texts[1]}: {labels[0]}."
    if a.costs.keys() != b.costs.keys():
        description += " A cost for which only one method has a line is a step in full."
    if is_cut:
        description += " The axis does not start at zero."
    common_year = difference.comparison.results[0].dollar_year
    if {a.dollar_year, b.dollar_year} != {common_year}:
        description += f" Cost lines are compared in {common_year} dollars; a change of year is a step of its own."
    return Chart(f"{label}: from {names[a.methodology]} to {names[b.methodology]}", description, figure)


def waterfall_figure(
    labels: Sequence[str], values: Sequence[float], texts: Sequence[str], unit: str
) -> tuple[Figure, bool]:
    """`values` are the start, each step and the end. Also returns whether the axis is cut, to start above zero."""
    start, *deltas, end = values
    figure, [axes] = _rows(labels, row_in=0.19, label_chars=44)
    levels = list(itertools.accumulate([start, *deltas]))
    # From zero, the steps between two close estimates would be too thin to see.
    low, high = min(levels), max(levels)
    floor = max(0, low - 0.5 * (high - low)) if high > low > 0.6 * high else 0
    lefts, widths = [floor, *levels[:-1], floor], [start - floor, *deltas, end - floor]
    for row, (left, width) in enumerate(zip(lefts, widths, strict=True)):
        is_end = row in (0, len(widths) - 1)
        fill = _fill(0) if is_end else _fill(1 if width > 0 else 2)
        axes.barh(row, width, 0.66, left, **fill)
        axes.get_yticklabels()[row].set_fontweight("bold" if is_end else "normal")
        if is_end and floor:
            gap = (high - floor) / 40
            axes.plot([floor + gap, floor + 3 * gap], [row + 0.45, row - 0.45], color="white", linewidth=3)
    rows = range(len(levels))
    axes.vlines(levels, [row - 0.33 for row in rows], [row + 1.33 for row in rows], color=INK, linewidth=0.6)
    edges = [(left, left + width) for left, width in zip(lefts, widths, strict=True)]
    _label_ends(axes, texts, list(map(min, edges)), list(map(max, edges)), room=0.45, floor=floor)
    numbers(axes.xaxis, unit, max(map(abs, [*levels, end])), most=6)
    return figure, floor > 0


def cost_against_tons(comparison: Comparison) -> Chart:
    results = comparison.results
    by_id = {result.methodology: result for result in results}
    # Steps between the same two technologies lie nearly on top of one another, so they share an entry.
    steps: dict[str, list[tuple[ResultRecord, ResultRecord, float | None]]] = {}
    for step in comparison.incremental:
        a, b = by_id[step.from_id], by_id[step.to_id]
        usd_per_ton = None if comparison.is_dominated(step) else step.cost_usd_per_ton
        year = f" ({a.dollar_year} $)" if mixes_years(results) else ""
        steps.setdefault(f"{a.model.technology_label} to {b.model.technology_label}{year}", []).append(
            (a, b, usd_per_ton)
        )
    figure, axes = frame(2.9, width_in=WIDTH_IN)

    def plot(points: Sequence[ResultRecord], **style: Any) -> Any:
        tons, usd = ([getattr(p, n) for p in points] for n in ("nox_removed_tons_per_yr", "annual_cost_usd_per_yr"))
        return axes.plot(tons, usd, **style)[0]

    entries = []
    for result, marker, colour in zip(results, itertools.cycle(_MARKERS), itertools.cycle(COLOURS)):
        point = plot([result], marker=marker, ms=8, mfc="none", mew=1.6, color=colour, ls="", zorder=3, clip_on=False)
        entries.append((point, _wrapped(name_of(result, results), _LABEL_CHARS)))
    for (title, listed), dashes in zip(steps.items(), itertools.cycle(_DASHES)):
        lines = [plot([a, b], color="#505a66", linewidth=0.9, linestyle=dashes) for a, b, _ in listed]
        entries.append((lines[0], _wrapped(f"{title}: {_further_cost([usd for *_, usd in listed])}", 34)))
    axes.update_datalim([(0, 0)])
    axes.autoscale_view()
    axes.set_xlim(left=min(0, *(result.nox_removed_tons_per_yr for result in results)))
    if all(result.annual_cost_usd_per_yr >= 0 for result in results):
        axes.set_ylim(bottom=0)
    numbers(axes.xaxis, "NOx removed, ton/yr", 0, most=6)
    numbers(axes.yaxis, "Annual cost, $/yr", max(abs(result.annual_cost_usd_per_yr) for result in results), most=6)
    _legend(figure, entries, columns=2)
    description = f"Annual cost against the tons of NOx removed, {in_dollars(results)}."
    if steps:
        description += " The slope of a line is the cost of each further ton."
    if mixes_years(results):
        description += " Estimates of different dollar-years are not joined."
    return Chart("Annual cost against tons removed", description, figure)


def _further_cost(usd_per_ton: Sequence[float | None]) -> str:
    """The range of some steps' costs. None is a step from a dominated option."""
    costs = [each for each in usd_per_ton if each is not None]
    if not costs:
        return "the first is dominated"
    span = " to ".join(dict.fromkeys(f"{each:,.0f}" for each in (min(costs), max(costs))))
    return f"{span} $ per further ton" + (", or dominated" if None in usd_per_ton else "")


def _parts(result: ResultRecord, results: Sequence[ResultRecord], capital: bool) -> dict[str, float]:
    parts = {} if capital else {"Capital recovery": result.capital_recovery_usd_per_yr}
    for category in categories(results):
        if (category.group == "capital") == capital and category.total in result.values:
            parts[category.label] = parts.get(category.label, 0) + result.values[category.total].value
    return parts


def _bars(parts: Mapping[str, float], per: str) -> Figure:
    labels = sorted(parts, key=lambda label: -parts[label])
    values = [parts[label] for label in labels]
    figure, [axes] = _rows(labels, row_in=0.27)
    axes.barh(range(len(values)), values, 0.62, **_fill(0))
    _label_ends(axes, [f"{round(usd):,}" for usd in values], values, values, room=0.3)
    numbers(axes.xaxis, "$" + per, max(map(abs, values), default=0), most=6)
    return figure


def _stacks(names: Sequence[str], parts: Sequence[Mapping[str, float]], totals: Sequence[str]) -> tuple[Figure, Axes]:
    largest = {label: max(abs(each.get(label, 0)) for each in parts) for row in parts for label in row}
    ranked = sorted((label for label in largest if largest[label]), key=lambda label: -largest[label])
    groups = [(label, [label]) for label in ranked]
    if len(groups) > len(_HATCHES):
        groups[len(_HATCHES) - 1 :] = [("All other lines", ranked[len(_HATCHES) - 1 :])]
    figure, [axes] = _rows(names, row_in=0.36)
    lows, highs = [0.0] * len(parts), [0.0] * len(parts)
    for index, (_, members) in enumerate(groups):
        for row, each in enumerate(parts):
            if value := sum(each.get(label, 0) for label in members):
                side = highs if value > 0 else lows  # a credit stacks to the left of zero
                axes.barh(row, value, 0.66, side[row], **_fill(index))
                side[row] += value
    _label_ends(axes, totals, lows, highs, room=0.3)
    _legend(figure, [(Patch(**_fill(i)), _wrapped(label, 20)) for i, (label, _) in enumerate(groups)], columns=3)
    return figure, axes


def _rows(
    labels: Sequence[str], panels: int = 1, row_in: float = 0.32, label_chars: int = _LABEL_CHARS
) -> tuple[Figure, list[Axes]]:
    """A figure with a labelled row for each horizontal bar, the first on top."""
    wrapped = [_wrapped(label, label_chars) for label in labels]
    lines = max((label.count("\n") + 1 for label in wrapped), default=1)
    figure = new_figure(0.65 + max(len(labels), 1) * max(row_in, 0.17 * lines), WIDTH_IN)
    listed = list(figure.subplots(1, panels, sharey=True, squeeze=False)[0])
    listed[0].set_yticks(range(len(labels)), wrapped)
    listed[0].set_ylim(len(labels) - 0.4, -0.6)
    for axes in listed:
        styled(axes, grid=None).spines["left"].set_visible(False)
        axes.tick_params(axis="y", length=0, labelsize=9)
        axes.axvline(0, color=INK, linewidth=0.8)
    return figure, listed


def _wrapped(label: str, width_chars: int) -> str:
    return textwrap.fill(label, width_chars, max_lines=3, placeholder=" ...")


def _label_ends(
    axes: Axes, texts: Sequence[str], lows: Sequence[float], highs: Sequence[float], room: float, floor: float = 0
) -> None:
    """Write each row's figure to the right of its bar, and widen the axis by `room` to hold it."""
    for row, (text, low, high) in enumerate(zip(texts, lows, highs, strict=True)):
        x = max(high, 0) if low == high else high
        axes.annotate(text, (x, row), (4, 0), textcoords="offset points", va="center")
    left, right = min([floor, *lows]), max([floor, *highs])
    axes.set_xlim(left, right + room * (right - left or 1))


def _fill(index: int) -> dict[str, Any]:
    hatch = _HATCHES[index % len(_HATCHES)]
    white = 0.35 if hatch else 0  # so that the hatch shows in a grey print
    colour = tuple(white + (1 - white) * part for part in to_rgb(COLOURS[index % len(COLOURS)]))
    return {"facecolor": colour, "hatch": hatch, "edgecolor": INK, "linewidth": 0.5}


def _legend(figure: Figure, entries: Sequence[tuple[Any, str]], columns: int) -> None:
    if entries:
        handles, labels = zip(*entries, strict=True)
        legend = figure.legend(handles, labels, loc="outside lower center", ncols=columns, frameon=False)
        figure.set_figheight(figure.get_figheight() + legend.get_window_extent().height / figure.dpi)
