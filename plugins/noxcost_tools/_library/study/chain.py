"""One option on one unit: each step is costed on the outlet of the one before."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import noxcost
from noxcost import InputError, NotApplicableError, Registry, ResultRecord
from noxcost.document import marked
from noxcost.toolkit import BEFORE_CHANGE, Model, Problem
from noxcost_tools._library.study.baseline import Baseline, baseline_of, figure_of, known_figure
from noxcost_tools._library.study.changed_unit import (
    HEAT_RATE,
    OTHER_MEASURES_OF_USE,
    RATE,
    TONS,
    after_changes,
    after_control,
)
from noxcost_tools._library.study.consistency import takes_site_figure
from noxcost_tools._library.study.layers import ADDED_KEYS, given_to_step
from noxcost_tools._library.study.results import AddedShare
from noxcost_tools._library.study.study import Option, Step, Study, StudyUnit


def cost_steps(
    study: Study,
    option: Option,
    unit: StudyUnit,
    added: Sequence[AddedShare],
    allow_out_of_range: bool,
    registry: Registry,
) -> list[ResultRecord]:
    """The last step takes the added lines. Raises NotApplicableError, with the reason, if any step does not apply."""
    results: list[ResultRecord] = []
    for position, step in enumerate(option.steps):
        model = registry.model(step.methodology, common_basis=True)
        keys = after_control(results[-1], registry) if results else unit.keys
        given = given_to_step(study, option, position, registry)
        scenario = {key: each.value for key, each in given.items()}
        if position == len(option.steps) - 1:
            scenario = _with_added(scenario, added)
        try:
            if step.changes:
                before = baseline_of(keys, registry)
                keys = after_changes(keys, before, step.changes, registry)
                scenario[BEFORE_CHANGE] = before.tons_per_yr
            _refuse_the_pointless(model, keys, scenario, registry)
            result = noxcost.estimate(model, keys, scenario, allow_out_of_range=allow_out_of_range, registry=registry)
            if result.nox_removed_tons_per_yr <= 0 and not step.changes:
                raise NotApplicableError("It removes no NOx.")
        except NotApplicableError as error:
            reason = InputError(*(problem.changed(where="") for problem in error.problems)).in_one_line()
            where = f"Step {position + 1}:" if len(option.steps) > 1 else ""
            raise NotApplicableError(reason.changed(where=where)) from None
        except InputError as error:
            places = dict.fromkeys(keys, step.place if step.changes else unit.place)
            places |= {key: each.place for key, each in given.items()}
            raise InputError(*(places.get(each.key, step.place).adopt(each) for each in error.problems)) from None
        results.append(result)
    if sum(result.nox_removed_tons_per_yr for result in results) <= 1e-6:
        raise NotApplicableError(marked("It removes no NOx.", "Under its changes, give the new rate or use."))
    return results


def annual_outlet_rate(steps: Sequence[ResultRecord]) -> float | None:
    """A step's own outlet is that of the days on which it runs. On the others, what it would remove is emitted."""
    rate = known_figure(steps[-1], "nox_out_lb_per_mmbtu")
    for step in steps:
        if rate is not None and (inlet := known_figure(step, "nox_lb_per_mmbtu")):
            removed = inlet - figure_of(step, "nox_out_lb_per_mmbtu")
            rate += removed * (1 - figure_of(step, "operating_days") / 365)
    return rate


def without_retirement(step: ResultRecord) -> ResultRecord:
    unit = {key: value for key, value in step.unit.items() if key != "retirement_year"}
    return noxcost.estimate(step.model, unit, step.scenario, allow_out_of_range=step.allow_out_of_range)


def doubts(option: Option, unit: StudyUnit, baseline: Baseline, steps: Sequence[ResultRecord]) -> Iterator[str]:
    """What no step can see alone."""
    fitted, is_changed = unit.fitted.technologies, False
    for planned, step in zip(option.steps, steps, strict=True):
        is_changed |= bool(planned.changes)
        technology, label = step.model.technology, step.model.technology_label
        has_own_target = not step.given.keys().isdisjoint(step.model.group("removal_pct"))
        if technology in fitted and technology != "combustion":
            yield _warning(
                "already_fitted",
                "existing_controls",
                f"The unit already has {label}, and this is the cost of a whole new one.",
            )
        elif technology in fitted and not has_own_target:
            text = "The unit already has combustion controls, but the removal is that from an uncontrolled boiler."
            yield _warning("already_fitted", "removal_pct", text)
        if "retirement_year" in unit.keys and not takes_site_figure(step.model, "retirement_year"):
            text = f"The method for {label} does not take the unit's retirement date."
            yield _warning("retirement_unused", "retirement_year", text)
        if planned.changes:
            yield from _doubts_of_change(planned, unit, step, steps)
        heat_input, own = known_figure(step, "annual_heat_input_mmbtu"), baseline.annual_heat_input_mmbtu
        if heat_input and own and not is_changed and not math.isclose(heat_input, own, rel_tol=0.005):
            yield _warning(
                "other_heat_input",
                "heat_rate_btu_per_kwh",
                f"The method for {label} takes the year's heat input as {heat_input:,.0f} MMBtu, where the baseline "
                f"has {own:,.0f}.",
                "Give the unit's heat rate and capacity factor.",
            )
    if is_changed:
        yield from _defaults_before_change(unit, baseline, steps)
    for earlier, later in itertools.pairwise(steps):
        if figure_of(later, "operating_days") > figure_of(earlier, "operating_days"):
            text = (
                "A step runs for more days than the one before, yet is sized on its outlet. The tons are understated."
            )
            yield _warning("longer_step", "operating_days", text)


def _warning(code: str, key: str, fact: str, advice: str = "") -> Problem:
    """With the code and the key of its item in the checklist."""
    return Problem(marked(fact, advice), key=key, code=code)


def _with_added(scenario: dict[str, Any], added: Sequence[AddedShare]) -> dict[str, Any]:
    totals = (sum(each.capital_usd for each in added), sum(each.annual_usd_per_yr for each in added))
    return scenario | {key: scenario.get(key, 0) + usd for key, usd in zip(ADDED_KEYS, totals, strict=True) if usd}


def _doubts_of_change(
    planned: Step, unit: StudyUnit, step: ResultRecord, steps: Sequence[ResultRecord]
) -> Iterator[str]:
    changes = planned.changes
    if changes.get("fuel", unit.keys.get("fuel")) != unit.keys.get("fuel"):
        annual_keys = ("added_annual_usd_per_yr", "quoted_fuel_usd_per_yr")
        if all(each.given.keys().isdisjoint(annual_keys) for each in steps):
            yield _warning(
                "fuel_bill",
                "added",
                "The change in the fuel bill is not counted, though it can be most of the cost of a change of fuel.",
                "Add an annual line for it.",
            )
        if any("fuel_usd_per_mmbtu" in each.inputs and "fuel_usd_per_mmbtu" in each.given for each in steps):
            yield marked(
                "The given [[fuel_usd_per_mmbtu]] is used after a change of fuel.", "Check that it is the new fuel's."
            )
    elif not any(each.annual_cost_usd_per_yr for each in steps):
        yield _warning(
            "change_without_cost",
            "quoted_capital_usd",
            "No cost is counted for the change to the unit.",
            "Give its capital, or add an annual line.",
        )
    removal_pct, has_target = (
        figure_of(step, "removal_pct"),
        not step.given.keys().isdisjoint(step.model.group("removal_pct")),
    )
    if removal_pct and not has_target and not changes.keys().isdisjoint(step.model.group(RATE)):
        yield marked(
            f"The method's default removal of {removal_pct:.3g} % comes on top of the changed rate.",
            "If the new rate is the control's outlet, give it as [[nox_out_lb_per_mmbtu]] and not as a change.",
        )


def _defaults_before_change(unit: StudyUnit, baseline: Baseline, steps: Sequence[ResultRecord]) -> Iterator[str]:
    """The changed unit may have a figure of its own where the baseline, from which its tons count, had a default."""
    uses = (*OTHER_MEASURES_OF_USE, TONS)
    if unit.keys.keys().isdisjoint(uses) and not steps[0].given.keys().isdisjoint(uses):
        text = f"The tons before the change rest on an assumed capacity factor of {baseline.capacity_factor_pct:g} %."
        yield _warning("use_before_change", "capacity_factor_pct", text, "Give the unit's [[capacity_factor_pct]].")
    kept = next(
        (step.inputs[HEAT_RATE] for step in steps if HEAT_RATE in step.given and HEAT_RATE in step.inputs), None
    )
    before = 1000 * (baseline.heat_input_mmbtu_per_hr or 0) / (baseline.capacity_mw or math.inf)
    if kept and HEAT_RATE not in unit.keys and math.isclose(kept.value, before):
        text = f"The heat rate is kept at {kept.value:,.0f} Btu/kWh, the default for the unit before its change."
        yield _warning("heat_rate_kept", HEAT_RATE, text, f"Give the unit's [[{HEAT_RATE}]].")


def _refuse_the_pointless(
    model: Model, unit: Mapping[str, Any], scenario: Mapping[str, Any], registry: Registry
) -> None:
    """In a case these are bad input. In a study, the same option may well suit another unit."""
    if (inlet := unit.get(RATE)) is not None and inlet < model.inputs[RATE].low:
        raise NotApplicableError(f"The rate is already {inlet:.2g} lb/MMBtu, which leaves next to nothing to remove.")
    for target, name, measure in (("nox_out_lb_per_mmbtu", RATE, "lb/MMBtu"), ("nox_out_ppm", "nox_ppm", "ppm")):
        if (outlet := scenario.get(target)) is not None and takes_site_figure(model, target):
            inlet = unit.get(name) or getattr(baseline_of(unit, registry), name)
            if inlet is not None and outlet >= inlet:
                raise NotApplicableError(
                    f"The rate is already {inlet:.4g} {measure}, which meets the target of {outlet:g}."
                )
    retirement, start = unit.get("retirement_year"), scenario.get("start_year")
    if retirement and start and retirement <= start and takes_site_figure(model, "retirement_year"):
        raise NotApplicableError(f"The unit retires in {retirement}, and the control would not start until {start}.")
