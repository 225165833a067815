"""The open unit's sections of the analysis's own document, and the plant's, with charts that follow each keystroke."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import attrs

from noxcost.document import Captioned, Section, Table
from noxcost_tools._library.documents import sections_by_key
from noxcost_tools._library.study import wording
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._library.study.checklist.api import Checklist
from noxcost_tools._library.study.document import document
from noxcost_tools._library.study.results import OptionResult
from noxcost_tools._library.study.tables import Owner
from noxcost_tools._web.results import envelope
from noxcost_tools._web.wording import for_the_page, on_screen, spoken


class Ranking(NamedTuple):
    title: str
    parts: Sequence[Any]
    envelope: envelope.Envelope | None


def with_page_advice(analysis: Analysis) -> Analysis:
    units, plant = tuple(map(_with_page_advice, analysis.units)), _with_page_advice(analysis.plant)
    return attrs.evolve(analysis, units=units, plant=plant)


def view(analysis: Analysis, tab: int) -> dict[str, Any]:
    found = sections_by_key(document(analysis, Checklist([], [])))  # the page lists the checklist itself

    def ranking(owner: Owner) -> Ranking:
        parts = on_screen(found[analysis.owner_id(owner)].parts)
        names = [_name(analysis, option) for option in owner.options]
        tables = [part for part in parts if isinstance(part, Captioned)]
        parts = [_as_headline(part, names) if part is tables[0] else part for part in parts] if tables else parts
        return Ranking(owner.title, parts, envelope.of_options(owner.options))

    threshold = analysis.threshold_usd_per_ton
    ticks = "" if threshold is None else f" A tick marks a cost at or under {wording.dollars(threshold)}/ton."
    return {
        "lead": f"{wording.lead(analysis)} Select any figure to see how it is worked out.{ticks}",
        "rankings": [ranking(owner) for owner in (analysis.units[tab], analysis.plant)[: len(analysis.units)]],
        "findings": on_screen([Section("Summary", [found[key] for key in ("data", "findings")])]),
        "closing": on_screen([*found[f"{tab}/costs"].parts, found["units"], found["options"], found["notes"]]),
    }


def _name(analysis: Analysis, option: OptionResult) -> str:
    """With any fuel that stands in for a unit's. The plant's option has no steps, so those of its units are asked."""
    parts = [each for unit, each in analysis.options() if each.name == option.name and unit.name in option.units]
    borrowed = dict.fromkeys(filter(None, map(wording.borrowed_fuels, parts)))
    in_part = "in part " if not all(map(wording.borrowed_fuels, parts)) else ""
    return spoken(option.name + (f" ({in_part}{'; '.join(borrowed)})" if borrowed else ""))


def _with_page_advice(owner: Any) -> Any:
    """A reason is about to become part of a longer sentence, in which the page could not tell its kind."""
    options = (attrs.evolve(each, reason=each.reason and for_the_page(each.reason)) for each in owner.options)
    return attrs.evolve(owner, options=tuple(options))


class Headline(Captioned):
    """The table that leads a view."""

    is_headline = True


def _as_headline(part: Captioned, names: Sequence[str]) -> Headline:
    """The costs per ton come first, and the options are numbered as in the chart."""
    headers, rows, align, _ = part.table

    def is_per_ton(place: int) -> bool:
        return any(getattr(row[place], "unit", "") == "$/ton" for row in rows)

    order = sorted(range(1, len(headers)), key=lambda place: not is_per_ton(place))
    rows = [[f"{number}. {names[number - 1]}", *(row[place] for place in order)] for number, row in enumerate(rows, 1)]
    return Headline(part.caption, Table([headers[0], *(headers[place] for place in order)], rows, align), part.note)
