"""One unit through every methodology, on one basis."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import attrs

from noxcost._costing import layers, saved
from noxcost._costing.estimate import evaluate
from noxcost._costing.layers import Table
from noxcost._costing.records import AnyScenario, AnyUnit
from noxcost._costing.result import NotebookTable, ResultRecord
from noxcost._costing.tables import Tables, read_tables
from noxcost._engine.errors import EquationError, InputError, NotApplicableError, Problem, RefusedValueError
from noxcost._engine.message import named
from noxcost._engine.model import Model
from noxcost._engine.scalar import Evaluation, MissingInputError, is_same
from noxcost._plugins.registry import AnyMethodology, Registry, select
from noxcost._standard.defaults import COMMON_KEYS, TECHNOLOGY_KEYS, needs_linked_index
from noxcost._standard.keys import COMMON_BASIS_KEY
from noxcost._version import FORMAT, __version__

# Left out of the basis: each document prices a different catalyst, and has its own base year.
_NOT_SHARED = ("catalyst_usd_per_ft3", "base_cost_index_value")
_FOR_ALL_TECHNOLOGIES = (*COMMON_KEYS, "cost_index_value")


class Exclusion(NamedTuple):
    """A methodology that gave no result, and why."""

    methodology: str
    reason: Problem


class Failure(Exclusion):
    """An exclusion because one of the methodology's equations raised."""


class Increment(NamedTuple):
    """What each further ton costs in going from one control to one that removes more."""

    from_id: str
    to_id: str
    cost_usd_per_ton: float


class Spread(NamedTuple):
    """The cheapest and dearest estimates of one technology, in one dollar-year."""

    technology: str
    dollar_year: int
    low: ResultRecord
    high: ResultRecord


@attrs.frozen(kw_only=True, slots=False)
class Comparison(NotebookTable):
    """`basis` is a scenario with which `estimate` gives the same figures."""

    results: tuple[ResultRecord, ...]
    not_applicable: tuple[Exclusion, ...]
    basis: Mapping[str, Any]
    off_basis: Mapping[str, tuple[str, ...]]  # methodology: the keys in which the user moved it
    as_published: bool

    @property
    def incremental(self) -> list[Increment]:
        return [
            Increment(a.methodology, b.methodology, (b.annual_cost_usd_per_yr - a.annual_cost_usd_per_yr) / tons)
            for a in self.results
            for b in self.results
            if a.technology != b.technology
            and a.dollar_year == b.dollar_year
            and (tons := b.nox_removed_tons_per_yr - a.nox_removed_tons_per_yr) > 1e-9 * a.nox_removed_tons_per_yr
        ]

    def is_dominated(self, increment: Increment) -> bool:
        """Whether the increment starts from an option that removes less and yet costs more."""
        return increment.cost_usd_per_ton < 0

    @property
    def spreads(self) -> list[Spread]:
        peers: dict[tuple[str, int], list[ResultRecord]] = {}
        with_tons = (result for result in self.results if result.cost_usd_per_ton is not None)
        for result in sorted(with_tons, key=lambda each: each.cost_usd_per_ton):
            peers.setdefault((result.technology, result.dollar_year), []).append(result)
        return [Spread(*key, results[0], results[-1]) for key, results in peers.items() if len(results) > 1]

    def to_dict(self) -> dict[str, Any]:
        """The comparison as `--format json` gives it."""
        return {
            "format": FORMAT,
            "as_published": self.as_published,
            "allow_out_of_range": self.results[0].allow_out_of_range,
            "versions": {"noxcost": __version__},
            "basis": dict(self.basis),
            "off_basis": {name: list(keys) for name, keys in self.off_basis.items()},
            "results": [result.to_dict() for result in self.results],
            "not_applicable": [exclusion._asdict() for exclusion in self.not_applicable],
            "incremental": [
                {
                    "from": step.from_id,
                    "to": step.to_id,
                    "cost_usd_per_ton": step.cost_usd_per_ton,
                    "dominated": self.is_dominated(step),
                }
                for step in self.incremental
            ],
            "spread": [
                {"technology": s.technology, "low": s.low.methodology, "high": s.high.methodology} for s in self.spreads
            ],
            "unit": dict(self.results[0].unit),
            **saved.basis_tables(self.basis, self.results[0].scenario, self.as_published),
        }


def compare(
    unit: AnyUnit,
    scenario: AnyScenario = None,
    *,
    methodologies: Iterable[AnyMethodology] | None = None,
    as_published: bool = False,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> Comparison:
    """Cost one unit by every methodology that applies, or by those named.

    What the scenario leaves open is the same for all, unless `as_published` leaves each its own defaults.
    """
    registry, models = select(methodologies, registry, common_basis=not as_published)
    tables = read_tables(unit, scenario, registry)
    if not any(COMMON_BASIS_KEY in model.inputs for model in models):  # `as_published` chooses the basis here
        tables.scenario.pop(COMMON_BASIS_KEY, None)
    results, excluded = evaluate_each(models, tables, allow_out_of_range)
    if not results:
        reasons = [each.reason.changed(where=named(each.methodology) + " does not apply:") for each in excluded]
        raise NotApplicableError(*reasons or [Problem("No methodology is installed or chosen.")])
    layers.refuse_unscoped((result.model for result in results), tables.scenario)
    moved = {} if as_published else {r.methodology: tuple(_moved_keys(r, registry)) for r in results}
    return Comparison(
        results=tuple(results),
        not_applicable=tuple(excluded),
        basis=tables.scenario if as_published else _basis(results, registry),
        off_basis={name: keys for name, keys in moved.items() if keys},
        as_published=as_published,
    )


def evaluate_each(
    models: Iterable[Model], tables: Tables, allow_out_of_range: bool
) -> tuple[list[ResultRecord], list[Exclusion]]:
    """A methodology that fails or does not apply is left out. Bad input stops them all."""
    results, excluded = [], []
    problems: list[str] = []
    for model in models:
        try:
            results.append(evaluate(model, tables, allow_out_of_range))
        except (NotApplicableError, EquationError, RefusedValueError) as error:
            kind = Failure if isinstance(error, EquationError) else Exclusion
            excluded.append(kind(model.id, error.in_one_line()))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return results, excluded


def _reference(result: ResultRecord, registry: Registry, with_technology: bool) -> Evaluation:
    """The shared keys as they stand before the result's own table is applied."""
    technology = result.model.technology
    model = registry.basis_model(technology)
    scoped = result.scenario.get(technology, {}) if with_technology else {}
    return Evaluation(model, {**result.unit, **layers.overlay(model, layers.own_keys(result.scenario), scoped)})


def _value(reference: Evaluation, key: str) -> Any:
    try:
        return reference[key]
    except (MissingInputError, EquationError):
        return None  # such as the life of a technology that the basis does not cover


def _basis(results: Sequence[ResultRecord], registry: Registry) -> Table:
    def open_keys(reference: Evaluation, keys: Sequence[str]) -> Table:
        unset = [key for key in keys if reference.given.keys().isdisjoint(reference.model.group(key))]
        return {key: value for key in unset if (value := _value(reference, key)) is not None}

    basis = open_keys(_reference(results[0], registry, False), COMMON_KEYS) | layers.copy(dict(results[0].scenario))
    if "cost_index" not in results[0].scenario and _has_late_year(results[0].scenario):
        basis["cost_index"] = "cepci_linked"  # for the earlier years, it is CEPCI
    for result in results:
        if filled := open_keys(_reference(result, registry, True), TECHNOLOGY_KEYS):
            basis.setdefault(result.model.technology, {}).update(filled)
    for result in results:
        layers.pin(result.model, basis, layers.resolve(result.model, dict(result.scenario)))
        # An escalated price may differ from the shared one, as when the result has a dollar-year of its own.
        for key, value in layers.resolve(result.model, basis).items():
            used = result.inputs.get(key)
            if used and used.origin == "default" and "$" in used.unit and not is_same(used.value, value):
                layers.pin(result.model, basis, {key: used.value})
    return basis


def _has_late_year(scenario: Mapping[str, Any]) -> bool:
    """Whether any table needs the linked index, even one for a methodology that does not apply."""
    tables = [scenario, *({**scenario, **table} for table in scenario.values() if isinstance(table, dict))]
    years = [table.get("dollar_year") for table in tables if "cost_index_value" not in table]
    years += [table.get("quote_year") for table in tables]
    return any(isinstance(year, int) and needs_linked_index(year) for year in years)


def _moved_keys(result: ResultRecord, registry: Registry) -> Iterator[str]:
    """The shared keys in which a narrower table gives this result another value than the rest get."""
    everywhere, technology = _reference(result, registry, False), _reference(result, registry, True)
    shared = technology.model
    for name, used in result.inputs.items():
        key = shared.inputs.get(name)
        if key is None or key.table == "unit" or name in _NOT_SHARED:
            continue
        # A methodology's own key, such as its NSR, may set the removal too.
        given_keys = result.given.keys() & result.model.group(name)
        is_set_by_own_key = name == "removal_pct" and given_keys and given_keys.isdisjoint(shared.group(name))
        if used.origin != "given" and not is_set_by_own_key:
            continue
        is_global = not set(shared.group(name)).isdisjoint(_FOR_ALL_TECHNOLOGIES)
        expected = _value(everywhere if is_global else technology, name)
        if expected is None or not is_same(expected, used.value):
            yield name
