"""A finished report: the one description from which both the HTML and the Word file are set."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from noxcost_tools._library.filing import Part


class MinorHeading(NamedTuple):
    """One level below a `Heading`. Links may point to its `anchor`."""

    text: str
    anchor: str = ""


class Terms(NamedTuple):
    """Terms, each with its meaning. Symbols are set smaller and closer."""

    meanings: Sequence[tuple[str, str]]
    are_symbols: bool = False


class Equation(NamedTuple):
    """`formula` and `with_numbers` are MathML, or empty."""

    label: str
    formula: str
    with_numbers: str
    value: str
    source: str
    basis: str
    remark: str
    errata: Sequence[tuple[str, str]]  # the code and the anchor of each


ReportPart: TypeAlias = "Part | MinorHeading | Terms | Equation"


class Chapter(NamedTuple):
    """A section or an appendix, with its number in its title. One with no title opens the report."""

    title: str
    anchor: str
    parts: Sequence[ReportPart]


class Report(NamedTuple):
    title: str
    lead: str
    sections: Sequence[Chapter]
    appendices: Sequence[Chapter] = ()

    @property
    def contents(self) -> list[Chapter]:
        """What the list under the title links to. A report with no appendix is short, and has no list."""
        return [*self.sections, *self.appendices] if self.appendices else []
