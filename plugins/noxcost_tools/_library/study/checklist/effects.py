"""The items whose effect on a cost per ton is found by costing an option again."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from noxcost import InputError, Registry, ResultRecord
from noxcost.document import Message, in_words, joined, marked, named, with_unit
from noxcost.summaries import annual_cost_if_scaled, borrowed_fuel, in_sentence, stated
from noxcost.toolkit import SUMMARY
from noxcost_tools._library.study import chain, prose
from noxcost_tools._library.study.checklist.item import UNKNOWN_WEIGHT, Item
from noxcost_tools._library.study.places import Places, Where
from noxcost_tools._library.study.results import CostedStudy, OptionResult, UnitResult
from noxcost_tools._library.study.wording import dollars

WEIGHTY = 0.10  # of the cost
PRIME_YEAR, PRIME_PCT = 2025, 7.37  # the mean of the Federal Reserve's monthly bank prime loan rates
INTEREST = "interest_rate_pct"
Pair = tuple[UnitResult, OptionResult]


class Effects:
    def __init__(self, analysis: CostedStudy, places: Places, registry: Registry) -> None:
        self.analysis, self.places, self.registry = analysis, places, registry

    def items(self) -> Iterator[Item]:
        yield from self._weighty_defaults()
        yield from self._default_interest()
        yield from self._borrowed_fuels()
        yield from self._unconfirmed_equations()

    def _again(self, pair: Pair, of_unit: Mapping[str, Any], of_steps: Mapping[str, Any]) -> float | None:
        """The option's cost per ton with some keys changed. None if it then has none."""
        (unit, option), analysis = pair, self.analysis
        planned = analysis.planned(unit, option)
        steps = tuple(attrs.evolve(step, keys={**step.keys, **of_steps}) for step in planned.steps)
        changed = attrs.evolve(unit.unit, keys={**unit.unit.keys, **of_unit})
        try:
            results = chain.cost_steps(
                analysis.study,
                attrs.evolve(planned, steps=steps),
                changed,
                option.added,
                analysis.allow_out_of_range,
                self.registry,
            )
        except InputError:
            return None
        return sum(each.annual_cost_usd_per_yr for each in results) / sum(
            each.nox_removed_tons_per_yr for each in results
        )

    def _name(self, pair: Pair) -> str:
        return prose.option_in_sentence(pair[1].name) + (
            f" on {prose.unit_in_sentence(pair[0].title)}" if len(self.analysis.units) > 1 else ""
        )

    def _weighty_defaults(self) -> Iterator[Item]:
        """Each with the units that take it, and its effect on the option of one step that it moves most."""
        found: dict[tuple[str, Any], list[tuple[float, Pair, ResultRecord, dict[Any, float | None]]]] = defaultdict(
            list
        )
        for unit, option, step in sorted(self.analysis.steps(), key=lambda each: not _is_one_step(each[1])):
            for key, value, low, high, at_low, at_high in step.assumptions:
                ends = {low: at_low, high: at_high}
                if not _is_one_step(option):
                    if any(use[1][0] is unit for use in found.get((key, value), ())):
                        continue  # it has an example already, and this one would have to be costed again
                    ends = {end: self._again((unit, option), {key: end}, {}) for end in ends if end != value}
                now = option.cost_usd_per_ton
                ends = {end: usd for end, usd in ends.items() if end != value and not _is_alike(usd, now)}
                weight = max((_shift(usd, now) or 0 for usd in ends.values()), default=0)
                if weight > WEIGHTY or not option.changes_the_unit:
                    found[key, value].append((weight, (unit, option), step, ends))
        for (key, value), uses in found.items():
            weight, pair, step, ends = max(uses, key=lambda use: use[0])
            units = {u.title: u.unit.place.table for u in self.analysis.units if any(use[1][0] is u for use in uses)}
            whose = "" if len(units) == len(self.analysis.units) else prose.units(units)
            label = step.model.inputs[key].label.partition(",")[0]
            said = {end: stated(step.model, key, end, digits=4) for end in (value, *ends)}
            outcomes = [
                ("if " if isinstance(end, str) else "at ")
                + said[end]
                + (", it is not costed" if usd is None else f", {dollars(usd)}/ton")
                for end, usd in ends.items()
            ]
            effect = "; " + joined("; ", outcomes) + f" ({self._now(pair)})" if outcomes else ""
            fact = Message(
                whose and f"{prose.capitalized(whose)}: ", named(key, label), " is taken as ", said[value], effect, "."
            )
            assumed = f"the {in_sentence(label)} is {in_words(' ' + said[value])[1:]}"
            if (key, value) == ("elevation_ft", 0):
                assumed = "the site is at sea level"
            if key == "fuel":
                assumed = "the coal, whose rank is not known, is bituminous"
            limit = f"The estimates{whose and ' for ' + whose} assume that {assumed}."
            limit += self._would_cost(
                pair,
                {("with" if isinstance(e, str) else "at") + in_words(" " + said[e]): usd for e, usd in ends.items()},
            )
            yield Item(
                "assumed",
                key,
                marked(fact, f"Give [[{key}]]."),
                limit,
                weight or UNKNOWN_WEIGHT,
                next(iter(units.values())),
                "Coal rank" if key == "fuel" else label,
            )

    def _now(self, pair: Pair) -> str:
        return f"for {self._name(pair)}, now {dollars(pair[1].cost_usd_per_ton)}/ton"

    def _would_cost(self, pair: Pair, outcomes: Mapping[str, float | None]) -> str:
        """Such as " At 7,000 ft, SCR would cost $9,670 a ton, not $8,860." """
        known = [(condition, prose.about(usd)) for condition, usd in outcomes.items() if usd is not None]
        if not known:
            return ""
        (condition, usd), *others = known
        text = f" {prose.capitalized(condition)}, {self._name(pair)} would cost {usd} a ton"
        text += f" rather than {prose.about(pair[1].cost_usd_per_ton or 0)}"
        return text + "".join(f"; {condition}, {usd}" for condition, usd in others) + "."

    def _default_interest(self) -> Iterator[Item]:
        uses = {
            at: (unit, option, step)
            for at, (unit, option, step) in self.places.steps.items()
            if step.capital_usd and INTEREST in step.inputs and step.inputs[INTEREST].origin == "default"
        }
        if not uses:
            return
        unit, option, step = max(
            uses.values(),
            key=lambda use: use[2].capital_recovery_usd_per_yr / (abs(use[1].annual_cost_usd_per_yr or 0) or 1),
        )
        pair, whose = (
            (unit, option),
            self.places.whose(at for at, use in self.places.steps.items() if at in uses or not use[2].capital_usd),
        )
        usd, rate = self._again(pair, {}, {INTEREST: PRIME_PCT}), with_unit(step.inputs[INTEREST].value, "%")
        prime = f"Prime averaged {PRIME_PCT} % in {PRIME_YEAR}"
        fact = Message(
            whose and f"{whose}: ", marked(f"[[{INTEREST}]] is taken as {rate}, the prime rate of 2019. {prime}")
        )
        fact += f", which gives {dollars(usd)}/ton ({self._now(pair)})."
        limit = (
            f"The interest rate{whose and ' for ' + whose}, {rate}, is the Cost Manual spreadsheets' default, and was "
            "the bank prime rate in the first half of 2019."
        )
        limit += self._would_cost(pair, {f"at {PRIME_PCT} %, the mean prime rate of {PRIME_YEAR}": usd})
        advice = f"Give the firm's own rate, or today's prime, as [[{INTEREST}]]."
        yield Item(
            "default_interest_rate",
            INTEREST,
            marked(fact, advice),
            limit,
            _shift(usd, option.cost_usd_per_ton) or 0,
            "scenario",
            "Interest rate",
        )

    def _borrowed_fuels(self) -> Iterator[Item]:
        found: dict[tuple[str, str, str], list[Where]] = defaultdict(list)
        for at, (_, _, step) in self.places.steps.items():
            if borrowed_fuel(step):
                found[at.unit, step.given["fuel"], step.given["cost_as_fuel"]].append(at)
        for (title, burned, stand_in), where in found.items():
            unit, option, step = self.places.steps[where[0]]
            pair, label = (unit, option), step.model.inputs["fuel"].label_of
            others = [fuel for fuel in self.registry.fuels[burned].costed_like if fuel != stand_in]
            costs = {f"costed as {label(fuel)}": self._again(pair, {}, {"cost_as_fuel": fuel}) for fuel in others}
            fact = (
                f"{prose.capitalized(prose.unit_in_sentence(title))} burns {label(burned)}, which the method does not "
                "cover. "
                f"{prose.listed(at.option for at in where)} "
                f"{prose.to_be(*(at.option for at in where))} costed as if it burned {label(stand_in)}, "
                "with that fuel's equations and defaults."
            ) + self._would_cost(pair, costs)
            weight = max((_shift(usd, option.cost_usd_per_ton) or 0 for usd in costs.values()), default=0)
            advice = "Check that [[cost_as_fuel]] is the nearest fuel, or get a quote."
            table = self.analysis.planned(unit, option).place.table
            yield Item(
                "fuel_borrowed",
                "cost_as_fuel",
                marked(Message(fact), advice),
                fact,
                weight or UNKNOWN_WEIGHT,
                table,
                "Stand-in fuel",
            )

    def _unconfirmed_equations(self) -> Iterator[Item]:
        found: dict[tuple[str, str], dict[Where, float]] = defaultdict(dict)
        for at, (_, option, step) in self.places.steps.items():
            for name in _unconfirmed(step):
                usd = annual_cost_if_scaled(step, name, 1.1)
                moved = 0 if usd is None else usd - step.annual_cost_usd_per_yr
                found[step.methodology, name][at] = abs(moved / (option.annual_cost_usd_per_yr or 1))
        for (_, name), shifts in found.items():
            most = max(shifts, key=shifts.__getitem__)
            unit, option, step = self.places.steps[most]
            quantities, source = step.model.quantities, step.way(name).equation.citation
            readers = (each for each in quantities.values() if each.input and name in each.needs)
            key = next((each.name for each in (quantities[name], *readers) if each.input), "")
            label, whose = quantities[name].label, self.places.whose(shifts)
            effect = f" An error of 10 % in it would move the cost per ton by up to {100 * shifts[most]:.2g} %." * (
                shifts[most] > 0
            )
            advice = f"Check it against {source}" + marked(f", or give [[{key}]]." if key else ".")
            message = marked(Message(whose and f"{whose}: ", f"{label} is unconfirmed.{effect}"), advice)
            limit = (
                f"{whose and whose + ': '}The equation for the {in_sentence(label)} has not been checked against the "
                f"text of its source ({source}).{effect}"
            )
            yield Item(
                "unconfirmed",
                key or name,
                message,
                limit,
                shifts[most],
                self.analysis.planned(unit, option).place.table,
                label,
            )


def _unconfirmed(step: ResultRecord) -> list[str]:
    """The unconfirmed equations that the step's costs rest on, and that their author does not call immaterial."""
    material = step.depends_on(*SUMMARY)
    equations = {name: step.way(name).equation for name in {**step.values, **step.inputs} if name in material}
    return [name for name, equation in equations.items() if equation.basis == "unconfirmed" and not equation.immaterial]


def _is_one_step(option: OptionResult) -> bool:
    """Whether its step's own cost per ton, and what a default does to that, are the option's."""
    return len(option.steps) == 1 and not option.changes_the_unit


def _is_alike(usd: float | None, now: float | None) -> bool:
    return usd is not None and (_shift(usd, now) or 0) < 0.005


def _shift(usd: float | None, now: float | None) -> float | None:
    return None if usd is None else round(abs(usd - (now or 0)) / (abs(now or 0) or 1), 9)
