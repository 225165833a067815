"""Writes each part of a report into a Word document."""

import io
import itertools
import re
import textwrap
import zipfile
from collections import Counter
from collections.abc import Sequence
from typing import Any

from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE

from noxcost import __version__
from noxcost.document import Callout, Captioned, Chart, Figures
from noxcost.toolkit import Items, Lines, Paragraph, Table, printable
from noxcost_tools._formats.report import pictures
from noxcost_tools._formats.report.contents import Contents, Head, Report
from noxcost_tools._formats.report.equations import Typeset
from noxcost_tools._formats.report.word import maths, ooxml, tables
from noxcost_tools._formats.report.word.ooxml import BOLD, KEEP_WITH_NEXT, TAB, prose, run, twips
from noxcost_tools._formats.report.word.styles import BODY, Styles

_LONGEST_PROPERTY_CHARS = 255
_WIDEST_CHART_IN = 5.8
_EQUATION_CHARS_PER_IN = 12  # LibreOffice sets every equation in 12 pt


def written(report: Report, document: Document, styles: Styles) -> bytes:
    """The report in an empty document."""
    margins = _headers_and_footers(document)
    # Pictures and bookmarks need ids that no header or footer has.
    writer = _Writer(document, styles, ooxml.next_id(re.findall(r'[ :]id="(\d{1,9})"', margins)), report)
    writer.paragraph("Title", run(report.title))
    for label, text in report.title_block:
        writer.paragraph("Title Block", run(label, BOLD) + TAB + run(text))
    if report.lead:
        writer.paragraph(BODY, prose(report.lead))
    for chapter in report.chapters:
        writer.add_all([chapter.head, *chapter.parts] if chapter.head.text else chapter.parts)
    document.element.body[:0] = ooxml.elements("".join(writer.markup))
    if not document.element.xpath(".//w:footerReference") and not re.search(r"\bPAGE\b", margins):
        _add_footer(document, styles, report.title)
    _set_properties(document, report)
    return _saved(document)


class _Writer:
    def __init__(self, document: Document, styles: Styles, first_id: int, report: Report) -> None:
        self.document, self.styles = document, styles
        self.markup: list[str] = []
        self.captions: Counter[str] = Counter()
        self.ids = itertools.count(first_id)
        self.bookmarks: dict[Head, str] = {}
        self.opening = next((chapter.head for chapter in report.chapters if chapter.head.text), None)
        if any(chapter.head.counts for chapter in report.chapters):
            styles.number_headings()
        self.appendix_list = styles.lists.add_appendices()

    def paragraph(self, style: str, runs: str = "", layout: str = "") -> None:
        self.markup.append(ooxml.paragraph(self.styles[style], runs, layout))

    def add_all(self, parts: Sequence[Any]) -> None:
        for part, following in itertools.zip_longest(parts, parts[1:]):
            match part:
                case Head():
                    self._heading(part)
                case Contents():
                    self._contents(part)
                case Paragraph(text):
                    introduces = isinstance(following, Captioned | Items)
                    self.paragraph(BODY, prose(text), KEEP_WITH_NEXT * introduces)
                case Items(items):
                    for item in items:
                        self.paragraph("List Bullet", prose(item))
                case Lines(lines):
                    for line in lines:
                        self.paragraph("Code", run(line))
                case Callout(title, items):
                    self.paragraph("Callout Title", prose(title), KEEP_WITH_NEXT)
                    for item in items:
                        self.paragraph("Callout", prose(item))
                case Figures():
                    self.markup.append(tables.figures(part, self.styles))
                    self.paragraph("After Table")
                case Captioned(caption, table, note):
                    self._table(table, caption, note)
                case Table():
                    self._table(part, "", "")
                case Chart():
                    self._chart(part)
                case Typeset():
                    self._equation(part)
                case _:
                    raise TypeError(f"A report cannot hold a {type(part).__name__}.")

    def _heading(self, head: Head) -> None:
        layout = KEEP_WITH_NEXT
        if head.is_appendix and head.counts == (1,):
            layout += "<w:pageBreakBefore/>"
        elif head is self.opening:  # the answer stays on the first page, even if a firm's chapters each start one
            layout += '<w:pageBreakBefore w:val="0"/>'
        if head.is_appendix:
            list_id = self.appendix_list if head.counts else 0
            layout += f'<w:numPr><w:ilvl w:val="{head.level - 1}"/><w:numId w:val="{list_id}"/></w:numPr>'
        runs = prose(head.text)
        if head.counts:
            number = next(self.ids)
            start = f'<w:bookmarkStart w:id="{number}" w:name="{self._bookmark(head)}"/>'
            runs = f'{start}{runs}<w:bookmarkEnd w:id="{number}"/>'
        self.paragraph(f"heading {min(head.level, 3)}", runs, layout)

    def _bookmark(self, head: Head) -> str:
        """Word hides a bookmark whose name starts so."""
        return self.bookmarks.setdefault(head, f"_Toc{900_000_001 + len(self.bookmarks)}")

    def _contents(self, contents: Contents) -> None:
        """A field whose entries are filled in. Only Word knows the pages, and adds them when it is updated."""
        start = len(self.markup)
        self.paragraph("TOC Heading", run("Contents"), f'{KEEP_WITH_NEXT}<w:numPr><w:numId w:val="0"/></w:numPr>')
        code = f'TOC \\o "1-{max(head.level for head in contents.heads)}" \\h \\z \\u'
        for head in contents.heads:
            list_id = self.appendix_list if head.is_appendix else self.styles.list_of(f"heading {head.level}")
            entry = prose(f"{self.styles.lists.label(list_id, head.counts)} {head.text}".lstrip())
            is_first, is_last = head is contents.heads[0], head is contents.heads[-1]
            link = f'<w:hyperlink w:anchor="{self._bookmark(head)}" w:history="1">{entry}</w:hyperlink>'
            runs = ooxml.field_start(code) * is_first + link + ooxml.FIELD_END * is_last
            self.paragraph(f"toc {head.level}", runs, KEEP_WITH_NEXT * (not is_last))
        # In this frame Word offers its Update Table button.
        self.markup[start:] = [
            '<w:sdt><w:sdtPr><w:docPartObj><w:docPartGallery w:val="Table of Contents"/><w:docPartUnique/>'
            f"</w:docPartObj></w:sdtPr><w:sdtContent>{''.join(self.markup[start:])}</w:sdtContent></w:sdt>"
        ]

    def _caption(self, kind: str, text: str) -> None:
        self.captions[kind] += 1
        number = ooxml.field(f"SEQ {kind} \\* ARABIC", str(self.captions[kind]))
        self.paragraph("caption", run(f"{kind} ") + number + prose(f". {text}"), KEEP_WITH_NEXT + "<w:keepLines/>")

    def _table(self, table: Table, caption: str, note: str) -> None:
        if caption:
            self._caption("Table", caption)
        if table.align and (table.rows or any(table.headers)):
            self.markup.append(tables.table(table, self.styles, caption, has_note=bool(note)))
        # Word joins two tables that have no paragraph between them.
        self.paragraph("Note" if note else "After Table", prose(note))

    def _chart(self, chart: Chart) -> None:
        self._caption("Figure", chart.title)
        width_in, height_in = chart.figure.get_size_inches()
        widest_in = min(_WIDEST_CHART_IN, self.styles.text_width_in)
        scale = min(1, widest_in / width_in, (self.styles.text_height_in - 1.5) / height_in)
        relationship, _ = self.document.part.get_or_add_image(io.BytesIO(pictures.png(chart.figure)))
        size_in, alt_text = (scale * width_in, scale * height_in), chart.description or chart.title
        self.paragraph("Picture", ooxml.picture(next(self.ids), relationship, size_in, chart.title, alt_text))
        self.paragraph("Note", prose(chart.description))

    def _equation(self, equation: Typeset) -> None:
        self.paragraph("Equation Title", prose(equation.label) + TAB + prose(equation.value, BOLD))
        width_chars = int(_EQUATION_CHARS_PER_IN * (self.styles.text_width_in - 0.2))
        for mathml, style in ((equation.formula, "Equation"), (equation.with_numbers, "Equation Numbers")):
            for depth, markup in maths.lines(mathml, width_chars) if mathml else ():
                self.paragraph(style, markup, f'<w:ind w:left="{twips(0.2 + 0.3 * depth)}"/>' * bool(depth))
        if equation.remark:
            self.paragraph("Equation", run(equation.remark))
        basis = run(equation.basis and f" ({equation.basis}).", BOLD * (equation.basis == "unconfirmed"))
        errata = "".join(f" Erratum {code}." for code, _ in equation.errata)
        self.paragraph("Equation Source", run(equation.source) + basis + run(errata))


def _headers_and_footers(document: Document) -> str:
    parts = (document.part.rels[key].target_part for key in document.element.xpath(".//w:sectPr/*/@r:id"))
    return "".join(part.blob.decode("utf-8", "replace") for part in parts)


def _add_footer(document: Document, styles: Styles, title: str) -> None:
    shown = textwrap.shorten(printable(title), int(13 * styles.text_width_in), placeholder=" ...")
    runs = run(shown) + TAB + run("Page ") + ooxml.field("PAGE", "1") + run(" of ") + ooxml.field("NUMPAGES", "1")
    cleared = (f'<w:tab w:val="clear" w:pos="{each}"/>' for each in styles.inherited("footer", "w:pPr/w:tabs/*/@w:pos"))
    edge = f'w:pos="{twips(styles.text_width_in)}"'
    tabs = f'<w:tabs>{"".join(tab for tab in cleared if edge not in tab)}<w:tab w:val="right" {edge}/></w:tabs>'
    document.sections[0].footer.part.element[:] = ooxml.elements(ooxml.paragraph(styles["footer"], runs, tabs))


def _set_properties(document: Document, report: Report) -> None:
    properties = document.core_properties
    stored = document.part.package.part_related_by(RELATIONSHIP_TYPE.CORE_PROPERTIES)
    ooxml.remove(stored.element, "*")  # the template's own author and dates
    properties.title = printable(report.title)[:_LONGEST_PROPERTY_CHARS]
    properties.subject = "Cost of NOx control"
    properties.author = properties.last_modified_by = f"noxcost {__version__}"
    properties.comments = printable(report.lead)[:_LONGEST_PROPERTY_CHARS]
    properties.language = "en-US"


def _saved(document: Document) -> bytes:
    """Without the time of writing, so that one case always gives the same bytes."""
    stamped, plain = io.BytesIO(), io.BytesIO()
    document.save(stamped)
    with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(plain, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return plain.getvalue()
