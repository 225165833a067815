"""Every option on every unit, and their sums for the plant."""

from collections.abc import Iterable, Mapping, Sequence

from noxcost import InputError, NotApplicableError, Registry, ResultRecord
from noxcost.summaries import unit_title
from noxcost.toolkit import Problem
from noxcost_tools._library import controls
from noxcost_tools._library.study import chain
from noxcost_tools._library.study.baseline import Baseline, baseline_of
from noxcost_tools._library.study.provenance import ALSO_BURNS, standing_doubts, uncovered_fuels
from noxcost_tools._library.study.ranking import ranked
from noxcost_tools._library.study.results import AddedShare, CostedStudy, OptionResult, PlantResult, UnitResult
from noxcost_tools._library.study.study import Option, Study, StudyUnit


def cost_study(study: Study, allow_out_of_range: bool, registry: Registry) -> CostedStudy:
    baselines = {unit.name: baseline_of(unit, registry) for unit in study.units}
    names = dict.fromkeys(option.name for option in study.options)
    by_option: dict[str, dict[str, OptionResult]] = {}
    problems: list[Problem] = []
    for name in names:
        try:
            by_option[name] = _cost_option(study, name, baselines, allow_out_of_range, registry)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)

    units = tuple(
        UnitResult(
            unit=unit,
            baseline=baselines[unit.name],
            options=ranked(by_unit[unit.name] for by_unit in by_option.values() if unit.name in by_unit),
            warnings=_unit_warnings(
                unit, [by_unit[unit.name] for by_unit in by_option.values() if unit.name in by_unit]
            ),
        )
        for unit in study.units
    )
    plant = PlantResult(
        name=study.name,
        baseline_tons_per_yr=sum(each.tons_per_yr for each in baselines.values()),
        nox_lb_per_mmbtu=_plant_rate(baselines, {}),
        options=ranked(_plant_option(name, by_unit, baselines) for name, by_unit in by_option.items()),
    )
    years = [step.dollar_year for unit in units for option in unit.options for step in option.steps]
    year = years[0] if years else study.scenario.get("dollar_year", units[0].baseline.dollar_year)
    return CostedStudy(study=study, dollar_year=year, units=units, plant=plant, allow_out_of_range=allow_out_of_range)


def _cost_option(
    study: Study, name: str, baselines: Mapping[str, Baseline], allow_out_of_range: bool, registry: Registry
) -> dict[str, OptionResult]:
    """The options of one name, by unit."""
    tables = [option for option in study.options if option.name == name]
    members = [(unit, option) for unit in study.units for option in tables if unit.name in option.units]
    shared = dict.fromkeys(line for option in tables for line in option.added if line.shared)

    def cost(sharers: Sequence[tuple[StudyUnit, Option]]) -> dict[str, OptionResult]:
        shares = _shares({unit.name: baselines[unit.name] for unit, _ in sharers})
        results = {}
        problems: list[Problem] = []
        for unit, option in sharers:
            baseline = baselines[unit.name]
            added = [AddedShare(line, shares[unit.name]) for line in shared]
            added += [AddedShare(line, 1.0) for line in option.added if not line.shared]
            try:
                steps = chain.cost_steps(study, option, unit, added, allow_out_of_range, registry)
                results[unit.name] = _unit_option(option, unit, baseline, steps, added)
            except NotApplicableError as error:
                results[unit.name] = OptionResult(name=name, reason=error.in_one_line(), notes=option.notes)
            except InputError as error:
                problems += error.problems
        if problems:
            raise InputError(*problems)
        return results

    results = cost([(unit, option) for unit, option in members if not option.infeasible])
    if shared and not all(each.is_costed for each in results.values()):  # the others must bear its share
        results |= cost([pair for pair in members if pair[0].name in results and results[pair[0].name].is_costed])
    return {
        unit.name: results.get(unit.name)
        or OptionResult(name=name, reason=option.infeasible, notes=option.notes, is_infeasible=True)
        for unit, option in members
    }


def _shares(baselines: Mapping[str, Baseline]) -> dict[str, float]:
    """By heat input at full load or, if that of any unit is not known, by baseline tons."""
    weights = {name: each.heat_input_mmbtu_per_hr or 0.0 for name, each in baselines.items()}
    if not all(weights.values()):
        weights = {name: each.tons_per_yr for name, each in baselines.items()}
    return {name: weight / sum(weights.values()) for name, weight in weights.items()}


def _unit_option(
    option: Option, unit: StudyUnit, baseline: Baseline, steps: Sequence[ResultRecord], added: Sequence[AddedShare]
) -> OptionResult:
    full_life_usd = None
    if "retirement_year" in unit.keys:
        full_life_usd = sum(chain.without_retirement(step).annual_cost_usd_per_yr for step in steps)
    return OptionResult(
        name=option.name,
        nox_out_lb_per_mmbtu=chain.annual_outlet_rate(steps),
        nox_removed_tons_per_yr=sum(step.nox_removed_tons_per_yr for step in steps),
        capital_usd=sum(step.capital_usd for step in steps),
        annual_cost_usd_per_yr=sum(step.annual_cost_usd_per_yr for step in steps),
        full_life_annual_cost_usd_per_yr=full_life_usd,
        units=(unit.name,),
        steps=tuple(steps),
        added=tuple(added),
        notes=option.notes,
        warnings=tuple(dict.fromkeys(chain.doubts(option, unit, baseline, steps))),
    )


def _plant_option(name: str, by_unit: Mapping[str, OptionResult], baselines: Mapping[str, Baseline]) -> OptionResult:
    costed = {unit: option for unit, option in by_unit.items() if option.is_costed}
    notes = tuple(dict.fromkeys(note for option in by_unit.values() for note in option.notes))
    if not costed:
        reasons = {option.reason for option in by_unit.values()}
        is_infeasible = len(reasons) == 1 and all(option.is_infeasible for option in by_unit.values())
        reason = reasons.pop() if len(reasons) == 1 else "It applies to no unit; see each unit's reason."
        return OptionResult(name=name, reason=reason, notes=notes, is_infeasible=is_infeasible)
    lacking = [unit_title(unit) for unit in baselines if unit not in costed]
    parts = costed.values()
    full_life_usd = None
    if any(each.full_life_annual_cost_usd_per_yr is not None for each in parts):
        full_life_usd = _total(map(_at_full_life, parts))
    return OptionResult(
        name=name,
        reason=f"Lacks {', '.join(lacking)}." if lacking else None,
        nox_out_lb_per_mmbtu=_plant_rate(baselines, costed),
        nox_removed_tons_per_yr=_total(each.nox_removed_tons_per_yr for each in parts),
        capital_usd=_total(each.capital_usd for each in parts),
        annual_cost_usd_per_yr=_total(each.annual_cost_usd_per_yr for each in parts),
        full_life_annual_cost_usd_per_yr=full_life_usd,
        units=tuple(costed),
        notes=notes,
    )


def _at_full_life(option: OptionResult) -> float | None:
    full_life_usd = option.full_life_annual_cost_usd_per_yr
    return option.annual_cost_usd_per_yr if full_life_usd is None else full_life_usd


def _total(figures: Iterable[float | None]) -> float:
    return sum(figure or 0.0 for figure in figures)


def _plant_rate(baselines: Mapping[str, Baseline], controlled: Mapping[str, OptionResult]) -> float | None:
    """None unless every unit has a rate."""
    pounds = total_mmbtu = 0.0
    for unit, baseline in baselines.items():
        rate, mmbtu = baseline.nox_lb_per_mmbtu, baseline.annual_heat_input_mmbtu
        if option := controlled.get(unit):
            rate = option.nox_out_lb_per_mmbtu
            if rate and option.changes_the_unit:
                mmbtu = (baseline.tons_per_yr - (option.nox_removed_tons_per_yr or 0)) * 2000 / rate
        if rate is None or mmbtu is None:
            return None
        pounds, total_mmbtu = pounds + mmbtu * rate, total_mmbtu + mmbtu
    return pounds / total_mmbtu


def _unit_warnings(unit: StudyUnit, options: Iterable[OptionResult]) -> tuple[str, ...]:
    warnings = [doubt.text for doubt in standing_doubts(unit)]
    if doubt := controls.doubt("|".join(unit.existing_controls)):
        warnings.append(doubt)
    if fuels := uncovered_fuels(options):
        warnings.append(
            f"{ALSO_BURNS} {fuels}, which a method used for it does not cover. Its main fuel alone is costed."
        )
    return tuple(dict.fromkeys(warnings))
