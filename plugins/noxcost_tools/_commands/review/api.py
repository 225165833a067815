"""`noxcost_tools.review`, and its answer."""

import os
from collections.abc import Mapping
from typing import Any

import attrs

from noxcost import Case, InputError, Registry, ResultRecord, __version__, estimate, load_case
from noxcost.document import Chart
from noxcost.toolkit import SUMMARY_LABELS, AnyMethodology, Output, Page, naming, override, require
from noxcost_tools._commands.review import arithmetic, findings, page, steps, wording
from noxcost_tools._commands.review.files import Lines, read_grid
from noxcost_tools._commands.review.placing import LINE, Row
from noxcost_tools._commands.review.theirs import read_theirs
from noxcost_tools._library.documents import Shown

COLUMNS = ("part", "row", "item", "category", "guessed", "theirs", "ours", "computed", "unit", "delta_usd_per_ton")


@attrs.frozen(kw_only=True)
class Review(findings.Findings, Shown):
    """`steps` lead from our cost per ton to theirs. The properties hold what the JSON has under their names."""

    @property
    def theirs(self) -> dict[str, float | None]:
        return self.table.summary(self.result)

    @property
    def ours(self) -> dict[str, float]:
        return self.result.summary

    @property
    def lines(self) -> list[dict[str, Any]]:
        return [_row_data(row) for row in self.table.lines]

    @property
    def arithmetic(self) -> list[dict[str, Any]]:
        return [
            {
                "item": slip.row.item,
                "stated": findings.stated_value(self, slip),
                "computed": slip.computed,
                "text": text,
            }
            for slip, text in zip(self.slips, findings.slip_sentences(self), strict=True)
        ]

    @property
    def warnings(self) -> list[str]:
        ours = [each.message for each in self.result.findings if each.severity == "warning"]
        return [*self.file_notes, *findings.warnings(self), *ours]

    def document(self) -> Page:
        return page.page(self, self.charts)

    def charts(self) -> list[Chart]:
        require("matplotlib", extra="report")
        from noxcost_tools._library.waterfall import waterfall

        bars = [(step.label, step.delta) for step in self.steps]
        bars = [(page.OUR_END, self.result.cost_usd_per_ton), *bars, (page.THEIR_END, self.cost_usd_per_ton)]
        description = f"Each bar between the two estimates is one step, in {self.result.dollar_year} dollars."
        return [waterfall(page.STEPS, description, bars, "$/ton", wording.per_ton)]

    def to_dict(self) -> dict[str, Any]:
        """The answer as `--format json` gives it."""
        return {
            "format": 1,
            "methodology": self.result.methodology,
            "dollar_year": self.result.dollar_year,
            "theirs": self.theirs,
            "ours": self.ours,
            "lines": self.lines,
            "other_rows": [_row_data(row) for row in self.table.rows if row.kind != LINE],
            "arithmetic": self.arithmetic,
            "steps": [{k: getattr(step, k) for k in ("category", "theirs", "ours", "delta")} for step in self.steps],
            "no_counterpart": [row.item for row in steps.without_counterpart(self.table, self.result)],
            "from_case": list(self.table.borrowed),
            "warnings": self.warnings,
            "notes": findings.notes(self),
            "versions": {"noxcost": __version__},
        }


def review(
    lines: Lines,
    case: Case | ResultRecord | str | os.PathLike[str],
    methodology_id: AnyMethodology | None = None,
    *,
    column: str = "",
    sheet: str = "",
    overrides: Mapping[str, Any] | None = None,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> Review:
    """Check another party's cost table, and share the gap between its cost per ton and ours.

    `lines` is the path of a CSV or .xlsx file, pasted text, or rows of a label, an amount and perhaps a category.
    `case` is a file's path, a case or a result; a result keeps its own methodology unless another is named.
    `column` and `sheet` pick one table where the file has several. `overrides` change the case, as `--set` does.
    """
    grid = read_grid(lines, sheet)
    ours = _ours(case, methodology_id, overrides or {}, allow_out_of_range, registry)
    theirs = read_theirs(grid, ours, column)
    gap_usd_per_ton = (theirs.summary(ours)["cost_usd_per_ton"] or 0) - ours.cost_usd_per_ton
    return Review(
        table=theirs,
        result=ours,
        slips=arithmetic.slips(theirs),
        steps=steps.steps(theirs, ours, gap_usd_per_ton),
        file_notes=grid.notes,
    )


def output_of(answer: Review) -> Output:
    return Output.of(answer.document, answer.to_dict, lambda: _rows(answer), answer)


def _ours(
    case: Any, method: AnyMethodology | None, overrides: Mapping[str, Any], is_allowed: bool, registry: Registry | None
) -> ResultRecord:
    if isinstance(case, ResultRecord):
        if method is None and not overrides:
            return case
        method = case.model if method is None else method
        case = Case(unit=case.unit, scenario=case.scenario, saved=case.to_dict())  # type: ignore[arg-type]
    if isinstance(case, str | os.PathLike):
        case = load_case(case, overrides, registry=registry)
    elif not isinstance(case, Case):
        raise InputError(f"Give a file's path, a case, or what `estimate` returns; not a {type(case).__name__}.")
    elif overrides:
        case = override(case, overrides, registry=registry)
    if not (method := method or case.saved.methodology):
        raise InputError("Name one methodology with -m. `noxcost list` shows them.")
    is_allowed = is_allowed or case.saved.allow_out_of_range
    with naming(case.path):
        return estimate(method, case.unit, case.scenario, allow_out_of_range=is_allowed, registry=registry)


def _row_data(row: Row) -> dict[str, Any]:
    category = row.category if row.kind == LINE else row.kind
    return {"item": row.item, "amount": row.value, "category": category, "guessed": row.guessed, "row": row.entry.row}


def _rows(answer: Review) -> list[dict[str, Any]]:
    """One flat table: the summaries, the steps, what does not add up, and every row as it was read."""
    rows: list[dict[str, Any]] = [
        {"part": "summary", "item": label, "category": key, "unit": unit}
        | {"theirs": answer.theirs[key], "ours": answer.ours[key]}
        for key, (label, unit) in SUMMARY_LABELS.items()
    ]
    for category, label, unit, theirs, ours, delta in answer.steps:
        figures = {"theirs": theirs, "ours": ours, "unit": unit, "delta_usd_per_ton": delta}
        rows.append({"part": "step", "item": label, "category": category, **figures})
    for slip in answer.slips:
        figures = {"theirs": findings.stated_value(answer, slip), "computed": slip.computed, "unit": slip.unit}
        rows.append({"part": "arithmetic", "row": slip.row.entry.row, "item": slip.row.item, **figures})
    for row in answer.table.rows:
        unit = {"capital": "$", "annual": "$/yr"}.get(row.side, row.amount.sign)
        rows.append(
            {"part": "line" if row.kind == LINE else "other", **_row_data(row), "theirs": row.value, "unit": unit}
        )
    return [{column: row.get(column) for column in COLUMNS} for row in rows]
