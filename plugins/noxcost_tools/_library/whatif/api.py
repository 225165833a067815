"""The four functions that `noxcost_tools` exports. Each runs its calculation, and hands it its page and charts."""

import importlib
from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

from noxcost import InputError, Registry, ResultRecord
from noxcost.document import Callout, Items, Paragraph, Part, Section
from noxcost.toolkit import AnyMethodology, AnyScenario, AnyUnit, require
from noxcost_tools._library.whatif import DEFAULT_DRAWS, DEFAULT_METRIC, DEFAULT_POINTS, DEFAULT_SEED, pages
from noxcost_tools._library.whatif.answer import Answer, View
from noxcost_tools._library.whatif.base_case import BaseCase, cost_base_cases, listed
from noxcost_tools._library.whatif.breakeven import Breakeven, find_breakeven
from noxcost_tools._library.whatif.sensitivity import Sensitivity, rank_inputs
from noxcost_tools._library.whatif.sweep import Sweep, sweep_input
from noxcost_tools._library.whatif.uncertainty import Uncertainty, simulate


def _charts(module: str, answer: Answer) -> Any:
    """Draw with the named module of `charts`, which is imported only now because it needs matplotlib."""
    require("matplotlib", extra="report")
    return importlib.import_module(f"noxcost_tools._library.whatif.charts.{module}").charts(answer)


SENSITIVITY_VIEW = View(pages.sensitivity, partial(_charts, "sensitivity"))
SWEEP_VIEW = View(pages.sweep, partial(_charts, "sweep"))
BREAKEVEN_VIEW = View(pages.breakeven, partial(_charts, "breakeven"))
UNCERTAINTY_VIEW = View(pages.uncertainty, partial(_charts, "uncertainty"))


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
    [case], _ = cost_base_cases([methodology_id], unit, scenario, metric, allow_out_of_range, registry)
    return rank_inputs(case, vary, registry, SENSITIVITY_VIEW)


def sensitivity_parts(result: ResultRecord) -> list[Part]:
    """The tornado of a result that is already costed, for a page that shows the result's own warnings."""
    try:
        answer = rank_inputs(BaseCase(result, DEFAULT_METRIC), None, None, SENSITIVITY_VIEW)
    except InputError as error:
        return [Paragraph("The sensitivity could not be worked out."), Items(error.problems)]
    own = {finding.message for finding in result.findings}
    warnings = Callout("Warnings on these ranges", [each for each in answer.warnings if each not in own])
    return [*pages.tornado(answer), warnings, Section("Notes on these ranges", [Items(answer.notes)])]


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
    cases, notes = cost_base_cases(listed(methodology_id), unit, scenario, metric, allow_out_of_range, registry)
    return sweep_input(cases, notes, vary=vary, between=between, points=points, registry=registry, view=SWEEP_VIEW)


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
    cases, notes = cost_base_cases(chosen, unit, scenario, metric, allow_out_of_range, registry)
    return find_breakeven(
        cases, notes, vary=vary, target=target, between=between, registry=registry, view=BREAKEVEN_VIEW
    )


def uncertainty(
    methodology_id: AnyMethodology | Iterable[AnyMethodology],
    unit: AnyUnit,
    scenario: AnyScenario = None,
    *,
    distributions: Mapping[str, Any] | None = None,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    threshold: float | None = None,
    as_built: bool = False,
    metric: str = DEFAULT_METRIC,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> Uncertainty:
    """Monte Carlo, by one methodology or a list of them. `distributions` is a case's [uncertainty] table."""
    cases, notes = cost_base_cases(listed(methodology_id), unit, scenario, metric, allow_out_of_range, registry)
    return simulate(
        cases,
        notes,
        distributions=distributions,
        draws=draws,
        seed=seed,
        threshold=threshold,
        as_built=as_built,
        registry=registry,
        view=UNCERTAINTY_VIEW,
    )
