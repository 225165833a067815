"""Cost categories, and the totals made from a methodology's cost lines."""

import functools
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from operator import add, mul
from typing import Any, get_args

from noxcost._engine.declarations import Category, CostGroup, Declared, Equation
from noxcost._engine.errors import did_you_mean
from noxcost._engine.merge import inherit
from noxcost._engine.mistakes import is_name
from noxcost._standard.defaults import OURS

# Some lines, to be added up, and the factors that their sum is multiplied by.
ScaledLines = tuple[tuple[str, ...], tuple[str | int, ...]]

SUMMARY_LABELS: Mapping[str, tuple[str, str]] = {
    "capital_usd": ("Total capital", "$"),
    "capital_usd_per_kw": ("Capital per kW", "$/kW"),
    "fixed_om_usd_per_yr": ("Fixed O&M", "$/yr"),
    "variable_om_usd_per_yr": ("Variable O&M", "$/yr"),
    "capital_recovery_usd_per_yr": ("Capital recovery", "$/yr"),
    "annual_cost_usd_per_yr": ("Total annual cost", "$/yr"),
    "nox_removed_tons_per_yr": ("NOx removed", "ton/yr"),
    "cost_usd_per_ton": ("Cost per ton", "$/ton"),
}
SUMMARY = tuple(SUMMARY_LABELS)

CATEGORIES = (
    Category("equipment", "Process equipment", "capital"),
    Category("reagent_system", "Reagent system", "capital"),
    Category("air_heater", "Air heater", "capital"),
    Category("balance_of_plant", "Balance of plant", "capital"),
    Category("construction", "Construction", "capital"),
    Category("indirect", "Indirect costs", "capital"),
    Category("whole_plant", "Not broken down", "capital"),
    Category("added_capital", "Added capital", "capital"),
    Category("labor", "Operating labor", "fixed"),
    Category("maintenance", "Maintenance", "fixed"),
    Category("administration", "Administration", "fixed"),
    Category("testing", "Tuning and tests", "fixed"),
    Category("lumped_fixed", "Fixed O&M, not broken down", "fixed"),
    Category("taxes_insurance", "Taxes and insurance", "fixed"),
    Category("added_annual", "Added annual cost", "fixed"),
    Category("reagent", "Reagent", "variable"),
    Category("catalyst", "Catalyst", "variable"),
    Category("electricity", "Electricity", "variable"),
    Category("water", "Water", "variable"),
    Category("fuel", "Added fuel", "variable"),
    Category("ash", "Ash disposal", "variable"),
    Category("lumped_variable", "Variable O&M, not broken down", "variable"),
)

# The units that a cost line may have, and what brings each to the result's dollars or dollars a year.
CAPITAL_UNITS: Mapping[str, tuple[str | int, ...]] = {"$": ("capital_factor",)}
ANNUAL_UNITS: Mapping[str, tuple[str | int, ...]] = {
    "$/yr": (),
    "$/kW-yr": ("capacity_mw", 1000),
    "$/MWh": ("capacity_mw", "full_load_hours_per_yr"),
    "$/hr": ("full_load_hours_per_yr",),
}
GROUP_TOTALS = {"capital": "capital_usd", "fixed": "fixed_om_usd_per_yr", "variable": "variable_om_usd_per_yr"}


def line_units(category: Category) -> Mapping[str, tuple[str | int, ...]]:
    return CAPITAL_UNITS if category.group == "capital" else ANNUAL_UNITS


def add_totals(declared: Declared, categories: Collection[Category]) -> tuple[Category, ...]:
    """Add an equation for each total, and return the categories that have one."""
    lines = [equation for equation in declared.equations.values() if equation.category]
    from_core = {name for name, equation in declared.equations.items() if equation.document is None}
    with_lines = {line.category for line in lines}
    for total in _totals([category for category in categories if category.name in with_lines], lines):
        own_total = declared.equations.get(total.name)
        declared.equations[total.name] = inherit(total, own_total) if own_total else total
    # Added capital has a total, but no line, since it is not escalated.
    return tuple(c for c in categories if c.name in with_lines or (c in CATEGORIES and c.total in from_core))


def _totals(categories: Sequence[Category], lines: Sequence[Equation]) -> Iterable[Equation]:
    """An equation for each category's total, and for each group's."""
    for group, name in GROUP_TOTALS.items():
        label, unit = SUMMARY_LABELS[name]
        members = [category for category in categories if category.group == group]
        for category in members:
            own = [line for line in lines if line.category == category.name]
            terms = [
                (names, factors)
                for line_unit, factors in line_units(category).items()
                if (names := tuple(line.name for line in own if line.unit == line_unit))
            ]
            when = dict.fromkeys(name for line in own for name in line.when) if all(line.when for line in own) else ()
            yield sum_of(category.total, category.label, unit, *terms, when=tuple(when))
        yield sum_of(name, label, unit, *(((category.total,), ()) for category in members))


@functools.lru_cache(maxsize=1024)  # most totals recur in other methodologies, and are traced only once
def sum_of(name: str, label: str, unit: str, *terms: ScaledLines, when: tuple[str, ...] = ()) -> Equation:
    """The equation that adds up the terms. Models share it, so it must not be changed."""

    def total(**values: Any) -> Any:
        products = []
        for names, factors in terms:
            numbers: list[Any] = [values[factor] if isinstance(factor, str) else factor for factor in factors]
            products.append(functools.reduce(mul, numbers, functools.reduce(add, map(values.get, names))))
        return functools.reduce(add, products) if products else 0

    used = [each for names, factors in terms for each in (*names, *factors) if isinstance(each, str)]
    return Equation(
        name=name,
        function=total,
        arguments=tuple(dict.fromkeys(used)),
        label=label,
        unit=unit,
        source=f"{OURS}: sum of the cost lines",
        basis="assumed",
        when=when,
    )


def cost_line_mistakes(declared: Declared, categories: Mapping[str, Category], location: str) -> Iterator[str]:
    has_capital = False
    for category in declared.categories.values():
        if category.group not in get_args(CostGroup) or not is_name(category.name):
            yield f"{location}: category {category.name} needs a lower-case name and a group of {get_args(CostGroup)}."
    for line in declared.equations.values():
        if line.category is None:
            continue
        if line.category not in categories:
            hint = did_you_mean(line.category, categories, "Declare it with .category(name, group=...).")
            yield f"{line.location}: {line.name} has the unknown category {line.category}.{hint}"
        elif line.name in SUMMARY or line.name == categories[line.category].total:
            yield f"{line.location}: {line.name} is a total that noxcost makes. Give the cost line another name."
        elif line.unit not in line_units(categories[line.category]):
            units = " or ".join(line_units(categories[line.category]))
            yield f"{line.location}: {line.name} is in the category {line.category}, so its unit is {units}."
        has_capital |= line.category not in categories or categories[line.category].group == "capital"
    if not has_capital:
        yield (
            f"{location}: the output capital_usd is missing, since no equation is a capital cost. "
            'Give one unit="$" and a category such as "equipment".'
        )
