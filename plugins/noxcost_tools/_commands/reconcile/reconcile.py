"""The bridge from A's result to B's: one step for each switch, as large as its Shapley share."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from noxcost.toolkit import Model
from noxcost_tools._commands.reconcile.mixes import cost_mixes, join_worst_pair
from noxcost_tools._commands.reconcile.shapley import SAMPLED_ORDERS, EveryOrder, SampledOrders, Shares
from noxcost_tools._commands.reconcile.sides import Side
from noxcost_tools._commands.reconcile.switches import METHOD, Setting, Switch, find_switches, models_of

MOST_EXACT = 12  # switches, besides the methodology's
NOISE = 1e-12  # floating-point error, as a share of the result


class Entry(NamedTuple):
    """One side's value of an input. `origin` is given, default or derived; empty if the side has no value."""

    value: Any
    unit: str
    origin: str


class Change(NamedTuple):
    """One input on both sides. `input` is its key, as `--set` takes it."""

    input: str
    label: str
    a: Entry
    b: Entry


@attrs.frozen(kw_only=True)
class Share:
    """`a` and `b` are the input's values; if several inputs move as one, tables of them by key."""

    delta: float
    standard_error: float  # of sampling
    changes: tuple[Change, ...]
    idle_in: str = attrs.field(repr=False)  # the letters of the sides whose result it does not move, if changed alone

    @property
    def input(self) -> str:
        return ", ".join(change.input for change in self.changes)

    @property
    def a(self) -> Any:
        values = {change.input: change.a.value for change in self.changes}
        return values if len(values) > 1 else values[self.input]

    @property
    def b(self) -> Any:
        values = {change.input: change.b.value for change in self.changes}
        return values if len(values) > 1 else values[self.input]


class Clash(NamedTuple):
    """Inputs that move as one because B's values of the first could not always be costed with A's of the second."""

    of_b: tuple[Change, ...]
    of_a: tuple[Change, ...]


@attrs.frozen(kw_only=True)
class Bridge:
    """`steps` add up to `end - start`, and the largest is first."""

    metric: str
    start: float
    steps: tuple[Share, ...]
    end: float
    sampled_orders: int | None  # None if the shares are exact
    no_effect: tuple[Change, ...] = attrs.field(repr=False)  # they differ, but change no mix's result
    clashes: tuple[Clash, ...] = attrs.field(repr=False)
    sides: tuple[Side, Side] = attrs.field(repr=False, eq=False)


def bridge(a: Side, b: Side, metric: str) -> Bridge:
    start, end = a.result.summary[metric], b.result.summary[metric]
    noise = NOISE * max(abs(start), abs(end))
    found = find_switches(a, b)
    switches, shares = _share_out(a, b, found, metric)
    if not _is_exact(switches):
        # A case that spells out its defaults differs in many inputs that do nothing. The rest may be few enough.
        acting = [switch for switch, change in zip(switches, shares.largest_changes, strict=True) if change > noise]
        [reached] = cost_mixes(a, b, acting, np.ones((1, len(acting)), bool), metric)
        if _is_exact(acting) and abs(reached - end) <= noise:
            switches, shares = _share_out(a, b, acting, metric)

    steps, clashes = [], []
    moved: set[Setting] = set()
    idle_in = _idle_in(a, b, switches, metric, noise)
    for switch, letters, delta, error, largest_change in zip(switches, idle_in, *shares, strict=True):
        if largest_change > noise:
            changes = _changes(switch, a, b)
            steps.append(Share(delta=float(delta), standard_error=float(error), changes=changes, idle_in=letters))
            clashes += [_clash(of_b, of_a, a, b) for of_b, of_a in switch.clashes]
            moved.update(switch.settings)
    steps.sort(key=lambda step: -abs(step.delta))
    if steps:  # the largest takes up the floating-point error
        steps[0] = attrs.evolve(steps[0], delta=end - start - math.fsum(step.delta for step in steps[1:]))
    idle = [change for switch in found if moved.isdisjoint(switch.settings) for change in _changes(switch, a, b)]
    return Bridge(
        metric=metric,
        start=start,
        steps=tuple(steps),
        end=end,
        sampled_orders=None if _is_exact(switches) else SAMPLED_ORDERS,
        no_effect=tuple(change for change in idle if change.a.value != change.b.value),
        clashes=tuple(clashes),
        sides=(a, b),
    )


def _is_exact(switches: Sequence[Switch]) -> bool:
    return sum(METHOD not in switch.settings for switch in switches) <= MOST_EXACT


def _share_out(a: Side, b: Side, switches: list[Switch], metric: str) -> tuple[list[Switch], Shares]:
    """Join switches until every mix can be costed. Returns those that remain, and their shares."""
    while True:
        orders = EveryOrder(len(switches)) if _is_exact(switches) else SampledOrders(len(switches))
        results = cost_mixes(a, b, switches, orders.mixes, metric)
        results[orders.mixes.all(axis=1)] = b.result.summary[metric]
        results[~orders.mixes.any(axis=1)] = a.result.summary[metric]
        refused = ~np.isfinite(results)
        if not refused.any():
            return switches, orders.shares(results)
        switches = join_worst_pair(switches, orders.mixes, refused)


def _idle_in(a: Side, b: Side, switches: Sequence[Switch], metric: str, noise: float) -> list[str]:
    """For each switch, the sides in which it does nothing: a retrofit factor beside a quote, say."""
    alone = np.eye(len(switches), dtype=bool)
    in_a, in_b = (
        np.abs(cost_mixes(a, b, switches, mixes, metric) - side.result.summary[metric]) <= noise
        for side, mixes in ((a, alone), (b, ~alone))
    )
    return ["A" * is_in_a + "B" * is_in_b for is_in_a, is_in_b in zip(in_a.tolist(), in_b.tolist(), strict=True)]


def _clash(of_b: Switch, of_a: Switch, a: Side, b: Side) -> Clash:
    """Of alternatives, it names the one that the side gave."""
    from_b, from_a = _changes(of_b, a, b), _changes(of_a, a, b)
    return Clash(
        tuple(change for change in from_b if change.b.origin == "given") or from_b,
        tuple(change for change in from_a if change.a.origin == "given") or from_a,
    )


def _changes(switch: Switch, a: Side, b: Side) -> tuple[Change, ...]:
    settings = dict.fromkeys(each for setting in switch.settings for each in _with_defaults(setting, a, b))
    return tuple(_change(setting, a, b) for setting in settings)


def _with_defaults(setting: Setting, a: Side, b: Side) -> Iterator[Setting]:
    """The setting, and any alternative whose default a side uses in its place: urea by the gallon, say."""
    yield setting
    for side in (a, b):
        inputs, model = side.result.inputs, side.result.model
        if setting.key not in inputs and setting.only_for in (None, model):
            for key in model.group(setting.key):
                if key in inputs and inputs[key].origin == "default":
                    yield Setting(key, setting.only_for)


def _change(setting: Setting, a: Side, b: Side) -> Change:
    if setting == METHOD:
        return Change(setting.key, "Method", *(Entry(side.result.methodology, "", "given") for side in (a, b)))
    owner = setting.only_for or next(model for model in models_of(a, b) if setting.key in model.inputs)
    label = owner.inputs[setting.key].label
    if setting.only_for:
        label += f", for {'A' if owner is a.result.model else 'B'}'s method"
    return Change(setting.name, label, _entry(a, setting, owner), _entry(b, setting, owner))


def _entry(side: Side, setting: Setting, owner: Model) -> Entry:
    """`owner` is a methodology that declares the key."""
    key, own = setting.key, side.result.model
    model = own if key in own.inputs and not setting.only_for else owner
    if model is own and key in side.result.inputs:
        used = side.result.inputs[key]
        return Entry(used.value, used.unit, used.origin)
    value = side.given_to(model).get(key)
    return Entry(value, model.inputs[key].unit, "" if value is None else "given")


Step = Share  # its name in older pickles
