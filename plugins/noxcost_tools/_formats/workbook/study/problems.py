"""What is wrong with a study's entries, live."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from noxcost.toolkit import Node
from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.cells import (
    DASH,
    Cell,
    Span,
    all_faults,
    all_of,
    any_of,
    attempt,
    is_given,
    negation,
    op,
    where,
)
from noxcost_tools._formats.workbook.entries import NO, YES, Entry, problem, text_problem
from noxcost_tools._formats.workbook.study.added_lines import AddedLines
from noxcost_tools._formats.workbook.study.entries import EntryColumn, StudyEntries
from noxcost_tools._library.names import key_label
from noxcost_tools._library.study.api import THRESHOLD
from noxcost_tools._library.study.fields import LONGEST_NAME, LONGEST_NOTE

Verdicts = Iterable[tuple[Node | str, list[Node]]]  # under each title, dashes or faults


class Checked(NamedTuple):
    """One table's verdicts, each a dash or a fault; and the first fault in it or in any table before it."""

    title: Cell
    verdicts: list[Cell]
    first_so_far: Cell


def checked_tables(tables: Verdicts) -> list[Checked]:
    checked: list[Checked] = []
    for title, trees in tables:
        heading, verdicts = Cell(title), [Cell(tree) for tree in trees]
        faults = all_faults(verdicts)
        first = where(op("==", faults, ""), DASH, op("join", heading, ": ", faults))
        if checked:
            first = where(op("!=", checked[-1].first_so_far, DASH), checked[-1].first_so_far, first)
        checked.append(Checked(heading, verdicts, Cell(first)))
    return checked


def of_inputs(entries: StudyEntries) -> Verdicts:
    yield layout.NOTES, [problem(entries.threshold, [THRESHOLD], THRESHOLD.label)]
    for table in entries.columns:
        yield op("join", table.title, f" ({table.subtitle})" if table.subtitle else ""), list(_of_table(table, entries))


def of_texts(entries: StudyEntries, unit_names: Span, option_names: Span) -> Verdicts:
    """No cost depends on these, but noxcost would refuse them. The spans hold the names as it compares them."""
    yield layout.UNITS, list(_of_names(entries.unit_names, unit_names, "A unit's name", alias="Unit "))
    yield layout.NOTES, list(_of_names(entries.option_names, option_names, "An option's name"))
    verdicts = [text_problem(entries.plant_name, "The plant's name", LONGEST_NAME)]
    for reason in entries.infeasible.values():
        is_bare = op("one_of", op("trim", reason), value=(*YES, *NO, "y", "n", "on", "off", "1", "0"))
        verdict = text_problem(reason, "The reason that an option is infeasible", LONGEST_NOTE, is_needed=True)
        verdicts.append(where(op("iferror", is_bare, False), "An infeasible option needs its reason.", verdict))
    yield layout.NOTES, verdicts
    for notes in entries.lists.values():
        yield layout.NOTES, [text_problem(note, "A note or an existing control", LONGEST_NOTE) for note in notes]


def of_filing(entries: StudyEntries, lines: AddedLines) -> Verdicts:
    for listed in entries.filing.values():
        verdicts = []
        for _, label, cell, key, longest, line in listed:
            verdict = problem(cell, [key], label) if key else text_problem(cell, label, longest)
            if line:
                is_astray = op("iferror", all_of([is_given(cell), negation(lines.has_label(line))]), False)
                verdict = where(is_astray, f'No added line is named "{line}" now. Clear its source.', verdict)
            verdicts.append(verdict)
        yield layout.NOTES, verdicts


def _of_names(typed: Mapping[str, Cell], names: Span, label: str, alias: str = "") -> Iterator[Node]:
    for cell, name in zip(typed.values(), names.cells, strict=True):
        count = op("count_where", names, name)
        if alias and attempt(others := op("count_where", names, op("join", alias, name))) == 0:
            count = op("+", count, others)
        is_taken = op("iferror", op(">", count, 1), False)
        verdict = text_problem(cell, label, LONGEST_NAME, is_needed=True)
        yield where(is_taken, op("join", f"{label}, ", name, ", is used twice. Give each its own."), verdict)


def _of_table(table: EntryColumn, entries: StudyEntries) -> Iterator[Node]:
    for entry in (entry for entry in table.entries.values() if entry.models):
        label = key_label(entry.key, entry.models)
        verdict = problem(entry.cell, entry.declarations, label)
        if (entry.table, entry.key) in entries.narrow:
            advice = f"{label} would reach steps that it is not for. Clear it, and fill it in for each."
            verdict = where(_reaches_further(entry, entries), advice, verdict)
        yield verdict
    if table.name in entries.changes:
        names_any = op("iferror", any_of(entry.given for entry in table.entries.values()), True)
        yield where(names_any, DASH, "It changes nothing. Fill in a change, or edit the option in the study's file.")


def _reaches_further(entry: Entry, entries: StudyEntries) -> Node:
    """Whether the entry now reaches a further step, because the entry that replaced it there has been cleared."""
    hidden = []
    for step in entries.narrow[entry.table, entry.key]:
        tables = step.layers(entry.key)
        places = [
            (table, key) for table in tables[tables.index(entry.table) + 1 :] for key in step.model.group(entry.key)
        ]
        hidden.append(any_of(entries.by_place[place].given for place in places if place in entries.by_place))
    return all_of([entry.given, negation(all_of(each for each in hidden if attempt(each)))])
