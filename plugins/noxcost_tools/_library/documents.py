"""Walking and changing a document, and the base of every answer that has one."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from noxcost.document import (
    Callout,
    Captioned,
    Cell,
    Chart,
    Equation,
    Figures,
    Heading,
    InReport,
    Items,
    Page,
    Paragraph,
    Part,
    Section,
    Table,
    lowered,
)
from noxcost.toolkit import html


class Shown:
    """An answer that shows itself in every format from one document."""

    __slots__ = ()

    def document(self) -> Page:
        raise NotImplementedError

    def page(self) -> Page:
        """The document in the five plain blocks."""
        return lowered(self.document())

    def filing(self) -> Page:
        """The document with all that a report has."""
        title, parts = self.document()
        return Page(title, shown_parts(parts, in_report=True))

    def _repr_html_(self) -> str:
        return html(self.document())


def walk(parts: Iterable[Part], *, in_report: bool = False) -> Iterator[Part]:
    """Every part at any depth, each section before what it holds."""
    for part in parts:
        if isinstance(part, InReport):
            yield from walk(part.make(), in_report=True) if in_report else ()
        else:
            yield part
            yield from walk(part.parts, in_report=in_report) if isinstance(part, Section) else ()


def sections_by_key(page: Page) -> dict[str, Section]:
    return {part.key: part for part in walk(page.blocks) if isinstance(part, Section) and part.key}


def extended(parts: Iterable[Part], more: Mapping[str, Callable[[], Iterable[Part]]]) -> list[Part]:
    """The parts, with more for a report at the end of each section whose key is listed."""

    def of(part: Part) -> Part:
        if isinstance(part, InReport):
            return InReport(lambda: extended(part.make(), more))
        if isinstance(part, Section):
            added = [InReport(more[part.key])] if part.key in more else []
            return part._replace(parts=[*extended(part.parts, more), *added])
        return part

    return list(map(of, parts))


def shown_parts(parts: Iterable[Part], *, in_report: bool, say: Callable[[str], str] = lambda text: text) -> list[Part]:
    """What a report, or else a screen, shows of the parts. Each text goes through `say`, and what is empty is dropped.

    A section with no title gives up its parts to the one around it.
    """

    def all_of(texts: Iterable[str]) -> list[str]:
        return [said for said in map(say, texts) if said]

    def cell(text: str) -> str:
        if isinstance(text, Cell):
            return Cell(say(text), text.value, text.unit, text.key, owner=text.owner, is_marked=text.is_marked)
        return say(text)

    def table(source: Table) -> Table:
        return source._replace(headers=[*map(cell, source.headers)], rows=[[*map(cell, row)] for row in source.rows])

    def of(part: Part) -> Sequence[Part]:
        match part:
            case InReport(make):
                return shown_parts(make(), in_report=True, say=say) if in_report else []
            case Section(title, inner):
                kept = shown_parts(inner, in_report=in_report, say=say)
                return [part._replace(title=say(title), parts=kept)] if title and kept else kept
            case Heading(text) | Paragraph(text):
                return [part._replace(text=said) for said in all_of([text])]
            case Items(items):
                return [Items(said)] if (said := all_of(items)) else []
            case Callout(title, items):
                return [Callout(say(title), said)] if (said := all_of(items)) else []
            case Figures(figures):
                return [
                    Figures([(say(label), getattr(text, "with_unit", None) or say(text)) for label, text in figures])
                ]
            case Captioned(caption, source, note):
                return [Captioned(say(caption), table(source), say(note))]
            case Table():
                return [table(part)]
            case Chart(title, description, figure):
                return [Chart(say(title), say(description), figure() if callable(figure) else figure)]
            case Equation():
                return [part._replace(label=say(part.label))]
        return [part]

    return [each for part in parts for each in of(part)]
