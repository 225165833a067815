"""A method's own error as the record shows it, for `uncertainty --as-built` to draw from."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from noxcost import InputError, ResultRecord
from noxcost.document import joined, marked, named
from noxcost_tools._library.evidence.bands import with_band
from noxcost_tools._library.evidence.ratios import votes_of
from noxcost_tools._library.evidence.recosting import at_methods_defaults, high_site_ft


class AsBuilt(NamedTuple):
    """Each project's ratio, lowest first, and its chance: a plant is picked, then one of its units."""

    ratios: Sequence[float]
    chances: Sequence[float]
    percentiles: Mapping[str, float]
    note: str


def as_built_error(result: ResultRecord, drawn: Collection[str]) -> AsBuilt:
    """`drawn` names the other inputs that are drawn."""
    estimate, method = with_band(result), result.methodology
    if (band := estimate.band) is None:
        raise InputError(f"--as-built has no ratios for {method} on this unit. {estimate.reason} Drop --as-built.")
    if estimate.quote_usd is not None:
        raise InputError(
            f"--as-built draws the error of {method}'s own estimate, which quoted_capital_usd replaces. "
            "Drop one of the two."
        )
    votes = votes_of(estimate.ratios)
    note = marked(
        f"The error of [[{method}]] is drawn from what {band.plants} plants reported from {band.first_year} to "
        f"{band.last_year}, as multiples of its estimates, in place of any other [[capital_multiplier]]. That is "
        "a record, not a probability: later projects ran higher."
    )
    has_factor = "retrofit_factor" in drawn or result.given.get("retrofit_factor", 1) != 1
    if has_factor and "retrofit_factor" in result.inputs:
        note += marked(
            " Those plants already span easy and hard sites, so [[retrofit_factor]] counts difficulty twice."
        )
    if changed := at_methods_defaults(result)[0]:
        note += (
            " They were estimated at the method's default for "
            + joined(", ", map(named, changed))
            + ", which this case changes."
        )
    if elevation_ft := high_site_ft(result):
        note += f" The ratios are to estimates for sea level, and this unit is at {elevation_ft:,.0f} ft."
    percentiles = {f"p{pct}": round(votes.percentile(pct), 2) for pct in (10, 50, 90)}
    return AsBuilt(votes.values, [float(share) for share in votes.shares], percentiles, note)
