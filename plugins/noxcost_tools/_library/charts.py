"""What every chart shares. Import it only after `require("matplotlib", extra="report")`."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, MaxNLocator
from matplotlib.transforms import Bbox

# Told apart under the common kinds of colour blindness. Pair them with hatches, markers or labels.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#7F7F7F")
INK = "#222222"
DASHES = ("-", "--", "-.", ":")
GREY = "#666666"
SMALL_PT = 8
CLEARANCE_PT = 2.5  # around a label, which also allows for a viewer's wider type
SHORTEST_LABELED_PT = 24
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


def label_stretches(axes: Axes, line: Line2D, texts: Sequence[str]) -> None:
    """Label each stretch of a line, clear of the axes, markers, lines and other labels. One with no room is left out.

    This fixes the figure's layout, so call it last.
    """
    figure: Any = axes.figure
    renderer = FigureCanvasAgg(figure).get_renderer()  # type: ignore[no-untyped-call]
    figure.get_layout_engine().execute(figure)
    figure.set_layout_engine(None)
    point = figure.dpi / 72
    drawn = {each: axes.transData.transform(each.get_xydata()) for each in axes.lines}
    paths = [Path(points) for each, points in drawn.items() if each.get_linestyle() != "None"]
    taken = [
        Bbox([centre, centre]).padded(0.9 * each.get_markersize() * point)  # a diamond reaches furthest
        for each, points in drawn.items()
        if each.get_marker() != "None"
        for centre in points
    ]
    stretches = list(itertools.pairwise(drawn[line]))

    def is_free(box: Bbox, own: int) -> bool:
        centre = box.get_points().mean(axis=0)
        return (
            all(axes.bbox.contains(*corner) for corner in box.get_points())
            and not any(map(box.overlaps, taken))
            and not any(path.intersects_bbox(box, filled=False) for path in paths)
            and np.argmin([_distance(centre, *stretch) for stretch in stretches]) == own  # or it would mislead
        )

    for own, (text, (start, end)) in enumerate(zip(texts, stretches, strict=True)):
        if np.hypot(*(end - start)) < SHORTEST_LABELED_PT * point:
            continue
        label = axes.text(0, 0, text, size=SMALL_PT, color=INK, ha="center", va="center", parse_math=False)
        size = label.get_window_extent(renderer).padded(CLEARANCE_PT * point).size
        if box := next((box for box in _boxes_beside(start, end, size, point) if is_free(box, own)), None):
            label.set_position(tuple(axes.transData.inverted().transform(box.get_points().mean(axis=0))))
            taken.append(box)
        else:
            label.remove()


def _boxes_beside(start: Any, end: Any, size: Any, point: float) -> Iterator[Bbox]:
    """Places for a label, the best first: close to the stretch, near its middle, and below it."""
    below = np.array([1, -1]) * (end - start)[::-1] / np.hypot(*(end - start))
    for gap_pt, along, side in itertools.product((1, 6, 12), (0.5, 0.65, 0.35, 0.8, 0.2, 0.92), (1, -1)):
        centre = start + along * (end - start) + side * below * (np.abs(below) @ size / 2 + gap_pt * point)
        yield Bbox([centre - size / 2, centre + size / 2])


def _distance(point: Any, start: Any, end: Any) -> float:
    along = np.clip((point - start) @ (end - start) / ((end - start) @ (end - start) or 1), 0, 1)
    return float(np.hypot(*(start + along * (end - start) - point)))
