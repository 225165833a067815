"""The cells that sum the steps and added lines for each unit, and the units for the plant."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from noxcost_tools._formats.workbook.cells import DASH, FALSE, Cell, any_of, op, where
from noxcost_tools._formats.workbook.entries import is_shared
from noxcost_tools._formats.workbook.study.added_lines import AMOUNTS, AddedLines
from noxcost_tools._formats.workbook.study.entries import StudyEntries
from noxcost_tools._formats.workbook.study.steps import BASELINE, HEAT_INPUT, INLET, OUTLET, StepCells

TONS, CAPITAL, ANNUAL = "nox_removed_tons_per_yr", "capital_usd", "annual_cost_usd_per_yr"
FULL_LIFE = "full_life_annual_cost_usd_per_yr"

Cells = Mapping[str, Cell]


class Total(NamedTuple):
    """An option on one unit, or on the plant. Each figure is a dash while there is no result.

    `reason` is a dash, or says why there is none; for the plant, which units it lacks.
    """

    reason: Cell
    figures: Cells
    steps: Sequence[StepCells] = ()


class OptionTotals(NamedTuple):
    by_unit: Mapping[str, Total]
    plant: Total


def option_totals(
    steps: Sequence[StepCells], entries: StudyEntries, lines: AddedLines, baselines: Mapping[str, Cells]
) -> OptionTotals:
    """`steps` are those of one option. It has no total for a unit for which it is infeasible."""
    chains = {unit: chain for unit in entries.units if (chain := [step for step in steps if step.unit == unit])}
    reasons = {unit: Cell(chain[-1].reason.node) for unit, chain in chains.items()}
    heat_inputs = {unit: _if_costed(reasons[unit], baselines[unit][HEAT_INPUT]) for unit in chains}
    all_heat_input = Cell(_sum(heat_inputs.values()))
    by_unit = {}
    for unit, chain in chains.items():
        share = _if_costed(reasons[unit], op("/", heat_inputs[unit], all_heat_input))
        figures = {HEAT_INPUT: heat_inputs[unit], "share": share}
        figures |= _unit_figures(chain, reasons[unit], share, lines)
        by_unit[unit] = Total(reasons[unit], figures, chain)
    return OptionTotals(by_unit, _plant_total(by_unit, all_heat_input, entries, baselines))


def plant_rate(baselines: Mapping[str, Cells], outlets: Cells) -> Any:
    """Weighted by annual heat input. A unit with no outlet rate keeps its own."""
    tons, heat_inputs = [], []
    for unit, cells in baselines.items():
        heat_input = op("/", cells[BASELINE], cells[INLET])  # over 2,000, which cancels
        outlet = outlets.get(unit)
        is_controlled = op("isnumber", outlet) if outlet else FALSE
        tons.append(where(is_controlled, op("*", heat_input, outlet), cells[BASELINE]))
        heat_inputs.append(heat_input)
    return op("iferror", op("/", _sum(tons), _sum(heat_inputs)), DASH)


def _unit_figures(chain: Sequence[StepCells], reason: Cell, share: Cell, lines: AddedLines) -> Cells:
    """Added lines are summed here. In the last step they would be circular, since shares depend on which apply."""
    last = chain[-1]

    def figure(tree: Any) -> Cell:
        return _if_costed(reason, tree)

    def with_added(steps_usd: Any, rate: Cell) -> Any:
        return op("+", op("+", steps_usd, op("*", added_capital, rate)), added_annual)

    steps_capital, steps_annual, tons = (figure(_sum(s.cells[each] for s in chain)) for each in (CAPITAL, ANNUAL, TONS))
    added_capital, added_annual = (figure(lines.amount(key, last.of.number, share)) for key in AMOUNTS)
    rate = figure(last.cells["capital_recovery_factor"])
    full_life = with_added(_sum(s.at_full_life(ANNUAL) for s in chain), last.at_full_life("capital_recovery_factor"))
    can_follow = all(step.over_full_life or not is_shared(step.of.model, "retirement_year") for step in chain)
    return {
        "steps_capital": steps_capital,
        "added_capital": added_capital,
        CAPITAL: figure(op("+", steps_capital, added_capital)),
        "steps_annual": steps_annual,
        "rate": rate,
        "added_annual": added_annual,
        ANNUAL: figure(with_added(steps_annual, rate)),
        FULL_LIFE: figure(full_life if can_follow else DASH),
        TONS: tons,
        OUTLET: figure(_sum([last.cells[OUTLET], *map(_rate_let_through, chain)])),
    }


def _rate_let_through(step: StepCells) -> Any:
    """What the days on which a step does not run add to the year's average rate."""
    removed = op("-", step.cells[INLET], step.cells[OUTLET])
    return op("*", removed, op("-", 1, op("/", step.cells["operating_days"], 365)))


def _plant_total(
    by_unit: Mapping[str, Total], heat_input: Cell, entries: StudyEntries, baselines: Mapping[str, Cells]
) -> Total:
    lacks = {unit: op("!=", by_unit[unit].reason, DASH) if unit in by_unit else op("not", FALSE) for unit in baselines}
    listed = [where(lacks[unit], op("join", "Lacks ", entries.unit_title(unit), ". "), "") for unit in baselines]
    is_costed = op(">", heat_input, 0)
    reason = Cell(where(is_costed, where(any_of(lacks.values()), op("join", *listed), DASH), "It applies to no unit."))
    figures = {HEAT_INPUT: heat_input}
    for name in (CAPITAL, ANNUAL, FULL_LIFE, TONS):
        parts = [total.figures[name] for total in by_unit.values()]
        is_whole = op("==", op("count", *parts), op("count", *(total.figures[TONS] for total in by_unit.values())))
        figures[name] = Cell(
            where(is_costed, where(is_whole, _sum(parts), DASH) if name == FULL_LIFE else _sum(parts), DASH)
        )
    outlets = {unit: total.figures[OUTLET] for unit, total in by_unit.items()}
    return Total(reason, figures | {OUTLET: Cell(where(is_costed, plant_rate(baselines, outlets), DASH))})


def _if_costed(reason: Cell, figure: Any) -> Cell:
    return Cell(where(op("==", reason, DASH), figure, DASH))


def _sum(parts: Iterable[Any]) -> Any:
    """SUM skips a cell that holds a dash."""
    return op("sum", *parts)
