"""Authors' mistakes that show in the declarations alone, each with its file and line."""

import inspect
import re
from collections.abc import Iterator
from typing import get_args

from noxcost._engine.declarations import Basis, Declared, Equation, Rule, RuleKind, Severity
from noxcost._engine.errors import InputError, did_you_mean
from noxcost._engine.tree import GIVEN_SUFFIX

_BASES = get_args(Basis)
_KINDS = tuple(kind for kind in get_args(RuleKind) if kind != "coverage")


def is_name(name: object) -> bool:
    return isinstance(name, str) and re.fullmatch(r"[a-z][a-z0-9_]*", name) is not None


def numbers_with_commas(equation: Equation) -> list[str]:
    """What its source has in the form 310,000, which Python reads as two numbers."""
    try:
        source = inspect.getsource(equation.function)
    except (OSError, TypeError):
        return []
    code = re.sub(r"(?s)(\"{3}|'{3}|\"|').*?(?<!\\)\1|#[^\n]*", "", source)  # less its strings and comments
    return re.findall(r"(?<![\w.])[1-9]\d{0,2}(?:,\d{3})+\b", code)


def comma_advice(number: str) -> str:
    return f"A comma separates values in Python: write {number.replace(',', '_')}, not {number}."


def name_mistakes(declared: Declared, own: set[str], location: str) -> Iterator[str]:
    """`own` names the inputs, equations and rules that the plugin declared."""
    known = {*declared.inputs, *declared.equations, *declared.removed}
    provided = known | {name + GIVEN_SUFFIX for name in declared.inputs}
    conversions = [e for each in declared.alternatives.values() for e in (each.forward, each.back) if e]
    for equation in (
        *declared.equations.values(),
        *conversions,
        *(r.equation for r in declared.rules.values()),
    ):
        for argument in (*equation.arguments, *equation.when):
            if argument in provided or not equation.location:
                continue
            if argument in declared.dropped:
                yield f"{declared.dropped[argument]}: {argument} is removed, but {equation.name} still takes it."
            else:
                hint = did_you_mean(argument, known - {equation.name}, "Declare it as an input, or write its equation.")
                yield f"{equation.location}: {equation.name} takes {argument}, which nothing provides.{hint}"
        if equation.basis not in _BASES:
            yield f"{equation.location}: the basis of {equation.name} must be one of {_BASES}."
    for name, each in (declared.inputs | declared.equations).items():
        if name not in own:
            continue
        if name.endswith(GIVEN_SUFFIX) or name.startswith("given_") or not is_name(name):
            yield f"{each.location}: name {name} in lower case, with no given_ before it or _given after."
        if name in declared.inputs and declared.inputs[name].table not in ("scenario", "unit"):
            yield f'{each.location}: the table of {name} must be "scenario" or "unit".'
        if name in declared.equations:
            yield from _default_mistakes(declared.equations[name], declared)
    for alternative in declared.alternatives.values():
        for name in {alternative.name, alternative.instead_of} - set(declared.inputs):
            yield f"{alternative.forward.location}: {name} is not an input.{did_you_mean(name, declared.inputs)}"
        if alternative.instead_of in declared.alternatives:
            main = declared.alternatives[alternative.instead_of].instead_of
            yield f"{alternative.forward.location}: declare {alternative.name} as an alternative to {main}."
    for rule in declared.rules.values():
        if rule.kind != "coverage" and (rule.code in own or declared.dropped):
            yield from _rule_mistakes(rule, known)
    for name in declared.citations.keys() - known:
        yield f"{location}: it cites {name}, which nothing provides.{did_you_mean(name, known)}"


def _default_mistakes(equation: Equation, declared: Declared) -> Iterator[str]:
    name, key = equation.name, declared.inputs.get(equation.name)
    if key is None:
        if equation.is_default:
            yield f"{equation.location}: {name} has a default but is no input.{did_you_mean(name, declared.inputs)}"
    elif equation.unit not in ("", key.unit):
        yield f"{equation.location}: {name} is an input in {key.unit}, but this equation gives {equation.unit}."
    elif equation.is_default and not equation.arguments:
        try:
            value = equation.function()
            if key.parse(value) != value:
                yield f"{equation.location}: write the default of {name} as {key.parse(value)!r}."
        except InputError as error:
            yield f"{equation.location}: the default {error}"


def _rule_mistakes(rule: Rule, known: set[str]) -> Iterator[str]:
    where = rule.equation.location
    if rule.severity not in get_args(Severity) or rule.kind not in _KINDS:
        yield f"{where}: {rule.code} needs a severity of {get_args(Severity)} and a kind of {_KINDS}."
    try:
        for name in set(rule.quoted_names) - known:
            yield f"{where}: the message quotes {{{name}}}, which nothing provides.{did_you_mean(name, known)}"
    except ValueError as error:
        yield f"{where}: the message of {rule.code} is malformed: {error}."
