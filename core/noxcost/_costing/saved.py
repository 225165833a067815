"""What a saved result, comparison, workbook or analysis remembers beside its case. Nothing else reads these keys."""

import contextlib
from collections.abc import Mapping
from typing import Any

from noxcost._costing import layers
from noxcost._costing.layers import Table
from noxcost._engine.errors import InputError
from noxcost._engine.scalar import Evaluation, MissingInputError, is_same
from noxcost._plugins.registry import Registry, methodology_ids
from noxcost._standard.defaults import COMMON_KEYS, TECHNOLOGY_DEFAULTS, TECHNOLOGY_KEYS
from noxcost._standard.keys import COMMON_BASIS_KEY

DEFAULTS_TABLE = "common_defaults"  # the part of a saved comparison's scenario that the user did not give


class Saved(dict[str, Any]):
    """The rest of a saved file, which is known by its `versions`. For a plain case it is empty."""

    @property
    def methodology(self) -> str | None:
        """That of a single result."""
        return name if isinstance(name := self.get("methodology"), str) else None

    @property
    def summary(self) -> Mapping[str, Any]:
        """The figures that a single result had."""
        return figures if isinstance(figures := self.get("summary"), Mapping) else {}

    @property
    def as_published(self) -> bool:
        return self.get("as_published") is True

    @property
    def on_own_defaults(self) -> bool:
        """Whether each method kept its own defaults, as it does in `run`."""
        return self.get("as_published", self.methodology is not None) is True

    @property
    def allow_out_of_range(self) -> bool:
        return self.get("allow_out_of_range") is True

    @property
    def threshold_usd_per_ton(self) -> Any:
        """That of an analysis, as it stands in the file."""
        return self.get("threshold_usd_per_ton")

    @property
    def has_defaults_written_in(self) -> bool:
        """Whether it is a comparison from before 0.3, which did not record which of its values were defaults."""
        return "basis" in self and DEFAULTS_TABLE not in self

    def compared(self, registry: Registry) -> list[str]:
        """The installed methodologies of a workbook, or of a comparison that had some on request; else none."""
        listed = self.get("methodologies")
        if not isinstance(listed, list):
            parts = [part for key in ("results", "not_applicable") if isinstance(part := self.get(key), list)]
            listed = [each.get("methodology") for part in parts for each in part if isinstance(each, dict)]
            if not any(name in listed for name in methodology_ids(registry, on_request=True)):
                return []
        return [name for name in registry.models if name in listed]

    def methodologies(self, registry: Registry) -> list[str]:
        """Those that were compared, or else that of a single result. None at all stands for the usual ones."""
        if self.methodology is not None and not self.get("methodologies"):
            return [name for name in registry.models if name == self.methodology]
        return self.compared(registry)


def basis_tables(basis: Mapping[str, Any], given: Mapping[str, Any], as_published: bool) -> Table:
    """The tables that a saved comparison ends with: its whole basis as the scenario, and which of that is default."""
    if as_published:
        return {"scenario": dict(given)}
    return {"scenario": dict(basis), DEFAULTS_TABLE: _without(basis, given)}


def as_given(scenario: Table, saved: Saved) -> Table:
    """A saved comparison's scenario with its defaults left open again. One that has been edited is the user's own."""
    defaults = saved.get(DEFAULTS_TABLE)
    if not isinstance(defaults, Mapping):
        return scenario
    return {COMMON_BASIS_KEY: True} | _without(scenario, defaults)


def _without(scenario: Mapping[str, Any], other: Mapping[str, Any]) -> Table:
    """The entries that the other scenario lacks, or has with another value."""
    kept = {}
    for key, value in scenario.items():
        if isinstance(value, Mapping) and isinstance(other.get(key), Mapping):
            if table := _without(value, other[key]):
                kept[key] = table
        elif value != other.get(key):
            kept[key] = value
    return kept


def stuck_defaults(before: tuple[Table, Table], after: tuple[Table, Table], registry: Registry) -> list[str]:
    """The defaults written into a unit and scenario, which would have other values after a change to those."""
    stuck = []
    for scope in ("", *TECHNOLOGY_DEFAULTS):
        model = registry.basis_model(scope)
        old, new = (unit | layers.resolve(model, scenario) for unit, scenario in (before, after))
        # The dollar-year drives the others, and its own default never changes.
        for key in TECHNOLOGY_KEYS if scope else [key for key in COMMON_KEYS if key != "dollar_year"]:
            if key in old and old[key] == new.get(key):
                with contextlib.suppress(InputError, MissingInputError):
                    old_default, new_default = (
                        Evaluation(model, {k: v for k, v in given.items() if k != key})[key] for given in (old, new)
                    )
                    if is_same(old_default, old[key]) and not is_same(new_default, old_default):
                        stuck.append(f"{scope}.{key}".removeprefix("."))
    return stuck
