"""Word's own numbering, for headings, appendices and bullets, and the numbers that it will show."""

import re
from collections.abc import Sequence

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.parts.numbering import NumberingPart

from noxcost_tools._formats.report.contents import letter
from noxcost_tools._formats.report.word import ooxml

_ROMAN = {"L": 50, "XL": 40, "X": 10, "IX": 9, "V": 5, "IV": 4, "I": 1}


class Lists:
    """Each `add_` method returns the id of a new list."""

    def __init__(self, document: Document) -> None:
        main = document.part
        if not any(link.reltype == RELATIONSHIP_TYPE.NUMBERING for link in main.rels.values()):
            empty = parse_xml(f"<w:numbering {nsdecls('w')}/>")
            part = NumberingPart(PackURI("/word/numbering.xml"), CONTENT_TYPE.WML_NUMBERING, empty, main.package)
            main.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
        self._root = main.numbering_part.element

    def add_bullets(self) -> int:
        return self._add(_level(0, "bullet", "\N{BULLET}", 0.25))

    def add_headings(self, first_style_id: str, second_style_id: str) -> int:
        return self._add(
            _level(0, "decimal", "%1.", 0.45, first_style_id), _level(1, "decimal", "%1.%2", 0.45, second_style_id)
        )

    def add_appendices(self) -> int:
        return self._add(_level(0, "upperLetter", "Appendix %1.", 0), _level(1, "decimal", "%1.%2", 0.45))

    def label(self, list_id: int, counts: Sequence[int]) -> str:
        """What Word shows before a heading: for the counts (2, 1), "2.1", or in a firm's list perhaps "II.A"."""
        own = f"w:num[@w:numId={list_id}]"
        shared = f"w:abstractNum[@w:abstractNumId=../{own}/w:abstractNumId/@w:val]"
        linked = f"w:abstractNum[w:styleLink/@w:val=../{shared}/w:numStyleLink/@w:val]"

        def setting(level: int, name: str) -> str:
            paths = (f"{each}//w:lvl[@w:ilvl={level}]/w:{name}/@w:val" for each in (own, shared, linked))
            return next((str(found) for path in paths for found in self._root.xpath(path)), "")

        def number(placeholder: re.Match[str]) -> str:
            level = min(int(placeholder[1]), len(counts)) - 1
            start = setting(level, "start")
            return _in_format(counts[level] - 1 + (int(start) if start.isdecimal() else 1), setting(level, "numFmt"))

        return re.sub("%([1-9])", number, setting(len(counts) - 1, "lvlText"))

    def _add(self, *levels: str) -> int:
        abstract_id = ooxml.next_id(self._root.xpath("w:abstractNum/@w:abstractNumId"))
        list_id = ooxml.next_id(self._root.xpath("w:num/@w:numId"))
        abstract, instance = ooxml.elements(
            f'<w:abstractNum w:abstractNumId="{abstract_id}"><w:nsid w:val="{0x4E4F5800 + abstract_id:08X}"/>'
            f'<w:multiLevelType w:val="multilevel"/>{"".join(levels)}</w:abstractNum>'
            f'<w:num w:numId="{list_id}"><w:abstractNumId w:val="{abstract_id}"/></w:num>'
        )
        self._root.insert(len(self._root.xpath("w:numPicBullet | w:abstractNum")), abstract)
        self._root.insert(len(self._root.xpath("w:numPicBullet | w:abstractNum | w:num")), instance)
        return list_id


def _level(level: int, kind: str, text: str, hanging_in: float, style_id: str = "") -> str:
    style = style_id and f'<w:pStyle w:val="{style_id}"/>'
    gap, indent = "tab" if hanging_in else "space", ooxml.twips(hanging_in)
    return (
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{kind}"/>{style}<w:suff w:val="{gap}"/>'
        f'<w:lvlText w:val="{text}"/><w:lvlJc w:val="left"/>'
        f'<w:pPr><w:ind w:left="{indent}" w:hanging="{indent}"/></w:pPr></w:lvl>'
    )


def _in_format(number: int, kind: str) -> str:
    text = f"{number:02}" if kind == "decimalZero" else str(number)
    if kind.endswith("Letter"):
        text = letter(number)
    elif kind.endswith("Roman"):
        text = ""
        for numeral, worth in _ROMAN.items():
            times, number = divmod(number, worth)
            text += numeral * times
    return text.lower() if kind.startswith("lower") else text
