"""Sensitivity: each input moved alone, to the low and the high end of its range."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import attrs
import numpy as np

from noxcost import InputError, Registry
from noxcost.document import joined, marked, named
from noxcost.toolkit import BEFORE_CHANGE, Input
from noxcost_tools._library.whatif import keys
from noxcost_tools._library.whatif.answer import Answer, View, common_fields, new_warnings
from noxcost_tools._library.whatif.base_case import BaseCase, Floats
from noxcost_tools._library.whatif.curves import with_edges
from noxcost_tools._library.whatif.wording import setting, typed

SPREAD = 0.2
# Not moved unless asked for: adjustments rather than facts of the unit, and shares that must add up to 100.
NOT_SCALED = (
    "capital_multiplier",
    "cost_index_value",
    "base_cost_index_value",
    "reference_o2_pct",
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
    cut: bool  # whether the range was shortened to the input's valid values

    @property
    def swing(self) -> float:
        return abs(self.result_high - self.result_low)


@attrs.frozen(kw_only=True)
class Sensitivity(Answer):
    """`rows` has the largest swing first."""

    base: float
    rows: tuple[Bar, ...]
    chosen: tuple[str, ...] = attrs.field(repr=False)  # the inputs whose range was given

    def _figures(self) -> dict[str, Any]:
        return {"base": self.base, "rows": [bar._asdict() | {"swing": bar.swing} for bar in self.rows]}

    def _records(self) -> list[dict[str, Any]]:
        return [row | {"base": self.base} for row in self._figures()["rows"]]


def rank_inputs(
    case: BaseCase, vary: Mapping[str, tuple[float, float]] | None, registry: Registry | None, view: View
) -> Sensitivity:
    if not isinstance(vary, Mapping | None):
        raise InputError('vary must map keys to ranges, as in {"retrofit_factor": (0.8, 1.5)}.')
    ranges = {}
    for typed_key, pair in (vary or {}).items():
        key = keys.varied_key(typed_key, [case.model], registry)
        if key.name in ranges:
            raise keys.fault(key.name, f"{key.name} is varied twice. Keep one range.")
        ranges[key.name] = keys.ends(key, pair)
    bars, warnings, notes = tornado_bars(case, ranges)
    fields = common_fields([case], warnings, notes)
    return Sensitivity(base=case.base_result, rows=tuple(bars), chosen=tuple(ranges), view=view, **fields)


def tornado_bars(case: BaseCase, chosen: Mapping[str, tuple[float, float]]) -> tuple[list[Bar], list[str], list[str]]:
    """The bars, largest swing first; the warnings; and the notes. `chosen` has the ranges that the user gave."""
    bars, trials, cuts, stuck, idle = [], [], [], [], []
    for name, wanted in (dict(_default_ranges(case, chosen)) | dict(chosen)).items():
        key = keys.Key("", case.model.inputs[name])
        valid = _valid_part(case, key.input, *wanted, is_chosen=name in chosen)
        if valid is None and name in chosen:
            raise keys.fault(name, f"No {name} in that range can be costed. {case.refusal({name: wanted[0]})}")
        if valid is None or (valid[0] == valid[1] and name not in chosen):
            stuck.append(name)
            continue
        runs = [case.one({name: end}) for end in valid]
        result_low, result_high = (run.summary[case.metric] for run in runs)
        if name in chosen and not keys.is_used(key, runs):
            raise keys.ignored(key, [case.model])
        if name not in chosen and np.allclose([result_low, result_high], case.base_result, rtol=1e-9, atol=0):
            idle.append(name)
            continue
        bars.append(Bar(name, *valid, result_low, result_high, case.value_of(name), valid != wanted))
        trials += [("At " + setting(name, end), run) for end, run in zip(valid, runs, strict=True)]
        for asked, end in zip(wanted, valid, strict=True):
            if name in chosen and asked != end:
                cuts.append(marked(f"The range of [[{name}]] is cut at {typed(end)}. ") + case.refusal({name: asked}))
    left_out = (("No effect over its range", idle), ("No range, being zero, a small count or held by a rule", stuck))
    notes: list[str] = [f"{why}: " + joined(", ", map(named, names)) + "." for why, names in left_out if names]
    return sorted(bars, key=lambda bar: -bar.swing), [*cuts, *new_warnings(case, trials)], notes


def _default_ranges(case: BaseCase, chosen: Mapping[str, Any]) -> Iterator[tuple[str, tuple[float, float]]]:
    """20 % either way for each input that counts. Of alternatives, only the one given, or else the default, moves."""
    used = case.base.depends_on(case.metric)
    taken = {member for name in chosen for member in case.model.group(name)}
    if BEFORE_CHANGE in case.base.inputs:  # moving the unit would move its tons after the change, and not those before
        taken |= {BEFORE_CHANGE, *(name for name, key in case.model.inputs.items() if key.table == "unit")}
    for name, entry in sorted(case.base.inputs.items(), key=lambda item: item[1].origin != "given"):
        key = case.model.inputs[name]
        is_amount = key.kind in ("number", "integer") and key.unit != "year"
        if is_amount and name in used and entry.origin != "derived" and name not in (*taken, *NOT_SCALED):
            taken.update(case.model.group(name))
            reach = abs(entry.value) * SPREAD
            reach = round(reach) if key.kind == "integer" else reach
            yield name, (float(f"{entry.value - reach:.12g}"), float(f"{entry.value + reach:.12g}"))


def _valid_part(case: BaseCase, key: Input, low: float, high: float, is_chosen: bool) -> tuple[float, float] | None:
    """The least and the greatest value in the range that can be costed."""
    # An outlet rate a hair below the inlet is valid, but gives a cost per ton without bound.
    target = case.base.inputs.get("removal_pct")
    least_removal_pct = min(case.model.inputs["removal_pct"].low, target.value) if target else -math.inf

    def curve(values: Floats, with_floor: bool = True) -> Floats:
        columns = case.many({key.name: values.ravel()}, ["removal_pct"] if target else [])
        too_little = with_floor and columns.get("removal_pct", math.inf) < least_removal_pct
        return np.where(too_little, np.nan, columns[case.metric]).reshape(values.shape)

    if np.isfinite(curve(np.array([low, high]), with_floor=not is_chosen)).all():
        return low, high
    landmarks = [each for each in (key.low, key.high, case.value_of(key.name)) if each is not None]
    values = np.append(np.linspace(low, high, 101), np.clip(landmarks, low, high))
    values, results = with_edges(curve, values, key.kind == "integer")
    valid = values[np.isfinite(results)]
    return (float(valid[0]), float(valid[-1])) if valid.size else None
