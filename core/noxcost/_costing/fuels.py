"""What a result says of fuels that its method does not cover."""

import contextlib
from collections.abc import Iterator, Sequence

from noxcost._costing.caveats import again
from noxcost._engine.errors import InputError, Problem
from noxcost._engine.message import Message, joined, marked, named
from noxcost._engine.model import Model, memo
from noxcost._engine.numbers import rounded
from noxcost._engine.scalar import Evaluation
from noxcost.protocols import Finding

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
    fact = problem.cause
    if "cost_as_fuel" in given:
        fact += " Nor does it cover " + _fuel(model, str(given["cost_as_fuel"])) + "."
    return problem.changed(cause=marked(fact, advice))


def other_fuels_not_covered(evaluation: Evaluation, other_fuels: Sequence[str]) -> Iterator[Finding]:
    model = evaluation.model

    def is_refused(fuel: str) -> bool:
        """By the method's declared fuels, or by a rule of its own on the fuel."""
        trial = Evaluation(model, {**evaluation.given, "fuel": fuel})
        on_fuel = {"fuel", "costed_fuel", "burns_coal"}
        rules = [rule for rule in model.rules if rule.kind == "scope" and on_fuel >= set(rule.equation.arguments)]
        with contextlib.suppress(InputError):
            return fuel not in model.fuels or any(r.severity == "error" and trial.holds(r) for r in rules)
        return True

    if lacking := [fuel for fuel in other_fuels if fuel != evaluation.given.get("fuel") and is_refused(fuel)]:
        yield Finding("warning", "other_fuel_not_covered", not_covered(model, lacking))


def not_covered(model: Model, other_fuels: Sequence[str]) -> Message:
    listed = joined(" and ", (_fuel(model, fuel) for fuel in other_fuels))
    return "The unit also burns " + listed + ", which the method does not cover. It is costed on its main fuel alone."


def _fuel(model: Model, name: str) -> Message:
    return named(name, model.inputs["fuel"].label_of(name))
