"""One boiler of a fleet as a case file."""

import polars as pl
import tomli_w

import noxcost
from noxcost import InputError
from noxcost.toolkit import did_you_mean
from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._commands.fleet.plant_study import comments
from noxcost_tools._commands.fleet.request import overridden
from noxcost_tools._commands.fleet.rows import IS_COSTED
from noxcost_tools._library.units.boilers import place

MOST_IDS_SEARCHED = 20_000


def case_text(fleet: Fleet, unit_id: str) -> tuple[str, list[str]]:
    """A case with which `noxcost run` gives the boiler's rows, and warnings where the fleet has no such row."""
    frame = fleet.boilers.frame
    units = frame.with_row_index("_unit").filter(pl.col("unit_id") == unit_id.strip()).head(1)
    if units.is_empty():
        hint = did_you_mean(unit_id, frame["unit_id"].head(MOST_IDS_SEARCHED), f"Ids look like {frame['unit_id'][0]}.")
        raise InputError(f"--case {unit_id}: no {fleet.boilers.noun} has that unit_id.{hint}")
    row, where = units.row(0, named=True), units.select(place()).item()
    if fault := row["_error"] or row["_skip"] or row["_unreadable"]:
        raise InputError(f"--case {unit_id} has no case. {where}: {fault}")
    values = {key: row[key] for key in fleet.keys if row[key] is not None}
    rows = fleet.cost(units)
    try:
        case = overridden(fleet.scenario, {"name": row["name"] or row["unit_id"], **values}, fleet.registry)
    except InputError as error:
        raise InputError(*(f"{where}: {problem.message}" for problem in error.problems)) from None
    # The basis must also serve the methods that the fleet passed over because the control is there already.
    bare = units.with_columns(pl.lit(None, pl.String).alias(name) for name in ("_control", "_combustion_controls"))
    unfitted = fleet.cost(bare).filter(IS_COSTED)
    basis = case.scenario.to_dict()
    if applicable := unfitted["methodology"].to_list():
        comparison = noxcost.compare(
            case.unit, case.scenario, methodologies=applicable, as_published=fleet.as_published, registry=fleet.registry
        )
        basis = dict(comparison.basis)
    warnings = [] if applicable else list(dict.fromkeys(rows["reason"]))
    if row["_control"]:
        warnings.append(f"It already has {row['_control'].upper()}, which a case does not say: the fleet skips it.")
    if row["_combustion_controls"] and "combustion" in fleet.technology_labels:
        warnings.append("It already has combustion controls, which a case does not say: the fleet skips it for them.")
    warnings += [row["_warning"]] if row["_warning"] else []
    remarks = comments([f"Unit {row['unit_id']}, from {where}.", row["_note"], *warnings, *fleet.boilers.notes])
    unit = case.unit.to_dict()
    tables = {"unit": {key: unit[key] for key in ("name", *fleet.registry.unit_keys) if key in unit}, "scenario": basis}
    return f"{remarks}\n{tomli_w.dumps(tables)}", warnings
