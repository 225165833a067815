"""Conditions, as trees, under which a value depends on something.

For one unit this is simply observed. Arrays and spreadsheets need it as a formula.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from noxcost._engine.declarations import Equation, Rule
from noxcost._engine.message import Message, as_template, marked
from noxcost._engine.model import Model, Quantity
from noxcost._engine.names import labeled
from noxcost._engine.tree import FALSE, TRUE, Node, all_of, any_of, negation

Path = tuple[Node, ...]  # conditions that all hold on the way to something, in the order in which they are met


class Usage:
    """When evaluating some of a model's trees reads each quantity, and calls each untraced function.

    What is reached by more than `most_paths` routes counts as always reached, which keeps the formulas short.
    Without `through_quantities`, only what the trees read directly counts.
    """

    def __init__(
        self, model: Model, trees: Iterable[Node], most_paths: float = math.inf, through_quantities: bool = True
    ) -> None:
        self._most_paths = most_paths
        self._paths: dict[Any, list[Path]] = defaultdict(list)
        for tree in trees:
            self._follow(tree, [()])
        for name in reversed(model.order) if through_quantities else ():
            if self._paths[name]:
                self._follow(model.quantities[name].tree, self._paths[name])

    def of(self, name_or_function: Any) -> Node:
        return any_of(map(all_of, self._paths[name_or_function]))

    def _follow(self, tree: Node, paths: list[Path]) -> None:
        """Hand the paths to a tree down to its leaves, adding each branch's condition on the way."""
        paths_to: dict[int, list[Path]] = defaultdict(list, {id(tree): paths})
        for node in tree.walk():
            for path in paths_to[id(node)]:
                if node.op in ("name", "call"):
                    self._add(self._paths[node.value if node.op == "name" else node.value[0]], path)
                for condition, operand in node.branches():
                    if operand.op == "const":
                        continue
                    if condition is None or condition in path:
                        self._add(paths_to[id(operand)], path)
                    elif negation(condition) not in path:
                        self._add(paths_to[id(operand)], (*path, condition))

    def _add(self, paths: list[Path], new: Path) -> None:
        """Add a path, and drop any whose conditions include all of another's."""
        if not paths:
            paths.append(new)
        elif any(all(condition in new for condition in old) for old in paths):
            return
        elif new and (*new[:-1], negation(new[-1])) in paths:  # both sides of a branch lead here
            self._add(paths, new[:-1])
        else:
            kept = [old for old in paths if not all(condition in old for condition in new)]
            paths[:] = [*kept, new] if len(kept) < self._most_paths else [()]


def unconfirmed_message(model: Model, quantity: Quantity, equation: Equation) -> str:
    """Says what to check the figure against, and which key would replace it."""
    readers = [each for each in model.quantities.values() if each.input and quantity.name in each.needs]
    key = next((each.name for each in (quantity, *readers) if each.input), None)
    advice = f"Check it against {equation.citation}" + marked(f", or give [[{key}]]." if key else ".")
    return labeled(marked(Message(f"{quantity.label} is unconfirmed."), advice), [model])


def unconfirmed_rules(model: Model) -> list[Rule]:
    """The warnings that a summary figure rests on an unconfirmed equation, as ordinary rules."""
    doubtful = [
        (quantity, way)
        for quantity in model.quantities.values()
        for way in quantity.ways
        if way.equation.basis == "unconfirmed" and not way.equation.immaterial
    ]
    usage = Usage(model, [Node("name", (), name) for name in model.outputs if doubtful])
    rules = []
    for quantity, way in doubtful:
        earlier = [negation(each.when or TRUE) for each in quantity.ways[: quantity.ways.index(way)]]
        conditions = [each for each in (usage.of(quantity.name), *earlier, way.when or TRUE) if each != TRUE]
        if FALSE not in conditions:
            check = Equation(name="unconfirmed", function=bool, arguments=(), source=way.equation.citation)
            check.tree = all_of(conditions)
            text = as_template(unconfirmed_message(model, quantity, way.equation))
            rules.append(Rule("unconfirmed", "warning", "range", text, check))
    return rules
