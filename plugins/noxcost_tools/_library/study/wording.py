"""The figures and sentences that the terminal and the filing share."""

from collections.abc import Iterator, Sequence

from noxcost import ResultRecord
from noxcost.toolkit import Table
from noxcost_tools._library.study.consistency import takes_site_figure
from noxcost_tools._library.study.data import is_under
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._library.study.results import AddedShare, CostedStudy, OptionResult, PlantResult, UnitResult
from noxcost_tools._library.study.study import AddedLine

ABSENT = "-"
MOST_UNITS_ACROSS = 4  # of a printed page
OPTION, OUTLET, REMOVED = "Option", "Outlet, lb/MMBtu", "Removed, ton/yr"
CAPITAL, ANNUAL, AVERAGE = "Capital, $", "Annual cost, $/yr", "Average, $/ton"
ALONG_ENVELOPE, FROM_NEXT = "Envelope increment, $/ton", "Next-step increment, $/ton"
FULL_LIFE, STANDING = "At full life, $/ton", "Standing"
MEASURE_NAMES = {
    "cost_usd_per_ton": "average cost",
    "incremental_usd_per_ton": "envelope increment",
    "next_step_usd_per_ton": "next-step increment",
}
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


def whole(number: float | None) -> str:
    return ABSENT if number is None else f"{round(number):,}"


def dollars(usd: float | None) -> str:
    return f"${whole(usd)}".replace("$-", "-$")


def tons(tons_per_yr: float | None) -> str:
    return f"{tons_per_yr:.3g}" if tons_per_yr is not None and tons_per_yr < 100 else whole(tons_per_yr)


def rate(lb_per_mmbtu: float | None) -> str:
    return ABSENT if lb_per_mmbtu is None else f"{lb_per_mmbtu:.{4 if lb_per_mmbtu < 0.02 else 3}f}"


def baseline(owner: UnitResult | PlantResult) -> str:
    return f"{tons(owner.baseline_tons_per_yr)} tons of NOx a year, at {rate(owner.nox_lb_per_mmbtu)} lb/MMBtu"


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
    if option.reason is None and option.dominated_by:
        return f"Dominated by {option.dominated_by}."
    if option.reason is None:
        return "On the envelope." if option.on_envelope else "Above the envelope."
    if option.is_costed:
        return f"Not ranked. {option.reason}"
    return f"{'Infeasible' if option.is_infeasible else 'Not costed'}: {option.reason}"


def option_table(options: Sequence[OptionResult], columns: Sequence[str]) -> Table:
    """A column in which no option has a figure is left out."""

    def cells(option: OptionResult) -> dict[str, str]:
        says_why = not option.on_envelope and STANDING not in columns
        return {
            OPTION: option.name,
            OUTLET: rate(option.nox_out_lb_per_mmbtu),
            REMOVED: tons(option.nox_removed_tons_per_yr),
            CAPITAL: whole(option.capital_usd),
            ANNUAL: whole(option.annual_cost_usd_per_yr),
            AVERAGE: whole(option.cost_usd_per_ton),
            FULL_LIFE: whole(option.full_life_usd_per_ton),
            ALONG_ENVELOPE: short_standing(option) if says_why else whole(option.incremental_usd_per_ton),
            FROM_NEXT: whole(option.next_step_usd_per_ton),
            STANDING: standing(option),
        }

    rows = [cells(option) for option in options]
    kept = [column for column in columns if any(row[column] != ABSENT for row in rows)]
    align = "".join("l" if column in (OPTION, STANDING) else "r" for column in kept)
    return Table(kept, [[row[column] for column in kept] for row in rows], align)


def under_threshold(owner: UnitResult | PlantResult, threshold_usd_per_ton: float) -> Iterator[tuple[str, str]]:
    """Each measure's name, and the ranked options that are at or under the threshold on it."""
    ranked = [option for option in owner.options if option.reason is None]
    for measure, name in MEASURE_NAMES.items():
        yield name, listing([option.name for option in ranked if is_under(option, measure, threshold_usd_per_ton)])


def retirement(unit: UnitResult) -> str:
    """For a unit that has a retirement date."""
    year = unit.unit.keys["retirement_year"]
    if all(option.full_life_usd_per_ton == option.cost_usd_per_ton for option in unit.options):
        return f"{unit.title} retires in {year}, which shortens the life of no option that is costed."
    return (
        f"{unit.title} is costed to its retirement in {year}. Agencies accept only an enforceable date. "
        f"At full life, a ton costs: {full_life_costs(unit)}."
    )


def full_life_costs(owner: UnitResult | PlantResult) -> str:
    dated = [option for option in owner.options if option.full_life_usd_per_ton is not None]
    return listing([f"{option.name}, {dollars(option.full_life_usd_per_ton)}" for option in dated])
