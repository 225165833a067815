"""The gap in cost per ton, shared among capital, each annual category, the terms of recovery and the tons."""

import math
from typing import NamedTuple

from noxcost import ResultRecord
from noxcost.toolkit import categories
from noxcost_tools._commands.review import labels
from noxcost_tools._commands.review.amounts import plain
from noxcost_tools._commands.review.placing import Row
from noxcost_tools._commands.review.theirs import Theirs, terms_of

# Methods differ in how they divide capital, so a line lacks a counterpart only if it is of these.
EXTRA_CAPITAL = ("financing", "owners_costs")


class Step(NamedTuple):
    """`theirs` and `ours` are in `unit`. `delta` is theirs less ours, in dollars a ton."""

    category: str
    label: str
    unit: str
    theirs: float
    ours: float
    delta: float


def steps(theirs: Theirs, ours: ResultRecord, gap_usd_per_ton: float) -> list[Step]:
    tons, factor, our_factor = theirs.tons_per_yr, theirs.recovery_factor, terms_of(ours)[2]
    capital_usd, our_tons = theirs.total("capital"), ours.nox_removed_tons_per_yr
    delta = factor * (capital_usd - ours.capital_usd) / tons
    found = [Step("capital", "Capital", "$", capital_usd, ours.capital_usd, delta)]
    costs = theirs.costs
    for name in dict.fromkeys([*(each.name for each in categories([ours])), *costs]):
        category, pair = theirs.categories[name], (costs.get(name, 0.0), ours.costs.get(name, 0.0))
        if category.group != "capital" and any(pair):
            found.append(Step(name, category.label, "$/yr", *pair, (pair[0] - pair[1]) / tons))
    delta = (factor - our_factor) * ours.capital_usd / tons
    found.append(Step("recovery", "Terms of recovery", "-", factor, our_factor, delta))
    delta = ours.annual_cost_usd_per_yr * (1 / tons - 1 / our_tons)
    found.append(Step("tons", "NOx removed", "ton/yr", tons, our_tons, delta))
    # The largest takes up the floating-point error.
    at = max(range(len(found)), key=lambda place: abs(found[place].delta))
    rest = math.fsum(step.delta for step in (*found[:at], *found[at + 1 :]))
    found[at] = found[at]._replace(delta=gap_usd_per_ton - rest)
    return found


def without_counterpart(theirs: Theirs, ours: ResultRecord) -> list[Row]:
    """Their lines of a kind that our estimate has none of. A lump sum of ours may cover any running cost."""
    names = [each.label for each in ours.values.values() if each.category and each.value]
    covered = {name for name, usd in ours.costs.items() if usd}
    covered |= {name for name in EXTRA_CAPITAL if any(labels.points_to(plain(each), name) for each in names)}
    if not covered.isdisjoint(labels.LUMPED):
        covered |= set(theirs.categories) - {*EXTRA_CAPITAL, "taxes_insurance"}
    return [
        row
        for row in theirs.lines
        if row.value and row.category not in (*covered, *labels.LUMPED)
        if row.side == labels.ANNUAL or row.category in EXTRA_CAPITAL
    ]
