"""Cost categories, and the totals made from a methodology's cost lines."""

from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import add, mul
from typing import Any

from noxcost._engine.declarations import Category, Equation
from noxcost._standard.defaults import OURS

CATEGORIES = (
    Category("equipment", "Process equipment", "capital"),
    Category("reagent_system", "Reagent system", "capital"),
    Category("air_heater", "Air heater", "capital"),
    Category("balance_of_plant", "Balance of plant", "capital"),
    Category("construction", "Construction", "capital"),
    Category("indirect", "Indirect costs", "capital"),
    Category("whole_plant", "Not broken down", "capital"),
    Category("labor", "Operating labor", "fixed"),
    Category("maintenance", "Maintenance", "fixed"),
    Category("administration", "Administration", "fixed"),
    Category("testing", "Tuning and tests", "fixed"),
    Category("reagent", "Reagent", "variable"),
    Category("catalyst", "Catalyst", "variable"),
    Category("electricity", "Electricity", "variable"),
    Category("water", "Water", "variable"),
    Category("fuel", "Added fuel", "variable"),
    Category("ash", "Ash disposal", "variable"),
)

# The units that a cost line may have, and what brings each to the result's dollars or dollars a year.
CAPITAL_UNITS: Mapping[str, tuple[str | int, ...]] = {"$": ("capital_factor",)}
ANNUAL_UNITS: Mapping[str, tuple[str | int, ...]] = {
    "$/yr": (),
    "$/kW-yr": ("capacity_mw", 1000),
    "$/MWh": ("capacity_mw", "full_load_hours_per_yr"),
    "$/hr": ("full_load_hours_per_yr",),
}
GROUP_TOTALS = {
    "capital": ("capital_usd", "Total capital"),
    "fixed": ("fixed_om_usd_per_yr", "Fixed O&M"),
    "variable": ("variable_om_usd_per_yr", "Variable O&M"),
}


def line_units(category: Category) -> Mapping[str, tuple[str | int, ...]]:
    return CAPITAL_UNITS if category.group == "capital" else ANNUAL_UNITS


def totals(categories: Sequence[Category], lines: Sequence[Equation]) -> Iterable[Equation]:
    """An equation for each category's total, and for each group's."""
    for group, (name, label) in GROUP_TOTALS.items():
        unit = "$" if group == "capital" else "$/yr"
        members = [category for category in categories if category.group == group]
        for category in members:
            own = [line for line in lines if line.category == category.name]
            terms = [
                ([line.name for line in own if line.unit == line_unit], factors)
                for line_unit, factors in line_units(category).items()
            ]
            total = _sum(category.total, category.label, unit, [term for term in terms if term[0]])
            if all(line.when for line in own):
                total.when = tuple(dict.fromkeys(name for line in own for name in line.when))
            yield total
        yield _sum(name, label, unit, [([category.total], ()) for category in members])


def _sum(name: str, label: str, unit: str, terms: Sequence[tuple[list[str], tuple[str | int, ...]]]) -> Equation:
    def total(**values: Any) -> Any:
        products = [
            reduce(
                mul,
                [values[f] if isinstance(f, str) else f for f in factors],
                reduce(add, map(values.get, names)),
            )
            for names, factors in terms
        ]
        return reduce(add, products) if products else 0

    used = [each for names, factors in terms for each in (*names, *factors) if isinstance(each, str)]
    return Equation(
        name=name,
        function=total,
        arguments=tuple(dict.fromkeys(used)),
        label=label,
        unit=unit,
        source=f"{OURS}: sum of the cost lines",
        basis="assumed",
    )
