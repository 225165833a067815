"""Where things stand in the chart of annual cost against tons. Matplotlib is too slow to follow the keys."""

from collections.abc import Sequence
from typing import NamedTuple

from matplotlib.ticker import MaxNLocator

from noxcost_tools._library.study.results import OptionResult


class Point(NamedTuple):
    """`x` and `y` are in % of the plot, from its top left. `number` is the option's in the table."""

    x: float
    y: float
    number: int = 0
    name: str = ""
    is_on_envelope: bool = True


class Envelope(NamedTuple):
    points: Sequence[Point]
    line: Sequence[Point]  # from no control
    x_ticks: Sequence[tuple[float, str]]
    y_ticks: Sequence[tuple[float, str]]
    y_title: str


def of_options(options: Sequence[OptionResult]) -> Envelope | None:
    """Returns None if no option is ranked."""
    ranked = [
        (number, option, option.nox_removed_tons_per_yr or 0.0, option.annual_cost_usd_per_yr or 0.0)
        for number, option in enumerate(options, 1)
        if not option.reason
    ]
    if not ranked:
        return None
    xs, ys = _ticks([tons for *_, tons, _ in ranked]), _ticks([usd for *_, usd in ranked])

    def place(tons: float, usd: float) -> tuple[float, float]:
        return round(100 * tons / xs[-1], 2), round(100 * (ys[-1] - usd) / (ys[-1] - ys[0]), 2)

    points = [Point(*place(tons, usd), number, each.name, each.on_envelope) for number, each, tons, usd in ranked]
    divisor, unit = (1e6, "million $/yr") if max(map(abs, ys)) >= 1e6 else (1, "$/yr")
    return Envelope(
        points=points,
        line=[Point(*place(0, 0)), *(point for point in points if point.is_on_envelope)],
        x_ticks=[(place(tons, 0)[0], f"{tons:,.10g}") for tons in xs],
        y_ticks=[(place(0, usd)[1], f"{usd / divisor:,.10g}") for usd in ys],
        y_title=f"Annual cost, {unit}",
    )


def _ticks(values: Sequence[float]) -> list[float]:
    """Round numbers that span the values and zero."""
    locator = MaxNLocator(5, steps=[1, 2, 2.5, 5, 10])
    return [float(tick) + 0.0 for tick in locator.tick_values(min(0, *values), max(1, *values))]
