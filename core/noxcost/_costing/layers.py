"""Which value a methodology gets: `[scenario]`, then its technology's table, then its own, then overrides."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from noxcost._engine.errors import InputError, Problem
from noxcost._engine.message import joined, marked, named
from noxcost._engine.model import Model
from noxcost._engine.numbers import with_unit
from noxcost._standard.keys import TECHNOLOGY_SPECIFIC_KEYS

Table = dict[str, Any]

BASE_INDEX = "base_cost_index_value"
ADDED_KEYS = ("added_capital_usd", "added_annual_usd_per_yr")


def own_keys(table: Mapping[str, Any]) -> Table:
    """A table without the tables nested in it."""
    return {key: value for key, value in table.items() if not isinstance(value, dict)}


def overlay(model: Model, *layers: Mapping[str, Any]) -> Table:
    """Later layers win, and a key replaces its alternatives in earlier ones."""
    given: Table = {}
    for layer in layers:
        for key in layer:
            for alternative in model.groups.get(key, ()):
                given.pop(alternative, None)
        given |= layer
    return given


def resolve(model: Model, scenario: Mapping[str, Any]) -> Table:
    """What a scenario's tables give a model."""
    return overlay(model, *(scenario.get(scope, {}) if scope else own_keys(scenario) for scope in model.scopes))


def replaced_costs(model: Model, layers: Iterable[Mapping[str, Any]]) -> Iterator[str]:
    """A warning for each added cost that a later layer replaces. People may expect the two to add up."""
    layers = list(layers)
    for key in (key for key in ADDED_KEYS if key in model.inputs and model.quantities[key].shared):
        *replaced, counted = [layer[key] for layer in layers if key in layer] or [0]
        if lost := [
            with_unit(usd, model.inputs[key].unit) for usd in dict.fromkeys(replaced) if usd and usd != counted
        ]:
            amounts = f"{with_unit(counted, model.inputs[key].unit)}, which replaces {' and '.join(lost)}"
            yield marked(f"[[{key}]] is {amounts}. They are not added.", "To count them all, give their sum once.")


def replaced_in_scopes(model: Model, scenario: Mapping[str, Any]) -> Iterator[str]:
    return replaced_costs(model, (scenario.get(scope, {}) if scope else scenario for scope in model.scopes))


def table_name(scope: str) -> str:
    return f"scenario.{scope}" if scope else "scenario"


def table_of(model: Model, scenario: Table, key: str) -> str:
    """The name of the table from which a key reaches the model."""
    if key in model.inputs and model.inputs[key].table == "unit":
        return "unit"
    return table_name(next((scope for scope in reversed(model.scopes) if key in scenario.get(scope, ())), ""))


def copy(scenario: Table) -> Table:
    return {key: dict(value) if isinstance(value, dict) else value for key, value in scenario.items()}


def pin(model: Model, scenario: Table, wanted: Table) -> None:
    """Where the layers would not give the model just these keys of a group, put them in its own table."""
    for key in wanted:
        group = model.group(key)
        resolved = resolve(model, scenario)
        if any(resolved.get(member) != wanted.get(member) for member in group):
            kept = {k: v for k, v in scenario.get(model.id, {}).items() if k not in group}
            scenario[model.id] = kept | {member: wanted[member] for member in group if member in wanted}


def override(scenario: Table, changes: Table, models: Sequence[Model], shared: Model) -> Table:
    """One table that gives every model what it would get from `scenario` with `changes` as a last layer."""
    merged = copy(scenario)
    scoped = {scope: table for scope, table in changes.items() if isinstance(table, dict)}
    technologies = {model.technology for model in models}
    for scope in ("", *sorted(scoped, key=lambda each: each not in technologies)):
        values = scoped[scope] if scope else own_keys(changes)
        narrower = {s for m in models for s in (m.technology, m.id) if scope in ("", m.technology)}
        target = merged.setdefault(scope, {}) if scope else merged
        for table in (target, *(merged[each] for each in narrower if each in merged)):
            for key in values:
                for alternative in shared.group(key):
                    table.pop(alternative, None)
        target |= values
    # Some keys are alternatives only within one methodology.
    for model in models:
        pin(model, merged, overlay(model, resolve(model, scenario), resolve(model, changes)))
    tables = {scope: table for scope, table in merged.items() if isinstance(table, dict) and table}
    return own_keys(merged) | tables


def refuse_unscoped(models: Iterable[Model], scenario: Mapping[str, Any], table: str = "scenario") -> None:
    """Raise if an unscoped target, NSR or slip would reach two technologies among these models.

    So too if one base index value would reach documents of two dollar-years. `table` is where the keys
    stand in a case file; leave it empty if they come from elsewhere.
    """
    models = list(models)
    if problems := [*_across_technologies(models, scenario, table), *_across_dollar_years(models, scenario, table)]:
        raise InputError(*problems)


def _across_technologies(models: Sequence[Model], scenario: Mapping[str, Any], table: str) -> Iterator[Problem]:
    reached: dict[str, dict[str, None]] = {key: {} for key in TECHNOLOGY_SPECIFIC_KEYS if key in scenario}
    for model in models:
        narrower = {*scenario.get(model.technology, ()), *scenario.get(model.id, ())}
        for key, technologies in reached.items():
            if key in model.inputs and narrower.isdisjoint(model.group(key)):
                technologies[model.technology] = None
    for key, technologies in reached.items():
        if len(technologies) > 1:
            fix = f"Write {' or '.join(f'{each}.{key}' for each in technologies)}"
            if table:
                fix += f"; in a case file, put it under {' or '.join(f'[{table}.{each}]' for each in technologies)}"
            cause = (
                named(key) + " is not scoped, and would reach both " + joined(" and ", map(named, technologies)) + "."
            )
            yield Problem(cause, table, key, advice=f"{fix}.", code="unscoped")


def _across_dollar_years(models: Sequence[Model], scenario: Mapping[str, Any], table: str) -> Iterator[Problem]:
    years: dict[str, set[int]] = {}
    for model in models:
        if BASE_INDEX in resolve(model, scenario):
            years.setdefault(table_of(model, dict(scenario), BASE_INDEX), set()).add(model.dollar_year)
    for each in years.values():
        if len(each) > 1:
            reach = f"would reach documents in {' and '.join(map(str, sorted(each)))} dollars"
            yield Problem(
                marked(f"[[{BASE_INDEX}]] {reach}. Give it for one methodology."),
                table,
                BASE_INDEX,
                advice=f"Write ID.{BASE_INDEX}.",
            )
