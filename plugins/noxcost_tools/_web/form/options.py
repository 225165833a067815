"""The options of the unit whose tab is open. Each has a tick, its steps in view, and one fold for the rest."""

from collections.abc import Iterator
from typing import NamedTuple

from noxcost.toolkit import current_registry
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._library.study.reading import ADDED_ANNUAL, ADDED_CAPITAL, CATEGORY, MONTHS, PROPOSED, SHARED
from noxcost_tools._library.study.tables import figure_owner
from noxcost_tools._web import offers, study
from noxcost_tools._web.draft import Draft, Path, Table
from noxcost_tools._web.form import kept, sources
from noxcost_tools._web.form.fields import (
    Action,
    Field,
    Group,
    Tick,
    declared,
    declared_field,
    flag_tick,
    input_field,
    notes_field,
    text_field,
)
from noxcost_tools._web.form.steps import Step, given_keys, step_groups
from noxcost_tools._web.wording import scope_names


class OptionForm(NamedTuple):
    tick: Tick
    steps: list[Group]
    fold: Group
    removal: Action


def option_forms(draft: Draft) -> list[OptionForm]:
    offered = offers.for_unit(draft.unit)
    return [_option(draft, place, offered) for place, each in enumerate(draft.options) if each.unit == draft.tab]


def scope_of(place: int, step: int | None = None) -> str:
    """What leads the names of an option's controls, or of a step's. Both count from 0."""
    return f"option{place + 1}" if step is None else f"option{place + 1}.step{step + 1}"


def line_scope(place: int, number: int) -> str:
    return f"{scope_of(place)}.line{number + 1}"


def title_of(table: Table) -> str:
    return str(table.get("name") or "Unnamed option")


def _path(place: int) -> Path:
    return ("options", place, "table")


def _option(draft: Draft, place: int, offered: offers.Offers) -> OptionForm:
    option, path, scope = draft.options[place], _path(place), scope_of(place)
    table, others = option.table, study.namesakes(draft, place)
    title = title_of(table)
    name = text_field("name", "Name, on every unit" if others else "Name of the option", table, path, scope)
    reason = text_field("infeasible", "Infeasible, because", table, path, scope, rows=1)
    fields = [name._replace(copies=[(*_path(other), "name") for other in others], is_in_heading=True)]
    fields += [notes_field(table, path, scope)]
    in_view, folds = _steps(draft, place, title)
    if in_view:
        fields.append(reason)
    else:
        in_view = [Group("", "", groups=[Group("", "", [reason], is_open=True)])]
    if table.get("steps"):
        keys = list(dict.fromkeys(("life_years", *ADDED_KEYS, *given_keys(table))))
        folds.append(Group(f"{scope}.inputs", "For all its steps", _inputs(keys, table, path, scope)))
    folds += [*_scoped_tables(table, path, scope), _lines(draft, place), _for_filing(table, path, scope)]
    actions = [Action("A further step", "add_step", str(place), offers.as_steps(offered))]
    removal = Action("Remove", "remove_option", str(place))
    if others:
        actions.append(Action("Give other units its targets, months and impacts", "copy_option", str(place)))
        actions.append(Action("Remove it from every unit", "remove_namesakes", str(place)))
    fold = Group(scope, "Name, inputs, added costs, steps and filing", fields, groups=folds, actions=actions)
    return OptionForm(Tick(scope, ("options", place, "ticked"), title, option.ticked), in_view, fold, removal)


def _steps(draft: Draft, place: int, title: str) -> tuple[list[Group], list[Group]]:
    table, unit = draft.options[place].table, draft.unit
    tables = study.step_tables(table)
    in_view, folds = [], []
    for number, each in enumerate(tables):
        path = _path(place) if each is table else (*_path(place), "steps", number)
        scope = scope_of(place, None if each is table else number)
        unit = unit | {key: value for key, value in each.get("changes", {}).items() if value}
        step = Step(each, path, scope, f"{place}:{number}", figure_owner(draft.tab, title, number), unit)
        shown, folded = step_groups(step)
        if len(tables) > 1:
            removal = Action(f"Remove step {number + 1}", "remove_step", step.address)
            shown = shown._replace(title=f"{number + 1}. {shown.title}")
            folded = [Group(scope, f"Step {number + 1}", groups=folded, actions=[removal])]
        in_view.append(shown)
        folds += folded
    return in_view, folds


def _inputs(keys: list[str], table: Table, path: Path, scope: str) -> list[Field]:
    shared = current_registry().basis_model("")
    return [input_field(declared(key), shared, table, path, scope)._replace(has_hint=False) for key in keys]


def _scoped_tables(table: Table, path: Path, scope: str) -> Iterator[Group]:
    """A file may give an option, or a step, keys for one technology or method."""
    owners = [(table, path, scope)]
    owners += [(each, (*path, "steps", n), f"{scope}.step{n + 1}") for n, each in enumerate(table.get("steps", ()))]
    for owner, at, name in owners:
        for key, keys in owner.items():
            if isinstance(keys, dict) and key not in ("changes", "sources"):
                fields = _inputs(list(keys), keys, (*at, key), f"{name}.{key}")
                yield Group(f"{name}.{key}", f"For {scope_names().get(key, key)}", fields)


def _lines(draft: Draft, place: int) -> Group:
    lines = draft.options[place].table.get("added", ())
    own = [line.get("label") for line in lines if line.get("shared")]
    borne = {
        str(line.get("label")): f"A share of {kept.added_line(line)}, given under {draft.unit_label(other.unit)}"
        for other in (draft.options[each] for each in study.namesakes(draft, place))
        for line in other.table.get("added", ())
        if other.ticked and line.get("shared") and line.get("label") not in own
    }
    return Group(
        f"{scope_of(place)}.added",
        "Labeled costs",
        groups=[_line(draft, place, number) for number in range(len(lines))],
        note="Costs that the method lacks, such as a new fan. Each is listed under its own label.",
        kept=list(borne.values()),
        actions=[Action("Add a line", "add_line", str(place))],
    )


def _line(draft: Draft, place: int, number: int) -> Group:
    line, scope = draft.options[place].table["added"][number], line_scope(place, number)
    path = (*_path(place), "added", number)
    twins = [(*_path(other), "added", at) for other, at in study.copies_of_line(draft, place, number)]
    fields = [
        text_field("label", "Label", line, path, scope),
        *(declared_field(key, line, path, scope) for key in (ADDED_CAPITAL, ADDED_ANNUAL, CATEGORY)),
        text_field(study.LINE_SOURCE, "Source", line, path, scope, rows=1),
    ]
    fields = [each._replace(copies=[(*twin, each.path[-1]) for twin in twins]) for each in fields]
    shared = flag_tick(SHARED, line, path, scope)._replace(
        label="Shared among the units that have this option", copies=[(*twin, SHARED.name) for twin in twins]
    )
    removal = Action(f"Remove line {number + 1}", "remove_line", f"{place}:{number}")
    return Group(scope, "", fields, [shared], actions=[removal], is_open=True)


def _for_filing(table: Table, path: Path, scope: str) -> Group:
    fields = [
        declared_field(MONTHS, table, path, scope),
        text_field("impacts", "Energy and other impacts", table, path, scope, rows=2),
        text_field("proposed_limit", "Limit, if it is proposed", table, path, scope, rows=1),
    ]
    ticks = [flag_tick(PROPOSED, table, path, scope)]
    return Group(f"{scope}.filing", "For the filing", fields, ticks, [sources.of_option(table, path, scope)])
