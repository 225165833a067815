"""Sensitivity: each input moved alone, to the low and the high end of its range."""

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs
import numpy as np

from noxcost import InputError, Registry, ResultRecord
from noxcost.toolkit import AnyMethodology, AnyScenario, AnyUnit, Input, Page, require
from noxcost_tools._whatif import DEFAULT_METRIC, keys, pages
from noxcost_tools._whatif.answer import Answer, common_fields, new_warnings
from noxcost_tools._whatif.search import with_edges
from noxcost_tools._whatif.study import Floats, Study, open_studies
from noxcost_tools._whatif.wording import typed

if TYPE_CHECKING:
    from noxcost_tools._charts import Chart

SPREAD = 0.2
# Bookkeeping, and shares that must add up to 100.
NOT_SCALED = (
    "capital_multiplier",
    "cost_index_value",
    "base_cost_index_value",
    "bituminous_pct",
    "subbituminous_pct",
    "lignite_pct",
)


class Bar(NamedTuple):
    input: str
    low: float
    high: float
    result_low: float
    result_high: float
    value: float | None  # in the case
    cut: bool  # to where the input is valid

    @property
    def swing(self) -> float:
        return abs(self.result_high - self.result_low)


@attrs.frozen(kw_only=True)
class Sensitivity(Answer):
    """`rows` has the largest swing first."""

    base: float
    rows: tuple[Bar, ...]
    chosen: tuple[str, ...] = attrs.field(repr=False)  # the inputs whose range was given

    def page(self) -> Page:
        return pages.tornado(self)

    def charts(self) -> list["Chart"]:
        require("matplotlib", extra="report")
        from noxcost_tools._whatif.charts import tornado

        return [tornado.chart(self)] if self.rows else []

    def _figures(self) -> dict[str, Any]:
        return {"base": self.base, "rows": [bar._asdict() | {"swing": bar.swing} for bar in self.rows]}

    def _records(self) -> list[dict[str, Any]]:
        return [row | {"base": self.base} for row in self._figures()["rows"]]


def sensitivity(
    methodology_id: AnyMethodology,
    unit: AnyUnit,
    scenario: AnyScenario = None,
    *,
    vary: Mapping[str, tuple[float, float]] | None = None,
    metric: str = DEFAULT_METRIC,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> Sensitivity:
    """Move each numeric input by 20 % either way, or over its (low, high) in `vary`."""
    [study], _ = open_studies([methodology_id], unit, scenario, metric, allow_out_of_range, registry)
    if not isinstance(vary, Mapping | None):
        raise InputError('vary must map keys to ranges, as in {"retrofit_factor": (0.8, 1.5)}.')
    ranges = {}
    for typed_key, pair in (vary or {}).items():
        key = keys.varied_key(typed_key, [study.model], registry)
        if key.name in ranges:
            raise InputError(f"{key.name} is varied twice. Keep one range.")
        ranges[key.name] = keys.ends(key, pair)
    return _tornado(study, ranges)


def tornado_of(result: ResultRecord, metric: str = DEFAULT_METRIC) -> Sensitivity:
    """`sensitivity`, for a result that is at hand."""
    return _tornado(Study(result, metric), {})


def _tornado(study: Study, chosen: Mapping[str, tuple[float, float]]) -> Sensitivity:
    bars, trials, cuts, stuck, idle = [], [], [], [], []
    for name, wanted in (dict(_default_ranges(study, chosen)) | dict(chosen)).items():
        key = keys.Key("", study.model.inputs[name])
        valid = _valid_part(study, key.input, *wanted, is_chosen=name in chosen)
        if valid is None and name in chosen:
            raise InputError(f"No {name} in that range can be costed. {study.refusal({name: wanted[0]})}")
        if valid is None or (valid[0] == valid[1] and name not in chosen):
            stuck.append(name)
            continue
        runs = [study.one({name: end}) for end in valid]
        result_low, result_high = (run.summary[study.metric] for run in runs)
        if name in chosen and not keys.is_used(key, runs):
            raise keys.ignored(key, [study.model])
        if name not in chosen and np.allclose([result_low, result_high], study.base_result, rtol=1e-9, atol=0):
            idle.append(name)
            continue
        bars.append(Bar(name, *valid, result_low, result_high, study.value_of(name), valid != wanted))
        trials += [(f"At {name} = {typed(end)}", run) for end, run in zip(valid, runs, strict=True)]
        for asked, end in zip(wanted, valid, strict=True) if name in chosen else ():
            if asked != end:
                cuts.append(f"The range of {name} is cut at {typed(end)}. {study.refusal({name: asked})}")
    left_out = (("No effect over its range", idle), ("No range, being zero, a small count or held by a rule", stuck))
    notes = [f"{why}: {', '.join(names)}." for why, names in left_out if names]
    return Sensitivity(
        base=study.base_result,
        rows=tuple(sorted(bars, key=lambda bar: -bar.swing)),
        chosen=tuple(chosen),
        **common_fields([study], [*cuts, *new_warnings(study, trials)], notes),
    )


def _default_ranges(study: Study, chosen: Mapping[str, Any]) -> Iterator[tuple[str, tuple[float, float]]]:
    """One for each group of alternatives: the member that was given, or else the one with the default."""
    used = study.base.depends_on(study.metric)
    taken = {member for name in chosen for member in study.model.group(name)}
    for name, entry in sorted(study.base.inputs.items(), key=lambda item: item[1].origin != "given"):
        key = study.model.inputs[name]
        is_amount = key.kind in ("number", "integer") and key.unit != "year"
        if is_amount and name in used and entry.origin != "derived" and name not in (*taken, *NOT_SCALED):
            taken.update(study.model.group(name))
            reach = abs(entry.value) * SPREAD
            reach = round(reach) if key.kind == "integer" else reach
            yield name, (float(f"{entry.value - reach:.12g}"), float(f"{entry.value + reach:.12g}"))


def _valid_part(study: Study, key: Input, low: float, high: float, is_chosen: bool) -> tuple[float, float] | None:
    """The least and the greatest value in the range that can be costed."""
    # An outlet rate a hair below the inlet is valid, but gives a cost per ton without bound.
    target = study.base.inputs.get("removal_pct")
    least_removal_pct = min(study.model.inputs["removal_pct"].low, target.value) if target else -math.inf

    def curve(values: Floats, with_floor: bool = True) -> Floats:
        columns = study.many({key.name: values.ravel()}, ["removal_pct"] if target else [])
        too_little = with_floor and columns.get("removal_pct", math.inf) < least_removal_pct
        return np.where(too_little, np.nan, columns[study.metric]).reshape(values.shape)

    if np.isfinite(curve(np.array([low, high]), with_floor=not is_chosen)).all():
        return low, high
    landmarks = [each for each in (key.low, key.high, study.value_of(key.name)) if each is not None]
    values = np.append(np.linspace(low, high, 101), np.clip(landmarks, low, high))
    values, results = with_edges(curve, values, key.kind == "integer")
    valid = values[np.isfinite(results)]
    return (float(valid[0]), float(valid[-1])) if valid.size else None
