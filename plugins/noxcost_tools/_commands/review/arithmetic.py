"""Each figure that the table works out, against the stated figures that it is made from."""

import math
from collections.abc import Callable, Iterator, Sequence

from noxcost.finance import capital_recovery_factor
from noxcost_tools._commands.review import labels, wording
from noxcost_tools._commands.review.amounts import Amount
from noxcost_tools._commands.review.labels import ANNUAL, BASELINE, CAPITAL, CONTROLLED, FACTOR, RECOVERY, REMOVAL, TONS
from noxcost_tools._commands.review.placing import Row
from noxcost_tools._commands.review.subtotals import Part, Slip, add_up
from noxcost_tools._commands.review.theirs import Theirs

LIVES_YEARS = range(1, 61)
RATES_PCT = [quarter / 4 for quarter in range(81)]
FACTOR_DECIMALS = (15, 5, 4, 3)  # a table may apply its factor rounded


def slips(theirs: Theirs) -> list[Slip]:
    """In the order of the table."""
    found = [*add_up(theirs.on_side(CAPITAL)).slips, *_annual(theirs), *_recovery(theirs), *_tons(theirs)]
    return sorted([*found, *_per_ton(theirs)], key=lambda slip: slip.row.entry.row)


def recovery_rows(theirs: Theirs) -> list[Row]:
    """Each once, though a summary may state it again."""
    return list({row.value: row for row in reversed(theirs.rows) if row.kind == RECOVERY}.values())[::-1]


def states_its_terms(theirs: Theirs) -> bool:
    return not {labels.RATE, labels.LIFE} & set(theirs.borrowed)


def gives_recovery(theirs: Theirs, factor: float, capital: Amount | None = None) -> bool:
    """Whether the factor gives the stated recovery, on the capital as stated or as its lines add up."""
    rows, parts = recovery_rows(theirs), add_up(theirs.on_side(CAPITAL)).left
    stated = _sum([Part(row, row.value) for row in rows])
    whole = capital or _sum(parts)
    sums = [whole.value] if capital else [whole.value, theirs.total("capital")]
    allowed = (stated.last_digit + factor * min(whole.last_digit, stated.last_digit / factor * 2 + 1000)) / 2 + 0.5
    return any(abs(usd * round(factor, n) - stated.value) <= allowed for usd in sums for n in FACTOR_DECIMALS)


def other_terms(theirs: Theirs, is_match: Callable[[float], bool], factor: float) -> str:
    """Another life at their rate, or another rate over their life, whose factor is a match. The nearest is taken."""
    rate_pct, life_years = theirs.interest_rate_pct, theirs.life_years
    if rate_pct is None or life_years is None:
        return ""
    found = []
    for tried in ([(rate_pct, float(life)) for life in LIVES_YEARS], [(rate, life_years) for rate in RATES_PCT]):
        nearest = min(tried, key=lambda terms: abs(capital_recovery_factor(*terms) - factor))
        if is_match(capital_recovery_factor(*nearest)):
            found.append(nearest)
    return " or ".join(wording.other_terms(each, (rate_pct, life_years), theirs.borrowed) for each in found)


def terms_of_recovery(theirs: Theirs) -> str:
    """The other terms that give the stated recovery, or nothing."""
    capital_usd = _sum(add_up(theirs.on_side(CAPITAL)).left).value
    if not capital_usd:
        return ""
    factor = sum(row.value for row in recovery_rows(theirs)) / capital_usd
    return other_terms(theirs, lambda each: gives_recovery(theirs, each), factor)


def _sum(parts: Sequence[Part]) -> Amount:
    """The parts as stated. Its last digit holds the rounding of them all."""
    return Amount(math.fsum(part.row.value for part in parts), sum(part.row.amount.rounding() for part in parts))


def _annual(theirs: Theirs) -> Iterator[Slip]:
    """A table with no row for the recovery may still have it in its total."""
    rows = theirs.on_side(ANNUAL)
    found = add_up(rows).slips
    totals = [row for row in rows if row.kind == labels.SUBTOTAL and labels.is_grand_total(row.item)]
    if recovery_rows(theirs) or not totals or not theirs.total("capital"):
        yield from found
        return
    total, capital = totals[-1], _sum(add_up(theirs.on_side(CAPITAL)).left)
    yield from (slip for slip in found if slip.row is not total)
    running = _sum(add_up(rows[: rows.index(total)]).left)
    allowed = (running.last_digit + total.amount.rounding()) / 2 + 1
    gaps = [running.value + capital.value * round(theirs.recovery_factor, n) - total.value for n in FACTOR_DECIMALS]
    if states_its_terms(theirs) and min(map(abs, gaps)) > allowed:
        remark = "The stated figure leaves out the recovery." * (abs(running.value - total.value) <= allowed)
        yield Slip(total, total.value + gaps[0], "its lines and the recovery of capital add up to", "$", remark)


def _recovery(theirs: Theirs) -> Iterator[Slip]:
    if not states_its_terms(theirs):
        return
    factor, terms = theirs.recovery_factor, wording.terms(theirs.interest_rate_pct, theirs.life_years, 0)
    factors = [factor]
    if stated := theirs.terms.get(FACTOR):
        printed = stated.amount

        def is_match(other: float) -> bool:
            return abs(other - printed.value) <= max(printed.last_digit, 1e-5) * 0.51

        factors.append(printed.value)
        if not is_match(factor) and stated.row.kind == FACTOR:
            fit = other_terms(theirs, is_match, printed.value)
            yield Slip(stated.row, factor, f"{terms} gives", "-", f"The stated factor is {fit}." * bool(fit))
            factor, terms = printed.value, ""
        elif not is_match(factor):  # it stands in the recovery's own row
            factors.pop()
        elif theirs.life_years is None and abs(printed.last_digit) < 0.01:  # it may have been applied unrounded
            factors += [printed.value + printed.last_digit * share / 100 for share in range(-50, 51)]
    rows, capital = recovery_rows(theirs), _sum(add_up(theirs.on_side(CAPITAL)).left)
    if not rows or not capital.value or any(gives_recovery(theirs, each) for each in factors):
        return
    stated_usd = sum(row.value for row in rows)
    if len(factors) > 2 and factors[2] <= stated_usd / capital.value <= factors[-1]:
        return
    fit = terms_of_recovery(theirs) or _other_capital(theirs, factor, capital)
    how = (
        f"{wording.usd(capital.value)} at {terms if terms and theirs.life_years else wording.terms(None, None, factor)}"
    )
    others = sum(row.value for row in rows[:-1])
    how += ", less the other capital charges," * bool(others)
    yield Slip(
        rows[-1], factor * capital.value - others, f"{how} gives", "$", f"The stated recovery is {fit}." * bool(fit)
    )


def _other_capital(theirs: Theirs, factor: float, capital: Amount) -> str:
    """A subtotal, or all capital but one line, on which the stated recovery would be right."""
    for row in theirs.on_side(CAPITAL):
        if row.kind == labels.SUBTOTAL and gives_recovery(theirs, factor, row.amount):
            return f'that on "{row.item}" alone'
        if row.value and gives_recovery(theirs, factor, capital._replace(value=capital.value - row.value)):
            return f'that on the capital without "{row.item}"'
    return ""


def _tons(theirs: Theirs) -> Iterator[Slip]:
    terms = {kind: term.amount for kind, term in theirs.terms.items()}
    if TONS not in terms or BASELINE not in terms:
        return
    tons, baseline = terms[TONS], terms[BASELINE]
    ways = []  # the tons, what rounding may add to them, and how they come about
    if controlled := terms.get(CONTROLLED):
        ways.append((baseline.value - controlled.value, controlled.rounding(), "the baseline less what remains is"))
    if removal := terms.get(REMOVAL):
        how = f"{removal.value:g} % of the baseline is"
        ways.append((baseline.value * removal.value / 100, baseline.value * removal.last_digit / 100, how))
    allowed = tons.rounding() + baseline.rounding()
    if ways and all(abs(computed - tons.value) > (allowed + more) / 2 for computed, more, _ in ways):
        yield Slip(theirs.terms[TONS].row, ways[0][0], ways[0][2], "ton/yr")


def _per_ton(theirs: Theirs) -> Iterator[Slip]:
    claimed = theirs.terms.get(labels.PER_TON)
    if not claimed or TONS in theirs.borrowed:
        return
    parts = add_up(theirs.on_side(ANNUAL)).left
    annual, recovery_usd = _sum(parts), theirs.recovery_factor * theirs.total("capital")
    has_total = any(labels.is_grand_total(part.row.item) and part.row.kind == labels.SUBTOTAL for part in parts)
    allowed_usd = annual.last_digit / 2
    if not recovery_rows(theirs) and not has_total:
        if not states_its_terms(theirs):
            return
        annual = annual._replace(value=annual.value + recovery_usd)
        allowed_usd += theirs.total("capital") * 0.00005
    stated_tons, tons = theirs.terms.get(TONS), theirs.tons_per_yr
    computed = annual.value / tons
    allowed = claimed.amount.rounding(2) / 2 + allowed_usd / tons
    allowed += abs(computed) * (stated_tons.amount.rounding() if stated_tons else min(1, tons / 100)) / 2 / tons
    # A misprint further up may not have been carried down to it.
    running_usd = theirs.total("fixed") + theirs.total("variable")
    costs = [annual.value, running_usd + recovery_usd, sum(part.of_lines for part in parts) or annual.value]
    divisors = [tons, *(slip.computed for slip in _tons(theirs) if slip.computed > 0)]
    if all(abs(usd / each - claimed.amount.value) > allowed for usd in costs for each in divisors):
        how = f"{wording.usd(annual.value)} a year over {wording.tons(tons)} tons gives"
        yield Slip(claimed.row, computed, how, "$/ton")
