"""A unit as it runs today, before any option."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import noxcost
from noxcost import InputError, Registry
from noxcost.toolkit import MissingInputError, Node
from noxcost_tools._library.study.study import StudyUnit


class Baseline(NamedTuple):
    """Any figure but the tons is None if the unit's keys do not give it."""

    tons_per_yr: float
    nox_lb_per_mmbtu: float | None
    heat_input_mmbtu_per_hr: float | None  # at full load
    capacity_mw: float | None
    capacity_factor_pct: float | None
    dollar_year: int  # of the common basis
    nox_ppm: float | None = None
    reference_o2_pct: float | None = None

    @property
    def annual_heat_input_mmbtu(self) -> float | None:
        return self.nox_lb_per_mmbtu and self.tons_per_yr * 2000 / self.nox_lb_per_mmbtu


def baseline_of(unit: StudyUnit | Mapping[str, Any], registry: Registry) -> Baseline:
    """Raises InputError if the unit's keys contradict each other."""
    figures = noxcost.baseline(unit.keys if isinstance(unit, StudyUnit) else unit, registry=registry)
    common_year = registry.basis_model("").dollar_year
    return Baseline(tons_per_yr=figures.pop("baseline_tons_per_yr"), dollar_year=common_year, **figures)


def figure_of(result: noxcost.ResultRecord, name: str) -> float:
    """Any quantity of a result's methodology, whether or not its worksheet shows it."""
    return float(result.value_of(Node("name", (), name)))


def known_figure(result: noxcost.ResultRecord, name: str) -> float | None:
    """The same, or None if the methodology has no such quantity, or lacks an input for it."""
    try:
        return figure_of(result, name) if name in result.model.quantities else None
    except (MissingInputError, InputError):
        return None
