"""What the four kinds of answer share."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import attrs

from noxcost import ResultRecord, __version__
from noxcost.document import named
from noxcost.toolkit import BEFORE_CHANGE, Output, Page, stand_in_field
from noxcost_tools._library.documents import Shown
from noxcost_tools._library.whatif.base_case import BaseCase

if TYPE_CHECKING:
    from noxcost.document import Chart


class View(NamedTuple):
    """How to show an answer. `api` hands it down, so that a calculation imports no page or chart."""

    page: Callable[[Any], Page]
    charts: Callable[[Any], list["Chart"]]


@attrs.frozen(kw_only=True)
class Answer(Shown):
    metric: str
    methodology: str  # the first, if there are several
    dollar_year: int
    warnings: tuple[str, ...] = attrs.field(repr=False)
    notes: tuple[str, ...] = attrs.field(repr=False)
    cases: Sequence[BaseCase] = attrs.field(repr=False, eq=False)  # one for each methodology
    _view: View = attrs.field(repr=False, eq=False)

    @property
    def studies(self) -> Sequence[BaseCase]:
        """Another name for `cases`."""
        return self.cases

    def to_dict(self) -> dict[str, Any]:
        """The answer as `--format json` gives it."""
        base = self.cases[0].base
        return {
            "format": 1,
            "metric": self.metric,
            "methodology": self.methodology,
            "dollar_year": self.dollar_year,
            **self._figures(),
            "warnings": list(self.warnings),
            "notes": list(self.notes),
            "allow_out_of_range": base.allow_out_of_range,
            "versions": {"noxcost": __version__},
            "unit": dict(base.unit),
            "scenario": dict(base.scenario),
        }

    def document(self) -> Page:
        return self._view.page(self)

    def charts(self) -> list["Chart"]:
        return self._view.charts(self)

    def _figures(self) -> dict[str, Any]:
        raise NotImplementedError

    def _records(self) -> Sequence[Mapping[str, Any]]:
        raise NotImplementedError


def output_of(answer: Answer) -> Output:
    common = {"methodology": answer.methodology, "metric": answer.metric, "dollar_year": answer.dollar_year}
    common |= stand_in_field(case.base for case in answer.cases)
    return Output.of(answer.document, answer.to_dict, lambda: [common | dict(row) for row in answer._records()], answer)


def common_fields(cases: Sequence[BaseCase], warnings: Iterable[str], notes: Iterable[str]) -> dict[str, Any]:
    """The fields of every answer. The case's own warnings come first."""
    own = [said_of(cases, case, message) for case in cases for message in _warnings(case.base).values()]
    if BEFORE_CHANGE in cases[0].base.inputs:
        notes = ["The case is of a unit as changed. Its tons before the change stay the same as inputs move.", *notes]
    return {
        "metric": cases[0].metric,
        "methodology": cases[0].model.id,
        "dollar_year": cases[0].base.dollar_year,
        "warnings": tuple(dict.fromkeys([*own, *warnings])),
        "notes": tuple(notes),
        "cases": cases,
    }


def said_of(cases: Sequence[BaseCase], case: BaseCase, message: str) -> str:
    """The message, after its methodology's id if there are several."""
    return named(case.model.id, case.model.title) + ": " + message if len(cases) > 1 else message


def new_warnings(case: BaseCase, trials: Iterable[tuple[str, ResultRecord]]) -> list[str]:
    """The trials' warnings that the case itself lacks, each once. A trial is (where it was made, its result)."""
    known = _warnings(case.base)
    found: dict[str, str] = {}
    for where, trial in trials:
        for kind, message in _warnings(trial).items():
            if kind not in known:
                found.setdefault(kind, where + ": " + message)
    return list(found.values())


def _warnings(result: ResultRecord) -> dict[str, str]:
    # Every unconfirmed equation has the same code; only its message tells them apart.
    return {
        each.message if each.code == "unconfirmed" else each.code: each.message
        for each in result.findings
        if each.severity == "warning"
    }
