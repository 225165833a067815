"""The report as HTML or Word, and charts as pictures. Their libraries load only when one is written."""

import contextlib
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


def render_docx(output: Output, template: str | os.PathLike[str] | bytes | None = None) -> bytes:
    """`template` is a firm's .docx or .dotx file, or the bytes of one."""
    require("docx", "matplotlib", extra="report")
    from noxcost_tools._formats.report import contents, pictures
    from noxcost_tools._formats.report.word.document import written
    from noxcost_tools._formats.report.word.template import blank, opened

    document, styles = blank() if template is None else opened(template)
    with pictures.drawing():
        return written(contents.report_of(output), document, styles)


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


def write_report(
    subject: Any, path: str | os.PathLike[str], *, template: str | os.PathLike[str] | bytes | None = None
) -> None:
    """Write a report, whole or not at all: Word if the name ends in .docx, and otherwise HTML.

    The subject is what `estimate`, `compare`, `diff` or a tool such as `analyze` returns. `template` is a firm's
    .docx or .dotx file, or the bytes of one: a Word report takes its styles, page set-up, header and footer.
    """
    is_word = Path(path).suffix.lower() == ".docx"
    if template is not None and not is_word:
        raise InputError(f"{path}: a template is for a Word report. End the name in .docx, or give no template.")
    if isinstance(template, str | os.PathLike):
        with contextlib.suppress(OSError):
            if Path(path).samefile(template):
                raise InputError(f"{path}: that is the template. Give the report another name.")
    elif not isinstance(template, bytes | None):
        raise InputError(f"template is a path or a file's bytes, not {type(template).__name__}.")
    if isinstance(subject, CostResult | Comparison | Difference):
        output = output_of(subject)
    elif page := getattr(subject, "document", None) or getattr(subject, "page", None):
        output = Output.of(page, dict, list, subject)
    else:
        raise InputError(
            "write_report takes what estimate, compare, diff or a tool such as sensitivity returns, "
            f"not {type(subject).__name__}."
        )
    content = render_docx(output, template) if is_word else render_html(output).encode("utf-8")
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(content)
