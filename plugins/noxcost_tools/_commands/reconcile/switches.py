"""What differs between A and B, as switches. A switch is the inputs that go from A's values to B's together."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import attrs

from noxcost.toolkit import Model
from noxcost_tools._commands.reconcile.sides import Side

# Inputs that only make sense together. Alternatives, such as capacity and heat input, come from the methodology.
TOGETHER = (
    ("fuel", "bituminous_pct", "subbituminous_pct", "lignite_pct"),
    ("dollar_year", "cost_index", "cost_index_value", "base_cost_index_value"),
    ("quoted_capital_usd", "quote_year"),
    ("retirement_year", "start_year"),
)
# A flat rate of capital recovery stands in for all of the others.
CAPITAL_RECOVERY = ("interest_rate_pct", "life_years", "retirement_year", "capital_recovery_pct")


class Setting(NamedTuple):
    """A key that differs. `only_for` is set if the cases give it differently to each of two methodologies."""

    key: str
    only_for: Model | None = None

    @property
    def name(self) -> str:
        return f"{self.only_for.id}.{self.key}" if self.only_for else self.key


METHOD = Setting("methodology")


@attrs.frozen
class Switch:
    settings: tuple[Setting, ...]
    # Why it was made of smaller switches: B's side of the first could not be costed with A's side of the second.
    clashes: tuple[tuple["Switch", "Switch"], ...] = ()


def models_of(a: Side, b: Side) -> list[Model]:
    """A's methodology, and then B's if that is another."""
    return list(dict.fromkeys([a.result.model, b.result.model]))


def find_switches(a: Side, b: Side) -> list[Switch]:
    models = models_of(a, b)
    switches: list[Switch] = []
    with_method = [METHOD]
    for group in _groups(a, b):
        differences = _differences(group, a, b)
        if _belongs_to_method(group, a, b):
            with_method += dict.fromkeys(Setting(setting.key) for settings in differences for setting in settings)
        else:
            switches += map(Switch, differences)
    if len(models) > 1:
        switches.append(Switch(tuple(with_method)))
    return in_order(switches)


def in_order(switches: Sequence[Switch]) -> list[Switch]:
    """By name, so that a sample does not depend on which side is A."""
    return sorted(switches, key=lambda switch: min(setting.name for setting in switch.settings))


def _groups(a: Side, b: Side) -> list[list[str]]:
    """Every key of the methodologies, with those that must move with it."""
    models = models_of(a, b)
    ties: list[Sequence[str]] = list(TOGETHER)
    if _has_flat_recovery(a) != _has_flat_recovery(b) and _differences(
        ["capital_recovery_pct", "interest_rate_pct"], a, b
    ):
        ties.append(CAPITAL_RECOVERY)
    ties += [model.group(key) for model in models for key in model.inputs]
    groups: list[list[str]] = []
    for tie in ties:
        touched = [group for group in groups if not set(group).isdisjoint(tie)]
        groups = [group for group in groups if group not in touched]
        groups.append(list(dict.fromkeys([*(key for group in touched for key in group), *tie])))
    return groups


def _has_flat_recovery(side: Side) -> bool:
    rate = side.result.inputs.get("capital_recovery_pct")
    return rate is not None and rate.origin != "derived"


def _differences(group: Sequence[str], a: Side, b: Side) -> list[tuple[Setting, ...]]:
    """The group's keys that differ: as one set, or as one for each methodology if the cases treat the two apart."""
    models = [model for model in models_of(a, b) if not model.inputs.keys().isdisjoint(group)]
    pairs = {model: (_part(a.given_to(model), group), _part(b.given_to(model), group)) for model in models}
    differing = {
        model: [key for key in group if key in model.inputs and of_a.get(key) != of_b.get(key)]
        for model, (of_a, of_b) in pairs.items()
    }
    if models and pairs[models[0]] != pairs[models[-1]]:
        return [tuple(Setting(key, model) for key in keys) for model, keys in differing.items() if keys]
    settings = tuple(Setting(key) for key in group if any(key in keys for keys in differing.values()))
    return [settings] if settings else []


def _belongs_to_method(group: Sequence[str], a: Side, b: Side) -> bool:
    """Whether a group's values mean nothing under the other side's methodology."""
    model_a, model_b = a.result.model, b.result.model
    own = [_part(a.given_to(model_a), group), _part(b.given_to(model_b), group)]
    crossed = [_part(a.given_to(model_b), group), _part(b.given_to(model_a), group)]
    if model_a.dollar_year != model_b.dollar_year:  # a base index value is for one document's year
        bases = [[given.get("base_cost_index_value") for given in pair] for pair in (own, crossed)]
        if any(base is not None and base == other for base, other in zip(*bases, strict=True)):
            return True
    return all(own) and not any(crossed)


def _part(given: Mapping[str, Any], keys: Sequence[str]) -> dict[str, Any]:
    return {key: given[key] for key in keys if key in given}
