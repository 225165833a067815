"""The evidence as a section of an HTML or Word report."""

from collections.abc import Sequence

from noxcost import ResultRecord
from noxcost.toolkit import require
from noxcost_tools._library.evidence import page
from noxcost_tools._library.evidence.findings import Findings, findings_of, is_on_record
from noxcost_tools._library.filing import Section


def evidence_section(results: Sequence[ResultRecord]) -> Section:
    """The section for one unit's results. It has no parts, and so is left out, if none is for SCR or SNCR."""
    if not any(map(is_on_record, results)):
        return Section(page.TITLE, [])
    return section_of(findings_of(results))


def section_of(findings: Findings) -> Section:
    require("matplotlib", extra="report")
    from noxcost_tools._library.evidence.chart import cost_chart

    charts = [cost_chart(findings)] if findings.retrofits else []
    return Section(page.TITLE, [*page.bands(findings), *charts, *page.details(findings)])
