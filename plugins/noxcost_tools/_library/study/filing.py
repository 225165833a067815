"""An analysis as it is filed, in HTML or Word."""

from collections.abc import Iterator

import tomli_w

from noxcost import ResultRecord
from noxcost.toolkit import Heading, Items, Paragraph, Table
from noxcost_tools._library.filing import Captioned, Filing, Part, Section, has_quote, in_words, installed_models
from noxcost_tools._library.study import descriptions, summary, wording
from noxcost_tools._library.study.as_built import as_built
from noxcost_tools._library.study.baseline import figure_of
from noxcost_tools._library.study.chart import envelope_chart
from noxcost_tools._library.study.results import CostedStudy, OptionResult, PlantResult, UnitResult
from noxcost_tools._library.study.wording import ABSENT, option_table, step_name, whole

COLUMNS = (
    *(wording.OPTION, wording.OUTLET, wording.REMOVED, wording.CAPITAL, wording.ANNUAL),
    *(wording.AVERAGE, wording.FULL_LIFE, wording.ALONG_ENVELOPE, wording.FROM_NEXT),
)


def filing(analysis: CostedStudy) -> Filing:
    sections = [summary.summary(analysis), descriptions.units(analysis), descriptions.options(analysis)]
    if len(analysis.units) > 1:
        sections.append(Section("The plant as a whole", _ranking(analysis.plant, analysis)))
    sections += [Section(unit.title, [*_ranking(unit, analysis), *_build_up(unit)]) for unit in analysis.units]
    sections += [descriptions.basis(analysis), as_built(analysis)]
    return Filing(
        title=wording.title(analysis),
        lead=wording.lead(analysis),
        sections=sections,
        results={f"{unit.title}, {step_name(option, step)}": step for unit, option, step in analysis.steps()},
        case=tomli_w.dumps(analysis.study.to_dict()),
    )


def _ranking(owner: UnitResult | PlantResult, analysis: CostedStudy) -> list[Part]:
    parts: list[Part] = [Paragraph(f"The baseline is {wording.baseline(owner)}.")]
    if not owner.options:
        return [*parts, Paragraph("It has no option.")]
    table = option_table(owner.options, COLUMNS)
    note = "Outlet rates are annual averages."
    if wording.FULL_LIFE in table.headers:
        note += " The cost at full life disregards the retirement date; the ranking does not."
    parts.append(Captioned(f"{owner.title}: options by tons removed, in {analysis.dollar_year} dollars", table, note))
    if standings := list(_standings(owner)):
        parts.append(Items(standings))
    threshold = analysis.threshold_usd_per_ton
    if threshold is not None and isinstance(owner, UnitResult) and len(analysis.units) > wording.MOST_UNITS_ACROSS:
        parts.append(summary.threshold_table((owner,), threshold))  # the summary has room only for the plant's
    if chart := envelope_chart(owner, analysis):
        parts.append(chart)
    return parts


def _standings(owner: UnitResult | PlantResult) -> Iterator[str]:
    """Why each option that is off the envelope is so."""
    for option in owner.options:
        if option.dominated_by:
            yield f"{option.name} is dominated by {option.dominated_by}, which removes no less and costs no more."
        elif option.reason is None and not option.on_envelope:
            start = option.next_step_from or "no further control"
            yield f"{option.name} is not dominated, but lies above the envelope. Its next step is from {start}."
        elif option.is_costed and option.reason:
            yield f"{option.name}: {option.reason} Its figures are those of the rest of the plant, so it is not ranked."
        elif option.is_infeasible:
            yield f"{option.name} is infeasible: {option.reason}"
        elif option.reason:
            reason = in_words(option.reason, installed_models())
            yield f"{option.name} is not costed. {reason}"


def _build_up(unit: UnitResult) -> list[Part]:
    rows: list[list[str]] = []
    totals = []
    for option in unit.options:
        if option.steps:
            totals.append(len(rows))
            lines = list(_lines(option))
            recovery_usd = sum(step.capital_recovery_usd_per_yr for step in option.steps)
            life = _life(option.steps[0]) if len(lines) == 1 else ""
            rows.append(_row(option.name, life, option.capital_usd, recovery_usd, sum(map(_running_usd, option.steps))))
            if len(lines) > 1 or has_quote(option.steps[0]):
                rows += lines
    if not rows:
        return []
    headers = ("Option and its parts", "Life, yr", wording.CAPITAL, "Capital recovery, $/yr", "O&M, $/yr")
    table = Table((*headers, wording.ANNUAL), rows, "lrrrrr", totals)
    return [Heading("What the costs are made of"), Captioned(f"{unit.title}: the parts of each option's cost", table)]


def _lines(option: OptionResult) -> Iterator[list[str]]:
    """Each step without what is added to it, and then each addition under its own label."""
    for step in option.steps:
        recovery_factor = step.capital_recovery_usd_per_yr / step.capital_usd if step.capital_usd else 0.0
        added = wording.added_to(option, step)
        capital_usd = step.capital_usd - sum(each.capital_usd for each in added)
        running_usd = _running_usd(step) - sum(each.annual_usd_per_yr for each in added)
        rates = " to ".join(wording.rate(figure_of(step, key)) for key in ("nox_lb_per_mmbtu", "nox_out_lb_per_mmbtu"))
        quoted = ", as quoted" if has_quote(step) else ""
        label = f"{step.model.technology_label}, {rates} lb/MMBtu{quoted}"
        added_recovery_usd = (step.capital_usd - capital_usd) * recovery_factor
        yield _row(label, _life(step), capital_usd, step.capital_recovery_usd_per_yr - added_recovery_usd, running_usd)
        for each in added:
            label = each.line.label + (f" ({100 * each.share:.0f} % share)" if each.line.shared else "")
            life = _life(step) if each.capital_usd else ABSENT
            yield _row(label, life, each.capital_usd, each.capital_usd * recovery_factor, each.annual_usd_per_yr)


def _running_usd(step: ResultRecord) -> float:
    return step.annual_cost_usd_per_yr - step.capital_recovery_usd_per_yr


def _row(label: str, life: str, capital_usd: float | None, recovery_usd: float, running_usd: float) -> list[str]:
    return [label, life, *map(whole, (capital_usd, recovery_usd, running_usd, recovery_usd + running_usd))]


def _life(step: ResultRecord) -> str:
    """Capital that is recovered at a flat rate has none."""
    life = step.values.get("remaining_life_years") or step.inputs.get("life_years")
    return f"{life.value:g}" if life else ABSENT
