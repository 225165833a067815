"""From a table and a key of a study, as a fault or an item of the checklist names them, to the control."""

from typing import NamedTuple

from noxcost.toolkit import current_registry
from noxcost_tools._web import study
from noxcost_tools._web.draft import Draft
from noxcost_tools._web.form.fields import scoped
from noxcost_tools._web.form.options import line_scope, scope_of
from noxcost_tools._web.wording import scope_names


class Target(NamedTuple):
    """`names` are those of controls or folds. The browser takes the first that the form has."""

    names: tuple[str, ...] = ()
    tab: int | None = None  # if it is a unit's
    where: str = ""  # the unit, option or method, for a reader who is not at the field


def target_of(draft: Draft, table: str, key: str) -> Target:
    """A table is such as unit, unit.2, scenario.scr or option.3.steps.1."""
    kind, *rest = table.split(".")
    if kind == "unit" and rest:
        place = int(rest[0]) - 1
        return Target((key, f"unit.{key}", "doubts", "unit"), place, draft.unit_label(place))
    if kind == "option" and rest and key != "start_year":  # which is given once, for all options
        return _in_option(draft, rest, key)
    if kind == "scenario" and rest:
        return Target((scoped(rest[0], key),), where=scope_names().get(rest[0], ""))
    if kind == "scenario":
        registry = current_registry()
        scopes = [scope for scope in registry.scopes if key in registry.scenario_keys(scope)]
        used = [step["methodology"] for each in draft.options for step in study.step_tables(each.table)]
        scopes.sort(key=lambda scope: scope not in used)
        return Target((key, *(scoped(scope, key) for scope in scopes)) if scopes else ())
    if kind == "sources":
        return Target(("study.sources",))
    if kind in ("plant", "filing", "review"):
        return Target((scoped(kind, key),))
    return Target((key,) if key else ())


def _in_option(draft: Draft, rest: list[str], key: str) -> Target:
    places = study.merged_options(draft)[int(rest[0]) - 1]
    place = next((each for each in places if draft.options[each].unit == draft.tab), places[0])
    option, scope = draft.options[place], scope_of(place)
    if rest[1:2] == ["added"]:
        scopes = [line_scope(place, study.filled_lines(option.table)[int(rest[2]) - 1])]
    elif rest[1:2] == ["steps"]:
        scopes = [scope_of(place, int(rest[2]) - 1), scope]
    else:
        steps = sorted(enumerate(option.table.get("steps", ())), key=lambda step: key in step[1])
        scopes = [scope, *(scope_of(place, number) for number, _ in steps)]  # those that lack the key come first
    names = [scoped(each, key) for each in scopes]
    if key == "methodology":  # an option with no method has only its reason
        names.append(f"{scope}.infeasible")
    where = f"{draft.unit_label(option.unit)}, {option.table.get('name', 'an option')}"
    return Target((*names, key, scope), option.unit, where)
