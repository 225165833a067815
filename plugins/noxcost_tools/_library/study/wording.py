"""The figures and sentences that the terminal and the filing share."""

from collections.abc import Sequence

from noxcost import ResultRecord
from noxcost.document import ABSENT, in_words, rounded, with_unit
from noxcost.summaries import borrowed_fuel
from noxcost_tools._library.study.baseline import figure_of, known_figure
from noxcost_tools._library.study.consistency import takes_site_figure
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._library.study.results import AddedShare, CostedStudy, OptionResult, PlantResult, UnitResult
from noxcost_tools._library.study.study import AddedLine

INCREMENTS = (
    "The envelope increment is the cost of each further ton from the option before it on the least-cost envelope. "
    "The next-step increment is that from the next less stringent option that is not dominated."
)
NO_DETERMINATION = "Whether a cost is reasonable is for the permitting authority to determine."


def title(analysis: CostedStudy) -> str:
    name = analysis.study.name or (analysis.units[0].title if len(analysis.units) == 1 else "")
    return f"{name}: NOx control cost analysis" if name else "NOx control cost analysis"


def lead(analysis: CostedStudy) -> str:
    text = f"Costs are in {analysis.dollar_year} dollars. Emission rates are annual averages, not 30-day limits."
    return f"{text} Inputs outside a document's range were allowed." if analysis.allow_out_of_range else text


def dollars(usd: float | None) -> str:
    return ABSENT if usd is None else with_unit(round(usd), "$")


def baseline(owner: UnitResult | PlantResult) -> str:
    text = f"{rounded(owner.baseline_tons_per_yr, 'ton/yr')} tons of NOx a year"
    if owner.nox_lb_per_mmbtu is not None:
        text += f", at {rounded(owner.nox_lb_per_mmbtu, 'lb/MMBtu')} lb/MMBtu"
    return text + (f" ({in_ppm(owner)})" if isinstance(owner, UnitResult) and owner.is_in_ppm else "")


def in_ppm(unit: UnitResult) -> str:
    return f"{rounded(unit.baseline.nox_ppm or 0, 'ppm')} ppm at {unit.baseline.reference_o2_pct:g} % O2"


def borrowed_fuels(option: OptionResult) -> str:
    """Such as "costed as lignite", or nothing."""
    fuels = dict.fromkeys(in_words(" " + fuel) for fuel in map(borrowed_fuel, option.steps) if fuel)
    return f"costed as{' and'.join(fuels)}" if fuels else ""


def listing(names: Sequence[str]) -> str:
    """With semicolons, since an option's name may have commas or "and" of its own."""
    return "; ".join(names) or "none"


def step_name(option: OptionResult, step: ResultRecord) -> str:
    if len(option.steps) == 1:
        return option.name
    return f"{option.name}, step {[each is step for each in option.steps].index(True) + 1}"


def added_to(option: OptionResult, step: ResultRecord) -> list[AddedShare]:
    """All that is added to a step: the option's lines if it is the last, and what its keys give with no label."""
    lines = list(option.added) if step is option.steps[-1] else []
    capital, annual = (step.given.get(key, 0) if takes_site_figure(step.model, key) else 0 for key in ADDED_KEYS)
    capital -= sum(line.capital_usd for line in lines)
    annual -= sum(line.annual_usd_per_yr for line in lines)
    if round(capital) or round(annual):
        lines.append(AddedShare(AddedLine(label="Added costs", capital_usd=capital, annual_usd_per_yr=annual), 1.0))
    return lines


def short_standing(option: OptionResult) -> str:
    """Why an option has no envelope increment, in a word or two."""
    if option.reason is None:
        return "dominated" if option.dominated_by else "off envelope"
    if option.is_costed:
        return "not ranked"
    return "infeasible" if option.is_infeasible else "not costed"


def standing(option: OptionResult) -> str:
    """Why an option is off the envelope. Empty if it is on it."""
    if option.dominated_by:
        return f"{option.name} is dominated by {option.dominated_by}."
    if option.reason is None:
        start = option.next_step_from or "no further control"
        return (
            ""
            if option.on_envelope
            else f"{option.name} is not dominated, but lies above the envelope. Its next step is from {start}."
        )
    if option.is_costed:
        return f"{option.name}: {option.reason} Its figures are those of the rest of the plant, so it is not ranked."
    return f"{option.name} is {'infeasible:' if option.is_infeasible else 'not costed.'} " + option.reason


def retirement(unit: UnitResult) -> str:
    """For a unit that has a retirement date."""
    year = unit.unit.keys["retirement_year"]
    if all(option.full_life_usd_per_ton == option.cost_usd_per_ton for option in unit.options):
        return f"{unit.title} retires in {year}, which shortens the life of no option that is costed."
    return f"{unit.title} is costed to its retirement in {year}. At full life, a ton costs: {full_life_costs(unit)}."


def full_life_costs(owner: UnitResult | PlantResult) -> str:
    dated = [option for option in owner.options if option.full_life_usd_per_ton is not None]
    return listing([f"{option.name}, {dollars(option.full_life_usd_per_ton)}" for option in dated])


def step_in_short(step: ResultRecord) -> str:
    """Its technology, and what it does to the rate."""
    label, removal_pct = step.model.technology_label, figure_of(step, "removal_pct")
    if not removal_pct:
        return "Change to the unit"
    if (inlet := known_figure(step, "nox_lb_per_mmbtu")) is None:
        return f"{label}, {removal_pct:.3g} % removal"
    outlet = figure_of(step, "nox_out_lb_per_mmbtu")
    return f"{label}, {rounded(inlet, 'lb/MMBtu')} to {rounded(outlet, 'lb/MMBtu')} lb/MMBtu"
