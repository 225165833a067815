"""A unit as it runs today, with no control."""

from noxcost._costing.estimate import given_to
from noxcost._costing.records import AnyUnit
from noxcost._costing.refusals import raise_for_errors
from noxcost._costing.tables import read_tables
from noxcost._engine.scalar import Evaluation
from noxcost._plugins.registry import Registry, installed

FIGURES = ("baseline_tons_per_yr", "nox_lb_per_mmbtu", "heat_input_mmbtu_per_hr", "capacity_mw", "capacity_factor_pct")


def baseline(unit: AnyUnit, *, registry: Registry | None = None) -> dict[str, float]:
    """A unit's tons a year, rate, size and use, by their keys. What it leaves out is as on the common basis.

    Raises InputError if its keys contradict each other.
    """
    registry = registry or installed()
    model, table = registry.basis_model(""), read_tables(unit, None, registry).unit
    table.pop("retirement_year", None)  # it is judged against a control's start
    evaluation = Evaluation(model, given_to(model, table, {}))
    raise_for_errors(evaluation, [rule for rule in model.rules if rule.kind == "input"], {})
    return {name: float(evaluation[name]) for name in FIGURES}
