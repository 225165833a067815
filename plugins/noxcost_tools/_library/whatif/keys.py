"""The input that a user asks to vary, and its range."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from noxcost import InputError, Registry, ResultRecord, methodologies
from noxcost.toolkit import SUMMARY, Input, Model, Problem, did_you_mean, refuse_unscoped, split_key


class Key(NamedTuple):
    scope: str  # a technology, a methodology, or empty
    input: Input

    @property
    def name(self) -> str:
        return self.input.name

    @property
    def typed(self) -> str:
        return f"{self.scope}.{self.name}" if self.scope else self.name

    @property
    def is_whole(self) -> bool:
        return self.input.kind == "integer"

    def in_scope(self, model: Model) -> bool:
        return self.scope in model.scopes

    def reaches(self, model: Model) -> bool:
        return self.in_scope(model) and self.name in model.inputs


def fault(name: str, message: str) -> InputError:
    """An error about a key to vary. It has no table, since the key was named in an option or an argument."""
    return InputError(Problem(message, key=name))


def scopes(models: Sequence[Model], registry: Registry | None) -> list[str]:
    everyone = [*models, *methodologies(registry=registry).values()]
    return list(dict.fromkeys(each for model in everyone for each in (model.technology, model.id)))


def known_key(typed: str, models: Sequence[Model], registry: Registry | None) -> Key:
    """Look up a numeric key among all installed methodologies. Its declaration in `models` is preferred."""
    scope, name = split_key(str(typed))
    if scope and scope not in (known := scopes(models, registry)):
        raise fault(name, f"{scope[:80]} names no installed technology or methodology.{did_you_mean(scope, known)}")
    everyone = [*models, *methodologies(registry=registry).values()]
    keys = [Key(scope, model.inputs[name]) for model in everyone if name in model.inputs]
    if not keys:
        names = {each for model in everyone for each in model.inputs}
        hint = did_you_mean(name[:80], sorted(names), "`noxcost show ID` lists a methodology's keys.")
        raise fault(name, f"{name[:80]} is not a key of any installed methodology.{hint}")
    key = next((Key(scope, model.inputs[name]) for model in models if keys[0].reaches(model)), keys[0])
    if scope and key.input.table == "unit":
        raise fault(name, f"{name} describes the unit, so it takes no scope.")
    if key.input.kind not in ("number", "integer"):
        raise fault(name, f"{name} is a category ({key.input.allowed}), so it has no range. Try each with --set.")
    return key


def varied_key(typed: str, models: Sequence[Model], registry: Registry | None) -> Key:
    """A key that reaches at least one of the models."""
    key = known_key(typed, models, registry)
    if not any(map(key.in_scope, models)):
        raise fault(
            key.name, f"{key.typed} is for {key.scope} only, so it does not reach {_ids(models)}. Change its scope."
        )
    if not any(map(key.reaches, models)):
        raise ignored(key, models)
    refuse_unscoped(models, {key.typed: None})
    return key


def is_used(key: Key, trials: Iterable[ResultRecord]) -> bool:
    """Whether a cost depends on the key in any of these results, in which it was given."""
    return any(key.reaches(trial.model) and key.name in trial.depends_on(*SUMMARY) for trial in trials)


def ignored(key: Key, models: Sequence[Model], fix: str = "") -> InputError:
    return fault(
        key.name,
        f"{key.typed} is ignored by {_ids(models)}: no cost depends on it in this case. "
        + (fix or "`noxcost sensitivity` lists the inputs that count."),
    )


def ends(key: Key, pair: Any) -> tuple[float, float]:
    """A range's two ends, each read as the key's own values are."""
    if isinstance(pair, str) or not isinstance(pair, Iterable) or len(pair := list(pair)) != 2:
        raise fault(key.name, f"The range of {key.typed} must be two numbers: low and high.")
    low, high = (float(key.input.parse(each)) for each in pair)
    if low >= high:
        what = "is reversed. Put the lower end first" if low > high else "is empty. Give two different ends"
        raise fault(key.name, f"The range of {key.typed}, {low:.10g} to {high:.10g}, {what}.")
    return low, high


def number(name: str, typed: Any, unit: str, low: float = -math.inf) -> float:
    """A finite number, read as any input is."""
    return float(Input(name=name, label=name, unit=unit, low=low).parse(typed))


def whole_number(name: str, typed: Any, low: int, high: int) -> int:
    return int(Input(name=name, label=name, kind="integer", low=low, high=high).parse(typed))


def _ids(models: Sequence[Model]) -> str:
    return " and ".join(model.id for model in models)
