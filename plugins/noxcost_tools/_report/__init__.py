"""The HTML report, and charts as pictures. Jinja2 and matplotlib load only when one is written."""

import os
from pathlib import Path

from noxcost import Comparison, Difference, InputError, ResultRecord
from noxcost.toolkit import Output, output_of, replacing, require

__all__ = ["render_html", "render_png", "render_svg", "write_report"]


def render_html(output: Output) -> str:
    require("jinja2", "matplotlib", extra="report")
    from noxcost_tools._report.document import document

    return document(output)


def render_svg(output: Output) -> str:
    return _picture(output, "svg").decode("utf-8")


def render_png(output: Output) -> bytes:
    return _picture(output, "png")


def _picture(output: Output, kind: str) -> bytes:
    require("matplotlib", extra="report")
    from noxcost_tools._report.pictures import stand_alone

    return stand_alone(output, kind)


def write_report(subject: ResultRecord | Comparison | Difference, path: str | os.PathLike[str]) -> None:
    """Write what `estimate`, `compare` or `diff` gave as one HTML file, whole or not at all."""
    if not isinstance(subject, ResultRecord | Comparison | Difference):
        raise InputError(f"write_report takes what estimate, compare or diff returns, not {type(subject).__name__}.")
    content = render_html(output_of(subject)).encode("utf-8")
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(content)
