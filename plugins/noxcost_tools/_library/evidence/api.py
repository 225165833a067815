"""`noxcost_tools.evidence`, and its answer in the shapes that the formats ask for."""

from collections.abc import Iterable, Mapping
from typing import Any

import attrs

from noxcost import NotApplicableError, Registry, __version__, compare
from noxcost.document import Callout, Paragraph, named
from noxcost.summaries import name_of, said_once, unit_title
from noxcost.toolkit import (
    AnyMethodology,
    AnyScenario,
    AnyUnit,
    Output,
    Page,
    stand_in_field,
)
from noxcost_tools._library.documents import Shown
from noxcost_tools._library.evidence import page, tables
from noxcost_tools._library.evidence.bands import BOILERS_ONLY
from noxcost_tools._library.evidence.findings import Findings, findings_of


@attrs.frozen
class Evidence(Shown):
    """One unit's estimates and targets beside the record."""

    _findings: Findings = attrs.field(repr=False)
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The answer as `--format json` gives it."""
        reference = self._findings.reference
        return {
            "format": 1,
            "dollar_year": reference.dollar_year,
            "results": self.results,
            "projects": self.projects,
            "achieved": self.achieved,
            "warnings": list(self.warnings),
            "sources": [tables.retrofits().credit, tables.rates().credit],
            "versions": {"noxcost": __version__},
        }

    @property
    def results(self) -> list[dict[str, Any]]:
        """Each method's own estimate, with its band in ratios or the reason that it has none."""
        return [
            {
                "methodology": each.result.methodology,
                "technology": each.result.model.technology,
                "dollar_year": each.result.dollar_year,
                "capital_usd": each.own.capital_usd if each.own else None,
                "quote_usd": each.quote_usd,
                "band": each.band._asdict() if each.band else None,
                "reason": each.reason,
                **stand_in_field([each.result]),
            }
            for each in self._findings.estimates
        ]

    @property
    def projects(self) -> list[dict[str, Any]]:
        """The nearest retrofits of each technology, nearest first."""
        fields = ("plant", "plant_id", "unit", "state", "technology", "fuel", "year", "capacity_mw", "cost_usd")
        return [
            {name: getattr(each.project, name) for name in fields}
            | {"usd_per_kw": each.usd_per_kw, "cost_is_repeated": each.is_repeated}
            for retrofits in self._findings.retrofits
            for each in retrofits.nearest
        ]

    @property
    def achieved(self) -> list[dict[str, Any]]:
        """For each target, the number of like boilers, how many met it, and the best of them."""
        fields = ("plant", "plant_id", "unit", "state", "nox_lb_per_mmbtu")
        return [
            {
                "technology": each.technology,
                "target_lb_per_mmbtu": each.target_lb_per_mmbtu,
                "units": len(each.boilers),
                "at_or_below": each.at_or_below,
                "year": tables.rates().year,
                "best": [{name: getattr(boiler, name) for name in fields} for boiler in each.best],
            }
            for each in self._findings.achieved
        ]

    def document(self) -> Page:
        name = unit_title(str(self._findings.reference.unit.get("name") or ""))
        lead = Paragraph("Estimates and targets, beside what owners have reported to EIA and EPA.")
        parts = [lead, Callout("Warnings", self.warnings), *page.parts_of(self._findings)]
        return Page(f"{name}: {page.TITLE.lower()}", parts)


def evidence(
    unit: AnyUnit,
    scenario: AnyScenario = None,
    *,
    methodologies: Iterable[AnyMethodology] | None = None,
    as_published: bool = False,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> Evidence:
    """Cost a unit as `compare` does, and set each estimate and target beside what owners have reported."""
    try:
        comparison = compare(
            unit,
            scenario,
            methodologies=methodologies,
            as_published=as_published,
            allow_out_of_range=allow_out_of_range,
            registry=registry,
        )
    except NotApplicableError as error:
        raise NotApplicableError(*error.problems, f"{BOILERS_ONLY}") from None
    warnings = said_once(
        {
            name_of(result, comparison.results): [
                each.message for each in result.findings if each.severity == "warning"
            ]
            for result in comparison.results
        }
    )
    if methodologies is not None:
        warnings += [named(each.methodology) + " does not apply: " + each.reason for each in comparison.not_applicable]
    return Evidence(findings_of(comparison.results), tuple(warnings))


def output_of(answer: Evidence) -> Output:
    return Output.of(answer.document, answer.to_dict, lambda: _rows(answer), answer)


def _rows(answer: Evidence) -> list[Mapping[str, Any]]:
    """The three lists as one table, told apart by its first column."""
    rows: list[Mapping[str, Any]] = []
    for result in answer.results:
        band = {f"band_{name}": value for name, value in (result.pop("band") or {}).items()}
        rows.append({"kind": "result", **result, **band})
    dollar_year = rows[0]["dollar_year"]
    rows += [{"kind": "project", "dollar_year": dollar_year, **project} for project in answer.projects]
    for target in answer.achieved:
        best = target.pop("best")
        rows.append({"kind": "achieved", **target})
        rows += [{"kind": "best", "technology": target["technology"], "year": target["year"], **each} for each in best]
    return rows
