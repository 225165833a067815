"""The `reconcile` command. This module loads with `noxcost --help`, so NumPy waits until it is run."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import click

from noxcost.toolkit import current_registry, emit, output_options, require, say, set_option
from noxcost_tools._library.options import FILE, is_off_screen, method_option, metric_option, range_option


@click.command()
@click.argument("path_a", metavar="A", type=FILE)
@click.argument("path_b", metavar="B", type=FILE)
@method_option("The methodology. A second is B's. A saved result has its own.")
@metric_option
@set_option
@range_option
@output_options
def reconcile(
    path_a: Path,
    path_b: Path,
    ids: Sequence[str],
    metric: str,
    overrides: Mapping[str, str],
    allow_out_of_range: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Show which inputs make two estimates differ.

    A and B are each a case, a saved result or a workbook. --set changes both.
    """
    require("numpy", extra="arrays")
    from noxcost_tools._commands.reconcile import api

    registry = current_registry()
    models = [registry.model(name) for each in ids for name in each.split(",")]
    answer = api.reconcile(
        path_a,
        path_b,
        models,
        metric=metric,
        overrides=overrides,
        allow_out_of_range=allow_out_of_range,
        registry=registry,
    )
    emit(api.output_of(answer), format_name, output_path, [path_a, path_b])
    for warning in dict.fromkeys(each for side in answer.sides for each in side.file_warnings):
        say(f"warning: {warning}")
    if is_off_screen(format_name, output_path):
        for warning in answer.warnings:
            say(f"warning: {warning}")
