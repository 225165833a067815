"""A bridge in words, the same on the page and in the chart: labels and units, never keys."""

from collections.abc import Sequence

from noxcost.document import Cell
from noxcost.summaries import in_sentence, method_names
from noxcost.toolkit import SUMMARY_LABELS
from noxcost_tools._commands.reconcile.reconcile import Bridge, Change, Entry, Share
from noxcost_tools._commands.reconcile.switches import METHOD, models_of
from noxcost_tools._library.names import value_in_words

ORIGINS = {"default": " (default)", "derived": " (implied)"}


def number(bridge: Bridge, value: float, signed: bool = False) -> Cell:
    """To as many decimals as the bridge's larger end."""
    larger_end = max(abs(bridge.start), abs(bridge.end))
    return Cell.of(value, SUMMARY_LABELS[bridge.metric][1], like=larger_end, signed=signed)


def amount(bridge: Bridge, value: float, signed: bool = False) -> str:
    return number(bridge, value, signed).with_unit


def is_money(bridge: Bridge) -> bool:
    return SUMMARY_LABELS[bridge.metric][1].startswith("$")


def methods(bridge: Bridge) -> list[str]:
    """The name of A's method, and of B's."""
    names = method_names(models_of(*bridge.sides))
    return [
        names[side.result.methodology] + (", on the common basis" if side.result.model.common_basis else "")
        for side in bridge.sides
    ]


def values(bridge: Bridge, change: Change, with_origin: bool = True) -> list[str]:
    """The input's value in A, and in B."""
    if change.input == METHOD.key:
        return methods(bridge)
    return [_value(entry, with_origin) for entry in (change.a, change.b)]


def _value(entry: Entry, with_origin: bool) -> str:
    if entry.value is None:
        return "not given"
    text = value_in_words(entry.value, entry.unit, digits=9 if entry.origin == "given" else 4)
    origin = ORIGINS.get(entry.origin, "") if with_origin else ""
    return f"{text[:-1]}, {origin[2:]}" if origin and text.endswith(")") else text + origin


def listed(changes: Sequence[Change]) -> str:
    return " and ".join(in_sentence(change.label) for change in changes)


def step_name(step: Share) -> str:
    first, *rest = step.changes
    if len(rest) > 1:
        return f"{first.label}, with {len(rest)} more inputs"
    return f"{first.label}, with {listed(rest)}" if rest else first.label
