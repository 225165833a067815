"""Workbook, report, fleet and what-if tools, added through the same hooks as any plugin.

This package loads with every command, so each function is imported only when it is asked for.
"""

import importlib
from typing import TYPE_CHECKING

from noxcost_tools import _old_pickles

_old_pickles.alias_modules()

if TYPE_CHECKING:
    from noxcost_tools._commands.fleet.api import cost_fleet
    from noxcost_tools._commands.reconcile.api import reconcile
    from noxcost_tools._commands.review.api import review
    from noxcost_tools._formats.report import write_report
    from noxcost_tools._formats.workbook import write_workbook
    from noxcost_tools._library.evidence.api import evidence
    from noxcost_tools._library.study.api import analyze
    from noxcost_tools._library.whatif.api import breakeven, sensitivity, sweep, uncertainty
else:
    _MODULES = {
        "analyze": "_library.study.api",
        "breakeven": "_library.whatif.api",
        "cost_fleet": "_commands.fleet.api",
        "evidence": "_library.evidence.api",
        "reconcile": "_commands.reconcile.api",
        "review": "_commands.review.api",
        "sensitivity": "_library.whatif.api",
        "sweep": "_library.whatif.api",
        "uncertainty": "_library.whatif.api",
        "write_report": "_formats.report",
        "write_workbook": "_formats.workbook",
    }

    def __getattr__(name: str) -> object:
        from noxcost.toolkit import require

        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if _MODULES[name].startswith(("_library.whatif", "_commands.reconcile")):
            require("numpy", extra="arrays")
        if name == "review":
            require("numpy", "polars", extra="fleet")
        return getattr(importlib.import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "analyze",
    "breakeven",
    "cost_fleet",
    "evidence",
    "reconcile",
    "review",
    "sensitivity",
    "sweep",
    "uncertainty",
    "write_report",
    "write_workbook",
]
