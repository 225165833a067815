"""What a command shows, apart from how it is rendered. All of it is plain text, never markup."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

__all__ = ["CSV_UNSAFE", "csv_text"]

# Matches any text that `csv_text` would change. Python and polars read it alike.
CSV_UNSAFE = r"^\s*[=+@-]|^\t|[\x00-\x08\x0b-\x1f\x7f-\x9f]"


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str


class Items(NamedTuple):
    """A bulleted list."""

    items: Sequence[str]


class Table(NamedTuple):
    """`align` has an l or an r for each column. The rows whose indexes are in `totals` stand out."""

    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str
    totals: Sequence[int] = ()


class Lines(NamedTuple):
    """Lines whose indentation matters."""

    lines: Sequence[str]


Block = Heading | Paragraph | Items | Table | Lines


class Page(NamedTuple):
    title: str
    blocks: Sequence[Block]


class Output(NamedTuple):
    """One answer in three shapes, each made only if a format asks for it."""

    page: Callable[[], Page]  # for reading
    data: Callable[[], Mapping[str, Any]]  # for programs
    rows: Callable[[], Sequence[Mapping[str, Any]]]  # for spreadsheets
    subject: Any = None  # the result itself, for a format that knows its type

    @property
    def case(self) -> Any:
        """The `Case` that a command read, with the tables that a result does not hold; or None."""
        return getattr(self, "__dict__", {}).get("case")


class OutputOfCase(Output):
    """An output with its case. That is no fifth field, since formats may unpack an output."""


def section(heading: str, block: Table | Items | Lines) -> list[Block]:
    """A heading and its block, or nothing if the block is empty."""
    return [Heading(heading), block] if (block.rows if isinstance(block, Table) else block[0]) else []


def printable(text: str) -> str:
    """The text with control characters spelt out, so that it cannot steer a terminal or break a row."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\xa0" else c.encode("unicode_escape").decode() for c in text)


def csv_text(text: str) -> str:
    """Text for a CSV cell. Control characters are spelled out, and an apostrophe keeps a formula from running."""
    if text == "-":
        return text
    guard = "'" if re.match(r"\s*[=+@-]|[\t\r]", text) else ""
    return guard + re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: printable(found[0]), text.replace("\r", "\n"))
