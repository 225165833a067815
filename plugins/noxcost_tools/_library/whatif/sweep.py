"""A sweep: one input over a range, for one or several methodologies."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import attrs
import numpy as np

from noxcost import InputError, Registry
from noxcost.document import marked
from noxcost.toolkit import Problem
from noxcost_tools._library.whatif import keys
from noxcost_tools._library.whatif.answer import Answer, View, common_fields, new_warnings, said_of
from noxcost_tools._library.whatif.base_case import BaseCase, Floats
from noxcost_tools._library.whatif.curves import Curve, Jump, jumps, with_edges
from noxcost_tools._library.whatif.wording import setting

MOST_POINTS = 100_000
DRAWN_POINTS = 1001
TRIALS = 25  # values along a curve that are costed in full, to find their warnings


class Point(NamedTuple):
    methodology: str
    value: float
    result: float | None  # None where a rule rejects the value
    status: str
    reason: str


class Trace(NamedTuple):
    """A curve in enough detail to draw."""

    values: Floats
    results: Floats
    jumps: list[Jump]


@attrs.frozen(kw_only=True)
class Sweep(Answer):
    """`rows` has every point of the first methodology, then of the next."""

    input: str
    rows: tuple[Point, ...] = attrs.field(repr=False)
    key: keys.Key = attrs.field(repr=False)
    traces: Mapping[str, Trace] = attrs.field(repr=False, eq=False)

    @property
    def jumps(self) -> dict[str, list[Jump]]:
        """Each methodology's jumps, including those that fall between two points."""
        return {methodology: trace.jumps for methodology, trace in self.traces.items()}

    def _figures(self) -> dict[str, Any]:
        found = {methodology: [jump._asdict() for jump in each] for methodology, each in self.jumps.items()}
        return {"input": self.input, "rows": [point._asdict() for point in self.rows], "jumps": found}

    def _records(self) -> list[dict[str, Any]]:
        return [{"input": self.input} | point._asdict() for point in self.rows]


def sweep_input(
    cases: Sequence[BaseCase],
    notes: Sequence[str],
    *,
    vary: str,
    between: tuple[float, float],
    points: int,
    registry: Registry | None,
    view: View,
) -> Sweep:
    key = keys.varied_key(vary, [case.model for case in cases], registry)
    low, high = keys.ends(key, between)
    spaced = np.linspace(low, high, keys.whole_number("The number of points", points, 2, MOST_POINTS))
    values = np.unique(np.rint(spaced) if key.is_whole else [float(f"{value:.12g}") for value in spaced])
    traces = {case.model.id: trace(curve_of(case, key), low, high, key.is_whole) for case in cases}
    valid = {name: each.values[np.isfinite(each.results)] for name, each in traces.items()}
    warnings, ignoring = check_along(cases, key, valid, low)
    rows = [point for case in cases for point in _points(case, key, values)]
    for case in cases:
        if rejected := [point for point in rows if point.methodology == case.model.id and point.result is None]:
            first = "At " + setting(key.typed, rejected[0].value) + ": " + (rejected[0].reason or "")
            warnings.append(said_of(cases, case, f"No result at {len(rejected)} of {len(values)} points. " + first))
    fields = common_fields(cases, warnings, [*notes, *ignoring])
    return Sweep(input=key.typed, rows=tuple(rows), key=key, traces=traces, view=view, **fields)


def curve_of(case: BaseCase, key: keys.Key) -> Curve:
    if key.reaches(case.model):
        return partial(case.along, key.name)
    return lambda values: np.full(values.shape, case.base_result)


def trace(curve: Curve, low: float, high: float, whole: bool) -> Trace:
    values, results = with_edges(curve, np.linspace(low, high, DRAWN_POINTS), whole)
    return Trace(values, results, [] if whole else jumps(curve, values, results))


def check_along(
    cases: Sequence[BaseCase], key: keys.Key, valid: Mapping[str, Floats], example: float
) -> tuple[list[str], list[str]]:
    """The warnings met along each methodology's valid values, and notes on those that ignore the key.

    Raises if no methodology has a result that depends on it.
    """
    warnings, notes, refusals, used = [], list[str](), [], False
    for case in cases:
        values = valid[case.model.id] if key.reaches(case.model) else np.empty(0)
        if key.reaches(case.model) and not values.size:
            refusals.append(said_of(cases, case, case.refusal({key.name: example})))
            continue
        chosen = np.unique(np.quantile(values, np.linspace(0, 1, TRIALS), method="nearest")) if values.size else ()
        trials = {"At " + setting(key.typed, value): case.one({key.name: float(value)}) for value in chosen}
        warnings += [said_of(cases, case, message) for message in new_warnings(case, trials.items())]
        if keys.is_used(key, trials.values()):
            used = True
        else:
            notes.append(marked(f"[[{key.typed}]] does not act on [[{case.model.id}]], so its line is flat."))
    if not used and refusals:
        lead = f"No {key.typed} in that range can be costed."
        raise InputError(*(Problem(f"{lead} {refusal}", key=key.name) for refusal in refusals))
    if not used:
        raise keys.ignored(key, [case.model for case in cases])
    return warnings, notes


def _points(case: BaseCase, key: keys.Key, values: Floats) -> list[Point]:
    columns = case.many({key.name: values} if key.reaches(case.model) else {}, reasons=True)
    parts = (np.broadcast_to(columns[name], values.shape).tolist() for name in (case.metric, "status", "reason"))
    return [
        Point(case.model.id, value, None if np.isnan(result) else result, status, reason)
        for value, result, status, reason in zip(values.tolist(), *parts, strict=True)
    ]
