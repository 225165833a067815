"""The report's MathML as ordinary text, with raised exponents and a line for each case.

Text wraps at the margin and reads the same in every word processor; Word's own equations do neither.
"""

import re
from typing import Literal, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

_INDENT = "\N{NO-BREAK SPACE}" * 4
_DIVIDE = "\N{DIVISION SIGN}"


class Span(NamedTuple):
    text: str
    look: Literal["plain", "symbol", "raised", "lowered"] = "plain"


def spans(mathml: str) -> list[Span]:
    """The text of a `<math>` element. Neighbours of one look are joined."""
    joined: list[Span] = []
    for span in _row(ElementTree.fromstring(mathml)):
        if joined and joined[-1].look == span.look:
            span = span._replace(text=joined.pop().text + span.text)
        joined.append(span)
    joined[0] = joined[0]._replace(text=joined[0].text.lstrip(" "))
    # A closing brace has a line of its own only where something follows it.
    joined[-1] = joined[-1]._replace(text=re.sub(r"\s*\n}$", " }", joined[-1].text))
    return joined


def _row(parent: Element) -> list[Span]:
    found: list[Span] = []
    for child in parent:
        _append(child, found)
    return found


def _append(element: Element, found: list[Span]) -> None:
    text = element.text or ""
    match element.tag:
        case "mrow":
            for child in element:
                _append(child, found)
        case "mi" if element.get("class") == "symbol":
            found.append(Span(text, "symbol"))
        case "mo" if element.get("form") == "infix":
            found.append(Span(", " if text == "," else f" {text} "))
        case "mspace":
            found.append(Span(" "))
        case "mtext" if element.get("class") == "mark":
            found.append(Span(f"  {text}"))
        case "mfrac":
            fraction = [*_as_one(_row(element[0])), Span(" / "), *_as_one(_row(element[1]))]
            is_divisor = bool(found) and found[-1].text.strip() == _DIVIDE
            found += _bracketed(fraction) if is_divisor else fraction
        case "msqrt":
            found += [Span("\N{SQUARE ROOT}"), *_bracketed(_row(element))]
        case "msup" | "msub":
            _append(element[0], found)
            script: list[Span] = []
            _append(element[1], script)
            found.append(Span(_on_one_level(script), "raised" if element.tag == "msup" else "lowered"))
        case "mtable":
            cases = [span for row in element for span in (Span("\n"), *_row(row[0]))]
            indented = [span._replace(text=span.text.replace("\n", "\n" + _INDENT)) for span in cases]
            found += [Span("{"), *indented, Span("\n}")]
        case "mtext" if text in ("if", "otherwise"):
            found[-1] = Span(f",  {text}")  # in place of the space before it
        case _:
            found.append(Span(text))


def _on_one_level(script: list[Span]) -> str:
    """Raised text cannot be raised again."""
    forms = {"raised": "^({})", "lowered": "[{}]"}
    return "".join(forms.get(span.look, "{}").format(span.text) for span in script)


def _as_one(term: list[Span]) -> list[Span]:
    """In brackets, if it has an operator outside any."""
    outside = "".join(span.text for span in term if span.look == "plain")
    while (shorter := re.sub(r"\([^()]*\)", "", outside)) != outside:
        outside = shorter
    return _bracketed(term) if " " in outside or "\N{MINUS SIGN}" in outside else term


def _bracketed(term: list[Span]) -> list[Span]:
    return [Span("("), *term, Span(")")]
