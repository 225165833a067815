"""The tornado."""

import textwrap
from typing import Any

from matplotlib.patches import Patch

from noxcost.document import Chart
from noxcost_tools._library.charts import COLOURS, GREY, INK, SMALL_PT, annotate, frame, legend, numbers
from noxcost_tools._library.whatif.pages import tornado_ranges
from noxcost_tools._library.whatif.sensitivity import Sensitivity
from noxcost_tools._library.whatif.wording import input_label, input_name, metric_label, metric_name, shown, with_unit

MOST_BARS = 12
LABEL_WIDTH = 34
LOW_END: dict[str, Any] = {"facecolor": COLOURS[0], "edgecolor": "white", "linewidth": 0}
HIGH_END: dict[str, Any] = {"facecolor": COLOURS[1], "edgecolor": "white", "linewidth": 0, "hatch": "////"}


def charts(answer: Sensitivity) -> list[Chart]:
    if not answer.rows:
        return []
    bars, base, costed = answer.rows[:MOST_BARS], answer.base, answer.cases[0].base
    figure, axes = frame(1.3 + 0.36 * len(bars), grid="x")
    # Near a limit a result can run away, and would flatten every other bar.
    reach = 3 * max((abs(end - base) for b in bars if not b.cut for end in (b.result_low, b.result_high)), default=0)
    labels, drawn = [], [base]
    for row, bar in enumerate(bars):
        key = costed.model.inputs[bar.input]
        label = input_label(key, costed.inputs[bar.input].unit if bar.input in costed.inputs else None)
        labels.append(_wrapped(label))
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
            annotate(axes, text, (base + length, y), (3 * side, 0), ha="left" if side > 0 else "right", va="center")
            drawn.append(base + length)
    margin = 0.24 * (max(drawn) - min(drawn)) or 0.1 * abs(base) or 1
    axes.set(xlim=(min(drawn) - margin, max(drawn) + margin), ylim=(len(bars) - 0.4, -0.6))
    axes.set_yticks(range(len(bars)), labels, size=8.5)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.axvline(base, color=INK, linewidth=1)
    annotate(axes, f"Case: {with_unit(base, answer.metric)}", (base, -0.6), (0, 3), ha="center", weight="bold")
    values = ["-" if bar.value is None else shown(bar.value, costed.model.inputs[bar.input], 4) for bar in bars]
    column = axes.secondary_yaxis("right")
    column.set_ticks(range(len(bars)), values, size=SMALL_PT, color=GREY)
    column.tick_params(length=0)
    column.spines["right"].set_visible(False)
    annotate(axes, "Input in\nthe case", (max(drawn) + margin, -0.6), (3.5, 3), color=GREY)
    numbers(axes.xaxis, metric_label(answer), max(drawn), most=6)
    legend(figure, [Patch(label="Input at its low end", **LOW_END), Patch(label="Input at its high end", **HIGH_END)])
    top = bars[0]
    least, most = (with_unit(each, answer.metric) for each in sorted((top.result_low, top.result_high)))
    rest = len(answer.rows) - len(bars)
    description = (
        tornado_ranges(answer) + " The number at the end of a bar is the input's value"
        f"{'; a range stops where the input is no longer valid' if any(bar.cut for bar in bars) else ''}. "
        f"The largest swing comes from {input_name(costed.model.inputs[top.input])}: {least} to {most}."
        + (f" Not drawn: {rest} with a smaller swing." if rest else "")
    )
    return [Chart(f"What moves {metric_name(answer)}", description, figure)]


def _wrapped(label: str) -> str:
    """On two lines at most, and with its unit in one piece."""
    words, bracket, unit = label.partition(" (")
    if len(label) <= LABEL_WIDTH:
        return label
    lines = textwrap.wrap(words, LABEL_WIDTH, max_lines=2, placeholder="...")
    return "\n".join(lines) + (f"\n({unit}" if bracket and len(lines) == 1 else bracket + unit)
