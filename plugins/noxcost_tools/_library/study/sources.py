"""Each figure that a study gives, and where the preparer got it."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from noxcost import Registry
from noxcost.toolkit import Input
from noxcost_tools._library.study import provenance
from noxcost_tools._library.study.layers import Given, given_to_step
from noxcost_tools._library.study.places import Places, Where
from noxcost_tools._library.study.results import CostedStudy, UnitResult
from noxcost_tools._library.study.study import Option, Study

CHOICES_OF_BASIS = (
    "dollar_year",
    "escalate_prices",
    "cost_index",
    "cost_as_fuel",
    "quote_year",
)  # no one is their source


class Figure(NamedTuple):
    """`source` is empty if the study names none."""

    key: Input
    value: Any
    source: str

    @property
    def needs_source(self) -> bool:
        return not self.source and self.key.kind in ("number", "integer")


def of_unit(unit: UnitResult, study: Study, registry: Registry) -> Iterator[Figure]:
    for name, value in unit.unit.keys.items():
        if name in registry.unit_keys:
            read = provenance.source_of(unit.unit, name)
            yield Figure(
                registry.unit_keys[name][0], value, unit.unit.sources.get(name) or read or study.sources.get(name, "")
            )


def of_steps(analysis: CostedStudy, places: Places, registry: Registry) -> Iterator[tuple[Where, Figure]]:
    """What each step uses of the scenario's and its option's keys, its changes to the unit, and its added lines."""
    study = analysis.study
    for at, (unit, option, step) in places.steps.items():
        planned = analysis.planned(unit, option)
        position = [each is step for each in option.steps].index(True)
        for name, given in given_to_step(study, planned, position, registry).items():
            if name in step.inputs and name not in CHOICES_OF_BASIS:
                yield at, Figure(step.model.inputs[name], given.value, _source(name, given, planned, study))
        for name, value in planned.steps[position].changes.items():
            key = registry.unit_keys[name][0]
            changed = Input(
                name=name,
                label=f"{key.label} after the change",
                unit=key.unit,
                kind=key.kind,
                choices=key.choices,
                labels=key.labels,
            )
            yield at, Figure(changed, value, planned.sources.get(name, ""))
        for line in (each.line for each in option.added if step is option.steps[-1]):
            owners = (each for each in study.options if each.name == option.name and line in each.added)
            tables = [planned.sources, *(each.sources for each in owners if line.shared), study.sources]
            source = next((table[line.label] for table in tables if line.label in table), "")
            for usd, measure in ((line.capital_usd, "$"), (line.annual_usd_per_yr, "$/yr")):
                if usd:
                    yield at, Figure(Input(name=line.label, label=line.label, unit=measure), usd, source)


def _source(name: str, given: Given, option: Option, study: Study) -> str:
    """A source under [sources] is that of the scenario's own value, and not of one that replaces it."""
    scoped = f"{given.scope}.{name}".removeprefix(".")
    if own := option.sources.get(scoped) or option.sources.get(name):
        return own
    in_scope: Mapping[str, Any] = study.scenario.get(given.scope, {}) if given.scope else {}
    if given.scope and scoped in study.sources and in_scope.get(name, given.value) == given.value:
        return study.sources[scoped]
    return study.sources.get(name, "") if study.scenario.get(name, given.value) == given.value else ""
