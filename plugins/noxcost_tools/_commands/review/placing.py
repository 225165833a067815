"""What each row is, from its label and its place: a cost line of some category, a subtotal, or one of the terms."""

import itertools
import re
from collections.abc import Mapping, Sequence

import attrs

from noxcost import InputError
from noxcost.toolkit import Category, did_you_mean
from noxcost_tools._commands.review import labels
from noxcost_tools._commands.review.amounts import Amount, is_amount, plain
from noxcost_tools._commands.review.entries import Entry
from noxcost_tools._commands.review.labels import ANNUAL, CAPITAL, DATA, IGNORE, RECOVERY, SUBTOTAL

LINE = "line"
MOST_HEADING_WORDS = 14
HOW_TO_PLACE = (
    "Put it under a heading such as Capital costs or Annual costs, or name its category in a category column."
)


@attrs.define(eq=False)
class Row:
    """A row with an amount. `kind` is `LINE`, or one of `labels.KINDS`; only a line has a category."""

    entry: Entry
    amount: Amount  # in dollars, if it is money
    kind: str
    guessed: bool
    heading: str  # the side that the heading above it names, if no total has closed that side since
    follows_heading: bool
    scale: float = 1  # what money in this row is printed in
    side: str = ""
    category: str = ""

    @property
    def item(self) -> str:
        return self.entry.label

    @property
    def value(self) -> float:
        return self.amount.value


def place(entries: Sequence[Entry], categories: Mapping[str, Category]) -> list[Row]:
    rows: list[Row] = []
    faults: list[str] = []
    heading, follows_heading, is_under_maintenance = "", True, False
    for entry, scale in zip(entries, _scales(entries), strict=True):
        if entry.amount is None:
            is_under_maintenance = labels.category_of(entry.label, ANNUAL) == "maintenance"
            if _is_heading(entry):
                heading, follows_heading = labels.side_of_heading(entry.label) or heading, True
            continue
        row = Row(entry, entry.amount, LINE, not entry.category, heading, follows_heading)
        try:
            _set_kind(row, categories, scale)
        except InputError as error:
            faults.append(entry.fault(str(error)))
        if is_under_maintenance and row.guessed and re.match(r"(labou?r|materials?)\b", plain(row.item)):
            row.category, row.side = "maintenance", ANNUAL  # the heading says whose labor it is
        if not row.amount.is_scaled:
            row.scale = labels.scale_of(entry.label) or labels.scale_of(entry.beside) or scale
        if row.kind in (LINE, SUBTOTAL, RECOVERY):
            row.amount = row.amount.times(row.scale)
        is_closing = row.kind == SUBTOTAL and labels.is_grand_total(row.item) and row.side == heading
        if (is_closing and not row.follows_heading) or row.kind == labels.PER_TON:
            heading = ""
        follows_heading = follows_heading and row.kind not in (LINE, SUBTOTAL, RECOVERY)
        rows.append(row)
    money = [row for row in rows if row.kind in (LINE, SUBTOTAL, RECOVERY)]
    for index, row in enumerate(money):
        if row.kind == SUBTOTAL and (not index or row.follows_heading or money[index - 1].side != row.side):
            _claim_lines_below(row, money[index + 1 :])
        row.side = row.side or _side(row, money[:index], money[index + 1 :])
        if not row.side and not row.value:
            row.kind = IGNORE
        elif not row.side:
            faults.append(row.entry.fault(f"it is not clear whether this is capital or annual. {HOW_TO_PLACE}"))
        elif row.kind == LINE and row.guessed and row.side == ANNUAL and labels.is_charge_on_capital(row.item):
            row.kind = RECOVERY
        elif row.kind == LINE and not row.category:
            row.category = labels.category_of(row.item, row.side) or labels.OTHER[row.side]
    if faults:
        raise InputError(*faults[:20])
    return rows


def _is_heading(entry: Entry) -> bool:
    """A note, or a line that was left blank, says nothing of the rows below it."""
    text = plain(entry.label)
    is_line = any(labels.category_of(text, ANNUAL) == each for each in ("testing", "catalyst", "reagent"))
    is_line |= text.startswith(("installation", "direct installation", "working capital")) and "cost" not in text
    return len(text.split()) <= MOST_HEADING_WORDS and not is_line and not re.match(r"notes?\b|source|\*", text)


def _set_kind(row: Row, categories: Mapping[str, Category], scale: float) -> None:
    entry, named = row.entry, labels.kind_named(row.entry.category)
    has_quantity = any(map(is_amount, entry.beside.split("; ")))
    if named in categories:
        row.category, row.side = named, CAPITAL if categories[named].group == "capital" else ANNUAL
    elif named in (CAPITAL, ANNUAL):
        row.side = named
    elif named in labels.KINDS:
        row.kind = named
    elif named:
        names = [*categories, CAPITAL, ANNUAL, *labels.KINDS]
        hint = did_you_mean(named, names, f"Use one of {', '.join(names)}.")
        raise InputError(f'"{entry.category[:60]}" is not a category.{hint}')
    elif term := labels.term_of(entry.label, entry.unit, row.amount, scale != 1, has_quantity):
        row.kind = term if row.amount.last_digit else IGNORE  # a dash states no rate
    elif row.amount.sign == "%" and row.heading not in (CAPITAL, ANNUAL):
        row.kind = IGNORE
    elif labels.is_total(entry.label):
        row.kind = SUBTOTAL if row.amount.last_digit else IGNORE
    elif row.heading == DATA and abs(row.value) < (1000 if row.amount.sign or labels.side_of_label(row.item) else 1e99):
        row.kind = IGNORE
    if row.kind in (LINE, SUBTOTAL, RECOVERY) and row.amount.sign == "%":
        raise InputError("it has a percentage, but no amount. Give its dollars, or the category ignore.")
    if row.kind == RECOVERY:
        row.side = ANNUAL
    elif row.kind == SUBTOTAL:
        row.side = labels.side_of_total(entry.label)
    elif row.kind == LINE and not row.side:
        is_yearly = labels.PER_YEAR.search(plain(f"{entry.label} {row.amount.unit} {entry.unit}"))
        row.side = ANNUAL if is_yearly else ""


def _claim_lines_below(total: Row, below: Sequence[Row]) -> None:
    """A total may stand above its lines, which are then on its side."""
    lines = list(itertools.takewhile(lambda row: row.kind == LINE, below))
    for count, usd in enumerate(itertools.accumulate(row.value for row in lines), 1):
        if count > 1 and abs(usd - total.value) <= total.amount.rounding():
            for row in lines[:count]:
                row.side = row.side or total.side
            return


def _side(row: Row, above: Sequence[Row], below: Sequence[Row]) -> str:
    """The side of a row whose label does not state it. The heading above and the total below weigh most."""
    last = above[-1].side if above else ""
    columns = {labels.side_of_heading(title) for title in {each.entry.column_title for each in (*above, row, *below)}}
    if columns == {CAPITAL, ANNUAL}:
        return labels.side_of_heading(row.entry.column_title)
    heading = row.heading if row.heading != DATA else ""
    if row.kind == SUBTOTAL:
        return heading if row.follows_heading and heading else last or heading or labels.side_of_label(row.item)
    stated = {each.value for each in above if each.kind == SUBTOTAL}
    closing = ""
    for each in below:
        if each.follows_heading and each.heading not in ("", row.heading):
            break
        if each.kind != LINE and each.side and each.value not in stated:
            closing = each.side
            break
    if heading and closing == heading:
        return heading
    own = labels.side_of_label(row.item)
    is_after_total = any(each.kind == SUBTOTAL and labels.is_grand_total(each.item) for each in above[-1:])
    if closing == CAPITAL:
        return CAPITAL if last == CAPITAL or (not own and last != ANNUAL) else own or last
    if heading == ANNUAL or (closing == ANNUAL and last == ANNUAL and (own != CAPITAL or CAPITAL in _sides(above))):
        return ANNUAL
    if heading == CAPITAL and not closing:
        has_annual_heading = any(each.heading == ANNUAL for each in (*above, *below))
        return CAPITAL if has_annual_heading else own or last or CAPITAL
    if not own and closing == ANNUAL and is_after_total:
        return ANNUAL
    following = next(filter(None, (each.side or labels.side_of_label(each.item) for each in below)), "")
    return own or (last if last == following else "")


def _sides(rows: Sequence[Row]) -> set[str]:
    return {row.side for row in rows}


def _scales(entries: Sequence[Entry]) -> list[float]:
    """What each row's money is in. A title or a footnote speaks for the table; a heading, for its own side."""
    filled = [index for index, entry in enumerate(entries) if entry.amount] or [0]
    footnotes = [labels.scale_of(entry.label) for entry in entries[filled[-1] + 1 :]]
    of_table, of_side = next(filter(None, footnotes), 1), None
    scales, side, is_used = [], "", False
    for entry in entries[: filled[-1] + 1]:
        if entry.amount is None and _is_heading(entry) and (named := labels.side_of_heading(entry.label)):
            stated = labels.scale_of(entry.label)
            if of_side and not is_used:  # that was a title
                of_table, of_side = of_side, None
            if of_side and not stated and named not in (side, DATA):
                if not re.search(r"\$|dollars", entry.label):
                    raise InputError(entry.fault("the rows above are scaled. Add ($000) or ($) to this heading too."))
                of_side = None
            of_side, side, is_used = stated or of_side, named, is_used and not stated
        elif entry.amount is None and (stated := labels.scale_of(entry.label)):
            of_table, of_side = stated, None
        is_used |= entry.amount is not None
        scales.append(of_side or of_table)
    return scales + [1] * (len(entries) - len(scales))
