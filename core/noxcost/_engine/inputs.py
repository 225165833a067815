"""An input's declaration, and how a value is read as people type it."""

import functools
import math
import numbers
import operator
import re
from collections.abc import Mapping
from typing import Any

import attrs

from noxcost._engine import typed_numbers
from noxcost._engine.errors import InputError, Problem, nearest
from noxcost._engine.message import joined, marked, named
from noxcost._engine.numbers import plain_unit, show
from noxcost._engine.tree import Node, Symbol, to_node

Scalar = float | str | bool

_TRUTH = {"true": True, "yes": True, "y": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "n": False, "off": False, "0": False}


@attrs.frozen(kw_only=True, slots=False)
class Input:
    """A key that users may give."""

    name: str
    label: str
    unit: str = ""
    kind: str = "number"  # number, integer, choice or flag; or, outside any model, a list of choices
    low: float = -math.inf
    high: float = math.inf
    smallest: float = 0  # a value between 0 and this is taken for a unit slip
    choices: tuple[str | float, ...] = ()
    spellings: Mapping[str, str] = attrs.field(factory=dict)
    slips: Mapping[str, float] = attrs.field(factory=dict)  # for each likely wrong unit, the factor to ours
    hint: str = ""  # for a value out of range that no factor would mend
    table: str = "scenario"
    location: str = ""
    labels: Mapping[Any, str] = attrs.field(factory=dict)  # a reader's words for some of the choices
    replaced_by_quote: bool = False  # it describes only what a quote for capital covers

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from an earlier release lacks the newer fields."""
        vars(self).update({"labels": {}, "replaced_by_quote": False, **state})

    def label_of(self, choice: Any) -> str:
        """A choice as a reader gets it in the middle of a sentence."""
        return self.labels.get(choice) or show(choice).replace("_", " ")

    @property
    def is_text(self) -> bool:
        return self.kind == "choice" and isinstance(self.choices[0], str)

    @property
    def allowed(self) -> str:
        """The valid values, in words."""
        if self.kind == "flag":
            return "true or false"
        if self.kind == "choice":
            return joined(", ", (named(str(choice), self.label_of(choice)) for choice in self.choices))
        low, high = (f"{x:,.12g}" if self.unit != "year" else f"{x:.0f}" for x in (self.low, self.high))
        if self.smallest:
            return f"{self.smallest:,.10g} to {high} (or 0)"
        if math.isinf(self.high):
            return "any number" if math.isinf(self.low) else f"{low} or more"
        return f"{high} or less" if math.isinf(self.low) else f"{low} to {high}"

    def parse(self, typed: Any) -> Scalar:
        """The value meant, or an InputError that names the key and the fix."""
        if isinstance(typed, str) and not typed.strip():
            message = named(self.name) + " has no value. Give one (" + self.allowed + "), or leave it out."
            raise InputError(Problem(message, self.table, self.name))
        if self.kind == "flag":
            truth = _TRUTH.get(str(typed).strip().lower().removesuffix(".0"))
            if truth is None:
                raise self._fault(typed, "is not true or false.")
            return truth
        if self.is_text:
            return self._choice(typed)
        number = self._number(typed)
        if self.kind == "choice" and number not in self.choices:
            raise self._fault(typed, "is not one of " + self.allowed + ".")
        if self.is_outside(number):
            beside = f"{self.allowed} {plain_unit(self.unit)}".rstrip()
            raise self._fault(typed, f"is outside the valid range, {beside}." + self._slip(number))
        if self.kind == "integer":
            if not number.is_integer():
                raise self._fault(typed, "is not a whole number. Round it.")
            return int(number)
        return number

    def parse_list(self, typed: Any) -> list[str]:
        """Some of the choices, given as a list or as one text with commas between them."""
        items = re.split(r"[,;|]", typed) if isinstance(typed, str) else typed
        if not isinstance(items, list | tuple):
            raise self._fault(typed, "is not a list. Name one or more of " + self.allowed + ".")
        return list(dict.fromkeys(self._choice(each) for each in items if str(each).strip()))

    def without_unit(self, typed: str) -> str | None:
        """The number in a text such as "$3.10/MMBtu", with its separators as typed. None if the unit is another."""
        parts = typed_numbers.split(typed, self.unit)
        if parts is None or parts.other_unit:
            return None
        return f"{parts.digits}e{parts.exponent}" if parts.exponent else parts.digits

    def is_outside(self, value: Any) -> Any:
        """Whether a number is outside the range. For an array it gives an array, and for a `Node` a tree."""
        if isinstance(value, Node):
            return to_node(self.is_outside(Symbol(value)))
        faults = []
        if math.isfinite(self.low):
            faults.append(value < self.low)
        if math.isfinite(self.high):
            faults.append(value > self.high)
        if self.smallest:
            faults.append((value > 0) & (value < self.smallest))
        return functools.reduce(operator.or_, faults) if faults else False

    def _fault(self, typed: Any, what: str) -> InputError:
        try:
            shown = f'"{typed}"' if isinstance(typed, str) else str(typed)
        except ValueError:  # an integer too long for Python to print
            shown = "a very long number"
        shown = shown if len(shown) < 60 else f"{shown[:56]}..."
        return InputError(Problem(named(self.name) + f" = {shown} " + what, self.table, self.name))

    def _choice(self, typed: Any) -> str:
        if isinstance(typed, str) and typed in self.choices:
            return typed
        known = {_squeeze(text): choice for text, choice in self.spellings.items()}
        known |= {_squeeze(text): text for text in map(str, self.choices)}
        if isinstance(typed, str) and _squeeze(typed) in known:
            return known[_squeeze(typed)]
        match = nearest(typed[:60].lower(), map(str, self.choices)) if isinstance(typed, str) else None
        hint = " Did you mean " + named(match, self.label_of(match)) + "?" if match else ""
        raise self._fault(typed, "is not one of " + self.allowed + "." + hint)

    def _number(self, typed: Any) -> float:
        number = None
        if isinstance(typed, str):
            parts = typed_numbers.split(typed, self.unit)
            number = parts.value if parts else None
            if parts and parts.other_unit and number is not None:
                wanted = f"in {self.unit}. Convert it" if plain_unit(self.unit) else "a number with no unit"
                raise self._fault(typed, f'is in "{parts.other_unit[:40]}", but must be {wanted}.')
        elif not isinstance(typed, bool) and isinstance(typed, float | int | numbers.Number):
            try:
                number = float(typed)  # type: ignore[arg-type]
            except (OverflowError, TypeError):
                number = None
        if number is None or not math.isfinite(number):
            unit = f", in {self.unit}" if self.unit not in ("", "-", "year") else ""
            limits = "" if self.allowed == "any number" else f": {self.allowed}"
            raise self._fault(typed, f"is not a finite number. Write a number{unit}{limits}.")
        return number

    def _slip(self, number: float) -> str:
        slips = {"a fraction": 100, **self.slips} if self.unit == "%" else self.slips
        advice = "".join(
            f" If that is {mistake}, write {number * factor:.10g}."
            for mistake, factor in slips.items()
            if number and not self.is_outside(number * factor)
        )
        return advice + (" " + marked(self.hint) if self.hint and number > 0 else "")


def _squeeze(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())
