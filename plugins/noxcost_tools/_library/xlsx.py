"""Where an .xlsx file keeps its sheets and number formats. It needs only the standard library."""

import posixpath
import re
import zipfile
from xml.etree import ElementTree

_BUILT_IN_FORMATS = {"9": "0%", "10": "0%"} | {str(number): "date" for number in (*range(14, 23), 45, 46, 47)}


class Package:
    """The parts of a workbook. A damaged one raises a LookupError, a ValueError, or an error of zip or XML."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        # Some programs write a part's name in another case, or with backslashes.
        self._infos = {info.filename.lower().replace("\\", "/"): info for info in archive.infolist()}
        book = dict(self._related("").values()).get("officeDocument", "xl/workbook.xml")
        related = self._related(book)
        self._by_kind = {kind: part for kind, part in related.values() if part in self._infos}
        self.sheets = {  # the part that holds each sheet, by the sheet's name
            sheet.attrib["name"]: related[reference][1]
            for sheet in self.xml(book).iterfind("{*}sheets/{*}sheet")
            for attribute, reference in sheet.items()
            if attribute.endswith("}id") and reference
        }

    def size(self, part: str) -> int:
        """In bytes, once unpacked."""
        return self._infos[part].file_size

    def read(self, part: str) -> bytes:
        info = self._infos[part]
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("a part has a compression that workbooks do not use")
        with self._archive.open(info) as file:
            return file.read(info.file_size + 1)  # with no size, zipfile would unpack past the stated one

    def xml(self, part: str) -> ElementTree.Element:
        data = self.read(part)
        if b"<!DOCTYPE" in data.replace(b"\0", b""):
            raise ValueError("a part declares entities, which workbooks do not")
        return ElementTree.fromstring(data)

    def shared_strings(self) -> list[ElementTree.Element]:
        return list(self.xml(self._by_kind["sharedStrings"])) if "sharedStrings" in self._by_kind else []

    def number_formats(self) -> list[str]:
        """The format code of each cell style, by its number. Of the built-in codes, only percents and dates."""
        if "styles" not in self._by_kind:
            return []
        styles = self.xml(self._by_kind["styles"])
        own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in styles.iterfind("{*}numFmts/{*}numFmt")}
        codes = _BUILT_IN_FORMATS | own
        return [codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf")]

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and name of each part to which this one refers, by id."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            each.attrib["Id"]: (
                each.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each.get("Target", ""))).lstrip("/").lower(),
            )
            for each in (self.xml(listing) if listing in self._infos else ())
        }


def format_kind(code: str) -> str:
    """How a format code shows a number: as a percent, a date or a plain value."""
    code = re.sub(r'"[^"]*"|\[[^]]*\]|[\\_*].', "", code)  # what is quoted or escaped is only a label
    return "percent" if "%" in code else "date" if re.search("[dmyh]", code.lower()) else "value"


def column_index(letters: str) -> int:
    """0 for A, and 26 for AA."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1
