"""Tables whose figures can be opened."""

from collections.abc import Sequence
from typing import NamedTuple

from noxcost import ResultRecord
from noxcost.toolkit import figure
from noxcost_tools._library.filing import with_unit

ABSENT = "\N{EN DASH}"


class Cell(NamedTuple):
    """With a `name`, it opens that figure of the estimate."""

    text: str
    estimate: str = ""
    name: str = ""
    is_marked: bool = False  # as under a threshold


class Row(NamedTuple):
    label: str
    cells: Sequence[Cell]
    is_total: bool = False
    remark: str = ""  # in small type, under the label


class FigureTable(NamedTuple):
    caption: str
    headers: Sequence[str]
    rows: Sequence[Row]
    note: str = ""


def cell(result: ResultRecord, name: str, estimate: str = "") -> Cell:
    """`estimate` is the id by which the page knows the result: by default, its method's."""
    value = result.values.get(name) or result.inputs.get(name)
    if value is None:
        return Cell(ABSENT)
    unit = "$" if name == "cost_usd_per_ton" else value.unit  # whole dollars
    text = with_unit(value.value, unit) if unit == "year" or isinstance(value.value, str) else figure(value.value, unit)
    return Cell(text, estimate or result.methodology, name)
