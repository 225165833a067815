"""Why two methodologies disagree on one unit, worked out from their equations."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import attrs

from noxcost._costing import layers, saved
from noxcost._costing.compare import Comparison, compare
from noxcost._costing.estimate import estimate
from noxcost._costing.records import AnyScenario, AnyUnit
from noxcost._costing.result import NotebookTable, ResultRecord, evaluation_of
from noxcost._engine.declarations import Rule
from noxcost._engine.errors import InputError, NotApplicableError, did_you_mean
from noxcost._engine.formula import formula
from noxcost._engine.message import named
from noxcost._engine.model import Model, closure, dated
from noxcost._plugins.registry import AnyMethodology, Registry, select
from noxcost._standard.totals import SUMMARY
from noxcost._version import FORMAT, __version__

METRICS = ("annual_cost_usd_per_yr", "capital_usd", "cost_usd_per_ton")
_SUMS = ("capital_usd", "capital_usd_per_kw", "fixed_om_usd_per_yr", "variable_om_usd_per_yr")
# They only spell out the escalation factor, which is reported in their place.
_INDEX_LOOKUPS = ("is_escalated", "cost_index_value", "base_cost_index_value")


class Side(NamedTuple):
    """One methodology's version of an equation, default or rule."""

    formula: str
    value: Any
    unit: str
    source: str


class Change(NamedTuple):
    """Something that differs. A side is None where only the other methodology has it."""

    name: str
    label: str
    a: Side | None
    b: Side | None


class BridgeStep(NamedTuple):
    label: str
    delta: float
    equations: tuple[str, ...] = ()  # the changed equations behind it


class Bridge(NamedTuple):
    """From A's figure to B's. The steps sum to `end - start`, and the largest is first."""

    metric: str
    start: float
    steps: tuple[BridgeStep, ...]
    end: float


@attrs.frozen(kw_only=True, slots=False)
class Difference(NotebookTable):
    """`a` and `b` are the results at the ends of the bridge; `comparison` holds both on the common basis."""

    a: ResultRecord
    b: ResultRecord
    as_published: bool
    comparison: Comparison = attrs.field(repr=False)
    bridge: Bridge
    equations: tuple[Change, ...] = attrs.field(repr=False)
    defaults: tuple[Change, ...] = attrs.field(repr=False)
    rules: tuple[Change, ...] = attrs.field(repr=False)
    same: tuple[str, ...] = attrs.field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The difference as `--format json` gives it."""

        def listed(changes: Sequence[Change]) -> list[dict[str, Any]]:
            return [c._asdict() | {"a": c.a and c.a._asdict(), "b": c.b and c.b._asdict()} for c in changes]

        steps = [step._asdict() | {"equations": list(step.equations)} for step in self.bridge.steps]
        return {
            "format": FORMAT,
            "as_published": self.as_published,
            "allow_out_of_range": self.a.allow_out_of_range,
            "versions": {"noxcost": __version__},
            "basis": dict(self.comparison.basis),
            "bridge": self.bridge._asdict() | {"steps": steps},
            "equations": listed(self.equations),
            "defaults": listed(self.defaults),
            "rules": listed(self.rules),
            "same": list(self.same),
            "a": self.a.to_dict(),
            "b": self.b.to_dict(),
            "unit": dict(self.a.unit),
            **saved.basis_tables(self.comparison.basis, self.a.scenario, self.as_published),
        }


def diff(
    id_a: AnyMethodology,
    id_b: AnyMethodology,
    unit: AnyUnit,
    scenario: AnyScenario = None,
    *,
    metric: str = METRICS[0],
    as_published: bool = False,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> Difference:
    """What differs between two methodologies for one unit, and a bridge from A's figure to B's."""
    if metric not in METRICS:
        raise InputError(f"metric = {metric} is not one of {', '.join(METRICS)}.{did_you_mean(metric, METRICS)}")
    registry, models = select([id_a, id_b], registry)
    options: dict[str, Any] = {"allow_out_of_range": allow_out_of_range, "registry": registry}
    comparison = compare(unit, scenario, methodologies=models, **options)
    if comparison.not_applicable:
        raise NotApplicableError(*(named(name) + " does not apply: " + why for name, why in comparison.not_applicable))
    a, b = comparison.results[0], comparison.results[-1]
    equations, same = _equations(a, b)
    steps = list(_steps(a, b, metric, [change.name for change in equations]))
    published = [registry.model(result.methodology) for result in (a, b)]
    defaults = tuple(_defaults(published[0], published[1], a.inputs.keys() | b.inputs.keys()))
    if as_published:
        a, onto = _onto_basis(published[0], a, metric, options)
        b, off = _onto_basis(published[1], b, metric, options)
        steps += [BridgeStep(named(a.methodology, "A") + f": {step.label} to {to}", step.delta) for step, to in onto]
        steps += [BridgeStep(named(b.methodology, "B") + f": {to} to {step.label}", -step.delta) for step, to in off]
    start, end = getattr(a, metric), getattr(b, metric)
    steps = [step for step in steps if abs(step.delta) > 1e-13 * max(abs(start), abs(end))]
    return Difference(
        a=a,
        b=b,
        as_published=as_published,
        comparison=comparison,
        bridge=Bridge(metric, start, tuple(sorted(steps, key=lambda step: -abs(step.delta))), end),
        equations=tuple(equations),
        defaults=defaults,
        rules=tuple(_rules(*published)),
        same=tuple(same),
    )


def _onto_basis(
    model: Model, common: ResultRecord, metric: str, options: Mapping[str, Any]
) -> tuple[ResultRecord, list[tuple[BridgeStep, str]]]:
    """The result as published, and the two moves from it to the common basis, each with where it leads."""
    published = estimate(model, common.unit, common.scenario, **options)
    scenario = layers.copy(dict(common.scenario))
    scenario.setdefault(model.id, {})["dollar_year"] = common.dollar_year
    escalated = estimate(model, common.unit, scenario, **options)
    figures = [getattr(result, metric) for result in (published, escalated, common)]
    return published, [
        (BridgeStep(f"{published.dollar_year} dollars", figures[1] - figures[0]), f"{common.dollar_year} dollars"),
        (BridgeStep("its own defaults", figures[2] - figures[1]), "the common defaults"),
    ]


def _equations(a: ResultRecord, b: ResultRecord) -> tuple[list[Change], list[str]]:
    def names(result: ResultRecord) -> list[str]:
        sums = {*_SUMS, *(category.total for category in result.model.categories)}
        made_by_core = {name for name in sums if result.model.quantities[name].shared}
        flags = {n for n, each in result.values.items() if isinstance(each.value, bool)}
        hidden = {*made_by_core, *_INDEX_LOOKUPS, *(name for name in flags if result.model.quantities[name].shared)}
        return [name for name in result.values if name not in hidden]

    def side(result: ResultRecord, name: str) -> Side | None:
        value = result.values.get(name) or result.inputs.get(name)
        if value is None:
            return None
        text = value.origin if value.origin == "given" else formula(result.way(name).tree)
        if name == "escalation_factor":  # the same formula in both, but for different years
            text = f"from {result.model.dollar_year} to {result.dollar_year} dollars"
        return Side(text, value.value, value.unit, value.source)

    changes, same = [], []
    inputs = [name for name in a.inputs if name in b.inputs and name not in _INDEX_LOOKUPS]
    moved = [n for n in inputs if a.inputs[n].value != b.inputs[n].value and not (n in a.values and n in b.values)]
    for name in dict.fromkeys([*moved, *names(b), *names(a)]):
        sides = side(a, name), side(b, name)
        quantity = (b if sides[1] else a).model.quantities[name]
        if name in moved:
            alike = False
        elif sides[0] and sides[1]:
            alike = a.way(name).tree == b.way(name).tree and sides[0].formula == sides[1].formula
        else:  # a conversion between alternative inputs is not a difference in method
            alike = quantity.input is not None and quantity.shared
        if alike:
            same.append(name)
        else:
            changes.append(Change(name, quantity.label, *sides))
    return changes, same


def _steps(a: ResultRecord, b: ResultRecord, metric: str, changed: Sequence[str]) -> Iterator[BridgeStep]:
    def behind(*names: str) -> tuple[str, ...]:
        found = _upstream(a, names) | _upstream(b, names)
        return tuple(name for name in changed if name in found)

    annual = metric != "capital_usd"
    if metric == "cost_usd_per_ton" and None in (a.cost_usd_per_ton, b.cost_usd_per_ton):
        raise InputError("There is no cost per ton where no NOx is removed. Choose another metric.")
    per = a.nox_removed_tons_per_yr if metric == "cost_usd_per_ton" else 1
    rates = [each.capital_recovery_usd_per_yr / each.capital_usd for each in (a, b) if each.capital_usd] or [0]
    rate_a, rate_b = rates[0], rates[-1]
    costs_a, costs_b = a.costs, b.costs
    for category in dict.fromkeys((*a.model.categories, *b.model.categories)):
        before = costs_a.get(category.name, 0) if category in a.model.categories else 0
        after = costs_b.get(category.name, 0) if category in b.model.categories else 0
        lines = [line.name for result in (a, b) for line in result.model.lines(category.name)]
        if category.group == "capital":
            label, scale = (f"{category.label} (capital recovery)", rate_a) if annual else (category.label, 1)
            yield BridgeStep(label, (after - before) * scale / per, behind(*lines, category.total))
        elif annual:
            yield BridgeStep(category.label, (after - before) / per, behind(*lines, category.total))
    if annual:
        delta = (rate_b - rate_a) * b.capital_usd / per
        yield BridgeStep("Capital recovery factor", delta, behind("capital_recovery_usd_per_yr"))
    if metric == "cost_usd_per_ton":
        delta = b.annual_cost_usd_per_yr * (1 / b.nox_removed_tons_per_yr - 1 / per)
        yield BridgeStep("Tons removed", delta, behind("nox_removed_tons_per_yr"))
    # Only a plugin that overrules a total gives these; `verify` fails it.
    for result, sign in ((a, -1), (b, 1)):
        groups = {category.name: category.group for category in result.model.categories}
        capital = sum(cost for name, cost in result.costs.items() if groups[name] == "capital")
        stray = result.capital_usd - capital
        if annual:
            operating = sum(cost for name, cost in result.costs.items() if groups[name] != "capital")
            stray = stray * rate_a + result.annual_cost_usd_per_yr - operating - result.capital_recovery_usd_per_yr
        if metric == "cost_usd_per_ton":
            stray = (
                stray / per + result.cost_usd_per_ton - result.annual_cost_usd_per_yr / result.nox_removed_tons_per_yr
            )
        yield BridgeStep(
            named(result.methodology, "A" if sign < 0 else "B") + ": a total that is not the sum of its lines",
            sign * stray,
        )


def _upstream(result: ResultRecord, names: Sequence[str]) -> set[str]:
    """What the names are made from, short of other cost lines and totals, which have steps of their own."""
    quantities = result.model.quantities

    def reads(name: str) -> list[str]:
        used = evaluation_of(result).reads.get(name, [])
        return [each for each in used if not quantities[each].category and each not in SUMMARY]

    return closure(names, reads)


def _defaults(a: Model, b: Model, used: set[str]) -> Iterator[Change]:
    def side(model: Model, name: str) -> Side | None:
        quantity = model.quantities.get(name)
        if quantity is None or quantity.default is None:
            return None
        default = quantity.default
        unit = dated(quantity.unit, default.price_year)
        return Side(formula(default.tree), None, unit, default.citation)

    wanted = {member for name in used for model in (a, b) for member in model.group(name)}
    for name, key in {**a.inputs, **b.inputs}.items():
        first, second = side(a, name), side(b, name)
        if name in wanted and (first and first.formula) != (second and second.formula):
            yield Change(name, key.label, first, second)


def _rules(a: Model, b: Model) -> Iterator[Change]:
    def sides(model: Model) -> dict[str, Side]:
        own: list[Rule] = [rule for rule in model.rules if rule.equation.document]
        return {r.code: Side(formula(r.equation.tree), r.severity, "", r.equation.citation) for r in own}

    first, second = sides(a), sides(b)
    for code in {**first, **second}:
        if code not in first or code not in second or first[code][:2] != second[code][:2]:
            yield Change(code, code.replace("_", " ").capitalize(), first.get(code), second.get(code))


Step = BridgeStep  # its name in older pickles
