"""A unit's keys as a step leaves them, as formulas. They follow the library's `study/changed_unit.py`."""

import functools
from collections.abc import Mapping
from typing import Any, NamedTuple

import attrs

from noxcost.toolkit import Model, Node
from noxcost_tools._formats.workbook.calculation import Calculation, behind
from noxcost_tools._formats.workbook.cells import FALSE, Cell, all_of, any_of, negation, op, where
from noxcost_tools._formats.workbook.entries import NEVER_GIVEN, NOT_GIVEN, Source, source_of
from noxcost_tools._library.study.changed_unit import FUEL_ANALYSIS, HEAT_RATE, OTHER_MEASURES_OF_USE, RATE, TONS

USE, YEARS_HEAT, PER_HOUR = "capacity_factor_pct", "annual_heat_input_mmbtu", "nox_lb_per_hr"
HEAT_INPUT, RATING, OUTLET = "heat_input_mmbtu_per_hr", "capacity_mw", "nox_out_lb_per_mmbtu"
_NOTHING = Node("const", (), NOT_GIVEN)

Keys = Mapping[str, Source]
Cells = Mapping[str, Cell]


class Change(NamedTuple):
    """A step's change to one unit: the unit's figures before it, and its keys after."""

    before: Cells
    new_rate: Cells  # with what it is worked out from
    keys: Keys
    is_new_fuel: Node


def figures_of(model: Model, keys: Keys) -> Calculation:
    """`model` has the core's equations for a unit alone."""
    return Calculation(model, {key: keys.get(key, NEVER_GIVEN) for key in model.inputs}, "")


def after_control(keys: Keys, cells: Cells, unit_model: Model) -> dict[str, Source]:
    """The keys that differ after a step with these cells. The unit runs as much as before, at a lower rate."""
    left = op("-", 1, op("/", cells["removal_pct"], 100))
    is_by_rate, has_outlet = _known(cells, USE, RATE), _known(cells, OUTLET)

    def reduced(key: str) -> Node:
        return where(keys[key].given, op("iferror", op("*", keys[key].cell, left), NOT_GIVEN), NOT_GIVEN)

    # A rate in ppm or lb/MWh always has an outlet in lb/MMBtu. One in lb/hr has none if the size is not known.
    trees = dict.fromkeys(unit_model.group(RATE), _NOTHING) | {
        RATE: where(has_outlet, cells[OUTLET], NOT_GIVEN),
        PER_HOUR: where(has_outlet, NOT_GIVEN, reduced(PER_HOUR)),
        TONS: where(is_by_rate, NOT_GIVEN, reduced(TONS)),
        YEARS_HEAT: _years_heat(keys, is_by_rate, cells[RATE]),
    }
    return {key: source_of(tree) for key, tree in trees.items()}


def after_changes(keys: Keys, before: Cells, changes: Keys, unit_model: Model) -> Change:
    """What is not named stays as it was, even a default. But the old fuel's analysis goes with it."""
    is_new_fuel = all_of([changes["fuel"].given, op("!=", changes["fuel"].cell, keys["fuel"].cell)])
    has_rate, is_by_rate = _known(before, RATE), _known(before, USE, RATE)
    kept = {key: _value(source) for key, source in keys.items()}
    kept |= {key: where(is_new_fuel, NOT_GIVEN, kept[key]) for key in FUEL_ANALYSIS if key in kept}
    is_fixed = all_of([any_of([is_new_fuel, changes["source_type"].given]), _known(before, HEAT_INPUT, RATING)])
    heat_rate = op("round", op("/", op("*", 1000, before[HEAT_INPUT]), before[RATING]), 6)
    kept[HEAT_RATE] = _value(keys[HEAT_RATE], where(is_fixed, heat_rate, NOT_GIVEN))
    for key in unit_model.group(RATE):
        kept[key] = where(has_rate, before[RATE] if key == RATE else NOT_GIVEN, kept[key])
    kept[TONS] = where(is_by_rate, NOT_GIVEN, kept[TONS])
    kept[YEARS_HEAT] = _years_heat(keys, is_by_rate, before[RATE])

    def changed(key: str, otherwise: Node) -> Source:
        is_replaced = any_of(changes[each].given for each in unit_model.group(key) if each != key)
        return source_of(_value(changes.get(key, NEVER_GIVEN), where(is_replaced, NOT_GIVEN, otherwise)))

    after = {key: changed(key, tree) for key, tree in kept.items() if key != TONS}
    # A unit that is known by its tons has tons that follow its rate.
    new_rate = figures_of(_rate_model(unit_model), after).cells
    scaled = op("iferror", op("*", keys[TONS].cell, op("/", new_rate[RATE], before[RATE])), NOT_GIVEN)
    follows = all_of([keys[TONS].given, has_rate, negation(is_by_rate)])
    return Change(before, new_rate, after | {TONS: changed(TONS, where(follows, scaled, kept[TONS]))}, is_new_fuel)


def _years_heat(keys: Keys, is_by_rate: Node, rate: Cell) -> Node:
    """Tons would say something else of the unit's use once the rate has changed, so they go on as a heat input."""
    is_by_tons = all_of([keys[TONS].given, negation(any_of(keys[key].given for key in OTHER_MEASURES_OF_USE))])
    from_tons = op("iferror", op("/", op("*", keys[TONS].cell, 2000), rate), NOT_GIVEN)
    return _value(keys[YEARS_HEAT], where(all_of([is_by_tons, is_by_rate]), from_tons, NOT_GIVEN))


def _value(source: Source, otherwise: Any = NOT_GIVEN) -> Node:
    return where(source.given, source.cell, otherwise)


def _known(cells: Cells, *names: str) -> Node:
    return all_of(op("isnumber", cells[name]) if name in cells else FALSE for name in names)


@functools.lru_cache(maxsize=4)
def _rate_model(unit_model: Model) -> Model:
    quantities = unit_model.quantities
    names = behind(unit_model, [RATE])
    asked = [node.value for name in names for node in quantities[name].tree.walk() if node.op == "given"]
    names = behind(unit_model, [*names, *asked])
    return attrs.evolve(unit_model, quantities={n: q for n, q in quantities.items() if n in names}, rules=())
