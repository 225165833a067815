"""The cells of each unit's baseline, and of each step on each unit, sized on the outlet of the step before."""

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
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
from noxcost_tools._formats.workbook.study.entries import StudyEntries, Table, Use
from noxcost_tools._library.filing import in_words
from noxcost_tools._library.study.chain import OTHER_MEASURES_OF_USE
from noxcost_tools._library.study.results import CostedStudy

INLET, OUTLET, BASELINE = "nox_lb_per_mmbtu", "nox_out_lb_per_mmbtu", "baseline_tons_per_yr"


class Step(NamedTuple):
    """One column of a method's sheet. `reason` is a dash, or says why neither it nor a later step has a result."""

    use: Use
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
    originals: dict[tuple[str, bool, bool], Step] = {}
    for use in entries.uses:
        layered = _layered(use, entries)
        for unit in use.option.units:
            before = latest[unit] if use.position > 1 else None
            sources, entered = _sources(use.model, layered, entries.units[unit], before)
            layered = _repeated(layered)
            blocked = Cell(_blocked(use.model, sources, before.reason if before else entry_problems))
            start = _Start(use, unit, sources, entered, blocked)
            hides_errors = (unit, use.option.name) not in costed
            kind = (use.model.id, before is None, hides_errors)
            if not (step := kind in originals and _copy(originals[kind], start)):
                calculation = Calculation(use.model, sources, "", hides_errors)
                checks = Checks(calculation, disputed, blocked, analysis.allow_out_of_range, wordings[use.model.id])
                step = _step(start, calculation, checks)
                if not calculation.untraced:  # which would hold its own unit's values
                    originals[kind] = step
            latest[unit] = step
            yield step


class _Start(NamedTuple):
    """The first fields of a step: all that its formulas read."""

    use: Use
    unit: str
    sources: Mapping[str, Source]
    entered: Mapping[str, Cell]
    blocked: Cell


def _step(start: _Start, calculation: Calculation, checks: Checks) -> Step:
    removes_none = op("<=", calculation.cells["nox_removed_tons_per_yr"], 0)
    reason = Cell(where(checks.is_refused, checks.refusal, where(removes_none, "It removes no NOx.", DASH)))
    counts = (checks.error_count, checks.warning_count)
    figures = (calculation.cells, calculation.steps, over_full_life(calculation))
    return Step(*start, *figures, checks.all, *counts, checks.refusal, checks.findings, reason)


def _copy(step: Step, start: _Start) -> Step | None:
    """The step's formulas on other inputs, which is far quicker than making them. None if one would show an error."""
    cells = {source.cell: start.sources[key].cell for key, source in step.sources.items()}
    cells[step.blocked] = start.blocked
    copy = Step(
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


def _unit_sources(model: Model, unit: Table) -> dict[str, Source]:
    keys = [key for key, declared in model.inputs.items() if declared.table == UNIT and key in unit.entries]
    return {key: Source(unit.entries[key].given, unit.entries[key].cell) for key in keys}


def _layered(use: Use, entries: StudyEntries) -> dict[str, Source]:
    keys = [key for key, declared in use.model.inputs.items() if declared.table != UNIT]
    return {key: layered_source(use.model, key, use.layers(key), entries.by_place) for key in keys}


def _repeated(sources: Mapping[str, Source]) -> dict[str, Source]:
    """For the same step on the next unit: each cell reads the one beside it."""
    cells = {key: Cell(source.cell.node) for key, source in sources.items()}
    return {key: Source(op("!=", cell, NOT_GIVEN), cell) for key, cell in cells.items()}


def _sources(
    model: Model, layered: Mapping[str, Source], unit: Table, before: Step | None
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
