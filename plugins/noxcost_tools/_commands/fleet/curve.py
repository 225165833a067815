"""The abatement cost curve: each ton once, at the cost of the step that removes it."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._commands.fleet.options import AMOUNTS, ANNUAL_COST, TONS, preferred_methods

SAME_TONS = 1e-9


class Curve(NamedTuple):
    """`steps` are in order of cost. The amounts of a step are what it adds to the one that it `replaces`."""

    steps: pl.DataFrame
    dollar_year: int | None  # None if there are no steps
    methods: Sequence[tuple[str, str, Sequence[str]]]  # technology, methodology, fuels

    def under(self, threshold_usd_per_ton: float) -> dict[str, Any]:
        steps = self.steps.filter(pl.col("cost_usd_per_ton") <= threshold_usd_per_ton)
        last = steps.unique("unit_id", keep="last")
        return {
            "threshold_usd_per_ton": threshold_usd_per_ton,
            "dollar_year": self.dollar_year,
            "units": last.height,
            "units_by_technology": dict(sorted(last["technology"].value_counts().rows())),
            **{name: steps[name].sum() for name in AMOUNTS},
        }


def build(fleet: Fleet, options: pl.DataFrame) -> Curve:
    order = preferred_methods(fleet)
    fuel = pl.col("fuel").fill_null("no stated fuel")
    if "cost_as_fuel" in options.columns:
        fuel = pl.concat_str(fuel, "cost_as_fuel", separator=" costed as ", ignore_nulls=True)
    used = options.group_by("technology", "methodology").agg(fuel.unique().sort()).rows()
    steps = pl.concat(_steps(options)).sort("cost_usd_per_ton", "_unit", maintain_order=True)
    labels = fleet.boilers.frame.select(pl.col("unit_id", "name", "state").gather(steps["_unit"]))
    steps = labels.hstack(steps.drop("_unit")).with_columns(cumulative_tons_per_yr=pl.col(TONS).cum_sum())
    return Curve(
        steps, options["dollar_year"][0] if used else None, sorted(used, key=lambda each: order.index(each[1]))
    )


def _steps(options: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """From no control, each boiler moves to the option whose further tons are cheapest, until none removes more."""
    size = int(options["_unit"].to_numpy().max(initial=0)) + 1
    reached = {name: np.zeros(size) for name in AMOUNTS}
    fitted = pl.repeat(None, size, dtype=pl.String, eager=True)
    tons, cost = pl.col(TONS), pl.col(ANNUAL_COST)
    borrowed = [name for name in options.columns if name == "cost_as_fuel"]
    while True:
        units = options["_unit"].to_numpy()
        moves = options.with_row_index("_option").with_columns(
            *(pl.col(name) - pl.Series(reached[name][units]) for name in AMOUNTS), replaces=fitted.gather(units)
        )
        moves = moves.filter(tons > SAME_TONS * pl.Series(reached[TONS][units]))
        options = options[moves["_option"]]
        best = moves.with_columns(cost_usd_per_ton=cost / tons).sort("cost_usd_per_ton", -tons)
        best = best.unique("_unit", keep="first", maintain_order=True).sort("_unit")
        for name in AMOUNTS:
            reached[name][best["_unit"].to_numpy()] += best[name].to_numpy()
        fitted = fitted.scatter(best["_unit"], best["technology"])
        yield best.select("_unit", "technology", "methodology", "replaces", "cost_usd_per_ton", *AMOUNTS, *borrowed)
        if options.is_empty():
            return
