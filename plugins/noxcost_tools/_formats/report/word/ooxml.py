"""The little of Word's XML for which python-docx has no call."""

from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.text.paragraph import Paragraph


def add(parent: Any, tag: str, **attributes: object) -> Any:
    """Append an element. Word is strict about the order of children, so mind the order of calls."""
    child = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})
    parent.append(child)
    return child


def element_of(paragraph: Paragraph) -> Any:
    return paragraph.paragraph_format.element


def add_field(paragraph: Paragraph, code: str, shown: str) -> None:
    """A value that Word keeps up to date, such as a page number."""
    add(add(element_of(paragraph), "fldSimple", instr=f" {code} "), "r").text = shown


def add_link(paragraph: Paragraph, text: str, bookmark: int) -> None:
    add(add(element_of(paragraph), "hyperlink", anchor=f"chapter{bookmark}"), "r").text = text


def add_bookmark(paragraph: Paragraph, bookmark: int) -> None:
    add(element_of(paragraph), "bookmarkStart", id=bookmark, name=f"chapter{bookmark}")
    add(element_of(paragraph), "bookmarkEnd", id=bookmark)
