"""The `review` command. This module loads with `noxcost --help`, so the table reader waits until it is run."""

from collections.abc import Sequence
from pathlib import Path

import click

from noxcost import Case, InputError
from noxcost.toolkit import case_options, current_registry, emit, output_options, require, say
from noxcost_tools._library.options import FILE, is_off_screen, method_option


@click.command()
@click.argument("lines_path", metavar="LINES", type=FILE)
@case_options
@method_option("The methodology of your own estimate.")
@click.option("--column", metavar="NAME", default="", help="The title or letter of the amounts, if there are several.")
@click.option("--sheet", metavar="NAME", default="", help="The sheet, if several have a table.")
@output_options
def review(
    lines_path: Path,
    case: Case,
    allow_out_of_range: bool,
    ids: Sequence[str],
    column: str,
    sheet: str,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Check another party's cost table against your estimate.

    LINES is their table, as CSV or .xlsx, with a label and an amount in each row. CASE is your own view of the unit.
    """
    require("numpy", "polars", extra="fleet")
    from noxcost_tools._commands.review import api

    if len(ids) > 1:
        raise InputError("Name one methodology with -m.")
    registry = current_registry()
    model = registry.model(ids[0]) if ids else None
    answer = api.review(
        lines_path, case, model, column=column, sheet=sheet, allow_out_of_range=allow_out_of_range, registry=registry
    )
    emit(api.output_of(answer), format_name, output_path, [lines_path, case.path])
    for warning in answer.warnings if is_off_screen(format_name, output_path) else answer.file_notes:
        say(f"warning: {warning}")
