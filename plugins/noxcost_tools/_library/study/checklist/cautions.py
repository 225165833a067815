"""The items that are doubts about the data, or warnings of a method or of the analysis."""

import re
from collections import defaultdict
from collections.abc import Iterator

from noxcost import ResultRecord, finance
from noxcost.document import Message, marked
from noxcost.summaries import has_cost_data, in_sentence, is_built_up, unit_title
from noxcost_tools._library.study import caveats, prose, provenance
from noxcost_tools._library.study.checklist.item import UNKNOWN_WEIGHT, Item
from noxcost_tools._library.study.places import Places, Where
from noxcost_tools._library.study.results import CostedStudy, OptionResult

# Findings that have an item of their own, or that ask nothing of anyone.
NOT_REPEATED = (
    "unconfirmed",
    "fuel_borrowed",
    "ignored_input",
    "retirement_must_be_enforceable",
    provenance.OTHER_FUEL,
)
SAID_WITH_THEIR_EFFECT = {"capacity_factor_assumed": "capacity_factor_pct", "coal_rank_unknown": "fuel"}
KEYS = {"linked_index": "cost_index", "coal_rank_unknown": "fuel"}
WEIGHTS = {
    "part_year": 1.0,
    "fuel_bill": 1.0,
    "conversion": 1.0,
    "conversion_to_gas": 1.0,
    "linked_index": 0.05,
    "quote_by_linked_index": 0.05,
}
USUAL_COSTS = ("labor", "maintenance", "administration", "taxes_insurance", "electricity")
FOR_THE_AGENCY = {
    "from_uncontrolled": "The cost curve assumes an uncontrolled boiler. If the baseline reflects combustion controls "
    "already, the tons may be overstated.",
    "linked_index": f"CEPCI values after {max(finance.CEPCI.values)} were not obtained. Later years follow the Open "
    "Plant Cost Index, which is not CEPCI; second-hand reports put it 2 to 5 % higher.",
}
# What each kind of doubt is called on the filing's first page.
DOUBTS = {
    "part_year": "a part year of data",
    "size": "a size that is only a maximum heat input",
    "other_fuel": "a second fuel that is not costed",
    "several_fuels": "several primary fuels",
    "fuel_disputed": "a fuel that the records dispute",
    "conversion": "a conversion to another fuel",
    "conversion_to_gas": "a reported conversion to gas",
    "retirement": "a reported retirement",
    "status": "its operating status",
    "median_use": "a capacity factor that is not its own",
    "unknown_use": "a capacity factor that is not known",
    "shared_stack": "a shared stack",
    "control": "its existing controls",
    "control_changed": "a change of controls",
}


def doubts(analysis: CostedStudy) -> Iterator[Item]:
    found: dict[tuple[str, str, str], dict[str, str]] = defaultdict(dict)
    for unit in analysis.units:
        known = {doubt.text: doubt for doubt in provenance.standing_doubts(unit.unit)}
        for text in unit.warnings:
            code, keys = (
                (known[text].code, [*known[text].keys, *(known[text].values or ())])
                if text in known
                else _of_analysis(text)
            )
            found[code, next(iter(keys), code), text][unit.title] = unit.unit.place.table
    for (code, key, text), units in found.items():
        whose = prose.listed(units)
        advice = marked("Check it" + (f", and give [[{key}]] if need be." if key != code else "."))
        limit = _about(whose, text) if len(units) == 1 else f"For each of {prose.units(units)}: {text}"
        subject = f"{whose}: {_in_short(code, text)}"
        yield Item(
            f"doubt_{code}",
            key,
            marked(Message(f"{whose}: {text}"), advice),
            limit,
            WEIGHTS.get(code, UNKNOWN_WEIGHT),
            next(iter(units.values())),
            subject,
        )


def _of_analysis(text: str) -> tuple[str, list[str]]:
    """The code and key of a doubt that the analysis itself raises."""
    is_of_fuel = text.startswith(provenance.ALSO_BURNS)
    return ("other_fuel", ["other_fuels"]) if is_of_fuel else ("control", ["existing_controls"])


def _in_short(code: str, text: str) -> str:
    detail = re.search(r"also burns ([^,.]+)|retiring in (\d{4})", text)
    return DOUBTS.get(code, "a doubt about the data") + (f" ({detail[1] or detail[2]})" if detail else "")


def _about(title: str, doubt: str) -> str:
    """The doubt with the unit's name in place of its first word, if that is "It" or "Its"."""
    first, _, rest = doubt.partition(" ")
    name = prose.capitalized(prose.unit_in_sentence(title))
    return {"It": f"{name} {rest}", "Its": f"{name}'s {rest}"}.get(first, f"{title}: {doubt}")


def warnings(analysis: CostedStudy, places: Places) -> Iterator[Item]:
    found: dict[tuple[str, str, float], list[Where]] = defaultdict(list)
    for at, (_, option, step) in places.steps.items():
        for each in _of_step(option, step):
            found[each].append(at)
    for (code, text, weight), where in found.items():
        unit, option, step = places.steps[where[0]]
        key, whose = getattr(text, "key", "") or KEYS.get(code) or _key_in(text, step) or code, places.whose(where)
        message = Message(whose and f"{whose}: ", text)
        declared = step.model.inputs.get(key)
        table = (
            unit.unit.place.table
            if declared and declared.table == "unit"
            else analysis.planned(unit, option).place.table
            if whose
            else "scenario"
        )
        limit = Message(whose and f"{whose}: ", FOR_THE_AGENCY.get(code, text)).fact
        if key == "dollar_year":
            limit = Message(f"The costs are in {step.dollar_year} dollars, and are not brought to the present.")
        yield Item(code, key, message, limit, WEIGHTS.get(code, weight), table, declared.label if declared else whose)
    for code, texts in (
        ("added_cost_replaced", analysis.study.warnings),
        ("unlike_index_values", caveats.unlike_index_values(analysis)),
        ("quote_beside_estimate", caveats.priced_two_ways(analysis)),
    ):
        for text in texts:  # a cost that was replaced is no part of the filing's figures
            yield Item(
                code,
                code,
                text,
                "" if code == "added_cost_replaced" else Message(text).fact,
                UNKNOWN_WEIGHT / 2,
                "scenario",
            )


def not_costed(analysis: CostedStudy) -> Iterator[Item]:
    """The filing says these where it lists the options."""
    found: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for unit, option in analysis.options():
        if option.reason and not option.is_infeasible:
            found[option.name, option.reason][unit.title] = analysis.planned(unit, option).place.table
    for (name, reason), tables in found.items():
        names = [piece.text for piece in Message(reason).pieces if piece.is_name]
        key = "cost_as_fuel" if "cost_as_fuel" in names else "infeasible"
        text = Message(f"{prose.listed(tables)}: {name} {prose.to_be(name)} not costed. ", reason)
        advice = "Cost it another way, or say why it is infeasible."
        yield Item("not_costed", key, marked(text, advice), "", UNKNOWN_WEIGHT, next(iter(tables.values())))
    for each in analysis.study.left_out:
        if any(unit_title(each.unit) in sentence for sentence in provenance.left_out(analysis.study)):
            text = marked(
                Message(f"{unit_title(each.unit)} is left out. {each.reason}"), "Check that it need not be analyzed."
            )
            yield Item("left_out", "left_out", text, "", UNKNOWN_WEIGHT / 2, "plant", "Units left out")


def _of_step(option: OptionResult, step: ResultRecord) -> Iterator[tuple[str, str, float]]:
    """The code, text and weight of each warning, and of each note or remark that has advice."""
    assumed = {each.input for each in step.assumptions}
    for severity, code, message, _ in step.findings:
        is_warning = severity == "warning" or code in caveats.WARNINGS_IN_A_STUDY
        if (
            code not in NOT_REPEATED
            and SAID_WITH_THEIR_EFFECT.get(code) not in assumed
            and (is_warning or Message(message).to_do)
        ):
            yield code, message, UNKNOWN_WEIGHT if is_warning else 0.01
    yield from ((getattr(text, "code", "option"), text, UNKNOWN_WEIGHT) for text in option.warnings)
    if not has_cost_data(step.model) and step.capital_usd and not option.changes_the_unit:
        yield from _not_counted(option, step)
    yield from (("basis", text, UNKNOWN_WEIGHT / 2) for text in step.remarks if Message(text).to_do)


def _not_counted(option: OptionResult, step: ResultRecord) -> Iterator[tuple[str, str, float]]:
    """A method with no cost data counts only the running costs that it is given."""
    lines = {
        each.name: in_sentence(each.label).replace(" and ", ", ")
        for each in step.model.categories
        if each.name in USUAL_COSTS
    }
    lacking = [
        word
        for name, label in lines.items()
        if step.model.lines(name) and not step.costs.get(name)
        for word in label.split(", ")
    ]
    if is_built_up(step) and lacking and step.annual_cost_usd_per_yr > step.capital_recovery_usd_per_yr:
        yield (
            "costs_not_counted",
            marked(f"The estimate excludes {prose.listed(lacking)}.", "Give any that apply."),
            0.02,
        )
    elif not is_built_up(step) and option.annual_cost_usd_per_yr == sum(
        each.capital_recovery_usd_per_yr for each in option.steps
    ):
        yield "no_running_cost", marked("No O&M is counted.", "Give [[added_annual_usd_per_yr]] if there is any."), 0.02


def _key_in(text: str, step: ResultRecord) -> str:
    """The first key that the advice names, or else the first that the message does."""
    pieces = (*Message(text).to_do.pieces, *Message(text).pieces)
    names = (piece.text.partition(" = ")[0] for piece in pieces if piece.is_name)
    return next((name for name in names if name in step.model.inputs), "")
