"""One item of the checklist, which is worded for both of its readers."""

from typing import NamedTuple

UNKNOWN_WEIGHT = 0.2  # of a warning whose effect cannot be worked out, to place it among those that can


class Item(NamedTuple):
    code: str
    key: str  # the key or field that settles it, and under which it is confirmed
    message: str  # for the preparer
    limit: str = ""  # for the agency; empty if it moves no figure
    weight: float = 0  # the share by which it could move a cost per ton
    table: str = ""  # where the key goes, as in a study's faults: unit.2, option.1, scenario, filing
    subject: str = ""  # what a confirmation of it is about
