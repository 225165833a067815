"""The report's titles, and how it says which method and which dollars a figure belongs to."""

from collections.abc import Sequence

from noxcost import Comparison, Difference, ResultRecord
from noxcost_tools._library.filing import has_quote, key_label, method_names
from noxcost_tools._library.study.study import unit_title


def mixes_years(results: Sequence[ResultRecord]) -> bool:
    return len({result.dollar_year for result in results}) > 1


def in_dollars(results: Sequence[ResultRecord]) -> str:
    return "in the dollar-year of each method" if mixes_years(results) else f"in {results[0].dollar_year} dollars"


def names_of(results: Sequence[ResultRecord]) -> dict[str, str]:
    """Each result's method, by its id."""
    return method_names(result.model for result in results)


def name_of(result: ResultRecord, among: Sequence[ResultRecord], with_technology: bool = False) -> str:
    """The result's method, with its dollar-year if the others have another."""
    name, technology = names_of(among)[result.methodology], result.model.technology_label
    if with_technology and technology.lower() not in name.lower():
        name = f"{technology}: {name}"
    return f"{name} ({result.dollar_year} $)" if mixes_years(among) else name


def unit_name(result: ResultRecord) -> str:
    return unit_title(str(result.unit.get("name") or "Unnamed unit"))


def title_of(subject: ResultRecord | Comparison | Difference) -> str:
    if isinstance(subject, ResultRecord):
        return f"{unit_name(subject)}: cost of {subject.model.technology_label}"
    if isinstance(subject, Comparison):
        return f"{unit_name(subject.results[0])}: cost of NOx control"
    return f"{unit_name(subject.a)}: why two cost estimates differ"


def off_basis(comparison: Comparison) -> list[str]:
    """A sentence for each method that the user moved off the common basis."""
    names, models = names_of(comparison.results), [result.model for result in comparison.results]
    return [
        f"{names[method]} is off the common basis in: {'; '.join(key_label(key, models) for key in keys)}."
        for method, keys in comparison.off_basis.items()
    ]


def step_labels(difference: Difference) -> list[str]:
    """Each step of the bridge. One that belongs to a single method calls it A or B."""
    a, b = (f"{result.methodology}: " for result in (difference.a, difference.b))
    return [step.label.replace(a, "A: ").replace(b, "B: ") for step in difference.bridge.steps]


def on_quotes(results: Sequence[ResultRecord]) -> str:
    """A note for a table of capital by category."""
    is_split = any(has_quote(result) and "whole_plant" not in result.costs for result in results)
    return "A quote is one sum. It is spread over the categories in the method's own proportions." if is_split else ""
