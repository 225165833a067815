"""Find and import plugins. Whatever one of them does, the others still load."""

import contextlib
import functools
import importlib.metadata
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import attrs
import pluggy

from noxcost import hookspecs
from noxcost._engine.errors import InputError, PluginError, did_you_mean
from noxcost._standard import taken_names
from noxcost._version import PLUGIN_API

HOOKS = tuple(name for name in vars(hookspecs) if name.startswith("noxcost_"))
OWN_DISTRIBUTION = "noxcost"

PluginSource = ModuleType | str | os.PathLike[str]


@attrs.define(slots=False, eq=False, repr=False)
class Plugin:
    """A plugin, what it provides, and what went wrong with it."""

    name: str
    origin: str  # distribution and version, or the file
    built_in: bool = False
    disabled: bool = False
    module: Any = None
    provides: list[str] = attrs.Factory(list)
    problems: list[str] = attrs.Factory(list)
    details: str = ""

    def gives_way(self, name: str) -> bool:
        return self.built_in and taken_names.gives_way(self.module, name)

    def place_in(self, error: BaseException) -> str | None:
        """The last file and line of this plugin that the error passed through, if any."""
        import traceback

        package = getattr(self.module, "__name__", "").partition(".")[0]
        places = [
            f"{frame.f_code.co_filename}:{line}"
            for frame, line in traceback.walk_tb(error.__traceback__)
            if package and frame.f_globals.get("__name__", "").partition(".")[0] == package
        ]
        return places[-1] if places else None

    @contextlib.contextmanager
    def guard(self) -> Iterator[None]:
        """Record a failure instead of raising it, and keep the plugin's prints out of the results."""
        # All threads share sys.stdout, so diverting it would take the other threads' output too.
        is_only_thread = threading.active_count() == 1
        try:
            with contextlib.redirect_stdout(sys.stderr) if is_only_thread else contextlib.nullcontext():
                yield
        except InputError as error:
            self.problems += error.problems
        except (Exception, SystemExit) as error:
            import traceback

            ours = (*(str(Path(each.__file__ or "").parent) for each in (hookspecs, pluggy, importlib)), "<frozen")
            frames = [f for f in traceback.extract_tb(error.__traceback__) if not f.filename.startswith(ours)]
            where = f"{frames[-1].filename}:{frames[-1].lineno}: " if frames else ""
            if isinstance(error, SyntaxError):
                where = f"{error.filename}:{error.lineno}: "
            self.problems.append(f"{where}{type(error).__name__}: {error}")
            self.details += "".join(traceback.format_list(frames))


class Loader:
    """The plugins of the `noxcost` entry-point group, ours first, and then any given by hand."""

    def __init__(self, sources: Iterable[PluginSource], disabled: Iterable[str]) -> None:
        self._manager = pluggy.PluginManager("noxcost")
        self._manager.add_hookspecs(hookspecs)
        self.plugins: list[Plugin] = []
        blocked = set(disabled)
        for plugin, load in (*_entry_points(), *map(_by_hand, sources)):
            self.plugins.append(plugin)
            plugin.disabled = plugin.name in blocked
            if not plugin.disabled:
                with plugin.guard():
                    self._register(plugin, load())

    def _register(self, plugin: Plugin, module: Any) -> None:
        needed = getattr(module, "NOXCOST_PLUGIN_API", PLUGIN_API)
        if needed > PLUGIN_API:
            raise PluginError(f"it needs plugin API {needed}, and this noxcost has {PLUGIN_API}. Upgrade noxcost.")
        if mistakes := list(self._hook_mistakes(module)):
            raise PluginError(*mistakes)
        if not self._manager.is_registered(module):
            try:
                self._manager.register(module, name=f"{len(self.plugins)}:{plugin.name}")
            except pluggy.PluginValidationError:
                self._manager.unregister(module)
                raise
            plugin.module = module

    def _hook_mistakes(self, module: Any) -> Iterator[str]:
        functions = {name: getattr(module, name) for name in dir(module) if not name.startswith("__")}
        found = False
        for name, function in functions.items():
            code = getattr(function, "__code__", None)
            options = getattr(function, "noxcost_impl", None) if code else None
            if code is None or (options is None and not name.startswith("noxcost_")):
                continue
            found = True
            where, hook = f"{code.co_filename}:{code.co_firstlineno}", (options or {}).get("specname") or name
            if hook not in HOOKS:
                if not (options or {}).get("optionalhook"):
                    yield f"{where}: {hook} is not a hook.{did_you_mean(hook, HOOKS, f'The hooks: {HOOKS}.')}"
            elif options is None:
                yield f"{where}: {hook} needs the decorator @noxcost.hookimpl."
            elif set(code.co_varnames[: code.co_argcount]) - {"self"} != {"register"}:
                yield f"{where}: {hook} takes one argument, named register."
        if not found:
            yield f"{getattr(module, '__file__', module)}: it has no hook. Add @hookimpl def {HOOKS[0]}(register)."

    def collect(self, hook: str, kind: type) -> Iterator[tuple[Plugin, Any]]:
        """What each plugin registers through a hook."""
        implementers = [each.plugin for each in getattr(self._manager.hook, hook).get_hookimpls()]
        for plugin in self.plugins:
            if plugin.module not in implementers:
                continue
            items: list[Any] = []
            with plugin.guard():
                others = [module for module in implementers if module is not plugin.module]
                if self._manager.subset_hook_caller(hook, others)(register=items.append) and not items:
                    raise PluginError(f"{hook} returns a value, which is not read. Call register with it instead.")
            for item in items:
                if isinstance(item, kind):
                    yield plugin, item
                else:
                    plugin.problems.append(f"{hook} takes a {kind.__name__}, not a {type(item).__name__}.")


def _entry_points() -> list[tuple[Plugin, Callable[[], Any]]]:
    found = []
    for entry in importlib.metadata.entry_points(group="noxcost"):
        name, version = _name_and_version(entry.dist)
        found.append((Plugin(entry.name, f"{name} {version}", built_in=name == OWN_DISTRIBUTION), entry.load))
    return sorted(found, key=lambda each: (not each[0].built_in, each[0].name))


@functools.lru_cache(maxsize=1)  # one distribution's entry points come together
def _name_and_version(distribution: importlib.metadata.Distribution | None) -> tuple[str, str]:
    metadata = distribution and distribution.metadata
    return (metadata["Name"], metadata["Version"]) if metadata else ("", "")


def _by_hand(source: PluginSource) -> tuple[Plugin, Callable[[], Any]]:
    if isinstance(source, ModuleType):
        return Plugin(source.__name__, getattr(source, "__file__", None) or source.__name__), lambda: source
    path = Path(source)
    if not path.is_file() or path.suffix != ".py":
        raise InputError(f"{path}: there is no such Python file. Give the .py file that holds the plugin.")

    def load() -> ModuleType:
        module = ModuleType(f"noxcost_plugin_{path.stem}")
        module.__file__ = str(path)
        sys.modules[module.__name__] = module  # dataclasses and pickling look a module up by name
        # Compiled afresh: cached bytecode can miss an edit made within the same second.
        exec(compile(path.read_bytes(), str(path), "exec"), vars(module))
        return module

    return Plugin(path.stem, str(path)), load
