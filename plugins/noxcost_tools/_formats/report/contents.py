"""A command's document made ready to set: in words, with its sections numbered and its equations typeset."""

import functools
import itertools
import re
import string
from collections.abc import Sequence
from typing import Any, NamedTuple

from noxcost import ResultRecord
from noxcost.document import Chart, Equation, Heading, InReport, Output, Page, Paragraph, Part, Section, in_words
from noxcost.summaries import mixes_years
from noxcost_tools._formats.report.equations import Writer
from noxcost_tools._library.documents import shown_parts, walk
from noxcost_tools._library.estimates import charts
from noxcost_tools._library.names import installed_models
from noxcost_tools._library.reports import with_report_parts
from noxcost_tools._library.study.api import Analysis


class Report(NamedTuple):
    """Each section's key is its anchor. One with no title opens the report. Equations have become `Typeset`."""

    title: str
    lead: str
    sections: Sequence[Section]

    @property
    def contents(self) -> Sequence[Section]:
        """What the list under the title links to. A report with no appendix is short, and has no list."""
        has_list = any(section.is_appendix for section in self.sections)
        return [section for section in self.sections if section.title and has_list]


def for_the_agency(text: str) -> str:
    return in_words(text, installed_models(), advice=False)


def report_of(output: Output) -> Report:
    title, parts = output.subject.report() if isinstance(output.subject, Analysis) else _document(output)
    parts = shown_parts(parts, in_report=True, say=functools.partial(in_words, models=installed_models(), advice=False))
    lead = parts[0].text if parts and isinstance(parts[0], Paragraph) else ""
    sections = sorted(_in_sections(typeset(parts[bool(lead) :])), key=lambda section: section.is_appendix)
    is_numbered = any(section.is_appendix for section in sections)
    numbers, letters = iter(range(1, len(sections) + 1)), iter(string.ascii_uppercase)
    anchors: set[str] = set()
    for place, section in enumerate(sections):
        anchor = "-".join(re.findall("[a-z0-9]+", section.title.lower())) or "opening"
        while anchor in anchors:
            anchor += "-again"
        anchors.add(anchor)
        number = ""
        if is_numbered and section.title:
            number = f"Appendix {next(letters, 'Z')}. " if section.is_appendix else f"{next(numbers)}. "
        sections[place] = section._replace(title=number + section.title, key=anchor)
    return Report(for_the_agency(title), lead, sections)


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
