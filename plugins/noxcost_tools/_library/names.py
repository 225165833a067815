"""Names for a reader who sees no keys."""

from collections.abc import Iterable, Sequence
from typing import Any

from noxcost import ResultRecord, methodologies
from noxcost.document import in_words, named, with_unit
from noxcost.toolkit import Input, Model, current_registry


def installed_models() -> list[Model]:
    """Within a command, those of --plugin are among them."""
    return list(methodologies(registry=current_registry()).values())


def key_label(key: str, models: Iterable[Model]) -> str:
    """The label of an input or an equation: "Inlet NOx rate" for nox_lb_per_mmbtu."""
    labels = (model.quantities[key].label for model in models if key in model.quantities)
    return next(labels, key.replace("_", " ").capitalize())


def value_in_words(
    value: Any, unit: str = "", digits: int = 6, models: Sequence[Model] = (), key: Input | None = None
) -> str:
    """A number with its unit, or a choice's label."""
    if key and key.choices and isinstance(value, str | list | tuple):
        return ", ".join(map(key.label_of, [value] if isinstance(value, str) else value)) or "none"
    if not isinstance(value, str):
        return with_unit(value, unit, digits)
    # After a word, so that the label keeps its small letter.
    return in_words(" " + named(value), models or installed_models())[1:]


def is_price(unit: str) -> bool:
    return unit.startswith("$/") and not unit.startswith("$/yr")


def has_quote(result: ResultRecord) -> bool:
    """False for a plugin that has its own use for the quote's key."""
    return "escalated_quote_usd" in result.values
