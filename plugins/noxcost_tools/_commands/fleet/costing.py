"""Every boiler through every chosen methodology, a batch at a time so that memory stays level."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import polars as pl

import noxcost
from noxcost import InputError, Registry
from noxcost.toolkit import Model, split_key
from noxcost_tools._commands.fleet.goal import Goal
from noxcost_tools._commands.fleet.rows import COLUMNS, INPUTS, rows_of
from noxcost_tools._library.units.boilers import Boilers

BATCH_UNITS = 64_000


class Fleet(NamedTuple):
    """What is to be costed, and how."""

    boilers: Boilers
    models: Sequence[Model]
    are_models_named: bool
    scenario: Mapping[str, Any]
    as_published: bool
    registry: Registry
    goal: Goal | None

    @property
    def keys(self) -> list[str]:
        return self.boilers.keys

    @property
    def columns(self) -> tuple[str, ...]:
        """The columns of the output."""
        further = {"source_type": "source_type" in self.keys, "cost_as_fuel": self.may_borrow_fuel, "chosen": self.goal}
        return (*COLUMNS, *(name for name, is_there in further.items() if is_there))

    @property
    def given_keys(self) -> set[str]:
        """The keys that a column or the scenario gives, for any method."""
        tables = [each for each in (self.scenario, *self.scenario.values()) if isinstance(each, Mapping)]
        return {*(split_key(column)[1] for column in self.keys), *(key for table in tables for key in table)}

    @property
    def may_borrow_fuel(self) -> bool:
        return "cost_as_fuel" in self.given_keys

    @property
    def technology_labels(self) -> dict[str, str]:
        return {model.technology: model.technology_label for model in self.models}

    def batches(self) -> Iterator[pl.DataFrame]:
        for units in self.boilers.frame.with_row_index("_unit").iter_slices(BATCH_UNITS):
            yield self.cost(units)

    def cost(self, units: pl.DataFrame) -> pl.DataFrame:
        """The output's rows for some of the boilers."""
        columns = {key: _for_every_method(units[key]) for key in self.keys}
        options: dict[str, Any] = {"reasons": True, "factorized": True, "registry": self.registry}
        estimates, refusals = [], []
        wanted = (*INPUTS, "costed_fuel") if self.may_borrow_fuel else INPUTS
        for model in self.models:
            outputs = [name for name in wanted if name in model.quantities]
            try:
                estimates.append(noxcost.estimate_many(model, columns, self.scenario, outputs=outputs, **options))
            except InputError as error:  # a value of the scenario suits other methods, but not this one
                refusals.append(error)
                all_rows = np.zeros(units.height, np.intp)
                estimates.append({"status": (all_rows, ["skipped"]), "reason": (all_rows, [" ".join(error.problems)])})
        if len(refusals) == len(self.models):
            raise refusals[0]
        return rows_of(units, self.models, estimates)


def _for_every_method(column: pl.Series) -> Any:
    """Text is sorted into its few words here, once, and not by each method again."""
    if column.dtype.is_numeric():
        return column.to_numpy()
    text = column.cast(pl.String).fill_null("")
    return text.cast(pl.Enum(text.unique()))
