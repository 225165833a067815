"""The options of a unit and of the plant, ranked."""

from collections.abc import Callable
from typing import Any, NamedTuple

import attrs

from noxcost.toolkit import Heading, Items
from noxcost_tools._library.filing import Callout, Part
from noxcost_tools._library.study import caveats, wording
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._library.study.data import MEASURES, is_under
from noxcost_tools._library.study.results import OptionResult, PlantResult, UnitResult
from noxcost_tools._web.results import envelope
from noxcost_tools._web.results.tables import ABSENT, Cell, FigureTable, Row
from noxcost_tools._web.study import estimate_id
from noxcost_tools._web.wording import spoken

PLANT = "plant"
FULL_LIFE = "full_life_usd_per_ton"


class Column(NamedTuple):
    label: str
    unit: str
    written: Callable[[float], str] = wording.whole


class Ranking(NamedTuple):
    table: FigureTable
    envelope: envelope.Envelope | None


COLUMNS = {
    "cost_usd_per_ton": Column("Average", "$/ton"),
    FULL_LIFE: Column("At full life", "$/ton"),
    "incremental_usd_per_ton": Column("Envelope increment", "$/ton"),
    "next_step_usd_per_ton": Column("Next-step increment", "$/ton"),
    "nox_removed_tons_per_yr": Column("Removed", "ton/yr", wording.tons),
    "nox_out_lb_per_mmbtu": Column("Outlet", "lb/MMBtu", wording.rate),
    "capital_usd": Column("Capital", "$"),
    "annual_cost_usd_per_yr": Column("Annual cost", "$/yr"),
}


def view(analysis: Analysis, tab: int) -> dict[str, Any]:
    unit = analysis.units[tab]
    rankings = [_ranking(unit, tab, analysis)]
    if len(analysis.units) > 1:
        rankings.append(_ranking(analysis.plant, PLANT, analysis))
    warnings = caveats.warnings(analysis, in_names=True)
    if "retirement_year" in unit.unit.keys:
        warnings.append(wording.retirement(unit))
    assumed = [*caveats.assumed(analysis, in_names=True), *caveats.remarks(analysis, in_names=True)]
    notes = [wording.INCREMENTS, *analysis.study.notes]
    notes += [f"{option.name}: {note}" for option in unit.options for note in option.notes]
    beside: list[Part] = [Callout("Warnings", warnings)] if warnings else []
    assumed += [f"{unit.title}: {note}" for note in unit.unit.notes]  # such as a doubt about EPA's data
    if assumed:
        beside += [Heading("Assumed, and worth checking"), Items(assumed)]
    return {
        "lead": f"{wording.lead(analysis)} Select any figure to see how it is worked out.",
        "rankings": rankings,
        "caveats": beside,
        "closing": [Heading("Notes"), Items([*notes, *caveats.notes(analysis, in_names=True)])],
    }


def option_cell(option: OptionResult, owner: int | str, name: str, threshold: float | None = None) -> Cell:
    value = getattr(option, name)
    if value is None:
        return Cell(ABSENT)
    is_marked = name in MEASURES and option.reason is None and bool(is_under(option, name, threshold))
    return Cell(COLUMNS[name].written(value), estimate_id(owner, option.name), name, is_marked)


def _ranking(ranked: UnitResult | PlantResult, owner: int | str, analysis: Analysis) -> Ranking:
    threshold = analysis.threshold_usd_per_ton
    has_retirement = any(option.full_life_usd_per_ton is not None for option in ranked.options)
    names = [name for name in COLUMNS if name != FULL_LIFE or has_retirement]
    rows = []
    for number, option in enumerate(ranked.options, 1):
        if option.reason and not option.is_costed and not option.is_infeasible:  # infeasible: the user's own words
            option = attrs.evolve(option, reason=spoken(option.reason))
        standing = wording.standing(option)
        if option.is_costed:
            cells = [option_cell(option, owner, name, threshold) for name in names]
            rows.append(Row(f"{number}. {option.name}", cells, remark=standing))
        else:
            rows.append(Row(option.name, [], remark=standing))
    note = ""
    if threshold is not None:
        note = f"\N{CHECK MARK} At or under {wording.dollars(threshold)}/ton. {wording.NO_DETERMINATION}"
    headers = ["Option", *(f"{COLUMNS[name].label}, {COLUMNS[name].unit}" for name in names)]
    table = FigureTable(f"{ranked.title} emits {wording.baseline(ranked)}", headers, rows, note)
    return Ranking(table, envelope.of_options(ranked.options))
