"""The inputs, equations, errata and sources behind a report's results. Keys and ids may appear here."""

from collections import Counter
from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from noxcost import ResultRecord, __version__
from noxcost.document import Equation, Items, Lines, Paragraph, Part, Section, Table
from noxcost.summaries import has_cost_data, method_names
from noxcost.toolkit import SUMMARY, Model, Node, figure, plain_unit
from noxcost_tools._library.estimates import inputs

_GROUPS = ("Design values", "Capital", "Annual cost", "Cost per ton")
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


def appendices(results: Mapping[str, ResultRecord], case: str = "") -> list[Section]:
    """`results` are by the reader's name for each. `case` is TOML that gives the same figures again."""
    found: dict[str, list[Part]] = {}
    if results:
        methods, names = inputs.by_method(results), method_names(result.model for result in results.values())
        found["Inputs"] = inputs.with_origins(results)
        found["Each estimate"] = inputs.of_each(results) if len(methods) < len(results) else []
        found["Equations"] = [Paragraph(_HOW_TO_READ), Table(("", ""), _BASES, "ll")]
        found["Errata"] = [Paragraph("Where the calculation departs from a document, and a figure here is touched.")]
        for method, peers in methods.items():
            found["Equations"].append(Section(names[method], _equations(peers)))
            found["Errata"].append(Section(names[method], _errata(peers)))
        found["Sources"] = [_sources(results, names)]
    found["Versions and case"] = _versions(results, case)
    return [Section(title, parts, is_appendix=True) for title, parts in found.items()]


def symbols_of(model: Model) -> dict[str, str]:
    """By key. A symbol that stands for two things, or looks like another's key, would mislead, and is left out."""
    uses = Counter([*model.quantities, *(quantity.symbol for quantity in model.quantities.values())])
    return {name: each.symbol for name, each in model.quantities.items() if each.symbol and uses[each.symbol] == 1}


def symbol_meaning(result: ResultRecord, name: str) -> str:
    shown = result.values.get(name) or result.inputs.get(name) or result.model.quantities[name]
    return ", ".join(filter(None, (shown.label, plain_unit(shown.unit))))


def _equations(peers: Mapping[str, ResultRecord]) -> list[Part]:
    """The method's first result is worked in full. Each later one adds only the equations not yet shown."""
    first_name, first = next(iter(peers.items()))
    about = [f"The numbers are those of {first_name}, unless a heading names another."] if len(peers) > 1 else []
    about.append(f"Values are in {first.dollar_year} dollars unless they name another year.")
    if has_cost_data(first.model):
        about.append(f"The document's cost coefficients are in {first.model.dollar_year} dollars.")
    shown: set[tuple[str, Node]] = set()
    symbols, meanings = symbols_of(first.model), dict[str, str]()
    worked: list[Part] = []
    for result_name, result in peers.items():
        for group, names in worked_out(result).items():
            new = {name: tree for name in names if (name, tree := result.way(name).tree) not in shown}
            title = group if result_name == first_name else f"{group}, for {result_name}"
            worked.append(Section(title, [Equation(result, name, in_symbols=True) for name in new]))
            shown.update(new.items())
            used = {
                *new,
                *(node.value for tree in new.values() for node in tree.walk() if node.op in ("name", "alias")),
            }
            meanings |= {symbols[name]: symbol_meaning(result, name) for name in used & symbols.keys()}
    listed = sorted(meanings.items(), key=lambda item: (item[0].lower(), item[0]))
    return [Paragraph(" ".join(about)), Section("Symbols", [Table(("", ""), listed, "ll")] if listed else []), *worked]


def _errata(peers: Mapping[str, ResultRecord]) -> list[Part]:
    errata = {erratum_anchor(result, each.code): each for result in peers.values() for each in result.errata}
    parts: list[Part] = []
    for anchor, each in errata.items():
        rows = [("Printed", each.printed), ("Computed", each.computed), ("Evidence", each.evidence)]
        parts.append(Section(each.code, [Table(("", ""), rows, "ll")], anchor))
    return parts or [Paragraph("None.")]


def _sources(results: Mapping[str, ResultRecord], names: Mapping[str, str]) -> Items:
    models = {result.methodology: result.model for result in results.values()}.values()
    cited = (each.way(name).equation.document for each in results.values() for name in (*each.inputs, *each.values))
    items = []
    for document in dict.fromkeys([*(model.document for model in models), *filter(None, cited)]):
        sentences = [f"{document.short}:" if document.short else "", f"{document.citation}."]
        for model in models:
            if model.document == document:
                year = f", in {model.dollar_year} dollars" if has_cost_data(model) else ""
                sentences += [f"The source of {names[model.id]}{year}.", model.scope]
                if model.accuracy_pct:
                    sentences.append(f"Stated accuracy: \N{PLUS-MINUS SIGN}{figure(model.accuracy_pct, '%')} %.")
        items.append(" ".join(filter(None, sentences)))
    return Items(items)


def _versions(results: Mapping[str, ResultRecord], case: str) -> list[Part]:
    models = {result.methodology: result.model for result in results.values()}
    methods = [f"{name} is {key}, from {models[key].plugin}." for key, name in method_names(models.values()).items()]
    parts: list[Part] = [Items([f"Made with noxcost {__version__}.", *methods])]
    if case:
        parts += [Paragraph("The case, with any overrides applied:"), Lines(case.rstrip("\n").split("\n"))]
    return parts


def worked_out(result: ResultRecord) -> dict[str, list[str]]:
    """The names, by group, of the derived values and of the defaults that follow from other inputs."""
    quantities = result.model.quantities

    def place(name: str) -> Any:
        # The document's own lines, then the sums made of them.
        is_sum = quantities[name].shared and _group(result, name) != _GROUPS[0]
        return (is_sum, SUMMARY.index(name) if name in SUMMARY else -1)

    names = [
        name
        for name in quantities
        if name in result.values
        or (name in result.inputs and result.inputs[name].origin == "default" and result.way(name).tree.op != "const")
    ]
    groups: dict[str, list[str]] = {title: [] for title in _GROUPS}
    for name in sorted(names, key=place):
        groups[_group(result, name)].append(name)
    return {title: listed for title, listed in groups.items() if listed}


def erratum_anchor(result: ResultRecord, code: str) -> str:
    return f"erratum-{result.methodology}-{quote(code)}"


def _group(result: ResultRecord, name: str) -> str:
    quantity = result.model.quantities[name]
    if name in ("nox_removed_tons_per_yr", "cost_usd_per_ton"):
        return _GROUPS[3]
    if quantity.input and not quantity.category:
        return _GROUPS[0]
    if quantity.unit in ("$", "$/kW"):
        return _GROUPS[1]
    return _GROUPS[2] if quantity.unit in ("$/yr", "$/kW-yr", "$/MWh", "$/hr") else _GROUPS[0]
