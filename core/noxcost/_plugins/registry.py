"""Everything that the plugins provide."""

from __future__ import annotations

import functools
import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple, TypeVar

from noxcost import finance
from noxcost._engine.declarations import CostIndex
from noxcost._engine.errors import InputError, PluginError, did_you_mean
from noxcost._engine.inputs import Input
from noxcost._engine.merge import unit_clash
from noxcost._engine.mistakes import is_name
from noxcost._engine.model import Model, memo
from noxcost._plugins.format import CORE_FORMATS, Format
from noxcost._plugins.loading import Loader, Plugin, PluginSource
from noxcost._standard.build import Builder, describe, dropped_choices
from noxcost._standard.choices import Fuel, SourceType
from noxcost._standard.coverage import Coverage
from noxcost._standard.defaults import TECHNOLOGY_DEFAULTS
from noxcost._standard.keys import BOILER, CORE_FUELS, SHARED_INPUTS, STANDARD
from noxcost._standard.taken_names import is_hidden_by_key, is_replaceable
from noxcost.methodology import Methodology, declarations

T = TypeVar("T")
AnyMethodology = str | Methodology | Model

DISABLE_VARIABLE = "NOXCOST_DISABLE_PLUGINS"
HOOK_FOR = {
    "command": "noxcost_register_commands",
    "format": "noxcost_register_formats",
    "cost index": "noxcost_register_cost_indexes",
    "source type": "noxcost_register_source_types",
    "fuel": "noxcost_register_fuels",
}


class Usable(NamedTuple):
    """What is known of a sound methodology before its model is built."""

    id: str
    technology: str
    keys: Mapping[str, Input]  # its own
    lineage: list[Methodology]
    plugin: Plugin


class Registry:
    """The installed plugins, plus any methodologies, modules or .py files given, less those disabled."""

    def __init__(self, *extra: Methodology | PluginSource, disabled: Iterable[str] = ()) -> None:
        self._extra = extra
        self._disabled = (*disabled, *os.environ.get(DISABLE_VARIABLE, "").replace(",", " ").split())
        self._loader = Loader([each for each in extra if not isinstance(each, Methodology)], self._disabled)
        self._plugins = self._loader.plugins
        self._named: dict[str, dict[str, Any]] = {}
        self.source_types: Mapping[str, SourceType] = registered(self, "source type", SourceType, [BOILER])
        self.fuels: Mapping[str, Fuel] = registered(self, "fuel", Fuel, CORE_FUELS)
        indexes = registered(self, "cost index", CostIndex, finance.INDEXES)
        self._builder = Builder(indexes, Coverage(self.source_types, self.fuels))
        self._formats = formats(self)
        self._claims: dict[str, tuple[Plugin, Methodology]] = {}  # who registered each id
        self._revisions: dict[Methodology, int] = {}  # of each methodology and base, when its model was built
        self._disabled_ids: list[str] = []
        self._cache: dict[Any, Any] = {}
        self._usable: dict[str, Usable] = {}
        for plugin, methodology in self._loader.collect("noxcost_register_methodologies", Methodology):
            self._claim(plugin, methodology)
        for each in extra:
            if isinstance(each, Methodology) and each not in self._revisions:
                self._plugins.append(Plugin(str(each.id), declarations(each).location))
                self._claim(self._plugins[-1], each)
        for plugin, methodology in self._claims.values():
            with plugin.guard():
                self._add(plugin, methodology)
        order = sorted(self._usable.values(), key=lambda each: (each.technology != "sncr", each.technology, each.id))
        keys = {name for each in order for name in each.keys}
        ours = [each for each in order if each.plugin.built_in]
        hidden = [each.id for each in ours if is_hidden_by_key(each.lineage[-1], each.technology, keys)]
        self._usable = {each.id: each for each in order if each.id not in hidden}

    @functools.cached_property
    def models(self) -> Mapping[str, Model]:
        """The usable methodologies by id, each with its own defaults."""
        return {name: self.model(name) for name in self._usable}

    def model(self, methodology_id: str, *, common_basis: bool = False) -> Model:
        """One methodology; with `common_basis`, its defaults are those that `compare` uses."""
        name = methodology_id.strip().lower().replace("-", "_")
        if name not in self._usable:
            raise self._not_found(name)
        return self._model(self._usable[name], common_basis)

    def scenario_keys(self, scope: str = "") -> Mapping[str, list[Input]]:
        """The scenario keys, as declared by the methodologies of a technology or id, or by all."""
        if ("keys", scope) not in self._cache:
            keys = {name: [key] for name, key in self.basis_model("").inputs.items() if key.table == "scenario"}
            for each in self._usable.values():
                for name, key in each.keys.items() if scope in ("", each.technology, each.id) else ():
                    if key.table == "scenario":
                        keys.setdefault(name, []).append(key)
            self._cache["keys", scope] = keys
        found: dict[str, list[Input]] = self._cache["keys", scope]
        return found

    @functools.cached_property
    def unit_keys(self) -> Mapping[str, list[Input]]:
        """The keys of a unit but for its name: the shared ones, and then those that methodologies declare."""
        shared = SHARED_INPUTS | self._builder.coverage.keys
        keys = {name: [key] for name, key in shared.items() if key.table == "unit"}
        for name, key in (pair for each in self._usable.values() for pair in each.keys.items()):
            if key.table == "unit":
                keys.setdefault(name, []).append(key)
        return keys

    @functools.cached_property
    def scopes(self) -> tuple[str, ...]:
        """The technologies and ids that may head a scenario table."""
        technologies = [each.technology for each in self._usable.values()]
        return tuple(dict.fromkeys((*TECHNOLOGY_DEFAULTS, *technologies, *self._usable)))

    @functools.cached_property
    def unavailable(self) -> frozenset[str]:
        """Scopes whose plugin is broken or disabled."""
        names = [plugin.name for plugin in self._plugins if plugin.disabled or plugin.problems]
        names += [each for _, m in self._claims.values() for each in (m.id, m.technology) if each]
        return frozenset([*names, *self._disabled]).difference(self.scopes, self.scenario_keys())

    def basis_model(self, technology: str) -> Model:
        if ("basis", technology) not in self._cache:
            self._cache["basis", technology] = self._builder.basis_model(technology)
        model: Model = self._cache["basis", technology]
        return model

    def format_of(self, path: Path) -> Format | None:
        return next((each for each in self._formats.values() if path.suffix.lower() in each.extensions), None)

    def _claim(self, plugin: Plugin, methodology: Methodology) -> None:
        name = str(methodology.id)
        owners = [each for each in self._plugins if each.built_in and each.name == name and each is not plugin]
        owner, owned = self._claims.get(name, (None, None))
        if owner in owners and is_replaceable(owned):
            owners = []
            del self._claims[name]
        owners += [self._claims[name][0]] if name in self._claims else []
        if owners or name in TECHNOLOGY_DEFAULTS:
            origin = owners[0].origin if owners else "a technology"
            location = declarations(methodology).location
            plugin.problems.append(f"{location}: the id {name} is taken by {origin}. Choose another id.")
        elif name in self._disabled:
            self._disabled_ids.append(name)
        else:
            self._claims[name] = plugin, methodology
            self._revisions[methodology] = declarations(methodology).revision

    def _add(self, plugin: Plugin, methodology: Methodology) -> None:
        lineage = self._lineage(methodology)
        self._revisions |= {each: declarations(each).revision for each in lineage}
        inputs = {name: key for layer in lineage for name, key in declarations(layer).inputs.items()}
        keys = {name: key for name, key in inputs.items() if name not in declarations(STANDARD).inputs}
        usable = Usable(methodology.id, describe(lineage)["technology"], keys, lineage, plugin)
        # A third party's mistakes must show now. Our own methods are tested, and are built only when used.
        if not plugin.built_in:
            plugin.problems += dropped_choices(self._model(usable, common_basis=False))
        others = [other.keys[name] for other in self._usable.values() for name in keys if name in other.keys]
        if clashes := [unit_clash(keys[key.name], key) for key in others if key.unit != keys[key.name].unit]:
            raise PluginError(*clashes)
        self._usable[usable.id] = usable
        plugin.provides.append(f"methodology {usable.id}")

    def _model(self, usable: Usable, common_basis: bool) -> Model:
        if (key := ("model", usable.id, common_basis)) not in self._cache:
            plugin = usable.plugin
            built = self._builder.build(
                usable.lineage, plugin.origin, common_basis=common_basis, check=not plugin.built_in
            )
            memo(built)["registry"] = self
            self._cache.setdefault(key, built)
        model: Model = self._cache[key]
        return model

    def _lineage(self, methodology: Methodology) -> list[Methodology]:
        lineage = [methodology]
        while (base := lineage[0].base) is not None:
            where = declarations(lineage[0]).location
            if isinstance(base, Model):
                base = base.id
            if isinstance(base, str):
                if base not in self._claims:
                    raise PluginError(f"{where}: its base {base} is not installed.{did_you_mean(base, self._claims)}")
                base = self._claims[base][1]
            if base in lineage:
                raise PluginError(f"{where}: {base.id} is its own base.")
            lineage.insert(0, base)
        return lineage

    def _holds(self, *methodologies: Methodology) -> bool:
        """Whether their ids are registered for these objects, and no methodology or base has changed since."""
        are_claimed = all(each.id in self._claims and self._claims[each.id][1] is each for each in methodologies)
        return are_claimed and all(declarations(each).revision == seen for each, seen in self._revisions.items())

    def _including(self, methodologies: list[Methodology]) -> Registry:
        """A registry that also has these objects, with all as they now stand. The last is kept, for a loop's sake."""
        if self._holds(*methodologies):
            return self
        last = self._cache.get("including")
        if last is None or not last._holds(*methodologies):
            last = self._cache["including"] = Registry(*self._extra, *methodologies, disabled=self._disabled)
        for each in methodologies:
            if not last._holds(each):
                raise PluginError(*(p for plugin in last._plugins if plugin.name == each.id for p in plugin.problems))
        registry: Registry = last
        return registry

    def _not_found(self, name: str) -> InputError:
        plugins = [plugin for plugin in self._plugins if plugin.name == name]
        plugin = self._claims[name][0] if name in self._claims else plugins[0] if plugins else None
        if name in self._disabled:
            return InputError(f"{name} is disabled. Drop it from --disable-plugin or {DISABLE_VARIABLE}.")
        if plugin and plugin.problems:
            return PluginError(*(f"{name} did not load: {problem}" for problem in plugin.problems))
        hint = did_you_mean(name, self._usable)
        return InputError(f"There is no methodology {name}.{hint} Installed: {', '.join(self._usable)}.")


def registered(registry: Registry, noun: str, kind: type[T], core: Iterable[Any]) -> dict[str, T]:
    """By name, the core's own items and those that plugins add: each command, format, index, fuel or source."""
    if noun not in registry._named:
        items = registry._named[noun] = {item.name: item for item in core}
        offered = list(registry._loader.collect(HOOK_FOR[noun], kind))
        for plugin, item in sorted(offered, key=lambda each: each[0].gives_way(each[1].name)):
            if needs := _lacking(item):
                plugin.problems.append(f"the {noun} {item.name} needs a lower-case name, and {needs}.")
            elif item.name not in items or is_replaceable(items[item.name]):
                items[item.name] = item
                plugin.provides.append(f"{noun} {item.name}")
            elif not plugin.gives_way(item.name):
                plugin.problems.append(f"the {noun} {item.name} is taken. Give it another name.")
    return registry._named[noun]


def formats(registry: Registry) -> dict[str, Format]:
    return registered(registry, "format", Format, CORE_FORMATS)


def case_checks(registry: Registry) -> list[Callable[[Any, Registry], Iterable[str]]]:
    if "checks" not in registry._cache:
        offered = registry._loader.collect("noxcost_register_case_checks", FunctionType)
        registry._cache["checks"] = [check for _, check in offered]
    checks: list[Callable[[Any, Registry], Iterable[str]]] = registry._cache["checks"]
    return checks


def plugins(registry: Registry) -> list[Plugin]:
    return registry._plugins


def names_to_disable(registry: Registry) -> list[str]:
    """The names of the plugins, and the ids that were disabled on their own."""
    return [*(plugin.name for plugin in registry._plugins), *registry._disabled_ids]


def methodology_ids(registry: Registry, *, on_request: bool) -> list[str]:
    """The ids of the methodologies that run only on request, or of the others."""
    return [each.id for each in registry._usable.values() if bool(each.lineage[-1].on_request) == on_request]


def _lacking(item: Any) -> str:
    """What a cost index, fuel or source type must have, if it does not."""

    def is_within(value: Any, low: float, high: float) -> bool:
        return isinstance(value, int | float) and low <= value <= high

    if isinstance(item, CostIndex):
        values = item.values.items() if isinstance(item.values, Mapping) else ()
        is_sound = bool(values) and all(isinstance(y, int) and is_within(v, 1e-300, math.inf) for y, v in values)
        return "" if is_name(item.name) and is_sound else "values above 0 by year"
    if not isinstance(item, Fuel | SourceType):
        return ""
    texts = isinstance(item.spellings, list | tuple) and all(isinstance(t, str) for t in (item.label, *item.spellings))
    key = SHARED_INPUTS["dry_f_factor" if isinstance(item, Fuel) else "reference_o2_pct"]
    is_sound = getattr(item, key.name) is None or is_within(getattr(item, key.name), key.low, key.high)
    is_sound &= is_within(getattr(item, "high_nox_lb_per_mmbtu", 1), 0.001, 100)
    return (
        "" if is_name(item.name) and texts and is_sound else f"a list of spellings, with any {key.name} {key.allowed}"
    )


@functools.cache
def installed() -> Registry:
    """The registry that the Python functions use unless given another."""
    registry = Registry()
    for plugin in registry._plugins:
        if plugin.problems:
            warnings.warn(f"noxcost plugin {plugin.name}: {plugin.problems[0]}", stacklevel=3)
    return registry


def select(
    methodologies: Iterable[AnyMethodology] | None,
    registry: Registry | None = None,
    common_basis: bool = False,
) -> tuple[Registry, list[Model]]:
    """The models for some ids or objects (None: all that are not on request), and a registry that knows them."""
    chosen = [methodologies] if isinstance(methodologies, str | Methodology | Model) else list(methodologies or ())
    if odd := [each for each in chosen if not isinstance(each, str | Methodology | Model)]:
        raise InputError(f"A methodology is named by its id, such as the keys of methodologies(), not {odd[0]!r:.40}.")
    registry = registry or next((memo(m).get("registry") for m in chosen if isinstance(m, Model)), None) or installed()
    if methodologies is None:
        chosen = [*methodology_ids(registry, on_request=False)]
    registry = registry._including([each for each in chosen if isinstance(each, Methodology)])
    models = [
        each
        if isinstance(each, Model) and (each.common_basis or not common_basis)
        else registry.model(each if isinstance(each, str) else each.id, common_basis=common_basis)
        for each in chosen
    ]
    return registry, list(dict.fromkeys(models))


def methodologies(*, registry: Registry | None = None) -> dict[str, Model]:
    """The installed methodologies, by id."""
    return dict((registry or installed()).models)
