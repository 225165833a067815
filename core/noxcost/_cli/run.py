"""`noxcost run`."""

from typing import Any

import click

from noxcost._cli.options import case_options, current_registry, emit_results, method_option, result_options
from noxcost._costing.case import Case, naming
from noxcost._costing.estimate import estimate
from noxcost._costing.result import ResultRecord
from noxcost._engine.errors import InputError
from noxcost._pages.output_of import output_of


@click.command("run")
@case_options
@method_option("The methodology.")
@result_options
def command(case: Case, allow_out_of_range: bool, ids: tuple[str, ...], **to: Any) -> None:
    """Print one methodology's worksheet for a case."""
    result = estimate_case(case, ids, allow_out_of_range)
    emit_results(output_of(result), [result], case, **to)


def estimate_case(case: Case, ids: tuple[str, ...], allow_out_of_range: bool) -> ResultRecord:
    """By the methodology named, or else by the one that a saved result is for."""
    registry = current_registry()
    chosen = ids or ([case.saved.methodology] if case.saved.methodology else [])
    if len(chosen) != 1:
        raise InputError(f"Name one methodology with -m: {', '.join(registry.models)}. For several, use `compare`.")
    model = registry.model(chosen[0])
    with naming(case.path):
        return estimate(model, case.unit, case.scenario, allow_out_of_range=allow_out_of_range, registry=registry)
