"""`noxcost fleet`. It loads with `noxcost --help`, so the work is imported late."""

import math
from pathlib import Path

import click

from noxcost import InputError
from noxcost.toolkit import Input, current_registry, refuse_to_overwrite, require, say, set_option, template_option
from noxcost_tools._commands.fleet.goal import TIME_LIMIT_S, OutOfReachError, goal_of
from noxcost_tools._library.options import FILE, method_option


def _amount(typed: str) -> float:
    """A number as people type one: 3,000 or $25,000,000. click reports the error of any other."""
    try:
        return float(typed)
    except ValueError:
        return float(Input(name="the amount", label="", unit="$").parse(typed))


def _split(values: tuple[str, ...]) -> list[str]:
    return [part.strip() for value in values for part in value.split(",") if part.strip()]


def _years(values: tuple[str, ...]) -> list[int]:
    for year in _split(values):
        if not (year.isascii() and year.isdigit() and len(year) == 4):
            raise InputError(f"--year {year} is not a year. Write, for example, --year 2023, or --year 2022,2023.")
    return list(map(int, _split(values)))


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=FILE)
@method_option("Only this one; may be repeated.")
@click.option("--all", "include_on_request", is_flag=True, help="Also the methodologies that run only on request.")
@click.option("--scenario", metavar="FILE", type=FILE, help="A case file whose [scenario] applies to every boiler.")
@set_option
@click.option("--as-published", is_flag=True, help="Leave each method its own defaults and dollar-year.")
@click.option("--state", "states", metavar="STATE", multiple=True, help="Only this state; may be repeated.")
@click.option(
    "--year", "years", metavar="YEAR", multiple=True, help="The year of CAMPD emissions; several are averaged."
)
@click.option(
    "--source-type",
    "source_types",
    metavar="NAME",
    multiple=True,
    help="Only this kind of unit, such as turbine; may be repeated. EPA's files give their boilers by default.",
)
@click.option(
    "--threshold", metavar="USD_PER_TON", type=_amount, help="Report the units, tons and dollars up to this cost."
)
@click.option(
    "--remove-tons", metavar="N", type=_amount, help="Choose the controls that remove N tons a year at the least cost."
)
@click.option(
    "--budget", metavar="USD_PER_YR", type=_amount, help="Choose the controls that remove the most tons for this money."
)
@click.option(
    "--time-limit",
    metavar="SECONDS",
    type=_amount,
    help=f"The longest search for those controls; {TIME_LIMIT_S} by default.",
)
@click.option("--case", "unit_id", metavar="UNIT_ID", help="Write this boiler's case file, not the fleet's costs.")
@click.option("--plant", metavar="NAME_OR_ID", help="Write this plant's study, for `noxcost analyze`.")
@click.option("--strict", is_flag=True, help="Exit with 1 if any row is an error.")
@click.option("--format", "format_name", metavar="NAME", help="table (default), csv, json, or another format.")
@click.option(
    "-o",
    "--output",
    "output_path",
    metavar="FILE",
    type=FILE,
    help="Write the rows (.csv, .xlsx, .parquet, .json) or the cost curve (.html, .svg, .png).",
)
@template_option
def fleet(
    files: tuple[Path, ...],
    ids: tuple[str, ...],
    include_on_request: bool,
    scenario: Path | None,
    overrides: dict[str, str],
    as_published: bool,
    states: tuple[str, ...],
    years: tuple[str, ...],
    source_types: tuple[str, ...],
    threshold: float | None,
    remove_tons: float | None,
    budget: float | None,
    time_limit: float | None,
    unit_id: str | None,
    plant: str | None,
    strict: bool,
    format_name: str | None,
    output_path: Path | None,
) -> None:
    """Cost every boiler, or other unit, in a table, NEEDS or CAMPD files.

    A FILE is CSV, .xlsx or Parquet, and is recognised by its headers. `noxcost init -o fleet.csv` writes a
    template. CAMPD and AMPD need two files: the unit-level annual emissions and the facility attributes.

    --scenario and --set fill what a row leaves open; a value in the file stands.

    --remove-tons and --budget pick at most one control for each boiler. A target out of reach exits with 1.
    """
    require("polars", "numpy", "rich", extra="fleet")
    from noxcost_tools._commands.fleet import delivery
    from noxcost_tools._commands.fleet.request import read_fleet

    if threshold is not None and not 0 <= threshold < math.inf:
        raise InputError(f"--threshold {threshold:g} is not a cost. Give dollars per ton, such as 5000.")
    goal = goal_of(remove_tons, budget, time_limit)
    for option, value in (("--threshold", threshold), ("--remove-tons", remove_tons), ("--budget", budget)):
        if unit_id is not None and value is not None:
            raise InputError(f"--case writes one boiler's case, and {option} is for the fleet. Drop one of the two.")
    if plant is not None and (unit_id is not None or threshold is not None or goal or ids or as_published):
        raise InputError(
            "--plant writes a study. With it, give only --scenario, --set, --state, --year, --source-type and -o."
        )
    registry = current_registry()
    if output_path:
        plugin_files = click.get_current_context().find_root().params.get("plugin") or ()
        refuse_to_overwrite(output_path, [*files, scenario, *plugin_files])
    chosen = delivery.format_for(format_name, output_path, registry, is_case=unit_id is not None or plant is not None)
    with delivery.progress("Reading"):
        requested = read_fleet(
            files,
            scenario,
            overrides,
            methodologies=_split(ids),
            include_on_request=include_on_request,
            as_published=as_published,
            states=_split(states),
            years=_years(years),
            source_types=_split(source_types),
            registry=registry,
            goal=goal,
        )
    if unit_id is not None:
        delivery.send_case(requested, unit_id, output_path)
        return
    if plant is not None:
        delivery.send_study(requested, plant, output_path)
        return
    try:
        tally = delivery.send_costs(requested, threshold, chosen, output_path)
    except OutOfReachError as error:
        say(f"error: {error}")
        raise SystemExit(1) from None
    if tally.faulty_boilers and strict:
        say("error: --strict allows no row whose status is error.")
        raise SystemExit(1)
