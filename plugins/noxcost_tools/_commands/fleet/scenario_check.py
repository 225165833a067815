"""A scenario that is wrong whatever the boiler is one fault of the request, not a fault of every row."""

from collections.abc import Collection, Mapping
from typing import Any

import noxcost
from noxcost import InputError, NotApplicableError
from noxcost.toolkit import Model, Rule, split_key
from noxcost_tools._commands.fleet.costing import Fleet

# A methodology judges a scenario only for a unit in its scope. One of these, or of its own examples, will be.
TRIAL_UNITS = [
    {"fuel": fuel, "service": service, "capacity_mw": 400, "nox_lb_per_mmbtu": 0.3}
    for service in ("utility", "industrial")
    for fuel in ("bituminous", "natural_gas", "residual_oil")
]


def refuse_faulty_scenario(fleet: Fleet) -> None:
    """Raise for such as a dollar-year that has no cost index."""
    for model in fleet.models:
        keys = _keys_judged_without_a_unit(model, fleet.registry.unit_keys)
        if scenario := _only(keys, fleet.scenario):
            _try_out(fleet, model, scenario, keys)


def _try_out(fleet: Fleet, model: Model, scenario: Mapping[str, Any], keys: Collection[str]) -> None:
    for unit in (*TRIAL_UNITS, *(example.unit for example in model.examples)):
        try:
            noxcost.compare(
                unit, scenario, methodologies=[model], as_published=fleet.as_published, registry=fleet.registry
            )
            return
        except NotApplicableError:
            continue
        except InputError as error:
            problems = [problem for problem in error.problems if problem.key in keys]
        if problems:
            # A row may mend the scenario, as with a cost index value of its own.
            columns = {name: fleet.boilers.frame[name] for name in fleet.keys if split_key(name)[1] in keys}
            tried = noxcost.estimate_many(model, {**unit, **columns}, scenario, registry=fleet.registry)
            if (tried["status"] == "error").all():
                raise InputError(*problems)
            return


def _keys_judged_without_a_unit(model: Model, unit_keys: Collection[str]) -> set[str]:
    """The keys of those rules on bad input that read the scenario alone."""
    rules = [rule for rule in model.rules if rule.severity == "error" and rule.kind == "input"]
    readings = [_keys_read_by(rule, model) for rule in rules]
    return {key for keys in readings if keys.isdisjoint(unit_keys) for key in keys}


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
