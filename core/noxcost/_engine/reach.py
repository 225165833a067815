"""Conditions, as trees, under which a value depends on something.

For one unit this is simply observed. Arrays and spreadsheets need it as a formula.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from noxcost._engine.declarations import Equation, Rule
from noxcost._engine.model import SUMMARY, Model, Way
from noxcost._engine.tree import FALSE, TRUE, Node, all_of, any_of, negation

Path = tuple[Node, ...]  # conditions that all hold on the way to something, in the order in which they are met


class Usage:
    """When evaluating some of a model's trees reads each quantity, and calls each untraced function.

    What is reached by more than `most_paths` routes counts as always reached, which keeps the formulas short.
    """

    def __init__(self, model: Model, trees: Iterable[Node], most_paths: float = math.inf) -> None:
        self._model, self._most_paths = model, most_paths
        self._paths: dict[Any, list[Path]] = defaultdict(list)
        for tree in trees:
            self._follow(tree, ())
        for name in reversed(model.order):
            for path in self._paths[name]:
                self._follow(model.quantities[name].tree, path)

    def of(self, name_or_function: Any) -> Node:
        return any_of(map(all_of, self._paths[name_or_function]))

    def _follow(self, node: Node, path: Path) -> None:
        if node.op in ("name", "call"):
            self._add(self._paths[node.value if node.op == "name" else node.value[0]], path)
        for condition, operand in node.branches():
            if operand.op == "const":
                continue
            if condition is None or condition in path:
                self._follow(operand, path)
            elif negation(condition) not in path:
                self._follow(operand, (*path, condition))

    def _add(self, paths: list[Path], new: Path) -> None:
        """Keep only the paths that no laxer one makes redundant."""
        if any(all(condition in new for condition in old) for old in paths):
            return
        if new and (*new[:-1], negation(new[-1])) in paths:
            self._add(paths, new[:-1])
        else:
            kept = [old for old in paths if not all(condition in old for condition in new)]
            paths[:] = [*kept, new] if len(kept) < self._most_paths else [()]

    def _ways(self) -> Iterator[tuple[str, Way | None, Node]]:
        """When each way is taken. None stands for an input's having no way left."""
        for name, quantity in self._model.quantities.items():
            if (reached := self.of(name)) == FALSE:
                continue
            conditions = [] if reached == TRUE else [reached]
            for way in quantity.ways:
                yield name, way, all_of([*conditions, way.when] if way.when else conditions)
                if way.when is None:
                    break
                conditions.append(negation(way.when))
            else:
                yield from [(name, None, all_of(conditions))] if quantity.input else []


def missing_inputs(model: Model, trees: Iterable[Node]) -> dict[str, Node]:
    """When the trees need each input that has neither a value nor a default."""
    return {name: condition for name, way, condition in Usage(model, trees)._ways() if way is None}


def summary_trees() -> list[Node]:
    return [Node("name", (), name) for name in SUMMARY]


def unconfirmed_message(label: str, equation: Equation) -> str:
    return f"{label} ({equation.name}) is unconfirmed: no source document at hand prints or checks it."


def unconfirmed_rules(model: Model) -> list[Rule]:
    """The warnings that a summary figure rests on an unconfirmed equation, as ordinary rules."""
    rules = []
    for name, way, condition in Usage(model, summary_trees())._ways():
        if way and way.equation.basis == "unconfirmed" and not way.equation.immaterial:
            check = Equation(name="unconfirmed", function=bool, arguments=(), source=way.equation.citation)
            check.tree = condition
            text = unconfirmed_message(model.quantities[name].label, way.equation)
            rules.append(Rule("unconfirmed", "warning", "range", text.replace("{", "{{").replace("}", "}}"), check))
    return rules
