"""The views that the report draws: a difference, a tornado and the built projects."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs

from noxcost import Comparison, diff
from noxcost.document import Chart, Part
from noxcost.toolkit import SUMMARY_LABELS, Paragraph, current_registry, output_of
from noxcost_tools._library.documents import sections_by_key, shown_parts, walk
from noxcost_tools._library.estimates import charts
from noxcost_tools._library.evidence.page import evidence_section
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._library.study.as_built import as_built
from noxcost_tools._library.whatif.api import sensitivity_parts
from noxcost_tools._web.costing import Costing
from noxcost_tools._web.draft import Draft

_METRICS = ("cost_usd_per_ton", "capital_usd", "annual_cost_usd_per_yr")
_NO_RECORD = "The record is of SCR and SNCR on boilers, beside a published method. No such estimate is costed here."


class Chooser(NamedTuple):
    key: str  # in the draft's view
    label: str
    choices: Mapping[str, str]
    chosen: str


class Drawn(NamedTuple):
    choosers: Sequence[Chooser]
    shown: Sequence[Part]
    in_keys: Sequence[Part] = ()  # as in a report's appendix, and so folded away


def difference(draft: Draft, costing: Costing) -> Drawn:
    if len(costing.estimates) < 2:
        return Drawn([], [Paragraph("A difference needs two methods, and only one of those ticked applies.")])
    a = _chooser(draft, "a", "From method A", costing.names)
    b = _chooser(draft, "b", "To method B", {key: name for key, name in costing.names.items() if key != a.chosen})
    metric = _chooser(draft, "metric", "Figure", {name: SUMMARY_LABELS[name][0] for name in _METRICS})
    first = costing.estimates[a.chosen]
    found = diff(
        a.chosen,
        b.chosen,
        first.unit,
        first.scenario,
        metric=metric.chosen,
        as_published=draft.as_published,
        allow_out_of_range=draft.allow_out_of_range,
        registry=current_registry(),
    )
    sections = sections_by_key(output_of(found).document())
    return Drawn([a, b, metric], [charts.waterfall(found), *sections["bridge"].parts], sections["details"].parts)


def tornado(draft: Draft, costing: Costing) -> Drawn:
    chooser = _chooser(draft, "estimate", "Estimate", costing.names)
    return Drawn([chooser], sensitivity_parts(costing.estimates[chooser.chosen]))


def built(draft: Draft, costing: Costing) -> Drawn:
    subject = costing.subject
    if isinstance(subject, Comparison):
        parts = evidence_section(subject.results).parts
    else:
        assert isinstance(subject, Analysis)  # a review has no other view
        parts = as_built(attrs.evolve(subject, units=(subject.units[draft.tab],))).parts
    pictures = [part for part in walk(parts, in_report=True) if isinstance(part, Chart)]
    parts = [*pictures, *shown_parts(parts, in_report=False)]  # on a screen, the picture leads
    return Drawn([], parts or [Paragraph(_NO_RECORD)])


def _chooser(draft: Draft, key: str, label: str, choices: Mapping[str, str]) -> Chooser:
    wanted = str(draft.view.get(key))
    return Chooser(key, label, choices, wanted if wanted in choices else next(iter(choices)))
