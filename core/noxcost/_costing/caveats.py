"""What a reader must know beside a result's figures. Each is found by costing the unit again with one change."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from noxcost import finance
from noxcost._costing.provenance import price_year
from noxcost._costing.refusals import raise_for_errors
from noxcost._engine.errors import InputError
from noxcost._engine.message import joined, marked, named
from noxcost._engine.model import closure
from noxcost._engine.scalar import Evaluation, MissingInputError, is_same
from noxcost._standard.keys import FUELS, QUOTED_LINES
from noxcost._standard.ordinary_ranges import ordinary_range
from noxcost.protocols import Finding

WEIGHTY = 0.10  # of the cost


class Assumption(NamedTuple):
    """A fact about the unit that was left to a default, and the $/ton at each end of its ordinary range.

    A result is None where the methodology does not apply.
    """

    input: str
    value: float | str
    low: float | str
    high: float | str
    result_low: float | None
    result_high: float | None


def again(evaluation: Evaluation, changes: Mapping[str, Any], name: str, allow_out_of_range: bool = True) -> Any:
    """A figure with some inputs changed, or left out if None. Returns None if the methodology refuses them."""
    given = {key: value for key, value in {**evaluation.given, **changes}.items() if value is not None}
    changed = Evaluation(evaluation.model, given)
    try:
        raise_for_errors(changed, evaluation.model.rules_in_order(allow_out_of_range), {})
        return changed[name]
    except (InputError, MissingInputError):
        return None


def _defaults_behind(evaluation: Evaluation, name: str) -> list[str]:
    behind = closure([name], evaluation.reads.__getitem__)
    return [key for key in evaluation.model.inputs if key in behind and evaluation.ways[key].origin == "default"]


def _is_site_figure_given(evaluation: Evaluation, key: str) -> bool:
    return key in evaluation.given and key in evaluation.model.inputs and evaluation.model.quantities[key].shared


def assumptions(evaluation: Evaluation, allow_out_of_range: bool) -> list[Assumption]:
    """The weightiest first."""
    cost, given = evaluation["cost_usd_per_ton"], evaluation.given

    def tried(name: str, value: Any, ends: tuple[Any, Any]) -> Assumption:
        low, high = (again(evaluation, {name: end}, "cost_usd_per_ton", allow_out_of_range) for end in ends)
        return Assumption(name, value, *ends, low, high)

    def weight(each: Assumption) -> float:
        return max((abs(result - cost) for result in each[-2:] if isinstance(result, float | int)), default=0)

    fuel = evaluation.values.get("costed_fuel") or given.get("fuel")
    is_usual = fuel in FUELS and given.get("source_type", "boiler") == "boiler"
    found = [
        tried(name, evaluation[name], ends)
        for name in _defaults_behind(evaluation, "cost_usd_per_ton")
        if (ends := ordinary_range(name, str(fuel) if is_usual else None, evaluation[name]))
    ]
    if given.get("fuel") == "coal":  # of unknown rank
        found.append(tried("fuel", "bituminous", ("bituminous", "subbituminous")))
    found = sorted((each for each in found if weight(each) > WEIGHTY * abs(cost)), key=weight, reverse=True)
    # Industry sizes its boilers by heat input.
    if "heat_input_mmbtu_per_hr" in given and "service" not in given and "service" in evaluation.values:
        found.insert(0, tried("service", evaluation["service"], ("utility", "industrial")))
    return found


def remarks(evaluation: Evaluation) -> Iterator[str]:
    year, annual_usd = int(evaluation["dollar_year"]), evaluation["annual_cost_usd_per_yr"]
    today = max(finance.GDP_DEFLATOR.values)
    if "dollar_year" not in evaluation.given and year < today:
        cause = f"No dollar-year was given, so these are {year} dollars, not today's."
        yield marked(cause, f"For {today}, set [[dollar_year]].")
    quantities = evaluation.model.quantities
    defaults = [name for name in _defaults_behind(evaluation, "annual_cost_usd_per_yr") if "$" in quantities[name].unit]
    years = {name: price_year(evaluation, quantities[name]) or year for name in defaults}
    if old := {name: priced for name, priced in years.items() if priced < min(year, today)}:
        without_usd = again(evaluation, dict.fromkeys(old, 0.0), "annual_cost_usd_per_yr")
        share = 1 - without_usd / annual_usd if without_usd is not None and annual_usd > 0 else 0
        if share > 0.25:
            fix = "" if evaluation.given.get("escalate_prices") else ", or set [[escalate_prices = true]]"
            yield marked(
                f"Over {'half' if share > 0.5 else 'a quarter'} of the annual cost is at default prices of "
                f"{min(old.values())}, not {year}.",
                f"Give your own{fix}.",
            )
    if _is_site_figure_given(evaluation, "quoted_capital_usd"):
        quote_usd, own_usd = evaluation["escalated_quote_usd"], evaluation["method_capital_usd"]
        multiplier = evaluation.given.get("capital_multiplier", 1)
        if "escalated_quote_usd" not in closure(["document_capital_usd"], evaluation.reads.__getitem__):
            yield (
                f"The quote comes to ${quote_usd:,.0f}. The method's own capital is ${own_usd:,.0f}"
                + ("." if multiplier == 1 else f", with the multiplier of {multiplier:g}.")
            )
    yield from _beside_quoted_lines(evaluation)
    is_retiring = _is_site_figure_given(evaluation, "retirement_year")
    if is_retiring and (full_life := again(evaluation, {"retirement_year": None}, "cost_usd_per_ton")) is not None:
        yield (
            f"Over the full life of {evaluation['life_years']:g} years, without the retirement in "
            f"{evaluation['retirement_year']}, the cost is ${full_life:,.0f}/ton."
        )


def _beside_quoted_lines(evaluation: Evaluation) -> Iterator[str]:
    model = evaluation.model
    for category in model.categories:
        key = QUOTED_LINES.get(category.name, "")
        if _is_site_figure_given(evaluation, key):
            own_usd = again(evaluation, {key: None}, category.total)
            own = (
                f"The method's own figure is ${own_usd:,.0f}"
                if own_usd
                else "The method has no figure of its own for it"
            )
            yield f"{category.label} is quoted at ${evaluation[key]:,.0f} a year. {own}."


def idle_under_quote(evaluation: Evaluation) -> Iterator[Finding]:
    """A note of the keys that move the method's own capital and nothing else."""
    if not _is_site_figure_given(evaluation, "quoted_capital_usd"):
        return

    def moves(key: str, name: str) -> bool:
        without = again(evaluation, {key: None}, name)
        return without is None or not is_same(without, evaluation[name])

    behind = closure(["method_capital_usd"], evaluation.reads.__getitem__)
    keys = [key for key in evaluation.given if key in behind and key not in ("quoted_capital_usd", "dollar_year")]
    if idle := [key for key in keys if moves(key, "method_capital_usd") and not moves(key, "cost_usd_per_ton")]:
        listed = joined(", ", map(named, idle))
        yield Finding(
            "note", "idle_under_quote", "Given, but of no effect once a quote replaces the capital: " + listed + "."
        )
