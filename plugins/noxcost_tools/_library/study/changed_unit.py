"""A unit's keys as a step leaves them: after a control, or after a change to the unit itself."""

from collections.abc import Mapping
from typing import Any

from noxcost import InputError, Registry, ResultRecord
from noxcost.document import marked
from noxcost.toolkit import Problem, overlay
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
    if known_figure(step, "capacity_factor_pct") is not None and (inlet := known_figure(step, RATE)):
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
    if rate := before.nox_lb_per_mmbtu:
        keys = overlay(shared, keys, {RATE: rate})
        keys = _use_not_by_tons(keys, rate) if before.capacity_factor_pct else keys
    changed = overlay(shared, keys, changes)
    if rate and not before.capacity_factor_pct and TONS in changed and TONS not in changes:
        changed[TONS] *= _rate_of(changed, registry) / rate  # it is known by its tons, which follow its rate
    return changed


def _use_not_by_tons(keys: dict[str, Any], rate_lb_per_mmbtu: float) -> dict[str, Any]:
    """Tons would say something else of its use once the rate has changed."""
    tons = keys.pop(TONS, None)
    if tons is not None and keys.keys().isdisjoint(OTHER_MEASURES_OF_USE):
        keys["annual_heat_input_mmbtu"] = tons * 2000 / rate_lb_per_mmbtu
    return keys


def _rate_of(keys: Mapping[str, Any], registry: Registry) -> float:
    if (rate := baseline_of(keys, registry).nox_lb_per_mmbtu) is None:
        raise InputError(Problem(marked("The new rate cannot be put in lb/MMBtu.", f"Give [[{RATE}]]."), key="changes"))
    return rate
