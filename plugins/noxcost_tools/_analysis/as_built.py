"""The section of a filing that sets each unit's estimates beside what owners have reported."""

from noxcost import ResultRecord
from noxcost.toolkit import Heading
from noxcost_tools._analysis.baseline import figure_of
from noxcost_tools._analysis.results import CostedStudy, UnitResult
from noxcost_tools._charts import Chart
from noxcost_tools._evidence.filing import evidence_section
from noxcost_tools._evidence.findings import is_on_record
from noxcost_tools._filing import Captioned, Part, Section


def as_built(analysis: CostedStudy) -> Section:
    """What is the same for several units, such as a target's record or the sources, stands once, at the end."""
    title = ""
    topics: list[tuple[UnitResult, list[Part]]] = []  # each is a heading and what follows it
    for unit in analysis.units:
        title, parts = evidence_section(_distinct_estimates(unit))
        for part in parts:
            if isinstance(part, Heading):
                topics.append((unit, []))
            topics[-1][1].append(part)
    own: list[Part] = []
    common: list[list[Part]] = []
    for unit, topic in topics:
        if sum(other == topic for _, other in topics) < len({each.name for each, _ in topics}):
            own += [_of_unit(part, unit) for part in topic]
        elif topic not in common:
            common.append(topic)
    return Section(title, own + [part for topic in common for part in topic])


def _distinct_estimates(unit: UnitResult) -> list[ResultRecord]:
    """One for each method, target and quote. A control that stands alone is preferred to one after burners."""
    found: dict[tuple[str, float, object], ResultRecord] = {}
    for option in sorted(unit.options, key=lambda each: len(each.steps)):
        for step in filter(is_on_record, option.steps):
            outlet, quote = round(figure_of(step, "nox_out_lb_per_mmbtu"), 6), step.given.get("quoted_capital_usd")
            is_covered = quote is None and any(key[:2] == (step.methodology, outlet) for key in found)
            if not is_covered:
                found.setdefault((step.methodology, outlet, quote), step)
    return list(found.values())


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
