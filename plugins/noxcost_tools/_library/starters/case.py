"""A commented case to start from."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import tomli_w

from noxcost import Case, InputError, Registry, ScenarioRecord, estimate, finance
from noxcost.toolkit import UNIT_KEYS, Input, Model, check_case, plain_unit

Table = dict[str, Any]

TODAY = {"dollar_year": max(finance.GDP_DEFLATOR.values), "escalate_prices": True}
UNITS: tuple[Table, ...] = (
    {
        "name": "My coal unit",
        "fuel": "subbituminous",
        "boiler_type": "wall",
        "capacity_mw": 400,
        "heat_rate_btu_per_kwh": 10_200,
        "nox_lb_per_mmbtu": 0.25,
        "capacity_factor_pct": 60,
    },
    {
        "name": "My gas unit",
        "fuel": "natural_gas",
        "boiler_type": "tangential",
        "capacity_mw": 300,
        "heat_rate_btu_per_kwh": 10_500,
        "nox_lb_per_mmbtu": 0.15,
        "capacity_factor_pct": 25,
    },
)
INTRODUCTION = """\
# A noxcost case. Describe your unit, then run: noxcost compare THIS_FILE
# Names carry their units, and percentages are 0-100. Remove the # to set a key.
# What you leave out takes a default, and `noxcost run` lists each one that it used.
"""
SHARED_SCENARIO = (
    "dollar_year",
    "escalate_prices",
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
    "taxes_insurance_pct",
    "start_year",
    "cost_as_fuel",
)
BY_TECHNOLOGY = ("removal_pct", "life_years", "quoted_capital_usd", "quoted_reagent_usd_per_yr")


def starting_case(models: Sequence[Model], registry: Registry) -> Case:
    """The case that most of the methodologies can cost: a made-up unit, or else a published example."""
    candidates: list[tuple[Mapping[str, Any], Table]] = [(unit, TODAY) for unit in UNITS]
    for model in models:
        for example in model.examples[:1]:
            # An example that names its dollar-year has prices of that year.
            candidates.append(
                (example.unit, {**({} if "dollar_year" in example.scenario else TODAY), model.id: example.scenario})
            )

    def runs(model: Model, unit: Mapping[str, Any], scenario: Table) -> bool:
        try:
            return bool(estimate(model, unit, scenario, registry=registry))
        except InputError:
            return False

    unit, scenario = max(candidates, key=lambda case: sum(runs(model, *case) for model in models))
    of_unit = check_case({"unit": unit}, registry=registry).unit  # which may have a plugin's keys
    return Case(unit=of_unit, scenario=ScenarioRecord(extra=scenario))


def fleet_rows(unit: Table) -> list[dict[str, Any]]:
    return [{"unit_id": "1", "state": "", **dict.fromkeys(UNIT_KEYS, ""), **unit}]


def commented(unit: Table, scenario: Table, models: Sequence[Model], registry: Registry) -> str:
    shared = registry.basis_model("")
    lines = [INTRODUCTION, "[unit]", tomli_w.dumps({"name": unit.get("name", "My unit")}).strip()]
    own_keys = [name for model in models for name, key in model.inputs.items() if key.location and key.table == "unit"]
    unit_keys = {name: registry.unit_keys[name][0] for name in (*UNIT_KEYS[1:], *own_keys, *unit) if name != "name"}
    lines += _entries(shared, sorted(unit_keys, key=lambda name: name not in unit), unit, unit_keys)
    lines += ["", "# For all methods. Prices are in the dollars of dollar_year.", "[scenario]"]
    lines += _entries(shared, SHARED_SCENARIO, scenario)
    for technology in dict.fromkeys([*(model.technology for model in models)] or ["sncr", "scr"]):
        lines += ["", f"[scenario.{technology}]"]
        lines += _entries(registry.basis_model(technology), BY_TECHNOLOGY, scenario.get(technology, {}))
    for model in models:
        lines += ["", f"# {' '.join(model.title.split())}", f"[scenario.{model.id}]"]
        own = [
            name
            for name, key in model.inputs.items()
            if key.table != "unit" and (key.location or name == "catalyst_usd_per_ft3")
        ]
        lines += _entries(model, own, scenario.get(model.id, {}))
    done = {*(line.removeprefix("[scenario.").removesuffix("]") for line in lines)}
    for scope, table in scenario.items():
        if isinstance(table, dict) and scope not in done:
            lines += ["", f"[scenario.{scope}]", tomli_w.dumps(table).strip()]
    return "\n".join(lines) + "\n"


def _entries(
    model: Model, names: Sequence[str], table: Table, more: Mapping[str, Input] | None = None
) -> Iterator[str]:
    """`more` declares keys that the model lacks."""
    given = {name: value for name, value in table.items() if not isinstance(value, dict) and name != "name"}
    for name in dict.fromkeys([*names, *given]):
        key = model.inputs.get(name) or (more or {}).get(name)
        default = model.quantities[name].default if name in model.inputs else None
        if key and key.kind == "list":
            yield f'## {key.label} that it burns, as a list: ["natural_gas"].'
        elif key:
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
