"""Phrases that the fleet's pages and chart share."""

from collections.abc import Mapping
from typing import Any

import polars as pl

from noxcost.summaries import in_sentence
from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._commands.fleet.options import TONS
from noxcost_tools._library.units.layouts import fuels


def many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def units_by_technology(fleet: Fleet, counts: Mapping[str, int]) -> str:
    """Such as `3 units: 1 with SCR, 2 with SNCR`."""
    parts = (f"{count:,} with {in_sentence(fleet.technology_labels[name])}" for name, count in counts.items())
    return f"{many(sum(counts.values()), 'unit')}: {', '.join(parts)}"


def as_fuel(row: Mapping[str, Any]) -> str:
    """What follows the name of a control or a method that was run on a borrowed fuel."""
    return f" (as {fuels.label(row['cost_as_fuel'])})" if row.get("cost_as_fuel") else ""


def on_borrowed_fuel(controls: pl.DataFrame) -> list[str]:
    """A sentence on those of some steps or choices that rest on a borrowed fuel, if any does."""
    if "cost_as_fuel" not in controls.columns or (borrowed := controls.drop_nulls("cost_as_fuel")).is_empty():
        return []
    stand_ins = " or ".join(map(fuels.label, borrowed["cost_as_fuel"].unique().sort()))
    units = many(borrowed["unit_id"].n_unique(), "unit")
    return [f"{borrowed[TONS].sum():,.0f} ton/yr are from {units} on another fuel, costed as if burning {stand_ins}."]
