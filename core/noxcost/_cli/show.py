"""`noxcost show`."""

from typing import Any

import click

from noxcost._cli.options import current_registry, emit, output_options


@click.command()
@click.argument("methodology_id", metavar="ID")
@output_options
def show(methodology_id: str, **to: Any) -> None:
    """Describe a methodology: inputs, equations, rules and errata."""
    from noxcost._pages.show import description

    emit(description(current_registry().model(methodology_id)), **to)
