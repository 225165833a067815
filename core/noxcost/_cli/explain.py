"""`noxcost explain`."""

from typing import Any

import click

from noxcost._cli.options import case_options, emit_results, method_option, result_options
from noxcost._cli.run import estimate_case
from noxcost._costing.case import Case
from noxcost._pages.explain import output


@click.command("explain")
@case_options
@click.argument("name", default="cost_usd_per_ton")
@method_option("The methodology.")
@click.option("--depth", type=click.IntRange(min=0), help="Show this many levels, not all.")
@result_options
def command(
    case: Case, allow_out_of_range: bool, name: str, ids: tuple[str, ...], depth: int | None, **to: Any
) -> None:
    """Trace a value, by name or symbol, down to its inputs."""
    result = estimate_case(case, ids, allow_out_of_range)
    emit_results(output(result, name, depth), [result], case, **to)
