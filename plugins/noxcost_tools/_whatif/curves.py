"""A sweep: one input over a range, for one or several methodologies."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs
import numpy as np

from noxcost import InputError, Registry
from noxcost.toolkit import AnyMethodology, AnyScenario, AnyUnit, Page, require
from noxcost_tools._whatif import DEFAULT_METRIC, keys, pages
from noxcost_tools._whatif.answer import Answer, common_fields, named, new_warnings
from noxcost_tools._whatif.search import Curve, Jump, jumps, with_edges
from noxcost_tools._whatif.study import Floats, Study, listed, open_studies
from noxcost_tools._whatif.wording import typed

if TYPE_CHECKING:
    from noxcost_tools._charts import Chart

DEFAULT_POINTS = 11
MOST_POINTS = 100_000
DRAWN_POINTS = 1001
TRIALS = 25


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
        """By methodology, wherever they fall between the points."""
        return {methodology: trace.jumps for methodology, trace in self.traces.items()}

    def page(self) -> Page:
        return pages.sweep(self)

    def charts(self) -> list["Chart"]:
        require("matplotlib", extra="report")
        from noxcost_tools._whatif.charts import lines

        return [lines.sweep(self)]

    def _figures(self) -> dict[str, Any]:
        found = {methodology: [jump._asdict() for jump in each] for methodology, each in self.jumps.items()}
        return {"input": self.input, "rows": [point._asdict() for point in self.rows], "jumps": found}

    def _records(self) -> list[dict[str, Any]]:
        return [{"input": self.input} | point._asdict() for point in self.rows]


def sweep(
    methodology_id: AnyMethodology | Iterable[AnyMethodology],
    unit: AnyUnit,
    scenario: AnyScenario = None,
    *,
    vary: str,
    between: tuple[float, float],
    points: int = DEFAULT_POINTS,
    metric: str = DEFAULT_METRIC,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> Sweep:
    """Cost the case at evenly spaced values of the key `vary`, by one methodology or a list of them."""
    studies, notes = open_studies(listed(methodology_id), unit, scenario, metric, allow_out_of_range, registry)
    key = keys.varied_key(vary, [study.model for study in studies], registry)
    low, high = keys.ends(key, between)
    spaced = np.linspace(low, high, keys.whole_number("The number of points", points, 2, MOST_POINTS))
    values = np.unique(np.rint(spaced) if key.is_whole else [float(f"{value:.12g}") for value in spaced])
    traces = {study.model.id: trace(curve_of(study, key), low, high, key.is_whole) for study in studies}
    valid = {name: each.values[np.isfinite(each.results)] for name, each in traces.items()}
    warnings, ignoring = try_out(studies, key, valid, low)
    rows = [point for study in studies for point in _points(study, key, values)]
    for study in studies:
        if rejected := [point for point in rows if point.methodology == study.model.id and point.result is None]:
            first = f"At {key.typed} = {typed(rejected[0].value)}: {rejected[0].reason}"
            warnings.append(named(studies, study, f"No result at {len(rejected)} of {len(values)} points. {first}"))
    fields = common_fields(studies, warnings, [*notes, *ignoring])
    return Sweep(input=key.typed, rows=tuple(rows), key=key, traces=traces, **fields)


def curve_of(study: Study, key: keys.Key) -> Curve:
    if key.reaches(study.model):
        return partial(study.along, key.name)
    return lambda values: np.full(values.shape, study.base_result)


def trace(curve: Curve, low: float, high: float, whole: bool) -> Trace:
    values, results = with_edges(curve, np.linspace(low, high, DRAWN_POINTS), whole)
    return Trace(values, results, [] if whole else jumps(curve, values, results))


def try_out(
    studies: Sequence[Study], key: keys.Key, valid: Mapping[str, Floats], example: float
) -> tuple[list[str], list[str]]:
    """The warnings met along each methodology's valid values, and notes on those that ignore the key.

    Raises if no methodology has a result that depends on it.
    """
    warnings, notes, refusals, used = [], [], [], False
    for study in studies:
        values = valid[study.model.id] if key.reaches(study.model) else np.empty(0)
        if key.reaches(study.model) and not values.size:
            refusals.append(named(studies, study, study.refusal({key.name: example})))
            continue
        chosen = np.unique(np.quantile(values, np.linspace(0, 1, TRIALS), method="nearest")) if values.size else ()
        trials = {f"At {key.typed} = {typed(value)}": study.one({key.name: float(value)}) for value in chosen}
        warnings += [named(studies, study, message) for message in new_warnings(study, trials.items())]
        if keys.is_used(key, trials.values()):
            used = True
        else:
            notes.append(f"{key.typed} does not act on {study.model.id}, so its line is flat.")
    if not used and refusals:
        raise InputError(*(f"No {key.typed} in that range can be costed. {refusal}" for refusal in refusals))
    if not used:
        raise keys.ignored(key, [study.model for study in studies])
    return warnings, notes


def _points(study: Study, key: keys.Key, values: Floats) -> list[Point]:
    columns = study.many({key.name: values} if key.reaches(study.model) else {}, reasons=True)
    parts = (np.broadcast_to(columns[name], values.shape).tolist() for name in (study.metric, "status", "reason"))
    return [
        Point(study.model.id, value, None if np.isnan(result) else result, status, reason)
        for value, result, status, reason in zip(values.tolist(), *parts, strict=True)
    ]
