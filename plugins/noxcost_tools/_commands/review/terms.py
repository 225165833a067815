"""The rate, the life, the tons and the dollar-year that a table states."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from noxcost import InputError
from noxcost_tools._commands.review import labels
from noxcost_tools._commands.review.amounts import Amount, amount_of, plain
from noxcost_tools._commands.review.entries import Entry
from noxcost_tools._commands.review.labels import BASELINE, CONTROLLED, FACTOR, LIFE, PER_TON, RATE, REMOVAL, TONS
from noxcost_tools._commands.review.placing import Row

# The least and the most that each may be. A rate and a removal are in percent, and the factor is a fraction.
RANGES = {
    RATE: (0, 30),
    LIFE: (1, 100),
    FACTOR: (0.005, 1.3),
    REMOVAL: (1, 100),
    TONS: (0.001, 1e6),
    BASELINE: (0.001, 1e6),
    CONTROLLED: (0, 1e6),
    PER_TON: (-1e9, 1e9),
}
_NUMBER = r"(?<![\d.])(\d+(?:[.,]\d+)?)"
_IN_WORDS = {
    RATE: rf"(?<!crf = )(?<!crf )(?<!factor ){_NUMBER} ?(?:%|percent)(?! (?:of|x) )|\bi ?= ?(0\.\d+)",
    LIFE: rf"{_NUMBER}[ -]?(?:years?|yrs?|y)\b|\bn ?= ?(\d+)",
    FACTOR: rf"(?<!i = )(?<!i=)(?<![\d.])(0?\.\d{{3,}})(?! ?%|\d)|(?:crf =|crf|factor) {_NUMBER} ?%"
    rf"|{_NUMBER} ?% (?:of|x) ",
}
_IN_NOTES = {
    RATE: rf"{_NUMBER} ?% (?:interest|discount)|(?:interest|discount)(?: rate)?(?: of|:| ?=| is)? ?{_NUMBER} ?%",
    LIFE: rf"{_NUMBER}[ -]?(?:years?|yrs?) (?:\w+ )?life|life(?: of|:| ?=| is)? ?{_NUMBER} ?y"
    rf"|(?:amortized|recovered) over {_NUMBER} y",
}


class Term(NamedTuple):
    amount: Amount
    row: Row


def stated_terms(rows: Sequence[Row], entries: Sequence[Entry]) -> dict[str, Term]:
    """By kind: from rows of their own, from the words beside the capital recovery, or else from a title or a note."""
    terms: dict[str, Term] = {}
    found = [(row.kind, row.amount, row) for row in rows if row.kind in RANGES]
    found += _in_words(rows)
    found += [each for each in _in_notes(entries) if all(each[0] != kind for kind, _, _ in found)]
    for kind, printed, row in found:
        amount, (least, most) = _in_own_unit(kind, printed), RANGES[kind]
        name = labels.KINDS[kind][0].lower() + labels.KINDS[kind][1:] if "NOx" not in labels.KINDS[kind] else "tons"
        if not least <= amount.value <= most:
            problem = f"{printed.value:g} cannot be the {name}, which is from {least:g} to {most:,.10g}."
            raise InputError(row.entry.fault(f"{problem} Correct it, or give the row the category ignore."))
        first = terms.setdefault(kind, Term(amount, row))
        allowed = max(amount.last_digit, first.amount.last_digit) / 2 if kind not in (RATE, LIFE) else 1e-9
        is_remark = row.kind != kind and first.row.kind == kind  # a row of its own outranks the words in a label
        if abs(first.amount.value - amount.value) > allowed and not is_remark:
            problem = f"it gives {amount.value:g} for the {name}, and row {first.row.entry.row} gives"
            raise InputError(row.entry.fault(f"{problem} {first.amount.value:g}. Give one the category ignore."))
    return terms


def _in_words(rows: Sequence[Row]) -> Iterator[tuple[str, Amount, Row]]:
    for row in rows:
        if row.kind not in (labels.RECOVERY, FACTOR):
            continue
        text = plain(f"{row.item}; {row.entry.beside}")
        found = {
            kind: amount
            for kind, pattern in _IN_WORDS.items()
            if (match := re.search(pattern, text))
            and (amount := amount_of(match[match.lastindex or 0].replace(",", ".")))
        }
        if RATE in found and LIFE not in found and not re.search(r"interest|\bi ?=|\bat\b|@", text):
            # A percentage alone may be the rate or the factor, so the amount must tell.
            capital = sum(each.value for each in rows if each.side == labels.CAPITAL and each.kind == "line")
            if abs(capital * found[RATE].value / 100 - row.value) < 0.01 * abs(row.value):
                found[FACTOR] = found.pop(RATE)
        yield from ((kind, amount, row) for kind, amount in found.items() if kind != row.kind)


def _in_notes(entries: Sequence[Entry]) -> Iterator[tuple[str, Amount, Row]]:
    for entry in (each for each in entries if each.amount is None):
        clauses = [
            each for each in re.split(r"[;,.] ", plain(f"{entry.label}; {entry.beside}")) if "catalyst" not in each
        ]
        for kind, pattern in _IN_NOTES.items():
            match = next(filter(None, (re.search(pattern, each) for each in clauses)), None)
            if match and (amount := amount_of(match[match.lastindex or 0].replace(",", "."))):
                yield kind, amount, Row(entry, amount, kind, True, "", False)


def _in_own_unit(kind: str, amount: Amount) -> Amount:
    if kind == FACTOR:
        return amount.times(0.01) if amount.sign == "%" or amount.value > RANGES[FACTOR][1] else amount
    is_fraction = amount.sign != "%" and amount.value < {RATE: 1, REMOVAL: 1}.get(kind, 0)
    return amount._replace(last_digit=min(amount.last_digit, 0.01)).times(100) if is_fraction else amount


def check_dollar_year(entries: Sequence[Entry], rows: Sequence[Row], year: int) -> bool:
    """Refuse a table in other dollars than that year's. Returns whether it names its dollars at all."""
    texts = [entry for entry in entries if entry.amount is None]
    above = [(entry, labels.years_of(entry.label)) for entry in texts if entry.row <= rows[-1].entry.row]
    above += [(row.entry, {round(row.value)}) for row in rows if row.kind == labels.YEAR]
    above += [(row.entry, labels.years_of(row.item)) for row in rows if row.side or row.kind == PER_TON]
    footnotes = [(entry, labels.years_of(entry.label)) for entry in texts if entry.row > rows[-1].entry.row]
    stated = [each for each in above if each[1]] or [each for each in footnotes if each[1]]
    for entry, years in stated:
        if year not in years:
            fix = f"Add --set dollar_year={max(years)}, so that both estimates are in those dollars."
            if any(year in others for _, others in stated):
                fix = f"Other rows are in {year} dollars: escalate this one, or give it the category ignore."
            raise InputError(entry.fault(f"it is in {max(years)} dollars, and the case in {year} dollars. {fix}"))
    return bool(stated)
