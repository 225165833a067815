"""`noxcost diff`."""

from typing import Any

import click

from noxcost._cli.options import case_options, current_registry, emit_results, published_option, result_options
from noxcost._costing.case import Case, naming
from noxcost._costing.diff import METRICS, diff
from noxcost._pages.output_of import output_of


@click.command("diff")
@case_options
@click.argument("id_a")
@click.argument("id_b")
@click.option("--metric", type=click.Choice(METRICS), default=METRICS[0], help="The figure to bridge.")
@published_option
@result_options
def command(
    case: Case, allow_out_of_range: bool, id_a: str, id_b: str, metric: str, as_published: bool, **to: Any
) -> None:
    """Show why two methodologies disagree on a case."""
    registry = current_registry()
    a, b = registry.model(id_a), registry.model(id_b)
    as_published = as_published or case.saved.as_published
    options: dict[str, Any] = {"metric": metric, "as_published": as_published, "allow_out_of_range": allow_out_of_range}
    with naming(case.path):
        difference = diff(a, b, case.unit, case.scenario, registry=registry, **options)
    emit_results(output_of(difference), [difference.a, difference.b], case, **to)
