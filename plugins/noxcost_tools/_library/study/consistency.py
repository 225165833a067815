"""The faults of a study that lie between its tables, such as one quote for two units."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from noxcost import InputError, Registry
from noxcost.document import marked
from noxcost.toolkit import QUOTED_LINES, TECHNOLOGY_SPECIFIC_KEYS, Model, Problem, refuse_unscoped
from noxcost_tools._library.study.layers import ADDED_KEYS, Given, given_to_step
from noxcost_tools._library.study.study import AddedLine, Option, Place, Study

QUOTE = "quoted_capital_usd"
QUOTES = (QUOTE, *QUOTED_LINES.values())


class _Use(NamedTuple):
    """A step, and the keys that reach it."""

    option: Option
    model: Model
    given: Mapping[str, Given]


def inconsistencies(study: Study, changes: Mapping[str, Any], registry: Registry) -> Iterator[Problem]:
    uses = [
        _Use(option, registry.model(step.methodology), given_to_step(study, option, position, registry, changes))
        for option in study.options
        if not option.infeasible
        for position, step in enumerate(option.steps)
    ]
    yield from _repeated_options(study)
    yield from _shared_lines_that_differ(study)
    for key in QUOTES:
        yield from _quotes_used_twice(uses, key)
    yield from _keys_for_one_technology(uses)
    yield from _mixed_dollar_years(uses)
    yield from _retirements_without_start(study, uses)
    yield from _lines_that_cannot_be_added(uses, registry)
    yield from _proposed_twice(study)


def takes_site_figure(model: Model, key: str) -> bool:
    """False for a plugin that has its own use for the name."""
    return key in model.inputs and model.quantities[key].shared


def _repeated_options(study: Study) -> Iterator[Problem]:
    seen: set[tuple[str, str]] = set()
    for option in study.options:
        if repeated := [unit for unit in option.units if option.name and (option.name, unit) in seen]:
            cause = f'unit "{repeated[0]}" already has an option of that name.'
            advice = "Rename one, or give each its own units."
            yield option.place.problem(cause, "name", advice=advice, code="repeated_option")
        seen |= {(option.name, unit) for unit in option.units}


def _proposed_twice(study: Study) -> Iterator[Problem]:
    proposed: dict[str, str] = {}
    for option in (option for option in study.options if option.is_proposed):
        if unit := next((u for u in option.units if proposed.setdefault(u, option.name) != option.name), None):
            cause = f'"{proposed[unit]}" is proposed for unit "{unit}" too. Propose one, with several steps if need be.'
            yield option.place.problem(cause, "proposed")


def _shared_lines_that_differ(study: Study) -> Iterator[Problem]:
    first: dict[tuple[str, str], AddedLine] = {}
    for option in study.options:
        for line in option.added:
            if line.shared and first.setdefault((option.name, line.label), line) != line:
                message = f'the shared line "{line.label}" is given twice, with different amounts. Give its total once.'
                yield option.place.problem(message, "added")


def _by_source(uses: list[_Use], key: str) -> dict[tuple[Place, str], list[_Use]]:
    """The steps that a key reaches, by the table and scope in which it stands."""
    reached = defaultdict(list)
    for use in uses:
        if key in use.given and key in use.model.inputs:
            reached[use.given[key].place, use.given[key].scope].append(use)
    return reached


def _quotes_used_twice(uses: list[_Use], key: str) -> Iterator[Problem]:
    for (place, _), reached in _by_source([use for use in uses if takes_site_figure(use.model, key)], key).items():
        units = {unit for use in reached for unit in use.option.units}
        if len(units) > 1:
            yield place.problem(
                marked(f"[[{key}]] would count in full for each of {len(units)} units, but a quote belongs to one."),
                key,
                advice="Write an [[option]] for each unit, all of one name, each with its own quote and "
                'units = ["NAME"].',
                code="quote_for_several",
            )
        elif len({use.option.place for use in reached}) < len(reached):
            yield place.problem(
                marked(f"[[{key}]] would count once for each step. Put it in the step that it is for."), key
            )


def _keys_for_one_technology(uses: list[_Use]) -> Iterator[Problem]:
    for key in (*TECHNOLOGY_SPECIFIC_KEYS, "base_cost_index_value"):
        for (place, scope), reached in _by_source(uses, key).items():
            is_in_option = place.table.startswith("option")
            if is_in_option and len(reached) > 1 and key in TECHNOLOGY_SPECIFIC_KEYS:
                if key not in QUOTES:  # which has its own message
                    yield place.problem(
                        marked(f"[[{key}]] would reach every step. Put it in the step that it is for."), key
                    )
                continue
            table = {key: reached[0].given[key].value}
            try:
                in_file = "scenario" if place.where == "[scenario]" else ""
                refuse_unscoped([use.model for use in reached], {scope: table} if scope else table, in_file)
            except InputError as error:
                yield from (place.adopt(problem.changed(key=key)) for problem in error.problems)


def _mixed_dollar_years(uses: list[_Use]) -> Iterator[Problem]:
    given = [use.given.get("dollar_year") for use in uses]
    if len({each and each.value for each in given}) > 1:
        for each in given:
            if each and (each.scope or each.place.table != "scenario"):
                yield each.place.problem(
                    marked(
                        f"[[dollar_year = {each.value}]] is not that of every option, and costs in different dollars "
                        "cannot be ranked. Give it once, for all. For the year of a quote, use [[quote_year]]."
                    ),
                    "dollar_year",
                )


def _retirements_without_start(study: Study, uses: list[_Use]) -> Iterator[Problem]:
    retiring = [unit.name for unit in study.units if "retirement_year" in unit.keys]
    for use in uses:
        units = [name for name in retiring if name in use.option.units]
        if units and "start_year" not in use.given and takes_site_figure(use.model, "retirement_year"):
            yield use.option.place.problem(
                f'unit "{units[0]}" has ' + marked("[[retirement_year]], which needs [[start_year]]."),
                "start_year",
                advice="Give the year in which the control would start under [scenario], or in each option.",
                code="retirement_without_start",
            )


def _lines_that_cannot_be_added(uses: list[_Use], registry: Registry) -> Iterator[Problem]:
    sharing = {use.option.name for use in uses if any(line.shared for line in use.option.added)}
    for option in (use.option for use in uses if use.option.added or use.option.name in sharing):
        model = registry.model(option.steps[-1].methodology)
        for key in ADDED_KEYS:
            if not takes_site_figure(model, key):
                message = marked(
                    f"[[{model.id}]] has its own meaning for [[{key}]], so it cannot take added lines.",
                    "Use its own keys.",
                )
                yield option.place.problem(message, "added")
