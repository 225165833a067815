"""What the tools' commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

FILE = click.Path(path_type=Path, readable=False)  # our own messages say why a file cannot be read

range_option = click.option(
    "--allow-out-of-range", is_flag=True, help="Cost a unit outside a document's range, with a warning."
)


def method_option(help_text: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    return click.option("-m", "--methodology", "ids", metavar="ID", multiple=True, help=help_text)


def is_off_screen(format_name: str | None, output_path: Path | None) -> bool:
    """Whether the output went to a file or a program, so that its warnings must be said in the terminal too."""
    return bool(output_path) or format_name not in (None, "table")
