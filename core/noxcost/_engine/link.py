"""From merged declarations to a model, with every name resolved."""

from collections.abc import Iterable, Sequence
from typing import Any

import attrs

from noxcost._engine import alternatives
from noxcost._engine.declarations import Citation, Declared, Equation, Variant
from noxcost._engine.model import Model, Quantity, Way, closure
from noxcost._engine.tree import GIVEN_SUFFIX, Node, all_of

NOT_CITED = Citation()


# A cache. The key is everything that a quantity is made from; the value is the quantity and the names that it needs.
Linked = dict[tuple[Any, ...], tuple[Quantity, list[str]]]


def link(
    declared: Declared, wanted: Iterable[str], own: set[str], linked: Linked, shown: Sequence[str] = (), **about: Any
) -> Model:
    """A model with the wanted quantities, the rules, and all that these need.

    `own` names what the plugin brought, and `shown` what a result has even if nothing depends on it. Most
    quantities are the same in every model, so `linked` keeps them. `about` are the model's other fields.
    """
    groups = alternatives.groups(declared)
    built = {}

    def needs(name: str) -> Sequence[str]:
        group = groups.get(name, (name,))
        made_from: tuple[Any, ...] = (name, name in own, declared.dollar_years.get(name), declared.equations.get(name))
        made_from += (id(declared.inputs.get(name)), declared.citations.get(name), *declared.variants.get(name, ()))
        if name in groups:
            made_from += (*map(declared.equations.get, group), *map(declared.alternatives.get, group))
        if (found := linked.get(made_from)) is None:
            found = linked[made_from] = _quantity(name, declared, group, name not in own)
        built[name], reached = found
        return reached

    rules = list(declared.rules.values())
    in_rules = _keys(name for rule in rules for name in (*rule.equation.arguments, *rule.quoted_names))
    reached = closure([*wanted, *shown, *in_rules], needs)
    for group in dict.fromkeys(groups[name] for name in groups if name in reached):
        rules += alternatives.agreement_rules(group, declared)
    # An input that an equation works out belongs where the equation stands in the document.
    computed = {name: None for name, equation in declared.equations.items() if not equation.is_default}
    names = [*(name for name in declared.inputs if name not in computed), *computed, *declared.removed]
    quantities = {name: built[name] for name in names if name in reached}
    needed = {name for quantity in quantities.values() for name in quantity.needs}
    return Model(
        quantities=quantities,
        roots=(*shown, *(name for name in computed if name in own and name not in needed)),
        groups={name: group for name, group in groups.items() if name in reached},
        rules=tuple(rules),
        errata=tuple(declared.errata.values()),
        examples=tuple(declared.examples.values()),
        **about,
    )


def _keys(arguments: Iterable[str]) -> list[str]:
    """The names, with KEY in place of KEY_given."""
    return [argument.removesuffix(GIVEN_SUFFIX) for argument in arguments]


def _quantity(name: str, declared: Declared, group: tuple[str, ...], shared: bool) -> tuple[Quantity, list[str]]:
    key, equation = declared.inputs.get(name), declared.equations.get(name)
    if key:
        ways = list(alternatives.input_ways(name, group, declared))
    elif equation:
        ways = [Way(alternatives.condition_of(equation), "derived", equation)]
    else:
        ways = []  # a cost line that a derived methodology removed
    symbol, source, basis, document = declared.citations.get(name, NOT_CITED)
    if source and ways and ways[-1].origin == "derived" and not ways[-1].alias:
        cited = attrs.evolve(ways[-1].equation, source=source, document=document, basis=basis)
        ways[-1] = attrs.evolve(ways[-1], equation=cited)
    for variant in declared.variants.get(name, ()):
        if not variant.overrides:
            ways = [each for way in ways for each in (_varied(way, variant), way) if each]
        elif ways and (overriding := _varied(Way(None, "derived", ways[-1].equation), variant)):
            ways.insert(1 if key else 0, overriding)
    described: Equation | None = equation if equation and not equation.is_default else None
    arguments = dict.fromkeys(each for way in ways for each in _arguments(way))
    quantity = Quantity(
        name=name,
        label=key.label if key else (described and described.label) or name.replace("_", " ").capitalize(),
        unit=key.unit if key else described.unit if described else "",
        symbol=symbol or (described.symbol if described else ""),
        ways=tuple(ways),
        input=key,
        category=described.category if described else None,
        needs=tuple(each for each in arguments if not each.endswith(GIVEN_SUFFIX)),
        shared=shared,
        dollar_year=declared.dollar_years.get(name),
    )
    return quantity, [*_keys(arguments), *group]


def _varied(way: Way, variant: Variant) -> Way | None:
    equation = None if way.origin == "given" else variant.change(way.equation)
    default = variant.change(way.alias[1]) if way.alias and way.alias[1] else None
    if not (equation or default):
        return None
    return Way(
        when=all_of(filter(None, (way.when, variant.when))),
        origin=way.origin,
        equation=equation or way.equation,
        alias=(way.alias[0], default) if way.alias and default else way.alias,
        variant_of=_names_in(variant.when)[0],
    )


def _names_in(condition: Node) -> list[str]:
    """From left to right. A condition is small, so a name may come twice."""
    if condition.op in ("name", "given"):
        return [condition.value + GIVEN_SUFFIX * (condition.op == "given")]
    return [name for operand in condition.args for name in _names_in(operand)]


def _arguments(way: Way) -> list[str]:
    arguments = [*way.equation.when, *way.equation.arguments]
    if way.variant_of and way.when:
        arguments += _names_in(way.when)
    if way.alias:
        name, default = way.alias
        arguments = [each for each in arguments if each != name] + list(default.arguments if default else ())
    return arguments
