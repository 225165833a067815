"""All that the record says about one unit's results."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from noxcost import InputError, ResultRecord
from noxcost_tools._library.evidence import recosting, tables
from noxcost_tools._library.evidence.achieved import Achieved, achieved
from noxcost_tools._library.evidence.bands import Estimate, why_not_on_record, with_band
from noxcost_tools._library.evidence.nearest import Retrofits, retrofits_like
from noxcost_tools._library.evidence.ratios import REMOVAL_PCT


class Findings(NamedTuple):
    """The projects are in the dollars of `reference`, the first result."""

    reference: ResultRecord
    escalation: Mapping[int, float]  # from each year to those dollars; empty if no index reaches them
    estimates: Sequence[Estimate]
    retrofits: Sequence[Retrofits]
    achieved: Sequence[Achieved]

    @property
    def capacity_mw(self) -> float:
        return float(recosting.value(self.reference, "capacity_mw"))

    def estimates_of(self, technology: str) -> list[Estimate]:
        return [each for each in self.estimates if each.result.model.technology == technology]

    def escalation_of(self, estimate: Estimate) -> float:
        """What brings an estimate to the projects' dollars: 1, unless the methods were left in different years."""
        return self.escalation[estimate.result.dollar_year]

    def usd_per_kw(self, capital_usd: float, estimate: Estimate) -> float:
        return capital_usd * self.escalation_of(estimate) / self.capacity_mw / 1000


def is_on_record(result: ResultRecord) -> bool:
    return result.model.technology in REMOVAL_PCT and not why_not_on_record(result)


def findings_of(results: Sequence[ResultRecord]) -> Findings:
    """The results are for one unit."""
    on_record = [result for result in results if is_on_record(result)]
    by_technology = {result.model.technology: result for result in on_record}
    targets = {(each.technology, each.target_lb_per_mmbtu): each for each in map(achieved, on_record)}
    escalation = _escalation(results)
    return Findings(
        reference=results[0],
        escalation=escalation,
        estimates=[with_band(result) for result in results],
        retrofits=[retrofits_like(result, escalation) for result in by_technology.values()] if escalation else [],
        achieved=list(targets.values()),
    )


def _escalation(results: Sequence[ResultRecord]) -> dict[int, float]:
    years = {project.year for project in tables.retrofits().rows} | {result.dollar_year for result in results}
    try:
        return {year: recosting.escalation_from(year, results[0]) for year in years}
    except InputError:
        return {}
