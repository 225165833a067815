"""An amount as a cost table prints it, and how finely it was rounded."""

import functools
import math
import re
from collections.abc import Iterable
from typing import NamedTuple

LARGEST = 1e13
UNIT = (
    r"(?:/ ?|per )?(?:tons?|tpy|y(?:ea)?rs?|h(?:ou)?rs?|days?|months?|[km]w[eh]?|mmbtu|btu|lbs?|gal(?:lon)?s?|ft3|cf"
    r"|[mk]+s?cf|[ads]*cfm|ppm\w*|kgal|[/\N{DEGREE SIGN}]\w+)\b[a-z0-9/ .-]*"
)
# What stands in a table for a line that costs nothing of its own.
NIL = re.compile(
    r"\$? ?-+|n/?\.?a\.?|nil|none|negligible|\(?(incl(uded|\.|\b)|not (app|incl|req|est|used)|excluded|by o|in |see ).*"
)
_AMOUNT = re.compile(
    r"[~\N{ALMOST EQUAL TO}]? ?(?P<before>[-+( ]*(?:usd|(?:us)?\$)?[-( ]*)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?(?:e[+-]?\d\d?)?) ?"
    r"(?P<scale>(?:k|mm?|bn?|thousand|mil(?:lion)?|billion)\b)? ?(?P<after>%|percent|\$|usd|dollars)? ?\)?"
    rf"(?P<minus>-$)? ?(?P<unit>{UNIT})?"
)
_FOOTNOTE = re.compile(r" ?([*\N{DAGGER}]+|\[\w\]|(?<=\d )\(\w\)|\([a-z]\))$")
_SCALES = {"k": 1e3, "t": 1e3, "m": 1e6, "b": 1e9}
_DIGITS = {
    ".": re.compile(r"(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?"),
    ",": re.compile(r"(\d+,?\d*|,\d+)(e[+-]?\d+)?|[1-9]\d{0,2}([. ']\d{3})+(,\d*)?"),
}


class Amount(NamedTuple):
    value: float
    last_digit: float = 1  # what a 1 in the last printed place is worth
    sign: str = ""  # $ or %, if it has one
    is_scaled: bool = False  # as "$1.2 million" is
    unit: str = ""

    def times(self, factor: float) -> "Amount":
        return self._replace(value=float(f"{self.value * factor:.15g}"), last_digit=self.last_digit * factor)

    def rounding(self, digits: int = 3) -> float:
        """The step that it may have been rounded to. Zeros count as rounding only after that many digits."""
        step = self.last_digit
        while abs(self.value) >= step * 10**digits > 0 and abs(math.remainder(self.value, step * 10)) < step / 2:
            step *= 10
        return step


@functools.lru_cache(maxsize=4096)  # each label is matched many times
def plain(text: str) -> str:
    """The text in lower case, with one kind of space, dash and apostrophe."""
    text = re.sub("[\u2010-\u2015\u2212]", "-", text).replace("\u2019", "'").replace("\u2093", "x")
    return " ".join(text.lower().split())


def amount_of(text: str, decimal_mark: str = ".") -> Amount | None:
    """None for any text that is no amount, such as the factor "0.10 A" or the heading "$000"."""
    text = _FOOTNOTE.sub("", plain(text))
    found = _AMOUNT.fullmatch(text) if len(text) < 60 else None
    if not found or not _DIGITS[decimal_mark].fullmatch(digits := found["digits"]):
        return None
    is_money = bool(re.search(r"\$|usd|dollars", text))
    is_heading = digits == "000" or re.fullmatch(r"(19|20)\d\d ?(\$|usd|dollars)", text.strip("()"))
    if is_heading or text.count("(") != text.count(")") or (found["scale"] == "b" and not is_money):
        return None
    digits = re.sub(r"[^\de+-]", lambda mark: "." * (mark[0] == decimal_mark), digits)
    mantissa, _, exponent = digits.partition("e")
    last_digit = 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    is_credit = found["minus"] or re.search("[-(]", found["before"])
    sign = "%" if found["after"] in ("%", "percent") else "$" * is_money
    amount = Amount(0 - float(digits) if is_credit else float(digits), last_digit, sign, bool(found["scale"]))
    return amount._replace(unit=found["unit"] or "").times(_SCALES[found["scale"][0]] if found["scale"] else 1)


def is_amount(text: str) -> bool:
    return any(amount_of(text, mark) for mark in _DIGITS)


def decimal_mark_of(cells: Iterable[str]) -> str:
    """The mark that more of the cells can be read with. Empty if they do not tell."""
    lead = sum(bool(amount_of(cell, ".")) - bool(amount_of(cell, ",")) for cell in cells)
    return "." if lead > 0 else "," if lead < 0 else ""
