"""Which options there are, which are feasible, how they rank by control, and which is proposed."""

from collections.abc import Iterator
from typing import Any

from noxcost import ResultRecord
from noxcost.document import ABSENT, Captioned, Paragraph, Part, Table, rounded, with_unit
from noxcost.summaries import has_cost_data, in_sentence
from noxcost.toolkit import Input, current_registry
from noxcost_tools._library.names import has_quote, value_in_words
from noxcost_tools._library.study import caveats, prose, tables
from noxcost_tools._library.study.baseline import figure_of
from noxcost_tools._library.study.filing.texts import alike, labeled, on_units
from noxcost_tools._library.study.ranking import point_of
from noxcost_tools._library.study.results import CostedStudy, OptionResult
from noxcost_tools._library.study.study import Option, Step


def listed(analysis: CostedStudy) -> list[Part]:
    has_several = len(analysis.units) > 1
    rows = [
        [name, *([", ".join(unit.name for unit in units)] * has_several), *described]
        for (name, described), units in alike(analysis, _described).items()
    ]
    bare = [unit for unit in analysis.units if not unit.options]
    with_scr = [unit.title for unit in bare if "scr" in unit.unit.fitted.technologies]
    remarks = [
        *caveats.beyond_the_usual_options(analysis),
        *([f"No option is evaluated for {prose.units(unit.title for unit in bare)}."] if bare else []),
        *([f"SCR is already installed on {prose.units(with_scr)}."] if with_scr else []),
    ]
    headers = ["Option", *(["Units"] * has_several), "What it does", "Basis of its cost"]
    reasons = labeled(analysis, lambda _, option: "" if option.is_infeasible else option.reason or "")
    return [
        *([Captioned("The options considered", Table(headers, rows, "l" * len(headers)))] if rows else []),
        Paragraph(" ".join(remarks)),
        *(Paragraph(f"{name}: {' '.join(notes)}") for name, notes in labeled(analysis, lambda option, _: option.notes)),
        *(Paragraph(f"{name} {prose.to_be(name)} not costed. " + reason) for name, reason in reasons),
    ]


def _described(planned: Option, option: OptionResult) -> tuple[str, str]:
    if not option.steps:
        return ABSENT, "Not costed: technically infeasible" if option.is_infeasible else "Not costed"
    does = [_does(each, step, option) for each, step in zip(planned.steps, option.steps, strict=True)]
    bases = [_basis_of_cost(planned, step) for step in option.steps]
    return prose.capitalized("; then ".join(does)), "; then ".join(dict.fromkeys(bases))


def _does(planned: Step, step: ResultRecord, option: OptionResult) -> str:
    said = (
        [f"changes {prose.listed(_change(step, *each) for each in planned.changes.items())}"] if planned.changes else []
    )
    if removal_pct := figure_of(step, "removal_pct"):
        targets = [key for key in ("nox_out_lb_per_mmbtu", "nox_out_ppm") if key in step.given and key in step.inputs]
        text = f"removes {removal_pct:.3g} %"
        if targets:
            text = f"lowers NOx to {with_unit(step.given[targets[0]], step.inputs[targets[0]].unit)}"
        elif step.given.keys().isdisjoint(step.model.group("removal_pct")):
            text += " (the default)"
        if (days := figure_of(step, "operating_days")) < 365:
            text += f" on {days:g} days a year"
        means = in_sentence(step.model.technology_label) * (step.technology != "other")
        if measure := step.inputs.get("combustion_control"):
            means = step.model.inputs["combustion_control"].label_of(measure.value)
        if means and (len(option.steps) > 1 or means.casefold() not in option.name.casefold()):
            text += f" by {means}"
        said.append(text)
    return " and ".join(said)


def _change(step: ResultRecord, name: str, value: Any) -> str:
    """Such as "the fuel to natural gas"."""
    key = step.model.inputs.get(name) or current_registry().unit_keys.get(name, [Input(name=name, label=name)])[0]
    label = in_sentence(key.label.partition(",")[0]).removeprefix("inlet ").replace("_", " ")
    return f"the {label} to {value_in_words(value, key.unit, key=key)}"


def _basis_of_cost(planned: Option, step: ResultRecord) -> str:
    if not has_quote(step):
        return step.model.title
    if has_cost_data(step.model):
        return f"{step.model.title}, with a quote for the capital"
    return planned.sources.get("quoted_capital_usd") or "A quote for the capital"


def infeasible(analysis: CostedStudy) -> list[Part]:
    found = labeled(analysis, lambda planned, _: planned.infeasible)
    return [Paragraph(f"{name} {prose.to_be(name)} technically infeasible. {reason}") for name, reason in found]


def feasibility(analysis: CostedStudy) -> list[Part]:
    dropped, others = infeasible(analysis), any(not option.infeasible for option in analysis.study.options)
    closing = (
        "The other options are carried forward." if dropped else "No option is eliminated as technically infeasible."
    )
    return [*dropped, Paragraph(closing)] if others or not dropped else dropped


def ranked(analysis: CostedStudy) -> list[Part]:
    parts: list[Part] = []
    for unit in analysis.units:
        costed = [option for option in reversed(unit.options) if option.is_costed]
        keys = ["nox_out_lb_per_mmbtu"] * (unit.nox_lb_per_mmbtu is not None) + ["nox_out_ppm"] * unit.is_in_ppm
        keys.append("nox_removed_tons_per_yr")
        rows = [
            [
                str(
                    1
                    + sum(
                        (other.nox_removed_tons_per_yr or 0) > (option.nox_removed_tons_per_yr or 0) * (1 + 1e-9)
                        for other in costed
                    )
                ),
                option.name,
                rounded(100 * (option.nox_removed_tons_per_yr or 0) / unit.baseline_tons_per_yr, "%"),
                *(tables.option_cell(analysis, unit, option, key) for key in keys),
            ]
            for option in costed
        ]
        table = Table(["Rank", "Option", "Reduction, %", *map(tables.header, keys)], rows, "ll" + "r" * (1 + len(keys)))
        parts += [Captioned(f"{unit.title}: the options, the most effective first", table)] if rows else []
    return parts


def _proposed(analysis: CostedStudy) -> Iterator[tuple[str, list[OptionResult]]]:
    """A sentence for each proposal, and its figures for each unit."""
    for (name, (limit,)), units in alike(
        analysis, lambda planned, _: (planned.proposed_limit,) * planned.is_proposed
    ).items():
        standard = {"bact": " as BACT", "ract": " as RACT"}.get(analysis.study.filing.kind, "")
        control = on_units(analysis, prose.option_in_sentence(name), (unit.title for unit in units))
        text = f"The applicant proposes {control}{standard}"
        text += f", with a limit of {limit.rstrip('.')}." if limit else "."
        yield text, [option for unit in units for option in unit.options if option.name == name]


def proposed_in_short(analysis: CostedStudy) -> list[str]:
    return [text for text, _ in _proposed(analysis)]


def proposal(analysis: CostedStudy) -> list[Part]:
    parts: list[Part] = []
    for text, figures in _proposed(analysis):
        if all(option.is_costed for option in figures):
            tons, capital_usd, annual_usd = (
                sum(getattr(each, key) for each in figures)
                for key in ("nox_removed_tons_per_yr", "capital_usd", "annual_cost_usd_per_yr")
            )
            rates = {rounded(each.nox_out_lb_per_mmbtu or 0, "lb/MMBtu") for each in figures}
            has_rate = len(rates) == 1 and figures[0].nox_out_lb_per_mmbtu
            text += f" At the estimated annual average of {rates.pop()} lb/MMBtu, this" if has_rate else " This"
            text += f" would remove {prose.tons(tons)} a year at about {prose.about(annual_usd / tons)} a ton"
            text += f", for a capital cost of {prose.about(capital_usd)}." if capital_usd else ", with no capital cost."
        parts.append(Paragraph(text))
    return [*parts, Paragraph(" ".join(_not_proposed(analysis)))] if parts else []


def _not_proposed(analysis: CostedStudy) -> Iterator[str]:
    """The options that remove more than the proposed one, and the units that have none. Reasons are the preparer's."""
    without = []
    for unit in analysis.units:
        chosen = next((each for each in unit.options if analysis.planned(unit, each).is_proposed), None)
        without += [] if chosen else [unit.title]
        for other in reversed(unit.options) if chosen and chosen.is_costed else ():
            tons, usd = (a - b for a, b in zip(point_of(other)[1:], point_of(chosen or other)[1:], strict=True))
            if other.is_costed and tons > 1e-6:
                name = prose.capitalized(on_units(analysis, other.name, [unit.title]))
                cost = f"{prose.about(abs(usd))} a year {'more' if usd > 0 else 'less'}"
                yield f"{name}, not proposed, would remove a further {prose.tons(tons)} a year, and cost {cost}."
    if without:
        yield f"No option is proposed for {prose.units(without)}."
