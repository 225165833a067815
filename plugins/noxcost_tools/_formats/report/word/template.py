"""Opens a firm's Word file, and empties it of all but its styles, page set-up, header and footer."""

import io
import os
import re
import zipfile
from pathlib import Path
from typing import Any, BinaryIO

import docx
from docx.document import Document
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.shared import Inches

from noxcost import InputError
from noxcost_tools._formats.report.word import ooxml, styles

Template = str | os.PathLike[str] | bytes

MOST_MB = 100  # unpacked
MOST_XML_MB = 20  # which takes many times its size in memory
MOST_PARTS = 2000
LEAST_TEXT_IN = 3
_OLD_OR_ENCRYPTED = b"\xd0\xcf\x11\xe0"
_SAVE_AS = "In Word, save a copy as a Word Document (.docx)"
_KEPT_PARTS = {"styles", "numbering", "settings", "theme", "fontTable"}
# These would lock the report, or refer to what is taken out.
_DROPPED_SETTINGS = (
    "w:writeProtection | w:documentProtection | w:trackRevisions | w:mailMerge | w:attachedTemplate | w:linkStyles"
    " | w:saveThroughXslt | w:docVars | w:footnotePr | w:endnotePr | w:updateFields | w:zoom"
)


class _UnusableError(Exception):
    """Says why, and what to do."""


def blank() -> tuple[Document, styles.Styles]:
    """An empty US Letter document in our own styles."""
    document = docx.Document()
    page = document.sections[0]
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Inches(1)
    ooxml.remove(document.styles.element, "w:style[not(@w:default) or @w:type='paragraph']")
    ooxml.remove(document.part.numbering_part.element, "*")
    _empty(document)
    return document, styles.Styles(document, is_firms=False)


def opened(template: Template) -> tuple[Document, styles.Styles]:
    """The firm's document, emptied, with the styles that it lacked."""
    name = "The template" if isinstance(template, bytes) else f"The template {os.fspath(template)}"
    try:
        file = io.BytesIO(template) if isinstance(template, bytes) else Path(template).open("rb")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"{name} cannot be read ({error.strerror}). Give the path of a .docx or .dotx file.") from None
    try:
        with file:
            document = docx.Document(_repacked(file))
        used = set(document.element.xpath(".//w:pStyle/@w:val"))
        _empty(document)
        found = styles.Styles(document, is_firms=True, used_ids=used)
        if min(found.text_width_in, found.text_height_in) < LEAST_TEXT_IN:
            raise _UnusableError(f"leaves under {LEAST_TEXT_IN} inches for text. Give it a larger page or less margin.")
    except _UnusableError as error:
        raise InputError(f"{name} {error}") from None
    except Exception as error:  # zipfile, lxml and python-docx each fail in many ways on a damaged file
        raise InputError(f"{name} is damaged, or is not a Word file. {_SAVE_AS}, and give that.") from error
    return document, found


def _repacked(file: BinaryIO) -> io.BytesIO:
    """Checked part by part, and marked as a document if it was a .dotx, which python-docx does not open."""
    if file.read(4) == _OLD_OR_ENCRYPTED:
        raise _UnusableError(f"is an old .doc or .dot file, or has a password. {_SAVE_AS}, with no password.")
    repacked = io.BytesIO()
    with zipfile.ZipFile(file) as source, zipfile.ZipFile(repacked, "w") as target:
        parts = source.infolist()
        xml = {part for part in parts if part.filename.lower().endswith((".xml", ".rels"))}
        size_mb, xml_mb = (sum(part.file_size for part in each) / 1e6 for each in (parts, xml))
        if len(parts) > MOST_PARTS or size_mb > MOST_MB or xml_mb > MOST_XML_MB:
            raise _UnusableError(f"is too large: it unpacks to {size_mb:,.0f} MB. Give a copy with its body deleted.")
        for part in parts:
            with source.open(part) as packed:
                content = packed.read(part.file_size + 1)  # never more than it admits to
            is_index = part.filename == "[Content_Types].xml"
            if "vbaproject" in part.filename.lower() or (is_index and re.search(b"macroEnabled|vbaProject", content)):
                raise _UnusableError(f"has macros, which a filing must not carry. {_SAVE_AS}, which drops them.")
            if part in xml and parse_xml(content).getroottree().docinfo.doctype:
                raise ValueError("Word allows no DTD.")
            if is_index:
                content = content.replace(b"wordprocessingml.template.main", b"wordprocessingml.document.main")
            target.writestr(part.filename, content)
    return repacked


def _empty(document: Document) -> None:
    page = _main_section(document)
    document.element.body[:] = [page]
    ooxml.remove(document.element, "w:background")
    ooxml.remove(page, "w:cols | w:printerSettings | w:sectPrChange | w:vAlign | w:formProt")
    margins = page.xpath("*/@r:id")
    links = document.part.rels
    is_bound = any(b"dataBinding" in links[key].target_part.blob for key in margins)  # a header shows stored data
    _keep(links, _KEPT_PARTS | ({"customXml"} if is_bound else set()), margins)
    _keep(document.part.package.rels, {"officeDocument", "core-properties", "custom-properties"}, [])
    settings = document.settings.element
    ooxml.remove(settings, _DROPPED_SETTINGS)
    _keep(document.part.part_related_by(RELATIONSHIP_TYPE.SETTINGS).rels, set(), [])
    for setting in settings.xpath(".//w:compatSetting[@w:name='compatibilityMode']"):
        setting.set(qn("w:val"), "15")  # or Word opens it with features turned off


def _main_section(document: Document) -> Any:
    """The last upright section, since a cover comes first. It takes the headers and footers that it inherited."""
    document.element.body.get_or_add_sectPr()
    sections = list(document.sections)
    upright = [place for place, each in enumerate(sections) if (each.page_width or 0) <= (each.page_height or 0)]
    *earlier, page = document.element.sectPr_lst[: upright[-1] + 1 if upright else None]
    references = {
        (each.tag, each.get(qn("w:type"))): each
        for section in (*earlier, page)
        for each in section.xpath("w:headerReference | w:footerReference")
    }
    ooxml.remove(page, "w:headerReference | w:footerReference")
    page[:0] = list(references.values())
    return page


def _keep(links: Any, kinds: set[str], keys: list[str]) -> None:
    for key, link in list(links.items()):
        if key not in keys and (link.is_external or link.reltype.rpartition("/")[2] not in kinds):
            del links[key]
