"""Each row's label and amount, picked from among numbering, factors, units and notes."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from noxcost import InputError
from noxcost_tools._commands.review import labels
from noxcost_tools._commands.review.amounts import LARGEST, NIL, Amount, amount_of, decimal_mark_of, is_amount, plain
from noxcost_tools._commands.review.files import NO_TABLE, Grid

_NUMBERING = re.compile(r"\(?([a-z]|[ivx]{1,4}|[a-z]?\.?\d+(\.\d+)*[a-z]?)[.)]?|\W*")
_LABEL_TITLE = re.compile(r"(cost |line )?(items?|description|component|element|parameter|category|label)( \w+)?")
_AMOUNT_TITLE = re.compile(r"\b(costs?|amount|value|estimate|total|usd|dollars|thousands|millions)\b|\$")
_OTHER_TITLE = re.compile(
    r"\b(factors?|rate|basis|qty|quantity|usage|hours|units?$|unit (cost|price)|notes?|footnotes?|ref|reference|source"
    r"|comments?|page|percent|share|formula|multiplier|code|line|row|^year)\b|%|(/|per )(kw|ton|mmbtu|unit)|^no\.?$|^#"
)


class Entry(NamedTuple):
    """A row. One with no amount is a title, a heading or a note, and `label` has all of its text."""

    row: int
    label: str
    amount: Amount | None = None
    beside: str = ""  # the row's other cells
    unit: str = ""  # from a cell of its own
    column_title: str = ""
    category: str = ""  # as the reviewer typed it

    def fault(self, problem: str) -> str:
        return f'row {self.row}, "{self.label[:80]}": {problem}'


class _Row(NamedTuple):
    number: int
    cells: list[str]
    titles: Mapping[int, str]  # of the columns, from the headers above it
    is_header: bool

    def sums(self) -> list[int]:
        """The columns, after a label, that may hold a sum of money."""
        first = next((place for place, cell in enumerate(self.cells) if _is_words(cell)), 0)
        return [
            place
            for place, cell in enumerate(self.cells)
            if place > first and not self.is_header and not _OTHER_TITLE.search(plain(self.titles.get(place, "")))
            if (amount := amount_of(cell) or amount_of(cell, ",")) and amount.sign != "%"
            if (amount.sign or abs(amount.value) >= 1) and not labels.is_other_unit(amount.unit)
        ]


def entries_of(grid: Grid, column: str = "") -> list[Entry]:
    """`column` is the title or the letter of the column of amounts, where there are several."""
    rows = list(_with_titles(grid))
    if not any(row.sums() for row in rows):  # the amounts may stand before their labels
        rows = list(_with_titles(grid._replace(rows={row: cells[::-1] for row, cells in grid.rows.items()})))
    amounts_at = _amount_column(rows, column)
    category_at = _category_column(rows, amounts_at)
    label_at = _label_column(rows, amounts_at, category_at)
    mark = decimal_mark_of(row.cells[amounts_at] for row in rows)
    entries: list[Entry] = []
    faults: list[str] = []
    for row in rows:
        cells = ["" if place == category_at else cell for place, cell in enumerate(row.cells)]
        worded = [place for place in range(amounts_at) if _is_words(cells[place])]
        at = label_at if label_at in worded and not labels.is_total(cells[worded[0]]) else next(iter(worded), -1)
        category = "" if category_at is None or row.is_header else row.cells[category_at]
        heading = Entry(row.number, " ".join(filter(None, cells)), category=category)
        if labels.kind_named(category) == labels.IGNORE and not is_amount(cells[amounts_at]):
            continue
        entry = Entry(row.number, cells[at] if at >= 0 else heading.label, category=category)
        try:
            place = None if row.is_header else _place_of_amount(row._replace(cells=cells), at, amounts_at, bool(column))
            if place is None or (at >= 0 and labels.ABOUT.match(plain(entry.label))):
                entries.append(heading)
                continue
            if not is_amount(cells[place]) and not NIL.fullmatch(plain(cells[place])):
                if not re.match(r"[-$(#.\d]", cells[place]) and not any(each.amount for each in entries):
                    entries.append(heading)  # such as "Control, SCR", above the figures
                    continue
                raise InputError(f'"{cells[place][:60]}" is not an amount. Write one, or 0.')
            if at < 0 and not category:
                raise InputError("it has an amount, but no label. Give it one, such as Subtotal.")
            amount = _amount(cells, place, mark, grid.is_comma_separated)
        except InputError as error:
            faults.append(entry.fault(str(error)))
            continue
        entries += [Entry(row.number, cells[group]) for group in worded if group < at]
        others = [cell for each, cell in enumerate(cells) if each > at and each != place and cell]
        units = cells[place + 1 : place + 2] if any(map(is_amount, others)) else others
        unit = next((cell for cell in units if labels.BARE_UNIT.fullmatch(plain(cell))), "")
        title = row.titles.get(place, "")
        entries.append(entry._replace(amount=amount, beside="; ".join(others), unit=unit, column_title=title))
    if faults:
        raise InputError(*faults[:20])
    return entries


def _is_words(cell: str) -> bool:
    return not _NUMBERING.fullmatch(plain(cell)) and not is_amount(cell)


def _with_titles(grid: Grid) -> Iterator[_Row]:
    titles: dict[int, str] = {}
    has_begun = False
    for number, cells in grid.rows.items():
        first, *rest = [plain(cell) for cell in cells if cell] or [""]
        has_amount = any(map(is_amount, rest))
        is_header = bool(_LABEL_TITLE.fullmatch(first)) and (not has_amount or not has_begun)
        if not has_amount and not any(NIL.fullmatch(cell) and not _AMOUNT_TITLE.search(cell) for cell in rest):
            is_header |= any(_AMOUNT_TITLE.search(cell) and not re.search(r"\$ ?[1-9]", cell) for cell in rest)
            is_header |= (not has_begun and len(rest) > 1) or (not cells[0] and bool(_AMOUNT_TITLE.fullmatch(first)))
            is_header |= bool(rest and labels.scale_of(rest[-1]))
        if is_header:
            titles = titles | {place: cell for place, cell in enumerate(cells) if cell}
        has_begun |= has_amount and not is_header
        yield _Row(number, cells, titles, is_header)


def _amount_column(rows: Sequence[_Row], wanted: str) -> int:
    sums = [row.sums() for row in rows]
    counts = Counter(place for places in sums for place in places)
    if not counts:
        raise InputError(NO_TABLE)
    titles = {place: row.titles.get(place, "") for row, places in zip(rows, sums, strict=True) for place in places}
    letters = {place: "A" * (place // 26) + chr(ord("A") + place % 26) for place in counts}
    best = max(counts, key=lambda place: (counts[place], place))
    beside = Counter(place for places in sums if best in places for place in places)
    rivals = [
        place
        for place in sorted(beside)
        if beside[place] > 0.6 * counts[best] or labels.side_of_heading(titles[place]) or place == best
    ]
    if wanted:
        for names in (titles, letters):
            if len(named := [place for place in counts if plain(names[place]) == plain(wanted)]) == 1:
                return named[0]
    elif len(rivals) == 1:
        return best
    listed = ", ".join(letters[place] + f" ({titles[place][:40]})" * bool(titles[place]) for place in rivals)
    raise InputError(
        f"it has amounts in the column{'s' * (len(rivals) > 1)} {listed}. Name the one to review with --column. "
        "If commas have split the amounts, put each in quotes."
    )


def _category_column(rows: Sequence[_Row], amounts_at: int) -> int | None:
    """A column of that title before the amounts may be the other party's own, so its words decide."""
    for place in range(len(rows[0].cells)):
        words = [row.cells[place] for row in rows if row.cells[place] and not row.is_header]
        is_titled = any(plain(row.titles.get(place, "")) == "category" for row in rows)
        is_known = [labels.kind_named(word) in labels.NAMES for word in words]
        if place > amounts_at and (is_titled or (words and all(is_known) and place not in rows[-1].titles)):
            return place
        has_labels = any(_is_words(row.cells[each]) for row in rows for each in range(amounts_at) if each != place)
        if is_titled and has_labels and all(is_known):
            return place
    return None


def _label_column(rows: Sequence[_Row], amounts_at: int, category_at: int | None) -> int:
    """The first column with many different words. One before it names groups of rows."""
    counts = {
        place: len({row.cells[place] for row in rows if row.sums() and re.match(r"[^\W\d]{3}", row.cells[place])})
        for place in range(amounts_at)
        if place != category_at
    }
    return next((place for place, count in counts.items() if count >= 0.7 * max(counts.values())), 0)


def _place_of_amount(row: _Row, label_at: int, amounts_at: int, is_chosen: bool) -> int | None:
    if row.cells[amounts_at]:
        return amounts_at
    figures = [place for place, cell in enumerate(row.cells) if place > label_at >= 0 and is_amount(cell)]
    is_term = bool(figures) and labels.is_term(row.cells[label_at])
    found = figures if is_term else [place for place in row.sums() if place in figures and not is_chosen]
    if len(found) > 1:
        raise InputError("it has several figures, and none in the column of amounts. Move the right one there.")
    return next(iter(found), None)


def _amount(cells: Sequence[str], place: int, mark: str, is_comma_separated: bool) -> Amount:
    text = cells[place]
    if NIL.fullmatch(plain(text)):
        return Amount(0, 0)
    is_cut = re.search(r"^[-($ ]*\d{1,3},\d{3}(\.\d+)?\)?$", ",".join(cells[place : place + 2])) and "," not in text
    if is_comma_separated and (is_cut or re.fullmatch(r"0\d\d\)?", text)):
        raise InputError("a comma seems to have split its amount in two. Put the amount in quotes.")
    if not mark and not is_comma_separated and re.fullmatch(r"\$?[1-9]\d{0,2}\.\d{3}", text):
        raise InputError(f"the point in {text} may mark thousands or decimals. Drop it, or add a 0 at the end.")
    if (amount := amount_of(text, mark or ".")) is None:
        raise InputError(f"{text} does not have the decimal mark of the other amounts. Write it as they are.")
    if abs(amount.value) > LARGEST:
        raise InputError(f"{text} is too large to be a cost. Check it.")
    return amount._replace(sign=amount.sign or "$" * (cells[place - 1] == "$"))
