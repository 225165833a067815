"""What is kept of the rows as they stream past."""

import functools
import math
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import polars as pl

from noxcost_tools._commands.fleet import costed_counts, curve
from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._commands.fleet.options import candidate_rows, options_among
from noxcost_tools._commands.fleet.rows import ERROR, STATUSES, WARNING
from noxcost_tools._commands.fleet.strategy import least_cost, marked

MOST_LISTED = 10
LISTED = (
    *("_unit", "unit_id", "name", "state", "methodology", "status"),
    *("dollar_year", "nox_removed_tons_per_yr", "cost_usd_per_ton", "cost_as_fuel"),
)


class Tally:
    """Counts, the cheapest boilers, the first errors and the curve. They are whole once `batches` is spent."""

    def __init__(self, fleet: Fleet, threshold_usd_per_ton: float | None = None, *, with_curve: bool) -> None:
        # The rows show what was chosen, so a strategy is found first, in a pass of its own.
        self.strategy = least_cost(fleet, fleet.goal) if fleet.goal else None
        self.fleet = marked(fleet, self.strategy) if self.strategy else fleet
        self.threshold_usd_per_ton = threshold_usd_per_ton
        self.counts = {model.id: Counter(dict.fromkeys(STATUSES, 0)) for model in fleet.models}
        self.costed_boilers = self.faulty_boilers = 0
        self._costed: list[pl.Series] = []
        self._fuels: list[pl.DataFrame] = []  # of the units that borrow a fuel, or are skipped for want of one
        self.dollar_years: set[int] = set()
        self.errors: list[str] = []
        self.warnings: Counter[tuple[str, str]] = Counter()  # by method, and text without its figures
        self.warning_examples: dict[str, str] = {}
        self.cheapest = pl.DataFrame()
        self._with_curve = with_curve or fleet.goal is not None or threshold_usd_per_ton is not None
        self._candidates: list[pl.DataFrame] = []

    def batches(self, advance: Callable[[int], None] = lambda boilers: None) -> Iterator[pl.DataFrame]:
        for rows in self.fleet.batches():
            self._add(rows)
            yield rows.select(self.fleet.columns)
            advance(rows.height // len(self.fleet.models))
        costed_counts.add_remarks(self.fleet.boilers, pl.concat(self._costed), self.faulty_boilers)
        costed_counts.add_fuel_remarks(self.fleet.boilers, pl.concat(self._fuels), pl.concat(self._costed))
        if self.threshold_usd_per_ton is not None:
            _ = self.curve  # if there can be none, fail before the output takes its place

    def _add(self, rows: pl.DataFrame) -> None:
        models = self.fleet.models
        statuses = rows["_status"].to_numpy().reshape(-1, len(models))
        for model, own in zip(models, statuses.T, strict=True):
            self.counts[model.id].update(dict(zip(STATUSES, np.bincount(own).tolist(), strict=False)))
        self._costed.append(rows["_unit"].filter(rows["_is_costed"]).set_sorted().unique())
        self.costed_boilers += len(self._costed[-1])
        fuels = rows.select("_unit", "fuel", "cost_as_fuel", "_is_for_fuel")
        self._fuels.append(fuels.filter(pl.col("_is_for_fuel") | pl.col("cost_as_fuel").is_not_null()).unique())
        self.dollar_years.update(rows["dollar_year"].drop_nulls().unique())
        errors = rows.filter(pl.col("_status") == ERROR).unique("_unit", keep="first", maintain_order=True)
        self.faulty_boilers += errors.height
        self.errors += errors["reason"].head(MOST_LISTED - len(self.errors)).to_list()
        self._add_warnings(rows)
        self._add_cheapest(rows)
        if self._with_curve:
            self._candidates.append(candidate_rows(self.fleet, rows))

    def _add_warnings(self, rows: pl.DataFrame) -> None:
        warned = rows.lazy().with_row_index("_place").filter(pl.col("_status") == WARNING)
        alike = ["_sentence", "_doubt"] if rows["_doubt"].count() else ["_sentence"]
        groups = warned.group_by(alike).agg(pl.min("_place"), pl.len()).sort("_place").collect()
        texts = rows.select("methodology", "_warning")[groups["_place"]].with_columns(groups["len"])
        kind = pl.col("_warning").str.replace_all("[0-9][0-9.,]*", "").alias("kind")
        kinds = texts.group_by("methodology", kind, maintain_order=True).agg(pl.first("_warning"), pl.sum("len"))
        for method, each, example, count in kinds.iter_rows():
            self.warnings[method, each] += count
            self.warning_examples.setdefault(each, example)

    def _add_cheapest(self, rows: pl.DataFrame) -> None:
        to_beat = self.cheapest["cost_usd_per_ton"][-1] if self.cheapest.height == MOST_LISTED else math.inf
        order = ["cost_usd_per_ton", "_unit", "_method"]
        contenders = rows.select(*LISTED, "_method").filter(pl.col("cost_usd_per_ton") < to_beat)
        contenders = contenders.bottom_k(MOST_LISTED * len(self.fleet.models), by=order)
        contenders = pl.concat([self.cheapest, contenders]) if self.cheapest.width else contenders
        self.cheapest = contenders.sort(order).unique("_unit", keep="first", maintain_order=True).head(MOST_LISTED)

    @functools.cached_property
    def curve(self) -> curve.Curve:
        return curve.build(self.fleet, options_among(self.fleet, pl.concat(self._candidates)))

    def to_dict(self) -> dict[str, Any]:
        """All but the rows, as the JSON output gives it."""
        boilers, threshold = self.fleet.boilers, self.threshold_usd_per_ton
        summary = {
            "as_published": self.fleet.as_published,
            "scenario": dict(self.fleet.scenario),
            "sources": boilers.sources,
            "boilers": boilers.frame.height,
            "left_out": dict(boilers.left_out),
            "counts": {method: dict(counts) for method, counts in self.counts.items()},
            "notes": boilers.notes,
            "warnings": boilers.cautions,
            "threshold": None if threshold is None else self.curve.under(threshold),
        }
        if self.strategy:
            summary["strategy"] = self.strategy.to_dict()
        return summary
