"""What a tool hands over to be filed as HTML or Word, and the words in which a filing speaks.

Give the subject of an `Output` a method `filing() -> Filing`. It is called only for a report, so it may draw charts.
All text is plain, never markup. The report numbers the sections, tables and charts.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from noxcost import ResultRecord, methodologies
from noxcost.toolkit import Block, Model, Problem, Quantity, Table, current_registry, plain_unit, show

if TYPE_CHECKING:
    from noxcost_tools._library.charts import Chart


class Captioned(NamedTuple):
    """A table with a caption above it, and a note in small type below."""

    caption: str
    table: Table
    note: str = ""


class Callout(NamedTuple):
    """A list that the reader must not miss, such as the warnings."""

    title: str
    items: Sequence[str]


class Figures(NamedTuple):
    """A few headline figures in large type, each as (label, value with its unit)."""

    figures: Sequence[tuple[str, str]]


Part: TypeAlias = "Block | Captioned | Callout | Figures | Chart"


class Section(NamedTuple):
    """A `Heading` among the parts is a sub-heading. A section with no parts is left out."""

    title: str
    parts: Sequence[Part]


class Filing(NamedTuple):
    """The first section should give the answer. The appendix is made from `results`."""

    title: str
    lead: str  # a sentence or two under the title: which dollars, say
    sections: Sequence[Section]
    results: Mapping[str, ResultRecord] = MappingProxyType({})  # by the reader's name for each: "Unit 1, SNCR"
    case: str = ""  # TOML that gives the same figures again
    appendices: Sequence[Section] = ()  # the tool's own, which come first


_CHOICE_NAMES = {
    "cepci": "CEPCI",
    "cepci_linked": "linked CEPCI",
    "gdp_deflator": "GDP deflator",
    "subbituminous": "sub-bituminous",
}
# A word, perhaps after a scope and before a number, as in "scr.removal_pct = 85".
_MENTION = re.compile(
    r"\b(?:(?P<scope>[a-z]\w+)\.)?(?P<word>[a-z]\w*)(?: ?= ?(?P<number>-?[\d,]*\.?\d+(?:e[-+]?\d+)?))?"
)


def method_name(model: Model) -> str:
    """Such as "EPA Control Cost Manual, SCR"."""
    return model.title or f"{model.document.short or model.document.title}, {model.technology_label}"


def method_names(models: Iterable[Model]) -> dict[str, str]:
    """Each method's name, by its id. Methods of one name are told apart by their ids."""
    names = {model.id: method_name(model) for model in models}
    uses = Counter(names.values())
    return {key: name if uses[name] == 1 else f"[{key}] {name}" for key, name in names.items()}


def installed_models() -> list[Model]:
    """For naming a method that gave no result. Within a command, those of --plugin are among them."""
    return list(methodologies(registry=current_registry()).values())


def key_label(key: str, models: Iterable[Model]) -> str:
    """The label of an input or an equation: "Inlet NOx rate" for nox_lb_per_mmbtu."""
    quantity = _quantity(key, list(models))
    return (quantity and quantity.label) or key.replace("_", " ").capitalize()


def is_price(unit: str) -> bool:
    return unit.startswith("$/") and not unit.startswith("$/yr")


def input_label(label: str, unit: str) -> str:
    """A price is declared with only what is bought, and "Fuel" would pass for the kind of fuel."""
    if not is_price(unit) or re.search("price|cost|wage", label.lower()):
        return label
    bought, comma, detail = label.partition(", ")
    return f"{bought} price{comma}{detail}"


def with_unit(value: Any, unit: str, digits: int = 6) -> str:
    """Such as "$1.66/gal (2016)", "812 MW" or "natural gas"."""
    if isinstance(value, str | bool):
        return _CHOICE_NAMES.get(show(value), show(value).replace("_", " "))
    if unit == "year":
        return f"{value:.0f}"
    if not unit.startswith("$"):
        return f"{show(float(value), digits)} {plain_unit(unit)}".rstrip()
    amount = f"{abs(value):,.0f}" if abs(value) >= 1000 else show(abs(float(value)), digits)
    cents = "0" if re.fullmatch(r"\d+\.\d", amount) else ""
    return f"{'-' if value < 0 else ''}${amount}{cents}{unit[1:]}"


def has_quote(result: ResultRecord) -> bool:
    """False for a plugin that has its own use for the quote's key."""
    return "escalated_quote_usd" in result.values


def assumption_lines(result: ResultRecord) -> list[str]:
    """A line for each fact about the unit that was left to a default, and on which the cost per ton hangs."""
    lines = []
    for each in result.assumptions:
        key = result.model.inputs.get(each.input)  # a method may have no use for the service
        unit, word = key.unit if key else "", "if" if isinstance(each.value, str) else "at"
        outcomes = []
        for end, usd_per_ton in ((each.low, each.result_low), (each.high, each.result_high)):
            outcome = "the method does not apply" if usd_per_ton is None else with_unit(round(usd_per_ton), "$/ton")
            if end != each.value:
                outcomes.append(f"{word} {with_unit(end, unit, 4)}, {outcome}")
        label = key_label(each.input, [result.model])
        lines.append(f"{label} is taken as {with_unit(each.value, unit, 4)}; {'; '.join(outcomes)}.")
    return lines


def in_words(message: str, models: Iterable[Model]) -> str:
    """A rule's message, with a name for each key, choice and method id. Not for text that a user typed."""
    if isinstance(message, Problem):  # its advice is for whoever runs the command, not for the agency
        message = str(message.changed(advice=""))
    listed = list(models)
    methods = method_names(listed)
    scopes = {model.technology: model.technology_label for model in listed} | methods
    choices = {choice for model in listed for key in model.inputs.values() for choice in key.choices}
    for key in re.findall(r" \((\w+)\)", message):  # "label (key)" needs only its label
        label = key_label(key, listed)
        message = message.replace(f"{label} ({key})", label)

    def spoken(mention: re.Match[str]) -> str:
        scope, word, number = mention["scope"], mention["word"], mention["number"]
        before, after = message[: mention.start()], message[mention.end() :]
        if mention[0] in methods:
            return methods[word]
        if mention[0] in choices and ("_" in word or word in _CHOICE_NAMES):
            return with_unit(word, "")
        quantity = _quantity(word, listed)
        if quantity is None or (scope and scope not in scopes):
            return mention[0]
        # A key that is also a plain word, such as "fuel" or "project", is taken for a key only beside its value.
        if not ("_" in word or number or word == quantity.symbol.lower()):
            return mention[0]
        text, unit = _in_sentence(quantity), plain_unit(quantity.unit)
        if scope:
            text += f" for {scopes[scope]}"
        # A key carries its unit in its name, so figures that follow it would be left with none.
        if number:
            text += f" = {number}" if after.startswith(f" {unit}") else f" = {number} {unit}".rstrip()
        elif unit and (mention[0] == message or re.match(r"[^.,;:]*[ (]\d", after)):
            text += f" ({unit})"
        return text[:1].upper() + text[1:] if not before or before.endswith(". ") else text

    return _MENTION.sub(spoken, message)


def _quantity(key: str, models: Sequence[Model]) -> Quantity | None:
    for model in models:
        if key in model.quantities:
            return model.quantities[key]
    if "_" not in key:
        return None
    # A message may name a key that these methods lack, to say that it was ignored.
    return next((model.quantities[key] for model in installed_models() if key in model.inputs), None)


def _in_sentence(quantity: Quantity) -> str:
    """The label, fit for the middle of a sentence or a list: "urea price (50 % solution)"."""
    if quantity.input and quantity.input.kind == "flag":
        return f'"{quantity.label}"'  # such a label is a sentence of its own
    without_aside = re.sub(r" \([^()]*\)$", "", quantity.label or quantity.name.replace("_", " "))
    label, _, detail = (input_label(without_aside, quantity.unit) if quantity.input else without_aside).partition(", ")
    if label[1:2].islower():  # not a name such as NOx
        label = label[0].lower() + label[1:]
    return f"{label} ({detail})" if detail else label
