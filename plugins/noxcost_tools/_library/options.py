"""What the tools' commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from noxcost.toolkit import SUMMARY
from noxcost_tools._library.whatif import DEFAULT_METRIC

FILE = click.Path(path_type=Path, readable=False)  # our own messages say why a file cannot be read

range_option = click.option(
    "--allow-out-of-range", is_flag=True, help="Cost a unit outside a document's range, with a warning."
)
metric_option = click.option(
    "--metric",
    metavar="NAME",
    type=click.Choice(SUMMARY, case_sensitive=False),
    default=DEFAULT_METRIC,
    show_default=True,
    help=f"One of {', '.join(SUMMARY)}.",
)


def method_option(help_text: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return click.option("-m", "--methodology", "ids", metavar="ID", multiple=True, help=help_text)


def is_off_screen(format_name: str | None, output_path: Path | None) -> bool:
    """Whether the output went to a file or a program, so that its warnings must be said in the terminal too."""
    return bool(output_path) or format_name not in (None, "table")
