"""Checks that need no document. Each yields what is wrong."""

import contextlib
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from noxcost._costing.estimate_many import estimate_many
from noxcost._costing.result import ResultRecord
from noxcost._engine.declarations import Equation
from noxcost._engine.errors import InputError, did_you_mean
from noxcost._engine.mistakes import comma_advice, numbers_with_commas
from noxcost._engine.model import Model, closure
from noxcost._engine.scalar import Evaluation, MissingInputError, is_same
from noxcost._engine.tree import GIVEN_SUFFIX, Node
from noxcost._plugins.registry import Registry


def equations(model: Model) -> list[Equation]:
    """Every equation, default, conversion and rule."""
    ways = [way for quantity in model.quantities.values() for way in quantity.ways if way.origin != "given"]
    return [*dict.fromkeys(way.equation for way in ways), *(rule.equation for rule in model.rules)]


def undocumented(model: Model) -> Iterator[str]:
    for quantity in model.quantities.values():
        if quantity.ways and not quantity.unit:
            yield f'{quantity.ways[-1].equation.location}: {quantity.name} has no unit. A pure number has "-".'
    for equation in equations(model):
        if not equation.source:
            yield f"{equation.location}: {equation.name} has no source."
    own_errata = () if model.bases else model.errata  # a base's may name what has since been removed
    for erratum in own_errata:
        for name in set(erratum.affects) - set(model.quantities):
            yield f"the erratum {erratum.code} affects {name}, which nothing provides."


def impossible_choices(model: Model) -> Iterator[str]:
    """A comparison with a misspelt choice is never true, and nothing else would show it."""
    for equation in equations(model):
        for node in equation.tree.walk():
            if node.op not in ("==", "!=", "one_of", "lookup") or node.args[0].op != "name":
                continue
            key = model.inputs.get(node.args[0].value)
            options = node.value or [arg.value for arg in node.args if arg.op == "const"]
            for option in options if key and key.choices else ():
                if key and option not in key.choices:
                    hint = did_you_mean(str(option), map(str, key.choices))
                    yield f"{equation.location}: {key.name} is never {option}.{hint}"


def split_numbers(model: Model) -> Iterator[str]:
    """`maximum(310,000 * x, 5)` raises nothing, and gives 310. Only 000 is sure to be a slip."""
    for equation in (each for each in equations(model) if each.document):
        for number in (each for each in numbers_with_commas(equation) if ",000" in each):
            yield f"{equation.location}: {equation.name} has {number}. {comma_advice(number)}"


def swapped_rounding(model: Model, results: Sequence[ResultRecord]) -> Iterator[str]:
    """Excel's MROUND takes the value first. In that order, round_to gives 0 for any large value."""

    def is_step_larger(node: Node) -> bool:
        with contextlib.suppress(InputError, MissingInputError, ArithmeticError, ValueError):
            return bool(results) and all(each.value_of(node.args[0]) > each.value_of(node.args[1]) for each in results)
        return False

    for equation in equations(model):
        for node in (each for each in equation.tree.walk() if each.op in ("round_to", "round_up_to")):
            step, x = node.args
            is_constant = x.op == "const" and step.op != "const"
            is_input = x.op == "name" and x.value in model.inputs and step.op not in ("const", "name")
            if (is_constant and node.op == "round_to") or ((is_constant or is_input) and is_step_larger(node)):
                fix = f"Put the step first: {node.op}({x.value}, x)."
                yield f"{equation.location}: {equation.name} rounds what looks like its step. {fix}"


def wrong_totals(result: ResultRecord) -> Iterator[str]:
    model, costs = result.model, result.costs
    capital, fixed, variable = (
        sum(costs.get(category.name, 0) for category in model.categories if category.group == group)
        for group in ("capital", "fixed", "variable")
    )
    expected = {
        "capital_usd": capital,
        "fixed_om_usd_per_yr": fixed,
        "variable_om_usd_per_yr": variable,
        "annual_cost_usd_per_yr": fixed + variable + result.capital_recovery_usd_per_yr,
        "cost_usd_per_ton": result.annual_cost_usd_per_yr / (result.nox_removed_tons_per_yr or math.nan),
    }
    for name, total in expected.items():
        if not is_same(getattr(result, name), total):
            yield f"{name} is {getattr(result, name):,.10g}, but its parts give {total:,.10g}."
    if result.capital_usd <= 0:
        yield f"capital_usd is {result.capital_usd:,.10g}, but must be above 0."


def escalated_twice(model: Model, given: Mapping[str, Any], index: float) -> Iterator[str]:
    """Doubling the cost index multiplies a line by 2 if it is escalated once, and by 4 if twice."""
    given = {**given, "base_cost_index_value": 1}
    low, high = (Evaluation(model, given | {"cost_index_value": each}) for each in (index, 2 * index))
    for name, line in model.quantities.items():
        with contextlib.suppress(InputError, MissingInputError, ZeroDivisionError, TypeError):
            growth = high[name] / low[name] if line.category else 1
            if line.dollar_year and growth > 1.000001:
                yield f"{name} rises with the cost index, so it is escalated twice. Leave it in {line.dollar_year} $."
            elif growth > 3 and _reads_a_factor(model, name):
                yield f"{name} is escalated twice. A share of capital_usd needs no capital_factor or escalation_factor."


def _reads_a_factor(model: Model, line: str) -> bool:
    """Whether it is escalated by itself, and not only through a total."""
    totals = {*model.outputs, *(category.total for category in model.categories)}
    reached = closure([line], lambda name: () if name in totals else model.quantities[name].needs)
    return not reached.isdisjoint(("capital_factor", "escalation_factor", "cost_index_value"))


def differences_from_direct_call(result: ResultRecord) -> Iterator[str]:
    """A function that looks at its arguments' types, or keeps state, traces to a tree that lies."""
    evaluation = Evaluation(result.model, result.given)

    def argument(name: str) -> Any:
        if name.endswith(GIVEN_SUFFIX):
            return name.removesuffix(GIVEN_SUFFIX) in result.given
        try:
            return evaluation[name]
        except (MissingInputError, InputError):
            return math.nan  # only a branch not taken can have wanted it

    for equation in equations(result.model):
        try:
            traced = evaluation.value_of(equation.tree)
        except Exception:
            continue  # not meant for this unit
        try:
            direct = equation.function(**{name: argument(name) for name in equation.arguments})
        except (ArithmeticError, ValueError, KeyError):
            continue  # a direct call works out the branch not taken too
        except Exception as error:
            yield f"{equation.location}: {equation.name} traces, but raises {error!r} when called with numbers."
            continue
        if isinstance(direct, complex) or not is_same(direct, traced):
            yield f"{equation.location}: {equation.name} gives {direct} when called, but {traced} when traced."


def differences_from_arrays(results: Sequence[ResultRecord], registry: Registry) -> Iterator[str]:
    rows = [*results, *results]  # so that even one example is a true column
    columns = {key: [row.given.get(key) for row in rows] for key in {k: None for row in rows for k in row.given}}
    many = estimate_many(rows[0].model, columns, registry=registry)
    for index, result in enumerate(rows):
        status = "warning" if any(finding.severity == "warning" for finding in result.findings) else "ok"
        for name, value in {"status": status, **result.summary}.items():
            if not (math.isnan(many[name][index]) if value is None else is_same(many[name][index], value)):
                yield f"{name} is {value} for one unit, but {many[name][index]} in an array."
                break
