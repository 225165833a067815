"""How the estimates were made, where each figure came from, their limits, and the references."""

from collections import defaultdict
from collections.abc import Iterator

from noxcost import Registry, ResultRecord, Value, __version__
from noxcost.document import Captioned, Items, Message, Paragraph, Part, Section, Table, joined
from noxcost.summaries import has_cost_data, in_sentence
from noxcost.toolkit import SUMMARY, Input
from noxcost_tools._library.names import has_quote, value_in_words
from noxcost_tools._library.study import prose, sources
from noxcost_tools._library.study.checklist.api import Checklist
from noxcost_tools._library.study.places import Places, Where
from noxcost_tools._library.study.results import CostedStudy

NO_SOURCE = "The preparer"
# Defaults that are stated elsewhere, or that say only that nothing is adjusted.
NOT_LISTED = (
    *sources.CHOICES_OF_BASIS,
    "removal_pct",
    "source_type",
    "capital_multiplier",
    "operating_days",
    "combustion_control",
)
NOT_ABOUT_THE_METHOD = ("ignored_input", "idle_under_quote", "not_computed", "unconfirmed", "coal_rank_unknown")
REGULATIONS = (
    "Clean Air Act, 42 U.S.C. 7491(g)(1).",
    "Regional Haze Rule, 40 CFR 51.308(f)(2)(i).",
)


def parts(analysis: CostedStudy, registry: Registry) -> list[Part]:
    places = Places(analysis)
    return [Paragraph(" ".join(_method(analysis))), *_given(analysis, places, registry), *_defaults(places)]


def _method(analysis: CostedStudy) -> Iterator[str]:
    steps = [step for _, _, step in analysis.steps()]
    if not steps:
        return
    yield "The total annual cost is operation and maintenance (O&M) plus the recovery of capital, with interest, over the life of the equipment."
    indexes = {_index(step) for step in steps} - {""}
    yield f"Costs are in {analysis.dollar_year} dollars."
    if indexes:
        yield f"Capital is brought to that year by the {prose.listed(sorted(indexes))}."
    if any("default_prices_deflator" in step.values for step in steps):
        yield "Default prices are escalated by the GDP deflator."
    if any(len(option.steps) > 1 for _, option in analysis.options()):
        yield "In an option of several steps, each is sized on what the one before leaves, and its capital is recovered over its own life."
    if any(option.changes_the_unit for _, option in analysis.options()):
        yield "The tons that a change to the unit removes are those before it less those after."
    shared = [unit for unit, option in analysis.options() if any(each.line.shared for each in option.added)]
    if shared:
        by_tons = ", or by their baseline tons where one's is not known" * any(
            not unit.baseline.heat_input_mmbtu_per_hr for unit in shared
        )
        yield f"A shared cost is split among the units by their heat input at full load{by_tons}."
    if any("lb_per_mmbtu_per_ppm" in step.values for step in steps):
        yield "Concentrations are by volume, dry, and are converted by the F-factor method of 40 CFR Part 75, Appendix F."


def _index(step: ResultRecord) -> str:
    """The index that escalates a published method's capital, or a price of another year."""
    is_dated = step.given.get("quote_year", step.dollar_year) != step.dollar_year
    is_escalated = has_cost_data(step.model) and not has_quote(step) and step.dollar_year != step.model.dollar_year
    if not (is_dated or is_escalated) or "cost_index" not in step.inputs:
        return ""
    label = step.model.inputs["cost_index"].label_of(step.inputs["cost_index"].value)
    names = {
        "CEPCI": "Chemical Engineering Plant Cost Index (CEPCI)",
        "linked CEPCI": "Chemical Engineering Plant Cost Index (CEPCI), extended by the Open Plant Cost Index",
    }
    return names.get(label, label)


def _stated(key: Input, value: object, unit: str | None = None) -> str:
    label = key.label.partition(" (")[0]
    return f"{in_sentence(label)}: {value_in_words(value, key.unit if unit is None else unit, 4, key=key)}"


def _given(analysis: CostedStudy, places: Places, registry: Registry) -> list[Part]:
    of_units: dict[tuple[tuple[str, ...], str], list[str]] = defaultdict(list)
    for unit in analysis.units:
        labels: dict[str, list[str]] = defaultdict(list)
        for figure in sources.of_unit(unit, analysis.study, registry):
            labels[figure.source].append(in_sentence(figure.key.label))
        if source := unit.unit.sources.get("existing_controls") or analysis.study.sources.get("existing_controls"):
            labels[source] += ["existing controls"] * bool(unit.unit.existing_controls)
        for source, names in labels.items():
            of_units[tuple(names), source].append(unit.title)
    rows = [[prose.listed(titles), "; ".join(names), source] for (names, source), titles in of_units.items() if names]
    of_steps: dict[tuple[str, str], list[Where]] = defaultdict(list)
    for at, figure in sources.of_steps(analysis, places, registry):
        of_steps[_stated(figure.key, figure.value), figure.source].append(at)
    rows = [
        [who, prose.capitalized(what), prose.capitalized(source) or NO_SOURCE]
        for who, what, source in (*rows, *_rows(of_steps, places))
    ]
    return [Captioned("The figures given, and their sources", Table(("For", "Figures", "Source"), rows, "lll"))]


def _defaults(places: Places) -> list[Part]:
    found: dict[tuple[str, str], list[Where]] = defaultdict(list)
    for at, (_, _, step) in places.steps.items():
        material = step.depends_on(*SUMMARY)
        for name, used in step.inputs.items():
            if (
                used.origin == "default"
                and name in material
                and name not in NOT_LISTED
                and (used.value or name == "elevation_ft")
            ):
                found[_stated(step.model.inputs[name], used.value, used.unit), _cited(used)].append(at)
    rows = [[who, prose.capitalized(what), source] for who, what, source in _rows(found, places)]
    note = "A year in parentheses is that of the price."
    table = Table(("For", "Defaults", "Source"), rows, "lll")
    return (
        [Captioned("The defaults used, and their sources", table, note * any(" (20" in row[1] for row in rows))]
        if rows
        else []
    )


def _cited(used: Value) -> str:
    source = used.source.removeprefix("noxcost").removeprefix(": ")
    if source != used.source:
        return f"Assumed: {source}" if source else "Assumed"
    return source + {"assumed": " (assumed)" * ("deflator" not in source), "unconfirmed": " (not checked)"}.get(
        used.basis, ""
    )


def _rows(found: dict[tuple[str, str], list[Where]], places: Places) -> list[list[str]]:
    """Figures that hold for the same steps, and have one source, share a row."""
    alike: dict[tuple[str, str], list[str]] = defaultdict(list)
    for (text, source), where in found.items():
        alike[places.whose(where) or "All options", source].append(text)
    return sorted(
        ([who, "; ".join(texts), source] for (who, source), texts in alike.items()),
        key=lambda row: row[0] != "All options",
    )


def limits(analysis: CostedStudy, listed: Checklist) -> list[Part]:
    places = Places(analysis)
    models = {step.methodology: step.model for _, _, step in analysis.steps()}.values()
    opening = ["The costs are study-level estimates, and are not based on a detailed design."]
    opening += [
        f"{model.title} states an accuracy of \N{PLUS-MINUS SIGN}{model.accuracy_pct:g} %."
        for model in models
        if model.accuracy_pct
    ]
    if analysis.allow_out_of_range:
        opening.append("A method was allowed to cost a unit outside its range.")
    notes: dict[str, list[Where]] = defaultdict(list)
    for at, (_, _, step) in places.steps.items():
        for finding in step.findings:  # a note with advice is an item of the checklist
            if (
                finding.severity == "note"
                and finding.code not in NOT_ABOUT_THE_METHOD
                and not Message(finding.message).to_do
            ):
                notes[finding.message].append(at)
    by_whose: dict[str, list[str]] = defaultdict(list)
    for text, where in notes.items():
        by_whose[places.whose(where)].append(text)
    of_methods = [Message(whose and f"{whose}: ", joined(" ", texts)) for whose, texts in by_whose.items()]
    confirmed = {f"{item.subject}: " * bool(item.subject) + text: None for item, text in listed.confirmed}
    return [
        Paragraph(" ".join(opening)),
        Items([*dict.fromkeys(item.limit for item in listed.open if item.limit), *of_methods]),
        Section("Confirmed by the preparer", [Items(list(confirmed))]),
    ]


def references(analysis: CostedStudy) -> list[str]:
    steps = [step for _, _, step in analysis.steps()]
    documents = dict.fromkeys(step.model.document for step in steps if has_cost_data(step.model))
    cited, said = [], set[str]()
    for document in documents:  # two chapters of one book may end with the same remark
        sentences = [each for each in document.citation.split(". ") if each not in said or len(each) < 60]
        said.update(sentences)
        cited.append(". ".join(sentences) + ".")
    cited += sorted(
        {
            f"{step.inputs['cost_index_value'].source}."
            for step in steps
            if _index(step) and "cost_index_value" in step.values
        }
    )
    cited += dict.fromkeys(
        f"{prose.capitalized(each.source)}." for unit in analysis.study.units for each in unit.read_from
    )
    regulations = REGULATIONS if analysis.study.filing.kind == "four_factor" else ()
    return [*regulations, *cited, f"The calculations were made with noxcost, version {__version__}."]
