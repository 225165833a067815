"""The hooks through which a plugin adds to noxcost. Mark an implementation with `@hookimpl`."""

from collections.abc import Callable
from typing import Any

import pluggy

__all__ = ["Register", "hookimpl"]

hookspec = pluggy.HookspecMarker("noxcost")
hookimpl = pluggy.HookimplMarker("noxcost")

Register = Callable[[Any], None]


@hookspec
def noxcost_register_methodologies(register: Register) -> None:
    """Call `register` with each `noxcost.Methodology`."""


@hookspec
def noxcost_register_source_types(register: Register) -> None:
    """Call `register` with each `noxcost.SourceType`."""


@hookspec
def noxcost_register_fuels(register: Register) -> None:
    """Call `register` with each `noxcost.Fuel`."""


@hookspec
def noxcost_register_cost_indexes(register: Register) -> None:
    """Call `register` with each `noxcost.CostIndex`."""


@hookspec
def noxcost_register_formats(register: Register) -> None:
    """Call `register` with each `noxcost.toolkit.Format`."""


@hookspec
def noxcost_register_commands(register: Register) -> None:
    """Call `register` with each `click.Command`. Called only when the core's own commands will not do."""


@hookspec
def noxcost_register_case_checks(register: Register) -> None:
    """Call `register` with each function of a `Case` and a `Registry` that returns warnings about that case."""
