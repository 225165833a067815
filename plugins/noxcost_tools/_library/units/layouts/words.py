"""What files call boilers and states, and the groups of the usual fuels."""

import re
from collections.abc import Callable, Sequence

import polars as pl

from noxcost import InputError, Registry

RANKS = ("bituminous", "subbituminous", "lignite", "coal_blend")
COALS = (*RANKS, "coal")
FUEL_GROUPS = {**dict.fromkeys(COALS, "coal"), "natural_gas": "gas", "distillate_oil": "oil", "residual_oil": "oil"}
LEAST_COAL_SO2_LB_PER_MMBTU = 0.1
TOO_LITTLE_SO2 = "is less than any coal gives without a scrubber, so is not taken for the coal's."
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
STATE_CODES = {each.strip()[3:].upper(): each.strip()[:2] for each in _STATES.split(",")}


def not_known(what: str, unknown: Sequence[str]) -> str:
    return f'The {what} "{", ".join(unknown)[:100]}" is not recognized.'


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
    return STATE_CODES.get(name, name)


def translated(column: pl.Series, meaning: Callable[[str], str | None]) -> pl.Series:
    """The column with each distinct word looked up once."""
    words = column.drop_nulls().unique().to_list()
    meanings = [meaning(word) for word in words]
    if meanings == words:
        return column
    if all(each is None for each in meanings):
        return column.clear(len(column))
    return column.replace_strict(words, pl.Series(meanings, dtype=pl.String), default=None, return_dtype=pl.String)
