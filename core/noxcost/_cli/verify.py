"""`noxcost verify`."""

from typing import Any

import click

from noxcost._cli.options import current_registry, emit, output_options, say
from noxcost._costing.verify import verify
from noxcost._engine.errors import PluginError
from noxcost._pages.verify import output


@click.command("verify")
@click.argument("ids", metavar="[ID]...", nargs=-1)
@output_options
def command(ids: tuple[str, ...], **to: Any) -> None:
    """Rerun the published examples, and check the equations."""
    registry = current_registry()
    try:
        models = [*map(registry.model, ids)] or list(registry.models.values())
    except PluginError as error:  # not loading is a failed check, not bad input
        for problem in error.problems:
            say(f"error: {problem}")
        raise SystemExit(1) from None
    verifications = [verify(model, registry) for model in models]
    emit(output(verifications), **to)
    if failed := [each.model.id for each in verifications if each.problems]:
        say(f"error: failed: {', '.join(failed)}")
        raise SystemExit(1)
