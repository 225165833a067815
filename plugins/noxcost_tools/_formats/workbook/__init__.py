"""The Excel workbook: live formulas for any methodology, and a case when it is read back."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs

from noxcost import Comparison, Difference, InputError, ResultRecord
from noxcost.toolkit import Output, output_of, replacing, require

if TYPE_CHECKING:
    from noxcost_tools._library.study.api import Analysis


def render(output: Output) -> bytes:
    return _live(output.subject, output.case.uncertainty if output.case else {}) or _table(output)


def read(path: Path) -> Mapping[str, Any]:
    from noxcost_tools._formats.workbook.reading import read_case

    return read_case(path)


def write_workbook(
    result: "ResultRecord | Comparison | Analysis",
    path: str | os.PathLike[str],
    *,
    uncertainty: Mapping[str, Any] | None = None,
) -> None:
    """Write a result, a comparison or an analysis as an Excel workbook with live formulas, whole or not at all.

    `uncertainty` is a case's table of that name, which a result does not hold. It is kept for reading back.
    """
    if not isinstance(uncertainty, Mapping | None):
        raise InputError("uncertainty must be a table, such as a case's: uncertainty=case.uncertainty.")
    content = _table(output_of(result)) if isinstance(result, Difference) else _live(result, uncertainty or {})
    if content is None:
        raise InputError(f"A live workbook needs equations, which a {type(result).__name__} lacks. Use estimate.")
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(content)


def _live(subject: Any, uncertainty: Mapping[str, Any]) -> bytes | None:
    """Returns None for a subject that has no equations."""
    require("xlsxwriter", extra="workbook")
    from noxcost_tools._formats.workbook import books

    if isinstance(subject, ResultRecord):
        return books.run_book(subject, uncertainty)
    if isinstance(subject, Comparison):
        return books.comparison_book(subject, uncertainty)
    from noxcost_tools._formats.workbook.study.book import study_book
    from noxcost_tools._library.study.api import Analysis

    if not isinstance(subject, Analysis):
        return None
    return study_book(
        attrs.evolve(subject, study=attrs.evolve(subject.study, uncertainty=uncertainty)) if uncertainty else subject
    )


def _table(output: Output) -> bytes:
    require("xlsxwriter", extra="workbook")
    from noxcost_tools._formats.workbook.books import table_book

    return table_book(output.rows())
