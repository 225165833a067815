"""Which rows each subtotal adds up, and whether it adds them right."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import attrs

from noxcost_tools._commands.review import labels
from noxcost_tools._commands.review.amounts import Amount, plain
from noxcost_tools._commands.review.labels import RECOVERY, SUBTOTAL
from noxcost_tools._commands.review.placing import LINE, Row

# These bound the search, which grows as the cube of a table's length.
MOST_DOUBTFUL_ROWS = 40
MOST_SLIPS_TO_EXPLAIN = 8
LONGEST_GROUP = 50


class Slip(NamedTuple):
    """A stated figure that does not follow from the stated figures that it is made from."""

    row: Row
    computed: float
    how: str  # what gives the computed figure, as the subject and verb of a sentence
    unit: str = "$"
    remark: str = ""


class Part(NamedTuple):
    """A line or a subtotal that no subtotal has taken in yet."""

    row: Row
    of_lines: float  # what its own lines add up to


class Sums(NamedTuple):
    slips: list[Slip]
    left: list[Part]  # what no subtotal takes in
    bare: list[Row]  # the subtotals with no lines to add up


def fits(total: Amount, parts: Sequence[Part]) -> bool:
    """Whether the parts give the total, but for rounding. A misprinted subtotal may not have been carried forward."""
    gap = min(abs(total.value - each) for each in (_stated(parts), sum(part.of_lines for part in parts)))
    if not _is_close(gap, total):
        return False
    steps = [part.row.amount.rounding() for part in parts if part.row.value]
    # Beside figures to the dollar, a round one is exact.
    coarsest = max(min(steps, default=0), total.rounding())
    allowed = sum(max(min(part.row.amount.rounding(), coarsest), part.row.amount.last_digit) for part in parts)
    return gap <= (allowed + total.rounding()) / 2 + 0.01


def _is_close(gap: float, total: Amount) -> bool:
    """A quick test that spares most of the slower one."""
    return abs(gap) <= 0.1 * abs(total.value) + 10 * total.last_digit


def settle(rows: Sequence[Row]) -> list[Row]:
    """Find the subtotals of one side that no label calls so. Returns those that must count as lines, having none."""
    doubtful = [row for row in rows if row.kind == LINE and row.guessed and row.value]
    likely = [row for row in doubtful if labels.MAYBE_TOTAL.search(plain(row.item))][:MOST_DOUBTFUL_ROWS]
    for row in likely:
        is_restated = _repeats(row, rows) and "install" not in plain(row.item)  # which may be 100 % of the equipment
        if is_restated or _is_purchased_cost(row, rows) or _adds_up(row, rows):
            row.kind = SUBTOTAL
    # The totals further down show whether such a row was counted.
    for row in [*likely, *(row for row in doubtful[: 2 * MOST_DOUBTFUL_ROWS] if row not in likely)]:
        before = _misfit(rows)
        if not 0 < before[0] <= MOST_SLIPS_TO_EXPLAIN:
            break
        if row not in likely and not _adds_up(row, rows):
            continue
        was, row.kind = row.kind, LINE if row.kind == SUBTOTAL else SUBTOTAL
        sums, after = add_up(rows), _misfit(rows)
        is_better = after[0] < before[0] or (row in likely and after[0] == before[0] and after[1] < before[1] / 2)
        if not is_better or row in sums.bare:
            row.kind = was
    bare = add_up(rows).bare
    for row in bare:
        row.kind = LINE
    return bare


def take_back(rows: Sequence[Row]) -> None:
    """Count a row that sounded like data, such as "Lost capacity", if a subtotal below it only then adds up."""
    passed_over = [row for row in rows if row.kind == labels.IGNORE and row.guessed and row.amount.sign != "%"]
    for row in passed_over[-MOST_DOUBTFUL_ROWS:]:
        side = next((each.side for each in rows[rows.index(row) :] if each.kind == SUBTOTAL), "")
        slips = _misfit([each for each in rows if each.side == side])[0] if side else 0
        if not 0 < slips <= MOST_SLIPS_TO_EXPLAIN:
            continue
        line = attrs.evolve(row, kind=LINE, side=side, amount=row.amount.times(row.scale))
        if _misfit([line if each is row else each for each in rows if each.side == side or each is row])[0] < slips:
            row.kind, row.side, row.amount = LINE, side, line.amount
            row.category = labels.category_of(row.item, side) or labels.OTHER[side]


def add_up(rows: Sequence[Row]) -> Sums:
    """Go down one side. Each subtotal takes the place of the parts that it adds up."""
    sums = Sums([], [], [])
    parts = sums.left
    waiting: dict[Row, tuple[Row, Row]] = {}  # by its last line: a subtotal that stands above its lines, and the first
    for index, row in enumerate(rows):
        if row.kind == RECOVERY and _repeats(row, rows):
            continue
        if row.kind != SUBTOTAL:
            parts.append(Part(row, row.value))
        elif run := next((run for run in _runs(row, parts, rows, index) if fits(row.amount, parts[run])), None):
            parts[run] = [Part(row, sum(part.of_lines for part in parts[run]))]
        elif _repeats(row, rows):
            continue
        elif below := _lines_below(row, rows):
            waiting.setdefault(below[-1], (row, below[0]))
        elif nearest := _nearest(row, parts, rows[index + 1 :]):
            sums.slips.append(Slip(row, _stated(parts[nearest]), "the figures that it totals add up to"))
            parts[nearest] = [Part(row, sum(part.of_lines for part in parts[nearest]))]
        elif not parts and labels.is_grand_total(row.item) and (below := [r for r in rows if r.kind != SUBTOTAL]):
            sums.slips.append(Slip(row, math.fsum(each.value for each in below), "the lines that it totals add up to"))
        else:
            sums.bare.append(row)
            parts.append(Part(row, row.value))
        if row in waiting:
            total, first = waiting[row]
            start = next((place for place, part in enumerate(parts) if part.row is first), len(parts) - 1)
            parts[start:] = [Part(total, sum(part.of_lines for part in parts[start:]))]
    return sums


def _stated(parts: Sequence[Part]) -> float:
    return math.fsum(part.row.value for part in parts)


def _starts(parts: Sequence[Part]) -> list[int]:
    """Where a group would naturally begin: at the top, under a heading, and at or after a subtotal."""
    return [
        place
        for place, part in enumerate(parts)
        if not place or part.row.follows_heading or SUBTOTAL in (part.row.kind, parts[place - 1].row.kind)
    ]


def _runs(row: Row, parts: Sequence[Part], rows: Sequence[Row], index: int) -> Iterator[slice]:
    """The runs of parts that a subtotal may stand for, the likeliest first."""
    end, starts = len(parts), _starts(parts)
    if labels.is_grand_total(row.item):
        yield from [slice(0, end)] if parts else []
        return
    yield from (
        slice(start, end) for start in reversed(range(end)) if start in starts or 1 < end - start < LONGEST_GROUP
    )
    # Subtotals that stand together, or below the recovery, need not reach down to the row above them.
    is_before_another = any(r.kind == SUBTOTAL and not labels.is_grand_total(r.item) for r in rows[index + 1 :][:1])
    if is_before_another or (index and rows[index - 1].kind != LINE):
        yield from (slice(start, stop) for start in starts[-8:] for stop in range(start + 2, end)[:LONGEST_GROUP])


def _nearest(row: Row, parts: Sequence[Part], below: Sequence[Row]) -> slice | None:
    """The run that a subtotal which fits none was meant for. None if it has no lines of its own."""
    if not parts:
        return None
    if labels.is_grand_total(row.item):
        return slice(0, len(parts))
    is_of_running_costs = re.search(r"o ?& ?m|operat|\bdirect|fixed|variable", plain(row.item))
    end = len(parts) - bool(parts[-1].row.kind == RECOVERY and is_of_running_costs)
    if not end:
        return None
    start = min(_starts(parts[:end]), key=lambda start: abs(_stated(parts[start:end]) - row.value))
    run, last = slice(start, end), parts[end - 1].row
    has_lines = last.kind != SUBTOTAL and not labels.is_total(last.item) and not row.follows_heading
    is_near = abs(_stated(parts[run]) - row.value) < 0.25 * abs(row.value) and run.stop - run.start > 1
    is_own = has_lines or is_near
    # The next total may count it beside the rows above, as one more part.
    whole = [*parts, Part(row, row.value)]
    for each in below[:LONGEST_GROUP]:
        if each.kind == SUBTOTAL:
            return None if any(fits(each.amount, whole[at:]) for at in {0, start}) or not is_own else run
        whole.append(Part(each, each.value))
    return run if is_own else None


def _lines_below(row: Row, rows: Sequence[Row]) -> list[Row]:
    """The lines that follow the row and add up to it, if there are such."""
    lines: list[Part] = []
    gap = row.value
    for each in rows[rows.index(row) + 1 :][:LONGEST_GROUP]:
        if each.kind != SUBTOTAL:
            lines.append(Part(each, each.value))
            gap -= each.value
            if len(lines) > 1 and _is_close(gap, row.amount) and fits(row.amount, lines):
                return [part.row for part in lines]
    return []


def _repeats(row: Row, rows: Sequence[Row]) -> bool:
    """Whether it states again a total or the recovery, as a summary does."""
    kind = RECOVERY if row.kind == RECOVERY else SUBTOTAL
    return any(each.kind == kind and each.value == row.value for each in rows[: rows.index(row)])


def _adds_up(row: Row, rows: Sequence[Row]) -> bool:
    """Whether two or more of the parts just above it, or of the lines just below, give its amount."""
    parts = add_up(rows[: rows.index(row)]).left
    if any(fits(row.amount, parts[start:]) for start in range(len(parts) - 1)[-LONGEST_GROUP:]):
        return True
    # Where a total follows, it decides whether a row stands above its own lines.
    is_tested = any(each.kind == SUBTOTAL and labels.is_total(each.item) for each in rows[rows.index(row) :])
    return bool(_lines_below(row, rows)) and (not is_tested or bool(add_up(rows).slips))


def _is_purchased_cost(row: Row, rows: Sequence[Row]) -> bool:
    """Below the equipment, its tax and its freight, the purchased cost is their sum, even if it is a wrong one."""
    above = [each for each in rows[: rows.index(row)] if each.kind == LINE]
    is_named = re.search(r"purchased equipment|\bpec\b", plain(row.item))
    return bool(is_named and len(above) > 2 and re.search("freight|tax", plain(above[-1].item)))


def _misfit(rows: Sequence[Row]) -> tuple[int, float]:
    slips = add_up(rows).slips
    return len(slips), sum(abs(slip.row.value - slip.computed) for slip in slips)
