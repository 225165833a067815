"""A number as people type it: with separators, a dollar sign, a scale such as M, and a unit in any spelling."""

import re
import unicodedata
from typing import NamedTuple

_PLAIN = r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?"
_GROUPED = r"[+-]?[1-9]\d{0,2}([,_ ']\d{3})+(\.\d*)?"
_DECIMAL_COMMA = r"[+-]?(\d+,\d+|[1-9]\d{0,2}([. ]\d{3})+(,\d+)?)"
_TYPED = re.compile(
    r"(?P<sign>[+-]?) ?(?P<dollar>(?:us)?\$|usd)? ?"
    r"(?P<digits>[+-]?[.,]?\d(?:[\d.,_' ]*[\d.])?(?:e[+-]?\d+)?) ?(?P<rest>.*)"
)
_EXPONENTS = {"k": 3, "thousand": 3, "m": 6, "mm": 6, "mil": 6, "million": 6, "b": 9, "bn": 9, "billion": 9}
_SPELLINGS = {
    "$": "usd dollar dollars",
    "%": "percent pct",
    "/": "per a",
    "f": "fahrenheit degf",
    "ft": "foot feet '",
    "ft3": "cf cuft",
    "gal": "gallon gallons",
    "hr": "h hrs hour hours",
    "days": "d day",
    "lb": "lbs pound pounds #",
    "mmbtu/hr": "mmbtuh",
    "mw": "mwe megawatt megawatts",
    "ppm": "ppmv ppmvd",
    "ton": "tons",
    "ton/yr": "tpy",
    "yr": "y yrs year years annum",
    "/yr": "annually yearly",
    "": "deg degree degrees short us wt",
}
_PHRASES = {r"million btus?": "mmbtu", r"cu(bic|\.)? (foot|feet|ft)": "ft3"}
_WORDS = {spelling: word for word, spellings in _SPELLINGS.items() for spelling in spellings.split()}


class Typed(NamedTuple):
    """`digits` has the sign and any separators. The value is that number times ten to the `exponent`."""

    digits: str
    exponent: int
    other_unit: str  # as it was typed, if it is not the unit that is wanted

    @property
    def value(self) -> float | None:
        """None if the digits are no number."""
        if re.fullmatch(_PLAIN, self.digits) or re.fullmatch(_GROUPED, self.digits):
            plain = re.sub("[,_ ']", "", self.digits)
        elif re.fullmatch(_DECIMAL_COMMA, self.digits):
            plain = re.sub("[. ]", "", self.digits).replace(",", ".")
        else:
            return None
        return float(plain) * 10**self.exponent if "e" in plain else float(f"{plain}e{self.exponent}")


def split(text: str, unit: str) -> Typed | None:
    """The parts of a number that is wanted in a unit. None if the text does not start with a number."""
    text = " ".join(re.sub("[\N{MINUS SIGN}\N{EN DASH}]", "-", text).split())
    text = re.sub(r"^\((\$ ?\d[^()]*)\)", r"-\1", text)  # a credit, as accounts and spreadsheets show one
    found = _TYPED.fullmatch(text.lower()) if len(text) < 400 else None
    if not found or re.match(r"[\d.,+-]", found["rest"]):
        return None
    rest, exponent, wanted = found["rest"], 0, _normal(unit.partition(" (")[0])
    scale = re.match("[a-z]*", rest)
    if wanted in ("$", "$/yr", "$/ton") and scale and scale[0] in _EXPONENTS:
        rest, exponent = rest[scale.end() :], _EXPONENTS[scale[0]]
    typed = _normal(rest)
    # The dollar sign may stand before the number, after it, or nowhere.
    # A yearly amount, such as 153 days, may leave out its year.
    is_own = typed in ("", wanted, wanted.removesuffix("/yr")) and not found["dollar"]
    if wanted.startswith("$"):
        is_own = typed.removeprefix("$") in ("", wanted[1:])
    other_unit = "" if is_own else "$" * bool(found["dollar"]) + text[len(text) - len(rest) :].strip()
    return Typed(found["sign"] + found["digits"], exponent, other_unit)


def _normal(unit: str) -> str:
    unit = unicodedata.normalize("NFKC", unit).lower()
    for phrase, word in _PHRASES.items():
        unit = re.sub(phrase, word, unit)
    words = re.findall(r"[a-z0-9]+|[^\w\s.^\N{DEGREE SIGN}-]", unit)
    return "".join(_WORDS.get(word, word) for word in words)
