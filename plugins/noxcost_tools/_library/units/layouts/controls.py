"""What files call NOx controls: CAMPD's list of control technologies, NEEDS's key to its codes, and common usage."""

import functools
import re
from typing import NamedTuple

from noxcost_tools._library.units.layouts import words

_SCR = re.compile(r"(?i)(?<![a-z])scr\b|(?<!non)(?<!non[- ])selective catalytic( reduction)?")
# On a boiler, ammonia injection without a catalyst is SNCR.
_SNCR = re.compile(r"(?i)(?<![a-z])sncr\b|selective non-? ?catalytic( reduction)?|(ammonia|urea) injection|\bnh3\b")
_COMBUSTION = re.compile(
    r"(?i)\b((ultra.|dry )?low.nox (cell )?burners?|over.?fire air|flue.gas recirculation|(fuel |gas )?reburn(ing)?|"
    r"combustion( modification| optimization| controls?)?|(water|steam|nitrogen diluent) injection|low excess air|"
    r"biased firing|staged combustion|burners.out.of.service|rotating opposed fired? air|slagging|"
    r"[du]?lnbs?|lnb_(ofa|fgr)|lnbo|lnc\w|(c|cc|s|r)?ofa|fg?r|aa|bf|boos|cm|co|fu|h2o|la|mr|ndi|sc|stc|stm)\b"
)
_QUALIFIERS = re.compile(
    r"(?i)\b(technology|dry bottom only|closed?.coupled|separated|advanced|alternative burners|with|w)\b"
)
# CF is NEEDS's code for a fluidized bed, which is a kind of boiler.
_NO_CONTROL = re.compile(r"(?i)-*|no|none|n/?a|cf|fluidized bed combustor|uncontrolled")
_HEDGE = re.compile(r"(?i)\b(no|not|none|without|planned|proposed|pending|future|removed)\b|\?")
_SEPARATOR = r"(?i)[|,;+&]|\band\b"


class Controls(NamedTuple):
    post_combustion: str | None  # scr or sncr, the stronger if it has both
    combustion: tuple[str, ...]
    unknown: tuple[str, ...]


@functools.lru_cache(maxsize=4096)
def read(text: str, other_is_known: bool = False) -> Controls:
    """The controls in a list that are still in use. EPA's lists may have "Other", which says nothing."""
    fitted, burners, unknown = set(), [], []
    for entry in words.entries(text, _SEPARATOR):
        if _NO_CONTROL.fullmatch(entry) or (other_is_known and entry.lower() == "other"):
            continue
        found = {name for name, pattern in (("scr", _SCR), ("sncr", _SNCR)) if pattern.search(entry)}
        rest = _SNCR.sub("", _SCR.sub("", entry)).strip(" /")
        is_understood = not re.search(r"\w", _QUALIFIERS.sub("", _COMBUSTION.sub("", rest)))
        if is_hedged(entry) or not (found or (is_understood and _COMBUSTION.search(rest))):
            unknown.append(entry)
            continue
        fitted |= found
        if is_understood and _COMBUSTION.search(rest):
            burners.append(rest)
    strongest = "scr" if "scr" in fitted else "sncr" if fitted else None
    return Controls(strongest, (*dict.fromkeys(burners),), (*dict.fromkeys(unknown),))


def is_hedged(text: str) -> bool:
    return bool(_HEDGE.search(text))


def post_combustion(text: str) -> str | None:
    return read(text).post_combustion


def combustion(text: str) -> str | None:
    return " + ".join(read(text).combustion) or None


def doubt(text: str, other_is_known: bool = False) -> str | None:
    """A warning that names the words of a list that we do not know."""
    if unknown := read(text, other_is_known).unknown:
        return f"{words.not_known('NOx control', unknown)} If it is SCR or SNCR, these costs do not apply."
    return None
