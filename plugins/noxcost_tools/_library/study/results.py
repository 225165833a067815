"""What an analysis finds. All dollars are of the analysis's dollar-year, and all rates are annual averages."""

from collections.abc import Iterator
from typing import NamedTuple

import attrs

from noxcost import ResultRecord
from noxcost.summaries import unit_title
from noxcost_tools._library.study.baseline import Baseline
from noxcost_tools._library.study.study import AddedLine, Study, StudyUnit


class AddedShare(NamedTuple):
    """The part of an added line that one unit bears: all of it, or its share of a shared one."""

    line: AddedLine
    share: float

    @property
    def capital_usd(self) -> float:
        return self.line.capital_usd * self.share

    @property
    def annual_usd_per_yr(self) -> float:
        return self.line.annual_usd_per_yr * self.share


@attrs.frozen(kw_only=True)
class OptionResult:
    """One option, for a unit or for the plant.

    With a `reason` it is not ranked. It then has no figures either, unless it is a plant's option that lacks a unit.
    """

    name: str
    reason: str | None = None
    nox_out_lb_per_mmbtu: float | None = None
    nox_removed_tons_per_yr: float | None = None
    capital_usd: float | None = None
    annual_cost_usd_per_yr: float | None = None
    full_life_annual_cost_usd_per_yr: float | None = None  # without the retirement date, if there is one
    dominated_by: str | None = None
    on_envelope: bool = False
    incremental_usd_per_ton: float | None = None  # along the envelope
    incremental_from: str | None = None  # the option that it starts from; None is no further control
    next_step_usd_per_ton: float | None = None  # from the next less stringent option that is not dominated
    next_step_from: str | None = None
    units: tuple[str, ...] = ()  # the names of those that are in the figures
    # For a unit, the figures are the sums of its steps. The last step's added capital and cost include `added`.
    steps: tuple[ResultRecord, ...] = attrs.field(default=(), repr=False)
    added: tuple[AddedShare, ...] = ()
    notes: tuple[str, ...] = ()
    is_infeasible: bool = False  # the reason is then the study's own text
    warnings: tuple[str, ...] = ()  # the analysis's own; each step has its findings too

    @property
    def is_costed(self) -> bool:
        return self.annual_cost_usd_per_yr is not None

    @property
    def cost_usd_per_ton(self) -> float | None:
        return self._per_ton(self.annual_cost_usd_per_yr)

    @property
    def full_life_usd_per_ton(self) -> float | None:
        return self._per_ton(self.full_life_annual_cost_usd_per_yr)

    def _per_ton(self, usd_per_yr: float | None) -> float | None:
        tons = self.nox_removed_tons_per_yr
        return usd_per_yr / tons if usd_per_yr is not None and tons else None


@attrs.frozen(kw_only=True)
class UnitResult:
    """`options` are in order of tons removed, the fewest first. Those with no figures come last."""

    unit: StudyUnit
    baseline: Baseline
    options: tuple[OptionResult, ...]
    warnings: tuple[str, ...] = ()  # the doubts about its data

    @property
    def name(self) -> str:
        return self.unit.name

    @property
    def title(self) -> str:
        return unit_title(self.name)

    @property
    def baseline_tons_per_yr(self) -> float:
        return self.baseline.tons_per_yr

    @property
    def nox_lb_per_mmbtu(self) -> float:
        return self.baseline.nox_lb_per_mmbtu


@attrs.frozen(kw_only=True)
class PlantResult:
    """The sums over the units. A rate is weighted by annual heat input; a unit that an option lacks keeps its own."""

    name: str
    baseline_tons_per_yr: float
    nox_lb_per_mmbtu: float
    options: tuple[OptionResult, ...]

    @property
    def title(self) -> str:
        return "The plant"


@attrs.frozen(kw_only=True)
class CostedStudy:
    study: Study = attrs.field(repr=False)
    dollar_year: int
    units: tuple[UnitResult, ...]
    plant: PlantResult
    threshold_usd_per_ton: float | None = None
    allow_out_of_range: bool = False

    @property
    def tables(self) -> tuple[UnitResult | PlantResult, ...]:
        """Those that get a table of options: the units and, if there are several, the plant."""
        return (*self.units, self.plant) if len(self.units) > 1 else self.units

    def owner_id(self, owner: UnitResult | PlantResult) -> str:
        """A unit's place, or "plant"."""
        return next((str(place) for place, unit in enumerate(self.units) if unit is owner), "plant")

    def steps(self) -> Iterator[tuple[UnitResult, OptionResult, ResultRecord]]:
        """Every step that was costed, with its unit and option."""
        for unit in self.units:
            for option in unit.options:
                for step in option.steps:
                    yield unit, option, step
