"""Conditions, as trees, under which a value depends on something.

For one unit this is simply observed. Arrays and spreadsheets need it as a formula.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from noxcost._engine.declarations import Equation, Rule
from noxcost._engine.model import SUMMARY, Model, Way
from noxcost._engine.tree import TRUE, Node, all_of, any_of, negation

Path = tuple[Node, ...]  # conditions that all hold on the way to something


def branches(node: Node) -> Iterator[tuple[Node | None, Node]]:
    """Each operand, with the condition under which it is evaluated."""
    first = node.args[0] if node.args else node
    if node.op == "where":
        yield from zip((None, first, negation(first)), node.args, strict=True)
    elif node.op in ("and", "or"):
        yield from zip((None, first if node.op == "and" else negation(first)), node.args, strict=True)
    elif node.op == "lookup":
        matches = [Node("one_of", (first,), (key,)) for key in node.value]
        conditions = (None, *matches, negation(Node("one_of", (first,), node.value)))
        yield from zip(conditions, node.args, strict=False)
    else:
        yield from ((None, arg) for arg in node.args)


class Reach:
    """When the given trees take each way, and when they need an input that is missing."""

    def __init__(self, model: Model, trees: Iterable[Node]) -> None:
        self._names: dict[str, list[Path]] = defaultdict(list)
        self._ways: dict[Way, list[Path]] = defaultdict(list)
        missing: dict[str, list[Path]] = defaultdict(list)
        for tree in trees:
            self._follow(tree, ())
        for name in reversed(model.order):
            quantity = model.quantities[name]
            for path in self._names[name]:
                for way in quantity.ways:
                    if way.when is None:
                        self._take(way, path)
                        break
                    self._follow(way.when, path)
                    self._take(way, _extend(path, way.when))
                    path = _extend(path, negation(way.when))
                else:
                    if quantity.input:
                        _add(missing[name], path)
        self.missing = {name: _condition(paths) for name, paths in missing.items()}

    def takes(self, way: Way) -> Node | None:
        return _condition(self._ways[way]) if self._ways[way] else None

    def _take(self, way: Way, path: Path) -> None:
        _add(self._ways[way], path)
        self._follow(way.tree, path)

    def _follow(self, node: Node, path: Path) -> None:
        if node.op == "name":
            _add(self._names[node.value], path)
        for condition, operand in branches(node):
            self._follow(operand, path if condition is None else _extend(path, condition))


def _extend(path: Path, condition: Node) -> Path:
    return path if condition in path else (*path, condition)


def _add(paths: list[Path], new: Path) -> None:
    """Keep only the paths that no laxer one makes redundant."""
    if not any(all(condition in new for condition in old) for old in paths):
        paths[:] = [old for old in paths if not all(condition in old for condition in new)] + [new]


def _condition(paths: list[Path]) -> Node:
    return TRUE if () in paths else any_of(map(all_of, paths))


def summary_reach(model: Model) -> Reach:
    if "reach" not in model._memo:
        model._memo["reach"] = Reach(model, [Node("name", (), name) for name in SUMMARY])
    reach: Reach = model._memo["reach"]
    return reach


def unconfirmed_message(label: str, equation: Equation) -> str:
    return f"{label} ({equation.name}) is unconfirmed: no source document at hand prints or checks it."


def unconfirmed_rules(model: Model) -> list[Rule]:
    """The warnings that a summary figure rests on an unconfirmed equation, as ordinary rules."""
    rules = []
    for quantity in model.quantities.values():
        for way in quantity.ways:
            equation = way.equation
            if equation.basis != "unconfirmed" or equation.immaterial:
                continue
            if condition := summary_reach(model).takes(way):
                check = Equation(name="unconfirmed", function=bool, arguments=(), source=equation.citation)
                check.tree = condition
                text = unconfirmed_message(quantity.label, equation).replace("{", "{{").replace("}", "}}")
                rules.append(Rule("unconfirmed", "warning", "range", text, check))
    return rules
