"""Whether the ranking that a workbook was written with still holds for its inputs."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from noxcost.toolkit import Node
from noxcost_tools._formats.workbook.cells import DASH, Cell, all_of, any_of, attempt, negation, op
from noxcost_tools._formats.workbook.study.totals import ANNUAL, TONS, Total
from noxcost_tools._library.study.ranking import SAME_WITHIN
from noxcost_tools._library.study.results import OptionResult


def ranking_holds(options: Sequence[OptionResult], totals: Mapping[str, Total]) -> Cell:
    """`options` are those of a unit or of the plant, in order of tons removed."""
    # A condition can fail as written only by rounding, at a tie.
    conditions = [each for each in _conditions(options, totals) if attempt(each) is True]
    return Cell(op("iferror", all_of(conditions), False))


def _conditions(options: Sequence[OptionResult], totals: Mapping[str, Total]) -> Iterator[Node]:
    def more(name: str, first: str, second: str) -> Node:
        return _exceeds(totals[first].figures[name], totals[second].figures[name])

    def slope(start: str | None, end: str) -> Node:
        usd, tons = (
            op("-", totals[end].figures[name], totals[start].figures[name] if start else 0) for name in (ANNUAL, TONS)
        )
        return op("/", usd, tons)

    for option in (each for each in options if each.name in totals):
        yield op("==" if option.reason is None else "!=", totals[option.name].reason, DASH)
        if better := option.dominated_by:
            yield negation(any_of([more(TONS, option.name, better), more(ANNUAL, better, option.name)]))
            yield any_of([more(TONS, better, option.name), more(ANNUAL, option.name, better)])

    undominated = [each for each in options if each.reason is None and not each.dominated_by]
    for before, option in itertools.pairwise(undominated):
        for name in (TONS, ANNUAL):
            rises, falls = more(name, option.name, before.name), more(name, before.name, option.name)
            yield negation(any_of([rises, falls])) if option.next_step_from == before.next_step_from else rises

    # The envelope gets steeper at each corner, and the other options lie above it.
    starts = {each.name: each.incremental_from for each in undominated if each.on_envelope}
    corner = ""
    for option in reversed(undominated):
        if option.on_envelope:
            corner = option.name
            if start := starts[corner]:
                yield negation(_exceeds(slope(starts[start], start), slope(start, corner)))
        elif corner:
            yield _exceeds(slope(starts[corner], option.name), slope(starts[corner], corner))


def _exceeds(first: Node | Cell, second: Node | Cell) -> Node:
    return op(">", op("-", first, second), op("*", SAME_WITHIN, op("abs", first)))
