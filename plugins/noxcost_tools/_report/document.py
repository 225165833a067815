"""Fills the templates."""

import itertools
from typing import Any

import jinja2
from markupsafe import Markup

from noxcost import __version__
from noxcost.toolkit import Output
from noxcost_tools._report import pictures
from noxcost_tools._report.core_gaps import printable


def document(output: Output) -> str:
    with pictures.drawing():
        return _filled("page.html", page=output.page(), charts=pictures.charts_of(output.subject))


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
    environment.filters["svg"] = lambda figure: Markup(pictures.inline_svg(figure, f"chart{next(numbers)}"))
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.get_template(template).render(version=__version__, **context) + "\n"
