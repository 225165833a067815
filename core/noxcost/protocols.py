"""What goes into an estimate and what comes out. Any object with these attributes will do."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol, runtime_checkable

__all__ = ["CostResult", "Finding", "Scenario", "Unit", "Value"]


@runtime_checkable
class Unit(Protocol):
    """A boiler or other source. It also needs `capacity_mw` or `heat_input_mmbtu_per_hr`.

    Any other attribute named like a `[unit]` key is read too. None means not given.
    """

    @property
    def fuel(self) -> str | None: ...

    @property
    def nox_lb_per_mmbtu(self) -> float | None: ...


@runtime_checkable
class Scenario(Protocol):
    """What is to be built, and at what prices.

    Any attribute named like a `[scenario]` key, a technology or a methodology is read. None means not given.
    """

    @property
    def dollar_year(self) -> int | None: ...


class Value(NamedTuple):
    """A figure with its provenance. A dollar unit names its year, as `$ (2009)`, if that is not the result's."""

    value: Any
    unit: str
    symbol: str
    label: str
    source: str
    basis: str  # printed, inferred, unconfirmed or assumed; empty if the user gave it
    origin: str  # given, derived or default
    category: str | None


class Finding(NamedTuple):
    """A warning or a note about a result."""

    severity: str
    code: str
    message: str
    source: str = ""


@runtime_checkable
class CostResult(Protocol):
    """What a control costs, in dollars of `dollar_year`."""

    @property
    def methodology(self) -> str: ...
    @property
    def dollar_year(self) -> int: ...
    @property
    def capital_usd(self) -> float: ...
    @property
    def capital_usd_per_kw(self) -> float | None: ...  # None for a unit whose megawatts are not known
    @property
    def fixed_om_usd_per_yr(self) -> float: ...
    @property
    def variable_om_usd_per_yr(self) -> float: ...
    @property
    def capital_recovery_usd_per_yr(self) -> float: ...
    @property
    def annual_cost_usd_per_yr(self) -> float: ...
    @property
    def nox_removed_tons_per_yr(self) -> float: ...
    @property
    def cost_usd_per_ton(self) -> float: ...
    @property
    def values(self) -> Mapping[str, Value]: ...
    @property
    def inputs(self) -> Mapping[str, Value]: ...
    @property
    def findings(self) -> Sequence[Finding]: ...
