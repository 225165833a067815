"""Figures and lists as they stand in a sentence. A study estimate deserves three significant digits."""

import re
from collections.abc import Iterable

from noxcost.document import with_unit

# With which the names of options often begin.
COMMON_WORDS = (
    *("boiler", "burner", "burners", "catalyst", "combustion", "conversion", "dry", "flue", "fuel", "gas", "good"),
    *("limit", "low", "new", "operating", "overfire", "selective", "staged", "steam", "tuning", "ultra", "water"),
)
# And those of units.
UNIT_WORDS = (
    "auxiliary",
    "bark",
    "boiler",
    "cement",
    "coal",
    "engine",
    "gas",
    "heater",
    "kiln",
    "lime",
    "package",
    "power",
    "process",
    "recovery",
    "turbine",
    "wood",
)


def three_digits(value: float) -> float:
    return float(f"{value:.3g}")


def about(usd: float) -> str:
    """Such as "$9,670" or "$5.39 million"."""
    usd = three_digits(usd)
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if abs(usd) >= size:
            return f"{'-' * (usd < 0)}${abs(usd) / size:.3g} {word}"
    return with_unit(round(usd), "$")


def tons(tons_per_yr: float) -> str:
    return f"{three_digits(tons_per_yr):,.10g} tons"


def listed(names: Iterable[str]) -> str:
    """Such as "A, B and C". Semicolons part names that have a comma or an "and" of their own."""
    *others, last = dict.fromkeys(names)
    if others and any("," in name or " and " in name for name in (*others, last)):
        return f"{'; '.join(others)}; and {last}"
    return f"{', '.join(others)} and {last}" if others else last


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]


def unit_in_sentence(title: str) -> str:
    """ "Unit 1" as it is, but "the lime kiln"."""
    is_common_noun = re.fullmatch(r"(?i)(?!the ).*\b(boiler|turbine|kiln|heater|engine|furnace|dryer|unit)", title)
    first, *rest = title.split() or [""]
    is_plain = first.lower() in UNIT_WORDS and first.istitle() and all(map(str.islower, rest))
    return f"the {title.lower() if is_plain else title}" if is_common_noun else title


def units(titles: Iterable[str]) -> str:
    return listed(map(unit_in_sentence, titles))


def option_in_sentence(name: str) -> str:
    """ "low-NOx burners" for "Low-NOx burners". Any other first word may be a proper name, and keeps its capital."""
    first = re.split(r"[\s-]", name)[0]
    is_title_case = any(word.istitle() for word in name.split()[1:])
    return (
        name[0].lower() + name[1:] if first.istitle() and first.lower() in COMMON_WORDS and not is_title_case else name
    )


def options(names: Iterable[str]) -> str:
    return listed(map(option_in_sentence, names))


def to_be(*names: str) -> str:
    """ "are" for several options, or for one such as "Low-NOx burners"; otherwise "is"."""
    subject = re.split(" on | for | with | to ", names[0])[0]
    return "are" if len(set(names)) > 1 or re.search(r"[a-z](?<![asu])s$| and ", subject) else "is"
