"""Pages as plain text.

Importing and running a table library would cost more time than all of `compare`, hence this one.
"""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from noxcost.document import Heading, Items, Lines, Page, Paragraph, Table, plain_blocks, printable

GAP = 2
NARROWEST = 14  # a column of words is not squeezed below this


def text(page: Page, width: int = 80) -> str:
    title = _wrap(page.title, width)
    lines = [*title, "=" * max(map(len, title))]
    blocks = list(plain_blocks(page.blocks))
    for previous, block in zip((None, *blocks), blocks, strict=False):
        if previous is not None and (isinstance(block, Heading) or not isinstance(previous, Heading)):
            lines.append("")
        if isinstance(block, Heading):
            lines += _wrap(f"== {block.text} ==", width)
        elif isinstance(block, Paragraph):
            lines += _wrap(block.text, width)
        elif isinstance(block, Items):
            lines += [line for item in block.items for line in _wrap(f"- {item}", width, "  ")]
        elif isinstance(block, Lines):
            lines += [line for each in block.lines for line in _wrap(each, width, _hanging(each))]
        else:
            lines += _table(block, width)
    return "".join(f"{line.rstrip()}\n" for line in lines)


def _hanging(line: str) -> str:
    return line[: len(line) - len(line.lstrip(" |"))] + "    "


def _wrap(words: str, width: int, indent: str = "") -> list[str]:
    words = printable(words)
    if len(words) <= width:
        return [words]
    width = max(width, len(indent) + NARROWEST) if indent else width
    return textwrap.wrap(words, width, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False)


def _width(cell: str) -> int:
    if cell.isascii():
        return len(cell)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in cell)


def _table(table: Table, width: int) -> Iterator[str]:
    columns = [[printable(cell) for cell in column] for column in zip(table.headers, *table.rows, strict=True)]
    kept = [i for i, column in enumerate(columns) if any(column[1:])] or [0]
    natural = [max(map(_width, column)) for column in columns]
    least = [_least_width(column, side) for column, side in zip(columns, table.align, strict=True)]
    # Columns that cannot fit side by side go into further tables, each led by the first column.
    batches = [[kept[0]]]
    for i in kept[1:]:
        if len(batches[-1]) > 1 and sum(least[j] + GAP for j in batches[-1]) + least[i] > width:
            batches.append([kept[0]])
        batches[-1].append(i)
    for batch in batches:
        widths = {i: natural[i] for i in batch}
        while sum(widths.values()) + GAP * (len(batch) - 1) > width:
            slack = [i for i in batch if widths[i] > least[i]]
            if not slack:
                break
            widths[max(slack, key=lambda i: (table.align[i] == "r", widths[i]))] -= 1
        if batch is not batches[0]:
            yield ""
        yield from _rows(table, [columns[i] for i in batch], list(widths.values()), [table.align[i] for i in batch])


def _least_width(column: Sequence[str], side: str) -> int:
    longest_word = max((_width(word) for cell in column for word in cell.split()), default=0)
    body = max(map(_width, column[1:]), default=0)
    return max(longest_word, body if side == "r" else min(body, NARROWEST), 1)


def _rows(table: Table, columns: list[list[str]], widths: list[int], align: list[str]) -> Iterator[str]:
    rule = (" " * GAP).join("-" * each for each in widths)
    underline = (" " * GAP).join(("-" if side == "r" else " ") * w for w, side in zip(widths, align, strict=True))
    for index, row in enumerate(zip(*columns, strict=True), start=-1):
        if index in table.totals and index - 1 not in table.totals and index > 0:
            yield underline
        if index >= 0 or any(row):
            wrapped = [_wrap(cell, each) for cell, each in zip(row, widths, strict=True)]
            for parts in zip_longest(*wrapped, fillvalue=""):
                yield (" " * GAP).join(map(_pad, parts, widths, align))
            if index < 0:
                yield rule


def _pad(cell: str, width: int, side: str) -> str:
    space = " " * (width - _width(cell))
    return space + cell if side == "r" else cell + space
