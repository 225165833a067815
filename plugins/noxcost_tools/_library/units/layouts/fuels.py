"""What files call fuels. The names and spellings are those of the installed fuels."""

import functools
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from noxcost import InputError, Registry
from noxcost.toolkit import FUELS
from noxcost_tools._library import controls
from noxcost_tools._library.units.layouts.words import COALS, not_known

OTHER = "other"
# Real fuels that may have no name here. Any other unknown word in a user's own table is more likely a slip.
_REAL = re.compile(
    r"coke|waste|refuse|wood|bio|bagasse|liquor|\btires?\b|\b(msw|rdf|tdf|lfg|lpg|culm|gob|bark|peat|pc|wc|wds)\b|"
    r"anthracite|propane|hydrogen|kerosene|jet fuel|sludge|syngas|petroleum gas|"
    r"\bother\b|(process|landfill|refinery|furnace|digester|oven) gas"
)
_SEPARATOR = r"(?i)[,;|&+]|/(?=..)|\band\b"


class Fuels(NamedTuple):
    """A file's list of fuels, read. The unit is costed on `name`, or else `skip` or `error` says why on none."""

    listed: tuple[str, ...] = ()  # by our names
    unnamed: tuple[str, ...] = ()  # those that count as `other`, in the file's words
    unknown: tuple[str, ...] = ()  # words that may be no fuel at all
    skip: str | None = None
    error: str | None = None
    note: str | None = None

    @property
    def main(self) -> tuple[str, ...]:
        """Those that the unit may be costed on. Coal, oil and gas come first, since most methods need one."""
        return tuple(each for each in self.listed if each in FUELS) or self.listed

    @property
    def name(self) -> str | None:
        return self.main[0] if self.main else None

    @property
    def warning(self) -> str | None:
        return not_known("fuel", self.unknown) if self.unknown else None


def reader(registry: Registry, *, trusted: bool) -> Callable[[str], Fuels]:
    """In a `trusted` file, EPA's, an unknown word is a fuel and not a slip."""
    key = registry.unit_keys["fuel"][0]

    @functools.cache
    def read(text: str) -> Fuels:
        entries = [
            part
            for entry in controls.entries(text, "[,;|]")  # a spelling may have "and" or a slash in it
            for part in ([entry] if name_of(entry) else controls.entries(entry, _SEPARATOR))
            if part
        ]
        names, unnamed, unknown = list[str](), list[str](), list[str]()
        for each in [text] if name_of(text) else entries or [text]:
            name = name_of(each)
            if not name and not _REAL.search(each.lower().replace("_", " ")):
                if not trusted and not names:
                    return Fuels(error=refusal(each))
                unknown.append(each)
            if name or OTHER in registry.fuels:
                names.append(name or OTHER)
            if (name or OTHER) == OTHER and each.lower() != OTHER:
                unnamed.append(each)
        found = Fuels((*dict.fromkeys(names),), tuple(unnamed), tuple(unknown))
        if not found.name:
            return found._replace(skip=found.warning or f"No method covers its fuel ({text[:100]}).")
        if found.listed[1:] and found.name in FUELS:
            first = f"{key.label_of(found.name)}, the first that is coal, oil or natural gas"
            return found._replace(note=f"Of its fuels ({', '.join(entries)}), it is costed on {first}.")
        if unnamed or (trusted and found.name not in FUELS and text.lower() != key.label_of(found.name)):
            return found._replace(note=f"Its fuel is listed as {text[:100]}.")
        return found

    def name_of(text: str) -> str | None:
        try:
            return str(key.parse(text))
        except InputError:
            return None

    def refusal(text: str) -> str | None:
        try:
            key.parse(text)
        except InputError as error:
            return str(error)
        return None

    return read


def beside(main: str | None, listed: Iterable[str]) -> str | None:
    """The text of an `other_fuels` cell. Coal of unknown rank is no second fuel for a unit that burns coal."""
    same = {main, "coal"} if main in COALS else {main}
    return ", ".join(each for each in dict.fromkeys(listed) if each not in same) or None


def label(fuel: str) -> str:
    return fuel.replace("_", " ").replace("subbituminous", "sub-bituminous")
