"""What the report needs from the core and `noxcost.toolkit` does not export yet."""

from typing import Any

from noxcost import ResultRecord
from noxcost._engine import formula
from noxcost._engine.formula import show
from noxcost._engine.model import dated
from noxcost._output.page import Block, printable
from noxcost._views.common import ABSENT, plain_unit
from noxcost._views.comparison import categories
from noxcost.toolkit import Node

__all__ = ["ABSENT", "Block", "branch_taken", "categories", "dated", "plain_unit", "printable", "show", "value_of"]


def value_of(result: ResultRecord, node: Node) -> Any:
    return result._evaluation.value_of(node)


def branch_taken(result: ResultRecord, node: Node) -> Node:
    return formula.branch_taken(node, result._evaluation)
