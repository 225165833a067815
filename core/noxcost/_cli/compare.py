"""`noxcost compare`."""

from typing import Any

import click

from noxcost._cli.options import (
    case_options,
    current_registry,
    emit_results,
    method_option,
    published_option,
    result_options,
    say,
)
from noxcost._costing.case import Case, naming
from noxcost._costing.compare import Failure, compare
from noxcost._pages.output_of import output_of


@click.command("compare")
@case_options
@method_option("Only this one; may be repeated.")
@published_option
@result_options
def compare_methodologies(
    case: Case, allow_out_of_range: bool, ids: tuple[str, ...], as_published: bool, **to: Any
) -> None:
    """Cost a case by every method that applies, on one basis."""
    registry = current_registry()
    saved = case.saved.get("methodologies")
    saved_ids = [name for name in registry.models if isinstance(saved, list) and name in saved]
    chosen = [registry.model(name) for each in ids or saved_ids for name in each.split(",")]
    with naming(case.path):
        comparison = compare(
            case.unit,
            case.scenario,
            methodologies=chosen or None,
            as_published=as_published or case.saved.get("as_published") is True,
            allow_out_of_range=allow_out_of_range,
            registry=registry,
        )
    failures = [each for each in comparison.not_applicable if isinstance(each, Failure)]
    for methodology, reason in failures:
        say(f"warning: {methodology}: {reason}")
    emit_results(output_of(comparison), comparison.results, case, **to)
    if to["strict"] and failures:
        raise SystemExit(1)
