"""What NOx control costs on a boiler, by each published method, traceable to the page.

Start with `noxcost.protocols`, `noxcost.finance` and `noxcost.hookspecs`. The public API is what they, this
module, `noxcost.testing` and `noxcost.toolkit` export.
"""

import sys

from noxcost import document, finance, hookspecs, protocols
from noxcost._costing import old_pickles
from noxcost._costing.case import Case, load_case
from noxcost._costing.compare import Comparison, compare
from noxcost._costing.diff import Difference, diff
from noxcost._costing.estimate import estimate
from noxcost._costing.estimate_many import estimate_many
from noxcost._costing.records import ScenarioRecord, UnitRecord
from noxcost._costing.result import NotebookTable, ResultRecord
from noxcost._engine.declarations import CostIndex, Document, Printed
from noxcost._engine.errors import InputError, NotApplicableError, PluginError
from noxcost._engine.helpers import (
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
from noxcost._engine.methodology import Methodology
from noxcost._pages import formats
from noxcost._plugins import registry
from noxcost._plugins.registry import Registry, methodologies
from noxcost._standard.defaults import by_coal_rank
from noxcost._version import __version__
from noxcost.hookspecs import Register, hookimpl
from noxcost.protocols import CostResult, Finding, Scenario, Unit, Value

# What the lower layers need of the pages is handed down, so that imports run one way.
registry.CORE_FORMATS += formats.FORMATS
NotebookTable._repr_html_ = formats.notebook_html
old_pickles.alias_modules()
sys.modules["noxcost._pages.page"] = document  # where pickles of 0.2 look for a page
del sys, formats, old_pickles, registry, NotebookTable

__all__ = [
    "Case",
    "Comparison",
    "CostIndex",
    "CostResult",
    "Difference",
    "Document",
    "Finding",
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
    "Unit",
    "UnitRecord",
    "Value",
    "__version__",
    "by_coal_rank",
    "compare",
    "diff",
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
    "minimum",
    "not_",
    "one_of",
    "protocols",
    "round_to",
    "round_up_to",
    "sqrt",
    "where",
]
