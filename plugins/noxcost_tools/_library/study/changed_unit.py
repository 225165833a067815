"""A unit's keys as a step leaves them: after a control, or after a change to the unit itself."""

from collections.abc import Mapping
from typing import Any

from noxcost import NotApplicableError, Registry, ResultRecord
from noxcost.document import marked
from noxcost.toolkit import overlay
from noxcost_tools._library.study.baseline import Baseline, baseline_of, figure_of, known_figure

RATE, TONS, HEAT_RATE = "nox_lb_per_mmbtu", "baseline_tons_per_yr", "heat_rate_btu_per_kwh"
OTHER_MEASURES_OF_USE = ("capacity_factor_pct", "annual_generation_mwh", "annual_heat_input_mmbtu")
FUEL_ANALYSIS = (
    *("sulfur_pct", "so2_lb_per_mmbtu", "ash_pct", "hhv_btu_per_lb", "dry_f_factor"),
    *("bituminous_pct", "subbituminous_pct", "lignite_pct"),
)


def after_control(step: ResultRecord, registry: Registry) -> dict[str, Any]:
    """The unit runs as much as before, at a lower rate."""
    keys, left = dict(step.unit), 1 - figure_of(step, "removal_pct") / 100
    if known_figure(step, "heat_input_mmbtu_per_hr") and (inlet := known_figure(step, RATE)):
        keys = _use_not_by_tons(keys, inlet)
    else:
        keys[TONS] *= left
    if (outlet := known_figure(step, "nox_out_lb_per_mmbtu")) is None:
        return {key: value * left if key == "nox_lb_per_hr" else value for key, value in keys.items()}
    return overlay(registry.basis_model(""), keys, {RATE: float(f"{outlet:.14g}")})


def after_changes(
    unit: Mapping[str, Any], before: Baseline, changes: Mapping[str, Any], registry: Registry
) -> dict[str, Any]:
    """What is not named stays as it was, even a default. But the old fuel's analysis goes with it."""
    shared, keys = registry.basis_model(""), dict(unit)
    is_new_fuel = changes.get("fuel", keys.get("fuel")) != keys.get("fuel")
    if is_new_fuel:
        keys = {key: value for key, value in keys.items() if key not in FUEL_ANALYSIS}
    if (is_new_fuel or "source_type" in changes) and before.heat_input_mmbtu_per_hr and before.capacity_mw:
        keys.setdefault(HEAT_RATE, round(1000 * before.heat_input_mmbtu_per_hr / before.capacity_mw, 6))
    if (rate := before.nox_lb_per_mmbtu) and before.heat_input_mmbtu_per_hr:
        return overlay(shared, _use_not_by_tons(overlay(shared, keys, {RATE: rate}), rate), changes)
    keys = overlay(shared, keys, {RATE: rate}) if rate else keys
    changed = overlay(shared, keys, changes) | {TONS: changes.get(TONS, before.tons_per_yr)}
    if TONS not in changes:
        changed[TONS] *= _share_of_tons_left(unit, before, changes, changed, registry)
    return changed


def _share_of_tons_left(
    unit: Mapping[str, Any],
    before: Baseline,
    changes: Mapping[str, Any],
    changed: Mapping[str, Any],
    registry: Registry,
) -> float:
    """The tons of a unit that is known by them follow its rate and its use, if both old and new are known."""
    shared, share = registry.basis_model(""), 1.0
    for group in map(shared.group, (RATE, "capacity_mw", "capacity_factor_pct")):
        if (key := next((key for key in group if key in changes), None)) is None:
            continue
        if RATE in group and before.nox_lb_per_mmbtu and (rate := baseline_of(changed, registry).nox_lb_per_mmbtu):
            share *= rate / before.nox_lb_per_mmbtu
        elif key in unit and "capacity_mw" not in group:
            share *= changes[key] / unit[key]
        else:
            fact = f"The unit is known by its tons, and these cannot be made to follow a change in [[{key}]]."
            raise NotApplicableError(marked(fact, f"Under its changes, give the new [[{TONS}]]."))
    return share


def _use_not_by_tons(keys: dict[str, Any], rate_lb_per_mmbtu: float) -> dict[str, Any]:
    """Tons would say something else of its use once the rate has changed."""
    tons = keys.pop(TONS, None)
    if tons is not None and keys.keys().isdisjoint(OTHER_MEASURES_OF_USE):
        keys["annual_heat_input_mmbtu"] = tons * 2000 / rate_lb_per_mmbtu
    return keys
