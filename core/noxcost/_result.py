"""The result of one estimate."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, Protocol, runtime_checkable

import attrs

from noxcost._engine.declarations import Erratum
from noxcost._engine.formula import branch_taken
from noxcost._engine.model import SUMMARY, Model, Way, closure
from noxcost._engine.scalar import Evaluation
from noxcost._engine.tree import Node
from noxcost._provenance import Value, described
from noxcost._version import FORMAT, __version__


class Finding(NamedTuple):
    severity: str
    code: str
    message: str
    source: str = ""


@runtime_checkable
class CostResult(Protocol):
    """What a control costs, in dollars of `dollar_year`."""

    @property
    def methodology(self) -> str: ...
    @property
    def dollar_year(self) -> int: ...
    @property
    def capital_usd(self) -> float: ...
    @property
    def capital_usd_per_kw(self) -> float: ...
    @property
    def fixed_om_usd_per_yr(self) -> float: ...
    @property
    def variable_om_usd_per_yr(self) -> float: ...
    @property
    def capital_recovery_usd_per_yr(self) -> float: ...
    @property
    def annual_cost_usd_per_yr(self) -> float: ...
    @property
    def nox_removed_tons_per_yr(self) -> float: ...
    @property
    def cost_usd_per_ton(self) -> float: ...
    @property
    def values(self) -> Mapping[str, Value]: ...
    @property
    def inputs(self) -> Mapping[str, Value]: ...
    @property
    def findings(self) -> Sequence[Finding]: ...


class NotebookTable:
    """Shows a result as tables in a notebook."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        from noxcost._output.markup import html
        from noxcost._views.outputs import output_of

        return html(output_of(self).page())


@attrs.frozen(kw_only=True, slots=False)
class ResultRecord(NotebookTable):
    """Our `CostResult`. `unit` and `scenario` are the tables that it was made from."""

    methodology: str
    dollar_year: int
    capital_usd: float
    capital_usd_per_kw: float
    fixed_om_usd_per_yr: float
    variable_om_usd_per_yr: float
    capital_recovery_usd_per_yr: float
    annual_cost_usd_per_yr: float
    nox_removed_tons_per_yr: float
    cost_usd_per_ton: float
    findings: tuple[Finding, ...] = attrs.field(repr=False)
    unit: Mapping[str, Any] = attrs.field(repr=False, eq=False)
    scenario: Mapping[str, Any] = attrs.field(repr=False, eq=False)
    allow_out_of_range: bool = attrs.field(repr=False, eq=False)
    _evaluation: Evaluation = attrs.field(repr=False, eq=False)
    _shown: set[str] = attrs.field(repr=False, eq=False)

    @cached_property
    def _figures(self) -> dict[str, Value]:
        """Made on first use, since a loop over units wants only the summary."""
        shown = [quantity for name, quantity in self.model.quantities.items() if name in self._shown]
        return {quantity.name: described(self._evaluation, quantity, self.dollar_year) for quantity in shown}

    @cached_property
    def values(self) -> Mapping[str, Value]:
        """Every figure that was worked out."""
        return {name: figure for name, figure in self._figures.items() if figure.origin == "derived"}

    @cached_property
    def inputs(self) -> Mapping[str, Value]:
        """Every key that was used, whether given, derived or by default."""
        return {name: figure for name, figure in self._figures.items() if name in self.model.inputs}

    @property
    def summary(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in SUMMARY}

    @property
    def costs(self) -> dict[str, float]:
        """Each category's total. A category for which the methodology has no line is absent."""
        totals = {category.name: self.values.get(category.total) for category in self.model.categories}
        return {name: total.value for name, total in totals.items() if total}

    @property
    def model(self) -> Model:
        return self._evaluation.model

    @property
    def given(self) -> Mapping[str, Any]:
        """What reached the methodology from the unit and the scenario's layers."""
        return self._evaluation.given

    @property
    def errata(self) -> tuple[Erratum, ...]:
        """The errata that touch a figure of this result."""
        return tuple(erratum for erratum in self.model.errata if not self._shown.isdisjoint(erratum.affects))

    @property
    def versions(self) -> dict[str, str]:
        return {"noxcost": __version__, "plugin": self.model.plugin}

    def __reduce__(self) -> tuple[Any, ...]:
        """Equations cannot be pickled, so a result travels as what it takes to work it out again."""
        return _costed_again, (
            self.methodology,
            self.model.common_basis,
            self.unit,
            self.scenario,
            self.allow_out_of_range,
        )

    def __deepcopy__(self, memo: Any) -> "ResultRecord":
        return self

    def way(self, name: str) -> Way:
        """How a value was arrived at for this unit."""
        return self._evaluation.ways[name]

    def branch_taken(self, tree: Node) -> Node:
        """One of the model's trees, with each branch and look-up reduced to the side that this unit takes."""
        return branch_taken(tree, self._evaluation)

    def value_of(self, tree: Node) -> Any:
        """The value of one of the model's trees, or of a part of one, for this unit."""
        return self._evaluation.value_of(tree)

    def depends_on(self, *names: str) -> set[str]:
        """The names, and all that they were made from along the branches taken."""
        return closure(names, lambda name: self._evaluation.reads.get(name, ()))

    def to_dict(self) -> dict[str, Any]:
        """The result as `--format json` gives it."""
        return {
            "format": FORMAT,
            "methodology": self.methodology,
            "technology": self.model.technology,
            "document": self.model.document.citation,
            "dollar_year": self.dollar_year,
            "allow_out_of_range": self.allow_out_of_range,
            "versions": self.versions,
            "summary": self.summary,
            "costs": self.costs,
            "values": {name: _fields(value, but="origin") for name, value in self.values.items()},
            "inputs": {name: _fields(value, but="category") for name, value in self.inputs.items()},
            "findings": [finding._asdict() for finding in self.findings],
            "errata": [erratum.code for erratum in self.errata],
            "unit": dict(self.unit),
            "scenario": dict(self.scenario),
        }


def _costed_again(name: str, common_basis: bool, unit: Any, scenario: Any, allow_out_of_range: bool) -> ResultRecord:
    from noxcost._estimate import estimate
    from noxcost._registry import installed

    model = installed().model(name, common_basis=common_basis)
    return estimate(model, unit, scenario, allow_out_of_range=allow_out_of_range)


def _fields(value: Value, but: str) -> dict[str, Any]:
    return {name: field for name, field in value._asdict().items() if name != but and field is not None}
