"""The three commands. This module loads with `noxcost --help`, so NumPy waits until one is run."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from noxcost import Case, InputError
from noxcost.toolkit import Model, case_options, current_registry, emit, naming, output_options, require, say
from noxcost_tools._library.options import is_off_screen, method_option, metric_option
from noxcost_tools._library.whatif import DEFAULT_DRAWS, DEFAULT_SEED

if TYPE_CHECKING:
    from noxcost_tools._library.whatif.answer import Answer


@click.command()
@case_options
@method_option("The methodology. With --sweep, it may be repeated.")
@click.option("--vary", multiple=True, metavar="KEY=LOW:HIGH", help="This input's range, in place of 20 % either way.")
@click.option("--sweep", multiple=True, metavar="KEY=LOW:HIGH:N", help="Show the curve of one input, at N points.")
@metric_option
@output_options
def sensitivity(
    case: Case,
    ids: Sequence[str],
    vary: Sequence[str],
    sweep: Sequence[str],
    format_name: str | None,
    output_path: Path | None,
    **options: Any,
) -> None:
    """Rank the inputs by how far they move the result."""
    require("numpy", extra="arrays")
    from noxcost_tools._library.whatif import api

    options["registry"] = current_registry()
    answer: Answer
    if sweep:
        if vary or len(sweep) > 1:
            raise InputError("--sweep moves one input. Give it once, without --vary; fix other inputs with --set.")
        key, (low, high, *count) = _split("--sweep", sweep[0], "retrofit_factor=0.8:1.5:8", (2, 3))
        models = _models(case, ids)
        if count:
            options["points"] = count[0]
        _check_case(case, models, options)
        answer = api.sweep(models, case.unit, case.scenario, vary=key, between=(low, high), **options)
    else:
        ranges = [_split("--vary", each, "retrofit_factor=0.8:1.5", (2,)) for each in vary]
        if len(dict(ranges)) < len(ranges):
            raise InputError("--vary names a key twice. Keep one range for each.")
        [model] = _models(case, ids, only_one="A tornado is for one; --sweep takes several.")
        _check_case(case, [model], options)
        answer = api.sensitivity(model, case.unit, case.scenario, vary=dict(ranges), **options)
    _send(answer, case, format_name, output_path)


@click.command()
@case_options
@method_option("The methodology.")
@click.option(
    "--vary", multiple=True, required=True, metavar="KEY[=LOW:HIGH]", help="The input to solve for, and where to look."
)
@click.option("--target", metavar="X", help="The result to meet, such as 5000.")
@click.option("--versus", metavar="ID", help="In place of a target, the methodology to equal.")
@metric_option
@output_options
def breakeven(
    case: Case,
    ids: Sequence[str],
    vary: Sequence[str],
    versus: str | None,
    format_name: str | None,
    output_path: Path | None,
    **options: Any,
) -> None:
    """Find the value of an input at which a target is met.

    Exits with 1 if no valid value meets it.
    """
    require("numpy", extra="arrays")
    from noxcost_tools._library.whatif import api

    if len(vary) > 1:
        raise InputError("A break-even solves for one input. Give --vary once; fix other inputs with --set.")
    key, between = _split("--vary", vary[0], "interest_rate_pct=3:12", (2,)) if "=" in vary[0] else (vary[0], None)
    [model] = _models(case, ids, only_one="Give a second as --versus ID.")
    registry = options["registry"] = current_registry()
    other = None if versus is None else registry.model(versus)
    _check_case(case, [model] if other is None else [model, other], options)
    answer = api.breakeven(model, case.unit, case.scenario, vary=key, between=between, versus=other, **options)
    _send(answer, case, format_name, output_path, remarks=answer.remarks)
    if answer.value is None:
        raise SystemExit(1)


@click.command()
@case_options
@method_option("The methodology. It may be repeated: all share the same draws.")
@click.option("--draws", metavar="N", default=str(DEFAULT_DRAWS), show_default=True, help="Up to 10 million.")
@click.option("--seed", metavar="S", default=str(DEFAULT_SEED), show_default=True, help="The seed of the draws.")
@click.option("--threshold", metavar="X", help="Give the chance of a result under this.")
@click.option("--as-built", is_flag=True, help="Draw the method's own error from what real retrofits cost.")
@metric_option
@output_options
def uncertainty(
    case: Case, ids: Sequence[str], format_name: str | None, output_path: Path | None, **options: Any
) -> None:
    """Draw the case's [uncertainty] table, and show the spread."""
    require("numpy", extra="arrays")
    from noxcost_tools._library.whatif import api
    from noxcost_tools._library.whatif.uncertainty import NothingToDrawError, read_settings

    read_settings(*(options[name] for name in ("metric", "draws", "seed", "threshold")))
    options["registry"] = current_registry()
    models = _models(case, ids)
    with naming(case.path):
        try:
            answer = api.uncertainty(models, case.unit, case.scenario, distributions=case.uncertainty, **options)
        except NothingToDrawError as error:
            for line in (f"error: {case.path}: {error.problems[0]}", "", *error.suggested_table.splitlines()):
                say(line)  # with nothing before it, so that the table can be copied
            raise SystemExit(2) from None
    _send(answer, case, format_name, output_path)


def _split(option: str, text: str, example: str, counts: tuple[int, ...]) -> tuple[str, Any]:
    key, _, rest = text.partition("=")
    parts = rest.split(":")
    if not key.strip() or len(parts) not in counts:
        form = "KEY=LOW:HIGH:N" if max(counts) == 3 else "KEY=LOW:HIGH"
        raise InputError(f"{option} {text} is not {form}. Write, for example, {option} {example}.")
    return key.strip(), parts


def _models(case: Case, ids: Sequence[str], only_one: str = "") -> list[Model]:
    """The methodologies named with -m or, failing that, the one that a saved result is for."""
    registry = current_registry()
    saved = case.saved.methodology
    names = [name for each in ids for name in each.split(",")] or ([saved] if isinstance(saved, str) else [])
    if not names:
        raise InputError(f"Name a methodology with -m: {', '.join(registry.models)}.")
    if only_one and len(names) > 1:
        raise InputError(f"Name only one methodology with -m. {only_one}")
    return [registry.model(name) for name in names]


def _check_case(case: Case, models: Sequence[Model], options: Mapping[str, Any]) -> None:
    """Cost the case once beforehand, so that its faults carry the file's name and those of the options do not."""
    from noxcost_tools._library.whatif.base_case import cost_base_cases

    with naming(case.path):
        cost_base_cases(models, case.unit, case.scenario, options["metric"], options["allow_out_of_range"], None)


def _send(
    answer: "Answer", case: Case, format_name: str | None, output_path: Path | None, remarks: Sequence[str] = ()
) -> None:
    """Write the answer. If it goes to a file or a program, say its warnings in the terminal too."""
    from noxcost_tools._library.whatif.answer import output_of

    emit(output_of(answer), format_name, output_path, [case.path])
    if is_off_screen(format_name, output_path):
        for line in (*remarks, *(f"warning: {warning}" for warning in answer.warnings)):
            say(line)
