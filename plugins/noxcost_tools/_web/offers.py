"""What can be added as an option, or as a step of one."""

from collections.abc import Mapping
from typing import NamedTuple

from noxcost import InputError, ResultRecord
from noxcost.summaries import has_cost_data
from noxcost.toolkit import Model, current_registry
from noxcost_tools._library.study.reading import OWN_FIGURES
from noxcost_tools._web.draft import Table
from noxcost_tools._web.study import bare_unit, kind_of
from noxcost_tools._web.wording import choice_label, scope_names

Offers = Mapping[str, Mapping[str, str]]  # under each heading, the labels by id

MEASURE = "combustion_control"
CHANGE, TUNING, INFEASIBLE = "a-change", "a-tuning", "an-infeasible"  # a method's id has no hyphen
_OTHERS = "Others"


class Offer(NamedTuple):
    """An option takes the first of `names` that is free. `table` is None if the offer does not suit the unit."""

    names: tuple[str, ...]
    table: Table | None


def for_unit(unit: Table) -> Offers:
    names = scope_names()
    offers: dict[str, dict[str, str]] = {}
    for model in sorted(current_registry().models.values(), key=lambda each: each.on_request):
        if kind_of(unit) not in model.source_types:
            continue
        if MEASURE not in model.inputs:
            heading = model.technology_label if has_cost_data(model) else _OTHERS
            offers.setdefault(heading, {})[model.id] = names[model.id]
        elif _for_service(model, unit) is model:
            key = model.inputs[MEASURE]
            measures = {f"{model.id}/{each}": choice_label(each, key) for each in key.choices}
            offers[f"Burners: {names[model.id]}"] = measures
    others = offers.pop(_OTHERS, {})
    if OWN_FIGURES in current_registry().models:
        others[CHANGE] = "A change to the unit: its fuel, rate or use"
        others |= {TUNING: "Tuning its SCR"} if has_scr(unit) else {}
    return offers | {_OTHERS: others | {INFEASIBLE: "A control that is infeasible"}}


def as_steps(offers: Offers) -> Offers:
    return {heading: {k: v for k, v in each.items() if k != INFEASIBLE} for heading, each in offers.items()}


def with_measure(result: ResultRecord, name: str) -> str:
    """A method's name and, if it costs burners, which."""
    if MEASURE not in result.inputs:
        return name
    return f"Burners ({result.model.inputs[MEASURE].label_of(result.inputs[MEASURE].value)}): {name}"


def has_scr(unit: Table) -> bool:
    return "scr" in bare_unit(unit).fitted.technologies


def offer(offer_id: str, unit: Table) -> Offer:
    if offer_id == INFEASIBLE:
        return Offer(("Infeasible control",), {})
    if offer_id == CHANGE:
        return Offer(("Change to the unit",), {"methodology": OWN_FIGURES, "changes": {}})
    if offer_id == TUNING:
        return Offer(("SCR tuning",), {"methodology": OWN_FIGURES} if has_scr(unit) else None)
    method, _, measure = offer_id.partition("/")
    model = current_registry().model(method)
    names = (model.technology_label, scope_names()[model.id])
    if measure:
        if MEASURE not in model.inputs or measure not in model.inputs[MEASURE].choices:
            raise InputError("That change cannot be made. Reload the page.")
        names, model = (choice_label(measure, model.inputs[MEASURE]),) * 2, _for_service(model, unit)
    suits = kind_of(unit) in model.source_types and (not measure or measure in model.inputs[MEASURE].choices)
    return Offer(names, {"methodology": model.id} | ({MEASURE: measure} if measure else {}) if suits else None)


def _for_service(model: Model, unit: Table) -> Model:
    """A method for one service may have a twin, whose id differs only in that word."""
    service = str(unit.get("service", "utility"))
    twin = "_".join(service if word in ("utility", "industrial") else word for word in model.id.split("_"))
    return current_registry().models.get(twin, model)
