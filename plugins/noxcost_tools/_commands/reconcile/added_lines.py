"""The labeled lines behind a step for added costs."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from noxcost.summaries import added_items
from noxcost.toolkit import resolve
from noxcost_tools._commands.reconcile.reconcile import Bridge
from noxcost_tools._commands.reconcile.sides import Side

TOTALS = {"added_capital_usd": ("capital_usd", "$"), "added_annual_usd_per_yr": ("annual_usd_per_yr", "$/yr")}


class AddedLine(NamedTuple):
    """`input` is the total that it is part of. `delta` is None unless that total has a step to itself."""

    input: str
    label: str
    unit: str
    a: float
    b: float
    delta: float | None


def added_lines(bridge: Bridge) -> Iterator[AddedLine]:
    """Those that differ. A total's step is split among its lines in proportion to their differences."""
    if not any(isinstance(resolve(s.result.model, s.result.scenario).get("added"), list) for s in bridge.sides):
        return
    for total, (amount, unit) in TOTALS.items():
        in_a, in_b = (_by_label(side, amount) for side in bridge.sides)
        gap_usd = sum(in_b.values()) - sum(in_a.values())
        step = next((step for step in bridge.steps if step.input == total), None)
        for label in dict.fromkeys([*in_a, *in_b]):
            if change_usd := in_b[label] - in_a[label]:
                delta = step.delta * change_usd / gap_usd if step and gap_usd else None
                yield AddedLine(total, label, unit, in_a[label], in_b[label], delta)


def _by_label(side: Side, amount: str) -> Counter[str]:
    sums: Counter[str] = Counter()
    for item in added_items(side.result):
        sums[item.label] += getattr(item, amount)
    return sums
