"""What every chart shares. Import it only after `require("matplotlib", extra="report")`."""

from typing import NamedTuple

from matplotlib.figure import Figure


class Chart(NamedTuple):
    """`description` says in words what the figure shows, for captions and screen readers."""

    title: str
    description: str
    figure: Figure


# Told apart under the common kinds of colour blindness. Pair them with hatches, markers or labels.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#7F7F7F")
INK = "#222222"
DASHES = ("-", "--", "-.", ":")


def new_figure(height_in: float, width_in: float = 6.5) -> Figure:
    return Figure(figsize=(width_in, height_in), layout="constrained")
