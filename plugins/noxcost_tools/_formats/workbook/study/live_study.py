"""All the cells of a study, and what they come to."""

import functools
import math
from collections.abc import Iterator, Sequence

import noxcost
from noxcost import InputError, ResultRecord
from noxcost.toolkit import Node
from noxcost_tools._formats.workbook.cells import (
    DASH,
    Cell,
    Span,
    all_of,
    any_of,
    attempt,
    is_still,
    negation,
    op,
    where,
)
from noxcost_tools._formats.workbook.checks import RANK_AGAIN, REFUSED, Check, Checks
from noxcost_tools._formats.workbook.entries import is_shared
from noxcost_tools._formats.workbook.study import steps
from noxcost_tools._formats.workbook.study.added_lines import AddedLines
from noxcost_tools._formats.workbook.study.entries import StudyEntries
from noxcost_tools._formats.workbook.study.problems import checked_tables, of_inputs
from noxcost_tools._formats.workbook.study.ranking import ranking_holds
from noxcost_tools._formats.workbook.study.totals import ANNUAL, CAPITAL, TONS, Total, option_totals
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._library.study.results import OptionResult, UnitResult

MOST_STEPS = 500
_AS_WRITTEN = "Costs are live. The order, dominance and the envelope are as written, and hold for these inputs."
_MOVED = (
    "Inputs have changed. Costs have followed, but the order, dominance and the envelope are as written and may no "
    "longer hold. To rank again, save this workbook and give it to noxcost analyze."
)
_OUT_OF_ORDER = (
    f"{RANK_AGAIN} Costs have followed the inputs, but the order, dominance and the envelope are as written and no "
    "longer hold. Save this workbook and give it to noxcost analyze."
)
_ONLY_DROP_THE_OPTION = ("outlet_not_below_inlet", "retires_before_start")  # a case refuses these


class LiveStudy:
    """`states` has, for each option on each unit, what the banner would say of it and of all before it."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.entries = entries = StudyEntries(analysis.study, analysis.threshold_usd_per_ton, analysis.registry)
        if (count := sum(len(step.option.units) for step in entries.steps)) > MOST_STEPS:
            raise InputError(
                f"A workbook holds {MOST_STEPS} steps, counting each on each of its units, and this study has "
                f"{count:,}. Split the study, or write .csv for its figures alone."
            )
        self.lines = AddedLines(entries)
        self.unit_names, self.option_names = (
            Span([Cell(op("trim", cell)) for cell in names.values()])
            for names in (entries.unit_names, entries.option_names)
        )
        self.checked = checked_tables([*of_inputs(entries), *self.lines.verdicts()])
        self.entry_problems = self.checked[-1].first_so_far
        made = steps.Steps(analysis, entries, self.lines, self.entry_problems)
        self.baselines, self.steps = made.baselines, made.all
        self.baseline_cells = {unit: calculation.cells for unit, calculation in self.baselines.items()}
        self.totals = {
            name: option_totals(own, entries, self.lines, self.baseline_cells)
            for name in entries.option_names
            if (own := [step for step in self.steps if step.of.option.name == name])
        }
        self._takes_lines: dict[str, bool] = {}  # by methodology
        self.states: dict[tuple[str, str], Cell] = {}
        state = Node("const", (), _AS_WRITTEN)
        for unit, option, total in self.unit_totals():
            _refuse_other_figures(unit, option, total)
            self.states[unit.name, option.name] = Cell(self._state(unit, option, total, state))
            state = self.states[unit.name, option.name].node
        self.rankings = [(Cell("The plant"), ranking_holds(analysis.plant.options, self.totals_of(None)))]
        for unit in analysis.units:
            holds = ranking_holds(unit.options, self.totals_of(unit.name))
            self.rankings.append((Cell(entries.unit_title(unit.name)), holds))
        is_ranked = all_of(holds.node for _, holds in self.rankings)
        self._last_state = where(all_of([op("==", state, _MOVED), negation(is_ranked)]), _OUT_OF_ORDER, state)

    def totals_of(self, unit: str | None) -> dict[str, Total]:
        """By option: those of a unit, or with None those of the plant."""
        if unit is None:
            return {name: each.plant for name, each in self.totals.items()}
        return {name: each.by_unit[unit] for name, each in self.totals.items() if unit in each.by_unit}

    def banner(self, other_faults: Cell) -> Node:
        """`other_faults` is a dash, or a fault that no cost depends on, such as a name that is used twice."""
        banner = self._last_state
        for fault in (self.entry_problems, other_faults):
            banner = where(op("!=", fault, DASH), op("join", f"{REFUSED} ", fault), banner)
        return op("iferror", banner, f"{REFUSED} A cell that the formulas read is gone, or shows an error. Undo that.")

    @functools.cached_property
    def unit_checks(self) -> dict[str, list[Check]]:
        """For each unit that has no step to check its entries as they are: the checks that would refuse it."""
        checked = {step.unit for step in self.steps if step.of.position == 1 and not step.of.changes}
        found = {}
        for unit in (unit for unit in self.entries.units if unit not in checked):
            checks = Checks(self.baselines[unit], [], Cell(DASH), self.analysis.allow_out_of_range, is_brief=True)
            errors = [each for each in checks.all if each.code != "no_result"]
            found[unit] = _refusing_checks(errors) + [each for each in errors if each.code == "missing_input"]
        return found

    def idle_units(self) -> Iterator[tuple[Node, list[Node]]]:
        """The verdicts on those units."""
        lacks = "Its tons cannot be worked out. Give them, or its size, NOx rate and any heat rate that they need."
        for unit, refusing in self.unit_checks.items():
            is_whole = op("isnumber", self.baseline_cells[unit][steps.BASELINE])
            yield self.entries.unit_title(unit), [*(c.message.node for c in refusing), where(is_whole, DASH, lacks)]

    @functools.cached_property
    def dollar_year(self) -> Node:
        """That of the first step which was costed."""
        years = [total.steps[0].cells["dollar_year"].node for _, o, total in self.unit_totals() if o.is_costed]
        return years[0] if years else Node("const", (), self.analysis.dollar_year)

    def unit_totals(self) -> Iterator[tuple[UnitResult, OptionResult, Total]]:
        """Each option on each unit, as written and live. An infeasible one has no cells."""
        for unit in self.analysis.units:
            for option in unit.options:
                if not option.is_infeasible:
                    yield unit, option, self.totals[option.name].by_unit[unit.name]

    def _state(self, unit: UnitResult, option: OptionResult, total: Total, so_far: Node) -> Node:
        """The banner after this option. If it has lost its result, that is said in place of "Inputs have changed"."""
        has_none = op("!=", total.reason, DASH)
        moved = where(op("==", so_far, _AS_WRITTEN), _MOVED, so_far)
        title, option_name = self.entries.unit_title(unit.name), self.entries.option_names[option.name]
        name = op("join", REFUSED, " For ", title, ", ", option_name)
        if not option.is_costed:
            checks = [check for step in total.steps for check in _refusing_checks(step.checks)]
            said = op("join", name, ": ", *(where(check.fires, op("join", check.message, " "), "") for check in checks))
            return where(any_of(check.fires for check in checks), said, where(has_none, so_far, moved))
        is_same = all_of(is_still(total.figures[each], getattr(option, each)) for each in (TONS, ANNUAL))
        state = where(is_same, so_far, moved)
        for step in total.steps:
            in_other_dollars = op("!=", step.cells["dollar_year"], self.dollar_year)
            state = where(in_other_dollars, op("join", name, ": its dollar-year is not that of the rest."), state)
        model, rate = total.steps[-1].of.model, total.figures["rate"].value
        if model.id not in self._takes_lines:
            self._takes_lines[model.id] = _adds_as_usual(option.steps[-1], rate)
        too_much = op("join", name, ": the formulas cannot take its added lines, or their sum is out of range.")
        state = where(_cannot_add(total, self._takes_lines[model.id]), too_much, state)
        return where(has_none, op("join", name, ": ", total.reason), state)


def _refusing_checks(checks: Sequence[Check]) -> list[Check]:
    """The checks that pass as written, and that would make noxcost refuse the whole study if they fired."""
    return [
        each
        for each in checks
        if each.is_bad_input and each.code not in _ONLY_DROP_THE_OPTION and not attempt(each.fires)
    ]


def _cannot_add(total: Total, takes_lines: bool) -> Node:
    """Whether the last step would refuse the added lines, which noxcost adds to that step's own added costs."""
    last, model = total.steps[-1], total.steps[-1].of.model
    amounts = dict(zip(ADDED_KEYS, (total.figures["added_capital"], total.figures["added_annual"]), strict=True))
    if not takes_lines:
        return any_of(op("!=", amount, 0) for amount in amounts.values())
    sums = {key: op("sum", last.start.sources[key].cell, amount) for key, amount in amounts.items()}
    return any_of(model.inputs[key].is_outside(usd) for key, usd in sums.items())


def _adds_as_usual(result: ResultRecord, rate: float | str) -> bool:
    """Whether more added capital would be recovered at that rate, as Totals takes it to be."""
    if not all(is_shared(result.model, key) for key in ADDED_KEYS):
        return False
    if not isinstance(rate, int | float):  # it has no life, and so takes no added capital until it is given one
        return True
    usd = 1e4
    scenario = dict(result.scenario) | {key: result.scenario.get(key, 0) + usd for key in ADDED_KEYS}
    try:
        more = noxcost.estimate(result.model, result.unit, scenario, allow_out_of_range=result.allow_out_of_range)
    except InputError:
        return True  # it is at the end of its range
    return math.isclose(more.annual_cost_usd_per_yr - result.annual_cost_usd_per_yr, usd * (1 + rate), rel_tol=1e-6)


def _refuse_other_figures(unit: UnitResult, option: OptionResult, total: Total) -> None:
    """Raise if Totals differs from noxcost, as it may where a plugin has its own equation for capital recovery."""
    for name in (TONS, CAPITAL, ANNUAL):
        live, written = total.figures[name].value, getattr(option, name)
        is_number = isinstance(live, int | float)
        if is_number != option.is_costed or (is_number and not math.isclose(live, written, rel_tol=1e-9, abs_tol=1e-6)):
            raise InputError(
                f'The workbook\'s formulas would not give the figures of "{option.name}" for unit "{unit.name}". If '
                "its method has its own equation for capital recovery, give the added lines as added_capital_usd and "
                "added_annual_usd_per_yr instead. Otherwise write .docx or .csv."
            )
