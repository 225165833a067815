"""The named styles. Looks are set here, not on the text, so that a filer can restyle the whole."""

from collections.abc import Collection, Iterator
from html import escape
from typing import Any, NamedTuple

from docx.document import Document
from docx.shared import Inches

from noxcost_tools._formats.report.word import numbering, ooxml
from noxcost_tools._formats.report.word.ooxml import twips

BODY = "Body Text"
TABLE_STYLE = "Report Table"
INK, SOFT, ACCENT, RULE, WASH = "1B1F24", "505A66", "0B4F7C", "D3D8DE", "F3F6F9"  # as in the HTML report
_BAR = '<w:pBdr><w:left w:val="single" w:sz="24" w:space="6" w:color="9A5B00"/></w:pBdr>'
_BOX = _BAR + '<w:shd w:val="clear" w:color="auto" w:fill="FFF8EC"/>'
_RULE_ABOVE = f'<w:pBdr><w:top w:val="single" w:sz="4" w:space="3" w:color="{RULE}"/></w:pBdr>'
_RULE_BELOW = f'<w:pBdr><w:bottom w:val="single" w:sz="8" w:space="4" w:color="{ACCENT}"/></w:pBdr>'
_WIDE_FONTS = ("Verdana", "DejaVu", "Courier", "Lucida", "Bookman", "Century Gothic", "Georgia", "Montserrat")


class _Look(NamedTuple):
    size_pt: float
    before_pt: float = 0
    after_pt: float = 0
    colour: str = ""
    bold: bool = False
    keep_with_next: bool = False
    indent_in: float = 0
    hanging_in: float = 0
    font: str = ""
    align: str = "left"
    frame: str = ""
    has_right_tab: bool = False
    outline_level: int | None = None


# Word knows its own styles by these names, in every language.
_BUILT_IN = {
    "Normal": _Look(10, 0, 6, INK, font="Arial"),
    "Title": _Look(18, 0, 8, bold=True, frame=_RULE_BELOW),
    "heading 1": _Look(14, 14, 6, ACCENT, bold=True, keep_with_next=True, outline_level=0),
    "heading 2": _Look(11.5, 12, 4, bold=True, keep_with_next=True, outline_level=1),
    "heading 3": _Look(10, 10, 3, ACCENT, bold=True, keep_with_next=True, outline_level=2),
    "caption": _Look(9.5, 10, 4, bold=True, keep_with_next=True),
    "List Bullet": _Look(10, 0, 3, indent_in=0.25, hanging_in=0.25),
    "footer": _Look(8, colour=SOFT, has_right_tab=True),
    "TOC Heading": _Look(11.5, 14, 4, bold=True, keep_with_next=True),
    "toc 1": _Look(10, 2, 0),
    "toc 2": _Look(9.5, indent_in=0.3),
}
_LOOKS = _BUILT_IN | {
    "Title Block": _Look(10, 0, 2, indent_in=1.2, hanging_in=1.2),
    "Note": _Look(8.5, 3, 8, SOFT),
    "Picture": _Look(10, keep_with_next=True, align="center"),
    "Code": _Look(8.5, font="Courier New"),
    "Callout Title": _Look(10, 8, 2, bold=True, keep_with_next=True, frame=_BOX),
    "Callout": _Look(9.5, 0, 4, frame=_BOX),
    "Table Text": _Look(9),
    "Table Figure": _Look(9, align="right"),
    "Wide Table Text": _Look(7.5),
    "Wide Table Figure": _Look(7.5, align="right"),
    "After Table": _Look(7),
    "Headline Label": _Look(8.5, 2, 0, SOFT),
    "Headline Figure": _Look(11.5, 0, 2, bold=True),
    "Equation Title": _Look(9, 4, 2, keep_with_next=True, frame=_RULE_ABOVE, has_right_tab=True),
    "Equation": _Look(9, 0, 1, keep_with_next=True, indent_in=0.2),
    "Equation Numbers": _Look(9, 0, 1, ACCENT, keep_with_next=True, indent_in=0.2),
    "Equation Source": _Look(8, 0, 3, SOFT, indent_in=0.2),
}
_AS_LARGE_AS_THE_TEXT = ("List Bullet", "toc 1", "toc 2", "Title Block")


class Styles:
    """A document's styles, once it has those that it lacked, and the room on its page.

    `used_ids` are the styles of the text that a firm's template held.
    """

    def __init__(self, document: Document, *, is_firms: bool, used_ids: Collection[str] = ()) -> None:
        self._root, self._is_firms = document.styles.element, is_firms
        self.text_width_in, self.text_height_in = _text_size_in(document)
        # A style's id differs with the language of Word. Its name does not.
        self._by_name = {(style.name_val or "").lower(): style for style in self._root.style_lst if style.styleId}
        self.lists = numbering.Lists(document)
        self._ids: dict[str, str] = {}
        for name, look in _LOOKS.items():
            self._ensure(name, "paragraph", self._markup(name, look))
        self._ensure(TABLE_STYLE, "table", _table_markup())
        self._choose_body(used_ids)
        if not self.list_of("List Bullet"):
            self._put_in_list("List Bullet", self.lists.add_bullets(), 0)
        self.table_pt = float(next(self.inherited("Table Text", "w:rPr/w:sz/@w:val"), 20)) / 2
        font = next(self.inherited("Table Text", "w:rPr/w:rFonts/@w:ascii"), "")
        self.digit_em = 0.64 if font.startswith(_WIDE_FONTS) else 0.56

    def __getitem__(self, name: str) -> str:
        """The style's id, ready to stand in XML."""
        return self._ids[name]

    def inherited(self, name: str, path: str) -> Iterator[str]:
        """A property as the style sets it, then as each that it is based on does, and last the default."""
        style = self._by_name[name.lower()]
        for _ in range(20):  # a damaged file may go round in a circle
            if style is not None:
                yield from style.xpath(path)
                style = style.base_style
        yield from self._root.xpath(f"w:docDefaults/*/{path}")

    def list_of(self, name: str) -> int:
        """The id of the numbered or bulleted list that the style is in, or 0."""
        return int(next(self.inherited(name, "w:pPr/w:numPr/w:numId/@w:val"), 0))

    def number_headings(self) -> None:
        """Unless the firm's are numbered already."""
        if not self.list_of("heading 1"):
            list_id = self.lists.add_headings(self["heading 1"], self["heading 2"])
            self._put_in_list("heading 1", list_id, 0)
            self._put_in_list("heading 2", list_id, 1)
            for name in ("heading 3", "TOC Heading"):  # either may be based on one of those
                self._put_in_list(name, 0, 0)

    def _put_in_list(self, name: str, list_id: int, level: int) -> None:
        place = self._by_name[name.lower()].get_or_add_pPr().get_or_add_numPr()
        place.get_or_add_ilvl().val, place.get_or_add_numId().val = level, list_id

    def _choose_body(self, used_ids: Collection[str]) -> None:
        """Body Text where the firm writes in it, or where Normal would run paragraphs together."""
        theirs = self._by_name.get(BODY.lower())
        gaps = [next(self.inherited("Normal", f"w:pPr/w:spacing/@w:{side}"), "0") for side in ("before", "after")]
        if gaps == ["0", "0"] or (theirs is not None and theirs.styleId in used_ids):
            self._ensure(BODY, "paragraph", '<w:pPr><w:spacing w:after="120"/></w:pPr>')
        else:
            self._ids[BODY] = self["Normal"]

    def _ensure(self, name: str, kind: str, markup: str) -> None:
        style: Any = self._by_name.get(name.lower())
        if style is None or style.xpath("string(@w:type)") not in (kind, ""):
            label = name if style is None else f"{name} (report)"
            style_id = label.title().replace(" ", "").replace("Toc", "TOC")
            while self._root.get_by_id(style_id) is not None:
                style_id += "X"
            role = ' w:default="1"' if name == "Normal" else ' w:customStyle="1"' * (label not in (*_BUILT_IN, BODY))
            base = f'<w:basedOn w:val="{self["Normal"]}"/>' if kind == "paragraph" and name != "Normal" else ""
            after = f'<w:next w:val="{self["Normal"]}"/>' if name.startswith("heading") else ""
            [style] = ooxml.elements(
                f'<w:style w:type="{kind}"{role} w:styleId="{style_id}"><w:name w:val="{label}"/>'
                f"{base}{after}<w:qFormat/>{markup}</w:style>"
            )
            self._root.append(style)
            self._by_name[name.lower()] = style
        self._ids[name] = escape(style.styleId)

    def _markup(self, name: str, look: _Look) -> str:
        """In a firm's template a style takes the firm's typeface, and none of our blue."""
        if self._is_firms and name == "Normal":
            return ""
        leader = "dot" if name.startswith("toc") else "none" if look.has_right_tab else ""
        tab = f'<w:tabs><w:tab w:val="right" w:leader="{leader}" w:pos="{twips(self.text_width_in)}"/></w:tabs>'
        layout = [
            ooxml.KEEP_WITH_NEXT * look.keep_with_next + "<w:widowControl/>",
            look.frame.replace(ACCENT, SOFT) if self._is_firms else look.frame,
            tab * bool(leader),
            f'<w:spacing w:before="{20 * look.before_pt:.0f}" w:after="{20 * look.after_pt:.0f}" '
            'w:line="252" w:lineRule="auto"/>',
            f'<w:ind w:left="{twips(look.indent_in)}" w:hanging="{twips(look.hanging_in)}"/>'
            * (look.outline_level is None),
            f'<w:jc w:val="{look.align}"/>',
            f'<w:outlineLvl w:val="{look.outline_level}"/>' * (look.outline_level is not None),
        ]
        type_ = [
            f'<w:rFonts w:ascii="{look.font}" w:hAnsi="{look.font}" w:cs="{look.font}"/>' * bool(look.font),
            ooxml.BOLD * look.bold,
            f'<w:color w:val="{look.colour}"/>' * bool(look.colour and not (self._is_firms and look.colour == ACCENT)),
            f'<w:sz w:val="{2 * look.size_pt:.0f}"/>' * (not (self._is_firms and name in _AS_LARGE_AS_THE_TEXT)),
        ]
        return f"<w:pPr>{''.join(layout)}</w:pPr><w:rPr>{''.join(type_)}</w:rPr>"


def _text_size_in(document: Document) -> tuple[float, float]:
    page = document.sections[0]
    sizes = {"page_width": 8.5, "page_height": 11, "header_distance": 0.5, "footer_distance": 0.5, "gutter": 0}
    sizes |= {f"{side}_margin": 1 for side in ("left", "right", "top", "bottom")}
    for name, usual_in in sizes.items():
        if getattr(page, name) is None:
            setattr(page, name, Inches(usual_in))
        sizes[name] = abs(getattr(page, name).inches)
    return (
        sizes["page_width"] - sizes["left_margin"] - sizes["right_margin"] - sizes["gutter"],
        sizes["page_height"] - sizes["top_margin"] - sizes["bottom_margin"],
    )


def _table_markup() -> str:
    rules = {"top": SOFT, "bottom": SOFT, "insideH": RULE}
    borders = (f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="{colour}"/>' for side, colour in rules.items())
    padding = {"top": 35, "left": 70, "bottom": 35, "right": 70}
    margins = (f'<w:{side} w:w="{width}" w:type="dxa"/>' for side, width in padding.items())
    return (
        f"<w:tblPr><w:tblBorders>{''.join(borders)}</w:tblBorders>"
        f"<w:tblCellMar>{''.join(margins)}</w:tblCellMar></w:tblPr>"
    )
