"""Each estimate with the band of what was built, or the reason that the record gives none."""

from collections.abc import Sequence
from typing import NamedTuple

from noxcost import ResultRecord
from noxcost.document import joined
from noxcost.summaries import stated
from noxcost.toolkit import FUELS
from noxcost_tools._library.evidence import recosting
from noxcost_tools._library.evidence.ratios import (
    FEWEST_PLANTS,
    RECENT_YEAR,
    REMOVAL_PCT,
    Backtest,
    Band,
    Ratio,
    band_of,
    plants_in,
    run_on_projects,
)
from noxcost_tools._library.evidence.tables import fuel_group, projects_of

SMALLEST_SCR_MW = 200
NOT_RECORDED = "The record holds SCR and SNCR only."
BOILERS_ONLY = "The record of costs and of achieved rates is for boilers on coal, oil or gas."
NO_ESTIMATE = "This method makes no estimate of its own."


class Estimate(NamedTuple):
    """`own` is the result without the user's quote, additions and multiplier. `ratios` are those behind the band."""

    result: ResultRecord
    own: ResultRecord | None
    quote_usd: float | None
    reason: str | None = None
    band: Band | None = None
    ratios: Sequence[Ratio] = ()
    backtest: Backtest | None = None


def with_band(result: ResultRecord) -> Estimate:
    estimate = Estimate(result, recosting.own_estimate(result), recosting.quote_usd(result))
    if reason := why_not_on_record(result) or (NO_ESTIMATE if estimate.own is None else _why_unlike(result)):
        return estimate._replace(reason=reason)
    trial = run_on_projects(result.model, "coal")
    if (plants := plants_in(trial.recent)) < FEWEST_PLANTS:
        reason = (
            f"On its defaults, without this case's inputs, this method can cost {plants} of the plants since "
            f"{RECENT_YEAR}, and a band takes {FEWEST_PLANTS}."
        )
        return estimate._replace(reason=joined(" ", filter(None, (reason, trial.refusal))))
    return estimate._replace(band=band_of(trial.recent), ratios=trial.recent, backtest=trial.backtest)


def why_not_on_record(result: ResultRecord) -> str | None:
    """Why no part of the record bears on this unit, whatever its control. A borrowed fuel changes nothing."""
    kind, fuel = result.unit.get("source_type", "boiler"), result.unit.get("fuel")
    if kind != "boiler":
        return f"{BOILERS_ONLY} This unit is of another kind (" + stated(result.model, "source_type", kind) + ")."
    if fuel not in FUELS:
        burns = "This unit burns " + stated(result.model, "fuel", fuel) if fuel else "This unit's fuel is not given"
        return f"{BOILERS_ONLY} " + burns + "."
    if None in (recosting.value(result, "capacity_mw"), recosting.value(result, "nox_lb_per_mmbtu")):
        return "The record is searched by size and rate, and this unit is known by its tons."
    return None


def _why_unlike(result: ResultRecord) -> str | None:
    """Why the recent projects say too little about this unit, if they do."""
    technology = result.model.technology
    if technology not in REMOVAL_PCT:
        return NOT_RECORDED
    if recosting.is_industrial(result):
        return "The record is of power plants, and holds too few industrial boilers."
    if result.given.get("project") == "new":  # the Cost Manual's key, which holds for the unit whatever the method
        return "The record is of retrofits, and this is a new boiler."
    if (group := fuel_group(result.unit["fuel"])) != "coal":
        projects = projects_of(technology, group)
        plants, last_year = len({each.plant_id for each in projects}), max(each.year for each in projects)
        return (
            f"The record holds too few {technology.upper()} retrofits on oil and gas boilers: "
            f"{plants} plants, and none after {last_year}."
        )
    if technology == "scr" and recosting.value(result, "capacity_mw") < SMALLEST_SCR_MW:
        return f"The record holds too few SCR retrofits under {SMALLEST_SCR_MW} MW since {RECENT_YEAR}."
    return None
