"""One option on one unit: each step is costed on the outlet of the one before."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import noxcost
from noxcost import InputError, NotApplicableError, Registry, ResultRecord
from noxcost.document import marked
from noxcost.toolkit import Model
from noxcost_tools._library.study.baseline import Baseline, figure_of
from noxcost_tools._library.study.consistency import takes_site_figure
from noxcost_tools._library.study.layers import ADDED_KEYS, given_to_step
from noxcost_tools._library.study.results import AddedShare
from noxcost_tools._library.study.study import Option, Study, StudyUnit

OTHER_MEASURES_OF_USE = ("capacity_factor_pct", "annual_generation_mwh", "annual_heat_input_mmbtu")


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
        keys = _unit_after(results[-1]) if results else unit.keys
        given = given_to_step(study, option, position, registry)
        scenario = {key: each.value for key, each in given.items()}
        if position == len(option.steps) - 1:
            scenario = _with_added(scenario, added)
        try:
            _refuse_the_pointless(model, keys, scenario)
            result = noxcost.estimate(model, keys, scenario, allow_out_of_range=allow_out_of_range, registry=registry)
            if result.nox_removed_tons_per_yr <= 0:
                raise NotApplicableError("It removes no NOx.")
        except NotApplicableError as error:
            reason = InputError(*(problem.changed(where="") for problem in error.problems)).in_one_line()
            where = f"Step {position + 1}:" if len(option.steps) > 1 else ""
            raise NotApplicableError(reason.changed(where=where)) from None
        except InputError as error:
            places = dict.fromkeys(keys, unit.place) | {key: each.place for key, each in given.items()}
            raise InputError(*(places.get(each.key, step.place).adopt(each) for each in error.problems)) from None
        results.append(result)
    return results


def annual_outlet_rate(steps: Sequence[ResultRecord]) -> float:
    """A step's own outlet is that of the days on which it runs. On the others, what it would remove is emitted."""
    rate = figure_of(steps[-1], "nox_out_lb_per_mmbtu")
    for step in steps:
        removed = figure_of(step, "nox_lb_per_mmbtu") - figure_of(step, "nox_out_lb_per_mmbtu")
        rate += removed * (1 - figure_of(step, "operating_days") / 365)
    return rate


def without_retirement(step: ResultRecord) -> ResultRecord:
    unit = {key: value for key, value in step.unit.items() if key != "retirement_year"}
    return noxcost.estimate(step.model, unit, step.scenario, allow_out_of_range=step.allow_out_of_range)


def doubts(option: Option, unit: StudyUnit, baseline: Baseline, steps: Sequence[ResultRecord]) -> Iterator[str]:
    """What no step can see alone."""
    fitted = unit.fitted.technologies
    for step in steps:
        technology, label = step.model.technology, step.model.technology_label
        has_own_target = not step.given.keys().isdisjoint(step.model.group("removal_pct"))
        if technology in fitted and technology != "combustion":
            yield f"The unit already has {label}, and this is the cost of a whole new one."
        elif technology in fitted and not has_own_target:
            yield "The unit already has combustion controls, but the removal is that from an uncontrolled boiler."
        if "retirement_year" in unit.keys and not takes_site_figure(step.model, "retirement_year"):
            yield f"The method for {label} does not take the unit's retirement date."
        heat_input = figure_of(step, "heat_input_mmbtu_per_hr") * figure_of(step, "capacity_factor_pct") / 100 * 8760
        if not math.isclose(heat_input, baseline.annual_heat_input_mmbtu, rel_tol=0.005):
            yield marked(
                f"The method for {label} takes the year's heat input as {heat_input:,.0f} MMBtu, where the baseline "
                f"has {baseline.annual_heat_input_mmbtu:,.0f}.",
                "Give the unit's heat rate and capacity factor.",
            )
    for earlier, later in itertools.pairwise(steps):
        if figure_of(later, "operating_days") > figure_of(earlier, "operating_days"):
            yield "A step runs for more days than the one before, yet is sized on its outlet. The tons are understated."


def _with_added(scenario: dict[str, Any], added: Sequence[AddedShare]) -> dict[str, Any]:
    totals = (sum(each.capital_usd for each in added), sum(each.annual_usd_per_yr for each in added))
    return scenario | {key: scenario.get(key, 0) + usd for key, usd in zip(ADDED_KEYS, totals, strict=True) if usd}


def _unit_after(step: ResultRecord) -> dict[str, Any]:
    """The unit as the next step finds it: it runs as much as before, at a lower rate."""
    keys = dict(step.unit)
    tons = keys.pop("baseline_tons_per_yr", None)
    if tons is not None and keys.keys().isdisjoint(OTHER_MEASURES_OF_USE):
        keys["annual_heat_input_mmbtu"] = tons * 2000 / keys["nox_lb_per_mmbtu"]
    return keys | {"nox_lb_per_mmbtu": float(f"{figure_of(step, 'nox_out_lb_per_mmbtu'):.14g}")}


def _refuse_the_pointless(model: Model, unit: Mapping[str, Any], scenario: Mapping[str, Any]) -> None:
    """In a case these are bad input. In a study, the same option may well suit another unit."""
    inlet, outlet = unit["nox_lb_per_mmbtu"], scenario.get("nox_out_lb_per_mmbtu")
    if inlet < model.inputs["nox_lb_per_mmbtu"].low:
        raise NotApplicableError(f"The rate is already {inlet:.2g} lb/MMBtu, which leaves next to nothing to remove.")
    if outlet is not None and outlet >= inlet:
        raise NotApplicableError(f"The rate is already {inlet:.4g} lb/MMBtu, which meets the target of {outlet:g}.")
    retirement, start = unit.get("retirement_year"), scenario.get("start_year")
    if retirement and start and retirement <= start and takes_site_figure(model, "retirement_year"):
        raise NotApplicableError(f"The unit retires in {retirement}, and the control would not start until {start}.")
