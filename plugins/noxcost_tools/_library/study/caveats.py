"""What a reader must know beside the figures: warnings, notes and weighty defaults, each said once."""

import contextlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from noxcost import InputError, ResultRecord
from noxcost.document import Message, joined, marked, named
from noxcost.summaries import assumption_line, method_names, said_once
from noxcost.toolkit import FUELS
from noxcost_tools._library.names import has_quote
from noxcost_tools._library.study import provenance, wording
from noxcost_tools._library.study.baseline import figure_of
from noxcost_tools._library.study.chain import without_retirement
from noxcost_tools._library.study.default_options import is_boiler
from noxcost_tools._library.study.results import CostedStudy, OptionResult

DEFAULT_OPTIONS = marked(
    "The study names no options, so these are the usual ones that each unit lacks, at default targets.",
    "A filing needs targets that suit the unit.",
)
SAID_FOR_THE_STUDY = ("ignored_input", "retirement_must_be_enforceable")  # findings, and so not for each step
WARNINGS_IN_A_STUDY = ("coal_rank_unknown",)  # EPA's emissions files give no rank, and it can decide an analysis


class Where(NamedTuple):
    """A step, by the reader's names for its unit, its option, itself and its method."""

    unit: str
    option: str
    step: str
    method: str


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

    return [*analysis.study.warnings, *_unlike_index_values(analysis), *_said_once(analysis, of_step)]


def _unlike_index_values(analysis: CostedStudy) -> Iterator[str]:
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
        yield from _findings(step, "note")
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
        yield from (remark for remark in step.remarks if remark in general)
        if (days := step.given.get("operating_days", 365)) < 365:
            yield f"The control meets its target on {days:g} days a year. The option's outlet rate is for all 365."

    said = [*_said_once(analysis, of_step), *_priced_two_ways(analysis)]
    if not analysis.study.has_default_options:
        return said
    usual = [unit for unit in analysis.units if is_boiler(unit.unit) and unit.unit.keys.get("fuel") in FUELS]
    others = ", ".join(unit.title for unit in analysis.units if not any(unit is each for each in usual))
    only = f"The usual options are meant for boilers on coal, oil or gas, which leaves out {others}."
    return [DEFAULT_OPTIONS, *([only] if others else []), *said]


def _priced_two_ways(analysis: CostedStudy) -> Iterator[str]:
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


def assumed(analysis: CostedStudy) -> list[str]:
    """Each weighty default, with the units that take it, and its effect on the option that it moves most."""
    examples = defaultdict(list)
    units: dict[tuple[str, float | str], dict[str, None]] = defaultdict(dict)
    for unit, option, step in analysis.steps():
        for each in step.assumptions:
            ends = [end for end in (each.result_low, each.result_high) if end is not None]
            shift = max((abs(end - step.cost_usd_per_ton) for end in ends), default=0)
            # A step of a chain has no $/ton in the tables, so an option of one step makes the better example.
            weight = len(option.steps) == 1, shift / (abs(step.cost_usd_per_ton) or 1)
            now = f"{unit.title}, {wording.step_name(option, step)}, now {wording.dollars(step.cost_usd_per_ton)}/ton"
            examples[each.input, each.value].append((weight, assumption_line(step, each, f" (for {now})")))
            units[each.input, each.value][unit.title] = None
    lines: list[str] = []
    for (key, value), titles in units.items():
        whose = "Every unit" if len(titles) == len(analysis.units) > 1 else ", ".join(titles)
        lines.append(f"{whose}: " + max(examples[key, value])[1])
    return lines


def _findings(step: ResultRecord, severity: str) -> Iterator[str]:
    for finding in step.findings:
        own_severity = "warning" if finding.code in WARNINGS_IN_A_STUDY else finding.severity
        if own_severity == severity and finding.code not in SAID_FOR_THE_STUDY:
            yield finding.message


def _said_once(analysis: CostedStudy, sentences_of: Callable[[OptionResult, ResultRecord], Iterable[str]]) -> list[str]:
    """Each sentence, after the units, options and steps for which it holds, unless it holds for all."""
    methods = method_names(step.model for _, _, step in analysis.steps())
    sentences = {
        Where(unit.title, option.name, wording.step_name(option, step), methods[step.methodology]): sentences_of(
            option, step
        )
        for unit, option, step in analysis.steps()
    }
    return said_once(sentences, lambda places: _whose(places, list(sentences)))


def _whose(places: list[Where], everywhere: list[Where]) -> str:
    """The shortest true description of some steps."""
    units = list(dict.fromkeys(each.unit for each in places))
    if places == [each for each in everywhere if each.unit in units]:
        return ", ".join(units)
    in_part = {(each.unit, each.option) for each in set(everywhere) - set(places)}

    def names(chosen: Iterable[Where]) -> str:
        listed = (each.step if (each.unit, each.option) in in_part else each.option for each in chosen)
        return wording.listing(list(dict.fromkeys(listed)))

    steps = {each.step for each in places}
    if len(steps) > 1 and places == [each for each in everywhere if each.method == places[0].method]:
        return places[0].method
    if places == [each for each in everywhere if each.step in steps]:
        return names(places)
    alike = defaultdict(list)
    for unit in units:
        alike[names(each for each in places if each.unit == unit)].append(unit)
    return "; ".join(f"{', '.join(titles)} ({listed})" for listed, titles in alike.items())
