"""The About sheet: how to read the workbook, its documents and errata, and what made it."""

from collections.abc import Mapping, Sequence

from noxcost import ResultRecord, __version__
from noxcost.summaries import method_names
from noxcost.toolkit import Model
from noxcost_tools._formats.workbook import layout
from noxcost_tools._formats.workbook.sheets import Put, Sheet

_GUIDE = {
    "Changing an input": "Type in a yellow cell on Inputs. Every figure and check follows, without macros.",
    "Formulas": "Each line's cell has the name that stands beside it, and formulas are written in those names.",
    "Lines not used": "A grey line belongs to a branch that these inputs do not take, such as another fuel.",
    "A dash": "A figure that the inputs do not give, such as the rate of a unit that is known by its tons alone.",
    "No valid result": "When noxcost would refuse the inputs, the banner on each sheet turns red and says why.",
    "Dollars": "Figures are in the result's dollar-year unless a unit names another. A price that you give is not "
    "escalated, and a quote is. A default price in another year's dollars has that year in its unit or source.",
    "Sources": "A line is printed in its source unless marked: [inferred] reproduces a printed figure, "
    "[unconfirmed] is to be checked against its source, and [assumed] fills a gap that the document leaves.",
}
_STUDY_GUIDE = {
    "Changing an input": "Type in a yellow cell on Units, Options or Added lines. Every cost and check follows, "
    "without macros: through each method's sheet and Totals to Summary.",
    "As written": "The order of the options, which are dominated, the envelope, and the neighbours between which an "
    "increment is taken do not follow the inputs. The banner turns red when they no longer hold.",
    "Steps": "Each step is sized on the outlet of the one before. Added capital is recovered at the last step's rate.",
    "Changes to a unit": "A step that changes the unit has a column of its own on Units. What is blank there stays as "
    "it was, but the old fuel's analysis goes with it. The change in the fuel bill counts only as an added line.",
    "A dash": _GUIDE["A dash"],
    "No valid result": "When an entry is faulty, an option loses its result, or noxcost would give other figures "
    "than these, the banner turns red and says why.",
    "Dollars": _GUIDE["Dollars"],
    "Sources": _GUIDE["Sources"],
}


def about(results: Sequence[ResultRecord], command: str, format_number: int) -> Sheet:
    titles = {f"{result.model.title} ({result.methodology})": result.model for result in results}
    return _about(_GUIDE, titles, command, format_number, results[0].allow_out_of_range)


def study_about(models: Sequence[Model], allow_out_of_range: bool) -> Sheet:
    titles = dict(zip(method_names(models).values(), models, strict=True))
    return _about(_STUDY_GUIDE, titles, "analyze", layout.FORMAT, allow_out_of_range)


def _about(
    guide: Mapping[str, str], models: Mapping[str, Model], command: str, format_number: int, allow_out_of_range: bool
) -> Sheet:
    sheet = Sheet(layout.ABOUT, {"label": 26, "text": 88}, is_landscape=False)

    def add(label: str, text: str | int) -> None:
        sheet.add({"label": Put(label, "bold"), "text": Put(text, "left")}, "line")

    sheet.across("About this workbook", "title")
    for label, text in guide.items():
        add(label, text)
    add("Reading it back", f"noxcost reads the saved workbook, edits included: noxcost {command} FILE.xlsx")
    for title, model in models.items():
        sheet.heading(title)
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
    add(layout.METHODS_LABEL, ", ".join(model.id for model in models.values()))
    add(layout.BASIS_LABEL, layout.COMMON if all(m.common_basis for m in models.values()) else layout.AS_PUBLISHED)
    add(layout.RANGE_LABEL, "yes" if allow_out_of_range else "no")
    return sheet
