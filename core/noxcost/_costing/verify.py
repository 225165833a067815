"""All the checks of one methodology."""

import importlib.util
from collections.abc import Iterable
from typing import Any, NamedTuple

from noxcost._costing import verify_consistency as consistency
from noxcost._costing.estimate import estimate
from noxcost._costing.verify_examples import Rerun, rerun
from noxcost._engine.errors import EquationError, InputError
from noxcost._engine.model import Model
from noxcost._plugins.registry import Registry
from noxcost._standard.build import dropped_choices

# Every methodology is tried on these too, since it may have no examples, or only examples of one kind.
SAMPLE_UNITS: tuple[dict[str, Any], ...] = (
    {"fuel": "subbituminous", "boiler_type": "wall", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.25},
    {"fuel": "natural_gas", "boiler_type": "tangential", "capacity_mw": 300, "nox_lb_per_mmbtu": 0.15},
)


class Check(NamedTuple):
    """`status` is passed, failed or skipped."""

    name: str
    status: str
    details: tuple[str, ...] = ()


class Verification(NamedTuple):
    model: Model
    reruns: tuple[Rerun, ...]
    checks: tuple[Check, ...]
    untraced: tuple[str, ...]

    @property
    def problems(self) -> list[str]:
        return [f"{c.name}: {detail}" for c in self.checks if c.status == "failed" for detail in c.details]


def verify(model: Model, registry: Registry) -> Verification:
    reruns = tuple(rerun(model, example, registry) for example in model.examples)
    results = [each.result for each in reruns if each.result]
    failures: list[str] = []
    for unit in SAMPLE_UNITS:
        try:
            results.append(estimate(model, unit | {"capacity_factor_pct": 50}, registry=registry))
        except EquationError as error:
            failures += error.problems
        except InputError:
            continue  # outside its scope
    standing = [each for each in reruns if each.status != "invalidated"]
    no_result = "" if results else "no example or sample unit gives a result"
    no_arrays = no_result or ("" if importlib.util.find_spec("numpy") else "NumPy is not installed")
    # A huge index shows a double escalation behind a part that is not escalated, and an ordinary one under a cap.
    trials = [(result.given, index) for result in results for index in (1, 1e5)]
    trials += [(unit | {"capacity_mw": mw}, 1e5) for unit in SAMPLE_UNITS for mw in (10, 60, 200, 1200)]
    wrong_totals = [problem for result in results for problem in consistency.wrong_totals(result)]
    wrong_totals += [problem for trial in trials for problem in consistency.escalated_twice(model, *trial)]
    checks = (
        _check(
            "examples match",
            (f"{each.example.name}: {problem}" for each in standing for problem in each.problems),
            "" if standing else "no published example vouches for this methodology",
        ),
        _check("sample units raise nothing", failures),
        _check("units and sources are stated", consistency.undocumented(model)),
        _check("choices are spelt right", [*consistency.impossible_choices(model), *dropped_choices(model)]),
        _check("rounding takes the step first", consistency.swapped_rounding(model, results)),
        _check("numbers have no commas", consistency.split_numbers(model)),
        _check("totals add up", wrong_totals, "" if wrong_totals else no_result),
        _check(
            "trees agree with direct calls",
            (p for result in results for p in consistency.differences_from_direct_call(result)),
            no_result,
        ),
        _check(
            "arrays agree with single units",
            consistency.differences_from_arrays(results, registry),
            no_arrays,
        ),
    )
    untraced = tuple(equation.name for equation in consistency.equations(model) if equation.tree.op == "call")
    return Verification(model, reruns, checks, untraced)


def _check(name: str, problems: Iterable[str], reason_to_skip: str = "") -> Check:
    if reason_to_skip:
        return Check(name, "skipped", (reason_to_skip,))
    found = tuple(dict.fromkeys(problems))
    return Check(name, "failed" if found else "passed", found)
