"""What NOx control costs on a boiler or other combustion unit, by each published method, traceable to the page.

Start with the modules `protocols`, `finance`, `methodology` and `hookspecs`. The public API is what they, this
module, `document`, `summaries`, `testing` and `toolkit` export.
"""

from noxcost import document, finance, hookspecs, methodology, protocols
from noxcost._costing import old_pickles
from noxcost._costing.baseline import baseline
from noxcost._costing.case import Case, load_case
from noxcost._costing.compare import Comparison, compare
from noxcost._costing.diff import Difference, diff
from noxcost._costing.estimate import estimate
from noxcost._costing.estimate_many import estimate_many
from noxcost._costing.records import ScenarioRecord, UnitRecord
from noxcost._costing.result import ResultRecord
from noxcost._engine.declarations import CostIndex, Document, Printed
from noxcost._engine.errors import InputError, NotApplicableError, PluginError
from noxcost._plugins.registry import Registry, methodologies
from noxcost._standard.choices import Fuel, SourceType
from noxcost._standard.defaults import by_coal_rank
from noxcost._version import __version__
from noxcost.hookspecs import Register, hookimpl
from noxcost.methodology import (
    Methodology,
    exp,
    interpolate,
    log,
    lookup,
    maximum,
    minimum,
    not_,
    one_of,
    round_to,
    round_up_to,
    sqrt,
    where,
)
from noxcost.protocols import CostResult, Finding, Scenario, Unit, Value

old_pickles.alias_modules()
del old_pickles

__all__ = [
    "Case",
    "Comparison",
    "CostIndex",
    "CostResult",
    "Difference",
    "Document",
    "Finding",
    "Fuel",
    "InputError",
    "Methodology",
    "NotApplicableError",
    "PluginError",
    "Printed",
    "Register",
    "Registry",
    "ResultRecord",
    "Scenario",
    "ScenarioRecord",
    "SourceType",
    "Unit",
    "UnitRecord",
    "Value",
    "__version__",
    "baseline",
    "by_coal_rank",
    "compare",
    "diff",
    "document",
    "estimate",
    "estimate_many",
    "exp",
    "finance",
    "hookimpl",
    "hookspecs",
    "interpolate",
    "load_case",
    "log",
    "lookup",
    "maximum",
    "methodologies",
    "methodology",
    "minimum",
    "not_",
    "one_of",
    "protocols",
    "round_to",
    "round_up_to",
    "sqrt",
    "where",
]
