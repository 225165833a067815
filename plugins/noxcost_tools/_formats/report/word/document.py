"""Writes each part of a report into a Word document."""

import io
import textwrap
import zipfile
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest

from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.shared import Inches
from docx.text.paragraph import Paragraph as WordParagraph

from noxcost import __version__
from noxcost.document import Callout, Captioned, Chart, Figures, Part, Section
from noxcost.toolkit import Heading, Items, Lines, Paragraph, Table, printable
from noxcost_tools._formats.report import pictures
from noxcost_tools._formats.report.contents import Report
from noxcost_tools._formats.report.equations import Typeset
from noxcost_tools._formats.report.word import maths, ooxml, styles, tables

_LONGEST_PROPERTY_CHARS = 255
_WIDEST_CHART_IN = 5.8


def document(report: Report) -> bytes:
    writer = _Writer(styles.new_document())
    writer.paragraph(report.title, "Title")
    if report.lead:
        writer.paragraph(report.lead)
    if report.contents:
        links = writer.paragraph("Contents: ", "Note")
        for section in report.contents:
            links.add_run("" if section is report.contents[0] else "  |  ")
            title = printable(section.title).replace(" ", "\N{NO-BREAK SPACE}")
            ooxml.add_link(links, title, report.sections.index(section))
    first_appendix = next((section for section in report.sections if section.is_appendix), None)
    for number, section in enumerate(report.sections):
        if section.title:
            heading = writer.paragraph(section.title, "Heading 1")
            ooxml.add_bookmark(heading, number)
            heading.paragraph_format.page_break_before = section is first_appendix or None
        writer.add_all(section.parts, level=2)
    _add_footer(writer.document, printable(report.title))
    _set_properties(writer.document, report)
    return _saved(writer.document)


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.captions: Counter[str] = Counter()
        self.style_ids = {style.name: style.style_id for style in document.styles}

    def paragraph(self, text: str, style: str = "Normal") -> WordParagraph:
        paragraph = self.document.add_paragraph(printable(text))
        ooxml.element_of(paragraph).style = self.style_ids[style]  # by name, each would search all the styles
        return paragraph

    def add_all(self, parts: Sequence[Part], level: int) -> None:
        for part, following in zip_longest(parts, parts[1:]):
            if isinstance(part, Paragraph) and isinstance(following, Captioned):  # it introduces the table
                self.paragraph(part.text).paragraph_format.keep_with_next = True
            else:
                self.add(part, level)

    def add(self, part: Part | Typeset, level: int) -> None:
        match part:
            case Heading(text):
                self.paragraph(text, f"Heading {level}")
            case Section(title, parts):
                self.paragraph(title, f"Heading {level}")
                self.add_all(parts, min(level + 1, 3))
            case Paragraph(text):
                self.paragraph(text)
            case Items(items):
                for item in items:
                    self.paragraph(item, "List Bullet")
            case Lines(lines):
                for line in lines:
                    self.paragraph(line, "Code")
            case Callout(title, items):
                self.paragraph(title, "Callout Title")
                for item in items:
                    self.paragraph(item, "Callout")
            case Figures():
                tables.add_figures(self.document, part)
                self.paragraph("", "After Table")
            case Captioned(caption, table, note):
                self._caption("Table", caption)
                self._table(table, note)
            case Table():
                self._table(part, "")
            case Chart():
                self._chart(part)
            case Typeset():
                self._equation(part)
            case _:
                raise TypeError(f"A report cannot hold a {type(part).__name__}.")

    def _caption(self, kind: str, text: str) -> None:
        self.captions[kind] += 1
        paragraph = self.paragraph(f"{kind} ", "Caption")
        ooxml.add_field(paragraph, f"SEQ {kind} \\* ARABIC", str(self.captions[kind]))
        paragraph.add_run(f". {printable(text)}")

    def _table(self, table: Table, note: str) -> None:
        if table.align and (table.rows or any(table.headers)):
            tables.add_table(self.document, table, has_note=bool(note))
        # Word joins two tables that have no paragraph between them.
        self.paragraph(note, "Note" if note else "After Table")

    def _chart(self, chart: Chart) -> None:
        self._caption("Figure", chart.title)
        width_in, height_in = chart.figure.get_size_inches()
        scale = min(1, _WIDEST_CHART_IN / width_in, (styles.TEXT_HEIGHT_IN - 1.5) / height_in)
        run = self.paragraph("", "Picture").add_run()
        run.add_picture(io.BytesIO(pictures.png(chart.figure)), Inches(scale * width_in))
        [properties] = run.element.xpath(".//wp:docPr")
        properties.set("title", printable(chart.title))
        properties.set("descr", printable(chart.description or chart.title))
        self.paragraph(chart.description, "Note")

    def _equation(self, equation: Typeset) -> None:
        self.paragraph(equation.label, "Equation Title").add_run(f"\t{printable(equation.value)}").bold = True
        for mathml, style in ((equation.formula, "Equation"), (equation.with_numbers, "Equation Numbers")):
            if mathml:
                paragraph = self.paragraph("", style)
                for text, look in maths.spans(mathml):
                    font = paragraph.add_run(text).font
                    if look == "symbol":
                        font.italic = True
                    elif look == "raised":
                        font.superscript = True
                    elif look == "lowered":
                        font.subscript = True
        if equation.remark:
            self.paragraph(equation.remark, "Equation")
        source = self.paragraph(equation.source, "Equation Source")
        if equation.basis:
            source.add_run(f" ({equation.basis}).").bold = equation.basis == "unconfirmed"
        for code, _ in equation.errata:
            source.add_run(f" Erratum {printable(code)}.")


def _add_footer(document: Document, title: str) -> None:
    paragraph = document.sections[0].footer.paragraphs[0]
    paragraph.add_run(f"{textwrap.shorten(title, 85, placeholder=' ...')}\tPage ")
    ooxml.add_field(paragraph, "PAGE", "1")
    paragraph.add_run(" of ")
    ooxml.add_field(paragraph, "NUMPAGES", "1")


def _set_properties(document: Document, report: Report) -> None:
    properties = document.core_properties
    properties.title = printable(report.title)[:_LONGEST_PROPERTY_CHARS]
    properties.subject = "Cost of NOx control"
    properties.author = properties.last_modified_by = f"noxcost {__version__}"
    properties.comments = printable(report.lead)[:_LONGEST_PROPERTY_CHARS]
    properties.language = "en-US"
    # The dates and the thumbnail are those of python-docx's template.
    package = document.part.package
    for date in package.part_related_by(RELATIONSHIP_TYPE.CORE_PROPERTIES).element.xpath("dcterms:*"):
        date.getparent().remove(date)
    for key, relationship in list(package.rels.items()):
        if relationship.reltype == RELATIONSHIP_TYPE.THUMBNAIL:
            del package.rels[key]


def _saved(document: Document) -> bytes:
    """Without the time of writing, so that one case always gives the same bytes."""
    stamped, plain = io.BytesIO(), io.BytesIO()
    document.save(stamped)
    with zipfile.ZipFile(stamped) as source, zipfile.ZipFile(plain, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return plain.getvalue()
