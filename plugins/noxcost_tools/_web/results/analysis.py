"""The options of a unit and of the plant, ranked."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from noxcost import ResultRecord
from noxcost.toolkit import Heading, Items, figure
from noxcost_tools._analysis.api import Analysis
from noxcost_tools._analysis.data import is_under
from noxcost_tools._analysis.results import OptionResult, PlantResult, UnitResult
from noxcost_tools._filing import Callout, Part, assumption_lines, with_unit
from noxcost_tools._web.results import envelope
from noxcost_tools._web.results.tables import ABSENT, Cell, FigureTable, Row
from noxcost_tools._web.study import estimate_id
from noxcost_tools._web.wording import spoken

PLANT = "plant"
# Each figure of an option, with its label and unit.
COLUMNS = {
    "cost_usd_per_ton": ("Cost", "$/ton"),
    "incremental_usd_per_ton": ("Along the envelope", "$/ton"),
    "next_step_usd_per_ton": ("From the option before", "$/ton"),
    "nox_removed_tons_per_yr": ("Removed", "ton/yr"),
    "nox_out_lb_per_mmbtu": ("Outlet", "lb/MMBtu"),
    "capital_usd": ("Capital", "$"),
    "annual_cost_usd_per_yr": ("Annual cost", "$/yr"),
}


class Ranking(NamedTuple):
    table: FigureTable
    envelope: envelope.Envelope | None


def view(analysis: Analysis, tab: int, estimates: Mapping[str, ResultRecord], names: Mapping[str, str]) -> Any:
    unit = analysis.units[tab]
    rankings = [_ranking(unit, tab, analysis)]
    if len(analysis.units) > 1:
        rankings.append(_ranking(analysis.plant, PLANT, analysis))
    notes = [*analysis.study.notes, *unit.unit.notes]
    notes += [f"{option.name}: {note}" for option in unit.options for note in option.notes]
    notes += _said_once({names[key]: _findings(each, "note") for key, each in estimates.items()})
    return {
        "rankings": rankings,
        "caveats": _caveats(unit, estimates, names),
        "closing": [Heading(f"Notes on {unit.title}"), Items(notes)] if notes else [],
    }


def option_cell(option: OptionResult, owner: int | str, name: str) -> Cell:
    value, unit = getattr(option, name), COLUMNS[name][1]
    if value is None:
        return Cell(ABSENT)
    text = f"{value:.3g}" if unit == "lb/MMBtu" else figure(value, "$" if "$" in unit else unit)
    return Cell(text, estimate_id(owner, option.name), name)


def _ranking(ranked: UnitResult | PlantResult, owner: int | str, analysis: Analysis) -> Ranking:
    threshold = analysis.threshold_usd_per_ton
    rows = []
    for number, option in enumerate(ranked.options, 1):
        cells = [option_cell(option, owner, name) for name in COLUMNS] if option.is_costed else []
        for place, each in enumerate(cells):
            if each.name.endswith("usd_per_ton") and is_under(option, each.name, threshold):
                cells[place] = each._replace(is_marked=True)
        rows.append(Row(f"{number}. {option.name}" if cells else option.name, cells, remark=_standing(option)))
    baseline = f"{figure(ranked.baseline_tons_per_yr, 'ton/yr')} ton/yr at {ranked.nox_lb_per_mmbtu:.3g} lb/MMBtu"
    note = "Rates are annual averages, not 30-day limits. Select any figure to see how it is worked out."
    if threshold is not None:
        note += f" \N{CHECK MARK} marks what falls under {with_unit(threshold, '$/ton')}; that is no determination."
    headers = ["Option", *(", ".join(column) for column in COLUMNS.values())]
    table = FigureTable(f"{ranked.title}: baseline {baseline}", headers, rows, note)
    return Ranking(table, envelope.of_options(ranked.options))


def _standing(option: OptionResult) -> str:
    if option.is_infeasible:
        return f"Infeasible: {option.reason}"
    if option.reason:  # that of a costed option names units, which are the user's own words
        return f"{option.reason} Not ranked." if option.is_costed else spoken(option.reason)
    if option.dominated_by:
        return f"Dominated by {option.dominated_by}"
    return "On the envelope" if option.on_envelope else "Above the envelope"


def _caveats(unit: UnitResult, estimates: Mapping[str, ResultRecord], names: Mapping[str, str]) -> list[Part]:
    warnings = [*unit.warnings, *(f"{option.name}: {each}" for option in unit.options for each in option.warnings)]
    warnings += _said_once({names[key]: _findings(each, "warning") for key, each in estimates.items()})
    assumed = _said_once({names[key]: assumption_lines(each) for key, each in estimates.items()})
    assumed += _said_once({names[key]: list(map(spoken, each.remarks)) for key, each in estimates.items()})
    titled = (("Warnings", warnings), ("Assumed, and worth checking", assumed))
    return [Callout(f"{title}: {unit.title}", items) for title, items in titled if items]


def _findings(result: ResultRecord, severity: str) -> list[str]:
    return [spoken(finding.message) for finding in result.findings if finding.severity == severity]


def _said_once(sentences: Mapping[str, list[str]]) -> list[str]:
    """Each sentence, after the names of the estimates that say it, unless all do."""
    said: dict[str, list[str]] = {}
    for name, own in sentences.items():
        for sentence in own:
            said.setdefault(sentence, []).append(name)
    return [text if len(by) == len(sentences) > 1 else f"{'; '.join(by)}. {text}" for text, by in said.items()]
