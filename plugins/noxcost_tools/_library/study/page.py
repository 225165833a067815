"""An analysis for the terminal, Markdown and notebooks."""

from noxcost.toolkit import Block, Heading, Items, Page, Paragraph
from noxcost_tools._library.study import caveats, wording
from noxcost_tools._library.study.results import CostedStudy, PlantResult, UnitResult
from noxcost_tools._library.study.wording import dollars, option_table

COSTS = (wording.OPTION, wording.OUTLET, wording.REMOVED, wording.CAPITAL, wording.ANNUAL, wording.AVERAGE)
RANKING = (wording.OPTION, wording.ALONG_ENVELOPE, wording.FROM_NEXT, wording.STANDING)


def page(analysis: CostedStudy) -> Page:
    blocks: list[Block] = [Paragraph(wording.lead(analysis))]
    for owner in analysis.tables:
        blocks += _owner(owner, analysis.threshold_usd_per_ton)
    notes = [*caveats.remarks(analysis), *caveats.notes(analysis), wording.INCREMENTS]
    if analysis.threshold_usd_per_ton is not None:
        notes.append(wording.NO_DETERMINATION)
    lists = {
        "Warnings": caveats.warnings(analysis),
        "Assumed, and worth checking": caveats.assumed(analysis),
        "Notes in the study": _notes_in_study(analysis),
        "Notes": notes,
    }
    for heading, items in lists.items():
        if items:
            blocks += [Heading(heading), Items(items)]
    return Page(wording.title(analysis), blocks)


def _owner(owner: UnitResult | PlantResult, threshold_usd_per_ton: float | None) -> list[Block]:
    blocks: list[Block] = [Heading(owner.title), Paragraph(f"Baseline: {wording.baseline(owner)}.")]
    if not owner.options:
        return [*blocks, Paragraph("It has no option.")]
    costed = [option for option in owner.options if option.is_costed]
    if costed:
        blocks.append(option_table(costed, COSTS))
    blocks.append(option_table(owner.options, RANKING))
    items = []
    if any(option.full_life_usd_per_ton is not None for option in costed):
        for_plant = f"With every unit at full life, a ton costs: {wording.full_life_costs(owner)}."
        items.append(wording.retirement(owner) if isinstance(owner, UnitResult) else for_plant)
    for option in costed:
        for added in (each for step in option.steps for each in wording.added_to(option, step)):
            amounts = {" of capital": added.capital_usd, " a year": added.annual_usd_per_yr}
            amount = " and ".join(dollars(usd) + words for words, usd in amounts.items() if usd) or "$0"
            share = f", a {100 * added.share:.0f} % share" if added.line.shared else ""
            items.append(f"{option.name} includes {added.line.label}: {amount}{share}.")
    if threshold_usd_per_ton is not None and any(option.reason is None for option in costed):
        for measure, names in wording.under_threshold(owner, threshold_usd_per_ton):
            items.append(f"At or under {dollars(threshold_usd_per_ton)}/ton by {measure}: {names}.")
    return [*blocks, Items(items)] if items else blocks


def _notes_in_study(analysis: CostedStudy) -> list[str]:
    notes = list(analysis.study.notes)
    notes += [f"{unit.title}: {note}" for unit in analysis.units for note in unit.unit.notes]
    return notes + [f"{option.name}: {note}" for option in analysis.plant.options for note in option.notes]
