"""`noxcost evidence`. This module loads with `noxcost --help`, so the rest waits until the command is run."""

from collections.abc import Sequence
from pathlib import Path

import click

from noxcost import Case, InputError, load_case
from noxcost.toolkit import Model, current_registry, emit, naming, output_options, say, set_option
from noxcost_tools._library.options import FILE, is_off_screen, method_option, range_option


@click.command()
@click.argument("case_path", metavar="[CASE]", required=False, type=FILE)
@set_option
@range_option
@method_option("Only this one; may be repeated.")
@click.option("--score", is_flag=True, help="In place of a case, hold every methodology against the record.")
@output_options
def evidence(
    case_path: Path | None,
    overrides: dict[str, str],
    allow_out_of_range: bool,
    ids: Sequence[str],
    score: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Set estimates beside what was really built and achieved."""
    registry = current_registry()
    named = list(dict.fromkeys(registry.model(name) for each in ids for name in each.split(",")))
    if score:
        if case_path or overrides or allow_out_of_range:
            raise InputError("--score runs on the real projects: drop the case, --set and --allow-out-of-range.")
        _send_scores(named or list(registry.models.values()), format_name, output_path)
    elif case_path:
        case = load_case(case_path, overrides, registry=registry)
        _send_evidence(case, named, allow_out_of_range, format_name, output_path)
    else:
        raise InputError("Give a case, as in `noxcost evidence unit.toml`, or --score to score the methodologies.")


def _send_scores(models: Sequence[Model], format_name: str | None, output_path: Path | None) -> None:
    from noxcost_tools._commands.evidence import score, score_page

    emit(score_page.output_of(score.score(models)), format_name, output_path)


def _send_evidence(
    case: Case, named: Sequence[Model], allow_out_of_range: bool, format_name: str | None, output_path: Path | None
) -> None:
    from noxcost_tools._library.evidence import api

    with naming(case.path):
        answer = api.evidence(
            case.unit,
            case.scenario,
            methodologies=named or case.saved.methodologies(current_registry()) or None,
            as_published=case.saved.on_own_defaults,
            allow_out_of_range=allow_out_of_range or case.saved.allow_out_of_range,
            registry=current_registry(),
        )
    emit(api.output_of(answer), format_name, output_path, [case.path])
    for problem in case.warnings:
        say(f"warning: {problem}")
    if is_off_screen(format_name, output_path):
        for warning in answer.warnings:
            say(f"warning: {warning}")
