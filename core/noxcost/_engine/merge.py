"""Lay a methodology's declarations over those of its bases."""

import math
from collections.abc import Sequence

import attrs

from noxcost._engine.declarations import Citation, Declared, Equation
from noxcost._engine.errors import did_you_mean
from noxcost._engine.inputs import Input


def merge(layers: Sequence[Declared], faults: list[str], made_later: Sequence[str] = ()) -> Declared:
    """Later layers win. The layers are left untouched; authors' mistakes go to `faults`.

    `made_later` names equations that no layer declares, but that a layer may still replace.
    """
    merged = Declared()
    for own in layers:
        faults += own.mistakes
        for name, location in own.removed.items():
            _remove(merged, name, location, faults)
        for name, declared in own.inputs.items():
            merged.inputs[name] = _input(merged.inputs.get(name), declared, faults)
        for name, equation in own.equations.items():
            inherited = merged.equations.get(name)
            if name in own.replaced and name in merged.rules:
                merged.rules[name] = merged.rules[name]._replace(equation=equation)
                continue
            if name in own.replaced and inherited is None and name not in made_later:
                hint = did_you_mean(name, [*merged.equations, *merged.rules])
                faults.append(f"{equation.location}: there is no inherited {name} to replace.{hint}")
            merged.variants.pop(name, None)  # they were forms of the old equation
            if name in merged.inputs:
                merged.equations.pop(name, None)  # among alternatives, the default declared last wins
            merged.equations[name] = inherit(inherited, equation) if inherited else equation
            if name in merged.citations and not equation.is_default:  # the citation was for the old equation
                merged.citations[name] = Citation(merged.citations[name].symbol)
        merged.alternatives |= own.alternatives
        merged.rules |= own.rules
        merged.variants |= {name: list(variants) for name, variants in own.variants.items()}
        merged.categories |= own.categories
        merged.errata |= own.errata
        merged.examples |= own.examples
        merged.citations |= own.citations
    return merged


def _remove(merged: Declared, name: str, location: str, faults: list[str]) -> None:
    if name in merged.rules:
        del merged.rules[name]
    elif name in merged.equations:
        if merged.equations.pop(name).category:
            merged.removed[name] = location
        elif name not in merged.inputs:
            merged.dropped[name] = location
    else:
        hint = did_you_mean(name, [*merged.equations, *merged.rules])
        faults.append(f"{location}: there is no inherited equation, default or rule {name} to remove.{hint}")


def _input(inherited: Input | None, declared: Input, faults: list[str]) -> Input:
    if inherited is None or not declared.location:  # only a plugin's input has a location
        return declared
    if declared.unit != inherited.unit:
        faults.append(unit_clash(declared, inherited))
    if inherited.location:
        return declared
    # A shared key keeps its meaning; a plugin may only narrow its range.
    low, high = max(inherited.low, declared.low), min(inherited.high, declared.high)
    return attrs.evolve(inherited, low=low, high=high) if math.isfinite(low + high) else inherited


def unit_clash(declared: Input, shared: Input) -> str:
    return (
        f"{declared.location}: {declared.name} is a shared input in {shared.unit}, but is declared here in "
        f"{declared.unit}. Use {shared.unit}, or another name."
    )


def inherit(old: Equation, new: Equation) -> Equation:
    """A replacement keeps what it does not restate, so that a cost line stays in its total."""
    if new.is_default or old.is_default:
        return new
    kept = ("label", "unit", "symbol", "category", "when")
    return attrs.evolve(new, **{field: getattr(new, field) or getattr(old, field) for field in kept})
