"""What pickles made by noxcost 0.1 refer to, under the names of the modules that it then stood in."""

import sys
from typing import Any

from noxcost._costing.case import Case  # noqa: F401
from noxcost._costing.compare import Comparison, Exclusion, Failure, Increment, Spread  # noqa: F401
from noxcost._costing.diff import Bridge, Change, Difference, Side, Step  # noqa: F401
from noxcost._costing.estimate import estimate
from noxcost._costing.records import ScenarioRecord, UnitRecord  # noqa: F401
from noxcost._costing.result import ResultRecord
from noxcost._engine.errors import EquationError, InputError, NotApplicableError, PluginError  # noqa: F401
from noxcost._plugins.registry import installed
from noxcost.protocols import Finding, Value  # noqa: F401

MODULES = ("_cases", "_cases.case", "_cases.records", "_compare", "_diff", "_errors", "_provenance", "_result")
MOVED_SINCE_0_2 = {"_pages.page": "document", "_engine.methodology": "methodology", "_engine.helpers": "methodology"}


def alias_modules() -> None:
    sys.modules.update({f"noxcost.{name}": sys.modules[__name__] for name in MODULES})
    sys.modules.update({f"noxcost.{old}": sys.modules[f"noxcost.{new}"] for old, new in MOVED_SINCE_0_2.items()})


def _costed_again(name: str, common_basis: bool, unit: Any, scenario: Any, allow_out_of_range: bool) -> ResultRecord:
    """Such a pickle holds a result's inputs, and none of its figures."""
    model = installed().model(name, common_basis=common_basis)
    return estimate(model, unit, scenario, allow_out_of_range=allow_out_of_range)
