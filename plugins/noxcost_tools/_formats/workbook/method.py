"""One methodology's share of a workbook."""

from collections.abc import Mapping, Sequence
from typing import Any

from noxcost import ResultRecord
from noxcost.toolkit import Node
from noxcost_tools._formats.workbook import fuels
from noxcost_tools._formats.workbook.calculation import Calculation, behind
from noxcost_tools._formats.workbook.cells import DASH, FALSE, Cell, all_of, any_of, is_still, negation, op, where
from noxcost_tools._formats.workbook.checks import Checks
from noxcost_tools._formats.workbook.entries import Entry, Source, is_shared
from noxcost_tools._formats.workbook.full_life import over_full_life
from noxcost_tools._formats.workbook.line_items import line_items
from noxcost_tools._formats.workbook.lines import lines


class Method:
    def __init__(
        self, result: ResultRecord, entries: Sequence[Entry], sources: Mapping[str, Source], problems: Cell, scope: str
    ) -> None:
        self.result, self.model = result, result.model
        self.calculation = Calculation(self.model, sources, scope)
        self.lines = lines(self.calculation)
        other_fuels = next(entry.cell for entry in entries if entry.key == fuels.OTHER_FUELS)
        warning = fuels.live_warning(other_fuels, fuels.warning_of(result))
        self.checks = Checks(self.calculation, entries, problems, result.allow_out_of_range, warning)
        self.items = line_items(self.calculation, self.checks.is_refused)
        self.over_full_life = over_full_life(self.calculation)
        self.retires = sources["retirement_year"].given if is_shared(self.model, "retirement_year") else FALSE

    def figure(self, name: str) -> Any:
        """A value for the summary: a dash where the method has no such line, or noxcost would give no result."""
        if name not in self.lines:
            return DASH
        line = self.lines[name]
        return Cell(where(any_of([self.checks.is_refused, line.is_idle]), DASH, line.value))

    def shared_figure(self, name: str) -> Any:
        """`figure`, but a dash too where a plugin has its own use for the name."""
        return self.figure(name) if is_shared(self.model, name) else DASH

    def rate(self, name: str) -> Any:
        """A rate of NOx, or the oxygen for one, whether or not the cost rests on it."""
        if not is_shared(self.model, name):
            return DASH
        return Cell(op("iferror", where(self.checks.is_refused, DASH, self.lines[name].value), DASH))

    def stand_in(self) -> Cell:
        return Cell(where(self.checks.is_refused, DASH, self.checks.stand_in))

    def own_capital(self) -> Any:
        """The capital that a quote replaces. A dash for a method whose capital is the quote itself."""
        is_the_quote = "escalated_quote_usd" in behind(self.model, ["document_capital_usd"])
        return DASH if is_the_quote else self.shared_figure("method_capital_usd")

    def full_life_figure(self) -> Any:
        """The cost per ton without the retirement, or a dash if there is none."""
        cell = self.over_full_life.get("cost_usd_per_ton")
        return Cell(where(any_of([self.checks.is_refused, negation(self.retires)]), DASH, cell)) if cell else DASH

    def is_as_written(self) -> Node:
        """Whether the figures are still those that the workbook was written with."""
        figures = self.result.summary.items()
        same = [is_still(self.calculation.cells[name], value) for name, value in figures if value is not None]
        same.append(is_still(self.calculation.cells["dollar_year"], self.result.dollar_year))
        return op("iferror", all_of([negation(self.checks.is_refused), *same]), False)

    def value_used(self, name: str) -> Node:
        line = self.lines[name]
        return op("iferror", where(line.is_idle, DASH, line.value), DASH)
