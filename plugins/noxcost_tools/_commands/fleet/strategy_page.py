"""The part of the summary that gives the least-cost strategy."""

import math

import polars as pl

from noxcost.toolkit import Block, Heading, Items, Paragraph, Table, figure
from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._commands.fleet.goal import Goal
from noxcost_tools._commands.fleet.options import AMOUNTS, ANNUAL_COST, CAPITAL, TONS
from noxcost_tools._commands.fleet.strategy import Strategy
from noxcost_tools._commands.fleet.tally import Tally
from noxcost_tools._commands.fleet.wording import as_fuel, many, on_borrowed_fuel, units_by_technology
from noxcost_tools._library.units.layouts.joining import NEEDS_ONLY

MOST_NAMED = 5


def blocks(tally: Tally, goal: Goal, strategy: Strategy, most_listed: int) -> list[Block]:
    if goal.tons_per_yr is not None:
        heading = Heading(f"Least cost to remove {goal.tons_per_yr:,.12g} tons a year")
    else:
        heading = Heading(f"Most tons for ${goal.budget_usd_per_yr:,.12g} a year")
    fleet, choices, proof = tally.fleet, strategy.choices, [_proof(goal, strategy.gap)]
    if tally.faulty_boilers:
        proof.append(
            f"Rows with an error, on {many(tally.faulty_boilers, fleet.boilers.noun)}, were not among the options."
        )
    if choices.is_empty():
        return [heading, Items([f"No {fleet.boilers.noun} gets a control.", *proof])]
    year = choices["dollar_year"][0]
    tons, cost = strategy.nox_removed_tons_per_yr, strategy.annual_cost_usd_per_yr
    items = [
        units_by_technology(fleet, dict(sorted(choices["technology"].value_counts().rows()))),
        f"{figure(tons, 'ton/yr')} tons of NOx a year, at {_per_ton(cost, tons)} $/ton on average",
        f"${cost:,.0f} a year, with ${strategy.capital_usd:,.0f} of capital ({year} dollars)",
        *on_borrowed_fuel(choices),
        *proof,
    ]
    doubtful = choices.filter(pl.col("status") == "warning")
    if doubtful.height:
        items.append(
            f"The estimate has a warning for {many(doubtful.height, 'chosen control')}, with "
            f"{figure(doubtful[TONS].sum(), 'ton/yr')} of the tons: see the reason in the rows."
        )
    if NEEDS_ONLY in fleet.boilers.frame.columns:
        needs_only = fleet.boilers.frame.filter(NEEDS_ONLY).select("unit_id", "_retirement_year")
        unmeasured = choices.join(needs_only, on="unit_id").sort(TONS, "unit_id", descending=True)
        if unmeasured.height:
            items.append(
                f"It relies on {many(unmeasured.height, fleet.boilers.noun)} that NEEDS has and CAMPD lacks, and "
                f"that may have retired, for {figure(unmeasured[TONS].sum(), 'ton/yr')} of the tons."
            )
        if dated := unmeasured.drop_nulls("_retirement_year").select("name", "unit_id", "_retirement_year").rows():
            named = "; ".join(f"{name or unit_id} in {retires}" for name, unit_id, retires in dated[:MOST_NAMED])
            items.append(
                f"Of those, NEEDS itself retires {len(dated):,}: {named}{'; and more' * (len(dated) > MOST_NAMED)}."
            )
    return [
        *(heading, Items(items)),
        *(Heading("The strategy by state"), _by_state(choices, year)),
        *(Heading("Chosen controls, the most tons first"), *_choices(fleet, choices, year, most_listed)),
    ]


def _proof(goal: Goal, gap: float) -> str:
    better = "cost less" if goal.tons_per_yr is not None else "remove more"
    if not gap:
        return f"Proven: no other choice of these controls can {better} (gap 0 %)."
    gap_pct = math.ceil(gap * 1e6) / 1e4  # rounded up, since it is a bound
    return (
        f"Not proven within {goal.time_limit_s:g} s: another choice might {better}, by a gap of at most "
        f"{gap_pct:g} %. A longer --time-limit may close it."
    )


def _per_ton(cost_usd_per_yr: float, tons_per_yr: float) -> str:
    return f"{cost_usd_per_yr / tons_per_yr:,.0f}" if tons_per_yr else ""


def _by_state(choices: pl.DataFrame, year: int) -> Table:
    sums = (pl.len(), *(pl.sum(name) for name in AMOUNTS))
    states = choices.group_by("state").agg(*sums).sort("state", nulls_last=True)
    rows = [
        [
            (row["state"] or "No state")[:20],
            f"{row['len']:,}",
            figure(row[TONS], "ton/yr"),
            *(f"{row[name]:,.0f}" for name in (ANNUAL_COST, CAPITAL)),
            _per_ton(row[ANNUAL_COST], row[TONS]),
        ]
        for row in (*states.to_dicts(), *choices.select(*sums, state=pl.lit("Total")).to_dicts())
    ]
    headers = ["State", "Units", "ton/yr", f"$/yr ({year})", f"Capital, $ ({year})", f"$/ton ({year})"]
    return Table(headers, rows, "lrrrrr", totals=[len(rows) - 1])


def _choices(fleet: Fleet, choices: pl.DataFrame, year: int, most_listed: int) -> list[Block]:
    rows = [
        [
            row["unit_id"][:40],
            (row["name"] or "")[:60],
            (row["state"] or "")[:20],
            fleet.technology_labels[row["technology"]] + as_fuel(row),
            figure(row[TONS], "ton/yr"),
            _per_ton(row[ANNUAL_COST], row[TONS]),
        ]
        for row in choices.sort(TONS, descending=True, maintain_order=True).head(most_listed).to_dicts()
    ]
    table = Table(["Unit", "Name", "State", "Control", "ton/yr", f"$/ton ({year})"], rows, "llllrr")
    if unlisted := choices.height - len(rows):
        return [table, Paragraph(f"And {unlisted:,} more: see the rows whose column chosen is true.")]
    return [table]
