"""The report's MathML as Word's own equations, one to a line.

Lines are broken here, since LibreOffice never breaks an equation and Word never breaks a list of cases. Names and signs
are set as text within the equation, so that a bracket may close on a later line.
"""

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from noxcost_tools._formats.report.word.ooxml import escaped

_CONDITIONS = ("if", "otherwise")


class Line(NamedTuple):
    depth: int  # of its indent
    markup: str


class _Term(NamedTuple):
    """Text, or else the markup of a fraction, a root or a script."""

    content: str
    width_chars: int
    is_text: bool = False


def lines(mathml: str, width_chars: int) -> list[Line]:
    """The lines of a `<math>` element. Each case has its own."""
    return [
        Line(
            depth,
            f'<m:oMathPara><m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>{_in("oMath", terms)}</m:oMathPara>',
        )
        for depth, terms in _broken(ElementTree.fromstring(mathml), 0, width_chars)
        if terms
    ]


def _broken(pieces: Element, depth: int, width_chars: int) -> Iterator[tuple[int, list[_Term]]]:
    indent, line = depth, list[_Term]()
    for piece in pieces:
        if (cases := piece.find("mtable")) is not None:
            # Brackets set the cases apart, unless they are the whole right side.
            is_whole = piece is pieces[-1] and not depth and bool(line) and line[-1].content == " = "
            yield indent, line if is_whole else [*line, _text("[")]
            for case in cases:
                yield from _broken(case[0], depth + 1, width_chars - 4)
            indent, line = depth, [] if is_whole else [_text("]")]
            continue
        terms = _terms(piece)
        if line and _width(line) + _width(terms) > width_chars - 4 * (indent - depth):
            yield indent, line
            indent, line = depth + 1, []
        line += terms
    yield indent, line


def _terms(element: Element) -> list[_Term]:
    text = element.text or ""
    match element.tag:
        case "mrow":
            return [term for child in element for term in _terms(child)]
        case "mi" if element.get("class") == "symbol":
            return [_Term(_run(text, "<w:rPr><w:i/></w:rPr>"), len(text))]
        case "mo" if element.get("form") == "infix":
            text = ", " if text == "," else f" {text} "
        case "mspace":
            text = " "
        case "mtext":
            text = f"  {text}" if element.get("class") == "mark" or text in _CONDITIONS else text
        case "mfrac":
            over, under = map(_terms, element)
            return [_Term(f"<m:f>{_in('num', over)}{_in('den', under)}</m:f>", max(_width(over), _width(under)))]
        case "msqrt":
            inner = _terms(element[0])
            markup = f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>{_in("e", inner)}</m:rad>'
            return [_Term(markup, _width(inner) + 2)]
        case "msup" | "msub":
            (base, script), place = map(_terms, element), element.tag[1:]
            tag = f"m:s{place.title()}"
            return [_Term(f"<{tag}>{_in('e', base)}{_in(place, script)}</{tag}>", _width(base) + _width(script))]
    return [_text(text)] if text else []


def _text(text: str) -> _Term:
    return _Term(text, len(text), is_text=True)


def _width(terms: Iterable[_Term]) -> int:
    return sum(term.width_chars for term in terms)


def _in(tag: str, terms: Iterable[_Term]) -> str:
    markup = ""
    for is_text, neighbours in itertools.groupby(terms, lambda term: term.is_text):
        content = "".join(term.content for term in neighbours)
        markup += _run(content) if is_text else content
    return f"<m:{tag}>{markup}</m:{tag}>"


def _run(text: str, look: str = "") -> str:
    return f'<m:r><m:rPr><m:nor/></m:rPr>{look}<m:t xml:space="preserve">{escaped(text)}</m:t></m:r>'
