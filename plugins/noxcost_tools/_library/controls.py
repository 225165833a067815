"""What files and studies call NOx controls: CAMPD's technologies, NEEDS's codes, and common usage."""

import functools
import re
from typing import NamedTuple

_SCR = re.compile(r"(?i)(?<![a-z])scr\b|(?<!non)(?<!non.)selective.catalytic( reduction)?")
# On a boiler, ammonia injection without a catalyst is SNCR.
_SNCR = re.compile(r"(?i)(?<![a-z])sncr\b|selective.non\W{0,2}catalytic( reduction)?|(ammonia|urea).injection|\bnh3\b")
_COMBUSTION = re.compile(
    r"(?i)\b(((ultra.|dry )?low.nox (cell )?)?burners?(?!.out)|over.?fired?.air|(flue.gas )?recirculation|"
    r"(fuel |gas )?reburn(ing)?|"
    r"combustion( modification| optimization| controls?)?|(water|steam|nitrogen diluent) injection|low excess air|"
    r"biased firing|staged combustion|burners.out.of.service|rotating opposed fired? air|slagging|"
    r"[du]?lnbs?|lnb_(ofa|fgr)|lnbo|lnc\w|(c|cc|s|r)?ofa|fg?r|aa|bf|boos|cm|co|fu|h2o|la|mr|ndi|sc|stc|stm)\b"
)
_QUALIFIERS = re.compile(
    r"(?i)\b(technology|dry bottom only|closed?.coupled|separated|advanced|alternative burners|with|w)\b"
)
# CF is NEEDS's code for a fluidized bed, which is a kind of boiler.
_NO_CONTROL = re.compile(r"(?i)-*|no|none|n/?a|cf|fluidized bed combustor|uncontrolled")
_HEDGE = re.compile(r"(?i)\b(no|not|none|without|planned|proposed|pending|future|removed|retired)\b|\?")
_SEPARATOR = r"(?i)(?:[|,;+&]|\band\b)(?![^()]*\))"
_AMMONIA = re.compile(r"(?i)(ammonia|urea).injection|nh3")
# NEEDS lists it beside SCR and SNCR. It removes some NOx, but is neither.
_ACTIVATED_COKE = re.compile(r"(?i)react|(regenerative )?activated coke( technology)?")


class Controls(NamedTuple):
    post_combustion: str | None  # scr or sncr, the stronger if it has both
    combustion: tuple[str, ...]
    unknown: tuple[str, ...]
    has_activated_coke: bool

    @property
    def technologies(self) -> set[str]:
        """Any of combustion, sncr and scr."""
        return {each for each in (self.post_combustion, self.combustion and "combustion") if each}


@functools.lru_cache(maxsize=4096)
def read(text: str) -> Controls:
    """The controls in a list that are still in use. EPA's lists may have "Other", which says nothing."""
    fitted, burners, unknown = set(), [], []
    listed = entries(text, _SEPARATOR)
    for entry in listed:
        if _NO_CONTROL.fullmatch(entry) or _ACTIVATED_COKE.fullmatch(entry) or entry.lower() == "other":
            continue
        spaced = re.sub(r"(?i)(?<!lnb)_", " ", entry)
        found = {name for name, pattern in (("scr", _SCR), ("sncr", _SNCR)) if pattern.search(spaced)}
        rest = _SNCR.sub("", _SCR.sub("", spaced)).strip(" /")
        named = [match[0] for match in _COMBUSTION.finditer(rest)]
        # A code of two letters could be any word, so it counts only where nothing else is said.
        is_alone = not re.search(r"\w", _QUALIFIERS.sub("", _COMBUSTION.sub("", rest)))
        is_combustion = bool(named) and (is_alone or max(map(len, named)) > 2)
        if is_hedged(entry) or not (found or is_combustion):
            unknown.append(entry)
            continue
        fitted |= found
        burners += [rest] if is_combustion else []
    strongest = "scr" if "scr" in fitted else "sncr" if fitted else None
    return Controls(
        strongest, (*dict.fromkeys(burners),), (*dict.fromkeys(unknown),), any(map(_ACTIVATED_COKE.fullmatch, listed))
    )


def entries(text: str, separator: str = "[|,]") -> list[str]:
    """The entries of one of EPA's lists, without their dates, and without those that have ended."""
    text = re.sub(r"(?i)\((retired|ended)[^()]*\)", "\0", re.sub(r"(?i)<br\s*/?>", "|", text[:2000]))
    text = re.sub(r"(?i)\((started|began)[^()]*\)", "", text)
    return [each.strip() for each in re.split(separator, text) if "\0" not in each]


def outside_a_boiler(text: str) -> str:
    """The list without ammonia injection, which on a turbine or an engine feeds a catalyst and is no SNCR."""
    parts = re.split(r"(?i)\||<br\s*/?>|[,;+](?![^()]*\))", text[:2000])
    kept = [each for each in parts if not _AMMONIA.fullmatch(each.partition("(")[0].strip())]
    return text if kept == parts else "|".join(kept)


def ammonia_doubt(text: str) -> str | None:
    """For a unit that is no boiler, and lists ammonia injection with nothing that would use it."""
    if post_combustion(text) and not post_combustion(outside_a_boiler(text)):
        return "Its NOx controls include ammonia injection, but no catalyst. It is taken to have neither SCR nor SNCR."
    return None


def is_hedged(text: str) -> bool:
    return bool(_HEDGE.search(text))


def post_combustion(text: str) -> str | None:
    return read(text).post_combustion


def combustion(text: str) -> str | None:
    return " + ".join(read(text).combustion) or None


def doubt(text: str) -> str | None:
    """A warning that names the words of a list that we do not know, or that no method allows for."""
    found = read(text)
    if found.unknown:
        unknown = ", ".join(found.unknown)[:100]
        return f'The NOx control "{unknown}" is not recognized, and is taken to be neither SCR nor SNCR.'
    if found.has_activated_coke:
        return (
            "It has ReACT (activated coke), which removes some NOx. It is costed as a unit with neither SCR nor SNCR."
        )
    return None
