"""What every chart shares. Import it only after `require("matplotlib", extra="report")`."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

# Told apart under the common kinds of colour blindness. Pair them with hatches, markers or labels.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#7F7F7F")
INK = "#222222"
DASHES = ("-", "--", "-.", ":")
GREY = "#666666"
SMALL_PT = 8
BOX = {"boxstyle": "square,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}  # behind a label
RING: dict[str, Any] = {"markerfacecolor": "white", "markeredgecolor": INK, "markeredgewidth": 1.2, "zorder": 3}


def new_figure(height_in: float, width_in: float = 6.5) -> Figure:
    return Figure(figsize=(width_in, height_in), layout="constrained")


def pen(index: int, **changes: Any) -> dict[str, Any]:
    """A methodology's line, told apart in print too."""
    return {
        "color": COLOURS[index % len(COLOURS)],
        "linestyle": DASHES[index % len(DASHES)],
        "linewidth": 1.7,
        **changes,
    }


def frame(height_in: float, grid: Any = "both", width_in: float = 6.5) -> tuple[Figure, Axes]:
    figure = new_figure(height_in, width_in)
    return figure, styled(figure.add_subplot(), grid)


def styled(axes: Axes, grid: Any = "both") -> Axes:
    """`grid` is the axis that has grid lines: x, y or both; or None."""
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=8.5)
    if grid:
        axes.grid(axis=grid, color="#E3E3E3", linewidth=0.6)
    axes.set_axisbelow(True)
    return axes


def numbers(axis: Axis, label: str, largest: float, most: int = 9, whole: bool = False) -> None:
    """Ticks with separators, or in millions, and never an offset in the corner."""
    scale, suffix = (1e6, "M") if abs(largest) >= 2e6 else (1, "")
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole))
    axis.set_major_formatter(
        FuncFormatter(lambda value, _: f"{round(value / scale, 12) + 0:,.10g}{suffix * bool(value)}")
    )
    axis.set_label_text(label, size=9)


def percentages(axis: Axis, label: str, most: int = 5) -> None:
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]))
    axis.set_major_formatter(FuncFormatter(lambda fraction, _: f"{round(100 * fraction, 9):g} %"))
    axis.set_label_text(label, size=9)


def annotate(axes: Axes, text: str, at: tuple[float, float], offset_pt: tuple[float, float], **style: Any) -> None:
    style = {"size": SMALL_PT, "color": INK, "annotation_clip": False, **style}
    axes.annotate(text, at, offset_pt, textcoords="offset points", **style)


def legend(figure: Figure, handles: Any) -> None:
    figure.legend(handles=handles, loc="outside lower center", ncols=min(len(handles), 3), frameon=False, fontsize=8.5)
