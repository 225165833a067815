"""What the answers that noxcost 0.1 pickled refer to. It stands in for the modules of that version."""

import importlib
from typing import Any

MODULES = ("montecarlo", "outcome", "search", "study", "threshold", "tornado")
ANSWERS = ("Breakeven", "Sensitivity", "Sweep", "Uncertainty")
# By its old name, where each class now stands.
_CLASSES = {name: (name.lower(), name) for name in ANSWERS} | {
    "Bar": ("sensitivity", "Bar"),
    "Driver": ("statistics", "Driver"),
    "Jump": ("curves", "Jump"),
    "Nearest": ("breakeven", "Nearest"),
    "Outcome": ("statistics", "Outcome"),
    "Point": ("sweep", "Point"),
    "Study": ("base_case", "BaseCase"),
    "Trace": ("sweep", "Trace"),
}


def __getattr__(name: str) -> Any:
    """Imports wait until a pickle asks, since they need NumPy."""
    if name not in _CLASSES:
        raise AttributeError(name)
    found = _imported(*_CLASSES[name])
    if name not in ANSWERS:
        return found

    def restore(answer: Any, state: dict[str, Any]) -> None:
        object.__setattr__(answer, "__class__", found)
        answer.__setstate__(state | {"cases": state["studies"], "_view": _imported("api", f"{name.upper()}_VIEW")})

    return type(name, (found,), {"__slots__": (), "__setstate__": restore})


def _imported(module: str, name: str) -> Any:
    return getattr(importlib.import_module(f"noxcost_tools._whatif.{module}"), name)
