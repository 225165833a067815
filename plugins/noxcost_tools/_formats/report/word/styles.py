"""The page and the named styles. Looks are set here, not on the text, so that a filer can restyle the whole."""

from typing import Any, NamedTuple

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml.ns import qn
from docx.shared import Inches, Pt, RGBColor

from noxcost_tools._formats.report.word.ooxml import add

TEXT_WIDTH_IN = 6.5
TEXT_HEIGHT_IN = 9
TABLE_STYLE = "Report Table"
INK, SOFT, ACCENT, RULE, WASH = "1B1F24", "505A66", "0B4F7C", "D3D8DE", "F3F6F9"  # as in the HTML report


class _Look(NamedTuple):
    size_pt: float
    before_pt: float = 0
    after_pt: float = 0
    colour: str = INK
    bold: bool = False
    keep_with_next: bool = False
    indent_in: float = 0
    hanging_in: float = 0
    font: str = "Arial"


_LOOKS = {
    "Normal": _Look(10, 0, 6),
    "Title": _Look(18, 0, 8, bold=True),
    "Heading 1": _Look(14, 14, 6, ACCENT, bold=True, keep_with_next=True),
    "Heading 2": _Look(11.5, 12, 4, bold=True, keep_with_next=True),
    "Heading 3": _Look(10, 10, 3, ACCENT, bold=True, keep_with_next=True),
    "Caption": _Look(9.5, 10, 4, bold=True, keep_with_next=True),
    "List Bullet": _Look(10, 0, 3),
    "Footer": _Look(8, colour=SOFT),
    "Note": _Look(8.5, 3, 8, SOFT),
    "Picture": _Look(10, keep_with_next=True),
    "Code": _Look(8.5, font="Courier New"),
    "Callout Title": _Look(10, 8, 2, bold=True, keep_with_next=True),
    "Callout": _Look(9.5, 0, 4),
    "Table Text": _Look(9),
    "Table Figure": _Look(9),
    "Wide Table Text": _Look(7.5),
    "Wide Table Figure": _Look(7.5),
    "After Table": _Look(7),
    "Headline Label": _Look(8.5, 2, 0, SOFT),
    "Headline Figure": _Look(11.5, 0, 2, bold=True),
    "Equation Title": _Look(9, 4, 2, keep_with_next=True),
    "Equation": _Look(9, 0, 1, keep_with_next=True, indent_in=0.45, hanging_in=0.25),
    "Equation Numbers": _Look(9, 0, 1, ACCENT, keep_with_next=True, indent_in=0.45, hanging_in=0.25),
    "Equation Source": _Look(8, 0, 3, SOFT, indent_in=0.2),
}


def new_document() -> Document:
    """An empty US Letter document with our styles."""
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Inches(8.5), Inches(11)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Inches(1)
    styles = document.styles
    for name in _LOOKS:
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
    # Borders and shading go first, as python-docx then puts what it adds in the right order around them.
    for name in ("Callout Title", "Callout"):
        properties = styles[name].element.get_or_add_pPr()
        add(add(properties, "pBdr"), "left", val="single", sz=24, space=6, color="9A5B00")
        add(properties, "shd", val="clear", fill="FFF8EC")
    rule = add(styles["Equation Title"].element.get_or_add_pPr(), "pBdr")
    add(rule, "top", val="single", sz=4, space=3, color=RULE)
    for name, look in _LOOKS.items():
        _apply(look, styles[name])
    for name in ("Table Figure", "Wide Table Figure"):
        styles[name].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    styles["Picture"].paragraph_format.alignment = WD_ALIGN_PARAGRAPH.CENTER
    for name in ("Footer", "Equation Title"):
        styles[name].paragraph_format.tab_stops.clear_all()
        styles[name].paragraph_format.tab_stops.add_tab_stop(Inches(TEXT_WIDTH_IN), WD_TAB_ALIGNMENT.RIGHT)
    for spacing in styles["List Bullet"].element.xpath(".//w:contextualSpacing"):
        spacing.getparent().remove(spacing)  # or the items run together
    _add_table_style(document)
    _leave_compatibility_mode(document)
    return document


def _apply(look: _Look, style: Any) -> None:
    for fonts in style.element.xpath(".//w:rFonts"):
        fonts.attrib.clear()  # a theme's font would overrule ours
    style.font.name, style.font.size, style.font.bold = look.font, Pt(look.size_pt), look.bold
    style.font.color.rgb = RGBColor.from_string(look.colour)
    layout = style.paragraph_format
    layout.space_before, layout.space_after, layout.line_spacing = Pt(look.before_pt), Pt(look.after_pt), 1.05
    layout.keep_with_next, layout.widow_control = look.keep_with_next, True
    if look.indent_in:
        layout.left_indent, layout.first_line_indent = Inches(look.indent_in), Inches(-look.hanging_in)


def _add_table_style(document: Document) -> None:
    properties = add(document.styles.add_style(TABLE_STYLE, WD_STYLE_TYPE.TABLE).element, "tblPr")
    borders = add(properties, "tblBorders")
    for side, colour in (("top", SOFT), ("bottom", SOFT), ("insideH", RULE)):
        add(borders, side, val="single", sz=4, space=0, color=colour)
    margins = add(properties, "tblCellMar")
    for side, twips in (("top", 35), ("left", 70), ("bottom", 35), ("right", 70)):
        add(margins, side, w=twips, type="dxa")


def _leave_compatibility_mode(document: Document) -> None:
    """python-docx starts from a file of Word 2010, which later versions open with features turned off."""
    for setting in document.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")
