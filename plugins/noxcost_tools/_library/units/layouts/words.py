"""What files call fuels, boilers and states."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import polars as pl

from noxcost import InputError, Registry

RANKS = ("bituminous", "subbituminous", "lignite", "coal_blend")
COALS = (*RANKS, "coal")
FUEL_GROUPS = {**dict.fromkeys(COALS, "coal"), "natural_gas": "gas", "distillate_oil": "oil", "residual_oil": "oil"}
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


def fuel_reader(registry: Registry, *, trusted: bool) -> Callable[[str], Fuel]:
    """A reader of lists of fuels. In a `trusted` file, EPA's, an unknown word is a fuel and not a slip."""
    key = registry.basis_model("").inputs["fuel"]

    @functools.cache
    def read(text: str) -> Fuel:
        listed = [each for each in entries(text, "[,;|]|/(?=..)") if each]
        covered, unknown = [], []
        for each in listed or [text]:
            try:
                covered.append(str(key.parse(each)))
            except InputError as error:
                if not _UNCOVERED.search(each.lower().replace("_", " ")):
                    if not trusted and not covered:
                        return Fuel(error=str(error))
                    unknown.append(each)
        warning = not_known("fuel", unknown) if unknown else None
        if not covered:
            return Fuel(skip=warning or f"No method covers its fuel ({text[:100]}).")
        note = f"Of its fuels ({', '.join(listed)}), it is costed on {covered[0]}, the first that a method covers."
        return Fuel(covered[0], note if len(listed) > 1 else None, warning=warning, covered=(*dict.fromkeys(covered),))

    return read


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


def entries(text: str, separator: str = "[|,]") -> list[str]:
    """The entries of one of EPA's lists, without their dates, and without those that have ended."""
    text = re.sub(r"(?i)\((retired|ended)[^()]*\)", "\0", re.sub(r"(?i)<br\s*/?>", "|", text[:2000]))
    text = re.sub(r"(?i)\((started|began)[^()]*\)", "", text)
    return [each.strip() for each in re.split(separator, text) if "\0" not in each]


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
