"""The items that only the preparer can write or decide. The filing leaves out what they have not."""

from collections.abc import Iterator

from noxcost import Registry, ResultRecord
from noxcost.document import Message, joined, marked, named, terminal_only
from noxcost.summaries import has_cost_data, in_sentence
from noxcost_tools._library.names import has_quote
from noxcost_tools._library.study import prose, sources
from noxcost_tools._library.study.checklist.item import UNKNOWN_WEIGHT, Item
from noxcost_tools._library.study.places import Places
from noxcost_tools._library.study.results import CostedStudy
from noxcost_tools._library.study.study import Option, StudyUnit

TEXTS = {
    "prepared_by": "The title block does not say who prepared the filing.",
    "date": "The title block has no date.",
    "introduction": "The filing has no introduction.",
    "site": "The filing does not describe the site.",
    "baseline": "The filing does not say why the baseline is representative.",
    "conclusion": "The filing has no conclusion.",
}


def items(analysis: CostedStudy, places: Places, registry: Registry) -> Iterator[Item]:
    study, kind = analysis.study, analysis.study.filing.kind
    if study.has_default_options:
        text = "The study names no options, so these are the usual ones that each unit lacks, at default targets."
        yield _item("default_options", "option", "", text, "A filing needs targets that suit the unit.")._replace(
            weight=UNKNOWN_WEIGHT
        )
    else:
        yield from _default_targets(analysis, places)
    yield from _new_units(analysis)
    yield from _retirements(analysis)
    yield from _sources(analysis, places, registry)
    if kind != "cost":
        yield from _of_options(analysis)
    for key, text in TEXTS.items():
        if not getattr(study.filing, key) and (kind != "cost" or key in ("prepared_by", "date")):
            yield _item(
                "to_write",
                key,
                "filing",
                text,
                terminal_only("Write it under [filing]."),
            )
    if kind != "cost" and not study.state:
        yield _item(
            "to_write", "state", "plant", "The filing does not say where the facility is.", "Give its state and county."
        )


def _item(code: str, key: str, table: str, text: str, advice: str) -> Item:
    return Item(code, key, marked(Message(text), advice), table=table)


def _default_targets(analysis: CostedStudy, places: Places) -> Iterator[Item]:
    where = [
        at
        for at, (_, _, step) in places.steps.items()
        if "removal_pct" in step.inputs and step.inputs["removal_pct"].origin == "default"
    ]
    if where:
        table = analysis.planned(*places.steps[where[0]][:2]).place.table
        text = f"{places.whose(where) or 'Every option'}: The target is the method's default."
        yield _item(
            "default_target", "removal_pct", table, text, "Give [[removal_pct]] or an outlet rate that suits the unit."
        )._replace(weight=UNKNOWN_WEIGHT / 2)


def _new_units(analysis: CostedStudy) -> Iterator[Item]:
    for unit in (unit for unit in analysis.units if unit.unit.is_new):
        use_pct = unit.baseline.capacity_factor_pct
        if use_pct is not None and use_pct < 99.95:
            text = (
                f"{unit.title} is new, and its use is {use_pct:.3g} %. A new unit is usually costed at its potential "
                f"to emit, which would lower a cost per ton by up to {100 - use_pct:.2g} %."
            )
            advice = "Will a permit limit its use? If not, give [[capacity_factor_pct = 100]]."
            yield _item("new_unit_use", "capacity_factor_pct", unit.unit.place.table, text, advice)._replace(
                weight=1 - use_pct / 100, subject=f"{unit.title}: use"
            )
        for option in unit.options:
            if any(_is_costed_as_retrofit(step) for step in option.steps):
                has_key = any("project" in step.model.inputs for step in option.steps)
                text = f"{unit.title} is new, but {option.name} is costed as a retrofit."
                advice = (
                    "Give [[project = new]]." if has_key else "Check that the method suits a new unit, or get a quote."
                )
                table = analysis.planned(unit, option).place.table
                yield _item("new_unit_retrofit", "project", table, text, advice)._replace(
                    weight=UNKNOWN_WEIGHT / 2, subject=f"{option.name} on a new unit"
                )


def _is_costed_as_retrofit(step: ResultRecord) -> bool:
    """Published methods are for retrofits, unless they are told otherwise."""
    is_eased = step.given.get("project") == "new" or step.given.get("retrofit_factor", 1) < 1
    return has_cost_data(step.model) and not has_quote(step) and not is_eased


def _retirements(analysis: CostedStudy) -> Iterator[Item]:
    for unit in analysis.units:
        shifts = [
            1 - each.full_life_usd_per_ton / each.cost_usd_per_ton
            for each in unit.options
            if each.full_life_usd_per_ton and each.cost_usd_per_ton
        ]
        if shifts and max(shifts) > 1e-9:
            text = (
                f"{unit.title} is costed to its retirement in {unit.unit.keys['retirement_year']}. At full life, a "
                f"ton costs up to {100 * max(shifts):.2g} % less."
            )
            yield _item(
                "retirement",
                "retirement_year",
                unit.unit.place.table,
                text,
                "Agencies accept only an enforceable date.",
            )._replace(weight=max(shifts), subject=f"{unit.title}: retirement")


def _sources(analysis: CostedStudy, places: Places, registry: Registry) -> Iterator[Item]:
    study = analysis.study
    figures = [figure for unit in analysis.units for figure in sources.of_unit(unit, study, registry)]
    figures += [figure for _, figure in sources.of_steps(analysis, places, registry)]
    if lacking := {each.key.name: each.key.label for each in figures if each.needs_source}:
        text = (
            "No source is given for "
            + joined(", ", (named(key, in_sentence(label)) for key, label in lacking.items()))
            + "."
        )
        yield _item(
            "no_source",
            "sources",
            "sources",
            text,
            "The filing credits them to the preparer. Say where each came from.",
        )
    printed = {each.source for each in figures}
    owners: list[StudyUnit | Option] = [*study.units, *study.options]
    for owner, table in (("sources", study.sources), *((each.place.table, each.sources) for each in owners)):
        for key in (
            key
            for key, text in table.items()
            if text not in printed and key not in ("existing_controls", "months_to_comply")
        ):
            text = "The source for " + named(key) + " is not printed, since it is for no figure that is given and used."
            yield _item("unused_source", "sources", owner, text, "Give that figure, or drop its source.")


def _of_options(analysis: CostedStudy) -> Iterator[Item]:
    study, kind = analysis.study, analysis.study.filing.kind
    feasible = [option for option in study.options if not option.infeasible]

    def about(key: str, lacking: list[Option], what: str, advice: str) -> Iterator[Item]:
        if lacking:
            yield _item(
                "to_write",
                key,
                lacking[0].place.table,
                f"{what} for {prose.listed(each.name for each in lacking)}.",
                advice,
            )

    if kind == "four_factor":
        lacking = [each for each in feasible if each.months_to_comply is None]
        yield from about(
            "months_to_comply",
            lacking,
            "The time needed to comply is not given",
            "Give " + named("months_to_comply", "the months") + ".",
        )
    if kind in ("four_factor", "bact"):
        lacking = [each for each in feasible if not each.impacts]
        yield from about(
            "impacts",
            lacking,
            "Only the impacts that a method works out are stated",
            "Describe any others under " + named("impacts") + ".",
        )
    proposed = [option for option in study.options if option.is_proposed]
    yield from about(
        "proposed_limit",
        [each for each in proposed if not each.proposed_limit],
        "No limit is proposed",
        "Give " + named("proposed_limit", "the limit") + ", with its averaging time.",
    )
    if feasible and not proposed and not study.filing.conclusion:
        yield _item(
            "to_write",
            "proposed",
            feasible[0].place.table,
            "No option is proposed.",
            "Mark one as proposed, or say in the conclusion why none is.",
        )
    covered = {unit for option in proposed for unit in option.units}
    if proposed and (left := [each for each in feasible if not covered.issuperset(each.units)]):
        titles = [unit.title for unit in analysis.units if unit.name not in covered and unit.options]
        text = f"The filing says that no option is proposed for {prose.units(titles)}."
        yield _item("to_write", "proposed", left[0].place.table, text, "Mark one as proposed, or check that none is.")
