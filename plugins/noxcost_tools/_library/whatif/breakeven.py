"""Break-even: the value of one input at which a result meets a target, or another methodology's."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs
import numpy as np

from noxcost import InputError, Registry
from noxcost.document import Message, named
from noxcost.toolkit import SUMMARY_LABELS, Input
from noxcost_tools._library.whatif import keys
from noxcost_tools._library.whatif.answer import Answer, View, common_fields
from noxcost_tools._library.whatif.base_case import BaseCase
from noxcost_tools._library.whatif.crossings import Crossing, Search
from noxcost_tools._library.whatif.curves import Curve
from noxcost_tools._library.whatif.sweep import check_along, curve_of
from noxcost_tools._library.whatif.wording import metric_name, setting, typed, with_unit

UNBOUNDED_REACH = 1000  # times the case's value, for an input with no limit
MOST_LISTED = 8
MEETS = ("exact", "rounding")  # the kinds of crossing at which the goal is met, not jumped over


class Nearest(NamedTuple):
    value: float
    result: float


@attrs.frozen(kw_only=True)
class Breakeven(Answer):
    """Of several `crossings`, `value` is the one nearest the case's own.

    With none, `value` and `kind` are None, and `result` is that of the `nearest` approach.
    """

    input: str
    value: float | None
    result: float
    kind: str | None
    target: float | None
    versus: str | None
    versus_result: float | None
    crossings: tuple[Crossing, ...] = attrs.field(repr=False)
    nearest: Nearest | None = attrs.field(repr=False)
    searched: tuple[float, float] = attrs.field(repr=False)  # from the least valid value to the greatest
    case_value: float | None = attrs.field(repr=False)
    value_to_type: float = attrs.field(repr=False)  # `value`, or the nearest, in few digits
    key: keys.Key = attrs.field(repr=False)

    @property
    def remarks(self) -> list[str]:
        """Sentences on anything unusual: no crossing, several, or a jump over the goal."""
        return _remarks(self)

    def _figures(self) -> dict[str, Any]:
        plain = ("input", "value", "result", "kind", "target", "versus", "versus_result", "case_value", "remarks")
        return {name: getattr(self, name) for name in plain} | {
            "crossings": [crossing._asdict() for crossing in self.crossings],
            "nearest": self.nearest and self.nearest._asdict(),
            "searched": list(self.searched),
        }

    def _records(self) -> list[dict[str, Any]]:
        shared = {"input": self.input, "target": self.target, "versus": self.versus}
        crossings = sorted(self.crossings, key=lambda crossing: crossing.value != self.value)
        never = {"value": None, "result": self.result, "kind": None, "nearest_value": self.value_to_type}
        return [shared | crossing._asdict() for crossing in crossings] or [shared | never]


def find_breakeven(
    cases: Sequence[BaseCase],
    notes: Sequence[str],
    *,
    vary: str,
    target: float | None,
    between: tuple[float, float] | None,
    registry: Registry | None,
    view: View,
) -> Breakeven:
    """Where the first case's result meets `target` or, with no target, the second case's result."""
    if target is None and len(cases) == 1:
        raise InputError(f"{cases[0].model.id} always equals itself. Give --versus another methodology.")
    key = keys.varied_key(vary, [case.model for case in cases], registry)
    aim = None if target is None else keys.number("target", target, SUMMARY_LABELS[cases[0].metric][1])
    own = [case.value_of(key.name) for case in cases if key.reaches(case.model)]
    start = next((value for value in own if value is not None), None)
    low, high = _valid_range(key.input, start) if between is None else keys.ends(key, between)

    curve = curve_of(cases[0], key)
    goal: Curve = curve_of(cases[1], key) if aim is None else lambda values: np.full(values.shape, aim)
    search = Search(curve, goal, low, high, low if start is None else start, key.is_whole)
    valid = search.values[search.valid]
    if not valid.size:
        refusals = [case.refusal({key.name: low}) for case in cases if key.reaches(case.model)]
        raise keys.fault(key.name, f"No {key.typed} in that range can be costed. {next(filter(None, refusals), '')}")
    crossings = search.crossings()
    best = min(crossings, key=lambda crossing: abs(crossing.value - search.start), default=None)
    place = np.array([best.value if best else search.nearest()])
    warnings, ignoring = check_along(cases, key, {case.model.id: place for case in cases}, low)
    result = float(curve(place)[0])
    return Breakeven(
        input=key.typed,
        value=best.value if best else None,
        result=result,
        kind=best.kind if best else None,
        target=aim,
        versus=cases[1].model.id if aim is None else None,
        versus_result=float(goal(place)[0]) if aim is None else None,
        crossings=tuple(crossings),
        nearest=None if best else Nearest(float(place[0]), result),
        searched=(float(valid[0]), float(valid[-1])),
        case_value=start if all(value in (None, start) for value in own) else None,
        value_to_type=search.to_type(best) if best else float(place[0]),
        key=key,
        view=view,
        **common_fields(cases, warnings, [*notes, *ignoring]),
    )


def _valid_range(key: Input, start: float | None) -> tuple[float, float]:
    reach = UNBOUNDED_REACH * max(abs(each) for each in (start or 1, key.low, key.high) if math.isfinite(each))
    return max(key.low, -reach), min(key.high, reach)


def outcome_label(answer: Breakeven) -> str:
    return "Nearest" if answer.value is None else "Break-even" if answer.kind in MEETS else "Jump"


def verdict(answer: Breakeven) -> list[str]:
    """The answer in sentences."""
    if answer.value is None:
        return answer.remarks
    verb = "meets" if answer.kind in MEETS else "passes"
    return [Message(_what(answer), f" {verb} ", _goal(answer), " at ", _setting(answer), "."), *answer.remarks]


def _remarks(answer: Breakeven) -> list[str]:
    if answer.value is None:
        return [_never(answer)]
    crossing = next(each for each in answer.crossings if each.value == answer.value)
    found = [] if crossing.kind == "exact" else [_step(answer, crossing)]
    if len(answer.crossings) > 1:
        places = [_place(each) for each in answer.crossings]
        if len(places) > MOST_LISTED:
            places[MOST_LISTED:] = ["..."]
        which = "one nearest the case's own" if answer.case_value is not None else "first"
        found.append(f"It crosses more than once: at {', '.join(places)}. The value given is the {which}.")
    return found


def _place(crossing: Crossing) -> str:
    is_between = crossing.kind in ("whole_number", "gap")
    return " to ".join(map(typed, sorted((crossing.value, crossing.other_value)) if is_between else [crossing.value]))


def _never(answer: Breakeven) -> str:
    goal = answer.versus_result if answer.target is None else answer.target
    miss = answer.result - (goal or 0)
    low, high = map(typed, answer.searched)
    nearest, gap = with_unit(answer.result, answer.metric), with_unit(abs(miss), answer.metric, like=answer.result)
    never = Message(
        _what(answer), " never reaches ", _goal(answer), " for ", named(answer.input), f" from {low} to {high}."
    )
    side = "above" if miss > 0 else "below"
    return never + f" The nearest that it comes is {nearest}, at " + _setting(answer) + f": {gap} {side}."


def _step(answer: Breakeven, crossing: Crossing) -> str:
    sides = sorted([(crossing.value, crossing.result), (crossing.other_value, crossing.other_result)])
    (low, before), (high, after) = ((typed(value), with_unit(result, answer.metric)) for value, result in sides)
    change = f", from {before} to {after}" if before != after and answer.versus is None else ""
    nearer = "The result given is that of the nearer side."
    if crossing.kind == "rounding":
        return f"The equations round, so the result takes a small step across it there{change}. {nearer}"
    if crossing.kind == "jump":
        who = "The result jumps over the target" if answer.versus is None else "One result jumps over the other"
        return f"{who} there{change}, so no value near it meets it exactly. {nearer}"
    why = "is a whole number" if crossing.kind == "whole_number" else "has no valid value in between"
    return f"The result jumps past it between {low} and {high}{change}: " + named(answer.input) + f" {why}. {nearer}"


def _what(answer: Breakeven) -> str:
    return f"The {metric_name(answer)} by " + named(answer.methodology, answer.cases[0].model.title)


def _goal(answer: Breakeven) -> str:
    if answer.target is None:
        return "that by " + named(str(answer.versus), answer.cases[-1].model.title)
    return with_unit(answer.target, answer.metric)


def _setting(answer: Breakeven) -> str:
    return setting(answer.input, answer.value_to_type)
