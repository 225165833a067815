"""The `noxcost` command: global options, plugins' commands, and errors without tracebacks."""

import contextlib
import errno
import gc
import importlib
import io
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from noxcost._cli.options import current_registry, report_plugins, say
from noxcost._engine.errors import InputError, PluginError
from noxcost._plugins.registry import plugins, registered
from noxcost._version import __version__

# Each is the `command` of the file of that name, which is imported only when it is needed.
CORE_COMMANDS = ("compare", "run", "explain", "diff", "list", "show", "verify", "plugin")


class Main(click.Group):
    def _all_commands(self) -> dict[str, click.Command]:
        registry = current_registry()
        with contextlib.redirect_stdout(sys.stderr):
            commands = registered(registry, "command", click.Command, map(_core_command, CORE_COMMANDS))
        report_plugins(registry)
        self.commands = commands  # from which click suggests a name for a misspelt one
        return commands

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self._all_commands())

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return _core_command(cmd_name) if cmd_name in CORE_COMMANDS else self._all_commands().get(cmd_name)

    def make_context(self, *args: Any, **options: Any) -> click.Context:
        with _closed_pipe_as_on_unix():  # --help is printed in here
            return super().make_context(*args, **options)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with _closed_pipe_as_on_unix():
                return super().invoke(ctx)
        except (InputError, BrokenPipeError, click.ClickException, click.Abort, click.exceptions.Exit):
            raise
        except Exception as error:
            for plugin in plugins(current_registry()):
                if not plugin.built_in and (place := plugin.place_in(error)):  # a third party's command or format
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
        except OSError as error:  # files are reported where they are written, so this is the terminal or a pipe
            with contextlib.suppress(OSError):  # or Python would fail again, on flushing it at exit
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            reason = error.strerror or error
            say(f"error: {error.filename or 'the output'} cannot be written ({reason}). Try another place.")
            raise SystemExit(2) from None


def _core_command(name: str) -> click.Command:
    command: click.Command = importlib.import_module(f"noxcost._cli.{name}").command
    return command


@contextlib.contextmanager
def _closed_pipe_as_on_unix() -> Iterator[None]:
    """click ends quietly when a reader such as `more` closes the pipe, but knows only EPIPE. Windows says EINVAL."""
    try:
        yield
    except OSError as error:
        if error.errno == errno.EINVAL and error.filename is None:
            raise BrokenPipeError(errno.EPIPE, "Broken pipe") from None
        raise


@click.group(
    "noxcost",
    cls=Main,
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
    """What NOx control costs on a boiler or other unit, by each published method.

    These are study-level estimates. EPA, EPRI and Sargent & Lundy do not endorse this tool.
    """


def run() -> None:
    try:
        main()
    finally:
        gc.freeze()  # spares a last, needless collection at exit
