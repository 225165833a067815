"""`noxcost_tools.reconcile`, and its answer: a bridge that can show itself."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from noxcost import InputError, Registry, ResultRecord, __version__
from noxcost.toolkit import SUMMARY, AnyMethodology, Output, Page, did_you_mean, require, stand_in_field
from noxcost_tools._commands.reconcile import page, remarks
from noxcost_tools._commands.reconcile.added_lines import added_lines
from noxcost_tools._commands.reconcile.reconcile import Bridge, Share, bridge
from noxcost_tools._commands.reconcile.sides import Side, Source, read_sides
from noxcost_tools._library.documents import Shown
from noxcost_tools._library.whatif import DEFAULT_METRIC
from noxcost_tools._library.whatif.base_case import require_figure

if TYPE_CHECKING:
    from noxcost.document import Chart


@attrs.frozen(kw_only=True)
class Reconciliation(Bridge, Shown):
    """`steps` lead from `start`, A's result, to `end`, B's."""

    @property
    def a(self) -> ResultRecord:
        return self.sides[0].result

    @property
    def b(self) -> ResultRecord:
        return self.sides[1].result

    @property
    def warnings(self) -> list[str]:
        return remarks.warnings(self)

    @property
    def notes(self) -> list[str]:
        return remarks.notes(self)

    def document(self) -> Page:
        return page.page(self, self.charts)

    def charts(self) -> list["Chart"]:
        require("matplotlib", extra="report")
        from noxcost_tools._commands.reconcile.chart import chart

        return [chart(self)]

    def to_dict(self) -> dict[str, Any]:
        """The answer as `--format json` gives it."""
        return {
            "format": 1,
            "metric": self.metric,
            "start": self.start,
            "steps": [_step_data(step) for step in self.steps],
            "added": [line._asdict() for line in added_lines(self)],
            "end": self.end,
            "sampled_orders": self.sampled_orders,
            "no_effect": [{"input": each.input, "a": each.a.value, "b": each.b.value} for each in self.no_effect],
            "warnings": self.warnings,
            "notes": self.notes,
            "versions": {"noxcost": __version__},
            "a": _side_data(self.sides[0]),
            "b": _side_data(self.sides[1]),
        }


def reconcile(
    a: Source,
    b: Source,
    methodology_id: AnyMethodology | Sequence[AnyMethodology] | None = None,
    *,
    metric: str = DEFAULT_METRIC,
    overrides: Mapping[str, Any] | None = None,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> Reconciliation:
    """Share the gap between two estimates among the inputs that differ.

    `a` and `b` are each a file's path, a case or a result. Give one methodology, or a list of A's and B's;
    with none, results keep their own. `overrides` change both, as `--set` does.
    """
    if metric not in SUMMARY:
        raise InputError(f"The metric {metric} is not one of {', '.join(SUMMARY)}.{did_you_mean(str(metric), SUMMARY)}")
    if isinstance(methodology_id, Sequence) and not isinstance(methodology_id, str):
        methodologies = list(methodology_id)
    else:
        methodologies = [] if methodology_id is None else [methodology_id]
    side_a, side_b = read_sides((a, b), methodologies, overrides or {}, allow_out_of_range, registry)
    for side in (side_a, side_b):
        require_figure(side.result, metric)
    return Reconciliation(**attrs.asdict(bridge(side_a, side_b, metric), recurse=False))


def output_of(answer: Reconciliation) -> Output:
    return Output.of(answer.document, answer.to_dict, lambda: _rows(answer), answer)


def _step_data(step: Share) -> dict[str, Any]:
    return {
        "input": step.input,
        "a": step.a,
        "b": step.b,
        "delta": step.delta,
        "standard_error": step.standard_error,
        "given_in_a": [change.input for change in step.changes if change.a.origin == "given"],
        "given_in_b": [change.input for change in step.changes if change.b.origin == "given"],
    }


def _side_data(side: Side) -> dict[str, Any]:
    result = side.result
    return {
        "methodology": result.methodology,
        "dollar_year": result.dollar_year,
        "allow_out_of_range": result.allow_out_of_range,
        "unit": dict(result.unit),
        "scenario": dict(result.scenario),
    }


def _rows(answer: Reconciliation) -> list[dict[str, Any]]:
    """A row for each input. Of several that move as one, the first has the step's figure."""
    name_a, name_b = page.end_names(answer)
    rows: list[tuple[Any, ...]] = [("start", None, name_a, None, None, answer.start)]
    for step in answer.steps:
        for index, change in enumerate(step.changes):
            kind, delta = ("with", None) if index else ("step", step.delta)
            rows.append((kind, change.input, change.label, change.a.value, change.b.value, delta))
    rows.append(("end", None, name_b, None, None, answer.end))
    rows += [("added", line.input, line.label, line.a, line.b, line.delta) for line in added_lines(answer)]
    columns = ("kind", "input", "label", "a", "b", answer.metric)
    return [dict(zip(columns, row, strict=True)) | stand_in_field([answer.a, answer.b]) for row in rows]
