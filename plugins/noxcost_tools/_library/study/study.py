"""A study as its file gives it, once checked: a plant's units, a scenario, and the options to cost."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from noxcost.summaries import unit_title
from noxcost.toolkit import Problem
from noxcost_tools._library import controls

STUDY_FORMAT = 1


class Place(NamedTuple):
    """Where something stands in a study: for a program, `option.2.steps.1`; for a reader, `option "SCR", step 1:`."""

    table: str
    where: str

    def problem(self, cause: str, key: str = "", *, advice: str = "", code: str = "") -> Problem:
        return Problem(cause, self.table, key, advice=advice, code=code, where=self.where)

    def adopt(self, problem: Problem) -> Problem:
        """A problem that the library found, as one of this place."""
        return problem.changed(table=self.table, where=self.where, file="")


class Reading(NamedTuple):
    """Some of a unit's figures as they were read, and from where. The user may have changed them since."""

    source: str  # fit to follow "is from"
    values: Mapping[str, Any]


class Doubt(NamedTuple):
    """A reason to doubt what was read about a unit.

    It stands while any of `keys` is as it was read, or any of `values` is still the unit's; with neither, always.
    """

    code: str
    text: str
    keys: tuple[str, ...] = ()
    values: Mapping[str, Any] | None = None

    def to_dict(self) -> dict[str, Any]:
        return _filled(code=self.code, text=self.text, keys=list(self.keys), values=dict(self.values or {}))


class LeftOut(NamedTuple):
    """A unit of the plant that the study lacks."""

    unit: str
    reason: str


@attrs.frozen(kw_only=True, slots=False)
class StudyUnit:
    name: str
    keys: Mapping[str, Any]  # the unit keys of a case, with the name
    existing_controls: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    place: Place
    read_from: tuple[Reading, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    def __setstate__(self, state: dict[str, Any]) -> None:
        restore(self, state)

    @property
    def fitted(self) -> controls.Controls:
        return controls.read("|".join(self.existing_controls))

    def to_dict(self) -> dict[str, Any]:
        return dict(self.keys) | _filled(
            existing_controls=list(self.existing_controls),
            notes=list(self.notes),
            read_from=[{"source": each.source, "values": dict(each.values)} for each in self.read_from],
            doubts=[doubt.to_dict() for doubt in self.doubts],
        )


@attrs.frozen(kw_only=True)
class AddedLine:
    """A cost that no methodology has. It counts in full for each unit, unless it is shared among them."""

    label: str
    capital_usd: float = 0.0
    annual_usd_per_yr: float = 0.0
    shared: bool = False

    def to_dict(self) -> dict[str, Any]:
        amounts = _filled(capital_usd=self.capital_usd, annual_usd_per_yr=self.annual_usd_per_yr)
        return {"label": self.label, **(amounts or {"capital_usd": 0.0}), **_filled(shared=self.shared)}


@attrs.frozen(kw_only=True)
class Step:
    """One control of an option. The next step is sized on its outlet."""

    methodology: str
    keys: Mapping[str, Any] = attrs.field(factory=dict)  # scenario keys, over the option's
    place: Place


@attrs.frozen(kw_only=True)
class Option:
    """One `[[option]]` table. Several of one name, for different units, are one option of the plant."""

    name: str
    units: tuple[str, ...]
    steps: tuple[Step, ...]
    keys: Mapping[str, Any] = attrs.field(factory=dict)  # scenario keys, over the study's
    added: tuple[AddedLine, ...] = ()
    notes: tuple[str, ...] = ()
    infeasible: str = ""
    place: Place

    def to_dict(self) -> dict[str, Any]:
        steps = [{"methodology": step.methodology, **step.keys} for step in self.steps]
        is_plain = len(steps) == 1 and not self.steps[0].keys
        return {
            "name": self.name,
            "units": list(self.units),
            **(steps[0] if is_plain else _filled(steps=steps)),
            **self.keys,
            **_filled(
                added=[line.to_dict() for line in self.added], notes=list(self.notes), infeasible=self.infeasible
            ),
        }


@attrs.frozen(kw_only=True, slots=False)
class Study:
    name: str = ""
    notes: tuple[str, ...] = ()
    units: tuple[StudyUnit, ...]
    scenario: Mapping[str, Any]
    options: tuple[Option, ...]
    has_default_options: bool = False
    uncertainty: Mapping[str, Any] = attrs.field(factory=dict)  # only passed on, to the case of a step
    left_out: tuple[LeftOut, ...] = ()
    path: Path | None = None
    file_warnings: tuple[Problem, ...] = ()
    warnings: tuple[str, ...] = ()  # about the costs, found while its layers could still be told apart
    # What a saved analysis remembers.
    threshold: Any = None
    allow_out_of_range: bool = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        restore(self, state)

    def to_dict(self) -> dict[str, Any]:
        """The tables of a study file that gives the same analysis."""
        return {
            "plant": _filled(
                name=self.name, notes=list(self.notes), left_out=[each._asdict() for each in self.left_out]
            ),
            "unit": [unit.to_dict() for unit in self.units],
            "scenario": dict(self.scenario),
            "option": [option.to_dict() for option in self.options],
            **_filled(uncertainty=dict(self.uncertainty)),
        }


def plain_name(name: str) -> str:
    """What two spellings of one name have in common."""
    return " ".join(name.casefold().split())


def plain_unit_name(name: str) -> str:
    """The same for "1" and "unit 1"."""
    return plain_name(unit_title(name.strip()))


def restore(record: Any, state: Mapping[str, Any]) -> None:
    """Unpickle a record. Fields that an earlier release lacked take their defaults."""
    vars(record).update({field.name: field.default for field in attrs.fields(type(record))}, **state)


def _filled(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value}
