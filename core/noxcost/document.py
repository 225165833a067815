"""What a command shows, apart from how it is rendered. All of it is plain text, never markup.

A command builds one `Page`, and each format only renders it. Any text may be a `Message`, whose keys and ids become
names in Word, HTML and the web page. A format that knows only the five plain blocks gets the page `lowered` to them.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, cast

import attrs

from noxcost._costing.result import ResultRecord
from noxcost._engine.formula import formula
from noxcost._engine.message import TERMINAL, Message, at_level, joined, marked, named
from noxcost._engine.names import in_words
from noxcost._engine.numbers import ABSENT, beside_unit, figure, plain_unit, rounded, with_unit

__all__ = [
    "ABSENT",
    "CSV_UNSAFE",
    "Block",
    "Callout",
    "Captioned",
    "Cell",
    "Chart",
    "Equation",
    "Figures",
    "Heading",
    "InReport",
    "Items",
    "Lines",
    "Message",
    "Output",
    "Page",
    "Paragraph",
    "Part",
    "Section",
    "Table",
    "csv_text",
    "in_words",
    "joined",
    "lowered",
    "marked",
    "named",
    "rounded",
    "terminal_only",
    "with_unit",
]

# Matches any text that `csv_text` would change. Python and polars read it alike.
CSV_UNSAFE = r"^\s*[=+@-]|^\t|[\x00-\x08\x0b-\x1f\x7f-\x9f]"


class Cell(Message):
    """A figure as text, which knows its value, its unit and its key. `owner` tells which result it is from."""

    value: Any
    unit: str
    key: str
    owner: str
    is_marked: bool  # as being at or under a threshold

    def __new__(
        cls, text: str, value: Any = None, unit: str = "", key: str = "", *, owner: str = "", is_marked: bool = False
    ) -> "Cell":
        cell = cast(Cell, super().__new__(cls, text))
        vars(cell).update(value=value, unit=unit, key=key, owner=owner, is_marked=is_marked)
        return cell

    @classmethod
    def of(cls, value: Any, unit: str, *, like: float | None = None, signed: bool = False) -> "Cell":
        """A value as a worksheet shows it. With `like` it takes that number's decimals, so that the two line up."""
        if value is None:
            return cls(ABSENT)
        if like is None and not signed:
            return cls(figure(value, unit), value, unit)
        decimals = len(figure(value if like is None else like, unit).partition(".")[2])
        return cls(f"{value:{'+' * signed}z,.{decimals}f}", value, unit)

    @property
    def with_unit(self) -> str:
        """Such as "$8,862/ton"."""
        return beside_unit(str(self), self.unit)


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


class Section(NamedTuple):
    """Parts under a title, or under none. One with nothing in it is left out. Programs find it by its `key`."""

    title: str
    parts: Sequence["Part"]
    key: str = ""
    is_appendix: bool = False


class Captioned(NamedTuple):
    """A table with a caption above it, and a note in small type below."""

    caption: str
    table: Table
    note: str = ""


class Callout(NamedTuple):
    """A list that the reader must not miss, such as the warnings. An empty one is left out."""

    title: str
    items: Sequence[str]


class Figures(NamedTuple):
    """A few headline figures in large type, each as its label and its value. A `Cell` is shown with its unit."""

    figures: Sequence[tuple[str, str]]


class Chart(NamedTuple):
    """`figure` is a matplotlib figure, or a function that draws one when a format wants it.

    `description` says in words what it shows, for the caption and for screen readers.
    """

    title: str
    description: str
    figure: Any


class Equation(NamedTuple):
    """How one value of a result was worked out. It is set in keys, or else in its document's symbols."""

    result: ResultRecord
    name: str
    label: str = ""  # in place of the value's own
    in_symbols: bool = False


class InReport(NamedTuple):
    """Parts that only a report, in Word or HTML, has room for. They are made only for one."""

    make: Callable[[], Iterable["Part"]]


Part = Block | Section | Captioned | Callout | Figures | Chart | Equation | InReport


class Page(NamedTuple):
    title: str
    blocks: Sequence[Part]


def lowered(page: Page) -> Page:
    """The page in the five plain blocks. Charts, and what is only for a report, are left out."""
    return Page(page.title, list(plain_blocks(page.blocks)))


def plain_blocks(parts: Iterable[Part]) -> Iterator[Block]:
    for part in parts:
        match part:
            case Section(title, inner):
                blocks = list(plain_blocks(inner))
                yield from [Heading(title), *blocks] if title and blocks else blocks
            case Captioned(caption, table, note):
                yield from [Paragraph(caption)] if caption else ()
                yield table
                yield from [Paragraph(note)] if note else ()
            case Callout(title, items):
                yield from (Heading(title), Items(items)) if items else ()
            case Figures(figures):
                rows = [[label, text, plain_unit(getattr(text, "unit", ""))] for label, text in figures]
                yield Table(("", "", ""), rows, "lrl")
            case Equation(result, name, label):
                value = result.values.get(name) or result.inputs[name]
                how = [] if value.origin == "given" else [f"    = {formula(result.way(name).tree)}"]
                outcome = f"{figure(value.value, value.unit)} {plain_unit(value.unit)}".rstrip()
                yield Lines([f"{name}: {label or value.label}", *how, f"    = {outcome}  [{value.source}]"])
            case Chart() | InReport() | Items([]):
                continue
            case _:
                yield part


@attrs.frozen
class _Lowering:
    """An output's `page`: it gives the plain blocks, and keeps the whole for the formats that can show it."""

    whole: Callable[[], Page]

    def __call__(self) -> Page:
        return lowered(self.whole())


class Output(NamedTuple):
    """One answer in three shapes, each made only if a format asks for it."""

    page: Callable[[], Page]  # for reading
    data: Callable[[], Mapping[str, Any]]  # for programs
    rows: Callable[[], Sequence[Mapping[str, Any]]]  # for spreadsheets
    subject: Any = None  # the result itself, for a format that knows its type

    @classmethod
    def of(cls, page: Callable[[], Page], *rest: Any) -> "Output":
        """An output whose `page()` has only the five plain blocks, whatever the page that is given has."""
        return cls(page if isinstance(page, _Lowering) else _Lowering(page), *rest)

    def document(self) -> Page:
        """The page with all its kinds of part."""
        return self.page.whole() if isinstance(self.page, _Lowering) else self.page()

    @property
    def case(self) -> Any:
        """The `Case` that a command read, with the tables that a result does not hold; or None."""
        return getattr(self, "__dict__", {}).get("case")


class OutputOfCase(Output):
    """An output with its case. That is no fifth field, since formats may unpack an output."""


def terminal_only(text: str) -> Message:
    """Text for a reader who types keys and commands. Word, HTML and the web page leave it out."""
    return Message(*at_level(TERMINAL, text))


def section(heading: str, block: Table | Items | Lines) -> list[Section]:
    """A section of one block, or nothing if the block is empty."""
    return [Section(heading, [block])] if (block.rows if isinstance(block, Table) else block[0]) else []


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
