"""Capital per kW against size: a panel for each technology. Import it only after requiring matplotlib."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from noxcost.document import Chart
from noxcost_tools._library.charts import COLOURS, DASHES, INK, new_figure, numbers, styled
from noxcost_tools._library.evidence import recosting
from noxcost_tools._library.evidence.findings import Findings
from noxcost_tools._library.evidence.nearest import Built, Retrofits
from noxcost_tools._library.evidence.ratios import RECENT_YEAR
from noxcost_tools._library.evidence.wording import estimate_name

CURVE_POINTS = 30
MARK: dict[str, Any] = {"linestyle": "", "markeredgecolor": INK, "zorder": 4}


def cost_chart(findings: Findings) -> Chart:
    most_curves = max(len(findings.estimates_of(each.technology)) for each in findings.retrofits)
    panel_height_in = max(2.8, 1.7 + 0.36 * most_curves)  # so that the legend fits beside it
    figure = new_figure(panel_height_in * len(findings.retrofits))
    panels = figure.subplots(len(findings.retrofits), squeeze=False)[:, 0]
    for axes, retrofits in zip(panels, findings.retrofits, strict=True):
        _draw_projects(axes, retrofits)
        _draw_estimates(axes, retrofits, findings)
        _label(axes, retrofits, findings.reference.dollar_year)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=8)
    description = (
        f"Capital per kW against size, in {findings.reference.dollar_year} dollars. Each point is a retrofit as its "
        "owner reported it. Each curve is a method's estimate for a unit like this one at other sizes, and the "
        f"diamond on it is this unit, at {findings.capacity_mw:,.0f} MW."
    )
    return Chart("Estimates among reported retrofits", description, figure)


def _draw_projects(axes: Axes, retrofits: Retrofits) -> None:
    def points(built: Sequence[Built], label: str, **style: Any) -> None:
        if built:
            sizes_mw, costs = [each.project.capacity_mw for each in built], [each.usd_per_kw for each in built]
            axes.plot(sizes_mw, costs, "o", label=label, **style)

    earlier = [each for each in retrofits.built if each.project.year < RECENT_YEAR]
    recent = [each for each in retrofits.built if each.project.year >= RECENT_YEAR]
    points(earlier, f"Built before {RECENT_YEAR}", color="#A6A6A6", markersize=3, markeredgewidth=0)
    points(recent, f"Built since {RECENT_YEAR}", color=INK, markersize=4, markeredgewidth=0)
    points(retrofits.nearest, "Named in the table", color=INK, markersize=8, fillstyle="none", markeredgewidth=0.6)


def _draw_estimates(axes: Axes, retrofits: Retrofits, findings: Findings) -> None:
    unit_mw = findings.capacity_mw
    known_mw = [unit_mw, *(each.project.capacity_mw for each in retrofits.built)]
    sizes_mw = sorted({unit_mw, *np.geomspace(min(known_mw), max(known_mw), CURVE_POINTS).tolist()})
    estimates = findings.estimates_of(retrofits.technology)
    for index, estimate in enumerate(estimates):
        if estimate.own:
            colour, dashes = COLOURS[index % len(COLOURS)], DASHES[index % len(DASHES)]
            costs = np.array([recosting.usd_per_kw_at(size, estimate.own) for size in sizes_mw], dtype=float)
            label = textwrap.fill(estimate_name(estimate, findings), 21)
            axes.plot(sizes_mw, costs * findings.escalation_of(estimate), color=colour, linestyle=dashes, label=label)
            axes.plot(unit_mw, findings.usd_per_kw(estimate.own.capital_usd, estimate), "D", color=colour, **MARK)
    if any(each.own for each in estimates):
        axes.plot([], [], marker="D", color="white", label="This unit", **MARK)
    quotes = [findings.usd_per_kw(each.quote_usd, each) for each in estimates if each.quote_usd is not None]
    if quotes:
        axes.plot([unit_mw] * len(quotes), quotes, marker="*", markersize=12, color="white", label="Quote", **MARK)


def _label(axes: Axes, retrofits: Retrofits, dollar_year: int) -> None:
    axes.set_title(f"{retrofits.technology.upper()} on {retrofits.fuel_group} boilers", size=10, loc="left")
    axes.set_xlim(left=0)
    axes.set_ylim(bottom=0)
    numbers(styled(axes).xaxis, "Size, MW", 0)
    numbers(axes.yaxis, f"Capital, $/kW ({dollar_year})", 0, most=6)
