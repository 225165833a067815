"""A reader's words for the keys, ids and choices that a message marks."""

import contextlib
import re
from collections import Counter
from collections.abc import Iterable, Sequence

from noxcost._engine.message import AGENCY, PREPARER, Message, pieces_of
from noxcost._engine.model import Model, Quantity
from noxcost._engine.numbers import with_unit


def method_names(models: Iterable[Model]) -> dict[str, str]:
    """Each method's name, by its id. Methods of one name are told apart by their ids."""
    names = {model.id: model.title for model in models}
    uses = Counter(names.values())
    return {key: name if uses[name] == 1 else f"[{key}] {name}" for key, name in names.items()}


def in_sentence(label: str) -> str:
    """A label without its first capital, unless that belongs to an abbreviation."""
    return label[0].lower() + label[1:] if label[1:2].islower() else label


def labeled(message: str, models: Sequence[Model]) -> Message:
    """The message, with the label of each name that one of the models knows."""
    pieces = pieces_of(message)
    return Message(*(p._replace(label=_label(p.text, models)) if p.is_name and not p.label else p for p in pieces))


def in_words(text: str, models: Sequence[Model] = (), *, advice: bool = True) -> str:
    """A message for a reader who sees no keys. Other text is left as it is."""
    if not isinstance(text, Message):
        return text
    words = ""
    for piece in text.pieces:
        if piece.level <= (PREPARER if advice else AGENCY):
            word = piece.text
            if piece.is_name:
                word = piece.label or _label(word, models) or word
                if word != piece.text and (not words or words.endswith(". ")):
                    word = word[0].upper() + word[1:]
            words += word
    return words


def _label(name: str, models: Sequence[Model]) -> str:
    scoped_key, _, value = name.partition(" = ")
    scope, _, key = scoped_key.rpartition(".")
    if quantity := next((model.quantities[key] for model in models if key in model.quantities), None):
        return _key_label(quantity, value) + (f" for {_scope_label(scope, models) or scope}" if scope else "")
    choices = (each.label_of(name) for model in models for each in model.inputs.values() if name in each.choices)
    return next(choices, "") or _scope_label(name, models)


def _scope_label(scope: str, models: Sequence[Model]) -> str:
    return ({model.technology: model.technology_label for model in models} | method_names(models)).get(scope, "")


def _key_label(quantity: Quantity, value: str) -> str:
    """Such as "urea price per gallon (50 % solution)", or "ammonia slip of 12 ppm"."""
    key = quantity.input
    if key and key.kind == "flag":
        return f'"{quantity.label}"' + " (no)" * (value.lower() == "false")  # such a label is a sentence of its own
    label, _, detail = in_sentence(re.sub(r" \([^()]*\)$", "", quantity.label)).partition(", ")
    if value and not (key and key.choices):
        with contextlib.suppress(ValueError):
            return f"{label} of {with_unit(float(value.replace(',', '')), quantity.unit, 10)}"
    detail = (key.label_of(value) if key else value) or detail
    return f"{label} ({detail})" if detail else label
