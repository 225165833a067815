"""All the cells of a study, and what they come to."""

import functools
import math
from collections.abc import Iterator

from noxcost import InputError
from noxcost.toolkit import Node
from noxcost_tools._formats.workbook.cells import DASH, Cell, all_of, is_still, op, where
from noxcost_tools._formats.workbook.checks import REFUSED
from noxcost_tools._formats.workbook.study import steps
from noxcost_tools._formats.workbook.study.entries import StudyEntries
from noxcost_tools._formats.workbook.study.problems import checked_tables
from noxcost_tools._formats.workbook.study.totals import ANNUAL, CAPITAL, TONS, Total, option_totals
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._library.study.results import OptionResult, UnitResult

MOST_STEPS = 500
_AS_WRITTEN = "Costs are live. The order, dominance and the envelope are as written, and hold for these inputs."
_MOVED = (
    "Inputs have changed. Costs have followed, but the order, dominance and the envelope are as written and may no "
    "longer hold. To rank again, save this workbook and give it to noxcost analyze."
)


class LiveStudy:
    """`states` has, for each option on each unit, what the banner would say of it and of all before it."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.entries = entries = StudyEntries(analysis.study, analysis.threshold_usd_per_ton, analysis.registry)
        if (count := sum(len(use.option.units) for use in entries.uses)) > MOST_STEPS:
            raise InputError(
                f"A workbook holds {MOST_STEPS} steps, counting each on each of its units, and this study has "
                f"{count:,}. Split the study, or write .csv for its figures alone."
            )
        self.checked = checked_tables(entries)
        self.entry_problems = self.checked[-1].first_so_far
        self.baselines = {unit: steps.baseline(entries, unit) for unit in entries.units}
        self.baseline_cells = {unit: calculation.cells for unit, calculation in self.baselines.items()}
        self.steps = list(steps.all_steps(analysis, entries, self.entry_problems))
        self.totals = {
            name: option_totals(name, own, entries, self.baseline_cells)
            for name in entries.option_names
            if (own := [step for step in self.steps if step.use.option.name == name])
        }
        self.states: dict[tuple[str, str], Cell] = {}
        state = Node("const", (), _AS_WRITTEN)
        for unit, option, total in self.unit_totals():
            _refuse_other_figures(unit, option, total)
            self.states[unit.name, option.name] = Cell(self._state(unit, option, total, state))
            state = self.states[unit.name, option.name].node
        is_faulty = op("!=", self.entry_problems, DASH)
        self.banner = where(is_faulty, op("join", f"{REFUSED} ", self.entry_problems), state)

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
        """A lost result outranks a moved figure."""
        has_none = op("!=", total.reason, DASH)
        moved = where(op("==", so_far, _AS_WRITTEN), _MOVED, so_far)
        if not option.is_costed:
            return where(has_none, so_far, moved)
        name = op(
            "join", REFUSED, " For ", self.entries.unit_title(unit.name), ", ", self.entries.option_names[option.name]
        )
        is_same = all_of(is_still(total.figures[each], getattr(option, each)) for each in (TONS, ANNUAL))
        state = where(is_same, so_far, moved)
        for step in total.steps:
            in_other_dollars = op("!=", step.cells["dollar_year"], self.dollar_year)
            state = where(in_other_dollars, op("join", name, ": its dollar-year is not that of the rest."), state)
        return where(has_none, op("join", name, ": ", total.reason), state)


def _refuse_other_figures(unit: UnitResult, option: OptionResult, total: Total) -> None:
    """A plugin's own way of annualising may defeat the sums. No workbook is better than one that is wrong."""
    for name in (TONS, CAPITAL, ANNUAL):
        live, written = total.figures[name].value, getattr(option, name)
        is_number = isinstance(live, int | float)
        if is_number != option.is_costed or (is_number and not math.isclose(live, written, rel_tol=1e-9, abs_tol=1e-6)):
            raise InputError(
                f'The workbook\'s formulas would not give the figures of "{option.name}" for unit "{unit.name}". If '
                "its method has its own equation for capital recovery, give the added lines as added_capital_usd and "
                "added_annual_usd_per_yr instead. Otherwise write .docx or .csv."
            )
