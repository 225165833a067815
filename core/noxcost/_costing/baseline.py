"""A unit as it runs today, with no control."""

from typing import Any

from noxcost._costing.estimate import given_to
from noxcost._costing.records import AnyUnit
from noxcost._costing.refusals import raise_for_errors
from noxcost._costing.tables import read_tables
from noxcost._engine.errors import EquationError, InputError, Problem
from noxcost._engine.message import marked
from noxcost._engine.scalar import Evaluation, MissingInputError
from noxcost._plugins.registry import Registry, installed

FIGURES = (
    *("baseline_tons_per_yr", "nox_lb_per_mmbtu", "heat_input_mmbtu_per_hr", "capacity_mw", "capacity_factor_pct"),
    *("nox_ppm", "reference_o2_pct"),
)


def baseline(unit: AnyUnit, *, registry: Registry | None = None) -> dict[str, Any]:
    """A unit's tons a year, rate, size and use, by their keys. What it leaves out is as on the common basis.

    Any figure but the tons is None if it cannot be worked out. Raises InputError if keys contradict each other.
    """
    registry = registry or installed()
    model, table = registry.basis_model(""), read_tables(unit, None, registry).unit
    table.pop("retirement_year", None)  # it is judged against a control's start
    evaluation = Evaluation(model, given_to(model, table, {}))
    raise_for_errors(evaluation, [rule for rule in model.rules if rule.kind == "input"], {})
    figures: dict[str, Any] = dict.fromkeys(FIGURES)
    for name in FIGURES:
        try:
            figures[name] = float(evaluation[name])
        except MissingInputError as missing:
            if name == "baseline_tons_per_yr":
                cause = marked(f"Its tons need [[{missing.args[0]}]], which has no default for such a unit. Give it.")
                raise InputError(Problem(cause, "unit", missing.args[0])) from None
        except EquationError:
            if name != "nox_ppm":  # for which a fuel may have no factor
                raise
    return figures
