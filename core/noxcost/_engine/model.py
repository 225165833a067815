"""A methodology with its bases and the shared equations merged in, ready to evaluate."""

import graphlib
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from typing import Any

import attrs

from noxcost._engine.declarations import ERROR_KINDS, Category, Document, Equation, Erratum, Example, Rule
from noxcost._engine.errors import PluginError
from noxcost._engine.inputs import Input
from noxcost._engine.tree import Node, substitute


@attrs.define(slots=False, eq=False, repr=False)
class Way:
    """One way to a quantity's value. The first whose `when` holds (None: always) is taken."""

    when: Node | None
    origin: str  # given, derived or default
    equation: Equation
    # Two alternatives convert to each other, which in a spreadsheet is a circular reference. So a conversion
    # reads the named alternative straight from its entry (None) or from this default, not from its cell.
    alias: tuple[str, Equation | None] | None = None
    variant_of: str = ""  # set if this is a `Variant` of a later way: the first name in its condition

    @cached_property
    def tree(self) -> Node:
        if self.origin == "given":
            return Node("entry", (), self.equation.name)
        if self.alias is None:
            return self.equation.tree
        name, default = self.alias
        spelled = default.tree if default else Node("entry", (), name)
        return substitute(self.equation.tree, {name: Node("alias", (spelled,), name)})


@attrs.define(slots=False, eq=False, kw_only=True, repr=False)
class Quantity:
    """A named value: an input, an equation, or an equation that the user may overrule."""

    name: str
    label: str
    unit: str
    symbol: str
    ways: tuple[Way, ...]
    input: Input | None = None
    category: str | None = None
    needs: tuple[str, ...] = ()  # every quantity that any way or condition reads
    shared: bool = False  # the core supplies it
    dollar_year: int | None = None  # set where it is in the document's dollars, not the result's

    @property
    def default(self) -> Equation | None:
        return next((way.equation for way in reversed(self.ways) if way.origin == "default"), None)

    @cached_property
    def tree(self) -> Node:
        """All the ways as one expression. If none applies, an input is `missing` and a line is 0."""
        tree = Node("missing", (), self.name) if self.input else Node("const", (), 0)
        for way in reversed(self.ways):
            tree = way.tree if way.when is None else Node("where", (way.when, way.tree, tree))
        return tree


@attrs.define(slots=False, eq=False, kw_only=True, repr=False)
class Model:
    """An installed methodology. Treat it as read-only."""

    id: str
    technology: str
    dollar_year: int
    document: Document
    title: str = ""
    technology_label: str = ""  # as a reader sees it
    scope: str = ""
    accuracy_pct: float | None = None
    on_request: bool = False
    source_types: tuple[str, ...] = ()  # those that it covers, of the ones installed
    fuels: tuple[str, ...] = ()
    bases: tuple[str, ...] = ()
    plugin: str = ""  # distribution and version
    common_basis: bool = False
    quantities: Mapping[str, Quantity]  # in the order of the document
    outputs: tuple[str, ...]  # the figures that every result has
    roots: tuple[str, ...]  # shown in a result though nothing depends on them
    groups: Mapping[str, tuple[str, ...]]  # for an input with alternatives, the whole group
    rules: tuple[Rule, ...]
    categories: tuple[Category, ...] = ()
    errata: tuple[Erratum, ...]
    examples: tuple[Example, ...]

    _memo: dict[str, Any] = attrs.field(factory=dict, init=False)

    def __repr__(self) -> str:
        return f"<Model {self.id}>"

    @cached_property
    def inputs(self) -> Mapping[str, Input]:
        return {name: quantity.input for name, quantity in self.quantities.items() if quantity.input}

    @cached_property
    def order(self) -> tuple[str, ...]:
        """The quantities' names, each after all that it needs."""
        quantities = self.quantities
        try:
            return tuple(graphlib.TopologicalSorter({n: q.needs for n, q in quantities.items()}).static_order())
        except graphlib.CycleError as error:
            cycle = error.args[1][::-1]
            culprit = next((quantities[n] for n in cycle if not quantities[n].shared), quantities[cycle[0]])
            location = culprit.ways[-1].equation.location
            raise PluginError(f"{location}: these equations form a cycle: {' needs '.join(cycle)}.") from None

    @property
    def scopes(self) -> tuple[str, str, str]:
        """The scopes from which a key reaches it, widest first. A narrower one wins."""
        return "", self.technology, self.id

    def rules_in_order(self, allow_out_of_range: bool = False) -> list[Rule]:
        """The errors by kind, then the rest. A range error that the user allows has become a warning."""
        errors = [rule for kind in ERROR_KINDS for rule in self.rules if rule.severity == "error" and rule.kind == kind]
        if allow_out_of_range:
            errors = [rule._replace(severity="warning") if rule.kind == "range" else rule for rule in errors]
        return errors + [rule for rule in self.rules if rule.severity != "error"]

    def group(self, name: str) -> tuple[str, ...]:
        """The key and its alternatives."""
        return self.groups.get(name, (name,))

    def lines(self, category: str) -> list[Quantity]:
        return [quantity for quantity in self.quantities.values() if quantity.category == category]


def memo(model: Model) -> dict[str, Any]:
    """Where the core keeps what belongs with a model but is no part of the public API, such as compiled trees."""
    return model._memo


def dated(unit: str, dollar_year: int | None) -> str:
    """A dollar unit with its year, such as `$/ton (2009)`. Other units, and those with a year, are unchanged."""
    return f"{unit} ({dollar_year})" if dollar_year and unit.startswith("$") and "(" not in unit else unit


def closure(starts: Iterable[str], neighbours: Callable[[str], Iterable[str]]) -> set[str]:
    """The names, and all that can be reached from them."""
    found = set(starts)
    pending = list(found)
    while pending:
        for name in neighbours(pending.pop()):
            if name not in found:
                found.add(name)
                pending.append(name)
    return found
