"""The `noxcost` command: global options, plugins' commands, and errors without tracebacks."""

import gc
import io
import sys
from pathlib import Path
from typing import Any

import click

from noxcost._cli import catalogue, costing
from noxcost._cli.options import current_registry, report_plugins, say
from noxcost._errors import InputError, PluginError
from noxcost._version import __version__

CORE_COMMANDS = (
    catalogue.init,
    costing.compare,
    costing.run,
    costing.explain,
    costing.diff,
    catalogue.list_methodologies,
    catalogue.show,
    catalogue.verify,
    catalogue.plugin,
)


class Main(click.Group):
    def _all_commands(self) -> dict[str, click.Command]:
        registry = current_registry()
        commands = registry._commands(CORE_COMMANDS)
        report_plugins(registry)
        return commands

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self._all_commands())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return self.commands.get(cmd_name) or self._all_commands().get(cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (InputError, click.ClickException, click.Abort, click.exceptions.Exit):
            raise
        except Exception as error:  # a third party's command or format
            for plugin in current_registry()._plugins:
                if not plugin.built_in and (place := plugin.place_in(error)):
                    raise PluginError(f"plugin {plugin.name}: {place}: {type(error).__name__}: {error}") from error
            raise

    def main(self, *args: Any, **options: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):  # a legacy console cannot show every unit's name
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().main(*args, **options)
        except InputError as error:
            for problem in error.problems:
                say(f"error: {problem}")
            raise SystemExit(2) from None


@click.group(
    "noxcost",
    cls=Main,
    commands=CORE_COMMANDS,
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Start with: noxcost init -o unit.toml, then noxcost compare unit.toml",
)
@click.option(
    "--plugin",
    multiple=True,
    is_eager=True,
    metavar="FILE.py",
    type=click.Path(path_type=Path),
    help="Load a plugin from a file, without installing it.",
)
@click.option("--disable-plugin", multiple=True, is_eager=True, metavar="NAME", help="Do not load this plugin.")
@click.version_option(__version__, prog_name="noxcost")
def main(plugin: tuple[Path, ...], disable_plugin: tuple[str, ...]) -> None:
    """What NOx control costs on a boiler, by each published method.

    These are study-level estimates. EPA, EPRI and Sargent & Lundy do not endorse this tool.
    """


def run() -> None:
    """The console script. Start-up makes many objects and no garbage, so collecting is put off."""
    gc.set_threshold(200_000)
    try:
        main()
    finally:
        gc.freeze()
