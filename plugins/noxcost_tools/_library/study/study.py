"""A study as its file gives it, once checked: a plant's units, a scenario, and the options to cost."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import attrs

from noxcost.summaries import unit_title
from noxcost.toolkit import Problem
from noxcost_tools._library import controls

STUDY_FORMAT = 1


class _Record:
    def __setstate__(self, state: Mapping[str, Any]) -> None:
        """In a pickle from an earlier release, the newer fields take their defaults."""
        for field in attrs.fields(type(self)):  # type: ignore[arg-type]
            default = field.default.factory() if isinstance(field.default, attrs.Factory) else field.default  # type: ignore[arg-type]
            vars(self)[field.name] = state.get(field.name, default)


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


TO_GAS = "conversion_to_gas"  # the code of a doubt that stands until the fuel is gas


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
class StudyUnit(_Record):
    name: str
    keys: Mapping[str, Any]  # the unit keys of a case, with the name
    existing_controls: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    place: Place
    read_from: tuple[Reading, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    sources: Mapping[str, str] = attrs.field(factory=dict)  # by key: where the preparer got the figure
    is_new: bool = False  # it is not yet built

    @property
    def fitted(self) -> controls.Controls:
        return controls.read("|".join(self.existing_controls))

    def to_dict(self) -> dict[str, Any]:
        return dict(self.keys) | _filled(
            existing_controls=list(self.existing_controls),
            notes=list(self.notes),
            new=self.is_new,
            sources=dict(self.sources),
            read_from=[{"source": each.source, "values": dict(each.values)} for each in self.read_from],
            doubts=[doubt.to_dict() for doubt in self.doubts],
        )


@attrs.frozen(kw_only=True, slots=False)
class AddedLine(_Record):
    """A cost that no methodology has. It counts in full for each unit, unless it is shared among them."""

    label: str
    capital_usd: float = 0.0
    annual_usd_per_yr: float = 0.0
    shared: bool = False
    category: str = ""  # the row of a cost table under which it is listed

    def to_dict(self) -> dict[str, Any]:
        amounts = _filled(capital_usd=self.capital_usd, annual_usd_per_yr=self.annual_usd_per_yr)
        return {
            "label": self.label,
            **(amounts or {"capital_usd": 0.0}),
            **_filled(shared=self.shared, category=self.category),
        }


@attrs.frozen(kw_only=True, slots=False)
class Step(_Record):
    """One control of an option, or a change to the unit. The next step is sized on what it leaves."""

    methodology: str
    keys: Mapping[str, Any] = attrs.field(factory=dict)  # scenario keys, over the option's
    changes: Mapping[str, Any] = attrs.field(factory=dict)  # unit keys
    place: Place


@attrs.frozen(kw_only=True, slots=False)
class Option(_Record):
    """One `[[option]]` table. Several of one name, for different units, are one option of the plant."""

    name: str
    units: tuple[str, ...]
    steps: tuple[Step, ...]
    keys: Mapping[str, Any] = attrs.field(factory=dict)  # scenario keys, over the study's
    added: tuple[AddedLine, ...] = ()
    notes: tuple[str, ...] = ()
    infeasible: str = ""
    sources: Mapping[str, str] = attrs.field(factory=dict)  # by key, or by an added line's label
    months_to_comply: float | None = None
    impacts: str = ""
    is_proposed: bool = False
    proposed_limit: str = ""
    place: Place

    def to_dict(self) -> dict[str, Any]:
        steps = [
            {"methodology": step.methodology, **_filled(changes=dict(step.changes)), **step.keys} for step in self.steps
        ]
        is_plain = len(steps) == 1 and not self.steps[0].keys
        return {
            "name": self.name,
            "units": list(self.units),
            **(steps[0] if is_plain else _filled(steps=steps)),
            **self.keys,
            **_filled(
                added=[line.to_dict() for line in self.added],
                notes=list(self.notes),
                infeasible=self.infeasible,
                impacts=self.impacts,
                proposed=self.is_proposed,
                proposed_limit=self.proposed_limit,
                sources=dict(self.sources),
            ),
            **({} if self.months_to_comply is None else {"months_to_comply": self.months_to_comply}),
        }


@attrs.frozen(kw_only=True)
class Filing:
    """The `[filing]` table. In the preparer's own texts, a blank line parts two paragraphs."""

    kind: str = "cost"
    prepared_by: str = ""
    prepared_for: str = ""
    reference: str = ""
    date: str = ""
    introduction: str = ""
    site: str = ""
    baseline: str = ""
    conclusion: str = ""
    include: tuple[str, ...] = ()
    confirmed: Mapping[str, str] = attrs.field(factory=dict)  # by a checklist item's key: what the preparer checked

    def to_dict(self) -> dict[str, Any]:
        table = attrs.asdict(self) | {"include": list(self.include), "kind": "" if self.kind == "cost" else self.kind}
        return _filled(**table)


@attrs.frozen(kw_only=True, slots=False)
class Study(_Record):
    name: str = ""
    state: str = ""
    county: str = ""
    oris_id: str = ""
    notes: tuple[str, ...] = ()
    units: tuple[StudyUnit, ...]
    scenario: Mapping[str, Any]
    options: tuple[Option, ...]
    has_default_options: bool = False
    uncertainty: Mapping[str, Any] = attrs.field(factory=dict)  # only passed on, to the case of a step
    left_out: tuple[LeftOut, ...] = ()
    filing: Filing = attrs.field(factory=Filing)
    sources: Mapping[str, str] = attrs.field(factory=dict)  # by key, for the scenario and for every unit and option
    path: Path | None = None
    file_warnings: tuple[Problem, ...] = ()
    warnings: tuple[str, ...] = ()  # about the costs, found while its layers could still be told apart
    # What a saved analysis remembers.
    threshold: Any = None
    allow_out_of_range: bool = False

    def to_dict(self) -> dict[str, Any]:
        """The tables of a study file that gives the same analysis."""
        return {
            "plant": _filled(
                name=self.name,
                state=self.state,
                county=self.county,
                oris_id=self.oris_id,
                notes=list(self.notes),
                left_out=[each._asdict() for each in self.left_out],
            ),
            "unit": [unit.to_dict() for unit in self.units],
            "scenario": dict(self.scenario),
            "option": [option.to_dict() for option in self.options],
            **_filled(uncertainty=dict(self.uncertainty), filing=self.filing.to_dict(), sources=dict(self.sources)),
        }


def plain_name(name: str) -> str:
    """What two spellings of one name have in common."""
    return " ".join(name.casefold().split())


def plain_unit_name(name: str) -> str:
    """The same for "1" and "unit 1"."""
    return plain_name(unit_title(name.strip()))


def _filled(**values: Any) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value}
