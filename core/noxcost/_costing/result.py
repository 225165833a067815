"""The result of one estimate."""

import contextlib
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import attrs

from noxcost._costing import caveats
from noxcost._costing.caveats import Assumption
from noxcost._costing.provenance import described
from noxcost._engine.declarations import Erratum
from noxcost._engine.errors import InputError
from noxcost._engine.formula import branch_taken
from noxcost._engine.model import Model, Way, closure
from noxcost._engine.scalar import Evaluation, MissingInputError, is_same
from noxcost._engine.tree import Node
from noxcost._plugins.format import notebook_html
from noxcost._plugins.registry import installed
from noxcost._standard.totals import SUMMARY
from noxcost._version import FORMAT, __version__
from noxcost.protocols import Finding, Value

# What a pickle keeps beside the fields. The equations themselves cannot be pickled.
PICKLED = (
    *("technology", "costs", "given", "errata", "assumptions", "remarks", "versions"),
    *("_figures", "_input_names", "_document", "_is_on_common_basis"),
)


class NotebookTable:
    """Shows a result as tables in a notebook."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        return str(notebook_html(self))


@attrs.frozen(kw_only=True, slots=False)
class ResultRecord(NotebookTable):
    """Our `CostResult`. `unit` and `scenario` are the tables that it was made from."""

    methodology: str
    dollar_year: int
    capital_usd: float
    capital_usd_per_kw: float | None  # None for a unit whose megawatts are not known
    fixed_om_usd_per_yr: float
    variable_om_usd_per_yr: float
    capital_recovery_usd_per_yr: float
    annual_cost_usd_per_yr: float
    nox_removed_tons_per_yr: float
    cost_usd_per_ton: float  # None only for a change to the unit that saves no tons
    findings: tuple[Finding, ...] = attrs.field(repr=False)
    unit: Mapping[str, Any] = attrs.field(repr=False, eq=False)
    scenario: Mapping[str, Any] = attrs.field(repr=False, eq=False)
    allow_out_of_range: bool = attrs.field(repr=False, eq=False)
    _evaluation: Evaluation | None = attrs.field(repr=False, eq=False)
    _shown: set[str] = attrs.field(repr=False, eq=False)

    @cached_property
    def _figures(self) -> dict[str, Value]:
        """Made on first use, since a loop over units wants only the summary."""
        shown = [quantity for name, quantity in self.model.quantities.items() if name in self._shown]
        return {quantity.name: described(evaluation_of(self), quantity, self.dollar_year) for quantity in shown}

    @cached_property
    def _input_names(self) -> set[str]:
        return self._shown & self.model.inputs.keys()

    @cached_property
    def _document(self) -> str:
        return self.model.document.citation

    @cached_property
    def _is_on_common_basis(self) -> bool:
        return self.model.common_basis

    @cached_property
    def technology(self) -> str:
        return self.model.technology

    @cached_property
    def values(self) -> Mapping[str, Value]:
        """Every figure that was worked out."""
        return {name: figure for name, figure in self._figures.items() if figure.origin == "derived"}

    @cached_property
    def inputs(self) -> Mapping[str, Value]:
        """Every key that was used, whether given, derived or by default."""
        return {name: figure for name, figure in self._figures.items() if name in self._input_names}

    @property
    def summary(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in SUMMARY}

    @cached_property
    def costs(self) -> dict[str, float]:
        """Each category's total. A category for which the methodology has no line is absent."""
        totals = {category.name: self.values.get(category.total) for category in self.model.categories}
        return {name: total.value for name, total in totals.items() if total}

    @property
    def model(self) -> Model:
        return evaluation_of(self).model

    @cached_property
    def given(self) -> Mapping[str, Any]:
        """What reached the methodology from the unit and the scenario's layers."""
        return evaluation_of(self).given

    @cached_property
    def errata(self) -> tuple[Erratum, ...]:
        """The errata that touch a figure of this result."""
        return tuple(erratum for erratum in self.model.errata if not self._shown.isdisjoint(erratum.affects))

    @cached_property
    def assumptions(self) -> tuple[Assumption, ...]:
        """The facts about the unit that were left to a default, and that could move $/ton by over 10 %."""
        has_cost_per_ton = "cost_usd_per_ton" in self._shown
        return tuple(caveats.assumptions(evaluation_of(self), self.allow_out_of_range)) if has_cost_per_ton else ()

    @cached_property
    def remarks(self) -> tuple[str, ...]:
        """What else belongs beside the headline figures, in sentences."""
        return tuple(caveats.remarks(evaluation_of(self)))

    @cached_property
    def versions(self) -> dict[str, str]:
        return {"noxcost": __version__, "plugin": self.model.plugin}

    def __getstate__(self) -> dict[str, Any]:
        kept = [*attrs.fields_dict(ResultRecord), *PICKLED]
        return {name: getattr(self, name) for name in kept} | {"_evaluation": None}

    def __deepcopy__(self, memo: Any) -> "ResultRecord":
        return self

    def way(self, name: str) -> Way:
        """How a value was arrived at for this unit."""
        return evaluation_of(self).ways[name]

    def branch_taken(self, tree: Node) -> Node:
        """One of the model's trees, with each branch and look-up reduced to the side that this unit takes."""
        return branch_taken(tree, evaluation_of(self))

    def value_of(self, tree: Node) -> Any:
        """The value of one of the model's trees, or of a part of one, for this unit."""
        return evaluation_of(self).value_of(tree)

    def depends_on(self, *names: str) -> set[str]:
        """The names, and all that they were made from along the branches taken."""
        return closure(names, lambda name: evaluation_of(self).reads.get(name, ()))

    def to_dict(self) -> dict[str, Any]:
        """The result as `--format json` gives it."""
        return {
            "format": FORMAT,
            "methodology": self.methodology,
            "technology": self.technology,
            "document": self._document,
            "dollar_year": self.dollar_year,
            "allow_out_of_range": self.allow_out_of_range,
            "versions": dict(self.versions),
            "summary": self.summary,
            "costs": dict(self.costs),
            "values": {name: _fields(value, but="origin") for name, value in self.values.items()},
            "inputs": {name: _fields(value, but="category") for name, value in self.inputs.items()},
            "findings": [finding._asdict() for finding in self.findings],
            "assumptions": [assumption._asdict() for assumption in self.assumptions],
            "remarks": list(self.remarks),
            "errata": [erratum.code for erratum in self.errata],
            "unit": dict(self.unit),
            "scenario": dict(self.scenario),
        }


def evaluation_of(result: ResultRecord) -> Evaluation:
    """The working behind a result. An unpickled one gets it from the installed methodology, if that agrees."""
    if result._evaluation is not None:
        return result._evaluation
    try:
        evaluation = Evaluation(
            installed().model(result.methodology, common_basis=result._is_on_common_basis), result.given
        )
        agrees = all(is_same(evaluation[name], figure.value) for name, figure in result._figures.items())
    except (InputError, MissingInputError, KeyError):
        agrees = False
    if not agrees:
        raise InputError(
            f"This result keeps its figures, but not the equations of {result.methodology} from "
            f"{result.versions['plugin']}, and no installed plugin gives the same. Install that one, or estimate again."
        )
    vars(result)["_evaluation"] = evaluation
    return evaluation


def has_equations(result: ResultRecord) -> bool:
    with contextlib.suppress(InputError):
        return bool(evaluation_of(result))
    return False


def _fields(value: Value, but: str) -> dict[str, Any]:
    return {name: field for name, field in value._asdict().items() if name != but and field is not None}
