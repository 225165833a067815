"""What a result says of fuels that its method does not cover."""

import contextlib
from collections.abc import Sequence

from noxcost._costing.caveats import again
from noxcost._costing.refusals import raise_for_errors
from noxcost._engine.errors import InputError, Problem
from noxcost._engine.message import Message, joined, marked, named
from noxcost._engine.model import Model, memo
from noxcost._engine.numbers import rounded
from noxcost._engine.scalar import Evaluation

USUAL_STAND_INS = ("bituminous", "lignite", "natural_gas", "residual_oil")


def with_stand_ins(problem: Problem, evaluation: Evaluation, allow_out_of_range: bool) -> Problem:
    """The refusal of a fuel, with what the unit would cost as each fuel that might stand in for it."""
    model, given = evaluation.model, evaluation.given
    if problem.code != "fuel_not_covered" or "costed_fuel" not in model.quantities:
        return problem
    registry = memo(model).get("registry")
    likely = registry.fuels[given["fuel"]].costed_like if registry else ()
    outcomes = []
    for fuel in [each for each in likely or USUAL_STAND_INS if each in model.fuels] or model.fuels[:4]:
        usd = again(evaluation, {"cost_as_fuel": fuel}, "cost_usd_per_ton", allow_out_of_range)
        outcomes += [] if usd is None else [_fuel(model, fuel) + f", ${rounded(usd, '$')}/ton"]
    advice = marked("To cost it as another fuel, give [[cost_as_fuel]]")
    advice += ": as " + joined("; as ", outcomes) + "." if outcomes else "."
    if not outcomes and (obstacle := _obstacle_on_any_fuel(evaluation, allow_out_of_range)):
        advice = marked("[[cost_as_fuel]] alone would not help: ") + obstacle
    fact = problem.cause
    if "cost_as_fuel" in given:
        fact += " Nor does it cover " + _fuel(model, str(given["cost_as_fuel"])) + "."
    return problem.changed(cause=marked(fact, advice))


def _obstacle_on_any_fuel(evaluation: Evaluation, allow_out_of_range: bool) -> str:
    """A reason for which the method refuses the unit, whichever fuel stands in."""
    model = evaluation.model
    reasons: list[list[str]] = []
    for fuel in (each for each in model.fuels if each != "coal_blend" and covers(model, each)):
        try:
            trial = Evaluation(model, {**evaluation.given, "cost_as_fuel": fuel})
            raise_for_errors(trial, model.rules_in_order(allow_out_of_range), {})
        except InputError as error:
            reasons.append([problem.cause for problem in error.problems])
        else:
            return ""
    return next((each for first in reasons[:1] for each in first if all(each in other for other in reasons)), "")


def covers(model: Model, fuel: str) -> bool:
    """By the method's declared fuels, and by any rule of its own on the fuel alone."""
    trial, on_fuel = Evaluation(model, {"fuel": fuel}), {"fuel", "costed_fuel", "burns_coal"}
    rules = [rule for rule in model.rules if rule.kind == "scope" and on_fuel >= set(rule.equation.arguments)]
    with contextlib.suppress(InputError):
        return fuel in model.fuels and not any(rule.severity == "error" and trial.holds(rule) for rule in rules)
    return False


def other_fuels_not_covered(model: Model, other_fuels: Sequence[str]) -> str:
    """The warning, or nothing."""
    if not (lacking := [model.inputs["fuel"].label_of(fuel) for fuel in other_fuels if not covers(model, fuel)]):
        return ""
    listed = " and ".join(lacking)
    return f"The unit also burns {listed}, which the method does not cover. It is costed on its main fuel alone."


def _fuel(model: Model, name: str) -> Message:
    return named(name, model.inputs["fuel"].label_of(name))
