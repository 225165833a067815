"""The checklist of an analysis, less what the preparer has confirmed."""

from typing import NamedTuple

from noxcost import Registry
from noxcost.document import Message, marked, terminal_only
from noxcost_tools._library.study.checklist import cautions, writing
from noxcost_tools._library.study.checklist.effects import Effects
from noxcost_tools._library.study.checklist.item import Item
from noxcost_tools._library.study.places import Places
from noxcost_tools._library.study.results import CostedStudy

TITLE = "Checklist before filing"


class Checklist(NamedTuple):
    """`open` has the weightiest first. `confirmed` pairs each of the other items with the preparer's words."""

    open: list[Item]
    confirmed: list[tuple[Item, str]]

    def lines(self) -> list[str]:
        """In the terminal, each ends with the key under which it can be confirmed."""
        return [Message(item.message, terminal_only(f" [{item.key}]")) for item in self.open]


def checklist(analysis: CostedStudy, registry: Registry) -> Checklist:
    places, confirmed = Places(analysis), analysis.study.filing.confirmed
    items = [
        *cautions.doubts(analysis),
        *Effects(analysis, places, registry).items(),
        *cautions.warnings(analysis, places),
        *cautions.not_costed(analysis),
        *writing.items(analysis, places, registry),
    ]
    items.sort(key=lambda item: -item.weight)
    unknown = [key for key in confirmed if all(key != item.key for item in items)]
    stray = [
        Item(
            "stray_confirmation",
            "confirmed",
            marked(
                Message(f'"{key}" is confirmed, but is the key of no item, so it is not printed.'),
                "Correct the key, or drop it.",
            ),
            table="filing",
        )
        for key in unknown
    ]
    return Checklist(
        [*(item for item in items if item.key not in confirmed), *stray],
        [(item, confirmed[item.key]) for item in items if item.key in confirmed],
    )
