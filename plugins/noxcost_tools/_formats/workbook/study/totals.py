"""The cells that sum the steps and added lines for each unit, and the units for the plant."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from noxcost.toolkit import Node
from noxcost_tools._formats.workbook.cells import DASH, FALSE, Cell, all_of, any_of, negation, op, where
from noxcost_tools._formats.workbook.entries import NEVER_GIVEN, is_shared
from noxcost_tools._formats.workbook.study.added_lines import AMOUNTS, AddedLines
from noxcost_tools._formats.workbook.study.changed_unit import OUTLET
from noxcost_tools._formats.workbook.study.entries import StudyEntries
from noxcost_tools._formats.workbook.study.steps import BASELINE, HEAT_INPUT, INLET, REMOVES_NONE, StepCells

TONS, CAPITAL, ANNUAL = "nox_removed_tons_per_yr", "capital_usd", "annual_cost_usd_per_yr"
FULL_LIFE, OUTLET_PPM = "full_life_annual_cost_usd_per_yr", "nox_out_ppm"
_RECOVERY, _PER_PPM = "capital_recovery_factor", "lb_per_mmbtu_per_ppm"
_LEAST_TONS = 1e-6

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
    reasons = {unit: Cell(_reason(chain, lines)) for unit, chain in chains.items()}
    sizes, tons = ({u: _if_costed(reasons[u], baselines[u][name]) for u in chains} for name in (HEAT_INPUT, BASELINE))
    are_all_sized = op("==", op("count", *sizes.values()), op("count", *tons.values()))
    whole = {HEAT_INPUT: Cell(where(are_all_sized, _sum(sizes.values()), DASH)), BASELINE: Cell(_sum(tons.values()))}
    by_unit = {}
    for unit, chain in chains.items():
        by_size, by_tons = op("/", sizes[unit], whole[HEAT_INPUT]), op("/", tons[unit], whole[BASELINE])
        share = _if_costed(reasons[unit], where(op("isnumber", whole[HEAT_INPUT]), by_size, by_tons))
        figures = {HEAT_INPUT: sizes[unit], BASELINE: tons[unit], "share": share}
        figures |= _unit_figures(chain, reasons[unit], share, lines)
        by_unit[unit] = Total(reasons[unit], figures, chain)
    return OptionTotals(by_unit, _plant_total(by_unit, whole, entries, baselines))


def plant_rate(baselines: Mapping[str, Cells], by_unit: Mapping[str, Total]) -> Any:
    """Weighted by annual heat input. A unit with no result keeps its own rate. A dash unless every unit has one."""
    tons, heat_inputs = [], []
    for unit, cells in baselines.items():
        emitted, heat_input = cells[BASELINE].node, op("/", cells[BASELINE], cells[INLET])  # over 2,000, which cancels
        if total := by_unit.get(unit):
            is_costed, outlet = op("==", total.reason, DASH), total.figures[OUTLET]
            if any(step.of.changes for step in total.steps):
                left = op("-", emitted, total.figures[TONS])
                emitted, heat_input = (
                    where(is_costed, left, emitted),
                    where(is_costed, op("/", left, outlet), heat_input),
                )
            else:
                emitted = where(is_costed, op("*", heat_input, outlet), emitted)
        tons.append(emitted)
        heat_inputs.append(heat_input)
    return op("iferror", op("/", _sum(tons), _sum(heat_inputs)), DASH)


def lacks_fuel_bill(total: Total) -> Node:
    """Whether an option on one unit changes the fuel, and has no annual line for that."""
    is_new_fuel = any_of(step.start.change.is_new_fuel for step in total.steps if step.start.change)
    keys = ("added_annual_usd_per_yr", "quoted_fuel_usd_per_yr")
    has_line = any_of(step.start.sources.get(key, NEVER_GIVEN).given for step in total.steps for key in keys)
    return all_of([is_new_fuel, negation(has_line)])


def _reason(chain: Sequence[StepCells], lines: AddedLines) -> Any:
    last, reason = chain[-1], op("const", value=DASH)
    if any(step.of.changes for step in chain):
        removes_none = op("<=", _sum(step.cells[TONS] for step in chain), _LEAST_TONS)
        reason = where(removes_none, f"{REMOVES_NONE} Under its changes, give the new rate or use.", DASH)
    has_capital = op("!=", lines.sums[last.of.number - 1]["capital_usd"], 0)
    lacks_life = all_of([has_capital, negation(op("isnumber", last.cells[_RECOVERY]))])
    reason = where(lacks_life, "Its added capital needs an equipment life. Fill it in.", reason)
    return where(op("!=", last.reason, DASH), last.reason, reason)


def _unit_figures(chain: Sequence[StepCells], reason: Cell, share: Cell, lines: AddedLines) -> Cells:
    """Added lines are summed here. In the last step they would be circular, since shares depend on which apply."""
    last = chain[-1]

    def figure(tree: Any) -> Cell:
        return _if_costed(reason, tree)

    def with_added(steps_usd: Any, rate: Cell) -> Any:
        return op(
            "+", op("+", steps_usd, where(op("==", added_capital, 0), 0, op("*", added_capital, rate))), added_annual
        )

    steps_capital, steps_annual, tons = (figure(_sum(s.cells[each] for s in chain)) for each in (CAPITAL, ANNUAL, TONS))
    added_capital, added_annual = (figure(lines.amount(key, last.of.number, share)) for key in AMOUNTS)
    rate = figure(last.cells[_RECOVERY])
    full_life = with_added(_sum(s.at_full_life(ANNUAL) for s in chain), last.at_full_life(_RECOVERY))
    can_follow = all(step.over_full_life or not is_shared(step.of.model, "retirement_year") for step in chain)
    outlet = figure(
        where(op("isnumber", last.cells[OUTLET]), _sum([last.cells[OUTLET], *map(_rate_let_through, chain)]), DASH)
    )
    in_ppm = op("iferror", op("/", outlet, last.cells[_PER_PPM]), DASH) if is_shared(last.of.model, _PER_PPM) else DASH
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
        OUTLET: outlet,
        OUTLET_PPM: figure(in_ppm),
    }


def _rate_let_through(step: StepCells) -> Any:
    """What the days on which a step does not run add to the year's average rate."""
    removed = op("-", step.cells[INLET], step.cells[OUTLET])
    return op("iferror", op("*", removed, op("-", 1, op("/", step.cells["operating_days"], 365))), 0)


def _plant_total(
    by_unit: Mapping[str, Total], whole: Cells, entries: StudyEntries, baselines: Mapping[str, Cells]
) -> Total:
    lacks = {unit: op("!=", by_unit[unit].reason, DASH) if unit in by_unit else op("not", FALSE) for unit in baselines}
    listed = [where(lacks[unit], op("join", "Lacks ", entries.unit_title(unit), ". "), "") for unit in baselines]
    is_costed = op(">", whole[BASELINE], 0)
    reason = Cell(where(is_costed, where(any_of(lacks.values()), op("join", *listed), DASH), "It applies to no unit."))
    figures = dict(whole)
    for name in (CAPITAL, ANNUAL, FULL_LIFE, TONS):
        parts = [total.figures[name] for total in by_unit.values()]
        is_whole = op("==", op("count", *parts), op("count", *(total.figures[TONS] for total in by_unit.values())))
        figures[name] = Cell(
            where(is_costed, where(is_whole, _sum(parts), DASH) if name == FULL_LIFE else _sum(parts), DASH)
        )
    return Total(reason, figures | {OUTLET: Cell(where(is_costed, plant_rate(baselines, by_unit), DASH))})


def _if_costed(reason: Cell, figure: Any) -> Cell:
    return Cell(where(op("==", reason, DASH), figure, DASH))


def _sum(parts: Iterable[Any]) -> Any:
    """SUM skips a cell that holds a dash."""
    return op("sum", *parts)
