"""The cost per ton without a retirement, which agencies want to see beside the one with it."""

from noxcost.toolkit import Node
from noxcost_tools._formats.workbook.calculation import Calculation
from noxcost_tools._formats.workbook.cells import NO_VALUE, Cell, op
from noxcost_tools._formats.workbook.entries import is_shared


def over_full_life(calculation: Calculation) -> dict[str, Cell]:
    """A second cell for each line between the retirement and the cost per ton, which reads the full life instead.

    Returns them by the line's name; none if one of those lines is untraced, and so could not follow.
    """
    model, cells = calculation.model, calculation.cells
    if not is_shared(model, "remaining_life_years"):
        return {}
    shortened = {"remaining_life_years"}
    for name in model.order:
        quantity = model.quantities[name]
        if shortened.intersection(quantity.needs):
            if any(node.op == "call" for node in quantity.tree.walk()):
                return {}
            shortened.add(name)

    twins = {cells["remaining_life_years"]: cells["life_years"]}
    to_copy = {cells[name] for name in shortened} | set(calculation.parts)
    made: dict[str, Cell] = {}

    def twin(cell: Cell) -> Cell:
        if cell not in twins and cell in to_copy and cell.tree:
            tree = copied(cell.tree)
            if tree is not cell.tree:
                made[cell.name] = Cell(op("iferror", tree, NO_VALUE), f"full_life_{cell.name}", cell.scope)
            twins[cell] = made.get(cell.name, cell)
        return twins.get(cell, cell)

    def copied(node: Node) -> Node:
        if node.op == "name":
            return twin(node.value).node
        args = tuple(map(copied, node.args))
        is_same = all(new is old for new, old in zip(args, node.args, strict=True))
        return node if is_same else Node(node.op, args, node.value)

    twin(cells["cost_usd_per_ton"])
    return made
