"""What an analysis finds. All dollars are of the analysis's dollar-year, and all rates are annual averages."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import attrs

from noxcost import ResultRecord
from noxcost.summaries import AddedItem, unit_title
from noxcost.toolkit import BEFORE_CHANGE
from noxcost_tools._library.study.baseline import Baseline, known_figure
from noxcost_tools._library.study.study import AddedLine, Option, Study, StudyUnit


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

    @property
    def label(self) -> str:
        return self.line.label + (f" ({100 * self.share:.0f} % share)" if self.line.shared else "")

    def as_item(self) -> AddedItem:
        return AddedItem(self.label, self.capital_usd, self.annual_usd_per_yr, self.line.category or None)

    def as_line(self) -> dict[str, Any]:
        """As a case lists it."""
        return {key: value for key, value in self.as_item()._asdict().items() if value}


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
    def changes_the_unit(self) -> bool:
        return any(BEFORE_CHANGE in step.given for step in self.steps)

    @property
    def nox_out_ppm(self) -> float | None:
        """The annual average, at the reference oxygen. None for the plant, and where it cannot be worked out."""
        per_ppm = known_figure(self.steps[-1], "lb_per_mmbtu_per_ppm") if self.steps else None
        return self.nox_out_lb_per_mmbtu / per_ppm if per_ppm and self.nox_out_lb_per_mmbtu else None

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
    def is_in_ppm(self) -> bool:
        """Whether the study gives its rate, or any target for it, in ppm."""
        keys = {*self.unit.keys, *(key for option in self.options for step in option.steps for key in step.given)}
        return not keys.isdisjoint(("nox_ppm", "nox_out_ppm")) and self.baseline.nox_ppm is not None

    @property
    def baseline_tons_per_yr(self) -> float:
        return self.baseline.tons_per_yr

    @property
    def nox_lb_per_mmbtu(self) -> float | None:
        return self.baseline.nox_lb_per_mmbtu


@attrs.frozen(kw_only=True)
class PlantResult:
    """The sums over the units. A rate is weighted by annual heat input; a unit that an option lacks keeps its own."""

    name: str
    baseline_tons_per_yr: float
    nox_lb_per_mmbtu: float | None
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

    def planned(self, unit: UnitResult, option: OptionResult) -> Option:
        """The table of the study that an option of a unit comes from."""
        return next(each for each in self.study.options if each.name == option.name and unit.name in each.units)

    def options(self) -> Iterator[tuple[UnitResult, OptionResult]]:
        """Every option of every unit, costed or not."""
        return ((unit, option) for unit in self.units for option in unit.options)

    def steps(self) -> Iterator[tuple[UnitResult, OptionResult, ResultRecord]]:
        """Every step that was costed, with its unit and option."""
        for unit in self.units:
            for option in unit.options:
                for step in option.steps:
                    yield unit, option, step
