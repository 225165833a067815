"""The equations that carry a document's dollars to the result's year."""

from collections.abc import Callable, Mapping

import attrs

from noxcost._engine.declarations import CostIndex
from noxcost._engine.helpers import lookup, maximum, minimum, not_, one_of, where
from noxcost._engine.methodology import Methodology, declarations
from noxcost._standard.defaults import OURS, SHEETS
from noxcost._standard.keys import SHARED_INPUTS


def escalation(document_year: int, indexes: Mapping[str, CostIndex]) -> Methodology:
    part = Methodology(id="escalation")
    declarations(part).inputs["cost_index"] = attrs.evolve(SHARED_INPUTS["cost_index"], choices=tuple(indexes))
    part.default("dollar_year", document_year, source="The document's own dollar-year")
    sources = "; ".join(f"for {name}, {index.source}" for name, index in indexes.items())
    spans = "; ".join(f"{name} {min(i.values)} to {max(i.values)}" for name, i in indexes.items())
    with_document_year = {name: i.values[document_year] for name, i in indexes.items() if document_year in i.values}

    def by_index(cost_index: str, function: Callable[[Mapping[int, float]], float]) -> float:
        return lookup(cost_index, {name: function(index.values) for name, index in indexes.items()})

    @part.equation(unit="-", source=sources)
    def cost_index_value(cost_index: str, dollar_year: int) -> float:
        return by_index(cost_index, lambda values: lookup(dollar_year, values))

    @part.equation(unit="-", source=sources)
    def base_cost_index_value(cost_index: str) -> float:
        return lookup(cost_index, with_document_year)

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
        kind="input",
        source=OURS,
        message=f"dollar_year = {{dollar_year}} has no {{cost_index}} value, and none is extrapolated ({spans}). "
        "Give cost_index_value for that year, or pick another cost_index or year.",
    )
    def year_without_index(is_escalated: bool, cost_index_value_given: bool, cost_index: str, dollar_year: int) -> bool:
        known = by_index(cost_index, lambda values: one_of(dollar_year, *values))
        return is_escalated & not_(cost_index_value_given) & not_(known)  # type: ignore[arg-type]

    @part.rule(
        severity="error",
        kind="scope",
        source=OURS,
        message=f"Its costs are in {document_year} dollars, for which {{cost_index}} has no value ({spans}). "
        "Give base_cost_index_value in this methodology's own table, or pick another cost_index.",
    )
    def document_year_without_index(cost_index: str, is_escalated: bool, base_cost_index_value_given: bool) -> bool:
        return not_(one_of(cost_index, *with_document_year)) & is_escalated & not_(base_cost_index_value_given)

    @part.rule(
        severity="warning",
        source=OURS,
        message="cost_index_value = {cost_index_value:g} is far from the {cost_index} values on record near "
        "{dollar_year}. Check that it belongs to that index.",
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

        ratio = cost_index_value / by_index(cost_index, latest_on_record)
        return cost_index_value_given & not_(base_cost_index_value_given) & ((ratio < 0.5) | (ratio > 2))

    return part
