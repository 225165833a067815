"""The controls open to each boiler, from which the cost curve and the least-cost strategy are made."""

import polars as pl

from noxcost import InputError
from noxcost.toolkit import FUELS, Model
from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._commands.fleet.rows import IS_COSTED
from noxcost_tools._library.units.layouts.kinds import BOILER

COST_MANUAL = {"sncr": "ccm_sncr", "scr": "ccm_scr"}
TONS, ANNUAL_COST, CAPITAL = AMOUNTS = ("nox_removed_tons_per_yr", "annual_cost_usd_per_yr", "capital_usd")


def candidate_rows(fleet: Fleet, rows: pl.DataFrame) -> pl.DataFrame:
    """What `options_among` needs of a batch."""
    kept = rows.lazy().filter(IS_COSTED & pl.col("methodology").is_in(preferred_methods(fleet)))
    further = [name for name in ("source_type", "cost_as_fuel") if name in fleet.columns]
    return kept.select(
        "_unit", "fuel", "technology", "methodology", "status", "dollar_year", *AMOUNTS, *further
    ).collect()


def options_among(fleet: Fleet, candidates: pl.DataFrame) -> pl.DataFrame:
    """At most one row for each boiler and technology, all in one dollar-year."""
    methods = preferred_methods(fleet)
    rank = pl.col("methodology").cast(pl.Enum(methods)).to_physical()
    alike = [name for name in ("fuel", "source_type") if name in candidates.columns]
    first = rank.min().over("technology", *(["_unit"] if _is_by_boiler(fleet) else alike))
    options = candidates.filter(rank == first)
    years = options["dollar_year"].unique().sort().to_list()
    if len(years) > 1:
        raise InputError(
            f"The cost curve would mix dollars of {', '.join(map(str, years))}. Give all one dollar_year, with --set "
            "and no such column."
        )
    return options


def preferred_methods(fleet: Fleet) -> list[str]:
    """The methods that may stand for their technology, the preferred first."""
    ids = [model.id for model in fleet.models]
    if fleet.are_models_named:
        return ids
    if _is_by_boiler(fleet):
        ranked = sorted(fleet.models, key=lambda model: (model.id not in COST_MANUAL.values(), model.on_request))
        return [model.id for model in ranked]
    default = {technology: each for technology, each in COST_MANUAL.items() if each in ids}
    usual = [model.id for model in fleet.models if default.get(model.technology, model.id) == model.id]
    return usual + [model.id for model in fleet.models if model.id not in usual and _covers_more(model)]


def _covers_more(model: Model) -> bool:
    """Whether it takes units that the Cost Manual does not."""
    return model.source_types != (BOILER,) or not set(model.fuels).issubset(FUELS)


def _is_by_boiler(fleet: Fleet) -> bool:
    """Whether a later method may cost a boiler that the first cannot. If not, one method stands for each fuel."""
    return fleet.goal is not None or any(model.on_request for model in fleet.models)
