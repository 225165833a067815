"""Which key stands where. A key that the draft holds always has a control, so nothing unseen moves a figure."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from noxcost.toolkit import REQUIRED_KEYS, TECHNOLOGY_SPECIFIC_KEYS, UNIT_KEYS, Input, Model, current_registry
from noxcost_tools._web import case
from noxcost_tools._web.draft import ANALYSIS, Draft
from noxcost_tools._web.form import kept
from noxcost_tools._web.form.fields import Field, Group, Tick, input_field, notes_field, text_field
from noxcost_tools._web.form.options import option_groups
from noxcost_tools._web.wording import DOLLARS, OUT_OF_RANGE, scope_names

_FIRST = (*(keys[0] for keys in REQUIRED_KEYS), "capacity_factor_pct")
_IN_PLAIN_VIEW = ("dollar_year", "escalate_prices", "interest_rate_pct")
_FOLDED_FINANCING = ("life_years", "start_year", "capital_recovery_pct")
_FINANCING = (*_IN_PLAIN_VIEW, *_FOLDED_FINANCING)
_BY_TECHNOLOGY = (
    *("removal_pct", "nox_out_lb_per_mmbtu", "life_years", "retrofit_factor"),
    *("quoted_capital_usd", "quote_year", "added_capital_usd", "added_annual_usd_per_yr"),
)
_BY_METHOD = ("base_cost_index_value",)


class Form(NamedTuple):
    plant: Sequence[Group]
    unit: Sequence[Group]
    options: Sequence[Group]
    dollars: Sequence[Group]
    scenario: Sequence[Group]

    def all_fields(self) -> list[Field]:
        return [field for groups in self for group in groups for field in group.all_fields()]


def form_of(draft: Draft) -> Form:
    dollars = [
        Group("dollars", DOLLARS, _fields(draft, "", _IN_PLAIN_VIEW)),
        Group("financing", "Life, start year and capital recovery", _fields(draft, "", _FOLDED_FINANCING)),
    ]
    tables = {"uncertainty": draft.uncertainty} | draft.case_tables
    if draft.mode != ANALYSIS:
        return Form((), _unit_groups(draft), (), dollars, _scenario_groups(draft) + kept.group("tables", tables))
    plant = [
        text_field("plant.name", ("plant", "name"), "Name of the plant", draft.plant.get("name")),
        text_field("threshold", ("threshold",), "Threshold, if there is one", draft.threshold, "$/ton"),
    ]
    notes = notes_field("plant.notes", ("plant", "notes"), draft.plant.get("notes"))
    groups = [Group("plant", "The plant", plant), Group("plant-notes", "Notes for the filing", [notes])]
    groups += kept.group("plant", draft.plant, ("name", "notes"))
    scenario = _scenario_groups(draft) + kept.group("tables", tables | draft.study_tables)
    return Form(groups, _unit_groups(draft), option_groups(draft), dollars, scenario)


def _unit_groups(draft: Draft) -> list[Group]:
    shared = current_registry().basis_model("")
    path = ("units", draft.tab)

    def fields(keys: Iterable[str]) -> list[Field]:
        return [input_field(shared.inputs[key], shared, draft.unit, path) for key in keys]

    alternatives = [key for first in _FIRST for key in dict.fromkeys((first, *shared.group(first)))]
    first = [key for key in alternatives if key in _FIRST or key in draft.unit]
    name = text_field("name", (*path, "name"), "Name", draft.unit.get("name"))
    for_study = []
    if draft.mode == ANALYSIS:
        key = "existing_controls"
        for_study.append(text_field(key, (*path, key), "Existing controls", draft.unit.get(key))._replace(is_long=True))
        for_study.append(notes_field("notes", (*path, "notes"), draft.unit.get("notes")))
    keys = dict.fromkeys((*UNIT_KEYS, *(name for name, key in shared.inputs.items() if key.table == "unit")))
    return [
        Group("unit", "The unit", [name, *fields(first), *for_study]),
        Group(
            "alternatives",
            "Size and use, in other terms",
            fields(key for key in alternatives if key not in first),
            note="Filling in one of these clears the entry that it replaces.",
        ),
        Group("boiler", "Boiler, fuel and site", fields(key for key in keys if key not in ("name", *alternatives))),
        *kept.group("unit", draft.unit, (*keys, "existing_controls", "notes")),
    ]


def _scenario_groups(draft: Draft) -> list[Group]:
    registry, names = current_registry(), scope_names()
    shared = [key for key in registry.basis_model("").inputs.values() if key.table == "scenario"]
    prices = [key.name for key in shared if key.unit.startswith("$/") and key.unit != "$/yr"]
    elsewhere = {*_FINANCING, *prices, *TECHNOLOGY_SPECIFIC_KEYS, *_BY_METHOD, case.COMMON_BASIS}
    others = [key.name for key in shared if key.name not in elsewhere]
    others += [key for key in draft.scenario if key not in (*_FINANCING, *prices, *registry.scopes)]
    by_technology = [
        Group(f"scope-{scope}", f"{names[scope]}: target and quote", _scoped_fields(draft, scope, _BY_TECHNOLOGY))
        for scope in dict.fromkeys(model.technology for model in _usual_first())
    ]
    by_method = []
    for model in _usual_first():
        own = [name for name, key in model.inputs.items() if key.location]
        fields = _scoped_fields(draft, model.id, [*own, *_BY_METHOD])
        by_method.append(Group(f"scope-{model.id}", names[model.id], fields))
    common = [
        Group("prices", "Prices", _fields(draft, "", prices), note="Give your own in the dollars of the dollar-year."),
        Group("others", "Other terms, for all controls", _fields(draft, "", others)),
    ]
    own_inputs = Group("own", "Each method's own inputs", groups=by_method)
    if draft.mode == ANALYSIS:
        note = "These reach each option of that technology, unless the option gives its own."
        technologies = Group("technologies", "For each technology", groups=by_technology, note=note)
        return [*common, technologies, Group("methods", "Methods", ticks=[_out_of_range(draft)]), own_inputs]
    return [*by_technology, *common, _methods(draft), own_inputs]


def _usual_first() -> list[Model]:
    return sorted(current_registry().models.values(), key=lambda model: model.on_request)


def _methods(draft: Draft) -> Group:
    names = scope_names()
    ticks = [
        Tick(
            f"method-{model.id}",
            ("methods", model.id),
            names[model.id],
            case.is_ticked(draft, model),
            not model.on_request,
        )
        for model in _usual_first()
    ]
    label = "Leave each method its own defaults and dollar-year"
    ticks += [Tick("as-published", ("as_published",), label, draft.as_published), _out_of_range(draft)]
    return Group("methods", "Methods", ticks=ticks)


def _out_of_range(draft: Draft) -> Tick:
    return Tick("allow-out-of-range", ("allow_out_of_range",), OUT_OF_RANGE, draft.allow_out_of_range)


def _scoped_fields(draft: Draft, scope: str, keys: Sequence[str]) -> list[Field]:
    return _fields(draft, scope, [*keys, *draft.scenario.get(scope, ())])


def _fields(draft: Draft, scope: str, keys: Sequence[str]) -> list[Field]:
    registry = current_registry()
    model = registry.models.get(scope) or registry.basis_model("")
    table = draft.scenario.get(scope, {}) if scope else draft.scenario
    path = ("scenario", scope) if scope else ("scenario",)
    fields = []
    for name in dict.fromkeys(keys):
        declared = registry.scenario_keys(scope).get(name) or registry.scenario_keys().get(name)
        # One whose plugin is gone still gets a box, so that it can be cleared.
        key = declared[-1] if declared else Input(name=name, label=name)
        fields.append(input_field(key, model, table, path, scope))
    return fields
