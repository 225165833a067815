"""A command's document made ready to set: in words, with its sections numbered and its equations typeset."""

import functools
import itertools
import re
import string
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from noxcost import ResultRecord
from noxcost.document import Chart, Equation, Heading, InReport, Output, Page, Paragraph, Part, Section, Table, in_words
from noxcost.summaries import mixes_years
from noxcost_tools._formats.report.equations import Writer
from noxcost_tools._library.documents import shown_parts, walk
from noxcost_tools._library.estimates import charts
from noxcost_tools._library.names import installed_models
from noxcost_tools._library.reports import with_report_parts
from noxcost_tools._library.study.api import Analysis

FEWEST_SECTIONS_LISTED = 5
MOST_ENTRIES = 26  # beyond these, the contents leave out the subsections


class Head(NamedTuple):
    """A heading. `counts` is (2, 1) for the first subsection of the second section, and empty if it has no number."""

    text: str
    level: int
    anchor: str
    counts: tuple[int, ...] = ()
    is_appendix: bool = False

    @property
    def numbered(self) -> str:
        if not self.counts:
            return self.text
        first = letter(self.counts[0]) if self.is_appendix else self.counts[0]
        number = f"{first}.{self.counts[1]}" if self.level > 1 else f"{'Appendix ' * self.is_appendix}{first}."
        return f"{number} {self.text}"


class Contents(NamedTuple):
    heads: Sequence[Head]


class Chapter(NamedTuple):
    """Among its parts, each heading and subsection has become a `Head`, and each equation a `Typeset`."""

    head: Head  # with no text, if it opens the report
    parts: list[Any]


class Report(NamedTuple):
    title: str
    title_block: Sequence[Sequence[str]]  # each line's label and text
    lead: str
    chapters: Sequence[Chapter]


def letter(count: int) -> str:
    """A to Z and then AA, BB, as Word letters a list."""
    return string.ascii_uppercase[(count - 1) % 26] * ((count + 25) // 26)


def for_the_agency(text: str) -> str:
    return in_words(text, installed_models(), advice=False)


def report_of(output: Output) -> Report:
    title, parts = output.subject.report() if isinstance(output.subject, Analysis) else _document(output)
    parts = shown_parts(parts, in_report=True, say=functools.partial(in_words, models=installed_models(), advice=False))
    has_summary = any(isinstance(part, Section) and part.key == "summary" for part in parts)
    title_block: Sequence[Sequence[str]] = ()
    if has_summary and isinstance(first := parts[0], Table) and first.align == "ll" and not any(first.headers):
        title_block, parts = first.rows, parts[1:]
    lead = parts[0].text if parts and isinstance(parts[0], Paragraph) else ""
    sections = sorted(_in_sections(typeset(parts[bool(lead) :])), key=lambda section: section.is_appendix)
    is_long = sum(bool(section.title) for section in sections) >= FEWEST_SECTIONS_LISTED
    chapters = list(_chapters(sections, is_numbered=is_long or any(section.is_appendix for section in sections)))
    if is_long:  # the answer comes before the contents
        place = next((place for place, section in enumerate(sections) if section.key == "summary"), 0)
        chapters[place].parts.append(_contents(chapters))
    return Report(for_the_agency(title), title_block, lead, chapters)


def _chapters(sections: Sequence[Section], *, is_numbered: bool) -> Iterator[Chapter]:
    seen: Counter[bool] = Counter()
    anchors: set[str] = set()
    for section in sections:
        anchor = "-".join(re.findall("[a-z0-9]+", section.title.lower())) or "opening"
        while anchor in anchors:
            anchor += "-again"
        anchors.add(anchor)
        seen[section.is_appendix] += bool(section.title)
        counts = (seen[section.is_appendix],) if is_numbered and section.title else ()
        head = Head(section.title, 1, anchor, counts, section.is_appendix)
        yield Chapter(head, list(_flattened(section.parts, head)))


def _flattened(parts: Sequence[Part], above: Head) -> Iterator[Any]:
    count = 0
    for part in parts:
        if not isinstance(part, Section | Heading):
            yield part
            continue
        count += 1
        section = part if isinstance(part, Section) else Section(part.text, [])
        counts = (*above.counts, count) if len(above.counts) == 1 else ()
        anchor = section.key if section.key.startswith("erratum-") else f"{above.anchor}.{count}" * bool(counts)
        head = Head(section.title, above.level + 1, anchor, counts, above.is_appendix)
        yield head
        yield from _flattened(section.parts, head)


def _contents(chapters: Sequence[Chapter]) -> Contents:
    heads = [part for each in chapters for part in (each.head, *each.parts) if isinstance(part, Head) and part.counts]
    return Contents([head for head in heads if head.level == 1 or len(heads) <= MOST_ENTRIES])


def main_chart(output: Output) -> tuple[str, Chart | None]:
    """The report's title, and the chart that best stands for it."""
    title, parts = _document(output)
    if isinstance(output.subject, ResultRecord):
        parts = [charts.breakdown([output.subject], capital=False)]
    first = next((part for part in walk(parts, in_report=True) if isinstance(part, Chart)), None)
    drawn = shown_parts([first] if first else [], in_report=True, say=for_the_agency)
    return for_the_agency(title), next((part for part in drawn if isinstance(part, Chart)), None)


def typeset(parts: Sequence[Part]) -> list[Any]:
    """The parts with each equation set. Where results differ in their dollar-year, every sum names its own."""
    name_year = mixes_years(part.result for part in walk(parts) if isinstance(part, Equation))
    anchors = {part.key for part in walk(parts) if isinstance(part, Section)}
    writers: dict[tuple[int, bool], Writer] = {}

    def of(part: Part) -> Any:
        if isinstance(part, Section):
            return part._replace(parts=list(map(of, part.parts)))
        if not isinstance(part, Equation):
            return part
        if (key := (id(part.result), part.in_symbols)) not in writers:
            writers[key] = Writer(part.result, use_symbols=part.in_symbols, name_year=name_year)
        equation = writers[key].equation(part.name, part.label)
        return equation._replace(errata=[(code, anchor) for code, anchor in equation.errata if anchor in anchors])

    return list(map(of, parts))


def _document(output: Output) -> Page:
    page, subject = with_report_parts(output.document(), output.subject), output.subject
    if hasattr(subject, "charts") and not hasattr(subject, "document"):  # a plugin that knows only the plain blocks
        opening = list(itertools.takewhile(lambda block: not isinstance(block, Heading), page.blocks))
        drawn = InReport(lambda: [Chart(*chart) for chart in subject.charts()])
        return Page(page.title, [*opening, drawn, *page.blocks[len(opening) :]])
    return page


def _in_sections(parts: Sequence[Part]) -> list[Section]:
    """A heading at the top starts a section. Any other loose part joins the section before it."""
    sections: list[Section] = []
    for part in parts:
        if isinstance(part, Section | Heading):
            sections.append(part if isinstance(part, Section) else Section(part.text, []))
        else:
            last = sections.pop() if sections else Section("", [])
            sections.append(last._replace(parts=[*last.parts, part]))
    return sections
