"""The files that the page gives: those of `noxcost compare`, `analyze` and `review`."""

import re
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

import tomli_w

from noxcost import Comparison, __version__
from noxcost.toolkit import Output, choose_format, current_registry, naming, output_of
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._library.study.api import output_of as analysis_output
from noxcost_tools._web import case, drawing
from noxcost_tools._web.costing import cost
from noxcost_tools._web.draft import ANALYSIS, REVIEW, Draft, Table
from noxcost_tools._web.study import analysis_of

LABELS = {"toml": "Case", "xlsx": "Workbook", "docx": "Word", "html": "HTML"}


class _OutputOfCase(Output):
    case: Any = None  # as a command gives it, so that a workbook keeps the tables that no result holds


class Template(NamedTuple):
    """The firm's Word template, as the browser posted it. Its name is for messages, and is no path."""

    name: str
    content: bytes


def content(draft: Draft, extension: str, template: Template | None = None) -> bytes:
    written: str | bytes
    if extension == "toml":
        written = tomli_w.dumps(
            _study_document(analysis_of(draft)) if draft.mode == ANALYSIS else case.document_of(draft)
        )
    else:
        file_format = choose_format(None, Path(f"download.{extension}"), current_registry())
        output = _output(draft)
        with drawing.ALONE:
            if template and file_format.render_with_template:
                with naming(Path(PureWindowsPath(template.name).name or "The template")):
                    written = file_format.render_with_template(output, template.content)
            else:
                written = file_format.render(output)
    return written if isinstance(written, bytes) else written.encode("utf-8", "backslashreplace")


def file_name(draft: Draft, extension: str) -> str:
    name = draft.plant.get("name") if draft.mode == ANALYSIS else draft.unit.get("name")
    stem = "-".join(re.findall(r"\w+", str(name or "")))[:60]
    job = draft.mode if draft.mode == ANALYSIS or (draft.mode == REVIEW and extension != "toml") else "cost"
    return "-".join(filter(None, (stem, "nox", job))) + f".{extension}"


def _output(draft: Draft) -> Output:
    subject = cost(draft).subject
    if isinstance(subject, Analysis):
        return analysis_output(subject)
    if not isinstance(subject, Comparison):
        from noxcost_tools._commands.review.api import output_of as review_output  # it loads polars

        return review_output(subject)
    output = _OutputOfCase(*output_of(subject))
    output.case = case.checked(draft)
    return output


def _study_document(analysis: Analysis) -> Table:
    document = analysis.study.to_dict()
    choices: Table = {}
    if analysis.allow_out_of_range:
        choices["allow_out_of_range"] = True
    if analysis.threshold_usd_per_ton is not None:
        choices["threshold_usd_per_ton"] = analysis.threshold_usd_per_ton
    # Only a saved analysis, which is known by its versions, may hold these.
    return document | choices | {"versions": {"noxcost": __version__}} if choices else document
