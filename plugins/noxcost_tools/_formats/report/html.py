"""Sets a report as one HTML file."""

import itertools

import jinja2
from markupsafe import Markup

from noxcost import __version__
from noxcost.toolkit import printable
from noxcost_tools._formats.report import pictures
from noxcost_tools._formats.report.contents import Report


def document(report: Report) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("noxcost_tools._formats.report"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value,
    )
    numbers = {"Figure": itertools.count(1), "Table": itertools.count(1)}
    environment.globals["next_number"] = lambda kind: next(numbers[kind])
    environment.filters["svg"] = lambda drawn, number: Markup(pictures.inline_svg(drawn, f"chart{number}"))
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["css"] = lambda text: "".join(f"\\{ord(character):x}" for character in printable(text))
    return environment.get_template("report.html").render(version=__version__, report=report) + "\n"
