"""The commands that cost a case."""

from collections.abc import Iterable
from pathlib import Path

import click

from noxcost import _compare, _diff
from noxcost._cases.case import Case, naming
from noxcost._cli.options import case_options, current_registry, emit, output_options, say
from noxcost._errors import InputError
from noxcost._estimate import estimate
from noxcost._result import ResultRecord
from noxcost._views import explanation
from noxcost._views.outputs import output_of

method_option = click.option("-m", "--methodology", "ids", metavar="ID", multiple=True, help="The methodology.")
strict_option = click.option("--strict", is_flag=True, help="Exit with 1 if there is any warning.")
published_option = click.option(
    "--as-published", is_flag=True, help="Leave each method its own defaults and dollar-year."
)


def _estimate(case: Case, ids: tuple[str, ...], allow_out_of_range: bool) -> ResultRecord:
    registry = current_registry()
    saved = case.saved.get("methodology")
    chosen = ids or ([saved] if isinstance(saved, str) else [])
    if len(chosen) != 1:
        raise InputError(f"Name one methodology with -m: {', '.join(registry.models)}. For several, use `compare`.")
    model = registry.model(chosen[0])
    with naming(case.path):
        return estimate(model, case.unit, case.scenario, allow_out_of_range=allow_out_of_range, registry=registry)


def _saved_ids(case: Case) -> list[str]:
    """The methodologies of a saved comparison, as far as they are still installed."""
    saved = case.saved.get("methodologies")
    return [name for name in current_registry().models if isinstance(saved, list) and name in saved]


def _finish(results: Iterable[ResultRecord], strict: bool, on_screen: bool) -> None:
    """Warnings must be seen even when the result went to a file or a program."""
    warnings = [(r.methodology, f.message) for r in results for f in r.findings if f.severity == "warning"]
    for methodology, message in warnings if strict or not on_screen else ():
        say(f"warning: {methodology}: {message}")
    if strict and warnings:
        say("error: --strict allows no warnings.")
        raise SystemExit(1)


def _is_on_screen(format_name: str | None, output_path: Path | None) -> bool:
    return output_path is None and format_name in (None, "table")


@click.command()
@case_options
@method_option
@strict_option
@output_options
def run(
    case: Case,
    allow_out_of_range: bool,
    ids: tuple[str, ...],
    strict: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Print one methodology's worksheet for a case."""
    result = _estimate(case, ids, allow_out_of_range)
    emit(output_of(result), format_name, output_path, [case.path])
    _finish([result], strict, _is_on_screen(format_name, output_path))


@click.command()
@case_options
@click.argument("name", default="cost_usd_per_ton")
@method_option
@click.option("--depth", type=click.IntRange(min=0), help="Show this many levels, not all.")
@strict_option
@output_options
def explain(
    case: Case,
    allow_out_of_range: bool,
    name: str,
    ids: tuple[str, ...],
    depth: int | None,
    strict: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Trace a value, by name or symbol, down to its inputs."""
    result = _estimate(case, ids, allow_out_of_range)
    emit(explanation.output(result, name, depth), format_name, output_path, [case.path])
    _finish([result], strict, _is_on_screen(format_name, output_path))


@click.command()
@case_options
@click.option("-m", "--methodology", "ids", metavar="ID", multiple=True, help="Only this one; may be repeated.")
@published_option
@strict_option
@output_options
def compare(
    case: Case,
    allow_out_of_range: bool,
    ids: tuple[str, ...],
    as_published: bool,
    strict: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Cost a case by every method that applies, on one basis."""
    registry = current_registry()
    chosen = [registry.model(name) for each in ids or _saved_ids(case) for name in each.split(",")]
    with naming(case.path):
        comparison = _compare.compare(
            case.unit,
            case.scenario,
            methodologies=chosen or None,
            as_published=as_published or case.saved.get("as_published") is True,
            allow_out_of_range=allow_out_of_range,
            registry=registry,
        )
    emit(output_of(comparison), format_name, output_path, [case.path])
    failures = [each for each in comparison.not_applicable if isinstance(each, _compare.Failure)]
    for methodology, reason in failures:
        say(f"warning: {methodology}: {reason}")
    _finish(comparison.results, strict, _is_on_screen(format_name, output_path))
    if strict and failures:
        raise SystemExit(1)


@click.command()
@case_options
@click.argument("id_a")
@click.argument("id_b")
@click.option("--metric", type=click.Choice(_diff.METRICS), default=_diff.METRICS[0], help="The figure to bridge.")
@published_option
@strict_option
@output_options
def diff(
    case: Case,
    allow_out_of_range: bool,
    id_a: str,
    id_b: str,
    metric: str,
    as_published: bool,
    strict: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Show why two methodologies disagree on a case."""
    registry = current_registry()
    a, b = registry.model(id_a), registry.model(id_b)
    with naming(case.path):
        difference = _diff.diff(
            a,
            b,
            case.unit,
            case.scenario,
            metric=metric,
            as_published=as_published or case.saved.get("as_published") is True,
            allow_out_of_range=allow_out_of_range,
            registry=registry,
        )
    emit(output_of(difference), format_name, output_path, [case.path])
    _finish([difference.a, difference.b], strict, _is_on_screen(format_name, output_path))
