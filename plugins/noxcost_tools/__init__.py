"""Workbook, report, fleet and what-if tools, added through the same hooks as any plugin.

This package loads with every command, so each function is imported only when it is asked for.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from noxcost_tools._analysis.api import analyze
    from noxcost_tools._evidence.api import evidence
    from noxcost_tools._fleet.api import cost_fleet
    from noxcost_tools._reconcile.api import reconcile
    from noxcost_tools._report import write_report
    from noxcost_tools._whatif.api import breakeven, sensitivity, sweep, uncertainty
    from noxcost_tools._workbook import write_workbook
else:
    _MODULES = {
        "analyze": "_analysis.api",
        "breakeven": "_whatif.api",
        "cost_fleet": "_fleet.api",
        "evidence": "_evidence.api",
        "reconcile": "_reconcile.api",
        "sensitivity": "_whatif.api",
        "sweep": "_whatif.api",
        "uncertainty": "_whatif.api",
        "write_report": "_report",
        "write_workbook": "_workbook",
    }

    def __getattr__(name: str) -> object:
        from noxcost.toolkit import require

        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if _MODULES[name].startswith(("_whatif", "_reconcile")):
            require("numpy", extra="arrays")
        return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "analyze",
    "breakeven",
    "cost_fleet",
    "evidence",
    "reconcile",
    "sensitivity",
    "sweep",
    "uncertainty",
    "write_report",
    "write_workbook",
]
