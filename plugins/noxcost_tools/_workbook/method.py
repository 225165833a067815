"""One methodology's share of a workbook."""

from collections.abc import Mapping, Sequence
from typing import Any

from noxcost import ResultRecord
from noxcost.toolkit import Node
from noxcost_tools._workbook.calculation import Calculation
from noxcost_tools._workbook.cells import DASH, Cell, any_of, op, where
from noxcost_tools._workbook.checks import Checks
from noxcost_tools._workbook.entries import Entry, Source
from noxcost_tools._workbook.lines import lines


class Method:
    def __init__(
        self, result: ResultRecord, entries: Sequence[Entry], sources: Mapping[str, Source], problems: Cell, scope: str
    ) -> None:
        self.result, self.model = result, result.model
        self.calculation = Calculation(self.model, sources, scope)
        self.lines = lines(self.calculation)
        self.checks = Checks(self.calculation, entries, problems, result.allow_out_of_range)

    def figure(self, name: str) -> Any:
        """A value for the summary: a dash where the method has no such line, or noxcost would give no result."""
        if name not in self.lines:
            return DASH
        line = self.lines[name]
        return Cell(where(any_of([self.checks.is_refused, line.is_idle]), DASH, line.value))

    def value_used(self, name: str) -> Node:
        line = self.lines[name]
        return op("iferror", where(line.is_idle, DASH, line.value), DASH)
