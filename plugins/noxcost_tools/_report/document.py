"""Fills the templates."""

import itertools
from typing import Any

import jinja2
from markupsafe import Markup

from noxcost import Comparison, Difference, ResultRecord, __version__
from noxcost.toolkit import SUMMARY_LABELS, Output, figure, printable
from noxcost_tools._report import pictures
from noxcost_tools._report.sections import report_of


def document(output: Output) -> str:
    page, subject = output.page(), output.subject
    with pictures.drawing():
        if isinstance(subject, ResultRecord | Comparison | Difference):
            return _filled("report.html", page=page, report=report_of(subject, page))
        return _filled("page.html", page=page, charts=pictures.charts_of(subject))


def _filled(template: str, **context: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("noxcost_tools._report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    numbers = itertools.count(1)
    environment.filters["svg"] = lambda drawn: Markup(pictures.inline_svg(drawn, f"chart{next(numbers)}"))
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["css"] = lambda text: "".join(f"\\{ord(character):x}" for character in printable(text))
    environment.filters["figure"] = figure
    environment.globals["SUMMARY_LABELS"] = SUMMARY_LABELS
    return environment.get_template(template).render(version=__version__, **context) + "\n"
