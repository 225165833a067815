"""A commented study to start from."""

from collections.abc import Mapping, Sequence
from typing import Any

import tomli_w

from noxcost import Registry
from noxcost.toolkit import Model, check_case
from noxcost_tools._library.starters.case import TODAY, UNITS

INTRODUCTION = """\
# A noxcost study. Describe your plant and its options, then run: noxcost analyze THIS_FILE
# Names carry their units, and percentages are 0-100. Rates are annual averages, not 30-day limits.
"""
FILING = """\
# [filing]
# kind = "four_factor"                   # or bact, ract, cost
# prepared_by = "My company"
# site = "A few sentences on the plant."

# Where each figure comes from, by its key. A unit or an option may have its own `sources`.
# [sources]
# nox_lb_per_mmbtu = "Monitor data for last year"
"""
ABOUT_UNITS = """\
# A [[unit]] for each boiler, turbine or other source. It takes any unit key of a case: `noxcost init` lists them.
"""
UNIT_HINTS = """\
# source_type = "boiler"                 # or turbine, engine, process_heater, kiln, other
# other_fuels = ["natural_gas"]
# elevation_ft = 0
# existing_controls = ["Low-NOx burners"]
# retirement_year = 2040                 # only if it is enforceable; it needs start_year
"""
SCENARIO_HINTS = {
    **TODAY,
    "interest_rate_pct": 5.5,
    "start_year": 2030,
    "urea_usd_per_gal": 1.66,
    "electricity_usd_per_kwh": 0.0361,
}
ABOUT_OPTIONS = """\
# An [[option]] takes any scenario key, and is for every unit unless it names `units`.
# With no option at all, each unit gets the usual controls that it lacks.
"""
OPTIONS = """\
[[option]]
name = "SNCR"
methodology = "ccm_sncr"
removal_pct = 25

[[option]]
name = "SCR"
methodology = "ccm_scr"
nox_out_lb_per_mmbtu = 0.05
# quoted_capital_usd = 150_000_000       # a quote is for one unit: write an [[option]] of this name for each
# units = ["1"]
# added = [{ label = "Ammonia unloading", capital_usd = 3_000_000, shared = true }]
# notes = ["Energy and other impacts.", "Time to comply."]

[[option]]
name = "Burners and SCR"
steps = [
    { methodology = "cmdb_utility_combustion", removal_pct = 30 },
    { methodology = "ccm_scr", nox_out_lb_per_mmbtu = 0.05 },
]

# [[option]]
# name = "Limit on operation"
# changes = { capacity_factor_pct = 40 }  # any keys of the unit
# added = [{ label = "Lost margin", annual_usd_per_yr = 2_100_000 }]

# [[option]]
# name = "Gas reburn"
# infeasible = "No pipeline serves the site."
"""


def starting_study(models: Sequence[Model], overrides: Mapping[str, Any], registry: Registry) -> str:
    """A made-up plant of one unit. Each of `models` is a further option."""
    case = check_case({"unit": UNITS[0] | {"name": "1"}, "scenario": TODAY}, overrides, registry=registry)
    further = [{"name": model.title, "methodology": model.id} for model in models]
    return "\n".join(
        [
            INTRODUCTION,
            '[plant]\nname = "My plant"\n',
            FILING,
            f"{ABOUT_UNITS}[[unit]]\n{tomli_w.dumps(case.unit.to_dict())}{UNIT_HINTS}",
            scenario_text(case.scenario.to_dict()),
            ABOUT_OPTIONS + OPTIONS,
            *(f"[[option]]\n{tomli_w.dumps(option)}" for option in further),
        ]
    )


def scenario_text(scenario: Mapping[str, Any]) -> str:
    """The [scenario], with the keys that are most often wanted as comments, and then its scoped tables."""
    shared = {key: value for key, value in scenario.items() if not isinstance(value, dict)}
    scoped = {key: value for key, value in scenario.items() if isinstance(value, dict)}
    hints = tomli_w.dumps({key: value for key, value in SCENARIO_HINTS.items() if key not in shared})
    text = "# For every option. Prices are in the dollars of dollar_year.\n[scenario]\n"
    text += tomli_w.dumps(shared) + as_comment(hints)
    return f"{text}\n{tomli_w.dumps({'scenario': scoped})}" if scoped else text


def as_comment(text: str) -> str:
    return "".join(f"# {line}\n" if line else "\n" for line in text.splitlines())
