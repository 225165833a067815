"""A result costed again: without the user's own capital figures, in another year, or at another size."""

from collections.abc import Collection, Iterable
from typing import Any

from noxcost import InputError, ResultRecord, estimate, finance
from noxcost.toolkit import MissingInputError, Node

QUOTE = "quoted_capital_usd"
USERS_CAPITAL_KEYS = (QUOTE, "quote_year", "added_capital_usd", "capital_multiplier")
# What the case says in these would be wrong for a boiler of another size.
SIZE_KEYS = ("capacity_mw", "capacity_factor_pct", "boiler_width_ft")
UNITS_FREE_OF_SIZE = ("-", "%", "ppm")
NEGLIGIBLE_SHARE = 0.01
SEA_LEVEL_TO_FT = 500


def value(result: ResultRecord, name: str) -> Any:
    """A shared quantity, whether or not the result shows it. Returns None if neither method nor case has it."""
    if name not in result.model.quantities:
        return result.given.get(name)
    try:
        return result.value_of(Node("name", (), name))
    except MissingInputError:
        return None


def is_industrial(result: ResultRecord) -> bool:
    return bool(value(result, "service") == "industrial")


def own_estimate(result: ResultRecord) -> ResultRecord | None:
    """The result without a quote, added capital or a multiplier. Returns None if the method then has no figure."""
    dropped = _shared_given(result, USERS_CAPITAL_KEYS)
    try:
        own = _recost(result, dropped) if dropped else result
    except InputError:
        return None
    return own if own.capital_usd > 0 else None


def quote_usd(result: ResultRecord) -> float | None:
    """The vendor's quote alone, in the result's dollars."""
    return float(value(result, "escalated_quote_usd")) if _shared_given(result, [QUOTE]) else None


def at_average_difficulty_usd(result: ResultRecord) -> float | None:
    """The estimate without the case's retrofit factor. Returns None if it has none, or the method needs it."""
    if "retrofit_factor" not in result.inputs or result.given.get("retrofit_factor", 1) == 1:
        return None
    try:
        return _recost(result, [], retrofit_factor=1).capital_usd
    except InputError:
        return None


def high_site_ft(result: ResultRecord) -> float | None:
    """The unit's elevation, if the methods would not take it for sea level."""
    elevation_ft = result.unit.get("elevation_ft", 0)
    return elevation_ft if elevation_ft > SEA_LEVEL_TO_FT else None


def at_sea_level_usd(result: ResultRecord) -> float | None:
    """Returns None if that is the estimate as it stands."""
    try:
        capital_usd = _recost(result, [], elevation_ft=0).capital_usd if "elevation_ft" in result.inputs else None
    except InputError:
        return None
    return None if capital_usd == result.capital_usd else capital_usd


def at_methods_defaults(result: ResultRecord) -> tuple[list[str], float]:
    """The method's own inputs by which the case moves the capital, and the capital without them."""
    names: list[str] = []
    capital_usd = result.capital_usd
    for name in _given(result):
        if not result.model.quantities[name].shared and name != "retrofit_factor":
            try:
                without_usd = _recost(result, [*names, name]).capital_usd
            except InputError:  # this unit cannot be costed without it
                continue
            if abs(without_usd - capital_usd) > NEGLIGIBLE_SHARE * capital_usd:
                names.append(name)
                capital_usd = without_usd
    return names, capital_usd


def escalation_from(year: int, result: ResultRecord) -> float:
    """What brings a dollar of `year` to the result's dollars, by the result's own index."""
    if year == result.dollar_year:
        return 1
    given_values = ["cost_index_value", "base_cost_index_value"] if "cost_index_value" in result.given else []
    try:
        from_document = value(_recost(result, given_values, dollar_year=year), "escalation_factor")
    except InputError:  # a plugin's index that does not go back so far
        from_document = finance.escalate(1, result.model.dollar_year, year, finance.CEPCI_LINKED)
    return float(value(result, "escalation_factor") / from_document)


def usd_per_kw_at(capacity_mw: float, result: ResultRecord) -> float | None:
    """The estimate for a like unit of another size. Returns None outside the method's range."""
    sized = [name for key in SIZE_KEYS for name in result.model.group(key)]
    rate = {"nox_lb_per_mmbtu": value(result, "nox_lb_per_mmbtu")} if "nox_lb_per_hr" in result.unit else {}
    sized += ["nox_lb_per_hr"] if rate else []
    for name, key in result.model.inputs.items():
        if not result.model.quantities[name].shared and key.unit not in UNITS_FREE_OF_SIZE:
            sized.append(name)
    try:
        return _recost(result, sized, capacity_mw=capacity_mw, **rate).capital_usd_per_kw
    except InputError:
        return None


def _recost(result: ResultRecord, dropped: Collection[str], **changes: Any) -> ResultRecord:
    given = {name: each for name, each in _given(result).items() if name not in dropped} | changes
    unit = {name: given.pop(name) for name in list(given) if result.model.inputs[name].table == "unit"}
    return estimate(result.model, unit, {result.methodology: given}, allow_out_of_range=result.allow_out_of_range)


def _given(result: ResultRecord) -> dict[str, Any]:
    """Without the keys that the case has for other methods."""
    return {name: each for name, each in result.given.items() if name in result.model.inputs}


def _shared_given(result: ResultRecord, names: Iterable[str]) -> list[str]:
    """A plugin may have a key of its own by one of these names, with its own meaning."""
    return [name for name in names if name in _given(result) and result.model.quantities[name].shared]
