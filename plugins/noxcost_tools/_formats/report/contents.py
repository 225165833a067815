"""Chooses what a command's report holds, and numbers it."""

import re
import string
from collections.abc import Sequence
from typing import Any

from noxcost import Comparison, Difference, ResultRecord
from noxcost.toolkit import Output
from noxcost_tools._formats.report import appendix, differences, pages, sections, sensitivity
from noxcost_tools._formats.report.blocks import Chapter, Report, ReportPart
from noxcost_tools._library.charts import Chart
from noxcost_tools._library.estimates import charts
from noxcost_tools._library.estimates.wording import title_of
from noxcost_tools._library.filing import Filing


def report_of(output: Output) -> Report:
    subject = output.subject
    filing = _filing_of(subject)
    anchors: set[str] = set()
    if filing is None:
        title, unnumbered = pages.title_and_sections(output)
        return Report(title, "", [_chapter("", *section, anchors) for section in unnumbered])
    body = [section for section in filing.sections if section.parts]
    closing: list[tuple[str, Sequence[ReportPart]]] = [each for each in filing.appendices if each.parts]
    if isinstance(subject, Difference):
        closing.append(("What differs", differences.in_detail(subject)))
    closing += appendix.appendices(filing).items()
    letters = zip(string.ascii_uppercase, closing, strict=False)
    return Report(
        filing.title,
        filing.lead,
        [_chapter(f"{number}. ", *section, anchors) for number, section in enumerate(body, 1)],
        [_chapter(f"Appendix {letter}. ", *section, anchors) for letter, section in letters],
    )


def main_chart(output: Output) -> tuple[str, Chart | None]:
    """The report's title, and the chart that best stands for it."""
    subject = output.subject
    if isinstance(subject, ResultRecord):
        return title_of(subject), charts.breakdown([subject], capital=False)
    if isinstance(subject, Comparison):
        return title_of(subject), charts.headline(subject)
    if isinstance(subject, Difference):
        return title_of(subject), charts.waterfall(subject)
    if filing := _filing_of(subject):
        drawn = (part for section in filing.sections for part in section.parts if isinstance(part, Chart))
        return filing.title, next(drawn, None)
    return output.page().title, next(iter(pages.charts_of(subject)), None)


def _filing_of(subject: Any) -> Filing | None:
    if isinstance(subject, ResultRecord):
        return sections.of_result(subject)
    if isinstance(subject, Comparison):
        return sections.of_comparison(subject)
    if isinstance(subject, Difference):
        return sections.of_difference(subject)
    if hasattr(subject, "filing"):
        filing: Filing = subject.filing()
        return filing
    if isinstance(subject, sensitivity.Sensitivity):
        return sections.of_sensitivity(subject)
    return None


def _chapter(number: str, title: str, parts: Sequence[ReportPart], anchors: set[str]) -> Chapter:
    """`anchors` are those taken so far, and gains this chapter's."""
    anchor = "-".join(re.findall("[a-z0-9]+", title.lower())) or "opening"
    while anchor in anchors:
        anchor += "-again"
    anchors.add(anchor)
    return Chapter(number + title, anchor, parts)
