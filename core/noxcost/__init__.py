"""What NOx control costs on a boiler, by each published method, traceable to the page.

The public API is what this module, `noxcost.finance`, `noxcost.testing` and `noxcost.toolkit` export.
"""

from noxcost import finance
from noxcost._cases.case import Case, load_case
from noxcost._cases.records import Scenario, ScenarioRecord, Unit, UnitRecord
from noxcost._compare import Comparison, compare
from noxcost._diff import Difference, diff
from noxcost._engine.declarations import CostIndex, Document, Printed
from noxcost._engine.helpers import (
    exp,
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
from noxcost._errors import InputError, NotApplicableError
from noxcost._estimate import estimate, estimate_many
from noxcost._hooks import Register, hookimpl
from noxcost._registry import Registry, methodologies
from noxcost._result import CostResult, ResultRecord
from noxcost._standard.defaults import by_coal_rank
from noxcost._version import __version__

__all__ = [
    "Case",
    "Comparison",
    "CostIndex",
    "CostResult",
    "Difference",
    "Document",
    "InputError",
    "Methodology",
    "NotApplicableError",
    "Printed",
    "Register",
    "Registry",
    "ResultRecord",
    "Scenario",
    "ScenarioRecord",
    "Unit",
    "UnitRecord",
    "__version__",
    "by_coal_rank",
    "compare",
    "diff",
    "estimate",
    "estimate_many",
    "exp",
    "finance",
    "hookimpl",
    "load_case",
    "log",
    "lookup",
    "maximum",
    "methodologies",
    "minimum",
    "not_",
    "one_of",
    "round_to",
    "round_up_to",
    "sqrt",
    "where",
]
