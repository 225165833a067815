"""Which technologies a unit has already, from the words of its `existing_controls`."""

import re
from collections.abc import Iterator

from noxcost_tools._library.study.study import StudyUnit

_TECHNOLOGIES = {
    "scr": r"\bscr\b|selective catalytic",
    "sncr": r"\bsncr\b|selective non ?catalytic|(ammonia|urea) injection",
    "combustion": r"combustion|burner|over ?fired? air|recirculation|reburn|"
    r"\b([du]?lnb|lnc\d)|\b((c|cc|s|r)?ofa|fgr)\b",
}
_NONE = r"none|no|n/?a|uncontrolled|"
_HEDGE = r"\b(no|not|without|planned|proposed|pending|future|removed|retired)\b|\?"


def fitted_technologies(unit: StudyUnit) -> set[str]:
    """Any of combustion, sncr and scr."""
    return {technology for entry in _entries(unit) for technology in _named_in(entry)}


def unknown_controls(unit: StudyUnit) -> list[str]:
    return [entry for entry in _entries(unit) if not _named_in(entry) and not re.fullmatch(_NONE, entry.lower())]


def _entries(unit: StudyUnit) -> Iterator[str]:
    for text in unit.existing_controls:
        yield from (entry.strip() for entry in re.split(r"[,;|](?![^(]*\))", text))


def _named_in(entry: str) -> list[str]:
    """ "SCR (planned)" names none."""
    words = re.sub(r"[_-]", " ", entry.lower())
    if re.search(_HEDGE, words):
        return []
    return [technology for technology, pattern in _TECHNOLOGIES.items() if re.search(pattern, words)]
