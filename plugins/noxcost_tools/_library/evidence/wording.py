"""Names and figures as the pages and the chart spell them."""

from noxcost.summaries import method_names
from noxcost.toolkit import show
from noxcost_tools._library.evidence import recosting
from noxcost_tools._library.evidence.bands import Estimate
from noxcost_tools._library.evidence.findings import Findings


def estimate_name(estimate: Estimate, findings: Findings) -> str:
    """The method's name, with its target or its place where a study uses the method twice."""
    method = estimate.result.methodology
    name = method_names(each.result.model for each in findings.estimates)[method]
    namesakes = [each for each in findings.estimates if each.result.methodology == method]
    if len(namesakes) == 1:
        return name
    targets = [rate(recosting.value(each.result, "nox_out_lb_per_mmbtu")) for each in namesakes]
    place = [each is estimate for each in namesakes].index(True)
    if len(set(targets)) == len(targets):
        return f"{name}, to {targets[place]} lb/MMBtu"
    return f"{name} ({place + 1})"


def money(usd: float) -> str:
    """To three figures, since the record supports no more."""
    rounded = float(f"{usd:.3g}")
    if rounded < 1e6:
        return f"${rounded:,.0f}"
    decimals = 0 if rounded >= 1e8 else 1 if rounded >= 1e7 else 2
    return f"${rounded / 1e6:,.{decimals}f}M"


def rate(lb_per_mmbtu: float) -> str:
    return show(lb_per_mmbtu, 4)


def percent(share: float) -> str:
    return f"{100 * share:.0f} %"
