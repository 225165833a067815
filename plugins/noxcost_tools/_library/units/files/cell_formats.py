"""What calamine does not tell of an .xlsx cell, read from the workbook's XML.

It gives 60 % as 0.6, an id shown as 001 as 1, and #DIV/0! as a blank, which would pass for "not given".
"""

import re

from noxcost import InputError
from noxcost_tools._library.xlsx import Package, column_index, format_kind

MOST_CELLS = 60_000_000
PERCENT = "%"
NO_VALUE = "#a formula that was never calculated: open and save the file"
_REFERENCE = re.compile(rb"""<(?:\w+:)?c\s(?:[^>]*\s)?r=["']([A-Z]{1,3})(\d+)["']""")

# Column, then row, both from 0: PERCENT, the zeros that pad a number, or an error, which starts with #.
Marks = dict[int, dict[int, str]]


class CellFormats:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._styles = {  # the mark of each style that has one
            b"%d" % number: PERCENT if format_kind(code) == "percent" else code
            for number, code in enumerate(package.number_formats())
            if format_kind(code) == "percent" or re.fullmatch("00+", code)
        }

    def marks(self, sheet_name: str) -> Marks:
        """The sheet's marks. Raises if it spans more cells than can be loaded."""
        xml = self._package.read(self._package.sheets[sheet_name])
        _refuse_sprawl(xml, sheet_name)
        marks: Marks = {}

        def mark(position: int, text: str) -> None:
            if cell := _REFERENCE.match(xml, position):
                marks.setdefault(column_index(cell[1].decode()), {})[int(cell[2]) - 1] = text

        if self._styles:
            for found in re.finditer(rb""" s=["'](%b)["'][^>/]*>""" % b"|".join(self._styles), xml):
                mark(xml.rfind(b"<", 0, found.start()), self._styles[found[1]])
        for found in re.finditer(rb""" t=["']e["'][^>/]*>(?:[^#]{0,9000}?>(#[^<]{1,20})<)?""", xml):
            mark(xml.rfind(b"<", 0, found.start()), (found[1] or b"#ERROR").decode(errors="replace"))
        for found in re.finditer(rb"</f>(?:<v ?/>|<v></v>)?</c>", xml):
            start = xml.rfind(b"<c ", 0, found.start())
            if b't="str"' not in xml[start : xml.find(b">", start)] or b"<v" not in found[0]:
                mark(start, NO_VALUE)
        return marks


def _refuse_sprawl(xml: bytes, sheet_name: str) -> None:
    """calamine sets memory aside for the whole rectangle, so one stray cell far away would exhaust it."""
    end = max(xml.rfind(b"</c>"), xml.rfind(b":c>"))
    last = _REFERENCE.match(xml, max(0, xml.rfind(b"<", 0, xml.rfind(b' r="', 0, max(end, 0)))))
    rows = int(last[2]) if last else 1
    most_columns = MOST_CELLS // max(rows, 1)
    fewest_letters = 1 if most_columns < 26 else 2 if most_columns < 702 else 3
    for letters in set(re.findall(rb' r="([A-Z]{%d,3})\d+"[^>/]*>' % fewest_letters, xml)):
        if column_index(letters.decode()) >= most_columns:
            raise InputError(
                f"the sheet {sheet_name} reaches row {rows:,} and column {letters.decode()}, over {MOST_CELLS:,} "
                "cells, the most that noxcost reads. Delete any stray cells, or save it as CSV."
            )
