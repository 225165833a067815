"""The cells of an .xlsx file.

Read from its XML, since a case needs what libraries for data leave out: an error, a formula that was never
calculated and a percent format must not pass for a blank or for a plain number.
"""

import posixpath
import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

from noxcost import InputError
from noxcost.toolkit import Problem

_MOST_BYTES = 20_000_000  # of the parts that are read, unpacked; ours come to under one million
_LARGEST_SEARCHED = 1_000_000
_OLD_OR_ENCRYPTED = b"\xd0\xcf\x11\xe0"
_BUILT_IN_FORMATS = {9: "0%", 10: "0%"} | dict.fromkeys((*range(14, 23), 45, 46, 47), "date")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ElementTree.ParseError, LookupError, ValueError, RuntimeError)


class Saved(NamedTuple):
    """A cell as it was saved. `kind` is value, percent, date, error, or uncalculated."""

    address: str
    value: Any
    kind: str
    is_formula: bool


Row = dict[int, Saved]  # by column, without the blanks


def not_our_workbook(cause: str) -> InputError:
    advice = "Give a workbook that `noxcost run`, `compare` or `analyze` wrote, or a TOML file."
    return InputError(Problem(cause, advice=advice, code="not_our_workbook"))


def read_sheets(path: Path, wanted: Collection[str]) -> dict[str, list[Row]]:
    """The sheets of these names. If one is missing it may have been renamed: then every sheet that is not huge."""
    with path.open("rb") as file:
        if file.read(4) == _OLD_OR_ENCRYPTED:
            raise InputError("it has a password, or is an .xls file. Save it as .xlsx without a password.")
        try:
            with zipfile.ZipFile(file) as archive:
                return dict(_Package(archive).sheets(wanted))
        except InputError:
            raise
        except (*_DAMAGE, OSError):
            raise not_our_workbook("it is damaged, or is not an Excel workbook.") from None


class _Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._bytes_left = _MOST_BYTES

    def sheets(self, wanted: Collection[str]) -> Iterator[tuple[str, list[Row]]]:
        [book] = [part for kind, part in self._related("").values() if kind == "officeDocument"]
        related = self._related(book)
        parts = dict(related.values())
        texts = [_text(each) for each in self._xml(parts["sharedStrings"])] if "sharedStrings" in parts else []
        kinds = _format_kinds(self._xml(parts["styles"])) if "styles" in parts else ["value"]
        by_name = {}
        for sheet in self._xml(book).iterfind("{*}sheets/{*}sheet"):
            [reference] = [value for key, value in sheet.items() if key.endswith("}id")]
            by_name[sheet.attrib["name"]] = related[reference][1]
        is_searching = not by_name.keys() >= set(wanted)
        for name, part in by_name.items():
            if name in wanted or (is_searching and self._archive.getinfo(part).file_size < _LARGEST_SEARCHED):
                rows = self._xml(part).iterfind("{*}sheetData/{*}row")
                yield name, [_row(row, texts, kinds) for row in rows]

    def _related(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and name of each part to which this one refers, by id."""
        folder, name = posixpath.split(part)
        return {
            each.attrib["Id"]: (
                each.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each.attrib["Target"])).lstrip("/"),
            )
            for each in self._xml(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    def _xml(self, part: str) -> ElementTree.Element:
        if self._archive.getinfo(part).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("no workbook is packed so, and zipfile would unpack it without limit")
        with self._archive.open(part) as file:
            data = file.read(self._bytes_left + 1)
        self._bytes_left -= len(data)
        if self._bytes_left < 0 or data.count(b"<") > _MOST_BYTES // 20:
            raise InputError(
                "it unpacks to far more than a case can hold. Move data of your own to a separate workbook; "
                "for many units, use `fleet`."
            )
        if b"<!DOCTYPE" in data.replace(b"\0", b""):
            raise ValueError("no workbook declares entities")
        return ElementTree.fromstring(data)


def _format_kinds(styles: ElementTree.Element) -> list[str]:
    own = styles.iterfind("{*}numFmts/{*}numFmt")
    codes = _BUILT_IN_FORMATS | {int(each.attrib["numFmtId"]): each.attrib["formatCode"] for each in own}
    kinds = []
    for style in styles.iterfind("{*}cellXfs/{*}xf"):
        code = re.sub(r'"[^"]*"|\[[^]]*\]|[\\_*].', "", codes.get(int(style.get("numFmtId", 0)), ""))
        kinds.append("percent" if "%" in code else "date" if re.search("[dmyh]", code.lower()) else "value")
    return kinds or ["value"]


def _row(row: ElementTree.Element, texts: list[str], kinds: list[str]) -> Row:
    cells: Row = {}
    column = 0
    for cell in row.iterfind("{*}c"):
        address = cell.get("r", "")
        letters = address.rstrip("0123456789")[:3]
        column = sum((ord(c) - 64) * 26**n for n, c in enumerate(reversed(letters))) or column + 1
        stored, type_, is_formula = cell.findtext("{*}v"), cell.get("t", "n"), cell.find("{*}f") is not None
        value: Any = stored
        kind = {"e": "error", "d": "date"}.get(type_, "value")
        if type_ == "inlineStr":
            value = "".join(map(_text, cell.iterfind("{*}is")))
        elif not stored and is_formula and (type_ != "str" or stored is None):
            kind = "uncalculated"
        elif stored and type_ in ("s", "str"):
            value = texts[int(stored)] if type_ == "s" else _unescaped(stored)
        elif stored and type_ == "b":
            value = stored in ("1", "true")
        elif stored and type_ == "n":
            value, kind = float(stored), kinds[int(cell.get("s", 0))]
        if value not in (None, "") or kind == "uncalculated":
            cells[column] = Saved(address, value, kind, is_formula)
    return cells


def _text(item: ElementTree.Element) -> str:
    runs = (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))
    return _unescaped("".join(run.text or "" for run in runs))


def _unescaped(text: str) -> str:
    return re.sub(r"_x([0-9a-fA-F]{4})_", lambda match: chr(int(match[1], 16)), text)
