"""A box for the source of each figure that is given: for the whole study, for a unit and for an option."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from noxcost.toolkit import current_registry, split_key
from noxcost_tools._library.study.sources import CHOICES_OF_BASIS
from noxcost_tools._web import study
from noxcost_tools._web.draft import Draft, Path, Table
from noxcost_tools._web.form.fields import Group, declared, scoped, text_field
from noxcost_tools._web.wording import scope_names

_LABELS = {"existing_controls": "Existing controls", "months_to_comply": "Time to comply"}


def of_study(draft: Draft) -> Group:
    keys = [key for unit in draft.units for key in _figures(unit) if key not in _as_read(unit)]
    keys += _figures(draft.scenario)
    keys += [key for each in draft.options if each.ticked for key in _of_steps(each.table)]
    note = "Where each figure came from. It stands for every unit and option that names no source of its own."
    return _group("study", keys, draft.study_tables, ("study_tables",), {})._replace(note=note)


def of_unit(draft: Draft) -> Group:
    keys = [*_figures(draft.unit), *(["existing_controls"] if "existing_controls" in draft.unit else [])]
    inherited = draft.study_tables.get("sources", {}) | _as_read(draft.unit)
    return _group("unit", keys, draft.unit, ("units", draft.tab), inherited)


def of_option(table: Table, path: Path, scope: str) -> Group:
    keys = [*_of_steps(table), *(key for step in study.step_tables(table) for key in _figures(step.get("changes", {})))]
    return _group(scope, [*keys, *(["months_to_comply"] if "months_to_comply" in table else [])], table, path, {})


def _group(scope: str, keys: Iterable[str], owner: Table, path: Path, inherited: Mapping[str, Any]) -> Group:
    given, name = owner.get("sources", {}), f"{scope}.sources"
    fields = [
        text_field(key, _label(key), given, (*path, "sources"), name, 1)._replace(placeholder=inherited.get(key, ""))
        for key in dict.fromkeys((*keys, *given))
    ]
    return Group(name, "Sources", fields, note="Each figure that you give gets a box here.", is_live=True)


def _of_steps(table: Table) -> list[str]:
    return [key for each in (table, *table.get("steps", ())) for key in _figures(each)]


def _figures(table: Table, scope: str = "") -> Iterator[str]:
    registry = current_registry()
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _figures(value, key) if key in registry.scopes and not scope else ()
        elif key in registry.unit_keys or key in registry.scenario_keys():
            is_figure = declared(key).kind in ("number", "integer") and key not in CHOICES_OF_BASIS
            yield from [scoped(scope, key)] if is_figure and value is not None else ()


def _as_read(unit: Table) -> dict[str, str]:
    return {
        key: str(reading.get("source"))
        for reading in unit.get("read_from", ())
        for key, value in reading.get("values", {}).items()
        if unit.get(key) == value
    }


def _label(name: str) -> str:
    registry, (scope, key) = current_registry(), split_key(name)
    if key not in registry.unit_keys and key not in registry.scenario_keys():  # such as the label of an added line
        return _LABELS.get(name, name)
    return declared(key).label + (f", for {scope_names().get(scope, scope)}" if scope else "")
