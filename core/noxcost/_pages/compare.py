"""Methodologies side by side."""

import itertools
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import Any

from noxcost import finance
from noxcost._costing.compare import Comparison
from noxcost._costing.result import ResultRecord
from noxcost._engine.declarations import Category
from noxcost._engine.errors import InputError
from noxcost._engine.numbers import show
from noxcost._pages.wording import ABSENT, caveats, figure, findings, summary_row, unit_name
from noxcost._standard.defaults import COMMON_DOLLAR_YEAR
from noxcost._standard.totals import CATEGORIES, SUMMARY
from noxcost.document import Block, Heading, Items, Page, Paragraph, Table, section

LUMPED = ("lumped_fixed", "lumped_variable")
USERS_OWN = ("taxes_insurance", "added_annual")


def page(comparison: Comparison) -> Page:
    results = comparison.results
    marked = comparison.off_basis
    groups = [list(results)]
    if is_wide := len(results) > 2 and any(result.model.on_request for result in results):  # many, with long names
        groups = [list(group) for _, group in itertools.groupby(results, lambda result: result.model.technology)]
    left_out = [f"{name} has no line for {', '.join(labels)}." for name, labels in omissions(results).items()]
    blocks: list[Block] = [
        _headline(results, marked, is_wide),
        *caveats(results),
        *section("Basis", Items(basis_items(comparison))),
        Heading("Capital, $"),
        *(_costs(group, marked, capital=True) for group in groups),
        Heading("Annual cost, $/yr"),
        *(_costs(group, marked, capital=False) for group in groups),
        Paragraph(f"A dash ({ABSENT}) means that the method has no such line, not that the cost is zero."),
        *section("What a method leaves out", Items(left_out)),
        *section("Spread within a technology", Items(list(_spreads(comparison)))),
        *_increments(comparison),
        *findings(results, named=True),
        *section("Not applicable", Items([f"{name}: {reason}" for name, reason in comparison.not_applicable])),
    ]
    return Page(f"{unit_name(results[0])}: cost of NOx control", blocks)


def rows(comparison: Comparison) -> list[dict[str, Any]]:
    name = comparison.results[0].unit.get("name", "")
    return [
        *(
            summary_row(result)
            | {"off_basis": " ".join(comparison.off_basis.get(result.methodology, ()))}
            | {"basis": "; ".join(basis_items(comparison))}
            | {c.total: result.costs[c.name] for c in result.model.categories if c.name in result.costs}
            for result in comparison.results
        ),
        *(
            {"name": name, "methodology": each.methodology, "status": "skipped", "reason": each.reason}
            for each in comparison.not_applicable
        ),
    ]


def _names(results: Sequence[ResultRecord], marked: Container[str]) -> list[str]:
    return [result.methodology + "*" * (result.methodology in marked) for result in results]


def _headline(results: Sequence[ResultRecord], marked: Container[str], a_row_each: bool) -> Table:
    def row(label: str, name: str, unit: str) -> list[str]:
        found = [result.values.get(name) or result.inputs.get(name) for result in results]
        return [label, *(figure(value.value, unit) if value else ABSENT for value in found)]

    listed = [
        ["Technology", *(result.model.technology_label for result in results)],
        row("Dollar-year", "dollar_year", "year"),
        row("Removal, %", "removal_pct", "%"),
        row("NOx removed, ton/yr", "nox_removed_tons_per_yr", "ton/yr"),
        row("Capital, $", "capital_usd", "$"),
        row("Capital, $/kW", "capital_usd_per_kw", "$/kW"),
        row("Annual cost, $/yr", "annual_cost_usd_per_yr", "$/yr"),
        row("Cost, $/ton", "cost_usd_per_ton", "$"),
    ]
    if not a_row_each:
        return Table(["", *_names(results, marked)], listed, "l" + "r" * len(results))
    titles = {"Year": 1, "Cut, %": 2, "ton/yr": 3, "Capital, $": 4, "Annual, $": 6, "$/ton": 7}
    columns = [_names(results, marked), *(listed[place][1:] for place in titles.values())]
    return Table(["Method", *titles], list(zip(*columns, strict=True)), "lrrrrrr")


def basis_items(comparison: Comparison) -> list[str]:
    """The basis in words, for any page that rests on it."""

    def listed(table: Mapping[str, Any]) -> str:
        return ", ".join(f"{key}={show(value)}" for key, value in table.items())

    basis, typed = comparison.basis, comparison.results[0].scenario
    shared = {key: value for key, value in basis.items() if not isinstance(value, dict)}
    given = {key: value for key, value in shared.items() if key in typed}
    filled = {key: value for key, value in shared.items() if key not in typed}
    items = [f"Given: {listed(given)}"] if given else []
    if comparison.as_published:
        items.insert(0, "As published: each method keeps its own defaults, prices and dollar-year.")
    elif filled:
        year = min(comparison.results[0].dollar_year, max(finance.GDP_DEFLATOR.values))
        escalated = f"escalated to {year} by the GDP deflator" if basis.get("escalate_prices") else "not escalated"
        items.append(f"Common defaults (prices of {COMMON_DOLLAR_YEAR}, {escalated}): {listed(filled)}")
    if defaults := _other_defaults(comparison.results):
        items.append(f"Also by default: {', '.join(defaults)}")
    items += [f"{scope}: {listed(table)}" for scope, table in basis.items() if isinstance(table, dict) and table]
    return items + [
        f"* {name} is off the common basis in {', '.join(keys)}." for name, keys in comparison.off_basis.items()
    ]


def _other_defaults(results: Sequence[ResultRecord]) -> list[str]:
    """What the case left out about the unit, and the one price that the basis does not cover."""
    found: dict[str, dict[str, str]] = {}
    for result in results:
        material = result.depends_on(*SUMMARY)
        for name, used in result.inputs.items():
            if used.origin != "default" or name not in material:
                continue
            if name == "catalyst_usd_per_ft3" or result.model.inputs[name].table == "unit":
                unit = f" {used.unit}" if "$" in used.unit else ""
                found.setdefault(name, {})[result.methodology] = f"{name}={show(used.value)}{unit}"
    listed = []
    for by_method in found.values():
        agreed = set(by_method.values())
        listed += list(agreed) if len(agreed) == 1 else [f"{text} for {method}" for method, text in by_method.items()]
    return listed


def _refuse_foreign(results: Sequence[ResultRecord]) -> None:
    if foreign := [result for result in results if not hasattr(result, "model")]:
        raise InputError(f"A {type(foreign[0]).__name__} has no cost categories. Give results that noxcost made.")


def categories(results: Sequence[ResultRecord]) -> list[Category]:
    """The categories for which any of the results has a line, in the usual order."""
    _refuse_foreign(results)
    present = [c for result in results for c in result.model.categories if c.total in result.values]
    ordered = [category for category in dict.fromkeys((*CATEGORIES, *present)) if category in present]
    return sorted(ordered, key=lambda category: category.group)


def _costs(results: Sequence[ResultRecord], marked: Container[str], capital: bool) -> Table:
    def row(label: str, name: str) -> list[str]:
        return [label, *(figure(r.values[name].value, "$") if name in r.values else ABSENT for r in results)]

    listed = [row(c.label, c.total) for c in categories(results) if (c.group == "capital") == capital]
    listed += [] if capital else [row("Capital recovery", "capital_recovery_usd_per_yr")]
    listed.append(row("Total", "capital_usd" if capital else "annual_cost_usd_per_yr"))
    if len({result.dollar_year for result in results}) > 1:
        listed.insert(0, ["Dollar-year", *(str(result.dollar_year) for result in results)])
    return Table(["", *_names(results, marked)], listed, "l" + "r" * len(results), [len(listed) - 1])


def omissions(results: Sequence[ResultRecord]) -> dict[str, list[str]]:
    """By methodology, the running costs that it has no line for and another of its technology has."""
    _refuse_foreign(results)
    found = {}
    for result in results:
        peers = [each for each in results if each.technology == result.technology]
        running = [c for c in categories(peers) if c.group != "capital" and c.name not in (*LUMPED, *USERS_OWN)]
        absent = [c.label for c in running if c.total not in result.values]
        if absent and result.costs.keys().isdisjoint(LUMPED):  # a lump sum may cover anything
            found[result.methodology] = absent
    return found


def _spreads(comparison: Comparison) -> Iterator[str]:
    for _, year, low, high in comparison.spreads:
        cheap, dear = low.cost_usd_per_ton, high.cost_usd_per_ton
        ratio = f", {dear / cheap - 1:.0%} higher".replace("%", " %") if cheap > 0 else ""
        yield (
            f"{low.model.technology_label}, {year} dollars: {cheap:,.0f} $/ton ({low.methodology}) to {dear:,.0f} "
            f"({high.methodology}){ratio}."
        )


def _increments(comparison: Comparison) -> list[Block]:
    years = {result.methodology: result.dollar_year for result in comparison.results}
    listed = []
    for step in comparison.incremental:
        cost = "dominated" if comparison.is_dominated(step) else figure(step.cost_usd_per_ton, "$")
        listed.append([step.from_id, step.to_id, cost, str(years[step.to_id])])
    blocks = section(
        "Cost of each further ton", Table(("From", "To", "Incremental $/ton", "Dollar-year"), listed, "llrr")
    )
    if any(map(comparison.is_dominated, comparison.incremental)):
        blocks.append(Paragraph("Dominated: the first option removes less than the second, and costs more."))
    return blocks
