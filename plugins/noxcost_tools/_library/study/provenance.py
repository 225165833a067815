"""Where a study's figures came from, and the doubts about them, judged by the figures as they now stand."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from noxcost.summaries import unit_title
from noxcost.toolkit import current_registry
from noxcost_tools._library.study.results import OptionResult
from noxcost_tools._library.study.study import TO_GAS, Doubt, Study, StudyUnit

OTHER_FUEL, ALSO_BURNS = "other_fuel_not_covered", "It also burns"  # a step's finding, and the unit's doubt
RATE = "nox_lb_per_mmbtu"
SIZES = ("capacity_mw", "heat_input_mmbtu_per_hr")
HEAT_RATE = "heat_rate_btu_per_kwh"


def standing_doubts(unit: StudyUnit) -> list[Doubt]:
    """Those whose figures the user has not replaced."""
    as_read = {key: value for reading in unit.read_from for key, value in reading.values.items()}

    def stands(doubt: Doubt) -> bool:
        if doubt.code == TO_GAS:
            return unit.keys.get("fuel") != "natural_gas"
        doubted = {key: as_read.get(key) for key in doubt.keys} | dict(doubt.values or {})
        return not doubted or any(_is_same(unit.keys.get(key), value) for key, value in doubted.items())

    return list(filter(stands, unit.doubts))


def uncovered_fuels(options: Iterable[OptionResult]) -> str:
    """Those of a unit's other fuels that the method of any step does not cover, in words."""
    found = (each for option in options for step in option.steps for each in step.findings if each.code == OTHER_FUEL)
    listed = (re.findall("also burns (.*), which", each.message)[0] for each in found)
    return " and ".join(dict.fromkeys(fuel for each in listed for fuel in each.split(" and ")))


def source_of(unit: StudyUnit, key: str) -> str | None:
    """Where a figure was read, if the unit still has it as it was read."""
    given = unit.keys.get(key)
    return next((each.source for each in unit.read_from if given and _is_same(given, each.values.get(key))), None)


def baseline_sources(study: Study) -> list[str]:
    """A sentence for each set of units whose baselines have one origin, if any figure was read from a file."""
    if not any(unit.read_from for unit in study.units):
        return []
    alike: dict[tuple[tuple[str | None, tuple[str, ...]], ...], list[str]] = defaultdict(list)
    for unit in study.units:
        parts: dict[str | None, list[str]] = defaultdict(list)
        for part, keys in _baseline_keys(unit.keys).items():
            sources = {source_of(unit, key) for key in keys}
            parts[sources.pop() if len(sources) == 1 else None].append(part)
        alike[tuple((source, tuple(names)) for source, names in parts.items())].append(unit.name)
    return [_sentence(origins, names if len(alike) > 1 else []) for origins, names in alike.items()]


def left_out(study: Study) -> list[str]:
    """A sentence for each reason that leaves some of the plant's units out. A unit that has been added is not named."""
    added = {unit_title(unit.name).casefold() for unit in study.units}
    by_reason: dict[str, list[str]] = defaultdict(list)
    for each in study.left_out:
        if unit_title(each.unit).casefold() not in added:
            by_reason[each.reason].append(unit_title(each.unit))
    return [
        f"{listed(titles)} are left out of the totals. For each: {reason}"
        if titles[1:]
        else f"{titles[0]} is left out of the totals. {reason}"
        for reason, titles in by_reason.items()
    ]


def _baseline_keys(keys: Mapping[str, Any]) -> dict[str, list[str]]:
    """The given keys that the baseline's rate and tons follow from."""
    uses = [key for key in current_registry().basis_model("").group("capacity_factor_pct") if key in keys]
    rates = [key for key in current_registry().basis_model("").group(RATE) if key in keys]
    if not rates:
        return {"annual tonnage": ["baseline_tons_per_yr"]}
    if "annual_heat_input_mmbtu" in uses:
        return {"NOx rate": rates, "annual heat input": ["annual_heat_input_mmbtu"]}
    if "baseline_tons_per_yr" in uses:
        return {"NOx rate": rates, "annual tonnage": ["baseline_tons_per_yr"]}
    parts = {"NOx rate": rates, "size": [key for key in SIZES if key in keys]}
    parts |= {"heat rate": [HEAT_RATE]} if HEAT_RATE in keys else {}
    return parts | {"utilization": uses or ["capacity_factor_pct"]}


def _sentence(origins: tuple[tuple[str | None, tuple[str, ...]], ...], names: list[str]) -> str:
    whose = f" of {listed(map(unit_title, names))}" if names else ""

    def origin(source: str | None, is_plural: bool = False) -> str:
        own = "inputs of this study" if is_plural else "an input of this study"
        return f"{'are' if is_plural else 'is'} {f'from {source}' if source else own}"

    if len(origins) == 1:
        return f"The baseline{whose} {origin(origins[0][0])}."
    clauses = [f"the {listed(parts)} {origin(source, len(parts) > 1)}" for source, parts in origins]
    return f"In the baseline{whose}, {'; '.join(clauses)}."


def listed(names: Iterable[str]) -> str:
    """Such as "1, 2 and 3"."""
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last


def _is_same(first: Any, second: Any) -> bool:
    """A workbook keeps 15 digits of a number."""
    if isinstance(first, float | int) and isinstance(second, float | int):
        return math.isclose(first, second, rel_tol=1e-12)
    return bool(first == second)
