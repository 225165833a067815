"""The Excel workbook: live formulas for any methodology, and a case when it is read back."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from noxcost import Comparison, Difference, InputError, ResultRecord
from noxcost.toolkit import Output, output_of, replacing, require


def render(output: Output) -> bytes:
    return _content(output, output.case.uncertainty if output.case else {})


def read(path: Path) -> Mapping[str, Any]:
    from noxcost_tools._workbook.reading import read_case

    return read_case(path)


def write_workbook(
    result: ResultRecord | Comparison, path: str | os.PathLike[str], *, uncertainty: Mapping[str, Any] | None = None
) -> None:
    """Write a result or a comparison as an Excel workbook with live formulas, whole or not at all.

    `uncertainty` is a case's table of that name, which a result does not hold. It is kept for reading back.
    """
    if not isinstance(result, ResultRecord | Comparison | Difference):
        raise InputError(f"A live workbook needs equations, which a {type(result).__name__} lacks. Use estimate.")
    if not isinstance(uncertainty, Mapping | None):
        raise InputError("uncertainty must be a table, such as a case's: uncertainty=case.uncertainty.")
    content = _content(output_of(result), uncertainty or {})
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(content)


def _content(output: Output, uncertainty: Mapping[str, Any]) -> bytes:
    require("xlsxwriter", extra="workbook")
    from noxcost_tools._workbook import books

    if isinstance(output.subject, ResultRecord):
        return books.run_book(output.subject, uncertainty)
    if isinstance(output.subject, Comparison):
        return books.comparison_book(output.subject, uncertainty)
    return books.table_book(output.rows())
