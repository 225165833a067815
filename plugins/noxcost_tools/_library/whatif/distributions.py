"""The [uncertainty] table of a case: checking it, and drawing from it."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs

from noxcost import InputError, Registry
from noxcost.toolkit import Model, Problem, did_you_mean, refuse_unscoped, split_key
from noxcost_tools._library.whatif import keys

if TYPE_CHECKING:  # every command checks the table, and NumPy is slow to load and may not be installed
    import numpy as np

    from noxcost_tools._library.whatif.base_case import Floats

# Each distribution's ways to be given. A mean or sd is always that of the input itself, never of its logarithm.
PARAMETERS: Mapping[str, list[tuple[str, ...]]] = {
    "uniform": [("low", "high")],
    "triangular": [("low", "mode", "high")],
    "normal": [("mean", "sd")],
    "lognormal": [("mean", "sd"), ("median", "geometric_sd")],
}
SPELLINGS = dict.fromkeys(("std", "stdev", "std_dev", "standard_deviation"), "sd") | {"min": "low", "max": "high"}
EXAMPLE = '{ distribution = "triangular", low = 0.8, mode = 1.0, high = 1.5 }'
LARGEST_PARAMETER = 1e100  # so that no square overflows


class Distribution(NamedTuple):
    key: keys.Key
    shape: str
    parameters: Mapping[str, float]
    observed: tuple[Sequence[float], Sequence[float]] | None = None  # values and their chances, in place of a formula

    def generator(self, seed: int) -> np.random.Generator:
        """Each key has a stream of its own, so its draws do not depend on what else is in the table."""
        import numpy as np

        return np.random.default_rng([seed, zlib.crc32(self.key.typed.encode("utf-8"))])

    def draw(self, generator: np.random.Generator, size: int) -> Floats:
        if self.observed:
            return generator.choice(self.observed[0], size, p=self.observed[1])
        values = self._draw(generator, size, **self.parameters)
        return values.round() if self.key.is_whole else values

    def _draw(self, generator: np.random.Generator, size: int, **given: float) -> Floats:
        if "low" in given and given["low"] == given["high"]:
            return generator.uniform(given["low"], given["low"], size)
        if self.shape == "uniform":
            margin = 0.5 if self.key.is_whole else 0  # or the two ends would have half the chance of the rest
            return generator.uniform(given["low"] - margin, given["high"] + margin, size)
        if self.shape == "triangular":
            return generator.triangular(given["low"], given["mode"], given["high"], size)
        if self.shape == "normal":
            return generator.normal(given["mean"], given["sd"], size)
        if "median" in given:
            return given["median"] * generator.lognormal(0, math.log(given["geometric_sd"]), size)
        variance = 2 * math.log(math.hypot(1, given["sd"] / given["mean"]))
        return given["mean"] * generator.lognormal(-variance / 2, math.sqrt(variance), size)


def read_table(table: Any, models: Sequence[Model], registry: Registry | None) -> list[Distribution]:
    """The table's distributions, or one InputError with all of its faults."""
    if not isinstance(table, Mapping):
        raise InputError(in_table(f"must be a table, with lines such as retrofit_factor = {EXAMPLE}."))
    found: dict[str, Distribution] = {}
    problems: list[Problem] = []
    for typed_key, entry in _entries(table, keys.scopes(models, registry)):
        try:
            key = keys.known_key(typed_key, models, registry)
            if key.typed in found:
                raise InputError(f"{key.typed} is given twice, in different spellings. Keep one.")
            found[key.typed] = _distribution(key, entry)
        except InputError as error:
            problems += [in_table(problem.message, typed_key) for problem in error.problems]
    problems += _clashes(list(found.values()), models)
    if problems:
        raise InputError(*problems)
    return list(found.values())


def faults_of(table: Mapping[str, Any], registry: Registry) -> Sequence[Problem]:
    """What is wrong with the table, whichever methodologies it is used with."""
    try:
        read_table(table, (), registry)
    except InputError as error:
        return error.problems
    return ()


def in_table(message: str, typed_key: str = "") -> Problem:
    """A problem of the [uncertainty] table. The message names the key with its scope, if it has one."""
    scope, key = split_key(typed_key)
    return Problem(message, f"uncertainty.{scope}" if scope else "uncertainty", key, where="[uncertainty]")


def reaching(model: Model, distributions: Sequence[Distribution]) -> list[Distribution]:
    """The distributions that apply to a model. As in a scenario, the narrowest scope wins."""
    layered = sorted(distributions, key=lambda each: (each.key.scope == model.id, each.key.scope != ""))
    return list({model.group(each.key.name): each for each in layered if each.key.reaches(model)}.values())


def _entries(table: Mapping[Any, Any], scopes: Sequence[str]) -> Iterator[tuple[str, Any]]:
    """Each entry, keyed as `scope.key`. Any table of tables is taken for a scope, so a misspelt one gets its hint."""
    for name, entry in table.items():
        holds_tables = isinstance(entry, Mapping) and entry and all(isinstance(e, Mapping) for e in entry.values())
        if holds_tables or (isinstance(entry, Mapping) and split_key(str(name))[1] in scopes):
            yield from ((f"{name}.{key}", inner) for key, inner in entry.items())
        else:
            yield str(name), entry


def _distribution(key: keys.Key, entry: Any) -> Distribution:
    if key.input.unit == "year":
        raise InputError(f"{key.typed} is a year, and cannot be drawn. Give it under [scenario].")
    if not isinstance(entry, Mapping):
        raise InputError(f"{key.typed} must be a distribution, such as {EXAMPLE}. A fixed value goes in the case.")
    typed: dict[str, Any] = {}
    for name, value in entry.items():
        plain = split_key(str(name))[1]
        if (plain := SPELLINGS.get(plain, plain)) in typed:
            raise InputError(f"{key.typed} has {plain} twice, in different spellings. Keep one.")
        typed[plain] = value
    named = typed.pop("distribution", None)
    shape = split_key(str(named))[1].replace("log_normal", "lognormal")
    if shape not in PARAMETERS:
        fault = "has no distribution" if named is None else f"has distribution = {named!r:.60}"
        raise InputError(f"{key.typed} {fault}. Give one of {', '.join(PARAMETERS)}.{did_you_mean(shape, PARAMETERS)}")
    problems = list(_wrong_names(shape, typed))
    parameters = {}
    for name, value in typed.items():
        try:
            parameters[name] = _parameter(key, name, value)
        except InputError as error:
            problems += error.problems
    problems = problems or list(_impossible(key, shape, parameters))
    if problems:
        raise InputError(*(f"{key.typed}: {problem}" for problem in problems))
    return Distribution(key, shape, parameters)


def _wrong_names(shape: str, typed: Mapping[str, Any]) -> Iterator[str]:
    forms = PARAMETERS[shape]
    form = max(forms, key=lambda names: len(typed.keys() & names))
    ways = [f"{', '.join(names[:-1])} and {names[-1]}" for names in forms]
    takes = f"A {shape} distribution takes {', or '.join(ways)}."
    if unknown := [name[:60] for name in typed if name not in form]:
        yield f"{', '.join(unknown)} cannot be used here. {takes}"
    elif missing := [name for name in form if name not in typed]:
        yield f"it lacks {' and '.join(missing)}. {takes}"


def _parameter(key: keys.Key, name: str, typed: Any) -> float:
    if name == "geometric_sd":
        return keys.number(name, typed, "-", low=1)
    # An sd is read with no unit, because "10 %" could mean ten points or a tenth of the mean.
    value = keys.number(name, typed, "-" if name == "sd" else key.input.unit, low=0 if name == "sd" else -math.inf)
    if abs(value) > LARGEST_PARAMETER:
        raise InputError(f"{name} = {value:g} is too large. The key's range is {key.input.allowed}.")
    return value


def _impossible(key: keys.Key, shape: str, given: Mapping[str, float]) -> Iterator[str]:
    """A distribution may reach past the key's valid range, since such draws are rejected, but not miss it."""
    if "low" in given:
        low, high = given["low"], given["high"]
        if low > high:
            yield f"the range is reversed: low = {low:.10g} is above high = {high:.10g}. Swap them."
            return
        if not low <= given.get("mode", low) <= high:
            yield f"mode = {given['mode']:.10g} is outside low to high, {low:.10g} to {high:.10g}. Move it inside."
        if key.is_whole and shape == "uniform" and not (low.is_integer() and high.is_integer()):
            yield "it is a count, so low and high must be whole numbers."
        name = "low" if low > key.input.high else "high" if high < key.input.high else ""
    else:
        name = "mean" if "mean" in given else "median"
        if shape == "lognormal" and given[name] <= 0:
            yield f"{name} = {given[name]:.10g} must be above 0 for a lognormal distribution."
            return
    try:
        if name:
            attrs.evolve(key.input, name=name, kind="number").parse(given[name])
    except InputError as error:
        yield from error.problems


def _clashes(distributions: Sequence[Distribution], models: Sequence[Model]) -> Iterator[Problem]:
    nested: dict[str, Any] = {}
    for key in (each.key for each in distributions):
        (nested.setdefault(key.scope, {}) if key.scope else nested)[key.name] = None
    try:
        refuse_unscoped(models, nested, table="uncertainty")
    except InputError as error:
        yield from (in_table(problem.message, problem.key) for problem in error.problems)
    for model in models:
        taken: dict[Any, keys.Key] = {}
        for key in (each.key for each in distributions if each.key.reaches(model)):
            if (first := taken.setdefault((key.scope, model.group(key.name)), key)) is not key:
                yield in_table(f"{first.typed} and {key.typed} are alternatives. Keep one of them.", key.typed)
