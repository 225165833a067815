"""The About sheet: how to read the workbook, its documents and errata, and what made it."""

from collections.abc import Sequence

from noxcost import ResultRecord, __version__
from noxcost_tools._workbook import layout
from noxcost_tools._workbook.sheets import Put, Sheet

_GUIDE = {
    "Changing an input": "Type in a yellow cell on Inputs. Every figure and check follows, without macros.",
    "Formulas": "Each line's cell has the name that stands beside it, and formulas are written in those names.",
    "Lines not used": "A grey line belongs to a branch that these inputs do not take, such as another fuel.",
    "No valid result": "When noxcost would refuse the inputs, the banner on each sheet turns red and says why.",
    "Dollars": "Figures are in the result's dollar-year unless a unit names another. A price that you give is never "
    "escalated; a default price is, if Inputs says so.",
    "Sources": "A line is printed in its source unless marked: [inferred] reproduces a printed figure, "
    "[unconfirmed] is checked by no document at hand, and [assumed] fills a gap that the document leaves.",
}


def about(results: Sequence[ResultRecord], command: str, format_number: int) -> Sheet:
    sheet = Sheet(layout.ABOUT, {"label": 26, "text": 88}, is_landscape=False)

    def add(label: str, text: str | int) -> None:
        sheet.add({"label": Put(label, "bold"), "text": Put(text, "left")}, "line")

    sheet.across("About this workbook", "title")
    for label, text in _GUIDE.items():
        add(label, text)
    add("Reading it back", f"The saved workbook serves as a case, edits included: noxcost {command} FILE.xlsx")
    for model in (result.model for result in results):
        sheet.heading(f"{model.title} ({model.id})")
        add("Document", model.document.citation)
        if model.scope:
            add("Scope", model.scope)
        if model.accuracy_pct:
            add("Stated accuracy", f"Within {model.accuracy_pct:g} %")
        add("Plugin", model.plugin)
        for erratum in model.errata:
            text = f"Printed: {erratum.printed}\nComputed: {erratum.computed}\nEvidence: {erratum.evidence}"
            sheet.add(
                {"label": Put(f"Erratum: {erratum.code.replace('_', ' ')}", "small"), "text": Put(text, "small")},
                "line",
            )
    sheet.heading("Record: noxcost reads these lines, so leave them as they are")
    add(layout.FORMAT_LABEL, format_number)
    add(layout.VERSION_LABEL, __version__)
    add(layout.COMMAND_LABEL, command)
    add(layout.METHODS_LABEL, ", ".join(result.methodology for result in results))
    add(layout.BASIS_LABEL, layout.COMMON if results[0].model.common_basis else layout.AS_PUBLISHED)
    add(layout.RANGE_LABEL, "yes" if results[0].allow_out_of_range else "no")
    return sheet
