"""The other party's estimate: its rows, and its summary worked out again from its lines."""

import math
from collections.abc import Mapping, Sequence

import attrs

from noxcost import InputError, ResultRecord
from noxcost.finance import capital_recovery_factor
from noxcost.toolkit import Category, naming
from noxcost_tools._commands.review import labels, subtotals
from noxcost_tools._commands.review.entries import Entry, entries_of
from noxcost_tools._commands.review.files import Grid
from noxcost_tools._commands.review.labels import ANNUAL, BASELINE, CAPITAL, CONTROLLED, FACTOR, LIFE, RATE, REMOVAL
from noxcost_tools._commands.review.placing import LINE, Row, place
from noxcost_tools._commands.review.terms import Term, check_dollar_year, stated_terms

# Capital this many times ours, or this small a part of it, is in another unit.
IMPLAUSIBLE_RATIO = 200


@attrs.frozen(kw_only=True)
class Theirs:
    rows: Sequence[Row]
    categories: Mapping[str, Category]
    terms: Mapping[str, Term]  # those that the table states
    borrowed: Sequence[str]  # the terms that are the case's
    bare_totals: Sequence[Row]  # counted as lines, since they have none of their own
    names_its_dollars: bool
    interest_rate_pct: float | None  # this and the life are None where a factor stands for both
    life_years: float | None
    recovery_factor: float
    tons_per_yr: float

    @property
    def lines(self) -> list[Row]:
        return [row for row in self.rows if row.kind == LINE]

    @property
    def costs(self) -> dict[str, float]:
        names = dict.fromkeys(row.category for row in self.lines)
        return {name: math.fsum(row.value for row in self.lines if row.category == name) for name in names}

    def total(self, group: str) -> float:
        return math.fsum(usd for name, usd in self.costs.items() if self.categories[name].group == group)

    def on_side(self, side: str) -> list[Row]:
        return [row for row in self.rows if row.side == side]

    def summary(self, ours: ResultRecord) -> dict[str, float | None]:
        """Under the names of a result's summary. The unit's size is the case's."""
        capital_usd, fixed, variable = map(self.total, ("capital", "fixed", "variable"))
        annual_usd = fixed + variable + self.recovery_factor * capital_usd
        capacity_mw = figure_of(ours, "capacity_mw") if ours.summary["capital_usd_per_kw"] is not None else None
        return {
            "capital_usd": capital_usd,
            "capital_usd_per_kw": capital_usd / capacity_mw / 1000 if capacity_mw else None,
            "fixed_om_usd_per_yr": fixed,
            "variable_om_usd_per_yr": variable,
            "capital_recovery_usd_per_yr": self.recovery_factor * capital_usd,
            "annual_cost_usd_per_yr": annual_usd,
            "nox_removed_tons_per_yr": self.tons_per_yr,
            "cost_usd_per_ton": annual_usd / self.tons_per_yr,
        }


def read_theirs(grid: Grid, ours: ResultRecord, column: str = "") -> Theirs:
    own = {each.name: each for each in ours.model.categories if each.name not in labels.CATEGORIES}
    categories = labels.CATEGORIES | own
    with naming(grid.path):
        entries = entries_of(grid, column)
        rows = place(entries, categories)
        bare = [row for side in (CAPITAL, ANNUAL) for row in subtotals.settle([r for r in rows if r.side == side])]
        for row in bare:
            _count_as_line(row, rows)
        subtotals.take_back(rows)
        if not any(row.kind == LINE and row.value for row in rows):
            raise InputError("it has no cost lines. Give each line a label and an amount.")
        _check_scale(entries, rows, ours)
        terms = stated_terms(rows, entries)
        rate_pct, life_years, factor, borrowed = _recovery(terms, ours)
        tons = _tons(terms)
        return Theirs(
            rows=rows,
            categories=categories,
            terms=terms,
            borrowed=[*borrowed, *[labels.TONS] * (tons is None)],
            bare_totals=bare,
            names_its_dollars=check_dollar_year(entries, rows, ours.dollar_year),
            interest_rate_pct=rate_pct,
            life_years=life_years,
            recovery_factor=factor,
            tons_per_yr=tons or ours.nox_removed_tons_per_yr,
        )


def figure_of(result: ResultRecord, key: str) -> float | None:
    found = result.values.get(key) or result.inputs.get(key)
    return float(found.value) if found else None


def terms_of(ours: ResultRecord) -> tuple[float | None, float | None, float]:
    """Our rate and life, which are None under a flat factor, and the factor that was applied."""
    factor = figure_of(ours, "capital_recovery_factor") or 0
    if ours.capital_usd:
        factor = ours.capital_recovery_usd_per_yr / ours.capital_usd
    if "interest_rate_pct" not in ours.depends_on("capital_recovery_usd_per_yr"):
        return None, None, factor
    return (
        figure_of(ours, "interest_rate_pct"),
        figure_of(ours, "remaining_life_years") or figure_of(ours, "life_years"),
        factor,
    )


def _count_as_line(row: Row, rows: Sequence[Row]) -> None:
    if row.side == ANNUAL and labels.is_grand_total(row.item):
        fix = "Add a row for the O&M, or, if this is O&M alone, give it the category lumped_fixed."
        raise InputError(row.entry.fault(f"it has no lines, and may include the capital recovery. {fix}"))
    whole = "whole_plant" if row.side == CAPITAL else "lumped_fixed"
    row.category = labels.category_of(row.item, row.side) or whole
    row.guessed = True


def _check_scale(entries: Sequence[Entry], rows: Sequence[Row], ours: ResultRecord) -> None:
    capital = [row for row in rows if row.kind == LINE and row.side == CAPITAL and row.value]
    capital_usd = sum(row.value for row in capital)
    if capital_usd <= 0 or ours.capital_usd <= 0 or any(labels.scale_of(each.label) == 1 for each in entries):
        return
    if not 1 / IMPLAUSIBLE_RATIO < capital_usd / ours.capital_usd < IMPLAUSIBLE_RATIO:
        raise InputError(
            f"its capital reads as ${capital_usd:,.0f}, where the case gives ${ours.capital_usd:,.0f}. Check that the "
            'case is of the same unit, and say in a row above the amounts "in thousands", "in millions" or "in whole '
            'dollars".'
        )


def _recovery(terms: Mapping[str, Term], ours: ResultRecord) -> tuple[float | None, float | None, float, list[str]]:
    """Their rate, life and factor, and which of the first two are the case's."""
    missing = [kind for kind in (RATE, LIFE) if kind not in terms]
    if missing and FACTOR in terms:
        return None, None, terms[FACTOR].amount.value, []
    our_rate_pct, our_life_years, our_factor = terms_of(ours)
    if len(missing) == 2:
        return our_rate_pct, our_life_years, our_factor, missing
    rate_pct = terms[RATE].amount.value if RATE in terms else our_rate_pct
    life_years = terms[LIFE].amount.value if LIFE in terms else our_life_years
    if rate_pct is None or life_years is None:
        name = labels.KINDS[missing[0]].lower()
        raise InputError(f"it gives no {name}, and the case recovers capital at a flat rate. Add a row for the {name}.")
    return rate_pct, life_years, capital_recovery_factor(rate_pct, life_years), missing


def _tons(terms: Mapping[str, Term]) -> float | None:
    value = {kind: term.amount.value for kind, term in terms.items()}
    if labels.TONS in value:
        return value[labels.TONS]
    if BASELINE in value and CONTROLLED in value:
        if value[CONTROLLED] >= value[BASELINE]:
            raise InputError(terms[CONTROLLED].row.entry.fault("it is not below the baseline. Add the tons removed."))
        return value[BASELINE] - value[CONTROLLED]
    return value[BASELINE] * value[REMOVAL] / 100 if BASELINE in value and REMOVAL in value else None
