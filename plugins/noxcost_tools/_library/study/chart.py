"""Annual cost against tons removed, with the least-cost envelope."""

import textwrap
from collections.abc import Sequence

from matplotlib.axes import Axes

from noxcost.document import Chart
from noxcost_tools._library.charts import COLOURS, INK, frame, label_stretches, numbers
from noxcost_tools._library.study import prose
from noxcost_tools._library.study.ranking import NO_CONTROL, Point, point_of
from noxcost_tools._library.study.results import CostedStudy, PlantResult, UnitResult
from noxcost_tools._library.study.wording import dollars

MARKERS = "osD^vPX<>p"
LEGEND_CHARS = 26


def envelope_chart(owner: UnitResult | PlantResult, analysis: CostedStudy) -> Chart | None:
    """Returns None if no option is ranked."""
    options = [option for option in owner.options if option.reason is None]
    if not options:
        return None
    figure, axes = frame(max(3.1, 0.26 * len(options) + 1))
    envelope = [option for option in options if option.on_envelope]
    corners = [NO_CONTROL, *map(point_of, envelope)]
    _, tons, costs = zip(*corners, strict=True)
    handles = axes.plot(tons, costs, color=INK, linewidth=1.4)
    labels = ["Least-cost envelope"]
    in_study = list(dict.fromkeys(option.name for option in analysis.study.options))
    for option in options:
        index = in_study.index(option.name)  # so that an option looks the same in every chart
        colour = COLOURS[index % len(COLOURS)]
        handles += axes.plot(
            *point_of(option)[1:],
            marker=MARKERS[index % len(MARKERS)],
            markersize=7,
            markeredgewidth=1.4,
            color=colour,
            markerfacecolor=colour if option.on_envelope else "none",
            linestyle="none",
            clip_on=False,
        )
        labels.append(textwrap.fill(option.name + (" (dominated)" if option.dominated_by else ""), LEGEND_CHARS))
    _scale(axes, [point_of(option) for option in options], analysis.dollar_year)
    if (threshold := analysis.threshold_usd_per_ton) is not None:
        right = axes.get_xlim()[1]
        handles += axes.plot(
            [0, right], [0, right * threshold], color="#666666", linestyle="--", linewidth=1, zorder=1.5
        )
        labels.append(f"{dollars(threshold)}/ton on average")
    axes.legend(handles, labels, loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False, fontsize=8.5)
    slopes = [f"slope\n{dollars(option.incremental_usd_per_ton)}/ton" for option in envelope]
    label_stretches(axes, handles[0], slopes)
    description = (
        f"The envelope runs from no further control through {prose.options(option.name for option in envelope)}. "
        "Its slope is the incremental cost per ton."
    )
    description += " A hollow marker is an option off the envelope." * (len(options) > len(envelope))
    return Chart(f"{owner.title}: annual cost against tons removed", description, figure)


def _scale(axes: Axes, points: Sequence[Point], dollar_year: int) -> None:
    costs = [0.0, *(point.usd_per_yr for point in points)]
    axes.set_xlim(0, 1.06 * max(point.tons_per_yr for point in points))
    axes.set_ylim(1.1 * min(costs), 1.1 * max(costs) or 1)
    numbers(axes.xaxis, "NOx removed, ton/yr", 0, most=6)
    numbers(axes.yaxis, f"Annual cost, $/yr ({dollar_year})", max(map(abs, costs)), most=7)
