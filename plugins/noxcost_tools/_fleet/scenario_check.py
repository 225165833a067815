"""A scenario that is wrong whatever the boiler is one fault of the request, not a fault of every row."""

from collections.abc import Collection, Mapping
from typing import Any

import noxcost
from noxcost import InputError, NotApplicableError
from noxcost.toolkit import UNIT_KEYS, Model, Rule, split_key
from noxcost_tools._fleet.costing import Fleet

# A methodology judges a scenario only for a unit in its scope. One of these, or of its own examples, will be.
TRIAL_UNITS = [
    {"fuel": fuel, "service": service, "capacity_mw": 400, "nox_lb_per_mmbtu": 0.3}
    for service in ("utility", "industrial")
    for fuel in ("bituminous", "natural_gas", "residual_oil")
]


def refuse_faulty_scenario(fleet: Fleet) -> None:
    """Raise for such as a dollar-year that has no cost index."""
    for model in fleet.models:
        keys = _keys_judged_alone(fleet, model)
        scenario = _only(keys, fleet.scenario)
        if not scenario:
            continue
        for unit in (*TRIAL_UNITS, *(example.unit for example in model.examples)):
            try:
                noxcost.compare(
                    unit, scenario, methodologies=[model], as_published=fleet.as_published, registry=fleet.registry
                )
                break
            except NotApplicableError:
                continue
            except InputError as error:
                if problems := [problem for problem in error.problems if problem.key in keys]:
                    raise InputError(*problems) from None


def _keys_judged_alone(fleet: Fleet, model: Model) -> set[str]:
    """The keys of the model's rules on bad input that read nothing which may differ from row to row."""
    columns = (split_key(column) for column in fleet.keys)
    varying = {*UNIT_KEYS, *(key for scope, key in columns if scope in ("", model.technology, model.id))}
    rules = [rule for rule in model.rules if rule.severity == "error" and rule.kind == "input"]
    readings = [_keys_read_by(rule, model) for rule in rules]
    return {key for keys in readings if keys.isdisjoint(varying) for key in keys}


def _keys_read_by(rule: Rule, model: Model) -> set[str]:
    names = {name.removesuffix("_given") for name in rule.equation.arguments}
    for name in reversed(model.order):
        if name in names:
            names.update(model.quantities[name].needs)
    return names & model.inputs.keys()


def _only(keys: Collection[str], table: Mapping[str, Any]) -> dict[str, Any]:
    """The scenario with just these keys, in whatever scope."""
    scoped = {scope: _only(keys, entry) for scope, entry in table.items() if isinstance(entry, dict)}
    return {key: table[key] for key in table if key in keys} | {scope: kept for scope, kept in scoped.items() if kept}
