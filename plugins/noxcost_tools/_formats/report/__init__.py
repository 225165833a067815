"""The report as HTML or Word, and charts as pictures. Their libraries load only when one is written."""

import os
from pathlib import Path
from typing import Any

from noxcost import Comparison, CostResult, Difference, InputError
from noxcost.toolkit import Output, output_of, replacing, require

__all__ = ["render_docx", "render_html", "render_png", "render_svg", "write_report"]


def render_html(output: Output) -> str:
    require("jinja2", "matplotlib", extra="report")
    from noxcost_tools._formats.report import contents, html, pictures

    with pictures.drawing():
        return html.document(contents.report_of(output))


def render_docx(output: Output) -> bytes:
    require("docx", "matplotlib", extra="report")
    from noxcost_tools._formats.report import contents, pictures
    from noxcost_tools._formats.report.word.document import document

    with pictures.drawing():
        return document(contents.report_of(output))


def render_svg(output: Output) -> str:
    return _picture(output, "svg").decode("utf-8")


def render_png(output: Output) -> bytes:
    return _picture(output, "png")


def _picture(output: Output, kind: str) -> bytes:
    require("matplotlib", extra="report")
    from noxcost_tools._formats.report import contents, pictures

    with pictures.drawing():
        heading, chart = contents.main_chart(output)
        if chart is None:
            raise InputError(f"This result has no chart to write as {kind.upper()}. Choose another format: html, say.")
        return pictures.stand_alone(chart, heading, kind)


def write_report(subject: Any, path: str | os.PathLike[str]) -> None:
    """Write a report, whole or not at all: Word if the name ends in .docx, and otherwise HTML.

    The subject is what `estimate`, `compare`, `diff` or a tool such as `analyze` returns.
    """
    if isinstance(subject, CostResult | Comparison | Difference):
        output = output_of(subject)
    elif page := getattr(subject, "document", None) or getattr(subject, "page", None):
        output = Output.of(page, dict, list, subject)
    else:
        raise InputError(
            "write_report takes what estimate, compare, diff or a tool such as sensitivity returns, "
            f"not {type(subject).__name__}."
        )
    is_word = Path(path).suffix.lower() == ".docx"
    content = render_docx(output) if is_word else render_html(output).encode("utf-8")
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(content)
