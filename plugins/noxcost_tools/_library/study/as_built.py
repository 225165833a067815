"""The section of a filing that sets each unit's estimates and targets beside what owners have reported."""

from collections import defaultdict

from noxcost import ResultRecord
from noxcost.toolkit import Heading, Items, Paragraph, Table
from noxcost_tools._library.charts import Chart
from noxcost_tools._library.evidence.achieved import achieved
from noxcost_tools._library.evidence.filing import section_of
from noxcost_tools._library.evidence.findings import findings_of, is_on_record
from noxcost_tools._library.evidence.page import BOILER_TYPES, TITLE, cost_limits
from noxcost_tools._library.evidence.tables import rates
from noxcost_tools._library.filing import Captioned, Part, Section
from noxcost_tools._library.study import wording
from noxcost_tools._library.study.baseline import figure_of
from noxcost_tools._library.study.consistency import QUOTE
from noxcost_tools._library.study.results import CostedStudy, UnitResult


def as_built(analysis: CostedStudy) -> Section:
    """Capital is shown unit by unit. The targets of all units share one table, and the sources stand once."""
    parts: list[Part] = []
    for unit in analysis.units:
        if estimates := _distinct_estimates(unit):
            of_capital = section_of(findings_of(estimates)._replace(achieved=[]))
            parts += [_of_unit(part, unit) for part in of_capital.parts]
    sources = Heading("Limits and sources of the reported costs"), Items(cost_limits())
    return Section(TITLE, [*_not_compared(analysis), *parts, *sources, *_targets(analysis)] if parts else [])


def _distinct_estimates(unit: UnitResult) -> list[ResultRecord]:
    """Each quote, and one other estimate by each method: that of its most stringent option with the fewest steps."""

    def outlet(step: ResultRecord) -> str:
        return wording.rate(figure_of(step, "nox_out_lb_per_mmbtu"))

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
        if QUOTE in step.given and not is_on_record(step)
    )
    if names := list(dict.fromkeys(quoted)):
        listed = wording.listing(names)
        return [
            Paragraph(f"Only what is costed by an SCR or SNCR method is compared, and so not the quote for: {listed}.")
        ]
    return []


def _of_unit(part: Part, unit: UnitResult) -> Part:
    def named(text: str) -> str:
        return f"{unit.title}: {text[0].lower() + text[1:] if text[1:2].islower() else text}"

    match part:
        case Heading(text):
            return Heading(named(text))
        case Captioned(caption):
            return part._replace(caption=named(caption))
        case Chart(title):
            return part._replace(title=named(title))
    return part


def _targets(analysis: CostedStudy) -> list[Part]:
    units_by_row: dict[tuple[str, ...], list[str]] = defaultdict(list)
    lowest = {}
    for unit, option, step in analysis.steps():
        if is_on_record(step):
            record = achieved(step)
            like = f"{BOILER_TYPES[record.boiler_type].format(record.fuel)} with {step.model.technology_label}"
            count = f"{record.at_or_below} of {len(record.boilers)}" if record.boilers else "none on record"
            units_by_row[option.name, like, wording.rate(record.target_lb_per_mmbtu), count].append(unit.name)
            if best := [f"{b.plant} ({b.state}), unit {b.unit}, {b.nox_lb_per_mmbtu:.3f}" for b in record.best]:
                lowest[like] = f"The lowest rates of {like}, in lb/MMBtu: {wording.listing(best)}."
    rows = [[name, ", ".join(dict.fromkeys(units)), *rest] for (name, *rest), units in units_by_row.items()]
    rows.sort(key=lambda row: -float(row[3]))
    table = Table(("Option", "Units", "Like boilers", "Target, lb/MMBtu", "At or below it"), rows, "lllrr")
    note = (
        f"From {rates().credit}. Annual averages of boilers that had the control all year. They show how those boilers "
        "were run under their own permits and inlet rates, not what they could do."
    )
    parts: list[Part] = [
        Heading("The targets beside the rates achieved"),
        Captioned(f"How many like boilers averaged each target or less in {rates().year}", table, note),
    ]
    return [*parts, Items(list(lowest.values()))] if lowest else parts
