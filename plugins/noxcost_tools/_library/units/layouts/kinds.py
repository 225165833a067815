"""What files call kinds of unit, and which kinds are asked for. The names are those of the installed source types."""

import functools
import re
from collections.abc import Sequence

from noxcost import InputError, Registry
from noxcost.toolkit import FUELS, did_you_mean

BOILER, OTHER = "boiler", "other"
_FIRING = re.compile("(?i)boiler|fired|stoker|fluidized|cyclone")


class Kinds:
    """`asked` are the source types that the user named. With none, EPA's files give their boilers."""

    def __init__(self, registry: Registry, asked: Sequence[str] = ()) -> None:
        self._key = registry.unit_keys["source_type"][0]
        self.named = functools.cache(self._named)
        for text in asked:
            if not self.named(text):
                names = list(registry.source_types)
                hint = did_you_mean(str(text)[:60].lower(), names)
                raise InputError(f"--source-type {str(text)[:60]} is not one of {', '.join(names)}.{hint}")
        self.asked = tuple(dict.fromkeys(str(self.named(text)) for text in asked))
        self.from_epa = self.asked or (BOILER,)

    def _named(self, text: str) -> str | None:
        try:
            return str(self._key.parse(text))
        except InputError:
            return None

    def typed(self, text: str) -> str | None:
        """The source type of a user's own words."""
        return self.named(text) or (BOILER if re.search(r"(?i)\bboilers?$", text) else None)

    def of_unit_type(self, text: str) -> str | None:
        """The source type of CAMPD's Unit Type, which names a boiler by its firing. All of CAMPD's units burn fuel."""
        return self.named(text) or (BOILER if _FIRING.search(text) else self.named(OTHER))

    def label(self, source_type: str) -> str:
        return self._key.label_of(source_type)


def has_defaults(source_type: str | None, fuel: str | None) -> bool:
    """Whether a unit is a boiler on coal, oil or gas. No other has a usual heat rate or utilization."""
    return source_type == BOILER and (fuel is None or fuel in FUELS)
