"""`noxcost evidence`. This module loads with `noxcost --help`, so the rest waits until the command is run."""

from collections.abc import Sequence
from pathlib import Path

import click

from noxcost import Case, InputError, load_case
from noxcost.toolkit import Model, current_registry, emit, naming, output_options, say, set_option


@click.command()
@click.argument("case_path", metavar="[CASE]", required=False, type=click.Path(path_type=Path, readable=False))
@set_option
@click.option("--allow-out-of-range", is_flag=True, help="Cost a unit outside a document's range, with a warning.")
@click.option("-m", "--methodology", "ids", metavar="ID", multiple=True, help="Only this one; may be repeated.")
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
    from noxcost_tools._evidence import score, score_page

    emit(score_page.output_of(score.score(models)), format_name, output_path)


def _send_evidence(
    case: Case, named: Sequence[Model], allow_out_of_range: bool, format_name: str | None, output_path: Path | None
) -> None:
    from noxcost_tools._evidence import api

    with naming(case.path):
        answer = api.evidence(
            case.unit,
            case.scenario,
            methodologies=named or _saved_ids(case) or None,
            # A saved `run` keeps its method's own defaults, so that the estimate is the one that was saved.
            as_published=case.saved.get("as_published") is True or "methodology" in case.saved,
            allow_out_of_range=allow_out_of_range or case.saved.get("allow_out_of_range") is True,
            registry=current_registry(),
        )
    emit(api.output_of(answer), format_name, output_path, [case.path])
    if output_path or format_name not in (None, "table"):
        for warning in answer.warnings:
            say(f"warning: {warning}")


def _saved_ids(case: Case) -> list[str]:
    """The methodologies of a saved result or comparison, as far as they are still installed."""
    saved = case.saved.get("methodologies") or [case.saved.get("methodology")]
    return [name for name in current_registry().models if isinstance(saved, list) and name in saved]
