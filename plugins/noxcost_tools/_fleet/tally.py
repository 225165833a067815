"""What is kept of the rows as they stream past."""

import functools
from collections import Counter
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import polars as pl

from noxcost import InputError
from noxcost.toolkit import require
from noxcost_tools._fleet import costed_counts, curve
from noxcost_tools._fleet.costing import COLUMNS, IS_COSTED, STATUSES, Fleet

if TYPE_CHECKING:
    from noxcost_tools._charts import Chart

MOST_LISTED = 10


class Tally:
    """Counts, the cheapest boilers, the first errors and the curve. They are whole once `batches` is spent."""

    def __init__(self, fleet: Fleet, threshold_usd_per_ton: float | None = None, *, with_curve: bool) -> None:
        self.fleet, self.threshold_usd_per_ton = fleet, threshold_usd_per_ton
        self.counts = {model.id: Counter(dict.fromkeys(STATUSES, 0)) for model in fleet.models}
        self.costed_boilers = self.faulty_boilers = 0
        self._costed: list[pl.Series] = []
        self.dollar_years: set[int] = set()
        self.errors: list[str] = []
        self.warnings: Counter[tuple[str, str]] = Counter()  # by method, and text without its figures
        self.warning_examples: dict[str, str] = {}
        self.cheapest = pl.DataFrame()
        self._candidates = curve.candidates(fleet) if with_curve or threshold_usd_per_ton is not None else []
        self._options: list[pl.DataFrame] = []

    def batches(self, advance: Callable[[int], None] = lambda boilers: None) -> Iterator[pl.DataFrame]:
        for rows in self.fleet.batches():
            self._add(rows)
            yield rows.select(COLUMNS)
            advance(rows.height // len(self.fleet.models))
        costed_counts.add_remarks(self.fleet.boilers, pl.concat(self._costed), self.faulty_boilers)
        if self.threshold_usd_per_ton is not None:
            _ = self.curve  # if there can be none, fail before the output takes its place

    def _add(self, rows: pl.DataFrame) -> None:
        for method, status, count in rows.group_by("methodology", "status").len().iter_rows():
            self.counts[method][status] += count
        costed = rows.filter(IS_COSTED)
        self._costed.append(costed["_unit"].unique())
        self.costed_boilers += len(self._costed[-1])
        self.dollar_years.update(costed["dollar_year"].unique())
        errors = rows.filter(pl.col("status") == "error").unique("_unit", keep="first", maintain_order=True)
        self.faulty_boilers += errors.height
        self.errors += errors["reason"].head(MOST_LISTED - len(self.errors)).to_list()
        self._add_warnings(costed.filter(pl.col("status") == "warning"))
        order = ["cost_usd_per_ton", "_unit"]
        contenders = costed.bottom_k(MOST_LISTED * len(self.fleet.models), by=order)
        contenders = pl.concat([self.cheapest, contenders]) if self.cheapest.width else contenders
        self.cheapest = contenders.sort(order).unique("_unit", keep="first", maintain_order=True).head(MOST_LISTED)
        if self._candidates:
            self._options.append(
                costed.select(curve.OPTION_COLUMNS).filter(pl.col("methodology").is_in(self._candidates))
            )

    def _add_warnings(self, rows: pl.DataFrame) -> None:
        texts = rows.group_by("methodology", "_warning", maintain_order=True).len()
        kind = pl.col("_warning").str.replace_all("[0-9][0-9.,]*", "").alias("kind")
        kinds = texts.group_by("methodology", kind, maintain_order=True).agg(pl.first("_warning"), pl.sum("len"))
        for method, each, example, count in kinds.iter_rows():
            self.warnings[method, each] += count
            self.warning_examples.setdefault(each, example)

    @functools.cached_property
    def curve(self) -> curve.Curve:
        return curve.build(self.fleet, pl.concat(self._options))

    def charts(self) -> "list[Chart]":
        if self.curve.steps.is_empty():
            raise InputError("No boiler was costed, so there is no cost curve. Write -o costs.csv to see the reasons.")
        require("matplotlib", extra="report")
        from noxcost_tools._fleet.chart import draw

        return [draw(self.curve, self.threshold_usd_per_ton)]

    def to_dict(self) -> dict[str, Any]:
        """All but the rows, as the JSON output gives it."""
        boilers, threshold = self.fleet.boilers, self.threshold_usd_per_ton
        return {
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
