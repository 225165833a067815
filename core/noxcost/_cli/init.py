"""`noxcost init`."""

from pathlib import Path

import click

from noxcost._cli.options import choose_format, current_registry, emit, method_option, output_options, send, set_option
from noxcost._costing.case import Case, override
from noxcost._costing.records import UnitRecord, scenario_record
from noxcost._engine.errors import InputError
from noxcost._pages.page import Lines, Output, Page


@click.command()
@method_option("Add this methodology's own keys.")
@set_option
@click.option("--force", is_flag=True, help="Replace the output file if it exists.")
@output_options
def init(
    ids: tuple[str, ...], overrides: dict[str, str], force: bool, format_name: str | None, output_path: Path | None
) -> None:
    """Write a commented case; to a .csv file, a fleet template."""
    from noxcost._pages.init import commented, fleet_rows, starting_case

    registry = current_registry()
    if output_path and output_path.exists() and not force:
        raise InputError(f"{output_path}: it exists already. Give -o another name, or add --force.")
    models = list(dict.fromkeys(map(registry.model, ids)))
    unit, scenario = starting_case(models, registry)
    case = override(Case(unit=UnitRecord(**unit), scenario=scenario_record(scenario)), overrides, registry=registry)
    unit, scenario = case.unit.to_dict(), case.scenario.to_dict()
    text = commented(unit, scenario, models, registry)
    unnamed = format_name is None and (output_path is None or registry.format_of(output_path) is None)
    if unnamed or choose_format(format_name, output_path, registry).name in ("toml", "table"):
        send(text, output_path)
        return
    page, tables = Page("A noxcost case", [Lines(text.splitlines())]), {"unit": unit, "scenario": scenario}
    emit(Output(lambda: page, lambda: tables, lambda: fleet_rows(unit)), format_name, output_path)
