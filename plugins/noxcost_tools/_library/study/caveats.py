"""What a reader must know beside the figures: warnings, notes and weighty defaults, each said once."""

import contextlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from noxcost import InputError, ResultRecord
from noxcost.document import Message, joined, marked, named
from noxcost.summaries import said_once
from noxcost.toolkit import FUELS
from noxcost_tools._library.names import has_quote
from noxcost_tools._library.study import prose, provenance, wording
from noxcost_tools._library.study.baseline import figure_of
from noxcost_tools._library.study.chain import without_retirement
from noxcost_tools._library.study.default_options import is_boiler
from noxcost_tools._library.study.places import Places
from noxcost_tools._library.study.results import CostedStudy, OptionResult

SAID_FOR_THE_STUDY = (
    "ignored_input",
    "retirement_must_be_enforceable",
    provenance.OTHER_FUEL,
)  # findings, and so not for each step
WARNINGS_IN_A_STUDY = ("coal_rank_unknown",)  # EPA's emissions files give no rank, and it can decide an analysis


def doubts(analysis: CostedStudy) -> list[str]:
    """About the units' own data."""
    units = analysis.units
    said = said_once({unit.title: unit.warnings for unit in units}, ", ".join)
    return [f"Every unit: {each}" if len(units) > 1 and each in units[0].warnings else each for each in said]


def about_the_totals(analysis: CostedStudy) -> list[str]:
    """What must stand beside any total for the plant."""
    doubted = [unit.title for unit in analysis.units if unit.warnings]
    included = [f"The totals include {provenance.listed(doubted)}, whose data are in doubt."] if doubted else []
    return [*included[: len(analysis.units) > 1], *provenance.left_out(analysis.study)]


def warnings(analysis: CostedStudy) -> list[str]:
    """About the costs."""

    def of_step(option: OptionResult, step: ResultRecord) -> Iterator[str]:
        yield from option.warnings
        yield from _findings(step, "warning")

    return [*analysis.study.warnings, *unlike_index_values(analysis), *_said_once(analysis, of_step)]


def unlike_index_values(analysis: CostedStudy) -> Iterator[str]:
    options: dict[str, dict[str, None]] = defaultdict(dict)
    for _, option, step in analysis.steps():
        with contextlib.suppress(InputError):  # a step that is not escalated may have no value for its year
            options[f"{figure_of(step, 'cost_index_value'):,.6g}"][option.name] = None
    if len(options) > 1:
        values = "; ".join(f"{value} for {', '.join(names)}" for value, names in options.items())
        fact = f"The options are escalated to different index values ({values}), so their ranking mixes unlike dollars."
        yield marked(Message(fact), "Give [[cost_index]] and [[cost_index_value]] once, for all options.")


def not_costed(analysis: CostedStudy) -> list[str]:
    """Why each option that should have had a figure has none."""
    reasons = {
        unit.title: [
            Message(f"{option.name} is not costed, and so is not among these. ", option.reason)
            for option in unit.options
            if option.reason and not option.is_infeasible
        ]
        for unit in analysis.units
    }
    return said_once(reasons, ", ".join)


def notes(analysis: CostedStudy) -> list[str]:
    study = analysis.study
    for_all = {*study.scenario, *(key for unit in study.units for key in unit.keys)}
    # A key that is for every option need not suit every method, as long as one uses it.
    excused = {key for _, _, step in analysis.steps() for key in step.inputs if key in for_all}
    excused |= {"escalate_prices", "start_year", "source_type", "fuel", "cost_as_fuel"}

    def of_step(option: OptionResult, step: ResultRecord) -> Iterator[str]:
        yield from (
            note for note in _findings(step, "note") if not Message(note).to_do
        )  # the rest are on the checklist
        if keys := [key for key in step.given if key not in step.inputs and key not in excused]:
            yield (
                "Given, but ignored by "
                + named(step.methodology, step.model.title)
                + ": "
                + joined(", ", map(named, keys))
                + "."
            )

    return _said_once(analysis, of_step)


def remarks(analysis: CostedStudy) -> list[str]:
    """Such as the method's own capital beside a quote."""

    def of_step(option: OptionResult, step: ResultRecord) -> Iterator[str]:
        # The cost at full life is given for the whole option, so each step's remark on it is left out.
        general = without_retirement(step).remarks if "retirement_year" in step.unit else step.remarks
        yield from (remark for remark in step.remarks if remark in general and not Message(remark).to_do)
        if (days := step.given.get("operating_days", 365)) < 365:
            yield f"The control meets its target on {days:g} days a year. The option's outlet rate is for all 365."

    return [*_said_once(analysis, of_step), *beyond_the_usual_options(analysis)]


def beyond_the_usual_options(analysis: CostedStudy) -> list[str]:
    usual = [
        unit
        for unit in analysis.units
        if is_boiler(unit.unit)
        and (unit.unit.keys.get("fuel") in FUELS or any(each.is_costed for each in unit.options))
    ]
    titles = [unit.title for unit in analysis.units if not any(unit is each for each in usual)]
    others = prose.units(titles) if titles else ""
    only = f"The usual options are meant for boilers on coal, oil or gas, and not for {others}."
    return [only] if others and analysis.study.has_default_options else []


def priced_two_ways(analysis: CostedStudy) -> Iterator[str]:
    """A quote stays in its own option, so a ranking may set it against an estimate of the same control."""
    options: dict[tuple[str, str], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for unit, option, step in analysis.steps():
        if step.technology != "other":
            quoted, estimated = options[unit.title, step.model.technology_label]
            (quoted if has_quote(step) else estimated).append(option.name)
    for (title, label), (quoted, estimated) in options.items():
        if quoted and estimated:
            yield (
                f"{title}: the ranking sets a quote for {label} ({wording.listing(quoted)}) against estimates of it "
                f"({wording.listing(estimated)})."
            )


def _findings(step: ResultRecord, severity: str) -> Iterator[str]:
    for finding in step.findings:
        own_severity = "warning" if finding.code in WARNINGS_IN_A_STUDY else finding.severity
        if own_severity == severity and finding.code not in SAID_FOR_THE_STUDY:
            yield finding.message


def _said_once(analysis: CostedStudy, sentences_of: Callable[[OptionResult, ResultRecord], Iterable[str]]) -> list[str]:
    """Each sentence, after the units, options and steps for which it holds, unless it holds for all."""
    places = Places(analysis)
    return said_once({at: sentences_of(option, step) for at, (_, option, step) in places.steps.items()}, places.whose)
