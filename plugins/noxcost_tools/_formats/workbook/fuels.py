"""What a workbook says of a fuel that stands in for the unit's own, and of the other fuels that a unit burns."""

from collections.abc import Mapping, Sequence

from noxcost import ResultRecord
from noxcost.document import in_words
from noxcost.toolkit import Input, Model, Node
from noxcost_tools._formats.workbook.cells import DASH, Cell, is_given, op, where

OTHER_FUELS, COST_AS_FUEL, COSTED_FUEL = "other_fuels", "cost_as_fuel", "costed_fuel"
NOT_COVERED = "other_fuel_not_covered"
ABOUT_OTHER_FUELS = ("Other fuels that it burns", "fuels, with commas between them; no cost depends on them")
_CHANGED = "The other fuels have been edited. Give the saved workbook to noxcost to see if the method covers them."
_ALSO_BURNS = "The unit also burns {}, which the method does not cover. It is costed on its main fuel alone."


def choice_label(key: Input, cell: Cell) -> Node:
    """The choice that the cell holds, in a reader's words."""
    spaced = op("spaced", cell)
    own = {each: key.label_of(each) for each in key.choices if key.label_of(each) != str(each).replace("_", " ")}
    return op("lookup", cell, *own.values(), spaced, value=tuple(own)) if own else spaced


def stand_in(model: Model, cells: Mapping[str, Cell]) -> Node:
    """The fuel that the method is run on in place of the unit's own, or a dash."""
    if COSTED_FUEL not in cells or not model.quantities[COSTED_FUEL].shared:
        return Node("const", (), DASH)
    costed = cells[COSTED_FUEL]
    return op("iferror", where(op("==", costed, cells["fuel"]), DASH, choice_label(model.inputs["fuel"], costed)), DASH)


def costed_as(fuel: Cell, before: str = " (", after: str = ")") -> Node:
    """Words to follow a figure or a name. They are empty unless the cell holds a stand-in."""
    return where(op("==", fuel, DASH), "", op("join", f"{before}costed as ", fuel, after))


def warning_of(result: ResultRecord) -> str:
    """What the result says of other fuels that its method does not cover, or a dash."""
    return next((in_words(each.message) for each in result.findings if each.code == NOT_COVERED), DASH)


def warning_without_result(model: Model, other_fuels: Sequence[str], key: Input) -> str:
    lacking = [key.label_of(fuel) for fuel in other_fuels if fuel not in model.fuels]
    return _ALSO_BURNS.format(" and ".join(lacking)) if lacking else DASH


def live_warning(entry: Cell, as_written: str) -> Node:
    """A formula cannot read a list in all its spellings, so the warning holds only while the entry is as written."""
    said = _CHANGED if entry.value is None else where(op("==", entry, entry.value), as_written, _CHANGED)
    return op("iferror", where(is_given(entry), said, DASH), _CHANGED)
