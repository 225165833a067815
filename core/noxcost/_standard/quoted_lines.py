"""A vendor's figure for one of a year's costs, in place of the method's own."""

import functools
from collections.abc import Callable, Mapping
from operator import add, or_, truediv
from typing import Any

import attrs

from noxcost._engine.declarations import Category, Declared, Equation, Rule
from noxcost._engine.message import marked
from noxcost._engine.tree import GIVEN_SUFFIX, Node, any_of, reference
from noxcost._standard import variants
from noxcost._standard.defaults import OURS
from noxcost._standard.keys import QUOTED_LINES, part
from noxcost._standard.totals import ANNUAL_UNITS, CATEGORIES, GROUP_TOTALS

LINES = part("quoted_lines", *QUOTED_LINES.values())
QUOTABLE = tuple(category for category in CATEGORIES if category.name in QUOTED_LINES)
Change = Callable[[Equation], Equation]


def add_missing_totals(declared: Declared) -> None:
    """A category in which the method has no line gets a total while it is quoted. A lump sum may hold it already."""
    with_lines = {line.category for line in declared.equations.values()}
    missing = tuple(category for category in QUOTABLE if category.name not in with_lines)
    is_lumped = not with_lines.isdisjoint(("lumped_fixed", "lumped_variable"))
    if refused := tuple(each for each in missing if is_lumped or each.total in declared.equations):
        declared.rules["quoted_line_refused"] = _refusal(refused)
    for group, total in GROUP_TOTALS.items():
        if added := tuple(each for each in missing if each.group == group and each not in refused):
            declared.equations |= {each.total: _total(each) for each in added}
            variants.vary(declared, total, _is_any_quoted(added), _plus(added))


def replace_lines(declared: Declared) -> None:
    """The first line of a category takes the whole figure, so whatever is a share of that line follows it."""
    all_lines = [line for line in declared.equations.values() if line.category]
    for category in QUOTABLE:
        key = QUOTED_LINES[category.name]
        lines = [line for line in all_lines if line.category == category.name]
        for line in lines:
            change = _as_quoted(key, line.unit) if line is lines[0] else _as_nothing
            variants.vary(declared, line.name, key + GIVEN_SUFFIX, change, overrides=line is lines[0])
        if any(line.when for line in lines):  # the total may have been absent too
            variants.vary(declared, category.total, key + GIVEN_SUFFIX, _as_it_is, overrides=True)


@functools.cache
def _as_quoted(key: str, unit: str) -> Change:
    """The figure for a year, in the unit of a line."""
    factors = ANNUAL_UNITS[unit]

    def quoted(**values: Any) -> Any:
        return functools.reduce(truediv, [values.get(str(each), each) for each in factors], values[key])

    arguments = (key, *(each for each in factors if isinstance(each, str)))
    return lambda own: _from_the_case(own, quoted, arguments)


def _as_it_is(own: Equation) -> Equation:
    return own


def _as_nothing(own: Equation) -> Equation:
    return _from_the_case(own, lambda: 0, ())


def _from_the_case(own: Equation, function: Callable[..., Any], arguments: tuple[str, ...]) -> Equation:
    cited: Mapping[str, Any] = {"source": "the case: its quote", "document": None, "basis": "assumed"}
    return attrs.evolve(own, function=function, arguments=arguments, **cited)


@functools.cache
def _total(category: Category) -> Equation:
    key = QUOTED_LINES[category.name]
    about: Mapping[str, Any] = {"label": category.label, "unit": "$/yr", "when": (key + GIVEN_SUFFIX,)}
    return _as_quoted(key, "$/yr")(Equation(name=category.total, function=bool, arguments=(), **about))


@functools.cache
def _is_any_quoted(categories: tuple[Category, ...]) -> Node:
    return any_of(reference(QUOTED_LINES[each.name] + GIVEN_SUFFIX) for each in categories)


@functools.cache
def _plus(categories: tuple[Category, ...]) -> Change:
    totals = [each.total for each in categories]

    def change(own: Equation) -> Equation:
        def with_quotes(**values: Any) -> Any:
            before = own.function(**{name: values[name] for name in own.arguments})
            return functools.reduce(add, map(values.get, totals), before)

        return attrs.evolve(own, function=with_quotes, arguments=(*own.arguments, *totals))

    return change


@functools.cache
def _refusal(categories: tuple[Category, ...]) -> Rule:
    flags = tuple(QUOTED_LINES[each.name] + GIVEN_SUFFIX for each in categories)
    code = "quoted_line_refused"
    condition = Equation(
        name=code, function=lambda **given: functools.reduce(or_, given.values()), arguments=flags, source=OURS
    )
    fact = "The method's O&M is a lump sum, so a quote for one line cannot take the place of its own figure."
    advice = "Leave that quote out, or use a method that has such a line."
    return Rule(code, "error", "scope", marked(fact, advice), condition)
