"""A filing's sections, in the order that its kind calls for."""

from collections.abc import Iterator

import tomli_w

from noxcost import Registry
from noxcost.document import Items, Lines, Page, Paragraph, Part, Section, Table, in_words
from noxcost_tools._library.estimates.appendix import appendices
from noxcost_tools._library.study import wording
from noxcost_tools._library.study.checklist.api import TITLE, Checklist
from noxcost_tools._library.study.filing import basis, costs, facility, factors, options, summary
from noxcost_tools._library.study.filing.texts import LIMITS, TITLES, paragraphs
from noxcost_tools._library.study.filing_fields import APPENDICES
from noxcost_tools._library.study.results import CostedStudy


def filing(analysis: CostedStudy, listed: Checklist, registry: Registry) -> Page:
    study = analysis.study
    parts: list[Part] = [
        *_title_block(analysis),
        Section("Summary", summary.parts(analysis, listed), "summary"),
        Section("Introduction", paragraphs(study.filing.introduction)),
        Section("The facility and its units", facility.parts(analysis, registry)),
        *_body(analysis),
        Section("Basis of the estimates", basis.parts(analysis, registry)),
        Section(LIMITS, basis.limits(analysis, listed)),
        Section("Conclusion", paragraphs(study.filing.conclusion)),
        Section("References", [Items(basis.references(analysis))]),
        *_appendices(analysis, listed, registry),
    ]
    name = study.name or (analysis.units[0].title if len(analysis.units) == 1 else "")
    return Page(f"{name}: {TITLES[study.filing.kind]}".removeprefix(": "), parts)


def _title_block(analysis: CostedStudy) -> list[Table]:
    study, filing = analysis.study, analysis.study.filing
    rows = {
        "Location": ", ".join(filter(None, (study.county, study.state))),
        "ORIS code": study.oris_id,
        "Prepared for": filing.prepared_for,
        "Prepared by": filing.prepared_by,
        "Reference": filing.reference,
        "Date": filing.date,
    }
    filled = [[label, text] for label, text in rows.items() if text]
    return [Table(("", ""), filled, "ll")] if filled else []


def _body(analysis: CostedStudy) -> list[Section]:
    kind = analysis.study.filing.kind
    listed, feasibility = options.listed(analysis), options.feasibility(analysis)
    impacts, timing, life = factors.impacts(analysis), factors.time_to_comply(analysis), factors.useful_life(analysis)
    cost, proposal = costs.parts(analysis), options.proposal(analysis)
    is_retiring = any("retirement_year" in unit.unit.keys for unit in analysis.units)
    others = [
        Section("Time needed to comply", timing),
        Section("Remaining useful life", life if is_retiring else []),
    ]
    if kind == "four_factor":
        return [
            Section("Control options", [*listed, *options.infeasible(analysis)]),
            _factor("Factor 1: Cost of compliance", cost, "The cost of compliance was"),
            _factor("Factor 2: Time necessary for compliance", timing, "The time necessary for compliance was"),
            _factor("Factor 3: Energy and non-air quality environmental impacts", impacts, "These impacts were"),
            _factor("Factor 4: Remaining useful life", life, "Remaining useful life was"),
            Section("Proposed controls", proposal),
        ]
    if kind == "bact":
        weighed = [
            _factor("Economic impacts", cost, "Economic impacts were"),
            _factor("Energy and environmental impacts", impacts, "These impacts were"),
        ]
        return [
            Section("Step 1: Identify the control options", listed),
            Section("Step 2: Eliminate technically infeasible options", feasibility),
            _factor(
                "Step 3: Rank the remaining options by control effectiveness",
                options.ranked(analysis),
                "Control effectiveness was",
            ),
            Section("Step 4: Evaluate the energy, environmental and economic impacts", [*weighed, *others]),
            Section("Step 5: Select BACT", proposal or [Paragraph("This analysis proposes no option as BACT.")]),
        ]
    opening = [Section("Control options", [*listed, *options.infeasible(analysis)])]
    if kind == "ract":
        opening = [Section("Control options", listed), Section("Technical feasibility", feasibility)]
    return [
        *opening,
        _factor("Cost-effectiveness", cost, "Cost-effectiveness was"),
        Section("Energy and environmental impacts", impacts),
        *others,
        Section("Proposed RACT" if kind == "ract" else "Proposed controls", proposal),
    ]


def _factor(title: str, parts: list[Part], subject: str) -> Section:
    """A section that the outline requires keeps its heading, even with nothing under it."""
    return Section(title, parts or [Paragraph(f"{subject} not assessed.")])


def _appendices(analysis: CostedStudy, listed: Checklist, registry: Registry) -> Iterator[Section]:
    asked = analysis.study.filing.include
    wanted = APPENDICES if "all" in asked else asked
    if "evidence" in wanted:
        from noxcost_tools._library.study.as_built import as_built  # it loads the record

        yield as_built(analysis)._replace(is_appendix=True)
    if "equations" in wanted or "errata" in wanted:
        results = {f"{unit.title}, {wording.step_name(option, step)}": step for unit, option, step in analysis.steps()}
        titles = ("Inputs", "Each estimate", "Equations") * ("equations" in wanted) + ("Errata",) * ("errata" in wanted)
        yield from (section for section in appendices(results) if section.title in titles)
    if "study" in wanted:
        text = Lines(tomli_w.dumps(analysis.study.to_dict()).rstrip("\n").split("\n"))
        yield Section("The study", [Paragraph("This input gives the same figures again."), text], is_appendix=True)
    if "checklist" in wanted:
        lines = [in_words(line, list(registry.models.values())) for line in listed.lines()]  # with their advice
        yield Section(TITLE, [Items(lines or ["Nothing is open."])], is_appendix=True)
