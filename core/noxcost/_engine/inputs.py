"""An input's declaration, and how a value is read as people type it."""

import functools
import math
import numbers
import operator
import re
from collections.abc import Mapping
from typing import Any

import attrs

from noxcost._engine.errors import InputError, Problem, did_you_mean
from noxcost._engine.tree import Node, Symbol, to_node

Scalar = float | str | bool

_TRUTH = {"true": True, "yes": True, "y": True, "on": True, "1": True}
_TRUTH |= {"false": False, "no": False, "n": False, "off": False, "0": False}
_PLAIN = r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?"
_GROUPED = r"[+-]?[1-9]\d{0,2}([,_ ']\d{3})+(\.\d*)?"
_DECIMAL_COMMA = r"[+-]?(\d+,\d+|[1-9]\d{0,2}([. ]\d{3})+(,\d+)?)"


@attrs.frozen(kw_only=True, slots=False)
class Input:
    """A key that users may give."""

    name: str
    label: str
    unit: str = ""
    kind: str = "number"  # number, integer, choice or flag
    low: float = -math.inf
    high: float = math.inf
    smallest: float = 0  # a value between 0 and this is taken for a unit slip
    choices: tuple[str | float, ...] = ()
    spellings: Mapping[str, str] = attrs.field(factory=dict)
    slips: Mapping[str, float] = attrs.field(factory=dict)  # for each likely wrong unit, the factor to ours
    hint: str = ""  # for a value out of range that no factor would mend
    table: str = "scenario"
    location: str = ""

    @property
    def is_text(self) -> bool:
        return self.kind == "choice" and isinstance(self.choices[0], str)

    @property
    def allowed(self) -> str:
        """The valid values, in words."""
        if self.kind == "flag":
            return "true or false"
        if self.kind == "choice":
            return ", ".join(map(str, self.choices))
        low, high = (f"{x:,.12g}" if self.unit != "year" else f"{x:.0f}" for x in (self.low, self.high))
        if self.smallest:
            return f"{self.smallest:,.10g} to {high} (or 0)"
        if math.isinf(self.high):
            return "any number" if math.isinf(self.low) else f"{low} or more"
        return f"{high} or less" if math.isinf(self.low) else f"{low} to {high}"

    def parse(self, typed: Any) -> Scalar:
        """The value meant, or an InputError that names the key and the fix."""
        if isinstance(typed, str) and not typed.strip():
            message = f"{self.name} has no value. Give one ({self.allowed}), or leave it out."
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
            raise self._fault(typed, f"is not one of {self.allowed}.")
        if self.is_outside(number):
            raise self._fault(typed, f"is outside the valid range, {self.allowed}.{self._slip(number)}")
        if self.kind == "integer":
            if not number.is_integer():
                raise self._fault(typed, "is not a whole number. Round it.")
            return int(number)
        return number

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
        return InputError(Problem(f"{self.name} = {shown} {what}", self.table, self.name))

    def _choice(self, typed: Any) -> str:
        if isinstance(typed, str) and typed in self.choices:
            return typed
        known = {_squeeze(text): text for text in map(str, self.choices)}
        known |= {_squeeze(text): choice for text, choice in self.spellings.items()}
        if isinstance(typed, str) and _squeeze(typed) in known:
            return known[_squeeze(typed)]
        hint = did_you_mean(typed[:60].lower(), map(str, self.choices)) if isinstance(typed, str) else ""
        raise self._fault(typed, f"is not one of {self.allowed}.{hint}")

    def _number(self, typed: Any) -> float:
        number = None
        if isinstance(typed, str):
            number = self._number_in(typed)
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

    def _number_in(self, typed: str) -> float | None:
        text = " ".join(typed.lower().replace("\N{MINUS SIGN}", "-").split())
        text = text.removesuffix(self.unit.lower()).strip() if self.unit != "-" else text
        if "$" in self.unit:
            text = text.removeprefix("$").strip()
        if re.fullmatch(_PLAIN, text):
            return float(text)
        if re.fullmatch(_GROUPED, text):
            return float(re.sub("[,_ ']", "", text))
        if re.fullmatch(_DECIMAL_COMMA, text):
            return float(re.sub("[. ]", "", text).replace(",", "."))
        return None

    def _slip(self, number: float) -> str:
        slips = {"a fraction": 100, **self.slips} if self.unit == "%" else self.slips
        advice = "".join(
            f" If that is {mistake}, write {number * factor:.10g}."
            for mistake, factor in slips.items()
            if number and not self.is_outside(number * factor)
        )
        return f"{advice} {self.hint if number > 0 else ''}".rstrip()


def _squeeze(text: str) -> str:
    return re.sub(r"[\W_]", "", text.lower())
