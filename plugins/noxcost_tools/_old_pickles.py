"""Where the classes and functions that released pickles name stand today.

Each old module's name gets a stand-in, which imports nothing until a pickle asks for one of its members.
"""

import functools
import importlib
import sys
from types import ModuleType
from typing import Any

# By each old package: where it is now, and those of its modules that a pickle can name.
_PACKAGES = {
    "_analysis": ("_library.study", "baseline results study"),
    "_evidence": ("_library.evidence", "achieved api bands findings nearest ratios tables"),
    "_reconcile": ("_commands.reconcile", "api reconcile sides"),
    "_whatif": (
        "_library.whatif",
        "answer api base_case breakeven crossings curves distributions keys pages sensitivity statistics sweep "
        "uncertainty montecarlo outcome search study threshold tornado",
    ),
}
_WHAT_IF_MODULES_OF_0_1 = ("curves", "montecarlo", "outcome", "search", "study", "threshold", "tornado")
_WHAT_IF_ANSWERS = ("Breakeven", "Sensitivity", "Sweep", "Uncertainty")
_WHAT_IF_CLASSES_OF_0_1 = {name: f"{name.lower()}.{name}" for name in _WHAT_IF_ANSWERS} | {
    "Bar": "sensitivity.Bar",
    "Driver": "statistics.Driver",
    "Jump": "curves.Jump",
    "Nearest": "breakeven.Nearest",
    "Outcome": "statistics.Outcome",
    "Point": "sweep.Point",
    "Study": "base_case.BaseCase",
    "Trace": "sweep.Trace",
}


def alias_modules() -> None:
    for package, (_, modules) in _PACKAGES.items():
        for module in ("", *modules.split()):
            stand_in = ModuleType(f"noxcost_tools.{package}.{module}".rstrip("."))
            vars(stand_in).update(__getattr__=functools.partial(_find, package, module), __path__=[])
            sys.modules[stand_in.__name__] = stand_in


def _find(package: str, module: str, name: str) -> Any:
    if name.startswith("__") or not module:
        raise AttributeError(name)
    if package == "_whatif" and module in _WHAT_IF_MODULES_OF_0_1:
        return _what_if_class_of_0_1(name)
    return _imported(f"{_PACKAGES[package][0]}.{module}.{name}")


def _what_if_class_of_0_1(name: str) -> Any:
    if name not in _WHAT_IF_CLASSES_OF_0_1:
        raise AttributeError(name)
    found = _imported(f"_library.whatif.{_WHAT_IF_CLASSES_OF_0_1[name]}")
    if name not in _WHAT_IF_ANSWERS:
        return found

    def restore(answer: Any, state: dict[str, Any]) -> None:
        object.__setattr__(answer, "__class__", found)
        view = _imported(f"_library.whatif.api.{name.upper()}_VIEW")
        answer.__setstate__(state | {"cases": state["studies"], "_view": view})

    return type(name, (found,), {"__slots__": (), "__setstate__": restore})


def _imported(path: str) -> Any:
    module, _, name = path.rpartition(".")
    return getattr(importlib.import_module(f"noxcost_tools.{module}"), name)
