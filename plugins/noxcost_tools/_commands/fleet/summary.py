"""The page that accounts for a fleet."""

import re
import string
from collections.abc import Iterator, Mapping
from typing import Any

import polars as pl

from noxcost.document import Message, joined, named
from noxcost.summaries import in_sentence
from noxcost.toolkit import Block, Heading, Items, Model, Page, Paragraph, Table, figure, unconfirmed_rules
from noxcost_tools._commands.fleet import strategy_page
from noxcost_tools._commands.fleet.costed_counts import failure
from noxcost_tools._commands.fleet.rows import STATUSES
from noxcost_tools._commands.fleet.tally import MOST_LISTED, Tally
from noxcost_tools._commands.fleet.wording import as_fuel, many, on_borrowed_fuel, units_by_technology

MOST_STEPS_LISTED = 2000
MOST_KINDS_LISTED = 40
MOST_WARNINGS_LISTED = 6
LONGEST_ID_BESIDE_NAMES = 20  # with a longer methodology id, the table would not fit in 80 columns


def page(tally: Tally, *, with_steps: bool = False) -> Page:
    boilers = tally.fleet.boilers
    blocks: list[Block] = [Items([*boilers.sources, *_account(tally)]), Heading("Rows by status"), _counts(tally)]
    if tally.fleet.goal and tally.strategy:
        most_listed = MOST_STEPS_LISTED if with_steps else MOST_LISTED
        blocks += strategy_page.blocks(tally, tally.fleet.goal, tally.strategy, most_listed)
    elif not tally.cheapest.is_empty():
        blocks += [Heading(f"Cheapest {boilers.noun}s, each by its cheapest method"), _cheapest(tally)]
    if tally.threshold_usd_per_ton is not None:
        under = tally.curve.under(tally.threshold_usd_per_ton)
        blocks += [Heading(f"At or under {tally.threshold_usd_per_ton:,.10g} $/ton"), Items(_under(tally, under))]
    if with_steps or tally.strategy or tally.threshold_usd_per_ton is not None:
        blocks += [Heading("Methods on the cost curve"), Items(_methods(tally))]
    unlisted = tally.faulty_boilers - len(tally.errors)
    errors = [*tally.errors, *([f"And {unlisted:,} more: see the rows whose status is error."] if unlisted else [])]
    for heading, items in (
        ("Basis", [*_basis(tally), *boilers.notes]),
        ("Warnings", [*boilers.cautions, *_warnings(tally)]),
        ("Errors", errors),
    ):
        blocks += [Heading(heading), Items(items)] if items else []
    if failed := failure(tally.costed_boilers, tally.faulty_boilers, boilers.noun):
        blocks.insert(0, Paragraph(f"{failed} The first: {tally.errors[0]}"))
    if with_steps:
        blocks += _steps(tally)
    return Page(f"Fleet of {many(boilers.frame.height, boilers.noun)}", blocks)


def _account(tally: Tally) -> Iterator[str]:
    frame, left_out = tally.fleet.boilers.frame, tally.fleet.boilers.left_out
    noun = tally.fleet.boilers.noun
    if left_out:
        kinds = [f"{kind[:60]} {count:,}" for kind, count in left_out.items()]
        listed = ", ".join(kinds[:MOST_KINDS_LISTED]) + (", and others" if kinds[MOST_KINDS_LISTED:] else "")
        yield f"Left out, {sum(left_out.values()):,} in all: {listed}."
    yield (
        f"{noun.title()}s: {tally.costed_boilers:,} costed by at least one method, "
        f"{frame.height - tally.costed_boilers:,} by none; {tally.faulty_boilers:,} with an error."
    )
    scr, sncr = (int((frame["_control"] == each).sum()) for each in ("scr", "sncr"))
    if scr or sncr:
        yield f"Already fitted: {scr:,} with SCR (skipped throughout), {sncr:,} with SNCR (skipped for SNCR)."
    if "combustion" in tally.fleet.technology_labels:
        fitted = frame["_combustion_controls"].count()
        yield (
            f"Combustion controls are skipped for the {many(fitted, noun)} that the files show to have them. The "
            "rest are taken to have none, which is rare in a utility boiler: check any that you rely on."
        )


def _counts(tally: Tally) -> Table:
    rows = [[named(method), *(f"{counts[status]:,}" for status in STATUSES)] for method, counts in tally.counts.items()]
    return Table(["Methodology", *STATUSES], rows, "lrrrr")


def _warnings(tally: Tally) -> Iterator[str]:
    for (method, kind), count in tally.warnings.most_common(MOST_WARNINGS_LISTED):
        model = next(each for each in tally.fleet.models if each.id == method)
        yield named(method) + f", {many(count, 'row')} such as: " + _with_marks(tally.warning_examples[kind], model)
    if rest := sum(count for _, count in tally.warnings.most_common()[MOST_WARNINGS_LISTED:]):
        yield f"And {rest:,} more: see the rows whose status is warning."


def _with_marks(reason: str, model: Model) -> str:
    """A row's reason is plain text. This finds the rules' messages in it, and marks their keys and advice again."""
    for rule in (*model.rules, *unconfirmed_rules(model)):
        pieces = Message(rule.message).pieces if rule.severity == "warning" else ()
        if pieces and (found := re.search("".join(f"({_pattern(each.text)})" for each in pieces), reason)):
            said = (piece._replace(text=text) for piece, text in zip(pieces, found.groups(), strict=True))
            before, after = (_with_marks(text, model) for text in (reason[: found.start()], reason[found.end() :]))
            return Message(before, *said, after)
    return reason


def _pattern(template: str) -> str:
    parts = string.Formatter().parse(template)
    return "".join(re.escape(text) + r"\S+" * (field is not None) for text, field, _, _ in parts)


def _cheapest(tally: Tally) -> Table:
    years = sorted(tally.dollar_years)
    rows = [
        [
            row["unit_id"][:40],
            (row["name"] or "")[:60],
            (row["state"] or "")[:20],
            named(row["methodology"]) + as_fuel(row),
            figure(row["nox_removed_tons_per_yr"], "ton/yr"),
            f"{row['cost_usd_per_ton']:,.0f}" + (f" ({row['dollar_year']})" if len(years) > 1 else ""),
            row["status"],
        ]
        for row in tally.cheapest.iter_rows(named=True)
    ]
    cost = "$/ton" if len(years) > 1 else f"$/ton ({years[0]})"
    headers = ["Unit", "Name", "State", "Methodology", "ton/yr", cost, "Status"]
    if tally.cheapest["methodology"].str.len_chars().gt(LONGEST_ID_BESIDE_NAMES).any():
        return Table([headers[0], *headers[2:]], [[row[0], *row[2:]] for row in rows], "lllrrl")
    return Table(headers, rows, "llllrrl")


def _under(tally: Tally, under: Mapping[str, Any]) -> list[str]:
    if not under["units"]:
        return ["0 units"]
    return [
        units_by_technology(tally.fleet, under["units_by_technology"]),
        f"{under['nox_removed_tons_per_yr']:,.0f} tons of NOx a year",
        f"${under['annual_cost_usd_per_yr']:,.0f} a year, with ${under['capital_usd']:,.0f} of capital "
        f"({under['dollar_year']} dollars)",
        *on_borrowed_fuel(tally.curve.steps.filter(pl.col("cost_usd_per_ton") <= under["threshold_usd_per_ton"])),
    ]


def _methods(tally: Tally) -> list[str]:
    return [
        *(
            f"{tally.fleet.technology_labels[technology]}: "
            + named(method)
            + ", for "
            + joined(", ", map(named, fuels))
            for technology, method, fuels in tally.curve.methods
        ),
        f"A {tally.fleet.boilers.noun}'s second control enters at the cost of its further tons, so no ton is counted "
        "twice.",
    ]


def _basis(tally: Tally) -> Iterator[str]:
    years = ", ".join(map(str, sorted(tally.dollar_years)))
    if tally.fleet.as_published:
        yield "As published: each method keeps its own defaults, prices and dollar-year."
    else:
        escalated = "not escalated"
        if "escalate_prices" in tally.fleet.given_keys:
            escalated = "and are escalated by the GDP deflator where " + named("escalate_prices") + " is true"
        yield "The common basis of comparisons fills what is not given; its prices are of 2016, " + escalated + "."
    if years:
        yield f"Costs are in dollars of {years}."
    given = [
        named(f"{scope}.{key} = {value}" if key else f"{scope} = {value}")
        for scope, entry in tally.fleet.scenario.items()
        for key, value in (entry.items() if isinstance(entry, dict) else [("", entry)])
    ]
    if given:
        yield "Given, where a row has no value of its own: " + joined(", ", given)


def _steps(tally: Tally) -> list[Block]:
    steps = tally.curve.steps
    labels = tally.fleet.technology_labels
    rows = [
        [
            *(row[name] or "" for name in ("unit_id", "name", "state")),
            labels[row["technology"]]
            + (f" over {in_sentence(labels[row['replaces']])}" if row["replaces"] else "")
            + as_fuel(row),
            *(f"{row[name]:,.0f}" for name in ("cost_usd_per_ton", "annual_cost_usd_per_yr")),
            *(figure(row[name], "ton/yr") for name in ("nox_removed_tons_per_yr", "cumulative_tons_per_yr")),
        ]
        for row in steps.head(MOST_STEPS_LISTED).iter_rows(named=True)
    ]
    year = tally.curve.dollar_year
    headers = ["Unit", "Name", "State", "Step", f"$/ton ({year})", f"$/yr ({year})", "ton/yr", "Cumulative ton/yr"]
    cut = [Paragraph(f"These are the cheapest {len(rows):,} of {steps.height:,}.")] if steps.height > len(rows) else []
    return [Heading("Steps of the cost curve"), *cut, Table(headers, rows, "llllrrrr")]
