"""The cells of each unit's baseline, and of each step on each unit, sized on the outlet of the step before."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from noxcost.toolkit import Model, Node
from noxcost_tools._formats.workbook.calculation import Calculation
from noxcost_tools._formats.workbook.cells import (
    DASH,
    FALSE,
    TRUE,
    Cell,
    CellError,
    all_of,
    any_of,
    negation,
    op,
    where,
)
from noxcost_tools._formats.workbook.checks import Check, Checks
from noxcost_tools._formats.workbook.entries import NOT_GIVEN, UNIT, Source, layered_source
from noxcost_tools._formats.workbook.full_life import over_full_life
from noxcost_tools._formats.workbook.study.entries import BASELINE_FIGURES, EntryColumn, OptionStep, StudyEntries
from noxcost_tools._library.study.changed_unit import OTHER_MEASURES_OF_USE
from noxcost_tools._library.study.results import CostedStudy

BASELINE, INLET, HEAT_INPUT = BASELINE_FIGURES
OUTLET = "nox_out_lb_per_mmbtu"


class StepCells(NamedTuple):
    """One column of a method's sheet. `reason` is a dash, or says why neither it nor a later step has a result."""

    of: OptionStep
    unit: str
    sources: Mapping[str, Source]
    entered: Mapping[str, Cell]  # those of the sources' cells that are no entries, and so need a place
    blocked: Cell
    cells: Mapping[str, Cell]
    parts: Sequence[Cell]  # of long equations
    over_full_life: Mapping[str, Cell]
    checks: Sequence[Check]
    error_count: Cell
    warning_count: Cell
    refusal: Cell
    findings: Cell
    reason: Cell

    def at_full_life(self, name: str) -> Cell:
        return self.over_full_life.get(name, self.cells[name])


def baseline(entries: StudyEntries, unit: str) -> Calculation:
    """The cells that describe a unit before any option."""
    model, table = entries.baseline_model, entries.units[unit]
    sources = {key: Source(FALSE, Cell(None)) for key in model.inputs} | _unit_sources(model, table)
    return Calculation(model, sources, "")


def all_steps(analysis: CostedStudy, entries: StudyEntries, entry_problems: Cell) -> Iterator[StepCells]:
    """Every step on every unit. An option that does not apply gets cells too, since an edit may make it apply."""
    costed = {(unit.name, option.name) for unit, option, _ in analysis.steps()}
    disputed = [entry for entry in entries.by_place.values() if len(entry.declarations) > 1]
    latest: dict[str, StepCells] = {}
    originals: dict[tuple[str, bool, bool], StepCells] = {}
    for option_step in entries.steps:
        layered = _layered(option_step, entries)
        for unit in option_step.option.units:
            before = latest[unit] if option_step.position > 1 else None
            sources, entered = _sources(option_step.model, layered, entries.units[unit], before)
            layered = _repeated(layered)
            blocked = Cell(_blocked(option_step.model, sources, before.reason if before else entry_problems))
            start = _StepInputs(option_step, unit, sources, entered, blocked)
            hides_errors = (unit, option_step.option.name) not in costed
            kind = (option_step.model.id, before is None, hides_errors)
            if not (step := kind in originals and _copy(originals[kind], start)):
                calculation = Calculation(option_step.model, sources, "", hides_errors)
                checks = Checks(calculation, disputed, blocked, analysis.allow_out_of_range, in_names=True)
                step = _step(start, calculation, checks)
                if not calculation.untraced:  # an untraced cell holds one unit's value, so it cannot be copied
                    originals[kind] = step
            latest[unit] = step
            yield step


class _StepInputs(NamedTuple):
    """The first fields of a step: all that its formulas read."""

    of: OptionStep
    unit: str
    sources: Mapping[str, Source]
    entered: Mapping[str, Cell]
    blocked: Cell


def _step(start: _StepInputs, calculation: Calculation, checks: Checks) -> StepCells:
    removes_none = op("<=", calculation.cells["nox_removed_tons_per_yr"], 0)
    reason = Cell(where(checks.is_refused, checks.refusal, where(removes_none, "It removes no NOx.", DASH)))
    counts = (checks.error_count, checks.warning_count)
    figures = (calculation.cells, calculation.parts, over_full_life(calculation))
    return StepCells(*start, *figures, checks.all, *counts, checks.refusal, checks.findings, reason)


def _copy(step: StepCells, start: _StepInputs) -> StepCells | None:
    """The step's formulas on other inputs, which is far quicker than making them. None if one would show an error."""
    cells = {source.cell: start.sources[key].cell for key, source in step.sources.items()}
    cells[step.blocked] = start.blocked
    copy = StepCells(
        *start,
        {name: cell.copy(cells) for name, cell in step.cells.items()},
        [cell.copy(cells) for cell in step.parts],
        {name: cell.copy(cells) for name, cell in step.over_full_life.items()},
        [check._replace(status=check.status.copy(cells), message=check.message.copy(cells)) for check in step.checks],
        step.error_count.copy(cells),
        step.warning_count.copy(cells),
        step.refusal.copy(cells),
        step.findings.copy(cells),
        step.reason.copy(cells),
    )
    return None if any(isinstance(cell.value, CellError) for cell in cells.values()) else copy


def _blocked(model: Model, sources: Mapping[str, Source], earlier_fault: Cell) -> Node:
    """A dash, or why the step is not even tried."""
    inlet, target = sources[INLET], sources[OUTLET]
    already = op("join", "The rate is already ", op("round", inlet.cell, 4), " lb/MMBtu, which ")
    is_met = all_of([inlet.given, target.given, op(">=", target.cell, inlet.cell)])
    is_too_low = all_of([inlet.given, op("<", inlet.cell, model.inputs[INLET].low)])
    pointless = where(is_too_low, op("join", already, "leaves next to nothing to remove."), DASH)
    pointless = where(is_met, op("join", already, "meets the target of ", target.cell, "."), pointless)
    return where(op("!=", earlier_fault, DASH), earlier_fault, pointless)


def _unit_sources(model: Model, unit: EntryColumn) -> dict[str, Source]:
    keys = [key for key, declared in model.inputs.items() if declared.table == UNIT and key in unit.entries]
    return {key: Source(unit.entries[key].given, unit.entries[key].cell) for key in keys}


def _layered(option_step: OptionStep, entries: StudyEntries) -> dict[str, Source]:
    keys = [key for key, declared in option_step.model.inputs.items() if declared.table != UNIT]
    return {key: layered_source(option_step.model, key, option_step.layers(key), entries.by_place) for key in keys}


def _repeated(sources: Mapping[str, Source]) -> dict[str, Source]:
    """For the same step on the next unit: each cell reads the one beside it."""
    cells = {key: Cell(source.cell.node) for key, source in sources.items()}
    return {key: Source(op("!=", cell, NOT_GIVEN), cell) for key, cell in cells.items()}


def _sources(
    model: Model, layered: Mapping[str, Source], unit: EntryColumn, before: StepCells | None
) -> tuple[dict[str, Source], dict[str, Cell]]:
    """What reaches each input; and, by key, those of its cells that are no entries and so need a place."""
    of_unit, made = _unit_sources(model, unit), dict(layered)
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
