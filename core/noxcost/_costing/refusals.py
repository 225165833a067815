"""Why a methodology refuses a unit: the errors among its rules, and inputs that it lacks."""

import itertools

from noxcost._costing.layers import Table, table_of
from noxcost._engine.declarations import Rule
from noxcost._engine.errors import EquationError, InputError, NotApplicableError, Problem
from noxcost._engine.message import marked
from noxcost._engine.model import Model
from noxcost._engine.names import labeled
from noxcost._engine.scalar import Evaluation
from noxcost._engine.tree import GIVEN_SUFFIX

OVERRULE = "(--allow-out-of-range costs it anyway.)"


def needs_input(model: Model, name: str) -> Problem:
    key = model.inputs[name]
    table = "unit" if key.table == "unit" else f"scenario.{model.id}"
    cause = labeled(marked(f"It needs [[{name}]] (") + key.allowed + "), which has no default.", [model])
    return Problem(cause, table, name, advice=f"Give it under [{table}].")


def kind_not_covered(source_type: str) -> str:
    """For a plugin that has its own use for the name `source_type`, and so lacks the core's rule."""
    return f"The method does not cover this kind of unit ({source_type})."


def raise_for_errors(evaluation: Evaluation, rules: list[Rule], scenario: Table) -> None:
    """Raise for the first kind of error that holds."""
    failure = None
    for kind, errors in itertools.groupby((r for r in rules if r.severity == "error"), lambda rule: rule.kind):
        problems = []
        for rule in errors:
            try:
                if evaluation.holds(rule):
                    problems.append(rule_problem(evaluation, rule, scenario))
            except EquationError as error:  # reported only if no other rule explains it
                failure = error
        if problems and kind == "range":
            problems[-1] = problems[-1].changed(advice=OVERRULE, code="out_of_range")
        if problems:
            raise (InputError if kind == "input" else NotApplicableError)(*problems)
    if failure:
        raise failure


def rule_problem(evaluation: Evaluation, rule: Rule, scenario: Table) -> Problem:
    """A rule that holds, as a fault of the first key that it names and that the user gave, if there is one."""
    model = evaluation.model
    names = [name.removesuffix(GIVEN_SUFFIX) for name in (*rule.quoted_names, *rule.equation.arguments)]
    keys = [name for name in names if name in evaluation.given] or [name for name in names if name in model.inputs]
    key = keys[0] if keys else ""
    return Problem(evaluation.message(rule), key and table_of(model, scenario, key), key, code=rule.code)
