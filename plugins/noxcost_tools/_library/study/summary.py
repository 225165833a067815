"""The first page of a filing, which gives the answer."""

from noxcost.toolkit import Items, Paragraph, Table
from noxcost_tools._library.filing import Callout, Captioned, Part, Section
from noxcost_tools._library.study import caveats, wording
from noxcost_tools._library.study.results import CostedStudy, OptionResult, PlantResult, UnitResult
from noxcost_tools._library.study.wording import MOST_UNITS_ACROSS, dollars, tons, whole


def summary(analysis: CostedStudy) -> Section:
    plant, count = analysis.plant, len(analysis.units)
    emitter = f"The plant's {count} units emit" if count > 1 else f"{analysis.units[0].title} emits"
    parts: list[Part] = [Paragraph(f"{emitter} {wording.baseline(plant)}, before any option.")]
    owners = analysis.tables if count <= MOST_UNITS_ACROSS else (plant,)
    if plant.options:
        parts.append(_cost_per_ton(analysis, owners))
    findings = [_envelope(owner) for owner in owners if any(option.on_envelope for option in owner.options)]
    retirements = [wording.retirement(unit) for unit in analysis.units if "retirement_year" in unit.unit.keys]
    if items := [*findings, *retirements, *caveats.remarks(analysis, in_names=True)]:
        parts.append(Items(items))
    if findings and analysis.threshold_usd_per_ton is not None:
        parts.append(threshold_table(owners, analysis.threshold_usd_per_ton))
    if warnings := caveats.warnings(analysis, in_names=True):
        parts.append(Callout("Warnings", warnings))
    if assumed := caveats.assumed(analysis, in_names=True):
        parts.append(Callout("Assumed, and worth checking", assumed))
    return Section("Summary", parts)


def threshold_table(owners: tuple[UnitResult | PlantResult, ...], threshold_usd_per_ton: float) -> Captioned:
    rows = [
        [owner.title, *(names for _, names in wording.under_threshold(owner, threshold_usd_per_ton))]
        for owner in owners
    ]
    table = Table(["For", *(f"By {name}" for name in wording.MEASURE_NAMES.values())], rows, "llll")
    note = f"{wording.INCREMENTS} {wording.NO_DETERMINATION}"
    return Captioned(f"Options at or under {dollars(threshold_usd_per_ton)}/ton", table, note)


def _cost_per_ton(analysis: CostedStudy, owners: tuple[UnitResult | PlantResult, ...]) -> Captioned:
    def cell(option: OptionResult | None) -> str:
        if option is None:
            return wording.ABSENT
        if not option.is_costed:
            return wording.short_standing(option)
        mark = "\N{DAGGER} " if option.reason else "* " if option.dominated_by else ""
        return mark + whole(option.cost_usd_per_ton)

    by_name = [{option.name: option for option in owner.options} for owner in owners]
    rows = [
        [
            option.name,
            *(cell(options.get(option.name)) for options in by_name),
            tons(option.nox_removed_tons_per_yr),
            whole(option.capital_usd),
        ]
        for option in analysis.plant.options
    ]
    names = ["Plant" if owner is analysis.plant else owner.title for owner in owners]
    totals = ["Plant: removed, ton/yr", "Plant: capital, $"] if len(analysis.units) > 1 else []
    headers = ["Option", *(f"{name}, $/ton" for name in names), *(totals or [wording.REMOVED, wording.CAPITAL])]
    marks = {
        "*": "* Dominated: another option removes no less and costs no more.",
        "\N{DAGGER}": "\N{DAGGER} Lacks a unit, and is not ranked.",
    }
    note = " ".join(text for mark, text in marks.items() if any(c.startswith(mark) for row in rows for c in row[1:]))
    table = Table(headers, rows, "l" + "r" * (len(headers) - 1))
    return Captioned(f"Average cost of each option, in {analysis.dollar_year} dollars", table, note)


def _envelope(owner: UnitResult | PlantResult) -> str:
    first, *later = (option for option in owner.options if option.on_envelope)
    text = f"{owner.title}: the cheapest tons come from {first.name}, at {dollars(first.cost_usd_per_ton)}/ton."
    further = [f"{dollars(option.incremental_usd_per_ton)} with {option.name}" for option in later]
    return f"{text} Each further ton costs {'; then '.join(further)}." if later else text
