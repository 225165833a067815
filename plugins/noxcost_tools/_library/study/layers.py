"""Which value a step gets: `[scenario]`, then its option's keys, then its own, then `--set`."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import attrs

from noxcost import Registry
from noxcost.summaries import replaced_costs, said_once
from noxcost.toolkit import Model, overlay
from noxcost_tools._library.study.study import Option, Place, Study

ADDED_KEYS = ("added_capital_usd", "added_annual_usd_per_yr")


class Given(NamedTuple):
    """A value, and the table that it comes from. `scope` is a technology, a methodology, or empty."""

    value: Any
    place: Place
    scope: str


def given_to_step(
    study: Study, option: Option, position: int, registry: Registry, changes: Mapping[str, Any] | None = None
) -> dict[str, Given]:
    """The scenario keys that reach the step at a position, from 0. `changes` are those of `--set`."""
    return overlay(
        registry.model(option.steps[position].methodology), *_layers(study, option, position, registry, changes or {})
    )


def replacements(study: Study, registry: Registry, changes: Mapping[str, Any]) -> list[str]:
    """A warning for each added cost that takes the place of another, after the options in which it does."""
    found: dict[str, list[str]] = {option.name: [] for option in study.options}
    for option in study.options:
        for position, step in enumerate(() if option.infeasible else option.steps):
            layers = _layers(study, option, position, registry, changes)
            values = ({key: given.value for key, given in layer.items()} for layer in layers)
            found[option.name] += replaced_costs(registry.model(step.methodology), values)
    return said_once(found)


def _layers(
    study: Study, option: Option, position: int, registry: Registry, changes: Mapping[str, Any]
) -> list[dict[str, Given]]:
    step = option.steps[position]
    model, is_last = registry.model(step.methodology), position == len(option.steps) - 1
    for_all = _by_scope(model, study.scenario, Place("scenario", "[scenario]"), is_last)
    if step.changes and model.quantities["removal_pct"].default is None:  # a target for controls is not the change's
        for_all = [{k: v for k, v in layer.items() if k not in model.group("removal_pct")} for layer in for_all]
    return [
        *for_all,
        *_by_scope(model, option.keys, option.place, is_last),
        *_by_scope(model, step.keys, step.place, True),
        *_by_scope(model, changes, Place("scenario", "--set"), is_last),
    ]


def overridden(option: Option, changes: Mapping[str, Any], registry: Registry) -> Option:
    """The option with `changes` written into each step where its own keys would otherwise hide them."""
    steps = []
    for step in option.steps:
        model = registry.model(step.methodology)
        own = _reaching(model, step.keys, step.place, True)
        hidden = {*own, *_reaching(model, option.keys, option.place, True)}
        wanted = _reaching(model, changes, step.place, step is option.steps[-1])
        needed = {key: given for key, given in wanted.items() if not hidden.isdisjoint(model.group(key))}
        steps.append(attrs.evolve(step, keys={key: each.value for key, each in overlay(model, own, needed).items()}))
    keys = {key: value for key, value in option.keys.items() if key not in ADDED_KEYS or key not in changes}
    return attrs.evolve(option, steps=tuple(steps), keys=keys)


def _reaching(model: Model, table: Mapping[str, Any], place: Place, takes_added: bool) -> dict[str, Given]:
    return overlay(model, *_by_scope(model, table, place, takes_added))


def _by_scope(model: Model, table: Mapping[str, Any], place: Place, takes_added: bool) -> list[dict[str, Given]]:
    """What one table gives a model. A cost added to a whole chain counts once, so only one step takes it."""
    layers = []
    for scope in model.scopes:
        keys = table.get(scope, {}) if scope else table
        skipped = () if scope or takes_added else ADDED_KEYS
        at = Place(f"scenario.{scope}", f"[scenario.{scope}]") if scope and place.where == "[scenario]" else place
        layers.append({k: Given(v, at, scope) for k, v in keys.items() if not isinstance(v, dict) and k not in skipped})
    return layers
