"""The cells of each step on each unit, sized on what the step before leaves."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from noxcost.toolkit import BEFORE_CHANGE, Model, Node
from noxcost_tools._formats.workbook import fuels
from noxcost_tools._formats.workbook.calculation import Calculation
from noxcost_tools._formats.workbook.cells import DASH, TRUE, Cell, CellError, all_of, op, where
from noxcost_tools._formats.workbook.checks import Check, Checks
from noxcost_tools._formats.workbook.entries import (
    NEVER_GIVEN,
    NOT_GIVEN,
    UNIT,
    Source,
    is_shared,
    layered_source,
    source_of,
)
from noxcost_tools._formats.workbook.full_life import over_full_life
from noxcost_tools._formats.workbook.line_items import Item, Items, line_items
from noxcost_tools._formats.workbook.study.added_lines import AMOUNTS, AddedLines
from noxcost_tools._formats.workbook.study.changed_unit import (
    OUTLET,
    Cells,
    Change,
    Keys,
    after_changes,
    after_control,
    figures_of,
)
from noxcost_tools._formats.workbook.study.entries import BASELINE_FIGURES, OptionStep, StudyEntries
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._library.study.layers import ADDED_KEYS

BASELINE, INLET, HEAT_INPUT = BASELINE_FIGURES
REMOVES_NONE = "It removes no NOx."


class StepInputs(NamedTuple):
    """All that a step's formulas read."""

    of: OptionStep
    unit: str
    keys: Keys  # the unit's, as the step finds or changes them
    change: Change | None
    sources: Mapping[str, Source]
    entered: Cells  # those of the sources' cells that are no entries, and so need a place
    earlier_fault: Cell
    other_fuels: Cell  # a dash, or a warning


class StepCells(NamedTuple):
    """One column of a method's sheet. `reason` is a dash, or says why neither it nor a later step has a result."""

    start: StepInputs
    cells: Cells
    parts: Sequence[Cell]  # of long equations
    over_full_life: Cells
    items: Items
    checks: Sequence[Check]
    blocked: Cell
    lacks_figure: Cell
    stand_in: Cell
    error_count: Cell
    warning_count: Cell
    refusal: Cell
    findings: Cell
    reason: Cell

    @property
    def of(self) -> OptionStep:
        return self.start.of

    @property
    def unit(self) -> str:
        return self.start.unit

    def at_full_life(self, name: str) -> Cell:
        return self.over_full_life.get(name, self.cells[name])


class Steps:
    """Every step on every unit. An option that does not apply gets cells too, since an edit may make it apply."""

    def __init__(self, analysis: Analysis, entries: StudyEntries, lines: AddedLines, entry_problems: Cell) -> None:
        self._analysis, self._entries, self._lines, self._entry_problems = analysis, entries, lines, entry_problems
        self._results = {(unit.name, option.name): option.steps for unit in analysis.units for option in unit.options}
        self._disputed = [entry for entry in entries.by_place.values() if len(entry.declarations) > 1]
        self._originals: dict[Hashable, StepCells] = {}
        self._unit_keys = {name: column.sources for name, column in entries.units.items()}
        self.baselines = {name: figures_of(entries.baseline_model, keys) for name, keys in self._unit_keys.items()}
        self.all = list(self._all())

    def _all(self) -> Iterator[StepCells]:
        latest: dict[str, StepCells] = {}
        for option_step in self._entries.steps:
            layered = self._layered(option_step)
            for unit in option_step.option.units:
                start = self._inputs(option_step, unit, layered, latest[unit] if option_step.position > 1 else None)
                latest[unit] = self._step(start)
                yield latest[unit]

    def _layered(self, of: OptionStep) -> dict[str, Source]:
        keys = [key for key, declared in of.model.inputs.items() if declared.table != UNIT]
        sources = {key: layered_source(of.model, key, of.layers(key), self._entries.by_place) for key in keys}
        # The amounts of added lines count on Totals. But the last step must know that there are some.
        for key, amount in zip(ADDED_KEYS, AMOUNTS, strict=True):
            if of.position == len(of.option.steps) and is_shared(of.model, key):
                own = sources[key].cell.tree or Node("const", (), NOT_GIVEN)
                has_lines = op("!=", self._lines.sums[of.number - 1][amount], 0)
                sources[key] = source_of(where(op("==", own, NOT_GIVEN), where(has_lines, 0, NOT_GIVEN), own))
        return sources

    def _inputs(self, of: OptionStep, unit: str, layered: Keys, earlier: StepCells | None) -> StepInputs:
        model, unit_model, change = of.model, self._entries.baseline_model, None
        keys: Keys = self._unit_keys[unit]
        made = dict(layered)
        if earlier:
            passed_on = after_control(earlier.start.keys, earlier.cells, unit_model)
            keys, made = {**earlier.start.keys, **passed_on}, made | passed_on
        if of.changes:
            before = figures_of(unit_model, keys) if earlier else self.baselines[unit]
            change = after_changes(keys, before.cells, self._entries.changes[of.changes_table].sources, unit_model)
            keys = change.keys
            made[BEFORE_CHANGE] = Source(TRUE, Cell(before.cells[BASELINE].node))
        of_unit = {key: keys.get(key, NEVER_GIVEN) for key, each in model.inputs.items() if each.table == UNIT}
        sources = {key: source for key, source in made.items() if key in model.inputs} | of_unit
        sources |= {key: source for key, source in layered.items() if key != BEFORE_CHANGE}
        if not earlier and not change and not of_unit.keys() >= set(unit_model.group(INLET)):
            # A plugin that has its own use for the key of some other rate gets the rate in lb/MMBtu.
            made[INLET] = source_of(self.baselines[unit].cells[INLET].node)
            sources |= {key: NEVER_GIVEN for key in unit_model.group(INLET) if key in of_unit} | {INLET: made[INLET]}
        placed = [NEVER_GIVEN.cell]
        if unit != of.option.units[0]:  # the step's other units read these from its first
            placed += [source.cell for source in layered.values()]
        entered = {key: source.cell for key, source in made.items() if source.cell not in placed}
        fault = Cell((earlier.reason if earlier else self._entry_problems).node)
        return StepInputs(of, unit, keys, change, sources, entered, fault, Cell(self._other_fuels(of, unit)))

    def _other_fuels(self, of: OptionStep, unit: str) -> Node:
        """The last change that names any other fuels replaces the unit's own."""
        entries, said = self._entries, Node("const", (), DASH)
        earlier = [step for step in entries.steps if step.number == of.number and step.position <= of.position]
        columns = [entries.units[unit], *(entries.changes[step.changes_table] for step in earlier if step.changes)]
        for entry in (column.entries[fuels.OTHER_FUELS] for column in columns):
            if results := self._results[unit, of.option.name]:
                as_written = fuels.warning_of(results[of.position - 1])
            else:
                listed = str(entry.cell.value).split(", ") if entry.cell.value else []
                as_written = fuels.warning_without_result(of.model, listed, entries.baseline_model.inputs["fuel"])
            warning = fuels.live_warning(entry.cell, as_written)
            said = warning if said.op == "const" else where(op("iferror", entry.given, True), warning, said)
        return said

    def _step(self, start: StepInputs) -> StepCells:
        model, hides_errors = start.of.model, not self._results[start.unit, start.of.option.name]
        givens = tuple(
            source.given.op if source.given.op != "const" else source.given.value for source in start.sources.values()
        )
        kind = (model.id, hides_errors, bool(start.change), tuple(start.sources), givens)
        if step := kind in self._originals and _copy(self._originals[kind], start):
            return step
        calculation = Calculation(model, start.sources, "", hides_errors)
        blocked = Cell(_blocked(model, start, calculation.cells))
        may_exceed = self._analysis.allow_out_of_range
        checks = Checks(calculation, self._disputed, blocked, may_exceed, start.other_fuels.node, is_brief=True)
        removes_none = op("<=", calculation.cells["nox_removed_tons_per_yr"], 0)
        reason = Cell(
            where(checks.is_refused, checks.refusal, DASH if start.change else where(removes_none, REMOVES_NONE, DASH))
        )
        items = line_items(calculation, op("!=", reason, DASH))
        step = StepCells(
            *(start, calculation.cells, calculation.parts, over_full_life(calculation), items, checks.all),
            *(blocked, checks.lacks_figure, checks.stand_in, checks.error_count, checks.warning_count),
            *(checks.refusal, checks.findings, reason),
        )
        if not calculation.untraced:  # an untraced cell holds one unit's value, so it cannot be copied
            self._originals[kind] = step
        return step


def _copy(step: StepCells, start: StepInputs) -> StepCells | None:
    """The step's formulas on other inputs, which is far quicker than making them. None if one would show an error."""
    cells = {source.cell: start.sources[key].cell for key, source in step.start.sources.items()}
    cells |= {step.start.earlier_fault: start.earlier_fault, step.start.other_fuels: start.other_fuels}
    copy = StepCells(
        start,
        {name: cell.copy(cells) for name, cell in step.cells.items()},
        [cell.copy(cells) for cell in step.parts],
        {name: cell.copy(cells) for name, cell in step.over_full_life.items()},
        {name: Item(factor and factor.copy(cells), usd.copy(cells)) for name, (factor, usd) in step.items.items()},
        [check._replace(status=check.status.copy(cells), message=check.message.copy(cells)) for check in step.checks],
        *(cell.copy(cells) for cell in step[StepCells._fields.index("blocked") :]),  # type: ignore[union-attr]
    )
    return None if any(isinstance(cell.value, CellError) for cell in cells.values()) else copy


def _blocked(model: Model, start: StepInputs, cells: Cells) -> Node:
    """A dash, or why the step is not even tried."""

    def already(name: str, unit: str, digits: int) -> Node:
        return op("join", "The rate is already ", op("round", cells[name], digits), f" {unit}, which ")

    pointless = Node("const", (), DASH)
    for target, name, unit, digits in (("nox_out_ppm", "nox_ppm", "ppm", 1), (OUTLET, INLET, "lb/MMBtu", 4)):
        if is_shared(model, target) and is_shared(model, name):
            given, cell = start.sources[target]
            is_met = all_of([given, op("isnumber", cells[name]), op(">=", cell, cells[name])])
            said = op("join", already(name, unit, digits), "meets the target of ", cell, ".")
            pointless = where(is_met, said, pointless)
    inlet = start.sources[INLET]
    is_too_low = all_of([inlet.given, op("<", inlet.cell, model.inputs[INLET].low)])
    said = op("join", already(INLET, "lb/MMBtu", 4), "leaves next to nothing to remove.")
    return where(op("!=", start.earlier_fault, DASH), start.earlier_fault, where(is_too_low, said, pointless))
