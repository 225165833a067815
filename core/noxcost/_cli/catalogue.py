"""The commands about methodologies and plugins. Their views are imported late, to keep `compare` quick."""

from pathlib import Path

import click

from noxcost._cases.case import Case, load_case, naming, override
from noxcost._cases.records import UnitRecord, scenario_record
from noxcost._cli.options import (
    choose_format,
    current_registry,
    emit,
    output_options,
    range_option,
    say,
    send,
    set_option,
)
from noxcost._compare import evaluate_each
from noxcost._errors import InputError, PluginError
from noxcost._output.output import Output
from noxcost._output.page import Lines, Page


@click.command("list")
@click.argument("case_path", metavar="[CASE]", required=False, type=click.Path(path_type=Path, readable=False))
@set_option
@range_option
@output_options
def list_methodologies(
    case_path: Path | None,
    overrides: dict[str, str],
    allow_out_of_range: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """List the methodologies; with a case, which apply."""
    from noxcost._views.methodology import listing

    registry = current_registry()
    models, reasons = registry.models.values(), None
    if case_path or overrides:
        case = load_case(case_path, overrides, registry=registry)
        with naming(case_path):
            reasons = dict(evaluate_each(models, case.unit.to_dict(), case.scenario.to_dict(), allow_out_of_range)[1])
    emit(listing(models, reasons), format_name, output_path, [case_path])


@click.command()
@click.argument("methodology_id", metavar="ID")
@output_options
def show(methodology_id: str, format_name: str | None, output_path: Path | None) -> None:
    """Describe a methodology: inputs, equations, rules and errata."""
    from noxcost._views.methodology import description

    emit(description(current_registry().model(methodology_id)), format_name, output_path)


@click.command()
@click.option("-m", "--methodology", "ids", metavar="ID", multiple=True, help="Add this methodology's own keys.")
@set_option
@click.option("--force", is_flag=True, help="Replace the output file if it exists.")
@output_options
def init(
    ids: tuple[str, ...],
    overrides: dict[str, str],
    force: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Write a commented case; to a .csv file, a fleet template."""
    from noxcost._views import template

    registry = current_registry()
    if output_path and output_path.exists() and not force:
        raise InputError(f"{output_path}: it exists already. Give -o another name, or add --force.")
    models = list(dict.fromkeys(map(registry.model, ids)))
    unit, scenario = template.starting_case(models, registry)
    case = override(Case(unit=UnitRecord(**unit), scenario=scenario_record(scenario)), overrides, registry=registry)
    unit, scenario = case.unit.to_dict(), case.scenario.to_dict()
    text = template.commented(unit, scenario, models, registry)
    unnamed = format_name is None and (output_path is None or registry.format_of(output_path) is None)
    if unnamed or choose_format(format_name, output_path, registry).name in ("toml", "table"):
        send(text, output_path)
        return
    page, tables = Page("A noxcost case", [Lines(text.splitlines())]), {"unit": unit, "scenario": scenario}
    emit(Output(lambda: page, lambda: tables, lambda: template.fleet_rows(unit)), format_name, output_path)


@click.command()
@click.argument("ids", metavar="[ID]...", nargs=-1)
@output_options
def verify(ids: tuple[str, ...], format_name: str | None, output_path: Path | None) -> None:
    """Rerun the published examples, and check the equations."""
    from noxcost._checks import verify as checks
    from noxcost._views import verification

    registry = current_registry()
    try:
        models = [*map(registry.model, ids)] or list(registry.models.values())
    except PluginError as error:  # not loading is a failed check, not bad input
        for problem in error.problems:
            say(f"error: {problem}")
        raise SystemExit(1) from None
    verifications = [checks.verify(model, registry) for model in models]
    emit(verification.output(verifications), format_name, output_path)
    if failed := [each.model.id for each in verifications if each.problems]:
        say(f"error: failed: {', '.join(failed)}")
        raise SystemExit(1)


@click.group()
def plugin() -> None:
    """Start a plugin, or list those installed."""


@plugin.command("list")
@output_options
def list_plugins(format_name: str | None, output_path: Path | None) -> None:
    """List the plugins, with any failure in full."""
    from noxcost._views.methodology import plugins

    registry = current_registry()
    root = click.get_current_context().find_root()
    root.command.list_commands(root)  # type: ignore[attr-defined]  # plugins add their commands only now
    emit(plugins(registry._plugins), format_name, output_path)


@plugin.command("new")
@click.argument("name")
def new_plugin(name: str) -> None:
    """Write an installable plugin into the folder NAME."""
    from noxcost._cli.scaffold import write_plugin

    write_plugin(name, Path(), current_registry())
    say(f"Wrote {name}/. Next: pip install -e ./{name}, then noxcost verify {name}")
