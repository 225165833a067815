"""An analysis as one document. The terminal and the web page leave out what only a report has room for."""

from collections.abc import Iterator

import tomli_w

from noxcost.document import Callout, Chart, InReport, Items, Page, Paragraph, Part, Section
from noxcost_tools._library.estimates.appendix import appendices
from noxcost_tools._library.study import caveats, descriptions, provenance, tables, wording
from noxcost_tools._library.study.results import CostedStudy, UnitResult
from noxcost_tools._library.study.tables import MOST_UNITS_ACROSS, Owner
from noxcost_tools._library.study.wording import dollars


def document(analysis: CostedStudy) -> Page:
    owners: list[Owner] = [analysis.plant] if len(analysis.units) > 1 else []
    parts: list[Part] = [
        Paragraph(wording.lead(analysis)),
        _summary(analysis),
        descriptions.units(analysis),
        descriptions.options(analysis),
        *(_ranking(analysis, owner) for owner in (*owners, *analysis.units)),
        descriptions.basis(analysis),
        InReport(lambda: _closing(analysis)),
    ]
    return Page(wording.title(analysis), parts)


def _summary(analysis: CostedStudy) -> Section:
    plant, count, threshold = analysis.plant, len(analysis.units), analysis.threshold_usd_per_ton
    emitter = f"The {count} units of this study emit" if count > 1 else f"{analysis.units[0].title} emits"
    opening = [f"{emitter} {wording.baseline(plant)}, before any option.", *provenance.baseline_sources(analysis.study)]
    owners = analysis.tables if count <= MOST_UNITS_ACROSS else (plant,)
    costs = [tables.average_costs(analysis, owners)] if plant.options else []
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
    callouts = [
        Callout("Warnings", caveats.warnings(analysis)),
        Callout("Assumed, and worth checking", caveats.assumed(analysis)),
    ]
    # For one unit, a screen shows the same figures just below.
    overview = Section("", costs) if count > 1 else InReport(lambda: costs)
    answer = Section("What the options cost", [overview, Section("", findings, "findings")])
    return Section("Summary", [Section("", data, "data"), answer, Section("", callouts, "caveats")])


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
        parts.append(InReport(lambda: _chart(analysis, owner)))
    key = analysis.owner_id(owner)
    if isinstance(owner, UnitResult):
        build_up = Section("What the costs are made of", tables.build_up(owner), f"{key}/costs")
        return Section(owner.title, [Section("", parts, key), build_up])
    return Section("The plant as a whole", parts, key)


def _chart(analysis: CostedStudy, owner: Owner) -> list[Chart]:
    from noxcost_tools._library.study.chart import envelope_chart  # it loads matplotlib

    return [chart] if (chart := envelope_chart(owner, analysis)) else []


def _closing(analysis: CostedStudy) -> Iterator[Part]:
    from noxcost_tools._library.study.as_built import as_built  # it loads the record

    yield as_built(analysis)
    results = {f"{unit.title}, {wording.step_name(option, step)}": step for unit, option, step in analysis.steps()}
    yield from appendices(results, tomli_w.dumps(analysis.study.to_dict()))
