"""The checklist of an analysis. Each item leads to its field, and has a box for the preparer's confirmation."""

from collections.abc import Sequence
from typing import NamedTuple

from noxcost_tools._library.study.checklist.api import Checklist
from noxcost_tools._library.study.checklist.item import Item
from noxcost_tools._web.draft import Draft
from noxcost_tools._web.form.fields import Field, text_field
from noxcost_tools._web.form.filing import PATH
from noxcost_tools._web.form.targets import Target, target_of
from noxcost_tools._web.wording import spoken

_OF_WRITING = ("to_write", "no_source", "unused_source", "stray_confirmation")


class Line(NamedTuple):
    text: str
    target: Target


class Entry(NamedTuple):
    """The items of one key. One confirmation settles them all."""

    lines: Sequence[Line]
    confirmation: Field
    is_confirmed: bool


def entries(draft: Draft, listed: Checklist) -> list[Entry]:
    """Their order does not depend on what is confirmed, so that a box stays where it is while it is typed in."""
    confirmed = draft.study_tables.get("filing", {}).get("confirmed", {})
    items = [*listed.open, *(item for item, _ in listed.confirmed)]
    by_key: dict[str, list[Line]] = {}
    for item in sorted(items, key=lambda each: (-each.weight, each.table, each.key)):
        if item.code != "stray_confirmation":
            by_key.setdefault(item.key, []).append(_line(draft, item))
    stray = [Line("This confirmation is of no item now, so it is not printed. Clear it.", Target())]
    return [
        Entry(
            by_key.get(key, stray),
            text_field(key, "Or confirm: what you checked", confirmed, (*PATH, "confirmed"), "confirmed"),
            key in confirmed and key in by_key,
        )
        for key in dict.fromkeys((*by_key, *confirmed))
    ]


def about_the_figures(draft: Draft, listed: Checklist) -> list[Line]:
    """But for the doubts about the data, which the summary states."""
    return [_line(draft, item) for item in listed.open if not item.code.startswith((*_OF_WRITING, "doubt_"))]


def _line(draft: Draft, item: Item) -> Line:
    return Line(spoken(item.message), target_of(draft, item.table, item.key))
