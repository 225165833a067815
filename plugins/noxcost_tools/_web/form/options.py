"""The options of the unit whose tab is open: a tick, and for each step a target and a quote."""

from noxcost.document import with_unit
from noxcost.toolkit import current_registry
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._library.study.tables import figure_owner
from noxcost_tools._web import study
from noxcost_tools._web.draft import Draft, Option, Path, Table
from noxcost_tools._web.form import kept
from noxcost_tools._web.form.fields import Field, Group, Tick, input_field, notes_field, text_field
from noxcost_tools._web.wording import scope_names

_OF_STEP = {
    "removal_pct": "Removal",
    "nox_out_lb_per_mmbtu": "or outlet",
    "quoted_capital_usd": "Quote",
    "quote_year": "Quote year",
}
_OF_OPTION = ("life_years", *ADDED_KEYS)
_NOT_INPUTS = ("name", "methodology", "steps", "added", "notes", "infeasible")


def option_groups(draft: Draft) -> list[Group]:
    return [_option(place, option) for place, option in enumerate(draft.options) if option.unit == draft.tab]


def scope_of(place: int, step: int | None = None) -> str:
    """What leads the names of an option's controls, or of a step's. Both count from 0."""
    return f"option{place + 1}" if step is None else f"option{place + 1}.step{step + 1}"


def _option(place: int, option: Option) -> Group:
    table, scope, names = option.table, scope_of(place), scope_names()
    path: Path = ("options", place, "table")
    title = str(table.get("name") or "Unnamed option")
    steps = study.step_tables(table)
    groups, estimate = [], ""
    for number, step in enumerate(steps):
        estimate = figure_owner(option.unit, title, number)
        if step is table:
            fields = _inputs(list(_OF_STEP), step, path, scope, estimate)
        else:
            fields = _inputs(list(_OF_STEP), step, (*path, "steps", number), scope_of(place, number), estimate)
        fields = [field._replace(label=label) for field, label in zip(fields, _OF_STEP.values(), strict=True)]
        method = names.get(step["methodology"]) or step["methodology"]
        groups.append(Group("", f"{number + 1}. {method}" if len(steps) > 1 else method, fields))
    folded = [
        text_field(f"{scope}.name", (*path, "name"), "Name of the option", table.get("name")),
        *(_folded_inputs(table, path, scope, estimate) if steps else ()),
        notes_field(f"{scope}.notes", (*path, "notes"), table.get("notes")),
        text_field(f"{scope}.infeasible", (*path, "infeasible"), "Infeasible, because", table.get("infeasible")),
    ]
    tick = Tick(scope, ("options", place, "ticked"), title, option.ticked)
    return Group(scope, title, folded, [tick], groups, _finer_points(table))


def _inputs(keys: list[str], table: Table, path: Path, scope: str, estimate: str) -> list[Field]:
    shared = current_registry().basis_model("")
    return [input_field(shared.inputs[key], shared, table, path, scope)._replace(estimate=estimate) for key in keys]


def _folded_inputs(table: Table, path: Path, scope: str, estimate: str) -> list[Field]:
    # An estimate's added costs include the labelled ones. They are no stand-in for a blank: what is typed adds to them.
    return [*_inputs(["life_years"], table, path, scope, estimate), *_inputs(list(ADDED_KEYS), table, path, scope, "")]


def _finer_points(table: Table) -> str:
    """What a study file gave that has no control here."""
    steps = table.get("steps", [])
    shown = (*_NOT_INPUTS, *_OF_OPTION, *(() if steps else _OF_STEP))
    points = kept.lines({key: value for key, value in table.items() if key not in shown})
    for step in steps:
        points += kept.lines({key: value for key, value in step.items() if key not in ("methodology", *_OF_STEP)})
    points += [_added_line(line) for line in table.get("added", ())]
    return f"Kept from the study: {'; '.join(points)}." if points else ""


def _added_line(line: Table) -> str:
    amounts = (("capital_usd", "$"), ("annual_usd_per_yr", "$/yr"))
    text = " and ".join(with_unit(line[key], unit) for key, unit in amounts if line.get(key)) or "$0"
    further = kept.lines({key: value for key, value in line.items() if key not in ("label", "shared", *dict(amounts))})
    return ", ".join([line["label"], text, *(["shared"] if line.get("shared") else []), *further])
