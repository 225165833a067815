"""The ways to an input's value: given, converted from an alternative, or by default."""

import functools
from collections.abc import Iterator
from typing import Any

from noxcost._engine.declarations import Alternative, Declared, Equation, Rule
from noxcost._engine.message import marked
from noxcost._engine.model import Way
from noxcost._engine.tree import GIVEN_SUFFIX, Node, any_of, reference

AGREEMENT = 0.005


def groups(declared: Declared) -> dict[str, tuple[str, ...]]:
    """Each key that has alternatives, with its whole group; the key that the others convert to is first."""
    members: dict[str, list[str]] = {}
    for alternative in declared.alternatives.values():
        members.setdefault(alternative.instead_of, [alternative.instead_of]).append(alternative.name)
    return {name: tuple(group) for group in members.values() for name in group}


def input_ways(name: str, group: tuple[str, ...], declared: Declared) -> Iterator[Way]:
    yield _as_given(name)
    own = declared.equations.get(name)
    origin = "default" if own and own.is_default else "derived"
    # If the user gives none of a group, all follow the default that was declared last.
    defaulted = name if len(group) == 1 else next((key for key in reversed(declared.equations) if key in group), None)
    if name == group[0]:
        for key in group[1:]:
            yield _converted(_given(key), declared.alternatives[key], None)
        if defaulted and defaulted != name:
            yield _converted(None, declared.alternatives[defaulted], declared.equations[defaulted])
            return
    elif back := declared.alternatives[name].back:
        if defaulted != name:
            yield Way(None, "derived", back)
            return
        yield Way(any_of(_given(key) for key in group if key != name), "derived", back)
    if own:
        # The core has a default only for some units. A plugin's `when` has never held back an input.
        yield Way(None if own.document else condition_of(own), origin, own)


@functools.cache
def _as_given(name: str) -> Way:
    return Way(_given(name), "given", Equation(name=name, function=bool, arguments=(), source="given"))


def condition_of(equation: Equation) -> Node | None:
    return any_of(map(reference, equation.when)) if equation.when else None


def _converted(when: Node | None, alternative: Alternative, default: Equation | None) -> Way:
    return Way(when, "derived", alternative.forward, (alternative.name, default) if alternative.back else None)


def _given(name: str) -> Node:
    return Node("given", (), name)


def agreement_rules(group: tuple[str, ...], declared: Declared) -> Iterator[Rule]:
    """Two alternatives given together must say the same thing."""
    for position, second in enumerate(group):
        for first in group[:position]:
            yield _agreement(first, declared.alternatives[second])


@functools.lru_cache(maxsize=256)
def _agreement(first: str, second: Alternative) -> Rule:
    main, forward = second.instead_of, second.forward
    flags = (first + GIVEN_SUFFIX, second.name + GIVEN_SUFFIX)

    def disagree(**values: Any) -> Any:
        implied = forward.function(**{argument: values[argument] for argument in forward.arguments})
        return values[flags[0]] & values[flags[1]] & (abs(implied - values[main]) > AGREEMENT * abs(values[main]))

    arguments = tuple(dict.fromkeys((*flags, main, *forward.arguments)))
    message = marked(
        f"[[{first} = {{{first}:,.10g}}]] and [[{second.name} = {{{second.name}:,.10g}}]] are alternatives, and "
        f"disagree by more than {AGREEMENT * 100:g} %.",
        "Keep one of them.",
    )
    equation = Equation(name="alternatives_disagree", function=disagree, arguments=arguments, source="noxcost")
    return Rule(equation.name, "error", "input", message, equation)
