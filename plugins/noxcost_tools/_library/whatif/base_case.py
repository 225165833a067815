"""The base case: the user's case under one methodology, ready to be costed again with some inputs changed."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from noxcost import InputError, Registry, ResultRecord, estimate, estimate_many
from noxcost.document import joined, named
from noxcost.toolkit import (
    SUMMARY,
    SUMMARY_LABELS,
    AnyMethodology,
    AnyScenario,
    AnyUnit,
    Model,
    Problem,
    did_you_mean,
    overlay,
    refuse_unscoped,
)

Floats = NDArray[np.float64]


class BaseCase(NamedTuple):
    """`changes` act as `--set` does: a new `heat_input_mmbtu_per_hr` replaces the case's `capacity_mw`."""

    base: ResultRecord
    metric: str

    @property
    def model(self) -> Model:
        return self.base.model

    @property
    def base_result(self) -> float:
        return float(self.base.summary[self.metric])

    def many(self, changes: Mapping[str, Any], outputs: Sequence[str] = (), reasons: bool = False) -> dict[str, Any]:
        allowed = self.base.allow_out_of_range
        return estimate_many(
            self.model, self._given(changes), outputs=outputs, reasons=reasons, allow_out_of_range=allowed
        )

    def one(self, changes: Mapping[str, float]) -> ResultRecord:
        given = self._given(changes)
        unit = {name: given.pop(name) for name in list(given) if self._is_of_unit(name)}
        return estimate(self.model, unit, {self.model.id: given}, allow_out_of_range=self.base.allow_out_of_range)

    def along(self, name: str, values: Floats) -> Floats:
        """The metric at each value, in an array of any shape. NaN where a rule rejects the value."""
        results: Floats = self.many({name: values.ravel()})[self.metric]
        return results.reshape(values.shape)

    def problems(self, changes: Mapping[str, float]) -> Sequence[Problem]:
        """Why these values cannot be costed; empty if they can."""
        try:
            self.one(changes)
        except InputError as error:
            return error.problems
        return ()

    def refusal(self, changes: Mapping[str, float]) -> str:
        """The problems as one text. It names no table, since the values are not in the user's file."""
        return joined(" ", (p.message if p.where == f"[{p.table}]" else p for p in self.problems(changes)))

    def value_of(self, name: str) -> float | None:
        """The input's value in the case, given or implied. None if no value of it gives the case's result."""
        if name in self.base.inputs:
            return float(self.base.inputs[name].value)
        implied = self.many({}, [name])[name].astype(float)
        if np.isnan(implied[0]):
            return None
        return float(implied[0]) if np.isclose(self.along(name, implied)[0], self.base_result, rtol=1e-9) else None

    def _is_of_unit(self, name: str) -> bool:
        """A plugin's own scenario key may have the name of a key of the unit."""
        return self.model.inputs[name].table == "unit" if name in self.model.inputs else name in self.base.unit

    def _given(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        return overlay(self.model, self.base.given, changes)


def listed(methodologies: AnyMethodology | Iterable[AnyMethodology]) -> list[AnyMethodology]:
    is_several = isinstance(methodologies, Iterable) and not isinstance(methodologies, str)
    return list(methodologies) if is_several else [methodologies]  # type: ignore[arg-type, list-item]


def require_figure(result: ResultRecord, metric: str) -> None:
    if result.summary[metric] is None:
        why = "its megawatts are not known" if metric == "capital_usd_per_kw" else "no NOx is removed"
        raise InputError(f"{SUMMARY_LABELS[metric][0]} is blank for this unit, since {why}. Choose another metric.")


def cost_base_cases(
    methodologies: Sequence[AnyMethodology],
    unit: AnyUnit,
    scenario: AnyScenario,
    metric: str,
    allow_out_of_range: bool,
    registry: Registry | None,
) -> tuple[list[BaseCase], list[str]]:
    """Cost the case by each methodology, on its own defaults but all in one dollar-year. Also returns notes on that."""
    if metric not in SUMMARY:
        raise InputError(f"The metric {metric} is not one of {', '.join(SUMMARY)}.{did_you_mean(str(metric), SUMMARY)}")
    if not methodologies:
        raise InputError("Name at least one methodology.")
    results = [
        estimate(each, unit, scenario, allow_out_of_range=allow_out_of_range, registry=registry)
        for each in methodologies
    ]
    results = list({result.methodology: result for result in results}.values())
    refuse_unscoped((result.model for result in results), results[0].scenario)
    for result in results:
        require_figure(result, metric)
    notes: list[str] = []
    if len({result.dollar_year for result in results}) > 1:
        own_years = joined(", ", (named(result.methodology) + f" {result.dollar_year}" for result in results))
        results = _in_one_year(results, own_years)
        year = results[0].dollar_year
        notes.append("The methods' dollar-years differ (" + own_years + f"), so all are costed in {year} dollars.")
    if len(results) > 1:
        notes.append(
            "Each method keeps its own default prices, life and capital recovery, not those of a comparison's common "
            "basis. What the case gives holds for all."
        )
    return [BaseCase(result, metric) for result in results], notes


def _in_one_year(results: Sequence[ResultRecord], own_years: str) -> list[ResultRecord]:
    given = {result.dollar_year for result in results if "dollar_year" in result.given}
    message = f"The methods are in different dollar-years ({own_years}). Give one dollar_year under [scenario]."
    unlike = Problem(message, "scenario", "dollar_year")
    if len(given) > 1:
        raise InputError(unlike)
    year = max(given or [result.dollar_year for result in results])
    try:
        return [
            estimate(r.model, r.unit, {**r.scenario, "dollar_year": year}, allow_out_of_range=r.allow_out_of_range)
            for r in results
        ]
    except InputError as error:
        raise InputError(unlike, *error.problems) from None
