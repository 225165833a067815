"""A study's entry cells: a set for each of its tables, named as in unit.2, scenario.scr and option.3.steps.1."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import attrs

from noxcost import Registry
from noxcost.summaries import method_names, unit_title
from noxcost.toolkit import BEFORE_CHANGE, QUOTED_LINES, TECHNOLOGY_SPECIFIC_KEYS, Model, Node
from noxcost_tools._formats.workbook.calculation import behind
from noxcost_tools._formats.workbook.cells import Cell, op
from noxcost_tools._formats.workbook.entries import SCENARIO, UNIT, Entry, Source, TableAndKey, entry_cell, is_shared
from noxcost_tools._formats.workbook.fuels import OTHER_FUELS
from noxcost_tools._formats.workbook.study.filing_entries import filing_entries
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._library.study.study import Option, Study

QUOTE = "quoted_capital_usd"
QUOTES = (QUOTE, *QUOTED_LINES.values())
BASELINE_FIGURES = ("baseline_tons_per_yr", "nox_lb_per_mmbtu", "heat_input_mmbtu_per_hr")
_MOST_NOTES = 100


class OptionStep(NamedTuple):
    """One step of one [[option]] table. Both numbers count from 1."""

    option: Option
    number: int
    position: int
    model: Model

    @property
    def changes(self) -> Mapping[str, Any]:
        return self.option.steps[self.position - 1].changes

    @property
    def changes_table(self) -> str:
        return _changes_table(self.number, self.position)

    def layers(self, key: str) -> list[str]:
        """The tables from which a scenario key reaches the step. Later ones win."""
        option, step = f"option.{self.number}", f"option.{self.number}.steps.{self.position}"
        tables = [f"{t}.{scope}" if scope else t for t in (SCENARIO, option, step) for scope in self.model.scopes]
        if key in ADDED_KEYS and self.position < len(self.option.steps):  # it counts once for a whole chain
            return [table for table in tables if table not in (SCENARIO, option)]
        if self.changes and key in self.model.group("removal_pct") and not self.model.quantities["removal_pct"].default:
            return [table for table in tables if not table.startswith(SCENARIO)]  # a target there is for controls
        return tables


class EntryColumn(NamedTuple):
    """A column of entries. `title` is a unit's or an option's name, and `subtitle` says which steps it reaches."""

    name: str
    title: Node
    subtitle: str
    entries: dict[str, Entry]

    @property
    def sources(self) -> dict[str, Source]:
        return {key: Source(entry.given, entry.cell) for key, entry in self.entries.items() if entry.models}


class StudyEntries:
    """`baseline_model` has the core's equations for a unit before any option."""

    def __init__(self, study: Study, threshold_usd_per_ton: float | None, registry: Registry) -> None:
        self.study = study
        self.baseline_model = _unit_model(registry)
        self.steps = [
            OptionStep(option, number, position, registry.model(step.methodology, common_basis=True))
            for number, option in enumerate(study.options, 1)
            for position, step in enumerate(option.steps, 1)
            if not option.infeasible
        ]
        self._steps_of: dict[str, list[OptionStep]] = {}  # by table
        for step in self.steps:
            for name in step.layers(""):
                self._steps_of.setdefault(name, []).append(step)
        self.models = list({step.model.id: step.model for step in self.steps}.values())
        self.method_names = method_names(registry.models.values())
        self._scope_names = {m.technology: m.technology_label for m in registry.models.values()} | self.method_names
        self.plant_name, self.threshold = Cell(study.name or None), Cell(threshold_usd_per_ton)
        self.option_names = {option.name: Cell(option.name) for option in study.options}
        self.infeasible = {n: Cell(option.infeasible) for n, option in enumerate(study.options, 1) if option.infeasible}
        self.unit_names = {unit.name: Cell(unit.name) for unit in study.units}
        self._unit_keys = self._keys_of_units()
        self.units = {
            unit.name: self._unit(f"{UNIT}.{number}", self.unit_title(unit.name), "", unit.keys)
            for number, unit in enumerate(study.units, 1)
        }
        self.changes = {column.name: column for column in self._changes()}
        # The entries that would reach too many steps if later ones did not replace them, with those steps.
        self.narrow: dict[TableAndKey, list[OptionStep]] = {}
        self.scenarios = list(self._scenarios())
        self.filing = filing_entries(study, [self.baseline_model, *self.models])
        self.lists = {place: list(map(Cell, (*texts, None)[:_MOST_NOTES])) for place, texts in _lists(study)}
        self.columns = (*self.units.values(), *self.changes.values(), *self.scenarios)
        self.by_place = {(table.name, key): entry for table in self.columns for key, entry in table.entries.items()}

    def unit_title(self, name: str) -> Node:
        """Such as "Unit 1", following the name as it is typed."""
        return op("join", unit_title(name).removesuffix(name), self.unit_names[name])

    def applies_to(self, option: Option) -> str:
        """The units of an option, unless it has all."""
        return "" if len(option.units) == len(self.units) else ", ".join(map(unit_title, option.units))

    def _keys_of_units(self) -> dict[str, tuple[Model, ...]]:
        """Each key that has a row on Units, with the models that it reaches."""
        study, models = self.study, (self.baseline_model, *self.models)
        wanted = {*behind(self.baseline_model, BASELINE_FIGURES), "retirement_year"}
        own = [key for model in self.models for key, each in model.inputs.items() if each.table == UNIT]
        wanted |= {*own, *(each for key in wanted for each in self.baseline_model.group(key))}
        keys = [key for key, each in self.baseline_model.inputs.items() if each.table == UNIT and key in wanted] + own
        typed = [*(unit.keys for unit in study.units), *(s.changes for option in study.options for s in option.steps)]
        keys += [OTHER_FUELS, *(key for table in typed for key in table if key != "name")]
        return {key: tuple(m for m in models if key in m.inputs and m.inputs[key].table == UNIT) for key in keys}

    def _unit(self, name: str, title: Node, subtitle: str, typed: Mapping[str, Any]) -> EntryColumn:
        entries = {key: Entry(name, key, entry_cell(typed.get(key)), each) for key, each in self._unit_keys.items()}
        return EntryColumn(name, title, subtitle, entries)

    def _changes(self) -> Iterator[EntryColumn]:
        for number, option in enumerate(self.study.options, 1):
            for position, step in enumerate(option.steps, 1):
                if step.changes:
                    what = f"What step {position} changes" if len(option.steps) > 1 else "What it changes"
                    title, subtitle = self.option_names[option.name].node, _joined(self.applies_to(option), what)
                    yield self._unit(_changes_table(number, position), title, subtitle, step.changes)

    def _scenarios(self) -> Iterator[EntryColumn]:
        yield from self._scoped(SCENARIO, Node("const", (), "Every option"), "", self.study.scenario, is_wanted=True)
        for number, option in enumerate(self.study.options, 1):
            name, title, units = f"option.{number}", self.option_names[option.name].node, self.applies_to(option)
            methods = [self.method_names[step.methodology] for step in option.steps]
            is_plain = len(methods) == 1 and not option.steps[0].keys
            is_costed = not option.infeasible
            subtitle = _joined(units, methods[0] if is_plain else "Every step")
            yield from self._scoped(name, title, subtitle, option.keys, is_wanted=is_plain and is_costed)
            for position, step in enumerate(() if is_plain else option.steps, 1):
                subtitle = _joined(units, f"Step {position}: {methods[position - 1]}")
                yield from self._scoped(f"{name}.steps.{position}", title, subtitle, step.keys, is_wanted=is_costed)

    def _scoped(
        self, name: str, title: Node, subtitle: str, typed: Mapping[str, Any], is_wanted: bool
    ) -> Iterator[EntryColumn]:
        """A table, if it is wanted or has keys, and those within it for a technology or a method."""
        own = {key: value for key, value in typed.items() if not isinstance(value, Mapping)}
        if own or is_wanted:
            yield EntryColumn(name, title, subtitle, self._entries(name, own))
        for scope, keys in typed.items():
            if scope not in own:
                only = _joined(subtitle, f"{self._scope_names.get(scope, scope)} only")
                yield EntryColumn(f"{name}.{scope}", title, only, self._entries(f"{name}.{scope}", keys))

    def _entries(self, table: str, typed: Mapping[str, Any]) -> dict[str, Entry]:
        reached: dict[str, list[OptionStep]] = {key: [] for key in typed}
        for step in self._steps_of.get(table, ()):
            for key, declared in step.model.inputs.items():
                if declared.table != UNIT and (not (key in ADDED_KEYS or step.changes) or table in step.layers(key)):
                    reached.setdefault(key, []).append(step)
        self.narrow |= {(table, k): reached[k] for k in typed if reached[k] and not _may_be_typed(table, k, reached[k])}
        return {
            key: Entry(table, key, entry_cell(typed.get(key)), tuple({s.model.id: s.model for s in steps}.values()))
            for key, steps in reached.items()
            if key in typed or _may_be_typed(table, key, steps)
        }


def _unit_model(registry: Registry) -> Model:
    """The core's equations and rules that are about the unit alone."""
    core = registry.basis_model("")
    names = behind(core, [name for name, key in core.inputs.items() if key.table == UNIT])
    rules = [
        rule
        for rule in core.rules
        if all(each.removesuffix("_given") in names for each in (*rule.equation.arguments, *rule.quoted_names))
    ]
    return attrs.evolve(core, quantities={n: q for n, q in core.quantities.items() if n in names}, rules=tuple(rules))


def _may_be_typed(table: str, key: str, steps: Sequence[OptionStep]) -> bool:
    """False where a study would refuse the key, because it would reach too much."""
    if key == BEFORE_CHANGE:
        return False
    if key == "dollar_year":
        return table == SCENARIO
    if key == "base_cost_index_value":
        return len({step.model.dollar_year for step in steps}) == 1
    if key in QUOTES and is_shared(steps[0].model, key):
        return len(steps) == 1 and len(steps[0].option.units) == 1
    if key in TECHNOLOGY_SPECIFIC_KEYS:
        return len({step.model.technology for step in steps}) == 1 if table.startswith(SCENARIO) else len(steps) == 1
    return True


def _changes_table(number: int, position: int) -> str:
    return f"option.{number}.steps.{position}.changes"


def _lists(study: Study) -> Iterator[tuple[str, Sequence[str]]]:
    yield "plant.notes", study.notes
    for number, unit in enumerate(study.units, 1):
        yield f"unit.{number}.existing_controls", unit.existing_controls
        yield f"unit.{number}.notes", unit.notes
    for number, option in enumerate(study.options, 1):
        yield f"option.{number}.notes", option.notes


def _joined(*parts: str) -> str:
    return ". ".join(filter(None, parts))
