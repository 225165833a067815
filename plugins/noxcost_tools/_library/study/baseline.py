"""A unit as it runs today, before any option."""

from typing import NamedTuple

import noxcost
from noxcost import Registry
from noxcost.toolkit import Node
from noxcost_tools._library.study.study import StudyUnit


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
    figures = noxcost.baseline(unit.keys, registry=registry)
    common_year = registry.basis_model("").dollar_year
    return Baseline(tons_per_yr=figures.pop("baseline_tons_per_yr"), dollar_year=common_year, **figures)


def figure_of(result: noxcost.ResultRecord, name: str) -> float:
    """Any quantity of a result's methodology, whether or not its worksheet shows it."""
    return float(result.value_of(Node("name", (), name)))
