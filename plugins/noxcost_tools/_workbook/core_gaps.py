"""What the workbook needs from the core beyond its public API."""

from noxcost._engine.declarations import Category, Rule
from noxcost._engine.inputs import Input
from noxcost._engine.model import Quantity, Way, dated
from noxcost._engine.reach import branches
from noxcost._engine.scalar import OPERATIONS, plain
from noxcost._engine.tree import walk
from noxcost._registry import installed
from noxcost._standard.keys import REQUIRED, TECHNOLOGY_SPECIFIC
from noxcost._views.comparison import categories

__all__ = [
    "OPERATIONS",
    "REQUIRED",
    "TECHNOLOGY_SPECIFIC",
    "Category",
    "Input",
    "Quantity",
    "Rule",
    "Way",
    "branches",
    "categories",
    "dated",
    "installed",
    "plain",
    "walk",
]
