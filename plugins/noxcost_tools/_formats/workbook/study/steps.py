"""The cells of each unit's baseline, and of each step on each unit, sized on the outlet of the step before."""

import functools
from collections.abc import Callable, Iterator, Mapping

from noxcost.toolkit import Model, Node
from noxcost_tools._formats.workbook.calculation import Calculation
from noxcost_tools._formats.workbook.cells import DASH, FALSE, TRUE, Cell, all_of, any_of, negation, op, where
from noxcost_tools._formats.workbook.checks import Checks
from noxcost_tools._formats.workbook.entries import NOT_GIVEN, UNIT, Source, layered_source
from noxcost_tools._formats.workbook.full_life import over_full_life
from noxcost_tools._formats.workbook.study.entries import StudyEntries, Table, Use
from noxcost_tools._library.filing import in_words
from noxcost_tools._library.study.chain import OTHER_MEASURES_OF_USE
from noxcost_tools._library.study.results import CostedStudy

INLET, OUTLET, BASELINE = "nox_lb_per_mmbtu", "nox_out_lb_per_mmbtu", "baseline_tons_per_yr"


class Step:
    """One column of a method's sheet. `reason` is a dash, or says why neither it nor a later step has a result."""

    def __init__(
        self, use: Use, unit: str, calculation: Calculation, entered: dict[str, Cell], blocked: Cell, checks: Checks
    ) -> None:
        self.use, self.unit, self.calculation, self.cells = use, unit, calculation, calculation.cells
        self.entered, self.blocked, self.checks = entered, blocked, checks
        self.over_full_life = over_full_life(calculation)
        removes_none = op("<=", self.cells["nox_removed_tons_per_yr"], 0)
        self.reason = Cell(where(checks.is_refused, checks.refusal, where(removes_none, "It removes no NOx.", DASH)))

    def at_full_life(self, name: str) -> Cell:
        return self.over_full_life.get(name, self.cells[name])


def baseline(entries: StudyEntries, unit: str) -> Calculation:
    """Only its lines that describe the unit are for use, since it gets no scenario."""
    model, table = entries.baseline_model, entries.units[unit]
    sources = {key: Source(FALSE, Cell(None)) for key in model.inputs} | _unit_sources(model, table)
    return Calculation(model, sources, "")


def all_steps(analysis: CostedStudy, entries: StudyEntries, entry_problems: Cell) -> Iterator[Step]:
    """Those of an option that does not apply as written are among them, since other inputs may make it apply."""
    costed = {(unit.name, option.name) for unit, option, _ in analysis.steps()}
    disputed = [entry for entry in entries.by_place.values() if len(entry.declarations) > 1]
    wordings: dict[str, Callable[[str], str]] = {
        model.id: functools.cache(functools.partial(in_words, models=[model])) for model in entries.models
    }
    latest: dict[str, Step] = {}
    for use in entries.uses:
        for unit in use.option.units:
            before = latest[unit] if use.position > 1 else None
            sources, entered = _sources(use, entries, entries.units[unit], before)
            calculation = Calculation(use.model, sources, "", hides_errors=(unit, use.option.name) not in costed)
            blocked = Cell(_blocked(use.model, sources, before.reason if before else entry_problems))
            checks = Checks(calculation, disputed, blocked, analysis.allow_out_of_range, wordings[use.model.id])
            latest[unit] = Step(use, unit, calculation, entered, blocked, checks)
            yield latest[unit]


def _blocked(model: Model, sources: Mapping[str, Source], earlier_fault: Cell) -> Node:
    """A dash, or why the step is not even tried."""
    inlet, target = sources[INLET], sources[OUTLET]
    already = op("join", "The rate is already ", op("round", inlet.cell, 4), " lb/MMBtu, which ")
    is_met = all_of([inlet.given, target.given, op(">=", target.cell, inlet.cell)])
    is_too_low = all_of([inlet.given, op("<", inlet.cell, model.inputs[INLET].low)])
    pointless = where(is_too_low, op("join", already, "leaves next to nothing to remove."), DASH)
    pointless = where(is_met, op("join", already, "meets the target of ", target.cell, "."), pointless)
    return where(op("!=", earlier_fault, DASH), earlier_fault, pointless)


def _unit_sources(model: Model, unit: Table) -> dict[str, Source]:
    keys = [key for key, declared in model.inputs.items() if declared.table == UNIT]
    return {key: Source(unit.entries[key].given, unit.entries[key].cell) for key in keys}


def _sources(
    use: Use, entries: StudyEntries, unit: Table, before: Step | None
) -> tuple[dict[str, Source], dict[str, Cell]]:
    """What reaches each input; and, by key, those of its cells that are no entries and so need a place."""
    model = use.model
    of_unit = _unit_sources(model, unit)
    made = {k: layered_source(model, k, use.layers(k), entries.by_place) for k in model.inputs if k not in of_unit}
    if before:
        # The unit runs as much as before, at a lower rate. So its baseline tons are passed on as a heat input.
        typed, heat_key = unit.entries, "annual_heat_input_mmbtu"
        by_tons = all_of([typed[BASELINE].given, negation(any_of(typed[key].given for key in OTHER_MEASURES_OF_USE))])
        from_tons = op("iferror", op("/", op("*", typed[BASELINE].cell, 2000), typed[INLET].cell), NOT_GIVEN)
        heat_input = Cell(where(typed[heat_key].given, typed[heat_key].cell, where(by_tons, from_tons, NOT_GIVEN)))
        passed_on = {
            INLET: Source(TRUE, Cell(before.cells[OUTLET].node)),
            BASELINE: Source(FALSE, Cell(NOT_GIVEN)),
            heat_key: Source(op("!=", heat_input, NOT_GIVEN), heat_input),
        }
        made |= {key: source for key, source in passed_on.items() if key in of_unit}
    return of_unit | made, {key: source.cell for key, source in made.items()}
