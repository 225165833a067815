"""The conditions under which an estimate reads each of its lines."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from noxcost.toolkit import Model, Node
from noxcost_tools._workbook.cells import all_of, any_of, negation
from noxcost_tools._workbook.core_gaps import branches

Path = tuple[Node, ...]  # conditions that all hold on the way to a line, in the order in which they are met
_MOST_PATHS = 16  # a line that is reached in more ways counts as always in use


class Usage:
    """When evaluating the trees reads each quantity, and calls each untraced function."""

    def __init__(self, model: Model, trees: Iterable[Node]) -> None:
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
            _add(self._paths[node.value if node.op == "name" else node.value[0]], path)
        for condition, operand in branches(node):
            if operand.op == "const":
                continue
            if condition is None or condition in path:
                self._follow(operand, path)
            elif negation(condition) not in path:
                self._follow(operand, (*path, condition))


def _add(paths: list[Path], new: Path) -> None:
    """Keep only the paths that no laxer one makes redundant."""
    if any(all(condition in new for condition in old) for old in paths):
        return
    if new and (*new[:-1], negation(new[-1])) in paths:
        _add(paths, new[:-1])
    else:
        kept = [old for old in paths if not all(condition in old for condition in new)]
        paths[:] = [*kept, new] if len(kept) < _MOST_PATHS else [()]
