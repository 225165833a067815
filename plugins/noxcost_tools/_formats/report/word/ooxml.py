"""Word's XML as text, which is many times faster to make than elements. Word is strict about the order of children."""

import re
from html import escape
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from noxcost.toolkit import printable

TWIPS_PER_IN = 1440
BOLD = "<w:b/>"
KEEP_WITH_NEXT = "<w:keepNext/>"
TAB = "<w:r><w:tab/></w:r>"
FIELD_END = '<w:r><w:fldChar w:fldCharType="end"/></w:r>'
_SCRIPT = re.compile(r"((?<=\bft)[23]|(?<=\bO)2|(?<=\b[CNS]O)2|(?<=\bSO|\bNH)3)\b")


def elements(markup: str) -> list[Any]:
    return list(parse_xml(f"<w:body {nsdecls('w', 'm', 'r', 'wp', 'a', 'pic')}>{markup}</w:body>"))


def remove(parent: Any, path: str) -> None:
    for found in parent.xpath(path):
        found.getparent().remove(found)


def next_id(taken: list[str]) -> int:
    return 1 + max((int(each) for each in taken if each.isdecimal()), default=0)


def twips(inches: float) -> int:
    return round(inches * TWIPS_PER_IN)


def escaped(text: str) -> str:
    return escape(printable(text))


def run(text: str, look: str = "") -> str:
    properties = look and f"<w:rPr>{look}</w:rPr>"
    return text and f'<w:r>{properties}<w:t xml:space="preserve">{escaped(text)}</w:t></w:r>'


def prose(text: str, look: str = "") -> str:
    """Runs with the digit of ft3 raised and that of O2 lowered. A search still finds them as typed."""
    pieces = _SCRIPT.split(text)
    runs = [run(pieces[0], look)]
    for before, digit, after in zip(pieces[::2], pieces[1::2], pieces[2::2], strict=False):
        place = "superscript" if before.endswith("ft") else "subscript"
        runs += [run(digit, f'{look}<w:vertAlign w:val="{place}"/>'), run(after, look)]
    return "".join(runs)


def paragraph(style_id: str, runs: str = "", layout: str = "") -> str:
    return f'<w:p><w:pPr><w:pStyle w:val="{style_id}"/>{layout}</w:pPr>{runs}</w:p>'


def field(code: str, shown: str) -> str:
    """A value that Word keeps up to date, such as a page number."""
    return f'<w:fldSimple w:instr=" {code} ">{run(shown)}</w:fldSimple>'


def field_start(code: str) -> str:
    """Of a field that spans paragraphs, up to `FIELD_END`."""
    return (
        '<w:r><w:fldChar w:fldCharType="begin"/></w:r>'
        f'<w:r><w:instrText xml:space="preserve"> {code} </w:instrText></w:r>'
        '<w:r><w:fldChar w:fldCharType="separate"/></w:r>'
    )


def picture(number: int, relationship: str, size_in: tuple[float, float], title: str, description: str) -> str:
    extent = 'cx="{}" cy="{}"'.format(*(round(914_400 * inches) for inches in size_in))
    return (
        f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {extent}/>'
        f'<wp:docPr id="{number}" name="Chart {number}" title="{escaped(title)}" descr="{escaped(description)}"/>'
        '<wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
        '<pic:nvPicPr><pic:cNvPr id="0" name="chart.png"/><pic:cNvPicPr/></pic:nvPicPr>'
        f'<pic:blipFill><a:blip r:embed="{relationship}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>'
        "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
    )
