"""A unit as it runs today, before any option."""

from typing import NamedTuple

import noxcost
from noxcost import Registry
from noxcost.toolkit import Node
from noxcost_tools._library.study.study import StudyUnit

# own_figures applies to every boiler and has no defaults of its own, so its result shows the unit on the common basis.
_ANY_CONTROL = {"added_annual_usd_per_yr": 1, "removal_pct": 50, "life_years": 1}


class Baseline(NamedTuple):
    tons_per_yr: float
    nox_lb_per_mmbtu: float
    heat_input_mmbtu_per_hr: float  # at full load
    capacity_mw: float
    capacity_factor_pct: float
    dollar_year: int  # of the common basis

    @property
    def annual_heat_input_mmbtu(self) -> float:
        return self.tons_per_yr * 2000 / self.nox_lb_per_mmbtu


def baseline_of(unit: StudyUnit, registry: Registry) -> Baseline:
    """Raises InputError if the unit's keys contradict each other."""
    keys = {key: value for key, value in unit.keys.items() if key != "retirement_year"}
    result = noxcost.estimate("own_figures", keys, _ANY_CONTROL, registry=registry)
    names = (
        "baseline_tons_per_yr",
        "nox_lb_per_mmbtu",
        "heat_input_mmbtu_per_hr",
        "capacity_mw",
        "capacity_factor_pct",
    )
    tons, rate, heat_input, capacity, capacity_factor = (figure_of(result, name) for name in names)
    return Baseline(tons, rate, heat_input, capacity, capacity_factor, result.dollar_year)


def figure_of(result: noxcost.ResultRecord, name: str) -> float:
    """Any quantity of a result's methodology, whether or not its worksheet shows it."""
    return float(result.value_of(Node("name", (), name)))
