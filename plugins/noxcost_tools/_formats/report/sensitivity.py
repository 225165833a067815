"""The tornado and its table, in names and units."""

from noxcost import InputError, ResultRecord
from noxcost.toolkit import SUMMARY_LABELS, Heading, Items, Paragraph, Table, figure, plain_unit, show
from noxcost_tools._library.filing import Callout, Captioned, Part, in_words, key_label, method_name, with_unit
from noxcost_tools._library.whatif.api import tornado_of
from noxcost_tools._library.whatif.sensitivity import Sensitivity

__all__ = ["Sensitivity", "of_result", "parts"]


def of_result(result: ResultRecord) -> list[Part]:
    try:
        return parts(tornado_of(result))
    except InputError as error:
        reasons = [in_words(problem, [result.model]) for problem in error.problems]
        return [Paragraph("The sensitivity could not be worked out."), Items(reasons)]


def parts(answer: Sensitivity) -> list[Part]:
    base = answer.cases[0].base
    models = [base.model]
    label, unit = SUMMARY_LABELS[answer.metric]
    lead = f"{label} is {with_unit(answer.base, unit, 5)} by {method_name(base.model)}."
    found: list[Part] = [Paragraph(lead if answer.rows else f"{lead} No input moves it.")]
    found += [chart._replace(description=in_words(chart.description, models)) for chart in answer.charts()]
    if answer.rows:
        found.append(_table(answer, base))
    own = {finding.message for finding in base.findings}  # those stand beside the estimate
    if warnings := [in_words(each, models) for each in answer.warnings if each not in own]:
        found.append(Callout("Warnings on these ranges", warnings))
    if answer.notes:
        found += [Heading("Notes on these ranges"), Items([in_words(each, models) for each in answer.notes])]
    return found


def _table(answer: Sensitivity, base: ResultRecord) -> Captioned:
    label, unit = SUMMARY_LABELS[answer.metric]
    decimals = len(figure(answer.base, unit).partition(".")[2])
    rows = []
    for bar in answer.rows:
        # The result's own unit says which year a default price is of.
        own_unit = (base.inputs.get(bar.input) or base.model.inputs[bar.input]).unit
        name = ", ".join(filter(None, (key_label(bar.input, [base.model]), plain_unit(own_unit))))
        ends = [f"{end:.0f}" if own_unit == "year" else show(end, 6) for end in (bar.low, bar.high)]
        results = [f"{each:,.{decimals}f}" for each in (bar.result_low, bar.result_high, bar.swing)]
        rows.append([f"{name} *" if bar.cut else name, *ends, *results])
    notes = []
    if any(bar.cut for bar in answer.rows):
        notes.append("* The range is cut to where the input is valid.")
    if any(bar.input == "dollar_year" for bar in answer.rows):
        notes.append("The results for the dollar-year are each in that year's dollars.")
    table = Table(("Input", "Low", "High", "Result at low", "Result at high", "Swing"), rows, "lrrrrr")
    return Captioned(f"{label}, {unit}, with each input moved alone", table, " ".join(notes))
