"""The kinds of unit and the fuels that are installed, and which of them a methodology covers."""

import functools
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import attrs

from noxcost._engine.declarations import Declared, Variant
from noxcost._engine.errors import PluginError, did_you_mean
from noxcost._engine.tree import reference
from noxcost._standard import variants
from noxcost._standard.choices import Fuel, SourceType
from noxcost._standard.defaults import OURS
from noxcost._standard.keys import BOILER, FUELS, SHARED_INPUTS, offering, part
from noxcost.methodology import Methodology, declarations, lookup, not_, one_of, where

ANY = "any"
REFUSED_ABOVE = 2.5  # times the rate that is high for a kind of unit


class Covered(NamedTuple):
    source_types: tuple[str, ...]
    fuels: tuple[str, ...]
    takes_any_fuel: bool  # even none at all


class Coverage:
    """Makes the parts that depend on what is installed. Models that cover the same share theirs."""

    def __init__(self, source_types: Mapping[str, SourceType], fuels: Mapping[str, Fuel]) -> None:
        self.source_types, self.fuels = source_types, fuels
        highest = REFUSED_ABOVE * max(each.high_nox_lb_per_mmbtu for each in source_types.values())
        self.keys = {
            "source_type": offering(SHARED_INPUTS["source_type"], source_types.values()),
            **{name: offering(SHARED_INPUTS[name], fuels.values()) for name in ("fuel", "other_fuels", "cost_as_fuel")},
            **{n: attrs.evolve(SHARED_INPUTS[n], high=highest) for n in ("nox_lb_per_mmbtu", "nox_out_lb_per_mmbtu")},
        }
        self.widened = self._part("widened", "fuel", "nox_lb_per_mmbtu", "nox_out_lb_per_mmbtu")
        self.everything = Covered(tuple(source_types), tuple(fuels), True)
        self.of_sources = functools.cache(self._of_sources)
        self.of_fuels = functools.cache(self._of_fuels)

    def covered_by(self, lineage: Sequence[Methodology]) -> Covered:
        """A list is inherited, but "any" is not: a derived method's own equations may not suit every unit."""

        def names(field: str, usual: tuple[str, ...], installed: Collection[str]) -> tuple[str, ...]:
            if getattr(lineage[-1], field) == ANY:
                return tuple(installed)
            stated = (getattr(each, field) for each in reversed(lineage))
            listed = next((each for each in stated if each is not None and each != ANY), usual)
            listed = (listed,) if isinstance(listed, str) else tuple(listed)
            for name in listed or ["nothing"]:
                if name not in installed:
                    hint = did_you_mean(str(name), installed, f"Register it with the hook noxcost_register_{field}.")
                    location = declarations(lineage[-1]).location
                    raise PluginError(f"{location}: {field} names {name}, which is not installed.{hint}")
            return listed

        sources, fuels = names("source_types", (BOILER.name,), self.source_types), names("fuels", FUELS, self.fuels)
        return Covered(sources, fuels, lineage[-1].fuels == ANY)

    def _part(self, name: str, *keys: str) -> Methodology:
        layer = part(name)
        declarations(layer).inputs.update({key: self.keys[key] for key in keys})
        return layer

    @functools.cached_property
    def _source_type(self) -> Methodology:
        layer = self._part("source_type", "source_type")
        layer.default("source_type", BOILER.name, source=OURS, basis="assumed")
        high_lb_per_mmbtu = {name: each.high_nox_lb_per_mmbtu for name, each in self.source_types.items()}

        @layer.equation(unit="-", source=OURS, basis="assumed")
        def source_is_boiler(source_type: str) -> bool:
            return source_type == BOILER.name

        @layer.rule(
            severity="error",
            kind="input",
            source=OURS,
            message="[[nox_lb_per_mmbtu = {nox_lb_per_mmbtu:.4g}]] is far more than any {source_type} emits.",
            advice="If that is ppm, give it as [[nox_ppm]].",
        )
        def nox_impossible(source_type: str, nox_lb_per_mmbtu: float) -> bool:
            return nox_lb_per_mmbtu > REFUSED_ABOVE * lookup(source_type, high_lb_per_mmbtu)

        @layer.rule(
            severity="warning",
            source=OURS,
            message="[[nox_lb_per_mmbtu = {nox_lb_per_mmbtu:.4g}]] is unusually high for this kind of unit "
            "({source_type}).",
            advice="If it is in ppm or lb/MWh, give it as [[nox_ppm]] or [[nox_lb_per_mwh]].",
        )
        def nox_high_for_source(source_is_boiler: bool, source_type: str, nox_lb_per_mmbtu: float) -> bool:
            return not_(source_is_boiler) & (nox_lb_per_mmbtu > lookup(source_type, high_lb_per_mmbtu))

        return layer

    def _of_sources(self, covered: tuple[str, ...]) -> Methodology:
        layer, shared = self._part("source_type", "source_type"), declarations(self._source_type)
        declarations(layer).equations.update(shared.equations)
        declarations(layer).rules.update(shared.rules)
        if set(covered) != self.source_types.keys():

            @layer.rule(
                severity="error",
                kind="coverage",
                source=OURS,
                message="The method does not cover this kind of unit ({source_type}). It covers: "
                + ", ".join(f"[[{name}]]" for name in covered)
                + ".",
                advice="Cost it from your own figures, or from a vendor's price.",
            )
            def source_not_covered(source_type: str) -> bool:
                return not_(one_of(source_type, *covered))

        return layer

    def _of_fuels(self, covered: tuple[str, ...]) -> tuple[Methodology, Methodology]:
        """The rules on the fuel, and then the part that lets another fuel stand in for it."""
        rules, layer = part("fuels"), self._part("cost_as_fuel", "cost_as_fuel")

        @rules.rule(severity="error", kind="coverage", source=OURS, message="The method needs the unit's [[fuel]].")
        def fuel_not_given(fuel_given: bool) -> bool:
            return not_(fuel_given)

        @rules.rule(severity="error", kind="coverage", source=OURS, message="The method does not cover {fuel}.")
        def fuel_not_covered(fuel: str) -> bool:
            return not_(one_of(fuel, *covered))

        @layer.equation(unit="-", source="the case", basis="assumed")
        def costed_fuel(cost_as_fuel_given: bool, cost_as_fuel: str, fuel: str) -> str:
            """Fuel that the method is run on."""
            return where(cost_as_fuel_given & not_(one_of(fuel, *covered)), cost_as_fuel, fuel)

        @layer.rule(
            severity="warning",
            source="the case",
            message="The unit burns {fuel}, which the method does not cover. It is costed as if it burned "
            "{cost_as_fuel}, with that fuel's equations and defaults.",
        )
        def fuel_borrowed(cost_as_fuel_given: bool, costed_fuel: str, fuel: str) -> bool:
            return cost_as_fuel_given & (costed_fuel != fuel)

        return rules, layer


def borrow_fuel(declared: Declared, on_fuel_burned: Collection[str]) -> None:
    """All that reads `fuel` reads the one that stands in for it, but for the named equations and rules."""
    if "costed_fuel" not in declared.equations:
        return
    for name, equation in declared.equations.items():
        if "fuel" in equation.arguments and name not in on_fuel_burned:
            declared.variants.setdefault(name, []).append(_AS_COSTED)
    for code, rule in declared.rules.items():
        if "fuel" in rule.equation.arguments and code not in on_fuel_burned:
            declared.rules[code] = rule._replace(equation=_as_costed(rule.equation) or rule.equation)


_as_costed = functools.lru_cache(maxsize=256)(variants.reading(fuel="costed_fuel"))
_AS_COSTED = Variant(reference("cost_as_fuel_given"), _as_costed)
