"""What is said at each field: the value that stands in for a blank, and where it came from."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from noxcost import ResultRecord
from noxcost.toolkit import Model, current_registry, dated, show, split_key
from noxcost_tools._filing import with_unit
from noxcost_tools._web.form.fields import Field, choice_label


class Hint(NamedTuple):
    placeholder: str
    note: str


class _StandIn(NamedTuple):
    lead: str
    value: Any
    unit: str
    source: str = ""


def of_fields(fields: Iterable[Field], results: Mapping[str, ResultRecord]) -> dict[str, Hint]:
    """By the fields' names. Defaults follow the fuel and the year, so they are taken from the results."""
    registry = current_registry()
    hints = {}
    for field in fields:
        scope, key = split_key(field.name)
        if field.estimate:
            reached = [results[field.estimate]] if field.estimate in results else []
        else:
            reached = [result for result in results.values() if scope in result.model.scopes]
        found = [_in_result(result, key, bool(field.text)) for result in reached if key in result.inputs]
        if not found and not field.estimate:
            is_method = scope in registry.models
            model = registry.model(scope, common_basis=True) if is_method else registry.basis_model(scope)
            found = [_declared(model, key)]
        hints[field.name] = _hint([each for each in found if each])
    return hints


def _hint(found: Sequence[_StandIn]) -> Hint:
    sources: dict[tuple[str, str], str] = {}
    for lead, value, unit, source in found:
        text = choice_label(value).lower() if isinstance(value, bool) else with_unit(value, unit, 4)
        sources.setdefault((lead, text), source)
    note = " ".join(f"{lead} {text}{source and f' ({source})'}." for (lead, text), source in sources.items())
    if len(sources) != 1:
        return Hint("By method", f"It differs by method. {note}") if sources else Hint("", "")
    _, value, unit, _ = found[0]
    if isinstance(value, str | bool):
        return Hint(choice_label(value), note)
    return Hint(f"{value:.0f}" if unit == "year" else show(value, 4), note)


def _in_result(result: ResultRecord, key: str, is_filled: bool) -> _StandIn | None:
    used = result.inputs[key]
    if is_filled:
        return _declared(result.model, key, result)
    if used.origin == "default":
        return _StandIn("Default:", used.value, used.unit, used.source)
    lead = "Given elsewhere:" if used.origin == "given" else "Works out at"
    return _StandIn(lead, used.value, used.unit)


def _declared(model: Model, key: str, result: ResultRecord | None = None) -> _StandIn | None:
    """The default that is not in use: a constant, or one that is looked up for this unit."""
    default = model.quantities[key].default if key in model.inputs else None
    if default is None:
        return None
    tree = result.branch_taken(default.tree) if result and default.tree.op == "lookup" else default.tree
    if tree.op != "const":
        return None
    return _StandIn("Default:", tree.value, dated(model.inputs[key].unit, default.price_year), default.citation)
