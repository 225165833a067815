"""A commented case to start from."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import tomli_w

from noxcost._costing.estimate import estimate
from noxcost._costing.layers import Table
from noxcost._costing.tables import UNIT_KEYS, read_tables
from noxcost._costing.verify import SAMPLE_UNITS
from noxcost._engine.errors import InputError
from noxcost._engine.model import Model
from noxcost._pages.wording import plain_unit
from noxcost._plugins.registry import Registry
from noxcost._standard.defaults import TECHNOLOGY_KEYS

INTRODUCTION = """\
# A noxcost case. Describe your boiler, then run: noxcost compare THIS_FILE
# Names carry their units, and percentages are 0-100. Remove the # to set a key.
# What you leave out takes a default, and `noxcost run` lists each one that it used.
"""
SHARED_SCENARIO = (
    "dollar_year",
    "cost_index",
    "interest_rate_pct",
    "retrofit_factor",
    "operating_days",
    "urea_usd_per_gal",
    "ammonia_usd_per_gal",
    "electricity_usd_per_kwh",
    "water_usd_per_kgal",
    "fuel_usd_per_mmbtu",
    "labor_usd_per_hr",
    "ash_disposal_usd_per_ton",
)


def starting_case(models: Sequence[Model], registry: Registry) -> tuple[Table, Table]:
    """The unit and scenario that most of the methodologies can cost: a sample, or else a published example."""
    candidates: list[tuple[Mapping[str, Any], Mapping[str, Any]]] = [(unit, {}) for unit in SAMPLE_UNITS]
    candidates += [(e.unit, {m.id: e.scenario}) for m in models for e in m.examples[:1]]

    def runs(model: Model, unit: Mapping[str, Any], scenario: Mapping[str, Any]) -> bool:
        try:
            return bool(estimate(model, unit, scenario, registry=registry))
        except InputError:
            return False

    return read_tables(*max(candidates, key=lambda case: sum(runs(m, *case) for m in models)), registry)[:2]


def fleet_rows(unit: Table) -> list[dict[str, Any]]:
    return [{"unit_id": "1", "state": "", **dict.fromkeys(UNIT_KEYS, ""), **unit}]


def commented(unit: Table, scenario: Table, models: Sequence[Model], registry: Registry) -> str:
    shared = registry.basis_model("")
    lines = [INTRODUCTION, "[unit]", tomli_w.dumps({"name": unit.get("name", "My unit")}).strip()]
    lines += _entries(shared, sorted(UNIT_KEYS[1:], key=lambda name: name not in unit), unit)
    lines += ["", "# For all methods. Prices are in the dollars of dollar_year.", "[scenario]"]
    lines += _entries(shared, SHARED_SCENARIO, scenario)
    for technology in dict.fromkeys([*(model.technology for model in models)] or ["sncr", "scr"]):
        lines += ["", f"[scenario.{technology}]"]
        lines += _entries(registry.basis_model(technology), TECHNOLOGY_KEYS, scenario.get(technology, {}))
    for model in models:
        lines += ["", f"# {' '.join(model.title.split())}", f"[scenario.{model.id}]"]
        own = [name for name, key in model.inputs.items() if key.location or name == "catalyst_usd_per_ft3"]
        lines += _entries(model, own, scenario.get(model.id, {}))
    done = {*(line.removeprefix("[scenario.").removesuffix("]") for line in lines)}
    for scope, table in scenario.items():
        if isinstance(table, dict) and scope not in done:
            lines += ["", f"[scenario.{scope}]", tomli_w.dumps(table).strip()]
    return "\n".join(lines) + "\n"


def _entries(model: Model, names: Sequence[str], table: Table) -> Iterator[str]:
    given = {name: value for name, value in table.items() if not isinstance(value, dict) and name != "name"}
    for name in dict.fromkeys([*names, *given]):
        key, default = (
            model.inputs.get(name),
            model.quantities[name].default if name in model.inputs else None,
        )
        if key:
            others = [each for each in model.group(name) if each != name]
            about = f"{key.label}: {key.allowed} {plain_unit(key.unit)}".rstrip()
            about += f". Or give {' or '.join(others)}." if others else "."
            yield from textwrap.wrap(about, 100, initial_indent="## ", subsequent_indent="## ")
        if name in given:
            yield tomli_w.dumps({name: given[name]}).strip()
        elif default and default.tree.op == "const":
            yield "# " + tomli_w.dumps({name: default.tree.value}).strip()
        else:
            yield f"# {name} ="
