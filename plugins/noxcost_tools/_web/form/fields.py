"""The controls that a form is made of."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from noxcost import InputError
from noxcost.toolkit import Input, Model, plain_unit
from noxcost_tools._library.names import value_in_words
from noxcost_tools._web.draft import Path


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
    is_long: bool = False
    estimate: str = ""  # the only estimate that it reaches, if it belongs to an option


class Tick(NamedTuple):
    name: str
    path: Path
    label: str
    is_on: bool
    is_usually_on: bool = False


class Group(NamedTuple):
    """Controls under one heading. All but the first group of a form are folded away."""

    id: str
    title: str
    fields: Sequence[Field] = ()
    ticks: Sequence[Tick] = ()
    groups: Sequence["Group"] = ()
    note: str = ""
    kept: Sequence[str] = ()  # what a file gave that has no control, in words

    def all_fields(self) -> Iterator[Field]:
        yield from self.fields
        for group in self.groups:
            yield from group.all_fields()


def scoped(scope: str, key: str) -> str:
    return f"{scope}.{key}" if scope else key


def text_field(name: str, path: Path, label: str, value: Any, unit: str = "") -> Field:
    return Field(name, path, label, _as_text(value), unit, is_number=bool(unit))


def notes_field(name: str, path: Path, notes: Any) -> Field:
    text = " ".join(notes) if isinstance(notes, list) else _as_text(notes)
    return Field(name, path, "Notes", " ".join(text.split()), is_long=True)


def input_field(key: Input, model: Model, table: Mapping[str, Any], path: Path, scope: str = "") -> Field:
    """The control for a key of the table at `path`. The model knows the key's alternatives."""
    value, choices = table.get(key.name), _choices(key)
    if choices and value is not None:
        with contextlib.suppress(InputError):
            value = key.parse(value)  # a file may say PRB
        if _as_text(value) not in dict(choices):  # so that a fault can be seen, and mended
            choices.append((_as_text(value), _as_text(value)))
    return Field(
        name=scoped(scope, key.name),
        path=(*path, key.name),
        label=key.label or key.name,
        text=_as_text(value),
        unit=plain_unit(key.unit),
        choices=choices,
        replaces=[scoped(scope, other) for other in model.group(key.name) if other != key.name],
        is_number=not choices,
    )


def choice_label(value: Any, key: Input | None = None) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    text = key.label_of(value) if key else value_in_words(value)
    return text[:1].upper() + text[1:]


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
