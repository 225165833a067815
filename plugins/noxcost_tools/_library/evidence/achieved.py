"""A target rate beside the rates of like boilers that have the control."""

from collections.abc import Sequence
from typing import NamedTuple

from noxcost import ResultRecord
from noxcost_tools._library.evidence import recosting
from noxcost_tools._library.evidence.tables import Rate, rates

MOST_NAMED = 5
FUELS = {"natural_gas": "gas", "distillate_oil": "oil", "residual_oil": "oil"}


class Achieved(NamedTuple):
    """`boilers` are the like boilers, lowest rate first. `boiler_type` is None where every type counts as like."""

    technology: str
    target_lb_per_mmbtu: float
    fuel: str
    boiler_type: str | None
    boilers: Sequence[Rate]

    @property
    def at_or_below(self) -> int:
        return sum(each.nox_lb_per_mmbtu <= self.target_lb_per_mmbtu for each in self.boilers)

    @property
    def best(self) -> Sequence[Rate]:
        return self.boilers[:MOST_NAMED]


def achieved(result: ResultRecord) -> Achieved:
    technology, fuel = result.model.technology, FUELS.get(result.unit["fuel"], "coal")
    boiler_type = None
    if (technology, fuel) == ("sncr", "coal"):  # a fluidized bed starts far lower, and SNCR takes off only a share
        boiler_type = "fluidized_bed" if recosting.value(result, "boiler_type") == "fluidized_bed" else "other"
    boilers = [
        each
        for each in rates().rows
        if (each.technology, each.fuel) == (technology, fuel) and boiler_type in (None, each.boiler_type)
    ]
    target = round(recosting.value(result, "nox_out_lb_per_mmbtu"), 9)  # without the noise of a percentage
    return Achieved(technology, target, fuel, boiler_type, sorted(boilers, key=lambda each: each.nox_lb_per_mmbtu))
