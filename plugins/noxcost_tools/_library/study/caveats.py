"""What a reader must know beside the figures: warnings, notes and weighty defaults, each said once."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from noxcost import ResultRecord
from noxcost_tools._library.filing import assumption_lines, has_quote, in_words, method_names
from noxcost_tools._library.study import wording
from noxcost_tools._library.study.chain import without_retirement
from noxcost_tools._library.study.results import CostedStudy, OptionResult

DEFAULT_OPTIONS = (
    "The study names no options, so these are the usual ones that each unit lacks, at default targets. "
    "A filing needs targets that suit the unit."
)
SAID_FOR_THE_STUDY = ("ignored_input", "retirement_must_be_enforceable")  # findings, and so not for each step
WARNINGS_IN_A_STUDY = ("coal_rank_unknown",)  # EPA's emissions files give no rank, and it can decide an analysis


class Where(NamedTuple):
    """A step, by the reader's names for its unit, its option, itself and its method."""

    unit: str
    option: str
    step: str
    method: str


def warnings(analysis: CostedStudy, in_names: bool = False) -> list[str]:
    """With `in_names`, a methodology's messages name no keys."""

    def of_step(option: OptionResult, step: ResultRecord) -> Iterator[str]:
        yield from option.warnings
        yield from _findings(step, "warning", in_names)

    of_units = [f"{unit.title}: {warning}" for unit in analysis.units for warning in unit.warnings]
    return of_units + _said_once(analysis, of_step)


def notes(analysis: CostedStudy, in_names: bool = False) -> list[str]:
    study = analysis.study
    for_all = {*study.scenario, *(key for unit in study.units for key in unit.keys)}
    # A key that is for every option need not suit every method, as long as one uses it.
    excused = {key for _, _, step in analysis.steps() for key in step.inputs if key in for_all}
    excused |= {"escalate_prices", "start_year"}

    def of_step(option: OptionResult, step: ResultRecord) -> Iterator[str]:
        yield from _findings(step, "note", in_names)
        if keys := [key for key in step.given if key not in step.inputs and key not in excused]:
            yield _spoken(f"Given, but ignored by {step.methodology}: {', '.join(keys)}.", step, in_names)

    return _said_once(analysis, of_step)


def remarks(analysis: CostedStudy, in_names: bool = False) -> list[str]:
    """Such as the method's own capital beside a quote."""

    def of_step(option: OptionResult, step: ResultRecord) -> Iterator[str]:
        # The cost at full life is given for the whole option, so each step's remark on it is left out.
        general = without_retirement(step).remarks if "retirement_year" in step.unit else step.remarks
        yield from (_spoken(remark, step, in_names) for remark in step.remarks if remark in general)
        if (days := step.given.get("operating_days", 365)) < 365:
            yield f"The control meets its target on {days:g} days a year. The option's outlet rate is for all 365."

    said = [*_said_once(analysis, of_step), *_priced_two_ways(analysis)]
    return [DEFAULT_OPTIONS, *said] if analysis.study.has_default_options else said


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


def assumed(analysis: CostedStudy, in_names: bool = False) -> list[str]:
    """Each weighty default, with the units that take it, and its effect on the option that it moves most."""
    examples = defaultdict(list)
    units: dict[tuple[str, float | str], dict[str, None]] = defaultdict(dict)
    for unit, option, step in analysis.steps():
        for each, line in zip(step.assumptions, assumption_lines(step), strict=True):
            ends = [end for end in (each.result_low, each.result_high) if end is not None]
            shift = max((abs(end - step.cost_usd_per_ton) for end in ends), default=0)
            # A step of a chain has no $/ton in the tables, so an option of one step makes the better example.
            weight = len(option.steps) == 1, shift / (abs(step.cost_usd_per_ton) or 1)
            now = f"{unit.title}, {wording.step_name(option, step)}, now {wording.dollars(step.cost_usd_per_ton)}/ton"
            examples[each.input, each.value].append((weight, f"{line.removesuffix('.')} (for {now})."))
            units[each.input, each.value][unit.title] = None
    lines = []
    for (key, value), titles in units.items():
        whose = "Every unit" if len(titles) == len(analysis.units) > 1 else ", ".join(titles)
        lines.append(f"{whose}: {max(examples[key, value])[1]}" + ("" if in_names else f" Give {key}."))
    return lines


def _spoken(message: str, step: ResultRecord, in_names: bool) -> str:
    return in_words(message, [step.model]) if in_names else message


def _findings(step: ResultRecord, severity: str, in_names: bool) -> Iterator[str]:
    for finding in step.findings:
        own_severity = "warning" if finding.code in WARNINGS_IN_A_STUDY else finding.severity
        if own_severity == severity and finding.code not in SAID_FOR_THE_STUDY:
            yield _spoken(finding.message, step, in_names)


def _said_once(analysis: CostedStudy, sentences_of: Callable[[OptionResult, ResultRecord], Iterable[str]]) -> list[str]:
    """Each sentence, after the units, options and steps for which it holds, unless it holds for all."""
    methods = method_names(step.model for _, _, step in analysis.steps())
    everywhere: list[Where] = []
    said: dict[str, list[Where]] = defaultdict(list)
    for unit, option, step in analysis.steps():
        everywhere.append(Where(unit.title, option.name, wording.step_name(option, step), methods[step.methodology]))
        for sentence in dict.fromkeys(sentences_of(option, step)):
            said[sentence].append(everywhere[-1])
    return [_whose(places, everywhere) + sentence for sentence, places in said.items()]


def _whose(places: list[Where], everywhere: list[Where]) -> str:
    """The shortest true description of some steps."""
    if places == everywhere:
        return ""
    units = list(dict.fromkeys(each.unit for each in places))
    if places == [each for each in everywhere if each.unit in units]:
        return f"{', '.join(units)}: "
    in_part = {(each.unit, each.option) for each in set(everywhere) - set(places)}

    def names(chosen: Iterable[Where]) -> str:
        listed = (each.step if (each.unit, each.option) in in_part else each.option for each in chosen)
        return wording.listing(list(dict.fromkeys(listed)))

    steps = {each.step for each in places}
    if len(steps) > 1 and places == [each for each in everywhere if each.method == places[0].method]:
        return f"{places[0].method}: "
    if places == [each for each in everywhere if each.step in steps]:
        return f"{names(places)}: "
    alike = defaultdict(list)
    for unit in units:
        alike[names(each for each in places if each.unit == unit)].append(unit)
    return "; ".join(f"{', '.join(titles)} ({listed})" for listed, titles in alike.items()) + ": "
