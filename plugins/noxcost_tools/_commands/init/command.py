"""`noxcost init`."""

import sys
from pathlib import Path

import click

from noxcost import InputError
from noxcost.toolkit import (
    Lines,
    Output,
    Page,
    choose_format,
    current_registry,
    emit,
    output_options,
    override,
    replacing,
    say,
    set_option,
)
from noxcost_tools._library.options import method_option


@click.command()
@method_option("Add this methodology's own keys.")
@click.option("--study", "is_study", is_flag=True, help="Write a study for `analyze`; -m adds an option.")
@set_option
@click.option("--force", is_flag=True, help="Replace the output file if it exists.")
@output_options
def init(
    ids: tuple[str, ...],
    is_study: bool,
    overrides: dict[str, str],
    force: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Write a commented case or study; to a .csv file, a fleet template."""
    from noxcost_tools._library.starters.case import commented, fleet_rows, starting_case
    from noxcost_tools._library.starters.study import starting_study

    registry = current_registry()
    if output_path and output_path.exists() and not force:
        raise InputError(f"{output_path}: it exists already. Give -o another name, or add --force.")
    models = list(dict.fromkeys(map(registry.model, ids)))
    unnamed = format_name is None and (output_path is None or registry.format_of(output_path) is None)
    is_toml = unnamed or choose_format(format_name, output_path, registry).name in ("toml", "table")
    if is_study and not is_toml:
        raise InputError("--study writes TOML. Give -o a name that ends in .toml, and no other --format.")
    if is_study:
        _send(starting_study(models, overrides, registry), output_path)
        return
    case = override(starting_case(models, registry), overrides, registry=registry)
    unit, scenario = case.unit.to_dict(), case.scenario.to_dict()
    text = commented(unit, scenario, models, registry)
    if is_toml:
        _send(text, output_path)
        return
    page, tables = Page("A noxcost case", [Lines(text.splitlines())]), {"unit": unit, "scenario": scenario}
    emit(Output(lambda: page, lambda: tables, lambda: fleet_rows(unit)), format_name, output_path)


def _send(text: str, output_path: Path | None) -> None:
    content = text.encode("utf-8", "backslashreplace")
    if output_path is None:
        click.echo(text if sys.stdout.isatty() else content, nl=False)
        return
    with replacing(output_path) as scratch:
        scratch.write_bytes(content)
    say(f"Wrote {output_path}")
