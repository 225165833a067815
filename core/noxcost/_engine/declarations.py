"""The records that a methodology is made of."""

import functools
import string
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import attrs

from noxcost._engine.inputs import Input
from noxcost._engine.tree import Node, trace

Basis = Literal["printed", "inferred", "unconfirmed", "assumed"]
Severity = Literal["error", "warning", "note"]
RuleKind = Literal["coverage", "scope", "input", "range"]  # the core makes the rules of coverage
CostGroup = Literal["capital", "fixed", "variable"]


@attrs.frozen(kw_only=True, slots=False)
class Document:
    """A publication. `short` is how it is cited beside each figure."""

    title: str
    author: str = ""
    year: int | None = None
    short: str = ""
    reference: str = ""

    @property
    def citation(self) -> str:
        return ", ".join(str(part) for part in (self.author, self.title, self.reference, self.year) if part)


@attrs.frozen(kw_only=True, slots=False)
class CostIndex:
    """Annual values of a price index."""

    name: str
    source: str
    values: Mapping[int, float]


@attrs.define(kw_only=True, slots=False, eq=False, repr=False)
class Equation:
    """A function whose argument names are its dependencies."""

    name: str
    function: Callable[..., Any]
    arguments: tuple[str, ...]
    label: str = ""
    unit: str = ""
    symbol: str = ""
    source: str = ""
    basis: Basis = "printed"
    document: Document | None = None
    category: str | None = None
    when: tuple[str, ...] = ()  # names, or KEY_given; the line exists if any of them is true
    immaterial: bool = False
    is_default: bool = False
    dollar_year: int | None = None
    location: str = ""

    @functools.cached_property
    def tree(self) -> Node:
        return trace(self.function, self.arguments)

    def reading(self, renames: Mapping[str, str]) -> "Equation | None":
        """The same equation with other quantities for some arguments. None if it has none of those."""
        arguments = tuple(renames.get(each, each) for each in self.arguments)
        if arguments == self.arguments:
            return None

        @functools.wraps(self.function)
        def function(**values: Any) -> Any:
            return self.function(**{old: values[new] for old, new in zip(self.arguments, arguments, strict=True)})

        return attrs.evolve(self, function=function, arguments=tuple(dict.fromkeys(arguments)))

    @property
    def price_year(self) -> int | None:
        """The year of a default price: its document's, unless it escalates itself."""
        return None if "escalation_factor" in self.arguments else self.dollar_year

    @functools.cached_property
    def citation(self) -> str:
        if self.document is None:
            return self.source
        return ", ".join(filter(None, (self.document.short or self.document.title, self.source)))


class Rule(NamedTuple):
    """A condition, and what to tell the user when it holds."""

    code: str
    severity: Severity
    kind: RuleKind
    message: str
    equation: Equation

    @property
    def quoted_names(self) -> tuple[str, ...]:
        """The quantities that the message quotes."""
        return _fields_in(self.message)


@functools.lru_cache(maxsize=1024)
def _fields_in(message: str) -> tuple[str, ...]:
    return tuple(field for _, field, _, _ in string.Formatter().parse(message) if field is not None)


# Errors are judged in this order, and the first kind that holds is the one reported.
ERROR_KINDS: tuple[RuleKind, ...] = ("coverage", "scope", "input", "range")


class Alternative(NamedTuple):
    """An input that may be given instead of another, with the conversions between them."""

    name: str
    instead_of: str
    forward: Equation
    back: Equation | None


class Variant(NamedTuple):
    """Another form of a quantity's equations, for where the condition holds.

    `change` gives the other form of an equation, or None if that one has no other.
    One that `overrides` is a single form for all of them, which holds even where a line would be absent.
    """

    when: Node
    change: Callable[[Equation], Equation | None]
    overrides: bool = False


class Citation(NamedTuple):
    """Where a document prints a quantity that the core supplies."""

    symbol: str = ""
    source: str = ""
    basis: Basis = "printed"
    document: Document | None = None


class Category(NamedTuple):
    """A row on which the cost lines of different methodologies line up."""

    name: str
    label: str
    group: CostGroup

    @property
    def total(self) -> str:
        """The name of its total, in the result's dollar-year."""
        return f"total_{self.name}_usd" + ("" if self.group == "capital" else "_per_yr")


class Erratum(NamedTuple):
    """A departure from the document."""

    code: str
    printed: str
    computed: str
    evidence: str
    affects: tuple[str, ...]


@attrs.frozen
class Printed:
    """A figure as a document prints it. Its last digit sets the precision of the match."""

    text: str
    scale: float = attrs.field(default=1, kw_only=True)  # printed = computed * scale
    erratum: str | None = attrs.field(default=None, kw_only=True)  # why it cannot be matched
    corrected: str | None = attrs.field(default=None, kw_only=True)  # what to match instead
    within_pct: float | None = attrs.field(default=None, kw_only=True)  # the document's stated accuracy
    label: str = attrs.field(default="", kw_only=True)


class Example(NamedTuple):
    """A published calculation. `fitted` holds the inputs that the document does not print."""

    name: str
    source: str
    unit: Mapping[str, Any]
    scenario: Mapping[str, Any]
    fitted: Mapping[str, Any]
    printed: Mapping[str, str | float | Printed | Sequence[Printed]]
    owner: str


class Declared:
    """What one methodology declares itself, before its bases are merged in."""

    def __init__(self, location: str = "") -> None:
        self.location = location
        self.revision = 0  # counts the changes, so that a model made earlier is known to be out of date
        self.inputs: dict[str, Input] = {}
        self.equations: dict[str, Equation] = {}
        self.alternatives: dict[str, Alternative] = {}
        self.rules: dict[str, Rule] = {}
        self.categories: dict[str, Category] = {}
        self.errata: dict[str, Erratum] = {}
        self.examples: dict[str, Example] = {}
        self.citations: dict[str, Citation] = {}
        self.replaced: set[str] = set()
        self.removed: dict[str, str] = {}  # where each was removed; once merged, only cost lines
        self.dropped: dict[str, str] = {}  # once merged, the other equations that were removed
        self.mistakes: list[str] = []
        # Only the core adds these two.
        self.variants: dict[str, list[Variant]] = {}
        self.dollar_years: dict[str, int] = {}  # of the figures that are not in the result's dollars
