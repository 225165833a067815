"""The output for each kind of result."""

from typing import Any

from noxcost._costing.compare import Comparison
from noxcost._costing.diff import Difference
from noxcost._costing.result import ResultRecord, has_equations
from noxcost._engine.errors import InputError
from noxcost._engine.numbers import figure, plain_unit
from noxcost._pages import compare, diff, run
from noxcost._pages.results import findings, summary_figures
from noxcost._standard.totals import SUMMARY
from noxcost._version import FORMAT
from noxcost.document import Output, Page, Paragraph, Part, Section, Table, section
from noxcost.protocols import CostResult, Finding, Value

NO_EQUATIONS = "The equations behind these figures are not shown, since no installed methodology has them."
_VIEWS = {ResultRecord: run, Comparison: compare, Difference: diff}


def output_of(subject: Any) -> Output:
    """What any format needs to render a comparison, a difference, or any `CostResult`."""
    if isinstance(subject, ResultRecord) and not has_equations(subject):
        return _foreign(subject)._replace(data=subject.to_dict, subject=None)
    comparison = subject.comparison if isinstance(subject, Difference) else subject
    if isinstance(comparison, Comparison) and not all(map(has_equations, comparison.results)):
        results = (subject.a, subject.b) if isinstance(subject, Difference) else comparison.results
        rows = [row for result in results for row in _foreign(result).rows()]
        blocks = [Section(f"{r.methodology}, {r.dollar_year} $", [summary_figures(r)]) for r in results]
        page = Page("Cost of NOx control", [Paragraph(NO_EQUATIONS), *blocks])
        return Output.of(lambda: page, subject.to_dict, lambda: rows)
    view = next((view for kind, view in _VIEWS.items() if isinstance(subject, kind)), None)
    if view:
        return Output.of(lambda: view.page(subject), subject.to_dict, lambda: view.rows(subject), subject)
    if not isinstance(subject, CostResult):
        lacking = ", ".join(name for name in vars(CostResult) if name[0] != "_" and not hasattr(subject, name))
        raise InputError(
            f"A {type(subject).__name__} is no comparison or difference, and as a CostResult lacks {lacking}."
        )
    return _foreign(subject)


def _foreign(result: CostResult) -> Output:
    """Another program's result, or an unpickled one, has figures and sources, but no equations."""

    def fields(item: Any, names: tuple[str, ...]) -> dict[str, Any]:
        return {name: getattr(item, name, None) for name in names}

    about = {"methodology": result.methodology, "dollar_year": result.dollar_year}
    summary = fields(result, SUMMARY)
    parts = {"inputs": result.inputs, "values": result.values}
    blocks: list[Part] = [Paragraph(f"In {result.dollar_year} dollars. {NO_EQUATIONS}"), summary_figures(result)]
    blocks += findings(result)
    for part, values in parts.items():
        rows = [[v.label or name, figure(v.value, v.unit), plain_unit(v.unit), v.source] for name, v in values.items()]
        blocks += section(part.capitalize(), Table(("", "Value", "Unit", "Source"), rows, "lrll"))
    data = {
        "format": FORMAT,
        **about,
        "summary": summary,
        **{part: {name: fields(v, Value._fields) for name, v in values.items()} for part, values in parts.items()},
        "findings": [fields(finding, Finding._fields) for finding in result.findings],
    }
    return Output.of(lambda: Page(result.methodology, blocks), lambda: data, lambda: [about | summary], result)
