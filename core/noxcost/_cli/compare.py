"""`noxcost compare`."""

import contextlib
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
from noxcost._costing.compare import Failure, compare, evaluate_each
from noxcost._costing.tables import read_tables
from noxcost._engine.errors import InputError, NotApplicableError, Problem
from noxcost._pages.output_of import output_of
from noxcost._plugins.registry import methodology_ids
from noxcost.document import Page, Paragraph


@click.command("compare")
@case_options
@method_option("Only this one; may be repeated.")
@click.option("--all", "with_all", is_flag=True, help="Add the methods that run only on request.")
@published_option
@result_options
def command(
    case: Case, allow_out_of_range: bool, ids: tuple[str, ...], with_all: bool, as_published: bool, **to: Any
) -> None:
    """Cost a case by every method that applies, on one basis."""
    registry = current_registry()
    named = [name for each in ids or (() if with_all else case.saved.compared(registry)) for name in each.split(",")]
    if with_all and named:
        raise InputError("--all runs every methodology, and -m only those named. Drop one of the two.")
    as_published = as_published or case.saved.as_published
    options: dict[str, Any] = {"as_published": as_published, "allow_out_of_range": allow_out_of_range}
    chosen = [*map(registry.model, registry.models if with_all else named)]

    def what_else_applies() -> list[str]:
        if chosen:
            return []
        others = [
            registry.model(name, common_basis=not as_published) for name in methodology_ids(registry, on_request=True)
        ]
        results = []
        with contextlib.suppress(InputError):
            results = evaluate_each(others, read_tables(case.unit, case.scenario, registry), allow_out_of_range)[0]
        found = ", ".join(result.methodology for result in results)
        return [f"These also apply, on request: {found}. Add --all."] if found else []

    with naming(case.path):
        try:
            comparison = compare(case.unit, case.scenario, methodologies=chosen or None, registry=registry, **options)
        except NotApplicableError as error:
            raise NotApplicableError(*error.problems, *what_else_applies()) from None
    output = output_of(comparison)

    def page() -> Page:
        title, blocks = output.document()
        return Page(title, [*blocks, *(Paragraph(Problem("", advice=each)) for each in what_else_applies())])

    failures = [each for each in comparison.not_applicable if isinstance(each, Failure)]
    for methodology, reason in failures:
        say(f"warning: {methodology}: {reason}")
    emit_results(output._replace(page=page), comparison.results, case, **to)
    if to["strict"] and failures:
        raise SystemExit(1)
