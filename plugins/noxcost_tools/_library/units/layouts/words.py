"""What files call fuels, boilers and states."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import polars as pl

from noxcost import InputError, Registry
from noxcost_tools._library import controls

RANKS = ("bituminous", "subbituminous", "lignite", "coal_blend")
COALS = (*RANKS, "coal")
FUEL_GROUPS = {**dict.fromkeys(COALS, "coal"), "natural_gas": "gas", "distillate_oil": "oil", "residual_oil": "oil"}
LEAST_COAL_SO2_LB_PER_MMBTU = 0.1
TOO_LITTLE_SO2 = "is less than any coal gives without a scrubber, so is not taken for the coal's."
# Real fuels that no method covers. Any other unknown word in a user's own table is more likely a slip.
_UNCOVERED = re.compile(
    r"coke|waste|refuse|wood|bio|bagasse|liquor|\btires?\b|\b(msw|rdf|tdf|lfg|lpg|culm|gob|bark|peat|pc|wc|wds)\b|"
    r"anthracite|propane|hydrogen|kerosene|jet fuel|sludge|syngas|petroleum gas|"
    r"\bother\b|(process|landfill|refinery|furnace|digester|oven) gas"
)
_FIRING = {
    "fluidized_bed": r"fluidi[sz]ed|\b(fbc|cfb)\b",
    "tangential": "tangential",
    "cyclone": "cyclone",
    "cell": r"\bcell\b",
    "stoker": "stoker",
    "wall": r"\bwall\b",
}
_STATES = """
AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut, DE Delaware,
DC District of Columbia, FL Florida, GA Georgia, HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa, KS Kansas,
KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts, MI Michigan, MN Minnesota, MS Mississippi,
MO Missouri, MT Montana, NE Nebraska, NV Nevada, NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York,
NC North Carolina, ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania, PR Puerto Rico, RI Rhode Island,
SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont, VA Virginia, WA Washington,
WV West Virginia, WI Wisconsin, WY Wyoming
"""
_STATE_CODES = {each.strip()[3:].upper(): each.strip()[:2] for each in _STATES.split(",")}


class Fuel(NamedTuple):
    """The fuel that a unit is costed on, or why there is none."""

    name: str | None = None
    note: str | None = None
    skip: str | None = None
    error: str | None = None
    warning: str | None = None
    covered: tuple[str, ...] = ()  # every listed fuel that a method covers
    uncovered: tuple[str, ...] = ()  # the others, as they are listed
    unknown: str | None = None  # those of them that are no fuel that we know


def fuel_reader(registry: Registry, *, trusted: bool) -> Callable[[str], Fuel]:
    """A reader of lists of fuels. In a `trusted` file, EPA's, an unknown word is a fuel and not a slip."""
    key = registry.basis_model("").inputs["fuel"]

    @functools.cache
    def read(text: str) -> Fuel:
        listed = [each for each in controls.entries(text, r"(?i)[,;|&+]|/(?=..)|\band\b") if each]
        covered, uncovered, unknown = [], [], []
        for each in listed or [text]:
            try:
                covered.append(str(key.parse(each)))
            except InputError as error:
                uncovered.append(each)
                if not _UNCOVERED.search(each.lower().replace("_", " ")):
                    if not trusted and not covered:
                        return Fuel(error=str(error))
                    unknown.append(each)
        not_recognized = not_known("fuel", unknown) if unknown else None
        fuel = Fuel(unknown=", ".join(unknown)[:100] or None, uncovered=tuple(uncovered))
        if not covered:
            return fuel._replace(skip=not_recognized or f"No method covers its fuel ({text[:100]}).")
        first = covered[0]
        note = (
            f"Of its fuels ({', '.join(listed)}), it is costed on {fuel_label(first)}, the first that a method covers."
        )
        warning = not_recognized or (also_burns(uncovered, first) if uncovered else None)
        return fuel._replace(
            name=first, note=note if listed[1:] else None, warning=warning, covered=(*dict.fromkeys(covered),)
        )

    return read


def fuel_label(fuel: str) -> str:
    return fuel.replace("_", " ").replace("subbituminous", "sub-bituminous")


def also_burns(uncovered: Sequence[str], costed_on: str) -> str:
    others = " and ".join(uncovered).lower()[:200]
    return (
        f"It also burns {others}, which no method covers. It is costed as if it burned {fuel_label(costed_on)} alone."
    )


def not_known(what: str, unknown: Sequence[str]) -> str:
    return f'noxcost does not know the {what} "{", ".join(unknown)[:100]}".'


def speller(registry: Registry, name: str) -> Callable[[str], str]:
    """Gives our spelling of a choice. An unknown word is left for the estimate to refuse."""
    key = registry.basis_model("").inputs[name]

    def spell(text: str) -> str:
        try:
            return str(key.parse(text))
        except InputError:
            return text

    return spell


def boiler_type(firing: str) -> str:
    return next((name for name, pattern in _FIRING.items() if re.search(pattern, firing.lower())), "other")


def state_code(text: str) -> str:
    name = " ".join(text.upper().replace(".", "").split())
    return _STATE_CODES.get(name, name)


def translated(column: pl.Series, meaning: Callable[[str], str | None]) -> pl.Series:
    """The column with each distinct word looked up once."""
    words = column.drop_nulls().unique().to_list()
    meanings = [meaning(word) for word in words]
    if meanings == words:
        return column
    if all(each is None for each in meanings):
        return column.clear(len(column))
    return column.replace_strict(words, pl.Series(meanings, dtype=pl.String), default=None, return_dtype=pl.String)
