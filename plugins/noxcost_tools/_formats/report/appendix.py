"""The inputs, equations, errata and sources behind a report's results. Keys and ids may appear here."""

from collections.abc import Mapping

from noxcost import ResultRecord, __version__
from noxcost.toolkit import Heading, Items, Lines, Node, Paragraph, figure
from noxcost_tools._formats.report import inputs
from noxcost_tools._formats.report.blocks import MinorHeading, ReportPart, Terms
from noxcost_tools._formats.report.equations import Writer, erratum_anchor, worked_out
from noxcost_tools._library.estimates.wording import mixes_years
from noxcost_tools._library.filing import Filing, method_names

_HOW_TO_READ = (
    "Each equation is followed by the same with numbers, shown to seven digits. A tick (\N{CHECK MARK}) marks the case "
    "that applies. A subscript on round or roundup is the step rounded to; one on a number is its dollar-year. "
    "Each equation and default has one of four bases:"
)
_BASES = (
    ("printed", "stands in the document."),
    ("inferred", "is not printed, or is misprinted; this reading reproduces a printed number."),
    ("unconfirmed", "could not be checked against the document or any printed number."),
    ("assumed", "is the implementation's own choice, where the document is silent."),
)


def appendices(filing: Filing) -> dict[str, list[ReportPart]]:
    results = filing.results
    found: dict[str, list[ReportPart]] = {}
    if results:
        methods = inputs.by_method(results)
        names = method_names(result.model for result in results.values())
        found["Inputs"] = [*inputs.with_origins(results)]
        if len(methods) < len(results):
            found["Each estimate"] = [*inputs.of_each(results)]
        found["Equations"] = [Paragraph(_HOW_TO_READ), Terms(_BASES)]
        found["Errata"] = [Paragraph("Where the calculation departs from a document, and a figure here is touched.")]
        for method, peers in methods.items():
            found["Equations"] += _equations(names[method], peers, mixes_years(list(results.values())))
            found["Errata"] += [Heading(names[method]), *_errata(peers)]
        found["Sources"] = [_sources(results, names)]
    if results or filing.case:
        found["Versions and case"] = _versions(filing)
    return found


def _equations(method: str, peers: Mapping[str, ResultRecord], name_year: bool) -> list[ReportPart]:
    """The method's first result is worked in full. Each later one adds only the equations not yet shown."""
    first_name, first = next(iter(peers.items()))
    years = (
        f"Values are in {first.dollar_year} dollars unless they name another year. "
        f"The document's cost coefficients are in {first.model.dollar_year} dollars."
    )
    shown: set[tuple[str, Node]] = set()
    symbols: dict[str, str] = {}
    worked: list[ReportPart] = []
    for result_name, result in peers.items():
        writer = Writer(result, use_symbols=True, name_year=name_year)
        for group, names in worked_out(result).items():
            if new := [name for name in names if (name, result.way(name).tree) not in shown]:
                worked.append(MinorHeading(group if result_name == first_name else f"{group}, for {result_name}"))
                worked += map(writer.equation, new)
                shown.update((name, result.way(name).tree) for name in new)
        symbols |= writer.meanings
    example = f"The numbers are those of {first_name}, unless a heading names another. " if len(peers) > 1 else ""
    parts: list[ReportPart] = [Heading(method), Paragraph(example + years)]
    if symbols:
        listed = sorted(symbols.items(), key=lambda item: item[0].lower())
        parts += [MinorHeading("Symbols"), Terms(listed, are_symbols=True)]
    return parts + worked


def _errata(peers: Mapping[str, ResultRecord]) -> list[ReportPart]:
    errata = {erratum_anchor(result, each.code): each for result in peers.values() for each in result.errata}
    parts: list[ReportPart] = []
    for anchor, each in errata.items():
        terms = [("Printed", each.printed), ("Computed", each.computed), ("Evidence", each.evidence)]
        parts += [MinorHeading(each.code, anchor), Terms(terms)]
    return parts or [Paragraph("None.")]


def _sources(results: Mapping[str, ResultRecord], names: Mapping[str, str]) -> Items:
    models = {result.methodology: result.model for result in results.values()}.values()
    cited = (each.way(name).equation.document for each in results.values() for name in (*each.inputs, *each.values))
    items = []
    for document in dict.fromkeys([*(model.document for model in models), *filter(None, cited)]):
        sentences = [f"{document.short}:" if document.short else "", f"{document.citation}."]
        for model in models:
            if model.document == document:
                sentences += [f"The source of {names[model.id]}, in {model.dollar_year} dollars.", model.scope]
                if model.accuracy_pct:
                    sentences.append(f"Stated accuracy: \N{PLUS-MINUS SIGN}{figure(model.accuracy_pct, '%')} %.")
        items.append(" ".join(filter(None, sentences)))
    return Items(items)


def _versions(filing: Filing) -> list[ReportPart]:
    models = {result.methodology: result.model for result in filing.results.values()}
    methods = [f"{name} is {key}, from {models[key].plugin}." for key, name in method_names(models.values()).items()]
    parts: list[ReportPart] = [Items([f"Made with noxcost {__version__}.", *methods])]
    if filing.case:
        parts += [Paragraph("The case, with any overrides applied:"), Lines(filing.case.rstrip("\n").split("\n"))]
    return parts
