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

# Conditions that all hold on the way to something, in the order in which they are met. Each is a number, since
# comparing trees is slow, and its negation is the opposite number.
Path = tuple[int, ...]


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
        self._numbers: dict[Node, int] = {}
        self._conditions: dict[int, Node] = {}
        for tree in trees:
            self._follow(tree, [()])
        for name in reversed(model.order) if through_quantities else ():
            if self._paths[name]:
                self._follow(model.quantities[name].tree, self._paths[name])

    def of(self, name_or_function: Any) -> Node:
        return any_of(all_of(map(self._conditions.__getitem__, path)) for path in self._paths[name_or_function])

    def _number(self, condition: Node) -> int:
        if condition.op == "not":
            number = -self._number(condition.args[0])
        else:
            number = self._numbers.setdefault(condition, len(self._numbers) + 1)
        self._conditions.setdefault(number, condition)
        return number

    def _follow(self, tree: Node, paths: list[Path]) -> None:
        """Hand the paths to a tree down to its leaves, adding each branch's condition on the way."""
        paths_to: dict[int, list[Path]] = defaultdict(list, {id(tree): paths})
        for node in tree.walk():
            branches = [
                (0 if condition is None else self._number(condition), paths_to[id(operand)])
                for condition, operand in node.branches()
                if operand.op != "const"
            ]
            for path in paths_to[id(node)]:
                if node.op in ("name", "call"):
                    self._add(self._paths[node.value if node.op == "name" else node.value[0]], path)
                for number, to_operand in branches:
                    if not number or number in path:
                        self._add(to_operand, path)
                    elif -number not in path:
                        self._add(to_operand, (*path, number))

    def _add(self, paths: list[Path], new: Path) -> None:
        """Add a path, and drop any whose conditions include all of another's."""
        if not paths:
            paths.append(new)
            return
        conditions = set(new)
        if any(map(conditions.issuperset, paths)):
            return
        if new and (*new[:-1], -new[-1]) in paths:  # both sides of a branch lead here
            self._add(paths, new[:-1])
        else:
            kept = [old for old in paths if not conditions.issubset(old)]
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
