"""The cells of an .xlsx file.

Read from its XML, since a case needs what libraries for data leave out: an error, a formula that was never
calculated and a percent format must not pass for a blank or for a plain number.
"""

import re
import zipfile
import zlib
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

from noxcost import InputError
from noxcost.toolkit import Problem
from noxcost_tools._library.xlsx import Package, column_index, format_kind

_MOST_BYTES = 20_000_000  # of the parts that are read, unpacked
_LARGEST_SEARCHED = 1_000_000
_OLD_OR_ENCRYPTED = b"\xd0\xcf\x11\xe0"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ElementTree.ParseError, LookupError, ValueError, RuntimeError)


class SavedCell(NamedTuple):
    """A cell as it was saved. `kind` is value, percent, date, error, or uncalculated."""

    address: str
    value: Any
    kind: str
    is_formula: bool


Row = dict[int, SavedCell]  # by column, without the blanks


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
                return dict(_sheets(_SmallPackage(archive), wanted))
        except InputError:
            raise
        except (*_DAMAGE, OSError):
            raise not_our_workbook("it is damaged, or is not an Excel workbook.") from None


class _SmallPackage(Package):
    """Refuses to unpack more than a case or a study can hold."""

    _bytes_left = _MOST_BYTES

    def read(self, part: str) -> bytes:
        self._bytes_left -= self.size(part)
        if self._bytes_left < 0 or (data := super().read(part)).count(b"<") > _MOST_BYTES // 20:
            raise InputError(
                "it unpacks to far more than a case can hold. Move data of your own to a separate workbook; "
                "for many units, use `fleet`."
            )
        return data


def _sheets(package: Package, wanted: Collection[str]) -> Iterator[tuple[str, list[Row]]]:
    texts = list(map(_text, package.shared_strings()))
    kinds = list(map(format_kind, package.number_formats())) or ["value"]
    is_searching = not package.sheets.keys() >= set(wanted)
    for name, part in package.sheets.items():
        if name in wanted or (is_searching and package.size(part) < _LARGEST_SEARCHED):
            yield name, [_row(row, texts, kinds) for row in package.xml(part).iterfind("{*}sheetData/{*}row")]


def _row(row: ElementTree.Element, texts: list[str], kinds: list[str]) -> Row:
    cells: Row = {}
    column = -1
    for cell in row.iterfind("{*}c"):
        address = cell.get("r", "")
        letters = address.rstrip("0123456789")[:3]
        column = column_index(letters) if letters else column + 1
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
            cells[column] = SavedCell(address, value, kind, is_formula)
    return cells


def _text(item: ElementTree.Element) -> str:
    runs = (*item.iterfind("{*}t"), *item.iterfind("{*}r/{*}t"))
    return _unescaped("".join(run.text or "" for run in runs))


def _unescaped(text: str) -> str:
    return re.sub(r"_x([0-9a-fA-F]{4})_", lambda match: chr(int(match[1], 16)), text)
