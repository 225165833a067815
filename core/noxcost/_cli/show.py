"""`noxcost show`."""

from typing import Any

import click

from noxcost._cli.options import current_registry, emit, output_options
from noxcost._pages.show import description


@click.command("show")
@click.argument("methodology_id", metavar="ID")
@output_options
def command(methodology_id: str, **to: Any) -> None:
    """Describe a methodology: inputs, equations, rules and errata."""
    emit(description(current_registry().model(methodology_id)), **to)
