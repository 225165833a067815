"""The equations that carry a document's dollars to the result's year."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import attrs

from noxcost import finance
from noxcost._engine.declarations import CostIndex, Equation, Variant
from noxcost._engine.tree import Node, reference
from noxcost._standard.defaults import LAST_CEPCI_YEAR, LAST_LINKED_YEAR, OURS, SHEETS
from noxcost._standard.keys import SHARED_INPUTS
from noxcost.methodology import Methodology, declarations, lookup, maximum, minimum, not_, one_of, where

T = TypeVar("T")
Indexes = Mapping[str, CostIndex]

LINKED_INDEX = (
    f"CEPCI is on record only to {LAST_CEPCI_YEAR}. After that, [[cepci_linked]] follows the Open Plant Cost Index, "
    "which is not CEPCI and probably runs 2 to 5 % over it."
)


def citation_of(index: CostIndex) -> dict[str, Any]:
    """The source and basis of an index's values."""
    if index is finance.CEPCI_LINKED:
        return {"source": f"{OURS}'s own splice: {index.source}", "basis": "assumed"}
    return {"source": index.source, "basis": "printed"}


def add_index_value(part: Methodology, indexes: Indexes, name: str, year: str | int, label: str = "") -> None:
    """Declare the value in a year (a key, or a number) of the index in use, cited to that index alone."""

    def by(index: CostIndex) -> Equation:
        def value(**given: Any) -> float:
            return lookup(given[year], index.values) if isinstance(year, str) else index.values[year]

        arguments = (year,) if isinstance(year, str) else ()
        return Equation(name=name, function=value, arguments=arguments, label=label, unit="-", **citation_of(index))

    usable = [index for index in indexes.values() if isinstance(year, str) or year in index.values]
    if usable:
        declarations(part).equations[name] = by(usable[0])
    for index in usable[1:]:
        is_chosen = Node("==", (reference("cost_index"), Node("const", (), index.name)))
        declarations(part).variants.setdefault(name, []).append(Variant(is_chosen, _always(by(index))))


def _always(equation: Equation) -> Callable[[Equation], Equation]:
    return lambda _: equation


def by_index(indexes: Indexes, name: str, function: Callable[[Mapping[int, float]], T]) -> T:
    """A function of the named index's values by year."""
    return lookup(name, {each: function(index.values) for each, index in indexes.items()})


def _spans(indexes: Indexes) -> str:
    return "; ".join(f"[[{name}]] {min(index.values)} to {max(index.values)}" for name, index in indexes.items())


def to_dollar_year(indexes: Indexes) -> Methodology:
    """The part that is the same for every document."""
    part = Methodology(id="index")
    declarations(part).inputs["cost_index"] = attrs.evolve(SHARED_INPUTS["cost_index"], choices=tuple(indexes))
    spans = _spans(indexes)

    add_index_value(part, indexes, "cost_index_value", "dollar_year")

    @part.rule(
        severity="error",
        kind="input",
        source=OURS,
        message=f"[[dollar_year = {{dollar_year}}]] has no {{cost_index}} value, and none is extrapolated ({spans}).",
        advice=f"From {LAST_CEPCI_YEAR + 1} to {LAST_LINKED_YEAR}, set [[cost_index]] to [[cepci_linked]]; or give "
        "[[cost_index_value]].",
    )
    def year_without_index(is_escalated: bool, cost_index_value_given: bool, cost_index: str, dollar_year: int) -> bool:
        known = by_index(indexes, cost_index, lambda values: one_of(dollar_year, *values))
        return is_escalated & not_(cost_index_value_given) & not_(known)

    @part.rule(
        severity="warning",
        source=OURS,
        message="[[cost_index_value = {cost_index_value:g}]] is far from the {cost_index} values on record near "
        "{dollar_year}.",
        advice="Check that it belongs to that index.",
    )
    def index_value_implausible(
        cost_index_value_given: bool,
        base_cost_index_value_given: bool,
        cost_index_value: float,
        cost_index: str,
        dollar_year: int,
    ) -> bool:
        def latest_on_record(values: Mapping[int, float]) -> float:
            return lookup(maximum(min(values), minimum(max(values), dollar_year)), values, cost_index_value)

        ratio = cost_index_value / by_index(indexes, cost_index, latest_on_record)
        return cost_index_value_given & not_(base_cost_index_value_given) & ((ratio < 0.5) | (ratio > 2))

    return part


def from_document_year(document_year: int, indexes: Indexes) -> Methodology:
    part = Methodology(id="escalation")
    part.default("dollar_year", document_year, source="The document's own dollar-year")
    with_document_year = [name for name, index in indexes.items() if document_year in index.values]

    add_index_value(part, indexes, "base_cost_index_value", document_year)

    @part.equation(unit="-", source=OURS, basis="assumed")
    def is_escalated(dollar_year: int, cost_index_value_given: bool) -> bool:
        """Capital is escalated."""
        return (dollar_year != document_year) | cost_index_value_given

    @part.equation(unit="-", source=SHEETS)
    def escalation_factor(is_escalated: bool, cost_index_value: float, base_cost_index_value: float) -> float:
        """Escalation of capital."""
        return where(is_escalated, cost_index_value / base_cost_index_value, 1)

    @part.rule(
        severity="error",
        kind="scope",
        source=OURS,
        message=f"Its costs are in {document_year} dollars, for which {{cost_index}} has no value ({_spans(indexes)}).",
        advice="Give [[base_cost_index_value]] for this methodology alone, or pick another [[cost_index]].",
    )
    def document_year_without_index(cost_index: str, is_escalated: bool, base_cost_index_value_given: bool) -> bool:
        return not_(one_of(cost_index, *with_document_year)) & is_escalated & not_(base_cost_index_value_given)

    @part.rule(severity="warning", source=OURS, message=LINKED_INDEX)
    def linked_index(cost_index: str, is_escalated: bool, dollar_year: int, cost_index_value_given: bool) -> bool:
        is_late = ((dollar_year > LAST_CEPCI_YEAR) & not_(cost_index_value_given)) | (document_year > LAST_CEPCI_YEAR)
        return (cost_index == "cepci_linked") & is_escalated & is_late

    return part
