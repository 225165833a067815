"""Each answer as a chart. Import it only after `require("matplotlib", extra="report")`."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from noxcost_tools._charts import COLOURS, Chart, new_figure
from noxcost_tools._whatif.pages import tornado_ranges
from noxcost_tools._whatif.wording import input_label, metric_label, metric_name, shown, with_unit

if TYPE_CHECKING:
    from noxcost_tools._whatif.tornado import Sensitivity

MOST_BARS = 12
INK = "#222222"
SMALL_PT = 8
LOW_END: dict[str, Any] = {"facecolor": COLOURS[0], "edgecolor": "white", "linewidth": 0}
HIGH_END: dict[str, Any] = {"facecolor": COLOURS[1], "edgecolor": "white", "linewidth": 0, "hatch": "////"}


def tornado(answer: Sensitivity) -> Chart:
    bars, base, case = answer.rows[:MOST_BARS], answer.base, answer.studies[0].base
    figure, axes = _frame(1.3 + 0.34 * len(bars), grid="x")
    # Near a limit a result can run away, and would flatten every other bar.
    reach = 3 * max((abs(end - base) for b in bars if not b.cut for end in (b.result_low, b.result_high)), default=0)
    labels, drawn = [], [base]
    for row, bar in enumerate(bars):
        key = case.model.inputs[bar.input]
        label = input_label(key, case.inputs[bar.input].unit if bar.input in case.inputs else None)
        labels.append(textwrap.fill(label.replace(", 2", ",\xa02"), 38, max_lines=2, placeholder="..."))
        ends = ((bar.low, bar.result_low, LOW_END), (bar.high, bar.result_high, HIGH_END))
        one_side = (bar.result_low - base) * (bar.result_high - base) > 0
        for (value, result, style), (_, other, _), half in zip(ends, ends[::-1], (-1, 1), strict=True):
            text, length = shown(value, key, 4), result - base
            if reach and abs(length) > reach:
                text, length = f"{text}\n{with_unit(result, answer.metric)}", reach if length > 0 else -reach
                axes.text(base + 0.9 * length, row, "//", color="white", size=20, ha="center", va="center")
            y = row + 0.19 * half * one_side
            axes.barh(y, length, 0.34 if one_side else 0.62, left=base, **style)
            side = 1 if (length or base - other or half) > 0 else -1
            _label(axes, text, (base + length, y), (3 * side, 0), ha="left" if side > 0 else "right", va="center")
            drawn.append(base + length)
    margin = 0.24 * (max(drawn) - min(drawn)) or 0.1 * abs(base) or 1
    axes.set(xlim=(min(drawn) - margin, max(drawn) + margin), ylim=(len(bars) - 0.4, -0.6))
    axes.set_yticks(range(len(bars)), labels, size=8.5)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.axvline(base, color=INK, linewidth=1)
    _label(axes, f"Case: {with_unit(base, answer.metric)}", (base, -0.6), (0, 3), ha="center", weight="bold")
    _numbers(axes.xaxis, metric_label(answer), max(drawn), most=5)
    _legend(figure, [Patch(label="Input at its low end", **LOW_END), Patch(label="Input at its high end", **HIGH_END)])
    top = bars[0]
    least, most = (with_unit(each, answer.metric) for each in sorted((top.result_low, top.result_high)))
    rest = len(answer.rows) - len(bars)
    description = (
        f"{tornado_ranges(answer)} The number at the end of a bar is the input's value"
        f"{'; a range stops where the input is no longer valid' if any(bar.cut for bar in bars) else ''}. "
        f"The largest swing is that of {top.input}, from {least} to {most}."
        + (f" Not drawn: {rest} with a smaller swing." if rest else "")
    )
    return Chart(f"What moves {metric_name(answer)}", description, figure)


def _frame(height_in: float, grid: Any) -> tuple[Figure, Axes]:
    figure = new_figure(height_in)
    return figure, _styled(figure.add_subplot(), grid)


def _styled(axes: Axes, grid: Any) -> Axes:
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=8.5)
    axes.grid(axis=grid, color="#E3E3E3", linewidth=0.6)
    axes.set_axisbelow(True)
    return axes


def _numbers(axis: Axis, label: str, largest: float, most: int = 7, whole: bool = False) -> None:
    """Ticks with separators, or in millions, and never an offset in the corner."""
    scale, suffix = (1e6, "M") if abs(largest) >= 2e6 else (1, "")
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 2.5, 5, 10], integer=whole))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{round(value / scale, 12) + 0:,.10g}{suffix}"))
    axis.set_label_text(label, size=9)


def _label(axes: Axes, text: str, at: tuple[float, float], offset_pt: tuple[float, float], **style: Any) -> None:
    style = {"size": SMALL_PT, "color": INK, "annotation_clip": False} | style
    axes.annotate(text, at, offset_pt, textcoords="offset points", **style)


def _legend(figure: Figure, handles: Any) -> None:
    figure.legend(handles=handles, loc="outside lower center", ncols=min(len(handles), 3), frameon=False, fontsize=8.5)
