"""The entry cells: which there are, to which table of a case each belongs, and what each accepts."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from noxcost import ResultRecord
from noxcost.toolkit import BEFORE_CHANGE, QUOTED_LINES, TECHNOLOGY_SPECIFIC_KEYS, UNIT_KEYS, Input, Model, Node
from noxcost_tools._formats.workbook.cells import DASH, FALSE, Cell, all_of, any_of, is_given, negation, op, where
from noxcost_tools._formats.workbook.fuels import COST_AS_FUEL, OTHER_FUELS
from noxcost_tools._formats.workbook.tables import flattened

UNIT, SCENARIO, UNCERTAINTY = "unit", "scenario", "uncertainty"
YES, NO = ("yes", True, "true", 1), ("no", False, "false", 0)
NOT_GIVEN = "not given"
_SITE_COSTS = ("quoted_capital_usd", "quote_year", "added_capital_usd", "added_annual_usd_per_yr")
SITE_KEYS = (*_SITE_COSTS, "taxes_insurance_pct", "retirement_year", "start_year")
_TARGETS = ("removal_pct", "nox_out_lb_per_mmbtu", "nox_out_ppm")
_BY_TECHNOLOGY = (*_TARGETS, "life_years", *_SITE_COSTS, *QUOTED_LINES.values())
# Shared keys that few estimates need. They stand after the usual ones, under these headings.
OPTIONAL_GROUPS = {
    "Optional: another kind of unit than a boiler, and mixed or stand-in fuels": (
        *("source_type", OTHER_FUELS, COST_AS_FUEL),
    ),
    "Optional: NOx in ppm, lb/hr or lb/MWh": (
        *("nox_ppm", "nox_lb_per_hr", "nox_lb_per_mwh", "reference_o2_pct", "dry_f_factor", "nox_out_ppm"),
    ),
    "Optional: a vendor's figure for one of a year's costs": tuple(QUOTED_LINES.values()),
}

TableAndKey = tuple[str, str]  # a table, such as scenario.scr, and a key


class Entry(NamedTuple):
    """A cell to type in. `models` are those that it reaches; with none, it is only kept for reading back."""

    table: str
    key: str
    cell: Cell
    models: tuple[Model, ...] = ()
    replaced_by: tuple[str, ...] = ()  # the keys of the entries that hide it from the workbook's methodology

    @property
    def given(self) -> Node:
        return is_given(self.cell)

    @property
    def declarations(self) -> list[Input]:
        found = [model.inputs[self.key] for model in self.models]
        return [each for position, each in enumerate(found) if each not in found[:position]]

    @property
    def label(self) -> str:
        """The key as `--set` spells it."""
        scope = self.table.partition(".")[2]
        return f"{scope}.{self.key}" if scope else self.key


class Source(NamedTuple):
    """The cell from which a methodology takes one input, and whether that input is given."""

    given: Node
    cell: Cell


NEVER_GIVEN = Source(FALSE, Cell(None))


def optional_group(key: str, models: Sequence[Model]) -> str:
    """The heading of the key's group, or nothing for a usual key."""
    is_the_cores = key == OTHER_FUELS or any(is_shared(model, key) for model in models)
    return next((heading for heading, keys in OPTIONAL_GROUPS.items() if key in keys and is_the_cores), "")


def layers(model: Model, key: str) -> tuple[str, ...]:
    """The tables from which a key can reach the model. Later ones win."""
    if model.inputs[key].table == UNIT if key in model.inputs else key in UNIT_KEYS:
        return (UNIT,)
    return tuple(f"{SCENARIO}.{scope}" if scope else SCENARIO for scope in model.scopes)


def run_entries(result: ResultRecord) -> list[Entry]:
    """One entry for each input, in the table from which it came, and then the rest of the case."""
    model, typed = result.model, _typed(result)
    entries = _text_entries(typed)
    for key in _offered(model, typed):
        group = model.group(key)
        filled = [table for table in layers(model, key) if any((table, each) in typed for each in group)]
        table = filled[-1] if filled else _home(model, group[0])
        entries.append(Entry(table, key, entry_cell(typed.pop((table, key), None), f"given_{key}"), (model,)))
    for (table, key), value in typed.items():
        is_hidden = key in model.inputs and table in layers(model, key)
        entries.append(Entry(table, key, entry_cell(value), (), model.group(key) if is_hidden else ()))
    return entries


def comparison_entries(results: Sequence[ResultRecord]) -> list[Entry]:
    """One entry for each input in its usual table, and for whatever else the case gives."""
    models, typed = [result.model for result in results], _typed(results[0])
    entries = _text_entries(typed)
    places = [(_home(model, key), key) for model in models for key in _offered(model, typed)]
    for table, key in typed:
        mates = [model.group(key) for model in models if table in layers(model, key)]
        shared = [
            each for group in mates for each in group if any(each in m.inputs and is_shared(m, each) for m in models)
        ]
        places += [(table, each) for each in (key, *shared)]
    for table, key in dict.fromkeys(places):
        reached = tuple(model for model in models if key in model.inputs and table in layers(model, key))
        scope = table.partition(".")[2]
        name = "_".join(filter(None, ("given", scope, key))) if reached else ""
        entries.append(Entry(table, key, entry_cell(typed.get((table, key)), name), reached))
    return entries


def uncertainty_entries(table: Mapping[str, Any]) -> list[Entry]:
    """One entry for each parameter of each distribution. No formula reads them."""
    return [Entry(name, key, entry_cell(value)) for name, key, value in flattened(table, UNCERTAINTY)]


def run_sources(model: Model, entries: Sequence[Entry]) -> dict[str, Source]:
    sources = {entry.key: Source(entry.given, entry.cell) for entry in entries if entry.models}
    return dict.fromkeys(model.inputs, NEVER_GIVEN) | sources


def layered_sources(model: Model, entries: Sequence[Entry]) -> dict[str, Source]:
    by_place = {(entry.table, entry.key): entry for entry in entries}
    return {key: layered_source(model, key, layers(model, key), by_place) for key in model.inputs}


def layered_source(model: Model, key: str, tables: Sequence[str], by_place: Mapping[TableAndKey, Entry]) -> Source:
    """A later table replaces a key and its alternatives."""
    tree = Node("const", (), NOT_GIVEN)
    for table in tables:
        mates = [by_place[table, each] for each in model.group(key) if each != key and (table, each) in by_place]
        tree = where(any_of(mate.given for mate in mates), NOT_GIVEN, tree)
        if own := by_place.get((table, key)):
            tree = where(own.given, own.cell, tree)
    return source_of(tree, f"entered_{key}", model.id)


def source_of(tree: Node, name: str = "", scope: str = "") -> Source:
    """The tree gives a value, or NOT_GIVEN."""
    if tree.op == "const" and tree.value == NOT_GIVEN:
        return NEVER_GIVEN
    cell = Cell(tree, name, scope)
    return Source(op("!=", cell, NOT_GIVEN), cell)


def accepts(key: Input, cell: Cell) -> Node:
    """Whether noxcost would take what the cell holds."""
    if key.kind == "flag":
        return op("one_of", cell, value=YES + NO)
    if key.kind == "choice":
        return op("one_of", cell, value=key.choices)
    has_fraction = op("!=", cell, op("int", cell)) if key.kind == "integer" else FALSE
    return all_of([op("isnumber", cell), negation(any_of([key.is_outside(cell.node), has_fraction]))])


def allowed(key: Input) -> str:
    if key.kind == "flag":
        return "yes or no"
    return f"a whole number, {key.allowed}" if key.kind == "integer" else key.allowed


def problem(cell: Cell, keys: Sequence[Input], label: str, place: Node | None = None) -> Node:
    """What is wrong with an entry that one of the keys should accept, or a dash.

    `place` is where it was typed, if `cell` only repeats it.
    """
    wanted = f"{label} must be {'one of ' * (keys[0].kind == 'choice')}{allowed(keys[0])}."
    verdict = where(any_of(accepts(key, cell) for key in keys), DASH, wanted)
    if keys[0].kind in ("number", "integer"):
        advice = f"{label} holds a date. Set its format to General, and type it again."
        verdict = where(op("has_format", place or cell, value="D"), advice, verdict)
    if keys[0].unit == "%":
        # Typing 0.5% leaves 0.005 in the cell, which may well be in range.
        advice = f"{label} is formatted as a percentage. Set its format to General, and type 7 for 7 %."
        verdict = where(op("has_format", cell, value="P"), advice, verdict)
    return op("iferror", where(is_given(cell), verdict, DASH), wanted)


def text_problem(cell: Cell | Node, label: str, longest: int, is_needed: bool = False) -> Node:
    """What is wrong with an entry of text, or a dash."""
    wanted = f"{label} must be {'given, as ' * is_needed}text of at most {longest:,} characters."
    faults = [op(">", op("len", cell), longest), op("islogical", cell), op("has_format", cell, value="D")]
    is_blank = op("==", op("trim", cell), "") if is_needed else FALSE
    return op("iferror", where(any_of([*faults, is_blank]), wanted, DASH), wanted)


def unscoped_problems(entries: Sequence[Entry]) -> Iterator[tuple[Entry, Node]]:
    """For each target in [scenario], whether it reaches two technologies, which noxcost refuses."""
    for entry in entries:
        if entry.table != SCENARIO or entry.key not in TECHNOLOGY_SPECIFIC_KEYS:
            continue
        reaches: dict[str, list[Node]] = {}
        for model in entry.models:
            narrower = layers(model, entry.key)[1:]
            hiding = [each.given for each in entries if each.table in narrower and each.key in model.group(entry.key)]
            reaches.setdefault(model.technology, []).append(negation(any_of(hiding)))
        reached = [any_of(each) for each in reaches.values()]
        pairs = [all_of([first, second]) for n, first in enumerate(reached) for second in reached[:n]]
        yield entry, all_of([entry.given, any_of(pairs)])


def _typed(result: ResultRecord) -> dict[TableAndKey, Any]:
    typed = {(UNIT, key): value for key, value in result.unit.items()}
    for key, value in result.scenario.items():
        if isinstance(value, Mapping):
            typed |= {(f"{SCENARIO}.{key}", each): scoped for each, scoped in value.items()}
        else:
            typed[SCENARIO, key] = value
    return typed


def _offered(model: Model, typed: Mapping[TableAndKey, Any]) -> list[str]:
    """The tons before a change are set by a study, so only the case of such a step has them."""
    is_changed = any(key == BEFORE_CHANGE for _, key in typed)
    return [key for key in model.inputs if key != BEFORE_CHANGE or is_changed]


def _text_entries(typed: dict[TableAndKey, Any]) -> list[Entry]:
    """The unit's name and its other fuels, in that order. No equation reads them."""
    name, others = (typed.pop((UNIT, key), None) or None for key in ("name", OTHER_FUELS))
    return [
        Entry(UNIT, "name", Cell(name, "given_name")),
        Entry(UNIT, OTHER_FUELS, entry_cell(others, f"given_{OTHER_FUELS}")),
    ]


def entry_cell(value: Any, name: str = "") -> Cell:
    """A list is kept as a text that noxcost reads: choices with commas between them, and labeled lines as JSON."""
    if isinstance(value, list):
        is_plain = all(isinstance(each, str) for each in value)
        value = (", ".join(value) if is_plain else json.dumps(value, ensure_ascii=False)) or None
    return Cell((YES if value else NO)[0] if isinstance(value, bool) else value, name)


def is_shared(model: Model, name: str) -> bool:
    """Whether the model has the core's quantity of that name. A plugin's own may mean anything."""
    return name in model.quantities and model.quantities[name].shared


def _home(model: Model, key: str) -> str:
    """The table in which a key usually stands."""
    tables = layers(model, key)
    if key in _BY_TECHNOLOGY and is_shared(model, key):
        return tables[1]
    return tables[0] if is_shared(model, key) and key != "base_cost_index_value" else tables[-1]
