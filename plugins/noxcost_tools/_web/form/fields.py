"""The controls that a form is made of."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from noxcost import InputError
from noxcost.toolkit import Input, Model, current_registry, plain_unit
from noxcost_tools._web.draft import Path
from noxcost_tools._web.wording import choice_label

_DIGITS_TO_READ = 4


class Field(NamedTuple):
    """A box to type in or, with `choices`, a list to pick from."""

    name: str  # the key, scoped as in --set
    path: Path
    label: str
    text: str
    unit: str = ""
    choices: Sequence[tuple[str, str]] = ()  # each value, with its label
    replaces: Sequence[str] = ()  # the names of its alternatives, which are cleared when it is filled
    is_number: bool = False
    rows: int = 0  # of a box for long text; with more than one, a control takes the whole width
    estimate: str = ""  # the only estimate that it reaches, if it belongs to an option
    has_hint: bool = False  # the results say what stands in for a blank
    placeholder: str = ""  # or else this does
    exact: float | None = None  # the value, if `text` is rounded
    copies: Sequence[Path] = ()  # further places that hold the same entry, for other units
    reshapes: bool = False  # which controls the form has depends on it
    is_required: bool = False  # its list has no blank
    is_in_heading: bool = False  # so a closed fold need not list it


class Tick(NamedTuple):
    name: str
    path: Path
    label: str
    is_on: bool
    is_usually_on: bool = False
    member: str = ""  # what it puts in the list at `path`; without one, it puts true or false there
    copies: Sequence[Path] = ()


class Action(NamedTuple):
    """A button for one of `edits.py`'s changes. With `choices`, by heading, a list beside it completes the value."""

    label: str
    edit: str
    value: str = ""
    choices: Mapping[str, Mapping[str, str]] = {}

    @property
    def id(self) -> str:
        return "-".join(filter(None, (self.edit.replace("_", "-"), *self.value.split(":"))))


class Group(NamedTuple):
    """Controls under one heading. All but the first group of a card are folded away."""

    id: str
    title: str
    fields: Sequence[Field] = ()
    ticks: Sequence[Tick] = ()
    groups: Sequence["Group"] = ()
    note: str = ""
    kept: Sequence[str] = ()  # what a file gave that has no control, in words
    actions: Sequence[Action] = ()
    is_open: bool = False  # it stands unfolded in the group around it
    is_live: bool = False  # its fields follow what is typed elsewhere, so each answer brings it again

    def walk(self) -> Iterator["Group"]:
        yield self
        for group in self.groups:
            yield from group.walk()

    @property
    def shape(self) -> str:
        return "|".join(f"{field.name}={field.placeholder}" for field in self.fields)


def scoped(scope: str, key: str) -> str:
    return f"{scope}.{key}" if scope else key


def text_field(key: str, label: str, table: Mapping[str, Any], path: Path, scope: str = "", rows: int = 0) -> Field:
    """The control for a text of the table at `path`."""
    return Field(scoped(scope, key), (*path, key), label, _as_text(table.get(key)), rows=rows)


def notes_field(table: Mapping[str, Any], path: Path, scope: str = "") -> Field:
    notes = table.get("notes")
    text = " ".join(map(str, notes)) if isinstance(notes, list) else _as_text(notes)
    return Field(scoped(scope, "notes"), (*path, "notes"), "Notes", " ".join(text.split()), rows=1)


def declared_field(key: Input, table: Mapping[str, Any], path: Path, scope: str = "") -> Field:
    """The control for a key of the table at `path`."""
    value, choices = table.get(key.name), _choices(key)
    if choices and value is not None:
        with contextlib.suppress(InputError):
            value = key.parse(value)  # a file may say PRB
        if _as_text(value) not in dict(choices):  # so that a fault can be seen, and mended
            choices.append((_as_text(value), _as_text(value)))
    name, label = scoped(scope, key.name), key.label or key.name
    return Field(name, (*path, key.name), label, _as_text(value), plain_unit(key.unit), choices, is_number=not choices)


def input_field(key: Input, model: Model, table: Mapping[str, Any], path: Path, scope: str = "") -> Field:
    """Likewise for a method's input. The model knows the key's alternatives."""
    others = model.group(key.name) if key.name in model.inputs else ()
    replaces = [scoped(scope, other) for other in others if other != key.name]
    return declared_field(key, table, path, scope)._replace(replaces=replaces, has_hint=True)


def flag_tick(key: Input, table: Mapping[str, Any], path: Path, scope: str = "") -> Tick:
    return Tick(scoped(scope, key.name), (*path, key.name), key.label, bool(table.get(key.name)))


def list_group(key: Input, table: Mapping[str, Any], path: Path, scope: str = "") -> Group:
    """A tick for each choice of a key that takes several."""
    name, chosen = scoped(scope, key.name), table.get(key.name) or []
    chosen = list(map(str, chosen)) if isinstance(chosen, list) else [str(chosen)]
    ticks = [
        Tick(f"{name}.{each}", (*path, key.name), choice_label(each, key), each in chosen, member=each)
        for each in dict.fromkeys((*map(str, key.choices), *chosen))
    ]
    return Group(name, key.label, ticks=ticks)


def declared(name: str, scope: str = "") -> Input:
    """A key of a unit or a scenario. One whose plugin is gone still gets a box, so that it can be cleared."""
    registry = current_registry()
    found = registry.scenario_keys(scope).get(name) or registry.scenario_keys().get(name)
    return (found or registry.unit_keys.get(name) or [Input(name=name, label=name)])[-1]


def rounded(field: Field, value: Any) -> Field:
    """For reading. The draft keeps the exact figure until another is typed."""
    if not isinstance(value, float):
        return field
    near = float(round(value)) if abs(value) >= 10**_DIGITS_TO_READ else float(f"{value:.{_DIGITS_TO_READ}g}")
    return field if near == value else field._replace(text=_as_text(near), exact=value)


def _choices(key: Input) -> list[tuple[str, str]]:
    return [
        (_as_text(each), choice_label(each, key)) for each in ((True, False) if key.kind == "flag" else key.choices)
    ]


def _as_text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return (f"{value:,}" if abs(value) >= 10_000 else repr(value)).removesuffix(".0")
    if isinstance(value, list):
        return "; ".join(map(str, value))
    return "" if value is None else str(value)
