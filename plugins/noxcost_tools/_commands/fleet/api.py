"""`cost_fleet`. This module imports nothing heavy until it is called."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import attrs

from noxcost import Registry, Scenario
from noxcost.toolkit import current_registry, require
from noxcost_tools._commands.fleet.goal import goal_of

if TYPE_CHECKING:
    import polars as pl

    from noxcost_tools._commands.fleet.strategy import Strategy
    from noxcost_tools._commands.fleet.tally import Tally

File = str | os.PathLike[str]


@attrs.frozen(kw_only=True, eq=False)
class FleetCosts:
    """`rows` has a row for each boiler and method; `left_out` counts the files' other rows by kind."""

    rows: pl.DataFrame
    left_out: Mapping[str, int]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    strategy: Strategy | None  # None unless a target or a budget was given
    _tally: Tally = attrs.field(repr=False)

    def curve(self) -> pl.DataFrame:
        """The steps of the abatement cost curve, the cheapest first."""
        return self._tally.curve.steps


def cost_fleet(
    files: File | Iterable[File],
    scenario: File | Scenario | Mapping[str, Any] | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    methodologies: str | Iterable[str] = (),
    include_on_request: bool = False,
    as_published: bool = False,
    states: str | Iterable[str] = (),
    years: int | Iterable[int] = (),
    source_types: str | Iterable[str] = (),
    remove_tons: float | None = None,
    budget_usd_per_yr: float | None = None,
    time_limit_s: float | None = None,
    registry: Registry | None = None,
) -> FleetCosts:
    """Cost every boiler in the files, as `noxcost fleet` does. `overrides` is keyed as `--set` is.

    `include_on_request` is `--all`, and `source_types` is `--source-type`. With `remove_tons` a year, or
    `budget_usd_per_yr`, the result has a least-cost `strategy`; a target out of reach raises InputError.
    """
    require("polars", "numpy", extra="fleet")
    import polars as pl

    from noxcost_tools._commands.fleet.request import read_fleet
    from noxcost_tools._commands.fleet.tally import Tally

    fleet = read_fleet(
        [files] if isinstance(files, str | os.PathLike) else files,
        scenario,
        overrides or {},
        methodologies=[methodologies] if isinstance(methodologies, str) else list(methodologies or ()),
        include_on_request=include_on_request,
        as_published=as_published,
        states=[states] if isinstance(states, str) else list(states or ()),
        years=[years] if isinstance(years, int) else list(years or ()),
        source_types=[source_types] if isinstance(source_types, str) else list(source_types or ()),
        registry=registry or current_registry(),
        goal=goal_of(remove_tons, budget_usd_per_yr, time_limit_s),
    )
    tally = Tally(fleet, with_curve=True)
    boilers = fleet.boilers
    return FleetCosts(
        rows=pl.concat(tally.batches()),
        left_out=boilers.left_out,
        notes=tuple(boilers.notes),
        warnings=tuple(boilers.cautions),
        strategy=tally.strategy,
        tally=tally,
    )
