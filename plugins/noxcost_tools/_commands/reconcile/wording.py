"""A bridge in words, the same on the page and in the chart: labels and units, never keys."""

from collections.abc import Sequence

from noxcost.toolkit import SUMMARY_LABELS, figure
from noxcost_tools._commands.reconcile.reconcile import Bridge, Change, Entry, Step
from noxcost_tools._commands.reconcile.switches import METHOD, models_of
from noxcost_tools._library.filing import method_names, with_unit
from noxcost_tools._library.whatif.wording import in_sentence

ORIGINS = {"default": " (default)", "derived": " (implied)"}


def number(bridge: Bridge, value: float, signed: bool = False) -> str:
    """To as many decimals as the bridge's larger end."""
    larger_end = figure(max(abs(bridge.start), abs(bridge.end)), SUMMARY_LABELS[bridge.metric][1])
    decimals = len(larger_end.partition(".")[2])
    return f"{value:{'+' if signed else ''}z,.{decimals}f}"


def amount(bridge: Bridge, value: float, signed: bool = False) -> str:
    """Such as "$8,862/ton" or "-$310/ton"."""
    text, unit = number(bridge, value, signed), SUMMARY_LABELS[bridge.metric][1]
    digits = text.lstrip("+-")
    return f"{text.removesuffix(digits)}${digits}{unit[1:]}" if unit.startswith("$") else f"{text} {unit}"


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
    text = with_unit(entry.value, entry.unit, digits=9 if entry.origin == "given" else 4)
    origin = ORIGINS.get(entry.origin, "") if with_origin else ""
    return f"{text[:-1]}, {origin[2:]}" if origin and text.endswith(")") else text + origin


def listed(changes: Sequence[Change]) -> str:
    return " and ".join(in_sentence(change.label) for change in changes)


def step_name(step: Step) -> str:
    first, *rest = step.changes
    if len(rest) > 1:
        return f"{first.label}, with {len(rest)} more inputs"
    return f"{first.label}, with {listed(rest)}" if rest else first.label
