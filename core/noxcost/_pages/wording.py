"""Wording and number formats that several pages share."""

from collections.abc import Iterable, Sequence
from typing import Any

from noxcost._costing.caveats import Assumption
from noxcost._costing.result import ResultRecord
from noxcost._engine.numbers import show
from noxcost._standard.totals import SUMMARY_LABELS
from noxcost.document import Block, Items, Table, section
from noxcost.protocols import CostResult, Finding

ABSENT = "-"


def figure(value: Any, unit: str) -> str:
    """A value to the precision that its unit deserves."""
    if isinstance(value, str | bool):
        return show(value)
    unit = unit.partition(" (")[0]
    if unit in ("$", "$/yr") or (unit == "$/ton" and abs(value) >= 1000):
        return f"{round(value):,}"
    if unit == "$/kW":
        return f"{value:,.2f}"
    return f"{value:,.1f}" if unit == "ton/yr" and value >= 10 else show(value, 5)


def plain_unit(unit: str) -> str:
    return "" if unit in ("-", "year") else unit


def with_unit(value: Any, unit: str) -> str:
    return f"{figure(value, unit)} {plain_unit(unit)}".rstrip()


def unit_name(result: ResultRecord) -> str:
    return str(result.unit.get("name") or "Unnamed unit")


def findings(results: Iterable[CostResult], named: bool = False) -> list[Block]:
    """Warnings, then notes. With `named`, each is said once, after the methods that raised it."""
    raised: dict[Finding, list[str]] = {}
    for result in results:
        for finding in result.findings:
            raised.setdefault(Finding(finding.severity, finding.code, finding.message), []).append(result.methodology)
    blocks = []
    for severity, heading in (("warning", "Warnings"), ("note", "Notes")):
        items = [
            f"{', '.join(ids)}: {finding.message}" if named else finding.message
            for finding, ids in raised.items()
            if finding.severity == severity
        ]
        blocks += section(heading, Items(items))
    return blocks


def summary_table(result: CostResult) -> Table:
    rows = [[label, figure(getattr(result, name), unit), unit] for name, (label, unit) in SUMMARY_LABELS.items()]
    return Table(("", "", ""), rows, "lrl")


def caveats(results: Sequence[ResultRecord]) -> list[Block]:
    """What stands right under the headline figures: a line for each weighty default, and the remarks."""
    lines = []
    for name in dict.fromkeys(each.input for result in results for each in result.assumptions):
        found = [(result, each) for result in results for each in result.assumptions if each.input == name]
        lines.append(_assumed(found, named=len(results) > 1))
    said: dict[str, list[str]] = {}
    for result in results:
        for remark in result.remarks:
            said.setdefault(remark, []).append(result.methodology)
    lines += [remark if len(ids) == len(results) else f"{', '.join(ids)}: {remark}" for remark, ids in said.items()]
    return [Items(lines)] if lines else []


def _assumed(found: Sequence[tuple[ResultRecord, Assumption]], named: bool) -> str:
    """One default, with its effect on the method that it moves most."""

    def spread(pair: tuple[ResultRecord, Assumption]) -> float:
        costs = [cost for cost in (pair[0].cost_usd_per_ton, *pair[1][-2:]) if cost is not None]
        return (max(costs) - min(costs)) / (abs(costs[0]) or 1)

    result, (name, value, low, high, at_low, at_high) = max(found, key=spread)
    text = f"Assumed {name} = {show(value, 4)}."
    if spread(max(found, key=spread)) > 1e-9:
        by = f" by {result.methodology}" if named else ""
        if at_low is None or at_high is None:
            end, cost, refused = (high, at_high, low) if at_low is None else (low, at_low, high)
            text += f" At {show(end)}, a ton costs ${cost:,.0f}{by}; at {show(refused)}, it does not apply."
        else:
            text += f" From {show(low)} to {show(high)}, a ton costs ${at_low:,.0f} to ${at_high:,.0f}{by}."
    if name == "service":
        refusing = [each.methodology for each, assumption in found if assumption.result_high is None]
        text += " If the boiler is industrial, say so" + (
            f": {', '.join(refusing)} would not apply." if refusing else "."
        )
    return text


def summary_row(result: ResultRecord) -> dict[str, Any]:
    warnings = [finding.message for finding in result.findings if finding.severity == "warning"]
    return {
        "name": result.unit.get("name", ""),
        "methodology": result.methodology,
        "technology": result.model.technology,
        "status": "warning" if warnings else "ok",
        "dollar_year": result.dollar_year,
        **result.summary,
        "reason": " ".join(warnings),
    }
