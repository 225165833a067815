"""One figure: its formula, its numbers, its source, and the figures that it is made from."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from noxcost import Comparison, InputError, ResultRecord
from noxcost.document import Cell
from noxcost.summaries import cell
from noxcost.toolkit import figure, plain_unit
from noxcost_tools._formats.report.equations import Typeset, Writer
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._library.study.baseline import figure_of
from noxcost_tools._library.study.results import OptionResult, PlantResult, UnitResult
from noxcost_tools._library.study.tables import COLUMNS, FULL_LIFE, figure_owner, option_cell
from noxcost_tools._web.wording import spoken

PLANT = "plant"
_PPM, _OUTLET = "nox_out_ppm", "nox_out_lb_per_mmbtu"
_GONE = "The estimate no longer has that figure. Close this, and select another."
_ORIGINS = {"given": "Given", "default": "Default", "derived": "Worked out"}
_LONGEST_LABEL_CHARS = 36
_INCREMENT = "The further annual cost, over the further tons removed"
_TON_PARTS = ("annual_cost_usd_per_yr", "nox_removed_tons_per_yr")


class Operand(NamedTuple):
    label: str
    cell: Cell
    unit: str
    origin: str = _ORIGINS["derived"]
    symbol: str = ""


class Explanation(NamedTuple):
    subtitle: str
    equation: Typeset
    terms: Sequence[Operand]
    errata: Sequence[object] = ()


def explain(subject: Comparison | Analysis, estimate: str, name: str) -> Explanation:
    if isinstance(subject, Comparison):
        return _in_comparison(subject, estimate, name)
    for owner, ranked, option in _options(subject):
        for number, step in enumerate(option.steps):
            if estimate == figure_owner(owner, option.name, number):
                return _of_result(step, estimate, name)
        if estimate == figure_owner(owner, option.name) and name in COLUMNS:
            if len(option.steps) == 1 and name != _PPM and name in {**option.steps[0].inputs, **option.steps[0].values}:
                return _of_result(option.steps[0], figure_owner(owner, option.name, 0), name)
            return _of_option(subject, owner, ranked, option, name)
    raise InputError(_GONE)


def _in_comparison(comparison: Comparison, estimate: str, name: str) -> Explanation:
    results = {result.methodology: result for result in comparison.results}
    if estimate in results:
        return _of_result(results[estimate], estimate, name)
    for from_id, to_id, usd_per_ton in comparison.incremental:
        if estimate == f"{from_id}/{to_id}":
            ends = results[from_id], results[to_id]
            terms = [
                Operand(f"{end.model.title}: {COLUMNS[part][0].lower()}", cell(end, part), COLUMNS[part][1])
                for end in ends
                for part in _TON_PARTS
            ]
            equation = _in_words("Cost of each further ton", f"{figure(usd_per_ton, '$')} $/ton", f"{_INCREMENT}.")
            return Explanation(f"In {ends[0].dollar_year} dollars.", equation, terms)
    raise InputError(_GONE)


def _in_words(label: str, value: str, how: str) -> Typeset:
    return Typeset(label, formula="", with_numbers="", value=value, source="", basis="", remark=how, errata=())


def _options(analysis: Analysis) -> Iterator[tuple[int | str, UnitResult | PlantResult, OptionResult]]:
    for place, unit in enumerate(analysis.units):
        yield from ((place, unit, option) for option in unit.options)
    yield from ((PLANT, analysis.plant, option) for option in analysis.plant.options)


def _of_result(result: ResultRecord, estimate: str, name: str) -> Explanation:
    writer = Writer(result, use_symbols=True)
    if name not in writer.figures:
        raise InputError(_GONE)
    named = dict.fromkeys(node.value for node in result.way(name).tree.walk() if node.op in ("name", "alias"))
    used = {key: writer.figures[key] for key in named if key in writer.figures}
    # Where the document has no symbol, the formula takes the label, unless that is long or ambiguous.
    labels = {key: writer.figures[key].label for key in (name, *used)}
    for key, label in labels.items():
        if 0 < len(label) <= _LONGEST_LABEL_CHARS and list(labels.values()).count(label) == 1:
            writer.symbols.setdefault(key, label)
    terms = []
    for key, value in used.items():
        symbol = writer.symbols.get(key, key)
        unit, origin = plain_unit(value.unit), _ORIGINS[value.origin]
        terms.append(Operand(value.label, _cell(result, key, estimate), unit, origin, symbol))
    subtitle = f"{result.model.title}. In {result.dollar_year} dollars, unless a unit names another year."
    errata = [erratum for erratum in result.errata if name in erratum.affects]
    return Explanation(subtitle, writer.equation(name), terms, errata)


def _of_option(
    analysis: Analysis, owner: int | str, ranked: UnitResult | PlantResult, option: OptionResult, name: str
) -> Explanation:
    """A figure that the analysis makes from several steps, units or options."""
    label, unit = COLUMNS[name]

    def ton_parts(each: OptionResult) -> list[Operand]:
        return [
            Operand(
                f"{each.name}: {COLUMNS[part][0].lower()}", option_cell(analysis, ranked, each, part), COLUMNS[part][1]
            )
            for part in _TON_PARTS
        ]

    if name == "cost_usd_per_ton":
        how, terms = "The annual cost, over the tons removed in a year.", ton_parts(option)
    elif name == FULL_LIFE:
        how, terms = "The average cost, worked out again without the retirement date.", []
    elif name == _PPM:
        how = "The outlet rate, over the lb/MMBtu that one ppm stands for at the reference oxygen."
        per_ppm = figure_of(option.steps[-1], "lb_per_mmbtu_per_ppm")
        terms = [
            Operand("Outlet", option_cell(analysis, ranked, option, _OUTLET), COLUMNS[_OUTLET][1]),
            Operand("One ppm", Cell(f"{per_ppm:.5g}"), "lb/MMBtu"),
        ]
    elif unit == "$/ton":
        start = option.incremental_from if name == "incremental_usd_per_ton" else option.next_step_from
        how = f"{_INCREMENT}, in going from {start or 'no further control'}."
        terms = [term for each in ranked.options if each.name in (start, option.name) for term in ton_parts(each)]
    elif owner == PLANT:
        how = "The sum over the units."
        if unit == "lb/MMBtu":
            how = "The units' rates, weighted by annual heat input. A unit without this option keeps its own rate."
        terms = [
            Operand(member.title, option_cell(analysis, member, each, name), unit)
            for place, member, each in _options(analysis)
            if place != PLANT and each.name == option.name and each.is_costed
        ]
    else:
        how = "That of the last step." if unit == "lb/MMBtu" else "The sum over the steps."
        how += " Each step is sized on the outlet of the one before. The last bears any added costs."
        terms = [
            Operand(step.model.title, _cell(step, name, figure_owner(owner, option.name, number)), unit)
            for number, step in enumerate(option.steps)
        ]
    equation = _in_words(label, f"{option_cell(analysis, ranked, option, name)} {unit}", how)
    return Explanation(f"{ranked.title}, {option.name}. In {analysis.dollar_year} dollars.", equation, terms)


def _cell(result: ResultRecord, key: str, owner: str) -> Cell:
    """With the id by which the page knows the result."""
    found = cell(result, key)
    return Cell(spoken(found), found.value, found.unit, found.key, owner=owner)
