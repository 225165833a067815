"""What the four kinds of answer share."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs

from noxcost import ResultRecord, __version__
from noxcost.toolkit import Output, Page, html
from noxcost_tools._whatif.study import Study

if TYPE_CHECKING:
    from noxcost_tools._charts import Chart


@attrs.frozen(kw_only=True)
class Answer:
    metric: str
    methodology: str  # the first, if there are several
    dollar_year: int
    warnings: tuple[str, ...] = attrs.field(repr=False)
    notes: tuple[str, ...] = attrs.field(repr=False)
    studies: Sequence[Study] = attrs.field(repr=False, eq=False)

    def to_dict(self) -> dict[str, Any]:
        """The answer as `--format json` gives it."""
        base = self.studies[0].base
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

    def page(self) -> Page:
        raise NotImplementedError

    def charts(self) -> list["Chart"]:
        raise NotImplementedError

    def _figures(self) -> dict[str, Any]:
        raise NotImplementedError

    def _records(self) -> Sequence[Mapping[str, Any]]:
        raise NotImplementedError

    def _repr_html_(self) -> str:
        return html(self.page())


def output_of(answer: Answer) -> Output:
    common = {"methodology": answer.methodology, "metric": answer.metric, "dollar_year": answer.dollar_year}
    return Output(answer.page, answer.to_dict, lambda: [common | dict(row) for row in answer._records()], answer)


def common_fields(studies: Sequence[Study], warnings: Iterable[str], notes: Iterable[str]) -> dict[str, Any]:
    """The fields of every answer. The case's own warnings come first."""
    own = [named(studies, study, message) for study in studies for message in _warnings(study.base).values()]
    return {
        "metric": studies[0].metric,
        "methodology": studies[0].model.id,
        "dollar_year": studies[0].base.dollar_year,
        "warnings": tuple(dict.fromkeys([*own, *warnings])),
        "notes": tuple(notes),
        "studies": studies,
    }


def named(studies: Sequence[Study], study: Study, message: str) -> str:
    return f"{study.model.id}: {message}" if len(studies) > 1 else message


def new_warnings(study: Study, trials: Iterable[tuple[str, ResultRecord]]) -> list[str]:
    """Warnings that the case itself does not raise: each once, after the words for the first trial with it."""
    known = _warnings(study.base)
    found: dict[str, str] = {}
    for where, trial in trials:
        for kind, message in _warnings(trial).items():
            if kind not in known:
                found.setdefault(kind, f"{where}: {message}")
    return list(found.values())


def _warnings(result: ResultRecord) -> dict[str, str]:
    # Every unconfirmed equation has the same code; only its message tells them apart.
    return {
        each.message if each.code == "unconfirmed" else each.code: each.message
        for each in result.findings
        if each.severity == "warning"
    }
