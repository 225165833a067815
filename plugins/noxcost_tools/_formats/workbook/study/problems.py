"""What is wrong with a study's entries, live."""

from collections.abc import Iterator
from typing import NamedTuple

from noxcost.toolkit import Input, Node
from noxcost_tools._formats.workbook.cells import DASH, Cell, all_of, any_of, is_given, negation, op, where
from noxcost_tools._formats.workbook.entries import problem
from noxcost_tools._formats.workbook.study.entries import Line, StudyEntries, Table
from noxcost_tools._library.filing import key_label
from noxcost_tools._library.study.api import THRESHOLD
from noxcost_tools._library.study.reading import ADDED_ANNUAL, ADDED_CAPITAL, SHARED


class Checked(NamedTuple):
    """One table's verdicts, each a dash or a fault; and the first fault in it or in any table before it."""

    title: Cell
    verdicts: list[Cell]
    first_so_far: Cell


def checked_tables(entries: StudyEntries) -> list[Checked]:
    checked: list[Checked] = []
    for title, trees in _verdicts(entries):
        heading, verdicts = Cell(title), [Cell(tree) for tree in trees]
        faults = op("join", "", *(where(op("==", each, DASH), "", op("join", each, " ")) for each in verdicts))
        first = where(op("==", faults, ""), DASH, op("join", heading, ": ", faults))
        if checked:
            first = where(op("!=", checked[-1].first_so_far, DASH), checked[-1].first_so_far, first)
        checked.append(Checked(heading, verdicts, Cell(first)))
    return checked


def _verdicts(entries: StudyEntries) -> Iterator[tuple[Node | str, list[Node]]]:
    yield "Notes", [problem(entries.threshold, [THRESHOLD], THRESHOLD.label)]
    for table in (*entries.units.values(), *entries.scenarios):
        yield op("join", table.title, f" ({table.subtitle})" if table.subtitle else ""), _of_table(table)
    for line in entries.lines:
        option = entries.option_names[entries.study.options[line.number - 1].name]
        yield op("join", "An added line of ", option), _of_line(line)


def _of_table(table: Table) -> list[Node]:
    reaching = [entry for entry in table.entries.values() if entry.models]
    return [problem(entry.cell, entry.declarations, key_label(entry.key, entry.models)) for entry in reaching]


def _of_line(line: Line) -> list[Node]:
    keys: dict[Cell, Input] = {line.capital_usd: ADDED_CAPITAL, line.annual_usd_per_yr: ADDED_ANNUAL}
    has_amount, has_label = any_of(map(is_given, keys)), is_given(line.label)
    is_begun = any_of([has_amount, has_label, is_given(line.shared)])
    is_partial = all_of([is_begun, negation(all_of([has_amount, has_label]))])
    verdicts = [problem(cell, [key], key.label) for cell, key in (keys | {line.shared: SHARED}).items()]
    return [*verdicts, op("iferror", where(is_partial, "It needs both a label and an amount.", DASH), DASH)]
