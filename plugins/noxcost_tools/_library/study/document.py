"""An analysis as the preparer sees it, in the terminal and on the web page. The agency gets the filing."""

from collections.abc import Iterator

from noxcost.document import Callout, InReport, Items, Page, Paragraph, Part, Section
from noxcost_tools._library.study import caveats, provenance, tables, wording
from noxcost_tools._library.study.checklist.api import TITLE, Checklist
from noxcost_tools._library.study.results import CostedStudy, UnitResult
from noxcost_tools._library.study.tables import MOST_UNITS_ACROSS, Owner
from noxcost_tools._library.study.wording import dollars


def document(analysis: CostedStudy, listed: Checklist) -> Page:
    owners: list[Owner] = [analysis.plant] if len(analysis.units) > 1 else []
    parts: list[Part] = [
        Paragraph(wording.lead(analysis)),
        _summary(analysis),
        _units(analysis),
        Section("The options", [Items(list(_option_notes(analysis)))], "options"),
        *(_ranking(analysis, owner) for owner in (*owners, *analysis.units)),
        Section("Notes", [Items([*caveats.notes(analysis), wording.INCREMENTS])], "notes"),
        Section("", [Callout(TITLE, listed.lines())], "caveats"),
    ]
    return Page(wording.title(analysis), parts)


def _summary(analysis: CostedStudy) -> Section:
    plant, count, threshold = analysis.plant, len(analysis.units), analysis.threshold_usd_per_ton
    verb = "would emit" if any(unit.unit.is_new for unit in analysis.units) else "emit" if count > 1 else "emits"
    emitter = f"The {count} units of this study {verb}" if count > 1 else f"{analysis.units[0].title} {verb}"
    opening = [f"{emitter} {wording.baseline(plant)}, before any option.", *provenance.baseline_sources(analysis.study)]
    owners = analysis.tables if count <= MOST_UNITS_ACROSS else (plant,)
    costs = [tables.average_costs(analysis, owners)] if plant.options and count > 1 else []  # one unit's are just below
    cheapest = [_cheapest(owner) for owner in owners if any(option.on_envelope for option in owner.options)]
    retirements = [wording.retirement(unit) for unit in analysis.units if "retirement_year" in unit.unit.keys]
    is_costed = any(option.is_costed for option in plant.options)
    data: list[Part] = [
        Paragraph(" ".join([*opening, *caveats.about_the_totals(analysis)])),
        Callout("Doubts about the data", caveats.doubts(analysis)),
    ]
    findings: list[Part] = [
        Items([*cheapest, *caveats.not_costed(analysis), *retirements, *caveats.remarks(analysis)]),
        *([tables.under_threshold(owners, threshold)] if is_costed and threshold is not None else []),
    ]
    answer = Section("What the options cost", [*costs, Section("", findings, "findings")])
    return Section("Summary", [Section("", data, "data"), answer])


def _cheapest(owner: Owner) -> str:
    first, *later = (option for option in owner.options if option.on_envelope)
    is_partial = any(option.is_costed and option.reason for option in owner.options)
    among = "of the options that reach every unit, " if is_partial else ""
    text = f"{owner.title}: {among}the cheapest tons come from {first.name}, at {dollars(first.cost_usd_per_ton)}/ton."
    further = [f"{dollars(option.incremental_usd_per_ton)} with {option.name}" for option in later]
    return f"{text} Each further ton costs {'; then '.join(further)}." if later else text


def _ranking(analysis: CostedStudy, owner: Owner) -> Section:
    is_unit, threshold = isinstance(owner, UnitResult), analysis.threshold_usd_per_ton
    baseline = [f"The baseline is {wording.baseline(owner)}."]
    if not is_unit:
        baseline += caveats.about_the_totals(analysis)
    elif isinstance(owner, UnitResult) and owner.warnings:
        baseline.append("The summary gives the doubts about its data.")
    parts: list[Part] = [Paragraph(" ".join(baseline))]
    if not owner.options:
        parts.append(Paragraph("It has no option."))
    else:
        parts += [tables.ranking(analysis, owner), Items(list(filter(None, map(wording.standing, owner.options))))]
        if threshold is not None and is_unit and len(analysis.units) > MOST_UNITS_ACROSS:
            parts.append(tables.under_threshold([owner], threshold))  # the summary has room only for the plant's
        parts.append(InReport(lambda: tables.chart(analysis, owner)))
    key = analysis.owner_id(owner)
    if isinstance(owner, UnitResult):
        build_up = Section("What the costs are made of", tables.build_up(owner), f"{key}/costs")
        return Section(owner.title, [Section("", parts, key), build_up])
    return Section("The plant as a whole", parts, key)


def _units(analysis: CostedStudy) -> Section:
    notes = Items([f"{unit.title}: {note}" for unit in analysis.units for note in unit.unit.notes])
    return Section("The units", [*map(Paragraph, analysis.study.notes), notes], "units")


def _option_notes(analysis: CostedStudy) -> Iterator[str]:
    for option in analysis.plant.options:
        members = [(unit, each) for unit, each in analysis.options() if each.name == option.name]
        for note in option.notes:
            whose = [unit.title for unit, each in members if note in each.notes]
            yield f"{option.name}{'' if len(whose) == len(members) else ' (' + ', '.join(whose) + ')'}: {note}"
