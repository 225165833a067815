"""An analysis for programs and spreadsheets: its JSON, and its rows."""

from typing import Any

import noxcost
from noxcost import Registry
from noxcost_tools._library.study.caveats import about_the_totals
from noxcost_tools._library.study.impacts import impacts_of
from noxcost_tools._library.study.results import CostedStudy, OptionResult, PlantResult, UnitResult
from noxcost_tools._library.study.step_case import scenario_for_run
from noxcost_tools._library.study.study import STUDY_FORMAT
from noxcost_tools._library.study.wording import borrowed_fuels

MEASURES = ("cost_usd_per_ton", "incremental_usd_per_ton", "next_step_usd_per_ton")
FIELDS = (
    "name",
    "reason",
    "nox_out_lb_per_mmbtu",
    "nox_removed_tons_per_yr",
    "capital_usd",
    "annual_cost_usd_per_yr",
    "cost_usd_per_ton",
    "full_life_usd_per_ton",
    "dominated_by",
    "on_envelope",
    "incremental_usd_per_ton",
    "incremental_from",
    "next_step_usd_per_ton",
    "next_step_from",
)


def is_under(option: OptionResult, measure: str, threshold_usd_per_ton: float | None) -> bool | None:
    """Whether one of the MEASURES is at or under the threshold. Returns None if either is missing."""
    usd_per_ton: float | None = getattr(option, measure)
    if usd_per_ton is None or threshold_usd_per_ton is None:
        return None
    return usd_per_ton <= threshold_usd_per_ton


def to_dict(analysis: CostedStudy, registry: Registry, checklist: list[dict[str, str]]) -> dict[str, Any]:
    """It ends with the study's own tables, so that it can be given as a study again."""
    threshold = analysis.threshold_usd_per_ton

    def option_data(option: OptionResult) -> dict[str, Any]:
        under = None if threshold is None else {measure: is_under(option, measure, threshold) for measure in MEASURES}
        return {name: getattr(option, name) for name in FIELDS} | {"under_threshold": under, "notes": [*option.notes]}

    def unit_option_data(option: OptionResult) -> dict[str, Any]:
        added = [
            {"label": a.line.label, "share": a.share, "capital_usd": a.capital_usd}
            | {"annual_usd_per_yr": a.annual_usd_per_yr}
            | ({"category": a.line.category} if a.line.category else {})
            for a in option.added
        ]
        steps = [step.to_dict() | {"scenario": scenario_for_run(step, registry)} for step in option.steps]
        return option_data(option) | {
            "nox_out_ppm": option.nox_out_ppm,
            "impacts": impacts_of(option),
            "warnings": list(option.warnings),
            "added": added,
            "steps": steps,
        }

    tables = analysis.study.to_dict()
    return {
        "format": STUDY_FORMAT,
        "dollar_year": analysis.dollar_year,
        "threshold_usd_per_ton": threshold,
        "allow_out_of_range": analysis.allow_out_of_range,
        "versions": {"noxcost": noxcost.__version__},
        "checklist": checklist,
        "units": [
            {
                "name": unit.name,
                "baseline_tons_per_yr": unit.baseline_tons_per_yr,
                "nox_lb_per_mmbtu": unit.nox_lb_per_mmbtu,
                "nox_ppm": unit.baseline.nox_ppm,
                "warnings": list(unit.warnings),
                "options": [unit_option_data(option) for option in unit.options],
            }
            for unit in analysis.units
        ],
        "plant": {
            **tables.pop("plant"),
            "baseline_tons_per_yr": analysis.plant.baseline_tons_per_yr,
            "warnings": about_the_totals(analysis),
            "options": [option_data(option) | {"units": list(option.units)} for option in analysis.plant.options],
        },
        **tables,
    }


def rows(analysis: CostedStudy) -> list[dict[str, Any]]:
    """A row for each option of each unit, and then of the plant."""

    def row(owner: UnitResult | PlantResult, option: OptionResult) -> dict[str, Any]:
        is_unit = isinstance(owner, UnitResult)
        cells: dict[str, Any] = {
            "level": "unit" if is_unit else "plant",
            "unit": owner.name if is_unit else "",
            "option": option.name,
            "dollar_year": analysis.dollar_year,
            "baseline_tons_per_yr": owner.baseline_tons_per_yr,
        }
        cells |= {name: getattr(option, name) for name in FIELDS[1:]}
        if (threshold := analysis.threshold_usd_per_ton) is not None:
            cells |= {f"{measure}_under_threshold": is_under(option, measure, threshold) for measure in MEASURES}
        return cells | {
            "costed_as": borrowed_fuels(option).removeprefix("costed as "),
            "doubts": " ".join(owner.warnings if isinstance(owner, UnitResult) else about_the_totals(analysis)),
        }

    owners: list[UnitResult | PlantResult] = [*analysis.units, analysis.plant]
    return [row(owner, option) for owner in owners for option in owner.options]
