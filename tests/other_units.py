"""Units that are not boilers on coal, oil or gas, and a plugin that brings its own kind, fuel and key."""

import math

import pytest

from noxcost import Fuel, InputError, Methodology, SourceType, estimate, estimate_many, hookimpl

GAS = {"fuel": "natural_gas", "heat_input_mmbtu_per_hr": 250, "nox_lb_per_mmbtu": 0.2, "capacity_factor_pct": 50}
BARK = GAS | {"fuel": "bark", "service": "industrial", "heat_input_mmbtu_per_hr": 400}
TURBINE = {
    "source_type": "turbine",
    "fuel": "natural_gas",
    "heat_input_mmbtu_per_hr": 200,
    "nox_ppm": 25,
    "capacity_factor_pct": 50,
}
KILN = {"source_type": "kiln", "baseline_tons_per_yr": 140}
FURNACE = {
    "source_type": "Glass melter",
    "fuel": "LFG",
    "heat_input_mmbtu_per_hr": 100,
    "nox_ppm": 400,
    "capacity_factor_pct": 100,
    "pull_tons_per_day": 500,
}
# $100,000 a year.
OWN = {"quoted_capital_usd": 1_000_000, "life_years": 10, "interest_rate_pct": 0}


def lb_per_mmbtu(ppm, f_factor, o2_pct):
    return ppm * 1.194e-7 * f_factor * 20.9 / (20.9 - o2_pct)


glass = Methodology(
    id="glass_scr",
    technology="scr",
    dollar_year=2016,
    document="A test",
    source_types=["glass_furnace"],
    fuels=["landfill_gas", "natural_gas"],
)
glass.input("pull_tons_per_day", unit="ton/day", low=1, high=2000, source="test", table="unit")


@glass.equation(unit="$", source="test", category="equipment")
def reactor_usd(pull_tons_per_day):
    return 4000 * pull_tons_per_day


@hookimpl
def noxcost_register_source_types(register):
    register(SourceType(name="glass_furnace", spellings=["glass melter"], reference_o2_pct=8))


@hookimpl
def noxcost_register_fuels(register):
    register(Fuel(name="landfill_gas", spellings=["LFG", "Tire-derived fuel"], dry_f_factor=9400))


@hookimpl
def noxcost_register_methodologies(register):
    register(glass)


def without(table, *keys):
    return {key: value for key, value in table.items() if key not in keys}


def codes(result):
    return [finding.code for finding in result.findings]


def assert_many_agree(method, cases, registry=None):
    """`cases` are pairs of a unit and a scenario. They go into one set of columns, with blanks where they differ."""
    rows = [unit | scenario for unit, scenario in cases]
    columns = {key: [row.get(key) for row in rows] for key in {key for row in rows for key in row}}
    many = estimate_many(method, columns, registry=registry)
    for index, (unit, scenario) in enumerate(cases):
        try:
            result = estimate(method, unit, scenario, registry=registry)
        except InputError:
            assert many["status"][index] in ("skipped", "error"), rows[index]
            continue
        has_warning = any(finding.severity == "warning" for finding in result.findings)
        assert many["status"][index] == ("warning" if has_warning else "ok"), rows[index]
        for name, value in result.summary.items():
            assert many[name][index] == pytest.approx(math.nan if value is None else value, nan_ok=True), rows[index]
    return many
