"""The section of a filing that sets each unit's estimates and targets beside what owners have reported."""

from collections import defaultdict

from noxcost import ResultRecord
from noxcost.document import Captioned, Part, Section, rounded
from noxcost.toolkit import Items, Paragraph, Table
from noxcost_tools._library.evidence.achieved import achieved
from noxcost_tools._library.evidence.bands import why_not_on_record
from noxcost_tools._library.evidence.findings import findings_of, is_on_record
from noxcost_tools._library.evidence.page import BOILER_TYPES, TITLE, cost_limits, parts_of
from noxcost_tools._library.evidence.tables import rates
from noxcost_tools._library.study import wording
from noxcost_tools._library.study.baseline import figure_of
from noxcost_tools._library.study.consistency import QUOTE
from noxcost_tools._library.study.results import CostedStudy, UnitResult


def as_built(analysis: CostedStudy) -> Section:
    """Capital is shown unit by unit. The targets of all units share one table, and the sources stand once."""
    parts: list[Part] = []
    for unit in analysis.units:
        if estimates := _distinct_estimates(unit):
            parts.append(Section(unit.title, parts_of(findings_of(estimates)._replace(achieved=[]))))
    whys = {
        unit.title: [why for option in unit.options for step in option.steps if (why := why_not_on_record(step))]
        for unit in analysis.units
    }
    others = Items([f"{title}: " + found[0] for title, found in whys.items() if found])
    sources = Section("Limits and sources of the reported costs", [Items(cost_limits())])
    return Section(
        TITLE, [others, *_not_compared(analysis), *parts, sources, _targets(analysis)] if parts else [others]
    )


def _distinct_estimates(unit: UnitResult) -> list[ResultRecord]:
    """Each quote, and one other estimate by each method: that of its most stringent option with the fewest steps."""

    def outlet(step: ResultRecord) -> str:
        return rounded(figure_of(step, "nox_out_lb_per_mmbtu"), "lb/MMBtu")

    in_order = sorted(unit.options, key=lambda option: (len(option.steps), option.nox_out_lb_per_mmbtu or 0))
    steps = [step for option in in_order for step in option.steps if is_on_record(step)]
    quoted = {(step.methodology, step.given[QUOTE]): step for step in reversed(steps) if QUOTE in step.given}
    chosen = list(quoted.values())
    for step in steps:
        peers = [other for other in chosen if other.methodology == step.methodology]
        if QUOTE not in step.given and all(QUOTE in other.given and outlet(other) != outlet(step) for other in peers):
            chosen.append(step)
    return chosen


def _not_compared(analysis: CostedStudy) -> list[Paragraph]:
    quoted = (
        f"{unit.title}, {option.name}"
        for unit, option, step in analysis.steps()
        if QUOTE in step.given and not is_on_record(step) and not why_not_on_record(step)
    )
    if names := list(dict.fromkeys(quoted)):
        listed = wording.listing(names)
        return [
            Paragraph(f"Only what is costed by an SCR or SNCR method is compared, and so not the quote for: {listed}.")
        ]
    return []


def _targets(analysis: CostedStudy) -> Section:
    units_by_row: dict[tuple[str, ...], list[str]] = defaultdict(list)
    lowest = {}
    for unit, option, step in analysis.steps():
        if is_on_record(step):
            record = achieved(step)
            like = f"{BOILER_TYPES[record.boiler_type].format(record.fuel)} with {step.model.technology_label}"
            count = f"{record.at_or_below} of {len(record.boilers)}" if record.boilers else "none on record"
            units_by_row[option.name, like, rounded(record.target_lb_per_mmbtu, "lb/MMBtu"), count].append(unit.name)
            if best := [f"{b.plant} ({b.state}), unit {b.unit}, {b.nox_lb_per_mmbtu:.3f}" for b in record.best]:
                lowest[like] = f"The lowest rates of {like}, in lb/MMBtu: {wording.listing(best)}."
    rows = [[name, ", ".join(dict.fromkeys(units)), *rest] for (name, *rest), units in units_by_row.items()]
    rows.sort(key=lambda row: -float(row[3]))
    table = Table(("Option", "Units", "Like boilers", "Target, lb/MMBtu", "At or below it"), rows, "lllrr")
    note = (
        f"From {rates().credit}. Annual averages of boilers that had the control all year. They show how those boilers "
        "were run under their own permits and inlet rates, not what they could do."
    )
    captioned = Captioned(f"How many like boilers averaged each target or less in {rates().year}", table, note)
    return Section("The targets beside the rates achieved", [captioned, Items(list(lowest.values()))])
