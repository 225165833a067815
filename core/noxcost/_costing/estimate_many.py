"""Many units through one methodology. NumPy is imported only when this is called."""

from collections.abc import Sequence
from typing import Any

from noxcost._costing.estimate import given_to, on_chosen_basis
from noxcost._costing.records import AnyScenario
from noxcost._costing.tables import TableReader
from noxcost._engine.errors import InputError, did_you_mean, require
from noxcost._plugins.registry import AnyMethodology, Registry, select


def estimate_many(
    methodology_id: AnyMethodology,
    columns: Any,
    scenario: AnyScenario = None,
    *,
    outputs: Sequence[str] = (),
    reasons: bool = False,
    factorized: bool = False,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> dict[str, Any]:
    """Cost many units at once. `columns` maps keys to arrays or scalars, or is a pandas or polars frame.

    A blank (None or NaN) means not given; a scenario key as a column overrides the scenario for its row.
    Returns NumPy arrays: the summary figures, `dollar_year`, any further `outputs`, and `status` (ok,
    warning, skipped or error; the last two have NaN for figures). `reasons` adds a `reason` for each row.
    With `factorized`, `status` and `reason` each come as a pair: an integer for each row, and the texts it indexes.
    """
    require("numpy", extra="arrays")
    from noxcost._costing.columns import Columns
    from noxcost._costing.rows import Rows

    registry, [model] = select([methodology_id], registry)
    reader = TableReader(registry)
    table = reader.scenario(scenario)
    reader.finish()
    model = on_chosen_basis(model, table, registry)
    layered = Columns(model, columns, given_to(model, {}, table), registry)
    outputs = [outputs] if isinstance(outputs, str) else outputs
    for name in outputs:
        if name not in model.quantities:
            raise InputError(f"{model.id} has no quantity {name}.{did_you_mean(name, model.quantities)}")
    return Rows(model, layered, outputs, reasons, allow_out_of_range).evaluate(factorized)
