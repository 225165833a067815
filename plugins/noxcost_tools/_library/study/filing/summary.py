"""The filing's first page: what was analyzed, and the answer."""

from collections.abc import Iterator

from noxcost.document import Captioned, Paragraph, Part, Table
from noxcost.summaries import in_sentence
from noxcost_tools._library.study import prose, provenance, tables, wording
from noxcost_tools._library.study.checklist.api import Checklist
from noxcost_tools._library.study.data import is_under
from noxcost_tools._library.study.filing import options
from noxcost_tools._library.study.filing.texts import LIMITS, labeled, on_units
from noxcost_tools._library.study.results import CostedStudy, OptionResult, UnitResult

MOST_ROWS = 12  # for the table to stay on the first page
FIGURES = ("nox_removed_tons_per_yr", "capital_usd", "annual_cost_usd_per_yr", "cost_usd_per_ton")
PURPOSES = {
    "cost": "estimates the cost of options to control nitrogen oxides (NOx) from {}",
    "four_factor": "applies the four factors of 42 U.S.C. 7491(g)(1) and 40 CFR 51.308(f)(2)(i) to the control of "
    "nitrogen oxides (NOx) from {}",
    "bact": "evaluates, by the top-down method, best available control technology (BACT) for nitrogen oxides (NOx) "
    "from {}",
    "ract": "evaluates reasonably available control technology (RACT) for nitrogen oxides (NOx) from {}",
}


def parts(analysis: CostedStudy, listed: Checklist) -> list[Part]:
    costed = [(unit, option) for unit, option in analysis.options() if option.is_costed]
    findings = [*_range(analysis, costed), *_threshold(analysis, costed), *_not_ranked(analysis)]
    return [
        Paragraph(" ".join(_opening(analysis))),
        Paragraph(" ".join(findings)),
        Paragraph(" ".join(options.proposed_in_short(analysis))),
        *([_table(analysis, costed)] if costed else []),
        Paragraph(" ".join(_caveats(listed))),
    ]


def _opening(analysis: CostedStudy) -> Iterator[str]:
    study, units = analysis.study, analysis.units
    subject = prose.units(unit.title for unit in units) if len(units) <= 4 else f"{len(units)} units"
    yield f"This analysis {PURPOSES[study.filing.kind].format(subject + (f' at {study.name}' if study.name else ''))}."
    for is_new in (False, True):
        if group := [unit for unit in units if unit.unit.is_new == is_new]:
            who = "the units together" if len(group) == len(units) > 1 else prose.units(unit.title for unit in group)
            who = "the unit" if len(units) == 1 else who
            verb = "would emit" if is_new else "emit" if len(group) > 1 else "emits"
            total = prose.tons(sum(unit.baseline_tons_per_yr for unit in group))
            yield f"Without further control, {who} {verb} about {total} of NOx a year."
    yield from provenance.left_out(study)


def _range(analysis: CostedStudy, costed: list[tuple[UnitResult, OptionResult]]) -> Iterator[str]:
    def said(unit: UnitResult, option: OptionResult) -> str:
        fuels = wording.borrowed_fuels(option)
        which = ", ".join(filter(None, (option.name, unit.title * (len(analysis.units) > 1), fuels)))
        return f"{prose.about(option.cost_usd_per_ton or 0)} a ton ({which})"

    if not costed:
        yield "No option is costed."
        return
    by_cost = sorted(costed, key=lambda pair: pair[1].cost_usd_per_ton or 0)
    low, high = said(*by_cost[0]), said(*by_cost[-1])
    opening = f"In {analysis.dollar_year} dollars, the average cost of the NOx removed"
    yield f"{opening} is about {low}." if len(costed) == 1 else f"{opening} runs from about {low} to {high}."


def _threshold(analysis: CostedStudy, costed: list[tuple[UnitResult, OptionResult]]) -> Iterator[str]:
    if (threshold := analysis.threshold_usd_per_ton) is None or not costed:
        return
    limit, measures = f"at or under {wording.dollars(threshold)} a ton", {"average": "cost_usd_per_ton"}
    if len(costed) > len({unit.name for unit, _ in costed}):  # a unit's only option has no other increment
        measures["incremental"] = "incremental_usd_per_ton"
    for word, measure in measures.items():
        under: dict[str, list[str]] = {}
        for unit, option in costed:
            if is_under(option, measure, threshold):
                under.setdefault(option.name, []).append(unit.title)
        if names := [on_units(analysis, name, titles) for name, titles in under.items()]:
            yield f"The {word} cost is {limit} for {prose.options(names)}."
        else:
            yield f"No option has an {word} cost {limit}."


def _not_ranked(analysis: CostedStudy) -> Iterator[str]:
    for is_infeasible, verdict in ((True, "technically infeasible"), (False, "not costed")):
        found = labeled(analysis, lambda _, option: not option.is_costed and option.is_infeasible == is_infeasible)  # noqa: B023
        if found:
            names = prose.capitalized(prose.options(name for name, _ in found))
            yield f"{names} {prose.to_be(*(name for name, _ in found))} {verdict}."


def _table(analysis: CostedStudy, costed: list[tuple[UnitResult, OptionResult]]) -> Captioned:
    """Every option of every unit or, where those are too many, the sums for the plant."""

    def row(owner: tables.Owner, option: OptionResult) -> list[str]:
        return [tables.option_cell(analysis, owner, option, key) for key in FIGURES]

    headers, caption = [*map(tables.header, FIGURES)], f"Cost of each option, in {analysis.dollar_year} dollars"
    if len(analysis.units) == 1:
        rows = [[tables.name_and_fuel(option), *row(unit, option)] for unit, option in costed]
        return Captioned(caption, Table(["Option", *headers], rows, "lrrrr"))
    if len(costed) <= MOST_ROWS:
        rows = [[unit.title, tables.name_and_fuel(option), *row(unit, option)] for unit, option in costed]
        return Captioned(caption, Table(["Unit", "Option", *headers], rows, "llrrrr"))
    borrowed = {option.name for _, option in costed if wording.borrowed_fuels(option)}
    rows = [
        [
            option.name + " (in part costed as another fuel)" * (option.name in borrowed),
            str(len(option.units)),
            *row(analysis.plant, option),
        ]
        for option in analysis.plant.options
        if option.is_costed
    ]
    return Captioned(
        f"{caption}, summed over the units that it is costed for", Table(["Option", "Units", *headers], rows, "lrrrrr")
    )


def _caveats(listed: Checklist) -> Iterator[str]:
    if doubts := [item.subject for item in listed.open if item.code.startswith("doubt_")]:
        yield f"The data are in doubt for {'; and for '.join(dict.fromkeys(doubts))}."
    if any(item.code == "fuel_bill" for item in listed.open):
        yield "The cost of a change of fuel leaves out the fuel bill."
    if assumed := [item.subject for item in listed.open if item.code == "assumed"]:
        values = "assumed values" if len(set(assumed)) > 1 else "an assumed value"
        yield f"The costs rest on {values} for the {prose.listed(map(in_sentence, assumed))}."
    yield f'{"They" if assumed else "The costs"} are study-level estimates, subject to what is stated under "{LIMITS}".'
