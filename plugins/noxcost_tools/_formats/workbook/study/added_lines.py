"""The Added lines sheet as formulas read it: by position, so that a row counts wherever it is inserted.

`line_reading.py` does the same for a saved workbook, and the two must agree.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from noxcost.toolkit import CATEGORIES, Node
from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.cells import DASH, Cell, Span, all_of, any_of, first_fault, negation, op, where
from noxcost_tools._formats.workbook.entries import YES, entry_cell, problem, text_problem
from noxcost_tools._formats.workbook.study.entries import StudyEntries
from noxcost_tools._library.study.fields import LONGEST_NAME
from noxcost_tools._library.study.reading import ADDED_ANNUAL, ADDED_CAPITAL, CATEGORY, MOST_ADDED_LINES, SHARED
from noxcost_tools._library.study.study import AddedLine, Option

AMOUNTS = {"capital_usd": ADDED_CAPITAL, "annual_usd_per_yr": ADDED_ANNUAL}
TYPED = AMOUNTS | {"shared": SHARED, "category": CATEGORY}
COLUMNS = (*layout.LINE_KEYS, "key")
SPARE_ROWS = 3  # for each option
MOST_INSERTED = 60
_WATCHED_ROWS = 1000  # below those, an entry turns the banner red
_BLANK = "(blank)"
_HEADERS = (
    "Option",
    "Units",
    "What it is for",
    "Capital, $",
    "Annual cost, $/yr",
    "Shared",
    "Category",
    layout.LINES_HEADER,
)
_OF_CAPITAL = tuple(each.name for each in CATEGORIES if each.group == "capital")

LineCells = dict[str, Cell]


class OptionTable(NamedTuple):
    """One [[option]] table. `group` is the number of the first table of its name."""

    name: Cell
    units: Cell
    key: Cell
    number: Cell
    group: Cell


class AddedLines:
    """`typed` are the sheet's rows, from its header to its keys. `read` are the working rows, one for each position."""

    def __init__(self, entries: StudyEntries) -> None:
        options = entries.study.options
        self.tables = list(_option_tables(entries)) or [OptionTable(*map(Cell, (DASH, DASH, DASH, -1, -1)))]
        columns = zip(*self.tables, strict=True)
        self.names, self.units, self._keys, self._numbers, self._groups = map(Span, columns)
        keys = (*(f".{key}" for key in layout.LINE_KEYS), layout.KEYS_CORNER)
        rows = [_HEADERS, *_rows(options, self.tables), [None] * len(COLUMNS), keys]
        self.typed = [dict(zip(COLUMNS, map(entry_cell, row), strict=True)) for row in rows]
        self._typed = {column: _column(self.typed, column, MOST_INSERTED + _WATCHED_ROWS) for column in COLUMNS}
        self.read = [self._as_typed(position) for position in range(1, len(rows) + MOST_INSERTED + 1)]
        for side, in_order in (("above", self.read), ("below", self.read[::-1])):
            nearest: Cell | int = int(len(options) == 1)
            for row in in_order:
                nearest = row[side] = Cell(where(op("==", row["named"], 0), nearest, row["named"]))
        for row in self.read:
            self._place(row)
        self._read = {column: _column(self.read, column) for column in self.read[0]}
        fault: Node | Cell = self._sheet_fault()
        for position, row in enumerate(self.read, 1):
            self._count(row)
            fault = row["fault"] = Cell(self._fault(row, position, fault))
        self._read |= {column: _column(self.read, column) for column in self.read[0]}
        # For each [[option]] table: its own lines and all that are shared.
        self.sums = [{key: Cell(self.amount(key, n, 1)) for key in AMOUNTS} for n in range(1, len(self.tables) + 1)]

    def has_label(self, label: str) -> Node:
        return op(">", op("count_where", self._read["label"], label), 0)

    def amount(self, key: str, number: int, share: Cell | int) -> Node:
        """A unit's cost: the unshared lines of its [[option]] table, and its share of the option's shared lines."""
        amounts, group = self._read[f"counted {key}"], self.tables[number - 1].group.value
        shared = op("sum_where", self._read["shared by"], group, amounts)
        return op("+", op("*", shared, share), op("sum_where", self._read["own to"], number, amounts))

    def verdicts(self) -> Iterator[tuple[Node | str, list[Node]]]:
        yield layout.ADDED_LINES, [self.read[-1]["fault"].node]
        too_many = f"It has over {MOST_ADDED_LINES} added lines. Sum some of them."
        for table in self.tables:
            has_too_many = op(">", op("count_where", self._read["table"], table.number), MOST_ADDED_LINES)
            yield op("join", "The added lines of ", table.name), [where(has_too_many, too_many, DASH)]

    def _as_typed(self, position: int) -> LineCells:
        """`named` is the number of the table that the row names: 0 if it names none, and -1 if there is no such."""
        mark = op("iferror", op("index", self._typed["key"], position), "")
        row = {"is a row": Cell(negation(op("one_of", mark, value=(layout.LINES_HEADER, layout.KEYS_CORNER))))}
        is_line = row["is a row"].node
        for column in layout.LINE_KEYS:
            typed = op("index", self._typed[column], position)
            shown = op("trim", typed) if column in ("option", "units") else typed
            is_blank, shown = op("==", op("len", shown), 0), where(is_line, shown, "(heading)")
            row[column] = Cell(op("iferror", where(is_blank, _BLANK, shown), "an error"))
        row["begun"] = Cell(all_of([is_line, any_of(_is_filled(row[key]) for key in layout.LINE_KEYS[2:])]))
        is_alone = op("==", op("count_where", self.names, row["option"]), 1)
        by_name = where(is_alone, op("sum_where", self.names, row["option"], self._numbers), -1)
        key = op("join", row["option"], "|", row["units"])
        is_known = op("==", op("count_where", self._keys, key), 1)
        by_both = where(is_known, op("sum_where", self._keys, key, self._numbers), -1)
        named = where(_is_filled(row["units"]), by_both, by_name)
        row["named"] = Cell(where(all_of([is_line, _is_filled(row["option"])]), op("iferror", named, -1), 0))
        return row

    def _place(self, row: LineCells) -> None:
        """A row that names no option belongs to that of the rows around it, if they agree."""
        above = row["above"]
        is_its_units = any_of([op("==", row["units"], _BLANK), op("==", row["units"], op("index", self.units, above))])
        is_plain = all_of([op(">", above, 0), op("==", above, row["below"]), is_its_units])
        table = row["table"] = Cell(where(row["begun"].node, where(is_plain, above, -1), 0))
        is_shared = all_of([op(">", table, 0), op("one_of", row["shared"], value=YES)])
        group = row["shared by"] = Cell(where(is_shared, op("index", self._groups, table), 0))
        row["own to"] = Cell(where(op(">", group, 0), 0, table))
        row["label key"] = Cell(where(op(">", group, 0), op("join", group, "|", op("trim", row["label"])), DASH))
        amounts = (part for key in AMOUNTS for part in ("|", op("sum", row[key])))
        row["line key"] = Cell(
            where(op(">", group, 0), op("join", row["label key"], *amounts, "|", row["category"]), DASH)
        )

    def _count(self, row: LineCells) -> None:
        """A shared line counts once, however often it is typed."""
        times = op("count_where", self._read["label key"], row["label key"])
        row["times"] = Cell(where(op(">", row["shared by"], 0), times, 1))
        for key in AMOUNTS:
            row[f"counted {key}"] = Cell(op("/", op("sum", row[key]), row["times"]))

    def _fault(self, row: LineCells, position: int, earlier: Node | Cell) -> Node:
        """The first fault in this row or any before it."""
        is_whole = all_of([_is_filled(row["label"]), any_of(_is_filled(row[key]) for key in AMOUNTS)])
        alike = op("count_where", self._read["line key"], row["line key"])
        differs = all_of([op(">", row["shared by"], 0), op("!=", row["times"], alike)])
        places = {key: op("index", self._typed[key], position) for key in layout.LINE_KEYS}
        verdicts = {k: problem(row[k], [key], key.label, places[k]) for k, key in TYPED.items()}
        other = where(op("one_of", row["category"], value=_OF_CAPITAL), row["annual_usd_per_yr"], row["capital_usd"])
        is_mixed = all_of([_is_filled(row["category"]), op("isnumber", other), op("!=", other, 0)])
        fault = row["own fault"] = Cell(
            where(
                row["begun"].node,
                first_fault(
                    [
                        where(op(">", row["table"], 0), DASH, layout.NO_SUCH_OPTION),
                        where(is_whole, DASH, "It needs both a label and an amount."),
                        text_problem(places["label"], "Its label", LONGEST_NAME, is_needed=True),
                        *(where(_is_filled(row[k]), verdict, DASH) for k, verdict in verdicts.items()),
                        where(is_mixed, "Its category does not suit all of its amounts. Make two lines of it.", DASH),
                        where(
                            differs,
                            "It is given twice, with different amounts or categories. Give its total once.",
                            DASH,
                        ),
                    ]
                ),
                DASH,
            )
        )
        name = where(_is_filled(row["label"]), op("join", '"', row["label"], '"'), "a line")
        whose = where(_is_filled(row["option"]), op("join", " of ", row["option"]), "")
        return first_fault([earlier, where(op("==", fault, DASH), DASH, op("join", name, whose, ": ", fault))])

    def _sheet_fault(self) -> Node:
        counts = (
            op(
                "==",
                op("+", op("count_filled", self._typed[key]), op("count_where", self._read[key], _BLANK)),
                len(self.read),
            )
            for key in layout.LINE_KEYS[2:]
        )
        too_far = (
            f"formulas read {MOST_INSERTED} further rows, and there are more. Write the workbook again, by analyze."
        )
        header = op("==", op("index", self._typed["key"], 1), layout.LINES_HEADER)
        no_header = "its row of headers has changed. Undo that."
        fault = where(header, where(all_of(counts), DASH, too_far), no_header)
        return op("iferror", fault, "a cell shows an error, or a column is gone.")


def _is_filled(cell: Cell) -> Node:
    return op("!=", cell, _BLANK)


def _column(rows: Sequence[LineCells], name: str, beyond: int = 0) -> Span:
    return Span([row[name] for row in rows], beyond)


def _option_tables(entries: StudyEntries) -> Iterator[OptionTable]:
    options = entries.study.options
    names = [option.name for option in options]
    for number, option in enumerate(options, 1):
        name = Cell(op("trim", entries.option_names[option.name]))
        listed = [part for unit in option.units for part in (", ", entries.unit_names[unit])][1:]
        is_for_all = len(option.units) == len(entries.units)
        units = Cell(layout.ALL_UNITS if is_for_all else op("trim", op("join", *listed)))
        key = Cell(op("join", name, "|", units))
        yield OptionTable(name, units, key, Cell(number), Cell(names.index(option.name) + 1))


def _rows(options: Sequence[Option], tables: Sequence[OptionTable]) -> Iterator[tuple[object, ...]]:
    """Each table's added lines, and spare rows. A shared line that several tables of one name repeat stands once."""
    seen: set[tuple[str, AddedLine]] = set()
    for number, (option, table) in enumerate(zip(options, tables, strict=False), 1):
        rows: list[Sequence[object]] = []
        for line in option.added:
            if not (line.shared and (option.name, line) in seen):
                rows.append((line.label, line.capital_usd, line.annual_usd_per_yr, line.shared, line.category or None))
            seen.add((option.name, line))
        rows += [[None] * 5] * (0 if option.infeasible else SPARE_ROWS)
        for position, row in enumerate(rows, 1):
            yield table.name.node, table.units.node, *row, f"option.{number}.added.{position}"
