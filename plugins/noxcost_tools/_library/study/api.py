"""`noxcost_tools.analyze`."""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from noxcost import InputError, Registry, toolkit
from noxcost.toolkit import Input, Output, Page, Problem, current_registry, naming
from noxcost_tools._library.documents import Shown, shown_parts
from noxcost_tools._library.study import caveats, data, provenance, step_case
from noxcost_tools._library.study.checklist.api import Checklist, checklist
from noxcost_tools._library.study.costing import cost_study
from noxcost_tools._library.study.document import document
from noxcost_tools._library.study.filing.outline import filing
from noxcost_tools._library.study.filing_fields import INCLUDE
from noxcost_tools._library.study.reading import AnyStudy, read_study
from noxcost_tools._library.study.results import CostedStudy

THRESHOLD = Input(name="threshold", label="Threshold", unit="$/ton", low=0, high=1e9, table="")


@attrs.frozen(kw_only=True)
class Analysis(CostedStudy, Shown):
    """A study's `units` and its `plant`, each with `baseline_tons_per_yr` and ranked `options`."""

    registry: Registry = attrs.field(repr=False, eq=False)

    def to_dict(self) -> dict[str, Any]:
        """The analysis as `--format json` gives it."""
        items = [{"code": item.code, "message": str(item.message), "key": item.key} for item in self.checklist.open]
        return data.to_dict(self, self.registry, items)

    @functools.cached_property
    def checklist(self) -> Checklist:
        """What to give, check or write before filing, the weightiest first, and what has been confirmed."""
        return checklist(self, self.registry)

    def case(self, unit: str, option: str, step: int | None = None) -> dict[str, Any]:
        """The tables of the case that `--case` writes. `step` counts from 1, and defaults to the last."""
        return step_case.case_tables(self, step_case.find_step(self, str(unit), option, step), self.registry)

    @property
    def warnings(self) -> list[str]:
        """The doubts about the data, and the warnings of every step and of the analysis itself, each said once."""
        return [*caveats.doubts(self), *provenance.left_out(self.study), *caveats.warnings(self)]

    def document(self) -> Page:
        return document(self, self.checklist)

    def report(self) -> Page:
        """What Word and HTML show in place of the document."""
        return filing(self, self.checklist, self.registry)

    def filing(self) -> Page:
        title, parts = self.report()
        return Page(title, shown_parts(parts, in_report=True))


def output_of(analysis: Analysis) -> Output:
    return Output.of(analysis.document, analysis.to_dict, lambda: data.rows(analysis), analysis)


def case_output(analysis: Analysis, step: step_case.ChosenStep) -> Output:
    """As TOML or JSON it is the step's case. In any other format it is what `run` gives for that case."""
    tables = step_case.case_tables(analysis, step, analysis.registry)
    return toolkit.output_of(step.result)._replace(data=lambda: tables)


def analyze(
    study: AnyStudy,
    *,
    threshold: float | str | None = None,
    overrides: Mapping[str, Any] | None = None,
    allow_out_of_range: bool = False,
    include: Sequence[str] | str = (),
    registry: Registry | None = None,
) -> Analysis:
    """Cost and rank every option for every unit of a study, given as a file's path or as a mapping of its tables.

    `threshold` is in $/ton. `overrides` is a last layer, keyed as `--set` is. `include` adds appendices to the filing.
    Raises one InputError with every fault.
    """
    registry = registry or current_registry()
    problems: list[Problem] = []
    try:
        threshold_usd_per_ton = None if threshold is None else float(THRESHOLD.parse(threshold))
    except InputError as error:
        problems += error.problems
    try:
        appendices = INCLUDE.parse_list(include)
    except InputError as error:
        problems += error.problems
    try:
        checked = read_study(study, overrides or {}, registry)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(*problems)
    asked = tuple(dict.fromkeys((*checked.filing.include, *appendices)))
    checked = attrs.evolve(checked, filing=attrs.evolve(checked.filing, include=asked))
    with naming(checked.path):
        if threshold is None and checked.threshold is not None:
            threshold_usd_per_ton = float(THRESHOLD.parse(checked.threshold))
        costed = cost_study(checked, allow_out_of_range or checked.allow_out_of_range, registry)
    costed = attrs.evolve(costed, threshold_usd_per_ton=threshold_usd_per_ton)
    return Analysis(**attrs.asdict(costed, recurse=False), registry=registry)
