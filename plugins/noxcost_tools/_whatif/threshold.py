"""Break-even: the value of one input at which a result meets a target, or another methodology's."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs
import numpy as np

from noxcost import InputError, Registry
from noxcost.toolkit import SUMMARY_LABELS, AnyMethodology, AnyScenario, AnyUnit, Input, Page, require
from noxcost_tools._whatif import DEFAULT_METRIC, keys, pages, verdict
from noxcost_tools._whatif.answer import Answer, common_fields
from noxcost_tools._whatif.crossings import Crossing, Search
from noxcost_tools._whatif.curves import Trace, curve_of, trace, try_out
from noxcost_tools._whatif.search import Curve
from noxcost_tools._whatif.study import open_studies

if TYPE_CHECKING:
    from noxcost_tools._charts import Chart

UNBOUNDED_REACH = 1000  # times the case's value, for an input with no limit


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
    value_to_type: float = attrs.field(repr=False)
    key: keys.Key = attrs.field(repr=False)

    @property
    def remarks(self) -> list[str]:
        """In words, whatever keeps the answer from being one plain crossing."""
        return verdict.remarks(self)

    def page(self) -> Page:
        return pages.breakeven(self)

    def charts(self) -> list["Chart"]:
        require("matplotlib", extra="report")
        from noxcost_tools._whatif.charts import lines

        return [lines.breakeven(self, self._traces())]

    def _traces(self) -> dict[str, Trace]:
        """Over the stretch that holds the case and the crossings, not the whole valid range."""
        least, greatest = self.searched
        places = [self.value_to_type, *(each.value for each in self.crossings)]
        places += [] if self.case_value is None else [min(max(self.case_value, least), greatest)]
        low, high = min(places), max(places)
        margin = max(0.4 * (high - low), 0.2 * abs(high), 2 * self.key.is_whole) or 0.1 * (greatest - least)
        low, high = max(least, low - margin, low / 2 if low > 0 else -math.inf), min(greatest, high + margin)
        return {each.model.id: trace(curve_of(each, self.key), low, high, self.key.is_whole) for each in self.studies}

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


def breakeven(
    methodology_id: AnyMethodology,
    unit: AnyUnit,
    scenario: AnyScenario = None,
    *,
    vary: str,
    target: float | None = None,
    versus: AnyMethodology | None = None,
    between: tuple[float, float] | None = None,
    metric: str = DEFAULT_METRIC,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> Breakeven:
    """Find the value of the key `vary` at which the metric meets `target`, or equals that of `versus`.

    The search covers all of the key's valid range, or (low, high) in `between`.
    """
    if (target is None) == (versus is None):
        raise InputError("Give either a target (--target 5000) or a methodology to equal (--versus ID).")
    chosen = [methodology_id] if versus is None else [methodology_id, versus]
    studies, notes = open_studies(chosen, unit, scenario, metric, allow_out_of_range, registry)
    if len(studies) < len(chosen):
        raise InputError(f"{studies[0].model.id} always equals itself. Give --versus another methodology.")
    key = keys.varied_key(vary, [study.model for study in studies], registry)
    aim = None if target is None else keys.number("target", target, SUMMARY_LABELS[metric][1])
    own = [study.value_of(key.name) for study in studies if key.reaches(study.model)]
    start = next((value for value in own if value is not None), None)
    low, high = _valid_range(key.input, start) if between is None else keys.ends(key, between)

    curve = curve_of(studies[0], key)
    goal: Curve = curve_of(studies[1], key) if aim is None else lambda values: np.full(values.shape, aim)
    search = Search(curve, goal, low, high, low if start is None else start, key.is_whole)
    valid = search.values[search.valid]
    if not valid.size:
        refusals = [study.refusal({key.name: low}) for study in studies if key.reaches(study.model)]
        raise InputError(f"No {key.typed} in that range can be costed. {next(filter(None, refusals), '')}")
    crossings = search.crossings()
    best = min(crossings, key=lambda crossing: abs(crossing.value - search.start), default=None)
    place = np.array([best.value if best else search.nearest()])
    warnings, ignoring = try_out(studies, key, {study.model.id: place for study in studies}, low)
    result = float(curve(place)[0])
    return Breakeven(
        input=key.typed,
        value=best.value if best else None,
        result=result,
        kind=best.kind if best else None,
        target=aim,
        versus=studies[1].model.id if aim is None else None,
        versus_result=float(goal(place)[0]) if aim is None else None,
        crossings=tuple(crossings),
        nearest=None if best else Nearest(float(place[0]), result),
        searched=(float(valid[0]), float(valid[-1])),
        case_value=start if all(value in (None, start) for value in own) else None,
        value_to_type=search.to_type(best) if best else float(place[0]),
        key=key,
        **common_fields(studies, warnings, [*notes, *ignoring]),
    )


def _valid_range(key: Input, start: float | None) -> tuple[float, float]:
    reach = UNBOUNDED_REACH * max(abs(each) for each in (start or 1, key.low, key.high) if math.isfinite(each))
    return max(key.low, -reach), min(key.high, reach)
