"""What is said at each field: the value that stands in for a blank, and where it came from."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from noxcost import ResultRecord
from noxcost.toolkit import BEFORE_CHANGE, UNIT_KEYS, Input, Model, current_registry, dated, show, split_key
from noxcost_tools._library.names import value_in_words
from noxcost_tools._library.study.consistency import QUOTE
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._web.draft import Table
from noxcost_tools._web.following import COALS
from noxcost_tools._web.form.fields import Field
from noxcost_tools._web.study import BOILER, kind_of
from noxcost_tools._web.wording import choice_label

_LEADS = {"default": "Default:", "given": "Given elsewhere:", "derived": "Works out at"}
_PRICE = "fuel_usd_per_mmbtu"
_FOR_ANY_UNIT = ("source_type", "service", "boiler_type", "elevation_ft")
_FUELS_WITH_DEFAULTS = (*COALS, "natural_gas", "distillate_oil", "residual_oil")


class Hint(NamedTuple):
    placeholder: str = ""
    note: str = ""


class _StandIn(NamedTuple):
    """What one method takes for a blank. The value is None if it would be worked out, but has not been."""

    model: Model
    origin: str
    value: Any
    unit: str = ""
    source: str = ""
    key: Input | None = None

    @property
    def text(self) -> str:
        if self.value is None:
            return "worked out from other inputs"
        if isinstance(self.value, str) and self.key:
            return self.key.label_of(self.value)
        return (
            choice_label(self.value).lower()
            if isinstance(self.value, bool)
            else value_in_words(self.value, self.unit, 4)
        )


def of_fields(fields: Iterable[Field], results: Mapping[str, ResultRecord], unit: Table) -> dict[str, Hint]:
    """By the fields' names. Defaults follow the fuel and the year, so they are taken from the results."""
    registry = current_registry()
    hints = {}
    # A later step, or one that changes the unit, has another unit than the form's.
    as_it_is = [each for name, each in results.items() if _is_first_step(name) and BEFORE_CHANGE not in each.given]
    for field in (each for each in fields if each.has_hint):
        scope, key = split_key(field.name)
        if field.estimate:
            reached = [results[field.estimate]] if field.estimate in results else []
        else:
            reached = [result for result in results.values() if scope in result.model.scopes]
        if key in registry.unit_keys:
            reached = as_it_is
        may_default = _may_take_default(key, unit)
        found = [_in_result(each, key, bool(field.text)) for each in reached if key in each.inputs]
        if field.text and not may_default:
            found = []
        if key in (QUOTE, *ADDED_KEYS) and len(found) < len(reached):  # some options give it, and the rest have none
            found = []
        if not found and scope in registry.models:
            found = [_declared(registry.model(scope, common_basis=True), key)]
        elif not found and scope in ("", *registry.scopes) and may_default:
            found = [_declared(registry.basis_model(scope), key)]
        hint = _hint([each for each in found if each])
        hints[field.name] = hint._replace(note="") if key == "source_type" else hint
    return hints


def _is_first_step(estimate: str) -> bool:
    """By an estimate's id: a method's, or `unit/step/option`."""
    return estimate.split("/")[1:2] in ([], ["0"])


def _may_take_default(key: str, unit: Table) -> bool:
    """Of a key whose default no result has used. Those of a unit are a boiler's, and give way to any alternative."""
    registry = current_registry()
    if key not in (*UNIT_KEYS, _PRICE) or key in _FOR_ANY_UNIT:
        return True
    shared = registry.basis_model("")
    others = [each for each in shared.group(key) if each != key] if key in shared.inputs else []
    has_defaults = kind_of(unit) == BOILER and unit.get("fuel", "coal") in _FUELS_WITH_DEFAULTS
    return has_defaults and unit.keys().isdisjoint(others)


def _hint(found: Sequence[_StandIn]) -> Hint:
    alike: dict[str, list[_StandIn]] = {}
    for each in found:
        alike.setdefault(each.text, []).append(each)
    if len(alike) > 1:
        defaults = [_sentence(same[0], _whose(same, found)) for same in alike.values() if same[0].origin == "default"]
        return Hint("Varies", " ".join(defaults))
    if not found:
        return Hint()
    value, note = found[0].value, _sentence(found[0])
    if value is None:
        return Hint("", note)
    if isinstance(value, str | bool):
        return Hint(choice_label(value, found[0].key), note)
    return Hint(f"{value:.0f}" if found[0].unit == "year" else show(value, 4), note)


def _sentence(each: _StandIn, whose: str = "") -> str:
    source = f" ({each.source})" if each.origin == "default" else ""
    return f"{_LEADS[each.origin]} {each.text}{whose}{source}."


def _whose(same: Sequence[_StandIn], found: Sequence[_StandIn]) -> str:
    """The technologies that take this value or, where a technology's methods disagree, the methods."""
    disputed = {each.model.technology for each in found if each.text != same[0].text}
    names = (m.title if m.technology in disputed else m.technology_label for m, *_ in same)
    return f" for {' and '.join(dict.fromkeys(names))}"


def _in_result(result: ResultRecord, key: str, is_filled: bool) -> _StandIn | None:
    used = result.inputs[key]
    if is_filled:
        return _declared(result.model, key, result)
    return _StandIn(result.model, used.origin, used.value, used.unit, used.source, result.model.inputs.get(key))


def _declared(model: Model, key: str, result: ResultRecord | None = None) -> _StandIn | None:
    """A default that is not in use. Its value is known if it is a constant, or is looked up for this unit."""
    default = model.quantities[key].default if key in model.inputs else None
    if default is None:
        return None
    tree = result.branch_taken(default.tree) if result and default.tree.op == "lookup" else default.tree
    value = tree.value if tree.op == "const" else None
    unit = dated(model.inputs[key].unit, default.price_year)
    return _StandIn(model, "default", value, unit, default.citation, model.inputs[key])
