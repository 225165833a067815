"""The case of one step, on which `run` gives that step's figures."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import noxcost
from noxcost import InputError, Registry, ResultRecord
from noxcost.toolkit import did_you_mean
from noxcost_tools._library.study.results import CostedStudy, OptionResult, UnitResult
from noxcost_tools._library.study.study import plain_name, plain_unit_name

Named = TypeVar("Named", UnitResult, OptionResult)


class ChosenStep(NamedTuple):
    option: OptionResult
    result: ResultRecord


def scenario_for_run(step: ResultRecord, registry: Registry) -> dict[str, Any]:
    """The step's own keys and, only if the method's defaults would give other figures, the common basis too."""
    options: dict[str, Any] = {"allow_out_of_range": step.allow_out_of_range, "registry": registry}
    try:
        if noxcost.estimate(step.methodology, step.unit, step.scenario, **options).summary == step.summary:
            return dict(step.scenario)
    except InputError:
        pass  # the method needs something that the common basis gives
    return dict(noxcost.compare(step.unit, step.scenario, methodologies=[step.methodology], **options).basis)


def find_step(analysis: CostedStudy, unit_name: str, option_name: str, step: int | None) -> ChosenStep:
    """`step` counts from 1, and defaults to the last."""
    unit = _named(analysis.units, unit_name, plain_unit_name, "unit of the study")
    option = _named(unit.options, option_name, plain_name, f'option of unit "{unit.name}"')
    if not option.steps:
        raise InputError(f'"{option.name}" is not costed for unit "{unit.name}", so it has no case: {option.reason}')
    if step is not None and not 1 <= step <= len(option.steps):
        steps = ", ".join(f"{number} ({each.methodology})" for number, each in enumerate(option.steps, 1))
        raise InputError(f'"{option.name}" has no step {step}. Its steps are {steps}.')
    return ChosenStep(option, option.steps[step - 1 if step else -1])


def case_tables(analysis: CostedStudy, chosen: ChosenStep, registry: Registry) -> dict[str, Any]:
    """Like a saved result, it names its methodology, so that `run` needs no -m."""
    option, step = chosen
    lines = [each.as_line() for each in option.added] if step is option.steps[-1] else []
    tables = {
        "methodology": step.methodology,
        "allow_out_of_range": step.allow_out_of_range,
        "unit": dict(step.unit),
        "scenario": scenario_for_run(step, registry) | ({"added": lines} if lines else {}),
        "versions": dict(step.versions),
    }
    if analysis.study.uncertainty:
        tables["uncertainty"] = dict(analysis.study.uncertainty)
    return tables


def _named(candidates: Sequence[Named], typed: str, plain: Callable[[str], str], what: str) -> Named:
    for each in candidates:
        if plain(each.name) == plain(typed):
            return each
    names = [f'"{each.name}"' for each in candidates]
    hint = did_you_mean(f'"{typed[:80]}"', names, f"Use one of {', '.join(names)}.")
    raise InputError(f'"{typed[:80]}" is no {what}.{hint}')
