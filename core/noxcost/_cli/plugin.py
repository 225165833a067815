"""`noxcost plugin list` and `noxcost plugin new`."""

import importlib.util
import keyword
import tempfile
from importlib import resources
from pathlib import Path
from typing import Any

import click

from noxcost._cli.options import current_registry, emit, output_options, say
from noxcost._engine.errors import InputError
from noxcost._engine.mistakes import is_name
from noxcost._plugins.registry import plugins
from noxcost._version import FORMAT
from noxcost.document import Lines, Output, Page, Part, Table, section

FILES = {
    "pyproject.toml": "pyproject.toml",
    "README.md": "README.md",
    "method.py": "src/PLUGIN/__init__.py",
    "test_method.py": "tests/test_PLUGIN.py",
}


@click.group("plugin")
def command() -> None:
    """Start a plugin, or list those installed."""


@command.command("list")
@output_options
def list_plugins(**to: Any) -> None:
    """List the plugins, with any failure in full."""
    root = click.get_current_context().find_root()
    root.command.list_commands(root)  # type: ignore[attr-defined]  # plugins add their commands only now
    records: list[dict[str, Any]] = [
        {
            "name": plugin.name,
            "origin": plugin.origin,
            "status": "disabled" if plugin.disabled else "failed" if plugin.problems else "ok",
            "provides": ", ".join(plugin.provides),
            "problems": "\n".join([*plugin.problems, plugin.details]).strip(),
        }
        for plugin in plugins(current_registry())
    ]
    cells = [[r["name"], r["status"], r["origin"], r["provides"]] for r in records]
    blocks: list[Part] = [Table(("Plugin", "Status", "From", "Provides"), cells, "llll")]
    for record in records:
        blocks += section(f"What is wrong with {record['name']}", Lines(record["problems"].splitlines()))
    emit(Output(lambda: Page("Plugins", blocks), lambda: {"format": FORMAT, "plugins": records}, lambda: records), **to)


@command.command("new")
@click.argument("name")
def new_plugin(name: str) -> None:
    """Write an installable plugin into the folder NAME."""
    registry = current_registry()
    if not is_name(name) or name.endswith("_") or keyword.iskeyword(name):
        raise InputError(f"{name} cannot name a plugin. Use lower-case letters, digits and _, as in acme_sncr.")
    if Path(name).exists():
        raise InputError(f"{name}: it exists already. Choose another name, or move it away.")
    if name in registry.scopes or name in registry.scenario_keys() or importlib.util.find_spec(name):
        raise InputError(f"{name} is taken by a methodology, a key or a Python module. Choose another name.")
    try:
        with tempfile.TemporaryDirectory(dir=".", prefix=f".{name}.", ignore_cleanup_errors=True) as scratch:
            for template, target in FILES.items():
                text = (resources.files(__package__) / "templates" / f"{template}.txt").read_text(encoding="utf-8")
                path = Path(scratch, name, target.replace("PLUGIN", name))
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_text(text.replace("PLUGIN", name), encoding="utf-8")
            Path(scratch, name).rename(name)
    except OSError as error:
        raise InputError(f"{name}: it cannot be written ({error.strerror}). Try another folder.") from None
    say(f"Wrote {name}/. Next: pip install -e ./{name}, then noxcost verify {name}")
