"""The findings as a reader gets them, in the terminal and in a filing."""

from collections.abc import Sequence

from noxcost import ResultRecord
from noxcost.document import Captioned, Chart, InReport, Part, Section
from noxcost.summaries import borrowed_fuel
from noxcost.toolkit import Items, Paragraph, Table, require
from noxcost_tools._library.evidence import recosting, tables
from noxcost_tools._library.evidence.achieved import Achieved
from noxcost_tools._library.evidence.bands import Estimate
from noxcost_tools._library.evidence.findings import Findings, findings_of
from noxcost_tools._library.evidence.nearest import LIKE_SIZE, Retrofits
from noxcost_tools._library.evidence.ratios import INLET_LB_PER_MMBTU, RECENT_YEAR, REMOVAL_PCT, votes_of
from noxcost_tools._library.evidence.wording import estimate_name, money, percent, rate

TITLE = "What was built, and what it achieves"
BOILER_TYPES = {
    None: "{} boilers",
    "fluidized_bed": "fluidized-bed {} boilers",
    "other": "{} boilers (fluidized beds aside)",
}


def evidence_section(results: Sequence[ResultRecord]) -> Section:
    """The section for one unit's results. It has no parts, and so is left out, if none is for SCR or SNCR."""
    is_wanted = any(result.model.technology in REMOVAL_PCT for result in results)
    return Section(TITLE, parts_of(findings_of(results)) if is_wanted else [])


def parts_of(findings: Findings) -> list[Part]:
    bands: list[Part] = [Items([_band(each, findings) for each in findings.estimates])]
    if any(each.band for each in findings.estimates):
        bands.append(Paragraph(_caution(findings)))
    bands.append(InReport(lambda: _chart(findings)))
    if not findings.escalation:
        bands.append(Paragraph("No project is named, since no cost index reaches the dollar-year of every estimate."))
    return [
        Section("Reported capital cost against each estimate", bands),
        *(_nearest(retrofits, findings) for retrofits in findings.retrofits),
        *map(_achieved, findings.achieved),
        Section(
            "Limits and sources of the record", [Items([*cost_limits(), _rate_limits()])] if findings.achieved else []
        ),
    ]


def _chart(findings: Findings) -> list[Chart]:
    require("matplotlib", extra="report")
    from noxcost_tools._library.evidence.chart import cost_chart

    return [cost_chart(findings)] if findings.retrofits else []


def cost_limits() -> list[str]:
    edition = tables.retrofits()
    return [
        f"Costs: {edition.credit}. Owners report the installed cost in the dollars of its day. The figures are not "
        "audited, and may or may not include financing and owner's costs. Implausible entries are left out, by rules "
        "on which the low end of a range depends heavily. Plants that have closed may be missing.",
        "Each method was run on each project with the boiler's size, fuel, firing and heat rate, in the dollars of its "
        "year. A plant counts once, however many units it has. The form gives no NOx rates, so inlet rates of "
        f"{INLET_LB_PER_MMBTU['coal']} lb/MMBtu for coal and {INLET_LB_PER_MMBTU['oil and gas']} for oil and gas are "
        f"assumed, with {REMOVAL_PCT['scr']} % removal for SCR and {REMOVAL_PCT['sncr']} % for SNCR, sea level and "
        "each method's defaults. The default sulfur content can double an SNCR estimate for bituminous coal.",
    ]


def _rate_limits() -> str:
    return (
        f"Rates: {tables.rates().credit}. Each is a year's NOx over its heat input, for a boiler that ran 1,000 hours "
        "and had the control all year. They show how boilers were run under their own permits and inlet rates, not "
        "what they could do, and are annual averages, not 30-day limits."
    )


def _band(estimate: Estimate, findings: Findings) -> str:
    name, own, band = estimate_name(estimate, findings), estimate.own, estimate.band
    reason = estimate.reason or ""
    if own is None:
        return f"{name}: no range. " + reason
    figure = f"{money(own.capital_usd)} in {own.dollar_year} dollars"
    if fuel := borrowed_fuel(own):
        figure += ", as if it burned " + fuel
    if own.capital_usd != estimate.result.capital_usd:
        figure += ", before any quote, addition or multiplier"
    if band is None:
        return f"{name}: no range for its estimate of {figure}. " + reason
    low, middle, high = (money(ratio * own.capital_usd) for ratio in (band.p10, band.p50, band.p90))
    sentences = [
        f"{name}: 8 in 10 plants since {RECENT_YEAR} reported {band.p10:.2f} to {band.p90:.2f} times this method's "
        f"estimate ({band.plants} plants, {band.first_year} to {band.last_year}; median {band.p50:.2f}).",
        f"For this unit, estimated at {figure}, that is {low} to {high}, with a median of {middle}.",
    ]
    sizes_mw = [each.project.capacity_mw for each in estimate.ratios]
    if not min(sizes_mw) <= findings.capacity_mw <= max(sizes_mw):
        sentences.append(f"This unit is outside their sizes, {min(sizes_mw):,.0f} to {max(sizes_mw):,.0f} MW.")
    if usual_usd := recosting.at_average_difficulty_usd(own):
        factor = own.given["retrofit_factor"]
        sentences.append(
            f"The estimate has a retrofit factor of {factor:g}, but the ratios already span easy and hard sites, so "
            f"that range counts difficulty twice: at a factor of 1 it is {money(band.p10 * usual_usd)} to "
            f"{money(band.p90 * usual_usd)}."
        )
    if elevation_ft := recosting.high_site_ft(own):
        text = f"The ratios are to estimates for sea level, and this unit is at {elevation_ft:,.0f} ft"
        if usual_usd := recosting.at_sea_level_usd(own):
            text += f": at sea level the range is {money(band.p10 * usual_usd)} to {money(band.p90 * usual_usd)}"
        sentences.append(f"{text}.")
    changed, usual_usd = recosting.at_methods_defaults(own)
    if changed:
        labels = ", ".join(own.model.inputs[name].label for name in changed)
        sentences.append(
            f"The plants were estimated at the method's defaults, and this unit is not ({labels}): at the defaults "
            f"the range is {money(band.p10 * usual_usd)} to {money(band.p90 * usual_usd)}."
        )
    return " ".join(sentences)


def _caution(findings: Findings) -> str:
    """With the figures of the first method of each technology, as an example."""
    sentences = [
        "This is a record, not a probability, and it changes no estimate. On the whole, later projects ran higher."
    ]
    for retrofits in findings.retrofits:
        for estimate in findings.estimates_of(retrofits.technology):
            if test := estimate.backtest:
                sentences.append(
                    f"For {estimate_name(estimate, findings)}, the median before {RECENT_YEAR} was "
                    f"{test.earlier.p50:.2f}, and the range of those years held {percent(test.held)} of the later "
                    f"plants, with {percent(test.above)} above it."
                )
                break
    last_year = max(each.band.last_year for each in findings.estimates if each.band)
    return " ".join([*sentences, f"None of these projects is later than {last_year}."])


def _nearest(retrofits: Retrofits, findings: Findings) -> Section:
    technology, year = retrofits.technology.upper(), findings.reference.dollar_year
    estimates = findings.estimates_of(retrofits.technology)
    page: list[Part] = [
        Paragraph(
            f"The {len(retrofits.nearest)} {retrofits.fuel_group} plants nearest to {findings.capacity_mw:,.0f} MW, "
            f"one unit of each; within {LIKE_SIZE} times that size, projects since {RECENT_YEAR} are taken first. "
            "They are examples: their spread is not a range for this unit."
        ),
    ]
    note = f"A plant's cost is as reported, in the dollars of its day; $/kW is in {year} dollars, on nameplate MW."
    if recosting.is_industrial(findings.reference):
        note += " This unit's MW is what its heat input would generate in a power plant."
    if any(each.is_repeated for each in retrofits.nearest):
        note += " An asterisk marks a cost that the plant also gives for another unit, which may be a total."
    page.append(Captioned(f"This unit among reported {technology} retrofits", _ranking(retrofits, findings), note))
    quotes = [_quote(each, each.quote_usd, retrofits, findings) for each in estimates if each.quote_usd is not None]
    return Section(f"The nearest {technology} retrofits", [*page, *map(Paragraph, dict.fromkeys(quotes))])


def _ranking(retrofits: Retrofits, findings: Findings) -> Table:
    """The projects from dearest to cheapest, with this unit's own figures in their places."""
    rows: dict[tuple[str, ...], float] = {}
    for project, usd_per_kw, is_repeated in retrofits.nearest:
        cost = f"{'* ' if is_repeated else ''}{project.cost_usd:,}"
        name = f"{project.plant}, {'units' if ' and ' in project.unit else 'unit'} {project.unit}"
        rows[name, _about(project), str(project.year), f"{project.capacity_mw:,.0f}", cost] = usd_per_kw
    named = set(rows)
    for estimate in findings.estimates_of(retrofits.technology):
        own_usd = estimate.own.capital_usd if estimate.own else None
        for label, usd in ((estimate_name(estimate, findings), own_usd), ("vendor's quote", estimate.quote_usd)):
            if usd is not None:
                year, size = str(estimate.result.dollar_year), f"{findings.capacity_mw:,.0f}"
                rows[f"This unit: {label}", "", year, size, f"{usd:,.0f}"] = findings.usd_per_kw(usd, estimate)
    order = sorted(rows, key=lambda row: -rows[row])
    return Table(
        ("Plant", "State, fuel, firing", "Year", "MW", "Cost, $", f"$/kW ({findings.reference.dollar_year})"),
        [(*row, f"{rows[row]:,.1f}") for row in order],
        "llrrrr",
        totals=[index for index, row in enumerate(order) if row not in named],
    )


def _about(project: tables.Project) -> str:
    """Such as "ND, lignite, cyclone". A coal's rank is not always reported."""
    fuel = {"subbituminous": "sub-bituminous"}.get(project.fuel, project.fuel)
    facts = (project.state, fuel, project.boiler_type)
    return ", ".join(each.replace("_", " ") for each in facts if each not in ("", "other"))


def _quote(estimate: Estimate, quote_usd: float, retrofits: Retrofits, findings: Findings) -> str:
    usd_per_kw = findings.usd_per_kw(quote_usd, estimate)
    cheaper = sum(each.usd_per_kw < usd_per_kw for each in retrofits.nearest)
    text = (
        f"The vendor's quote, {money(quote_usd)} in {estimate.result.dollar_year} dollars, is higher per kW than "
        f"{cheaper} of these {len(retrofits.nearest)} projects."
    )
    if estimate.own and estimate.band:
        usual_usd = recosting.at_average_difficulty_usd(estimate.own)  # as the plants were estimated
        ratio = quote_usd / (usual_usd or estimate.own.capital_usd)
        text += (
            f" It is {ratio:.2f} times the estimate by {estimate_name(estimate, findings)}"
            f"{', at a retrofit factor of 1' if usual_usd else ''}; of the "
            f"{estimate.band.plants} plants since {RECENT_YEAR}, "
            f"{percent(votes_of(estimate.ratios).share_below(ratio))} reported a lower multiple."
        )
    return text


def _achieved(achieved: Achieved) -> Section:
    technology, year = achieved.technology.upper(), tables.rates().year
    target = f"{rate(achieved.target_lb_per_mmbtu)} lb/MMBtu"
    title = f"The {technology} target of {target}"
    like = f"{BOILER_TYPES[achieved.boiler_type].format(achieved.fuel)} with {technology}"
    if not achieved.boilers:
        return Section(title, [Paragraph(f"The record for {year} holds no {like}.")])
    rows = [(f"{each.plant}, unit {each.unit}", each.state, f"{each.nox_lb_per_mmbtu:.4f}") for each in achieved.best]
    parts: list[Part] = [
        Paragraph(
            f"In {year}, {achieved.at_or_below} of {len(achieved.boilers)} {like} averaged {target} or less. "
            "These were the lowest:"
        ),
        Captioned(
            f"The lowest rates with {technology} in {year}", Table(("Plant", "State", "NOx, lb/MMBtu"), rows, "llr")
        ),
    ]
    return Section(title, parts)
