"""One step of an option: its target and quote in view, and its method's other inputs folded away."""

from collections.abc import Iterable
from typing import NamedTuple

from noxcost.summaries import has_cost_data
from noxcost.toolkit import BEFORE_CHANGE, QUOTED_LINES, Model, current_registry
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._library.study.reading import OPTION_KEYS
from noxcost_tools._web.case import COMMON_BASIS
from noxcost_tools._web.draft import Path, Table
from noxcost_tools._web.form.fields import Action, Field, Group, declared, input_field, list_group, text_field
from noxcost_tools._web.offers import MEASURE
from noxcost_tools._web.wording import scope_names

_SHORT_LABELS = {
    "removal_pct": "Removal",
    "nox_out_lb_per_mmbtu": "or outlet",
    "nox_out_ppm": "or outlet",
    "quoted_capital_usd": "Quote",
    "quote_year": "Quote year",
}
_USUAL_CHANGES = ("fuel", "nox_lb_per_mmbtu", "capacity_factor_pct")
_NOT_OFFERED = (BEFORE_CHANGE, COMMON_BASIS, "dollar_year")
STAND_IN = "cost_as_fuel"
VENDORS_LINES = "Each takes the place of the method's own figure for that line."


class Step(NamedTuple):
    """`address` is its option's place and its own, as an edit takes them. `unit` is as the step finds it."""

    table: Table
    path: Path
    scope: str
    address: str
    estimate: str
    unit: Table

    @property
    def model(self) -> Model:
        """The shared one, if the method's plugin is gone."""
        registry = current_registry()
        return registry.models.get(self.table["methodology"]) or registry.basis_model("")

    @property
    def title(self) -> str:
        name = scope_names().get(self.table["methodology"]) or str(self.table["methodology"])
        if "changes" in self.table:
            return f"A change to the unit. {name}"
        return f"Burners. {name}" if MEASURE in self.model.inputs else name

    def fields(self, keys: Iterable[str]) -> list[Field]:
        model = self.model
        made = (
            input_field(model.inputs.get(key) or declared(key), model, self.table, self.path, self.scope)
            for key in keys
        )
        # An estimate's added costs include the labeled ones. They are no stand-in for a blank.
        return [each._replace(estimate=self.estimate, has_hint=each.path[-1] not in ADDED_KEYS) for each in made]


def step_groups(step: Step) -> tuple[Group, list[Group]]:
    """What is in view, as a row of short fields with groups under it, and the folds."""
    table, model = step.table, step.model
    in_ppm = "nox_out_ppm" in table or ("nox_ppm" in step.unit and "nox_out_lb_per_mmbtu" not in table)
    target = [] if "changes" in table else ["removal_pct", "nox_out_ppm" if in_ppm else "nox_out_lb_per_mmbtu"]
    row = [*target, "quoted_capital_usd", "quote_year"]
    in_view = [key for key in (MEASURE, "equipment_quote_usd") if key in model.inputs]
    if STAND_IN in table or refuses_fuel(model, step.unit):
        in_view.append(STAND_IN)
    if table["methodology"] in current_registry().models and not has_cost_data(model):
        in_view += ["life_years", ADDED_KEYS[1]]
    lines = [key for key in QUOTED_LINES.values() if key in model.inputs]
    inputs = [key for key, each in model.inputs.items() if each.table == "scenario" and key not in _NOT_OFFERED]
    folded = ["life_years", *ADDED_KEYS, *(model.group("removal_pct") if target else ()), "retrofit_factor"]
    folded = [key for key in (*folded, *(key for key in inputs if model.inputs[key].location)) if key in inputs]
    folded += given_keys(table)
    folded = [key for key in dict.fromkeys(folded) if key not in (*row, *in_view, *lines)]
    more = {key: model.inputs[key].label for key in inputs if key not in (*row, *in_view, *lines, *folded)}

    short = [each._replace(label=_SHORT_LABELS[str(each.path[-1])]) for each in step.fields(row)]
    under = [*_changes(step), Group("", "", step.fields(in_view), is_open=True)]
    further = Action("Another input", "add_key", step.address, {"": more})
    folds = [
        Group(f"{step.scope}.inputs", "Method and inputs", [_method(step), *step.fields(folded)], actions=[further]),
        Group(f"{step.scope}.quoted", "A vendor's annual lines", step.fields(lines), note=VENDORS_LINES),
    ]
    return Group("", step.title, short, groups=under), folds


def given_keys(table: Table) -> list[str]:
    """The inputs in the table of an option or a step."""
    return [key for key, value in table.items() if key not in OPTION_KEYS and not isinstance(value, dict)]


def refuses_fuel(model: Model, unit: Table) -> bool:
    """Whether only the unit's fuel keeps the method from costing it."""
    is_known = str(unit.get("fuel")) in current_registry().fuels
    return is_known and unit["fuel"] not in model.fuels and unit.get("source_type", "boiler") in model.source_types


def _method(step: Step) -> Field:
    names = scope_names()
    ids = dict.fromkeys((*current_registry().models, step.table["methodology"]))
    field = text_field("methodology", "Method", step.table, step.path, step.scope, rows=2)
    choices = [(each, names.get(each, each)) for each in ids]
    return field._replace(choices=choices, reshapes=True, is_required=True, is_in_heading=True)


def _changes(step: Step) -> list[Group]:
    if "changes" not in step.table:
        return []
    registry, changes = current_registry(), step.table["changes"]
    shared, path, scope = registry.basis_model(""), (*step.path, "changes"), f"{step.scope}.changes"
    keys = [declared(key) for key in dict.fromkeys((*_USUAL_CHANGES, *changes))]
    fields = [
        input_field(key, shared, changes, path, scope)._replace(
            label=f"{key.label}, after", has_hint=False, placeholder="As before", reshapes=key.name == "fuel"
        )
        for key in keys
        if key.kind != "list"
    ]
    lists = [list_group(key, changes, path, scope) for key in keys if key.kind == "list"]
    more = {name: each[0].label for name, each in registry.unit_keys.items() if name not in (*_USUAL_CHANGES, *changes)}
    further = Action("Another change", "add_change", step.address, {"": more})
    return [Group(scope, "", fields, groups=lists, actions=[further], is_open=True)]
